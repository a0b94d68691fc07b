//! Requests that are malformed or out of order.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{SQUARES, at_entry, project};

const REQUESTS: [&str; 29] = [
    "attach",
    "launch",
    "threads",
    "setBreakpoints",
    "setFunctionBreakpoints",
    "setDataBreakpoints",
    "setExceptionBreakpoints",
    "dataBreakpointInfo",
    "source",
    "pause",
    "reverseContinue",
    "next",
    "stepBack",
    "stepIn",
    "stepOut",
    "stepInTargets",
    "restartFrame",
    "stackTrace",
    "scopes",
    "variables",
    "evaluate",
    "completions",
    "exceptionInfo",
    "gcad/options",
    "gcad/take",
    "gcad/map",
    "gcad/graph",
    "configurationDone",
    "initialize",
];

#[test]
fn requests_before_their_time_are_refused_and_the_session_goes_on() {
    let sandbox = project(SQUARES);
    let mut client = Client::spawn(&mut sandbox.command(&["dap"]));
    let launch = json!({"program": "main.gcad"});
    assert_eq!(client.refusal("launch", launch.clone()), "The first request must be `initialize`");
    assert_eq!(client.request("initialize", json!({}))["supportsStepBack"], true);
    assert!(client.refusal("initialize", json!({})).contains("only once"));
    assert_eq!(client.refusal("next", json!({"threadId": 1})), "No program has been launched");
    client.request("launch", launch.clone());
    assert!(client.refusal("launch", launch).contains("already"));
    assert!(client.refusal("continue", json!({"threadId": 1})).contains("configurationDone"));
    client.go("configurationDone");
    client.request("configurationDone", json!({}));
    client.request("terminate", json!({}));
    client.event("terminated");
    assert_eq!(client.refusal("stackTrace", json!({"threadId": 1})), "The execution has ended");
}

#[test]
fn breakpoints_and_the_end_of_configuration_may_come_before_the_launch() {
    let sandbox = project(SQUARES);
    let mut client = Client::start(&mut sandbox.command(&["dap"]), json!({}));
    let early = client.set_breakpoints(&sandbox.path("main.gcad"), json!([{"line": 2}]));
    assert_eq!(early[0]["verified"], false);
    client.request("configurationDone", Value::Null);
    client.request("launch", json!({"program": "main.gcad"}));
    let changed = client.event("breakpoint")["breakpoint"].take();
    assert_eq!((&changed["id"], &changed["verified"]), (&early[0]["id"], &json!(true)));
    assert_eq!(client.event("stopped")["reason"], "breakpoint");
}

#[test]
fn what_is_no_request_is_passed_over() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    let deep = "[".repeat(10_000);
    for body in ["", "{", "[]", "7", r#"{"type":"request"}"#, r#"{"seq":9,"type":"event"}"#, &deep]
    {
        client.send(body);
        client.hears("no request");
    }
    client.send_bytes(b"Content-Length: many\r\n\r\n");
    client.send_bytes(b"Content-Length: 99999999999999\r\n\r\n");
    client.send_bytes(b"noise\xff\r\nContent-Length: 2\r\n\r\n\xff\xfe");
    client.send(r#"{"seq":900,"type":"request"}"#);
    assert_eq!(client.response(900)["success"], false);
    client.send(
        r#"{"seq":901,"type":"request","command":"evaluate","arguments":{"expression":"\ud83d"}}"#,
    );
    assert_eq!(client.response(901)["success"], false);
    assert_eq!(client.refusal("fly", json!({})), "There is no request `fly`");
    assert_eq!(client.place(), "main.gcad:2");
}

#[test]
fn a_bad_argument_is_named_and_changes_nothing() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    let source = json!({"path": sandbox.path("main.gcad")});
    client.request("setBreakpoints", json!({"source": source, "breakpoints": [{"line": 6}]}));
    for (command, arguments, reason) in [
        ("next", json!(7), "`arguments` must be an object"),
        ("next", json!({"threadId": 2}), "The only thread is 1"),
        ("scopes", json!({"frameId": 9}), "There is no frame 9 at this step"),
        ("variables", json!({}), "`variablesReference` is missing"),
        ("evaluate", json!({"expression": 1}), "`expression` must be a string"),
        ("source", json!({"source": {"path": "none"}}), "The program has no such source"),
        (
            "setBreakpoints",
            json!({"source": source, "breakpoints": [{"line": -1}]}),
            "`line` must be a whole number from 0",
        ),
    ] {
        assert_eq!(client.refusal(command, arguments), reason);
    }
    client.go("continue");
    assert_eq!(client.place(), "main.gcad:6");
}

#[test]
fn every_request_gets_one_response_whatever_its_arguments_are() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    let names = "frameId variablesReference start count startFrame levels targetId option value \
                 expression text name dataId line condition hitCondition sourceReference filter";
    let mut asked = Vec::new();
    for value in [json!(0), json!(2), json!(u64::MAX), json!(-1.5), json!("\u{0}("), json!([[]])] {
        for name in names.split(' ') {
            let mut arguments =
                json!({"variablesReference": 1, "line": 4, "name": "N", "expression": "N"});
            arguments[name] = value.clone();
            arguments["breakpoints"] = json!([arguments]);
            arguments["source"] = json!({"path": sandbox.path("main.gcad")});
            asked.extend(REQUESTS.map(|command| client.ask(command, arguments.clone())));
            asked.drain(..).for_each(|seq| assert!(client.response(seq)["success"].is_boolean()));
        }
    }
    assert_eq!(client.console("1 + 1"), "2.0");
}

#[test]
fn it_ends_when_its_client_goes_away_even_in_the_middle_of_a_message() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    client.send_bytes(b"Content-Length: 100\r\n\r\n{\"seq\"");
    client.input = None;
    assert!(client.adapter.wait().unwrap().success());
}
