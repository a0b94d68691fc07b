//! Noting the words in the values that reach a Primitive, an Instance or a Query.

use super::follow::Follower;
use super::notes::{Pair, name_of};
use super::value::Value;
use super::{Among, EmptyRange, Holder, LookUp, Test};
use crate::program::{StandardBody, StandardObject};
use crate::source::Span;
use crate::syntax::{Node, QueryWord};
use crate::term::TOLERANCE;

impl<'a> Follower<'a> {
    /// The maps, the standard Units, the plans and the drawings.
    pub(super) fn note_fixed_forms(&mut self) {
        let program = self.program;
        for list in program.goals.iter().flat_map(|goal| goal.property_lists.items()) {
            let properties = self.store.written(list);
            self.note_properties(properties, list.span);
        }
        program.standard_units.iter().for_each(|unit| self.note_standard(unit));
        program.plans.iter().for_each(|(_, plan)| self.note_plan(plan));
        for drawing in &program.drawings {
            drawing.each(&mut |node| {
                if node.query_word().is_some_and(QueryWord::takes_pair) {
                    let query = self.store.written(node);
                    self.note_test(query, Holder::Either, node.span, false);
                }
            });
        }
    }

    fn note_standard(&mut self, object: &'a StandardObject) {
        for property in &object.properties {
            let Some(name) = property.name.as_text() else { continue };
            let value = self.store.written(&property.value);
            match object.body {
                StandardBody::Unit(_) => self.note_unit_property(name, value, object.span),
                // A piece that is never placed asks for nothing.
                StandardBody::Primitive { .. } if name == "APA" => {
                    self.note_test(value, Holder::Cell, object.span, false)
                }
                StandardBody::Primitive { .. } => self.note_pair(Holder::Cell, name, value, None),
            }
        }
        if let StandardBody::Unit(children) = &object.body {
            children.iter().for_each(|child| self.note_standard(child));
        }
    }

    fn note_plan(&mut self, plan: &'a Node) {
        let id = self.store.written(plan.descend(&[1]));
        self.note_unit_property("ID", id, plan.span);
        plan.each(&mut |clause| {
            let property = match clause.head() {
                Some("room" | "corridor" | "stairs" | "obstacle") => "ROOM",
                Some("floor") => "FLOOR",
                _ => return,
            };
            if let Some(name) = clause.items().get(1).filter(|name| name.as_text().is_some()) {
                let name = self.store.written(name);
                self.note_pair(Holder::Cell, property, name, None);
            }
        });
    }

    fn note_pair(&mut self, holder: Holder, name: &'a str, value: Value, test: Option<Test>) {
        self.notes.pairs.push(Pair {
            holder,
            name,
            value,
            test,
            is_reached: self.notes.is_reached,
        });
    }

    pub(super) fn note_unit_property(&mut self, name: &'a str, value: Value, at: Span) {
        if !self.notes.values.unit_properties.contains(name) {
            self.notes.values.unit_properties.insert(name.into());
        }
        match name {
            "FLT" => self.note_test(value, Holder::Cell, at, false),
            "ID_UCS" | "ID_OCS" => self.note_test(value, Holder::Either, at, false),
            _ => self.note_pair(Holder::Unit, name, value, None),
        }
    }

    pub(super) fn note_added_property(&mut self, names: Value, value: Value, at: Span) {
        for name in self.store.options(names) {
            match self.store.text(name) {
                Some(name) => self.note_unit_property(name, value, at),
                None if name == Value::UNKNOWN => self.notes.open(Holder::Unit),
                None => {}
            }
        }
    }

    /// A property list that is imprinted.
    pub(super) fn note_properties(&mut self, list: Value, at: Span) {
        if !self.notes.seen.insert((list, Holder::Cell, None)) && list != Value::UNKNOWN {
            return;
        }
        let pairs = self.store.element(list);
        for (name, value) in self.pairs(pairs) {
            match name.map(Node::as_text) {
                Some(Some("APA")) => self.note_test(value, Holder::Cell, at, false),
                Some(Some(name)) => self.note_pair(Holder::Cell, name, value, None),
                Some(None) => {}
                None => self.notes.open(Holder::Cell),
            }
        }
    }

    /// Each `(name value)` that a value may be. The name is `None` if it could be any word.
    fn pairs(&mut self, pairs: Value) -> Vec<(Option<&'a Node>, Value)> {
        let mut found = Vec::new();
        for pair in self.store.options(pairs) {
            match self.store.items(pair).as_deref() {
                Some(&[names, value]) => {
                    let names =
                        self.store.options(names).into_iter().filter(|&it| it != Value::COMPUTED);
                    found.extend(names.map(|name| (self.store.node(name), value)));
                }
                None if self.store.node(pair).is_none() => found.push((None, Value::UNKNOWN)),
                Some(_) | None => {}
            }
        }
        found
    }

    pub(super) fn note_positioning(&mut self, positioning: Value, at: Span) {
        for option in self.store.options(positioning) {
            let regions = self.store.items(option).unwrap_or(vec![Value::UNKNOWN]);
            regions
                .into_iter()
                .take(2)
                .for_each(|region| self.note_query(region, Holder::Cell, at));
        }
    }

    pub(super) fn note_query(&mut self, query: Value, holder: Holder, at: Span) {
        self.note_test(query, holder, at, true);
    }

    /// A Query, or a list of them.
    fn note_test(&mut self, query: Value, holder: Holder, at: Span, is_needed: bool) {
        if self.store.is_spent(1) || !self.notes.seen.insert((query, holder, Some(is_needed))) {
            return;
        }
        for option in self.store.options(query) {
            let Some(items) = self.store.items(option) else {
                match self.store.element(option) {
                    Value::UNKNOWN => self.notes.values.has_unknown_tests |= self.notes.is_reached,
                    inner => self.note_test(inner, holder, at, false),
                }
                continue;
            };
            let word = items.first().and_then(|&head| QueryWord::named(self.store.text(head)?));
            if word.is_some_and(QueryWord::takes_pair)
                && let &[_, pair] = items.as_slice()
            {
                let test = Test { at, is_needed, is_reached: self.notes.is_reached };
                self.note_comparison(pair, holder, test);
            } else {
                let is_needed = is_needed && !matches!(word, Some(QueryWord::Or | QueryWord::Not));
                items
                    .into_iter()
                    .for_each(|operand| self.note_test(operand, holder, at, is_needed));
            }
        }
    }

    fn note_comparison(&mut self, pair: Value, holder: Holder, test: Test) {
        for (name, value) in self.pairs(pair) {
            self.notes.values.has_unknown_tests |= name.is_none() && test.is_reached;
            let Some((node, name)) = name.and_then(|node| Some((node, node.as_text()?))) else {
                continue;
            };
            self.note_pair(holder, name, value, Some(test));
            if holder != Holder::Cell {
                let look_up = LookUp {
                    word: name_of(node),
                    among: Among::TestedProperties,
                    must_find: false,
                };
                self.notes.values.look_ups.push(look_up);
            }
        }
    }

    pub(super) fn note_look_up(&mut self, names: Value, among: &Among, must_find: bool) {
        for name in self.store.options(names) {
            self.notes.values.has_unknown_tests |= name == Value::UNKNOWN && self.notes.is_reached;
            if let Some(word) = self.store.node(name).filter(|node| node.as_text().is_some()) {
                let must_find = must_find && self.notes.is_reached;
                self.notes.values.look_ups.push(LookUp {
                    word: name_of(word),
                    among: among.clone(),
                    must_find,
                });
            }
        }
    }

    /// The bounds in a Sizing List, where both are written side by side.
    pub(super) fn note_sizing(&mut self, sizing: Value) {
        let parts = self.store.items(sizing).unwrap_or_default();
        for half in parts.chunks_exact(2) {
            let Some((formula, arguments)) = self.store.node(half[0]).zip(self.store.node(half[1]))
            else {
                continue;
            };
            let bounds =
                arguments.items().rchunks_exact(2).filter(|_| formula.head() != Some("plc_A_std"));
            for pair in bounds {
                if let Some((least, most)) = pair[0].as_number().zip(pair[1].as_number())
                    && least > most + TOLERANCE
                {
                    self.notes
                        .values
                        .empty_ranges
                        .push(EmptyRange::Backwards { low: pair[0].span, high: pair[1].span });
                }
            }
        }
    }
}
