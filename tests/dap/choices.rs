//! Taking another option.

use serde_json::json;

use crate::client::named;
use crate::{PICKY, at_entry, bedroom, launched, project};

#[test]
fn the_options_of_a_choice_are_the_targets_of_a_step() {
    let sandbox = project(PICKY);
    let mut client = at_entry(&sandbox);
    assert_eq!(client.request("stepInTargets", json!({"frameId": 1}))["targets"], json!([]));
    client.go("stepIn");
    let targets = client.request("stepInTargets", json!({"frameId": 2}))["targets"].take();
    let labels: Vec<_> = targets.as_array().unwrap().iter().map(|it| &it["label"]).collect();
    assert_eq!(labels, ["10 (taken)", "20", "30", "40"]);
    client.refusal("stepIn", json!({"threadId": 1, "targetId": 5}));
    assert_eq!(client.place(), "main.gcad:3");
    client.request("stepIn", json!({"threadId": 1, "targetId": targets[3]["id"]}));
    client.event("stopped");
    client.hears("This branch ends in a solution with the objective 40");
    assert_eq!(client.number("N"), 40.0);
}

#[test]
fn the_console_takes_an_option_of_the_latest_choice_and_backtracks_both_ways() {
    let sandbox = project(PICKY);
    let mut client = launched(&sandbox, json!({}));
    client.go("configurationDone");
    assert!(client.console(":options").starts_with("N: 4 options from 10 to 40"));
    let refusal = client.refusal("evaluate", json!({"expression": ":take 50"}));
    assert!(refusal.starts_with("50 is not on offer"), "{refusal}");
    assert_eq!(client.console(":take 20"), "This branch fails: 25 is not less than 20");
    for (command, value) in [
        (":go 100%", 20.0),
        (":next solution", 30.0),
        (":next solution", 40.0),
        (":next solution", 40.0),
        (":previous failure", 20.0),
    ] {
        client.event("stopped");
        client.console(command);
        let stopped = client.event("stopped");
        assert_eq!(client.number("N"), value, "after {command}: {stopped}");
        client.console(":go 100%");
    }
    client.hears("There is no later solution");
}

#[test]
fn the_places_of_a_placement_are_listed_and_taken() {
    let sandbox = project(bedroom());
    let mut client = launched(&sandbox, json!({}));
    client.go("configurationDone");
    let candidates = named(&client.scope("This step"), "options");
    assert!(client.children(&candidates)[0]["value"].as_str().unwrap().contains("needs"));
    let choice = client.request("gcad/options", json!({}));
    assert_eq!(choice["title"], "WARDROBE: fits at 4 of 4 places");
    assert_eq!(choice["options"][0]["isTaken"], true);
    client.request("gcad/take", json!({"option": 2}));
    client.event("stopped");
    assert_eq!(client.console(":previous choice"), choice["title"]);
    assert_eq!(client.request("gcad/options", json!({}))["options"][1]["isTaken"], true);
}
