//! Built storeys as a goal's Unit.
//!
//! Later goals see upright rectangles: each room's clear floor, its furniture as object space, and
//! the swings of its doors. Drawings see the true geometry, which the first of them carries.

use super::storey::Storey;
use super::walls::as_rect;
use crate::design::fabric::{FABRIC, Fabric};
use crate::design::{Object, ObjectKind};
use crate::plan::local::model::{Problem, Shape};
use crate::plan::unit::{FLOOR, ROOM};
use crate::source::Span;
use crate::space::polygon::{Polygon, along};
use crate::space::{Ocs, Rect};
use crate::term::Term;

/// A rectangle of a room that is thinner than this, in metres, is left out.
const THINNEST: f64 = 0.02;
/// Coordinates are rounded to so many parts of the unit.
const PRECISION: f64 = 1e8;

/// One Primitive, in metres.
struct Terminal {
    rect: Rect,
    properties: Vec<(&'static str, Term)>,
    span: Span,
}

/// The Primitives of a storey, as children of the first object.
pub(super) fn primitives(problem: &Problem, storey: &Storey, shapes: &[Shape]) -> Vec<Object> {
    let fabric = &storey.fabric;
    let mut terminals = Vec::new();
    for (room, &slot) in fabric.rooms.iter().zip(&storey.slots) {
        let words =
            [(ROOM, Some(&room.name)), ("KIND", Some(&room.kind)), (FLOOR, Some(&fabric.floor))];
        let words = words
            .into_iter()
            .chain([("USAGE", room.usage.as_ref()), ("DEPARTMENT", room.department.as_ref())]);
        let properties: Vec<_> =
            words.filter_map(|(name, word)| Some((name, Term::Text(word?.clone())))).collect();
        let span = problem.slots[slot].span;
        let rects = clear_rects(problem, &room.clear, &shapes[slot]);
        terminals.extend(rects.into_iter().map(|rect| Terminal {
            rect,
            properties: properties.clone(),
            span,
        }));
    }
    terminals.extend(contents(fabric, |room| problem.slots[storey.slots[room]].span));
    if let Some(first) = terminals.first_mut() {
        first.properties.push((FABRIC, fabric.to_term((first.rect.x0, first.rect.y0))));
    }
    let object = |Terminal { rect, properties, span }| {
        // Rounded, so that a wall at 3.45 is not told as 3.4500000000000006.
        let [x0, y0, x1, y1] =
            rect.numbers().map(|at| (at / fabric.unit.metres() * PRECISION).round() / PRECISION);
        Object {
            kind: ObjectKind::Primitive { rect: Rect { x0, y0, x1, y1 }, visible: true },
            parent: Some(0),
            ocs: Some(Ocs { x: x0, y: y0, ..Ocs::WORLD }),
            properties: properties
                .into_iter()
                .map(|(name, value)| (Term::text(name), value))
                .collect(),
            span,
        }
    };
    terminals.into_iter().map(object).collect()
}

/// Rectangles that do not overlap and all but cover a room's clear floor, its body first.
fn clear_rects(problem: &Problem, clear: &Polygon, shape: &Shape) -> Vec<Rect> {
    if let Some(rect) = as_rect(clear) {
        return vec![rect];
    }
    let half = problem.partition * problem.lattice.tick / 2.0;
    let mut ways = shape.ways.clone();
    ways.sort_by_key(|&way| (way != shape.body, -(way.area() as i64)));
    let mut rects: Vec<Rect> = Vec::new();
    for way in ways {
        let Rect { x0, y0, x1, y1 } = problem.lattice.rect(way);
        let inner = Rect { x0: x0 + half, y0: y0 + half, x1: x1 - half, y1: y1 - half };
        let inner = clear.bounds().and_then(|bounds| bounds.intersection(inner));
        let mut new: Vec<_> = inner.into_iter().collect();
        for &known in &rects {
            new = new.into_iter().flat_map(|rect| without(rect, known)).collect();
        }
        rects.extend(new);
    }
    rects
}

fn without(rect: Rect, hole: Rect) -> Vec<Rect> {
    let Some(both) = rect.intersection(hole) else { return vec![rect] };
    let around = [
        Rect { y1: both.y0, ..rect },
        Rect { y0: both.y1, ..rect },
        Rect { x0: rect.x0, x1: both.x0, ..both },
        Rect { x0: both.x1, x1: rect.x1, ..both },
    ];
    around.into_iter().filter(|part| part.width().min(part.height()) > THINNEST).collect()
}

/// The furniture and the space that is kept free, with the `USE` that the library's pieces have.
fn contents(fabric: &Fabric, span_of: impl Fn(usize) -> Span) -> Vec<Terminal> {
    let mut terminals = Vec::new();
    let mut add = |rect: Option<Rect>, room: usize, usage: &str, piece: Option<Term>| {
        let mut properties =
            vec![("USE", Term::text(usage)), (FLOOR, Term::Text(fabric.floor.clone()))];
        properties.extend(piece.map(|name| ("PIECE", name)));
        terminals.extend(rect.map(|rect| Terminal { rect, properties, span: span_of(room) }));
    };
    fabric.openings.iter().for_each(|door| add(door.swing.bounds(), door.room, "DS", None));
    for piece in &fabric.pieces {
        for part in &piece.parts {
            let back = [part.origin, along(part.origin, part.axes[0], part.width)];
            let front = back.map(|corner| along(corner, part.axes[1], part.depth));
            let rect = Rect::between(back[0], front[1]).union(Rect::between(back[1], front[0]));
            add(Some(rect), piece.room, "OS", Some(Term::Text(piece.name.clone())));
        }
        piece.access.iter().for_each(|zone| add(zone.bounds(), piece.room, "FS", None));
    }
    terminals
}
