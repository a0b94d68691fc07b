//! Working out a solid's value, within its limits.
//!
//! This is a recursive interpreter of resolved expressions. A call has one frame, a stack of values
//! that variables refer to by position: the parameters, and then what `let` and `for` bind. Three
//! things are bounded: the depth of the recursion, the number of steps, and the geometric work.
//! Errors are built in functions of their own, which keeps the recursion's stack frames small.

use std::rc::Rc;

use super::arguments::Arguments;
use super::operators::{Action, Operator};
use super::{Expression, Kind, Library, Solid, Value};
use crate::diagnostic::{Diagnostic, quoted};
use crate::limits::solid as limits;
use crate::solid::budget::{Budget, Fault};
use crate::solid::geometry::Shape;
use crate::source::Span;
use crate::text::grouped;

/// Solving equations takes as much of the stack as so many nested expressions.
const SOLVING_DEPTH: usize = 8;

/// Boxed, to keep the frames of the recursion small.
pub(super) type Outcome<T> = Result<T, Box<Diagnostic>>;

/// The error for a fault at a place.
pub(in crate::solid) fn diagnose(fault: Fault, span: Span) -> Diagnostic {
    match fault {
        Fault::Mismatch(message) => Diagnostic::error("solid-mismatch", span, message),
        Fault::Degenerate(message) => Diagnostic::error("degenerate-solid", span, message),
        Fault::TooLarge(message) => Diagnostic::error("solid-over-limit", span, message),
        Fault::Spent => Diagnostic::error(
            "solid-over-limit",
            span,
            "this shape is over the limit on geometric work",
        )
        .with_hint("use fewer cells or sides, or let fewer of them overlap"),
    }
}

pub(in crate::solid) struct Evaluator<'a> {
    pub(super) library: &'a Library,
    pub(in crate::solid) budget: Budget,
    /// Whether the budget stopped it.
    pub(super) is_spent: bool,
    pub(in crate::solid) steps: usize,
    pub(super) depth: usize,
    /// Whether it only tries equations out, to see which of them say the same.
    pub(super) is_probing: bool,
}

impl<'a> Evaluator<'a> {
    pub(in crate::solid) fn new(library: &'a Library, work: usize) -> Evaluator<'a> {
        Evaluator {
            library,
            budget: Budget(work),
            is_spent: false,
            steps: 0,
            depth: 0,
            is_probing: false,
        }
    }

    /// A solid's shape. It takes those of the named values that it has parameters for.
    pub(in crate::solid) fn shape(
        &mut self,
        solid: &Solid,
        named: &[(&str, Value)],
    ) -> Result<Rc<Shape>, Diagnostic> {
        let value = self.value(solid, named)?;
        let mut result =
            Arguments::new(vec![(value, solid.body.span)], solid.body.span, &mut self.budget);
        result.shape().map_err(|fault| diagnose(fault, solid.body.span))
    }

    pub(super) fn value(
        &mut self,
        solid: &Solid,
        named: &[(&str, Value)],
    ) -> Result<Value, Diagnostic> {
        let given =
            |name: &str| named.iter().rfind(|pair| pair.0 == name).map(|pair| pair.1.clone());
        let given = solid.parameters.iter().map(|parameter| given(&parameter.name.text)).collect();
        self.call(solid, given, None).map_err(|error| *error)
    }

    fn call(
        &mut self,
        solid: &Solid,
        given: Vec<Option<Value>>,
        site: Option<Span>,
    ) -> Outcome<Value> {
        let mut frame = match self.ties(solid) {
            Some(ties) => {
                self.depth += SOLVING_DEPTH;
                let frame = self.tied_frame(solid, ties, given, site.unwrap_or(solid.name.span));
                self.depth -= SOLVING_DEPTH;
                frame?
            }
            None => self.plain_frame(solid, given)?,
        };
        for (slot, parameter) in solid.parameters.iter().enumerate() {
            for guard in &parameter.guards {
                if !self.holds(guard, &mut frame)? {
                    return Err(failed_guard(solid, slot, &frame[slot], guard.span, site));
                }
            }
        }
        self.evaluate(&solid.body, &mut frame).map_err(|error| called_at(error, site))
    }

    /// The given values, with defaults for the rest.
    pub(super) fn plain_frame(
        &mut self,
        solid: &Solid,
        given: Vec<Option<Value>>,
    ) -> Outcome<Vec<Value>> {
        let mut frame = Vec::with_capacity(given.len());
        for given in given {
            let value = given.map_or_else(|| self.default(solid, &mut frame), Ok)?;
            frame.push(value);
        }
        Ok(frame)
    }

    /// The default of the parameter that comes after those in the frame.
    pub(super) fn default(&mut self, solid: &Solid, frame: &mut Vec<Value>) -> Outcome<Value> {
        let parameter = &solid.parameters[frame.len()];
        match &parameter.default {
            Some(default) => self.evaluate(default, frame),
            None => Err(unset(&parameter.name)),
        }
    }

    pub(super) fn evaluate(
        &mut self,
        expression: &Expression,
        frame: &mut Vec<Value>,
    ) -> Outcome<Value> {
        self.steps += 1;
        if self.depth >= limits::DEPTH || self.steps > limits::STEPS {
            return Err(endless(expression.span, self.depth >= limits::DEPTH));
        }
        self.depth += 1;
        let value = self.dispatch(expression, frame);
        self.depth -= 1;
        value
    }

    fn dispatch(&mut self, expression: &Expression, frame: &mut Vec<Value>) -> Outcome<Value> {
        let span = expression.span;
        match &expression.kind {
            Kind::Constant(value) => Ok(value.clone()),
            Kind::Variable(slot) => Ok(frame[*slot].clone()),
            Kind::Broken(error) => Err(error.clone()),
            Kind::List(items) => {
                let items = self.each(items, frame)?;
                Value::list(items.into_iter().map(|item| item.0))
                    .map_err(|fault| self.stop(fault, span))
            }
            Kind::Call(index, arguments) => {
                let solid = &self.library.solids[*index];
                let mut given = vec![None; solid.parameters.len()];
                for (position, argument) in arguments {
                    given[*position] = Some(self.evaluate(argument, frame)?);
                }
                self.call(solid, given, Some(span))
            }
            Kind::Operation(operator, operands) => self.operation(operator, operands, span, frame),
        }
    }

    fn each(
        &mut self,
        expressions: &[Expression],
        frame: &mut Vec<Value>,
    ) -> Outcome<Vec<(Value, Span)>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            values.push((self.evaluate(expression, frame)?, expression.span));
        }
        Ok(values)
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    fn holds(&mut self, condition: &Expression, frame: &mut Vec<Value>) -> Outcome<bool> {
        match self.evaluate(condition, frame)? {
            Value::Truth(truth) => Ok(truth),
            other => {
                other.mismatch("a condition").map_err(|fault| self.stop(fault, condition.span))
            }
        }
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a value of any other kind is reported as a mismatch"
    )]
    fn operation(
        &mut self,
        operator: &Operator,
        operands: &[Expression],
        span: Span,
        frame: &mut Vec<Value>,
    ) -> Outcome<Value> {
        match (&operator.action, operands) {
            (Action::If, [condition, then, otherwise @ ..]) => {
                match (self.holds(condition, frame)?, otherwise) {
                    (true, _) => self.evaluate(then, frame),
                    (false, [otherwise]) => self.evaluate(otherwise, frame),
                    (false, _) => Value::list([]).map_err(|fault| self.stop(fault, span)),
                }
            }
            (&Action::Until(decisive), _) => {
                for condition in operands {
                    if self.holds(condition, frame)? == decisive {
                        return Ok(Value::Truth(decisive));
                    }
                }
                Ok(Value::Truth(!decisive))
            }
            (Action::Require, [conditions @ .., body]) => {
                for condition in conditions {
                    if !self.holds(condition, frame)? {
                        return Err(failed_requirement(condition.span));
                    }
                }
                self.evaluate(body, frame)
            }
            (Action::Let, [values @ .., body]) => {
                for value in values {
                    let value = self.evaluate(value, frame)?;
                    frame.push(value);
                }
                let result = self.evaluate(body, frame);
                frame.truncate(frame.len() - values.len().min(frame.len()));
                result
            }
            (Action::For, [source, body]) => {
                let list = match self.evaluate(source, frame)? {
                    Value::List(list) => list,
                    other => {
                        return other
                            .mismatch("a list")
                            .map_err(|fault| self.stop(fault, source.span));
                    }
                };
                let mut results = Vec::with_capacity(list.items.len());
                for item in &list.items {
                    frame.push(item.clone());
                    results.push(self.evaluate(body, frame)?);
                    frame.pop();
                }
                Value::list(results).map_err(|fault| self.stop(fault, span))
            }
            _ => {
                let values = self.each(operands, frame)?;
                self.apply(operator, values, span)
            }
        }
    }

    #[inline(never)]
    fn apply(
        &mut self,
        operator: &Operator,
        values: Vec<(Value, Span)>,
        span: Span,
    ) -> Outcome<Value> {
        let retry = operator.on_many_axes.map(|function| (function, values.clone()));
        let mut arguments = Arguments::new(values, span, &mut self.budget);
        let mut made = match operator.action {
            Action::Apply(function) => function(&mut arguments),
            Action::If | Action::Until(_) | Action::Require | Action::Let | Action::For => {
                Err(Fault::Mismatch(format!("expected {}", operator.clause.usage)))
            }
        };
        // The operands need more than three axes, so the operator's general form takes over.
        if let Some((function, values)) = retry.filter(|_| arguments.lacks_axes) {
            arguments = Arguments::new(values, span, &mut self.budget);
            made = function(&mut arguments);
        }
        let made = made.and_then(|value| arguments.finish(value));
        let Arguments { blame, whole, steps, .. } = arguments;
        self.steps += steps.min(limits::STEPS + 1);
        made.map_err(|fault| {
            let is_argument = matches!(fault, Fault::Mismatch(_));
            let mut error = self.stop(fault, if is_argument { blame } else { whole });
            if is_argument {
                error.hint = Some(format!("write {}", operator.clause.usage));
            }
            error
        })
    }

    #[inline(never)]
    fn stop(&mut self, fault: Fault, span: Span) -> Box<Diagnostic> {
        self.is_spent = fault == Fault::Spent;
        Box::new(diagnose(fault, span))
    }
}

#[cold]
fn endless(span: Span, is_deep: bool) -> Box<Diagnostic> {
    let message = match is_deep {
        true => format!("solids and operators are nested over the limit of {}", limits::DEPTH),
        false => format!("this solid is over the limit of {} steps", grouped(limits::STEPS as f64)),
    };
    let hint = "a solid that calls itself needs an `if` that ends it soon";
    Box::new(Diagnostic::error("solid-over-limit", span, message).with_hint(hint))
}

#[cold]
fn unset(name: &crate::program::Name) -> Box<Diagnostic> {
    let message = format!("{} has no default, and needs a value", quoted(&name.text));
    Box::new(Diagnostic::error("bad-solid-call", name.span, message))
}

#[cold]
fn failed_requirement(span: Span) -> Box<Diagnostic> {
    Box::new(Diagnostic::error("failed-guard", span, "this condition does not hold"))
}

#[cold]
fn failed_guard(
    solid: &Solid,
    slot: usize,
    value: &Value,
    guard: Span,
    site: Option<Span>,
) -> Box<Diagnostic> {
    let parameter = quoted(&solid.parameters[slot].name.text);
    let solid = quoted(&solid.name.text);
    let message = format!("{parameter} is {}, which fails a guard of {solid}", value.describe());
    Box::new(match site {
        Some(site) => {
            Diagnostic::error("failed-guard", site, message).with_label(guard, "the guard")
        }
        None => Diagnostic::error("failed-guard", guard, message),
    })
}

/// Notes the outermost call, which is the one in the user's own solid.
#[cold]
fn called_at(mut error: Box<Diagnostic>, site: Option<Span>) -> Box<Diagnostic> {
    const NOTE: &str = "reached from this call";
    match site.filter(|site| *site != error.span) {
        Some(site) => {
            error.labels.retain(|label| label.message != NOTE);
            Box::new(error.with_label(site, NOTE))
        }
        None => error,
    }
}
