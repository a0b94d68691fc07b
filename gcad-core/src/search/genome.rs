//! An execution's decisions as genes, and executing by genes.
//!
//! A genome has one gene for each choice of more than one option, so its length varies. A gene is
//! found by the address of its choice and not by its position, so a changed decision leaves the
//! others meaning what they meant.

use rand::RngExt;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::ledger::{Attempt, Ledger};
use super::likeness::Likeness;
use super::pins::Pins;
use super::rng::Rng;
use crate::engine::{Interrupted, Machine, Options, Pick, Role, Status};
use crate::hash::mix;

/// Among up to this many genes, a scan is quicker than building an index.
const LONGEST_SCAN: usize = 64;
/// The room that a new genome gets, which is enough for most programs.
const USUAL_LENGTH: usize = 32;

/// One decision, with what is needed to vary it without executing anything.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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

/// The options that a gene's choice had.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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

impl Domain {
    fn of(options: Options<'_>, pick: Pick) -> Domain {
        match options {
            Options::Steps { first, last, step } => {
                Domain::Between { low: first * step, high: last * step, step }
            }
            Options::Reals { low, high } => Domain::Between { low, high, step: 0.0 },
            Options::Count(_) | Options::Lengths(_) | Options::Places(_) => Domain::Among {
                position: options.position(pick).unwrap_or(0) as u32,
                count: options.count().unwrap_or(1) as u32,
            },
        }
    }
}

impl Gene {
    pub(super) fn is_pinned(&self) -> bool {
        self.domain == Domain::Pinned
    }

    /// A hash of the decision.
    pub(super) fn allele(&self) -> u64 {
        match (self.domain, self.pick) {
            (Domain::Among { position, .. }, _) => mix(self.address, position.into()),
            (Domain::Between { .. } | Domain::Pinned, Pick::Number(value)) => {
                mix(self.address, value.to_bits())
            }
            (Domain::Between { .. } | Domain::Pinned, Pick::Index(_) | Pick::Place(_)) => 0,
        }
    }

    /// What it decides among these options, if it still makes sense.
    pub(super) fn express(&self, options: Options<'_>) -> Option<Pick> {
        match self.domain {
            Domain::Among { position, .. } if self.is_moved => {
                options.count().map(|count| options.nth(u64::from(position) % count))
            }
            Domain::Between { low, high, .. } => match (self.pick, options.bounds()) {
                // A number at a bound follows that bound when it moves.
                (Pick::Number(value), Some((least, _))) if value <= low => {
                    Some(Pick::Number(least))
                }
                (Pick::Number(value), Some((_, most))) if value >= high => Some(Pick::Number(most)),
                (pick, _) => options.nearest(pick),
            },
            Domain::Among { .. } | Domain::Pinned => options.nearest(self.pick),
        }
    }
}

/// The decisions of an execution that is under way.
pub(super) struct Trace {
    pub(super) genes: Vec<Gene>,
    /// How many Units had been entered at the last of them.
    pub(super) units_seen: usize,
}

impl Trace {
    /// Puts the machine at the start.
    pub(super) fn start(machine: &mut Machine) -> Trace {
        machine.restart();
        Trace::resumed(&[], 0)
    }

    /// For a machine that has made these decisions.
    pub(super) fn resumed(made: &[Gene], units_seen: usize) -> Trace {
        let mut genes = Vec::with_capacity(made.len() + USUAL_LENGTH);
        genes.extend_from_slice(made);
        Trace { genes, units_seen }
    }

    /// Executes to the end, and notes each decision as a gene. `decide` makes those that are not pinned.
    pub(super) fn finish(
        mut self,
        machine: &mut Machine,
        pins: &Pins,
        interrupted: &dyn Fn() -> bool,
        mut decide: impl FnMut(&mut Machine, &Trace) -> Option<Pick>,
    ) -> Result<Vec<Gene>, Interrupted> {
        while let Some(choice) = machine.run_unless(interrupted)? {
            let pinned = pins.decide(&choice);
            let Some(pick) = pinned.or_else(|| decide(machine, &self)) else { break };
            let Some(choice) = machine.choice() else { break };
            let (depth, shared) = machine.nesting(&mut self.units_seen);
            self.genes.push(Gene {
                address: choice.address,
                site: choice.site,
                goal: choice.goal as u32,
                depth: depth as u16,
                shared: shared as u16,
                role: choice.role,
                pick,
                domain: pinned.map_or_else(|| Domain::of(choice.options, pick), |_| Domain::Pinned),
                is_moved: false,
            });
            machine.choose(pick);
        }
        Ok(self.genes)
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

/// Sums up for the ledger the execution that these genes have just made.
pub(super) fn judge(ledger: &Ledger, machine: &mut Machine, genes: &[Gene]) -> Attempt {
    ledger.judge(
        machine,
        || genes.iter().map(|gene| gene.pick).collect(),
        |machine| Likeness::normalized(machine, arrangement(machine, genes)),
    )
}

/// Any option, each as likely as the others.
pub(super) fn any(options: Options<'_>, rng: &mut Rng) -> Pick {
    match (options.count(), options.bounds()) {
        (Some(count), _) => options.nth(rng.random_range(0..count)),
        (None, bounds) => {
            Pick::Number(bounds.map_or(0.0, |(low, high)| low + (high - low) * rng.random::<f64>()))
        }
    }
}

/// The genes of a solution, if its decisions still lead to one.
pub(super) fn replay(machine: &mut Machine, pins: &Pins, picks: &[Pick]) -> Option<Vec<Gene>> {
    let mut picks = picks.iter().copied();
    let next = |_: &mut Machine, _: &Trace| picks.next().or(Some(Pick::Index(0)));
    let mut genes =
        Trace::start(machine).finish(machine, &Pins::default(), &|| false, next).ok()?;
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
        Reader::after(genes, 0)
    }

    /// As it would be once an execution had made the first `decided` of these decisions.
    pub(super) fn after(genes: &'a [Gene], decided: usize) -> Reader<'a> {
        // A pinned gene is never looked up.
        let last_found = genes[..decided].iter().rposition(|gene| !gene.is_pinned());
        Reader { genes, next: last_found.map_or(0, |last| last + 1), index: FxHashMap::default() }
    }

    pub(super) fn find(&mut self, address: u64) -> Option<&'a Gene> {
        let position = if self.genes.get(self.next).is_some_and(|gene| gene.address == address) {
            self.next
        } else if self.genes.len() <= LONGEST_SCAN {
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

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// A gene that took one of `count` options.
    pub(in crate::search) fn among(address: u64, position: u32, count: u32) -> Gene {
        Gene {
            address,
            site: 1,
            goal: 0,
            depth: 1,
            shared: 1,
            role: Role::Other,
            pick: Pick::Index(position),
            domain: Domain::Among { position, count },
            is_moved: false,
        }
    }

    /// A gene that took a whole number from 0 to 100.
    pub(in crate::search) fn number(address: u64, value: f64) -> Gene {
        let domain = Domain::Between { low: 0.0, high: 100.0, step: 1.0 };
        Gene { pick: Pick::Number(value), domain, ..among(address, 0, 1) }
    }

    #[test]
    fn a_number_at_a_bound_follows_that_bound() {
        let wider = Options::Reals { low: -5.0, high: 120.0 };
        let expressed = [0.0, 40.0, 100.0].map(|value| number(1, value).express(wider));
        assert_eq!(expressed, [-5.0, 40.0, 120.0].map(|value| Some(Pick::Number(value))));
    }

    #[test]
    fn a_reader_finds_genes_in_any_order() {
        for length in [5, 2 * LONGEST_SCAN as u64] {
            let genes: Vec<Gene> = (0..length).map(|address| among(address, 0, 2)).collect();
            let mut reader = Reader::new(&genes);
            for address in [0, 1, 4, 2] {
                assert_eq!(reader.find(address).map(|gene| gene.address), Some(address));
            }
            assert_eq!(reader.find(length), None);
            assert_eq!(reader.unread(), Reader::after(&genes, 3).unread());
        }
    }
}
