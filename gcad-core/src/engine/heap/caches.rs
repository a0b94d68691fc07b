//! What the heap has worked out about its lists: how each decodes, and the results of operations on them.
//!
//! Everything here is a cache. No result, and no count of steps, may depend on what earlier
//! executions left in it.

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
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Class {
    pub(crate) list: ListId,
    /// A hash of all but `APA`.
    pub(crate) identity: u64,
    /// A hash of what is imprinted, blind to reals, which are mostly measurements.
    pub(crate) label: u64,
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
    pub(super) answers: Vec<Option<bool>>,
    /// The classes below `listed` that confirm it.
    pub(super) members: Vec<ClassId>,
    pub(super) listed: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Caches {
    pub(crate) classes: Vec<Class>,
    pub(super) queries: Vec<KnownQuery>,
    pub(super) placements: Vec<Placement>,
    pub(super) sizings: Vec<Sizing>,
    pub(super) imprints: FxHashMap<(ClassId, ClassId), ClassId>,
    pub(super) substitutions: FxHashMap<(ListId, Value, Value), ListId>,
    pub(super) turned: FxHashMap<(ListId, bool, Direction), Value>,
    /// See [`Heap::weight`].
    pub(crate) weight: usize,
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
            substitutions: FxHashMap::default(),
            turned: FxHashMap::default(),
            weight: 0,
        }
    }
}
