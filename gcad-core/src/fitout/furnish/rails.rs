//! The lines that the back of a piece slides along.

use super::placed::Placed;
use super::setting::Setting;
use crate::fitout::catalogue::{Model, Stands};
use crate::fitout::geometry::{Frame, Span, TOUCH};
use crate::space::Rect;
use crate::space::polygon::{Segment, cross, dot, length};

/// A piece may stand against a wall as short as this, and reach past its ends.
const SHORTEST_WALL: f64 = 0.15;
/// The longest walls are tried, and no more than so many.
const MOST_WALLS: usize = 24;
/// A wall is tried if it is this part of a piece's width long.
const LEAST_BACKING: f64 = 0.25;
/// Along a long free stretch, and between rails in the open, places are about this far apart.
pub(super) const STEP: f64 = 0.6;
pub(super) const MOST_STEPS: f64 = 8.0;

/// A line, facing the way that the piece will.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rail {
    pub(super) frame: Frame,
    /// Where along it the middle of the piece may be.
    pub(super) span: Span,
    pub(super) is_wall: bool,
}

/// The faces of a room's walls, the longest first.
pub(super) fn along_walls(setting: &Setting) -> Vec<Rail> {
    let mut walls: Vec<Segment> = setting.shell.walls.clone();
    walls.retain(|&wall| length(wall) >= SHORTEST_WALL);
    walls.sort_by(|&a, &b| length(b).total_cmp(&length(a)));
    let rail = |wall: Segment| Rail {
        frame: Frame::of(wall),
        span: Span::new(0.0, length(wall)),
        is_wall: true,
    };
    walls.into_iter().take(MOST_WALLS).map(rail).collect()
}

/// Whether two frames are square to each other.
pub(super) fn are_square(a: &Frame, b: &Frame) -> bool {
    (dot(a.along, b.along) * cross(a.along, b.along)).abs() < TOUCH
}

/// The frame that the greatest length of wall is square to.
fn main_frame(walls: &[Rail]) -> Option<Frame> {
    let length = |frame: &Frame| -> f64 {
        walls.iter().filter(|it| are_square(frame, &it.frame)).map(|it| it.span.to).sum()
    };
    walls.iter().map(|wall| wall.frame).max_by(|a, b| length(a).total_cmp(&length(b)))
}

/// The extent of a floor along both axes of a frame.
pub(super) fn extent(setting: &Setting, frame: &Frame) -> Rect {
    let corners = setting.floor.sides().map(|[corner, _]| frame.local(corner));
    corners
        .map(|it| Rect::between(it, it))
        .reduce(Rect::union)
        .unwrap_or(Rect::between((0.0, 0.0), (0.0, 0.0)))
}

/// Where a model may stand, given the piece that it is turned to.
pub(super) fn for_model(
    setting: &Setting,
    walls: &[Rail],
    model: &Model,
    partner: Option<&Placed>,
) -> Vec<Rail> {
    if let Some((partner, request)) = partner.zip(model.preferences.partner.as_ref()) {
        let bounds = partner.bounds();
        let Frame { origin, along, out } = bounds.frame;
        let end = Frame { origin, along: out, out: along }.moved(0.0, bounds.half_width);
        let other_end = end.facing_back().moved(0.0, 2.0 * bounds.half_width);
        let front = bounds.frame.moved(0.0, bounds.half_depth);
        let faces = if request.is_beside { vec![end, other_end] } else { vec![front] };
        return faces.iter().flat_map(|face| facing(face, request.gap, walls, model)).collect();
    }
    let mut rails = Vec::new();
    if model.preferences.stands == Stands::Free {
        if let Some(frame) = main_frame(walls) {
            let turned = Frame { origin: frame.origin, along: frame.out, out: frame.along };
            rails.extend([frame, turned].iter().flat_map(|it| in_the_open(setting, it, model)));
        }
        return rails;
    }
    rails.extend(walls.iter().filter(|wall| wall.span.to >= LEAST_BACKING * model.width));
    if let Some(Span { from: nearest, to: farthest }) = model.preferences.view {
        let distance = nearest.midpoint(farthest) + model.depth;
        let opposite = |wall: &Rail| Rail {
            frame: wall.frame.moved(0.0, distance).facing_back(),
            is_wall: false,
            ..*wall
        };
        rails.extend(walls.iter().filter(|wall| wall.span.to >= model.width).map(opposite));
    }
    rails
}

/// The rails from which a model looks straight at a face, across a gap.
fn facing(face: &Frame, gap: Span, walls: &[Rail], model: &Model) -> Vec<Rail> {
    /// How far it may be off the axis, as a share of the gap.
    const ASIDE: f64 = 0.2;
    /// The cosine of the most that a wall may be turned away, about 14 degrees.
    const SQUARE: f64 = 0.97;
    if model.preferences.stands == Stands::Free {
        let at = |gap: f64| {
            let frame = face.moved(0.0, gap + model.depth).facing_back();
            Rail { frame, span: Span::new(-TOUCH, TOUCH), is_wall: false }
        };
        return vec![at(gap.from), at(gap.to)];
    }
    let opposite = |wall: &Rail| {
        let (x, y) = wall.frame.local(face.origin);
        let is_opposite = dot(wall.frame.out, face.out) < -SQUARE
            && (gap.from..=gap.to).contains(&(y - model.depth))
            && (wall.span.from..wall.span.to).contains(&x);
        is_opposite.then_some(Rail { span: Span::new(x - ASIDE * y, x + ASIDE * y), ..*wall })
    };
    walls.iter().filter_map(opposite).collect()
}

/// Parallel rails from one side of the room to the other, with one through the middle.
fn in_the_open(setting: &Setting, frame: &Frame, model: &Model) -> Vec<Rail> {
    let room = extent(setting, frame);
    let behind = model.access.iter().map(|zone| -zone.y0).fold(0.0, f64::max);
    let before = model.access.iter().map(|zone| zone.y1).fold(model.depth, f64::max);
    let slack = room.height() - behind - before;
    if slack < 0.0 {
        return Vec::new();
    }
    let steps = 2.0 * (slack / STEP / 2.0).ceil().clamp(1.0, MOST_STEPS);
    let rail = |step: u32| Rail {
        frame: frame.moved(0.0, room.y0 + behind + slack * f64::from(step) / steps),
        span: Span::new(room.x0, room.x1),
        is_wall: false,
    };
    (0..=steps as u32).map(rail).collect()
}
