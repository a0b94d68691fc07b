//! The console and the watches: what an expression comes to at a step, in words.

use super::Timeline;
use super::evaluation::{Evaluator, Meaning, Undefined, starts_as_query};
use super::expression::Expression;
use super::variables::Variable;
use crate::diagnostic::{closest, quoted};
use crate::engine::{Lookup, Value};
use crate::program::Program;
use crate::space::{Query, Rect};
use crate::text::grouped;

/// What an expression comes to at one step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    /// In words, safe to print.
    pub text: String,
    /// For a Query, its region.
    pub region: Vec<Rect>,
    /// The value, if it is one, with a way to its elements.
    #[doc(hidden)]
    pub variable: Option<Variable>,
}

impl Answer {
    fn words(text: impl Into<String>) -> Answer {
        Answer { text: text.into(), region: Vec::new(), variable: None }
    }
}

impl Timeline {
    /// Evaluates a symbol, a Query, an expression such as `N + 1 > 7`, a reference `(secondary G_PLS (X 1) (Y))`, or
    /// `G_PLS X 1` for short. A symbol is that of the innermost Unit which has it, from `level` of the stack outwards.
    /// A disconfirmation is an answer, not an error.
    pub fn evaluate(&mut self, text: &str, level: usize) -> Result<Answer, String> {
        let expression = self.read_expression(text)?;
        Ok(self.answer(&expression, level)?)
    }

    /// Whether an expression can have an answer at some step. If not, says why.
    pub fn vet(&mut self, text: &str, level: usize) -> Result<(), String> {
        let expression = self.read_expression(text)?;
        match self.answer(&expression, level) {
            Ok(_) | Err(Undefined::Unbound(_)) => Ok(()),
            Err(Undefined::Invalid(sentence)) => Err(sentence),
        }
    }

    /// Whether the word on the left of `=` or `has` is a symbol to compare, and not a property in a short Query.
    #[doc(hidden)]
    pub fn reads_as_symbol(&self, word: &str, level: usize) -> bool {
        let machine = &self.trace.machine;
        matches!(machine.look_up_outwards(level, word), Lookup::Bound(_))
            || (is_name(self.program(), word) && !machine.has_met_property(word))
    }

    /// The names of the program's symbols and constants, some of them more than once.
    #[doc(hidden)]
    pub fn symbol_names(&self) -> impl Iterator<Item = &str> {
        names(self.program())
    }

    pub(super) fn read_expression(&self, text: &str) -> Result<Expression, String> {
        Expression::read(text, &|word| is_name(self.program(), word))
    }

    /// Refuses a name that no Unit has, since nothing would ever come of waiting for its value.
    pub(super) fn check_name(&self, name: &str) -> Result<(), String> {
        if is_name(self.program(), name) {
            return Ok(());
        }
        let meant = closest(name, self.symbol_names());
        let hint = meant.map(|meant| format!("; did you mean {}?", quoted(meant)));
        Err(format!("No symbol is named {}{}", quoted(name), hint.unwrap_or_default()))
    }

    pub(super) fn evaluator(&mut self, level: usize) -> Evaluator<'_> {
        Evaluator { machine: &mut self.trace.machine, subject: &self.subject, level }
    }

    fn answer(&mut self, expression: &Expression, level: usize) -> Result<Answer, Undefined> {
        Ok(match self.evaluator(level).meaning(expression)? {
            Meaning::Truth(truth) => Answer::words(truth.to_string()),
            Meaning::Disconfirmed(reason) => Answer::words(format!("disconfirmed: {reason}")),
            Meaning::Open(phrase) => Answer::words(phrase),
            Meaning::Values(values) => match values[..] {
                [] => Answer::words("confirmed"),
                [value] => {
                    self.value_answer(value, matches!(expression, Expression::Literal(_)))?
                }
                _ => {
                    let shown = values.iter().map(|&value| self.trace.machine.show(value));
                    Answer::words(shown.collect::<Vec<_>>().join("  "))
                }
            },
        })
    }

    /// A malformed Query is an error if it was typed. In a symbol it may be a template, and is shown as it is.
    fn value_answer(&self, value: Value, is_typed: bool) -> Result<Answer, Undefined> {
        let machine = &self.trace.machine;
        let query = starts_as_query(machine, value).then(|| Query::from_term(&machine.term(value)));
        let answer = match query {
            Some(Ok(query)) => self.region(&query),
            Some(Err(error)) if is_typed => {
                return Err(Undefined::Invalid(format!("Not a Query: {}", error.message)));
            }
            Some(Err(_)) | None => Answer::words(machine.show(value)),
        };
        Ok(Answer { variable: Some(Variable::of(machine, String::new(), value)), ..answer })
    }

    fn region(&self, query: &Query) -> Answer {
        let machine = &self.trace.machine;
        let region = machine.latest_goal().map(|_| machine.region(query)).unwrap_or_default();
        let text = match region.iter().map(|rect| rect.area()).sum::<f64>() {
            _ if region.is_empty() => "an empty region".to_owned(),
            area if area.is_finite() => format!("a region of area {}", grouped(area)),
            _ => "an unbounded region".to_owned(),
        };
        Answer { region, ..Answer::words(text) }
    }
}

fn names(program: &Program) -> impl Iterator<Item = &str> {
    let symbols = program.definitions.iter().flat_map(|definition| {
        let outputs = definition.references.iter().flat_map(|reference| &reference.outputs);
        let named = definition.inputs.iter().chain(outputs).map(|name| name.text.as_str());
        named.chain(definition.properties.iter().filter_map(|property| property.name.as_text()))
    });
    symbols.chain(program.constants.names())
}

fn is_name(program: &Program, word: &str) -> bool {
    names(program).any(|name| name == word)
}
