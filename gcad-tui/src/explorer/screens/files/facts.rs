//! What tells one run file from another in a list: its date, its origin and its best.

use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use gcad_core::browse::short_number;
use gcad_core::store;
use gcad_core::text::counted;

/// In seconds.
const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;

pub(super) struct RunFacts {
    pub(super) saved: Option<SystemTime>,
    pub(super) origin: String,
    pub(super) best: String,
}

impl RunFacts {
    pub(super) fn of(path: &Path) -> RunFacts {
        let saved = path.metadata().and_then(|it| it.modified()).ok();
        let Ok(run) = store::load(path) else {
            return RunFacts { saved, origin: "cannot be read".into(), best: String::new() };
        };
        let source = run.program.sources().file(0).and_then(|file| file.path().file_stem());
        let pinned = if run.settings.pins.is_empty() { "" } else { ", pinned" };
        let best = match run.solutions.first().map(|best| best.objective()) {
            Some(Some(objective)) => format!("best {}", short_number(objective)),
            Some(None) => counted(run.solutions.len(), "solution"),
            None => "no solution".to_owned(),
        };
        let stars = if run.bookmarks.is_empty() { "" } else { " ★" };
        RunFacts {
            saved,
            origin: format!(
                "{}, seed {}{pinned}",
                source.unwrap_or_default().display(),
                run.settings.seed
            ),
            best: best + stars,
        }
    }

    /// The date in UTC. Within a day the age follows, which needs no time zone.
    pub(super) fn date(&self) -> String {
        let Some(saved) = self.saved else { return String::new() };
        let date = civil_date(saved.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / DAY);
        match saved.elapsed().unwrap_or_default().as_secs() {
            age @ ..HOUR => format!("{date}, {} min ago", age / MINUTE),
            age @ ..DAY => format!("{date}, {} h ago", age / HOUR),
            _ => date,
        }
    }
}

/// The day that is so many days after the start of 1970.
fn civil_date(mut days: u64) -> String {
    for year in 1970_u64..10_000 {
        let is_leap =
            year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
        let lengths = [31, 28 + u64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
        for (month, length) in (1..).zip(lengths) {
            if days < length {
                return format!("{year}-{month:02}-{:02}", days + 1);
            }
            days -= length;
        }
    }
    String::new()
}
