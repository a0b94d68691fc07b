//! A run's solutions filtered, sorted and folded into families.

use std::cmp::Ordering;
use std::sync::Arc;
use std::sync::atomic::{self, AtomicBool};

use rayon::prelude::*;

use super::{Column, Filter, columns};
use crate::search::{Run, Solution};

/// A solution is compared with the heads of this many families just above it. Designs that are nearly the same
/// have nearly the same objective, and a long list takes linear time.
const FAMILIES_IN_REACH: usize = 500;

/// The solutions that pass a filter, each with its family. Making one is slow; arranging it is quick.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    solutions: Vec<Arc<Solution>>,
    /// The position of each solution that passes, and that of the best of its family.
    passed: Vec<(usize, usize)>,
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
        let passes = |&at: &usize| filter.is_none_or(|it| !is_cancelled() && it.passes(run, at));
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
            (position, head.unwrap_or(position))
        };
        let passed = passed.into_iter().take_while(|_| !is_cancelled()).map(with_head).collect();
        Listing { solutions: run.solutions.clone(), passed }
    }

    /// All of the run's solutions, as they were when this was made.
    pub fn solutions(&self) -> &[Arc<Solution>] {
        &self.solutions
    }

    /// A row for each solution that passes, by a column and then by rank. Those without a value come last.
    /// With `by_family` the relatives of a row follow it.
    pub fn rows(&self, column: &Column, descending: bool, by_family: bool) -> Vec<Row> {
        let keyed =
            |&(at, head): &(usize, usize)| (column.value(&self.solutions[at], at + 1), at, head);
        let mut sorted: Vec<_> = self.passed.iter().map(keyed).collect();
        sorted.sort_by(|a, b| match (&a.0, &b.0) {
            (Some(a), Some(b)) if descending => columns::order(b, a),
            (Some(a), Some(b)) => columns::order(a, b),
            (None, None) => Ordering::Equal,
            (a, b) => b.is_some().cmp(&a.is_some()),
        });
        if by_family {
            let mut first = vec![usize::MAX; self.solutions.len()];
            for (row, &(.., head)) in sorted.iter().enumerate().rev() {
                first[head] = row;
            }
            sorted.sort_by_key(|&(.., head)| first[head]);
        }
        let families = sorted.chunk_by(|a, b| by_family && a.2 == b.2);
        let rows = families.flat_map(|family| {
            family.iter().enumerate().map(|(member, &(_, position, head))| Row {
                position,
                family: self.solutions[head].id(),
                relatives: if member == 0 { family.len() - 1 } else { 0 },
                is_relative: member > 0,
            })
        });
        rows.collect()
    }
}
