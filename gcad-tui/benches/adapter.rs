//! The time of a step through `gcad dap`, in traces of 100,000 steps.
//!
//! Each time covers what an editor asks for a step: the move with its `stopped` event, the stack, the scopes and the
//! symbols, each over the real pipes.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a benchmark that cannot run should stop")]

#[path = "../../tests/dap/client.rs"]
mod client;

use std::process::Command;
use std::time::{Duration, Instant};

use client::Client;
use serde_json::json;

const MOVES: usize = 300;
/// A prime, so that the steps measured fall on all kinds of reference.
const STRIDE: usize = 7_919;

fn main() {
    for (name, condition) in
        [("counting", "when ROW + COLUMN > 240"), ("tiling", "when N + COLUMN > 220")]
    {
        let program =
            format!("{}/../gcad-core/benches/traces/{name}.gcad", env!("CARGO_MANIFEST_DIR"));
        let mut client =
            Client::start(Command::new(env!("CARGO_BIN_EXE_gcad")).arg("dap"), json!({}));
        let start = Instant::now();
        client.request("launch", json!({"program": program, "stopOnEntry": true}));
        client.go("configurationDone");
        let launched = start.elapsed();
        let last = client.request("gcad/map", json!({}))["lastStep"].as_u64().unwrap() as usize;
        assert!(last >= 100_000);
        println!("{name}: {last} steps, launched in {launched:.0?}");
        for command in ["stepIn", "next", "stepOut", "stepBack"] {
            measure(&mut client, command, last);
        }
        let start = Instant::now();
        let news = client.console(&format!(":break {condition}"));
        println!("  {news}: set in {:.0?}", start.elapsed());
        measure(&mut client, "reverseContinue", last);
    }
}

fn measure(client: &mut Client, command: &str, last: usize) {
    let step = |round: usize| {
        // Late in the trace, where the state is largest.
        client.console(&format!(":go {}", last - 1 - (round * STRIDE) % (last / 10)));
        client.event("stopped");
        let start = Instant::now();
        client.go(command);
        let frame = client.frames().remove(0);
        let scopes = client.request("scopes", json!({"frameId": frame["id"]}));
        client.children(&scopes["scopes"][0]);
        start.elapsed()
    };
    let mut times: Vec<Duration> = (0..MOVES).map(step).collect();
    times.sort();
    println!("  {command:<16} median {:>8.2?}  worst {:>8.2?}", times[MOVES / 2], times[MOVES - 1]);
}
