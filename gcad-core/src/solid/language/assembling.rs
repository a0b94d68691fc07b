//! The operators that combine shapes, name their parts and join them.

use std::rc::Rc;

use super::Value;
use super::arguments::{Arguments, length};
use crate::diagnostic::quoted;
use crate::solid::budget::{Fault, Made};
use crate::solid::geometry::{Affine, Cell, FILM, NamedEdge, Shape, Vector, combine};
use crate::text::number;

pub(super) fn structure(arguments: &mut Arguments) -> Made<Value> {
    let shapes = arguments.all_shapes()?;
    arguments.structure(&shapes).map(Value::Shape)
}

pub(super) fn union(arguments: &mut Arguments) -> Made<Value> {
    let shapes = arguments.all_shapes()?;
    let whole = arguments.gathered(&shapes)?;
    Ok(Shape { cells: combine::union(&whole.cells, arguments.budget)?, ..whole }.into())
}

pub(super) fn intersection(arguments: &mut Arguments) -> Made<Value> {
    let mut result = Shape::clone(&*arguments.shape()?);
    while arguments.peek().is_some() {
        let other = arguments.shape()?;
        arguments.alike(&result, &other)?;
        result.cells = combine::intersection(&result.cells, &other.cells, arguments.budget)?;
    }
    Ok(result.into())
}

pub(super) fn difference(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.shape()?;
    let cutters = arguments.all_shapes()?;
    let cutters = arguments.gathered(&cutters)?;
    arguments.alike(&shape, &cutters)?;
    let cells = combine::difference(&shape.cells, &cutters.cells, arguments.budget)?;
    Ok(Shape { cells, ..Rc::unwrap_or_clone(shape) }.into())
}

pub(super) fn cells(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_shape()?;
    arguments.count(shape.cells.len())?;
    Value::list(shape.cells.iter().map(|cell| Shape::new(shape.space, vec![cell.clone()]).into()))
}

fn marked(arguments: &mut Arguments, mark: impl FnMut(&mut Cell)) -> Made<Value> {
    let mut shape = Rc::unwrap_or_clone(arguments.last_shape()?);
    shape.cells.iter_mut().for_each(mark);
    Ok(shape.into())
}

pub(super) fn part(arguments: &mut Arguments) -> Made<Value> {
    let name = arguments.word()?;
    marked(arguments, |cell| cell.part = cell.part.take().or(Some(name.clone())))
}

pub(super) fn colour(arguments: &mut Arguments) -> Made<Value> {
    let colour = arguments.colour()?;
    marked(arguments, |cell| cell.colour = cell.colour.or(Some(colour)))
}

fn point(arguments: &mut Arguments) -> Made<Vector> {
    match arguments.points()?.0[..] {
        [point] => Ok(point),
        _ => Err(Fault::Mismatch("expected one point".into())),
    }
}

pub(super) fn edge(arguments: &mut Arguments) -> Made<Value> {
    let name = arguments.word()?;
    let ends = [point(arguments)?, point(arguments)?];
    let along = ends[1] - ends[0];
    length(along.length())?;
    let mut shape = Rc::unwrap_or_clone(arguments.shape()?);
    let outward =
        if arguments.peek().is_some() { point(arguments)? } else { along.cross(Vector::UP) };
    if outward.unit().cross(along.unit()).length() < FILM {
        let message =
            "this edge needs a last argument: a direction across it that points out of the shape";
        return Err(Fault::Degenerate(message.into()));
    }
    let bounds = shape.bounds().grown(FILM);
    if !ends.iter().all(|&end| bounds.meets(&crate::solid::geometry::Bounds::around([end]))) {
        return Err(Fault::Degenerate(format!(
            "the edge {} lies outside its shape",
            quoted(&name)
        )));
    }
    shape.edges.retain(|edge| edge.name != name);
    shape.edges.push(NamedEdge { name, ends, outward });
    Ok(shape.into())
}

/// A shape, without the edge that the next argument names; and that edge.
fn opened(arguments: &mut Arguments) -> Made<(Shape, NamedEdge)> {
    let mut shape = Rc::unwrap_or_clone(arguments.shape()?);
    let name = arguments.word()?;
    // After a join the newest part's edges come last, so that a chain grows at its end.
    let Some(position) = shape.edges.iter().rposition(|edge| edge.name == name) else {
        let names: Vec<_> = shape.edges.iter().take(10).map(|edge| quoted(&edge.name)).collect();
        let others = if names.is_empty() { "none".into() } else { names.join(", ") };
        return Err(Fault::Mismatch(format!(
            "the shape has no free edge {}; it has {others}",
            quoted(&name)
        )));
    };
    let edge = shape.edges.remove(position);
    Ok((shape, edge))
}

pub(super) fn join(arguments: &mut Arguments) -> Made<Value> {
    let (fixed, seat) = opened(arguments)?;
    let (loose, foot) = opened(arguments)?;
    let [wanted, found] = [&seat, &foot].map(|edge| (edge.ends[1] - edge.ends[0]).length());
    if arguments.peek().is_some() {
        if arguments.word()? != "scaled" {
            return Err(Fault::Mismatch("expected the word `scaled`".into()));
        }
    } else if (wanted - found).abs() > FILM {
        let wanted = number(wanted);
        let found = number(found);
        return Err(Fault::Degenerate(format!(
            "the edges are {wanted} and {found} long; add `scaled` to fit the second"
        )));
    }
    let frame = |origin: Vector, end: Vector, outward: Vector| {
        let along = (end - origin).unit();
        let up = outward.cross(along).unit();
        Affine { axes: [along.cross(up), along, up], origin }
    };
    // Like the sides of two neighbouring polygons, the edges run opposite ways.
    let map = (frame(foot.ends[1], foot.ends[0], -foot.outward).rigid_inverse())
        .then(Affine::scaling(Vector([wanted / found; 3])))
        .then(frame(seat.ends[0], seat.ends[1], seat.outward));
    let space = if map.axes[2][0].hypot(map.axes[2][1]) > FILM { 3 } else { fixed.space.max(2) };
    let placed = arguments.moved(&loose, &map, space)?;
    arguments.structure(&[Rc::new(fixed), Rc::new(placed)]).map(Value::Shape)
}
