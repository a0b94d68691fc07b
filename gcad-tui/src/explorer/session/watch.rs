//! Noticing that files were written: through inotify on Linux, and elsewhere by looking at them now and then.
//!
//! Each folder gets only the events that concern the watched files, so an idle explorer stays asleep.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// How often the files are looked at where there are no events.
const POLL_EVERY: Duration = Duration::from_secs(1);

/// Calls back when one of some files may have changed, until it is dropped.
pub(super) enum Watcher {
    #[cfg(target_os = "linux")]
    Events {
        _inotify: inotify::Inotify,
    },
    Polls {
        _stop: Sender<()>,
    },
}

impl Watcher {
    pub(super) fn new(paths: &[PathBuf], changed: impl Fn() + Clone + Send + 'static) -> Watcher {
        #[cfg(target_os = "linux")]
        if let Some(inotify) = inotify::Inotify::new(paths, changed.clone()) {
            return Watcher::Events { _inotify: inotify };
        }
        let paths = paths.to_vec();
        let stamp = |path: &PathBuf| {
            path.metadata().map(|it| (it.len(), it.modified().ok(), path.canonicalize().ok())).ok()
        };
        let mut last: Vec<_> = paths.iter().map(stamp).collect();
        let (stop, stopped) = mpsc::channel();
        std::thread::spawn(move || {
            while stopped.recv_timeout(POLL_EVERY) == Err(RecvTimeoutError::Timeout) {
                let now: Vec<_> = paths.iter().map(stamp).collect();
                if std::mem::replace(&mut last, now) != last {
                    changed();
                }
            }
        });
        Watcher::Polls { _stop: stop }
    }
}

#[cfg(target_os = "linux")]
mod inotify {
    use std::io::PipeWriter;
    use std::mem::MaybeUninit;
    use std::os::fd::OwnedFd;
    use std::os::unix::ffi::OsStrExt;
    use std::path::{Path, PathBuf};
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

    /// One save is several events, and the file may be empty or missing between them.
    const DEBOUNCE: Duration = Duration::from_millis(60);

    /// Room for a dozen events with names of the greatest length.
    const EVENT_BYTES: usize = 4096;

    /// Links followed in one path, as many as Linux follows.
    const MOST_LINKS: usize = 40;

    /// A name in a watched folder. An empty one is the folder itself.
    struct Watch {
        folder: i32,
        name: Vec<u8>,
    }

    /// Watches the way to the files, through links and as far as it exists. Editors replace a file as
    /// often as they rewrite it, so its name in its folder is what is watched. So is a link, and a name
    /// that is missing. A folder on the way is only watched for going, or its neighbours would wake us.
    fn add_watches(events: &OwnedFd, paths: &[PathBuf]) -> Vec<Watch> {
        let mut watched = Vec::new();
        let mut watch = |folder: &Path, name: &[u8], flags: WatchFlags| {
            let added = inotify::add_watch(events, folder, flags | WatchFlags::MASK_ADD);
            watched.extend(added.map(|folder| Watch { folder, name: name.to_owned() }));
        };
        let mut ways: Vec<_> =
            paths.iter().filter_map(|it| Some((std::path::absolute(it).ok()?, 0))).collect();
        while let Some((path, links)) = ways.pop() {
            for step in path.ancestors() {
                let (Some(folder), Some(name)) = (step.parent(), step.file_name()) else {
                    continue;
                };
                if step.symlink_metadata().is_ok_and(|it| it.is_dir()) {
                    watch(step, b"", WatchFlags::DELETE_SELF | WatchFlags::MOVE_SELF);
                } else {
                    let mut flags = WatchFlags::MOVED_TO | WatchFlags::CREATE;
                    flags.set(WatchFlags::MODIFY, step == path);
                    watch(folder, name.as_bytes(), flags);
                }
            }
            let mut steps: Vec<&Path> = path.ancestors().collect();
            steps.reverse();
            let through_link = steps.into_iter().find_map(|step| {
                let target = step.parent()?.join(step.read_link().ok()?);
                Some(target.join(path.strip_prefix(step).ok()?).components().collect())
            });
            ways.extend(through_link.filter(|_| links < MOST_LINKS).map(|way| (way, links + 1)));
        }
        watched
    }

    /// Closing the pipe ends the thread.
    pub(in crate::explorer) struct Inotify {
        _stop: PipeWriter,
    }

    impl Inotify {
        pub(super) fn new(
            paths: &[PathBuf],
            changed: impl Fn() + Send + 'static,
        ) -> Option<Inotify> {
            let events = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK).ok()?;
            let paths = paths.to_vec();
            let mut watched =
                Some(add_watches(&events, &paths)).filter(|watched| !watched.is_empty())?;
            let (stopped, stop) = std::io::pipe().ok()?;
            std::thread::spawn(move || {
                let mut buffer = [MaybeUninit::uninit(); EVENT_BYTES];
                let mut drain = |watched: &[Watch]| {
                    let mut reader = inotify::Reader::new(&events, &mut buffer);
                    let mut is_ours = false;
                    while let Ok(event) = reader.next() {
                        let name = event.file_name().map_or(&b""[..], |name| name.to_bytes());
                        is_ours |=
                            watched.iter().any(|it| it.folder == event.wd() && it.name == name);
                    }
                    is_ours
                };
                loop {
                    let mut waits =
                        [PollFd::new(&events, PollFlags::IN), PollFd::new(&stopped, PollFlags::IN)];
                    if poll(&mut waits, None).is_ok() && !waits[1].revents().is_empty() {
                        return;
                    }
                    if drain(&watched) {
                        std::thread::sleep(DEBOUNCE);
                        drain(&watched);
                        // The way to a file may lead through other folders and links now.
                        watched = add_watches(&events, &paths);
                        changed();
                    }
                }
            });
            Some(Inotify { _stop: stop })
        }
    }
}
