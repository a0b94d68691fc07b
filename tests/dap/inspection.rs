//! The stack, the symbols, evaluation and the pictures.

use serde_json::json;

use crate::client::{Client, named};
use crate::{SQUARES, at_entry, bedroom, launched, project};

#[test]
fn the_stack_has_the_units_and_each_has_its_symbols_as_a_tree() {
    let sandbox = project(SQUARES);
    let mut client = launched(&sandbox, json!({}));
    let breakpoints = json!([{"line": 2, "hitCondition": "3"}]);
    client.set_breakpoints(&sandbox.path("lib/square.gcad"), breakpoints);
    client.go("configurationDone");
    let frames = client.frames();
    let names: Vec<_> = frames.iter().map(|frame| &frame["name"]).collect();
    assert_eq!(names, ["SQUARE (G_AND)", "SQUARES (G_ALL, 2 done)", "TOP (G_AND)", "goal"]);
    let page = client.request("stackTrace", json!({"threadId": 1, "startFrame": 2, "levels": 1}));
    assert_eq!(page, json!({"stackFrames": [frames[2]], "totalFrames": 4}));
    assert_eq!(named(&client.scope("This step"), "next")["value"], "G_MLT");

    let scopes = client.request("scopes", json!({"frameId": frames[2]["id"]}));
    let symbols = client.children(&scopes["scopes"][0]);
    assert_eq!(named(&symbols, "FREE")["value"], "where USE is ()");
    let pairs = client.children(&named(&symbols, "PAIRS"));
    assert_eq!(named(&pairs, "USE")["value"], "BED");
    let depth = client.children(&named(&pairs, "SIZE")).remove(1);
    assert_eq!(client.console(depth["evaluateName"].as_str().unwrap()), "3");

    let numbers = &named(&symbols, "NUMBERS")["variablesReference"];
    let arguments =
        json!({"variablesReference": numbers, "filter": "indexed", "start": 8, "count": 5});
    let page = client.request("variables", arguments.clone());
    assert_eq!(page["variables"].as_array().unwrap().len(), 2);
    assert_eq!(page["variables"][0]["name"], "[9]");
    client.go("next");
    client.scope("Symbols");
    assert!(client.refusal("variables", arguments).starts_with("There are no variables"));
}

#[test]
fn watches_hovers_and_the_console_evaluate_alike_but_only_the_console_moves() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    client.console(":break SQUARE hit 8");
    client.go("continue");
    for context in ["watch", "hover", "repl"] {
        for (expression, result) in [
            ("N > 7", "true"),
            ("N = 7", "false"),
            ("G_MLT N LAST", "24.0"),
            ("USE = BED", "where USE is BED: an empty region"),
            ("FREE", "where USE is (): an unbounded region"),
        ] {
            let arguments = json!({"expression": expression, "context": context});
            assert_eq!(client.request("evaluate", arguments)["result"], result);
        }
    }
    let in_caller = json!({"expression": "N", "frameId": 2});
    assert_eq!(client.refusal("evaluate", in_caller), "`N` has no value here");
    client.refusal("evaluate", json!({"expression": ":go 0", "context": "watch"}));
    assert!(client.console(":help").contains(":take"));
    let completions = client.request("completions", json!({"text": "", "column": 1}));
    assert_eq!(completions["targets"][0]["label"], "N");
}

#[test]
fn lines_and_columns_are_counted_as_the_client_asks_and_in_utf_16() {
    let text = "; one\r\n(evolve (((1)) () ()) (()) TOP ())\r\n\
                (TOP (G_AND () ((A \"🛏é\")) ((secondary G_PLS (1 1) (B))) (B)))\r\n";
    let sandbox = project(text);
    let uri = format!("file://{}", sandbox.path("main.gcad").display());
    let conventions =
        json!({"linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri"});
    for (arguments, first) in [(conventions, 0), (json!({}), 1)] {
        let mut client = Client::start(&mut sandbox.command(&["dap"]), arguments);
        client.request("launch", json!({"program": "main.gcad"}));
        let set = client.set_breakpoints(uri.as_ref(), json!([{"line": 2 + first}]));
        assert_eq!(set[0]["line"], 2 + first);
        client.go("configurationDone");
        let frame = client.frames().remove(0);
        let place = ["line", "column", "endLine", "endColumn"].map(|key| frame[key].clone());
        assert_eq!(place, [2, 28, 2, 55].map(|number| json!(number + first)));
        assert_eq!(frame["source"]["path"] == uri, first == 0);
    }
}

#[test]
fn the_map_of_a_failure_has_the_refused_rectangle_and_the_cell_in_its_way() {
    let sandbox = project(&bedroom().replace("WARDROBE", "\"<b>\""));
    let mut client = at_entry(&sandbox);
    assert!(client.request("gcad/map", json!({}))["svg"].is_null());
    let text = client.go("continue")["text"].take();
    assert!(text.as_str().unwrap().contains("needs 290, has 280"), "{text}");
    assert!(text.as_str().unwrap().contains("It breaks: ROOM is BEDROOM"), "{text}");

    let map = client.request("gcad/map", json!({}));
    assert_eq!(map["title"], "BED does not fit");
    assert_eq!(map["facts"][0]["text"], "290 × 90: needs 290, has 280 along Y");
    let svg = map["svg"].as_str().unwrap();
    for class in ["refused", "blocker", "clash", "inside", "vector", "badge"] {
        assert!(svg.contains(&format!("class=\"{class}\"")), "no {class} in {svg}");
    }
    assert!(!["inf", "NaN", "<b>"].iter().any(|it| svg.contains(it)), "{svg}");
    let other = client.request("gcad/map", json!({"option": 2}));
    assert_eq!(other["selected"], 2);
    assert_ne!(other["svg"], map["svg"]);
}

#[test]
fn the_graph_is_that_of_the_chosen_frame_with_its_current_cell() {
    let sandbox = project(SQUARES);
    let mut client = at_entry(&sandbox);
    client.console(":break SQUARE");
    client.go("continue");
    for (arguments, unit) in [(json!({}), "SQUARE"), (json!({"frameId": 2}), "TOP")] {
        let graph = client.request("gcad/graph", arguments);
        assert!(graph["title"].as_str().unwrap().contains(unit), "{graph}");
        assert!(graph["svg"].as_str().unwrap().contains("cell current"), "{graph}");
        assert_eq!(graph["sources"][1]["path"], json!(sandbox.path("lib/square.gcad")));
    }
}
