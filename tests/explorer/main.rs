//! The explorer, in a real pseudo-terminal and without one.
#![cfg(unix)]

mod pty;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
