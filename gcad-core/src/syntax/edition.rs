//! Which edition a file is written in.

/// A version of the language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edition {
    /// Braces are letters of a bare word.
    #[default]
    First,
    /// Braces stand for a value, and `_` drops an output.
    Second,
}

impl Edition {
    /// The form that opts in to the second edition.
    pub(crate) const FORM: &str = "(edition 2)";
}
