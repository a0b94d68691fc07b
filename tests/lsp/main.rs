//! `gcad lsp`, driven over standard input and output as an editor drives it.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

mod client;
mod completion;
mod documents;
mod edition;
mod edits;
mod fixes;
mod graph;
mod navigation;
mod presentation;
mod protocol;
#[path = "../support/mod.rs"]
mod support;
