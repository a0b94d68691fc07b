//! The tabu list: children that are not worth executing, since the search knows how they end.
//!
//! It holds hashes of three kinds:
//!
//! - a *signature* stands for all the decisions of a child that matter to the objective;
//! - a *goal signature* stands for those of one goal alone;
//! - a *nogood* stands for the decisions of one goal up to a failure, whatever would have followed.
//!
//! The last two leave out the other goals, so what was learnt of one goal survives a change in another.
//! That is a guess, as the objective need not be separable, and so some children ignore them.
//!
//! Invariant: nothing is ruled out for good. A child that is tabu is only bred again a few times, and
//! new hashes overwrite old ones.

use serde::{Deserialize, Serialize};

use super::offspring::Offspring;
use super::operator::Operator;
use super::statistics::Statistics;
use crate::search::genome::{Domain, Gene};
use crate::search::rates;

/// Each hash is a sum of alleles, which starts from the number of its kind.
const SIGNATURE: u64 = 1;
const GOAL_SIGNATURE: u64 = 2;
const NOGOOD: u64 = 3;

/// A direct-mapped table. The low bits of a hash choose the slot, which holds its high half.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct TabuList {
    slots: Vec<u32>,
}

impl TabuList {
    pub(super) fn contains(&self, hash: u64) -> bool {
        self.slots.get(slot(hash)) == Some(&tag(hash))
    }

    pub(super) fn insert(&mut self, hash: u64) {
        self.slots.resize(rates::TABU_SLOTS, 0);
        self.slots[slot(hash)] = tag(hash);
    }

    /// Whether the first goal that a child changes has failed or been tried with the same decisions.
    pub(super) fn knows_goal(&self, offspring: &Offspring<'_>, statistics: &Statistics) -> bool {
        let inherited = offspring.inherited_prefix();
        let Some(changed) = offspring.genes.get(inherited.len()) else { return false };
        let goal = genes_of_goal(&offspring.genes, changed.goal);
        let nogoods = goal.iter().scan(NOGOOD, |sum, gene| {
            *sum = sum.wrapping_add(gene.allele());
            Some(*sum)
        });
        // The parent came through the decisions that the child inherits, whatever others have met there.
        let passed = genes_of_goal(inherited, changed.goal).len();
        if nogoods.skip(passed).any(|nogood| self.contains(nogood)) {
            return true;
        }
        // Crossover is there to try a known goal among others, and so is a number's jump to its bound.
        offspring.operator != Operator::Crossover
            && matches!(changed.domain, Domain::Among { .. })
            && statistics.matters(changed)
            && self.contains(goal_signature(goal, statistics))
    }
}

fn slot(hash: u64) -> usize {
    hash as usize % rates::TABU_SLOTS
}

fn tag(hash: u64) -> u32 {
    (hash >> u32::BITS) as u32
}

/// A hash of the decisions that matter, and of those that were `edited`.
pub(super) fn signature(genes: &[Gene], edited: &[usize], statistics: &Statistics) -> u64 {
    let counted = genes.iter().enumerate();
    let counted =
        counted.filter(|(index, gene)| edited.contains(index) || statistics.matters(gene));
    sum(SIGNATURE, counted.map(|(_, gene)| gene))
}

/// The goal signature of a solution's last goal that made a decision.
pub(super) fn last_goal_signature(genes: &[Gene], statistics: &Statistics) -> Option<u64> {
    Some(goal_signature(genes_of_goal(genes, genes.last()?.goal), statistics))
}

/// The nogood of an execution that made these decisions, and failed in this goal.
pub(super) fn nogood(genes: &[Gene], goal: u32) -> Option<u64> {
    let genes = genes_of_goal(genes, goal);
    (!genes.is_empty()).then(|| sum(NOGOOD, genes.iter()))
}

fn goal_signature(goal: &[Gene], statistics: &Statistics) -> u64 {
    sum(GOAL_SIGNATURE, goal.iter().filter(|gene| statistics.matters(gene)))
}

fn sum<'a>(kind: u64, genes: impl Iterator<Item = &'a Gene>) -> u64 {
    genes.fold(kind, |sum, gene| sum.wrapping_add(gene.allele()))
}

/// Goals are executed in order, so the genes of each stand together.
fn genes_of_goal(genes: &[Gene], goal: u32) -> &[Gene] {
    let from_goal = &genes[genes.partition_point(|gene| gene.goal < goal)..];
    &from_goal[..from_goal.partition_point(|gene| gene.goal == goal)]
}

#[cfg(test)]
mod tests {
    use super::super::offspring::Parent;
    use super::super::statistics::Observation;
    use super::*;
    use crate::search::genome::tests::among;

    /// One decision in the first goal, and the others in the second.
    fn genome(positions: &[u32]) -> Vec<Gene> {
        let gene = |(address, &position)| Gene {
            goal: u32::from(address > 0),
            ..among(address, position, 9)
        };
        (0..).zip(positions).map(gene).collect()
    }

    fn is_known(tabu: &TabuList, operator: Operator, parent: &[u32], child: &[u32]) -> bool {
        let genes = genome(parent);
        let parent = Parent { genes: &genes, ..Parent::default() };
        let offspring = Offspring { operator, parent, genes: genome(child), ..Default::default() };
        tabu.knows_goal(&offspring, &Statistics::default())
    }

    #[test]
    fn a_nogood_holds_whatever_follows_it_and_whatever_other_goals_decide() {
        let mut tabu = TabuList::default();
        tabu.insert(nogood(&genome(&[0, 1, 2]), 1).unwrap());
        assert!(is_known(&tabu, Operator::Point, &[5, 1, 1, 7], &[5, 1, 2, 7]));
        assert!(!is_known(&tabu, Operator::Point, &[5, 1, 1, 7], &[5, 1, 3, 7]));
        // A parent that came through it shows that it does not hold here.
        assert!(!is_known(&tabu, Operator::Point, &[5, 1, 2, 7], &[5, 1, 2, 8]));
        assert!(!is_known(&tabu, Operator::Point, &[5, 1, 2, 7], &[6, 1, 2, 7]));
    }

    #[test]
    fn only_crossover_tries_a_known_goal_again() {
        let mut tabu = TabuList::default();
        tabu.insert(last_goal_signature(&genome(&[0, 1, 2]), &Statistics::default()).unwrap());
        assert!(is_known(&tabu, Operator::Point, &[5, 1, 1], &[5, 1, 2]));
        assert!(!is_known(&tabu, Operator::Crossover, &[5, 1, 1], &[5, 1, 2]));
    }

    #[test]
    fn a_gene_that_does_not_matter_counts_only_if_it_was_the_edit() {
        let [one, other] = [0, 3].map(|position| genome(&[position]));
        let mut statistics = Statistics::default();
        (0..20).for_each(|_| statistics.observe(Observation::of_solution(one[0], false)));
        assert_eq!(signature(&one, &[], &statistics), signature(&other, &[], &statistics));
        assert_ne!(signature(&one, &[0], &statistics), signature(&other, &[0], &statistics));
    }

    #[test]
    fn a_hash_is_tabu_until_another_takes_its_slot() {
        let mut tabu = TabuList::default();
        tabu.insert(1 << 40);
        assert!(tabu.contains(1 << 40) && !tabu.contains(1 << 41));
        tabu.insert(1 << 41);
        assert!(!tabu.contains(1 << 40));
    }
}
