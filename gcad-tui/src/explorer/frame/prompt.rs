//! One line of typed text, with completion and history.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::Target;
use crate::explorer::theme::Theme;
use crate::explorer::widgets::{cut, plain, put, span};

/// Far more than anyone types, and little enough to draw at once after a stray paste.
const LONGEST: usize = 4_000;

pub(super) struct Prompt {
    pub(super) target: Target,
    text: String,
    /// A byte of the text.
    cursor: usize,
    cycle: Option<Cycle>,
    /// How many answers back the text is from.
    recalled: usize,
}

/// The state while Tab goes round the offers.
struct Cycle {
    /// What stood before the cursor.
    typed: String,
    /// The position of the offer that is in its place.
    offer: usize,
}

pub(super) enum Answer {
    Pending,
    Cancelled,
    Given(String),
}

impl Prompt {
    pub(super) fn new(target: Target, text: String) -> Prompt {
        let mut prompt =
            Prompt { target, text: String::new(), cursor: 0, cycle: None, recalled: 0 };
        prompt.insert(&text);
        prompt
    }

    /// What the user typed before the cursor.
    pub(super) fn typed(&self) -> &str {
        self.cycle.as_ref().map_or(&self.text[..self.cursor], |cycle| &cycle.typed)
    }

    fn word_start(&self) -> usize {
        self.typed().rfind([' ', '(', ')', '=', '<', '>', '!']).map_or(0, |at| at + 1)
    }

    /// The words that could finish the one being typed, and which of them Tab has put in.
    pub(super) fn offers<'w>(&self, words: &'w [String]) -> (Vec<&'w str>, Option<usize>) {
        let start = self.typed()[self.word_start()..].to_lowercase();
        let offers = words.iter().filter(|word| word.to_lowercase().starts_with(&start));
        (offers.map(String::as_str).collect(), self.cycle.as_ref().map(|cycle| cycle.offer))
    }

    pub(super) fn insert(&mut self, text: &str) {
        let text = text.replace(['\n', '\r', '\t'], " ");
        let text = gcad_core::text::printable(&text);
        let text = &text[..text.floor_char_boundary(LONGEST.saturating_sub(self.text.len()))];
        self.text.insert_str(self.cursor, text);
        self.cursor += text.len();
        self.cycle = None;
    }

    pub(super) fn press(&mut self, key: &str, words: &[String], history: &[&str]) -> Answer {
        if matches!(key, "tab" | "shift-tab") {
            self.complete(words, key == "tab");
            return Answer::Pending;
        }
        self.cycle = None;
        let before = self.text.floor_char_boundary(self.cursor.saturating_sub(1));
        let after = self.text.ceil_char_boundary(self.cursor + 1);
        match key {
            "enter" | "ctrl-j" => return Answer::Given(self.text.clone()),
            "esc" => return Answer::Cancelled,
            "backspace" if self.text.is_empty() => return Answer::Cancelled,
            "backspace" | "ctrl-h" => self.erase_from(before),
            "delete" => self.text.replace_range(self.cursor..after, ""),
            "ctrl-u" => self.erase_from(0),
            "ctrl-k" => self.text.truncate(self.cursor),
            "ctrl-w" => {
                self.erase_from(self.typed().trim_end().rfind(' ').map_or(0, |at| at + 1));
            }
            "left" | "ctrl-b" => self.cursor = before,
            "right" | "ctrl-f" => self.cursor = after,
            "home" | "ctrl-a" => self.cursor = 0,
            "end" | "ctrl-e" => self.cursor = self.text.len(),
            "up" | "ctrl-p" => self.recall(self.recalled + 1, history),
            "down" | "ctrl-n" => self.recall(self.recalled.saturating_sub(1), history),
            "space" => self.insert(" "),
            _ if key.chars().count() == 1 => self.insert(key),
            _ => {}
        }
        Answer::Pending
    }

    fn erase_from(&mut self, start: usize) {
        self.text.replace_range(start..self.cursor, "");
        self.cursor = start;
    }

    fn recall(&mut self, back: usize, history: &[&str]) {
        if back != self.recalled && back <= history.len() {
            self.text = history.get(history.len() - back).copied().unwrap_or_default().to_owned();
            self.cursor = self.text.len();
            self.recalled = back;
        }
    }

    fn complete(&mut self, words: &[String], forwards: bool) {
        let (offers, current) = self.offers(words);
        let Some(last) = offers.len().checked_sub(1) else { return };
        let next = match current {
            Some(current) => (current + if forwards { 1 } else { last }) % offers.len(),
            None if forwards => 0,
            None => last,
        };
        let typed = self.typed().to_owned();
        self.erase_from(self.word_start());
        self.insert(offers[next]);
        self.cycle = (last > 0).then_some(Cycle { typed, offer: next });
    }

    /// Draws the line, scrolled so that the cursor shows, and returns where that is.
    pub(super) fn draw(&self, buffer: &mut Buffer, area: Rect, theme: Theme) -> Position {
        let label = match self.target.binding().asks {
            ":" => ":".to_owned(),
            label => format!(" {}: ", cut(label, usize::from(area.width / 2))),
        };
        let room = usize::from(area.width).saturating_sub(label.width() + 2);
        let starts = self.text[..self.cursor].char_indices().rev().map(|(at, _)| at);
        let fitting = starts.take_while(|&at| self.text[at..self.cursor].width() <= room);
        let start = fitting.last().unwrap_or(self.cursor);
        let column = label.width() + self.text[start..self.cursor].width();
        let line = Line::from(vec![span(label, theme.heading()), plain(&self.text[start..])]);
        put(buffer, area, 0, line);
        Position::new(area.x + column as u16, area.y)
    }
}
