//! The `gcad` command and its terminal explorer. This library serves the binary and its benchmarks, and is no promise.

mod cli;
#[doc(hidden)]
pub mod explorer;

#[doc(hidden)]
pub use cli::main;
