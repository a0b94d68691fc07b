//! Making a child's genes: mutation, crossover and repair.

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::evolve::{Evolve, Member, Record, Striver};
use super::genome::{Dice, Domain, Gene, Reader};
use crate::engine::{Pick, Progress};

/// How often a child is bred anew when it turns out to be one that was tried before.
const RETRIES: usize = 6;
/// How many times a promising child that fails may be repaired without coming further.
const REPAIRS: u8 = 3;
/// A gene matters if at least this share of its changes move the objective.
const MATTERS: f64 = 0.2;

/// What genes that seem not to matter weigh, so that they still get their turn.
const IDLE_WEIGHT: f64 = 0.04;

/// The ways to make a child.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) enum Operator {
    /// Changes one gene, or a few in one goal.
    Point,
    /// Changes two genes together.
    Exchange,
    /// Decides all of one Unit afresh.
    Subtree,
    /// Changes one gene, and decides the rest of its goal afresh.
    Tail,
    Crossover,
    #[default]
    Fresh,
    Repair,
}

impl Operator {
    const VARYING: [Operator; 6] =
        [Self::Point, Self::Exchange, Self::Subtree, Self::Tail, Self::Crossover, Self::Fresh];

    /// Its usual share of the children, raised or lowered by how often it has lately beaten the parent.
    fn share(self, evolve: &Evolve) -> f64 {
        let usual = [0.42, 0.25, 0.08, 0.1, 0.14, 0.01, 0.2][self as usize];
        let (tried, gains) =
            evolve.operators.values().fold((1.0, 0.0), |(tried, gains), record| {
                (tried + record.tried, gains + record.mattered)
            });
        let Record { tried: own_tries, mattered: own_gains } =
            evolve.operators.get(&self).copied().unwrap_or_default();
        usual * ((own_gains + 1.0) / (own_tries * gains / tried + 1.0)).clamp(0.25, 3.0)
    }
}

/// A child before it is executed. A choice that it has no gene for is taken from the donor, or else at random.
#[derive(Default)]
pub(super) struct Plan<'a> {
    pub(super) operator: Operator,
    pub(super) genes: Vec<Gene>,
    pub(super) donor: &'a [Gene],
    pub(super) signature: u64,
    /// The gene that differs from the parent's, if it is only one.
    pub(super) changed: Option<Gene>,
    /// The objective of its last confirmed ancestor, and how far its parent came if that failed.
    pub(super) objective: Option<f64>,
    pub(super) progress: Option<Progress>,
    pub(super) credit: u8,
}

/// Plans one of the `size` children of a generation.
pub(super) fn plan<'a>(evolve: &'a Evolve, index: usize, size: usize, dice: &mut Dice) -> Plan<'a> {
    if let Some(patient) = evolve
        .patients
        .get(index)
        .filter(|_| 3 * index < size && dice.random::<f64>() < Operator::Repair.share(evolve))
    {
        return repair(patient, dice);
    }
    if evolve.population.is_empty() {
        return match favourite(&evolve.strivers, dice) {
            Some(striver) if dice.random_bool(0.9) => repair(striver, dice),
            _ => Plan::default(),
        };
    }
    let mut plan = Plan::default();
    for retry in 0..RETRIES {
        let Some(parent) = favourite(&evolve.population, dice) else { break };
        plan = vary(evolve, parent, retry, dice);
        if !evolve.remembers(plan.signature) {
            break;
        }
    }
    plan
}

/// One of a ranked list, the first by far the likeliest.
fn favourite<'a, T>(ranked: &'a [T], dice: &mut Dice) -> Option<&'a T> {
    let draw: f64 = dice.random();
    ranked.get((ranked.len() as f64 * draw * draw * draw * draw) as usize)
}

/// How likely a change to this gene is to move the objective. A site that is little known is judged by its goal.
fn importance(evolve: &Evolve, gene: &Gene) -> f64 {
    let rate = |record: Option<&Record>, prior: f64| {
        record.map_or(prior, |record| (record.mattered + prior) / (record.tried + 1.0))
    };
    if matches!(gene.domain, Domain::Pinned) {
        0.0
    } else {
        rate(evolve.sites.get(&gene.site), rate(evolve.goals.get(&gene.goal), 0.8))
    }
}

/// A hash of the decisions that matter, and of those that were `edited`.
pub(super) fn signature(evolve: &Evolve, genes: &[Gene], edited: &[usize]) -> u64 {
    let counted = genes
        .iter()
        .enumerate()
        .filter(|(index, gene)| edited.contains(index) || importance(evolve, gene) >= MATTERS);
    counted.fold(1, |sum, (_, gene)| sum.wrapping_add(gene.allele()))
}

fn vary<'a>(evolve: &'a Evolve, parent: &Member, boldness: usize, dice: &mut Dice) -> Plan<'a> {
    let mut plan =
        Plan { genes: parent.genes.clone(), objective: parent.objective, ..Plan::default() };
    let weights: Vec<f64> = parent.genes.iter().map(|gene| importance(evolve, gene)).collect();
    let Some(focus) = weighted(&weights, IDLE_WEIGHT, dice) else { return Plan::default() };
    plan.operator = Operator::VARYING[weighted(
        &Operator::VARYING.map(|operator| operator.share(evolve)),
        0.0,
        dice,
    )
    .unwrap_or(0)];
    let genes = &mut plan.genes;
    let mut edited = vec![focus];
    match plan.operator {
        Operator::Point => {
            mutate(&mut genes[focus], dice);
            let goal = subtree(genes, focus, 1);
            while edited.len() < 8 && dice.random_bool((0.2 + 0.15 * boldness as f64).min(0.7)) {
                let other =
                    goal.start + weighted(&weights[goal.clone()], IDLE_WEIGHT, dice).unwrap_or(0);
                mutate(&mut genes[other], dice);
                edited.push(other);
            }
            plan.changed = (edited.len() == 1).then_some(genes[focus]);
        }
        Operator::Exchange => {
            edited.push(exchange(genes, focus, dice));
            if dice.random_bool(0.3) {
                let other = weighted(&weights, IDLE_WEIGHT, dice).unwrap_or(focus);
                edited.extend([other, exchange(genes, other, dice)]);
            }
        }
        Operator::Subtree => {
            let range = subtree(genes, focus, dice.random_range(0..=genes[focus].depth).max(1));
            genes[range].iter_mut().for_each(|gene| reroll(gene, dice));
        }
        Operator::Tail => {
            let end = subtree(genes, focus, 1).end;
            mutate(&mut genes[focus], dice);
            genes[focus + 1..end].iter_mut().for_each(|gene| reroll(gene, dice));
        }
        Operator::Crossover => {
            plan.donor = &evolve.population[dice.random_range(0..evolve.population.len())].genes;
            if dice.random_bool(0.5) {
                plan.donor =
                    favourite(&evolve.population, dice).map_or(plan.donor, |donor| &donor.genes);
            }
            cross(genes, focus, plan.donor, dice);
        }
        Operator::Fresh | Operator::Repair => genes.iter_mut().for_each(|gene| reroll(gene, dice)),
    }
    plan.credit = if weights[focus] >= MATTERS { REPAIRS } else { 0 };
    plan.signature = signature(evolve, &plan.genes, &edited);
    plan
}

/// Changes a decision that came before a failure, most likely a late one in the goal that failed.
/// The genes that the failed execution never reached stay, so the other goals are not lost.
fn repair<'a>(striver: &Striver, dice: &mut Dice) -> Plan<'a> {
    let mut genes = striver.genes.clone();
    let used = striver.used.min(genes.len());
    let in_goal =
        genes[..used].iter().rev().take_while(|gene| gene.goal == striver.progress.goal).count();
    let reach = if in_goal > 0 && dice.random_bool(0.9) { in_goal } else { used };
    if reach > 0 {
        // Each doubling of the distance back is as likely as the one before.
        let near = (((reach + 1) as f64).powf(dice.random()) as usize).clamp(1, reach);
        let focus = used - if dice.random_bool(0.5) { near } else { dice.random_range(1..=reach) };
        mutate(&mut genes[focus], dice);
        if dice.random_bool(0.3) {
            let end = subtree(&genes, focus, 1).end;
            genes[focus + 1..end].iter_mut().for_each(|gene| reroll(gene, dice));
        }
    }
    Plan {
        operator: Operator::Repair,
        genes,
        objective: striver.objective,
        progress: Some(striver.progress),
        credit: striver.credit,
        ..Plan::default()
    }
}

/// An index, chosen by its weight. Each weight above 0 is raised by `floor`.
fn weighted(weights: &[f64], floor: f64, dice: &mut Dice) -> Option<usize> {
    let share = |weight: f64| if weight > 0.0 { weight + floor } else { 0.0 };
    let mut left = dice.random::<f64>() * weights.iter().copied().map(share).sum::<f64>();
    weights.iter().position(|&weight| {
        left -= share(weight);
        left < 0.0
    })
}

/// The genes under the Unit that is open at `depth` when the `focus` is decided. Depth 1 is its whole goal.
fn subtree(genes: &[Gene], focus: usize, depth: u16) -> Range<usize> {
    let joined = |gene: &&Gene| gene.shared >= depth;
    let before = genes[1..=focus].iter().rev().take_while(joined).count();
    focus - before..focus + 1 + genes[focus + 1..].iter().take_while(joined).count()
}

/// Takes a subtree, or the rest of a goal, from the donor.
fn cross(genes: &mut Vec<Gene>, focus: usize, donor: &[Gene], dice: &mut Dice) {
    let goal = subtree(genes, focus, 1);
    let range = match dice.random_range(0..3) {
        0 => goal,
        1 => focus..goal.end,
        _ => subtree(genes, focus, dice.random_range(0..=genes[focus].depth).max(1)),
    };
    let mut donor = Reader::new(donor);
    let taken: Vec<Gene> =
        genes[range.clone()].iter().filter_map(|gene| donor.find(gene.address).copied()).collect();
    genes.splice(range, taken);
}

/// Changes two genes together, of the same place in the source if there are such. Returns the other gene.
///
/// They swap their decisions. Or, if they are numbers, one gains what the other loses: that keeps a sum,
/// such as two rooms' share of one wall.
fn exchange(genes: &mut [Gene], focus: usize, dice: &mut Dice) -> usize {
    let ours = genes[focus];
    let is_number = |gene: &Gene| matches!(gene.domain, Domain::Between { .. });
    let others = |test: &dyn Fn(&Gene) -> bool| -> Vec<usize> {
        (0..genes.len()).filter(|&index| index != focus && test(&genes[index])).collect()
    };
    let mut kin = others(&|gene| gene.site == ours.site && !matches!(gene.domain, Domain::Pinned));
    if kin.is_empty() && is_number(&ours) {
        kin = others(&is_number);
    }
    mutate(&mut genes[focus], dice);
    let Some(&other) = kin.choose(dice) else { return focus };
    let theirs = genes[other];
    match (ours.pick, genes[focus].pick, theirs.pick) {
        (Pick::Number(before), Pick::Number(after), Pick::Number(value))
            if is_number(&ours) && (ours.site != theirs.site || dice.random_bool(0.8)) =>
        {
            set_number(&mut genes[other], value + before - after);
        }
        _ if ours.pick == theirs.pick => {}
        _ => {
            genes[focus] = Gene { pick: theirs.pick, domain: theirs.domain, ..ours };
            genes[other] = Gene { pick: ours.pick, domain: ours.domain, ..theirs };
        }
    }
    other
}

/// Gives a gene any of its values.
fn reroll(gene: &mut Gene, dice: &mut Dice) {
    match gene.domain {
        Domain::Among { count, .. } => move_to(gene, dice.random_range(0..count.max(1))),
        Domain::Between { low, high, step } => {
            set_number(gene, low - step / 2.0 + (high - low + step) * dice.random::<f64>())
        }
        Domain::Pinned => {}
    }
}

/// Gives a gene another value. A number moves by a Gaussian step of any scale, or jumps to a bound.
fn mutate(gene: &mut Gene, dice: &mut Dice) {
    match (gene.domain, gene.pick) {
        (Domain::Among { position, count }, _) if count > 1 => {
            // In a long list, neighbours tend to be alike.
            let neighbour = if dice.random_bool(0.5) { 1 } else { count - 1 };
            let offset = if count > 8 && dice.random_bool(0.3) {
                neighbour
            } else {
                dice.random_range(1..count)
            };
            move_to(gene, ((u64::from(position) + u64::from(offset)) % u64::from(count)) as u32);
        }
        (Domain::Between { low, high, step }, Pick::Number(value)) => {
            let rising =
                if value <= low || value >= high { value <= low } else { dice.random_bool(0.5) };
            let is_inside = low < value && value < high;
            let distance = match dice.random_range(0..10) {
                0..4 if is_inside => high - low,
                0 => high - low,
                1 => (high - low) * dice.random::<f64>(),
                // Mostly coarse steps, to travel, and some fine ones, to polish.
                _ => {
                    (high - low)
                        * 0.4
                        * 1e-5_f64.powf(dice.random::<f64>().powi(2))
                        * gaussian(dice).abs()
                }
            };
            set_number(
                gene,
                if rising { value + distance.max(step) } else { value - distance.max(step) },
            );
        }
        _ => {}
    }
}

fn move_to(gene: &mut Gene, target: u32) {
    if let Domain::Among { position, .. } = &mut gene.domain {
        (*position, gene.is_moved) = (target, true);
    }
}

fn set_number(gene: &mut Gene, value: f64) {
    if let Domain::Between { low, high, step } = gene.domain {
        let on_step = if step > 0.0 { (value / step).round() * step } else { value };
        gene.pick = Pick::Number(on_step.min(high).max(low));
    }
}

/// Close to a standard normal number: the sum of twelve uniform ones.
fn gaussian(dice: &mut Dice) -> f64 {
    (0..12).map(|_| dice.random::<f64>()).sum::<f64>() - 6.0
}
