//! What an expression yields.

use std::rc::Rc;

use smol_str::SmolStr;

use crate::drawing::Colour;
use crate::limits::solid::AXES;
use crate::limits::{NESTING, VALUE_SIZE};
use crate::solid::budget::{Fault, Made};
use crate::solid::geometry::Shape;
use crate::solid::geometry::euler::{Step, Topology};
use crate::solid::geometry::higher::Complex;
use crate::source::Span;
use crate::text::{counted, grouped, number};

#[derive(Clone, Debug)]
pub(in crate::solid) enum Value {
    Number(f64),
    Truth(bool),
    Word(SmolStr),
    Colour(Colour),
    List(Rc<List>),
    Shape(Rc<Shape>),
    /// A shape on more than three axes.
    Complex(Rc<Complex>),
    Topology(Rc<Topology>),
    /// An Euler operator that is still to be applied, with its place in the source.
    Step(Rc<(Step, Span)>),
}

/// Lists share their elements, so each knows how large it would be if it were spelled out.
#[derive(Debug)]
pub(in crate::solid) struct List {
    pub(super) items: Vec<Value>,
    size: usize,
    depth: usize,
}

impl Value {
    pub(in crate::solid) fn list(items: impl IntoIterator<Item = Value>) -> Made<Value> {
        let mut list = List { items: Vec::new(), size: 1, depth: 1 };
        for item in items {
            list.size += item.size();
            if let Value::List(inner) = &item {
                list.depth = list.depth.max(inner.depth + 1);
            }
            if list.size > VALUE_SIZE || list.depth > NESTING {
                let most = grouped(VALUE_SIZE as f64);
                let message =
                    format!("this list is over the limit of {most} elements or {NESTING} levels");
                return Err(Fault::TooLarge(message));
            }
            list.items.push(item);
        }
        Ok(Value::List(Rc::new(list)))
    }

    pub(super) fn size(&self) -> usize {
        if let Value::List(list) = self { list.size } else { 1 }
    }

    /// Whether it is, or holds, a shape on more than three axes.
    pub(super) fn has_many_axes(&self) -> bool {
        match self {
            Value::List(list) => list.items.iter().any(Value::has_many_axes),
            other @ (Value::Number(_)
            | Value::Truth(_)
            | Value::Word(_)
            | Value::Colour(_)
            | Value::Shape(_)
            | Value::Complex(_)
            | Value::Topology(_)
            | Value::Step(_)) => matches!(other, Value::Complex(_)),
        }
    }

    /// Adds it to `leaves`, or if it is a list, all that it holds.
    pub(super) fn flatten_into(&self, leaves: &mut Vec<Value>) {
        match self {
            Value::List(list) => list.items.iter().for_each(|item| item.flatten_into(leaves)),
            Value::Number(_)
            | Value::Truth(_)
            | Value::Word(_)
            | Value::Colour(_)
            | Value::Shape(_)
            | Value::Complex(_)
            | Value::Topology(_)
            | Value::Step(_) => leaves.push(self.clone()),
        }
    }

    /// For a message.
    pub(super) fn describe(&self) -> String {
        match self {
            Value::Number(value) => number(*value),
            Value::Truth(truth) => truth.to_string(),
            Value::Word(_) => "a word".into(),
            Value::Colour(_) => "a colour".into(),
            Value::List(list) => format!("a list of {}", counted(list.items.len(), "element")),
            Value::Shape(shape) => format!("a shape of {}", cell_kind(shape)),
            Value::Complex(complex) => format!("a shape on {} axes", complex.axes),
            Value::Topology(_) => "a topology".into(),
            Value::Step(_) => "a step of a topology".into(),
        }
    }

    pub(super) fn mismatch<T>(&self, wanted: &str) -> Made<T> {
        Err(Fault::Mismatch(format!("expected {wanted}, found {}", self.describe())))
    }
}

pub(super) fn cell_kind(shape: &Shape) -> &'static str {
    kind_of_cells(shape.rank())
}

pub(super) fn kind_of_cells(rank: Option<usize>) -> &'static str {
    const KINDS: [&str; AXES + 1] =
        ["points", "segments", "faces", "bodies", "4-cells", "5-cells", "6-cells"];
    rank.map_or("no cells", |rank| KINDS[rank])
}

impl From<Shape> for Value {
    fn from(shape: Shape) -> Value {
        Value::Shape(Rc::new(shape))
    }
}
