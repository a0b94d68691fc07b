//! The best and the median objective over the course of a search.

use std::ops::RangeInclusive;

use gcad_core::drawing::rounded;
use gcad_core::search::{Sample, Tally};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::{message, put, right_aligned, span};

/// The horizontal axis and its labels.
const AXIS_ROWS: u16 = 2;
/// A label of the vertical axis is cut to this, and the chart needs as many columns again.
const WIDEST_LABEL: usize = 12;

/// What the horizontal axis measures.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Axis {
    #[default]
    Seconds,
    Evaluations,
}

impl Axis {
    fn of(self, tally: &Tally) -> f64 {
        if self == Axis::Seconds { tally.seconds } else { tally.evaluations as f64 }
    }
}

pub(super) fn legend(theme: Theme) -> Line<'static> {
    Line::from(vec![
        span("━ best  ", theme.ink(Tone::Good)),
        span("• median", theme.ink(Tone::Accent)),
    ])
}

/// Draws the best as a line of steps and the median as dots, in box-drawing signs that every font has.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, history: &[Sample], axis: Axis, theme: Theme) {
    let values = || history.iter().flat_map(|sample| [sample.tally.best, sample.median]).flatten();
    let (Some(low), Some(high)) = (values().reduce(f64::min), values().reduce(f64::max)) else {
        return message(
            buffer,
            area,
            vec![span("There is no objective to plot", theme.dim()).into()],
        );
    };
    let Some(last_row) =
        area.height.checked_sub(AXIS_ROWS + 1).filter(|_| area.width >= 2 * WIDEST_LABEL as u16)
    else {
        return;
    };
    let label =
        |row: u16| rounded(high - (high - low) * f64::from(row) / f64::from(last_row.max(1)));
    let labelled = [0, last_row / 2, last_row];
    let margin =
        labelled.map(|row| label(row).len()).into_iter().fold(0, usize::max).min(WIDEST_LABEL);
    for row in 0..=last_row {
        let text = match labelled.contains(&row) && (row == 0 || high > low) {
            true => format!("{} ┤", right_aligned(&label(row), margin)),
            false => format!("{} │", " ".repeat(margin)),
        };
        put(buffer, area, row.into(), span(text, theme.dim()));
    }
    let plot =
        Rect { x: area.x + margin as u16 + 2, width: area.width - margin as u16 - 2, ..area };
    let base = format!("{} └{}", " ".repeat(margin), "─".repeat(plot.width.into()));
    put(buffer, area, usize::from(last_row) + 1, span(base, theme.dim()));
    let end = history.last().map_or(0.0, |sample| axis.of(&sample.tally));
    let caption =
        format!("{} {}", rounded(end), if axis == Axis::Seconds { "s" } else { "evaluations" });
    put(buffer, plot, usize::from(last_row) + 2, span("0", theme.dim()));
    put(
        buffer,
        plot,
        usize::from(last_row) + 2,
        Line::from(span(caption, theme.dim())).right_aligned(),
    );
    draw_curves(buffer, Rect { height: last_row + 1, ..plot }, history, axis, low..=high, theme);
}

/// Each column shows the last sample that falls in it or before it.
fn draw_curves(
    buffer: &mut Buffer,
    plot: Rect,
    history: &[Sample],
    axis: Axis,
    values: RangeInclusive<f64>,
    theme: Theme,
) {
    let (low, high) = values.into_inner();
    let last_row = plot.height - 1;
    let end = history.last().map_or(0.0, |sample| axis.of(&sample.tally));
    let row_of = |value: f64| {
        (((high - value) / (high - low) * f64::from(last_row)).round() as u16).min(last_row)
    };
    let mut previous = None;
    for column in 0..plot.width {
        let until = end * f64::from(column + 1) / f64::from(plot.width);
        let Some(sample) =
            history[..history.partition_point(|it| axis.of(&it.tally) <= until)].last()
        else {
            continue;
        };
        let mut set = |row: u16, sign: char, tone| {
            buffer
                .cell_mut((plot.x + column, plot.y + row))
                .map(|it| it.set_char(sign).set_style(theme.ink(tone)));
        };
        sample.median.into_iter().for_each(|median| set(row_of(median), '•', Tone::Accent));
        let Some(row) = sample.tally.best.map(row_of) else { continue };
        match previous.replace(row).filter(|&lower| lower > row) {
            Some(lower) => {
                (row..lower).for_each(|between| set(between, '┃', Tone::Good));
                set(lower, '┛', Tone::Good);
                set(row, '┏', Tone::Good);
            }
            None => set(row, '━', Tone::Good),
        }
    }
}
