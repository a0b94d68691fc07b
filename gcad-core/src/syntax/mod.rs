//! Text to a tree. Parsing never fails: it gives a tree and errors.
//!
//! The tree is lossless. Every atom, parenthesis and comment has its span, and the text between them is blank.

mod atoms;
mod edition;
mod format;
mod items;
mod lexer;
mod parser;
mod query;
mod recovery;

use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::term::Term;

pub(crate) use atoms::composed;
pub(crate) use edition::Edition;
pub use format::format;
pub(crate) use format::{format_in, line_ending};
pub use items::Items;
pub(crate) use lexer::gaps;
pub use parser::parse;
pub(crate) use query::{QueryForm, QueryWord};
pub(crate) use recovery::{Slip, outdented, slips_in};

/// The words that mark a list as the body of a Unit Definition.
const CONNECTIVES: [&str; 5] = ["G_AND", "G_OR", "G_ONE", "G_ALL", "G_REC"];

/// One parsed file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tree {
    /// The top-level terms.
    pub forms: Vec<Node>,
    /// Every comment, from its `;` to the end of its line.
    pub comments: Vec<Span>,
    /// What was wrong with the text.
    pub errors: Vec<Diagnostic>,
    /// For each error that leaves the structure in doubt, its place and the text in doubt.
    pub(crate) doubts: Vec<(Span, Span)>,
    /// Whether parsing stopped before the end, at a limit.
    pub(crate) cut_short: bool,
    pub(crate) edition: Edition,
}

/// A term with its place. Cloning is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// The whole term, with its quotes or parentheses.
    pub span: Span,
    /// What it is.
    pub kind: NodeKind,
}

/// The kinds of [`Node`].
#[derive(Clone, Debug, PartialEq)]
pub enum NodeKind {
    /// `4`
    Int(i64),
    /// `4.0`
    Real(f64),
    /// A string or a bare word, in Unicode's composed form (NFC).
    Text(SmolStr),
    /// In parentheses, or in braces. Nested no deeper than 100.
    List(Items),
}

impl Node {
    /// A list that stands in for the text at `span`.
    pub(crate) fn list(span: Span, items: Vec<Node>) -> Node {
        Node { span, kind: NodeKind::List(Items::of(items)) }
    }

    /// A string that stands in for the text at `span`.
    pub(crate) fn text(span: Span, text: impl Into<SmolStr>) -> Node {
        Node { span, kind: NodeKind::Text(text.into()) }
    }

    /// Whether this is a list in braces, which stands for a value.
    #[inline]
    pub fn is_brace(&self) -> bool {
        matches!(&self.kind, NodeKind::List(items) if items.is_braced())
    }

    /// Whether this is a brace, or has one somewhere inside.
    pub(crate) fn has_brace(&self) -> bool {
        self.is_brace() || self.items().iter().any(Node::has_brace)
    }

    /// Calls `visit` on each brace that is in no other.
    pub(crate) fn each_brace<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        match self.is_brace() {
            true => visit(self),
            false => self.items().iter().for_each(|item| item.each_brace(visit)),
        }
    }

    /// The value of an integer or a real.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        match self.kind {
            NodeKind::Int(value) => Some(value as f64),
            NodeKind::Real(value) => Some(value),
            NodeKind::Text(_) | NodeKind::List(_) => None,
        }
    }

    /// The characters of a string or a word.
    #[inline]
    pub fn as_text(&self) -> Option<&str> {
        if let NodeKind::Text(text) = &self.kind { Some(text) } else { None }
    }

    /// The elements of a list.
    #[inline]
    pub fn as_list(&self) -> Option<&[Node]> {
        if let NodeKind::List(items) = &self.kind { Some(items) } else { None }
    }

    /// The elements of a list, or none for an atom.
    #[inline]
    pub fn items(&self) -> &[Node] {
        self.as_list().unwrap_or_default()
    }

    /// The word that a list starts with.
    #[inline]
    pub fn head(&self) -> Option<&str> {
        self.items().first()?.as_text()
    }

    /// Calls `visit` on this and all inside it, parents first.
    pub(crate) fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        self.items().iter().for_each(|item| item.each(visit));
    }

    /// The first word and the rest of a list such as `(room living ...)`.
    #[inline]
    pub(crate) fn as_clause(&self) -> Option<(&str, &[Node])> {
        let (head, rest) = self.as_list()?.split_first()?;
        Some((head.as_text()?, rest))
    }

    /// The value, without places.
    pub fn to_term(&self) -> Term {
        match &self.kind {
            NodeKind::Int(value) => Term::Int(*value),
            NodeKind::Real(value) => Term::Real(*value),
            NodeKind::Text(text) => Term::Text(text.clone()),
            NodeKind::List(items) => Term::list(items.iter().map(Node::to_term)),
        }
    }

    /// The part that a path of list positions leads to, or the last one on the way that exists.
    pub(crate) fn descend(&self, path: &[usize]) -> &Node {
        let mut node = self;
        for &index in path {
            match node.as_list().and_then(|items| items.get(index)) {
                Some(child) => node = child,
                None => break,
            }
        }
        node
    }
}
