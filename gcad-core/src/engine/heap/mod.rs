//! The strings and lists of the engine's values, by hash consing.
//!
//! Each is stored once and known by its number. So equal lists have equal numbers, and whatever is
//! worked out from a list, such as its reading as a Query, is worked out once and kept beside it.
//!
//! Invariants: a list never changes, and its hash depends on its content alone. Its number depends
//! on what the heap has met before, so numbers must never decide an order or reach a result.

mod caches;
mod classes;
mod placements;
mod queries;
mod substitution;

use hashbrown::HashTable;
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

pub(super) use caches::Placement;
pub(super) use queries::Tester;

use super::failure::Limit;
use super::value::{ListId, Value};
use crate::design::fabric::FABRIC;
use crate::hash::{self, mix};
use crate::limits;
use crate::space::{Direction, Ocs};
use crate::term::{TOLERANCE, Term};
use caches::{Caches, Decoded};

/// About what a decoded list takes, in the units of [`Heap::weight`].
const DECODED_WEIGHT: usize = 6;
/// A value that is so many times over the limit of size is not spelled out as a term.
const UNPRINTABLE_FACTOR: usize = 8;

/// What one of these takes, in the units of [`Heap::weight`].
const fn weight_of<T>() -> usize {
    size_of::<T>().div_ceil(size_of::<Value>())
}

/// What is known of a whole value without looking inside it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Summary {
    /// Depends on the content alone, so it is the same in every heap.
    pub(super) hash: u64,
    pub(super) size: u32,
    pub(super) depth: u8,
    pub(super) has_real: bool,
}

impl Summary {
    const EMPTY: Summary = Summary { hash: 7, size: 1, depth: 1, has_real: false };

    fn with(self, element: Summary) -> Summary {
        Summary {
            hash: mix(self.hash, element.hash),
            size: self.size.saturating_add(element.size),
            depth: self.depth.max(element.depth.saturating_add(1)),
            has_real: self.has_real | element.has_real,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    start: u32,
    len: u32,
    summary: Summary,
    pub(super) decoded: Decoded,
}

impl Entry {
    fn range(&self) -> std::ops::Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Heap {
    texts: Vec<(SmolStr, u64)>,
    text_ids: FxHashMap<SmolStr, usize>,
    elements: Vec<Value>,
    pub(super) lists: Vec<Entry>,
    list_ids: HashTable<u32>,
    pub(super) caches: Caches,
    /// The elements of the lists being built, innermost last.
    pub(super) drafts: Vec<Value>,
    /// The weight of all but the elements.
    weight: usize,
}

impl Heap {
    pub(super) fn new() -> Heap {
        let mut heap = Heap::default();
        for text in
            ["APA", "FLT", "UCS", "ID_UCS", "ID_OCS", "IUS", "IUP", "I", "call", "at", "ID", FABRIC]
        {
            heap.text(text);
        }
        heap.list(&[]);
        heap
    }

    /// Goes back to `start`, from which it grew. Its tables keep their memory, since they will grow again.
    pub(super) fn reset_to(&mut self, start: &Heap) {
        for (text, _) in self.texts.drain(start.texts.len()..) {
            self.text_ids.remove(&text);
        }
        self.elements.clone_from(&start.elements);
        self.lists.clone_from(&start.lists);
        self.list_ids.clear();
        for (id, entry) in start.lists.iter().enumerate() {
            let hash = |&id: &u32| start.lists[id as usize].summary.hash;
            self.list_ids.insert_unique(entry.summary.hash, id as u32, hash);
        }
        self.caches.reset_to(&start.caches);
        self.drafts.clear();
        self.weight = start.weight;
    }

    /// The memory in use, in units of about one value.
    #[inline]
    pub(super) fn weight(&self) -> usize {
        self.elements.len() + self.weight
    }

    pub(super) fn text(&mut self, text: &str) -> Value {
        Value::Text(*self.text_ids.entry(text.into()).or_insert_with(|| {
            self.texts.push((text.into(), hash::of_text(text)));
            self.weight += text.len() / size_of::<Value>();
            self.texts.len() - 1
        }))
    }

    pub(super) fn as_text(&self, value: Value) -> Option<&SmolStr> {
        if let Value::Text(id) = value { Some(&self.texts[id].0) } else { None }
    }

    #[inline]
    pub(super) fn items(&self, list: ListId) -> &[Value] {
        &self.elements[self.lists[list].range()]
    }

    #[inline]
    pub(super) fn as_list(&self, value: Value) -> Option<&[Value]> {
        if let Value::List(list) = value { Some(self.items(list)) } else { None }
    }

    /// The pairs of a property list.
    pub(super) fn pairs(&self, list: ListId) -> impl Iterator<Item = (Value, Value)> + Clone {
        self.items(list).iter().filter_map(|&pair| {
            let &[name, value] = self.as_list(pair)? else { return None };
            Some((name, value))
        })
    }

    /// The limit on values that a list passes, if any.
    #[inline]
    pub(super) fn limit_passed_by(&self, list: ListId) -> Option<Limit> {
        let summary = &self.lists[list].summary;
        if summary.size as usize > limits::VALUE_SIZE {
            Some(Limit::ValueSize)
        } else if usize::from(summary.depth) > limits::NESTING {
            Some(Limit::ValueDepth)
        } else {
            None
        }
    }

    /// The atoms and lists in a value, counted as it would be printed.
    #[inline]
    pub(super) fn size(&self, value: Value) -> u32 {
        if let Value::List(list) = value { self.lists[list].summary.size } else { 1 }
    }

    #[inline(always)]
    pub(super) fn summary(&self, value: Value) -> Summary {
        let atom = |hash: u64| Summary {
            hash,
            size: 1,
            depth: 0,
            has_real: matches!(value, Value::Real(_)),
        };
        match value {
            Value::Unset => atom(0),
            Value::Int(number) => atom(number as u64 ^ 0x5851_f42d_4c95_7f2d),
            Value::Real(number) => atom(hash::of_real(number.get())),
            Value::Text(id) => atom(self.texts[id].1),
            Value::Unit(id) => atom(id as u64 ^ 0x1405_7b7e_f767_814f),
            Value::List(id) => self.lists[id].summary,
        }
    }

    #[inline]
    fn decoded(&self, value: Value) -> Decoded {
        if let Value::List(list) = value { self.lists[list].decoded } else { Decoded::Unknown }
    }

    fn remember(&mut self, value: Value, decoded: Decoded) {
        if let Value::List(list) = value {
            self.lists[list].decoded = decoded;
            self.weight += DECODED_WEIGHT;
        }
    }

    #[inline]
    fn summarise(&self, items: &[Value]) -> Summary {
        items.iter().fold(Summary::EMPTY, |summary, &item| summary.with(self.summary(item)))
    }

    #[inline]
    fn find(&self, hash: u64, matches: impl Fn(&[Value]) -> bool) -> Option<ListId> {
        let is_it = |&id: &u32| {
            let entry = &self.lists[id as usize];
            entry.summary.hash == hash && matches(&self.elements[entry.range()])
        };
        self.list_ids.find(hash, is_it).map(|&id| id as ListId)
    }

    /// Registers elements that are stored already as a new list.
    fn register(&mut self, start: usize, len: usize, summary: Summary) -> ListId {
        let id = self.lists.len();
        self.lists.push(Entry {
            start: start as u32,
            len: len as u32,
            summary,
            decoded: Decoded::Unknown,
        });
        let hash = |&id: &u32| self.lists[id as usize].summary.hash;
        self.list_ids.insert_unique(summary.hash, id as u32, hash);
        self.weight += weight_of::<Entry>();
        id
    }

    #[inline]
    pub(super) fn list_id(&mut self, items: &[Value]) -> ListId {
        self.intern(items, self.summarise(items))
    }

    #[inline]
    fn intern(&mut self, items: &[Value], summary: Summary) -> ListId {
        self.find(summary.hash, |known| known == items).unwrap_or_else(|| {
            self.elements.extend_from_slice(items);
            self.register(self.elements.len() - items.len(), items.len(), summary)
        })
    }

    pub(super) fn list(&mut self, items: &[Value]) -> Value {
        Value::List(self.list_id(items))
    }

    /// Takes the drafted elements from `start` on, as a list.
    pub(super) fn finish_draft(&mut self, start: usize) -> ListId {
        let mut drafts = std::mem::take(&mut self.drafts);
        let list = self.list_id(&drafts[start..]);
        drafts.truncate(start);
        self.drafts = drafts;
        list
    }

    /// Starts a draft with a list's elements.
    pub(super) fn draft(&mut self, list: ListId) -> usize {
        let start = self.drafts.len();
        self.drafts.extend_from_slice(&self.elements[self.lists[list].range()]);
        start
    }

    /// A part of a list. It shares the elements, so that walking down a long list stays small.
    pub(super) fn slice(&mut self, list: ListId, part: std::ops::Range<usize>) -> Value {
        let start = self.lists[list].start as usize + part.start;
        let items = &self.items(list)[part.clone()];
        let summary = self.summarise(items);
        let known = self.find(summary.hash, |known| std::ptr::eq(known, items) || known == items);
        Value::List(known.unwrap_or_else(|| self.register(start, part.len(), summary)))
    }

    /// A list with one more element. Spare room follows each copy, so that growing a long list stays small.
    pub(super) fn append(&mut self, list: ListId, last: Value) -> Value {
        let entry = &self.lists[list];
        let mut range = entry.range();
        let summary = entry.summary.with(self.summary(last));
        let front = self.items(list);
        if let Some(known) =
            self.find(summary.hash, |known| known.split_last() == Some((&last, front)))
        {
            return Value::List(known);
        }
        if self.elements.get(range.end) != Some(&Value::Unset) {
            let start = self.elements.len();
            self.elements.extend_from_within(range.clone());
            range = start..self.elements.len();
            self.elements.resize(range.end + 1 + range.len() / 2, Value::Unset);
        }
        self.elements[range.end] = last;
        Value::List(self.register(range.start, range.len() + 1, summary))
    }

    /// Equality as Queries see it. See [`Term::same`].
    #[inline]
    pub(super) fn same(&self, a: Value, b: Value) -> bool {
        if let (Value::List(left), Value::List(right)) = (a, b) {
            left == right
                || (self.lists[left].summary.has_real && self.alike(left, right, Heap::same))
        } else if let (Value::Real(a), Value::Real(b)) = (a, b) {
            (a.get() - b.get()).abs() <= TOLERANCE
        } else {
            a == b
        }
    }

    /// Equality as `G_EQ` sees it: an integer equals the real of its value.
    pub(super) fn equal(&self, a: Value, b: Value) -> bool {
        if let Some((a, b)) = a.number().zip(b.number()) {
            (a - b).abs() <= TOLERANCE
        } else if let (Value::List(left), Value::List(right)) = (a, b) {
            left == right || self.alike(left, right, Heap::equal)
        } else {
            a == b
        }
    }

    fn alike(&self, left: ListId, right: ListId, test: fn(&Heap, Value, Value) -> bool) -> bool {
        let left = self.items(left);
        let right = self.items(right);
        left.len() == right.len() && left.iter().zip(right).all(|(&a, &b)| test(self, a, b))
    }

    pub(super) fn ocs_value(&mut self, ocs: Ocs) -> Value {
        let [mirror, direction, x, y] = ocs.numbers();
        // Spelled out, so that the compiler knows each element to be a real.
        let items = [Value::real(mirror), Value::real(direction), Value::real(x), Value::real(y)];
        let list = self.intern(&items, self.summarise(&items));
        self.lists[list].decoded =
            Decoded::Ocs { mirrored: ocs.mirrored, direction: ocs.direction };
        Value::List(list)
    }

    /// A frame's mirror and direction, at the World's origin.
    #[inline]
    pub(super) fn as_orientation(&self, value: Value) -> Option<Ocs> {
        if let Decoded::Ocs { mirrored, direction } = self.decoded(value) {
            return Some(Ocs { mirrored, direction, ..Ocs::WORLD });
        }
        Some(Ocs { x: 0.0, y: 0.0, ..self.as_ocs(value)? })
    }

    pub(super) fn as_ocs(&self, value: Value) -> Option<Ocs> {
        let &[mirror, direction, x, y] = self.as_list(value)? else { return None };
        let x = x.number()?;
        let y = y.number()?;
        let mirror = mirror.number().filter(|mirror| (mirror.abs() - 1.0).abs() <= TOLERANCE)?;
        let direction = Direction::from_number(direction.number()?)?;
        Some(Ocs { mirrored: mirror < 0.0, direction, x, y })
    }

    pub(super) fn value(&mut self, term: &Term) -> Value {
        match term {
            Term::Int(value) => Value::Int(*value),
            Term::Real(value) => Value::real(*value),
            Term::Text(text) => self.text(text),
            Term::List(items) => {
                let start = self.drafts.len();
                for item in items.iter() {
                    let value = self.value(item);
                    self.drafts.push(value);
                }
                Value::List(self.finish_draft(start))
            }
        }
    }

    pub(super) fn term(&self, value: Value) -> Term {
        match value {
            Value::Unset => Term::list([]),
            Value::Int(value) => Term::Int(value),
            Value::Real(value) => Term::Real(value.get()),
            Value::Text(id) => Term::Text(self.texts[id].0.clone()),
            Value::Unit(id) => Term::text(&format!("<unit {id}>")),
            // Only a cell's property can get here, by collecting huge values.
            Value::List(_)
                if self.summary(value).size as usize > UNPRINTABLE_FACTOR * limits::VALUE_SIZE =>
            {
                Term::text("<too large to show>")
            }
            Value::List(list) => Term::list(self.items(list).iter().map(|&item| self.term(item))),
        }
    }
}
