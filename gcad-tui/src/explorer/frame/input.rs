//! The threads that turn keys, signals and a hang-up into messages. All of them sleep until something happens.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crossterm::event;

use crate::explorer::job::{Message, Waker, locked};

/// Whether this thread can sleep in `poll` until a key comes. Windows has none, and that of macOS refuses
/// `/dev/tty`. There crossterm does the waiting, a short while at a time; on macOS it uses `select`.
const CAN_POLL: bool = cfg!(all(unix, not(target_vendor = "apple")));
/// How long crossterm waits for a further key.
const POLL_TIMEOUT: Duration = Duration::from_millis(if CAN_POLL { 1 } else { 100 });

/// The right to read the terminal.
#[derive(Default)]
pub(super) struct Input {
    reading: Mutex<()>,
    is_lent: AtomicBool,
}

impl Input {
    pub(super) fn start(waker: &Waker) -> std::io::Result<Arc<Input>> {
        let input = Arc::<Input>::default();
        system::watch(&input, waker)?;
        let shared = input.clone();
        let waker = waker.clone();
        let terminal = system::terminal()?;
        std::thread::spawn(move || {
            while system::wait_for_input(&terminal) && shared.forward(&waker).is_ok() {}
            waker.send(Message::Quit);
        });
        Ok(input)
    }

    fn forward(&self, waker: &Waker) -> std::io::Result<()> {
        let _reading = locked(&self.reading);
        while event::poll(POLL_TIMEOUT)? {
            waker.send(Message::Input(event::read()?));
        }
        Ok(())
    }

    /// Leaves the keyboard, and the signals that it raises, to another program for a while.
    pub(super) fn lend<T>(&self, borrower: impl FnOnce() -> T) -> T {
        let _reading = locked(&self.reading);
        self.is_lent.store(true, Ordering::SeqCst);
        let result = borrower();
        self.is_lent.store(false, Ordering::SeqCst);
        result
    }
}

pub(super) use system::stop;

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io::{self, IsTerminal};
    use std::os::fd::{AsFd, OwnedFd};

    use rustix::event::{PollFd, PollFlags, poll};
    use rustix::process::{self, Signal};
    use signal_hook::consts::{
        SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
    };

    use super::{Arc, CAN_POLL, Duration, Input, Message, Ordering, Waker};

    /// The terminal that crossterm reads.
    pub(super) fn terminal() -> io::Result<OwnedFd> {
        if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()
        } else {
            File::open("/dev/tty").map(OwnedFd::from)
        }
    }

    /// Returns `false` once the terminal is gone.
    pub(super) fn wait_for_input(terminal: &OwnedFd) -> bool {
        wait(terminal, PollFlags::IN)
    }

    fn wait(terminal: &OwnedFd, wanted: PollFlags) -> bool {
        if !CAN_POLL {
            // The pause lets an editor borrow the keyboard. A terminal that is gone has no settings.
            std::thread::sleep(Duration::from_millis(if wanted.is_empty() { 500 } else { 1 }));
            return rustix::termios::tcgetattr(terminal).is_ok();
        }
        let mut waits = [PollFd::new(terminal, wanted)];
        let _ = poll(&mut waits, None);
        !waits[0].revents().intersects(PollFlags::HUP | PollFlags::ERR | PollFlags::NVAL)
    }

    pub(super) fn watch(input: &Arc<Input>, waker: &Waker) -> io::Result<()> {
        // Crossterm can spin for ever on a dead terminal, and SIGHUP may never come.
        let terminal = terminal()?;
        let on_hang_up = waker.clone();
        std::thread::spawn(move || {
            while wait(&terminal, PollFlags::empty()) {}
            on_hang_up.send(Message::Quit);
        });
        let wanted = [SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGTSTP, SIGCONT, SIGWINCH, SIGXFSZ];
        let mut signals = signal_hook::iterator::Signals::new(wanted)?;
        let input = input.clone();
        let waker = waker.clone();
        std::thread::spawn(move || {
            for signal in &mut signals {
                match (signal, input.is_lent.load(Ordering::SeqCst)) {
                    (SIGINT | SIGQUIT | SIGCONT, true) | (SIGXFSZ, _) => {}
                    (SIGTSTP, true) => stop(false),
                    (SIGTSTP, false) => waker.send(Message::Suspend),
                    (SIGCONT, false) => waker.send(Message::Continued),
                    (SIGWINCH, _) => waker.wake(),
                    _ => waker.send(Message::Quit),
                }
            }
        });
        Ok(())
    }

    /// Stops until the shell's `fg`. Ctrl-Z stops the whole job, such as a script that started the explorer.
    pub(in crate::explorer) fn stop(whole_job: bool) {
        let is_in_front = rustix::termios::tcgetpgrp(io::stdout()) == Ok(process::getpgrp());
        let _ = if whole_job && is_in_front {
            process::kill_current_process_group(Signal::STOP)
        } else {
            process::kill_process(process::getpid(), Signal::STOP)
        };
    }
}

#[cfg(not(unix))]
mod system {
    use super::{Arc, Duration, Input, Waker};

    pub(super) fn terminal() -> std::io::Result<()> {
        Ok(())
    }

    pub(super) fn wait_for_input((): &()) -> bool {
        // The pause lets an editor borrow the keyboard.
        std::thread::sleep(Duration::from_millis(1));
        true
    }

    pub(super) fn watch(_: &Arc<Input>, _: &Waker) -> std::io::Result<()> {
        Ok(())
    }

    pub(in crate::explorer) fn stop(_: bool) {}
}
