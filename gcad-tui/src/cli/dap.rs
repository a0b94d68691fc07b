//! `gcad dap`.

use super::{Exit, Failure};

#[derive(clap::Args)]
#[command(after_help = "An editor starts this itself, and names the program in its launch request.

Example, for nvim-dap:
  require('dap').adapters.gcad = { type = 'executable', command = 'gcad', args = { 'dap' } }")]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments) -> Result<Exit, Failure> {
    gcad_lsp::dap::serve()
        .map_err(|error| Failure::usage(format!("cannot start the debug adapter: {error}")))?;
    Ok(Exit::Done)
}
