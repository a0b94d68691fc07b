//! The debug adapter behind `gcad dap`. It translates between the Debug Adapter Protocol and `gcad_core::debug`, and
//! holds no language logic.
//!
//! One thread reads requests and one answers them, in order. Moving within an execution is immediate. Searching and
//! backtracking are done in slices between requests, and a slice ends as soon as a request arrives, so that `pause`
//! and `disconnect` are never kept waiting.

mod adapter;
mod breakpoints;
mod choices;
mod console;
mod launch;
mod pictures;
mod places;
mod protocol;
mod running;
mod session;
mod stack;
mod variables;
mod wire;

use std::io;
use std::sync::mpsc::TryRecvError;

use adapter::Adapter;
use wire::{Input, Output};

/// Serves one client on standard input and output, until it disconnects or goes away.
pub fn serve() -> io::Result<()> {
    let input = Input::start()?;
    let mut adapter = Adapter::new(Output::default());
    while !adapter.is_disconnected() {
        match input.next(!adapter.has_work()) {
            Ok(message) => adapter.receive(message),
            Err(TryRecvError::Empty) => adapter.work(input.interrupt()),
            Err(TryRecvError::Disconnected) => break,
        }
    }
    Ok(())
}
