//! The time from an edit to its diagnostics, and the server's memory.
//!
//! `cargo bench --bench server`. With `-- --peer COMMAND`, rust-analyzer is timed on a Rust file of the same length.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a benchmark that cannot run should stop")]

#[path = "../../tests/lsp/client.rs"]
mod client;

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use client::{Editor, URI, file_uri, range};
use serde_json::{Value, json};

const EDITS: i64 = 100;

/// A chain of Units with all that real programs have: templates, Queries, Instances and comments.
fn program(lines: usize) -> String {
    let mut text = "(evolve (((1 1 1) (1 2 1) (1 1 1)) (0 600) (0 400)) (() ((SITE 1) (USE ()))) ROOM_0 (300))\n".to_owned();
    let count = lines / 15;
    for index in 0..count {
        let next = if index + 1 < count {
            format!("unit ROOM_{} (X)", index + 1)
        } else {
            "secondary G_PLS (X 0)".into()
        };
        text += &format!(
            "; Room {index}, with a bench in it.
(unit ((ID BENCH_{index})) (primitive ((USE OS) (APA (log_eq (USE ())))) (1 1 0 0) (120 40)))
(ROOM_{index} (G_AND (WIDTH)
  ((HOLE ?)
   (SIZE ((plc_ddx_std) (? ?) (plc_ddx_max) (200 250)))
   (CORNER ((log_eq (SITE 1)) (log_not (log_eq (SITE 1))) (1 2 3 4) (1 -1) 100))
   (WALL ((log_eq (ROOM R{index})) (log_not (log_eq (ROOM R{index}))) (3) (1) 0)))
  ((secondary G_SBS (SIZE HOLE WIDTH) (SIZED))
   (primitive () (((ROOM R{index})) CORNER SIZED) (X Y AT))
   (instance () (WALL (log_eq (ID BENCH_{index})) (log_and ()) ()) (BENCH BENCH_AT))
   ({next} (REST))
   (secondary G_MLT (Y REST) (AREA)))
  (AREA)))

\n"
        );
    }
    text
}

/// Types `typed` into the middle of a file and takes it out again. Each edit waits for the error to come or go.
fn latencies(
    editor: &mut Editor,
    uri: &str,
    place: &str,
    typed: &str,
    pause: Duration,
) -> Vec<Duration> {
    let middle = editor.text.len() / 2;
    let at = client::position(&editor.text, middle + editor.text[middle..].find(place).unwrap());
    let [line, column] = ["line", "character"].map(|part| at[part].as_u64().unwrap() as u32);
    let edit = |version| {
        let breaks = version % 2 == 1;
        let end = column + if breaks { 0 } else { typed.len() as u32 };
        let change = json!([{"range": range((line, column), (line, end)), "text": if breaks { typed } else { "" }}]);
        std::thread::sleep(pause);
        let start = Instant::now();
        editor.change(uri, version, change);
        let has_error = |params: &Value| {
            client::list(&params["diagnostics"]).iter().any(|it| it["severity"] == 1)
        };
        editor.published(uri, |params| params["version"] == version && has_error(params) == breaks);
        start.elapsed()
    };
    let mut times: Vec<_> = (1..=EDITS).map(edit).collect();
    times.sort();
    times
}

fn report(name: &str, editor: &Editor, times: &[Duration]) -> f64 {
    let status =
        std::fs::read_to_string(format!("/proc/{}/status", editor.server.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
    });
    let [median, slow] =
        [times.len() / 2, times.len() * 95 / 100].map(|index| times[index].as_secs_f64() * 1e3);
    let memory = peak.map_or("unknown".into(), |peak| format!("{:.0} MB", peak * 1024.0 / 1e6));
    println!("{name:<42} median {median:6.2} ms   95% {slow:6.2} ms   peak memory {memory}");
    median
}

fn gcad(lines: usize, mistake: &str, typed: &str) -> f64 {
    let mut editor = Editor::new();
    assert_eq!(editor.open(URI, &program(lines)), [Value::Null; 0]);
    let times = latencies(&mut editor, URI, "Y REST", typed, Duration::from_millis(2));
    report(&format!("gcad, {lines} lines, {mistake}"), &editor, &times)
}

fn rust_analyzer(command: &str, lines: usize) -> f64 {
    let function = |index| {
        format!("pub fn f{index}(x: u32) -> u32 {{\n    let y = x + {index};\n    y * 2\n}}\n\n")
    };
    let folder = tempfile::tempdir().unwrap();
    let text = (0..lines / 5).map(function).collect::<String>();
    std::fs::write(folder.path().join("lib.rs"), &text).unwrap();
    let project = json!({"crates": [{"root_module": folder.path().join("lib.rs"), "edition": "2021", "deps": []}]});
    let mut editor = Editor::spawn(Command::new(command).stderr(Stdio::null())).initialised(json!({
        "rootUri": file_uri(folder.path()),
        "capabilities": {"experimental": {"serverStatusNotification": true}},
        "initializationOptions": {"linkedProjects": [project], "checkOnSave": false, "procMacro": {"enable": false}},
    }));
    editor.wait_for(|message| message["params"]["quiescent"] == true);
    let uri = file_uri(&folder.path().join("lib.rs"));
    editor.notify(
        "textDocument/didOpen",
        json!({"textDocument": {"uri": uri, "languageId": "rust", "version": 0, "text": text}}),
    );
    editor.text = text;
    let times = latencies(&mut editor, &uri, "y * 2", "(", Duration::from_millis(50));
    report(&format!("rust-analyzer, {lines} lines, an open `(`"), &editor, &times)
}

fn main() {
    let [small, _] = [("a misspelt symbol", "Q"), ("an open `(`", "(")].map(|(mistake, typed)| {
        let [small, large] = [3_000, 30_000].map(|lines| gcad(lines, mistake, typed));
        println!("  ten times the lines take {:.1} times as long", large / small);
        small
    });
    if let Some(command) = std::env::args().skip_while(|argument| argument != "--peer").nth(1) {
        println!("  {:.1} times gcad's first figure", rust_analyzer(&command, 3_000) / small);
    }
}
