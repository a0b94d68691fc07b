//! A plain client of the Debug Adapter Protocol.
#![allow(dead_code, unreachable_pub, reason = "the benchmark uses a share of it")]

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub adapter: Child,
    pub input: Option<ChildStdin>,
    pub capabilities: Value,
    messages: Receiver<Value>,
    /// Messages that came while another was awaited.
    backlog: VecDeque<Value>,
    sent: i64,
    received: i64,
}

impl Client {
    /// An adapter that has not been initialised.
    pub fn spawn(command: &mut Command) -> Client {
        let mut adapter = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(adapter.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while next_message(&mut output).is_some_and(|it| sender.send(it).is_ok()) {}
        });
        Client {
            input: adapter.stdin.take(),
            capabilities: Value::Null,
            backlog: VecDeque::new(),
            sent: 0,
            received: 0,
            adapter,
            messages,
        }
    }

    pub fn start(command: &mut Command, arguments: Value) -> Client {
        let mut client = Client::spawn(command);
        client.capabilities = client.request("initialize", arguments);
        client.event("initialized");
        client
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    /// Sends a request without waiting, and gives its number.
    pub fn ask(&mut self, command: &str, arguments: Value) -> i64 {
        self.sent += 1;
        let request = json!({"seq": self.sent, "type": "request", "command": command, "arguments": arguments});
        self.send(&request.to_string());
        self.sent
    }

    #[track_caller]
    pub fn response(&mut self, seq: i64) -> Value {
        self.wait_for(|message| message["request_seq"] == seq)
    }

    /// The body of the response to a request that must succeed.
    #[track_caller]
    pub fn request(&mut self, command: &str, arguments: Value) -> Value {
        let seq = self.ask(command, arguments);
        let mut response = self.response(seq);
        assert!(response["success"] == true && response["command"] == command, "{response}");
        response["body"].take()
    }

    /// The message of a request that must fail.
    #[track_caller]
    pub fn refusal(&mut self, command: &str, arguments: Value) -> String {
        let seq = self.ask(command, arguments);
        let response = self.response(seq);
        assert_eq!(response["success"], false, "{response}");
        response["message"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn event(&mut self, name: &str) -> Value {
        self.wait_for(|message| message["event"] == name)["body"].take()
    }

    /// Waits for a line of the console that has this text.
    #[track_caller]
    pub fn hears(&mut self, text: &str) {
        self.wait_for(|it| it["body"]["output"].as_str().is_some_and(|line| line.contains(text)));
    }

    /// Sends a request that moves the execution, and gives the body of the `stopped` event that follows its response.
    #[track_caller]
    pub fn go(&mut self, command: &str) -> Value {
        self.request(command, json!({"threadId": 1}));
        assert!(self.backlog.iter().all(|it| it["event"] != "stopped"), "it stopped too early");
        self.event("stopped")
    }

    #[track_caller]
    pub fn set_breakpoints(&mut self, path: &Path, breakpoints: Value) -> Value {
        let arguments = json!({"source": {"path": path}, "breakpoints": breakpoints});
        self.request("setBreakpoints", arguments)["breakpoints"].take()
    }

    /// Innermost first.
    #[track_caller]
    pub fn frames(&mut self) -> Vec<Value> {
        let body = self.request("stackTrace", json!({"threadId": 1}));
        body["stackFrames"].as_array().unwrap().clone()
    }

    /// Where it has stopped, as `file:line`.
    #[track_caller]
    pub fn place(&mut self) -> String {
        let frame = self.frames().remove(0);
        format!("{}:{}", frame["source"]["name"].as_str().unwrap(), frame["line"])
    }

    /// The variables of the innermost frame's scope of this name.
    #[track_caller]
    pub fn scope(&mut self, name: &str) -> Vec<Value> {
        let scope = self.find_scope(name);
        self.children(&scope)
    }

    #[track_caller]
    pub fn find_scope(&mut self, name: &str) -> Value {
        let frame = self.frames().remove(0);
        let body = self.request("scopes", json!({"frameId": frame["id"]}));
        named(body["scopes"].as_array().unwrap(), name)
    }

    #[track_caller]
    pub fn children(&mut self, parent: &Value) -> Vec<Value> {
        let arguments = json!({"variablesReference": parent["variablesReference"]});
        self.request("variables", arguments)["variables"].as_array().unwrap().clone()
    }

    /// What the console answers.
    #[track_caller]
    pub fn console(&mut self, line: &str) -> String {
        let body = self.request("evaluate", json!({"expression": line, "context": "repl"}));
        body["result"].as_str().unwrap().to_owned()
    }

    #[track_caller]
    pub fn number(&mut self, expression: &str) -> f64 {
        self.console(expression).parse().unwrap()
    }

    #[track_caller]
    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&is_wanted) {
            return self.backlog.remove(at).unwrap();
        }
        loop {
            let Ok(message) = self.messages.recv_timeout(PATIENCE) else {
                panic!("the adapter fell silent after {:#?}", self.backlog);
            };
            self.received += 1;
            assert_eq!(message["seq"], self.received);
            if is_wanted(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.adapter.kill();
        let _ = self.adapter.wait();
    }
}

#[track_caller]
pub fn named(all: &[Value], name: &str) -> Value {
    let found = all.iter().find(|it| it["name"] == name);
    found.unwrap_or_else(|| panic!("no {name} in {all:#?}")).clone()
}

/// Anything but a frame with one header is a fault of the adapter.
fn next_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&read| read > 0)?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?;
    let mut body = vec![0; length.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
