//! `gcad export` and `gcad report`, through the built binary.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

#[path = "../support/mod.rs"]
mod support;

mod faults;
mod files;
mod graph;
mod hotel;
mod names;
mod paper;
mod report;

use support::{Sandbox, repo};

fn program(name: &str) -> String {
    repo(&format!("tests/export/programs/{name}.gcad"))
}

/// A folder with `a.gcadrun`, a short run of a program.
fn saved_run(program: &str, evaluations: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.gcad(&["run", program, "--evals", evaluations, "--out", "a.gcadrun"]).exits(0);
    sandbox
}

fn printed(sandbox: &Sandbox, format: &str) -> String {
    sandbox.gcad(&["export", "a.gcadrun", "--format", format, "--out", "-"]).exits(0).stdout
}
