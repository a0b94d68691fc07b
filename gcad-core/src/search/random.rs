//! The blind baseline: every execution decides afresh.

use super::genome::{self, dice};
use super::ledger::Ledger;
use super::workers::Context;
use super::{Driver, Ending};

const BATCH: u64 = 1024;

pub(super) struct Random;

impl Driver for Random {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        let count = ledger.affordable(BATCH).min(ledger.evaluations_left(context.budget));
        let attempts = context.attempt(count, |machine, index| {
            let mut dice =
                dice(context.settings.seed, ledger.tally.evaluations.wrapping_add(index));
            let genes =
                genome::execute(machine, &context.settings.pins, context.interrupted, |machine| {
                    Some(genome::any(machine.choice()?.options, &mut dice))
                })?;
            Ok((
                ledger.judge(
                    machine,
                    || genome::picks(&genes),
                    |machine| genome::look(machine, &genes),
                ),
                genes.is_empty(),
            ))
        });
        attempts.into_iter().find_map(|(attempt, had_no_choice)| {
            let ending = ledger.enter(attempt, context.budget);
            if had_no_choice { Some(ledger.exhausted(false)) } else { ending }
        })
    }

    fn save(&self) -> Vec<u8> {
        Vec::new()
    }
}
