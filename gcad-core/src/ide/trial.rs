//! A short search, for a goal's lens and for a picture of what a Unit builds.

use std::sync::atomic::{AtomicBool, Ordering};

use super::View;
use crate::design::Design;
use crate::diagnostic::Diagnostic;
use crate::engine::Machine;
use crate::search::{self, Budget, FailureCount, Keep, Run, Search, Settings};
use crate::source::Span;
use crate::text::{counted, grouped, printable, shortened};

/// The search ends at whichever of these two comes first, so that an editor never waits long.
const EVALUATIONS: u64 = 2_000;
const SECONDS: f64 = 1.0;

pub(super) struct Trial {
    pub(super) run: Run,
    /// The best solution, or else what the commonest failure had built.
    pub(super) design: Design,
}

/// How a goal fared in a short search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// One line.
    pub text: String,
    /// Whether the program has a solution.
    pub is_solved: bool,
}

impl View {
    /// This file's goals and plans, in order.
    pub fn goals(&self) -> Vec<Span> {
        self.all_goals().into_iter().filter(|goal| goal.file == self.file).collect()
    }

    /// In the order in which they run.
    fn all_goals(&self) -> Vec<Span> {
        let mut all: Vec<Span> = self.program().goals.iter().map(|goal| goal.span).collect();
        self.program().plans.iter().rev().for_each(|(before, plan)| all.insert(*before, plan.span));
        all
    }

    /// Whether [`search`](View::search) has something to do.
    pub fn awaits_search(&self) -> bool {
        self.trial().is_none()
            && self.program().has_goal()
            && !self.diagnostics().iter().any(Diagnostic::is_error)
    }

    /// Searches on one thread for a second at most, so call it off the typing path. A cancelled search leaves nothing.
    pub fn search(&self, cancel: &AtomicBool) {
        if !self.awaits_search() {
            return;
        }
        let program = self.analysis.program.clone();
        let settings = Settings { keep: Keep::Best(1), ..Settings::default() };
        let budget = Budget { seconds: Some(SECONDS), ..Budget::of_evaluations(EVALUATIONS) };
        let run = Search::new(program.clone(), settings, 1).finish(&budget, cancel);
        if cancel.load(Ordering::Relaxed) {
            return;
        }
        let design = match (run.solutions.first(), run.failures.first()) {
            (Some(best), _) => best.design(),
            (None, Some(failure)) if program.plans.is_empty() => {
                let mut machine = Machine::new(search::compile(&program));
                machine.replay(&failure.picks);
                machine.design()
            }
            _ => Design::default(),
        };
        self.analysis.trial.get_or_init(|| Trial { run, design });
    }

    pub(super) fn trial(&self) -> Option<&Trial> {
        self.analysis.trial.get()
    }

    /// What the [`search`](View::search) showed about one of the [`goals`](View::goals).
    pub fn verdict(&self, goal: Span) -> Verdict {
        let Some(Trial { run, design }) = self.trial() else {
            return Verdict {
                text: "not searched: the program has errors".into(),
                is_solved: false,
            };
        };
        let goals = self.all_goals();
        let index = goals.iter().position(|&other| other == goal).unwrap_or(0);
        let effort = counted(run.tally.evaluations as usize, "evaluation");
        let started = design.goals.len();
        let text = match run.solutions.first() {
            Some(_) if index + 1 < goals.len() => {
                design.goals.get(index).map_or_else(String::new, |goal| {
                    let outputs = run.output_names(&goal.name).into_iter().zip(&goal.outputs);
                    outputs.fold("confirmed".into(), |text, (name, value)| {
                        format!("{text}, {name} = {}", value.brief())
                    })
                })
            }
            Some(best) => match best.objective() {
                Some(objective) => format!("best objective {} in {effort}", grouped(objective)),
                None => format!(
                    "solved, with no objective, at evaluation {}",
                    grouped(best.found_at() as f64)
                ),
            },
            None if index + 1 < started => "confirmed".into(),
            None if index >= started && started > 0 => "not reached: an earlier goal fails".into(),
            None => {
                let scope =
                    if run.is_complete() { "exists".into() } else { format!("in {effort}") };
                format!(
                    "no solution {scope}{}",
                    run.failures.first().map(|it| self.describe_failure(it)).unwrap_or_default()
                )
            }
        };
        Verdict { text: shortened(&printable(&text), 240), is_solved: !run.solutions.is_empty() }
    }

    fn describe_failure(&self, failure: &FailureCount) -> String {
        let place = self.sources().locate(failure.span).map(|place| match place.path.file_name() {
            Some(name) if failure.span.file != self.file => {
                format!(" at {}:{}", name.display(), place.line)
            }
            _ => format!(" at line {}", place.line),
        });
        format!(
            ": {}{} fails most, {}",
            failure.unit,
            place.unwrap_or_default(),
            failure.headline()
        )
    }
}
