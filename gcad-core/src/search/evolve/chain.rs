//! Ruin and recreate (Schrimpf and others, 2000) for long chains of placements.
//!
//! Changing one early place in a chain shifts all that follow, and almost never for the better. So
//! a child drops the genes of a region or of a tail. The placements that keep their genes keep their
//! frames where those are still on offer, and the child's heuristic decides the rest. A chain is
//! recognised from the genes alone, as sites that choose a place many times.
//!
//! Invariant: a pinned gene is no part of a chain, and is never changed.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::heuristic::Heuristic;
use super::mutation::{mutate, reorder};
use super::offspring::{Offspring, OrderRule};
use crate::engine::{Pick, Role};
use crate::search::genome::Gene;
use crate::search::rates;
use crate::search::rng::Rng;
use crate::space::{Direction, Ocs};

/// The placements that one or a few references made many times in one goal.
pub(super) struct Chain {
    placements: Vec<Placement>,
    /// The sites of their places, and of the branches that lead to those.
    pub(super) sites: Vec<u64>,
}

/// One placement.
struct Placement {
    /// The positions of its first gene, which may be a branch, and of the gene for its place.
    first: usize,
    place: usize,
    ocs: Ocs,
}

impl Chain {
    /// The chain in one goal, if there is a long one.
    pub(super) fn find(genes: &[Gene], goal: u32) -> Option<Chain> {
        let is_free = |gene: &Gene| gene.goal == goal && !gene.is_pinned();
        let is_place = |gene: &&Gene| gene.role == Role::Place && is_free(gene);
        if genes.iter().filter(is_place).count() < rates::LONG_CHAIN {
            return None;
        }
        let mut places: Vec<u64> = genes.iter().filter(is_place).map(|gene| gene.site).collect();
        places.sort_unstable();
        let groups = || places.chunk_by(u64::eq);
        // A few long things that many small ones stand along are no part of their chain.
        let least = (groups().map(<[u64]>::len).max()? / rates::CHAIN_SITE_RATIO)
            .max(rates::LEAST_PLACES_OF_A_SITE);
        let mut sites: Vec<u64> = groups().filter(|it| it.len() >= least).map(|it| it[0]).collect();

        let mut placements = Vec::new();
        for (place, gene) in genes.iter().enumerate() {
            if let Pick::Place(ocs) = gene.pick
                && is_free(gene)
                && sites.contains(&gene.site)
            {
                let leads_here = |gene: &&Gene| gene.role == Role::Branch && is_free(gene);
                let first = place - genes[..place].iter().rev().take_while(leads_here).count();
                placements.push(Placement { first, place, ocs });
            }
        }
        // Branches before the first placement may decide anything, and count only if they come again.
        for placement in placements.iter().skip(1) {
            for gene in &genes[placement.first..placement.place] {
                if !sites.contains(&gene.site) {
                    sites.push(gene.site);
                }
            }
        }
        (placements.len() >= rates::LONG_CHAIN).then_some(Chain { placements, sites })
    }

    /// The usual share of the children that rebuild it.
    pub(super) fn share(&self) -> f64 {
        (rates::REBUILD_FOR_A_PLACE * self.placements.len() as f64).min(rates::MOST_REBUILD)
    }

    /// Turns a copy of the parent into a child that rebuilds some of the chain.
    pub(super) fn rebuild(&self, offspring: &mut Offspring<'_>, rng: &mut Rng) {
        offspring.order_rule = OrderRule::any(rng);
        let count = self.placements.len();
        let mut removed = vec![true; count];
        offspring.noise = rates::MOST_NOISE * rng.random::<f64>();
        offspring.needs_exact_places = true;
        let upstream =
            self.upstream_gene(&offspring.genes, rng).filter(|_| rng.random_bool(rates::UPSTREAM));
        let draw: f64 = rng.random();
        let mut heuristic = match offspring.heuristic {
            Some(heuristic) if upstream.is_some() || draw >= rates::WHOLE_CHAIN => heuristic,
            inherited => return self.rebuild_whole(offspring, inherited, rng),
        };
        if let Some(focus) = upstream {
            // The change should be judged, and not the luck of the rebuild.
            offspring.noise *= rng.random::<f64>().powi(2);
            if offspring.genes[focus].role == Role::Order {
                let unchanged = reorder(&mut offspring.genes, focus, rng);
                removed[..(unchanged * count as f64) as usize].fill(false);
            } else {
                mutate(&mut offspring.genes[focus], rng);
            }
        } else if draw < rates::WHOLE_CHAIN + rates::REGIONS {
            removed.fill(false);
            // Two, so that things can change places between them.
            self.mark_region(&mut removed, rng);
            self.mark_region(&mut removed, rng);
        } else {
            removed[..rng.random_range(0..count)].fill(false);
        }
        if rng.random_bool(rates::MUTATE_HEURISTIC) {
            heuristic = heuristic.mutated(rng);
        }
        offspring.heuristic = Some(heuristic);
        self.remove(&mut offspring.genes, &removed);
    }

    /// Leaves every placement to a mutated heuristic, or to a new one.
    fn rebuild_whole(
        &self,
        offspring: &mut Offspring<'_>,
        inherited: Option<Heuristic>,
        rng: &mut Rng,
    ) {
        self.remove(&mut offspring.genes, &vec![true; self.placements.len()]);
        offspring.noise *= rng.random::<f64>();
        offspring.heuristic = Some(match inherited {
            Some(heuristic) if !rng.random_bool(rates::NEW_HEURISTIC) => heuristic.mutated(rng),
            Some(_) | None => {
                let behind =
                    self.placements.choose(rng).map(|placement| placement.ocs.y_axis().turned(2));
                let any = Direction::ALL[rng.random_range(0..Direction::ALL.len())];
                let direction = behind.filter(|_| rng.random_bool(rates::PULL_BACK));
                // The inherited order suited the old heuristic, so the order rule gets its turn.
                if offspring.order_rule != OrderRule::Shuffle {
                    offspring.genes.retain(|gene| gene.role != Role::Order);
                }
                Heuristic::towards(direction.unwrap_or(any), rng)
            }
        });
    }

    /// A gene that comes before the chain's end and is no part of it. Each site is as likely as any other.
    fn upstream_gene(&self, genes: &[Gene], rng: &mut Rng) -> Option<usize> {
        let is_upstream =
            |&index: &usize| !self.sites.contains(&genes[index].site) && !genes[index].is_pinned();
        let mut upstream: Vec<usize> =
            (0..self.placements.last()?.place).filter(is_upstream).collect();
        upstream.sort_by_key(|&index| genes[index].site);
        let sites: Vec<&[usize]> =
            upstream.chunk_by(|&a, &b| genes[a].site == genes[b].site).collect();
        // A site with many genes has more to try, though not in proportion.
        let site = sites.choose_weighted(rng, |site| (site.len() as f64).sqrt()).ok()?;
        site.choose(rng).copied()
    }

    /// Marks one placement and those nearest to it.
    fn mark_region(&self, removed: &mut [bool], rng: &mut Rng) {
        let centre = self.placements[rng.random_range(0..self.placements.len())].ocs;
        let distance = |&index: &usize| {
            let Ocs { x, y, .. } = self.placements[index].ocs;
            (x - centre.x).abs().max((y - centre.y).abs())
        };
        let mut nearest: Vec<usize> = (0..self.placements.len()).collect();
        nearest.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let size = rng.random_range(1..=rates::LARGEST_REGION.min(self.placements.len() / 2));
        nearest[..size].iter().for_each(|&index| removed[index] = true);
    }

    /// Drops the genes of the placements that are marked, and so leaves those to the heuristic.
    fn remove(&self, genes: &mut Vec<Gene>, removed: &[bool]) {
        let mut stays = vec![true; genes.len()];
        for (placement, _) in self.placements.iter().zip(removed).filter(|(_, removed)| **removed) {
            for index in placement.first..=placement.place {
                stays[index] = !self.sites.contains(&genes[index].site);
            }
        }
        let mut stays = stays.into_iter();
        genes.retain(|_| stays.next() == Some(true));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::genome::tests::among;
    use crate::search::rng::for_evaluation;

    /// A number, and then placements in a row, each after a branch.
    fn row(length: usize) -> Vec<Gene> {
        let placement = |index: u64| {
            let pick = Pick::Place(Ocs { x: index as f64, ..Ocs::WORLD });
            [
                Gene { site: 2, role: Role::Branch, ..among(2 * index + 1, 0, 2) },
                Gene { site: 3, role: Role::Place, pick, ..among(2 * index + 2, 0, 5) },
            ]
        };
        [among(0, 0, 9)].into_iter().chain((0..length as u64).flat_map(placement)).collect()
    }

    #[test]
    fn a_chain_is_many_places_with_their_branches() {
        assert!(Chain::find(&row(rates::LONG_CHAIN - 1), 0).is_none());
        assert!(Chain::find(&row(rates::LONG_CHAIN), 1).is_none());
        assert_eq!(Chain::find(&row(rates::LONG_CHAIN), 0).unwrap().sites, [3, 2]);
    }

    #[test]
    fn a_rebuild_removes_whole_placements_and_nothing_else() {
        let genes = row(30);
        let chain = Chain::find(&genes, 0).unwrap();
        let mut heuristic = None;
        let mut lengths = Vec::new();
        for seed in 0..100 {
            let mut offspring = Offspring { genes: genes.clone(), heuristic, ..Default::default() };
            chain.rebuild(&mut offspring, &mut for_evaluation(seed, 0));
            let count = |site| offspring.genes.iter().filter(|gene| gene.site == site).count();
            assert!(count(1) == 1 && count(2) == count(3) && count(3) < 30);
            lengths.push(count(3));
            heuristic = offspring.heuristic;
        }
        assert!(lengths[0] == 0 && lengths.iter().any(|&kept| kept > 20), "{lengths:?}");
    }
}
