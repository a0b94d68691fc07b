//! Panes with a border, their layout, and writing inside them.

use gcad_core::text::printable;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Paragraph, Widget, Wrap};

use super::text::{cut, span};
use crate::explorer::theme::Theme;

/// Draws a border with a title, and returns the room inside.
pub(in crate::explorer) fn pane(
    buffer: &mut Buffer,
    area: Rect,
    title: &str,
    theme: Theme,
) -> Rect {
    let block = Block::bordered().border_type(BorderType::Rounded).border_style(theme.dim());
    block.render(area, buffer);
    if !title.is_empty() {
        let title = cut(&printable(title), usize::from(area.width.saturating_sub(4)));
        put(buffer, area.inner(Margin::new(1, 0)), 0, span(format!(" {title} "), theme.heading()));
    }
    area.inner(Margin::new(1, 1))
}

/// Writes on the bottom border of a [`pane`] with this outer area: at the left, or where the line is aligned.
pub(in crate::explorer) fn footer<'a>(buffer: &mut Buffer, area: Rect, line: impl Into<Line<'a>>) {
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
pub(in crate::explorer) fn row_of(area: Rect, row: usize) -> Rect {
    let row = row.min(area.height.into()) as u16;
    Rect { y: area.y + row, height: u16::from(row < area.height), ..area }
}

/// Writes a line on a row of an area. One that is too long ends in an ellipsis.
pub(in crate::explorer) fn put<'a>(
    buffer: &mut Buffer,
    area: Rect,
    row: usize,
    line: impl Into<Line<'a>>,
) {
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
pub(in crate::explorer) fn message(buffer: &mut Buffer, area: Rect, lines: Vec<Line<'_>>) {
    let area = area.inner(Margin::new(1, 0));
    let width = usize::from(area.width.max(1));
    let height: usize = lines.iter().map(|line| line.width().div_ceil(width).max(1)).sum();
    let top = (usize::from(area.height).saturating_sub(height) / 2) as u16;
    let area = Rect { y: area.y + top, height: area.height - top, ..area };
    Paragraph::new(lines).centered().wrap(Wrap { trim: true }).render(area, buffer);
}

/// A main pane and a side pane of so many columns. When the main one would get fewer than `least` columns, the
/// side pane goes below it, with so many rows.
pub(in crate::explorer) fn beside_or_below(
    area: Rect,
    least: u16,
    columns: u16,
    rows: u16,
) -> [Rect; 2] {
    if area.width >= least + columns {
        Layout::horizontal([Constraint::Fill(1), Constraint::Length(columns)]).areas(area)
    } else {
        let rows = rows.min(area.height / 2);
        Layout::vertical([Constraint::Fill(1), Constraint::Length(rows)]).areas(area)
    }
}
