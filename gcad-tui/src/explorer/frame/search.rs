//! Pausing the search, going on with it, and starting it afresh.

use gcad_core::diagnostic::Diagnostic;
use gcad_core::search::{Budget, Ending, Run};
use gcad_core::text::counted;

use super::Explorer;
use crate::explorer::screen::Outcome;
use crate::explorer::session::Activity;

/// Searching "as long again" doubles at least so many evaluations, or a run that was stopped early would barely move.
const FEWEST_DOUBLED: u64 = 500;

impl Explorer {
    fn can_go_on(&self) -> Outcome {
        let run = self.cx.run();
        match self.cx.session.activity() {
            Activity::Following => Err("Another process is searching this run".into()),
            _ if run.ending.is_some_and(Ending::is_final) => {
                Err("Every option has been tried".into())
            }
            Activity::Idle | Activity::Searching(_) => self.can_run(),
        }
    }

    pub(super) fn can_run(&self) -> Outcome {
        let program = &self.cx.run().program;
        if !program.has_goal() {
            Err("There is no goal to search for".into())
        } else if gcad_core::check::check(program).iter().any(Diagnostic::is_error) {
            Err("The program has errors".into())
        } else {
            Ok(())
        }
    }

    pub(super) fn pause(&mut self) -> Outcome {
        if matches!(self.cx.session.activity(), Activity::Searching(_)) {
            self.cx.session.pause();
            return Ok(());
        }
        self.can_go_on()?;
        let is_paused = matches!(self.cx.run().ending, None | Some(Ending::Stopped));
        self.cx.session.search(if is_paused {
            self.cx.session.budget()
        } else {
            Budget::default()
        });
        Ok(())
    }

    pub(super) fn search_longer(&mut self, seconds: &str) -> Outcome {
        self.can_go_on()?;
        let mut budget = Budget::default();
        if seconds.is_empty() {
            let planned = self.cx.session.budget().evaluations.unwrap_or(0);
            let total =
                self.cx.run().tally.evaluations.max(planned).max(FEWEST_DOUBLED).saturating_mul(2);
            budget.evaluations = Some(total);
            self.cx.say(format!("Searching on to {}", counted(total as usize, "evaluation")));
        } else {
            let seconds = seconds.parse().ok().filter(|it: &f64| it.is_finite() && *it > 0.0);
            budget.seconds = Some(seconds.ok_or("Give a number of seconds above 0")?);
        }
        self.cx.session.search(budget);
        Ok(())
    }

    pub(super) fn reseed(&mut self, seed: u64) -> Outcome {
        self.can_run()?;
        let mut run = Run::empty(self.cx.run().program.clone(), self.cx.run().settings.clone());
        run.settings.seed = seed;
        let pinned_rooms = self.cx.session.pinned_rooms.clone();
        self.cx.begin(run, Some(self.cx.session.first_budget()));
        self.cx.session.pinned_rooms = pinned_rooms;
        self.cx.say(format!("Searching with seed {seed}; u goes back"));
        Ok(())
    }
}
