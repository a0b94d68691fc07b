//! What is wrong with a program, as data that any front end can show.

use crate::source::Span;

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
