//! A model as the faces and lines that a view has to sort out, after its cuts.
//!
//! Each cut is a plane. A cell that it passes through is clipped, and a body is intersected with a
//! block on the kept side, so that it stays closed and the cut has a face. The faces of plain walls
//! are then merged plane by plane, so that no line shows where two walls meet.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Cut, View, camera};
use crate::drawing::Colour;
use crate::solid::budget::{BOOLEAN_COST, Budget, Made};
use crate::solid::geometry::{Bounds, Cell, FILM, Face, Form, Mesh, Plane, Vector};
use crate::solid::geometry::{Operation, combine};
use crate::solid::model::colour_of;
use crate::solid::{ElementKind, Model};

/// The colour of a cut through the fabric of a building.
const POCHE: Colour = Colour::hex(0x3d4147);
/// Faces that meet at less than 25 degrees stand for a curve, and have no line between them.
const SMOOTH_COSINE: f64 = 0.906;

#[derive(Default)]
pub(super) struct Surfaces {
    pub(super) faces: Vec<Surface>,
    /// The cells that are points or segments.
    pub(super) wires: Vec<[Vector; 2]>,
}

pub(super) struct Surface {
    pub(super) face: Face,
    pub(super) plane: Plane,
    pub(super) colour: Colour,
    /// Whether it is a cell of its own, and can be seen from behind.
    pub(super) is_sheet: bool,
    /// For each edge, the normal of the neighbour that carries a curve on from it, if there is one.
    pub(super) smooth: Vec<Option<Vector>>,
}

impl Surfaces {
    pub(super) fn points(&self) -> Vec<Vector> {
        self.faces
            .iter()
            .flat_map(|surface| surface.face.points())
            .chain(self.wires.iter().flatten().copied())
            .collect()
    }
}

impl Surface {
    fn new(face: Face, colour: Colour) -> Surface {
        Surface { plane: face.plane(), face, colour, is_sheet: false, smooth: Vec::new() }
    }
}

/// Whether a cut through it is drawn solid.
pub(super) fn is_fabric(kind: ElementKind) -> bool {
    matches!(
        kind,
        ElementKind::Wall
            | ElementKind::Column
            | ElementKind::Slab
            | ElementKind::Floor
            | ElementKind::Stair
    )
}

pub(super) fn gather(model: &Model, view: &View, budget: &mut Budget) -> Made<Surfaces> {
    let cutting_planes: Vec<_> =
        view.cuts.iter().map(|&cut| cutting_plane(cut, view, model.bounds())).collect();
    let mut surfaces = Surfaces::default();
    let mut masonry = Vec::new();
    for element in model.built() {
        let mut cells = element.cells.clone();
        for cutter in &cutting_planes {
            cells = kept(cells, cutter, budget)?;
        }
        // A detailed wall keeps its joints and its colours.
        let is_plain = element.kind != ElementKind::Wall || element.prism.is_some();
        for cell in cells {
            budget.spend(cell.form.weight() * BOOLEAN_COST)?;
            match &cell.form {
                &Form::Point(point) => surfaces.wires.push([point; 2]),
                &Form::Segment(ends) => surfaces.wires.push(ends),
                Form::Face(face) => surfaces.faces.push(Surface {
                    is_sheet: true,
                    ..Surface::new(Face::clone(face), colour_of(&cell))
                }),
                Form::Body(mesh) => {
                    let mut sides = sides(mesh, colour_of(&cell));
                    if is_plain && is_fabric(element.kind) {
                        let is_cut = |side: &&mut Surface| {
                            cutting_planes.iter().any(|cutter| side.face.lies_in(cutter))
                        };
                        sides.iter_mut().filter(is_cut).for_each(|side| side.colour = POCHE);
                    }
                    let is_masonry = is_plain && element.kind == ElementKind::Wall;
                    if is_masonry { &mut masonry } else { &mut surfaces.faces }.append(&mut sides);
                }
            }
        }
    }
    surfaces.faces.extend(without_joints(masonry));
    Ok(surfaces)
}

/// The plane in front of which a cut keeps everything.
fn cutting_plane(cut: Cut, view: &View, bounds: Bounds) -> Plane {
    match cut {
        Cut::Above(height) => Plane { normal: -Vector::UP, level: -height },
        Cut::InFront(place) => {
            let back = camera::axes(view.bearing, 0.0)[2];
            let axis = back.main_axis();
            let sign = -back[back.main_axis()].signum();
            Plane {
                normal: Vector::axis(axis) * sign,
                level: sign * place.unwrap_or(bounds.centre()[axis]),
            }
        }
    }
}

/// The parts of the cells in front of a plane.
fn kept(cells: Vec<Cell>, cutter: &Plane, budget: &mut Budget) -> Made<Vec<Cell>> {
    let mut kept = Vec::new();
    for cell in cells {
        let heights = [cell.bounds.low, cell.bounds.high].map(|corner| cutter.height(corner));
        if heights.iter().all(|&height| height >= -FILM) {
            kept.push(cell);
        } else if heights.iter().any(|&height| height > FILM) {
            match &cell.form {
                Form::Point(_) => {}
                &Form::Segment(ends) => kept
                    .extend(cutter.clip_segment(ends).map(|ends| cell.with(Form::Segment(ends)))),
                Form::Face(face) => {
                    let clipped =
                        Face { rings: face.rings.iter().map(|ring| cutter.clip(ring)).collect() };
                    let pieces = Face::overlay(&face.plane(), &[clipped], &[], Operation::Union);
                    kept.extend(pieces.into_iter().map(|piece| cell.with(piece)));
                }
                Form::Body(_) => {
                    let around = cell.bounds.grown(cell.bounds.size().length());
                    let onto_front =
                        |corner: Vector| corner - cutter.normal * cutter.height(corner).min(0.0);
                    let block = Cell::new(Mesh::cuboid(Bounds::around(
                        [around.low, around.high].map(onto_front),
                    )));
                    kept.extend(combine::intersection(&[cell], &[block], budget)?);
                }
            }
        }
    }
    Ok(kept)
}

/// A body's flat faces, each knowing which of its edges lie within a curve.
fn sides(body: &Mesh, colour: Colour) -> Vec<Surface> {
    let mut sides: Vec<_> =
        body.faces().into_iter().map(|face| Surface::new(face, colour)).collect();
    let key = |ends: [Vector; 2]| ends.map(|end| end.0.map(f64::to_bits));
    let normals: FxHashMap<_, _> = sides
        .iter()
        .flat_map(|side| side.face.edges().map(|ends| (key(ends), side.plane.normal)))
        .collect();
    for side in &mut sides {
        let neighbour = |[from, to]: [Vector; 2]| normals.get(&key([to, from])).copied();
        let normal = side.plane.normal;
        side.smooth = side
            .face
            .edges()
            .map(|ends| neighbour(ends).filter(|other| other.dot(normal) > SMOOTH_COSINE))
            .collect();
    }
    sides
}

/// The faces of walls as if they were one body: merged where they are flush, and gone where they touch.
fn without_joints(faces: Vec<Surface>) -> Vec<Surface> {
    let mut groups: BTreeMap<_, (Plane, Colour, Vec<Face>)> = BTreeMap::new();
    let key = |plane: &Plane, sign: f64, colour: Colour| {
        let Vector([x, y, z]) = plane.normal;
        (
            [x, y, z, plane.level].map(|value| (sign * value / FILM).round() as i64),
            [colour.0, colour.1, colour.2],
        )
    };
    for Surface { face, plane, colour, .. } in faces {
        groups.entry(key(&plane, 1.0, colour)).or_insert((plane, colour, Vec::new())).2.push(face);
    }
    let mut merged = Vec::new();
    for (plane, colour, faces) in groups.values() {
        // Where two walls touch, their faces lie in one plane and look opposite ways.
        let opposite = groups.get(&key(plane, -1.0, *colour)).map_or(&[][..], |group| &group.2);
        merged.extend(
            Face::overlay(plane, faces, opposite, Operation::Difference)
                .into_iter()
                .map(|face| Surface::new(face, *colour)),
        );
    }
    merged
}
