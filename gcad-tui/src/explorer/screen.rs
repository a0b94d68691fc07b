//! What a screen is to the frame.

use crossterm::event::MouseEvent;
use gcad_core::source::Span;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::context::Context;
use super::keymap::Binding;
// The types in the signatures of `Screen`, so that a screen needs one import.
pub(super) use super::context::{Outcome, Subject};
pub(super) use super::tab::Tab;

/// One screen. No method may take longer than a frame: slow work goes to a [`super::job::Job`].
pub(super) trait Screen {
    type Action: Copy + 'static;
    const TAB: Tab;
    /// Its rows of the keymap. They come before the global ones, and so may take over their keys.
    const KEYS: &'static [Binding<Self::Action>];

    /// Does an action. `text` is the answer to its prompt, or what followed its command.
    fn act(&mut self, action: Self::Action, text: &str, cx: &mut Context) -> Outcome;

    /// Draws into an area of at least 30 by 7 cells.
    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context);

    /// Runs before every frame of this screen: after a key, a finished job, a timer or news of the search.
    fn update(&mut self, _cx: &mut Context) {}

    /// Whether its tab shows.
    fn is_offered(&self, _cx: &Context) -> bool {
        true
    }

    /// Whether an action makes sense now. If not it gets no hint, and its keys go to the next row that has them.
    fn is_enabled(&self, _action: Self::Action, _cx: &Context) -> bool {
        true
    }

    /// What an action's prompt starts with.
    fn prefill(&self, _action: Self::Action, _cx: &Context) -> String {
        String::new()
    }

    /// The words that Tab completes in an action's prompt, which holds `text` so far.
    fn words(&self, _action: Self::Action, _text: &str, _cx: &Context) -> Vec<String> {
        Vec::new()
    }

    /// A click, a drag or the wheel, in the terminal's coordinates.
    /// A turn of the wheel that is not taken, by returning `true`, counts as the Up or the Down key.
    fn mouse(&mut self, _event: MouseEvent, _cx: &mut Context) -> bool {
        false
    }

    /// Where `e` opens the editor, in the run's program. By default at the selected object.
    fn place(&self, _cx: &Context) -> Option<Span> {
        None
    }

    /// What `d` debugs. By default the selected solution, or else a fresh execution.
    fn subject(&self, _cx: &Context) -> Option<Subject> {
        None
    }

    /// The extension of the file that `x` writes.
    fn export_format(&self) -> &'static str {
        "svg"
    }
}

/// A [`Screen`] whose actions are positions in its table, so that the frame can hold them all alike.
pub(super) trait AnyScreen {
    fn tab(&self) -> Tab;
    fn keys(&self) -> Vec<Binding<usize>>;
    fn act(&mut self, row: usize, text: &str, cx: &mut Context) -> Outcome;
    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context);
    fn update(&mut self, cx: &mut Context);
    fn is_offered(&self, cx: &Context) -> bool;
    fn is_enabled(&self, row: usize, cx: &Context) -> bool;
    fn prefill(&self, row: usize, cx: &Context) -> String;
    fn words(&self, row: usize, text: &str, cx: &Context) -> Vec<String>;
    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool;
    fn place(&self, cx: &Context) -> Option<Span>;
    fn subject(&self, cx: &Context) -> Option<Subject>;
    fn export_format(&self) -> &'static str;
}

impl<S: Screen> AnyScreen for S {
    fn tab(&self) -> Tab {
        S::TAB
    }
    fn keys(&self) -> Vec<Binding<usize>> {
        S::KEYS.iter().enumerate().map(|(row, binding)| binding.numbered(row)).collect()
    }
    fn act(&mut self, row: usize, text: &str, cx: &mut Context) -> Outcome {
        Screen::act(self, S::KEYS[row].action, text, cx)
    }
    fn draw(&mut self, area: Rect, buffer: &mut Buffer, cx: &Context) {
        Screen::draw(self, area, buffer, cx);
    }
    fn update(&mut self, cx: &mut Context) {
        Screen::update(self, cx);
    }
    fn is_offered(&self, cx: &Context) -> bool {
        Screen::is_offered(self, cx)
    }
    fn is_enabled(&self, row: usize, cx: &Context) -> bool {
        Screen::is_enabled(self, S::KEYS[row].action, cx)
    }
    fn prefill(&self, row: usize, cx: &Context) -> String {
        Screen::prefill(self, S::KEYS[row].action, cx)
    }
    fn words(&self, row: usize, text: &str, cx: &Context) -> Vec<String> {
        Screen::words(self, S::KEYS[row].action, text, cx)
    }
    fn mouse(&mut self, event: MouseEvent, cx: &mut Context) -> bool {
        Screen::mouse(self, event, cx)
    }
    fn place(&self, cx: &Context) -> Option<Span> {
        Screen::place(self, cx)
    }
    fn subject(&self, cx: &Context) -> Option<Subject> {
        Screen::subject(self, cx)
    }
    fn export_format(&self) -> &'static str {
        Screen::export_format(self)
    }
}
