//! Reads the client's frames, and passes on only well-formed ones: tower-lsp stops at the first that is not.

use std::io;

use serde_json::{Value, json};
use tokio::io::{
    AsyncBufRead, AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader,
};
use tower_lsp::jsonrpc::{Request, Response};

/// Stands in for a frame that is not JSON, so that the answer takes its turn among the others.
pub(crate) const PARSE_ERROR: &str = "gcad/parseError";
/// Stands in for JSON that is not a message.
pub(crate) const INVALID_REQUEST: &str = "gcad/invalidRequest";

/// Room for the largest source file with every character escaped.
const LARGEST_FRAME: u64 = 8 * gcad_core::limits::FILE_BYTES as u64;
const LONGEST_HEADER: u64 = 1 << 16;

/// Runs until `exit` or the end of the input.
pub(crate) async fn forward(
    input: impl AsyncRead + Unpin,
    mut output: impl AsyncWrite + Unpin,
) -> io::Result<()> {
    let mut input = BufReader::with_capacity(1 << 16, input);
    loop {
        let body = next_body(&mut input).await?.unwrap_or_default();
        let message = well_formed(&String::from_utf8_lossy(&body));
        if message["method"] == "exit" {
            return Ok(());
        }
        let message = message.to_string();
        output
            .write_all(format!("Content-Length: {}\r\n\r\n{message}", message.len()).as_bytes())
            .await?;
    }
}

/// `None` for a frame without a usable length. Whatever stands before the next header is skipped.
pub(crate) async fn next_body(
    input: &mut (impl AsyncBufRead + Unpin),
) -> io::Result<Option<Vec<u8>>> {
    const NAME: &str = "content-length:";
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        if (&mut *input).take(LONGEST_HEADER).read_until(b'\n', &mut line).await? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.rfind(NAME) {
            Some(at) => {
                length = line[at + NAME.len()..]
                    .trim()
                    .parse()
                    .ok()
                    .filter(|&length| length <= LARGEST_FRAME)
            }
            None if line.trim().is_empty() && has_header => break,
            None => {}
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length else { return Ok(None) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).await?;
    Ok(Some(body))
}

fn well_formed(body: &str) -> Value {
    let Ok(mut message) = serde_json::from_str::<Value>(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)))
    else {
        return json!({"jsonrpc": "2.0", "method": PARSE_ERROR});
    };
    // The envelope is checked without its contents, which may be large.
    let params = message.get_mut("params").map(Value::take);
    let is_valid = match message.get("method") {
        _ if !message.is_object() => false,
        Some(_) => serde_json::from_value::<Request>(message.clone()).is_ok(),
        None => serde_json::from_value::<Response>(message.clone()).is_ok(),
    };
    if !is_valid {
        let id = message.get("id").filter(|id| id.is_i64() || id.is_string());
        return json!({"jsonrpc": "2.0", "method": INVALID_REQUEST, "id": id});
    }
    params.into_iter().for_each(|params| message["params"] = params);
    message
}

/// An editor may send half a surrogate pair. U+FFFD takes its place, and is as wide in UTF-16.
pub(crate) fn without_lone_surrogates(json: &str) -> String {
    let code = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (kept, length) = match (code(rest), rest.get(6..).and_then(code)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (None, 12),
            (Some(0xd800..0xe000), _) => (Some("\\ufffd"), 6),
            _ => (None, 1 + usize::from(rest[1..].starts_with('\\'))),
        };
        mended.push_str(kept.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    mended + rest
}
