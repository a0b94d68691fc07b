//! Room briefs: the `(plan ...)` form, its solvers, and what can be asked about its solutions.
//!
//! The text is `read` by the table in `vocabulary` into a [`Brief`], whose rules stand in `needs`
//! as they are written. Those of a brief in modules are also lowered to a `formula` each.
//!
//! Two solvers share that. `solve` lists layouts exactly, by constraint programming, and `local`
//! searches by simulated annealing where that cannot be done. `conflict` says why a brief has no
//! layout, `analysis` answers questions about one, and `unit` makes a design of it.
//!
//! Nothing here runs the engine or knows a run: `search::brief` joins them.

mod analysis;
mod brief;
mod check;
mod conflict;
mod demands;
mod doorways;
mod formula;
mod goals;
mod interval;
mod layout;
mod local;
mod mentions;
mod needs;
mod objectives;
mod read;
mod relations;
mod solve;
mod symmetry;
mod unit;
mod uses;
mod vocabulary;

use crate::limits::brief as limits;
pub use analysis::{Answer, Difference, IsCancelled, Link, Play};
pub use brief::{Brief, Figures, Floor, Space, SpaceKind};
pub(crate) use conflict::ConflictSearch;
pub(crate) use demands::{Demand, Pairing, Relation};
pub(crate) use doorways::doorways;
pub(crate) use goals::goals;
pub use layout::{Block, Found, Layout, Topology};
pub(crate) use local::{Builder, Cell, Fault, Finding, LocalSearch, Plan, Summary, Tile};
pub(crate) use solve::{Admission, Frontier};
pub use solve::{Method, Solver, Wanted};

use crate::program::vocabulary::Vocabulary;

/// The `plan` form, as the checker, the editor and the reference page see it.
pub(crate) static VOCABULARY: Vocabulary =
    Vocabulary { check: check::check, mentions: mentions::mentions, ..vocabulary::GRAMMAR };
