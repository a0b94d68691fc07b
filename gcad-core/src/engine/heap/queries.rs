//! Lists as Queries. Each is decoded once, and its answer for a class is worked out once.

use super::Heap;
use super::caches::{Answer, Decoded, KnownQuery, Test};
use crate::engine::failure::Reason;
use crate::engine::value::{ALWAYS, ClassId, QueryId, Value};
use crate::program::Type;
use crate::space::Query;
use crate::syntax::QueryWord;

/// One Query, made ready for a loop over many cells. A known answer costs it one load.
#[derive(Clone, Copy)]
pub(crate) struct Tester<'a> {
    heap: &'a Heap,
    query: QueryId,
    /// One for each class of the heap.
    answers: &'a [Answer],
}

impl Tester<'_> {
    #[inline(always)]
    pub(crate) fn confirms(self, class: ClassId) -> bool {
        match self.answers[class as usize].get() {
            Some(answer) => answer,
            None => self.heap.work_out(self.query, class),
        }
    }
}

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
        match (self.as_text(head).and_then(|word| QueryWord::named(word)), first) {
            (Some(QueryWord::Equals), &[name, value]) => Test::Equals(name, value),
            (Some(QueryWord::Includes), &[name, value]) => Test::Includes(name, value),
            (Some(QueryWord::And), _) => Test::And(operands()),
            (Some(QueryWord::Or), _) => Test::Or(operands()),
            (Some(QueryWord::Not), _) => Test::Not(Box::new(Test::And(operands()))),
            // Its shape was checked, so this is never reached.
            (Some(QueryWord::Equals | QueryWord::Includes) | None, _) => Test::Or(Vec::new()),
        }
    }

    /// Whether a class confirms a Query.
    #[inline]
    pub(crate) fn confirms(&mut self, query: QueryId, class: ClassId) -> bool {
        self.tester(query).confirms(class)
    }

    #[inline(always)]
    pub(crate) fn tester(&mut self, query: QueryId) -> Tester<'_> {
        self.make_room_for_answers(query);
        self.ready_tester(query)
    }

    #[inline(always)]
    pub(crate) fn testers(&mut self, first: QueryId, second: QueryId) -> [Tester<'_>; 2] {
        self.make_room_for_answers(first);
        self.make_room_for_answers(second);
        [self.ready_tester(first), self.ready_tester(second)]
    }

    #[inline]
    fn ready_tester(&self, query: QueryId) -> Tester<'_> {
        Tester { heap: self, query, answers: &self.caches.queries[query as usize].answers }
    }

    #[inline]
    fn make_room_for_answers(&mut self, query: QueryId) {
        if self.caches.queries[query as usize].answers.len() < self.caches.classes.len() {
            self.grow_answers(query);
        }
    }

    #[cold]
    fn grow_answers(&mut self, query: QueryId) {
        let answers = &mut self.caches.queries[query as usize].answers;
        let count = self.caches.classes.len();
        self.weight += (count - answers.len()) / size_of::<Value>();
        answers.resize_with(count, Answer::default);
    }

    #[cold]
    #[inline(never)]
    fn work_out(&self, query: QueryId, class: ClassId) -> bool {
        let answer = self.pairs_confirm(query, &self.class_pairs(class));
        self.caches.queries[query as usize].answers[class as usize].set(answer);
        answer
    }

    /// How many Units at the start of the World are known not to confirm a Query.
    pub(crate) fn standard_units_ruled_out(&self, query: QueryId) -> u32 {
        self.caches.queries[query as usize].ruled_out
    }

    pub(crate) fn rule_out_standard_units(&mut self, query: QueryId, count: u32) {
        self.caches.queries[query as usize].ruled_out = count;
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
