//! What a program's written values say about properties, wherever those values may go.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::{Kind, Program, Property, StandardBody, StandardObject};
use crate::syntax::{Node, NodeKind, QueryForm};

/// A survey of every value in the source. It errs towards "this may be set".
#[derive(Default)]
pub(crate) struct Data<'a> {
    /// The name and the value in each `log_eq` and `log_ism`.
    pub(crate) tests: Vec<(&'a Node, &'a Node)>,
    /// For each name, the values in all other lists that look like `(name value)`.
    pub(crate) pairs: FxHashMap<Atom<'a>, Vec<&'a Node>>,
    /// The names and the values in the property lists of Units.
    pub(crate) unit_pairs: Vec<&'a Property>,
    /// Strings that a run may make into a property's name: those on their own, and the inputs of Units.
    pub(crate) loose: FxHashSet<&'a str>,
    /// Every string in any value.
    pub(crate) words: FxHashSet<&'a str>,
    /// Whether any reference is `apply`.
    pub(crate) applies: bool,
}

/// An atom as a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom<'a> {
    Int(i64),
    Real(u64),
    Text(&'a str),
}

impl<'a> Atom<'a> {
    pub(crate) fn of(node: &'a Node) -> Option<Atom<'a>> {
        match &node.kind {
            NodeKind::Int(value) => Some(Atom::Int(*value)),
            NodeKind::Real(value) => Some(Atom::Real((value + 0.0).to_bits())),
            NodeKind::Text(text) => Some(Atom::Text(text)),
            NodeKind::List(_) => None,
        }
    }

    /// `1.0` for `1`, and `1` for `1.0`.
    pub(super) fn twin(self) -> Option<Atom<'a>> {
        match self {
            Atom::Int(value) => Some(Atom::Real((value as f64).to_bits())),
            Atom::Real(bits) => Some(f64::from_bits(bits))
                .filter(|value| value.fract() == 0.0)
                .map(|value| Atom::Int(value as i64)),
            Atom::Text(_) => None,
        }
    }

    pub(crate) fn text(self) -> Option<&'a str> {
        if let Atom::Text(text) = self { Some(text) } else { None }
    }
}

/// The properties that a plan gives to its Unit and its Primitives.
pub(super) const PLAN_PROPERTIES: [&str; 4] = ["ID", "ROOM", "KIND", "FLOOR"];

impl<'a> Data<'a> {
    pub(crate) fn of(program: &'a Program) -> Data<'a> {
        let mut data = Data::default();
        // The engine adds these to Units and Instances.
        data.loose.extend(["UCS", "IUS", "IUP"]);
        for definition in &program.definitions {
            data.loose.extend(definition.inputs.iter().map(|input| input.text.as_str()));
            for property in &definition.properties {
                data.unit_pairs.push(property);
                data.value(&property.value);
            }
            for reference in &definition.references {
                data.applies |= reference.kind == Kind::Apply;
                reference
                    .inputs
                    .iter()
                    .filter(|input| input.as_list().is_some())
                    .for_each(|input| data.value(input));
            }
        }
        for goal in &program.goals {
            goal.values.iter().chain([&goal.property_lists]).for_each(|value| data.value(value));
        }
        program.standard_units.iter().for_each(|unit| data.standard(unit));
        data
    }

    fn standard(&mut self, object: &'a StandardObject) {
        match &object.body {
            StandardBody::Unit(children) => {
                self.unit_pairs.extend(&object.properties);
                object.properties.iter().for_each(|property| self.inner(&property.value));
                children.iter().for_each(|child| self.standard(child));
            }
            StandardBody::Primitive { .. } => {
                object
                    .properties
                    .iter()
                    .for_each(|property| self.pair(&property.name, &property.value));
            }
        }
    }

    fn value(&mut self, node: &'a Node) {
        if let Some(word) = node.as_text() {
            self.loose.insert(word);
            self.words.insert(word);
        }
        if let Some(query) = node.as_query() {
            return self.query(query);
        }
        match (node.head(), node.items()) {
            (Some(word), [_]) if word.starts_with("plc_") => {}
            (_, [name, value]) if name.as_list().is_none() => self.pair(name, value),
            (_, items) => items.iter().for_each(|item| self.value(item)),
        }
    }

    fn query(&mut self, query: QueryForm<'a>) {
        match query {
            QueryForm::Test { name, value } => {
                self.tests.push((name, value));
                for side in [name, value] {
                    side.each(&mut |part| self.words.extend(part.as_text()));
                }
            }
            QueryForm::Not(operands) | QueryForm::And(operands) | QueryForm::Or(operands) => {
                operands.iter().for_each(|operand| self.value(operand))
            }
        }
    }

    fn pair(&mut self, name: &'a Node, value: &'a Node) {
        self.words.extend(name.as_text());
        if let Some(name) = Atom::of(name) {
            self.pairs.entry(name).or_default().push(value);
        }
        self.inner(value);
    }

    /// A property's value, which is no name even if it is a string.
    fn inner(&mut self, value: &'a Node) {
        match value.as_text() {
            Some(word) => drop(self.words.insert(word)),
            None => self.value(value),
        }
    }
}
