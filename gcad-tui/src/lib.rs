//! The `gcad` command and its terminal explorer. This library serves the binary and its benchmarks, and is no promise.

mod cli;
mod diagnostics;
#[doc(hidden)]
pub mod explorer;
mod locale;
mod palette;
mod paths;

#[doc(hidden)]
pub use cli::main;
