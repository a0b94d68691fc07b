//! The operators as clauses, which is how the checker and the editor know them.

use super::operators::OPERATORS;
use crate::program::vocabulary::{Clause, clause};

const COUNT: usize = OPERATORS.len() + 1;

/// An expression may stand in the form itself, and in any other.
static PARENTS: [&str; COUNT] = {
    let mut names = ["solid"; COUNT];
    let mut at = 1;
    while at < COUNT {
        names[at] = OPERATORS[at - 1].clause.name;
        at += 1;
    }
    names
};

pub(super) static CLAUSES: [Clause; COUNT] = {
    // Any argument may call a solid, so the resolver and not the table says which words are names.
    const FORM: Clause = clause(
        "(solid NAME (parameter...) expression)",
        "A shape with parameters. Each is a NAME, or (NAME default guard...). \
         Call it as (NAME value...) or (NAME :parameter value).",
    );
    let mut clauses = [FORM.naming("solid", 0); COUNT];
    let mut at = 1;
    while at < COUNT {
        let operator = &OPERATORS[at - 1];
        let words = if let [first, ..] = operator.slots { first.words() } else { &[] };
        clauses[at] = operator.clause.within(&PARENTS).with_words(words).naming("solid", 0);
        at += 1;
    }
    clauses
};
