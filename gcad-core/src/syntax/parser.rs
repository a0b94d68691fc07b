//! Tokens to a tree, on an explicit stack so that no input can overflow the real one.

use super::lexer::{Token, tokens};
use super::{Node, NodeKind, Tree};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::{FileId, Span};

/// Parses one file.
pub fn parse(file: FileId, text: &str) -> Tree {
    let mut tree = Tree::default();
    // Each open list: where it starts, and where its elements start in `tree.forms`.
    let mut open: Vec<(usize, usize)> = Vec::new();
    let close = |tree: &mut Tree, (start, first): (usize, usize), end: usize| {
        let kind = NodeKind::List(tree.forms.drain(first..).collect());
        tree.forms.push(Node { span: Span::new(file, start, end), kind });
    };
    for (token, start, spelling) in tokens(text) {
        let span = Span::new(file, start, start + spelling.len());
        match token {
            Token::Open if open.len() == limits::NESTING => {
                let message = format!("lists are nested over the limit of {}", limits::NESTING);
                tree.errors.push(Diagnostic::error("too-deep", span, message));
                tree.forms.truncate(open[0].1);
                return tree;
            }
            Token::Open => open.push((start, tree.forms.len())),
            Token::Close => match open.pop() {
                Some(list) => close(&mut tree, list, span.end as usize),
                None => tree.errors.push(Diagnostic::error(
                    "extra-parenthesis",
                    span,
                    "this `)` closes nothing",
                )),
            },
            Token::Blank if spelling == "," && is_between_digits(text, start) => tree.errors.push(
                Diagnostic::error("decimal-comma", span, "a comma between two digits is ambiguous")
                    .with_hint("write a decimal point for one number, or a space for two"),
            ),
            Token::Blank => {}
            Token::Comment => tree.comments.push(span),
            Token::Quoted { closed } => {
                if !closed {
                    tree.errors.push(Diagnostic::error(
                        "unclosed-string",
                        span,
                        "this string has no closing `\"` on its line",
                    ));
                }
                let kind = NodeKind::Text(spelling[1..spelling.len() - usize::from(closed)].into());
                tree.forms.push(Node { span, kind });
            }
            Token::Number => {
                let kind = number(spelling).unwrap_or_else(|| {
                    tree.errors.push(Diagnostic::error(
                        "number-too-large",
                        span,
                        "this number is too large",
                    ));
                    NodeKind::Real(1.0)
                });
                tree.forms.push(Node { span, kind });
            }
            Token::Word => tree.forms.push(Node { span, kind: NodeKind::Text(spelling.into()) }),
        }
    }
    if let Some(&(start, _)) = open.last() {
        let span = Span::new(file, start, start + 1);
        tree.errors.push(Diagnostic::error(
            "missing-parenthesis",
            span,
            "this `(` is never closed",
        ));
    }
    while let Some(list) = open.pop() {
        close(&mut tree, list, text.len());
    }
    tree
}

fn is_between_digits(text: &str, comma: usize) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    text[..comma].ends_with(digit) && text[comma + 1..].starts_with(digit)
}

fn number(spelling: &str) -> Option<NodeKind> {
    if spelling.contains(['.', 'e', 'E']) {
        spelling.parse().ok().filter(|value: &f64| value.is_finite()).map(NodeKind::Real)
    } else {
        spelling.parse().ok().map(NodeKind::Int)
    }
}
