//! `gcad lsp`.

use super::{Exit, Failure};

#[derive(clap::Args)]
#[command(after_help = "An editor starts this itself, for files that end in .gcad.

Example, for Neovim:
  vim.lsp.start({ name = 'gcad', cmd = { 'gcad', 'lsp' } })")]
pub(super) struct Arguments {
    /// Use standard input and output, which is the only transport
    #[arg(long)]
    stdio: bool,
    /// Some clients pass this. The id in `initialize` is the one that is watched
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

pub(super) fn run(_: Arguments) -> Result<Exit, Failure> {
    let was_shut_down = gcad_lsp::serve()
        .map_err(|error| Failure::usage(format!("cannot start the server: {error}")))?;
    // The protocol asks for the status 1 after an exit without a shutdown.
    Ok(if was_shut_down { Exit::Done } else { Exit::BrokenProgram })
}
