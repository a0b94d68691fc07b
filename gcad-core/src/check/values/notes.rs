//! The properties that were seen to be set or tested, and the words in their values.

use rustc_hash::FxHashSet;

use super::value::{Store, Value};
use super::{Holder, Test, Use, Values};
use crate::program::Name;
use crate::syntax::Node;

/// What has been seen so far.
#[derive(Default)]
pub(super) struct Notes<'a> {
    pub(super) values: Values,
    /// Whether a goal leads to what is being followed. If not, its unknown inputs open nothing.
    pub(super) is_reached: bool,
    /// Each property that is set or tested, with its value.
    pub(super) pairs: Vec<Pair<'a>>,
    /// The Queries and the property lists that have been read.
    pub(super) seen: FxHashSet<(Value, Holder, Option<bool>)>,
}

pub(super) struct Pair<'a> {
    pub(super) holder: Holder,
    pub(super) name: &'a str,
    pub(super) value: Value,
    pub(super) test: Option<Test>,
    pub(super) is_reached: bool,
}

impl Notes<'_> {
    pub(super) fn lose_track(&mut self) {
        self.open(Holder::Cell);
        self.open(Holder::Unit);
        self.values.has_unknown_tests |= self.is_reached;
    }

    pub(super) fn open(&mut self, holder: Holder) {
        self.values.open_holders.extend(self.is_reached.then_some(holder));
    }

    pub(super) fn finish(mut self, store: &mut Store) -> Values {
        // Every input is a property of its Unit, and hardly any is ever asked for.
        let asks_units = |pair: &&Pair| pair.test.is_some() && pair.holder != Holder::Cell;
        let asked: FxHashSet<&str> =
            self.pairs.iter().filter(asks_units).map(|pair| pair.name).chain(["ID"]).collect();
        let mut noted = FxHashSet::default();
        for Pair { holder, name, value, test, is_reached } in std::mem::take(&mut self.pairs) {
            if holder == Holder::Unit && !asked.contains(name) {
                continue;
            }
            let mut words = Vec::new();
            if !store.words(value, &mut words) && is_reached {
                match test {
                    Some(_) => self.values.has_unknown_tests = true,
                    None => drop(self.values.open.insert((holder, name.into()))),
                }
            }
            for word in
                words.into_iter().filter(|word| noted.insert((word.span, holder, name, test)))
            {
                self.values.uses.push(Use {
                    property: name.into(),
                    word: name_of(word),
                    holder,
                    test,
                });
            }
        }
        if store.is_spent(0) {
            self.is_reached = true;
            self.lose_track();
        }
        self.values
    }
}

pub(super) fn name_of(word: &Node) -> Name {
    Name { text: word.as_text().unwrap_or_default().into(), span: word.span }
}
