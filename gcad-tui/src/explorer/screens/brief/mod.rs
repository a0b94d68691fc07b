//! The screen for a room brief: its topologies by cost, and what can be asked about each.

mod details;
mod diagram;
mod study;
mod views;
mod what_if;

use std::sync::Arc;

use crossterm::event::MouseEvent;
use gcad_core::graph::Bubbles;
use gcad_core::plan;
use gcad_core::program::Program;
use gcad_core::search::{Budget, Keep, Run, Solution};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::explorer::context::Context;
use crate::explorer::keymap::{Binding, bind};
use crate::explorer::screen::{Outcome, Screen, Tab};
use crate::explorer::widgets::{ListView, MapPane, Step};
pub(super) use diagram::Diagram;
use study::Study;
use what_if::WhatIf;

/// The list holds the best so many of a run's solutions, since each what-if solves them all again.
const MOST_LISTED: usize = 10_000;

#[derive(Default)]
pub(in crate::explorer) struct Brief {
    /// The program that `what_if` started from.
    program: Option<Arc<Program>>,
    what_if: Option<WhatIf>,
    /// The solutions as listed, and the revisions of the run and of the what-if that they are from.
    rows: Vec<Arc<Solution>>,
    listed_at: Option<(u64, u64)>,
    list: ListView,
    study: Study,
    view: View,
    /// The first line of the details that is in sight.
    scroll: usize,
    maps: [MapPane; 2],
    diagram: Diagram,
    /// The brief and the layout that the diagram is of.
    diagram_of: Option<(Arc<plan::Brief>, plan::Layout)>,
}

/// What is told about the selected topology.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(in crate::explorer) enum View {
    #[default]
    Sizes,
    Layouts,
    Differences,
    Adjacency,
}

#[derive(Clone, Copy)]
pub(in crate::explorer) enum Action {
    Move(Step),
    Show(View),
    Layout(Step),
    Scroll(isize),
    AddRule,
    Weigh,
    Undo,
    ListAll,
}

impl Screen for Brief {
    type Action = Action;
    const TAB: Tab = Tab::Brief;
    #[rustfmt::skip]
    const KEYS: &'static [Binding<Action>] = &[
        bind("j down", "next-topology", Action::Move(Step::Down), "The next topology").hint("move"),
        bind("k up", "previous-topology", Action::Move(Step::Up), "The previous topology").hint("move"),
        bind("pgdn", "page-down", Action::Move(Step::PageDown), "A page down the list"),
        bind("pgup", "page-up", Action::Move(Step::PageUp), "A page up the list"),
        bind("g home", "first", Action::Move(Step::First), "The cheapest topology"),
        bind("G end", "last", Action::Move(Step::Last), "The last topology"),
        bind("w", "what-if", Action::AddRule, "Add a rule in the units of the plan's labels, and see which topologies survive").hint("what-if").asks("What if"),
        bind("u", "undo-what-if", Action::Undo, "Take back the last rule or weights").hint("undo"),
        bind("s", "sizes", Action::Show(View::Sizes), "The range of each space's size in this topology").hint("sizes"),
        bind("l right", "next-layout", Action::Layout(Step::Down), "The next layout of this topology").hint("layouts"),
        bind("h left", "previous-layout", Action::Layout(Step::Up), "The previous layout of this topology"),
        bind("c", "differences", Action::Show(View::Differences), "How it differs from the marked topology, or the one before").hint("differences"),
        bind("a", "adjacency", Action::Show(View::Adjacency), "The bubble diagram, with the rules that the layout breaks").hint("adjacency"),
        bind("W", "weights", Action::Weigh, "Change the weights of the cost").hint("weights").asks("Minimize"),
        bind("A", "all-topologies", Action::ListAll, "Search again, and keep every topology").hint("all"),
        bind("J", "details-down", Action::Scroll(3), "Scroll the details down"),
        bind("K", "details-up", Action::Scroll(-3), "Scroll the details up"),
    ];

    fn is_offered(&self, cx: &Context) -> bool {
        cx.session.has_topologies()
    }

    fn is_enabled(&self, action: Action, cx: &Context) -> bool {
        match action {
            Action::Undo => self.what_if.as_ref().is_some_and(WhatIf::is_active),
            Action::ListAll => {
                cx.run().settings.keep != Keep::All && plan::Brief::is_alone(&cx.run().program)
            }
            Action::Move(_)
            | Action::Show(_)
            | Action::Layout(_)
            | Action::Scroll(_)
            | Action::AddRule
            | Action::Weigh => true,
        }
    }

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        self.update(cx);
        let module = self.module_as_shown();
        let what_if = self.what_if.as_mut().ok_or("This run has no room brief")?;
        match action {
            Action::Move(step) => {
                self.list.step(step, self.rows.len());
                self.select(cx);
            }
            Action::Show(view) => self.show(view),
            Action::Layout(step) if self.view == View::Layouts => self.study.step(step),
            Action::Layout(_) => self.show(View::Layouts),
            Action::Scroll(lines) => {
                self.scroll = self.scroll.saturating_add_signed(lines);
                self.diagram.pane.scroll(0, lines as i32);
            }
            // A rule may be typed without its outer parentheses.
            Action::AddRule if text.trim_start().starts_with('(') => what_if.add(text, module)?,
            Action::AddRule => what_if.add(&format!("({text})"), module)?,
            Action::Weigh => what_if.add(&format!("(minimize {text})"), module)?,
            Action::Undo => cx.say(format!("Took back {}", what_if.undo()?)),
            Action::ListAll => {
                let mut settings = cx.fresh_settings();
                settings.keep = Keep::All;
                cx.begin(Run::empty(cx.run().program.clone(), settings), Some(Budget::default()));
                self.listed_at = None;
            }
        }
        Ok(())
    }

    fn update(&mut self, cx: &mut Context) {
        let program = &cx.run().program;
        if !self.program.as_ref().is_some_and(|known| Arc::ptr_eq(known, program)) {
            let what_if = plan::Brief::all(program).into_iter().next().map(WhatIf::new);
            *self = Brief {
                program: Some(program.clone()),
                what_if,
                view: self.view,
                ..Brief::default()
            };
        }
        let Some(what_if) = &mut self.what_if else { return };
        let solutions = &cx.run().solutions[..cx.run().solutions.len().min(MOST_LISTED)];
        what_if.update(solutions, &cx.waker);
        what_if.explain(solutions, program, &cx.waker);
        let now = Some((cx.session.revision(), what_if.revision()));
        if std::mem::replace(&mut self.listed_at, now) != now || self.rows.len() != solutions.len()
        {
            self.rows = what_if.ordered(solutions);
        }
        let selected = cx.selected().map(|shown| shown.solution.id());
        if let Some(row) = self.rows.iter().position(|it| Some(it.id()) == selected) {
            self.list.selected = row;
        }
        let row = self.list.selected;
        let neighbour = self.rows.get(if row == 0 { 1 } else { row - 1 });
        let marked = cx
            .marked
            .as_ref()
            .filter(|it| Some(it.solution.id()) != selected && Arc::ptr_eq(&it.program, program));
        let other = marked.map(|marked| &marked.solution).or(neighbour);
        self.study.update(program, what_if, [self.rows.get(row), other], &cx.waker);
        if self.view == View::Adjacency {
            self.update_diagram(program);
        }
    }

    fn prefill(&self, action: Action, _cx: &Context) -> String {
        match (action, &self.what_if) {
            (Action::Weigh, Some(what_if)) => what_if.brief().criteria().to_owned(),
            _ => String::new(),
        }
    }

    fn words(&self, action: Action, _text: &str, _cx: &Context) -> Vec<String> {
        let within = if matches!(action, Action::Weigh) { "minimize" } else { "any" };
        self.what_if.iter().flat_map(|what_if| what_if.brief().words(within)).collect()
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let is_hit = self.list.click(event, self.rows.len());
        if is_hit {
            self.select(cx);
        }
        is_hit || (self.view == View::Adjacency && self.diagram.pane.mouse(event))
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        self.draw_panes(area, buffer, cx);
    }
}

impl Brief {
    fn show(&mut self, view: View) {
        self.view = view;
        self.scroll = 0;
    }

    /// The layout on show is held against the brief with its what-ifs, which it may break.
    fn update_diagram(&mut self, program: &Program) {
        let (Some(what_if), [Some(shown), _]) = (&self.what_if, &self.study.shown) else { return };
        let brief = what_if.brief();
        let known = self.diagram_of.as_ref();
        if !known.is_some_and(|(its, layout)| Arc::ptr_eq(its, brief) && *layout == shown.layout) {
            self.diagram.show(Bubbles::new(program, brief, Some(&brief.design(&shown.layout))));
            self.diagram_of = Some((brief.clone(), shown.layout.clone()));
        }
    }

    /// The length of a module in the unit of the plan's labels, which is the one that rules are typed in.
    fn module_as_shown(&self) -> f64 {
        let both = self.what_if.as_ref().zip(self.study.shown[0].as_ref());
        both.map_or(1.0, |(what_if, shown)| {
            gcad_core::browse::module_as_shown(what_if.brief(), &shown.drawing)
        })
    }

    fn select(&self, cx: &mut Context) {
        self.rows.get(self.list.selected).into_iter().for_each(|solution| cx.select(solution));
    }
}
