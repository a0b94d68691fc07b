//! The debugger, in a real pseudo-terminal and without one.
#![cfg(unix)]
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

mod graph;
mod master_key;
#[path = "../explorer/pty.rs"]
mod pty;
mod screens;
#[path = "../support/mod.rs"]
mod support;
mod terminal;

const MANUAL: &str = include_str!("../../docs/debugger.md");

/// A folder with the manual's `bedroom.gcad`, whose bed is too long for its room.
fn with_bedroom() -> support::Sandbox {
    let (_, rest) = MANUAL.split_once("```gcad fails\n").unwrap();
    let sandbox = support::Sandbox::new();
    sandbox.write("bedroom.gcad", rest.split_once("```").unwrap().0);
    sandbox
}
