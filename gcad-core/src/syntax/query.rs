//! How a Query is written. Whatever looks at a Query's text reads it through these two types.

use super::Node;

/// The word that starts a Query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum QueryWord {
    Equals,
    Includes,
    Not,
    And,
    Or,
}

impl QueryWord {
    pub(crate) const fn spelling(self) -> &'static str {
        match self {
            QueryWord::Equals => "log_eq",
            QueryWord::Includes => "log_ism",
            QueryWord::Not => "log_not",
            QueryWord::And => "log_and",
            QueryWord::Or => "log_or",
        }
    }

    #[inline]
    pub(crate) fn named(word: &str) -> Option<QueryWord> {
        use QueryWord::{And, Equals, Includes, Not, Or};
        [Equals, Includes, Not, And, Or].into_iter().find(|known| known.spelling() == word)
    }

    /// Whether a word is meant to start a Query, even if it is misspelt.
    pub(crate) fn is_meant_by(word: &str) -> bool {
        word.starts_with("log_")
    }

    /// Whether a `(name value)` pair follows, and not further Queries.
    pub(crate) fn takes_pair(self) -> bool {
        match self {
            QueryWord::Equals | QueryWord::Includes => true,
            QueryWord::Not | QueryWord::And | QueryWord::Or => false,
        }
    }
}

/// The outermost level of a written Query. Its operands have not been looked at.
#[derive(Clone, Copy, Debug)]
pub(crate) enum QueryForm<'a> {
    /// `log_eq` or `log_ism`.
    Test {
        name: &'a Node,
        value: &'a Node,
    },
    /// Only one operand is right, but the text may have any number.
    Not(&'a [Node]),
    And(&'a [Node]),
    Or(&'a [Node]),
}

impl Node {
    /// The Query word that this list starts with.
    pub(crate) fn query_word(&self) -> Option<QueryWord> {
        QueryWord::named(self.head()?)
    }

    /// This list as a Query. A test without its one pair is none.
    pub(crate) fn as_query(&self) -> Option<QueryForm<'_>> {
        let word = self.query_word()?;
        let rest = &self.items()[1..];
        match word {
            QueryWord::Equals | QueryWord::Includes => {
                let [pair] = rest else { return None };
                let [name, value] = pair.items() else { return None };
                Some(QueryForm::Test { name, value })
            }
            QueryWord::Not => Some(QueryForm::Not(operands(rest))),
            QueryWord::And => Some(QueryForm::And(operands(rest))),
            QueryWord::Or => Some(QueryForm::Or(operands(rest))),
        }
    }
}

/// The original notation wraps the operands in one list, and ours need not.
fn operands(rest: &[Node]) -> &[Node] {
    let is_wrapper = |items: &&[Node]| items.first().is_none_or(|first| first.as_list().is_some());
    match rest {
        [only] => only.as_list().filter(is_wrapper).unwrap_or(rest),
        _ => rest,
    }
}
