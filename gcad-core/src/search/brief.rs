//! Room briefs as searches and as goals.

use super::{Driver, Settings};
use crate::engine::GivenGoal;
use crate::program::Program;

/// The driver for a program that is a brief alone, restored from `saved` if that is readable.
pub(super) fn driver(
    _program: &Program,
    _settings: &Settings,
    _saved: &[u8],
) -> Option<Box<dyn Driver>> {
    None
}

/// The program's briefs, as goals among the others.
pub(super) fn given_goals(_program: &Program) -> Vec<GivenGoal> {
    Vec::new()
}
