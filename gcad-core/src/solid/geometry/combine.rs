//! Boolean operations on cells of one rank. Segments meet only on a common line, and faces in a common plane.
//!
//! A cell's *carrier* is the point, line, plane or space that it spans. A box tree finds the cells
//! near each one, and those on the same carrier are combined: segments by a sweep along their line,
//! faces by the polygon clipper in `planar`, and bodies by the mesh library in `spatial`.
//!
//! Three steps keep rounding from leaving slivers. Coordinates within the tolerance of each other
//! are first made equal. The slanted sides of a cutter, or of every part of a union, are then moved
//! out slightly, since they cannot be made to coincide. Last, pieces thinner than `FILM` are
//! dropped.
//!
//! The operations are regularised: a result has only cells of its operands' rank, so two bodies
//! that touch have nothing in common. Work is charged to the budget before a library is called.

use super::Operation;
use super::{Bounds, BoxTree, Cell, FILM, Face, Form, Mesh, Vector, spatial};
use crate::solid::budget::{BOOLEAN_COST, Budget, Made, allow_cells};
use crate::term::TOLERANCE;

/// The cells, each less all that came before it.
pub(in crate::solid) fn structure(cells: &[Cell], budget: &mut Budget) -> Made<Vec<Cell>> {
    cut(cells, cells, |cell, cutter| cutter < cell, budget)
}

/// What is left of each cell outside the cutters.
pub(in crate::solid) fn difference(
    cells: &[Cell],
    cutters: &[Cell],
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    cut(cells, cutters, |_, _| true, budget)
}

/// Takes from each cell the cutters for which `applies` holds, given the positions of both.
fn cut(
    cells: &[Cell],
    cutters: &[Cell],
    applies: fn(usize, usize) -> bool,
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    let tree = BoxTree::new(cutters.iter().map(|cutter| cutter.bounds));
    let mut left = Vec::with_capacity(cells.len());
    for (index, cell) in cells.iter().enumerate() {
        let near = tree.meeting(reach(cell));
        budget.spend(near.len())?;
        let near = near.into_iter().filter(|&cutter| applies(index, cutter));
        let near: Vec<_> = near
            .map(|at| &cutters[at].form)
            .filter(|form| share_carrier(&cell.form, form))
            .collect();
        if near.is_empty() {
            left.push(cell.clone());
            continue;
        }
        let pieces = operate(&cell.form, &near, Operation::Difference, budget)?;
        let lost = cell.form.measure() - pieces.iter().map(Form::measure).sum::<f64>();
        // A neighbour that only touches has shaved off its overshoot, and no more.
        let contact = near.iter().map(|form| form.film()).sum::<f64>().min(cell.form.film());
        if lost <= contact {
            left.push(cell.clone());
        } else {
            left.extend(pieces.into_iter().map(|piece| cell.with(piece)));
        }
        allow_cells(left.len())?;
    }
    Ok(left)
}

/// What each cell has in common with each of the others.
pub(in crate::solid) fn intersection(
    cells: &[Cell],
    others: &[Cell],
    budget: &mut Budget,
) -> Made<Vec<Cell>> {
    let tree = BoxTree::new(others.iter().map(|other| other.bounds));
    let mut common = Vec::new();
    for cell in cells {
        for other in tree.meeting(reach(cell)).into_iter().map(|at| &others[at].form) {
            budget.spend(1)?;
            if share_carrier(&cell.form, other) {
                let pieces = operate(&cell.form, &[other], Operation::Intersection, budget)?;
                common.extend(pieces.into_iter().map(|piece| cell.with(piece)));
            }
        }
        allow_cells(common.len())?;
    }
    Ok(common)
}

/// One cell for each connected piece, named and coloured like the first cell in it.
pub(in crate::solid) fn union(cells: &[Cell], budget: &mut Budget) -> Made<Vec<Cell>> {
    let tree = BoxTree::new(cells.iter().map(|cell| cell.bounds));
    let mut taken = vec![false; cells.len()];
    let mut fused = Vec::new();
    for (first, cell) in cells.iter().enumerate() {
        if std::mem::replace(&mut taken[first], true) {
            continue;
        }
        // Gathers all that is linked to this cell by boxes that meet. The operation then parts
        // those that do not really touch.
        let mut open = vec![cell];
        let mut others = Vec::new();
        while let Some(member) = open.pop() {
            let near = tree.meeting(member.bounds.grown(FILM));
            budget.spend(near.len())?;
            for at in near {
                if !taken[at] && share_carrier(&cell.form, &cells[at].form) {
                    taken[at] = true;
                    open.push(&cells[at]);
                    others.push(&cells[at].form);
                }
            }
        }
        if others.is_empty() {
            fused.push(cell.clone());
        } else {
            let pieces = operate(&cell.form, &others, Operation::Union, budget)?;
            fused.extend(pieces.into_iter().map(|piece| cell.with(piece)));
        }
    }
    Ok(fused)
}

/// The box that another cell must meet to overlap this one, rather than just touch it.
fn reach(cell: &Cell) -> Bounds {
    // A flat cell has no thickness to give up, so along that axis its box grows instead.
    let margin =
        Vector(cell.bounds.size().0.map(|side| if side > 4.0 * FILM { -FILM } else { FILM }));
    Bounds { low: cell.bounds.low - margin, high: cell.bounds.high + margin }
}

/// Whether both lie in one point, line, plane or space.
fn share_carrier(first: &Form, second: &Form) -> bool {
    match (first, second) {
        (&Form::Point(a), &Form::Point(b)) => (a - b).length() <= FILM,
        (&Form::Segment([from, to]), Form::Segment(ends)) => {
            ends.iter().all(|&end| (end - from).cross((to - from).unit()).length() <= FILM)
        }
        (Form::Face(a), Form::Face(b)) => b.lies_in(&a.plane()),
        (Form::Body(_), Form::Body(_)) => true,
        _ => false,
    }
}

/// The connected pieces of an operation between one form and others on its carrier.
fn operate(
    first: &Form,
    others: &[&Form],
    operation: Operation,
    budget: &mut Budget,
) -> Made<Vec<Form>> {
    budget.spend(
        BOOLEAN_COST * (first.weight() + others.iter().map(|form| form.weight()).sum::<usize>()),
    )?;
    let snap = Snap::among(others.iter().copied().chain([first]));
    let others = others.iter().map(|form| form.mapped(|point| snap.point(point)));
    // A common part needs no overshoot: a film there stands alone, and is dropped.
    let grow_first = operation == Operation::Union;
    let grow_others = operation != Operation::Intersection;
    match first.mapped(|point| snap.point(point)) {
        Form::Point(_) if operation == Operation::Difference => Ok(Vec::new()),
        point @ Form::Point(_) => Ok(vec![point]),
        Form::Segment(ends) => Ok(on_line(ends, others, operation)),
        Form::Face(face) => {
            let prepare =
                |face: &Face, grow: bool| if grow { face.overshooting() } else { face.clone() };
            let others: Vec<_> = others
                .filter_map(|form| {
                    if let Form::Face(face) = form {
                        Some(prepare(&face, grow_others))
                    } else {
                        None
                    }
                })
                .collect();
            let edges = || others.iter().chain([&*face]).flat_map(Face::edges).map(Bounds::around);
            spend_on_crossings(edges(), edges(), budget)?;
            let pieces =
                Face::overlay(&face.plane(), &[prepare(&face, grow_first)], &others, operation);
            Ok(pieces
                .into_iter()
                .map(Form::from)
                .filter(|form| form.measure() > form.film())
                .collect())
        }
        Form::Body(mesh) => {
            let prepare = |mesh: &Mesh, grow: bool| {
                if grow { mesh.clone().overshooting() } else { mesh.clone() }
            };
            let others = others.filter_map(|form| {
                if let Form::Body(mesh) = form { Some(prepare(&mesh, grow_others)) } else { None }
            });
            let others = fuse(others.collect(), budget)?;
            let result = boolean(&prepare(&mesh, grow_first), &others, operation, budget)?;
            Ok(result.pieces().into_iter().map(Form::from).collect())
        }
    }
}

/// The union of the bodies, by halves, so that no triangle takes part more than log n times.
fn fuse(mut bodies: Vec<Mesh>, budget: &mut Budget) -> Made<Mesh> {
    if bodies.len() < 2 {
        return Ok(bodies.pop().unwrap_or_default());
    }
    let second = fuse(bodies.split_off(bodies.len() / 2), budget)?;
    boolean(&fuse(bodies, budget)?, &second, Operation::Union, budget)
}

fn boolean(first: &Mesh, second: &Mesh, operation: Operation, budget: &mut Budget) -> Made<Mesh> {
    budget.spend(BOOLEAN_COST * (first.vertices.len() + second.vertices.len()))?;
    spend_on_crossings(
        first.corners().map(Bounds::around),
        second.corners().map(Bounds::around),
        budget,
    )?;
    spatial::boolean(first, second, operation)
}

/// Two combs of n teeth cross in n² places, and a library cannot be stopped once it has started on them.
fn spend_on_crossings(
    first: impl Iterator<Item = Bounds>,
    mut second: impl Iterator<Item = Bounds>,
    budget: &mut Budget,
) -> Made<()> {
    let tree = BoxTree::new(first);
    second.try_for_each(|bounds| budget.spend(2 * tree.meeting(bounds).len()))
}

/// The operation on segments of one line. It sweeps their ends in order, and counts how many
/// segments of each operand cover the stretch up to the next end.
fn on_line(
    [from, to]: [Vector; 2],
    others: impl Iterator<Item = Form>,
    operation: Operation,
) -> Vec<Form> {
    // Each end, with what it adds to the cover by the first segment and by the others.
    let place = |point: Vector| (point - from).dot((to - from).unit());
    let mut ends = vec![(from, 1, 0), (to, -1, 0)];
    for other in others {
        if let Form::Segment([a, b]) = other {
            let sign = if place(a) < place(b) { 1 } else { -1 };
            ends.extend([(a, 0, sign), (b, 0, -sign)]);
        }
    }
    ends.sort_by(|a, b| place(a.0).total_cmp(&place(b.0)));
    let mut first = 0;
    let mut rest = 0;
    let mut kept: Vec<[Vector; 2]> = Vec::new();
    for pair in ends.windows(2) {
        let (start, first_change, rest_change) = pair[0];
        let (end, _, _) = pair[1];
        first += first_change;
        rest += rest_change;
        let inside = match operation {
            Operation::Union => first > 0 || rest > 0,
            Operation::Intersection => first > 0 && rest > 0,
            Operation::Difference => first > 0 && rest == 0,
        };
        if inside && place(end) - place(start) > FILM {
            match kept.last_mut() {
                Some(last) if place(start) - place(last[1]) <= FILM => last[1] = end,
                _ => kept.push([start, end]),
            }
        }
    }
    kept.into_iter().map(Form::Segment).collect()
}

/// A grid made of the operands' own coordinates, on which those within the tolerance become one.
/// A regular grid would round a third differently in each of three copies, and open gaps between them.
struct Snap([Vec<f64>; 3]);

impl Snap {
    fn among<'a>(forms: impl Iterator<Item = &'a Form>) -> Snap {
        let points: Vec<_> = forms.flat_map(Form::points).collect();
        Snap(std::array::from_fn(|axis| {
            let mut lines: Vec<_> = points.iter().map(|point| point[axis]).collect();
            lines.sort_by(f64::total_cmp);
            lines.dedup_by(|next, kept| *next - *kept <= TOLERANCE);
            lines
        }))
    }

    fn point(&self, point: Vector) -> Vector {
        Vector(std::array::from_fn(|axis| {
            let lines = &self.0[axis];
            lines[lines.partition_point(|&line| line <= point[axis]).saturating_sub(1)]
        }))
    }
}
