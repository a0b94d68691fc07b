//! An operator's evaluated arguments, taken one by one as what it needs.

use std::collections::VecDeque;
use std::rc::Rc;

use smol_str::SmolStr;

use super::value::{List, Value, kind_of_cells};
use crate::drawing::Colour;
use crate::limits::solid as limits;
use crate::solid::budget::{Budget, Fault, Made, allow_cells};
use crate::solid::geometry::euler::Topology;
use crate::solid::geometry::{Affine, FILM, Shape, Vector, combine};
use crate::source::Span;
use crate::text::number;

pub(super) struct Arguments<'a> {
    rest: VecDeque<(Value, Span)>,
    /// The place of any other fault.
    pub(super) whole: Span,
    /// The argument that was taken last, which a [`Fault::Mismatch`] is about.
    pub(super) blame: Span,
    /// List elements read or made.
    pub(super) steps: usize,
    pub(super) budget: &'a mut Budget,
    /// Whether the operator gave up because it met a fourth axis.
    pub(super) lacks_axes: bool,
}

impl<'a> Arguments<'a> {
    pub(super) fn new(
        values: Vec<(Value, Span)>,
        whole: Span,
        budget: &'a mut Budget,
    ) -> Arguments<'a> {
        Arguments { rest: values.into(), whole, blame: whole, steps: 0, budget, lacks_axes: false }
    }

    pub(super) fn peek(&self) -> Option<&Value> {
        self.rest.front().map(|next| &next.0)
    }

    pub(super) fn next(&mut self, wanted: &str) -> Made<Value> {
        self.blame = self.rest.front().map_or(self.whole, |next| next.1);
        let missing = || Fault::Mismatch(format!("{wanted} is missing"));
        Ok(self.rest.pop_front().ok_or_else(missing)?.0)
    }

    /// The next argument, with any lists in it opened.
    pub(super) fn leaves(&mut self, wanted: &str) -> Made<Vec<Value>> {
        let mut leaves = Vec::new();
        let value = self.next(wanted)?;
        self.count(value.size() - 1)?;
        value.flatten_into(&mut leaves);
        Ok(leaves)
    }

    /// Counts list elements as steps.
    pub(super) fn count(&mut self, elements: usize) -> Made<()> {
        self.steps = self.steps.saturating_add(elements);
        if self.steps > limits::STEPS {
            let limit = crate::text::grouped(limits::STEPS as f64);
            return Err(Fault::TooLarge(format!(
                "this list is over the limit of {limit} elements"
            )));
        }
        Ok(())
    }

    pub(super) fn number(&mut self) -> Made<f64> {
        as_number(&self.next("a number")?)
    }

    pub(super) fn whole_number(&mut self) -> Made<usize> {
        as_whole_number(&self.next("a whole number")?)
    }

    /// The numbers that come next, whether in lists or not.
    pub(super) fn numbers(&mut self) -> Made<Vec<f64>> {
        let mut numbers = Vec::new();
        while self
            .peek()
            .and_then(starts_with_number)
            .unwrap_or(self.peek().is_some() && numbers.is_empty())
        {
            for leaf in self.leaves("a number")? {
                numbers.push(as_number(&leaf)?);
            }
        }
        if numbers.is_empty() {
            return self.next("a number")?.mismatch("a number");
        }
        Ok(numbers)
    }

    /// One to three numbers, one for each axis, with `rest` for those left out; and how many there were.
    pub(super) fn vector(&mut self, rest: f64) -> Made<(Vector, usize)> {
        let numbers = self.numbers()?;
        self.lacks_axes = numbers.len() > 3;
        to_vector(&numbers, rest)
    }

    /// One of the first three axes, counted from 0.
    pub(super) fn axis(&mut self) -> Made<usize> {
        match self.any_axis()? {
            axis @ ..3 => Ok(axis),
            _ => self.fourth_axis("expected x, y or z".into()),
        }
    }

    pub(super) fn any_axis(&mut self) -> Made<usize> {
        let axis = self.whole_number().ok().filter(|&axis| axis < limits::AXES);
        axis.ok_or_else(|| Fault::Mismatch(format!("expected an axis from 1 to {}", limits::AXES)))
    }

    /// Gives up, so that the operator's form for more axes can take over if it has one.
    pub(super) fn fourth_axis<T>(&mut self, message: String) -> Made<T> {
        self.lacks_axes = true;
        Err(Fault::Mismatch(message))
    }

    /// Whether a remaining argument has a shape on more than three axes.
    pub(super) fn has_many_axes(&self) -> bool {
        self.rest.iter().any(|(value, _)| value.has_many_axes())
    }

    /// The next argument, if that is a topology.
    pub(super) fn topology(&mut self) -> Option<Rc<Topology>> {
        let Some(Value::Topology(topology)) = self.peek().cloned() else { return None };
        self.next("a topology").ok().map(|_| topology)
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    pub(super) fn colour(&mut self) -> Made<Colour> {
        match self.next("a colour")? {
            Value::Colour(colour) => Ok(colour),
            other => other.mismatch("a colour"),
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    pub(super) fn list(&mut self) -> Made<Rc<List>> {
        match self.next("a list")? {
            Value::List(list) => self.count(list.items.len()).map(|()| list),
            other => other.mismatch("a list"),
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    pub(super) fn word(&mut self) -> Made<SmolStr> {
        match self.next("a name")? {
            Value::Word(word) => Ok(word),
            other => other.mismatch("a name"),
        }
    }

    /// The points in the next argument, and the most coordinates that one has.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    pub(super) fn points(&mut self) -> Made<(Vec<Vector>, usize)> {
        let mut points = Vec::new();
        let mut space = 1;
        let mut open = vec![self.next("a point")?];
        while let Some(value) = open.pop() {
            self.count(1)?;
            match &value {
                Value::List(list) if matches!(list.items.first(), None | Some(Value::List(_))) => {
                    open.extend(list.items.iter().rev().cloned())
                }
                Value::List(list) => {
                    let (point, count) = to_vector(
                        &list.items.iter().map(as_number).collect::<Made<Vec<_>>>()?,
                        0.0,
                    )?;
                    within_reach(point)?;
                    points.push(point);
                    space = space.max(count);
                }
                _ => return value.mismatch("a point such as (0 0)"),
            }
        }
        Ok((points, space))
    }

    /// The points in all remaining arguments.
    pub(super) fn all_points(&mut self) -> Made<(Vec<Vector>, usize)> {
        let mut points = Vec::new();
        let mut space = 1;
        while self.peek().is_some() {
            let more = self.points()?;
            points.extend(more.0);
            space = space.max(more.1);
        }
        Ok((points, space))
    }

    fn shapes_in_next(&mut self, shapes: &mut Vec<Rc<Shape>>) -> Made<()> {
        for leaf in self.leaves("a shape")? {
            if let Value::Complex(complex) = &leaf {
                let axes = complex.axes;
                return self.fourth_axis(format!(
                    "this shape has {axes} axes, so `slice` it first, down to 3"
                ));
            }
            let Value::Shape(shape) = leaf else { return leaf.mismatch("a shape") };
            self.budget.spend(shape.cells.len() + shape.edges.len())?;
            shapes.push(shape);
        }
        Ok(())
    }

    /// The next argument. A list of shapes counts as their structure.
    pub(super) fn shape(&mut self) -> Made<Rc<Shape>> {
        let mut shapes = Vec::new();
        self.shapes_in_next(&mut shapes)?;
        self.structure(&shapes)
    }

    /// The shapes in all remaining arguments.
    pub(super) fn all_shapes(&mut self) -> Made<Vec<Rc<Shape>>> {
        let mut shapes = Vec::new();
        while self.peek().is_some() {
            self.shapes_in_next(&mut shapes)?;
        }
        Ok(shapes)
    }

    /// The structure of all remaining arguments, of which there must be one.
    pub(super) fn last_shape(&mut self) -> Made<Rc<Shape>> {
        let mut shapes = Vec::new();
        self.shapes_in_next(&mut shapes)?;
        shapes.extend(self.all_shapes()?);
        self.structure(&shapes)
    }

    /// The shapes together, the earlier cutting the later.
    pub(super) fn structure(&mut self, shapes: &[Rc<Shape>]) -> Made<Rc<Shape>> {
        if let [only] = shapes {
            return Ok(only.clone());
        }
        let mut whole = self.gathered(shapes)?;
        whole.cells = combine::structure(&whole.cells, self.budget)?;
        Ok(Rc::new(whole))
    }

    /// The cells and edges of shapes of one kind, overlapping or not.
    pub(super) fn gathered(&mut self, shapes: &[Rc<Shape>]) -> Made<Shape> {
        allow_cells(shapes.iter().map(|shape| shape.cells.len()).sum())?;
        let mut whole = Shape::default();
        for shape in shapes {
            self.alike(&whole, shape)?;
            whole.space = whole.space.max(shape.space);
            whole.cells.extend_from_slice(&shape.cells);
            whole.edges.extend_from_slice(&shape.edges);
        }
        Ok(whole)
    }

    /// Refuses shapes whose cells differ in dimension.
    pub(super) fn alike(&mut self, first: &Shape, second: &Shape) -> Made<()> {
        self.same_rank(first.rank(), second.rank())
    }

    pub(super) fn same_rank(&mut self, first: Option<usize>, second: Option<usize>) -> Made<()> {
        if first.zip(second).is_some_and(|(a, b)| a != b) {
            self.blame = self.whole;
            return Err(Fault::Mismatch(format!(
                "{} and {} cannot be combined",
                kind_of_cells(first),
                kind_of_cells(second)
            )));
        }
        Ok(())
    }

    /// A moved copy, drawn on at least `space` axes.
    pub(super) fn moved(&mut self, shape: &Shape, map: &Affine, space: usize) -> Made<Shape> {
        self.budget.spend(shape.weight())?;
        let moved = Shape { space: shape.space.max(space), ..shape.transformed(map) };
        check_reach(&moved)?;
        Ok(moved)
    }

    /// Checks what an operator made, and that it took all its arguments.
    pub(super) fn finish(&mut self, value: Value) -> Made<Value> {
        if self.peek().is_some() {
            return self.next("")?.mismatch("nothing more");
        }
        match &value {
            Value::Number(number) if !number.is_finite() => {
                return Err(Fault::Degenerate("the result is not a finite number".into()));
            }
            Value::Shape(shape) => {
                allow_cells(shape.cells.len())?;
                check_reach(shape)?;
                self.budget.spend(shape.weight())?;
                if shape.cells.iter().any(|cell| cell.form.measure() <= cell.form.film()) {
                    return Err(too_thin());
                }
            }
            Value::Complex(complex) => {
                allow_cells(complex.cells.len())?;
                let coordinates = complex.bounds().into_iter().flatten().flatten();
                coordinates.map(|it| Vector([it; 3])).try_for_each(within_reach)?;
                self.budget.spend(complex.weight())?;
                if complex.has_film() {
                    return Err(too_thin());
                }
            }
            Value::Number(_)
            | Value::Truth(_)
            | Value::Word(_)
            | Value::Colour(_)
            | Value::List(_)
            | Value::Topology(_)
            | Value::Step(_) => {}
        }
        Ok(value)
    }
}

fn too_thin() -> Fault {
    Fault::Degenerate("this shape is too thin to have an inside".into())
}

/// `None` for a list with nothing in it.
fn starts_with_number(value: &Value) -> Option<bool> {
    match value {
        Value::List(list) => list.items.iter().find_map(starts_with_number),
        Value::Number(_)
        | Value::Truth(_)
        | Value::Word(_)
        | Value::Colour(_)
        | Value::Shape(_)
        | Value::Complex(_)
        | Value::Topology(_)
        | Value::Step(_) => Some(matches!(value, Value::Number(_))),
    }
}

pub(super) fn as_number(value: &Value) -> Made<f64> {
    if let Value::Number(number) = value { Ok(*number) } else { value.mismatch("a number") }
}

#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "a value of any other kind is reported as a mismatch"
)]
pub(super) fn as_whole_number(value: &Value) -> Made<usize> {
    match *value {
        Value::Number(number) if number > -0.5 && (number - number.round()).abs() < 1e-9 => {
            Ok(number.round() as usize)
        }
        _ => value.mismatch("a whole number, 0 or more"),
    }
}

fn to_vector(numbers: &[f64], rest: f64) -> Made<(Vector, usize)> {
    if numbers.len() > 3 {
        return Err(Fault::Mismatch(format!(
            "expected at most 3 coordinates, found {}",
            numbers.len()
        )));
    }
    Ok((Vector::padded(numbers, rest), numbers.len()))
}

/// A length that a shape can have.
pub(super) fn length(value: f64) -> Made<f64> {
    if value <= FILM {
        return Err(Fault::Degenerate(format!(
            "a length must be above 0, and this one is {}",
            number(value)
        )));
    }
    within_reach(Vector([value; 3])).map(|()| value)
}

fn check_reach(shape: &Shape) -> Made<()> {
    shape
        .cells
        .iter()
        .flat_map(|cell| [cell.bounds.low, cell.bounds.high])
        .try_for_each(within_reach)
}

fn within_reach(point: Vector) -> Made<()> {
    if point.0.iter().all(|value| value.abs() <= limits::REACH) {
        return Ok(());
    }
    let limit = crate::text::grouped(limits::REACH);
    Err(Fault::TooLarge(format!("this shape reaches over the limit of {limit} from the origin")))
}
