//! What the heap has worked out about its lists: how each decodes, and the results of operations on them.
//!
//! Everything here is a cache. No result, and no count of steps, may depend on what earlier
//! executions left in it.

use std::sync::atomic::{AtomicU8, Ordering};

use hashbrown::HashTable;
use rustc_hash::FxHashMap;

use crate::engine::value::{ClassId, ListId, QueryId, Value};
use crate::space::{Direction, Sizing, Turns};

/// No list has two of these shapes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Decoded {
    Unknown,
    Class(ClassId),
    Query(QueryId),
    Placement(u32),
    Sizing(u32),
    /// Its origin is in its last two elements.
    Ocs {
        mirrored: bool,
        direction: Direction,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    pub(crate) list: ListId,
    /// A hash of all but `APA`.
    pub(crate) identity: u64,
    /// A hash of what is imprinted, blind to reals, which are mostly measurements.
    pub(crate) label: u64,
    /// Where it was last imprinted. It mostly meets the same class again, which spares a hash look-up.
    pub(super) last_imprint: Option<Imprint>,
}

/// A cell's class before and after something was imprinted on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Imprint {
    pub(super) before: ClassId,
    pub(super) after: ClassId,
}

/// A Positioning List.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub(crate) inside: QueryId,
    pub(crate) against: QueryId,
    pub(crate) turns: Turns,
}

#[derive(Clone, Debug)]
pub(super) enum Test {
    Equals(Value, Value),
    Includes(Value, Value),
    And(Vec<Test>),
    Or(Vec<Test>),
    Not(Box<Test>),
}

#[derive(Clone, Debug)]
pub(super) struct KnownQuery {
    pub(super) test: Test,
    pub(super) asks_for_frame: bool,
    /// By class.
    pub(super) answers: Vec<Answer>,
    /// The classes below `listed` that confirm it.
    pub(super) members: Vec<ClassId>,
    pub(super) listed: usize,
    /// So many Units at the start of the World are standard ones that do not confirm it.
    pub(super) ruled_out: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Caches {
    pub(crate) classes: Vec<Class>,
    pub(super) queries: Vec<KnownQuery>,
    pub(super) placements: Vec<Placement>,
    pub(super) sizings: Vec<Sizing>,
    /// By the cell's class and the imprinted one, in one word.
    pub(super) imprints: FxHashMap<u64, ClassId>,
    pub(super) substitutions: HashTable<Substitution>,
    /// By the Positioning List and the frame's mirror and direction, in one word.
    pub(super) turned: FxHashMap<u64, ListId>,
}

/// A `G_SBS` that was done.
#[derive(Clone, Copy, Debug)]
pub(super) struct Substitution {
    pub(super) key: (u64, u64, u64),
    pub(super) result: Filled,
}

/// The result of a `G_SBS`, with all that the engine would otherwise look up in two lists.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Filled {
    pub(crate) list: u32,
    pub(crate) template_size: u32,
    pub(crate) is_within_limits: bool,
}

impl Substitution {
    /// The list, the old value and the new, in three words.
    #[inline]
    pub(super) fn key(list: ListId, old: Value, new: Value) -> (u64, u64, u64) {
        let (old_variant, old_payload) = old.words();
        let (new_variant, new_payload) = new.words();
        ((list as u64) << 16 | old_variant << 8 | new_variant, old_payload, new_payload)
    }

    /// It takes one multiplication. The small numbers are shifted apart first.
    #[inline]
    pub(super) fn hash((list, old, new): (u64, u64, u64)) -> u64 {
        crate::hash::mix(0, list.rotate_left(24) ^ old.rotate_left(16) ^ new)
    }
}

/// Whether one class confirms one Query, if that is known yet.
///
/// It is atomic only so that it can be filled in through a shared reference, while a heap can still
/// be a part of the code that threads share. No two threads ever write to one heap.
#[derive(Debug, Default)]
pub(super) struct Answer(AtomicU8);

impl Answer {
    const UNKNOWN: u8 = 0;
    const NO: u8 = 1;
    const YES: u8 = 2;

    #[inline]
    pub(super) fn get(&self) -> Option<bool> {
        let code = self.0.load(Ordering::Relaxed);
        (code != Answer::UNKNOWN).then_some(code == Answer::YES)
    }

    pub(super) fn set(&self, answer: bool) {
        self.0.store(if answer { Answer::YES } else { Answer::NO }, Ordering::Relaxed);
    }
}

impl Clone for Answer {
    fn clone(&self) -> Answer {
        Answer(AtomicU8::new(self.0.load(Ordering::Relaxed)))
    }
}

impl Caches {
    /// Goes back to `start`, from which it grew.
    pub(super) fn reset_to(&mut self, start: &Caches) {
        let Caches { classes, queries, placements, sizings, imprints, substitutions, turned } =
            self;
        classes.clone_from(&start.classes);
        placements.truncate(start.placements.len());
        sizings.truncate(start.sizings.len());
        queries.truncate(start.queries.len());
        // What is known of the classes that stay is still true.
        for query in queries {
            query.answers.truncate(classes.len());
            query.members.retain(|&class| (class as usize) < classes.len());
            query.listed = query.listed.min(classes.len());
        }
        imprints.clone_from(&start.imprints);
        turned.clone_from(&start.turned);
        substitutions.clear();
        start.substitutions.iter().for_each(|&known| self.note_substitution(known));
    }

    pub(super) fn note_substitution(&mut self, substitution: Substitution) {
        let hash = |it: &Substitution| Substitution::hash(it.key);
        self.substitutions.insert_unique(hash(&substitution), substitution, hash);
    }
}

impl Test {
    fn names(&self, property: Value) -> bool {
        match self {
            Test::Equals(name, _) | Test::Includes(name, _) => *name == property,
            Test::And(parts) | Test::Or(parts) => parts.iter().any(|part| part.names(property)),
            Test::Not(part) => part.names(property),
        }
    }
}

impl KnownQuery {
    pub(super) fn new(test: Test) -> KnownQuery {
        KnownQuery {
            asks_for_frame: test.names(Value::UCS),
            test,
            answers: Vec::new(),
            members: Vec::new(),
            listed: 0,
            ruled_out: 0,
        }
    }
}

impl Default for Caches {
    fn default() -> Caches {
        Caches {
            classes: Vec::new(),
            queries: vec![KnownQuery::new(Test::And(Vec::new()))],
            placements: Vec::new(),
            sizings: Vec::new(),
            imprints: FxHashMap::default(),
            substitutions: HashTable::new(),
            turned: FxHashMap::default(),
        }
    }
}
