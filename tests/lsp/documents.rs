//! Edits, positions, URIs and diagnostics across files.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde_json::{Value, json};

use crate::client::{Editor, URI, each, edited, file_uri, list, position, range};
use crate::support::{Sandbox, repo};

const WIDE: &str = "(BAD (G_AND () ((NAME \"🛏 Δωμάτιο\")) ((secondary G_FI (NOPE) (X))) (X)))";

#[test]
fn columns_are_utf_16_unless_utf_8_is_offered() {
    let start = WIDE.find("NOPE").unwrap();
    let units = WIDE[..start].encode_utf16().count() as u32;
    assert_eq!(Editor::new().open(URI, WIDE)[0]["range"], range((0, units), (0, units + 4)));

    let mut editor = Editor::start(
        json!({"capabilities": {"general": {"positionEncodings": ["utf-16", "utf-8"]}}}),
    );
    assert_eq!(editor.capabilities["positionEncoding"], "utf-8");
    let bytes = range((0, start as u32), (0, start as u32 + 4));
    assert_eq!(editor.open(URI, WIDE)[0]["range"], bytes);
    editor.change(URI, 1, json!([{"range": bytes, "text": "(NAME)"}]));
    assert!(
        !each(&editor.published(URI, |params| params["version"] == 1), "code")
            .contains(&"undefined-symbol")
    );
}

#[test]
fn an_edit_past_the_end_or_inside_a_character_is_clamped() {
    let mut editor = Editor::with("(\"🛏\"\r\n (G_AND () () () ())");
    let changes = [((0, 3), (0, 3), "a"), ((0, 90), (0, 99), " ; c"), ((7, 0), (9, 9), ")")];
    editor.change(
        URI,
        1,
        changes
            .map(|(start, end, text)| json!({"range": range(start, end), "text": text}))
            .into_iter()
            .collect(),
    );
    assert_eq!(editor.published(URI, |params| params["version"] == 1), [Value::Null; 0]);
    assert_eq!(each(list(&editor.at_cursor("documentSymbol", json!({}))), "name"), ["a🛏"]);
}

#[test]
fn lines_are_counted_as_editors_count_them() {
    let text = "; a\r\n; b\r; c\u{c} d\u{2028} e\u{85} f\n(U (G_AND () () () (X)))";
    assert_eq!(Editor::new().open(URI, text)[0]["range"], range((3, 20), (3, 21)));
}

#[test]
fn the_clients_own_uri_comes_back() {
    let mut editor = Editor::new();
    for uri in [
        URI,
        "file:///no%20such%20folder/a%20b.gcad",
        "file:///c%3A/Users/me/a.gcad",
        "vscode-vfs://host/a.gcad",
    ] {
        assert_eq!(
            each(&editor.open(uri, "(U (G_AND (A) () () ($0A X)))"), "code"),
            ["undefined-output"]
        );
        assert_eq!(editor.at_cursor("definition", json!({}))[0]["uri"], uri);
    }
}

#[test]
fn diagnostics_follow_includes_buffers_and_the_disk() {
    let sandbox = Sandbox::new();
    let mut editor = Editor::new();
    sandbox.write("my lib/a.gcad", "(PART (G_AND (X) () () (Y)))");
    let [main, library] = ["main.gcad", "my lib/a.gcad"].map(|name| file_uri(&sandbox.path(name)));
    let codes = |diagnostics: Vec<Value>| each(&diagnostics, "code").join(" ");
    assert_eq!(
        codes(
            editor.open(
                &main,
                "(include \"my lib/a.gcad\") (U (G_AND () () ((unit PART () ())) ()))"
            )
        ),
        "input-count"
    );
    assert_eq!(codes(editor.published(&library, |_| true)), "undefined-output");

    assert_eq!(codes(editor.open(&library, "(PART (G_AND () () () ()))")), "");
    assert_eq!(codes(editor.published(&main, |_| true)), "");
    editor.close(&library);
    assert_eq!(codes(editor.published(&main, |_| true)), "input-count");

    sandbox.write("my lib/a.gcad", "(PART (G_AND () () () (Y)))");
    editor.notify(
        "workspace/didChangeWatchedFiles",
        json!({"changes": [{"uri": library, "type": 2}]}),
    );
    assert_eq!(codes(editor.published(&main, |_| true)), "output-count");
    editor.close(&main);
    for uri in [&main, &library] {
        editor.published(uri, |params| params["diagnostics"] == json!([]));
    }
}

#[test]
fn a_part_may_use_what_its_includer_defines() {
    let sandbox = Sandbox::new();
    let mut editor = Editor::new();
    sandbox
        .write("main.gcad", "(include \"parts/a.gcad\") (SHARED (G_AND () () () ()))")
        .write("parts/a.gcad", "");
    let diagnostics = editor.open(
        &file_uri(&sandbox.path("parts/a.gcad")),
        "(A (G_AND () () ((unit $0SHARED () ()) (unit NOPE () ())) ()))",
    );
    assert_eq!(
        diagnostics.iter().map(|it| editor.text_of(&it["range"])).collect::<Vec<_>>(),
        ["NOPE"]
    );
    assert_eq!(
        editor.at_cursor("definition", json!({}))[0]["uri"],
        file_uri(&sandbox.path("main.gcad"))
    );
}

#[test]
fn every_prefix_of_a_program_is_served() {
    let mut editor =
        Editor::start(json!({"capabilities": {}, "initializationOptions": {"search": false}}));
    editor.open(URI, "");
    let text = std::fs::read_to_string(repo("tests/lsp/tour.gcad")).unwrap();
    let everything = range((0, 0), (999, 0));
    for (end, _) in text.char_indices() {
        let diagnostics = editor.replace(URI, end as i64 + 1, &text[..end]);
        let code: String =
            text[..end].lines().map(|line| line.split(';').next().unwrap()).collect();
        let is_open = code.matches('(').count() > code.matches(')').count();
        assert!(!is_open || diagnostics.iter().any(|it| it["severity"] == 1), "{}", &text[..end]);
        editor.cursor["position"] = position(&text, end);
        let methods = [
            "completion",
            "signatureHelp",
            "hover",
            "definition",
            "inlayHint",
            "semanticTokens/full",
            "documentSymbol",
        ];
        for method in if end % 5 == 0 { &methods[..] } else { &methods[..1] } {
            editor.at_cursor(method, json!({"range": everything}));
        }
    }
}

#[test]
fn floods_give_a_short_answer() {
    let mut editor = Editor::new();
    assert_eq!(each(&editor.open(URI, &"(".repeat(100_000)), "code"), ["too-deep"]);
    for (version, line) in
        (1..).zip([") x\n", "(U (G_AND () () () (X)))\n", "(a\n", "1,2\n", "\"\n"])
    {
        let diagnostics = editor.replace(URI, version, &line.repeat(20_000));
        assert!((1..=201).contains(&diagnostics.len()), "{line}: {}", diagnostics.len());
    }
}

#[test]
fn random_edits_end_like_opening_the_result() {
    let start = std::fs::read_to_string(repo("tests/lsp/tour.gcad")).unwrap();
    let pieces = prop::sample::select(vec![
        "",
        "(",
        ")",
        "\"",
        " ",
        "\n",
        "\r",
        "\r\n",
        "🛏",
        "Δ",
        ";",
        "X",
        "1,5",
        "(unit A () ())",
    ]);
    let edit = (0..45_u32, 0..70_u32, 0..2_u32, 0..70_u32, pieces);
    let batches = prop::collection::vec(prop::collection::vec(edit, 1..4), 1..8);
    let editor = std::cell::RefCell::new(Editor::new());
    let config = Config {
        cases: 64,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&batches, |batches| {
        let editor = &mut *editor.borrow_mut();
        let mut text = start.clone();
        editor.open(URI, &text);
        for (batch, version) in batches.iter().zip(1..) {
            let changes = batch.iter().map(|&(line, column, lines, width, new)| {
                let range = range(
                    (line, column),
                    (line + lines, if lines == 0 { column + width % 4 } else { width }),
                );
                text = edited(&text, &[json!({"range": range, "newText": new})]);
                json!({"range": range, "text": new})
            });
            editor.change(URI, version, changes.collect());
        }
        // The tokens give the place and the length of every atom and comment, and the symbols their names.
        let state = |editor: &mut Editor| {
            ["semanticTokens/full", "documentSymbol", "foldingRange"]
                .map(|it| editor.at_cursor(it, json!({})))
        };
        let after_edits =
            (editor.published(URI, |params| params["version"] == batches.len()), state(editor));
        editor.close(URI);
        prop_assert_eq!(after_edits, (editor.open(URI, &text), state(editor)));
        Ok(())
    });
    outcome.unwrap();
}
