//! A run's solutions filtered, sorted and folded into families.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{self, AtomicBool};

use rayon::prelude::*;

use super::columns::{self, Column};
use super::filter::Filter;
use crate::search::{Run, Solution};
use crate::term::Term;

/// A solution is compared with the heads of this many families just above it. Designs that are nearly the same
/// have nearly the same objective, and a long list takes linear time.
const FAMILIES_IN_REACH: usize = 500;

/// The solutions that pass a filter, each with its family. Making one is slow; arranging it is quick.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    solutions: Vec<Arc<Solution>>,
    /// The front of each solution, as in [`Run::fronts`].
    fronts: Vec<usize>,
    /// In the order of rank.
    passed: Vec<Member>,
}

/// A solution that passes.
#[derive(Clone, Copy, Debug)]
struct Member {
    position: usize,
    /// The position of the best of its family.
    head: usize,
}

/// One line of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The solution's position in [`Listing::solutions`], which is its rank less one.
    pub position: usize,
    /// The id of the best solution of its family.
    pub family: u64,
    /// For the first row of a family, how many more it has.
    pub relatives: usize,
    /// Whether it follows the first row of its family.
    pub is_relative: bool,
}

impl Listing {
    /// Filters a run and finds the families among what passes. Once cancelled it returns something useless.
    pub fn new(run: &Run, filter: Option<&Filter>, cancel: &AtomicBool) -> Listing {
        let is_cancelled = || cancel.load(atomic::Ordering::Relaxed);
        let all = 0..run.solutions.len();
        let fronts = run.fronts();
        let passes = |&at: &usize| {
            filter.is_none_or(|it| !is_cancelled() && it.passes(run, at, fronts[at] == 1))
        };
        let passed: Vec<usize> = if filter.is_some_and(Filter::is_slow) {
            all.into_par_iter().filter(passes).collect()
        } else {
            all.filter(passes).collect()
        };
        let mut heads: Vec<usize> = Vec::new();
        let with_head = |position: usize| {
            let near = &heads[heads.len().saturating_sub(FAMILIES_IN_REACH)..];
            let is_alike = |&head: &usize| run.solutions[head].resembles(&run.solutions[position]);
            let head = near.iter().copied().find(is_alike);
            heads.extend(head.is_none().then_some(position));
            Member { position, head: head.unwrap_or(position) }
        };
        let passed = passed.into_iter().take_while(|_| !is_cancelled()).map(with_head).collect();
        Listing { solutions: run.solutions.clone(), fronts, passed }
    }

    /// All of the run's solutions, as they were when this was made.
    pub fn solutions(&self) -> &[Arc<Solution>] {
        &self.solutions
    }

    /// Whether the solution at a position is on the run's Pareto front.
    #[doc(hidden)]
    pub fn is_on_front(&self, position: usize) -> bool {
        self.fronts.get(position) == Some(&1)
    }

    /// Whether the solution at a position passes the filter.
    pub(super) fn passes(&self, position: usize) -> bool {
        self.passed.binary_search_by_key(&position, |member| member.position).is_ok()
    }

    /// A row for each solution that passes, by a column and then by rank. Those without a value come last.
    /// With `by_family` the relatives of a row follow it.
    pub fn rows(&self, column: &Column, descending: bool, by_family: bool) -> Vec<Row> {
        let mut sorted = self.sorted(column, descending);
        if by_family {
            // A family goes where the first of its members would be.
            let mut first_row = vec![usize::MAX; self.solutions.len()];
            for (row, member) in sorted.iter().enumerate().rev() {
                first_row[member.head] = row;
            }
            sorted.sort_by_key(|member| first_row[member.head]);
        }
        let families = sorted.chunk_by(|a, b| by_family && a.head == b.head);
        let rows = families.flat_map(|family| {
            family.iter().enumerate().map(|(index, member)| Row {
                position: member.position,
                family: self.solutions[member.head].id(),
                relatives: if index == 0 { family.len() - 1 } else { 0 },
                is_relative: index > 0,
            })
        });
        rows.collect()
    }

    fn sorted(&self, column: &Column, descending: bool) -> Vec<Member> {
        let value = |it: &Member| column.value(&self.solutions[it.position], it.position + 1);
        let mut keyed: Vec<(Option<Term>, Member)> =
            self.passed.iter().map(|member| (value(member), *member)).collect();
        keyed.sort_by(|(a, _), (b, _)| match (a, b) {
            (Some(a), Some(b)) if descending => columns::order(b, a),
            (Some(a), Some(b)) => columns::order(a, b),
            (None, None) => Ordering::Equal,
            (a, b) => b.is_some().cmp(&a.is_some()),
        });
        keyed.into_iter().map(|(_, member)| member).collect()
    }
}
