//! The thread behind a session. It alone searches, and reads and writes the run file.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gcad_core::browse;
use gcad_core::search::{Budget, Run, Search, Solution};
use gcad_core::store::{self, Fault, RunFile};

use gcad_core::text::counted;

use super::shared_file::Lease;
use crate::explorer::job::{Task, Waker, locked};

/// Often enough to look alive, and seldom enough for a slow link.
const REPORT_EVERY: Duration = Duration::from_millis(200);
const SAVE_EVERY: Duration = Duration::from_millis(500);
/// A writer on another machine raises no event here, and neither does one that is killed.
const FOLLOW_EVERY: Duration = Duration::from_millis(500);

/// What is happening to a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::explorer) enum Activity {
    Idle,
    /// With the share of the search that is done.
    Searching(f64),
    /// Another process is writing to its file.
    Following,
}

/// What a session asks of its thread. A `Task` counts as unfinished work until the command is done.
pub(super) enum Command {
    Search(Budget, Arc<AtomicBool>, Task),
    Bookmark(Arc<Solution>, bool, Task),
    /// Bookmarks what is bookmarked in this earlier run.
    Inherit(Box<Run>, Task),
    ComeBack(Task),
    Reread(Option<Task>),
    Close,
}

pub(super) struct Report {
    pub(super) run: Run,
    pub(super) path: Option<PathBuf>,
    pub(super) activity: Activity,
}

/// What the two threads leave for each other.
#[derive(Default)]
pub(super) struct Mailbox {
    report: Option<Report>,
    warning: Option<String>,
    inherited: Vec<Arc<Solution>>,
    cancel: Arc<AtomicBool>,
}

impl Mailbox {
    pub(super) fn collect(&mut self) -> (Option<Report>, Option<String>) {
        (self.report.take(), self.warning.take())
    }

    pub(super) fn take_inherited(&mut self) -> Vec<Arc<Solution>> {
        std::mem::take(&mut self.inherited)
    }

    /// The flag for the next search. Each has its own, so that a quick pause and resume cannot cross.
    pub(super) fn new_flag(&mut self) -> Arc<AtomicBool> {
        self.cancel = Arc::default();
        self.cancel.clone()
    }

    pub(super) fn cancel(&self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

pub(super) struct Worker {
    run: Run,
    path: Option<PathBuf>,
    /// Where a new run file comes from. It is given up if none can be made.
    lease: Option<Lease>,
    /// What is bookmarked here, for a file that is made later.
    bookmarked: Vec<Arc<Solution>>,
    jobs: usize,
    mailbox: Arc<Mutex<Mailbox>>,
    waker: Waker,
    active: Option<ActiveSearch>,
    is_following: bool,
    /// Whether the run has gone past what its file holds.
    is_ahead: bool,
    save_error: Option<String>,
}

struct ActiveSearch {
    search: Search,
    budget: Budget,
    cancel: Arc<AtomicBool>,
    file: Option<RunFile>,
    next_report: Instant,
    next_save: Instant,
    _task: Task,
}

impl Worker {
    pub(super) fn new(
        run: Run,
        path: Option<PathBuf>,
        lease: Option<Lease>,
        jobs: usize,
        mailbox: Arc<Mutex<Mailbox>>,
        waker: Waker,
    ) -> Worker {
        Worker {
            run,
            path,
            lease,
            bookmarked: Vec::new(),
            jobs,
            mailbox,
            waker,
            active: None,
            is_following: false,
            is_ahead: false,
            save_error: None,
        }
    }

    /// Carries out commands, and searches between them. Returns why the last save failed, if it did.
    pub(super) fn serve(mut self, commands: &Receiver<Command>) -> Option<String> {
        loop {
            let command = match (&self.active, self.is_following) {
                (Some(_), _) => commands.recv_timeout(Duration::ZERO),
                (None, true) => commands.recv_timeout(FOLLOW_EVERY),
                (None, false) => commands.recv().map_err(RecvTimeoutError::from),
            };
            // Another run can take the file only while no search holds it.
            let has_lost_file =
                self.active.is_none() && self.lease.as_ref().is_some_and(Lease::has_lost_its_file);
            if has_lost_file {
                self.path = None;
            }
            match command {
                Ok(Command::Inherit(earlier, _task)) => self.inherit(&earlier),
                Ok(Command::ComeBack(_task)) => self.come_back(),
                Ok(Command::Search(budget, cancel, task)) => self.start(budget, cancel, task),
                Ok(Command::Bookmark(solution, on, _task)) => self.bookmark(&solution, on),
                Ok(Command::Reread(_task)) => self.reread(),
                Err(RecvTimeoutError::Timeout) if self.active.is_some() => self.advance(),
                Err(RecvTimeoutError::Timeout) => self.reread(),
                Ok(Command::Close) | Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        while let Some(active) = &self.active {
            active.cancel.store(true, Ordering::Relaxed);
            self.advance();
        }
        self.save_error
    }

    fn start(&mut self, budget: Budget, cancel: Arc<AtomicBool>, task: Task) {
        if let Some(active) = &mut self.active {
            active.budget = budget;
            active.cancel = cancel;
            return;
        }
        let mut file = None;
        match self.path.as_deref().filter(|_| !self.is_ahead).map(RunFile::reopen) {
            // Taking the run from memory keeps bookmarked extras out of a search that began here.
            Some(Ok((reopened, run))) => {
                file = Some(reopened);
                if run.tally.evaluations != self.run.tally.evaluations {
                    self.run = run;
                }
            }
            Some(Err(error)) if matches!(error.fault, Fault::InUse) => {
                self.warn("Another process is searching this run".to_owned());
                return self.reread();
            }
            Some(Err(error)) => self.go_unsaved(&error),
            None => {}
        }
        let mut search = Search::resume(&self.run, self.jobs);
        self.run = search.snapshot();
        let file = file.or_else(|| self.create());
        let next_report = Instant::now();
        let next_save = Instant::now() + SAVE_EVERY;
        self.is_following = false;
        self.is_ahead = file.is_none();
        self.active = Some(ActiveSearch {
            search,
            budget,
            cancel,
            file,
            next_report,
            next_save,
            _task: task,
        });
    }

    fn create(&mut self) -> Option<RunFile> {
        let lease = self.lease.as_ref().filter(|lease| lease.is_on_show())?;
        let ids: Vec<_> = self.bookmarked.iter().map(|solution| solution.id()).collect();
        let file =
            lease.create(&self.run, &ids).inspect_err(|error| self.go_unsaved(error)).ok()?;
        self.path = Some(file.path().to_owned());
        self.is_ahead = false;
        for solution in &self.bookmarked {
            self.save_bookmark(solution, true);
        }
        Some(file)
    }

    fn inherit(&mut self, earlier: &Run) {
        self.bookmarked = browse::bookmarks_in(&self.run.program, earlier);
        locked(&self.mailbox).inherited.clone_from(&self.bookmarked);
        let lost = earlier.bookmarks.len().saturating_sub(self.bookmarked.len());
        if lost > 0 {
            let lost = counted(lost, "bookmarked design");
            self.warn(format!("The program no longer makes {lost}. The earlier run keeps its file, and u goes back"));
        }
        self.waker.wake();
    }

    fn come_back(&mut self) {
        if self.path.is_none() && self.active.is_none() && self.run.tally.evaluations > 0 {
            self.create();
            self.report(Activity::Idle);
        }
    }

    fn go_unsaved(&mut self, error: &store::Error) {
        self.path = None;
        self.lease = None;
        self.warn(format!("This run is not being saved. {error}"));
    }

    fn advance(&mut self) {
        let Some(mut active) = self.active.take() else { return };
        let is_over = active.search.advance(&active.budget, &active.cancel).is_some();
        let began = Instant::now();
        if is_over || began >= active.next_report {
            self.run = active.search.snapshot();
            if !is_over {
                self.report(Activity::Searching(active.search.share_done(&active.budget)));
            }
            if let Some(file) =
                active.file.as_mut().filter(|_| is_over || began >= active.next_save)
            {
                let error =
                    file.save(&self.run).err().map(|error| format!("Cannot save to {error}"));
                if let (Some(error), None) = (&error, &self.save_error) {
                    self.warn(error.clone());
                }
                self.save_error = error;
                active.next_save = Instant::now() + SAVE_EVERY;
            }
            active.next_report = Instant::now() + REPORT_EVERY;
        }
        if is_over {
            active.file = None;
            self.report(Activity::Idle);
        } else {
            self.active = Some(active);
        }
    }

    fn bookmark(&mut self, solution: &Arc<Solution>, on: bool) {
        self.bookmarked.retain(|other| other.id() != solution.id());
        self.bookmarked.extend(on.then(|| solution.clone()));
        if self.path.is_none() && self.create().is_some() {
            self.report(Activity::Idle);
        }
        self.save_bookmark(solution, on);
    }

    fn save_bookmark(&self, solution: &Solution, on: bool) {
        match self.path.as_deref().map(|path| store::bookmark(path, solution, on)) {
            Some(Ok(())) => {}
            Some(Err(error)) => self.warn(format!("The bookmark is not saved. {error}")),
            None => self.warn("The bookmark is not saved, because this run has no file".to_owned()),
        }
    }

    fn reread(&mut self) {
        let Some(path) = self.path.as_deref().filter(|_| self.active.is_none()) else { return };
        self.is_following = store::is_being_written(path);
        match store::reload(path, Some(&self.run)) {
            Ok(run) => self.run = run,
            Err(error) => self.warn(format!("Showing the last reading. {error}")),
        }
        self.report(if self.is_following { Activity::Following } else { Activity::Idle });
    }

    fn report(&self, activity: Activity) {
        let report = Report { run: self.run.clone(), path: self.path.clone(), activity };
        locked(&self.mailbox).report = Some(report);
        self.waker.wake();
    }

    fn warn(&self, warning: String) {
        locked(&self.mailbox).warning = Some(warning);
        self.waker.wake();
    }
}
