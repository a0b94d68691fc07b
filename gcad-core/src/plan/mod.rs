//! The `(plan ...)` form.

use crate::program::vocabulary::Vocabulary;

pub(crate) static VOCABULARY: Vocabulary =
    Vocabulary { keyword: "plan", clauses: &[], check: |_| Vec::new(), mentions: |_| Vec::new() };
