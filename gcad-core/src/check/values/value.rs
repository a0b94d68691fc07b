//! The possible values of a symbol, with the place where each word of them was written.
//!
//! This is the abstract domain. `NEVER` is the empty set, `UNKNOWN` may be anything, and `either`
//! is the join. Values are interned, so comparing or hashing one is comparing a number. Two equal
//! words at different places are different values, which lets a diagnostic point at the one that
//! was meant.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::check::data::Atom;
use crate::limits;
use crate::syntax::Node;
use crate::term::is_hole;

/// Past so many possibilities the rest are unknown.
const MOST_OPTIONS: usize = 256;
/// A longer list that is built piece by piece keeps its elements but not their order, so that loops settle.
const LONGEST_BUILT: usize = 32;
/// The terms that may be looked at in all. It is low because the editor checks on every keystroke.
const MOST_WORK: usize = 2_000_000;

/// A number in the [`Store`]. Equal values have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Value(u32);

impl Value {
    pub(super) const UNKNOWN: Value = Value(0);
    pub(super) const COMPUTED: Value = Value(1);
    /// No execution gets here.
    pub(super) const NEVER: Value = Value(2);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Shape<'a> {
    Unknown,
    /// Not known, but without words: a number, a frame or a pointer.
    Computed,
    Written(Written<'a>),
    List(Rc<[Value]>),
    /// A list of any length, of these elements.
    Many(Value),
    /// One of several, none of which is itself one of several.
    Options(Rc<[Value]>),
}

/// A term of the source, which equals only itself.
#[derive(Clone, Copy)]
struct Written<'a>(&'a Node);

impl PartialEq for Written<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Written<'_> {}

impl Hash for Written<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

pub(super) struct Store<'a> {
    /// Each with how deep it is nested above the written terms.
    shapes: Vec<(Shape<'a>, usize)>,
    numbers: FxHashMap<Shape<'a>, Value>,
    work: usize,
}

impl<'a> Store<'a> {
    pub(super) fn new() -> Store<'a> {
        let mut store = Store { shapes: Vec::new(), numbers: FxHashMap::default(), work: 0 };
        // In this order they get the numbers of `UNKNOWN`, `COMPUTED` and `NEVER`.
        for shape in [Shape::Unknown, Shape::Computed, Shape::Options(Rc::new([]))] {
            store.add(shape);
        }
        store
    }

    /// Counts some work, and says whether there has been too much.
    pub(super) fn is_spent(&mut self, work: usize) -> bool {
        self.work += work;
        self.work > MOST_WORK
    }

    fn shape(&self, value: Value) -> Shape<'a> {
        self.shapes[value.0 as usize].0.clone()
    }

    fn add(&mut self, shape: Shape<'a>) -> Value {
        let inner: &[Value] = match &shape {
            Shape::List(values) | Shape::Options(values) => values,
            Shape::Many(element) => std::slice::from_ref(element),
            Shape::Unknown | Shape::Computed | Shape::Written(_) => &[],
        };
        let depth = inner.iter().map(|it| self.shapes[it.0 as usize].1 + 1).max().unwrap_or(0);
        self.work += 1 + inner.len();
        if depth > limits::NESTING {
            return Value::UNKNOWN;
        }
        *self.numbers.entry(shape).or_insert_with_key(|shape| {
            self.shapes.push((shape.clone(), depth));
            Value(self.shapes.len() as u32 - 1)
        })
    }

    pub(super) fn written(&mut self, node: &'a Node) -> Value {
        if node.is_brace() { Value::UNKNOWN } else { self.add(Shape::Written(Written(node))) }
    }

    pub(super) fn list(&mut self, items: Vec<Value>) -> Value {
        if items.contains(&Value::NEVER) {
            Value::NEVER
        } else {
            self.add(Shape::List(items.into()))
        }
    }

    pub(super) fn many(&mut self, element: Value) -> Value {
        self.add(Shape::Many(element))
    }

    /// Any one of these.
    pub(super) fn either(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        let mut options: Vec<Value> = values.into_iter().flat_map(|it| self.options(it)).collect();
        self.work += options.len();
        options.sort();
        options.dedup();
        if options.len() > MOST_OPTIONS {
            options.truncate(MOST_OPTIONS);
            options[0] = Value::UNKNOWN;
        }
        match options[..] {
            [only] => only,
            _ => self.add(Shape::Options(options.into())),
        }
    }

    pub(super) fn options(&self, value: Value) -> Vec<Value> {
        if let Shape::Options(options) = self.shape(value) { options.to_vec() } else { vec![value] }
    }

    /// What `change` makes of any option.
    pub(super) fn map(
        &mut self,
        value: Value,
        mut change: impl FnMut(&mut Self, Value) -> Value,
    ) -> Value {
        let changed: Vec<Value> =
            self.options(value).into_iter().map(|it| change(self, it)).collect();
        self.either(changed)
    }

    /// The term, if the value is exactly one that was written.
    pub(super) fn node(&self, value: Value) -> Option<&'a Node> {
        if let Shape::Written(Written(node)) = self.shape(value) { Some(node) } else { None }
    }

    pub(super) fn text(&self, value: Value) -> Option<&'a str> {
        self.node(value)?.as_text()
    }

    /// The elements, if the value is one list of a known length.
    pub(super) fn items(&mut self, value: Value) -> Option<Vec<Value>> {
        match self.shape(value) {
            Shape::Written(Written(node)) => {
                Some(node.as_list()?.iter().map(|it| self.written(it)).collect())
            }
            Shape::List(items) => {
                self.work += items.len();
                Some(items.to_vec())
            }
            Shape::Unknown | Shape::Computed | Shape::Many(_) | Shape::Options(_) => None,
        }
    }

    /// Any element of a list.
    pub(super) fn element(&mut self, list: Value) -> Value {
        self.map(list, |store, list| match store.shape(list) {
            Shape::Unknown | Shape::Computed => list,
            Shape::Many(element) => element,
            Shape::Written(_) | Shape::List(_) | Shape::Options(_) => {
                let items = store.items(list).unwrap_or_default();
                store.either(items)
            }
        })
    }

    /// A list of any of its elements.
    pub(super) fn shuffled(&mut self, list: Value) -> Value {
        let element = self.element(list);
        self.many(element)
    }

    pub(super) fn joined(&mut self, front: Value, back: Value) -> Value {
        match self.items(front).zip(self.items(back)) {
            Some((front, back)) if front.len() + back.len() <= LONGEST_BUILT => {
                self.list([front, back].concat())
            }
            _ => {
                let both = self.either([front, back]);
                self.shuffled(both)
            }
        }
    }

    /// `G_SBS`.
    pub(super) fn substituted(&mut self, value: Value, old: Atom<'a>, new: Value) -> Value {
        if self.is_spent(1) {
            return Value::UNKNOWN;
        }
        match self.shape(value) {
            Shape::Unknown => value,
            Shape::Computed => match old {
                Atom::Text(_) => value,
                Atom::Int(number) if is_hole(number) => value,
                Atom::Int(_) | Atom::Real(_) => self.either([value, new]),
            },
            Shape::Many(element) => {
                let element = self.substituted(element, old, new);
                self.many(element)
            }
            Shape::Options(_) => {
                self.map(value, |store, option| store.substituted(option, old, new))
            }
            Shape::Written(Written(node)) if node.as_list().is_none() => {
                if Atom::of(node) == Some(old) { new } else { value }
            }
            Shape::Written(Written(node)) if !self.holds(node, old) => value,
            Shape::Written(_) | Shape::List(_) => {
                let items = self.items(value).unwrap_or_default();
                let items =
                    items.into_iter().map(|item| self.substituted(item, old, new)).collect();
                self.list(items)
            }
        }
    }

    fn holds(&mut self, node: &'a Node, atom: Atom) -> bool {
        self.work += 1;
        Atom::of(node) == Some(atom) || node.items().iter().any(|item| self.holds(item, atom))
    }

    /// Adds the words anywhere in a value to `words`, and says whether those are all.
    pub(super) fn words(&mut self, value: Value, words: &mut Vec<&'a Node>) -> bool {
        if self.is_spent(1) {
            return false;
        }
        match self.shape(value) {
            Shape::Unknown => false,
            Shape::Computed => true,
            Shape::Written(Written(node)) => {
                node.each(&mut |part| {
                    self.work += 1;
                    words.extend(part.as_text().map(|_| part));
                });
                true
            }
            Shape::Many(element) => self.words(element, words),
            Shape::List(values) | Shape::Options(values) => {
                values.iter().filter(|&&inner| !self.words(inner, words)).count() == 0
            }
        }
    }
}
