//! Parallel coordinates: each axis is a vertical line with its better end at the top, and each solution is a line
//! across them all.

use gcad_core::browse::{PlotPoint, Standing, short_number};
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::lines::{End, Lines, Stroke};
use super::scene::{Scene, Spot, centred_on, nearest_cell, set, sign_of};
use crate::explorer::widgets::{cut, put, span};

/// The rows that are not for lines: the names, the best and the worst values, and those of the selected solution.
const LETTERED_ROWS: u16 = 4;
/// The columns that an axis needs for its labels. Where not all axes have them, those near the current one show.
const NARROWEST: u16 = 9;
/// More lines of one kind would only fill the space between two axes, so a longer list is thinned evenly.
const MOST_LINES: usize = 60;

/// One frame of the view.
struct Parallel<'a> {
    scene: &'a Scene<'a>,
    area: Rect,
    /// The cells that lines can cross.
    field: Rect,
    /// The axes in view, from left to right.
    posts: Vec<Post>,
    /// The columns that the labels of one axis may take.
    label_width: usize,
}

/// An axis, and the column that it is drawn in.
#[derive(Clone, Copy)]
struct Post {
    axis: usize,
    column: u16,
}

/// Draws the axes and the lines, and returns where those cross.
pub(super) fn draw(buffer: &mut Buffer, area: Rect, scene: &Scene<'_>) -> Vec<Spot> {
    let field = Rect { y: area.y + 2, height: area.height.saturating_sub(LETTERED_ROWS), ..area };
    let count = scene.plot.axes().len();
    let shown = count.min((area.width / NARROWEST).into());
    if field.is_empty() || shown < 2 {
        return Vec::new();
    }
    let first = scene.current_axis.saturating_sub(shown / 2).min(count - shown);
    // The outer axes stand only as far from the border as their labels need.
    let names = scene.plot.axes().iter().map(|axis| axis.name().width() + 2);
    let widest = names.fold(NARROWEST.into(), usize::max);
    let margin = widest.min(usize::from(area.width) / shown) / 2;
    let length = usize::from(area.width) - 1 - 2 * margin;
    let post = |place: usize| Post {
        axis: first + place,
        column: area.x + (margin + place * length / (shown - 1)) as u16,
    };
    let posts = (0..shown).map(post).collect();
    let view = Parallel { scene, area, field, posts, label_width: usize::from(area.width) / shown };
    view.draw_lines(buffer);
    for &post in &view.posts {
        view.draw_axis(buffer, post);
    }
    view.draw_points(buffer)
}

impl Parallel<'_> {
    /// How far down an axis a point lies, from 0 to 1. None if it is off the scale.
    fn depth(&self, point: &PlotPoint, axis: usize) -> Option<f64> {
        let fraction = self.scene.scales[axis].fraction(point.values[axis]);
        let is_minimized = self.scene.plot.axes()[axis].is_minimized;
        (0.0..=1.0).contains(&fraction).then_some(if is_minimized {
            fraction
        } else {
            1.0 - fraction
        })
    }

    fn place_of(&self, point: &PlotPoint, post: Post) -> Option<Position> {
        let row = nearest_cell(self.depth(point, post.axis)?, self.field.height);
        Some(Position::new(post.column, self.field.y + row))
    }

    fn draw_lines(&self, buffer: &mut Buffer) {
        let theme = self.scene.theme;
        let stroke = if theme.ascii { Stroke::Sign('.') } else { Stroke::Braille };
        // Only a faint colour can keep the lines of dominated solutions apart from those of the front.
        if theme.has_tints() {
            self.lines(self.thinned(Standing::Dominated), stroke).draw(buffer, theme.faint());
        }
        let (_, style) = sign_of(Standing::Front, theme);
        self.lines(self.thinned(Standing::Front), stroke).draw(buffer, style);
        self.lines(self.scene.selected, Stroke::Sign('•'))
            .draw(buffer, self.scene.selected_style());
    }

    fn thinned(&self, standing: Standing) -> impl Iterator<Item = &PlotPoint> {
        let points = || self.scene.plot.points().iter().filter(move |it| it.standing == standing);
        points().step_by(points().count().div_ceil(MOST_LINES).max(1))
    }

    fn lines<'p>(&self, points: impl IntoIterator<Item = &'p PlotPoint>, stroke: Stroke) -> Lines {
        let end = |point, post: Post| {
            let row = self.depth(point, post.axis)? * f64::from(self.field.height - 1);
            Some(End { column: (post.column - self.field.x).into(), row })
        };
        let mut lines = Lines::new(self.field, stroke);
        for point in points {
            for pair in self.posts.windows(2) {
                if let Some((from, to)) = end(point, pair[0]).zip(end(point, pair[1])) {
                    lines.add(from, to);
                }
            }
        }
        lines
    }

    fn draw_axis(&self, buffer: &mut Buffer, post: Post) {
        let scene = self.scene;
        let axis = &scene.plot.axes()[post.axis];
        let dim = scene.theme.dim();
        for depth in 0..self.field.height {
            let cell = if axis.is_minimized { depth } else { self.field.height - 1 - depth };
            let (sign, style) = if scene.is_in_range(post.axis, cell, self.field.height) {
                (scene.range_sign('┃'), scene.range_style())
            } else {
                ('│', dim)
            };
            set(buffer, Position::new(post.column, self.field.y + depth), sign, style);
        }
        let mut label = |row: u16, text: &str, style: Style| {
            let text = span(cut(text, self.label_width - 1), style);
            put(buffer, centred_on(post.column, row, text.width(), self.area), 0, text);
        };
        let scale = scene.scales[post.axis];
        let (best, worst) =
            if axis.is_minimized { (scale.low, scale.high) } else { (scale.high, scale.low) };
        label(self.area.y, short_name(axis.name()), scene.title_style(post.axis));
        label(self.area.y + 1, &short_number(best), dim);
        label(self.field.bottom(), &short_number(worst), dim);
        if let Some(point) = scene.selected {
            let value = axis.text(point.values[post.axis]);
            // Without colour, only its sign tells this row from the one above.
            let has_room = value.width() + 2 < self.label_width;
            let sign = if has_room { format!("{} ", scene.selected_sign()) } else { String::new() };
            label(self.field.bottom() + 1, &(sign + &value), scene.selected_style());
        }
    }

    fn draw_points(&self, buffer: &mut Buffer) -> Vec<Spot> {
        let mut spots = Vec::new();
        let layered = self.scene.layered();
        for &post in &self.posts {
            for &(position, point) in &layered {
                if let Some(place) = self.place_of(point, post) {
                    self.scene.draw_point(buffer, place, point.standing);
                    spots.push(Spot { place, point: position, axis: Some(post.axis) });
                }
            }
            if let Some(place) = self.scene.selected.and_then(|it| self.place_of(it, post)) {
                self.scene.draw_selected(buffer, place);
            }
        }
        spots
    }
}

/// `WC` for `area(ROOM=WC)`, since the start of such a name is the same on every axis.
fn short_name(name: &str) -> &str {
    let rest = ["area(ROOM=", "count(BLOCK="].iter().find_map(|start| name.strip_prefix(start));
    rest.and_then(|rest| rest.strip_suffix(')')).unwrap_or(name)
}
