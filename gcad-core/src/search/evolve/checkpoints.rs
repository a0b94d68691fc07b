//! Incremental evaluation: a child resumes from a checkpoint of the execution that it shares with its parent.
//!
//! An execution is determined by its decisions, so a checkpoint is known by a hash of those before it.
//! It serves every child that starts with them, whoever its parent is. Checkpoints are taken only
//! while a child repeats its parent, since most children die and nothing else would be asked for again.
//! The one that has been unused the longest makes room.
//!
//! Invariant: this is only a cache. An execution that resumes has the same genes, steps and result as
//! one from the start. So each thread can have its own, as it must: a checkpoint is valid in one machine.

use crate::engine::{Checkpoint, Machine, Pick};
use crate::hash::mix;
use crate::search::genome::{Gene, Trace};
use crate::search::rates;

#[derive(Default)]
pub(super) struct Checkpoints {
    /// The most recently used last.
    slots: Vec<Slot>,
    /// How many decisions the current execution shares with its parent.
    inherited: usize,
    /// The hash of each prefix of those, by its length.
    keys: Vec<u64>,
    /// Its count of steps at the checkpoint that it last resumed from or took.
    steps_at_last: u64,
    /// The size of the last checkpoint taken, as an estimate of the next.
    last_bytes: usize,
}

#[derive(Default)]
struct Slot {
    /// The hash and the number of the decisions before it. The machine waits for the next one.
    key: u64,
    decisions: usize,
    /// That of the [`Trace`].
    units_seen: usize,
    checkpoint: Checkpoint,
}

impl Checkpoints {
    /// Starts an execution as far into its `inherited` decisions as a checkpoint allows.
    pub(super) fn start(&mut self, machine: &mut Machine, inherited: &[Gene]) -> Trace {
        self.inherited = inherited.len();
        self.keys.clear();
        self.keys.push(0);
        self.keys.extend(inherited.iter().scan(0, |key, gene| {
            *key = extend_key(*key, gene);
            Some(*key)
        }));
        let usable = self.slots.iter().enumerate().filter(|(_, slot)| {
            self.keys.get(slot.decisions) == Some(&slot.key) && machine.can_resume(&slot.checkpoint)
        });
        let latest = usable.max_by_key(|(_, slot)| slot.decisions).map(|(index, _)| index);
        let resumed = latest.and_then(|index| {
            self.slots[index..].rotate_left(1);
            let slot = self.slots.last()?;
            let genes = &inherited[..slot.decisions];
            machine.resume(&slot.checkpoint).then(|| Trace::resumed(genes, slot.units_seen))
        });
        let trace = resumed.unwrap_or_else(|| Trace::start(machine));
        self.steps_at_last = machine.steps();
        trace
    }

    /// Takes a checkpoint before the awaited decision, if one is likely to pay.
    pub(super) fn consider(&mut self, machine: &mut Machine, trace: &Trace) {
        let decisions = trace.genes.len();
        let steps_saved = machine.steps() - self.steps_at_last;
        // Copying costs in proportion to the size, so larger states are copied more rarely. The start of
        // a goal is exempt: it serves every change to that goal, and its map is still nearly empty.
        let goal = machine.progress().goal;
        let starts_goal = trace.genes.last().is_some_and(|gene| gene.goal != goal);
        let bytes = if starts_goal { 0 } else { self.last_bytes };
        let least_steps = (bytes / rates::CHECKPOINT_BYTES_FOR_A_STEP) as u64;
        if decisions > self.inherited || steps_saved < least_steps.max(rates::CHECKPOINT_STEPS) {
            return;
        }
        let mut slot = self.free_slot(machine);
        machine.save(&mut slot.checkpoint);
        // From the decisions as they were made, which pins may have changed.
        slot.key = trace.genes.iter().fold(0, extend_key);
        slot.decisions = decisions;
        slot.units_seen = trace.units_seen;
        self.steps_at_last = machine.steps();
        self.last_bytes = slot.checkpoint.bytes();
        self.slots.push(slot);
        let mut bytes = self.bytes();
        while bytes > rates::CHECKPOINT_MEMORY {
            bytes -= self.slots.remove(0).checkpoint.bytes();
        }
    }

    /// A slot to write to. An old one is taken where possible, since its memory is allocated already.
    fn free_slot(&mut self, machine: &Machine) -> Slot {
        let is_full = self.slots.len() >= rates::CHECKPOINTS
            || self.bytes() + self.last_bytes > rates::CHECKPOINT_MEMORY;
        match self.slots.first() {
            Some(oldest) if is_full || !machine.can_resume(&oldest.checkpoint) => {
                self.slots.remove(0)
            }
            _ => Slot::default(),
        }
    }

    fn bytes(&self) -> usize {
        self.slots.iter().map(|slot| slot.checkpoint.bytes()).sum()
    }
}

fn extend_key(key: u64, gene: &Gene) -> u64 {
    let key = mix(key, gene.address);
    match gene.pick {
        Pick::Index(index) => mix(key, index.into()),
        Pick::Number(value) => mix(key, value.to_bits()),
        Pick::Place(ocs) => {
            let parts =
                [ocs.x.to_bits(), ocs.y.to_bits(), ocs.direction as u64, ocs.mirrored.into()];
            parts.into_iter().fold(key, mix)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Code;
    use crate::program::Program;
    use crate::search::pins::Pins;

    const DECISIONS: usize = 300;

    fn machine() -> Machine {
        let program = Program::from_text(&format!(
            "(evolve (((1)) () ()) (()) M (({})))
             (M (G_AND (LIST) () ((unit EACH (LIST) (ALL)) (secondary G_SUM (ALL) (SUM))) (SUM)))
             (EACH (G_ALL (LIST) () ((unit ONE (LIST) (V))) (V)))
             (ONE (G_AND (N) () ((secondary G_MEM ((0 1)) (V))) (V)))",
            "1 ".repeat(DECISIONS)
        ));
        Machine::new(Code::compile(&program, Vec::new()).into())
    }

    /// Repeats the inherited decisions, and then always takes this option. Also returns how many it skipped.
    fn execute(
        checkpoints: &mut Checkpoints,
        machine: &mut Machine,
        inherited: &[Gene],
        option: u32,
    ) -> (Vec<Gene>, usize) {
        let trace = checkpoints.start(machine, inherited);
        let skipped = trace.genes.len();
        let genes = trace.finish(machine, &Pins::default(), &|| false, |machine, trace| {
            checkpoints.consider(machine, trace);
            Some(inherited.get(trace.genes.len()).map_or(Pick::Index(option), |gene| gene.pick))
        });
        (genes.unwrap(), skipped)
    }

    #[test]
    fn a_resumed_execution_equals_one_from_the_start() {
        let mut machine = machine();
        let mut checkpoints = Checkpoints::default();
        let (parent, _) = execute(&mut checkpoints, &mut machine, &[], 0);
        execute(&mut checkpoints, &mut machine, &parent, 0);
        for shared in [DECISIONS, 100, 200] {
            let inherited = &parent[..shared];
            let (expected, _) = execute(&mut Checkpoints::default(), &mut machine, inherited, 1);
            let steps = machine.steps();
            let (genes, skipped) = execute(&mut checkpoints, &mut machine, inherited, 1);
            assert!((shared / 2..=shared).contains(&skipped), "{skipped} of {shared}");
            assert_eq!((genes, machine.steps()), (expected, steps));
            assert_eq!(machine.objective(), Some((DECISIONS - shared) as f64));
        }
    }

    #[test]
    fn other_decisions_do_not_resume_and_the_cache_stays_bounded() {
        let mut machine = machine();
        let mut checkpoints = Checkpoints::default();
        let (zeros, _) = execute(&mut checkpoints, &mut machine, &[], 0);
        for shared in 0..30 {
            let (parent, _) = execute(&mut checkpoints, &mut machine, &zeros[..shared], 1);
            let (_, skipped) = execute(&mut checkpoints, &mut machine, &parent, 1);
            assert!(skipped <= shared);
            assert!(checkpoints.slots.len() <= rates::CHECKPOINTS);
            assert!(checkpoints.bytes() <= rates::CHECKPOINT_MEMORY);
        }
    }
}
