//! What a search is asked to do.

use std::fmt;
use std::str::FromStr;

use super::pins::Pins;

/// What fixes a search's attempts and its results.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// How it searches.
    pub strategy: Strategy,
    /// The seed of its random numbers.
    pub seed: u64,
    /// How many solutions it keeps.
    pub keep: Keep,
    /// Decisions that it may not change.
    pub pins: Pins,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            strategy: Strategy::Evolve,
            seed: 1,
            keep: Keep::Best(20),
            pins: Pins::default(),
        }
    }
}

/// When a search stops. With neither `evaluations` nor `seconds`, it stops once it no longer improves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Budget {
    /// The run's total, counting those before a resume.
    pub evaluations: Option<u64>,
    /// The time spent searching since the start or the resume.
    pub seconds: Option<f64>,
    /// An objective that is good enough.
    pub target: Option<f64>,
}

impl Budget {
    /// So many evaluations in all.
    pub fn of_evaluations(evaluations: u64) -> Budget {
        Budget { evaluations: Some(evaluations), ..Budget::default() }
    }
}

/// How a search makes its decisions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// It varies the best executions so far.
    Evolve,
    /// Blindly, each time afresh.
    Random,
    /// It backtracks through every option.
    Exhaustive,
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Strategy::Evolve => "evolve",
            Strategy::Random => "random",
            Strategy::Exhaustive => "exhaustive",
        })
    }
}

impl FromStr for Strategy {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Strategy, Self::Err> {
        let all = [Strategy::Evolve, Strategy::Random, Strategy::Exhaustive];
        all.into_iter()
            .find(|strategy| strategy.to_string() == name)
            .ok_or("expected evolve, random or exhaustive")
    }
}

/// How many solutions a search keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
    /// At most so many. `evolve` and `random` prefer ones that differ visibly.
    Best(usize),
    /// Every one that it meets.
    All,
}

impl fmt::Display for Keep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Keep::Best(count) => count.fmt(f),
            Keep::All => f.pad("all"),
        }
    }
}

impl FromStr for Keep {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Keep, Self::Err> {
        match text.parse() {
            Ok(count) if count > 0 => Ok(Keep::Best(count)),
            _ if text == "all" => Ok(Keep::All),
            _ => Err("expected a number above 0, or all"),
        }
    }
}
