//! An execution's decisions as genes, and executing by genes.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::Pins;
use super::likeness::Likeness;
use crate::engine::{Interrupted, Machine, Options, Pick, Role, Status};
use crate::hash::mix;

pub(super) type Dice = Xoshiro256PlusPlus;

/// The random numbers of one evaluation. They depend on nothing else, so any thread may make it.
pub(super) fn dice(seed: u64, evaluation: u64) -> Dice {
    Dice::seed_from_u64(mix(mix(0, seed), evaluation))
}

/// Close to a standard normal number: the sum of twelve uniform ones.
pub(super) fn gaussian(dice: &mut Dice) -> f64 {
    (0..12).map(|_| dice.random::<f64>()).sum::<f64>() - 6.0
}

/// One decision, with what is needed to vary it without executing anything.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Gene {
    pub(super) address: u64,
    pub(super) site: u64,
    pub(super) goal: u32,
    /// How many Units were open, and how many of them the gene before shares. These give the genes their tree.
    pub(super) depth: u16,
    pub(super) shared: u16,
    pub(super) role: Role,
    pub(super) pick: Pick,
    pub(super) domain: Domain,
    /// Whether `domain` holds a new position, which then counts instead of `pick`.
    pub(super) is_moved: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Domain {
    Among {
        position: u32,
        count: u32,
    },
    /// `step` is 0 for reals.
    Between {
        low: f64,
        high: f64,
        step: f64,
    },
    Pinned,
}

impl Gene {
    /// A hash of the decision.
    pub(super) fn allele(&self) -> u64 {
        match (self.domain, self.pick) {
            (Domain::Among { position, .. }, _) => mix(self.address, position.into()),
            (_, Pick::Number(value)) => mix(self.address, value.to_bits()),
            _ => 0,
        }
    }

    /// What it decides among these options, if it still makes sense.
    pub(super) fn express(&self, options: Options<'_>) -> Option<Pick> {
        match (self.domain, self.pick, options.bounds()) {
            (Domain::Among { position, .. }, ..) if self.is_moved => {
                options.count().map(|count| options.nth(u64::from(position) % count))
            }
            // A number at a bound follows that bound when it moves.
            (Domain::Between { low, .. }, Pick::Number(value), Some((bound, _)))
                if value <= low =>
            {
                Some(Pick::Number(bound))
            }
            (Domain::Between { high, .. }, Pick::Number(value), Some((_, bound)))
                if value >= high =>
            {
                Some(Pick::Number(bound))
            }
            _ => options.nearest(self.pick),
        }
    }
}

/// A hash of the last goal's decisions other than numbers, in the solution that these genes have just made.
fn arrangement(machine: &Machine, genes: &[Gene]) -> u64 {
    let goal_count = machine.progress().goal;
    let discrete = genes
        .iter()
        .filter(|gene| gene.goal + 1 == goal_count && matches!(gene.domain, Domain::Among { .. }));
    discrete.fold(0, |hash, gene| mix(hash, gene.allele()))
}

/// What that solution looks like to the search.
pub(super) fn likeness(machine: &mut Machine, genes: &[Gene]) -> Likeness {
    Likeness::of(machine, arrangement(machine, genes))
}

/// What it looks like in a list of solutions.
pub(super) fn look(machine: &mut Machine, genes: &[Gene]) -> Likeness {
    Likeness::at_a_glance(machine, arrangement(machine, genes))
}

pub(super) fn picks(genes: &[Gene]) -> Vec<Pick> {
    genes.iter().map(|gene| gene.pick).collect()
}

/// Any option, each as likely as the others.
pub(super) fn any(options: Options<'_>, dice: &mut Dice) -> Pick {
    match (options.count(), options.bounds()) {
        (Some(count), _) => options.nth(dice.random_range(0..count)),
        (None, bounds) => Pick::Number(
            bounds.map_or(0.0, |(low, high)| low + (high - low) * dice.random::<f64>()),
        ),
    }
}

/// Executes from the start, and notes each decision as a gene.
pub(super) fn execute(
    machine: &mut Machine,
    pins: &Pins,
    interrupted: &dyn Fn() -> bool,
    mut decide: impl FnMut(&mut Machine) -> Option<Pick>,
) -> Result<Vec<Gene>, Interrupted> {
    let mut genes = Vec::with_capacity(32);
    let mut moment = 0;
    machine.restart();
    while let Some(choice) = machine.run_unless(interrupted)? {
        let pinned = pins.decide(&choice);
        let (Some(pick), Some(choice)) = (pinned.or_else(|| decide(machine)), machine.choice())
        else {
            break;
        };
        let domain = match choice.options {
            _ if pinned.is_some() => Domain::Pinned,
            Options::Steps { first, last, step } => {
                Domain::Between { low: first * step, high: last * step, step }
            }
            Options::Reals { low, high } => Domain::Between { low, high, step: 0.0 },
            options => Domain::Among {
                position: options.position(pick).unwrap_or(0) as u32,
                count: options.count().unwrap_or(1) as u32,
            },
        };
        let address = choice.address;
        let site = choice.site;
        let goal = choice.goal as u32;
        let role = choice.role;
        let (depth, shared) = machine.nesting(&mut moment);
        genes.push(Gene {
            address,
            site,
            goal,
            depth: depth as u16,
            shared: shared as u16,
            role,
            pick,
            domain,
            is_moved: false,
        });
        machine.choose(pick);
    }
    Ok(genes)
}

/// The genes of a solution, if its decisions still lead to one.
pub(super) fn replay(machine: &mut Machine, pins: &Pins, picks: &[Pick]) -> Option<Vec<Gene>> {
    let mut picks = picks.iter().copied();
    let mut genes =
        execute(machine, &Pins::default(), &|| false, |_| picks.next().or(Some(Pick::Index(0))))
            .ok()?;
    genes
        .iter_mut()
        .filter(|gene| pins.at(gene.address).is_some())
        .for_each(|gene| gene.domain = Domain::Pinned);
    (machine.status() == Status::Confirmed).then_some(genes)
}

/// Finds genes by address. Most executions ask for them in the order in which they stand.
pub(super) struct Reader<'a> {
    genes: &'a [Gene],
    next: usize,
    index: FxHashMap<u64, usize>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(genes: &'a [Gene]) -> Reader<'a> {
        Reader { genes, next: 0, index: FxHashMap::default() }
    }

    pub(super) fn find(&mut self, address: u64) -> Option<&'a Gene> {
        let position = if self.genes.get(self.next).is_some_and(|gene| gene.address == address) {
            self.next
        } else if self.genes.len() <= 64 {
            self.genes.iter().position(|gene| gene.address == address)?
        } else {
            if self.index.is_empty() {
                self.index.extend(
                    self.genes.iter().enumerate().map(|(position, gene)| (gene.address, position)),
                );
            }
            *self.index.get(&address)?
        };
        self.next = position + 1;
        Some(&self.genes[position])
    }

    /// The genes after the last one found.
    pub(super) fn unread(&self) -> &'a [Gene] {
        &self.genes[self.next..]
    }
}
