//! Lists as Queries. Each is decoded once, and its answer for a class is worked out once.

use super::Heap;
use super::caches::{Decoded, KnownQuery, Test};
use crate::engine::failure::Reason;
use crate::engine::value::{ALWAYS, ClassId, QueryId, Value};
use crate::program::Type;
use crate::space::Query;

impl Heap {
    #[inline]
    pub(crate) fn query(&mut self, value: Value) -> Result<QueryId, Reason> {
        if let Decoded::Query(known) = self.decoded(value) {
            Ok(known)
        } else {
            self.read_query(value)
        }
    }

    #[cold]
    fn read_query(&mut self, value: Value) -> Result<QueryId, Reason> {
        let query =
            Query::from_term(&self.term(value)).map_err(|_| Reason::Wanted(Type::Query, value))?;
        let id = if query == Query::ALWAYS { ALWAYS } else { self.caches.queries.len() as QueryId };
        if id != ALWAYS {
            let test = self.test(value);
            self.caches.queries.push(KnownQuery::new(test));
        }
        self.remember(value, Decoded::Query(id));
        Ok(id)
    }

    /// Reads a Query whose shape is known to be right. It works on values, because a term cannot hold a pointer.
    fn test(&self, query: Value) -> Test {
        let Some((&head, rest)) = self.as_list(query).and_then(<[Value]>::split_first) else {
            return Test::Or(Vec::new());
        };
        let first = rest.first().and_then(|&first| self.as_list(first)).unwrap_or_default();
        let wrapped =
            rest.len() == 1 && first.first().is_none_or(|item| matches!(item, Value::List(_)));
        let operands = || {
            if wrapped { first } else { rest }.iter().map(|&operand| self.test(operand)).collect()
        };
        match (self.as_text(head).map(|text| text.as_str()), first) {
            (Some("log_eq"), &[name, value]) => Test::Equals(name, value),
            (Some("log_ism"), &[name, value]) => Test::Includes(name, value),
            (Some("log_or"), _) => Test::Or(operands()),
            (Some("log_not"), _) => Test::Not(Box::new(Test::And(operands()))),
            _ => Test::And(operands()),
        }
    }

    /// Whether a class confirms a Query.
    #[inline]
    pub(crate) fn confirms(&mut self, query: QueryId, class: ClassId) -> bool {
        match self.caches.queries[query as usize].answers.get(class as usize) {
            Some(&Some(answer)) => answer,
            _ => self.work_out(query, class),
        }
    }

    #[cold]
    fn work_out(&mut self, query: QueryId, class: ClassId) -> bool {
        let answer = self.pairs_confirm(query, &self.class_pairs(class));
        let answers = &mut self.caches.queries[query as usize].answers;
        if answers.len() <= class as usize {
            self.caches.weight += (class as usize + 1 - answers.len()) / size_of::<Value>();
            answers.resize(class as usize + 1, None);
        }
        answers[class as usize] = Some(answer);
        answer
    }

    /// Whether a Query looks at `UCS`, which is then worth building.
    pub(crate) fn asks_for_frame(&self, query: QueryId) -> bool {
        self.caches.queries[query as usize].asks_for_frame
    }

    /// Whether properties that have no class confirm a Query.
    pub(crate) fn pairs_confirm(
        &self,
        query: QueryId,
        pairs: &(impl Iterator<Item = (Value, Value)> + Clone),
    ) -> bool {
        self.passes(&self.caches.queries[query as usize].test, pairs)
    }

    fn passes(&self, test: &Test, pairs: &(impl Iterator<Item = (Value, Value)> + Clone)) -> bool {
        match *test {
            Test::Equals(name, wanted) => {
                pairs.clone().any(|(key, value)| self.same(key, name) && self.same(value, wanted))
            }
            Test::Includes(name, wanted) => pairs.clone().any(|(key, value)| {
                self.same(key, name)
                    && self
                        .as_list(value)
                        .is_some_and(|items| items.iter().any(|&item| self.same(item, wanted)))
            }),
            Test::And(ref parts) => parts.iter().all(|part| self.passes(part, pairs)),
            Test::Or(ref parts) => parts.iter().any(|part| self.passes(part, pairs)),
            Test::Not(ref part) => !self.passes(part, pairs),
        }
    }

    /// Every class that confirms a Query, once they are all known. Each call examines up to `effort` more.
    pub(crate) fn members(&mut self, query: QueryId, effort: usize) -> Option<&[ClassId]> {
        let listed = self.caches.queries[query as usize].listed;
        let end = self.caches.classes.len().min(listed + effort);
        for class in listed as ClassId..end as ClassId {
            if self.confirms(query, class) {
                self.caches.queries[query as usize].members.push(class);
            }
        }
        let known = &mut self.caches.queries[query as usize];
        known.listed = end;
        (end == self.caches.classes.len()).then_some(&known.members)
    }
}
