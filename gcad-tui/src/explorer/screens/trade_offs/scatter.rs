//! The scatter plot of the first two axes.

use gcad_core::browse::{PlotPoint, Standing, short_number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::scene::{Scene, Spot, centred_on, set};
use crate::explorer::theme::Tone;
use crate::explorer::widgets::{cut, put, right_aligned, row_of, span};

pub(super) const HORIZONTAL: usize = 0;
pub(super) const VERTICAL: usize = 1;

/// The rows that are not for points: the two titles, the horizontal axis and its labels.
const LETTERED_ROWS: u16 = 4;
/// The fewest rows from one label of the vertical axis to the next.
const ROWS_PER_TICK: u16 = 2;
/// The fewest blanks between two labels of the horizontal axis.
const LABEL_GAP: u16 = 2;

/// One frame of the plot.
struct Scatter<'a> {
    scene: &'a Scene<'a>,
    area: Rect,
    /// The cells that points can fall in.
    field: Rect,
    /// Where the two axes meet.
    origin: Position,
}

/// Draws the plot, and returns where its points are.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, scene: &Scene<'_>) -> Vec<Spot> {
    let height = area.height.saturating_sub(LETTERED_ROWS).max(1);
    let ticks = scene.scales[VERTICAL].ticks((height / ROWS_PER_TICK).into());
    // The margin has room for the selected value wherever the selection goes, so the plot stays still.
    let values = scene.plot.points().iter().map(|point| point.values[VERTICAL]);
    let margin = widest_label(values.chain(ticks.iter().copied())).min(area.width / 3);
    let origin = Position::new(area.x + margin + 1, area.y + 1 + height);
    // A blank column keeps the points clear of the vertical axis.
    let left = origin.x + 2;
    let field = Rect::new(left, area.y + 1, area.right().saturating_sub(left + 1), height);
    if field.is_empty() || origin.y >= area.bottom() {
        return Vec::new();
    }
    let scatter = Scatter { scene, area, field, origin };
    scatter.draw_titles(buffer);
    scatter.draw_vertical_axis(buffer, &ticks);
    scatter.draw_horizontal_axis(buffer);
    if scene.plot.has_plane_front() {
        scatter.draw_staircase(buffer);
    }
    scatter.draw_points(buffer)
}

/// The width of the widest of some numbers. A long list is judged by its start.
fn widest_label(values: impl DoubleEndedIterator<Item = f64>) -> u16 {
    const SAMPLES: usize = 64;
    values.rev().take(SAMPLES).map(|value| short_number(value).len() as u16).max().unwrap_or(0)
}

impl Scatter<'_> {
    fn column_of(&self, value: f64) -> Option<u16> {
        Some(self.field.x + self.scene.cell(HORIZONTAL, value, self.field.width)?)
    }

    fn row_of(&self, value: f64) -> Option<u16> {
        Some(self.field.bottom() - 1 - self.scene.cell(VERTICAL, value, self.field.height)?)
    }

    fn place_of(&self, point: &PlotPoint) -> Option<Position> {
        let column = self.column_of(point.values[HORIZONTAL])?;
        Some(Position::new(column, self.row_of(point.values[VERTICAL])?))
    }

    fn draw_titles(&self, buffer: &mut Buffer) {
        let title = |position: usize, arrow: char| {
            let axis = &self.scene.plot.axes()[position];
            let name = format!("{arrow} {} {}", axis.name(), axis.unit());
            let way = if axis.is_minimized { " less is better" } else { " more is better" };
            let name = cut(name.trim_end(), self.area.width.saturating_sub(2).into());
            Line::from(vec![
                span(format!(" {name} "), self.scene.title_style(position)),
                span(way, self.scene.theme.dim()),
            ])
        };
        put(buffer, self.area, 0, title(VERTICAL, '↑'));
        let last_row = self.origin.y + 2 - self.area.y;
        put(buffer, self.area, last_row.into(), title(HORIZONTAL, '→').right_aligned());
    }

    fn draw_vertical_axis(&self, buffer: &mut Buffer, ticks: &[f64]) {
        let scene = self.scene;
        let margin = self.origin.x - 1 - self.area.x;
        let mut label = |value: f64, style| {
            let row = self.row_of(value)?;
            let text = right_aligned(&short_number(value), margin.into());
            put(buffer, Rect::new(self.area.x, row, margin, 1), 0, span(text, style));
            Some(row)
        };
        let mut labelled: Vec<_> =
            ticks.iter().filter_map(|&tick| label(tick, scene.theme.dim())).collect();
        labelled.extend(
            scene.selected.and_then(|it| label(it.values[VERTICAL], scene.selected_style())),
        );
        for (cell, row) in (self.field.y..self.field.bottom()).rev().enumerate() {
            let is_in_range = scene.is_in_range(VERTICAL, cell as u16, self.field.height);
            let (sign, style) = match (is_in_range, labelled.contains(&row)) {
                (true, _) => (scene.range_sign('┃'), scene.range_style()),
                (false, true) => ('┤', scene.theme.dim()),
                (false, false) => ('│', scene.theme.dim()),
            };
            set(buffer, Position::new(self.origin.x, row), sign, style);
        }
    }

    fn draw_horizontal_axis(&self, buffer: &mut Buffer) {
        let scene = self.scene;
        let dim = scene.theme.dim();
        let line = Rect::new(self.origin.x, self.origin.y, self.area.right() - self.origin.x, 1);
        put(buffer, line, 0, span(format!("└{}", "─".repeat(usize::from(line.width) - 1)), dim));
        // The selected value comes first, and a tick that would touch an earlier label gives way.
        let selected = scene.selected.map(|it| (it.values[HORIZONTAL], scene.selected_style()));
        let ticks = self.horizontal_ticks().into_iter().map(|tick| (tick, dim));
        let mut taken: Vec<Rect> = Vec::new();
        let labels = row_of(self.area, (self.origin.y + 1 - self.area.y).into());
        for (value, style) in selected.into_iter().chain(ticks) {
            let Some(column) = self.column_of(value) else { continue };
            let text = short_number(value);
            let place = centred_on(column, labels.y, text.len(), labels).intersection(labels);
            if taken.iter().all(|it| it.right() < place.x || place.right() < it.x) {
                put(buffer, place, 0, span(text, style));
                set(buffer, Position::new(column, line.y), '┬', dim);
                taken.push(place);
            }
        }
        for cell in
            (0..self.field.width).filter(|&it| scene.is_in_range(HORIZONTAL, it, self.field.width))
        {
            let place = Position::new(self.field.x + cell, line.y);
            set(buffer, place, scene.range_sign('━'), scene.range_style());
        }
    }

    /// As many as have room for their labels.
    fn horizontal_ticks(&self) -> Vec<f64> {
        const MOST_GAPS: u16 = 10;
        let scale = self.scene.scales[HORIZONTAL];
        let fitting = (1..=MOST_GAPS).rev().find_map(|gaps| {
            let ticks = scale.ticks(gaps.into());
            let room = self.field.width / gaps;
            (widest_label(ticks.iter().copied()) + LABEL_GAP <= room).then_some(ticks)
        });
        fitting.unwrap_or_else(|| scale.ticks(1))
    }

    /// Joins the points of the front by the border of what they dominate.
    fn draw_staircase(&self, buffer: &mut Buffer) {
        let style = self.scene.theme.ink(Tone::Good);
        let axes = self.scene.plot.axes();
        let front = self.scene.plot.along(HORIZONTAL, Standing::Front);
        let places: Vec<_> = front.into_iter().filter_map(|point| self.place_of(point)).collect();
        for pair in places.windows(2) {
            let [left, right] = [pair[0], pair[1]];
            // The corner of a step has the worse value of each of its two points.
            let (worse, better) =
                if axes[HORIZONTAL].is_minimized { (right, left) } else { (left, right) };
            let corner = Position::new(worse.x, better.y);
            for column in left.x..=right.x {
                set(buffer, Position::new(column, corner.y), '─', style);
            }
            for row in left.y.min(right.y)..=left.y.max(right.y) {
                set(buffer, Position::new(corner.x, row), '│', style);
            }
            let sign = match (worse.y < corner.y, better.x > corner.x) {
                (true, true) => '╰',
                (true, false) => '╯',
                (false, true) => '╭',
                (false, false) => '╮',
            };
            set(buffer, corner, sign, style);
        }
    }

    fn draw_points(&self, buffer: &mut Buffer) -> Vec<Spot> {
        let mut spots = Vec::new();
        for (position, point) in self.scene.layered() {
            if let Some(place) = self.place_of(point) {
                self.scene.draw_point(buffer, place, point.standing);
                spots.push(Spot { place, point: position, axis: None });
            }
        }
        if let Some(place) = self.scene.selected.and_then(|point| self.place_of(point)) {
            self.scene.draw_selected(buffer, place);
        }
        spots
    }
}
