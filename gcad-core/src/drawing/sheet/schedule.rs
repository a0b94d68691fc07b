//! The room schedule, beside the plan.

use super::{Layer, Sheet, Text, label, text_width};
use crate::drawing::Drawing;
use crate::space::Rect;

/// In points: the lettering, from one row to the next, and between columns.
const SIZE: f64 = 12.0;
const PITCH: f64 = 20.0;
const GUTTER: f64 = 40.0;
/// A column is as high as the plan, but holds no fewer rows than this.
const LEAST_ROWS: usize = 30;

impl Sheet {
    pub(super) fn schedule(&mut self, drawing: &Drawing) {
        let mut rows = vec![("Room".to_owned(), "Area".to_owned(), None)];
        for storey in &drawing.storeys {
            if drawing.storeys.len() > 1 {
                rows.push((label(&storey.name), String::new(), None));
            }
            rows.extend(storey.rooms.iter().map(|room| {
                (
                    label(&room.name),
                    drawing.figure(room.stated_area(), 2),
                    Some(drawing.regions[room.region].colour),
                )
            }));
        }
        let total = drawing.region_totals().iter().map(|total| total.1).sum();
        rows.push(("Total".to_owned(), drawing.figure(total, 2), None));

        let point = self.point;
        let top = self.bounds.y1;
        for column in rows.chunks(((self.bounds.height() / point / PITCH) as usize).max(LEAST_ROWS))
        {
            let widest = column
                .iter()
                .map(|(name, area, _)| text_width(name) + text_width(area))
                .fold(0.0, f64::max);
            let left = self.bounds.x1 + GUTTER * point;
            let right = left + (widest * SIZE + GUTTER) * point;
            for ((name, area, colour), row) in column.iter().zip(1..) {
                let y = top - f64::from(row) * PITCH * point;
                if let Some(colour) = *colour {
                    self.swatch(
                        Rect::between((left, y - point), (left + 11.0 * point, y + 10.0 * point)),
                        colour,
                    );
                } else {
                    self.stroke(Layer::Notes, &[left, right].map(|x| (x, y - 5.0 * point)));
                }
                let indent = if colour.is_some() { 18.0 * point } else { 0.0 };
                self.text(Layer::Notes, Text::new(name, (left + indent, y), SIZE));
                if !area.is_empty() {
                    let middle = right - text_width(area) * SIZE * point / 2.0;
                    self.text(Layer::Notes, Text::new(area, (middle, y), SIZE).centred());
                }
                self.bounds =
                    self.bounds.union(Rect::between((left, y - 5.0 * point), (right, top)));
            }
        }
    }
}
