//! Queries: logical statements about a property list.

use super::shape::{ShapeError, each, exactly};
use crate::syntax::QueryWord;
use crate::term::{Properties, Term};

/// A statement about a property list. On a map it names a region.
#[derive(Clone, Debug, PartialEq)]
pub enum Query {
    /// `(log_eq (name value))`
    Equals(Term, Term),
    /// `(log_ism (name value))`
    Includes(Term, Term),
    /// `(log_and (q...))`
    And(Vec<Query>),
    /// `(log_or (q...))`
    Or(Vec<Query>),
    /// `(log_not (q))`
    Not(Box<Query>),
}

impl Query {
    /// The Query that every property list confirms.
    pub(crate) const ALWAYS: Query = Query::And(Vec::new());

    /// Reads a Query, with its operands wrapped in a list or not.
    pub(crate) fn from_term(term: &Term) -> Result<Query, ShapeError> {
        let Some((head, rest)) = term.as_list().and_then(<[Term]>::split_first) else {
            return Err(ShapeError::expected("a Query such as (log_eq (name value))", term));
        };
        let pair = || match rest {
            [pair] => exactly(pair, "a (name value) pair").cloned().map_err(|error| error.at(1)),
            _ => Err(ShapeError::new(format!("{} takes one (name value) pair", head.brief()))),
        };
        let operands = || match rest {
            [Term::List(items)] if items.first().is_none_or(|first| first.as_list().is_some()) => {
                each(&rest[0], "a list of Queries", Query::from_term).map_err(|error| error.at(1))
            }
            _ => rest
                .iter()
                .zip(1..)
                .map(|(item, index)| Query::from_term(item).map_err(|error| error.at(index)))
                .collect(),
        };
        match head.as_text().and_then(QueryWord::named) {
            Some(QueryWord::Equals) => pair().map(|[name, value]| Query::Equals(name, value)),
            Some(QueryWord::Includes) => pair().map(|[name, value]| Query::Includes(name, value)),
            Some(QueryWord::And) => operands().map(Query::And),
            Some(QueryWord::Or) => operands().map(Query::Or),
            Some(QueryWord::Not) => match <[Query; 1]>::try_from(operands()?) {
                Ok([operand]) => Ok(Query::Not(Box::new(operand))),
                Err(_) => Err(ShapeError::new("log_not takes exactly one Query")),
            },
            None => {
                Err(ShapeError::expected("log_eq, log_ism, log_and, log_or or log_not", head).at(0))
            }
        }
    }

    /// Whether the properties confirm this.
    pub fn confirms(&self, properties: &Properties) -> bool {
        let any_value = |name: &Term, test: &dyn Fn(&Term) -> bool| {
            properties.pairs().iter().any(|(key, value)| key.same(name) && test(value))
        };
        match self {
            Query::Equals(name, wanted) => any_value(name, &|value| value.same(wanted)),
            Query::Includes(name, wanted) => any_value(name, &|value| {
                value.as_list().is_some_and(|items| items.iter().any(|item| item.same(wanted)))
            }),
            Query::And(parts) => parts.iter().all(|part| part.confirms(properties)),
            Query::Or(parts) => parts.iter().any(|part| part.confirms(properties)),
            Query::Not(part) => !part.confirms(properties),
        }
    }

    /// The smallest part of this that the properties break, or `None` if they confirm it.
    pub(crate) fn broken_part(&self, properties: &Properties) -> Option<Query> {
        match self {
            _ if self.confirms(properties) => None,
            Query::And(parts) => parts.iter().find_map(|part| part.broken_part(properties)),
            Query::Not(inner) => match &**inner {
                Query::Or(parts) => parts
                    .iter()
                    .find(|part| part.confirms(properties))
                    .map(|part| Query::Not(Box::new(part.clone()))),
                Query::Equals(..) | Query::Includes(..) | Query::And(_) | Query::Not(_) => {
                    Some(self.clone())
                }
            },
            Query::Equals(..) | Query::Includes(..) | Query::Or(_) => Some(self.clone()),
        }
    }

    /// The statement in English, such as `ROOM is WC and USE does not include OS`.
    pub fn in_english(&self) -> String {
        self.phrase(false, false)
    }

    fn phrase(&self, negated: bool, nested: bool) -> String {
        match self {
            Query::Equals(name, value) => format!(
                "{} {} {}",
                name.brief(),
                if negated { "is not" } else { "is" },
                value.brief()
            ),
            Query::Includes(name, value) => {
                format!(
                    "{} {} {}",
                    name.brief(),
                    if negated { "does not include" } else { "includes" },
                    value.brief()
                )
            }
            Query::Not(part) => part.phrase(!negated, nested),
            Query::And(parts) | Query::Or(parts) => {
                let all = matches!(self, Query::And(_)) != negated;
                match parts.as_slice() {
                    [] => if all { "anything goes" } else { "nothing will do" }.to_owned(),
                    [only] => only.phrase(negated, nested),
                    _ => {
                        let phrases: Vec<String> =
                            parts.iter().map(|part| part.phrase(negated, true)).collect();
                        let joined = phrases.join(if all { " and " } else { " or " });
                        if nested { format!("({joined})") } else { joined }
                    }
                }
            }
        }
    }
}
