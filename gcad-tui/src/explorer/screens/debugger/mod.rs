//! The debugger's screen.
//!
//! Moving within one execution is immediate. Whatever executes the program anew takes the whole [`Session`] to
//! another thread; until it is back the last frame stays on show, and keys wait their turn.

mod actions;
mod brief;
mod details;
mod graph;
mod keys;
mod layout;
mod map;
mod panes;
mod session;
mod source;
mod sweep;
mod sweep_chart;

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossterm::event::MouseEvent;
use gcad_core::debug::{Obstacle, Timeline};
use gcad_core::program::{BUILTINS, Program};
use gcad_core::source::Span;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::explorer::context::Context;
use crate::explorer::job::Job;
use crate::explorer::keymap::Binding;
use crate::explorer::screen::{Outcome, Screen, Subject, Tab};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{FigurePane, footer, message, pane, span};
use brief::BriefView;
use graph::GraphView;
use keys::Action;
use session::{Mode, Session};

/// Work that ends sooner than this is not announced.
const NOTICEABLE: Duration = Duration::from_millis(200);

/// The rows that a key scrolls a graph by.
const SCROLLED_ROWS: i32 = 3;

/// What slow work has to say when it is done: good news, which may be empty, or bad.
type News = Result<String, String>;
type Work = Box<dyn FnOnce(&mut Session, &AtomicBool) -> News + Send>;

#[derive(Default)]
pub(in crate::explorer) struct Debugger {
    session: Option<Box<Session>>,
    obstacle: Option<Obstacle>,
    job: Job<(Box<Session>, News)>,
    /// When the job began, and the flag that asks it to come back early.
    busy: Option<(Instant, Arc<AtomicBool>)>,
    waiting: VecDeque<(Action, String)>,
    last_frame: Buffer,
    graph: GraphView,
    brief: BriefView,
    /// The reading of the source that it has caught up with.
    source: Option<Arc<Program>>,
}

impl Debugger {
    fn start(
        &mut self,
        cx: &Context,
        work: impl FnOnce(&AtomicBool) -> (Box<Session>, News) + Send + 'static,
    ) {
        let cancel = Arc::<AtomicBool>::default();
        self.busy = Some((Instant::now(), cancel.clone()));
        self.job.start(&cx.waker, move |_| work(&cancel));
    }

    fn lend(&mut self, cx: &Context, work: Work) {
        if let Some(mut session) = self.session.take() {
            self.start(cx, move |cancel| {
                let news = work(&mut session, cancel);
                (session, news)
            });
        }
    }

    fn open(&mut self, subject: Subject, cx: &Context) {
        let (program, diagnostics) = match subject {
            Subject::Fresh => (cx.source.program().clone(), cx.source.diagnostics()),
            Subject::Solution(_) | Subject::Failure(_) => (cx.run().program.clone(), &[][..]),
        };
        let earlier = self.session.take().filter(|it| Arc::ptr_eq(it.timeline.program(), &program));
        self.source = Some(cx.source.program().clone());
        self.obstacle = Obstacle::of(&program, diagnostics);
        if self.obstacle.is_none() {
            self.start(cx, move |_| {
                let timeline = match subject {
                    Subject::Fresh => Timeline::fresh(program),
                    Subject::Solution(solution) => Timeline::of_solution(program, &solution),
                    Subject::Failure(failure) => Timeline::of_failure(program, &failure),
                };
                (Box::new(Session::new(timeline, earlier.as_deref())), Ok(String::new()))
            });
        }
    }

    /// Carries on in an edited program. Another file, or one that could not be debugged before, starts afresh.
    fn follow_source(&mut self, cx: &Context) {
        let program = cx.source.program().clone();
        let earlier = self.source.replace(program.clone());
        let name = |it: &Program| Some(it.sources().file(0)?.path().file_name()?.to_owned());
        if self.session.is_none() || earlier.and_then(|it| name(&it)) != name(&program) {
            let selected = cx.selected().map(|shown| Subject::Solution(shown.solution.clone()));
            self.open(selected.unwrap_or(Subject::Fresh), cx);
        } else if Obstacle::of(&program, cx.source.diagnostics()).is_none() {
            self.lend(cx, Box::new(|session, _| Ok(session.resume(program))));
        }
    }

    fn cancel(&self) {
        self.busy.iter().for_each(|(_, cancel)| cancel.store(true, Ordering::Relaxed));
    }

    /// The graph or the bubble diagram, if one is in sight.
    fn figure(&mut self) -> Option<&mut FigurePane> {
        match self.obstacle {
            Some(Obstacle::Brief) => Some(&mut self.brief.diagram.pane),
            Some(Obstacle::Errors | Obstacle::NoGoal) => None,
            None => Some(&mut self.graph.pane).filter(|pane| !pane.area.is_empty()),
        }
    }

    /// Does an action if it is meant for a graph, and says whether it was. The keys that move in the
    /// source scroll the graph that hides it, and so do the map's unless the map is what they are for.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the other actions have nothing to do with this"
    )]
    fn act_on_graph(&mut self, action: Action) -> bool {
        let session = self.session.as_deref_mut();
        let is_listing = session.as_ref().is_some_and(|it| it.has_list());
        if let Action::Graph(share) = action {
            self.graph.toggle(share);
            session.into_iter().for_each(|session| session.has_large_map = false);
            return true;
        }
        let (columns, rows) = match action {
            Action::Cursor(by) => (0, by as i32 * SCROLLED_ROWS),
            Action::Select(by) if !is_listing => (0, by as i32 * SCROLLED_ROWS),
            Action::Pan(columns, rows) if session.is_none_or(|it| !it.map.is_in_sight) => {
                (columns as i32, rows as i32)
            }
            _ => return false,
        };
        self.figure().map(|figure| figure.scroll(columns, rows)).is_some()
    }

    fn draw_obstacle(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        let first = self.obstacle.map_or("Executing…", Obstacle::describe);
        let second = match self.obstacle {
            Some(Obstacle::Errors) => {
                "Press ! to read them and e to mend them. The debugger starts once they are gone."
            }
            Some(Obstacle::Brief) => return self.brief.draw(buffer, area, cx),
            Some(Obstacle::NoGoal) => "Press o to open a program that includes it.",
            None => "",
        };
        let inner = pane(buffer, area, Self::TAB.title(), cx.theme);
        message(buffer, inner, vec![span(first, cx.theme.strong()).into(), second.into()]);
    }
}

impl Drop for Debugger {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Screen for Debugger {
    type Action = Action;
    const TAB: Tab = Tab::Debug;
    const KEYS: &'static [Binding<Action>] = keys::KEYS;

    fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Outcome {
        if self.act_on_graph(action) {
            return Ok(());
        }
        match &mut self.session {
            Some(session) => {
                if let Some(work) = session.act(action, text, cx)? {
                    self.lend(cx, work);
                }
            }
            None if action == Action::Close => {
                self.waiting.clear();
                self.cancel();
            }
            None => self.waiting.push_back((action, text.to_owned())),
        }
        Ok(())
    }

    fn update(&mut self, cx: &mut Context) {
        if let Some((mut session, news)) = self.job.take() {
            session.reload(cx);
            self.session = Some(session);
            self.busy = None;
            match news {
                Ok(news) if news.is_empty() => {}
                Ok(news) => cx.say(news),
                Err(news) => cx.warn(news),
            }
        }
        if self.busy.is_some() {
            cx.to_debug.iter().for_each(|_| self.cancel());
        } else if let Some(subject) = cx.to_debug.take() {
            self.open(subject, cx);
        } else if self.source.as_ref().is_none_or(|it| !Arc::ptr_eq(it, cx.source.program())) {
            self.follow_source(cx);
        }
        while self.busy.is_none()
            && let Some((action, text)) = self.waiting.pop_front()
        {
            if self.session.is_some()
                && let Err(error) = Screen::act(self, action, &text, cx)
            {
                cx.warn(error);
            }
        }
        if self.obstacle == Some(Obstacle::Brief) {
            self.brief.update(cx);
        }
        match (&mut self.session, &self.busy) {
            (Some(session), _) => session.update(cx),
            (_, Some((since, _))) if since.elapsed() < NOTICEABLE => cx.wake_in(NOTICEABLE),
            _ => {}
        }
    }

    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        if let Some(session) = &mut self.session {
            session.draw(area, buffer, &mut self.graph, cx.theme);
            self.last_frame.resize(area);
            area.positions().for_each(|at| self.last_frame[at] = buffer[at].clone());
        } else if self.busy.is_some() && self.last_frame.area == area {
            area.positions().for_each(|at| buffer[at] = self.last_frame[at].clone());
        } else {
            self.draw_obstacle(area, buffer, cx);
        }
        if self.busy.as_ref().is_some_and(|(since, _)| since.elapsed() >= NOTICEABLE) {
            let note = span("Working… esc stops", cx.theme.patch(Tone::Warning));
            footer(buffer, area, Line::from(note));
        }
    }

    fn is_enabled(&self, action: Action, _cx: &Context) -> bool {
        match &self.session {
            Some(session) => action != Action::Close || !matches!(session.mode, Mode::Steps),
            None if self.obstacle == Some(Obstacle::Brief) => {
                matches!(action, Action::Select(_) | Action::Cursor(_) | Action::Pan(..))
            }
            None => self.busy.is_some(),
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the other actions have nothing to do with this"
    )]
    fn words(&self, action: Action, text: &str, _cx: &Context) -> Vec<String> {
        let Some(session) = &self.session else { return Vec::new() };
        let symbols = session.symbols.iter().map(|symbol| symbol.name.clone());
        match action {
            Action::Break => {
                let units = session.timeline.unit_names().chain(["fail"]);
                units.map(str::to_owned).chain(symbols).collect()
            }
            Action::Watch | Action::Evaluate => {
                let done = &text[..text.rfind([' ', '(']).map_or(0, |at| at + 1)];
                let names = symbols.chain(BUILTINS.iter().map(|builtin| builtin.name.to_owned()));
                names.map(|name| format!("{done}{name}")).collect()
            }
            _ => Vec::new(),
        }
    }

    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        let clicked = self.figure().and_then(|figure| figure.clicked(event));
        if let (Some(place), Some(session)) = (clicked, &mut self.session) {
            session.select_line_of(place, cx);
        }
        self.figure().is_some_and(|figure| figure.mouse(event))
            || self.session.as_mut().is_some_and(|session| session.mouse(event, cx))
    }

    fn place(&self, _cx: &Context) -> Option<Span> {
        self.session.as_ref().map(|session| session.source.selected())
    }
}
