//! The protocol's requests and events, and checked access to a request's arguments.

use gcad_core::text::{printable, shortened};
use serde_json::{Value, json};

/// An execution has one thread.
pub(super) const THREAD: u64 = 1;
/// The characters of a client's word that an error repeats.
const LONGEST_ECHO: usize = 60;

/// The body of a response, or why the request failed.
pub(super) type Reply = Result<Value, String>;

#[derive(Clone)]
pub(super) struct Request {
    pub(super) seq: i64,
    pub(super) command: String,
    arguments: Value,
}

impl Request {
    /// `None` for a message that cannot be answered, since it is no request or has no number.
    pub(super) fn read(mut message: Value) -> Option<Request> {
        let seq = message["seq"].as_i64().filter(|_| message["type"] == "request")?;
        let command = message["command"].as_str().unwrap_or_default().to_owned();
        Some(Request { seq, command, arguments: message["arguments"].take() })
    }

    pub(super) fn arguments(&self) -> Result<Fields<'_>, String> {
        Fields::of(&self.arguments, "arguments")
    }
}

/// A JSON object. A field that is null counts as missing, and one of the wrong type is an error.
#[derive(Clone, Copy)]
pub(super) struct Fields<'a>(&'a Value);

impl<'a> Fields<'a> {
    fn of(value: &'a Value, name: &str) -> Result<Fields<'a>, String> {
        // Clients in Lua send an empty table as an empty list.
        let is_empty = value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        match value.is_object() || is_empty {
            true => Ok(Fields(value)),
            false => Err(format!("`{name}` must be an object")),
        }
    }

    fn typed<T>(
        self,
        name: &str,
        kind: &str,
        read: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<Option<T>, String> {
        let value = self.0.get(name).filter(|value| !value.is_null());
        value.map(|value| read(value).ok_or_else(|| format!("`{name}` must be {kind}"))).transpose()
    }

    /// A blank text counts as missing: editors send one for a condition that was cleared.
    pub(super) fn text(self, name: &str) -> Result<Option<&'a str>, String> {
        Ok(self.typed(name, "a string", Value::as_str)?.filter(|text| !text.trim().is_empty()))
    }

    pub(super) fn count(self, name: &str) -> Result<Option<usize>, String> {
        self.typed(name, "a whole number from 0", |value| value.as_u64()?.try_into().ok())
    }

    pub(super) fn number(self, name: &str) -> Result<Option<f64>, String> {
        self.typed(name, "a number", Value::as_f64)
    }

    pub(super) fn flag(self, name: &str) -> Result<Option<bool>, String> {
        self.typed(name, "true or false", Value::as_bool)
    }

    pub(super) fn object(self, name: &str) -> Result<Fields<'a>, String> {
        Fields::of(&self.0[name], name)
    }

    pub(super) fn list(self, name: &str) -> Result<&'a [Value], String> {
        Ok(self.typed(name, "a list", Value::as_array)?.map_or(&[], Vec::as_slice))
    }

    pub(super) fn objects(self, name: &str) -> Result<Vec<Fields<'a>>, String> {
        self.list(name)?.iter().map(|item| Fields::of(item, &format!("{name}[]"))).collect()
    }

    pub(super) fn entries(self) -> impl Iterator<Item = (&'a String, &'a Value)> {
        self.0.as_object().into_iter().flatten()
    }

    pub(super) fn required_text(self, name: &str) -> Result<&'a str, String> {
        self.text(name)?.ok_or_else(|| format!("`{name}` is missing"))
    }

    pub(super) fn required_count(self, name: &str) -> Result<usize, String> {
        self.count(name)?.ok_or_else(|| format!("`{name}` is missing"))
    }
}

/// A client's word, fit to be repeated in an error.
pub(super) fn echoed(word: &str) -> String {
    format!("`{}`", printable(&shortened(word, LONGEST_ECHO)))
}

pub(super) struct Event {
    pub(super) name: &'static str,
    pub(super) body: Value,
}

impl Event {
    pub(super) fn bare(name: &'static str) -> Event {
        Event { name, body: json!({}) }
    }

    /// A line for the debug console.
    pub(super) fn note(text: &str) -> Event {
        Event {
            name: "output",
            body: json!({"category": "console", "output": format!("{text}\n")}),
        }
    }
}
