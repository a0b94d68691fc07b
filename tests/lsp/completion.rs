//! Completion and signature help.

use serde_json::{Value, json};

use crate::client::{Editor, URI, each, edited, list};

const PART: &str = "; A part.\n(PART (G_AND (LOW HIGH) ((ID P) (TAGS ((ROOM WC) (ROOM \"my hall\") (USE (BED))))) () (LOW)))\n";

fn items(text: &str) -> (Editor, Vec<Value>) {
    let mut editor = Editor::with(&format!("{PART}{text}"));
    let items = list(&editor.at_cursor("completion", json!({}))).to_vec();
    (editor, items)
}

#[track_caller]
pub(crate) fn offers(text: &str, wanted: &[&str], unwanted: &[&str]) {
    let items = items(text).1;
    let labels = each(&items, "label");
    assert!(
        wanted.iter().all(|it| labels.contains(it))
            && !unwanted.iter().any(|it| labels.contains(it)),
        "{labels:?}"
    );
}

/// The text after accepting an item.
#[track_caller]
fn accept(text: &str, label: &str) -> String {
    let (editor, items) = items(text);
    let item = items.iter().find(|item| item["label"] == label).unwrap();
    edited(&editor.text, &[item["textEdit"].clone()]).split_off(PART.len())
}

#[test]
fn inputs_offer_the_symbols_in_scope() {
    let steps =
        "((secondary G_PLS (A B) (C)) (secondary G_PLS (C $0) (D)) (secondary G_PLS (D D) (E)))";
    assert_eq!(
        each(&items(&format!("(U (G_AND (A) ((B 1)) {steps} (E)))")).1, "label"),
        ["C", "B", "A"]
    );
    assert_eq!(each(&items(&format!("(U (G_OR (A) ((B 1)) {steps} (E)))")).1, "label"), ["B", "A"]);
    offers("(U (G_AND (A) () ((secondary G_PLS (A A) (C))) ($0)))", &["A", "C"], &["LOW"]);
    offers("(U (G_AND (A) () ((secondary G_PLS (A A) ($0))) (TOTAL)))", &["TOTAL", "SUM"], &["A"]);
}

#[test]
fn it_works_before_the_parentheses_are_closed() {
    offers(
        "(U (G_AND (WIDTH) ()\n  ((secondary G_PLS ($0\n(V (G_AND () () () ()))",
        &["WIDTH"],
        &["G_PLS"],
    );
    offers("(U (G_AND (WIDTH) ()\n  ((secondary G_$0", &["G_PLS", "G_SBS"], &["PART", "WIDTH"]);
}

#[test]
fn each_position_has_its_own_words() {
    offers("(U (G_AND () () ((unit $0 () ())) ()))", &["PART", "U"], &["G_PLS"]);
    offers("(U (G_AND () () ((4.0 \"G_$0\" () ())) ()))", &["G_PLS"], &["PART"]);
    offers("(evolve (((1)) () ()) (()) $0 ())", &["PART"], &["G_PLS"]);
    offers("(U (G_AND () ((FLT (log_eq ($0)))) () ()))", &["ROOM", "USE"], &["WC"]);
    offers("(U (G_AND () ((FLT (log_eq (ROOM $0)))) () ()))", &["WC", "my hall"], &["BED", "ROOM"]);
    offers("(U (G_AND () ((FLT (log_ism (USE $0)))) () ()))", &["BED"], &["WC"]);
    offers("(U (G_AND () ((FLT (log_not ($0)))) () ()))", &["log_eq", "log_or"], &["G_PLS"]);
    offers(
        "(U (G_AND () () ((primitive () (() () (($0) () () ())) (X Y Z))) ()))",
        &["plc_ddx_std"],
        &["plc_A_std"],
    );
    offers("(U (G_AND () ((AT ((log_and) (log_and) ($0) (1) 0))) () ()))", &["1", "4"], &["-1"]);
    offers(
        "(plan p (floor ground (x 2) (y 2) (room den)) (on $0))",
        &["den", "south"],
        &["ground"],
    );
    offers("(solid bar (w) (box $0 1 1))", &["w", "bar", "translate"], &["wall"]);
    offers("(drawing ($0))", &["region", "wall"], &["colour"]);
    offers("(drawing (units $0))", &["cm"], &["wall"]);
    assert_eq!(items("; (secondary $0").1, [Value::Null; 0]);
}

#[test]
fn accepted_items_fit_the_text_around_them() {
    assert_eq!(
        accept("(U (G_AND () () ((unit PA$0)) ()))", "PART"),
        "(U (G_AND () () ((unit PART (${1:LOW} ${2:HIGH}) (${3:LOW}))) ()))"
    );
    assert_eq!(
        accept("(U (G_AND () () ((2.0 \"P$0A\" () ())) ()))", "PART"),
        "(U (G_AND () () ((2.0 \"PART\" () ())) ()))"
    );
    assert_eq!(
        accept("(U (G_AND () ((FLT (log_eq (ROOM m$0)))) () ()))", "my hall"),
        "(U (G_AND () ((FLT (log_eq (ROOM \"my hall\")))) () ()))"
    );
}

#[test]
fn each_connective_has_a_skeleton_that_obeys_its_rules() {
    let mut editor = Editor::start(json!({"capabilities": {}}));
    for place in ["$0", "($0)", "(U $0)", "(U ($0))"] {
        for connective in ["G_AND", "G_OR", "G_ONE", "G_ALL", "G_REC"] {
            editor.open(URI, place);
            let items = editor.at_cursor("completion", json!({}));
            let item = list(&items).iter().find(|item| item["label"] == connective).unwrap();
            let text = edited(&editor.text, &[item["textEdit"].clone()]);
            assert!(text.contains(connective) && !text.contains('$'), "{text}");
            assert!(
                editor.replace(URI, 1, &text).iter().all(|it| it["code"] == "undefined-unit"),
                "{text}"
            );
        }
    }
}

#[test]
fn includes_offer_the_files_nearby() {
    let sandbox = crate::support::Sandbox::new();
    let mut editor = Editor::new();
    sandbox.write("lib/beds.gcad", "").write("lib/notes.txt", "").write("main.gcad", "");
    editor.open(&crate::client::file_uri(&sandbox.path("main.gcad")), "(include \"$0\")");
    assert_eq!(
        each(list(&editor.at_cursor("completion", json!({}))), "textEdit/newText"),
        ["\"lib/beds.gcad\""]
    );
}

/// The signature, with the active parameter in angle brackets.
fn signature(text: &str) -> String {
    let help = Editor::with(&format!("{PART}{text}")).at_cursor("signatureHelp", json!({}));
    let mut label = help["signatures"][0]["label"].as_str().unwrap().to_owned();
    if let Some(active) =
        help["signatures"][0]["parameters"].get(help["activeParameter"].as_u64().unwrap() as usize)
    {
        label.insert(active["label"][1].as_u64().unwrap() as usize, '>');
        label.insert(active["label"][0].as_u64().unwrap() as usize, '<');
    }
    label
}

#[test]
fn signature_help_follows_the_cursor() {
    let in_unit = |reference| signature(&format!("(U (G_AND (A) () ({reference}) ()))"));
    assert_eq!(in_unit("(secondary G_IN (1 $0) (X))"), "G_IN (low <high> step) (number)");
    assert_eq!(in_unit("(4.0 G_FI (A $0A) (X))"), "G_FI (mode <list>) (first)");
    assert_eq!(in_unit("(unit PART (A A) ($0))"), "PART (LOW HIGH) (<LOW>)");
    assert_eq!(
        in_unit("(primitive () (A (A A $0) A) (X Y Z))"),
        "(inside against <directions> mirrors min_length)"
    );
    assert_eq!(in_unit("(primitive () (A A ((plc_ddx_max) (1 $0))) (X Y Z))"), "(min <max>)");
    assert_eq!(signature("(U (G_AND () $0"), "(connective inputs <properties> references outputs)");
    assert_eq!(signature("(evolve (((1)) () ()) (()) PART (1 $0))"), "PART (LOW <HIGH>) (LOW)");
    assert_eq!(signature("(drawing (clash (log_and) $0))"), "(clash Query <Query>)");
}
