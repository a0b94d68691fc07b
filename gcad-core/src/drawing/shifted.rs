//! A drawing moved near the origin, where arithmetic in three dimensions keeps its digits.

use super::{Drawing, Point, Pose, Storey};
use crate::space::polygon::{Polygon, between};
use crate::space::{Ocs, Rect};

/// The share of a coordinate that is taken as noise: about the last two digits of an `f64`.
const RELATIVE_PRECISION: f64 = 1e-14;

impl Drawing {
    /// The same drawing, measured from another origin.
    pub(crate) fn measured_from(&self, origin: Point) -> Drawing {
        let mut drawing = self.clone();
        drawing.placement = self.placement.compose(Pose::at(origin));
        drawing.storeys.iter_mut().for_each(|storey| shift(storey, origin));
        drawing
    }
}

fn shift(storey: &mut Storey, origin: Point) {
    // Far from the origin, numbers have lost the digits that would make equal lengths equal.
    let grain =
        10_f64.powf((origin.0.abs().max(origin.1.abs()) * RELATIVE_PRECISION).log10().ceil());
    let moved = |point: Point| {
        let (x, y) = between(origin, point);
        ((x / grain).round() * grain, (y / grain).round() * grain)
    };
    let point = |point: &mut Point| *point = moved(*point);
    let rect = |rect: &mut Rect| {
        *rect = Rect::between(moved((rect.x0, rect.y0)), moved((rect.x1, rect.y1)))
    };
    let polygon = |polygon: &mut Polygon| *polygon = polygon.mapped(moved);
    let frame = |frame: &mut Ocs| (frame.x, frame.y) = moved((frame.x, frame.y));
    storey.bounds.iter_mut().chain(&mut storey.site).for_each(rect);
    storey.clearances.iter_mut().for_each(|(_, zone)| rect(zone));
    storey.plot.iter_mut().for_each(polygon);
    storey.obstacles.iter_mut().for_each(|obstacle| polygon(&mut obstacle.shape));
    for room in &mut storey.rooms {
        room.rects.iter_mut().chain([&mut room.bounds]).for_each(rect);
        room.rings.iter_mut().flatten().for_each(point);
        room.clear.iter_mut().for_each(polygon);
    }
    for wall in &mut storey.walls {
        [&mut wall.start, &mut wall.end].into_iter().for_each(point);
        rect(&mut wall.rect);
        wall.shape.iter_mut().flatten().for_each(polygon);
    }
    for opening in &mut storey.openings {
        rect(&mut opening.rect);
        frame(&mut opening.frame);
        opening.sweep.iter_mut().flatten().chain([&mut opening.pose.origin]).for_each(point);
    }
    for item in &mut storey.items {
        rect(&mut item.rect);
        frame(&mut item.frame);
        point(&mut item.pose.origin);
    }
    for group in &mut storey.groups {
        group.access.iter_mut().chain([&mut group.outline]).for_each(polygon);
    }
}
