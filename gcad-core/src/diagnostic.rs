//! What is wrong with a program, as data that any front end can show.

use crate::source::Span;
use crate::text::{printable, shortened};

/// One finding at one place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// A stable name in kebab case, explained in `docs/diagnostics.md`.
    pub code: &'static str,
    /// The cause, in one plain sentence without a full stop.
    pub message: String,
    /// The place.
    pub span: Span,
    /// Other places that take part.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Edits that mend it, the likeliest first.
    pub fixes: Vec<Fix>,
}

/// How much a [`Diagnostic`] matters. Only an error stops a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The program cannot run.
    Error,
    /// It runs, but probably not as meant.
    Warning,
    /// It could be better.
    Hint,
}

/// A second place, with its part in the matter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// Its part.
    pub message: String,
}

/// A change to the source that mends a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The change, as a menu entry.
    pub title: String,
    /// Edits that do not overlap.
    pub edits: Vec<Edit>,
}

/// New text for one span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What to replace. An empty span inserts.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

impl Diagnostic {
    pub(crate) fn error(code: &'static str, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            severity: Severity::Error,
            code,
            message,
            span,
            labels: Vec::new(),
            hint: None,
            fixes: Vec::new(),
        }
    }

    pub(crate) fn warning(
        code: &'static str,
        span: Span,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, span, message) }
    }

    pub(crate) fn with_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Diagnostic {
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Offers the candidate that `word`, which stands at this diagnostic's place, is likeliest to be a slip for.
    pub(crate) fn with_spelling<'a>(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let Some(meant) = closest(word, candidates) else { return self };
        let edit = Edit::respell(self.span, word, meant);
        let case =
            if word.eq_ignore_ascii_case(meant) { " Upper and lower case differ." } else { "" };
        self.with_hint(format!("did you mean {}?{case}", quoted(meant)))
            .with_fix(format!("Change to {}", quoted(meant)), vec![edit])
    }

    pub(crate) fn with_label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    /// Whether this stops a run.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl Severity {
    /// `error`, `warning` or `hint`.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Hint => "hint",
        }
    }
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Replaces the string `old` at `span`, in quotes if it had them or now needs them.
    pub(crate) fn respell(span: Span, old: &str, new: &str) -> Edit {
        Edit::replace(span, spelled(new, span.range().len() != old.len()))
    }
}

/// A string as source text.
pub(crate) fn spelled(text: &str, in_quotes: bool) -> String {
    let is_bare = text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !text.contains(|c: char| c.is_whitespace() || "(){},;“”„".contains(c));
    if is_bare && !in_quotes { text.to_owned() } else { format!("\"{text}\"") }
}

/// A user's name in backticks, short and safe enough for a message.
pub(crate) fn quoted(name: &str) -> String {
    format!("`{}`", printable(&shortened(name, 60)))
}

/// The candidate that `word` is likeliest to be a slip for, if any is near.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST_WORD: usize = 80;
    const MOST_CANDIDATES: usize = 10_000;
    if word.len() > LONGEST_WORD {
        return None;
    }
    let lower = word.to_lowercase();
    let slips = (word.chars().count() / 3).min(3);
    (candidates.into_iter().take(MOST_CANDIDATES))
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= 2 * slips)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= slips)
        .min()
        .map(|(_, candidate)| candidate)
}
