//! What a search has found.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::entry::Entry;
use super::failures::FailureCount;
use super::likeness::Likeness;
use super::pareto;
use super::settings::Settings;
use crate::design::Design;
use crate::engine::{Machine, Objective, Pick, Status};
use crate::program::Program;
use crate::term::Term;

/// A search at one moment, with all that is needed to show it or go on with it. Cloning is cheap.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// The program, with its sources.
    pub program: Arc<Program>,
    /// What the search was asked to do.
    pub settings: Settings,
    /// Its counts.
    pub tally: Tally,
    /// Why it stopped. `None` while it goes on, or if it was killed.
    pub ending: Option<Ending>,
    /// The best first, each once. With several objectives: front by front, and in each by the first objective.
    pub solutions: Vec<Arc<Solution>>,
    /// Its progress over time, in a few hundred samples at most.
    pub history: Vec<Sample>,
    /// Why executions were disconfirmed, the most frequent first.
    pub failures: Vec<FailureCount>,
    /// The [`Solution::id`] of each bookmarked solution.
    pub bookmarks: BTreeSet<u64>,
    pub(crate) state: Vec<u8>,
}

impl Run {
    /// A run that has not started.
    pub fn empty(program: Arc<Program>, settings: Settings) -> Run {
        Run {
            program,
            settings,
            tally: Tally::default(),
            ending: None,
            solutions: Vec::new(),
            history: Vec::new(),
            failures: Vec::new(),
            bookmarks: BTreeSet::new(),
            state: Vec::new(),
        }
    }

    /// Whether the search has proved that there is no solution besides these. For a brief: none better.
    pub fn is_complete(&self) -> bool {
        self.ending == Some(Ending::Complete)
    }

    /// The symbols of the outputs of the goal whose Unit has this name. A brief has none.
    pub fn output_names(&self, goal: &str) -> Vec<&str> {
        self.program
            .definition_named(goal)
            .iter()
            .flat_map(|definition| &definition.outputs)
            .map(|name| name.text.as_str())
            .collect()
    }

    /// What the program asks to have large or small. Empty if it has no `objectives` form.
    pub fn objectives(&self) -> Vec<Objective> {
        Objective::all_in(&self.program)
    }

    /// The front of each solution: 1 if no other is at least as good in all objectives and better in one,
    /// 2 if only solutions of front 1 are, and so on.
    pub fn fronts(&self) -> Vec<usize> {
        fronts(&self.solutions)
    }

    /// Puts a solution among the others, unless it is there already. Returns its position.
    pub fn insert(&mut self, solution: Arc<Solution>) -> usize {
        let id = solution.id();
        let position = |run: &Run| run.solutions.iter().position(|other| other.id() == id);
        if position(self).is_none() {
            self.solutions.push(solution);
            arrange(&mut self.solutions);
        }
        position(self).unwrap_or(0)
    }
}

fn fronts(solutions: &[Arc<Solution>]) -> Vec<usize> {
    let points: Vec<&[f64]> = solutions.iter().map(|it| it.entry.point()).collect();
    pareto::fronts(&points)
}

/// Puts solutions in the order of [`Run::solutions`].
pub(crate) fn arrange(solutions: &mut Vec<Arc<Solution>>) {
    solutions.sort_by_key(|solution| solution.entry.rank());
    if solutions.iter().any(|solution| solution.entry.scores.len() > 1) {
        let mut ranked: Vec<_> = fronts(solutions).into_iter().zip(solutions.drain(..)).collect();
        ranked.sort_by(|(a_front, a), (b_front, b)| {
            a_front
                .cmp(b_front)
                .then_with(|| pareto::by_first_score(a.entry.point(), b.entry.point()))
        });
        solutions.extend(ranked.into_iter().map(|(_, solution)| solution));
    }
}

/// A search's counts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Attempts that ended, confirmed or not.
    pub evaluations: u64,
    /// Those that were confirmed.
    pub confirmed: u64,
    /// The time spent searching.
    pub seconds: f64,
    /// The best objective so far.
    pub best: Option<f64>,
}

/// Why a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    /// It tried everything, and holds every solution.
    Complete,
    /// It tried everything, and found more solutions than it was asked to keep.
    BestKept,
    /// It tried everything that it could, but reals, pins or a limit leave gaps.
    Sampled,
    /// It no longer improved.
    Settled,
    /// It found nothing, and its executions keep passing a limit.
    OverLimit,
    /// It reached the target.
    Target,
    /// It used its evaluations.
    Evaluations,
    /// It used its time.
    Time,
    /// It was cancelled.
    Stopped,
    /// It was joined from other runs.
    Merged,
}

impl Ending {
    /// Whether there is nothing left to try.
    pub fn is_final(self) -> bool {
        matches!(self, Ending::Complete | Ending::BestKept | Ending::Sampled)
    }

    /// A phrase for people.
    pub fn describe(self) -> &'static str {
        match self {
            Ending::Complete => "complete: every option was tried",
            Ending::BestKept => "every option was tried, and the best solutions are kept",
            Ending::Sampled => {
                "finished, but not complete: reals, pins or a limit left options untried"
            }
            Ending::Settled => "stopped when it no longer improved",
            Ending::OverLimit => "stopped because its executions pass a limit",
            Ending::Target => "reached the target",
            Ending::Evaluations => "used its evaluations",
            Ending::Time => "used its time",
            Ending::Stopped => "interrupted",
            Ending::Merged => "merged from several runs",
        }
    }
}

/// A search's progress at one moment.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The counts by then.
    pub tally: Tally,
    /// The median objective of the latest confirmed executions.
    pub median: Option<f64>,
}

/// A kept solution. It holds its geometry compressed, so that many thousands fit in memory.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(crate) entry: Entry,
    objectives: Vec<f64>,
    outputs: Vec<Vec<Term>>,
    pub(crate) packed: Box<[u8]>,
}

impl Solution {
    pub(crate) fn new(entry: Entry, design: &Design, machine: &Machine) -> Solution {
        let outputs = design.goals.iter().map(|goal| goal.outputs.clone()).collect();
        Solution::from_parts(entry, machine.objectives(), outputs, design.pack().into())
    }

    pub(crate) fn from_parts<'a>(
        entry: Entry,
        objectives: impl Iterator<Item = &'a Objective>,
        outputs: Vec<Vec<Term>>,
        packed: Box<[u8]>,
    ) -> Solution {
        let objectives =
            objectives.zip(&entry.scores).map(|(it, &score)| it.signed(score)).collect();
        Solution { entry, objectives, outputs, packed }
    }

    /// The solution that a machine has reached by these decisions, if it is confirmed.
    pub(crate) fn of(machine: &mut Machine, picks: Vec<Pick>, found_at: u64) -> Option<Solution> {
        (machine.status() == Status::Confirmed).then(|| {
            let id = machine.identity();
            let likeness = Likeness::normalized(machine, 0);
            Solution::new(
                Entry {
                    found_at,
                    scores: machine.scores(),
                    ..Entry::new(id, machine.objective(), picks, likeness)
                },
                &machine.design(),
                machine,
            )
        })
    }

    /// A number that equal solutions share, in any run of the same problem.
    pub fn id(&self) -> u64 {
        self.entry.id
    }

    /// The first of the program's objectives, negated if it is minimized.
    /// If it names none, the last output of the last goal, if that is a number.
    pub fn objective(&self) -> Option<f64> {
        self.entry.objective
    }

    /// The value of each of [`Run::objectives`]. Empty unless all of them are numbers.
    pub fn objectives(&self) -> Vec<f64> {
        self.objectives.clone()
    }

    /// The count of evaluations when it first appeared.
    pub fn found_at(&self) -> u64 {
        self.entry.found_at
    }

    /// The outputs of each goal.
    pub fn outputs(&self) -> &[Vec<Term>] {
        &self.outputs
    }

    /// Unpacks its geometry. Hold on to the result while it is in use.
    pub fn design(&self) -> Design {
        Design::unpack(&self.packed).unwrap_or_default()
    }

    /// Whether the two are so alike that they belong to one family.
    pub(crate) fn resembles(&self, other: &Solution) -> bool {
        self.entry.likeness.resembles(&other.entry.likeness)
    }
}
