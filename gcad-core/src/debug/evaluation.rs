//! Evaluating an [`Expression`] at a step, with the engine's own built-ins and without disturbing the execution.

use super::Subject;
use super::expression::Expression;
use crate::diagnostic::quoted;
use crate::engine::{Evaluated, Lookup, Machine, Value};
use crate::program::Builtin;
use crate::space::Query;
use crate::syntax::QueryWord;
use crate::term::Term;
use crate::text::{counted, number, shortened};

/// The characters of a value that an error message shows.
const SHOWN_IN_ERRORS: usize = 60;

/// What an expression comes to.
pub(super) enum Meaning {
    /// A value, or the outputs of a confirmed formula.
    Values(Vec<Value>),
    Truth(bool),
    /// A formula is disconfirmed, for this reason.
    Disconfirmed(String),
    /// A formula has no one result here, as this phrase says.
    Open(String),
}

/// Why an expression has no meaning at a step.
pub(super) enum Undefined {
    /// This symbol has no value here. It may have one at another step.
    Unbound(String),
    /// Something is of the wrong kind, as this sentence says.
    Invalid(String),
}

impl From<Undefined> for String {
    fn from(undefined: Undefined) -> String {
        match undefined {
            Undefined::Unbound(name) => format!("{} has no value here", quoted(&name)),
            Undefined::Invalid(sentence) => sentence,
        }
    }
}

/// A step, seen from one Unit of its stack.
pub(super) struct Evaluator<'a> {
    pub(super) machine: &'a mut Machine,
    pub(super) subject: &'a Subject,
    pub(super) level: usize,
}

impl Evaluator<'_> {
    pub(super) fn meaning(&mut self, expression: &Expression) -> Result<Meaning, Undefined> {
        let one = |value| Meaning::Values(vec![value]);
        Ok(match expression {
            Expression::Literal(term) => one(self.machine.constant(term)),
            Expression::Symbol(name) => one(self.named(name)?.ok_or_else(|| unbound(name))?),
            Expression::SymbolOrWord(name) => match self.named(name)? {
                Some(value) => one(value),
                None => one(self.machine.constant(&Term::text(name))),
            },
            Expression::List(parts) => {
                let elements = self.values(parts)?;
                one(self.machine.list_of(&elements))
            }
            Expression::Call(name, inputs) => {
                let inputs = self.values(inputs)?;
                self.call(name, inputs)
            }
            Expression::Comparison(name, operands) => Meaning::Truth(self.compare(name, operands)?),
            Expression::Has(list, element) => Meaning::Truth(self.has(list, element)?),
            Expression::Not(part) => Meaning::Truth(!self.holds(part)?),
            Expression::All(parts) => Meaning::Truth(!self.any_is(false, parts)?),
            Expression::Any(parts) => Meaning::Truth(self.any_is(true, parts)?),
        })
    }

    /// Takes an expression as a condition. A formula holds if it is confirmed, and a Query if it has a region.
    pub(super) fn holds(&mut self, expression: &Expression) -> Result<bool, Undefined> {
        let is_formula = matches!(expression, Expression::Call(..));
        match self.meaning(expression)? {
            Meaning::Truth(truth) => Ok(truth),
            Meaning::Disconfirmed(_) => Ok(false),
            Meaning::Open(phrase) => Err(Undefined::Invalid(format!("That is {phrase}"))),
            Meaning::Values(values) => match values[..] {
                [value] if let Some(query) = query_of(self.machine, value) => {
                    Ok(self.machine.latest_goal().is_some()
                        && !self.machine.region(&query).is_empty())
                }
                [value] if !is_formula || is_number(value) => {
                    Err(self.wrong_kind(value, "neither true nor false"))
                }
                _ => Ok(true),
            },
        }
    }

    /// The value of a symbol, or else of a constant. `None` if the name is neither.
    fn named(&mut self, name: &str) -> Result<Option<Value>, Undefined> {
        match self.machine.look_up_outwards(self.level, name) {
            Lookup::Bound(value) => Ok(Some(value)),
            Lookup::Unbound => Err(unbound(name)),
            Lookup::Undeclared => {
                let constant = self.subject.program.constants.named(name);
                let node = constant.and_then(|constant| constant.value.as_ref());
                Ok(node.map(|node| self.machine.constant(&node.to_term())))
            }
        }
    }

    fn value(&mut self, expression: &Expression) -> Result<Value, Undefined> {
        let found = match self.meaning(expression)? {
            Meaning::Values(values) if let [value] = values[..] => return Ok(value),
            Meaning::Values(values) => counted(values.len(), "output"),
            Meaning::Truth(truth) => truth.to_string(),
            Meaning::Disconfirmed(reason) => format!("a disconfirmation: {reason}"),
            Meaning::Open(phrase) => phrase,
        };
        Err(Undefined::Invalid(format!("Expected a value, but found {found}")))
    }

    fn values(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Undefined> {
        expressions.iter().map(|expression| self.value(expression)).collect()
    }

    /// Whether some part has this truth. The parts after it are not evaluated.
    fn any_is(&mut self, truth: bool, parts: &[Expression]) -> Result<bool, Undefined> {
        for part in parts {
            if self.holds(part)? == truth {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn compare(&mut self, name: &str, operands: &[Expression]) -> Result<bool, Undefined> {
        let operands = self.values(operands)?;
        // The built-in would be disconfirmed, and so make `not NAME < 7` true.
        let stranger = operands.iter().find(|&&operand| !is_number(operand));
        match stranger {
            Some(&stranger) if name != "G_EQ" => Err(self.wrong_kind(stranger, "not a number")),
            Some(_) | None => Ok(self.confirms(name, operands)),
        }
    }

    fn has(&mut self, list: &Expression, element: &Expression) -> Result<bool, Undefined> {
        let list = self.value(list)?;
        let wanted = self.value(element)?;
        let elements = self.machine.elements(list).map(<[Value]>::to_vec);
        let elements = elements.ok_or_else(|| self.wrong_kind(list, "not a list"))?;
        Ok(elements.into_iter().any(|element| self.confirms("G_EQ", vec![element, wanted])))
    }

    fn confirms(&mut self, name: &str, inputs: Vec<Value>) -> bool {
        let scratch = self.subject.scratch;
        Builtin::named(name).is_some_and(|it| self.machine.probe(scratch, it, inputs).is_ok())
    }

    fn call(&mut self, name: &str, inputs: Vec<Value>) -> Meaning {
        let Some(builtin) = Builtin::named(name) else {
            return Meaning::Disconfirmed(format!("no formula is named {}", quoted(name)));
        };
        if self.machine.latest_goal().is_none() && builtin.reads_map() {
            return Meaning::Open("unknown: there is no map before the first goal".to_owned());
        }
        match self.machine.probe(self.subject.scratch, builtin, inputs) {
            Err(reason) => Meaning::Disconfirmed(self.machine.explain(reason)),
            Ok(Evaluated::Outputs(outputs)) => Meaning::Values(outputs),
            Ok(Evaluated::Choice { count, bounds }) => {
                let among = count.map_or("the reals".into(), |it| counted(it as usize, "option"));
                let range =
                    bounds.map(|(low, high)| format!(" from {} to {}", number(low), number(high)));
                Meaning::Open(format!("a choice among {among}{}", range.unwrap_or_default()))
            }
        }
    }

    fn wrong_kind(&self, value: Value, complaint: &str) -> Undefined {
        let shown = shortened(&self.machine.show(value), SHOWN_IN_ERRORS);
        Undefined::Invalid(format!("{shown} is {complaint}"))
    }
}

fn is_number(value: Value) -> bool {
    matches!(value, Value::Int(_) | Value::Real(_))
}

fn unbound(name: &str) -> Undefined {
    Undefined::Unbound(name.to_owned())
}

/// Whether a value is a list that starts as a Query does. It costs the same for a list of any size.
pub(super) fn starts_as_query(machine: &Machine, value: Value) -> bool {
    let head = machine.elements(value).and_then(|elements| machine.characters(*elements.first()?));
    head.is_some_and(QueryWord::is_meant_by)
}

/// The Query that a value spells, if it spells one.
pub(super) fn query_of(machine: &Machine, value: Value) -> Option<Query> {
    starts_as_query(machine, value).then(|| Query::from_term(&machine.term(value)).ok())?
}
