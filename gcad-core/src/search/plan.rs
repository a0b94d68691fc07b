//! A child before it is executed, and how it makes each decision once it is.

use rand::RngExt;

use super::breeding::Operator;
use super::genome::{self, Dice, Gene, Reader};
use super::rates;
use super::taste::{Favourite, Taste};
use crate::engine::{Machine, Pick, Progress, Role};

/// A choice that it has no gene for is taken from the donor, or else by taste or habit, or else at random.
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
    /// Its parent's scores, if there are several objectives.
    pub(super) scores: &'a [f64],
    pub(super) credit: u8,
    pub(super) taste: Option<Taste>,
    /// The sites at which the taste decides, and the noise in its ratings.
    pub(super) chain_sites: Vec<u64>,
    pub(super) noise: f64,
    /// Whether a place that is no longer on offer is left to the taste, and not replaced by the nearest.
    pub(super) insists_on_frames: bool,
    pub(super) habit: Habit,
}

/// How to order a list when there are no genes for that.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Habit {
    #[default]
    AsGiven,
    LargestFirst,
    Shuffle,
}

impl Habit {
    pub(super) fn any(dice: &mut Dice) -> Habit {
        let habits = [Habit::AsGiven, Habit::LargestFirst, Habit::Shuffle];
        habits[dice.random_range(0..habits.len())]
    }
}

/// Follows a plan through one execution.
pub(super) struct Guide<'a> {
    plan: &'a Plan<'a>,
    pub(super) own: Reader<'a>,
    donor: Reader<'a>,
    dice: &'a mut Dice,
    /// The place for whose sake the latest branch was taken.
    intended: Option<Pick>,
    /// The steps spent on looking ahead.
    pub(super) steps: u64,
}

impl<'a> Guide<'a> {
    pub(super) fn new(plan: &'a Plan<'a>, dice: &'a mut Dice) -> Guide<'a> {
        let own = Reader::new(&plan.genes);
        let donor = Reader::new(plan.donor);
        Guide { plan, own, donor, dice, intended: None, steps: 0 }
    }

    /// Decides the choice that the machine waits for.
    pub(super) fn decide(&mut self, machine: &mut Machine) -> Option<Pick> {
        let choice = machine.choice()?;
        let taste = self.plan.taste.filter(|_| self.plan.chain_sites.contains(&choice.site));
        let intended = self.intended.take();
        let gene = self.own.find(choice.address).or_else(|| self.donor.find(choice.address));
        let is_strict =
            self.plan.insists_on_frames && taste.is_some() && choice.role == Role::Place;
        if let Some(gene) = gene
            && let Some(pick) = gene.express(choice.options)
            && (!is_strict || pick == gene.pick)
        {
            return Some(pick);
        }
        let count = choice.options.count().unwrap_or(0);
        let considered = match (choice.role, taste) {
            (Role::Place, _)
                if intended.is_some_and(|it| choice.options.nearest(it) == Some(it)) =>
            {
                intended
            }
            (Role::Place, Some(taste)) => {
                Some(taste.favourite(machine.place_options()?, self.plan.noise, self.dice).pick)
            }
            (Role::Branch, Some(taste)) if count <= rates::MOST_PREVIEWS => {
                self.look_ahead(machine, taste, count)
            }
            (Role::Order, _) => match self.plan.habit {
                Habit::LargestFirst if count <= rates::LONGEST_SORTED => {
                    Some(Pick::Index(machine.largest_member() as u32))
                }
                Habit::AsGiven | Habit::LargestFirst => Some(Pick::Index(0)),
                Habit::Shuffle => None,
            },
            (Role::Place | Role::Branch | Role::Other, _) => None,
        };
        considered.or_else(|| Some(genome::any(machine.choice()?.options, self.dice)))
    }

    /// The branch that leads to the place that the taste likes best, if any leads to a place.
    fn look_ahead(&mut self, machine: &mut Machine, taste: Taste, count: u64) -> Option<Pick> {
        let mut best: Option<(u64, Favourite)> = None;
        for branch in 0..count {
            let (seen, steps) = machine
                .preview(branch, |prospect| taste.favourite(prospect, self.plan.noise, self.dice));
            self.steps += steps;
            if let Some(seen) =
                seen.filter(|it| best.is_none_or(|(_, best)| it.rating > best.rating))
            {
                best = Some((branch, seen));
            }
        }
        let (branch, favourite) = best?;
        self.intended = Some(favourite.pick);
        Some(Pick::Index(branch as u32))
    }
}
