//! How a keyword form describes itself to the checker and the editor.

use super::{Name, Program};
use crate::diagnostic::Diagnostic;

/// What the tools need to know about `(drawing ...)`, `(plan ...)` or `(solid ...)`.
pub(crate) struct Vocabulary {
    /// The form's first word.
    pub(crate) keyword: &'static str,
    /// Its clauses, the form itself first.
    pub(crate) clauses: &'static [Clause],
    /// Finds what is wrong with the program's forms of this kind. It runs on every keystroke.
    pub(crate) check: fn(&Program) -> Vec<Diagnostic>,
    /// Finds every name that those forms declare or use.
    pub(crate) mentions: fn(&Program) -> Vec<Mention>,
}

/// A list that starts with a fixed word.
pub(crate) struct Clause {
    pub(crate) name: &'static str,
    /// The clauses that may hold it directly.
    pub(crate) parents: &'static [&'static str],
    /// Its outline, such as `(adjacent A B length)`.
    pub(crate) usage: &'static str,
    pub(crate) doc: &'static str,
    /// The bare words that it takes, such as `north`.
    pub(crate) words: &'static [&'static str],
    /// The [`Mention::kind`] of the names that it takes, if any.
    pub(crate) names: Option<&'static str>,
}

/// One occurrence of a name. Those that agree in kind, scope and text mean the same thing.
pub(crate) struct Mention {
    pub(crate) name: Name,
    /// Such as `space` or `solid`.
    pub(crate) kind: &'static str,
    /// The form that the name is local to, or `None` for the whole program.
    pub(crate) scope: Option<crate::source::Span>,
    pub(crate) declares: bool,
}
