//! Lists as property lists. Each gets a small number, its class, which is all that a cell holds.

use super::Heap;
use super::caches::{Class, Decoded, Imprint};
use crate::engine::failure::Reason;
use crate::engine::value::{ClassId, ListId, Value};
use crate::hash::mix;
use crate::program::Type;

impl Heap {
    #[inline]
    pub(crate) fn class(&mut self, value: Value) -> Result<ClassId, Reason> {
        if let Decoded::Class(known) = self.decoded(value) {
            Ok(known)
        } else {
            self.read_class(value)
        }
    }

    #[cold]
    fn read_class(&mut self, value: Value) -> Result<ClassId, Reason> {
        if let Value::List(list) = value
            && self.pairs(list).count() == self.items(list).len()
        {
            return Ok(self.class_of(list));
        }
        Err(Reason::Wanted(Type::Properties, value))
    }

    /// The class of a list that is known to hold only pairs.
    pub(crate) fn class_of(&mut self, list: ListId) -> ClassId {
        if let Decoded::Class(known) = self.lists[list].decoded {
            return known;
        }
        let mut class = Class { list, identity: 0, label: 0, last_imprint: None };
        for (name, value) in self.pairs(list).filter(|&(name, _)| name != Value::APA) {
            let key = self.summary(name).hash;
            let value = self.summary(value);
            class.identity = mix(mix(class.identity, key), value.hash);
            if name.is_imprinted() {
                class.label =
                    mix(mix(class.label, key), if value.has_real { 0 } else { value.hash });
            }
        }
        let id = self.caches.classes.len() as ClassId;
        self.caches.classes.push(class);
        self.remember(Value::List(list), Decoded::Class(id));
        id
    }

    pub(crate) fn class_pairs(
        &self,
        class: ClassId,
    ) -> impl Iterator<Item = (Value, Value)> + Clone {
        self.pairs(self.caches.classes[class as usize].list)
    }

    /// The class of a cell once `stamp` is imprinted on it.
    #[inline]
    pub(crate) fn imprinted(&mut self, cell: ClassId, stamp: ClassId) -> ClassId {
        match self.caches.classes[stamp as usize].last_imprint {
            Some(last) if last.before == cell => last.after,
            Some(_) | None => self.look_up_imprint(cell, stamp),
        }
    }

    #[inline(never)]
    fn look_up_imprint(&mut self, before: ClassId, stamp: ClassId) -> ClassId {
        let known = self.caches.imprints.get(&imprint_key(before, stamp)).copied();
        let after = known.unwrap_or_else(|| self.imprint_anew(before, stamp));
        self.caches.classes[stamp as usize].last_imprint = Some(Imprint { before, after });
        after
    }

    #[cold]
    fn imprint_anew(&mut self, cell: ClassId, stamp: ClassId) -> ClassId {
        let mut pairs: Vec<_> = self.class_pairs(cell).collect();
        for (name, value) in
            self.class_pairs(stamp).filter(|&(name, _)| name.is_imprinted()).collect::<Vec<_>>()
        {
            match pairs
                .iter()
                .position(|&(key, _)| self.same(key, name))
                .map(|index| &mut pairs[index].1)
            {
                Some(held) => {
                    if let Value::List(list) = *held {
                        *held = self.append(list, value);
                    }
                }
                None => pairs.push((name, value)),
            }
        }
        let pairs: Vec<Value> =
            pairs.into_iter().map(|(name, value)| self.list(&[name, value])).collect();
        let list = self.list_id(&pairs);
        let class = self.class_of(list);
        self.caches.imprints.insert(imprint_key(cell, stamp), class);
        self.weight += 1;
        class
    }
}

#[inline]
fn imprint_key(cell: ClassId, stamp: ClassId) -> u64 {
    u64::from(cell) << 32 | u64::from(stamp)
}
