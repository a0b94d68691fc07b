//! Formatting keeps every term and comment, and a second pass changes nothing.
#![no_main]

use gcad_core::syntax::{Node, format, parse};
use gcad_core::term::Term;

fn substance(text: &str) -> (Vec<Term>, Vec<&str>) {
    let tree = parse(0, text);
    let comments = tree.comments.iter().map(|comment| text[comment.range()].trim_end()).collect();
    (tree.forms.iter().map(Node::to_term).collect(), comments)
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(formatted) = format(text) else { return };
    assert_eq!(substance(&formatted), substance(text));
    assert_eq!(format(&formatted), Ok(formatted));
});
