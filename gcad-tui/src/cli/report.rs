//! `gcad report`.

use super::{Exit, Failure};

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments) -> Result<Exit, Failure> {
    Err(Failure::usage("this command is not built yet"))
}
