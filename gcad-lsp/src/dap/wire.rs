//! Messages on standard input and output. They are framed as the language server's are.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use super::protocol::{Event, Reply, Request};
use crate::frames;

/// Requests that are read ahead of their answers. A client that sends more waits for its pipe.
const READ_AHEAD: usize = 256;

/// The client's messages. One that is not JSON arrives as null.
pub(super) struct Input {
    messages: Receiver<Value>,
    has_news: Arc<AtomicBool>,
}

impl Input {
    /// Starts the thread that reads them. A read cannot be cancelled, so the thread ends with the process.
    pub(super) fn start() -> io::Result<Input> {
        let runtime = tokio::runtime::Builder::new_current_thread().build()?;
        let (sender, messages) = sync_channel(READ_AHEAD);
        let has_news = Arc::<AtomicBool>::default();
        let flag = has_news.clone();
        std::thread::Builder::new().spawn(move || {
            let mut input = tokio::io::BufReader::new(tokio::io::stdin());
            while let Ok(body) = runtime.block_on(frames::next_body(&mut input)) {
                let text = String::from_utf8_lossy(body.as_deref().unwrap_or_default());
                let message = serde_json::from_str(&frames::without_lone_surrogates(&text));
                if sender.send(message.unwrap_or_default()).is_err() {
                    return;
                }
                flag.store(true, Ordering::SeqCst);
            }
            drop(sender);
            flag.store(true, Ordering::SeqCst);
        })?;
        Ok(Input { messages, has_news })
    }

    pub(super) fn next(&self, may_wait: bool) -> Result<Value, TryRecvError> {
        // It is cleared before the look, so a message that the look misses still sets it.
        self.has_news.store(false, Ordering::SeqCst);
        match may_wait {
            true => self.messages.recv().map_err(|_| TryRecvError::Disconnected),
            false => self.messages.try_recv(),
        }
    }

    /// Set once there is something that [`Input::next`] has not returned yet.
    pub(super) fn interrupt(&self) -> &AtomicBool {
        &self.has_news
    }
}

/// The way to the client. Its copies share one count of the messages sent.
#[derive(Clone, Default)]
pub(super) struct Output {
    sent: Arc<Mutex<u64>>,
}

impl Output {
    pub(super) fn respond(&self, request: &Request, reply: Reply) {
        let mut response = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": reply.is_ok(),
        });
        match reply {
            Ok(Value::Null) => {}
            Ok(body) => response["body"] = body,
            Err(message) => {
                // An editor shows the other errors where the answer would have stood.
                let show_user = matches!(request.command.as_str(), "launch" | "attach" | "stepIn");
                response["body"] =
                    json!({"error": {"id": 1, "format": message, "showUser": show_user}});
                response["message"] = message.into();
            }
        }
        self.send(response);
    }

    pub(super) fn announce(&self, Event { name, body }: Event) {
        self.send(json!({"type": "event", "event": name, "body": body}));
    }

    fn send(&self, mut message: Value) {
        let mut sent = self.sent.lock().unwrap_or_else(PoisonError::into_inner);
        *sent += 1;
        message["seq"] = (*sent).into();
        let body = message.to_string();
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let mut stdout = io::stdout().lock();
        // If the client has gone, its end of the input closes too, and that ends the adapter.
        let _ = stdout.write_all(frame.as_bytes()).and_then(|()| stdout.flush());
    }
}
