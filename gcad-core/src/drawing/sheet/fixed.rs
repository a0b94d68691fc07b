//! A sheet whose frame is given, for a view that holds still while the plan in it grows.

use super::Sheet;
use crate::drawing::{Drawing, Point, grown};
use crate::space::Rect;

/// The part of the frame's longer side that is added all round, for the outer walls.
const MARGIN: f64 = 0.04;
/// The longer side of the frame, in points. Lettering is then legible in half an editor's window.
const FRAME_POINTS: f64 = 460.0;

impl Sheet {
    /// The plan with its labels and its free floor, but without dimensions or a footer. `frame` must have an area.
    pub(crate) fn in_frame(drawing: &Drawing, frame: Rect) -> Sheet {
        let point = frame.width().max(frame.height()) / FRAME_POINTS;
        let mut sheet = Sheet::blank(drawing, point, frame);
        for storey in &drawing.storeys {
            sheet.plan(drawing, storey, storey.shift, true);
            sheet.labels(drawing, storey);
        }
        // Drawing may have widened the bounds.
        sheet.bounds = grown(frame, MARGIN * FRAME_POINTS * point);
        sheet.finished()
    }

    /// The part of the drawing that is on the paper.
    pub(crate) fn paper_bounds(&self) -> Rect {
        self.bounds
    }

    /// The length in the drawing of one point on the paper.
    pub(crate) fn point_length(&self) -> f64 {
        self.point
    }

    /// A point of the drawing in points from the paper's top left corner.
    pub(crate) fn on_paper(&self, (x, y): Point) -> Point {
        ((x - self.bounds.x0) / self.point, (self.bounds.y1 - y) / self.point)
    }
}
