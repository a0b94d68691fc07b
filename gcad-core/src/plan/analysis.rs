//! Questions about a solution: how it differs from another, how much play it has, and what if.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::brief::{Brief, Contact};
use super::conflict::ConflictSearch;
use super::formula::{Measure, Stretch};
use super::layout::{Found, Layout, X, Y};
use super::solve::{Method, Solver, Wanted};
use super::{read, relations};
use crate::diagnostic::Diagnostic;
use crate::source::Sources;
use crate::space::Direction;

/// The work allowed for one search within a topology: a few seconds, where most take a millisecond.
const MOST_WORK: u64 = 1_000_000_000;

/// Tells a long analysis that its result is no longer wanted.
pub type IsCancelled<'a> = &'a dyn Fn() -> bool;

/// A pair of spaces that lie differently in two layouts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// Positions in [`Brief::spaces`].
    pub spaces: (usize, usize),
    /// Where the second lies from the first, in each layout.
    pub bearings: [Direction; 2],
}

/// An edge of the adjacency diagram: two spaces that share a wall, or are asked to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// Positions in [`Brief::spaces`].
    pub spaces: (usize, usize),
    /// The length of wall that they share, in modules.
    pub shared: i32,
    /// The least length that a rule asks of them, if only as one alternative.
    pub asked: Option<i32>,
}

impl Link {
    /// Whether a rule asks for this contact and has it.
    pub fn is_met(self) -> bool {
        self.asked.is_some_and(|asked| self.shared >= asked)
    }
}

/// The least and the greatest size of a space over all layouts of a topology. Each is reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Play {
    /// Along X.
    pub width: (i32, i32),
    /// Along Y.
    pub depth: (i32, i32),
    /// In square modules.
    pub area: (i32, i32),
}

/// The result of a search that may have been cut short.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T> {
    /// What it found.
    pub value: T,
    /// Whether it came to its end, so that nothing better or more exists.
    pub is_proved: bool,
}

impl Brief {
    /// The pairs that make the topologies of two layouts differ.
    pub fn differences(&self, layouts: [&Layout; 2]) -> Vec<Difference> {
        let compare = |&(a, b): &(usize, usize)| {
            let bearings = layouts.map(|layout| layout.blocks[a].bearing(layout.blocks[b]));
            (bearings[0] != bearings[1]).then_some(Difference { spaces: (a, b), bearings })
        };
        self.pairs.iter().filter_map(compare).collect()
    }

    /// The adjacency diagram of a layout.
    pub fn links(&self, layout: &Layout) -> Vec<Link> {
        let mut least = FxHashMap::default();
        for &Contact { spaces: [a, b], length, .. } in &self.contacts {
            let known = least.entry((a.min(b), a.max(b))).or_insert(length);
            *known = length.min(*known);
        }
        let link = |&(a, b): &(usize, usize)| {
            let asked = least.get(&(a, b)).copied();
            Link { spaces: (a, b), shared: layout.blocks[a].contact(layout.blocks[b]), asked }
        };
        self.pairs.iter().map(link).filter(|link| link.shared > 0 || link.asked.is_some()).collect()
    }

    /// The brief with more rules, or with another `minimize`. Spans in the errors are those of
    /// `text`.
    pub fn amended(&self, text: &str) -> Result<Brief, Vec<Diagnostic>> {
        self.amended_by(text, None)
    }

    /// The same for sizes in a unit of which one module is `per_module`. In a plan of modules,
    /// lower bounds are rounded up to whole ones and upper bounds down.
    #[doc(hidden)]
    pub fn amended_as_shown(&self, text: &str, per_module: f64) -> Result<Brief, Vec<Diagnostic>> {
        self.amended_by(text, Some(per_module))
    }

    fn amended_by(&self, text: &str, shown: Option<f64>) -> Result<Brief, Vec<Diagnostic>> {
        let tree = crate::syntax::parse(0, text);
        if tree.errors.is_empty() {
            read::amended(self, &tree.forms, shown)
        } else {
            Err(tree.errors)
        }
    }

    /// Clauses that no layout meets together, as text, with those of amendments among them. `None`
    /// if there is a layout, or if that cannot be told soon.
    #[doc(hidden)]
    pub fn conflict(&self, sources: &Sources, is_cancelled: IsCancelled) -> Option<Vec<String>> {
        let mut brief = self.clone();
        brief.forget_weights();
        let brief = Arc::new(brief);
        let mut solver = Solver::new(brief.clone(), Wanted::Topologies(1), Method::Quickest);
        (solver.run(MOST_WORK, is_cancelled) && solver.found().len() == 0).then_some(())?;
        let mut search = ConflictSearch::new(brief, solver.work());
        while !search.step(is_cancelled) {
            (!is_cancelled()).then_some(())?;
        }
        Some(search.texts(sources))
    }

    /// The cheapest layouts that have the topology of `layout`, which need not meet this brief
    /// itself.
    pub fn layouts_like(
        &self,
        layout: &Layout,
        most: usize,
        is_cancelled: IsCancelled,
    ) -> Answer<Vec<Found>> {
        let wanted = if most == 1 { Wanted::Topologies(1) } else { Wanted::Layouts(most) };
        search(self.within(layout), wanted, is_cancelled)
    }

    /// How large and how small each space can be in the topology of `layout`.
    pub fn play(&self, layout: &Layout, is_cancelled: IsCancelled) -> Answer<Vec<Play>> {
        let mut brief = self.within(layout);
        brief.forget_weights();
        let mut met = vec![layout.clone()];
        let mut is_proved = brief.can_be_enumerated();
        let mut extreme = |measure: Measure, sign: i32| {
            let value = |layout: &Layout| sign * measure.value(&layout.blocks);
            let mut reached = met.iter().map(value).max().unwrap_or_default();
            // Galloping search: each success doubles the stride. A failure at a stride of 1 is the
            // proof.
            let mut stride = 1;
            while stride > 0 && brief.can_be_enumerated() {
                let mut beyond = brief.clone();
                beyond.require(measure.at_least_times(sign, reached + stride));
                let mut answer = search(beyond, Wanted::Topologies(1), is_cancelled);
                is_proved &= answer.is_proved;
                match answer.value.pop() {
                    Some(found) => {
                        reached = value(&found.layout);
                        stride *= 2;
                        met.push(found.layout);
                    }
                    None => stride /= 2,
                }
            }
            sign * reached
        };
        let play = |space: usize| {
            let side = |axis| Measure::Length(Stretch::across(space, axis));
            let [width, depth, area] = [side(X), side(Y), Measure::Area(space)]
                .map(|it| (extreme(it, -1), extreme(it, 1)));
            Play { width, depth, area }
        };
        let value = (0..self.spaces.len()).map(play).collect();
        Answer { value, is_proved }
    }

    /// The brief whose only topology is that of `layout`.
    fn within(&self, layout: &Layout) -> Brief {
        let mut brief = self.clone();
        for &(a, b) in self.pairs.iter().filter(|_| self.fits_exact_solver()) {
            brief.require(relations::bearing(a, b, layout.blocks[a].bearing(layout.blocks[b])));
        }
        brief
    }
}

fn search(brief: Brief, wanted: Wanted, is_cancelled: IsCancelled) -> Answer<Vec<Found>> {
    let mut solver = Solver::new(Arc::new(brief), wanted, Method::Sketching);
    let is_proved = solver.run(MOST_WORK, is_cancelled);
    Answer { value: solver.found().cloned().collect(), is_proved }
}
