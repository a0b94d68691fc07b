//! The axes that the user has chosen, and the plot of the list on them.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::browse::{Axis, Plot};
use gcad_core::program::Program;
use gcad_core::search::Run;

use crate::explorer::context::{Context, Outcome};
use crate::explorer::job::Job;
use crate::explorer::list::FEW_SOLUTIONS;

/// A plot needs so many.
const FEWEST_AXES: usize = 2;

#[derive(Default)]
pub(super) struct Axes {
    /// The first two are the horizontal and the vertical axis of the scatter plot.
    axes: Vec<Axis>,
    /// The axis that the keys act on.
    pub(super) current: usize,
    /// Until the user changes them, the axes are chosen anew as the search finds out which figures vary.
    are_chosen: bool,
    /// The program that the axes were read for.
    program: Arc<Program>,
    /// The revision of the list that the plot was last asked for. None if the axes have changed since.
    plotted: Option<u64>,
    /// It may be a few moments older than the axes and the list.
    plot: Plot,
    plot_job: Job<Plot>,
}

impl Axes {
    pub(super) fn len(&self) -> usize {
        self.axes.len()
    }

    pub(super) fn can_remove(&self) -> bool {
        self.len() > FEWEST_AXES
    }

    pub(super) fn current_axis(&self) -> Option<&Axis> {
        self.axes.get(self.current)
    }

    pub(super) fn plot(&self) -> &Plot {
        &self.plot
    }

    /// Whether a newer plot is being made.
    pub(super) fn is_pending(&self) -> bool {
        self.plotted.is_none() || self.plot_job.is_pending()
    }

    /// Whether the plot has these very axes, so that a position means the same in both.
    pub(super) fn are_plotted(&self) -> bool {
        let plotted = self.plot.axes().iter().map(Axis::name);
        !self.axes.is_empty() && self.axes.iter().map(Axis::name).eq(plotted)
    }

    /// Shows another figure on the current axis. If another axis has it, the two change places.
    pub(super) fn replace(&mut self, axis: Axis) {
        match self.position(axis.name()) {
            Some(other) => self.axes.swap(self.current, other),
            None => self.axes[self.current] = axis,
        }
        self.note_choice();
    }

    /// Adds an axis at the end, and makes it the current one.
    pub(super) fn add(&mut self, axis: Axis) {
        self.current = self.position(axis.name()).unwrap_or(self.len());
        if self.current == self.len() {
            self.axes.push(axis);
        }
        self.note_choice();
    }

    pub(super) fn remove(&mut self) {
        self.axes.remove(self.current);
        self.current = self.current.min(self.len() - 1);
        self.note_choice();
    }

    /// Swaps the current axis with the next among the first `shown`, going round.
    pub(super) fn swap(&mut self, shown: usize) {
        let next = (self.current + 1) % shown;
        self.axes.swap(self.current, next);
        self.current = next;
        self.note_choice();
    }

    pub(super) fn invert(&mut self) -> Outcome {
        let axis = &mut self.axes[self.current];
        if axis.is_objective() {
            return Err(format!("{} is an objective, so the program decides that", axis.name()));
        }
        axis.is_minimized ^= true;
        self.note_choice();
        Ok(())
    }

    pub(super) fn position(&self, name: &str) -> Option<usize> {
        self.axes.iter().position(|axis| axis.name() == name)
    }

    fn note_choice(&mut self) {
        self.are_chosen = true;
        self.plotted = None;
        self.plot_job.cancel();
    }

    /// Catches up with the list and with the axes.
    pub(super) fn update(&mut self, cx: &Context) {
        let run = cx.run();
        if !run.solutions.is_empty() && self.plotted != Some(cx.list.revision()) {
            self.plotted = Some(cx.list.revision());
            self.follow(run);
            self.replot(cx);
        }
        if let Some(plot) = self.plot_job.take() {
            self.plot = plot;
        }
    }

    fn follow(&mut self, run: &Run) {
        if !Arc::ptr_eq(&self.program, &run.program) {
            self.program = run.program.clone();
            self.axes = self.axes.iter().filter_map(|axis| reread(axis, run)).collect();
            self.are_chosen &= self.len() >= FEWEST_AXES;
        }
        if !self.are_chosen {
            // An axis that stays keeps the measures that it has taken.
            let known =
                |axis: Axis| self.position(axis.name()).map_or(axis, |at| self.axes[at].clone());
            self.axes = Axis::usual(run).into_iter().map(known).collect();
        }
        self.current = self.current.min(self.len().saturating_sub(1));
    }

    fn replot(&mut self, cx: &Context) {
        let run = cx.run().clone();
        let listing = cx.list.listing().clone();
        let axes = self.axes.clone();
        if listing.solutions().len() <= FEW_SOLUTIONS && !axes.iter().any(Axis::is_slow) {
            self.plot_job.cancel();
            self.plot = Plot::new(&run, &listing, axes, &AtomicBool::new(false));
        } else {
            self.plot_job.queue(&cx.waker, move |cancel| Plot::new(&run, &listing, axes, cancel));
        }
    }
}

/// The axis of the same name in the run of another program, if that has the figure.
fn reread(old: &Axis, run: &Run) -> Option<Axis> {
    let mut axis = Axis::parse(old.name(), run).ok()?;
    if !axis.is_objective() {
        axis.is_minimized = old.is_minimized;
    }
    Some(axis)
}
