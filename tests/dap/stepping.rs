//! Moving both ways, and how an execution ends.

use serde_json::json;

use crate::{HOPELESS, PICKY, SQUARES, at_entry, launched, project};

#[test]
fn steps_go_in_over_out_and_back_across_files() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    for (command, place) in [
        ("stepIn", "main.gcad:4"),
        ("next", "main.gcad:5"),
        ("next", "main.gcad:6"),
        ("stepIn", "main.gcad:10"),
        ("stepIn", "square.gcad:2"),
        ("next", "square.gcad:4"),
        ("stepBack", "square.gcad:2"),
        ("stepOut", "main.gcad:10"),
        ("stepOut", "main.gcad:7"),
        ("stepBack", "main.gcad:6"),
    ] {
        assert_eq!(client.go(command)["reason"], "step");
        assert_eq!(client.place(), place, "after {command}");
    }
    client.request("stepBack", json!({"threadId": 1, "granularity": "instruction"}));
    client.event("stopped");
    client.request("stepBack", json!({"threadId": 1, "granularity": "instruction"}));
    client.event("stopped");
    assert_eq!(client.frames()[0]["name"], "COUNT (G_REC round 4)");
    client.request("restartFrame", json!({"frameId": 3}));
    client.event("stopped");
    assert_eq!(client.number("K"), 0.0);
    assert_eq!(client.go("reverseContinue")["reason"], "entry");
    assert_eq!(client.place(), "main.gcad:2");
}

#[test]
fn it_stops_at_the_solution_and_ends_only_when_continued_from_there() {
    let sandbox = project(SQUARES);
    let mut client = launched(&sandbox, json!({}));
    assert_eq!(client.go("configurationDone")["reason"], "end");
    client.hears("with the objective 100");
    assert_eq!(client.scope("Outputs of the latest goal")[0]["value"], "100.0");
    assert_eq!(client.go("next")["reason"], "end");
    client.request("continue", json!({"threadId": 1}));
    assert_eq!(client.event("exited")["exitCode"], 0);
    client.event("terminated");
    assert_eq!(client.refusal("stepBack", json!({"threadId": 1})), "The execution has ended");
}

#[test]
fn it_stops_at_each_failure_with_its_reason_and_backtracks_from_there() {
    let sandbox = project(PICKY);
    let mut client = launched(&sandbox, json!({}));
    for (command, value) in [("configurationDone", 10), ("continue", 20)] {
        assert_eq!(client.go(command)["reason"], "exception");
        let exception = client.request("exceptionInfo", json!({"threadId": 1}));
        assert_eq!(exception["exceptionId"], "G_LT is disconfirmed");
        assert_eq!(exception["description"], format!("25 is not less than {value}"));
    }
    assert_eq!(client.go("continue")["reason"], "end");
    assert_eq!(client.number("N"), 30.0);
}

#[test]
fn without_the_filter_it_backtracks_by_itself_and_still_meets_breakpoints() {
    let sandbox = project(PICKY);
    let mut client = launched(&sandbox, json!({}));
    client.request("setExceptionBreakpoints", json!({"filters": []}));
    client.set_breakpoints(&sandbox.path("main.gcad"), json!([{"line": 4, "condition": "N > 25"}]));
    assert_eq!(client.go("configurationDone")["reason"], "breakpoint");
    assert_eq!(client.number("N"), 30.0);

    let sandbox = project(&PICKY.replace("25", "99"));
    let mut client = launched(&sandbox, json!({"noDebug": true}));
    client.request("configurationDone", json!({}));
    client.hears("There is no later solution");
    assert_eq!(client.event("exited")["exitCode"], 3);
}

#[test]
fn a_long_run_answers_requests_and_can_be_paused_or_left() {
    let sandbox = project(HOPELESS);
    let mut client = launched(&sandbox, json!({}));
    client.request("setExceptionBreakpoints", json!({"filters": []}));
    client.request("configurationDone", json!({}));
    assert_eq!(client.request("threads", json!({}))["threads"][0]["id"], 1);
    assert_eq!(client.refusal("next", json!({"threadId": 1})), "The execution is running");
    assert_eq!(client.go("pause")["reason"], "pause");
    assert_eq!(client.place(), "main.gcad:4");

    // A breakpoint that is set on the way takes effect.
    client.request("continue", json!({"threadId": 1}));
    client.set_breakpoints(&sandbox.path("main.gcad"), json!([{"line": 4}]));
    assert_eq!(client.event("stopped")["reason"], "breakpoint");

    client.console(":next solution");
    client.event("continued");
    client.request("disconnect", json!({}));
    assert!(client.adapter.wait().unwrap().success());
}
