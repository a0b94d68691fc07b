//! Rectangles at any angle, and the free stretches along a wall.

use crate::space::polygon::{
    Point, Polygon, Segment, along, between, dot, heading, left_of, length, middle,
};

/// Things that overlap by less than this only touch.
pub(super) const TOUCH: f64 = 1e-3;

/// From where to where, along a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub(super) from: f64,
    pub(super) to: f64,
}

impl Span {
    pub(super) const fn new(from: f64, to: f64) -> Span {
        Span { from, to }
    }

    pub(super) fn length(self) -> f64 {
        self.to - self.from
    }

    pub(super) fn middle(self) -> f64 {
        self.from.midpoint(self.to)
    }
}

/// A point with two axes of length 1, of either hand: along a wall, and away from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub(super) origin: Point,
    pub(super) along: Point,
    pub(super) out: Point,
}

/// A rectangle at any angle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct OrientedRect {
    /// At its centre.
    pub(super) frame: Frame,
    pub(super) half_width: f64,
    pub(super) half_depth: f64,
}

impl Frame {
    pub(super) const PLAIN: Frame =
        Frame { origin: (0.0, 0.0), along: (1.0, 0.0), out: (0.0, 1.0) };

    /// At the start of a segment, facing its left, which for a side of a polygon is the inside.
    pub(super) fn of(side: Segment) -> Frame {
        let way = heading(side);
        Frame { origin: side[0], along: way, out: left_of(way) }
    }

    pub(super) fn point(&self, x: f64, y: f64) -> Point {
        along(along(self.origin, self.along, x), self.out, y)
    }

    pub(super) fn local(&self, point: Point) -> Point {
        let offset = between(self.origin, point);
        (dot(offset, self.along), dot(offset, self.out))
    }

    pub(super) fn moved(&self, x: f64, y: f64) -> Frame {
        Frame { origin: self.point(x, y), ..*self }
    }

    /// With its first axis reversed.
    pub(super) fn mirrored(&self) -> Frame {
        Frame { along: (-self.along.0, -self.along.1), ..*self }
    }

    /// With its second axis reversed.
    pub(super) fn facing_back(&self) -> Frame {
        Frame { out: (-self.out.0, -self.out.1), ..*self }
    }

    pub(super) fn rect(&self, x: Span, y: Span) -> OrientedRect {
        OrientedRect {
            frame: self.moved(x.middle(), y.middle()),
            half_width: x.length().abs() / 2.0,
            half_depth: y.length().abs() / 2.0,
        }
    }

    /// Where along the first axis a segment lies within a band of the second.
    pub(super) fn shadow(&self, segment: Segment, band: Span) -> Option<Span> {
        let [a, b] = segment.map(|point| self.local(point));
        if a.1.max(b.1) <= band.from || a.1.min(b.1) >= band.to {
            return None;
        }
        let cut = |end: Point| {
            let y = end.1.max(band.from).min(band.to);
            if y == end.1 { end.0 } else { a.0 + (y - a.1) * (b.0 - a.0) / (b.1 - a.1) }
        };
        let [from, to] = [a, b].map(cut);
        Some(Span::new(from.min(to), from.max(to)))
    }

    /// The parts of a span before which a room has floor to this depth.
    pub(super) fn floor_before(&self, room: &Polygon, span: Span, depth: f64) -> Vec<Span> {
        let band = Span::new(OFF_LINE, depth - TOUCH);
        let mut free = without(span, room.sides().filter_map(|side| self.shadow(side, band)));
        free.retain(|part| room.contains(self.point(part.middle(), depth / 2.0)));
        free
    }
}

/// How far a wall may stray from a line and still count as lying on it.
pub(super) const OFF_LINE: f64 = 0.035;

impl OrientedRect {
    /// One with no depth.
    pub(super) fn line(segment: Segment) -> OrientedRect {
        Frame::of(segment).rect(Span::new(0.0, length(segment)), Span::new(0.0, 0.0))
    }

    pub(super) fn centre(&self) -> Point {
        self.frame.origin
    }

    pub(super) fn corners(&self) -> [Point; 4] {
        let OrientedRect { half_width: x, half_depth: y, .. } = *self;
        [(-x, -y), (x, -y), (x, y), (-x, y)].map(|(x, y)| self.frame.point(x, y))
    }

    pub(super) fn polygon(&self) -> Polygon {
        Polygon::inside(self.corners().to_vec())
    }

    /// By the theorem of the separating axis.
    pub(super) fn overlaps(&self, other: &OrientedRect) -> bool {
        let offset = between(self.centre(), other.centre());
        let is_parted =
            |axis: Point| dot(offset, axis).abs() >= self.reach(axis) + other.reach(axis) - TOUCH;
        ![self.frame.along, self.frame.out, other.frame.along, other.frame.out]
            .into_iter()
            .any(is_parted)
    }

    /// The widest gap between the two along any of their axes. It is no more than their distance.
    pub(super) fn separation(&self, other: &OrientedRect) -> f64 {
        let offset = between(self.centre(), other.centre());
        let gap = |axis: Point| dot(offset, axis).abs() - self.reach(axis) - other.reach(axis);
        let axes = [self.frame.along, self.frame.out, other.frame.along, other.frame.out];
        axes.into_iter().map(gap).fold(f64::NEG_INFINITY, f64::max)
    }

    pub(super) fn distance_squared(&self, point: Point) -> f64 {
        let (x, y) = self.frame.local(point);
        (x.abs() - self.half_width).max(0.0).powi(2) + (y.abs() - self.half_depth).max(0.0).powi(2)
    }

    fn nearest_to(&self, point: Point) -> Point {
        let (x, y) = self.frame.local(point);
        self.frame.point(
            x.max(-self.half_width).min(self.half_width),
            y.max(-self.half_depth).min(self.half_depth),
        )
    }

    /// The shortest line from it to another that it does not cross.
    pub(super) fn gap_to(&self, other: &OrientedRect) -> Segment {
        let nearest_corner = |of: &OrientedRect, to: &OrientedRect| {
            let rated = of.corners().map(|corner| (to.distance_squared(corner), corner));
            rated
                .into_iter()
                .fold(rated[0], |a @ (least, _), b @ (its, _)| if its < least { b } else { a })
        };
        // Between two convex shapes that do not cross, the shortest line ends at a corner of one.
        let (own_distance, own) = nearest_corner(self, other);
        let (others_distance, others) = nearest_corner(other, self);
        if own_distance <= others_distance {
            [own, other.nearest_to(own)]
        } else {
            [self.nearest_to(others), others]
        }
    }

    /// How far it reaches from its centre in a direction.
    pub(super) fn reach(&self, way: Point) -> f64 {
        self.half_width * dot(self.frame.along, way).abs()
            + self.half_depth * dot(self.frame.out, way).abs()
    }

    pub(super) fn is_crossed_by(&self, segment: Segment) -> bool {
        let shadow =
            self.frame.shadow(segment, Span::new(TOUCH - self.half_depth, self.half_depth - TOUCH));
        shadow.is_some_and(|Span { from, to }| {
            from < self.half_width - TOUCH && to > TOUCH - self.half_width
        })
    }
}

/// What is left of a span when others are taken out of it, in order.
pub(super) fn without(span: Span, taken: impl IntoIterator<Item = Span>) -> Vec<Span> {
    let mut taken: Vec<Span> = taken.into_iter().collect();
    taken.sort_unstable_by(|a, b| a.from.total_cmp(&b.from));
    let mut left = Vec::new();
    let mut from = span.from;
    for Span { from: start, to: end } in taken.into_iter().chain([Span::new(span.to, span.to)]) {
        let to = start.min(span.to);
        if to > from {
            left.push(Span { from, to });
        }
        from = from.max(end);
    }
    left
}

pub(super) fn common(a: Span, b: Span) -> Option<Span> {
    Some(Span::new(a.from.max(b.from), a.to.min(b.to))).filter(|it| it.from < it.to)
}

/// The part of the first axis of a frame that a segment runs along, at most `within` off it.
pub(super) fn run_along(frame: &Frame, segment: Segment, within: f64) -> Option<Span> {
    /// The cosine of about 8 degrees.
    const PARALLEL: f64 = 0.99;
    let is_parallel = dot(heading(segment), frame.along).abs() > PARALLEL;
    frame.shadow(segment, Span::new(-within, within)).filter(|_| is_parallel)
}

/// The frame on a line that faces into a room.
pub(super) fn facing_into(room: &Polygon, line: Segment) -> Frame {
    let frame = Frame::of(line);
    let is_inside = room.contains(along(middle(line), frame.out, 2.0 * OFF_LINE));
    if is_inside { frame } else { frame.facing_back() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_taken_may_overlap_and_reach_past_the_ends() {
        let taken =
            [(8.0, 12.0), (2.0, 4.0), (-1.0, 1.0), (3.0, 5.0)].map(|(from, to)| Span { from, to });
        assert_eq!(
            without(Span::new(0.0, 10.0), taken),
            [Span::new(1.0, 2.0), Span::new(5.0, 8.0)]
        );
    }

    #[test]
    fn a_turned_rectangle_may_lie_in_the_bounds_of_another_and_not_overlap_it() {
        let square = Frame::PLAIN.rect(Span::new(0.0, 2.0), Span::new(0.0, 2.0));
        let across_the_corner = |reach: f64| {
            let line = [(reach, 0.0), (0.0, reach)];
            Frame::of(line).rect(Span::new(0.0, length(line)), Span::new(-1.0, 0.0))
        };
        assert!(square.overlaps(&across_the_corner(3.9)));
        assert!(!square.overlaps(&across_the_corner(5.0)));
        assert!((length(square.gap_to(&across_the_corner(5.0))) - 0.5_f64.sqrt()).abs() < 1e-9);
    }
}
