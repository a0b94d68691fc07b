//! A small editor. In a text, `$0` marks the cursor.
#![allow(dead_code, unreachable_pub, reason = "the benchmark uses a share of it")]

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

pub const URI: &str = "untitled:Untitled-1";
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub server: Child,
    pub input: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// Messages that came while another was awaited.
    backlog: VecDeque<Value>,
    next_id: i64,
    pub capabilities: Value,
    /// The latest document that was opened, and the cursor in it.
    pub text: String,
    pub cursor: Value,
}

impl Editor {
    /// A server that has not been initialised.
    pub fn spawn(command: &mut Command) -> Editor {
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while read_frame(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let input = server.stdin.take();
        let backlog = VecDeque::new();
        Editor {
            server,
            input,
            messages,
            backlog,
            next_id: 0,
            capabilities: Value::Null,
            text: String::new(),
            cursor: Value::Null,
        }
    }

    pub fn start(params: Value) -> Editor {
        Editor::spawn(Command::new(env!("CARGO_BIN_EXE_gcad")).args(["lsp", "--stdio"]))
            .initialised(params)
    }

    pub fn initialised(mut self, params: Value) -> Editor {
        self.capabilities = self.request("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn new() -> Editor {
        let markdown = json!(["markdown", "plaintext"]);
        Editor::start(json!({"capabilities": {"textDocument": {
            "completion": {"completionItem": {"snippetSupport": true, "documentationFormat": markdown}},
            "hover": {"contentFormat": markdown},
            "signatureHelp": {"signatureInformation": {
                "documentationFormat": markdown,
                "parameterInformation": {"labelOffsetSupport": true},
            }},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
            "rename": {"prepareSupport": true},
        }}}))
    }

    pub fn with(text: &str) -> Editor {
        let mut editor = Editor::new();
        editor.open(URI, text);
        editor
    }

    pub fn send_raw(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// Sends a request without waiting, and gives its id.
    pub fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.next_id += 1;
        self.send(
            &json!({"jsonrpc": "2.0", "id": self.next_id, "method": method, "params": params})
                .to_string(),
        );
        self.next_id
    }

    pub fn response(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}");
        response["result"].take()
    }

    /// The parameters for the cursor's document and position, with others besides.
    pub fn here(&self, mut params: Value) -> Value {
        params.as_object_mut().unwrap().extend(self.cursor.as_object().unwrap().clone());
        params
    }

    #[track_caller]
    pub fn at_cursor(&mut self, method: &str, params: Value) -> Value {
        self.request(&format!("textDocument/{method}"), self.here(params))
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(index).unwrap();
        }
        loop {
            let message = self.messages.recv_timeout(PATIENCE).unwrap();
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    /// Opens a document at version 0, and gives its diagnostics.
    pub fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.backlog.clear();
        self.text = text.replace("$0", "");
        self.cursor = json!({"textDocument": {"uri": uri}, "position": position(&self.text, text.find("$0").unwrap_or(0))});
        self.notify("textDocument/didOpen", json!({"textDocument": {"uri": uri, "languageId": "gcad", "version": 0, "text": self.text}}));
        self.published(uri, |params| params["version"] == 0)
    }

    pub fn change(&mut self, uri: &str, version: i64, changes: Value) {
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}),
        );
    }

    /// Replaces a document's text, and gives its diagnostics.
    pub fn replace(&mut self, uri: &str, version: i64, text: &str) -> Vec<Value> {
        self.change(uri, version, json!([{"text": text}]));
        self.published(uri, |params| params["version"] == version)
    }

    pub fn close(&mut self, uri: &str) {
        self.backlog.clear();
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": uri}}));
    }

    pub fn published(&mut self, uri: &str, is_wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let message = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && is_wanted(&message["params"])
        });
        list(&message["params"]["diagnostics"]).to_vec()
    }

    /// The text of a range in the latest document.
    pub fn text_of(&self, range: &Value) -> &str {
        &self.text[offset(&self.text, &range["start"])..offset(&self.text, &range["end"])]
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_frame(output: &mut impl BufRead) -> Option<Value> {
    let mut length = 0;
    for line in output.by_ref().lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length =
            line.strip_prefix("Content-Length: ").map_or(length, |number| number.parse().unwrap());
    }
    serde_json::from_reader(output.take(length)).ok()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("expected a list: {value}"))
}

/// One field of each element, as text.
pub fn each<'a>(values: &'a [Value], field: &str) -> Vec<&'a str> {
    values
        .iter()
        .map(|value| value.pointer(&format!("/{field}")).and_then(Value::as_str).unwrap_or(""))
        .collect()
}

pub fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

fn line_starts(text: &str) -> Vec<usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|&(at, _)| !text[at..].starts_with("\r\n"));
    std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect()
}

pub fn position(text: &str, offset: usize) -> Value {
    let starts = line_starts(text);
    let line = starts.partition_point(|&start| start <= offset) - 1;
    json!({"line": line, "character": text[starts[line]..offset].encode_utf16().count()})
}

/// The byte at a position, clamped as the protocol says.
pub fn offset(text: &str, position: &Value) -> usize {
    let Some(&start) = line_starts(text).get(position["line"].as_u64().unwrap() as usize) else {
        return text.len();
    };
    let mut units = position["character"].as_i64().unwrap();
    let fits = |c: &char| {
        units -= c.len_utf16() as i64;
        units >= 0 && !matches!(c, '\n' | '\r')
    };
    start + text[start..].chars().take_while(fits).map(char::len_utf8).sum::<usize>()
}

pub fn edited(text: &str, edits: &[Value]) -> String {
    let mut edits: Vec<_> =
        edits.iter().map(|edit| (offset(text, &edit["range"]["start"]), edit)).collect();
    edits.sort_by_key(|&(start, _)| start);
    edits.into_iter().rev().fold(text.to_owned(), |mut new, (start, edit)| {
        new.replace_range(
            start..offset(text, &edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
        new
    })
}

pub fn file_uri(path: &std::path::Path) -> String {
    format!("file://{}", path.to_str().unwrap().replace(' ', "%20"))
}
