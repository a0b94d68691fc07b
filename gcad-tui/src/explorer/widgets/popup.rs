//! A box over the screen: text to read, or a menu.

use crossterm::event::MouseEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::list::{ListView, Step, thumb};
use super::panes::{footer, pane, put};
use super::snippets::fitted_problems;
use super::text::{plain, span, wrapped};
use crate::explorer::theme::Theme;

/// Room for the keys in the footer.
const NARROWEST: usize = 28;
/// The border and a blank, on each side.
const BORDER_COLUMNS: usize = 4;
/// With fewer columns of the screen left beside it, a pop-up takes them too.
const NARROWEST_SIDES: usize = 6;

pub(in crate::explorer) struct Popup {
    title: String,
    lines: Vec<Line<'static>>,
    /// For a menu, the command of each line.
    commands: Vec<String>,
    list: ListView,
    /// How far the later parts of a wrapped line are set in.
    indent: usize,
    /// Whether the lines are diagnostics, whose snippets must not wrap.
    has_snippets: bool,
    /// The text that listed lines must hold, and whether it is still being typed.
    sought: String,
    is_typing: bool,
    top: usize,
    page: usize,
}

/// What a key does to a pop-up.
pub(in crate::explorer) enum Reply {
    Stay,
    Close,
    Run(String),
    /// It closes, and the key goes to the screen beneath.
    Pass,
}

impl Popup {
    pub(in crate::explorer) fn text(title: &str, lines: Vec<Line<'static>>) -> Popup {
        Popup {
            title: title.to_owned(),
            lines,
            commands: Vec::new(),
            list: ListView::default(),
            indent: 0,
            has_snippets: false,
            sought: String::new(),
            is_typing: false,
            top: 0,
            page: 1,
        }
    }

    pub(in crate::explorer) fn problems(title: &str, lines: Vec<Line<'static>>) -> Popup {
        Popup { has_snippets: true, ..Popup::text(title, lines) }
    }

    pub(in crate::explorer) fn menu(title: &str, choices: Vec<(String, String)>) -> Popup {
        let (labels, commands): (Vec<_>, _) = choices.into_iter().unzip();
        let lines = labels.iter().map(|label| plain(format!(" {label}")).into()).collect();
        Popup { commands, ..Popup::text(title, lines) }
    }

    pub(in crate::explorer) fn indented(self, indent: usize) -> Popup {
        Popup { indent, ..self }
    }

    pub(in crate::explorer) fn press(&mut self, key: &str) -> Reply {
        if self.search(key) {
            return Reply::Stay;
        }
        let step = match key {
            "j" | "down" | "tab" => Step::Down,
            "k" | "up" | "shift-tab" => Step::Up,
            "ctrl-d" | "pgdn" | "space" => Step::PageDown,
            "ctrl-u" | "pgup" => Step::PageUp,
            "g" | "home" => Step::First,
            "G" | "end" => Step::Last,
            "enter" => return self.chosen(),
            "esc" | "q" | "?" => return Reply::Close,
            _ => return Reply::Pass,
        };
        self.list.step(step, self.commands.len());
        self.top = step.from(self.top, usize::MAX / 2, self.page);
        Reply::Stay
    }

    fn can_search(&self) -> bool {
        self.commands.is_empty() && !self.has_snippets
    }

    /// Takes a key that belongs to the search, and says whether this was one.
    fn search(&mut self, key: &str) -> bool {
        match (key, self.is_typing) {
            ("/", false) if self.can_search() => self.is_typing = true,
            ("esc", _) if self.is_typing || !self.sought.is_empty() => {
                self.sought.clear();
                self.is_typing = false;
            }
            ("enter", true) => self.is_typing = false,
            ("backspace", true) => self.is_typing = self.sought.pop().is_some(),
            ("space", true) => self.sought.push(' '),
            (_, true) if key.chars().count() == 1 => self.sought.push_str(key),
            _ => return false,
        }
        self.top = 0;
        true
    }

    fn text_lines(&self, columns: usize) -> Vec<Line<'static>> {
        if self.has_snippets {
            return fitted_problems(&self.lines, columns);
        }
        let sought = self.sought.to_lowercase();
        let found = self.lines.iter().filter(|it| it.to_string().to_lowercase().contains(&sought));
        let mut lines: Vec<_> =
            found.flat_map(|line| wrapped(line, columns, self.indent)).collect();
        if lines.is_empty() && !sought.is_empty() {
            lines.push("No line holds that.".into());
        }
        lines
    }

    pub(in crate::explorer) fn click(&mut self, event: MouseEvent) -> Reply {
        if self.list.click(event, self.commands.len()) { self.chosen() } else { Reply::Close }
    }

    fn chosen(&self) -> Reply {
        self.commands.get(self.list.selected).cloned().map_or(Reply::Close, Reply::Run)
    }

    pub(in crate::explorer) fn draw(&mut self, buffer: &mut Buffer, screen: Rect, theme: Theme) {
        let widest =
            self.lines.iter().map(Line::width).fold(self.title.len().max(NARROWEST), usize::max);
        // A sliver of the screen at each side would only look like a second border.
        let width = if widest + BORDER_COLUMNS + NARROWEST_SIDES > screen.width.into() {
            screen.width.into()
        } else {
            widest + BORDER_COLUMNS
        };
        let is_menu = !self.commands.is_empty();
        let lines: Vec<_> = if is_menu {
            self.lines.clone()
        } else {
            self.text_lines(width.saturating_sub(BORDER_COLUMNS))
        };
        let height = (lines.len() + 2).min(screen.height.into());
        let area =
            screen.centered(Constraint::Length(width as u16), Constraint::Length(height as u16));
        Clear.render(area, buffer);
        let inner = pane(buffer, area, &self.title, theme);
        self.page = inner.height.into();
        let keys = if is_menu {
            self.list.draw(buffer, inner, lines.len(), theme, |row| lines[row].clone());
            "enter choose · esc close"
        } else {
            self.top = self.top.min(lines.len().saturating_sub(self.page));
            for (row, line) in lines.iter().skip(self.top).take(self.page).enumerate() {
                put(buffer, inner.inner(Margin::new(1, 0)), row, line.clone());
            }
            thumb(buffer, inner, self.top, lines.len(), theme);
            match (lines.len() > self.page, self.can_search()) {
                _ if self.is_typing || !self.sought.is_empty() => "esc clear",
                (true, true) => "j/k scroll · / search · esc close",
                (true, false) => "j/k scroll · esc close",
                (false, _) => "esc close",
            }
        };
        if self.is_typing || !self.sought.is_empty() {
            footer(buffer, area, span(format!("/{}", self.sought), theme.heading()));
        }
        footer(buffer, area, Line::from(span(keys, theme.dim())).right_aligned());
    }
}
