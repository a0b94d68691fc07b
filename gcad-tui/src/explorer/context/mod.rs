//! What the screens share, and what they can ask of the frame.

mod files;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use gcad_core::program::Program;
use gcad_core::search::{Budget, FailureCount, Run, Settings, Solution};
use gcad_core::source::Span;
use ratatui::text::Line;

use super::job::{Job, Waker};
use super::list::SolutionList;
use super::nearest_miss::NearestMissTracker;
use super::session::{Opened, Session, SharedFile, Source};
use super::shown::{Shown, ShownGoal};
use super::tab::Tab;
use super::theme::{Theme, Tone};
use super::widgets::Popup;

/// The runs that `u` can go back to.
const EARLIER_RUNS: usize = 20;
/// The value of [`Context::goal`] for the solution proper.
pub(super) const LAST_GOAL: usize = usize::MAX;

/// The state that outlives any one screen.
pub(super) struct Context {
    pub(super) theme: Theme,
    pub(super) waker: Waker,
    /// The run on show, with its search and its file.
    pub(super) session: Session,
    /// The program as it is on disk now, which may be newer than the run's, and broken.
    pub(super) source: Source,
    /// The goal on show.
    pub(super) goal: usize,
    /// The selected object of that goal.
    pub(super) object: Option<usize>,
    /// The solution that the selected one is compared with. It may be of an earlier run.
    pub(super) marked: Option<Arc<Shown>>,
    /// The run's solutions, filtered and sorted.
    pub(super) list: SolutionList,
    /// What the debugger is to open next. It takes this in `update`.
    pub(super) to_debug: Option<Subject>,
    pub(super) tab: Tab,
    pub(super) notice: Option<(Tone, String)>,
    pub(super) popup: Option<Popup>,
    pub(super) requests: Vec<Request>,
    pub(super) deadline: Option<Instant>,
    /// The threads of a search. 0 means one for each core.
    pub(super) jobs: usize,
    pub(super) opening: Job<Result<Opened, String>>,
    /// The folder whose files are offered.
    pub(super) folder: PathBuf,
    selected: Option<Arc<Shown>>,
    /// Until the user picks a solution, the selection stays on the best.
    follows_best: bool,
    earlier: Vec<Session>,
    /// The file that the runs of this program share.
    pub(super) shared_file: SharedFile,
    pub(super) nearest_miss: NearestMissTracker,
}

/// What the debugger is asked to step through.
#[derive(Clone, Debug)]
pub(super) enum Subject {
    Fresh,
    Solution(Arc<Solution>),
    Failure(FailureCount),
}

/// An error is a sentence for the user. It shows in the status line, and keeps a prompt open.
pub(super) type Outcome = Result<(), String>;

/// What only the frame can do.
#[derive(Debug)]
pub(super) enum Request {
    /// Runs a line as if it were typed after `:`.
    Command(String),
    Edit {
        path: PathBuf,
        line: usize,
    },
    Copy(String),
    Mouse(bool),
    Redraw,
    Suspend,
    Quit,
}

impl Context {
    pub(super) fn new(
        theme: Theme,
        waker: Waker,
        jobs: usize,
        saves_in: Option<PathBuf>,
    ) -> Context {
        let nothing = Run::empty(Arc::default(), Settings::default());
        Context {
            theme,
            session: Session::unsaved(nothing, None, jobs, &waker),
            source: Source::default(),
            waker,
            goal: LAST_GOAL,
            object: None,
            marked: None,
            list: SolutionList::default(),
            to_debug: None,
            tab: Tab::Solutions,
            notice: None,
            popup: None,
            requests: Vec::new(),
            deadline: None,
            jobs,
            opening: Job::default(),
            folder: PathBuf::new(),
            selected: None,
            follows_best: true,
            earlier: Vec::new(),
            shared_file: SharedFile::new(saves_in),
            nearest_miss: NearestMissTracker::default(),
        }
    }

    /// The run on show. `session.revision()` changes whenever its solutions or bookmarks do.
    pub(super) fn run(&self) -> &Run {
        self.session.run()
    }

    pub(super) fn selected(&self) -> Option<Arc<Shown>> {
        self.selected.clone()
    }

    /// The goal on show of the selected solution.
    pub(super) fn selected_goal(&self) -> Option<ShownGoal> {
        let shown = self.selected()?;
        Some(ShownGoal { goal: self.goal.min(shown.last_goal()), shown })
    }

    pub(super) fn select(&mut self, solution: &Arc<Solution>) {
        self.follows_best = false;
        self.show_solution(solution);
    }

    fn show_solution(&mut self, solution: &Arc<Solution>) {
        // A brief's topology keeps its id while it finds cheaper layouts.
        let key = |solution: &Solution| (solution.id(), solution.found_at());
        if self.selected.as_ref().is_none_or(|shown| key(&shown.solution) != key(solution)) {
            self.selected = Some(Arc::new(Shown::new(&self.run().program, solution)));
            self.object = None;
        }
    }

    /// The solutions that pass the filter, in the order of the list.
    pub(super) fn listed(&self) -> &[Arc<Solution>] {
        self.list.in_order(self.run())
    }

    /// Filters the list, or with no text stops filtering it.
    pub(super) fn set_filter(&mut self, text: &str) -> Outcome {
        if let Some(warning) = self.list.set_filter(text, &self.session, &self.waker)? {
            self.warn(warning);
        }
        Ok(())
    }

    /// Brings the list up to date. A screen that shows it calls this in its `update`.
    pub(super) fn update_list(&mut self) {
        self.list.update(&self.session, &self.waker);
    }

    /// A solution's rank in the run, from 1.
    pub(super) fn rank(&self, solution: &Solution) -> Option<usize> {
        self.session.position(solution.id()).map(|position| position + 1)
    }

    /// Adds a solution to the run with a bookmark, so that it is saved, and selects it.
    /// It must be a solution of `program`; if that is not the run's, it starts a run of its own.
    pub(super) fn keep(&mut self, program: &Arc<Program>, solution: Arc<Solution>) {
        if !Arc::ptr_eq(program, &self.run().program) {
            self.begin(Run::empty(program.clone(), self.fresh_settings()), None);
        }
        self.session.bookmark(&solution, true);
        self.select(&solution);
    }

    /// The run's settings without its pins.
    pub(super) fn fresh_settings(&self) -> Settings {
        let mut settings = self.run().settings.clone();
        settings.pins = Default::default();
        settings
    }

    /// Puts a new run on show, with the bookmarks that still hold, and with a budget searches it.
    /// `u` goes back to the one before.
    pub(super) fn begin(&mut self, run: Run, budget: Option<Budget>) {
        let mut session = self.new_session(run);
        session.inherit_bookmarks(self.run());
        budget.into_iter().for_each(|budget| session.search(budget));
        self.replace_session(session);
    }

    pub(super) fn new_session(&mut self, run: Run) -> Session {
        self.session.pause();
        let name = self.source.path().or(self.session.path());
        let lease = name.and_then(|name| self.shared_file.lease(name));
        Session::unsaved(run, lease, self.jobs, &self.waker)
    }

    pub(super) fn replace_session(&mut self, session: Session) {
        let mut old = std::mem::replace(&mut self.session, session);
        old.pause();
        if old.has_begun() {
            self.earlier.push(old);
        }
        if self.earlier.len() > EARLIER_RUNS {
            self.earlier.remove(0);
        }
        self.reset_selection();
    }

    pub(super) fn has_earlier_run(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub(super) fn back_to_earlier_run(&mut self) -> Outcome {
        let earlier = self.earlier.pop().ok_or("There is no earlier run")?;
        std::mem::replace(&mut self.session, earlier).close_in_background(&self.waker);
        self.session.come_back();
        self.reset_selection();
        Ok(())
    }

    pub(super) fn forget_earlier_runs(&mut self) {
        self.earlier.drain(..).for_each(|session| session.close_in_background(&self.waker));
    }

    fn reset_selection(&mut self) {
        self.selected = None;
        self.object = None;
        self.follows_best = true;
        self.list.forget_order();
        self.follow_run();
    }

    /// Takes in the news of the search and of its file.
    pub(super) fn follow_run(&mut self) {
        if let Some(warning) = self.session.update() {
            self.warn(warning);
        }
        self.nearest_miss.follow(self.session.run(), &self.waker);
        let selected = || self.session.position(self.selected.as_ref()?.solution.id());
        let position = if self.follows_best { Some(0) } else { selected() };
        if let Some(solution) = position.and_then(|at| self.run().solutions.get(at)).cloned() {
            self.show_solution(&solution);
        }
    }

    pub(super) fn go(&mut self, tab: Tab) {
        self.tab = tab;
    }

    /// Opens the debugger on something.
    pub(super) fn debug(&mut self, subject: Subject) {
        self.to_debug = Some(subject);
        self.go(Tab::Debug);
    }

    /// A line of good news, until the next key.
    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.notice = Some((Tone::Good, text.into()));
    }

    /// A line of bad news, until the next key.
    pub(super) fn warn(&mut self, text: impl Into<String>) {
        self.notice = Some((Tone::Warning, text.into()));
    }

    /// A pop-up of text that wraps and scrolls.
    pub(super) fn show(&mut self, title: &str, lines: Vec<Line<'static>>) {
        self.popup = Some(Popup::text(title, lines));
    }

    /// A pop-up of choices, each a label and the `:` command that it runs.
    pub(super) fn menu(&mut self, title: &str, choices: Vec<(String, String)>) {
        self.popup = Some(Popup::menu(title, choices));
    }

    /// Runs a `:` command after this action. One that asks for text and is given none opens its prompt.
    pub(super) fn command(&mut self, line: impl Into<String>) {
        self.requests.push(Request::Command(line.into()));
    }

    /// Opens `$EDITOR` at a place of a program. Once the file is saved, `source.program()` is a new one.
    pub(super) fn edit(&mut self, program: &Program, span: Span) -> Outcome {
        let (path, line) = self.source.locate(program, span, &self.waker)?;
        self.requests.push(Request::Edit { path, line });
        Ok(())
    }

    /// Puts text on the clipboard, through the terminal.
    pub(super) fn copy(&mut self, text: String) {
        self.requests.push(Request::Copy(text));
    }

    /// Asks for another `update` and frame after this long. Ask again in each `update` to keep animating.
    pub(super) fn wake_in(&mut self, delay: Duration) {
        let time = Instant::now() + delay;
        self.deadline = Some(self.deadline.map_or(time, |earlier| earlier.min(time)));
    }

    /// Stops every search, and waits until all is saved. Returns what could not be.
    pub(super) fn close(self) -> Option<String> {
        self.earlier.into_iter().for_each(|session| _ = session.close());
        self.session.close()
    }
}
