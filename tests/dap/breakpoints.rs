//! Breakpoints of every kind.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{SQUARES, at_entry, project};

/// The value of a symbol at each stop on the way to an end of the timeline.
fn stops(client: &mut Client, command: &str, reason: &str, symbol: &str) -> Vec<f64> {
    let next = || (client.go(command)["reason"] == reason).then(|| client.number(symbol));
    std::iter::from_fn(next).collect()
}

#[test]
fn a_breakpoint_moves_to_the_start_of_its_reference_or_says_why_it_cannot_be_set() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    // Another spelling of the included file's path.
    let library = sandbox.path("lib/../lib/square.gcad");
    let set = client.set_breakpoints(&library, json!([{"line": 3}, {"line": 99}]));
    assert_eq!((&set[0]["verified"], &set[0]["line"]), (&json!(true), &json!(2)));
    assert_eq!(set[1]["verified"], false);
    assert_eq!(set[1]["message"], "There is no line 99");
    let stranger = client.set_breakpoints(&sandbox.path("other.gcad"), json!([{"line": 1}]));
    assert!(stranger[0]["message"].as_str().unwrap().contains("not part of the program"));

    assert_eq!(client.go("continue")["hitBreakpointIds"], json!([set[0]["id"]]));
    assert_eq!(client.frames()[0]["source"]["path"], json!(sandbox.path("lib/square.gcad")));
    client.set_breakpoints(&library, json!([]));
    assert_eq!(client.go("continue")["reason"], "end");
}

#[test]
fn conditions_and_hit_counts_work_both_ways() {
    let sandbox = project(SQUARES);
    let library = sandbox.path("lib/square.gcad");
    let mut client = at_entry(&sandbox);
    for (breakpoint, expected) in [
        (json!({"line": 2, "condition": "N > 7"}), &[8.0, 9.0, 10.0][..]),
        (json!({"line": 2, "hitCondition": "4", "condition": ""}), &[4.0]),
        (json!({"line": 2, "condition": "N > LAST", "hitCondition": "% 3"}), &[6.0, 9.0]),
    ] {
        client.set_breakpoints(&library, json!([breakpoint]));
        assert_eq!(stops(&mut client, "continue", "breakpoint", "N"), expected);
        assert!(stops(&mut client, "reverseContinue", "breakpoint", "N").iter().rev().eq(expected));
    }
    let wrong = ["N >", "RESULTS > 1", "RESULT > 1"].map(|it| json!({"line": 2, "condition": it}));
    let set = client.set_breakpoints(&library, json!(wrong));
    let messages: Vec<&Value> = set.as_array().unwrap().iter().map(|it| &it["message"]).collect();
    assert_eq!(
        messages,
        [
            "Expected a value at the end",
            "No symbol is named `RESULTS`; did you mean `RESULT`?",
            "This execution never stops here: `RESULT` has no value here",
        ]
    );
}

#[test]
fn a_data_breakpoint_stops_when_a_symbol_changes() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    client.go("stepIn");
    client.go("stepIn");
    let symbols = client.find_scope("Symbols")["variablesReference"].take();
    let info =
        client.request("dataBreakpointInfo", json!({"variablesReference": symbols, "name": "K"}));
    assert_eq!(info["description"], "K in COUNT");
    client.request("setDataBreakpoints", json!({"breakpoints": [{"dataId": info["dataId"]}]}));
    assert_eq!(stops(&mut client, "continue", "data breakpoint", "K"), [1.0, 2.0, 3.0]);
    assert!(client.request("dataBreakpointInfo", json!({"name": "NOBODY"}))["dataId"].is_null());
}

#[test]
fn a_function_breakpoint_is_a_unit_or_a_condition_and_the_console_sets_them_too() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    let wanted = json!([{"name": "SQUARE", "hitCondition": ">= 9"}, {"name": "SQUAR"}]);
    let set = client.request("setFunctionBreakpoints", json!({"breakpoints": wanted}));
    assert!(set["breakpoints"][1]["message"].as_str().unwrap().contains("did you mean `SQUARE`"));
    assert_eq!(stops(&mut client, "continue", "function breakpoint", "N"), [9.0, 10.0]);

    client.request("setFunctionBreakpoints", json!({"breakpoints": [{"name": "K = 2"}]}));
    assert_eq!(stops(&mut client, "reverseContinue", "function breakpoint", "K"), [2.0]);

    client.request("setFunctionBreakpoints", json!({"breakpoints": []}));
    let news = client.console(":break when N > 8");
    assert_eq!(news, "Breakpoint at N > 8 becoming true, met 2 times");
    assert_eq!(stops(&mut client, "continue", "breakpoint", "N"), [9.0, 10.0]);
    assert!(client.console(":break when N > 8").starts_with("Cleared"));
}

#[test]
fn the_second_filter_stops_at_disconfirmations_that_are_taken_as_answers() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    let filter = client.capabilities["exceptionBreakpointFilters"][1]["filter"].clone();
    let options = json!([{"filterId": filter, "condition": "K > 0"}]);
    client.request("setExceptionBreakpoints", json!({"filters": [], "filterOptions": options}));
    let stopped = client.go("continue");
    assert!(stopped["text"].as_str().unwrap().contains("G_EQ was disconfirmed"), "{stopped}");
    assert_eq!(client.request("exceptionInfo", json!({"threadId": 1}))["breakMode"], "always");
    assert_eq!(stops(&mut client, "continue", "exception", "K"), [2.0]);
}
