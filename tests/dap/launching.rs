//! Starting on a program, a kept solution or a failure, and going on after an edit.

use serde_json::{Value, json};

use crate::client::{Client, named};
use crate::support::Sandbox;
use crate::{HOPELESS, PICKY, SQUARES, bedroom, launched, project};

fn adapter(sandbox: &Sandbox) -> Client {
    Client::start(&mut sandbox.command(&["dap"]), json!({}))
}

/// An adapter at its first stop.
fn started(sandbox: &Sandbox, arguments: Value) -> Client {
    let mut client = adapter(sandbox);
    client.request("launch", arguments);
    client.go("configurationDone");
    client
}

#[test]
fn it_starts_on_a_solution_of_a_run_or_of_a_search() {
    let sandbox = project(PICKY);
    sandbox.gcad(&["run", "main.gcad", "--strategy", "exhaustive"]).exits(0);
    assert_eq!(started(&sandbox, json!({"program": "main.gcadrun"})).number("N"), 40.0);
    let mut second = started(&sandbox, json!({"program": "main.gcadrun", "solution": 2}));
    assert_eq!(second.number("N"), 30.0);
    assert_eq!(second.frames()[0]["source"]["path"], json!(sandbox.path("main.gcad")));
    let searched = json!({"program": "main.gcad", "solution": 1, "evals": 200});
    assert_eq!(started(&sandbox, searched).number("N"), 40.0);
    let refusal =
        adapter(&sandbox).refusal("launch", json!({"program": "main.gcadrun", "solution": 3}));
    assert_eq!(refusal, "There is no solution 3: the run has 2 solutions");
}

#[test]
fn it_starts_at_the_commonest_failure() {
    let sandbox = project(bedroom());
    sandbox.gcad(&["run", "main.gcad"]).exits(3);
    for arguments in
        [json!({"program": "main.gcadrun"}), json!({"program": "main.gcad", "failure": 1})]
    {
        let mut client = started(&sandbox, arguments);
        let exception = client.request("exceptionInfo", json!({"threadId": 1}));
        assert_eq!(exception["exceptionId"], "BED does not fit");
    }
}

#[test]
fn a_source_that_has_changed_since_the_run_is_served_from_the_run() {
    let sandbox = project(SQUARES);
    sandbox.gcad(&["run", "main.gcad"]).exits(0);
    sandbox.write("main.gcad", format!("; A new line.\n{SQUARES}"));
    let mut client = started(&sandbox, json!({"program": "main.gcadrun", "stopOnEntry": true}));
    let source = client.frames()[0]["source"].take();
    assert!(source["path"].is_null());
    let content = client.request("source", json!({"sourceReference": source["sourceReference"]}));
    assert_eq!(content["content"], SQUARES);
    client.request("setBreakpoints", json!({"source": source, "breakpoints": [{"line": 6}]}));
    client.go("continue");
    assert_eq!(client.place(), "main.gcad:6");
}

#[test]
fn constants_can_be_set() {
    let sandbox = project(&format!("(const LEAST 25)\n{}", PICKY.replace("(25 N)", "(LEAST N)")));
    let mut client = started(&sandbox, json!({"program": "main.gcad", "set": {"LEAST": 5}}));
    assert_eq!(client.number("N + LEAST"), 15.0);
    assert_eq!(named(&client.scope("Constants"), "LEAST")["value"], "5");
}

#[test]
fn what_cannot_be_launched_says_why_and_another_launch_may_follow() {
    let sandbox = project(PICKY);
    sandbox.write("broken.gcad", PICKY.replace("G_LT", "G_LTT")).write("bad.gcadrun", "no run");
    let mut client = adapter(&sandbox);
    for (arguments, reason) in [
        (json!({}), "`program` is missing"),
        (json!({"program": "none.gcad"}), "Cannot read"),
        (json!({"program": "broken.gcad"}), "broken.gcad:4:15: "),
        (json!({"program": "lib/square.gcad"}), "it has no goal"),
        (json!({"program": "bad.gcadrun"}), "bad.gcadrun"),
        (json!({"program": "main.gcad", "solution": 0}), "Ranks count from 1"),
        (json!({"program": "main.gcad", "solution": 1, "failure": 1}), "not both"),
        (json!({"program": "main.gcad", "set": {"NOBODY": 1}}), "NOBODY"),
    ] {
        let refusal = client.refusal("launch", arguments);
        assert!(refusal.contains(reason), "{refusal}");
    }
    client.request("launch", json!({"program": "main.gcad"}));
}

#[test]
fn a_pause_ends_the_search_of_a_launch_with_what_it_has_found() {
    let sandbox = project(HOPELESS);
    let mut client = adapter(&sandbox);
    let endless = json!({"program": "main.gcad", "solution": 1, "evals": 1_u64 << 50});
    let launch = client.ask("launch", endless.clone());
    client.hears("Searching");
    client.ask("pause", json!({"threadId": 1}));
    assert_eq!(client.response(launch)["message"], "The search found no solution");
    let launch = client.ask("launch", endless);
    client.request("disconnect", json!({}));
    assert_eq!(client.response(launch)["message"], "cancelled");
}

#[test]
fn after_an_edit_it_resumes_with_the_same_decisions() {
    let sandbox = project(PICKY);
    let mut client = launched(&sandbox, json!({}));
    client.go("configurationDone");
    client.go("continue");
    sandbox.write("main.gcad", "(evolve");
    assert!(client.refusal("evaluate", json!({"expression": ":reload"})).contains("has errors"));
    sandbox.write("main.gcad", PICKY.replace("25", "5"));
    assert!(client.console(":reload").contains("the last that is still valid"));
    client.event("stopped");
    assert_eq!(client.go("continue")["reason"], "end");
    assert_eq!(client.number("N"), 20.0);
}
