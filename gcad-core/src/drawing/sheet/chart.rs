//! Solutions plotted by two objectives, under their plans.

use super::{INK, Layer, Sheet, Text, label, text_width};
use crate::drawing::{Colour, Point, Shape, around, rounded};
use crate::space::Rect;

/// In points: the greatest width of the plot, its lettering, and the radius of a dot.
const WIDTH: f64 = 900.0;
const SIZE: f64 = 12.0;
const DOT: f64 = 4.5;
/// What the figures and the name of an axis take beside the plot.
const AXIS: f64 = 90.0;

/// How the solutions of a run trade one objective against another.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct TradeOff {
    /// The names of the two objectives.
    pub names: [String; 2],
    /// For each solution in the order of rank, its two values and whether it is on the Pareto front.
    pub solutions: Vec<(Point, bool)>,
}

impl Sheet {
    /// Adds the chart at the bottom of a finished sheet. Each dot has the rank of its solution.
    pub(crate) fn chart(&mut self, trade_off: &TradeOff) {
        let is_finite = |&(x, y): &Point| x.is_finite() && y.is_finite();
        let Some(range) = around(trade_off.solutions.iter().map(|it| it.0).filter(is_finite))
        else {
            return;
        };
        let point = self.point;
        let width = (self.bounds.width() - 2.0 * AXIS * point).min(WIDTH * point);
        let left = self.bounds.centre().0 - width / 2.0;
        let top = self.bounds.y0;
        let plot = Rect::between((left, top), (left + width, top - width * 0.5));
        // The values keep a twentieth of the plot clear on each side.
        let place = |value: f64, low: f64, high: f64| {
            if high > low { 0.05 + 0.9 * (value - low) / (high - low) } else { 0.5 }
        };
        let at = |(x, y): Point| {
            (
                plot.x0 + plot.width() * place(x, range.x0, range.x1),
                plot.y0 + plot.height() * place(y, range.y0, range.y1),
            )
        };
        self.stroke(Layer::Notes, &[(plot.x0, plot.y1), (plot.x0, plot.y0), (plot.x1, plot.y0)]);
        for value in [(range.x0, range.y0), range.centre(), (range.x1, range.y1)] {
            let (x, y) = at(value);
            let figure = rounded(value.1);
            self.stroke(Layer::Notes, &[(x, plot.y0), (x, plot.y0 - 5.0 * point)]);
            self.stroke(Layer::Notes, &[(plot.x0, y), (plot.x0 - 5.0 * point, y)]);
            self.text(
                Layer::Notes,
                Text::new(rounded(value.0), (x, plot.y0 - 20.0 * point), SIZE).centred().soft(),
            );
            let start = plot.x0 - (10.0 + text_width(&figure) * SIZE) * point;
            self.text(Layer::Notes, Text::new(figure, (start, y - 4.0 * point), SIZE).soft());
        }
        let [across, up] = trade_off.names.each_ref().map(|name| label(name));
        self.text(
            Layer::Notes,
            Text::new(across, (plot.centre().0, plot.y0 - 42.0 * point), SIZE).centred(),
        );
        self.text(
            Layer::Notes,
            Text::new(up, (plot.x0 + 8.0 * point, plot.y1 - 4.0 * point), SIZE),
        );

        let drawn = || trade_off.solutions.iter().zip(1..).filter(|(it, _)| is_finite(&it.0));
        let mut front: Vec<Point> =
            drawn().filter(|(it, _)| it.1).map(|(it, _)| at(it.0)).collect();
        front.sort_by(|a, b| a.0.total_cmp(&b.0));
        if front.len() > 1 {
            self.stroke(Layer::Dimensions, &front);
        }
        for (&(values, is_on_front), rank) in drawn() {
            let (x, y) = at(values);
            let dot = Shape::Ellipse((x, y), (DOT * point, DOT * point)).points();
            self.fill(Layer::Notes, &dot, if is_on_front { INK } else { Colour::WHITE });
            self.outline(Layer::Notes, &dot);
            self.text(
                Layer::Notes,
                Text::new(format!("{rank}"), (x + 7.0 * point, y + 5.0 * point), SIZE),
            );
        }
        self.bounds.y0 = plot.y0 - AXIS * point;
        self.marks.sort_by_key(|mark| mark.0);
    }
}
