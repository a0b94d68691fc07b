//! Making a child: selection of a parent, and then mutation, crossover or repair.
//!
//! Genes form a tree, that of the Units which were open when they were decided. Subtree mutation and
//! crossover work on that tree, as in genetic programming. Parents are chosen by rank, and genes and
//! operators by what `statistics` has learnt. A child that is on the tabu list is bred again.
//!
//! Invariant: a child depends only on the population, the statistics, the tabu list, its position in
//! its generation and its random numbers.

use std::ops::Range;

use rand::RngExt;

use super::chain::Chain;
use super::mutation::{exchange, mutate, mutate_with_bias, randomize};
use super::offspring::{Offspring, OrderRule, Parent};
use super::operator::Operator;
use super::population::{Individual, Infeasible, Population};
use super::statistics::Statistics;
use super::tabu::{self, TabuList};
use crate::engine::Pick;
use crate::search::genome::{Gene, Reader};
use crate::search::rates;
use crate::search::rng::{Rng, by_rank, coin, roulette};

/// The depth in the tree of genes at which a subtree is a whole goal.
const GOAL_DEPTH: u16 = 1;

pub(super) struct Breeder<'a> {
    pub(super) population: &'a Population,
    pub(super) statistics: &'a Statistics,
    pub(super) tabu: &'a TabuList,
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
            return self.untried(rng, |_, rng| self.repair(failed, rng));
        }
        if population.feasible.is_empty() {
            return match by_rank(&population.infeasible, rates::PRESSURE, rng) {
                Some(failed) if rng.random_bool(rates::REPAIR_INFEASIBLE) => {
                    self.untried(rng, |_, rng| self.repair(failed, rng))
                }
                // The first of each generation takes lists in the order given.
                _ if index == 0 => Offspring::default(),
                _ => Offspring { order_rule: OrderRule::any(rng), ..Offspring::default() },
            };
        }
        self.untried(rng, |retry, rng| {
            self.select(rng).map(|parent| self.vary(parent, retry, rng)).unwrap_or_default()
        })
    }

    /// Breeds until a child is not tabu, or the retries are used.
    fn untried(
        &self,
        rng: &mut Rng,
        breed: impl Fn(usize, &mut Rng) -> Offspring<'a>,
    ) -> Offspring<'a> {
        let heeds_goals = rng.random_bool(rates::HEED_GOAL_TABU);
        let mut offspring = breed(0, rng);
        for retry in 1..=rates::RETRIES {
            let is_tabu = offspring.signature.is_some_and(|signature| {
                self.tabu.contains(signature)
                    || (heeds_goals && self.tabu.knows_goal(&offspring, self.statistics))
            });
            if !is_tabu {
                break;
            }
            offspring = breed(retry, rng);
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
        let (operator, _) = usual[roulette(&shares, rng).unwrap_or(0)];
        operator
    }

    /// Applies one operator to a copy of the parent, at or around one gene, the focus.
    fn vary(&self, parent: &'a Individual, retry: usize, rng: &mut Rng) -> Offspring<'a> {
        let weights: Vec<f64> =
            parent.genes.iter().map(|gene| self.statistics.weight(gene)).collect();
        let Some(focus) = roulette(&weights, rng) else { return Offspring::default() };
        let chain = Chain::find(&parent.genes, parent.genes[focus].goal);
        let operator = self.select_operator(chain.as_ref(), rng);
        let mut offspring = copy_of(parent, operator, chain.as_ref());
        if let (Operator::Rebuild, Some(chain)) = (operator, chain) {
            chain.rebuild(&mut offspring, rng);
            return offspring;
        }
        let genes = &mut offspring.genes;
        let mut edited = vec![focus];
        match operator {
            Operator::Point => edited = self.mutate_points(genes, focus, &weights, retry, rng),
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
        self.describe_change(&mut offspring, focus, &edited);
        offspring
    }

    /// Mutates the focus and perhaps more genes of its goal, the more the later the `retry`. Returns their positions.
    fn mutate_points(
        &self,
        genes: &mut [Gene],
        focus: usize,
        weights: &[f64],
        retry: usize,
        rng: &mut Rng,
    ) -> Vec<usize> {
        let mutate = |gene: &mut Gene, rng: &mut Rng| {
            let chance_to_rise = self.statistics.chance_to_rise(gene);
            mutate_with_bias(gene, chance_to_rise, rng);
        };
        mutate(&mut genes[focus], rng);
        let goal = subtree(genes, focus, GOAL_DEPTH);
        let one_more = (rates::ONE_MORE + rates::ONE_MORE_FOR_A_RETRY * retry as f64)
            .min(rates::ONE_MORE_AT_MOST);
        let mut edited = vec![focus];
        while edited.len() < rates::MOST_POINTS && rng.random_bool(one_more) {
            let other = goal.start + roulette(&weights[goal.clone()], rng).unwrap_or(0);
            mutate(&mut genes[other], rng);
            edited.push(other);
        }
        edited
    }

    /// Notes what the search can learn from a child, and what that child may cost.
    fn describe_change(&self, offspring: &mut Offspring<'_>, focus: usize, edited: &[usize]) {
        let before = offspring.parent.genes;
        let gene = before[focus];
        // Crossover moves genes about, so it has no one gene to blame.
        let after =
            offspring.genes.get(focus).filter(|_| offspring.operator != Operator::Crossover);
        offspring.focus = after.filter(|after| after.allele() != gene.allele()).map(|_| gene);
        offspring.changes_one_site =
            matches!(offspring.operator, Operator::Point | Operator::Exchange)
                && edited.len() <= rates::MOST_EDITS_OBSERVED
                && edited.iter().all(|&index| before[index].site == gene.site);
        if let Pick::Number(old) = gene.pick
            && let Some(Pick::Number(new)) = after.map(|it| it.pick)
            && offspring.operator == Operator::Point
            && edited.len() == 1
            && old != new
        {
            offspring.has_risen = Some(new > old);
        }
        // A failed change is worth repairing only if it could have moved the objective.
        if self.statistics.matters(&gene) {
            offspring.repairs_left = rates::REPAIRS;
        }
        offspring.signature = Some(tabu::signature(&offspring.genes, edited, self.statistics));
    }

    fn repair(&self, failed: &'a Infeasible, rng: &mut Rng) -> Offspring<'a> {
        let mut offspring = repair(failed, rng);
        // In a chain the heuristic may decide what the genes do not say.
        if offspring.chain_sites.is_empty() {
            offspring.signature = Some(tabu::signature(&offspring.genes, &[], self.statistics));
        }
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

/// Makes one exchange or two. Returns the positions of their genes.
fn exchange_pairs(genes: &mut [Gene], focus: usize, weights: &[f64], rng: &mut Rng) -> Vec<usize> {
    let mut edited = vec![focus, exchange(genes, focus, rng)];
    if rng.random_bool(rates::SECOND_EXCHANGE) {
        let other = roulette(weights, rng).unwrap_or(focus);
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
