//! The Euler operators, and the questions about a shape's vertices, edges and faces.

use std::rc::Rc;

use super::Value;
use super::arguments::Arguments;
use crate::solid::budget::{Fault, Made};
use crate::solid::geometry::euler::{Step, Topology};
use crate::solid::geometry::incidence::{Element, Incidence};

/// Takes the number of a vertex or a face, and counts it from 0.
fn position(arguments: &mut Arguments) -> Made<usize> {
    let number = arguments.whole_number()?;
    number.checked_sub(1).ok_or_else(|| Fault::Mismatch("these numbers count from 1".into()))
}

fn face(arguments: &mut Arguments) -> Made<Option<usize>> {
    arguments.peek().is_some().then(|| position(arguments)).transpose()
}

fn chain(arguments: &mut Arguments, count: usize) -> Made<Value> {
    let step = Step::Chain { count, from: position(arguments)?, face: face(arguments)? };
    Ok(Value::Step(Rc::new((step, arguments.whole))))
}

pub(super) fn make_vertex(arguments: &mut Arguments) -> Made<Value> {
    chain(arguments, 1)
}

pub(super) fn make_chain(arguments: &mut Arguments) -> Made<Value> {
    let count = arguments.whole_number()?;
    arguments.count(count)?;
    chain(arguments, count)
}

pub(super) fn make_face(arguments: &mut Arguments) -> Made<Value> {
    let ends = [position(arguments)?, position(arguments)?];
    let step = Step::Split { ends, face: face(arguments)? };
    Ok(Value::Step(Rc::new((step, arguments.whole))))
}

pub(super) fn topology(arguments: &mut Arguments) -> Made<Value> {
    let start = arguments.topology().unwrap_or_default();
    let mut steps = Vec::new();
    let mut spans = Vec::new();
    while arguments.peek().is_some() {
        for leaf in arguments.leaves("a step")? {
            let Value::Step(step) = leaf else {
                return leaf.mismatch("a step such as (make-face 1 3)");
            };
            steps.push(step.0);
            spans.push(step.1);
        }
    }
    match start.extended(&steps, arguments.budget)? {
        Ok(topology) => Ok(Value::Topology(Rc::new(topology))),
        Err((step, reason)) => {
            arguments.whole = spans[step];
            Err(Fault::Degenerate(reason))
        }
    }
}

/// The faces of a topology that is to have so many vertices.
pub(super) fn faces_for(topology: &Topology, vertices: usize) -> Made<Vec<Vec<usize>>> {
    if vertices != topology.vertices {
        let own = topology.vertices;
        let message = format!("this topology has {own} vertices, and is given {vertices} points");
        return Err(Fault::Mismatch(message));
    }
    match topology.loose_vertex() {
        None => Ok(topology.faces.clone()),
        Some(vertex) => Err(Fault::Degenerate(format!(
            "this topology is unfinished: one of its faces passes vertex {} twice",
            vertex + 1
        ))),
    }
}

/// The incidence of the last argument, and the axes of its vertices. A topology has none.
fn incidence(arguments: &mut Arguments) -> Made<(Incidence, usize)> {
    let found = if let Some(topology) = arguments.topology() {
        (Incidence::of_topology(&topology), 0)
    } else if arguments.has_many_axes() {
        let complex = arguments.last_complex()?;
        (Incidence::of_complex(&complex, arguments.budget)?, complex.axes)
    } else {
        let shape = arguments.last_shape()?;
        (Incidence::of_shape(&shape, arguments.budget)?, shape.space)
    };
    arguments.budget.spend(found.0.vertices.len() + 2 * found.0.edges.len())?;
    Ok(found)
}

fn numbered(positions: impl IntoIterator<Item = usize>) -> Made<Value> {
    Value::list(positions.into_iter().map(|position| Value::Number(position as f64 + 1.0)))
}

fn list(items: impl Iterator<Item = Made<Value>>) -> Made<Value> {
    Value::list(items.collect::<Made<Vec<_>>>()?)
}

pub(super) fn vertices(arguments: &mut Arguments) -> Made<Value> {
    match incidence(arguments)? {
        (Incidence { vertices, .. }, 0) => numbered(0..vertices.len()),
        (Incidence { vertices, .. }, axes) => list(
            vertices.iter().map(|it| Value::list(it[..axes].iter().copied().map(Value::Number))),
        ),
    }
}

pub(super) fn edges(arguments: &mut Arguments) -> Made<Value> {
    list(incidence(arguments)?.0.edges.into_iter().map(numbered))
}

pub(super) fn faces(arguments: &mut Arguments) -> Made<Value> {
    let faces = incidence(arguments)?.0.faces;
    list(faces.iter().map(|sides| numbered(sides.iter().map(|side| side[0]))))
}

fn element(arguments: &mut Arguments) -> Made<Element> {
    match &*arguments.word()? {
        "vertex" | "vertices" => Ok(Element::Vertex),
        "edge" | "edges" => Ok(Element::Edge),
        "face" | "faces" => Ok(Element::Face),
        _ => Err(Fault::Mismatch("expected `vertex`, `edge` or `face`, or their plural".into())),
    }
}

pub(super) fn neighbours(arguments: &mut Arguments) -> Made<Value> {
    let of = element(arguments)?;
    let number = position(arguments)?;
    let place = arguments.blame;
    let wanted = element(arguments)?;
    let (incidence, _) = incidence(arguments)?;
    let count = incidence.count(of);
    if number >= count {
        arguments.blame = place;
        return Err(Fault::Mismatch(format!("there are only {count} of these")));
    }
    numbered(incidence.neighbours(of, number, wanted))
}
