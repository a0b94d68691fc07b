//! The sentences that both debuggers say. All are safe to print.

use super::backtrack::{Backtracked, Wanted};
use super::edit::Resumed;
use super::moment::{Event, Moment};
use super::offers::{Offer, Refusal};
use super::trace::Outcome;
use super::trigger::Trigger;
use super::{Obstacle, Timeline, Way};
use crate::drawing::rounded;
use crate::space::Rect;
use crate::text::{counted, grouped, number, printable};

/// One line of an explanation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fact {
    /// What it is about, such as `In the way`.
    pub label: &'static str,
    /// What there is to say.
    pub text: String,
}

impl Moment {
    /// What happens at this step, in a few words.
    #[doc(hidden)]
    pub fn headline(&self) -> String {
        match &self.event {
            Event::Goal(number) => format!("Goal {number} starts"),
            Event::Call(callee, _) => callee.clone(),
            Event::Choice(question) => question.title.clone(),
            Event::Leave(_) => format!("{} ends", self.stack.last().map_or("", |unit| &unit.name)),
            Event::Solution(None) => "A solution".to_owned(),
            Event::Solution(Some(objective)) => {
                format!("A solution, with the objective {}", grouped(*objective))
            }
            Event::Failure(fault) => fault.title.clone(),
            Event::TooLong(words) => words.clone(),
        }
    }
}

impl Offer {
    /// Its name, and whether it is taken or why it does not fit.
    #[doc(hidden)]
    pub fn describe(&self) -> String {
        match &self.refusal {
            Some(refusal) => format!("{}: {}", self.label, printable(&refusal.reason)),
            None if self.is_taken => format!("{} (taken)", self.label),
            None => self.label.clone(),
        }
    }
}

impl Timeline {
    /// What has come of setting a breakpoint, or of clearing it.
    #[doc(hidden)]
    pub fn describe_toggle(&self, trigger: &Trigger, is_set: bool) -> String {
        let name = trigger.describe(self.program());
        let hits = self.triggers().find(|&(known, _)| is_set && known == trigger);
        match (hits, self.problem_of(trigger)) {
            (None, _) => format!("Cleared the breakpoint at {name}"),
            (_, Some(problem)) => format!("Breakpoint at {name}, never met: {problem}"),
            (Some((_, 0)), None) => {
                format!("Breakpoint at {name}, which this execution never meets")
            }
            (Some((_, count)), None) => {
                format!("Breakpoint at {name}, met {}", counted(count, "time"))
            }
        }
    }
}

impl Refusal {
    /// The size of the rectangle that was refused, such as `290 × 90`.
    #[doc(hidden)]
    pub fn size(&self) -> String {
        format!("{} × {}", number(self.rect.width()), number(self.rect.height()))
    }

    /// The reason without its Query, such as `needs 290, has 280 along Y`.
    #[doc(hidden)]
    pub fn shortfall(&self) -> &str {
        self.reason.split(" where ").next().unwrap_or_default()
    }

    /// Which cell is in the way, what it holds, and which part of the Query it breaks.
    #[doc(hidden)]
    pub fn facts(&self) -> Vec<Fact> {
        let Some(blocker) = &self.blocker else { return Vec::new() };
        let held = match blocker.properties.pairs() {
            [] => "no properties".to_owned(),
            _ => blocker.properties.to_string(),
        };
        let fact = |label, text: String| Fact { label, text: printable(&text).into_owned() };
        vec![
            fact("In the way", format!("the cell {}", extent(blocker.rect))),
            fact("It holds", held),
            fact("It breaks", blocker.broken.in_english()),
        ]
    }
}

/// A cell's sides, such as `x 0 to 300, y from 190`.
fn extent(rect: Rect) -> String {
    let side = |axis: char, low: f64, high: f64| match (low.is_finite(), high.is_finite()) {
        (true, true) => format!("{axis} {} to {}", rounded(low), rounded(high)),
        (true, false) => format!("{axis} from {}", rounded(low)),
        (false, true) => format!("{axis} up to {}", rounded(high)),
        (false, false) => format!("any {axis}"),
    };
    format!("{}, {}", side('x', rect.x0, rect.x1), side('y', rect.y0, rect.y1))
}

impl Outcome {
    /// Where a branch that was taken by hand leads.
    #[doc(hidden)]
    pub fn of_branch(&self) -> String {
        match self {
            Outcome::Solution(objective) => {
                let objective = objective.map(|it| format!(" with the objective {}", grouped(it)));
                format!("This branch ends in a solution{}", objective.unwrap_or_default())
            }
            Outcome::Failure(reason) => format!("This branch fails: {reason}"),
            Outcome::TooLong => "This branch is longer than the debugger follows".to_owned(),
        }
    }
}

impl Backtracked {
    /// What came of looking for an ending in a direction. Empty if it was found at once.
    #[doc(hidden)]
    pub fn describe(self, wanted: Wanted, way: Way) -> String {
        let noun = match wanted {
            Wanted::Solution => "solution",
            Wanted::Failure => "failure",
        };
        let side = match way {
            Way::Forwards => "later",
            Way::Backwards => "earlier",
        };
        let executions = |count: u64| counted(count as usize, "execution");
        match self {
            Backtracked::Found(0) => String::new(),
            Backtracked::Found(passed) => format!("Backtracked past {}", executions(passed)),
            Backtracked::Exhausted(0) => format!("There is no {side} {noun}"),
            Backtracked::Exhausted(passed) => {
                format!("There is no {side} {noun}: {} tried", executions(passed))
            }
            Backtracked::Paused(passed) => format!("No {noun} in {}", executions(passed)),
        }
    }
}

impl Resumed {
    /// Where the timeline stands after an edit.
    #[doc(hidden)]
    pub fn describe(self) -> String {
        match self {
            Resumed::InPlace => "Resumed here: the edit changes nothing up to this step".to_owned(),
            Resumed::Earlier(step) => {
                format!("Resumed at step {}, the last that is still valid", grouped(step as f64))
            }
        }
    }
}

impl Obstacle {
    /// Why there is nothing to step through.
    #[doc(hidden)]
    pub fn describe(self) -> &'static str {
        match self {
            Obstacle::Errors => "The program has errors, so there is nothing to step through yet.",
            Obstacle::Brief => {
                "A room brief is solved as a whole, so it has no steps to go through."
            }
            Obstacle::NoGoal => "This file is a library: it has no goal to execute.",
        }
    }
}
