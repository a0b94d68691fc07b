//! The progress bar of a search.

use std::io::IsTerminal;
use std::time::Duration;

use gcad_core::search::{Budget, Search};
use gcad_core::text::{grouped, number};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// The steps of the bar, which are finer than its characters.
const NOTCHES: f64 = 1000.0;
/// The most redraws in a second, and the longest time without one.
const REDRAW_HZ: u8 = 12;
const TICK: Duration = Duration::from_millis(250);

/// A line on standard error, if that is a terminal. It goes away when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    budget: Budget,
    /// The run's age at the start, which a time budget does not count.
    seconds_before: f64,
}

impl Progress {
    pub(super) fn new(budget: Budget, seconds_before: f64) -> Progress {
        let target = if std::io::stderr().is_terminal() {
            ProgressDrawTarget::stderr_with_hz(REDRAW_HZ)
        } else {
            ProgressDrawTarget::hidden()
        };
        let bar = ProgressBar::with_draw_target(Some(NOTCHES as u64), target);
        if let Ok(style) = ProgressStyle::with_template("[{bar:20}] {elapsed:>3} {wide_msg}") {
            bar.set_style(style.progress_chars(if crate::locale::is_unicode() {
                "█▌ "
            } else {
                "=> "
            }));
        }
        if !bar.is_hidden() {
            bar.set_message("starting");
            bar.enable_steady_tick(TICK);
        }
        Progress { bar, budget, seconds_before }
    }

    pub(super) fn update(&self, search: &Search) {
        let tally = search.tally();
        let by_time = self.budget.seconds.map(|most| (tally.seconds - self.seconds_before) / most);
        let share = by_time.unwrap_or(0.0).max(search.share_done(&self.budget));
        let found = match tally.best {
            Some(best) => format!("best {}", number(best)),
            None => format!("{} confirmed", grouped(tally.confirmed as f64)),
        };
        self.bar.set_message(format!(
            "{} evaluations, {found} (Ctrl-C stops)",
            grouped(tally.evaluations as f64)
        ));
        self.bar.set_position((share.min(1.0) * NOTCHES) as u64);
    }

    /// Does something that may print, with the bar out of the way.
    pub(super) fn aside<T>(&self, work: impl FnOnce() -> T) -> T {
        self.bar.suspend(work)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
