//! `G_SBS`, memoised.

use super::Heap;
use super::caches::{Filled, Substitution};
use crate::engine::value::{ListId, Value};

/// What one remembered substitution takes, in the units of [`Heap::weight`].
const SUBSTITUTION_WEIGHT: usize = 3;

impl Heap {
    /// The list with `new` in place of each `old`, at any depth.
    #[inline]
    pub(crate) fn substitute(&mut self, list: ListId, old: Value, new: Value) -> Filled {
        let key = Substitution::key(list, old, new);
        match self.caches.substitutions.find(Substitution::hash(key), |known| known.key == key) {
            Some(known) => known.result,
            None => self.substitute_and_note(list, old, new),
        }
    }

    #[inline(never)]
    fn substitute_and_note(&mut self, list: ListId, old: Value, new: Value) -> Filled {
        let filled = self.substitute_anew(list, old, new);
        let result = Filled {
            list: filled as u32,
            template_size: self.size(Value::List(list)),
            is_within_limits: self.limit_passed_by(filled).is_none(),
        };
        self.caches
            .note_substitution(Substitution { key: Substitution::key(list, old, new), result });
        self.weight += SUBSTITUTION_WEIGHT;
        result
    }

    fn substitute_anew(&mut self, list: ListId, old: Value, new: Value) -> ListId {
        // A draft is started only at the first element that changes, since most inner lists stay as they are.
        let mut draft = None;
        for (position, element) in self.lists[list].range().enumerate() {
            let item = self.elements[element];
            let filled = if let Value::List(inner) = item {
                Value::List(self.substitute_anew(inner, old, new))
            } else if self.same(item, old) {
                new
            } else {
                continue;
            };
            if filled != item {
                let start = *draft.get_or_insert_with(|| self.draft(list));
                self.drafts[start + position] = filled;
            }
        }
        draft.map_or(list, |start| self.finish_draft(start))
    }
}
