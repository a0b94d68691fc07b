//! `G_SBS`, memoised.

use super::Heap;
use crate::engine::value::{ListId, Value};

impl Heap {
    /// `G_SBS`.
    pub(crate) fn substitute(&mut self, list: ListId, old: Value, new: Value) -> Value {
        let key = (list, old, new);
        Value::List(self.caches.substitutions.get(&key).copied().unwrap_or_else(|| {
            let filled = self.substitute_anew(list, old, new);
            self.caches.substitutions.insert(key, filled);
            self.caches.weight += 3;
            filled
        }))
    }

    fn substitute_anew(&mut self, list: ListId, old: Value, new: Value) -> ListId {
        let start = self.draft(list);
        let mut changed = false;
        for index in start..self.drafts.len() {
            let item = self.drafts[index];
            self.drafts[index] = match item {
                Value::List(inner) => Value::List(self.substitute_anew(inner, old, new)),
                _ if self.same(item, old) => new,
                _ => item,
            };
            changed |= self.drafts[index] != item;
        }
        if !changed {
            self.drafts.truncate(start);
            return list;
        }
        self.finish_draft(start)
    }
}
