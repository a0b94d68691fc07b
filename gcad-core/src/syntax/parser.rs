//! Tokens to a tree, on an explicit stack so that no input can overflow the real one.
//!
//! A sound text takes one pass. If its parentheses do not match, that pass is given up, `recovery`
//! works out repairs from the indentation, and a second pass reads the text as if they were made.
//! Either way there is a tree, so the checker and the editor can work on a broken file.

use super::atoms::{self, Atoms};
use super::items::Level;
use super::lexer::{Token, ends_line, is_quote, tokens_in};
use super::recovery::{self, Repair, Slip};
use super::{Edition, Node, NodeKind, Tree};
use crate::diagnostic::{Diagnostic, Edit};
use crate::limits;
use crate::limits::MOST_DIAGNOSTICS;
use crate::source::{FileId, Span};

/// Parses one file. Indentation matters only when the parentheses do not match.
pub fn parse(file: FileId, text: &str) -> Tree {
    parse_in(file, text, Edition::of(text))
}

/// Parses a piece of a file whose edition is known.
pub(super) fn parse_in(file: FileId, text: &str, edition: Edition) -> Tree {
    if text.len() > limits::FILE_BYTES {
        let message = format!("the text is over the limit of {} MiB", limits::FILE_BYTES >> 20);
        let errors = vec![Diagnostic::error("too-large", Span::new(file, 0, 0), message)];
        return Tree { errors, cut_short: true, ..Tree::default() };
    }
    let parser = || Parser {
        file,
        text,
        tree: Tree { edition, ..Tree::default() },
        levels: vec![Level::default()],
        ..Parser::default()
    };
    let mut plain = parser();
    if plain.read(None) {
        return plain.finish();
    }
    drop(plain);
    let mut mended = parser();
    mended.read(Some(&recovery::repairs(file, text)));
    mended.finish()
}

#[derive(Default)]
struct Parser<'a> {
    file: FileId,
    text: &'a str,
    tree: Tree,
    atoms: Atoms,
    /// The top-level terms, then those one list deep, and so on.
    levels: Vec<Level>,
    /// Each open list: where it starts, and where its elements start in their level.
    open: Vec<(usize, usize)>,
    /// The last quote without a partner.
    unclosed: Option<Span>,
}

impl Parser<'_> {
    /// Without `repairs`, gives up and returns `false` at the first sign that they are needed.
    fn read(&mut self, repairs: Option<&[Repair]>) -> bool {
        let mut pending = repairs.unwrap_or_default().iter().peekable();
        for (token, start, spelling) in tokens_in(self.text, self.tree.edition) {
            if token == Token::Blank && spelling != "," {
                continue;
            }
            let span = Span::new(self.file, start, start + spelling.len());
            // Repairs count only parentheses, so the word that one names may end in a brace.
            let repair = pending.next_if(|repair| repair.token.end == span.end);
            match token {
                Token::Open if repairs.is_none() && self.needs_repair_before(start) => {
                    return false;
                }
                Token::Open | Token::OpenBrace if self.open.len() == limits::NESTING => {
                    let message = format!("lists are nested over the limit of {}", limits::NESTING);
                    self.tree.errors.push(Diagnostic::error("too-deep", span, message));
                    self.tree.cut_short = true;
                    return true;
                }
                Token::Open | Token::OpenBrace => self.open(start),
                Token::CloseBrace => self.close_brace(span),
                Token::Close if repair.is_some_and(|repair| repair.missing == 0) => {}
                Token::Close if self.is_in_brace() => self.close_in_brace(span),
                Token::Close if !self.open.is_empty() => self.close(span.range().end),
                Token::Close if repairs.is_none() => return false,
                Token::Close => self.extra(span, span),
                Token::Blank
                | Token::Comment
                | Token::Quoted
                | Token::Curly
                | Token::Unclosed
                | Token::Word => self.leaf(token, span, spelling),
            }
            if let Some(repair) = repair {
                self.apply(repair);
            }
            if self.tree.errors.len() > MOST_DIAGNOSTICS {
                self.tree.cut_short = true;
                return true;
            }
        }
        if !self.open.is_empty() && repairs.is_none() {
            return false;
        }
        if let Some(&(start, _)) = self.open.first() {
            let end = self.text.trim_end().len();
            let region = Span::new(self.file, start, end);
            self.apply(&Repair { token: region.after(), missing: self.open.len(), region });
        }
        true
    }

    /// Whether the list at `start` is too deep, or is a form that another has swallowed.
    fn needs_repair_before(&self, start: usize) -> bool {
        let Some(&(_, first)) = self.open.first() else { return false };
        let in_short_form =
            || self.levels[1].nodes.get(first).is_some_and(|head| head.as_text().is_some());
        self.open.len() == limits::NESTING
            || matches!(self.text.as_bytes()[start - 1], b'\n' | b'\r')
                && in_short_form()
                && recovery::starts_form(&self.text[start..])
    }

    fn leaf(&mut self, token: Token, span: Span, spelling: &str) {
        let kind = match token {
            Token::Word => self.atoms.word(span, spelling),
            Token::Quoted => {
                Some(NodeKind::Text(atoms::composed(&spelling[1..spelling.len() - 1])))
            }
            Token::Curly => Some(self.atoms.curly_string(span, spelling)),
            Token::Unclosed => {
                let error = atoms::unclosed_string(self.text, span);
                self.unclosed = Some(error.span);
                self.tree.doubts.push((error.span, Span { end: span.end, ..error.span }));
                self.tree.errors.push(error);
                Some(NodeKind::Text(spelling.trim_matches(is_quote).into()))
            }
            Token::Comment => return self.tree.comments.push(span),
            Token::Open | Token::Close | Token::OpenBrace | Token::CloseBrace | Token::Blank => {
                if let Some(error) = atoms::decimal_comma(self.text, span) {
                    self.report(error, span);
                }
                None
            }
        };
        if let Some(kind) = kind {
            self.levels[self.open.len()].nodes.push(Node { span, kind });
        }
    }

    fn open(&mut self, start: usize) {
        let depth = self.open.len() + 1;
        if self.levels.len() == depth {
            self.levels.push(Level::default());
        }
        self.open.push((start, self.levels[depth].nodes.len()));
    }

    fn close(&mut self, end: usize) {
        if let Some((start, first)) = self.open.pop() {
            let depth = self.open.len();
            let items = self.levels[depth + 1].since(first);
            let kind = NodeKind::List(if self.is_brace(start) { items.in_braces() } else { items });
            self.levels[depth].nodes.push(Node { span: Span::new(self.file, start, end), kind });
        }
    }

    fn is_brace(&self, start: usize) -> bool {
        self.text.as_bytes()[start] == b'{'
    }

    fn is_in_brace(&self) -> bool {
        self.open.last().is_some_and(|&(start, _)| self.is_brace(start))
    }

    /// A `}` also ends the lists that are open inside its brace, so a slip there does not spread.
    fn close_brace(&mut self, token: Span) {
        let Some(inner) = self.open.iter().rev().position(|&(start, _)| self.is_brace(start))
        else {
            let error = Diagnostic::error("extra-brace", token, "this `}` has no `{`")
                .with_fix("Remove the extra brace", vec![Edit::replace(token, "")]);
            return self.report(error, token);
        };
        if inner > 0 {
            let end = self.text[..token.range().start].trim_end().len();
            let last = Span::new(self.file, self.text.floor_char_boundary(end - 1), end);
            self.apply(&Repair { token: last, missing: inner, region: last });
        }
        self.close(token.range().end);
    }

    /// A `)` where a brace is open. It is one too many if a `}` follows; otherwise that is what is missing.
    fn close_in_brace(&mut self, token: Span) {
        let rest = &self.text[token.range().end..];
        if rest.chars().find(|&c| c == '{' || c == '}' || c == ';' || ends_line(c)) == Some('}') {
            return self.extra(token, token);
        }
        while let Some(&(start, _)) = self.open.last().filter(|_| self.is_in_brace()) {
            let brace = Span::new(self.file, start, start + 1);
            let error = Diagnostic::error("missing-brace", brace, "this `{` has no `}`")
                .with_fix("Add the missing brace", vec![Edit::replace(token.before(), "}")]);
            self.report(error, brace);
            self.close(token.range().start);
        }
        self.close(token.range().end);
    }

    fn apply(&mut self, repair: &Repair) {
        let count = repair.missing.min(self.open.len());
        let error = match self.open.get(self.open.len() - count) {
            Some(&(start, _)) => (Slip::MissingClose(repair.token, count).error())
                .with_label(Span::new(self.file, start, start + 1), "this is still open"),
            None if repair.missing == 0 => return self.extra(repair.token, repair.region),
            None => return,
        };
        (0..count).for_each(|_| self.close(repair.token.range().end));
        self.report(error, repair.region);
    }

    /// A run of extra `)` is one mistake, and its fix removes them all.
    fn extra(&mut self, token: Span, region: Span) {
        let continues = |last: &&mut Diagnostic| {
            last.code == "extra-parenthesis"
                && self.text[last.span.range().end..token.range().start].trim_start().is_empty()
        };
        match self.tree.errors.last_mut().filter(continues) {
            Some(last) => {
                last.span.end = token.end;
                last.fixes[0].edits[0].span.end = token.end;
            }
            None => self.report(Slip::ExtraClose(token).error(), region),
        }
    }

    fn report(&mut self, error: Diagnostic, region: Span) {
        self.tree.doubts.push((error.span, region));
        // A stray quote hides parentheses.
        if !self.unclosed.is_some_and(|quote| region.covers(quote)) {
            self.tree.errors.push(error);
        }
    }

    fn finish(mut self) -> Tree {
        self.tree.forms = std::mem::take(&mut self.levels[0].nodes);
        self.levels.into_iter().for_each(Level::seal);
        self.tree.errors.extend(self.atoms.errors());
        self.tree
    }
}
