//! Any bytes decode or are refused, and any text gives a tree whose spans are in order.
#![no_main]

use gcad_core::source::{Encoding, Span};
use gcad_core::syntax::{Node, parse};

fn assert_in_order(text: &str, nodes: &[Node], holder: Span) {
    assert!(nodes.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    for node in nodes {
        assert!(holder.covers(node.span) && text.get(node.span.range()).is_some());
        assert_in_order(text, node.items(), node.span);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((text, encoding)) = Encoding::decode(bytes) else { return };
    assert_eq!(encoding.encode(&text), bytes);
    let tree = parse(0, &text);
    assert_in_order(&text, &tree.forms, Span::new(0, 0, text.len()));
    assert!(tree.errors.iter().all(|error| text.get(error.span.range()).is_some()));
});
