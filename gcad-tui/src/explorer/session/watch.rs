//! Noticing that files were written.

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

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
        let stamp = |path: &PathBuf| path.metadata().map(|it| (it.len(), it.modified().ok())).ok();
        let mut last: Vec<_> = paths.iter().map(stamp).collect();
        let (stop, stopped) = mpsc::channel();
        std::thread::spawn(move || {
            while stopped.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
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
    use std::os::unix::ffi::OsStrExt;
    use std::path::PathBuf;
    use std::time::Duration;

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::fs::inotify::{self, CreateFlags, WatchFlags};

    /// One save is several events, and the file may be empty or missing between them.
    const SETTLE: Duration = Duration::from_millis(60);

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
            let mut watched = Vec::new();
            // Editors replace a file as often as they rewrite it, so its folder is what is watched.
            for path in paths {
                let path = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
                let flags = WatchFlags::MODIFY | WatchFlags::MOVED_TO | WatchFlags::CREATE;
                let folder = inotify::add_watch(&events, path.parent()?, flags).ok()?;
                watched.push((folder, path.file_name()?.as_bytes().to_owned()));
            }
            let (stopped, stop) = std::io::pipe().ok()?;
            std::thread::spawn(move || {
                let mut buffer = [MaybeUninit::uninit(); 4096];
                let mut drain = || {
                    let (mut reader, mut is_ours) =
                        (inotify::Reader::new(&events, &mut buffer), false);
                    while let Ok(event) = reader.next() {
                        let name = event.file_name().map(|name| name.to_bytes());
                        is_ours |=
                            watched.iter().any(|it| it.0 == event.wd() && Some(&*it.1) == name);
                    }
                    is_ours
                };
                loop {
                    let mut waits =
                        [PollFd::new(&events, PollFlags::IN), PollFd::new(&stopped, PollFlags::IN)];
                    if poll(&mut waits, None).is_ok() && !waits[1].revents().is_empty() {
                        return;
                    }
                    if drain() {
                        std::thread::sleep(SETTLE);
                        drain();
                        changed();
                    }
                }
            });
            Some(Inotify { _stop: stop })
        }
    }
}
