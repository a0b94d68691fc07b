//! Numbers, words and strings, and what word processors and PDF files do to them.

use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::NodeKind;
use super::lexer::{Token, ends_line, is_number, is_quote, tokens};
use crate::diagnostic::{Diagnostic, Edit};
use crate::source::Span;

const LONG_MINUS: [char; 6] = ['−', '–', '—', '‐', '‑', '‒'];
const INVISIBLE: [char; 5] = ['\u{200b}', '\u{2060}', '\u{ad}', '\0', '\u{1a}'];

/// A name as it is compared. An accent may be typed as part of its letter or after it, and looks the same.
#[inline]
pub(crate) fn composed(text: &str) -> SmolStr {
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

/// Reads atoms as they were meant, and collects the corrections.
#[derive(Default)]
pub(super) struct Atoms {
    curly_quotes: Vec<Edit>,
    long_minuses: Vec<Edit>,
    invisibles: Vec<Edit>,
    too_large: Option<Span>,
}

impl Atoms {
    /// A number or a bare word. `None` if it has nothing visible.
    #[inline]
    pub(super) fn word(&mut self, span: Span, word: &str) -> Option<NodeKind> {
        if word.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Some(self.clean_word(span, word));
        }
        let visible = word.replace(INVISIBLE, "");
        let number = visible.replace(LONG_MINUS, "-");
        let (meant, edits) = match number != visible && is_number(&number) {
            true => (number, &mut self.long_minuses),
            false => (visible, &mut self.invisibles),
        };
        if meant != word {
            edits.push(Edit::replace(span, &meant));
        }
        (!meant.is_empty()).then(|| self.clean_word(span, &meant))
    }

    fn clean_word(&mut self, span: Span, word: &str) -> NodeKind {
        if !is_number(word) {
            return NodeKind::Text(composed(word));
        }
        let number = match word.bytes().any(|byte| matches!(byte, b'.' | b'e' | b'E')) {
            true => word.parse().ok().filter(|value: &f64| value.is_finite()).map(NodeKind::Real),
            false => word.parse().ok().map(NodeKind::Int),
        };
        number.unwrap_or_else(|| {
            self.too_large.get_or_insert(span);
            NodeKind::Real(1.0)
        })
    }

    pub(super) fn curly_string(&mut self, span: Span, spelling: &str) -> NodeKind {
        let text = spelling.trim_matches(is_quote);
        self.curly_quotes.push(Edit::replace(span, format!("\"{text}\"")));
        NodeKind::Text(composed(text))
    }

    /// One error for each kind of damage, since one paste caused it all and one fix mends it all.
    pub(super) fn errors(self) -> impl Iterator<Item = Diagnostic> {
        let pasted = [
            (
                self.curly_quotes,
                "curly-quotes",
                "this string has curly quotes",
                "use straight quotes",
            ),
            (
                self.long_minuses,
                "long-minus",
                "this number has a dash for its minus",
                "use a plain `-`",
            ),
            (
                self.invisibles,
                "invisible-character",
                "there is an invisible character here",
                "remove it",
            ),
        ];
        let pasted = pasted.into_iter().filter_map(|(edits, code, message, cure)| {
            let others = match edits.len() {
                0 => return None,
                1 => String::new(),
                count => format!(", here and in {} more", count - 1),
            };
            let title = format!("{}{}", cure[..1].to_uppercase(), &cure[1..]);
            let error = Diagnostic::error(code, edits[0].span, message).with_hint(format!(
                "{cure}{others}; text from a PDF or a word processor often has this"
            ));
            Some(error.with_fix(title, edits))
        });
        let too_large =
            |span| Diagnostic::error("number-too-large", span, "this number is too large");
        pasted.chain(self.too_large.map(too_large))
    }
}

/// The error for a lone comma, if it stands between two digits.
pub(super) fn decimal_comma(text: &str, comma: Span) -> Option<Diagnostic> {
    let digit = |c: char| c.is_ascii_digit();
    let between = text[..comma.range().start].ends_with(digit)
        && text[comma.range().end..].starts_with(digit);
    between.then(|| {
        Diagnostic::error("decimal-comma", comma, "a comma between two digits is ambiguous")
            .with_hint("write a decimal point for one number, or a space for two")
            .with_fix("Use a decimal point", vec![Edit::replace(comma, ".")])
            .with_fix("Use a space", vec![Edit::replace(comma, " ")])
    })
}

/// The error for the quote that is left over on a line. An earlier string may be the one that lacks it.
pub(super) fn unclosed_string(text: &str, left_over: Span) -> Diagnostic {
    let line = text[..left_over.range().start].rfind(ends_line).map_or(0, |at| at + 1);
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut span = left_over;
    for (token, start, spelling) in tokens(&text[line..left_over.range().end]) {
        let start = line + start;
        let end = start + spelling.len();
        if token == Token::Word && text[end..].starts_with('"') {
            let span = Span::new(span.file, start, end + 1);
            return Diagnostic::error("unclosed-string", span, "this string has no opening `\"`")
                .with_fix("Add the opening quote", vec![Edit::replace(span.before(), "\"")]);
        }
        if token == Token::Quoted && text[end..].starts_with(in_word) {
            let word = tokens(&spelling[1..]).next().filter(|(token, ..)| *token == Token::Word);
            span = Span::new(span.file, start, start + 1 + word.map_or(0, |(.., word)| word.len()));
            break;
        }
    }
    Diagnostic::error("unclosed-string", span, "this string has no closing `\"` on its line")
        .with_fix("Add the closing quote", vec![Edit::replace(span.after(), "\"")])
}
