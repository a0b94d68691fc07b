//! Joining runs that searched one problem apart.

use super::kept::Kept;
use super::ledger::Ledger;
use super::{Ending, Keep, Pins, Run, Sample, Search, Settings, Strategy, Tally};
use crate::hash::mix;
use crate::program::Program;

/// One of the runs to merge searched another problem than the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the runs are of different problems")]
pub struct DifferentProblems {
    /// Its position among the others.
    pub index: usize,
}

impl Run {
    /// Whether a program has the same terms as this run's, whatever its layout, comments and paths.
    pub fn is_of(&self, program: &Program) -> bool {
        let forms = |program: &Program| -> Vec<_> {
            let forms = program.trees.iter().flat_map(|tree| &tree.forms);
            forms
                .filter(|form| {
                    !program
                        .includes
                        .iter()
                        .any(|include| include.path.span == form.descend(&[1]).span)
                })
                .map(|form| form.to_term())
                .collect()
        };
        forms(&self.program) == forms(program)
    }
}

/// One run with the best solutions of all, their bookmarks and their summed counts. It can be resumed.
pub fn merge(first: &Run, others: &[Run], keep: Option<Keep>) -> Result<Run, DifferentProblems> {
    if let Some(index) = others.iter().position(|other| !first.is_of(&other.program)) {
        return Err(DifferentProblems { index });
    }
    let runs: Vec<&Run> = std::iter::once(first).chain(others).collect();
    let mut merged = Run::empty(first.program.clone(), merged_settings(first, &runs, keep));
    let search = Search::resume(&merged, 1);
    let mut ledger = Ledger::restore(&merged, &merged.settings, None);
    let same_text = |run: &Run| {
        run.program.sources().files().iter().map(|file| file.text()).eq(first
            .program
            .sources()
            .files()
            .iter()
            .map(|file| file.text()))
    };
    for (index, run) in runs.iter().enumerate() {
        // Of two runs with the same settings, one is the start of the other.
        let outlasts = |(position, other): (usize, &&Run)| {
            other.settings == run.settings
                && (other.tally.evaluations, index) > (run.tally.evaluations, position)
        };
        if !runs.iter().enumerate().any(outlasts) {
            add(&mut merged.tally, &run.tally);
            // A place in one text means nothing in another.
            run.failures
                .iter()
                .filter(|_| same_text(run))
                .cloned()
                .for_each(|failure| ledger.add_failure(failure));
        }
    }

    let mut solutions: Vec<_> = runs
        .iter()
        .flat_map(|run| run.solutions.iter().map(move |solution| (solution, *run)))
        .collect();
    solutions.sort_by_key(|(solution, _)| solution.entry.rank());
    let mut kept = Kept::new(&merged.settings);
    let mut has_dropped = false;
    let entries: Vec<_> = solutions.iter().map(|(solution, _)| &solution.entry).collect();
    let repeats = search.driver.repeats(&entries);
    for (&(solution, run), _) in solutions.iter().zip(repeats).filter(|(_, is_repeat)| !is_repeat) {
        has_dropped |= kept.offer(solution.entry.clone());
        if same_text(run) {
            kept.reuse(solution);
        }
    }
    merged.solutions =
        kept.solutions(&search.workers, &|machine, picks| search.driver.design(machine, picks));
    for (solution, _) in
        solutions.into_iter().filter(|(solution, run)| run.bookmarks.contains(&solution.id()))
    {
        merged.bookmarks.insert(solution.id());
        merged.insert(solution.clone());
    }
    let is_complete = !has_dropped
        && runs.iter().any(|run| run.is_complete() && run.settings.keep >= merged.settings.keep);
    merged.ending = Some(if is_complete { Ending::Complete } else { Ending::Merged });
    merged.history = vec![Sample { tally: merged.tally.clone(), median: None }];
    merged.failures = ledger.failures();
    Ok(merged)
}

fn merged_settings(first: &Run, runs: &[&Run], keep: Option<Keep>) -> Settings {
    let mut settings = first.settings.clone();
    settings.keep =
        keep.or(runs.iter().map(|run| run.settings.keep).max()).unwrap_or(settings.keep);
    // A seed of its own, so that resuming repeats none of the islands.
    settings.seed =
        runs.iter().fold(0_u64, |seed, run| seed.wrapping_add(mix(1, run.settings.seed))) >> 32;
    if runs.iter().any(|run| run.settings.strategy != first.settings.strategy) {
        settings.strategy = Strategy::Evolve;
    }
    if runs.iter().any(|run| run.settings.pins != first.settings.pins) {
        settings.pins = Pins::default();
    }
    settings
}

fn add(total: &mut Tally, part: &Tally) {
    total.evaluations = total.evaluations.saturating_add(part.evaluations);
    total.confirmed = total.confirmed.saturating_add(part.confirmed);
    total.seconds += part.seconds;
    total.best = total.best.into_iter().chain(part.best).reduce(f64::max);
}
