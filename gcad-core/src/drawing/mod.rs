//! The `(drawing ...)` form.

use crate::program::vocabulary::Vocabulary;

pub(crate) static VOCABULARY: Vocabulary = Vocabulary {
    keyword: "drawing",
    clauses: &[],
    check: |_| Vec::new(),
    mentions: |_| Vec::new(),
};
