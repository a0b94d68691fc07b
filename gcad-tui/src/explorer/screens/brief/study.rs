//! What is known of the selected topology. The slow parts are worked out off the drawing thread.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use gcad_core::drawing::Drawing;
use gcad_core::plan::{Answer, Brief, Found, Layout, Play};
use gcad_core::program::Program;
use gcad_core::search::Solution;

use super::what_if::{Verdict, WhatIf, layout_of};
use crate::explorer::job::{Job, Waker};
use crate::explorer::widgets::{ListView, Step};

/// The cheapest so many layouts of a topology are listed.
pub(super) const MOST_LAYOUTS: usize = 500;

#[derive(Default)]
pub(super) struct Study {
    /// The brief and the layout that the analyses are of.
    subject: Option<(Arc<Brief>, Layout)>,
    /// Whether the what-if leaves the topology no layout.
    pub(super) has_fallen: bool,
    /// The layout on show, and the one that it is compared with.
    pub(super) shown: [Option<Pictured>; 2],
    pub(super) play: Option<Answer<Vec<Play>>>,
    pub(super) layouts: Option<Answer<Vec<Found>>>,
    pub(super) list: ListView,
    play_job: Job<Answer<Vec<Play>>>,
    layouts_job: Job<Answer<Vec<Found>>>,
}

pub(super) struct Pictured {
    pub(super) solution: Arc<Solution>,
    pub(super) layout: Layout,
    pub(super) drawing: Drawing,
}

impl Study {
    pub(super) fn step(&mut self, step: Step) {
        self.list.step(step, self.layouts.as_ref().map_or(0, |layouts| layouts.value.len()));
    }

    /// For the selected solution and the one to compare it with.
    pub(super) fn update(
        &mut self,
        program: &Program,
        what_if: &WhatIf,
        solutions: [Option<&Arc<Solution>>; 2],
        waker: &Waker,
    ) {
        let brief = what_if.brief();
        let mut layouts = solutions.map(|solution| match what_if.verdict(solution?) {
            Some(Verdict::Survives(layout, _)) => Some(layout.clone()),
            Some(Verdict::Falls | Verdict::Unknown) | None => layout_of(brief, solution?),
        });
        let verdict = solutions[0].and_then(|solution| what_if.verdict(solution));
        self.has_fallen = matches!(verdict, Some(Verdict::Falls));
        let meets_brief = !what_if.is_active() || matches!(verdict, Some(Verdict::Survives(..)));
        self.analyse(brief, layouts[0].as_ref().filter(|_| meets_brief), waker);
        if let Some(found) = self.layouts.as_ref().and_then(|all| all.value.get(self.list.selected))
        {
            layouts[0] = Some(found.layout.clone());
        }
        for ((shown, layout), solution) in self.shown.iter_mut().zip(layouts).zip(solutions) {
            let known = shown.take().filter(|shown| Some(&shown.layout) == layout.as_ref());
            *shown = solution.zip(layout).map(|(solution, layout)| {
                let drawing = known
                    .map_or_else(|| Drawing::new(program, &brief.design(&layout)), |it| it.drawing);
                Pictured { solution: solution.clone(), layout, drawing }
            });
        }
    }

    fn analyse(&mut self, brief: &Arc<Brief>, layout: Option<&Layout>, waker: &Waker) {
        let known = self.subject.as_ref().filter(|(known, _)| Arc::ptr_eq(known, brief));
        if layout.is_some() && known.map(|(_, layout)| layout) == layout {
            self.play = self.play_job.take().or(self.play.take());
            self.layouts = self.layouts_job.take().or(self.layouts.take());
            return;
        }
        self.subject = layout.map(|layout| (brief.clone(), layout.clone()));
        self.play = None;
        self.layouts = None;
        self.list.selected = 0;
        self.play_job.cancel();
        self.layouts_job.cancel();
        if let Some((brief, layout)) = self.subject.clone() {
            self.play_job.start(waker, move |cancel| {
                brief.play(&layout, &|| cancel.load(Ordering::Relaxed))
            });
        }
        if let Some((brief, layout)) = self.subject.clone() {
            self.layouts_job.start(waker, move |cancel| {
                let mut all =
                    brief.layouts_like(&layout, MOST_LAYOUTS, &|| cancel.load(Ordering::Relaxed));
                // The solution's own layout comes first, so that the plan does not jump when these arrive.
                all.value.retain(|found| found.layout != layout);
                all.value.insert(0, brief.found(layout));
                all
            });
        }
    }
}
