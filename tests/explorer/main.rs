//! The explorer, in a real pseudo-terminal and without one.
#![cfg(unix)]

mod browsing;
mod files;
mod fixture;
mod pty;
mod random_keys;
mod screens;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
