//! Taking the terminal over, and giving it back whatever happens.

use std::io::{self, BufWriter, Stdout, Write};

use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, style};

use ratatui::buffer::Buffer;
use ratatui::layout::Position;

/// Clicks and drags. Plain movement is left out, since it would flood a slow link.
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1002h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1002l\x1b[?1000l";
/// Bounds the memory of a frame, whatever size the terminal claims.
const LARGEST: u16 = 1_000;
/// The columns and rows of a terminal that will not tell its own.
const USUAL_SIZE: (u16, u16) = (80, 24);
/// Most frames leave in one write, and so do not flicker.
const BUFFER_BYTES: usize = 1 << 16;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The terminal in raw mode, on its alternate screen. Dropping it gives the terminal back.
pub(super) struct Terminal {
    out: BufWriter<Stdout>,
    /// What is on the screen.
    shown: Option<(Buffer, Option<Position>)>,
    has_mouse: bool,
}

impl Terminal {
    pub(super) fn new(has_mouse: bool) -> io::Result<Terminal> {
        let out = BufWriter::with_capacity(BUFFER_BYTES, io::stdout());
        let mut terminal = Terminal { out, shown: None, has_mouse };
        terminal.take()?;
        Ok(terminal)
    }

    pub(super) fn take(&mut self) -> io::Result<()> {
        // After a stop that could not be caught, the shell has changed the modes behind crossterm's back.
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        if !IS_TAKEN.swap(true, Ordering::SeqCst) {
            execute!(self.out, EnterAlternateScreen)?;
        }
        execute!(self.out, EnableBracketedPaste, cursor::Hide)?;
        self.shown = None;
        self.set_mouse(self.has_mouse)
    }

    pub(super) fn set_mouse(&mut self, on: bool) -> io::Result<()> {
        self.has_mouse = on;
        execute!(self.out, style::Print(if on { MOUSE_ON } else { MOUSE_OFF }))
    }

    pub(super) fn copy(&mut self, text: &str) -> io::Result<()> {
        execute!(self.out, crossterm::clipboard::CopyToClipboard::to_clipboard_from(text))
    }

    /// Draws a frame that nobody sees.
    pub(super) fn draw_unseen(&self, draw: impl FnOnce(&mut Buffer) -> Option<Position>) {
        if let Some((shown, _)) = &self.shown {
            draw(&mut Buffer::empty(shown.area));
        }
    }

    /// Writes the cells that differ from the last frame. If none do, it writes nothing at all.
    pub(super) fn draw(
        &mut self,
        draw: impl FnOnce(&mut Buffer) -> Option<Position>,
    ) -> io::Result<()> {
        let (columns, rows) = size();
        let area = ratatui::layout::Rect::new(0, 0, columns.min(LARGEST), rows.min(LARGEST));
        let mut buffer = Buffer::empty(area);
        let cursor = draw(&mut buffer);
        // A panic on another thread has given the terminal back.
        if !IS_TAKEN.load(Ordering::SeqCst) {
            return Ok(());
        }
        let (old, old_cursor) = match self.shown.take().filter(|(shown, _)| shown.area == area) {
            Some(shown) => shown,
            None => {
                crossterm::queue!(
                    self.out,
                    cursor::Hide,
                    terminal::Clear(terminal::ClearType::All)
                )?;
                (Buffer::empty(area), None)
            }
        };
        let changes = super::escape_codes(&old, &buffer);
        if !changes.is_empty() || cursor != old_cursor {
            self.out.write_all(changes.as_bytes())?;
            match cursor {
                Some(at) => crossterm::queue!(self.out, cursor::MoveTo(at.x, at.y), cursor::Show)?,
                None if old_cursor.is_some() => crossterm::queue!(self.out, cursor::Hide)?,
                None => {}
            }
        }
        self.shown = Some((buffer, cursor));
        self.out.flush()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

/// Restores the terminal, from any thread. One that is gone cannot be helped, so errors are dropped.
pub(super) fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(
            io::stdout(),
            style::Print(MOUSE_OFF),
            DisableBracketedPaste,
            style::ResetColor,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// The columns and the rows. `window_size` is not implemented on Windows, and on Unix `size` would run
/// `tput` for each frame of a terminal that claims no size.
fn size() -> (u16, u16) {
    let size = if cfg!(unix) {
        terminal::window_size().map(|size| (size.columns, size.rows))
    } else {
        terminal::size()
    };
    size.unwrap_or(USUAL_SIZE)
}
