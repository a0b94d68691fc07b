//! The source, highlighted, with the current reference.

use std::collections::VecDeque;
use std::ops::Range;

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use gcad_core::ide::{Category, Token, View};
use gcad_core::program::Program;
use gcad_core::source::{FileId, Span};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;

use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{pane, put, span, wrapped};

/// The lines that one turn of the mouse's wheel moves.
const WHEEL_LINES: isize = 3;

/// The cells that the text has, beside the gutter.
#[derive(Clone, Copy)]
struct Room {
    width: usize,
    height: usize,
}

pub(super) struct SourcePane {
    /// Of the file that holds `current`.
    view: View,
    current: Span,
    /// The selected line, from 0.
    cursor: usize,
    /// For each file the first line in view, so that coming back from a call finds it as it was.
    tops: Vec<usize>,
    /// The line that each row of the pane showed.
    lines_in_view: Vec<usize>,
    area: Rect,
}

impl SourcePane {
    pub(super) fn new(program: &Program) -> SourcePane {
        SourcePane {
            view: View::new(program.clone()),
            current: Span::default(),
            cursor: 0,
            tops: vec![0; program.sources().files().len()],
            lines_in_view: Vec::new(),
            area: Rect::default(),
        }
    }

    pub(super) fn show(&mut self, current: Span) {
        self.view = self.view.of_file(current.file);
        self.current = current;
        self.cursor = self.line_of(current.start);
    }

    fn line_of(&self, offset: u32) -> usize {
        self.view.source().line_starts().partition_point(|&start| start <= offset as usize) - 1
    }

    /// The file and the line that are selected, the line from 1.
    pub(super) fn cursor(&self) -> (FileId, usize) {
        (self.current.file, self.cursor + 1)
    }

    /// The start of the selected line.
    pub(super) fn selected(&self) -> Span {
        let start = self.bytes_of(self.cursor).start;
        Span::new(self.current.file, start, start)
    }

    pub(super) fn move_cursor(&mut self, by: isize) {
        let last = self.view.source().line_starts().len() - 1;
        self.cursor = self.cursor.saturating_add_signed(by).min(last);
    }

    /// A click selects a line, and the wheel moves the selection.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the terminal has many events and colours, and the others are all alike here"
    )]
    pub(super) fn mouse(&mut self, event: MouseEvent) -> bool {
        let is_over = self.area.contains(Position::new(event.column, event.row));
        match event.kind {
            _ if !is_over => {}
            MouseEventKind::ScrollDown => self.move_cursor(WHEEL_LINES),
            MouseEventKind::ScrollUp => self.move_cursor(-WHEEL_LINES),
            MouseEventKind::Down(MouseButton::Left) => {
                let line = self.lines_in_view.get(usize::from(event.row - self.area.y));
                self.cursor = line.copied().unwrap_or(self.cursor);
            }
            _ => {}
        }
        is_over
    }

    /// A line without its ending.
    fn bytes_of(&self, line: usize) -> Range<usize> {
        let text = self.view.source().text();
        let starts = self.view.source().line_starts();
        let [start, end] = [line, line + 1].map(|at| starts.get(at).copied().unwrap_or(text.len()));
        start..start + text[start..end].trim_end_matches(['\r', '\n']).len()
    }

    /// Scrolls only when what must show is out of view.
    fn scroll(&mut self, height: usize) -> usize {
        let first = self.line_of(self.current.start);
        let last = self.line_of(self.current.end);
        let count = self.view.source().line_starts().len();
        let top = &mut self.tops[self.current.file as usize];
        if self.cursor != first {
            // The user has moved the selection, so that is what must show.
            *top = (*top).clamp((self.cursor + 1).saturating_sub(height), self.cursor);
        } else if first < *top || last.min(first + height / 2) >= *top + height {
            *top = first.saturating_sub(height / 3).min(count.saturating_sub(height));
        }
        *top
    }

    /// `marked` are the lines that have a breakpoint.
    pub(super) fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        tone: Tone,
        marked: &[(FileId, usize)],
        theme: Theme,
    ) {
        let name = self.view.source().path().file_name().unwrap_or_default().display().to_string();
        self.area = pane(buffer, area, &name, theme);
        if self.area.is_empty() {
            return;
        }
        let height = usize::from(self.area.height);
        let file = self.current.file;
        let count = self.view.source().line_starts().len();
        let digits = count.to_string().len();
        let width = usize::from(self.area.width).saturating_sub(digits + 2);
        let first = self.line_of(self.current.start);
        let mut top = self.scroll(height);
        let in_view =
            Span::new(file, self.bytes_of(top).start, self.bytes_of(top + 2 * height).end);
        let tokens = self.view.tokens(in_view);
        let mut lines: VecDeque<_> = (top..count)
            .take(2 * height)
            .map(|line| self.rows_of(line, &tokens, Room { width, height }, tone, theme))
            .collect();
        // Lines that wrap push the later ones down, and the selected one must stay in view with the next.
        while top < self.cursor
            && lines.iter().take(self.cursor - top + 2).map(Vec::len).sum::<usize>() > height
        {
            lines.pop_front();
            top += 1;
        }
        self.lines_in_view.clear();
        let rows = (top..)
            .zip(lines)
            .flat_map(|(line, rows)| rows.into_iter().enumerate().map(move |it| (line, it)));
        for (row, (line, (part, text))) in rows.take(height).enumerate() {
            let is_start = part == 0;
            let number = if is_start { (line + 1).to_string() } else { String::new() };
            let gutter = [
                span(
                    if is_start && marked.contains(&(file, line + 1)) { "●" } else { " " },
                    theme.ink(Tone::Bad),
                ),
                span(
                    format!("{number:>digits$}"),
                    if line == self.cursor { theme.selection() } else { theme.dim() },
                ),
                span(
                    if is_start && line == first { "▶" } else { " " },
                    theme.ink(tone).patch(theme.strong()),
                ),
            ];
            put(buffer, self.area, row, gutter.into_iter().chain(text).collect::<Line>());
            self.lines_in_view.push(line);
        }
    }

    /// One line, highlighted and wrapped. Of one that would fill the pane, the part at the current reference.
    fn rows_of(
        &self,
        line: usize,
        tokens: &[Token],
        room: Room,
        tone: Tone,
        theme: Theme,
    ) -> Vec<Line<'static>> {
        let Room { width, height } = room;
        let bytes = self.bytes_of(line);
        let text = &self.view.source().text()[bytes.clone()];
        let indent = text.len() - text.trim_start().len();
        // A line that would take over half the pane starts at the current reference.
        let most = width * height / 2;
        let current = (self.current.start as usize).checked_sub(bytes.start);
        let skipped = current.filter(|at| (most..text.len()).contains(at)).unwrap_or(0);
        let mut styled = Line::from(span(if skipped > 0 { "…" } else { "" }, theme.dim()));
        for (at, character) in
            text.char_indices().skip_while(|&(at, _)| at < skipped).take(2 * most)
        {
            let offset = (bytes.start + at) as u32;
            let style = if at >= indent && (self.current.start..self.current.end).contains(&offset)
            {
                current_style(tone, theme)
            } else {
                style_of(tokens, offset, theme)
            };
            let next = span(
                if character == '\t' { "  ".to_owned() } else { character.to_string() },
                style,
            );
            match styled.spans.last_mut().filter(|last| last.style == next.style) {
                Some(last) => last.content.to_mut().push_str(&next.content),
                None => styled.push_span(next),
            }
        }
        wrapped(&styled, width, (indent + 4).min(width / 3))
    }
}

fn current_style(tone: Tone, theme: Theme) -> Style {
    theme.patch(tone).add_modifier(Modifier::BOLD)
}

fn style_of(tokens: &[Token], offset: u32, theme: Theme) -> Style {
    let token = tokens.get(tokens.partition_point(|token| token.span.end <= offset));
    match token.filter(|token| token.span.start <= offset).map(|token| token.category) {
        None | Some(Category::Comment) => theme.dim(),
        Some(Category::Keyword | Category::Operator) => theme.ink(Tone::Special),
        Some(Category::Unit | Category::Object) => theme.heading(),
        Some(Category::Builtin) => theme.ink(Tone::Accent),
        Some(Category::Number) => theme.ink(Tone::Warning),
        Some(Category::Value | Category::String) => theme.ink(Tone::Good),
        Some(
            Category::Input
            | Category::Variable
            | Category::Property
            | Category::Goal
            | Category::File
            | Category::Skeleton,
        ) => Style::new(),
    }
}
