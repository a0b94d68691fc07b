//! The `(solid ...)` form.

use crate::program::vocabulary::Vocabulary;

pub(crate) static VOCABULARY: Vocabulary =
    Vocabulary { keyword: "solid", clauses: &[], check: |_| Vec::new(), mentions: |_| Vec::new() };
