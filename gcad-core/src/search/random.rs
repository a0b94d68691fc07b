//! The blind baseline: every execution decides afresh.

use super::driver::Driver;
use super::genome::{self, Trace};
use super::ledger::Ledger;
use super::run::Ending;
use super::workers::Context;
use super::{rates, rng};

pub(super) struct Random;

impl Driver for Random {
    fn advance(&mut self, ledger: &mut Ledger, context: &Context<'_>) -> Option<Ending> {
        let count =
            ledger.affordable(rates::RANDOM_BATCH).min(ledger.evaluations_left(context.budget));
        let settings = context.settings;
        let attempts = context.attempt(count, |machine, index| {
            let evaluation = ledger.tally.evaluations.wrapping_add(index);
            let mut rng = rng::for_evaluation(settings.seed, evaluation);
            let trace = Trace::start(machine);
            let genes =
                trace.finish(machine, &settings.pins, context.interrupted, |machine, _| {
                    Some(genome::any(machine.choice()?.options, &mut rng))
                })?;
            Ok((genome::judge(ledger, machine, &genes), genes.is_empty()))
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
