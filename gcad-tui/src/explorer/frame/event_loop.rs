//! The loop that joins an [`Explorer`] to a real terminal.

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::Explorer;
use super::input::{self, Input};
use super::terminal::{self, Terminal};
use crate::explorer::context::Request;
use crate::explorer::job::Message;

/// A flood of input is handled without drawing, but for no longer than this.
const LONGEST_BATCH: Duration = Duration::from_millis(30);

/// Runs the explorer until it is told to quit, and saves. Returns the run file that its last search went to.
pub(crate) fn run(mut explorer: Explorer, has_mouse: bool) -> Result<Option<PathBuf>, String> {
    let has_panicked = Arc::new(AtomicBool::new(false));
    let report = panic::take_hook();
    let flag = has_panicked.clone();
    let waker = explorer.cx.waker.clone();
    panic::set_hook(Box::new(move |panic| {
        terminal::give_back();
        report(panic);
        flag.store(true, Ordering::SeqCst);
        waker.send(Message::Quit);
    }));
    explorer.has_mouse = has_mouse;
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| serve(&mut explorer)));
    // The last save of a huge run may take a while, and Ctrl-C must then still work. The file keeps the save before.
    let _ = signal_hook::flag::register_conditional_default(
        signal_hook::consts::SIGINT,
        Arc::new(AtomicBool::new(true)),
    );
    let session = &explorer.cx.session;
    let saved = session.path().filter(|_| session.is_own()).map(PathBuf::from);
    let save_error = explorer.close();
    match outcome {
        Err(panic) => panic::resume_unwind(panic),
        _ if has_panicked.load(Ordering::SeqCst) => panic::resume_unwind(Box::new(())),
        Ok(Err(error)) if !is_hang_up(&error) => Err(format!("cannot use the terminal: {error}")),
        _ => save_error.map_or(Ok(saved), Err),
    }
}

fn is_hang_up(error: &io::Error) -> bool {
    const EIO: i32 = 5;
    error.kind() == io::ErrorKind::BrokenPipe || error.raw_os_error() == Some(EIO)
}

fn serve(explorer: &mut Explorer) -> io::Result<()> {
    let input = Input::start(&explorer.cx.waker)?;
    let mut terminal = Terminal::new(explorer.has_mouse)?;
    loop {
        terminal.draw(|buffer| explorer.draw(buffer))?;
        let mut next = Some(match explorer.cx.deadline {
            Some(time) => {
                let delay = time.saturating_duration_since(Instant::now());
                explorer.messages.recv_timeout(delay).unwrap_or(Message::Wake)
            }
            None => explorer.messages.recv().unwrap_or(Message::Quit),
        });
        let began = Instant::now();
        let mut is_stale = false;
        while let Some(message) = next {
            match message {
                Message::Input(event) => {
                    // A key may depend on the layout that the one before it led to.
                    if std::mem::replace(&mut is_stale, true) {
                        terminal.draw_unseen(|buffer| explorer.draw(buffer));
                    }
                    explorer.handle(event);
                }
                Message::Wake => explorer.update(),
                Message::Suspend => suspend(&mut terminal, &input, false)?,
                Message::Continued => terminal.take()?,
                Message::Quit => return Ok(()),
            }
            for request in std::mem::take(&mut explorer.cx.requests) {
                match request {
                    Request::Edit { path, line } => {
                        let outcome = input.lend(|| {
                            terminal::give_back();
                            super::editor::edit(&path, line)
                        });
                        terminal.take()?;
                        explorer.report(outcome);
                        explorer.cx.source.reread(&explorer.cx.waker);
                    }
                    Request::Copy(text) => terminal.copy(&text)?,
                    Request::Mouse(on) => terminal.set_mouse(on)?,
                    Request::Redraw => terminal.take()?,
                    Request::Suspend => suspend(&mut terminal, &input, true)?,
                    Request::Quit => return Ok(()),
                    Request::Command(_) => {}
                }
            }
            next = (began.elapsed() < LONGEST_BATCH)
                .then(|| explorer.messages.try_recv().ok())
                .flatten();
        }
    }
}

fn suspend(terminal: &mut Terminal, input: &Input, whole_job: bool) -> io::Result<()> {
    input.lend(|| {
        terminal::give_back();
        input::stop(whole_job);
    });
    terminal.take()
}
