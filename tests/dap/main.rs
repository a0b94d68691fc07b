//! `gcad dap`, driven over standard input and output as an editor drives it.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

mod breakpoints;
mod choices;
mod client;
mod explorer;
mod inspection;
mod launching;
mod protocol;
mod stepping;
#[path = "../support/mod.rs"]
mod support;

use client::Client;
use serde_json::{Value, json};
use support::Sandbox;

/// Counts to 3 in a `G_REC`, and then squares each of 1 to 10 in `lib/square.gcad`.
const SQUARES: &str = r#"(include "lib/square.gcad")
(evolve (((1)) () ()) (((USE ()))) TOP ())
(TOP (G_AND () ((FREE (log_eq (USE ()))) (PAIRS ((USE BED) (SIZE (2 3)))))
  ((unit COUNT (0) (LAST))
   (secondary G_RANGE (1 10) (NUMBERS))
   (unit SQUARES (NUMBERS) (ALL))
   (secondary G_LA (ALL) (GREATEST)))
  (GREATEST)))
(COUNT (G_REC (K) () ((secondary G_EQ (K 3) ()) (secondary G_PLS (K 1) (K))) (K)))
(SQUARES (G_ALL (NUMBERS) () ((unit SQUARE (NUMBERS) (ALL))) (ALL)))
"#;

const SQUARE: &str = "(SQUARE (G_AND (N) ()
  ((secondary G_MLT
     (N N) (RESULT)))
  (RESULT)))
";

/// Its first two options fail.
const PICKY: &str = "(evolve (((1)) () ()) (()) TOP ())
(TOP (G_AND () ()
  ((secondary G_IN (10 40 10) (N))
   (secondary G_LT (25 N) ()))
  (N)))
";

/// It has 10^18 executions, and they all fail.
const HOPELESS: &str = "(evolve (((1)) () ()) (()) TOP ())
(TOP (G_AND () ()
  ((secondary G_IN (1 1000000 1) (A)) (secondary G_IN (1 1000000 1) (B))
   (secondary G_IN (1 1000000 1) (C)) (secondary G_LT (C 0) ()))
  ()))
";

/// The manual's bed, which is too long for its room.
fn bedroom() -> &'static str {
    let (_, rest) = include_str!("../../docs/debugger.md").split_once("```gcad fails\n").unwrap();
    rest.split_once("```").unwrap().0
}

fn project(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("main.gcad", text).write("lib/square.gcad", SQUARE);
    sandbox
}

/// An adapter that has loaded `main.gcad`, and waits for `configurationDone`.
fn launched(sandbox: &Sandbox, mut arguments: Value) -> Client {
    let mut client = Client::start(&mut sandbox.command(&["dap"]), json!({}));
    arguments["program"] = json!(sandbox.path("main.gcad"));
    client.request("launch", arguments);
    client
}

/// An adapter that has stopped before the first goal.
fn at_entry(sandbox: &Sandbox) -> Client {
    let mut client = launched(sandbox, json!({"stopOnEntry": true}));
    assert_eq!(client.go("configurationDone")["reason"], "entry");
    client
}
