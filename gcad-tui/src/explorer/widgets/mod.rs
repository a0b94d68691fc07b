//! The parts that screens are drawn with. All of them clip, and take any area down to an empty one.

mod list;
mod map_pane;
mod popup;
mod problems;

use gcad_core::text::printable;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Paragraph, Widget, Wrap};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme::Theme;
pub(super) use list::{ListView, Step};
pub(super) use map_pane::{Canvas, MapPane};
pub(super) use popup::{Popup, Reply};
pub(super) use problems::{fitted_problems, problem_lines};

/// Text that may be a user's, with anything that a terminal would obey spelled out.
pub(super) fn span(text: impl AsRef<str>, style: Style) -> Span<'static> {
    Span::styled(printable(text.as_ref()).into_owned(), style)
}

/// A [`span`] in the terminal's own colours.
pub(super) fn plain(text: impl AsRef<str>) -> Span<'static> {
    span(text, Style::new())
}

/// Draws a border with a title, and returns the room inside.
pub(super) fn pane(buffer: &mut Buffer, area: Rect, title: &str, theme: Theme) -> Rect {
    let block = Block::bordered().border_type(BorderType::Rounded).border_style(theme.dim());
    block.render(area, buffer);
    if !title.is_empty() {
        let title = cut(&printable(title), usize::from(area.width.saturating_sub(4)));
        put(buffer, area.inner(Margin::new(1, 0)), 0, span(format!(" {title} "), theme.heading()));
    }
    area.inner(Margin::new(1, 1))
}

/// Writes on the bottom border of a [`pane`] with this outer area: at the left, or where the line is aligned.
pub(super) fn footer<'a>(buffer: &mut Buffer, area: Rect, line: impl Into<Line<'a>>) {
    let mut line = line.into();
    if line.width() > 0 {
        line.spans.insert(0, " ".into());
        line.spans.push(" ".into());
        put(
            buffer,
            area.inner(Margin::new(1, 0)),
            usize::from(area.height.saturating_sub(1)),
            line,
        );
    }
}

/// One row of an area. It is empty past the last.
pub(super) fn row_of(area: Rect, row: usize) -> Rect {
    let row = row.min(area.height.into()) as u16;
    Rect { y: area.y + row, height: u16::from(row < area.height), ..area }
}

/// Writes a line on a row of an area. One that is too long ends in an ellipsis.
pub(super) fn put<'a>(buffer: &mut Buffer, area: Rect, row: usize, line: impl Into<Line<'a>>) {
    let line = line.into();
    let area = row_of(area, row).intersection(buffer.area);
    if line.width() <= area.width.into() {
        line.render(area, buffer);
    } else if !area.is_empty() {
        line.left_aligned().render(Rect { width: area.width - 1, ..area }, buffer);
        buffer[(area.right() - 1, area.y)].set_char('…');
    }
}

/// Writes lines that wrap, in the middle of an area: for a pane with nothing else to show.
pub(super) fn message(buffer: &mut Buffer, area: Rect, lines: Vec<Line<'_>>) {
    let area = area.inner(Margin::new(1, 0));
    let width = usize::from(area.width.max(1));
    let height: usize = lines.iter().map(|line| line.width().div_ceil(width).max(1)).sum();
    let top = (usize::from(area.height).saturating_sub(height) / 2) as u16;
    let area = Rect { y: area.y + top, height: area.height - top, ..area };
    Paragraph::new(lines).centered().wrap(Wrap { trim: true }).render(area, buffer);
}

/// A main pane and a side pane of so many columns. When the main one would get fewer than `least` columns, the
/// side pane goes below it, with so many rows.
pub(super) fn beside_or_below(area: Rect, least: u16, columns: u16, rows: u16) -> [Rect; 2] {
    if area.width >= least + columns {
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(columns)]).areas(area)
    } else {
        let rows = rows.min(area.height / 2);
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
    }
}

/// The text cut to so many columns, ending in an ellipsis if anything was cut.
pub(super) fn cut(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    let mut used = 0;
    let fits = |character: &char| {
        used += character.width().unwrap_or(0);
        used < columns
    };
    text.chars().take_while(fits).chain((columns > 0).then_some('…')).collect()
}

/// The text cut or filled on the right to exactly so many columns.
pub(super) fn padded(text: &str, columns: usize) -> String {
    let text = cut(&printable(text), columns);
    format!("{text}{}", " ".repeat(columns.saturating_sub(text.width())))
}

/// The text cut or filled on the left to exactly so many columns.
pub(super) fn right_aligned(text: &str, columns: usize) -> String {
    let text = cut(&printable(text), columns);
    format!("{}{text}", " ".repeat(columns.saturating_sub(text.width())))
}

/// A line broken at spaces into lines of at most so many columns, the later ones indented.
pub(super) fn wrapped(line: &Line<'_>, columns: usize, indent: usize) -> Vec<Line<'static>> {
    let (columns, indent) = (columns.max(2), indent.min(columns / 2));
    let mut lines = Vec::new();
    let mut current = Line::default();
    let mut used = 0;
    for part in &line.spans {
        for word in part.content.split_inclusive(' ') {
            let mut rest = word;
            while !rest.is_empty() {
                let mut width = used;
                let overflow = rest.trim_end().char_indices().find(|(_, character)| {
                    width += character.width().unwrap_or(0);
                    width > columns
                });
                let end = match overflow {
                    None => rest.len(),
                    Some(_) if used > indent && rest.trim_end().width() + indent <= columns => 0,
                    Some((0, character)) if used <= indent => character.len_utf8(),
                    Some((at, _)) => at,
                };
                current
                    .push_span(Span::styled(rest[..end].to_owned(), line.style.patch(part.style)));
                used += rest[..end].width();
                rest = &rest[end..];
                if !rest.is_empty() {
                    // In highlighted source a parenthesis is a span of its own, and goes with its word.
                    let mut next = Line::from(" ".repeat(indent));
                    if end == 0 {
                        current.spans.pop();
                        next.extend(
                            current.spans.pop_if(|last| last.content == "(" && used > indent + 1),
                        );
                    }
                    used = next.width();
                    lines.push(std::mem::replace(&mut current, next));
                }
            }
        }
    }
    lines.push(current);
    for line in &mut lines {
        if let Some(last) = line.spans.iter_mut().rfind(|part| !part.content.is_empty()) {
            last.content = last.content.trim_end().to_owned().into();
        }
    }
    lines
}
