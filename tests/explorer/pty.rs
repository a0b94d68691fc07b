//! A program in a real pseudo-terminal, seen through a screen emulator.
#![allow(dead_code, unreachable_pub, reason = "each test binary uses its own share")]
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

use std::io::Write;
use std::os::fd::{AsFd, OwnedFd};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, PtySize};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::process::{Pid, Signal, kill_process};

use crate::support::{GCAD, Sandbox};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    master: Option<Box<dyn portable_pty::MasterPty + Send>>,
    /// A second handle on the master side.
    line: Option<std::fs::File>,
    child: Box<dyn Child + Send + Sync>,
    parser: vt100::Parser,
    /// Everything that the program has written.
    pub bytes: Vec<u8>,
}

impl Pty {
    /// `gcad` at 80x24 in a UTF-8 locale with 256 colours.
    pub fn gcad(sandbox: &Sandbox, arguments: &[&str]) -> Pty {
        Pty::spawn(Pty::command(sandbox, GCAD, arguments), 80, 24)
    }

    /// A command in a known environment, to add to with `env` before [`Pty::spawn`].
    pub fn command(sandbox: &Sandbox, program: &str, arguments: &[&str]) -> CommandBuilder {
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(sandbox.path(""));
        for name in ["NO_COLOR", "COLORTERM", "VISUAL", "ENV"] {
            command.env_remove(name);
        }
        for (name, value) in [("TERM", "xterm-256color"), ("LC_ALL", "C.UTF-8"), ("EDITOR", "true")]
        {
            command.env(name, value);
        }
        command
    }

    pub fn spawn(command: CommandBuilder, columns: u16, rows: u16) -> Pty {
        let size = PtySize { cols: columns, rows, ..PtySize::default() };
        let pair = portable_pty::native_pty_system().openpty(size).unwrap();
        let child = pair.slave.spawn_command(command).unwrap();
        let line = duplicate(&*pair.master);
        let parser = vt100::Parser::new(cells(rows), cells(columns), 0);
        Pty { master: Some(pair.master), line: Some(line.into()), child, parser, bytes: Vec::new() }
    }

    /// Sends keys as a terminal would: `\r` is Enter and `\x1b` is Esc.
    pub fn send(&mut self, keys: &str) -> &mut Pty {
        self.line.as_ref().unwrap().write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// The screen's rows.
    pub fn text(&self) -> String {
        self.screen().rows(0, self.screen().size().1.get()).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Pty {
        self.wait_until(text, |pty| pty.text().contains(text))
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_so: impl Fn(&Pty) -> bool) -> &mut Pty {
        let began = Instant::now();
        while !is_so(self) {
            assert!(began.elapsed() < PATIENCE, "waited in vain for {what:?}:\n{}", self.text());
            self.read(20);
        }
        self
    }

    /// Reads until nothing has come for so many milliseconds.
    pub fn drain(&mut self, quiet: i64) -> &mut Pty {
        while self.read(quiet) {}
        self
    }

    fn read(&mut self, milliseconds: i64) -> bool {
        let timeout =
            Timespec { tv_sec: milliseconds / 1000, tv_nsec: milliseconds % 1000 * 1_000_000 };
        let mut chunk = [0; 1 << 16];
        let count = match &self.line {
            Some(line)
                if poll(&mut [PollFd::new(line, PollFlags::IN)], Some(&timeout)) != Ok(1) =>
            {
                return false;
            }
            Some(line) => rustix::io::read(line.as_fd(), &mut chunk).unwrap_or(0),
            None => 0,
        };
        if count == 0 {
            std::thread::sleep(Duration::from_millis(5));
        }
        self.parser.process(&chunk[..count]);
        self.bytes.extend(&chunk[..count]);
        count > 0
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Pty {
        self.parser.screen_mut().set_size(cells(rows), cells(columns));
        let size = PtySize { cols: columns, rows, ..PtySize::default() };
        self.master.as_ref().unwrap().resize(size).unwrap();
        self
    }

    pub fn id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Pty {
        kill_process(Pid::from_raw(self.id() as i32).unwrap(), signal).unwrap();
        self
    }

    /// Closes the terminal's side, as a dropped connection does.
    pub fn hang_up(&mut self) -> &mut Pty {
        (self.master, self.line) = (None, None);
        self
    }

    /// Waits for the program to end, and returns its exit status.
    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        let began = Instant::now();
        loop {
            self.read(10);
            if let Some(status) = self.child.try_wait().unwrap() {
                self.drain(10);
                return status.exit_code();
            }
            assert!(began.elapsed() < PATIENCE, "it did not exit:\n{}", self.text());
        }
    }

    /// Whether the terminal is as a shell expects it.
    pub fn is_restored(&self) -> bool {
        use rustix::termios::{LocalModes, tcgetattr};
        let screen = self.screen();
        let modes = tcgetattr(self.line.as_ref().unwrap()).unwrap();
        modes.local_modes.contains(LocalModes::ICANON | LocalModes::ECHO)
            && !screen.alternate_screen()
            && !screen.hide_cursor()
            && !screen.bracketed_paste()
            && screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None
    }
}

/// The emulator needs a screen, even where the terminal claims to have none.
fn cells(count: u16) -> std::num::NonZeroU16 {
    count.max(2).try_into().unwrap()
}

/// The crate's own reader cannot time out, and its writer sends an end of file when dropped.
#[allow(unsafe_code, reason = "the crate gives out its descriptor only as a number")]
fn duplicate(master: &dyn portable_pty::MasterPty) -> OwnedFd {
    // SAFETY: `master` keeps the descriptor open for as long as it is borrowed here.
    let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(master.as_raw_fd().unwrap()) };
    borrowed.try_clone_to_owned().unwrap()
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}
