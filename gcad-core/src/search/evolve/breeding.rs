//! Making a child: selection of a parent, and then mutation, crossover or repair.
//!
//! Genes form a tree, that of the Units which were open when they were decided. Subtree mutation and
//! crossover work on that tree, as in genetic programming. Parents are chosen by rank, and genes and
//! operators by what `statistics` has learnt. A child that is on the tabu list is bred again.
//!
//! Invariant: a child depends only on the population, the statistics, its position in its generation
//! and its random numbers.

use std::ops::Range;

use rand::RngExt;

use super::chain::Chain;
use super::mutation::{exchange, mutate, randomize};
use super::offspring::{Offspring, OrderRule, Parent};
use super::operator::Operator;
use super::population::{Individual, Infeasible, Population};
use super::statistics::Statistics;
use crate::search::genome::{Gene, Reader};
use crate::search::rates;
use crate::search::rng::{Rng, by_rank, coin, roulette};

/// The depth in the tree of genes at which a subtree is a whole goal.
const GOAL_DEPTH: u16 = 1;

pub(super) struct Breeder<'a> {
    pub(super) population: &'a Population,
    pub(super) statistics: &'a Statistics,
    pub(super) generation_size: usize,
}

impl<'a> Breeder<'a> {
    /// Makes the child at this position of the generation.
    pub(super) fn breed(&self, index: usize, rng: &mut Rng) -> Offspring<'a> {
        let population = self.population;
        if let Some(failed) = population.repair_queue.get(index)
            && rates::CHILDREN_FOR_A_REPAIR * index < self.generation_size
            && rng.random::<f64>() < self.statistics.share(Operator::Repair, rates::REPAIR)
        {
            return repair(failed, rng);
        }
        if population.feasible.is_empty() {
            return match by_rank(&population.infeasible, rates::PRESSURE, rng) {
                Some(failed) if rng.random_bool(rates::REPAIR_INFEASIBLE) => repair(failed, rng),
                // The first of each generation takes lists in the order given.
                _ if index == 0 => Offspring::default(),
                _ => Offspring { order_rule: OrderRule::any(rng), ..Offspring::default() },
            };
        }
        let mut offspring = Offspring::default();
        for retry in 0..rates::RETRIES {
            let Some(parent) = self.select(rng) else { break };
            offspring = self.vary(parent, retry, rng);
            if !self.statistics.is_tabu(offspring.signature) {
                break;
            }
        }
        offspring
    }

    fn select(&self, rng: &mut Rng) -> Option<&'a Individual> {
        by_rank(&self.population.feasible, self.population.selection_pressure(), rng)
    }

    /// Any individual or a good one, with equal chances.
    fn select_donor(&self, rng: &mut Rng) -> &'a Individual {
        let feasible = &self.population.feasible;
        let any = &feasible[rng.random_range(0..feasible.len())];
        if coin(rng) { self.select(rng).unwrap_or(any) } else { any }
    }

    fn select_operator(&self, chain: Option<&Chain>, rng: &mut Rng) -> Operator {
        let usual = [
            (Operator::Point, rates::POINT),
            (Operator::Exchange, rates::EXCHANGE),
            (Operator::Subtree, rates::SUBTREE),
            (Operator::Tail, rates::TAIL),
            (Operator::Crossover, rates::CROSSOVER),
            (Operator::Fresh, rates::FRESH),
            (Operator::Rebuild, chain.map_or(0.0, Chain::share)),
        ];
        let shares = usual.map(|(operator, share)| self.statistics.share(operator, share));
        let (operator, _) = usual[roulette(&shares, 0.0, rng).unwrap_or(0)];
        operator
    }

    /// Applies one operator to a copy of the parent, at or around one gene, the focus.
    fn vary(&self, parent: &'a Individual, retry: usize, rng: &mut Rng) -> Offspring<'a> {
        let weights: Vec<f64> =
            parent.genes.iter().map(|gene| self.statistics.importance(gene)).collect();
        let Some(focus) = select_gene(&weights, rng) else { return Offspring::default() };
        let chain = Chain::find(&parent.genes, parent.genes[focus].goal);
        let operator = self.select_operator(chain.as_ref(), rng);
        let mut offspring = copy_of(parent, operator, chain.as_ref());
        if let (Operator::Rebuild, Some(chain)) = (operator, chain) {
            chain.rebuild(&mut offspring, rng);
            // What it will decide is not known yet, so it is never taken for one that was tried.
            offspring.signature = rng.random();
            return offspring;
        }
        let genes = &mut offspring.genes;
        let mut edited = vec![focus];
        match operator {
            Operator::Point => {
                edited = mutate_points(genes, focus, &weights, retry, rng);
                offspring.changed = (edited.len() == 1).then_some(genes[focus]);
            }
            Operator::Exchange => edited = exchange_pairs(genes, focus, &weights, rng),
            Operator::Subtree => {
                let unit = any_subtree(genes, focus, rng);
                randomize(&mut genes[unit], rng);
            }
            Operator::Tail => {
                mutate(&mut genes[focus], rng);
                randomize_tail(genes, focus, rng);
            }
            Operator::Crossover => {
                offspring.donor = &self.select_donor(rng).genes;
                cross(genes, focus, offspring.donor, rng);
            }
            Operator::Fresh | Operator::Repair | Operator::Rebuild => randomize(genes, rng),
        }
        // A failed change is worth repairing only if it could have moved the objective.
        if weights[focus] >= rates::LEAST_IMPORTANCE {
            offspring.repairs_left = rates::REPAIRS;
        }
        offspring.signature = self.statistics.signature(&offspring.genes, &edited);
        offspring
    }
}

fn copy_of<'a>(parent: &'a Individual, operator: Operator, chain: Option<&Chain>) -> Offspring<'a> {
    Offspring {
        operator,
        parent: Parent {
            genes: &parent.genes,
            objective: parent.objective,
            scores: &parent.scores,
            progress: None,
        },
        genes: parent.genes.clone(),
        heuristic: parent.heuristic,
        chain_sites: chain.map(|chain| chain.sites.clone()).unwrap_or_default(),
        ..Offspring::default()
    }
}

fn select_gene(weights: &[f64], rng: &mut Rng) -> Option<usize> {
    roulette(weights, rates::IDLE_WEIGHT, rng)
}

/// Mutates the focus and perhaps more genes of its goal, the more the later the `retry`. Returns their positions.
fn mutate_points(
    genes: &mut [Gene],
    focus: usize,
    weights: &[f64],
    retry: usize,
    rng: &mut Rng,
) -> Vec<usize> {
    mutate(&mut genes[focus], rng);
    let goal = subtree(genes, focus, GOAL_DEPTH);
    let one_more =
        (rates::ONE_MORE + rates::ONE_MORE_FOR_A_RETRY * retry as f64).min(rates::ONE_MORE_AT_MOST);
    let mut edited = vec![focus];
    while edited.len() < rates::MOST_POINTS && rng.random_bool(one_more) {
        let other = goal.start + select_gene(&weights[goal.clone()], rng).unwrap_or(0);
        mutate(&mut genes[other], rng);
        edited.push(other);
    }
    edited
}

/// Makes one exchange or two. Returns the positions of their genes.
fn exchange_pairs(genes: &mut [Gene], focus: usize, weights: &[f64], rng: &mut Rng) -> Vec<usize> {
    let mut edited = vec![focus, exchange(genes, focus, rng)];
    if rng.random_bool(rates::SECOND_EXCHANGE) {
        let other = select_gene(weights, rng).unwrap_or(focus);
        edited.extend([other, exchange(genes, other, rng)]);
    }
    edited
}

/// Decides afresh all that follows the focus in its goal.
fn randomize_tail(genes: &mut [Gene], focus: usize, rng: &mut Rng) {
    let end = subtree(genes, focus, GOAL_DEPTH).end;
    randomize(&mut genes[focus + 1..end], rng);
}

/// Takes the focus's goal, the rest of that goal or a subtree from the donor.
fn cross(genes: &mut Vec<Gene>, focus: usize, donor: &[Gene], rng: &mut Rng) {
    let goal = subtree(genes, focus, GOAL_DEPTH);
    let range = match rng.random_range(0..3) {
        0 => goal,
        1 => focus..goal.end,
        _ => any_subtree(genes, focus, rng),
    };
    let mut donor = Reader::new(donor);
    let taken: Vec<Gene> =
        genes[range.clone()].iter().filter_map(|gene| donor.find(gene.address).copied()).collect();
    genes.splice(range, taken);
}

/// Changes a decision that came before a failure, most likely a late one in the goal that failed.
/// The genes that the failed execution never reached stay, so the other goals are not lost.
fn repair<'a>(failed: &'a Infeasible, rng: &mut Rng) -> Offspring<'a> {
    let used = &failed.genes[..failed.used.min(failed.genes.len())];
    let mut offspring = Offspring {
        operator: Operator::Repair,
        parent: Parent {
            genes: used,
            objective: failed.objective,
            scores: &[],
            progress: Some(failed.progress),
        },
        genes: failed.genes.clone(),
        repairs_left: failed.repairs_left,
        heuristic: failed.heuristic,
        ..Offspring::default()
    };
    if let Some(chain) = Chain::find(&failed.genes, failed.progress.goal) {
        offspring.chain_sites.clone_from(&chain.sites);
        if rng.random_bool(rates::REBUILD_FAILED) {
            chain.rebuild(&mut offspring, rng);
            return offspring;
        }
    }
    if let Some(focus) = select_culprit(used, failed.progress.goal, rng) {
        mutate(&mut offspring.genes[focus], rng);
        if rng.random_bool(rates::REPAIR_TAIL) {
            randomize_tail(&mut offspring.genes, focus, rng);
        }
    }
    offspring
}

/// A guess at which of the decisions that were `used` led to a failure in this goal.
fn select_culprit(used: &[Gene], goal: u32, rng: &mut Rng) -> Option<usize> {
    let in_goal = used.iter().rev().take_while(|gene| gene.goal == goal).count();
    let stays_in_goal = in_goal > 0 && rng.random_bool(rates::REPAIR_IN_GOAL);
    let reach = if stays_in_goal { in_goal } else { used.len() };
    if reach == 0 {
        return None;
    }
    // Log-uniform: each doubling of the distance back is as likely as the one before.
    let near = (((reach + 1) as f64).powf(rng.random()) as usize).clamp(1, reach);
    let distance = if coin(rng) { near } else { rng.random_range(1..=reach) };
    Some(used.len() - distance)
}

/// The genes under the Unit that is open at `depth` when the `focus` is decided.
fn subtree(genes: &[Gene], focus: usize, depth: u16) -> Range<usize> {
    let is_joined = |gene: &&Gene| gene.shared >= depth;
    let before = genes[1..=focus].iter().rev().take_while(is_joined).count();
    let after = genes[focus + 1..].iter().take_while(is_joined).count();
    focus - before..focus + 1 + after
}

/// The genes under any one of the Units that are open when the `focus` is decided.
fn any_subtree(genes: &[Gene], focus: usize, rng: &mut Rng) -> Range<usize> {
    subtree(genes, focus, rng.random_range(0..=genes[focus].depth).max(GOAL_DEPTH))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::genome::tests::among;
    use crate::search::rng::for_evaluation;

    /// Two goals. The first has one gene, and the second two Units of two genes each.
    fn genome(position: u32) -> Vec<Gene> {
        let gene = |(address, (goal, shared))| Gene {
            goal,
            depth: 2,
            shared,
            ..among(address, position, 9)
        };
        (0..).zip([(0, 0), (1, 0), (1, 2), (1, 1), (1, 2)]).map(gene).collect()
    }

    #[test]
    fn a_subtree_is_the_genes_of_one_unit() {
        let genes = genome(0);
        assert_eq!(subtree(&genes, 0, GOAL_DEPTH), 0..1);
        assert_eq!(subtree(&genes, 2, GOAL_DEPTH), 1..5);
        assert_eq!(subtree(&genes, 2, 2), 1..3);
        assert_eq!(subtree(&genes, 3, 2), 3..5);
    }

    #[test]
    fn crossover_takes_the_focus_and_leaves_the_other_goals() {
        let donor = genome(7);
        for seed in 0..30 {
            let mut genes = genome(0);
            cross(&mut genes, 2, &donor, &mut for_evaluation(seed, 0));
            assert_eq!([genes[0], genes[2]], [genome(0)[0], donor[2]]);
        }
    }

    #[test]
    fn a_repair_changes_a_decision_that_was_used_and_keeps_the_rest() {
        let failed = Infeasible {
            genes: genome(0),
            used: 1,
            progress: Default::default(),
            violation: 0.0,
            objective: None,
            repairs_left: 1,
            heuristic: None,
        };
        for seed in 0..30 {
            let offspring = repair(&failed, &mut for_evaluation(seed, 0));
            assert!(offspring.inherited_prefix().is_empty());
            assert_eq!(offspring.genes[1..], failed.genes[1..]);
        }
    }
}
