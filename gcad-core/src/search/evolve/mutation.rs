//! Changing one gene, or two together.
//!
//! No step size is adapted. Steps are drawn from all scales instead, so one rule serves for travel and for polish.
//!
//! Invariant: a changed gene stays within its domain, and a pinned gene never changes.

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::engine::{Pick, Role};
use crate::search::genome::{Domain, Gene};
use crate::search::rates;
use crate::search::rng::{Rng, coin, gaussian};

/// Changes two genes together, of the same place in the source if there are such. Returns the other gene.
///
/// They swap their decisions. Or, if they are numbers, one gains what the other loses: that keeps a sum,
/// such as two rooms' share of one wall.
pub(super) fn exchange(genes: &mut [Gene], focus: usize, rng: &mut Rng) -> usize {
    let ours = genes[focus];
    if ours.role == Role::Order {
        reorder(genes, focus, rng);
        return focus;
    }
    let is_number = |gene: &Gene| matches!(gene.domain, Domain::Between { .. });
    let others = |test: &dyn Fn(&Gene) -> bool| -> Vec<usize> {
        (0..genes.len()).filter(|&index| index != focus && test(&genes[index])).collect()
    };
    let mut partners = others(&|gene| gene.site == ours.site && !gene.is_pinned());
    if partners.is_empty() && is_number(&ours) {
        partners = others(&is_number);
    }
    mutate(&mut genes[focus], rng);
    let Some(&other) = partners.choose(rng) else { return focus };
    let theirs = genes[other];
    if let [Pick::Number(before), Pick::Number(after), Pick::Number(value)] =
        [ours.pick, genes[focus].pick, theirs.pick]
        && is_number(&ours)
        && (ours.site != theirs.site || rng.random_bool(rates::KEEP_SUM))
    {
        set_number(&mut genes[other], value + before - after);
    } else if ours.pick != theirs.pick {
        genes[focus] = Gene { pick: theirs.pick, domain: theirs.domain, ..ours };
        genes[other] = Gene { pick: ours.pick, domain: ours.domain, ..theirs };
    }
    // Swapping equal decisions would change nothing, so then the mutation above stands.
    other
}

/// Gives each gene any of its values.
pub(super) fn randomize(genes: &mut [Gene], rng: &mut Rng) {
    for gene in genes {
        match gene.domain {
            Domain::Among { count, .. } => move_to(gene, rng.random_range(0..count.max(1))),
            // Half a step beyond each bound, so that rounding makes the bounds as likely as the rest.
            Domain::Between { low, high, step } => {
                set_number(gene, low - step / 2.0 + (high - low + step) * rng.random::<f64>())
            }
            Domain::Pinned => {}
        }
    }
}

/// Gives a gene another value. A number moves by a Gaussian step of any scale, or jumps to a bound.
pub(super) fn mutate(gene: &mut Gene, rng: &mut Rng) {
    mutate_with_bias(gene, 0.5, rng);
}

/// Like [`mutate`], but a number that can move either way rises with this chance.
pub(super) fn mutate_with_bias(gene: &mut Gene, chance_to_rise: f64, rng: &mut Rng) {
    match gene.domain {
        Domain::Among { position, count } if count > 1 => {
            let target = u64::from(position) + u64::from(offset_in_list(count, rng));
            move_to(gene, (target % u64::from(count)) as u32);
        }
        Domain::Between { low, high, step } => {
            let Pick::Number(value) = gene.pick else { return };
            let is_inside = low < value && value < high;
            let rises = if is_inside { rng.random::<f64>() < chance_to_rise } else { value <= low };
            let distance = (share_of_range(is_inside, rng) * (high - low)).max(step);
            set_number(gene, if rises { value + distance } else { value - distance });
        }
        Domain::Among { .. } | Domain::Pinned => {}
    }
}

/// How far forwards to move in a list of `count`, which wraps round. It is never 0.
fn offset_in_list(count: u32, rng: &mut Rng) -> u32 {
    let neighbour = if coin(rng) { 1 } else { count - 1 };
    if count > rates::VERY_LONG_LIST && rng.random_bool(rates::ANY_SCALE) {
        step_of_any_scale(count, rng)
    } else if count > rates::LONG_LIST && rng.random_bool(rates::NEIGHBOUR) {
        neighbour
    } else {
        rng.random_range(1..count)
    }
}

/// How far a number moves, as a share of its range.
fn share_of_range(is_inside: bool, rng: &mut Rng) -> f64 {
    let to_bound = if is_inside { rates::TO_BOUND } else { rates::ACROSS };
    let draw: f64 = rng.random();
    if draw < to_bound {
        1.0
    } else if draw < rates::ACROSS + rates::ANYWHERE {
        rng.random()
    } else {
        // Mostly coarse steps, to travel, and some fine ones, to polish.
        let scale = rates::FINEST_STEP.powf(rng.random::<f64>().powi(2));
        rates::COARSEST_STEP * scale * gaussian(rng).abs()
    }
}

fn move_to(gene: &mut Gene, target: u32) {
    if let Domain::Among { position, .. } = &mut gene.domain {
        *position = target;
        gene.is_moved = true;
    }
}

fn set_number(gene: &mut Gene, value: f64) {
    if let Domain::Between { low, high, step } = gene.domain {
        let on_step = if step > 0.0 { (value / step).round() * step } else { value };
        gene.pick = Pick::Number(on_step.min(high).max(low));
    }
}

/// Swaps two elements of the order that the `focus` is a part of, or moves one. Returns the share of the
/// order, from its start, that stays as it was.
///
/// Each gene of an order picks among the elements that are left, so together they are a Lehmer code.
/// It is decoded into a permutation, changed, and encoded again.
pub(super) fn reorder(genes: &mut [Gene], focus: usize, rng: &mut Rng) -> f64 {
    let code = lehmer_code_around(genes, focus);
    let Some(Digit { base: count, .. }) = Digit::of(&genes[code.start]) else { return 0.0 };

    let mut left: Vec<usize> = (0..count).collect();
    let digits = genes[code.clone()].iter().filter_map(Digit::of);
    let mut order: Vec<usize> =
        digits.map(|digit| left.remove(digit.value.min(left.len() - 1))).collect();
    // The last element is no choice, and so has no gene.
    order.extend(left);

    let from = focus - code.start;
    let to = (from + step_of_any_scale(count as u32, rng) as usize) % count;
    if coin(rng) {
        order.swap(from, to);
    } else {
        let [source, target] = if coin(rng) { [from, to] } else { [to, from] };
        let moved = order.remove(source);
        order.insert(target, moved);
    }
    for (turn, gene) in genes[code].iter_mut().enumerate() {
        let lesser_left = order[turn + 1..].iter().filter(|&&later| later < order[turn]).count();
        move_to(gene, lesser_left as u32);
    }
    from.min(to) as f64 / count as f64
}

/// A digit of a Lehmer code: which of the `base` elements that are left comes next.
struct Digit {
    value: usize,
    base: usize,
}

impl Digit {
    fn of(gene: &Gene) -> Option<Digit> {
        let Domain::Among { position, count } = gene.domain else { return None };
        let digit = Digit { value: position as usize, base: count as usize };
        (gene.role == Role::Order).then_some(digit)
    }
}

/// The genes of the one order that the `focus` is a part of. Each has one option fewer than the one before.
fn lehmer_code_around(genes: &[Gene], focus: usize) -> Range<usize> {
    let follows = |pair: &&[Gene]| {
        let digits = Digit::of(&pair[0]).zip(Digit::of(&pair[1]));
        digits.is_some_and(|(earlier, later)| earlier.base == later.base + 1)
    };
    let before = genes[..=focus].windows(2).rev().take_while(follows).count();
    let after = genes[focus..].windows(2).take_while(follows).count();
    focus - before..focus + 1 + after
}

/// A step around a ring of `count`, forwards or backwards. Each doubling of it is as likely as the one before.
fn step_of_any_scale(count: u32, rng: &mut Rng) -> u32 {
    let size = (f64::from(count).powf(rng.random()) as u32).clamp(1, count.max(2) - 1);
    if coin(rng) { size } else { count.max(2) - size }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::genome::tests::{among, number};
    use crate::search::rng::for_evaluation;

    fn value(gene: Gene) -> f64 {
        let Pick::Number(value) = gene.pick else { unreachable!() };
        value
    }

    #[test]
    fn a_mutation_gives_another_value_of_the_domain() {
        let mut rng = for_evaluation(1, 0);
        for start in [0.0, 1.0, 50.0, 100.0].repeat(100) {
            let mut gene = number(1, start);
            mutate(&mut gene, &mut rng);
            let end = value(gene);
            assert!(end != start && end.fract() == 0.0 && (0.0..=100.0).contains(&end), "{end}");
        }
        for count in [2, 20, 500].repeat(100) {
            let mut gene = among(1, 1, count);
            mutate(&mut gene, &mut rng);
            assert!(gene.is_moved);
            assert!(
                matches!(gene.domain, Domain::Among { position, .. } if position != 1 && position < count)
            );
        }
    }

    #[test]
    fn an_exchange_keeps_the_sum_unless_a_bound_stops_it() {
        for seed in 0..100 {
            let mut genes = [number(1, 30.0), number(2, 70.0)];
            assert_eq!(exchange(&mut genes, 0, &mut for_evaluation(seed, 0)), 1);
            assert!(value(genes[0]) != 30.0 && value(genes[0]) + value(genes[1]) == 100.0);
        }
    }

    #[test]
    fn reordering_changes_one_order_after_the_share_that_it_reports() {
        let order = |count: u32| (2..=count).rev().map(|left| among(left.into(), 0, left));
        let both = order(8).chain(order(5)).map(|gene| Gene { role: Role::Order, ..gene });
        let before: Vec<Gene> = both.collect();
        for seed in 0..50 {
            let mut genes = before.clone();
            let unchanged = reorder(&mut genes, 4, &mut for_evaluation(seed, 0));
            let first_change = (0..7).find(|&turn| genes[turn].domain != before[turn].domain);
            assert_eq!(first_change, Some((unchanged * 8.0) as usize));
            assert_eq!(genes[7..], before[7..]);
        }
    }
}
