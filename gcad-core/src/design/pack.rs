//! A [`Design`] as compact bytes, which is how run files and long solution lists hold it.
//!
//! The bytes are these structs in postcard's encoding, deflated. They are part of the run file's format.
//! Terms stand in one flat table, each once, so that reading needs no recursion.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use super::{Design, GoalDesign, Object, ObjectKind};
use crate::limits;
use crate::source::Span;
use crate::space::{Ocs, Rect, SpatialMap};
use crate::term::{Properties, Term};

/// A design of up to so many bytes is not compressed. Setting up a compressor takes far longer than
/// all else that is done with one so small, and would save only some hundreds of bytes.
const MOST_STORED: usize = 1536;

#[derive(Default, Serialize, Deserialize)]
struct Packed {
    terms: Vec<PackedTerm>,
    goals: Vec<PackedGoal>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum PackedTerm {
    Int(i64),
    Real([u8; 8]),
    Text(SmolStr),
    /// Positions of earlier terms.
    List(Vec<u32>),
}

#[derive(Serialize, Deserialize)]
struct PackedGoal {
    name: SmolStr,
    ground: (u32, u32),
    outputs: Vec<u32>,
    objects: Vec<PackedObject>,
}

#[derive(Serialize, Deserialize)]
struct PackedObject {
    kind: PackedKind,
    /// How far back its parent is; 0 for none.
    parent: u32,
    ocs: Option<Ocs>,
    properties: u32,
    span: Span,
}

#[derive(Serialize, Deserialize)]
enum PackedKind {
    Unit(SmolStr),
    Instance(SmolStr),
    Primitive(Rect, bool),
}

#[derive(Default)]
struct Table {
    terms: Vec<PackedTerm>,
    positions: FxHashMap<PackedTerm, u32>,
    /// Shared lists and property lists of the design, by address, so that each is walked once.
    shared: FxHashMap<*const (), u32>,
}

impl Table {
    fn add(&mut self, term: PackedTerm) -> u32 {
        *self.positions.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.terms.len() as u32 - 1
        })
    }

    fn term(&mut self, term: &Term) -> u32 {
        let packed = match term {
            Term::Int(value) => PackedTerm::Int(*value),
            Term::Real(value) => PackedTerm::Real(value.to_le_bytes()),
            Term::Text(text) => PackedTerm::Text(text.clone()),
            Term::List(items) => {
                PackedTerm::List(items.iter().map(|item| self.term(item)).collect())
            }
        };
        self.add(packed)
    }

    fn once(&mut self, address: *const (), pack: impl FnOnce(&mut Table) -> u32) -> u32 {
        self.shared.get(&address).copied().unwrap_or_else(|| {
            let position = pack(self);
            self.shared.insert(address, position);
            position
        })
    }

    fn properties(&mut self, properties: &Properties) -> u32 {
        let pair = |table: &mut Table, (name, value): &(Term, Term)| {
            let value = match value {
                Term::List(items) => table.once(items.as_ptr().cast(), |table| table.term(value)),
                atom @ (Term::Int(_) | Term::Real(_) | Term::Text(_)) => table.term(atom),
            };
            let pair = PackedTerm::List(vec![table.term(name), value]);
            table.add(pair)
        };
        self.once(properties.pairs().as_ptr().cast(), |table| {
            let pairs = properties.pairs().iter().map(|item| pair(table, item)).collect();
            table.add(PackedTerm::List(pairs))
        })
    }

    fn goal(&mut self, goal: &GoalDesign) -> PackedGoal {
        let (grid, lists) = goal.ground.to_terms();
        let object = |(index, object): (usize, &Object)| PackedObject {
            kind: match &object.kind {
                ObjectKind::Unit(name) => PackedKind::Unit(name.clone()),
                ObjectKind::Instance(name) => PackedKind::Instance(name.clone()),
                ObjectKind::Primitive { rect, visible } => PackedKind::Primitive(*rect, *visible),
            },
            parent: object.parent.map_or(0, |parent| (index - parent) as u32),
            ocs: object.ocs,
            properties: self.properties(&object.properties),
            span: object.span,
        };
        PackedGoal {
            name: goal.name.clone(),
            objects: goal.objects.iter().enumerate().map(object).collect(),
            ground: (self.term(&grid), self.term(&lists)),
            outputs: goal.outputs.iter().map(|output| self.term(output)).collect(),
        }
    }
}

impl Design {
    pub(crate) fn pack(&self) -> Vec<u8> {
        let mut table = Table::default();
        let goals = self.goals.iter().map(|goal| table.goal(goal)).collect();
        let bytes = postcard::to_stdvec(&Packed { terms: table.terms, goals }).unwrap_or_default();
        deflated(&bytes)
    }

    /// `None` for any bytes that are not a sound design.
    pub(crate) fn unpack(bytes: &[u8]) -> Option<Design> {
        let bytes =
            miniz_oxide::inflate::decompress_to_vec_with_limit(bytes, limits::DESIGN_BYTES).ok()?;
        let packed: Packed = postcard::from_bytes(&bytes).ok()?;
        let terms = unpack_terms(packed.terms)?;
        Some(Design {
            goals: packed
                .goals
                .into_iter()
                .map(|goal| unpack_goal(goal, &terms))
                .collect::<Option<_>>()?,
        })
    }
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    if bytes.len() > MOST_STORED {
        return miniz_oxide::deflate::compress_to_vec(bytes, 1);
    }
    // One final stored block (RFC 1951, section 3.2.4).
    let length = bytes.len() as u16;
    [&[1][..], &length.to_le_bytes(), &(!length).to_le_bytes(), bytes].concat()
}

/// Each term with its depth and its size.
type Terms = [(Term, usize, usize)];

fn unpack_terms(packed: Vec<PackedTerm>) -> Option<Box<Terms>> {
    let mut terms: Vec<(Term, usize, usize)> = Vec::with_capacity(packed.len());
    for term in packed {
        let mut depth = 0;
        let mut size = 1_usize;
        let term = match term {
            PackedTerm::Int(value) => Term::Int(value),
            PackedTerm::Real(bytes) => {
                Term::Real(Some(f64::from_le_bytes(bytes)).filter(|value| value.is_finite())?)
            }
            PackedTerm::Text(text) if text.is_ascii() => Term::Text(text),
            // An early run file holds names as they were typed, and its sources are now read composed.
            PackedTerm::Text(text) => Term::Text(text.nfc().collect()),
            PackedTerm::List(items) => {
                let element = |position: u32| {
                    let (term, its_depth, its_size) = terms.get(position as usize)?;
                    (depth, size) = (depth.max(its_depth + 1), size.saturating_add(*its_size));
                    Some(term.clone())
                };
                Term::List(items.into_iter().map(element).collect::<Option<_>>()?)
            }
        };
        // A property list wraps values that may each be at the limits.
        if depth > limits::NESTING + 4 || size > 64 * limits::VALUE_SIZE {
            return None;
        }
        terms.push((term, depth, size));
    }
    Some(terms.into())
}

fn unpack_goal(goal: PackedGoal, terms: &Terms) -> Option<GoalDesign> {
    let term = |position: u32| terms.get(position as usize).map(|(term, ..)| term);
    let mut lists: FxHashMap<u32, Option<Properties>> = FxHashMap::default();
    let object = |(index, object): (usize, PackedObject)| {
        let kind = match object.kind {
            PackedKind::Unit(name) => ObjectKind::Unit(name),
            PackedKind::Instance(name) => ObjectKind::Instance(name),
            PackedKind::Primitive(rect, visible) => {
                (rect.is_bounded() && rect.x0 <= rect.x1 && rect.y0 <= rect.y1)
                    .then_some(ObjectKind::Primitive { rect, visible })?
            }
        };
        let properties = lists
            .entry(object.properties)
            .or_insert_with(|| Properties::from_term(term(object.properties)?))
            .clone()?;
        let parent = if object.parent == 0 {
            None
        } else {
            Some(index.checked_sub(object.parent as usize)?)
        };
        let is_sound = object.ocs.is_none_or(|ocs| ocs.x.is_finite() && ocs.y.is_finite())
            && object.span.start <= object.span.end;
        is_sound.then_some(Object { kind, parent, ocs: object.ocs, properties, span: object.span })
    };
    Some(GoalDesign {
        name: goal.name,
        ground: SpatialMap::from_terms(term(goal.ground.0)?, term(goal.ground.1)?).ok()?,
        objects: goal.objects.into_iter().enumerate().map(object).collect::<Option<_>>()?,
        outputs: goal
            .outputs
            .into_iter()
            .map(|output| term(output).cloned())
            .collect::<Option<_>>()?,
    })
}
