//! The operators that make a shape from numbers, or from a shape of another dimension.

use super::arguments::{Arguments, as_whole_number, length};
use super::value::{Value, cell_kind};
use crate::limits::solid as limits;
use crate::solid::budget::{Fault, Made, allow_cells};
use crate::solid::geometry::{
    Affine, Bounds, Face, Form, Shape, Vector, combine, offset, polyhedron, sin_cos, skeleton,
};

/// The sides of a cylinder that gives no number. They turn by 15 degrees, which views draw as a
/// smooth curve. The table of operators states the number too.
const USUAL_SIDES: usize = 24;

pub(super) fn cuboid(arguments: &mut Arguments) -> Made<Value> {
    let (size, space) = arguments.vector(0.0)?;
    size.0[..space].iter().try_for_each(|&side| length(side).map(drop))?;
    Ok(Shape::filling(space, Bounds::around([Vector::ZERO, size])).into())
}

pub(super) fn intervals(arguments: &mut Arguments) -> Made<Value> {
    let mut start = 0.0;
    let mut segments = Vec::new();
    for step in arguments.numbers()? {
        let end = start + length(step.abs())?;
        if step > 0.0 {
            segments.push(Form::Segment([start, end].map(|x| Vector([x, 0.0, 0.0]))));
        }
        start = end;
    }
    allow_cells(segments.len())?;
    Ok(Shape::of(1, segments).into())
}

pub(super) fn points(arguments: &mut Arguments) -> Made<Value> {
    let (points, space) = arguments.all_points()?;
    without_overlaps(arguments, Shape::of(space, points.into_iter().map(Form::Point)))
}

pub(super) fn polyline(arguments: &mut Arguments) -> Made<Value> {
    let (points, space) = arguments.all_points()?;
    if points.len() < 2 {
        return Err(Fault::Degenerate("a polyline needs two points".into()));
    }
    points.windows(2).try_for_each(|pair| length((pair[1] - pair[0]).length()).map(drop))?;
    without_overlaps(
        arguments,
        Shape::of(space, points.windows(2).map(|pair| Form::Segment([pair[0], pair[1]]))),
    )
}

fn without_overlaps(arguments: &mut Arguments, shape: Shape) -> Made<Value> {
    allow_cells(shape.cells.len())?;
    Ok(Shape::new(shape.space, combine::structure(&shape.cells, arguments.budget)?).into())
}

fn outline(arguments: &mut Arguments) -> Made<(Face, usize)> {
    let (ring, space) = arguments.all_points()?;
    let face = polyhedron::polygon(&ring, "this polygon", arguments.budget)?;
    Ok((if space == 2 { face.facing(Vector::UP) } else { face }, space))
}

pub(super) fn polygon(arguments: &mut Arguments) -> Made<Value> {
    let (face, space) = outline(arguments)?;
    Ok(Shape::of(space, [face.into()]).into())
}

pub(super) fn prism(arguments: &mut Arguments) -> Made<Value> {
    let height = length(arguments.number()?)?;
    Ok(Shape::of(3, [outline(arguments)?.0.swept(Vector::UP * height).into()]).into())
}

pub(super) fn cylinder(arguments: &mut Arguments) -> Made<Value> {
    let radius = length(arguments.number()?)?;
    let height = length(arguments.number()?)?;
    let sides = if arguments.peek().is_some() { arguments.whole_number()? } else { USUAL_SIDES };
    if sides < 3 {
        return Err(Fault::Degenerate("a cylinder needs 3 sides or more".into()));
    }
    if sides > limits::SIDES {
        return Err(Fault::TooLarge(format!(
            "this cylinder is over the limit of {} sides",
            limits::SIDES
        )));
    }
    let corner = |index: usize| {
        let (sin, cos) = sin_cos(index as f64 * 360.0 / sides as f64);
        Vector([cos, sin, 0.0]) * radius
    };
    let base = Face::of((0..sides).map(corner).collect::<Vec<_>>());
    Ok(Shape::of(3, [base.swept(Vector::UP * height).into()]).into())
}

pub(super) fn polyhedron(arguments: &mut Arguments) -> Made<Value> {
    let (vertices, _) = arguments.points()?;
    let faces = match arguments.topology() {
        Some(topology) => super::topology::faces_for(&topology, vertices.len())?,
        None => listed_faces(arguments, vertices.len())?,
    };
    Ok(Shape::of(3, [polyhedron::polyhedron(&vertices, &faces, arguments.budget)?.into()]).into())
}

fn listed_faces(arguments: &mut Arguments, vertices: usize) -> Made<Vec<Vec<usize>>> {
    let vertex = |value: &Value| match as_whole_number(value) {
        Ok(number) if (1..=vertices).contains(&number) => Ok(number - 1),
        _ => value.mismatch(&format!("the number of a vertex, from 1 to {vertices}")),
    };
    let mut faces = Vec::new();
    for face in &arguments.list()?.items {
        let Value::List(corners) = face else { return face.mismatch("a face such as (1 2 3)") };
        arguments.count(corners.items.len())?;
        faces.push(corners.items.iter().map(vertex).collect::<Made<_>>()?);
    }
    Ok(faces)
}

fn multiply(arguments: &mut Arguments, first: &Shape, second: &Shape) -> Made<Shape> {
    match first.space + second.space {
        ..=3 => first.product(second, arguments.budget),
        space => arguments.fourth_axis(format!("the result would have {space} axes")),
    }
}

pub(super) fn product(arguments: &mut Arguments) -> Made<Value> {
    let mut result = Shape::clone(&*arguments.shape()?);
    while arguments.peek().is_some() {
        let factor = arguments.shape()?;
        result = multiply(arguments, &result, &factor)?;
    }
    Ok(result.into())
}

pub(super) fn extrude(arguments: &mut Arguments) -> Made<Value> {
    let height = Vector([length(arguments.number()?)?, 0.0, 0.0]);
    let base = arguments.last_shape()?;
    Ok(multiply(arguments, &base, &Shape::of(1, [Form::Segment([Vector::ZERO, height])]))?.into())
}

pub(super) fn extrusions(arguments: &mut Arguments) -> Made<Value> {
    let mut sections: Vec<(usize, Shape)> = Vec::new();
    while arguments.peek().is_some() {
        let axis = arguments.axis()?;
        if sections.iter().any(|section| section.0 == axis) {
            return Err(Fault::Mismatch("each section needs an axis of its own".into()));
        }
        let section = arguments.shape()?;
        let space = sections.first().map_or(section.space + 1, |first| first.1.space);
        if section.rank() != Some(space - 1)
            || section.space != space - 1
            || space > 3
            || axis >= space
        {
            let wanted = "faces in the plane, or for a flat result intervals along x and y";
            return Err(Fault::Mismatch(format!(
                "expected {wanted}, found {}",
                cell_kind(&section)
            )));
        }
        // The section's own axes become the other axes, in order.
        let mut axes: Vec<_> = (0..3).filter(|&other| other != axis).collect();
        axes.insert(space - 1, axis);
        let placing = Affine::linear(std::array::from_fn(|at| Vector::axis(axes[at])));
        sections.push((axis, arguments.moved(&section, &placing, space)?));
    }
    let all = Bounds::of_all(sections.iter().map(|section| section.1.bounds()));
    let mut result: Option<Shape> = None;
    for (axis, section) in sections {
        // It overshoots the others, so that its ends cut nothing.
        let start = Vector::axis(axis) * (all.low[axis] - 1.0);
        let reach = Vector::axis(axis) * (all.size()[axis] + 2.0);
        let sweep = |cell: &crate::solid::geometry::Cell| {
            cell.with(cell.form.mapped(|at| at + start).swept(reach))
        };
        let cells: Vec<_> = section.cells.iter().map(sweep).collect();
        let cells = match result {
            Some(so_far) => combine::intersection(&so_far.cells, &cells, arguments.budget)?,
            None => cells,
        };
        result = Some(Shape::new(section.space, cells));
    }
    Ok(result.unwrap_or_default().into())
}

pub(super) fn boundary(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_shape()?;
    Ok(Shape::new(shape.space, skeleton::boundary(&shape.cells, arguments.budget)?).into())
}

pub(super) fn skeleton(arguments: &mut Arguments) -> Made<Value> {
    let rank = arguments.whole_number()?;
    let shape = arguments.last_shape()?;
    if shape.rank().is_some_and(|own| own < rank) {
        return Err(Fault::Mismatch(format!(
            "a shape of {} has no cells of dimension {rank}",
            cell_kind(&shape)
        )));
    }
    Ok(Shape::new(shape.space, skeleton::skeleton(&shape.cells, rank, arguments.budget)?).into())
}

pub(super) fn offset(arguments: &mut Arguments) -> Made<Value> {
    let widths = arguments.numbers()?;
    let shape = arguments.last_shape()?;
    let fills_space = shape.rank() == Some(shape.space);
    let cells = match widths[..] {
        _ if shape.cells.is_empty() => Vec::new(),
        [0.0] if fills_space => shape.cells.clone(),
        [distance] if fills_space => {
            offset::grown(&shape, length(distance.abs())?.copysign(distance), arguments.budget)?
        }
        [width] => offset::thickened(&shape, [length(width)? / 2.0; 2], arguments.budget)?,
        [right, left] if !fills_space && right.min(left) >= 0.0 => {
            length(right + left)?;
            offset::thickened(&shape, [right, left], arguments.budget)?
        }
        _ => {
            return Err(Fault::Mismatch(
                "expected one width, or for a thin shape two that are 0 or more".into(),
            ));
        }
    };
    Ok(Shape::new(shape.space, cells).into())
}
