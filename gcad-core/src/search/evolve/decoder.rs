//! Decoding a child: making each decision of its execution.
//!
//! A choice is decided by the child's gene with that address, or else by the donor's, or else by the
//! placement heuristic or the order rule, or else at random. So any list of genes decodes to some
//! execution, and no operator has to keep a genome consistent.
//!
//! Invariant: a gene that is found and still makes sense draws no random number. A child can
//! therefore skip the decisions that it shares with its parent, and decode the rest as it would have.

use super::heuristic::{Heuristic, RatedPlace};
use super::offspring::{Offspring, OrderRule};
use crate::engine::{Machine, Pick, Role};
use crate::search::genome::{self, Gene, Reader};
use crate::search::rates;
use crate::search::rng::Rng;

/// Follows a child's genes through one execution.
pub(super) struct Decoder<'a> {
    offspring: &'a Offspring<'a>,
    own: Reader<'a>,
    donor: Reader<'a>,
    rng: &'a mut Rng,
    /// The place for whose sake the latest branch was taken.
    intended: Option<Pick>,
    pub(super) lookahead_steps: u64,
}

impl<'a> Decoder<'a> {
    /// A decoder for an execution that has made the child's first `decided` decisions already.
    pub(super) fn new(
        offspring: &'a Offspring<'a>,
        decided: usize,
        rng: &'a mut Rng,
    ) -> Decoder<'a> {
        Decoder {
            offspring,
            own: Reader::after(&offspring.genes, decided),
            donor: Reader::new(offspring.donor),
            rng,
            intended: None,
            lookahead_steps: 0,
        }
    }

    /// The child's genes that the execution has not reached.
    pub(super) fn unread(&self) -> &'a [Gene] {
        self.own.unread()
    }

    /// Decides the choice that the machine waits for.
    pub(super) fn decide(&mut self, machine: &mut Machine) -> Option<Pick> {
        let offspring = self.offspring;
        let choice = machine.choice()?;
        let heuristic =
            offspring.heuristic.filter(|_| offspring.chain_sites.contains(&choice.site));
        let intended = self.intended.take();
        let gene = self.own.find(choice.address).or_else(|| self.donor.find(choice.address));
        let must_be_exact =
            offspring.needs_exact_places && heuristic.is_some() && choice.role == Role::Place;
        if let Some(gene) = gene
            && let Some(pick) = gene.express(choice.options)
            && (!must_be_exact || pick == gene.pick)
        {
            return Some(pick);
        }
        let count = choice.options.count().unwrap_or(0);
        let is_on_offer = |place: Pick| choice.options.nearest(place) == Some(place);
        let by_rule = match (choice.role, heuristic) {
            (Role::Place, _) if intended.is_some_and(is_on_offer) => intended,
            (Role::Place, Some(heuristic)) => {
                Some(heuristic.best_place(machine.place_options()?, offspring.noise, self.rng).pick)
            }
            (Role::Branch, Some(heuristic)) if count <= rates::MOST_PREVIEWS => {
                self.look_ahead(machine, heuristic, count)
            }
            (Role::Order, _) => match offspring.order_rule {
                OrderRule::LargestFirst if count <= rates::LONGEST_SORTED => {
                    Some(Pick::Index(machine.largest_member() as u32))
                }
                OrderRule::AsGiven | OrderRule::LargestFirst => Some(Pick::Index(0)),
                OrderRule::Shuffle => None,
            },
            (Role::Place | Role::Branch | Role::Other, _) => None,
        };
        by_rule.or_else(|| Some(genome::any(machine.choice()?.options, self.rng)))
    }

    /// The branch that leads to the place that the heuristic rates best, if any leads to a place.
    fn look_ahead(
        &mut self,
        machine: &mut Machine,
        heuristic: Heuristic,
        count: u64,
    ) -> Option<Pick> {
        let noise = self.offspring.noise;
        let mut best: Option<(u64, RatedPlace)> = None;
        for branch in 0..count {
            let (place, steps) =
                machine.preview(branch, |places| heuristic.best_place(places, noise, self.rng));
            self.lookahead_steps += steps;
            if let Some(place) = place
                && best.is_none_or(|(_, best)| place.rating > best.rating)
            {
                best = Some((branch, place));
            }
        }
        let (branch, place) = best?;
        self.intended = Some(place.pick);
        Some(Pick::Index(branch as u32))
    }
}
