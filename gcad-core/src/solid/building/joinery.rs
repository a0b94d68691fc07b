//! What fills an opening: a frame, with leaves or with glass.
//!
//! Depths are in proportion to the width of the frame, and were chosen by eye.

use super::placing;
use crate::drawing::{Colour, Opening, OpeningKind};
use crate::solid::geometry::{Face, Vector};
use crate::solid::model::{Detail, GLASS, Notes, Operation, painted};
use crate::solid::{Element, ElementKind};

const FRAME: Colour = Colour::hex(0x5f666d);
const LEAF: Colour = Colour::hex(0xc49a6c);

/// A closed door or a window, whose frame is `member` wide if there is room for that.
pub(super) fn filling(
    opening: &Opening,
    notes: Notes,
    level: f64,
    wall_height: f64,
    member: f64,
) -> Option<Element> {
    let local = opening.reveal();
    let left = local.x0;
    let right = local.x1;
    let top = opening.height.min(wall_height - opening.sill);
    let member = member.min(local.width() / 8.0).min(top / 8.0);
    let inner_left = left + member;
    let inner_right = right - member;
    let head = top - member;
    let ring = |points: &[(f64, f64)]| {
        points.iter().map(|&(x, z)| Vector([x, 0.0, z])).collect::<Vec<_>>()
    };
    let pane = |x0, z0, x1, z1| ring(&[(x0, z0), (x1, z0), (x1, z1), (x0, z1)]);
    // Each piece is drawn in elevation, and stands in the middle of the wall.
    let piece = |face: Face, depth: f64, colour| {
        let depth = depth.min(local.height());
        let body = face
            .mapped(|point| point.with(1, local.centre().1 - depth / 2.0))
            .swept(Vector::axis(1) * depth);
        painted(body, colour).transformed(&placing(opening.pose, level + opening.sill))
    };
    let (kind, cells) = match opening.kind {
        OpeningKind::Gap => return None,
        OpeningKind::Window => {
            let glass = Face::of(pane(inner_left, member, inner_right, head));
            let rings =
                [vec![pane(left, 0.0, right, top)], glass.clone().reversed().rings].concat();
            (
                ElementKind::Window,
                vec![piece(Face { rings }, 2.0 * member, FRAME), piece(glass, member / 3.0, GLASS)],
            )
        }
        OpeningKind::Door => {
            let outside = [(right, 0.0), (right, top), (left, top), (left, 0.0)];
            let inside =
                [(inner_left, 0.0), (inner_left, head), (inner_right, head), (inner_right, 0.0)];
            let mut cells =
                vec![piece(Face::of(ring(&[outside, inside].concat())), 2.0 * member, FRAME)];
            let leaves = opening.leaves.max(1);
            let edge = |leaf: u8| {
                inner_left + (inner_right - inner_left) * f64::from(leaf) / f64::from(leaves)
            };
            cells.extend((0..leaves).map(|leaf| {
                piece(Face::of(pane(edge(leaf), 0.0, edge(leaf + 1), head)), 0.8 * member, LEAF)
            }));
            (ElementKind::Door, cells)
        }
    };
    let operation = match (opening.kind, opening.slides, opening.pose.is_mirrored()) {
        (OpeningKind::Window | OpeningKind::Gap, ..) => Operation::Fixed,
        (OpeningKind::Door, true, false) => Operation::SlidesLeft,
        (OpeningKind::Door, true, true) => Operation::SlidesRight,
        (OpeningKind::Door, false, _) if opening.leaves > 1 => Operation::Double,
        (OpeningKind::Door, false, false) => Operation::HingedLeft,
        (OpeningKind::Door, false, true) => Operation::HingedRight,
    };
    let detail =
        Detail::Filling { width: opening.width, height: top, depth: opening.depth, operation };
    Some(Element {
        object: Some(opening.object),
        notes: Notes { detail, attributes: opening.attributes.clone(), ..notes },
        ..Element::new(kind, &opening.name, cells)
    })
}
