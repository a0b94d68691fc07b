//! A run on show: its search, its file and its sources, all kept off the drawing thread.

mod open;
mod shared_file;
mod source;
mod watch;
mod worker;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use gcad_core::plan::Brief;
use gcad_core::search::{Budget, Run, Solution};

use super::job::{Waker, locked};
pub(super) use open::Opened;
use shared_file::Lease;
pub(super) use shared_file::SharedFile;
pub(super) use source::Source;
use watch::Watcher;
pub(super) use worker::Activity;
use worker::{Command, Mailbox, Report, Worker};

/// One run, and the thread that searches and saves it.
pub(super) struct Session {
    run: Run,
    positions: HashMap<u64, usize>,
    revision: u64,
    path: Option<PathBuf>,
    activity: Activity,
    first_budget: Option<Budget>,
    latest_budget: Budget,
    /// Whether all of its search was made here, and so can be made again from its settings.
    is_own: bool,
    has_begun: bool,
    /// Whether its program has a brief that the exact solver can be asked about.
    has_topologies: bool,
    /// The rooms of its brief that were pinned since the program was opened.
    pub(super) pinned_rooms: Vec<String>,
    /// Bookmarks changed here, which hold even if the file cannot be written.
    bookmarks: BTreeMap<u64, (Arc<Solution>, bool)>,
    /// The solutions that are listed only for their bookmarks.
    extras: Vec<u64>,
    mailbox: Arc<Mutex<Mailbox>>,
    commands: Sender<Command>,
    waker: Waker,
    thread: JoinHandle<Option<String>>,
    lease: Option<Lease>,
    _watcher: Option<Watcher>,
}

impl Session {
    /// A run that gets a file through its lease, once there is something to save.
    pub(super) fn unsaved(run: Run, lease: Option<Lease>, jobs: usize, waker: &Waker) -> Session {
        Session::new(run, None, lease, jobs, waker)
    }

    /// A run that was read from a file, and follows what other processes write there.
    pub(super) fn saved(run: Run, path: PathBuf, jobs: usize, waker: &Waker) -> Session {
        let mut session = Session::new(run, Some(path.clone()), None, jobs, waker);
        session.send(Command::Reread(Some(waker.task())));
        let commands = session.commands.clone();
        session._watcher =
            Some(Watcher::new(&[path], move || _ = commands.send(Command::Reread(None))));
        session
    }

    fn new(
        run: Run,
        path: Option<PathBuf>,
        lease: Option<Lease>,
        jobs: usize,
        waker: &Waker,
    ) -> Session {
        let mailbox = Arc::<Mutex<Mailbox>>::default();
        let (commands, inbox) = mpsc::channel();
        let worker = Worker::new(
            run.clone(),
            path.clone(),
            lease.clone(),
            jobs,
            mailbox.clone(),
            waker.clone(),
        );
        let mut session = Session {
            has_topologies: Brief::all(&run.program).first().is_some_and(Brief::can_be_enumerated),
            pinned_rooms: Vec::new(),
            run,
            positions: HashMap::new(),
            revision: 0,
            is_own: path.is_none(),
            has_begun: path.is_some(),
            path,
            activity: Activity::Idle,
            first_budget: None,
            latest_budget: Budget::default(),
            bookmarks: BTreeMap::new(),
            extras: Vec::new(),
            mailbox,
            commands,
            waker: waker.clone(),
            thread: std::thread::spawn(move || worker.serve(&inbox)),
            lease,
            _watcher: None,
        };
        session.index();
        session
    }

    pub(super) fn run(&self) -> &Run {
        &self.run
    }

    /// A number that changes whenever the solutions or the bookmarks do, or another run comes on show.
    pub(super) fn revision(&self) -> u64 {
        self.revision
    }

    /// Where a solution is among the run's.
    pub(super) fn position(&self, id: u64) -> Option<usize> {
        self.positions.get(&id).copied()
    }

    /// Its run file.
    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(super) fn activity(&self) -> Activity {
        self.activity
    }

    /// The budget of its latest search.
    pub(super) fn budget(&self) -> Budget {
        self.latest_budget
    }

    /// The budget that it began with, for a run that takes its place.
    pub(super) fn first_budget(&self) -> Budget {
        self.first_budget.unwrap_or_default()
    }

    pub(super) fn has_topologies(&self) -> bool {
        self.has_topologies
    }

    pub(super) fn is_own(&self) -> bool {
        self.is_own
    }

    /// Whether a new search with its settings and as many evaluations would keep this solution.
    pub(super) fn can_repeat(&self, id: u64) -> bool {
        self.is_own
            && self.run.settings.pins.is_empty()
            && self.position(id).is_some()
            && !self.extras.contains(&id)
    }

    /// Whether it has been searched, read or added to.
    pub(super) fn has_begun(&self) -> bool {
        self.has_begun
    }

    /// Starts the search, or goes on with it.
    pub(super) fn search(&mut self, budget: Budget) {
        self.first_budget.get_or_insert(budget);
        self.latest_budget = budget;
        self.has_begun = true;
        // A search knows nothing of bookmarks, and may drop a solution that has one.
        for solution in self.run.solutions.iter().filter(|it| self.run.bookmarks.contains(&it.id()))
        {
            self.bookmarks.insert(solution.id(), (solution.clone(), true));
        }
        if self.activity == Activity::Idle {
            self.activity = Activity::Searching(0.0);
        }
        let cancel = locked(&self.mailbox).new_flag();
        self.send(Command::Search(budget, cancel, self.waker.task()));
    }

    /// Takes over those bookmarks of an earlier run that are solutions of this program too.
    pub(super) fn inherit_bookmarks(&mut self, earlier: &Run) {
        if !earlier.bookmarks.is_empty() {
            self.send(Command::Inherit(Box::new(earlier.clone()), self.waker.task()));
        }
    }

    /// Comes on show again, and takes back the shared file if it had one.
    pub(super) fn come_back(&mut self) {
        self.lease.iter().for_each(Lease::come_on_show);
        self.send(Command::ComeBack(self.waker.task()));
    }

    pub(super) fn pause(&mut self) {
        locked(&self.mailbox).cancel();
    }

    pub(super) fn bookmark(&mut self, solution: &Arc<Solution>, on: bool) {
        self.has_begun = true;
        self.bookmarks.insert(solution.id(), (solution.clone(), on));
        self.send(Command::Bookmark(solution.clone(), on, self.waker.task()));
        self.index();
    }

    /// Takes in what the thread has to report. Returns a warning for the user, if there is one.
    pub(super) fn update(&mut self) -> Option<String> {
        let (report, warning) = locked(&self.mailbox).collect();
        let inherited = locked(&self.mailbox).take_inherited();
        if !inherited.is_empty() {
            self.bookmarks.extend(inherited.into_iter().map(|it| (it.id(), (it, true))));
            self.index();
        }
        if let Some(Report { run, path, activity }) = report {
            let old = std::mem::replace(&mut self.run, run);
            self.path = path;
            self.activity = activity;
            self.extras.clear();
            self.apply_bookmarks();
            // Most reports bring only new counts, and must not make the screens list the run again.
            let addresses = |run: &Run| run.solutions.iter().map(Arc::as_ptr).collect::<Vec<_>>();
            if old.bookmarks != self.run.bookmarks || addresses(&old) != addresses(&self.run) {
                self.index();
            }
        }
        warning
    }

    fn apply_bookmarks(&mut self) {
        for (&id, (solution, on)) in &self.bookmarks {
            if *on {
                self.run.bookmarks.insert(id);
                let count = self.run.solutions.len();
                self.run.insert(solution.clone());
                self.extras.extend((self.run.solutions.len() > count).then_some(id));
            } else {
                self.run.bookmarks.remove(&id);
            }
        }
    }

    fn index(&mut self) {
        static REVISIONS: AtomicU64 = AtomicU64::new(1);
        self.apply_bookmarks();
        self.revision = REVISIONS.fetch_add(1, Ordering::Relaxed);
        self.positions = self.run.solutions.iter().map(|solution| solution.id()).zip(0..).collect();
    }

    fn send(&self, command: Command) {
        let _ = self.commands.send(command);
    }

    /// Stops the search and waits for its last save. Returns why that failed, if it did.
    pub(super) fn close(mut self) -> Option<String> {
        self.pause();
        self.send(Command::Close);
        self.thread.join().ok().flatten()
    }

    pub(super) fn close_in_background(self, waker: &Waker) {
        let task = waker.task();
        std::thread::spawn(move || (self.close(), drop(task)));
    }
}
