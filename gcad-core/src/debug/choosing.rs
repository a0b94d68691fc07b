//! Taking another option at a choice.

use super::Timeline;
use super::names::range_name;
use super::offers::{Offer, Question};
use super::trace::Trace;
use super::variation::Variation;
use crate::engine::{Activity, Pick};
use crate::term::TOLERANCE;
use crate::text::number;

const NO_CHOICE: &str = "There is no choice at this step";

impl Timeline {
    /// The step of the choice that waits here, or that the next reference starts with.
    #[doc(hidden)]
    pub fn upcoming_choice(&self) -> Option<usize> {
        let records = &self.trace.records;
        let step = self.step();
        let next = (records[step].activity != Activity::Choose).then_some(step + 1);
        let step = next.unwrap_or(step);
        (records.get(step)?.activity == Activity::Choose).then_some(step)
    }

    /// The step of the upcoming choice, or else of the latest one that had more than one option.
    #[doc(hidden)]
    pub fn nearest_choice(&self) -> Option<usize> {
        let mut steps = self.trace.decisions.iter().rev().map(|decision| decision.step);
        self.upcoming_choice().or_else(|| steps.find(|&step| step < self.step()))
    }

    /// The choice that waits at a step. The timeline stays where it is.
    #[doc(hidden)]
    pub fn choice_at(&mut self, step: usize) -> Option<Question> {
        let home = self.step();
        self.go_to(step);
        let is_choice = self.trace.machine.choice().is_some();
        let question = is_choice.then(|| self.question());
        self.go_to(home);
        question
    }

    /// The choice that the machine waits at, with the option that this execution takes.
    pub(super) fn question(&mut self) -> Question {
        let decision = self.trace.decision_at(self.step());
        let taken = decision.map(|index| self.trace.decisions[index].pick);
        Question::of(&mut self.trace.machine, taken)
    }

    /// Takes one of the current choice's offers, and stands just after it.
    /// Later choices stay as near to what they were as they can.
    pub fn take(&mut self, offer: &Offer) -> Result<(), String> {
        match (offer.pick, &offer.refusal) {
            (Some(pick), _) => self.vary(pick),
            (None, Some(refusal)) => Err(format!("It does not fit there: {}", refusal.reason)),
            (None, None) => Err("That is not on offer".to_owned()),
        }
    }

    /// Takes the option nearest to a number. If the options are no numbers, it counts them from 1.
    pub fn take_number(&mut self, value: f64) -> Result<(), String> {
        let machine = &self.trace.machine;
        let options = machine.choice().ok_or(NO_CHOICE)?.options;
        let is_within =
            |(low, high): (f64, f64)| (low - TOLERANCE..=high + TOLERANCE).contains(&value);
        let pick = match (options.bounds(), machine.member_numbers(), options.count()) {
            (Some(bounds), ..) => is_within(bounds).then_some(Pick::Number(value)),
            (_, Some(members), _) => {
                let index = members.iter().position(|&member| is_within((member, member)));
                index.map(|index| Pick::Index(index as u32))
            }
            (.., count) => (value.fract() == 0.0 && is_within((1.0, count.unwrap_or(0) as f64)))
                .then(|| options.nth(value as u64 - 1)),
        };
        let refusal = format!("{} is not on offer: {}", number(value), range_name(options));
        self.vary(pick.ok_or(refusal)?)
    }

    pub(super) fn vary(&mut self, pick: Pick) -> Result<(), String> {
        let step = self.step();
        self.trace.machine.choice().ok_or(NO_CHOICE)?;
        match self.trace.decision_at(step).filter(|&it| self.trace.decisions[it].pick != pick) {
            Some(index) => {
                let variation = Variation::at(&self.trace.decisions, index);
                let trace = Trace::record(&self.subject, |at, choice, _| {
                    variation.decide(pick, at, choice)
                });
                self.adopt(trace, step + 1);
            }
            None => self.go_to(step + 1),
        }
        Ok(())
    }
}
