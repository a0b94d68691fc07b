//! Room briefs: the `(plan ...)` form, its solvers, and what can be asked about its solutions.
//!
//! `solve` lists layouts exactly, after Medjdoub and Yannou's ARCHiPLAN, and `local` searches where
//! that cannot be done. Nothing here knows the engine or a run:
//! `search::brief` joins them.

mod aims;
mod analysis;
mod brief;
mod check;
mod conflict;
mod doorways;
mod formula;
mod layout;
mod local;
mod needs;
mod read;
mod relations;
mod solve;
mod symmetry;
mod unit;
mod vocabulary;

use crate::limits::brief as limits;
pub use analysis::{Answer, Difference, IsCancelled, Link, Play};
pub use brief::{Brief, Figures, Floor, Space, SpaceKind};
pub(crate) use conflict::Inquiry;
pub(crate) use doorways::doorways;
pub use layout::{Block, Layout, Topology};
pub(crate) use local::{Builder, Cell, Fault, Finding, LocalSearch, Plan, Sketch, Tile};
pub(crate) use solve::Agenda;
pub use solve::{Found, Method, Solver, Wanted};
pub(crate) use vocabulary::VOCABULARY;

use crate::program::Program;

/// Each brief that reads without error, with the number of `evolve` goals before it.
pub(crate) fn goals(program: &Program) -> impl Iterator<Item = (usize, Brief)> {
    program.plans.iter().filter_map(|(position, form)| Some((*position, read::brief(form).ok()?)))
}

impl Brief {
    /// The program's briefs, in order. One with an error in its text is left out.
    pub fn all(program: &Program) -> Vec<Brief> {
        goals(program).map(|(_, brief)| brief).collect()
    }

    /// Whether a program has a brief.
    pub fn is_in(program: &Program) -> bool {
        !program.plans.is_empty()
    }

    /// Whether a brief is the program's only goal.
    pub fn is_alone(program: &Program) -> bool {
        program.goals.is_empty() && program.plans.len() == 1
    }

    /// The brief of a program that has no other goal.
    pub fn alone(program: &Program) -> Option<Brief> {
        let mut brief = Brief::is_alone(program).then(|| Brief::all(program).pop())??;
        brief.adopt_objectives(program);
        Some(brief)
    }
}
