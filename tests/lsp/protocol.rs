//! Framing, errors and the server's life.

use std::process::Command;

use serde_json::{Value, json};

use crate::client::{Editor, URI, each, list};
use crate::support::GCAD;

fn is_alive(editor: &mut Editor) -> bool {
    editor.request("workspace/symbol", json!({"query": "no such name"})) == json!([])
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for params in [r#""#, r#","params":null"#, r#","params":{}"#] {
        let mut editor = Editor::new();
        editor.send(&format!(r#"{{"jsonrpc":"2.0","id":99,"method":"shutdown"{params}}}"#));
        editor.send(&format!(r#"{{"jsonrpc":"2.0","method":"exit"{params}}}"#));
        assert_eq!(editor.response(99), json!({"jsonrpc": "2.0", "result": null, "id": 99}));
        assert_eq!(editor.server.wait().unwrap().code(), Some(0));
    }
}

#[test]
fn leaving_without_shutdown_exits_with_1() {
    let mut rude = Editor::new();
    let mut gone = Editor::new();
    rude.notify("exit", Value::Null);
    gone.input = None;
    assert_eq!([rude, gone].map(|mut editor| editor.server.wait().unwrap().code()), [Some(1); 2]);
}

#[test]
#[cfg(target_os = "linux")]
fn the_server_ends_with_the_editors_process() {
    let mut parent = Editor::new();
    let mut editor = Editor::start(json!({"capabilities": {}, "processId": parent.server.id()}));
    assert!(is_alive(&mut editor) && is_alive(&mut parent));
    drop(parent);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_malformed_frame_is_answered_and_the_server_goes_on() {
    let mut editor = Editor::new();
    let frames: [(&[u8], i64); 7] = [
        (b"Content-Length: 5\r\n\r\n{nope", -32700),
        (b"Content-Length: 0\r\n\r\n", -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe", -32700),
        (b"Content-Length: many\r\n\r\n{}", -32700),
        (b"Content-Length: 99999999999999\r\n\r\n", -32700),
        (b"no header at all\r\n\r\n", -32700),
        (b"Content-Length: 3\r\n\r\n[1]", -32600),
    ];
    for (frame, code) in frames {
        editor.send_raw(frame);
        let answer = editor.wait_for(|message| message.get("error").is_some());
        assert_eq!((&answer["id"], &answer["error"]["code"]), (&Value::Null, &json!(code)));
        assert!(is_alive(&mut editor));
    }
}

#[test]
fn every_bad_request_gets_its_own_error() {
    let mut editor = Editor::new();
    for (method, code) in
        [("no/such", -32601), ("$/no/such", -32601), ("textDocument/hover", -32602)]
    {
        let id = editor.ask(method, json!({}));
        assert_eq!(editor.response(id)["error"]["code"], code);
    }
    editor.send(r#"{"id":77,"method":"shutdown"}"#);
    assert_eq!(editor.response(77)["error"]["code"], -32600);
    let unknown = json!({"textDocument": {"uri": "untitled:never-opened"}, "position": {"line": 0, "character": 0}});
    assert_eq!(editor.request("textDocument/hover", unknown), Value::Null);
}

#[test]
fn messages_sent_without_waiting_keep_their_order() {
    let mut editor = Editor::spawn(Command::new(GCAD).arg("lsp"));
    editor.ask("initialize", json!({"capabilities": {}}));
    editor.notify("textDocument/didOpen", json!({"textDocument": {"uri": URI, "languageId": "gcad", "version": 0, "text": "(U (G_AND () () () ()))"}}));
    for version in 1..=300 {
        editor.change(URI, version, json!([{"range": crate::client::range((0, 1), (0, 1)), "text": (version % 10).to_string()}]));
    }
    editor.change(URI, 301, json!([{"range": crate::client::range((0, 1), (0, 1)), "text": "N"}]));
    let symbols =
        editor.request("textDocument/documentSymbol", json!({"textDocument": {"uri": URI}}));
    assert_eq!(each(list(&symbols), "name"), [format!("N{}U", "0987654321".repeat(30))]);
}

#[test]
fn half_a_surrogate_pair_keeps_its_width() {
    let mut editor = Editor::with("");
    let change = r#"{"textDocument":{"uri":"untitled:Untitled-1","version":1},"contentChanges":[{"text":"(\"\ud83d\\ud83d\" (G_AND () () () (X)))"}]}"#;
    editor.send(&format!(
        r#"{{"jsonrpc":"2.0","method":"textDocument/didChange","params":{change}}}"#
    ));
    assert_eq!(
        editor.published(URI, |params| params["version"] == 1)[0]["range"]["start"]["character"],
        28
    );
}

#[test]
fn a_plain_client_gets_only_what_it_declared() {
    let mut editor = Editor::start(json!({"capabilities": {"workspace": {"applyEdit": true}}}));
    assert_eq!(
        (&editor.capabilities["codeActionProvider"], &editor.capabilities["renameProvider"]),
        (&json!(true), &json!(true))
    );
    let found =
        editor.open(URI, "(U (G_AND (a*b WIDTH) () ((secondary G_PLS (a$0*b WIDHT) (X))) (X)))");
    let hover = editor.at_cursor("hover", json!({}));
    assert_eq!(hover["contents"], json!({"kind": "plaintext", "value": "a*b: input 1 of U"}));
    let signature = editor.at_cursor("signatureHelp", json!({}))["signatures"][0].take();
    assert_eq!(
        (&signature["parameters"][0]["label"], &signature["documentation"]),
        (&json!("a"), &json!("a + b."))
    );
    assert!(editor.at_cursor("documentSymbol", json!({}))[0]["location"].is_object());

    let actions = editor.at_cursor(
        "codeAction",
        json!({"range": found[0]["range"], "context": {"diagnostics": []}}),
    );
    assert_eq!(actions[0]["command"], editor.capabilities["executeCommandProvider"]["commands"][0]);
    let id = editor.ask("workspace/executeCommand", actions[0].clone());
    let request = editor.wait_for(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(request["params"]["edit"]["changes"][URI][0]["newText"], "WIDTH");
    editor.send(
        &json!({"jsonrpc": "2.0", "id": request["id"], "result": {"applied": true}}).to_string(),
    );
    assert!(editor.response(id).get("error").is_none());
}
