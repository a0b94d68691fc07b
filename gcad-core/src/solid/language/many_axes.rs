//! The operators as they work on more than three axes, and those that drop an axis.

use std::array::from_fn;
use std::rc::Rc;

use super::Value;
use super::arguments::{Arguments, length};
use super::value::kind_of_cells;
use crate::limits::solid::AXES;
use crate::solid::budget::{Fault, Made, allow_cells};
use crate::solid::geometry::higher::{Cell, Complex, Point, along, padded};
use crate::solid::geometry::sin_cos;

impl Arguments<'_> {
    /// The next argument. A list of shapes counts as their structure.
    fn complex(&mut self) -> Made<Complex> {
        let shapes = self.leaves("a shape")?;
        self.structure_of(&shapes)
    }

    /// The structure of all remaining arguments.
    pub(super) fn last_complex(&mut self) -> Made<Complex> {
        let mut shapes = self.leaves("a shape")?;
        while self.peek().is_some() {
            shapes.extend(self.leaves("a shape")?);
        }
        self.structure_of(&shapes)
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    fn structure_of(&mut self, shapes: &[Value]) -> Made<Complex> {
        let mut whole = Complex::default();
        for shape in shapes {
            let next = match shape {
                Value::Shape(shape) => Complex::of(shape, self.budget)?,
                Value::Complex(complex) => Complex::clone(complex),
                other => return other.mismatch("a shape"),
            };
            self.budget.spend(next.weight())?;
            self.same_rank(whole.rank(), next.rank())?;
            whole.axes = whole.axes.max(next.axes);
            whole.cells.extend(next.cells);
            allow_cells(whole.cells.len())?;
        }
        if shapes.len() > 1 { whole.structure(self.budget) } else { Ok(whole) }
    }

    /// One number for each axis, with `rest` for those left out; and how many there were.
    fn coordinates(&mut self, rest: f64) -> Made<(Point, usize)> {
        let numbers = self.numbers()?;
        Ok((padded(&numbers, rest), allow_axes(numbers.len())?))
    }

    /// The result, which is an ordinary shape if it has few enough axes.
    fn made(&mut self, complex: Complex) -> Made<Value> {
        match complex.axes {
            ..=3 => Ok(complex.to_shape(self.budget)?.into()),
            _ => Ok(Value::Complex(Rc::new(complex))),
        }
    }
}

fn allow_axes(axes: usize) -> Made<usize> {
    if axes > AXES {
        let message = format!("this shape would have {axes} axes, over the limit of {AXES}");
        return Err(Fault::TooLarge(message));
    }
    Ok(axes)
}

pub(super) fn cuboid(arguments: &mut Arguments) -> Made<Value> {
    let (size, axes) = arguments.coordinates(0.0)?;
    size[..axes].iter().try_for_each(|&side| length(side).map(drop))?;
    arguments.made(Complex::filling(axes, [Point::default(), size]))
}

fn multiply(arguments: &mut Arguments, first: &Complex, second: &Complex) -> Made<Complex> {
    allow_axes(first.axes + second.axes)?;
    first.product(second, arguments.budget)
}

pub(super) fn product(arguments: &mut Arguments) -> Made<Value> {
    let mut result = arguments.complex()?;
    while arguments.peek().is_some() {
        let factor = arguments.complex()?;
        result = multiply(arguments, &result, &factor)?;
    }
    arguments.made(result)
}

pub(super) fn extrude(arguments: &mut Arguments) -> Made<Value> {
    let end = padded(&[length(arguments.number()?)?], 0.0);
    let base = arguments.last_complex()?;
    let result = multiply(arguments, &base, &Complex::filling(1, [Point::default(), end]))?;
    arguments.made(result)
}

/// Maps the remaining arguments, which are then drawn on at least so many axes.
fn transform(arguments: &mut Arguments, axes: usize, map: impl Fn(Point) -> Point) -> Made<Value> {
    let shape = arguments.last_complex()?;
    arguments.made(Complex { axes: shape.axes.max(axes), ..shape.mapped(map) })
}

pub(super) fn translate(arguments: &mut Arguments) -> Made<Value> {
    let (by, axes) = arguments.coordinates(0.0)?;
    transform(arguments, axes, |point| along(point, by, 1.0))
}

pub(super) fn scale(arguments: &mut Arguments) -> Made<Value> {
    let (factors, count) = arguments.coordinates(1.0)?;
    let factors = if count == 1 { [factors[0]; AXES] } else { factors };
    transform(arguments, 0, |point| from_fn(|axis| point[axis] * factors[axis]))
}

pub(super) fn mirror(arguments: &mut Arguments) -> Made<Value> {
    let mirrored = arguments.any_axis()?;
    transform(arguments, 0, |mut point| {
        point[mirrored] *= -1.0;
        point
    })
}

fn two_axes(arguments: &mut Arguments) -> Made<[usize; 2]> {
    match [arguments.any_axis()?, arguments.any_axis()?] {
        [first, second] if first == second => {
            Err(Fault::Mismatch("the two axes must differ".into()))
        }
        axes => Ok(axes),
    }
}

pub(super) fn shear(arguments: &mut Arguments) -> Made<Value> {
    let [moved, by] = two_axes(arguments)?;
    let factor = arguments.number()?;
    transform(arguments, moved + 1, |mut point| {
        point[moved] += factor * point[by];
        point
    })
}

fn turn_in(arguments: &mut Arguments, [from, toward]: [usize; 2]) -> Made<Value> {
    let (sin, cos) = sin_cos(arguments.number()?);
    transform(arguments, from.max(toward) + 1, |point| {
        let mut turned = point;
        turned[from] = cos * point[from] - sin * point[toward];
        turned[toward] = sin * point[from] + cos * point[toward];
        turned
    })
}

pub(super) fn turn(arguments: &mut Arguments) -> Made<Value> {
    let plane = two_axes(arguments)?;
    turn_in(arguments, plane)
}

pub(super) fn rotate(arguments: &mut Arguments) -> Made<Value> {
    match arguments.any_axis()? {
        axis @ ..3 => turn_in(arguments, [(axis + 1) % 3, (axis + 2) % 3]),
        _ => Err(Fault::Mismatch(
            "only x, y and z can be turned about; `turn` takes any two axes".into(),
        )),
    }
}

fn bounds_of(shape: &Complex) -> Made<[Point; 2]> {
    shape.bounds().ok_or_else(|| Fault::Degenerate("an empty shape has no bounds".into()))
}

pub(super) fn centre(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_complex()?;
    let [low, high] = bounds_of(&shape)?;
    arguments.made(shape.mapped(|point| along(point, along(low, high, 1.0), -0.5)))
}

pub(super) fn bounds(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.last_complex()?;
    arguments.made(Complex::filling(shape.axes, bounds_of(&shape)?))
}

/// A figure of the least and the greatest coordinate along an axis.
pub(super) fn extent(arguments: &mut Arguments, figure: fn(f64, f64) -> f64) -> Made<Value> {
    let axis = arguments.any_axis()?;
    let [low, high] = bounds_of(&arguments.last_complex()?)?;
    Ok(Value::Number(figure(low[axis], high[axis])))
}

pub(super) fn measure(arguments: &mut Arguments) -> Made<Value> {
    Ok(Value::Number(arguments.last_complex()?.measure(arguments.budget)?))
}

pub(super) fn repeat(arguments: &mut Arguments) -> Made<Value> {
    let count = arguments.whole_number()?;
    allow_cells(count)?;
    let (step, axes) = arguments.coordinates(0.0)?;
    let shape = arguments.last_complex()?;
    arguments.budget.spend(count.saturating_mul(shape.weight() + 1))?;
    let copy = |index: usize| shape.mapped(|point| along(point, step, index as f64)).cells;
    let copies = Complex { axes: shape.axes.max(axes), cells: (0..count).flat_map(copy).collect() };
    let whole = copies.structure(arguments.budget)?;
    arguments.made(whole)
}

pub(super) fn structure(arguments: &mut Arguments) -> Made<Value> {
    let whole = arguments.last_complex()?;
    arguments.made(whole)
}

pub(super) fn union(arguments: &mut Arguments) -> Made<Value> {
    let whole = arguments.last_complex()?.union(arguments.budget)?;
    arguments.made(whole)
}

pub(super) fn intersection(arguments: &mut Arguments) -> Made<Value> {
    let mut result = arguments.complex()?;
    while arguments.peek().is_some() {
        let other = arguments.complex()?;
        arguments.same_rank(result.rank(), other.rank())?;
        result = result.intersection(&other, arguments.budget)?;
    }
    arguments.made(result)
}

pub(super) fn difference(arguments: &mut Arguments) -> Made<Value> {
    let shape = arguments.complex()?;
    let cutters = arguments.last_complex()?;
    arguments.same_rank(shape.rank(), cutters.rank())?;
    let left = shape.difference(&cutters, arguments.budget)?;
    arguments.made(left)
}

pub(super) fn cells(arguments: &mut Arguments) -> Made<Value> {
    let Complex { axes, cells } = arguments.last_complex()?;
    let each = cells.into_iter().map(|cell| arguments.made(Complex { axes, cells: vec![cell] }));
    Value::list(each.collect::<Made<Vec<_>>>()?)
}

fn marked(arguments: &mut Arguments, mark: impl FnMut(&mut Cell)) -> Made<Value> {
    let mut shape = arguments.last_complex()?;
    shape.cells.iter_mut().for_each(mark);
    arguments.made(shape)
}

pub(super) fn part(arguments: &mut Arguments) -> Made<Value> {
    let name = arguments.word()?;
    marked(arguments, |cell| _ = cell.part.get_or_insert_with(|| name.clone()))
}

pub(super) fn colour(arguments: &mut Arguments) -> Made<Value> {
    let colour = arguments.colour()?;
    marked(arguments, |cell| _ = cell.colour.get_or_insert(colour))
}

pub(super) fn boundary(arguments: &mut Arguments) -> Made<Value> {
    let boundary = arguments.last_complex()?.boundary(arguments.budget)?;
    arguments.made(boundary)
}

pub(super) fn skeleton(arguments: &mut Arguments) -> Made<Value> {
    let rank = arguments.whole_number()?;
    let shape = arguments.last_complex()?;
    if shape.rank().is_some_and(|own| own < rank) {
        let kind = kind_of_cells(shape.rank());
        return Err(Fault::Mismatch(format!("a shape of {kind} has no cells of dimension {rank}")));
    }
    let skeleton = shape.skeleton(rank, arguments.budget)?;
    arguments.made(skeleton)
}

pub(super) fn slice(arguments: &mut Arguments) -> Made<Value> {
    let axis = arguments.any_axis()?;
    let level = arguments.number()?;
    let slice = with_axis(arguments, axis)?.slice(axis, level, arguments.budget)?;
    without_overlaps(arguments, slice)
}

pub(super) fn project(arguments: &mut Arguments) -> Made<Value> {
    let axis = arguments.any_axis()?;
    let shadow = with_axis(arguments, axis)?.projection(axis, arguments.budget)?;
    without_overlaps(arguments, shadow)
}

/// The remaining arguments, which must have this axis and one more.
fn with_axis(arguments: &mut Arguments, axis: usize) -> Made<Complex> {
    let shape = arguments.last_complex()?;
    match shape.axes {
        _ if shape.cells.is_empty() => Ok(shape),
        1 => Err(Fault::Mismatch("this shape has only one axis, and cannot lose it".into())),
        axes if axis >= axes => {
            Err(Fault::Mismatch(format!("this shape has {axes} axes, and so no axis {}", axis + 1)))
        }
        _ => Ok(shape),
    }
}

fn without_overlaps(arguments: &mut Arguments, shape: Complex) -> Made<Value> {
    // Making an ordinary shape sees to that by itself.
    let shape = if shape.axes > 3 { shape.structure(arguments.budget)? } else { shape };
    arguments.made(shape)
}
