//! Hovers, hints, colours, folds and lenses.

use serde_json::{Value, json};

use crate::client::{Editor, URI, each, edited, list, offset, range};

const TOUR: &str = include_str!("tour.gcad");

#[test]
fn hovers_explain_and_draw() {
    let mut editor = Editor::with(TOUR);
    let places = [
        "|evolve",
        "|unit ((ID",
        "(ID |BENCH)) (log",
        "|HOUSE (G_AND",
        "|G_AND",
        "HOLE |WIDTH",
        "|CORNER SIZED",
        "|log_not",
        "|plc_ddx_max",
        "|G_SBS",
        "|2.0",
        "|AREA)))\n\n",
        "(1 |1 0 0)",
        "(|3) (1)",
        "|region",
    ];
    let hovers = places.map(|place| {
        let at = TOUR.find(&place.replace('|', "")).unwrap() + place.find('|').unwrap();
        editor.cursor["position"] = crate::client::position(TOUR, at);
        let hover = editor.at_cursor("hover", json!({}));
        format!(
            "=== {}\n{}\n",
            place.trim(),
            hover["contents"]["value"].as_str().unwrap_or("nothing")
        )
    });
    // The plans themselves are tested with the drawings.
    let (pictures, words): (Vec<_>, Vec<_>) =
        hovers.into_iter().enumerate().partition(|(index, _)| (1..=3).contains(index));
    for ((_, hover), says) in pictures.iter().zip(["120 by 40", "120 by 40", "lounge"]) {
        assert!(
            hover.contains("```text") && hover.contains(says) && hover.lines().count() > 8,
            "{hover}"
        );
    }
    insta::assert_snapshot!(words.into_iter().map(|(_, hover)| hover).collect::<String>());
}

#[test]
fn a_plans_name_shows_its_best_layout() {
    let hover = Editor::with("(plan h$0ut (floor ground (x 6) (y 4) (room den)))")
        .at_cursor("hover", json!({}));
    let hover = hover["contents"]["value"].as_str().unwrap();
    assert!(hover.contains("den") && hover.contains("6 by 4"), "{hover}");
}

#[test]
fn a_users_text_stays_text_in_a_hover() {
    let hover = Editor::with("(U (G_AND () ((FLT (log_$0eq (\"<b>\" \"[x](y)\")))) () ()))")
        .at_cursor("hover", json!({}));
    assert_eq!(hover["contents"]["value"], r#"**Query**: "\<b\>" is "\[x\](y)"."#);
}

fn with_hints(editor: &mut Editor) -> String {
    let hints = editor.at_cursor("inlayHint", json!({"range": range((0, 0), (99, 0))}));
    let insertion = |hint: &Value| json!({"range": {"start": hint["position"], "end": hint["position"]}, "newText": format!("<{}>", hint["label"].as_str().unwrap())});
    edited(&editor.text, &list(&hints).iter().map(insertion).collect::<Vec<_>>())
}

#[test]
fn hints_name_kinds_sections_arguments_and_directions() {
    let mut editor = Editor::with(
        "(U (G_AND (M LOW) ((P ((log_and) (log_and) (2) (-1) 0))) ((4.0 G_IN (M LOW 2 1) (X))) ()))",
    );
    assert_eq!(
        with_hints(&mut editor),
        "(U (G_AND <inputs:>(M LOW) <properties:>((P (<inside:>(log_and) <against:>(log_and) (2<north>) (-1<mirrored>) <min_length:>0))) \
         <references:>((4.0<secondary> G_IN (<mode:>M LOW <high:>2 <step:>1) (X))) <outputs:>()))"
    );
    let only_kinds =
        json!({"inlayHints": {"sections": false, "arguments": false, "directions": false}});
    editor.notify("workspace/didChangeConfiguration", json!({"settings": {"gcad": only_kinds}}));
    assert_eq!(with_hints(&mut editor), editor.text.replace("4.0", "4.0<secondary>"));
}

#[test]
fn tokens_tell_symbols_from_data() {
    let mut editor = Editor::with(
        "; 🛏\n(U (G_AND (WC) ((FLT (log_eq (\"🛏\" WC))))\n ((4.0 G_ADD ((WC 1) WC) (X))) (X)))",
    );
    let tokens = editor.at_cursor("semanticTokens/full", json!({}));
    let mut line = 0;
    let mut column = 0;
    let mut shown = Vec::new();
    for token in list(&tokens["data"]).chunks(5) {
        let [down, right, length, kind] =
            [0, 1, 2, 3].map(|index| token[index].as_u64().unwrap() as u32);
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let kind = editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"]
            [kind as usize]
            .as_str()
            .unwrap();
        shown.push(format!(
            "{}={kind}",
            editor.text_of(&range((line, column), (line, column + length)))
        ));
    }
    assert_eq!(
        shown.join(" "),
        "; 🛏=comment U=function G_AND=keyword WC=parameter FLT=property log_eq=operator \"🛏\"=property WC=enumMember \
         4.0=keyword G_ADD=function WC=string 1=number WC=parameter X=variable X=variable"
    );
}

#[test]
fn folds_and_selections_follow_the_lists() {
    let mut editor = Editor::with(
        "; a\n; b\n(U (G_AND (A$0B) ()\n  ((unit U (AB) ())\n   (unit U (AB) ()))\n  ()))",
    );
    let folds = editor.at_cursor("foldingRange", json!({}));
    assert_eq!(
        folds,
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 5}, {"startLine": 3, "endLine": 4}])
    );
    let selections =
        editor.at_cursor("selectionRange", json!({"positions": [editor.cursor["position"]]}));
    let chain = std::iter::successors(selections.get(0), |selection| selection.get("parent"));
    let starts: Vec<_> =
        chain.map(|it| &editor.text[offset(&editor.text, &it["range"]["start"])..][..3]).collect();
    assert_eq!(starts, ["AB)", "(AB", "(G_", "(U "]);
}

fn verdicts(text: &str) -> Vec<String> {
    let mut editor = Editor::with(text);
    let lenses = editor.at_cursor("codeLens", json!({}));
    assert_eq!(
        each(&list(&lenses)[..3], "command/command"),
        ["gcad.run", "gcad.explore", "gcad.debug"]
    );
    assert_eq!(lenses[0]["command"]["arguments"], json!([URI]));
    let searches = list(&lenses).iter().filter(|lens| lens.get("command").is_none());
    searches
        .map(|lens| {
            editor.request("codeLens/resolve", lens.clone())["command"]["title"]
                .as_str()
                .unwrap()
                .into()
        })
        .collect()
}

#[test]
fn a_lens_shows_the_best_objective_or_what_fails_most() {
    assert!(verdicts(TOUR)[0].starts_with("best objective 75,000 in "));
    let earlier = "(evolve (((1)) () ()) (()) FIRST ()) (FIRST (G_AND () ((N 4)) () (N)))";
    let failing = verdicts(&format!("{earlier} {}", TOUR.replace("(120 40)", "(920 40)")));
    assert_eq!(failing[0], "confirmed");
    assert!(
        failing[1].starts_with("no solution")
            && failing[1].contains("FURNISH at line 20 fails most"),
        "{failing:?}"
    );
    assert_eq!(verdicts(&format!("{earlier} {TOUR}"))[0], "confirmed, N = 4");
    assert_eq!(verdicts(&TOUR.replace("(X Y)", "(X Z)")), ["not searched: the program has errors"]);
}

#[test]
fn a_lens_search_gives_way_to_an_edit_or_a_cancel() {
    let mut editor = Editor::with(TOUR);
    let lens = editor.at_cursor("codeLens", json!({}))[3].take();
    let resolve =
        |id| json!({"jsonrpc": "2.0", "id": id, "method": "codeLens/resolve", "params": lens});
    let cancel = json!({"jsonrpc": "2.0", "method": "$/cancelRequest", "params": {"id": 90}});
    let changes =
        json!({"textDocument": {"uri": URI, "version": 1}, "contentChanges": [{"text": TOUR}]});
    let edit = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": changes});
    for (id, interruption, code) in [(90, cancel, -32800), (91, edit, -32801)] {
        // One write, so that both arrive together however busy the machine is.
        let frames = [resolve(id), interruption]
            .map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len()));
        editor.send_raw(frames.concat().as_bytes());
        assert_eq!(editor.response(id)["error"]["code"], code);
    }
}
