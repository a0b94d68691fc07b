//! The operators that measure, move and copy shapes.

use std::rc::Rc;

use super::Value;
use super::arguments::{Arguments, as_number, as_whole_number};
use crate::solid::budget::{Fault, Made, allow_cells};
use crate::solid::geometry::{Affine, Bounds, FILM, Form, Shape, Vector, skeleton};

fn transform(arguments: &mut Arguments, map: Affine, space: usize) -> Made<Value> {
    let shape = arguments.last_shape()?;
    Ok(arguments.moved(&shape, &map, space)?.into())
}

pub(super) fn translate(arguments: &mut Arguments) -> Made<Value> {
    let (by, space) = arguments.vector(0.0)?;
    transform(arguments, Affine::translation(by), space)
}

pub(super) fn rotate(arguments: &mut Arguments) -> Made<Value> {
    let axis = arguments.axis()?;
    let degrees = arguments.number()?;
    transform(arguments, Affine::rotation(axis, degrees), if axis == 2 { 2 } else { 3 })
}

pub(super) fn scale(arguments: &mut Arguments) -> Made<Value> {
    let (factors, count) = arguments.vector(1.0)?;
    if factors.0.contains(&0.0) {
        return Err(Fault::Degenerate("a factor of 0 flattens the shape".into()));
    }
    transform(
        arguments,
        Affine::scaling(if count == 1 { Vector([factors[0]; 3]) } else { factors }),
        0,
    )
}

pub(super) fn mirror(arguments: &mut Arguments) -> Made<Value> {
    let factors = Vector([1.0; 3]).with(arguments.axis()?, -1.0);
    transform(arguments, Affine::scaling(factors), 0)
}

pub(super) fn shear(arguments: &mut Arguments) -> Made<Value> {
    let moved = arguments.axis()?;
    let by = arguments.axis()?;
    if moved == by {
        return Err(Fault::Mismatch("a shear needs two different axes".into()));
    }
    let mut map = Affine::translation(Vector::ZERO);
    map.axes[by].0[moved] = arguments.number()?;
    transform(arguments, map, moved + 1)
}

fn bounds_of(shape: &Shape) -> Made<Bounds> {
    if shape.cells.is_empty() {
        return Err(Fault::Degenerate("an empty shape has no bounds".into()));
    }
    Ok(shape.bounds())
}

pub(super) fn bounds(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_shape()?;
    Ok(Shape::filling(shape.space, bounds_of(&shape)?).into())
}

/// One figure of a shape's bounds, along an axis.
pub(super) fn extent(arguments: &mut Arguments, figure: fn(Bounds) -> Vector) -> Made<Value> {
    let axis = arguments.axis()?;
    Ok(Value::Number(figure(bounds_of(&*arguments.last_shape()?)?)[axis]))
}

pub(super) fn total(arguments: &mut Arguments, figure: fn(&Form) -> f64) -> Made<Value> {
    let shape = arguments.last_shape()?;
    arguments.budget.spend(shape.weight())?;
    Ok(Value::Number(shape.cells.iter().map(|cell| figure(&cell.form)).sum()))
}

pub(super) fn centre(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_shape()?;
    Ok(arguments.moved(&shape, &Affine::translation(-bounds_of(&shape)?.centre()), 0)?.into())
}

pub(super) fn fit(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.shape()?;
    let target = arguments.shape()?;
    let map = Affine::fitting(bounds_of(&shape)?, bounds_of(&target)?);
    if (0..3).any(|axis| map.axes[axis][axis] == 0.0) {
        return Err(Fault::Degenerate("the target is flat where the shape is not".into()));
    }
    Ok(arguments.moved(&shape, &map, target.space)?.into())
}

pub(super) fn align(arguments: &mut Arguments) -> Made<Value> {
    // Each rule is an axis, then how many halves along the earlier shape and the later one.
    let mut rules = Vec::new();
    while let Some(Value::List(rule)) = arguments.peek()
        && let [axis @ Value::Number(0.0..=2.0), earlier, later] = &rule.items[..]
    {
        rules.push((as_whole_number(axis)?, as_number(earlier)?, as_number(later)?));
        arguments.list()?;
    }
    if rules.is_empty() {
        return arguments.next("a rule")?.mismatch("a rule such as (x high low)");
    }
    let space = rules.iter().map(|rule| rule.0 + 1).max().unwrap_or_default();
    let mut placed: Vec<Rc<Shape>> = Vec::new();
    for shape in arguments.all_shapes()? {
        let own = bounds_of(&shape)?;
        let mut by = Vector::ZERO;
        if let Some(previous) = placed.last().map(|previous| previous.bounds()) {
            for &(axis, earlier, later) in &rules {
                let place = |bounds: Bounds, halves: f64| {
                    bounds.low[axis] + bounds.size()[axis] * halves / 2.0
                };
                by.0[axis] = place(previous, earlier) - place(own, later);
            }
        }
        placed.push(Rc::new(arguments.moved(&shape, &Affine::translation(by), space)?));
    }
    arguments.structure(&placed).map(Value::Shape)
}

fn copies_at(
    arguments: &mut Arguments,
    shape: &Shape,
    places: &[Vector],
    space: usize,
) -> Made<Value> {
    allow_cells(places.len().saturating_mul(shape.cells.len()))?;
    let copy =
        |&place: &Vector| arguments.moved(shape, &Affine::translation(place), space).map(Rc::new);
    let copies = places.iter().map(copy).collect::<Made<Vec<_>>>()?;
    arguments.structure(&copies).map(Value::Shape)
}

pub(super) fn repeat(arguments: &mut Arguments) -> Made<Value> {
    let count = arguments.whole_number()?;
    allow_cells(count)?;
    arguments.count(count)?;
    let (step, space) = arguments.vector(0.0)?;
    let shape = arguments.last_shape()?;
    copies_at(
        arguments,
        &shape,
        &(0..count).map(|index| step * index as f64).collect::<Vec<_>>(),
        space,
    )
}

pub(super) fn lattice(arguments: &mut Arguments) -> Made<Value> {
    let grid = arguments.shape()?;
    let shape = arguments.shape()?;
    let vertices = skeleton::skeleton(&grid.cells, 0, arguments.budget)?;
    let mut places: Vec<_> = vertices.iter().map(|vertex| vertex.bounds.low).collect();
    places.sort_by_key(|place| [2, 1, 0].map(|axis| (place[axis] / FILM).round() as i64));
    if arguments.peek().is_some() {
        let mask = arguments.numbers()?;
        if mask.len() != places.len() {
            let wanted = places.len();
            let found = mask.len();
            return Err(Fault::Mismatch(format!(
                "expected a 1 or a 0 for each of {wanted} vertices, found {found}"
            )));
        }
        places = places
            .into_iter()
            .zip(mask)
            .filter(|(_, flag)| *flag != 0.0)
            .map(|(place, _)| place)
            .collect();
    }
    copies_at(arguments, &shape, &places, grid.space)
}
