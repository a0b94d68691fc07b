//! The one run file that all runs of an open program share.
//!
//! Every save of the source, every pin and every new seed starts a run, and each run has a thread that
//! saves it. The run on show takes over the file of the one before, which lives on in memory for `u`.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gcad_core::search::Run;
use gcad_core::store::{self, RunFile};

use crate::explorer::job::locked;

/// A run that was searched for longer keeps its file, since it would be slow to make again.
const WORTH_KEEPING_SECONDS: f64 = 60.0;
/// How long the search before is given to make its last save.
const LAST_SAVE: Duration = Duration::from_secs(5);
const LAST_SAVE_POLL: Duration = Duration::from_millis(5);

/// The file of the runs that are made from one program, from when it is opened.
pub(in crate::explorer) struct SharedFile {
    /// With none, runs are not saved.
    folder: Option<PathBuf>,
    shared: Arc<Shared>,
    leases: u64,
}

#[derive(Default)]
struct Shared {
    /// The number of the lease whose run is on show.
    on_show: AtomicU64,
    file: Mutex<Option<HeldFile>>,
}

/// The file, once a run has written it.
struct HeldFile {
    path: PathBuf,
    /// The flag that tells that run when another has taken the file over.
    is_replaced: Arc<AtomicBool>,
}

/// One run's right to write the shared file, while that run is on show.
#[derive(Clone)]
pub(in crate::explorer) struct Lease {
    number: u64,
    folder: PathBuf,
    /// What a new file is named after.
    name: PathBuf,
    shared: Arc<Shared>,
    is_replaced: Arc<AtomicBool>,
}

impl SharedFile {
    pub(in crate::explorer) fn new(folder: Option<PathBuf>) -> SharedFile {
        SharedFile { folder, shared: Arc::default(), leases: 0 }
    }

    /// The shared file of another program, in the same folder.
    pub(in crate::explorer) fn next(&self) -> SharedFile {
        SharedFile::new(self.folder.clone())
    }

    /// A lease for a run that now comes on show.
    pub(in crate::explorer) fn lease(&mut self, name: &Path) -> Option<Lease> {
        self.leases += 1;
        let lease = Lease {
            number: self.leases,
            folder: self.folder.clone()?,
            name: name.to_owned(),
            shared: self.shared.clone(),
            is_replaced: Arc::default(),
        };
        lease.come_on_show();
        Some(lease)
    }
}

impl Lease {
    pub(super) fn come_on_show(&self) {
        self.shared.on_show.store(self.number, Ordering::SeqCst);
    }

    pub(super) fn is_on_show(&self) -> bool {
        self.shared.on_show.load(Ordering::SeqCst) == self.number
    }

    /// Whether another run has taken its file since this was last asked.
    pub(super) fn has_lost_its_file(&self) -> bool {
        let _no_takeover_is_half_done = locked(&self.shared.file);
        self.is_replaced.swap(false, Ordering::SeqCst)
    }

    /// Writes the run in place of the one that the shared file holds, or to a new file if that would lose a long
    /// search, or a bookmark that is not among `bookmarks`.
    pub(super) fn create(&self, run: &Run, bookmarks: &[u64]) -> Result<RunFile, store::Error> {
        let last = locked(&self.shared.file).as_ref().map(|file| file.path.clone());
        let began = Instant::now();
        while last.as_deref().is_some_and(store::is_being_written) && began.elapsed() < LAST_SAVE {
            std::thread::sleep(LAST_SAVE_POLL);
        }
        let mut current = locked(&self.shared.file);
        let is_spare = |old: Run| {
            old.tally.seconds < WORTH_KEEPING_SECONDS
                && old.bookmarks.iter().all(|id| bookmarks.contains(id))
        };
        let spare = current.as_ref().filter(|file| store::load(&file.path).is_ok_and(is_spare));
        let replaced = spare.and_then(|HeldFile { path, is_replaced }| {
            let (file, moved) = RunFile::create_at(path, run).ok()?;
            is_replaced.store(true, Ordering::SeqCst);
            // If it cannot be removed, it stays as one more run.
            let _ = moved.map(std::fs::remove_file);
            Some(file)
        });
        let file =
            replaced.map_or_else(|| RunFile::create_in(&self.folder, &self.name, run), Ok)?;
        *current =
            Some(HeldFile { path: file.path().to_owned(), is_replaced: self.is_replaced.clone() });
        Ok(file)
    }
}
