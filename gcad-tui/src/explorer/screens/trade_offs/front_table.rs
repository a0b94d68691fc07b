//! The points of the front as a table, under the plot of a tall screen.

use gcad_core::browse::{Plot, PlotPoint};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::explorer::theme::Theme;
use crate::explorer::widgets::{ListView, footer, pane, put, right_aligned, row_of, span};

/// The columns for a rank, and the fewest for a value.
const RANK_WIDTH: usize = 6;
const VALUE_WIDTH: usize = 11;
/// The rows that are not for points: the border and the heading.
pub(super) const EXTRA_ROWS: u16 = 3;

/// Draws a row for each point of `front`, and highlights the one with the figures of the selected solution.
pub(super) fn draw(
    buffer: &mut Buffer,
    area: Rect,
    plot: &Plot,
    front: &[&PlotPoint],
    selected: Option<usize>,
    list: &mut ListView,
    theme: Theme,
) {
    let inner = pane(buffer, area, "Front", theme);
    let line = |rank: &str, texts: Vec<String>| -> String {
        let widths = plot.axes().iter().map(|axis| axis.name().width().max(VALUE_WIDTH) + 2);
        let cells = texts.iter().zip(widths).map(|(text, width)| right_aligned(text, width));
        std::iter::once(right_aligned(rank, RANK_WIDTH)).chain(cells).collect()
    };
    let names = plot.axes().iter().map(|axis| axis.name().to_owned()).collect();
    put(buffer, row_of(inner, 0), 0, span(line("#", names), theme.strong()));
    let body = Rect { y: inner.y + 1, height: inner.height.saturating_sub(1), ..inner };
    list.selected = selected.unwrap_or(list.selected);
    list.is_unmarked = selected.is_none();
    list.draw(buffer, body, front.len(), theme, |row| {
        let point = front[row];
        let texts = plot.axes().iter().zip(&point.values).map(|(axis, &value)| axis.text(value));
        Line::from(line(&point.rank.to_string(), texts.collect()))
    });
    footer(buffer, area, span(gcad_core::text::counted(front.len(), "point"), theme.dim()));
}
