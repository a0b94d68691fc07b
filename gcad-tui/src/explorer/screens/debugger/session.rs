//! A timeline with all that the panes show of its current step.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::debug::{
    Answer, Event, Moment, Motion, Question, Stop, Symbol, Timeline, Twig, Way,
};
use gcad_core::program::Program;
use ratatui::layout::{Position, Rect};

use super::map::MapView;
use super::source::SourcePane;
use super::sweep::SweepView;
use crate::explorer::context::Context;
use crate::explorer::widgets::ListView;

/// An animation lasts about this long, with frames neither too short to draw nor too long to wait for.
const ANIMATION: Duration = Duration::from_secs(8);
const SHORTEST_FRAME: Duration = Duration::from_millis(50);
const LONGEST_FRAME: Duration = Duration::from_millis(350);

pub(super) enum Mode {
    Steps,
    Tree,
    Sweep(Box<SweepView>),
}

pub(super) struct Session {
    pub(super) timeline: Timeline,
    pub(super) moment: Moment,
    pub(super) mode: Mode,
    /// The Unit of the stack whose source and symbols show.
    pub(super) level: usize,
    pub(super) symbols: Vec<Symbol>,
    pub(super) watches: Vec<Watch>,
    /// What was typed at the console, with its answer. The latest is last.
    pub(super) console: Vec<(String, String)>,
    pub(super) tree: Vec<Twig>,
    /// The way that it plays, and when the next frame is due.
    pub(super) playing: Option<(Way, Instant)>,
    pub(super) has_large_map: bool,
    pub(super) source: SourcePane,
    pub(super) map: MapView,
    pub(super) offers: ListView,
    pub(super) twigs: ListView,
    /// Where the timeline's bar was drawn.
    pub(super) bar: Rect,
}

pub(super) struct Watch {
    /// As it was typed, and as the timeline reads it.
    pub(super) text: String,
    pub(super) expression: String,
    /// `None` where one of its symbols has no value.
    pub(super) answer: Option<Answer>,
    /// Whether the latest move changed it.
    pub(super) is_new: bool,
}

impl Watch {
    pub(super) fn new(text: &str, expression: String) -> Watch {
        Watch { text: text.to_owned(), expression, answer: None, is_new: false }
    }
}

impl Session {
    /// It takes over the breakpoints and the watches of an `earlier` session on the same program.
    pub(super) fn new(mut timeline: Timeline, earlier: Option<&Session>) -> Session {
        for (trigger, _) in earlier.iter().flat_map(|it| it.timeline.triggers()) {
            timeline.toggle_trigger(trigger.clone());
        }
        Session {
            moment: timeline.moment(),
            mode: Mode::Steps,
            level: 0,
            symbols: Vec::new(),
            watches: earlier
                .iter()
                .flat_map(|it| &it.watches)
                .map(|it| Watch::new(&it.text, it.expression.clone()))
                .collect(),
            console: Vec::new(),
            tree: Vec::new(),
            playing: None,
            has_large_map: false,
            source: SourcePane::new(timeline.program()),
            map: MapView::default(),
            offers: ListView::default(),
            twigs: ListView::default(),
            bar: Rect::default(),
            timeline,
        }
    }

    pub(super) fn resume(&mut self, program: Arc<Program>) -> String {
        self.source = SourcePane::new(&program);
        self.mode = Mode::Steps;
        self.playing = None;
        self.timeline.resume(program).describe()
    }

    /// Catches up with a timeline that may hold another execution.
    pub(super) fn reload(&mut self, cx: &Context) {
        self.tree = self.timeline.tree();
        if !matches!(self.mode, Mode::Tree) {
            self.select_current_twig();
        }
        self.map.forget();
        self.refresh(cx);
    }

    pub(super) fn select_current_twig(&mut self) {
        self.twigs.selected = self.tree.iter().rposition(|twig| twig.is_current).unwrap_or(0);
    }

    /// Catches up with the timeline's step.
    pub(super) fn refresh(&mut self, cx: &Context) {
        self.moment = self.timeline.moment();
        self.offers.selected = self.question().map_or(0, |question| question.preferred);
        let innermost = self.moment.stack.len().saturating_sub(1);
        // A failure inside a library shows the user's own line first.
        let own = if let Event::Failure(fault) = &self.moment.event {
            fault.own_level
        } else {
            innermost
        };
        self.show_level(own.min(innermost));
        let program = self.timeline.program().clone();
        if let Mode::Sweep(sweep) = &mut self.mode {
            let (design, bounds) = sweep.look();
            self.map.show(&program, design, bounds, cx);
            self.map.forget();
        } else if self.map.needs(self.moment.design_key) {
            let bounds = self.timeline.bounds();
            self.map.show(&program, self.timeline.design(), bounds, cx);
        }
    }

    pub(super) fn show_level(&mut self, level: usize) {
        self.level = level;
        self.symbols = self.timeline.symbols(level);
        self.source.show(self.moment.stack.get(level).map_or(self.moment.span, |frame| frame.span));
        self.evaluate_watches();
    }

    /// A watch reads the innermost Unit that has its symbols, so that it keeps its value inside a call.
    pub(super) fn evaluate_watches(&mut self) {
        for watch in &mut self.watches {
            let answer = self.timeline.evaluate(&watch.expression, self.level).ok();
            watch.is_new =
                answer.as_ref().map(|it| &it.text) != watch.answer.as_ref().map(|it| &it.text);
            watch.answer = answer;
        }
    }

    pub(super) fn question(&self) -> Option<&Question> {
        self.moment.event.question()
    }

    /// Runs before every frame.
    pub(super) fn update(&mut self, cx: &mut Context) {
        self.map.update();
        let Some((way, due)) = self.playing else { return };
        if let Some(rest) = due.checked_duration_since(Instant::now()) {
            return cx.wake_in(rest);
        }
        let (motion, stops) = match (&self.mode, self.timeline.build_count()) {
            (Mode::Sweep(sweep), _) => (Motion::Into, sweep.sweep.trials.len()),
            (_, 0 | 1) => (Motion::Into, self.timeline.last_step()),
            (_, builds) => (Motion::Build, builds),
        };
        let each = ANIMATION / stops.max(1) as u32;
        let stride = (SHORTEST_FRAME.div_duration_f64(each) as usize).max(1);
        let stop = match &mut self.mode {
            Mode::Sweep(sweep) => sweep.shift(way, stride),
            Mode::Steps | Mode::Tree => self.timeline.go_times(motion, way, stride),
        };
        self.refresh(cx);
        let frame = each.clamp(SHORTEST_FRAME, LONGEST_FRAME);
        self.playing = (stop == Stop::Arrived).then(|| (way, Instant::now() + frame));
        match stop {
            Stop::Arrived => cx.wake_in(frame),
            Stop::Breakpoint(_) => self.announce(&stop, cx),
            Stop::Edge => {}
        }
    }

    pub(super) fn announce(&self, stop: &Stop, cx: &mut Context) {
        if let (Stop::Breakpoint(_), Some(trigger)) = (stop, self.timeline.triggers_here().next()) {
            cx.say(format!("Stopped at {}", trigger.describe(self.timeline.program())));
        }
    }

    pub(super) fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let is_held = matches!(
            event.kind,
            MouseEventKind::Down(MouseButton::Left) | MouseEventKind::Drag(MouseButton::Left)
        );
        if is_held && self.bar.contains(Position::new(event.column, event.row)) {
            let cell = usize::from(event.column - self.bar.x);
            let cells = usize::from(self.bar.width);
            self.timeline.go_to((cell * self.timeline.last_step()).div_ceil(cells.max(2) - 1));
            self.mode = Mode::Steps;
            self.playing = None;
            self.refresh(cx);
            return true;
        }
        let offers = self.question().map_or(0, |question| question.offers.len());
        self.map.pane.mouse(event)
            || self.source.mouse(event)
            || match self.mode {
                Mode::Steps => self.offers.click(event, offers),
                Mode::Tree => self.twigs.click(event, self.tree.len()),
                Mode::Sweep(_) => false,
            }
    }
}
