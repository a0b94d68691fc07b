//! Why a brief is impossible: a minimal unsatisfiable subset of its constraints.
//!
//! The method is deletion with halving, close to Junker's QuickXplain (2004). The *core* starts as
//! all constraints. A group is left out of it for good if the rest is still infeasible, and is
//! otherwise halved and tried again. A single constraint that cannot be left out is necessary.
//!
//! The core is infeasible at all times, so it can be shown at any time. It is minimal at the end,
//! unless some test ran out of work. The constants were chosen by trial.

use std::sync::Arc;

use super::brief::{Brief, Clause, Role};
use super::layout::{Set, members};
use super::solve::{Method, Solver, TopologicalTree, Wanted};
use crate::source::{Sources, Span};

/// One test may take so many times the work that refuted the brief, and at least `LEAST_WORK`.
const WORK_FACTOR: u64 = 4;
const LEAST_WORK: u64 = 300_000_000;
/// The work for the quick test without the spaces that no rule names.
const RELAXED_WORK: u64 = LEAST_WORK / 100;
/// A test that can be tried again on smaller groups gets one part in so many of the work.
const SHORT_TEST_DIVISOR: u64 = 10;
/// The clauses and pairs that all tests of [`plain_conflict`] may propagate together.
const MOST_PROPAGATED: usize = 100_000;
/// After so many tests that ran out of work, all others are short.
const MOST_TIMEOUTS: u64 = 8;

/// Something that can be part of a conflict.
#[derive(Clone, Copy, PartialEq)]
enum Constraint {
    Clause(usize),
    /// That this floor has no gaps.
    Cover(usize),
}

/// Shrinks the core of an impossible brief, one test at a time.
pub(crate) struct ConflictSearch {
    brief: Arc<Brief>,
    /// These conflict.
    core: Vec<Constraint>,
    /// Groups of them that may not be needed, the next one last.
    untested: Vec<Vec<Constraint>>,
    most_work: u64,
    timeouts: u64,
}

impl ConflictSearch {
    /// For a brief that took this much work to prove impossible.
    pub(crate) fn new(brief: Arc<Brief>, work: u64) -> ConflictSearch {
        let (limits, mut rules): (Vec<_>, Vec<_>) = (0..brief.clauses.len())
            .partition(|&it| matches!(brief.clauses[it].role, Role::Limit(_)));
        // A conflict that needs no search is the easiest to understand.
        if let Some(plain) = plain_conflict(&brief) {
            rules.retain(|rule| plain.contains(rule));
        }
        let covers = (0..brief.floors.len()).filter(|&floor| !brief.floors[floor].has_gaps);
        let clauses = |indices: Vec<usize>| indices.into_iter().map(Constraint::Clause).collect();
        // Rules go first: the sizes that stay meanwhile keep each search short.
        let untested =
            vec![covers.map(Constraint::Cover).collect(), clauses(limits), clauses(rules)];
        let most_work = work.saturating_mul(WORK_FACTOR).max(LEAST_WORK);
        ConflictSearch { brief, core: untested.concat(), untested, most_work, timeouts: 0 }
    }

    /// Makes the next test, unless it is cancelled meanwhile. Returns whether none is left.
    pub(crate) fn step(&mut self, is_cancelled: &dyn Fn() -> bool) -> bool {
        let Some(mut group) = self.untested.pop() else { return true };
        let others: Vec<_> = self.core.iter().copied().filter(|it| !group.contains(it)).collect();
        let is_infeasible = if group.is_empty() {
            Some(true)
        } else {
            self.conflict(&others, group.len(), is_cancelled)
        };
        match is_infeasible {
            Some(true) => self.core = others,
            None if is_cancelled() => self.untested.push(group),
            _ if group.len() > 1 => {
                let later = group.split_off(group.len() / 2);
                self.untested.extend([group, later]);
            }
            Some(false) => {}
            None => self.timeouts += 1,
        }
        self.untested.is_empty()
    }

    /// Where the clauses are that conflict, in order. A floor's name stands for its exact cover.
    pub(crate) fn spans(&self) -> Vec<Span> {
        let span = |constraint: &Constraint| match *constraint {
            Constraint::Clause(index) => self.brief.clauses[index].span,
            Constraint::Cover(floor) => self.brief.floors[floor].span,
        };
        let mut spans: Vec<_> = self.core.iter().map(span).collect();
        spans.sort();
        spans
    }

    /// The clauses that conflict, each as it is written. A limit comes after the name of its space.
    pub(super) fn texts(&self, sources: &Sources) -> Vec<String> {
        let Brief { clauses, floors, spaces, typed, .. } = &*self.brief;
        let text = |constraint: &Constraint| match *constraint {
            Constraint::Cover(floor) => format!("no gaps on {}", floors[floor].name),
            Constraint::Clause(index) => {
                let written = || sources.text(clauses[index].span);
                match (typed.iter().find(|(clause, _)| *clause == index), &clauses[index].role) {
                    (Some((_, text)), _) => text.clone(),
                    (None, &Role::Limit(block)) if block < spaces.len() => {
                        format!("{} {}", spaces[block].name, written())
                    }
                    (None, Role::Limit(_) | Role::Rule | Role::Order(_)) => written().to_owned(),
                }
            }
        };
        let mut texts: Vec<_> = self.core.iter().map(text).collect();
        texts.dedup();
        texts
    }

    /// What [`spans`](ConflictSearch::spans) shows, in words.
    pub(crate) fn verdict(&self) -> String {
        let has_cover =
            self.core.iter().any(|constraint| matches!(constraint, Constraint::Cover(_)));
        let cover =
            if has_cover { " (a floor's name stands for covering it without gaps)" } else { "" };
        match self.core.len() {
            0 => "the spaces do not fit on their floors".to_owned(),
            1 => format!("no layout of these floors meets this clause{cover}"),
            count if self.timeouts == 0 && self.untested.is_empty() => {
                format!(
                    "these {count} clauses conflict, and without any one the rest do not{cover}"
                )
            }
            count => format!("these {count} clauses conflict, though fewer may be enough{cover}"),
        }
    }

    /// Whether no layout meets these constraints. `None` if that takes too long to tell.
    fn conflict(
        &self,
        constraints: &[Constraint],
        left_out: usize,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<bool> {
        let mut brief = Brief::clone(&self.brief);
        let mut indices = (0..).map(Constraint::Clause);
        brief.clauses.retain(|_| indices.next().is_some_and(|it| constraints.contains(&it)));
        for (index, floor) in brief.floors.iter_mut().enumerate() {
            floor.has_gaps = !constraints.contains(&Constraint::Cover(index));
        }
        brief.forget_weights();
        let is_impossible = |brief: Brief, work: u64| {
            let mut solver = Solver::new(Arc::new(brief), Wanted::Topologies(1), Method::Quickest);
            solver.run(work, is_cancelled).then(|| solver.found().len() == 0)
        };
        // Spaces that no rule names would be tried everywhere in vain, so first do without them.
        let named = |clause: &Clause| match clause.role {
            Role::Limit(_) => 0,
            Role::Rule | Role::Order(_) => clause.formula.scope(),
        };
        let named: Set = brief.clauses.iter().fold(0, |set, clause| set | named(clause));
        let mut bare = brief.clone();
        for floor in &mut bare.floors {
            floor.spaces = members(floor.spaces.word() & named).collect();
            floor.has_gaps = true;
        }
        bare.pair_up();
        if is_impossible(bare, RELAXED_WORK) == Some(true) {
            return Some(true);
        }
        // A group that takes long is split and tested again, so only a single clause gets all the
        // work.
        let is_thorough = left_out == 1 && self.timeouts < MOST_TIMEOUTS;
        is_impossible(
            brief,
            if is_thorough { self.most_work } else { self.most_work / SHORT_TEST_DIVISOR },
        )
    }
}

/// The clauses that are needed for a conflict that shows without any search, if there is one.
pub(super) fn plain_conflict(brief: &Brief) -> Option<Vec<usize>> {
    brief.fits_exact_solver().then_some(())?;
    let conflict = |indices: &[usize]| {
        let clauses = indices.iter().map(|&index| brief.clauses[index].clone()).collect();
        TopologicalTree::new(Arc::new(Brief { clauses, ..brief.clone() }), false).is_none()
    };
    let mut core: Vec<usize> = (0..brief.clauses.len()).collect();
    conflict(&core).then_some(())?;
    // It runs on every keystroke, so it makes only so many tests.
    let mut untested = vec![core.clone()];
    for _ in 0..MOST_PROPAGATED / (brief.clauses.len() + brief.pairs.len() + 1) {
        let Some(mut group) = untested.pop() else { break };
        let others: Vec<_> =
            core.iter().copied().filter(|it| group.binary_search(it).is_err()).collect();
        if conflict(&others) {
            core = others;
        } else if group.len() > 1 {
            let later = group.split_off(group.len() / 2);
            untested.extend([later, group]);
        }
    }
    Some(core)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Program;

    #[test]
    fn the_core_holds_just_the_rules_that_conflict() {
        let program = Program::from_text(
            "(plan p (floor f (x 6) (y 6) (gaps) (room a) (room b) (room c))
               (on c north) (adjacent a b) (on a west) (apart a b 2) (adjacent b c))",
        );
        let mut search = ConflictSearch::new(Arc::new(Brief::alone(&program).unwrap()), 0);
        while !search.step(&|| false) {}
        assert_eq!(search.texts(program.sources()), ["(adjacent a b)", "(apart a b 2)"]);
        assert!(search.verdict().contains("without any one the rest do not"));
    }
}
