//! The explorer, in a real pseudo-terminal and without one.
#![cfg(unix)]

mod briefs;
mod browsing;
mod commands;
mod files;
mod fixture;
mod pty;
mod random_keys;
mod reloading;
mod screens;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod trade_offs;
mod wording;
