//! The title block: title, legend, scale bar and north point.
//!
//! Lengths are in points of the sheet, and were chosen by eye.

use super::{INK, Layer, Sheet, Text, label, text_width};
use crate::drawing::{Colour, Drawing, Point, Pose, corners};
use crate::space::Rect;
use crate::text::{printable, shortened};

const TITLE_SIZE: f64 = 24.0;
const SIZE: f64 = 12.0;
const LONGEST_BAR: f64 = 300.0;
/// Beyond this the labels in the rooms must do.
const MOST_ENTRIES: usize = 40;

impl Sheet {
    pub(super) fn footer(&mut self, drawing: &Drawing, caption: &str) {
        let point = self.point;
        let caption = printable(&shortened(caption, 100)).into_owned();
        let needed = ((text_width(&self.title) * TITLE_SIZE).max(text_width(&caption) * SIZE)
            + LONGEST_BAR
            + 150.0)
            * point;
        let spare = (needed - self.bounds.width()).max(0.0) / 2.0;
        self.bounds.x0 -= spare;
        self.bounds.x1 += spare;
        let Rect { x0: left, x1: right, y0, .. } = self.bounds;
        let rule = y0 - 20.0 * point;
        self.stroke(Layer::Notes, &[(left, rule), (right, rule)]);
        self.text(
            Layer::Notes,
            Text::new(self.title.clone(), (left, rule - 36.0 * point), TITLE_SIZE),
        );
        if !caption.is_empty() {
            self.text(Layer::Notes, Text::new(caption, (left, rule - 56.0 * point), SIZE).soft());
        }
        self.north((right - 16.0 * point, rule - 46.0 * point));
        self.scale_bar(drawing, (right - 80.0 * point, rule - 38.0 * point), LONGEST_BAR);
        self.bounds.y0 = self.legend(drawing, rule - 84.0 * point);
    }

    /// Flows the regions from this baseline down, and returns the last baseline.
    fn legend(&mut self, drawing: &Drawing, mut y: f64) -> f64 {
        let point = self.point;
        let mut x = self.bounds.x0;
        for (region, (count, area)) in drawing
            .regions
            .iter()
            .zip(drawing.region_totals())
            .filter(|_| drawing.regions.len() <= MOST_ENTRIES)
        {
            let times = if count > 1 { format!(" × {count}") } else { String::new() };
            let text = format!("{}{times}, {}", label(&region.name), drawing.figure(area, 2));
            let width = (20.0 + text_width(&text) * SIZE) * point;
            if x > self.bounds.x0 && x + width > self.bounds.x1 {
                x = self.bounds.x0;
                y -= 22.0 * point;
            }
            self.swatch(
                Rect::between((x, y - 2.0 * point), (x + 13.0 * point, y + 11.0 * point)),
                region.colour,
            );
            self.text(Layer::Notes, Text::new(text, (x + 20.0 * point, y), SIZE));
            x += width + 18.0 * point;
        }
        y
    }

    pub(super) fn swatch(&mut self, rect: Rect, colour: Colour) {
        self.fill(Layer::Notes, &corners(rect), colour);
        self.outline(Layer::Notes, &corners(rect));
    }

    /// A bar of at most so many points, with its lower right corner here.
    pub(super) fn scale_bar(&mut self, drawing: &Drawing, (right, y): Point, longest: f64) {
        let length = drawing.round_length(longest * self.point);
        let parts = if drawing.length_text(length).trim_start_matches(['0', '.']).starts_with('2') {
            4
        } else {
            5
        };
        let stop = |part: u32| right - length + length * f64::from(part) / f64::from(parts);
        for part in 0..parts {
            self.swatch(
                Rect::between((stop(part), y), (stop(part + 1), y + 6.0 * self.point)),
                if part % 2 == 0 { INK } else { Colour::WHITE },
            );
        }
        for (x, text) in [(stop(0), "0".to_owned()), (right, drawing.length_text(length))] {
            self.text(
                Layer::Notes,
                Text::new(text, (x, y - 17.0 * self.point), 11.0).centred().soft(),
            );
        }
    }

    /// North is +Y in the outline's own coordinates.
    fn north(&mut self, centre: Point) {
        let point = self.point;
        let north = (self.placement.axes[0].1, self.placement.axes[1].1);
        let pose = Pose { origin: centre, axes: [(north.1, -north.0), north] };
        let at = |run: f64, rise: f64| pose.point((run * point, rise * point));
        self.fill(Layer::Notes, &[at(0.0, 16.0), at(0.0, -6.0), at(9.0, -12.0)], INK);
        self.outline(
            Layer::Notes,
            &[at(0.0, 16.0), at(-9.0, -12.0), at(0.0, -6.0), at(9.0, -12.0)],
        );
        let (x, y) = at(0.0, 25.0);
        self.text(Layer::Notes, Text::new("N", (x, y - 4.0 * point), 11.0).centred());
    }
}
