//! `gcad/graph`, the request of the editor's preview.

use serde_json::{Value, json};

use crate::client::{Editor, URI, position};

/// The graph at the first `word` of a text that has not been saved.
fn graph_at(text: &str, word: &str) -> Value {
    let position = position(text, text.find(word).unwrap());
    Editor::with(text)
        .request("gcad/graph", json!({"textDocument": {"uri": URI}, "position": position}))
}

#[test]
fn it_draws_the_unit_at_the_cursor_or_else_the_goals() {
    let text = include_str!("../export/programs/connectives.gcad");
    let graph = graph_at(text, "G_DVS");
    assert_eq!(graph["title"], "Graph of EITHER");
    assert_eq!(graph["files"], json!([URI]));
    assert!(
        graph["svg"].as_str().unwrap().contains(r#"data-file="0" data-line="23" data-column="4""#)
    );
    assert_eq!(graph_at(text, "edition")["title"], "Graph of MAIN");
}

#[test]
fn a_brief_shows_what_its_plan_breaks() {
    let graph = graph_at(include_str!("../export/programs/wishes.gcad"), "corridor");
    assert_eq!(graph["title"], "Bubble diagram of row");
    assert!(graph["svg"].as_str().unwrap().contains("✗1 (prefer (adjacent kitchen bed))"));
}

#[test]
fn a_half_typed_unit_is_drawn_as_far_as_it_goes() {
    let text = "(HALF (G_REC (N) () ((secondary G_NONE (N M) (K)) (unit) (unit GONE (K) ())) (Z)))";
    assert_eq!(graph_at(text, "G_NONE")["title"], "Graph of HALF");
    assert_eq!(graph_at("; nothing", "nothing"), Value::Null);
}
