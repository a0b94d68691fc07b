//! The secondary formulae that make a choice. Each asks a question, and goes on with the answer.

use super::Execution;
use super::arguments::{ELEMENTS_IN_A_STEP, EXACT_INTEGERS, interval, list, number, real};
use super::failure::Reason;
use super::state::Question;
use super::value::{ListId, Value};
use crate::program::Formula;
use crate::term::TOLERANCE;

impl Execution<'_> {
    pub(super) fn ask_member(&mut self, members: Value) -> Result<(), Reason> {
        match self.heap.items(list(members)?).len() {
            0 => return Err(Reason::EmptyList),
            count => self.state.ask(Question::Member(count)),
        }
        Ok(())
    }

    pub(super) fn take_member(&mut self, index: usize) -> Result<(), Reason> {
        let members = list(self.state.inputs[0])?;
        self.finish(&[self.heap.items(members)[index]])
    }

    pub(super) fn ask_between(
        &mut self,
        low: Value,
        high: Value,
        step: Value,
    ) -> Result<(), Reason> {
        let (low, high) = interval(low, high)?;
        let step = number(step)?;
        if step <= 0.0 {
            return Err(Reason::BadStep(step));
        }
        let first = steps_in(low, step);
        let last = steps_in(high, step);
        if first.abs().max(last.abs()) > EXACT_INTEGERS {
            return Err(Reason::NotFinite);
        }
        self.state.ask(Question::Between { first, last, step });
        Ok(())
    }

    pub(super) fn take_between(&mut self, chosen: f64) -> Result<(), Reason> {
        self.finish(&[real(chosen)?])
    }

    /// Executes a formula again, with the real that it asked for after its inputs.
    pub(super) fn take_real(&mut self, formula: Formula, chosen: f64) -> Result<(), Reason> {
        self.state.inputs.push(Value::real(chosen));
        self.evaluate(formula)
    }

    pub(super) fn start_ordering(&mut self, elements: ListId) -> Result<(), Reason> {
        self.state.inputs.extend_from_slice(self.heap.items(elements));
        self.go_on_ordering(0)
    }

    /// Puts one of the elements that are left after the `settled` ones of a `G_ORDER`.
    pub(super) fn take_next(&mut self, settled: usize, index: usize) -> Result<(), Reason> {
        self.state.inputs[1 + settled..][..=index].rotate_right(1);
        self.state.steps += (index / ELEMENTS_IN_A_STEP) as u64;
        self.go_on_ordering(settled + 1)
    }

    /// Asks which of the elements that are left comes next, or else ends `G_ORDER`.
    fn go_on_ordering(&mut self, settled: usize) -> Result<(), Reason> {
        let elements = &self.state.inputs[1..];
        if settled + 1 < elements.len() {
            self.state.ask(Question::Next(settled));
            return Ok(());
        }
        let ordered = self.heap.list(elements);
        self.state.inputs.truncate(1);
        self.finish(&[ordered])
    }
}

/// The whole part of `value / step`, where 0.3 / 0.1 is 3.
fn steps_in(value: f64, step: f64) -> f64 {
    let quotient = value / step;
    if (quotient - quotient.round()).abs() <= TOLERANCE {
        quotient.round()
    } else {
        quotient.trunc()
    }
}
