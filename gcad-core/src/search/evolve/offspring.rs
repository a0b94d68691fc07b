//! A child before it is executed.

use rand::RngExt;

use super::heuristic::Heuristic;
use super::operator::Operator;
use crate::engine::Progress;
use crate::search::genome::Gene;
use crate::search::rng::Rng;

/// A child's genes, and the rules for the choices that those do not decide. The default decides everything afresh.
#[derive(Default)]
pub(super) struct Offspring<'a> {
    pub(super) operator: Operator,
    pub(super) parent: Parent<'a>,
    pub(super) genes: Vec<Gene>,
    /// The second parent's genes, for choices that it has no gene of its own for.
    pub(super) donor: &'a [Gene],
    /// What the tabu list knows it by. `None` if its genes leave too much open to tell.
    pub(super) signature: Option<u64>,
    /// The gene that its operator set out to change, if it did change.
    pub(super) focus: Option<Gene>,
    /// Whether all that changed is of the focus's site, which is then the cause of any effect.
    pub(super) changes_one_site: bool,
    /// If all that changed is one number, whether it rose.
    pub(super) has_risen: Option<bool>,
    /// How many repairs may come no further, if it fails.
    pub(super) repairs_left: u8,
    pub(super) heuristic: Option<Heuristic>,
    /// The sites at which the heuristic decides, and the noise in its ratings.
    pub(super) chain_sites: Vec<u64>,
    pub(super) noise: f64,
    /// Whether a place that is no longer on offer is left to the heuristic, and not replaced by the nearest.
    pub(super) needs_exact_places: bool,
    pub(super) order_rule: OrderRule,
}

/// What a child is compared with.
#[derive(Default)]
pub(super) struct Parent<'a> {
    /// The decisions that it made.
    pub(super) genes: &'a [Gene],
    /// Its objective or, if it failed, that of its last confirmed ancestor.
    pub(super) objective: Option<f64>,
    /// Empty unless there are several objectives.
    pub(super) scores: &'a [f64],
    /// How far it came, if it failed.
    pub(super) progress: Option<Progress>,
}

/// How to order a list when there are no genes for that.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum OrderRule {
    #[default]
    AsGiven,
    LargestFirst,
    Shuffle,
}

impl Offspring<'_> {
    /// Its genes as far as they are its parent's. So far the two executions are the same.
    pub(super) fn inherited_prefix(&self) -> &[Gene] {
        let pairs = self.genes.iter().zip(self.parent.genes);
        &self.genes[..pairs.take_while(|(own, inherited)| own == inherited).count()]
    }
}

impl OrderRule {
    pub(super) fn any(rng: &mut Rng) -> OrderRule {
        let rules = [OrderRule::AsGiven, OrderRule::LargestFirst, OrderRule::Shuffle];
        rules[rng.random_range(0..rules.len())]
    }
}
