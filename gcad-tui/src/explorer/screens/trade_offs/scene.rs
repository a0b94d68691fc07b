//! What the scatter plot and the parallel axes have in common: scales, signs, and where the points were drawn.

use gcad_core::browse::{Plot, PlotPoint, Range, Scale, Standing};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::explorer::theme::{Theme, Tone};
use crate::explorer::widgets::span;

/// All that one frame of either view is drawn from.
pub(super) struct Scene<'a> {
    pub(super) plot: &'a Plot,
    /// One for each axis.
    pub(super) scales: Vec<Scale>,
    /// The range that the filter sets on each axis.
    pub(super) ranges: Vec<Range>,
    pub(super) current_axis: usize,
    pub(super) selected: Option<&'a PlotPoint>,
    pub(super) theme: Theme,
}

/// Where a point was drawn, for the mouse.
pub(super) struct Spot {
    pub(super) place: Position,
    /// Its position in the plot's points.
    pub(super) point: usize,
    /// The one axis that it was drawn on, or none in the scatter plot.
    pub(super) axis: Option<usize>,
}

impl Scene<'_> {
    /// Which of so many cells a value falls in, from the low end of an axis. None if it is off the scale.
    pub(super) fn cell(&self, axis: usize, value: f64, cells: u16) -> Option<u16> {
        let fraction = self.scales[axis].fraction(value);
        (0.0..=1.0).contains(&fraction).then(|| nearest_cell(fraction, cells))
    }

    /// Whether a cell of an axis, counted from its low end, lies in a range that the filter sets.
    pub(super) fn is_in_range(&self, axis: usize, cell: u16, cells: u16) -> bool {
        let range = self.ranges[axis];
        let cell_of = |value| nearest_cell(self.scales[axis].fraction(value), cells);
        range.is_bounded()
            && range.low.is_none_or(|low| cell_of(low) <= cell)
            && range.high.is_none_or(|high| cell <= cell_of(high))
    }

    /// The points with their positions, in the order in which to draw them: the front last, and so on top.
    pub(super) fn layered(&self) -> Vec<(usize, &PlotPoint)> {
        let mut points: Vec<_> = self.plot.points().iter().enumerate().rev().collect();
        points.sort_by_key(|(_, point)| point.standing);
        points
    }

    /// The style of an axis's name.
    pub(super) fn title_style(&self, axis: usize) -> Style {
        if axis == self.current_axis { self.theme.selection() } else { self.theme.strong() }
    }

    /// A heavy line. In ASCII that would be the same as a light one.
    pub(super) fn range_sign(&self, heavy: char) -> char {
        if self.theme.ascii { '#' } else { heavy }
    }

    pub(super) fn range_style(&self) -> Style {
        self.theme.ink(Tone::Warning)
    }

    /// The style of the selected point, and of its values on the axes.
    pub(super) fn selected_style(&self) -> Style {
        self.theme.ink(Tone::Special).patch(self.theme.strong())
    }

    pub(super) fn draw_point(&self, buffer: &mut Buffer, place: Position, standing: Standing) {
        let (sign, style) = sign_of(standing, self.theme);
        set(buffer, place, sign, style);
    }

    /// In ASCII the diamond would be the same star as the front.
    pub(super) fn selected_sign(&self) -> char {
        if self.theme.ascii { '@' } else { '◆' }
    }

    pub(super) fn draw_selected(&self, buffer: &mut Buffer, place: Position) {
        let style = self.theme.patch(Tone::Special).patch(self.theme.strong());
        set(buffer, place, self.selected_sign(), style);
    }
}

/// The cell at a fraction of the way along so many, or the nearer end.
pub(super) fn nearest_cell(fraction: f64, cells: u16) -> u16 {
    (fraction.clamp(0.0, 1.0) * f64::from(cells.saturating_sub(1))).round() as u16
}

/// The signs differ in shape as well as in colour, and stay different in ASCII.
pub(super) fn sign_of(standing: Standing, theme: Theme) -> (char, Style) {
    match standing {
        Standing::Front => ('●', theme.ink(Tone::Good)),
        Standing::Dominated => ('○', theme.dim()),
        Standing::FilteredOut => ('·', theme.dim()),
    }
}

/// Each sign that is in use, with the number of its solutions.
pub(super) fn legend(plot: &Plot, theme: Theme) -> Line<'static> {
    let entry = |(standing, meaning): (Standing, &str)| -> Option<[Span<'static>; 3]> {
        let count = plot.points().iter().filter(|point| point.standing == standing).count();
        let (sign, style) = sign_of(standing, theme);
        let text = format!(" {} {meaning}", gcad_core::text::grouped(count as f64));
        (count > 0).then(|| ["  ".into(), span(sign.to_string(), style), span(text, theme.dim())])
    };
    let meanings = [
        (Standing::Front, "front"),
        (Standing::Dominated, "behind"),
        (Standing::FilteredOut, "out"),
    ];
    meanings.into_iter().filter_map(entry).flatten().skip(1).collect()
}

pub(super) fn set(buffer: &mut Buffer, place: Position, sign: char, style: Style) {
    if let Some(cell) = buffer.cell_mut(place) {
        cell.reset();
        cell.set_char(sign).set_style(style);
    }
}

/// The cells of a row for a text that is centred on a column, as far as the area allows.
pub(super) fn centred_on(column: u16, row: u16, width: usize, area: Rect) -> Rect {
    let width = width.min(area.width.into()) as u16;
    let x = column.saturating_sub(width / 2).clamp(area.x, area.right() - width);
    Rect::new(x, row, width, 1)
}
