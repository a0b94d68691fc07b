//! Taking another option at a choice: as a target of `stepIn`, at the console, or by the requests `gcad/options` and `gcad/take`.

use gcad_core::debug::{Offer, Question};
use gcad_core::text::counted;
use serde_json::{Value, json};

use super::protocol::{Fields, Reply};
use super::session::Session;

/// The options of one response. A placement on a fine grid may have a million candidates.
pub(super) const MOST_OPTIONS: usize = 1_000;

const NO_CHOICE: &str = "The execution has made no choice up to here";

/// What is to be taken.
#[derive(Clone, Copy)]
pub(super) enum Selection {
    /// By its position in the list of options, from 1.
    Listed(usize),
    /// A value if the options are numbers, and otherwise a position.
    Typed(f64),
}

impl Session {
    /// Answers `stepInTargets` with the options of the choice that comes next.
    pub(super) fn step_in_targets(&mut self, arguments: Fields<'_>) -> Reply {
        self.level(arguments)?;
        let question = self.timeline.upcoming_choice().and_then(|it| self.timeline.choice_at(it));
        let offers = question.iter().flat_map(|question| question.offers.iter().zip(1_usize..));
        let targets = offers.filter(|(offer, _)| offer.fits()).take(MOST_OPTIONS);
        let targets = targets.map(|(offer, id)| json!({"id": id, "label": offer.describe()}));
        Ok(json!({"targets": targets.collect::<Vec<_>>()}))
    }

    /// Answers a `stepIn` that has a target.
    pub(super) fn step_into_target(&mut self, id: usize) -> Reply {
        self.timeline.upcoming_choice().ok_or("No choice comes next")?;
        let news = self.take(Selection::Listed(id))?;
        self.note(&news);
        Ok(Value::Null)
    }

    /// Answers `gcad/options`.
    pub(super) fn list_options(&mut self) -> Reply {
        let (step, question) = self.nearest_choice()?;
        Ok(json!({
            "step": step,
            "title": question.title,
            "isNumeric": question.is_numeric,
            "options": options(&question),
        }))
    }

    /// Answers `gcad/take`.
    pub(super) fn take_option(&mut self, arguments: Fields<'_>) -> Reply {
        let news = self.take(match arguments.number("value")? {
            Some(value) => Selection::Typed(value),
            None => Selection::Listed(arguments.required_count("option")?),
        })?;
        self.note(&news);
        Ok(json!({"outcome": news}))
    }

    /// The choice that comes next, or else the latest, with its step.
    pub(super) fn nearest_choice(&mut self) -> Result<(usize, Question), String> {
        let step = self.timeline.nearest_choice().ok_or(NO_CHOICE)?;
        Ok((step, self.timeline.choice_at(step).ok_or(NO_CHOICE)?))
    }

    /// Takes an option of the nearest choice, stops just after it, and says where that branch leads.
    pub(super) fn take(&mut self, selection: Selection) -> Result<String, String> {
        let (step, question) = self.nearest_choice()?;
        let home = self.timeline.step();
        self.timeline.go_to(step);
        let taken = match selection {
            Selection::Typed(value) if question.is_numeric => self.timeline.take_number(value),
            Selection::Typed(value) if value.fract() != 0.0 => Err(not_listed(&question)),
            Selection::Typed(value) => self.take_listed(&question, value as usize),
            Selection::Listed(position) => self.take_listed(&question, position),
        };
        taken.inspect_err(|_| self.timeline.go_to(home))?;
        self.stop("step");
        Ok(self.timeline.outcome().of_branch())
    }

    fn take_listed(&mut self, question: &Question, position: usize) -> Result<(), String> {
        let offer = position.checked_sub(1).and_then(|index| question.offers.get(index));
        self.timeline.take(offer.ok_or_else(|| not_listed(question))?)
    }
}

fn not_listed(question: &Question) -> String {
    format!("The list has {}, counted from 1", counted(question.offers.len(), "option"))
}

/// A question's options, for the requests that are this adapter's own.
pub(super) fn options(question: &Question) -> Vec<Value> {
    let option = |(offer, number): (&Offer, usize)| {
        json!({
            "number": number,
            "label": offer.label,
            "isTaken": offer.is_taken,
            "refusal": offer.refusal.as_ref().map(|refusal| refusal.shortfall()),
        })
    };
    question.offers.iter().zip(1..).take(MOST_OPTIONS).map(option).collect()
}
