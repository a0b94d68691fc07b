//! Giving thin cells a thickness, with mitred corners, and growing or shrinking thick ones.
//!
//! Each cell is thickened by itself: a segment of a plan into a rectangle, a face into a prism, a
//! segment in space into a bar and a point into a block. That leaves a wedge open on the outside of
//! each corner, which a mitre fills. In space, the hole that is left where three or more mitres
//! meet is filled with their convex hull. The result is the union of all those pieces.
//!
//! A shape grows by a union with its thickened boundary, and shrinks by a difference. So necks that
//! close and parts that merge are left to the Boolean operations, and need no special case.

use std::collections::BTreeMap;

use super::skeleton::{Vertices, boundary};
use super::{Bounds, Cell, FILM, Face, Form, Shape, Vector, combine, spatial};
use crate::solid::budget::{Budget, Made};

/// A mitre longer than so many widths is cut off. SVG has the same default.
const MITRE_LIMIT: f64 = 4.0;
/// A bar this near to the vertical takes its sides from the X axis, since its cross product with
/// the vertical would vanish.
const UPRIGHT_COSINE: f64 = 0.999;
/// A cosine this near to 0 is that of a right angle, but for rounding.
const RIGHT_ANGLE: f64 = 1e-9;

/// A shape that fills its space, with its boundary moved out by `distance`, or in if that is negative.
pub(in crate::solid) fn grown(
    shape: &Shape,
    distance: f64,
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    let rim = Shape::new(shape.space, boundary(&shape.cells, budget)?);
    let rim = thickened(&rim, [distance.abs(); 2], budget)?;
    if distance < 0.0 {
        return combine::difference(&shape.cells, &rim, budget);
    }
    combine::union(&[&shape.cells[..], &rim].concat(), budget)
}

/// A shape that is thinner than its space, made thick by a width on its right, or front, and one on its left.
pub(in crate::solid) fn thickened(
    shape: &Shape,
    widths: [f64; 2],
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    let [right, left] = widths;
    let vertices = Vertices::among(&shape.cells, budget)?;
    let mut pieces = Vec::new();
    // The cells that meet at each vertex of a plan, or at each edge in space.
    let mut hinges: BTreeMap<[usize; 2], Hinge> = BTreeMap::new();
    let mut hang = |cell: &Cell, ends: [Vector; 2], leaf: Leaf| {
        let [a, b] = ends.map(|end| vertices.number(end));
        let new = || Hinge { cell: cell.clone(), ends, leaves: Vec::new() };
        hinges.entry([a.min(b), a.max(b)]).or_insert_with(new).leaves.push(leaf);
    };
    for cell in &shape.cells {
        match &cell.form {
            &Form::Point(point) => {
                let corner = |width| point + Vector::padded(&[width; 3][..shape.space], 0.0);
                let block =
                    Shape::filling(shape.space, Bounds::around([corner(-left), corner(right)]));
                pieces.extend(block.cells.into_iter().map(|block| cell.with(block.form)));
            }
            &Form::Segment([from, to]) if shape.space == 2 => {
                let along = (to - from).unit();
                let front = along.cross(Vector::UP);
                let out = front * right;
                let back = front * -left;
                pieces.push(cell.with(Face::of([from + out, to + out, to + back, from + back])));
                hang(cell, [from; 2], Leaf { inward: along, front });
                hang(cell, [to; 2], Leaf { inward: -along, front });
            }
            &Form::Segment(ends) => pieces.push(cell.with(bar(ends, (right + left) / 2.0))),
            Form::Face(face) => {
                let front = face.plane().normal;
                pieces.push(
                    cell.with(face.mapped(|at| at - front * left).swept(front * (right + left))),
                );
                for [from, to] in face.edges() {
                    hang(cell, [from, to], Leaf { inward: front.cross((to - from).unit()), front });
                }
            }
            Form::Body(_) => pieces.push(cell.clone()),
        }
    }
    // For each vertex in space: a cell to take the name and colour from, its place, and the mitres
    // that end there.
    let mut corners: BTreeMap<usize, (&Cell, Vector, Vec<Mitre>)> = BTreeMap::new();
    for hinge in hinges.values() {
        budget.spend(hinge.leaves.len().saturating_pow(2))?;
        let Some(mitre) = Mitre::outside(&hinge.leaves, widths) else { continue };
        let [from, to] = hinge.ends;
        let section =
            Face::of(mitre.outline().into_iter().map(|step| from + step).collect::<Vec<_>>());
        if section.area() <= section.perimeter() * FILM {
            continue;
        }
        if shape.space == 2 {
            pieces.push(hinge.cell.with(section.facing(Vector::UP)));
            continue;
        }
        pieces.push(hinge.cell.with(section.swept(to - from)));
        for end in hinge.ends {
            corners
                .entry(vertices.number(end))
                .or_insert((&hinge.cell, end, Vec::new()))
                .2
                .push(mitre);
        }
    }
    for (cell, point, mitres) in corners.values().filter(|(_, _, mitres)| mitres.len() > 2) {
        let sides: Vec<_> = mitres.iter().flat_map(|mitre| mitre.0).collect();
        let steps = mitres.iter().flat_map(Mitre::outline).chain(tip(&sides));
        let cap = spatial::hull(&steps.map(|step| *point + step).collect::<Vec<_>>());
        if !cap.is_film() {
            pieces.push(cell.with(cap));
        }
    }
    combine::union(&pieces, budget)
}

/// A square bar that reaches `half` past the segment all round.
fn bar([from, to]: [Vector; 2], half: f64) -> super::Mesh {
    let along = (to - from).unit();
    let across = along
        .cross(if along[2].abs() > UPRIGHT_COSINE { Vector::axis(0) } else { Vector::UP })
        .unit();
    let a = across * half;
    let b = across.cross(along) * half;
    let start = from - along * half;
    Face::of([start + a + b, start - a + b, start - a - b, start + a - b])
        .swept(to - from + along * (2.0 * half))
}

/// Where cells meet: a vertex of a plan, whose two ends are the same, or an edge in space.
struct Hinge {
    cell: Cell,
    ends: [Vector; 2],
    leaves: Vec<Leaf>,
}

/// One cell, seen from a hinge.
#[derive(Clone, Copy)]
struct Leaf {
    inward: Vector,
    front: Vector,
}

/// The wedge that is missing outside a corner: the normal and the width of each side.
#[derive(Clone, Copy)]
struct Mitre([(Vector, f64); 2]);

impl Mitre {
    /// There is one if the leaves leave more than half a turn free.
    fn outside(leaves: &[Leaf], [right, left]: [f64; 2]) -> Option<Mitre> {
        // A side is on the outside of the corner if no cell leans towards it, and one leans away.
        let is_free = |side: &(Vector, f64)| {
            let leans = || leaves.iter().map(|leaf| leaf.inward.dot(side.0));
            leans().all(|lean| lean < RIGHT_ANGLE) && leans().any(|lean| lean < -RIGHT_ANGLE)
        };
        let sides = leaves.iter().flat_map(|leaf| [(leaf.front, right), (-leaf.front, left)]);
        let free: [_; 2] = sides.filter(is_free).collect::<Vec<_>>().try_into().ok()?;
        Some(Mitre(free))
    }

    fn outline(&self) -> Vec<Vector> {
        let [first, second] = self.0.map(|(normal, width)| normal * width);
        let ring = [Some(Vector::ZERO), Some(first), tip(&self.0), Some(second)];
        super::planar::straightened(ring.into_iter().flatten(), |point| point, FILM)
    }
}

/// Where the thickened sides meet, if they do so nearby.
fn tip(sides: &[(Vector, f64)]) -> Option<Vector> {
    let tip = Vector::meeting(sides);
    let widest = sides.iter().map(|side| side.1).fold(0.0, f64::max);
    let meets = sides.iter().all(|&(normal, width)| (normal.dot(tip) - width).abs() <= FILM);
    (meets && tip.length() <= MITRE_LIMIT * widest).then_some(tip)
}
