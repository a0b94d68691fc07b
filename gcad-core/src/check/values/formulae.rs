//! What the secondary formulae do to possible values.

use super::follow::{Call, Follower};
use super::value::Value;
use super::{Among, EmptyRange, Holder};
use crate::check::data::Atom;
use crate::program::{Builtin, Formula, Spelling, Type};
use crate::term::TOLERANCE;

impl<'a> Follower<'a> {
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "only some types say anything of cells or Units"
    )]
    pub(super) fn secondary(&mut self, call: &Call<'a>) -> Vec<Value> {
        let Some(builtin) = call.callee.and_then(Builtin::named) else { return Vec::new() };
        let (mode, inputs) = match builtin.spelling(call.inputs.len()) {
            Some(Spelling::Short) => (Some("call"), &call.inputs[..]),
            Some(Spelling::Long) => (self.store.text(call.inputs[0]), &call.inputs[1..]),
            None => return Vec::new(),
        };
        for (&(name, ty), &input) in builtin.inputs.iter().zip(inputs) {
            match ty {
                Type::Query if name == "unit" => self.note_query(input, Holder::Unit, call.span),
                Type::Query if builtin.formula == Formula::Count => {
                    self.note_query(input, Holder::Either, call.span)
                }
                Type::Query => self.note_query(input, Holder::Cell, call.span),
                // What `G_AMUCS` turns may still be a template.
                Type::Positioning if builtin.formula != Formula::Reorient => {
                    self.note_positioning(input, call.span)
                }
                Type::Sizing => self.note_sizing(input),
                _ => {}
            }
        }
        let is_forgiven = mode != Some("call");
        let output = self.evaluate(builtin, inputs, call, !is_forgiven && !call.may_fail);
        let fallback = if is_forgiven { self.store.list(Vec::new()) } else { Value::NEVER };
        vec![self.store.either([output, fallback]); builtin.outputs.len()]
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "any other formula gives unknown values, which is always sound"
    )]
    fn evaluate(
        &mut self,
        builtin: &Builtin,
        inputs: &[Value],
        call: &Call,
        must_hold: bool,
    ) -> Value {
        let input = |index: usize| inputs.get(index).copied().unwrap_or(Value::UNKNOWN);
        let first = input(0);
        let store = &mut self.store;
        match builtin.formula {
            Formula::First | Formula::Last => {
                store.map(first, |store, list| match store.items(list) {
                    Some(items) if builtin.formula == Formula::First => {
                        *items.first().unwrap_or(&Value::NEVER)
                    }
                    Some(items) => *items.last().unwrap_or(&Value::NEVER),
                    None => store.element(list),
                })
            }
            Formula::ButFirst | Formula::ButLast => {
                store.map(first, |store, list| match store.items(list) {
                    Some(items) if items.is_empty() => Value::NEVER,
                    Some(items) if builtin.formula == Formula::ButFirst => {
                        store.list(items[1..].to_vec())
                    }
                    Some(items) => store.list(items[..items.len() - 1].to_vec()),
                    None => store.shuffled(list),
                })
            }
            Formula::Member => store.element(first),
            Formula::Empty => store.list(Vec::new()),
            Formula::Append => {
                let last = store.list(vec![input(1)]);
                store.map(first, |store, list| store.joined(list, last))
            }
            Formula::Join => store.map(first, |store, list| store.joined(list, input(1))),
            Formula::Substitute => {
                store.map(input(1), |store, old| match store.node(old).and_then(Atom::of) {
                    Some(old) => store.substituted(first, old, input(2)),
                    None => Value::UNKNOWN,
                })
            }
            Formula::Reorient => first,
            Formula::Property => self.property(first, input(1), must_hold),
            Formula::UnitProperty => {
                self.note_look_up(input(1), &Among::UnitProperties, must_hold);
                Value::UNKNOWN
            }
            Formula::AddProperty => {
                self.note_added_property(first, input(1), call.span);
                Value::COMPUTED
            }
            Formula::Between => {
                if must_hold {
                    self.note_range([first, input(1), input(2)], call);
                }
                Value::COMPUTED
            }
            Formula::Element => store.map(first, |store, list| {
                let position = store.node(input(1)).and_then(|index| index.as_number());
                match store.items(list).zip(position) {
                    Some((items, position)) => {
                        *items.get((position - 0.5) as usize).unwrap_or(&Value::NEVER)
                    }
                    None => store.element(list),
                }
            }),
            Formula::Order => store.shuffled(first),
            // The others give numbers, unless they hand on a part of what they were given.
            _ => {
                let has_no_words =
                    |&(_, ty): &(&str, Type)| matches!(ty, Type::Number | Type::Query | Type::Ocs);
                let is_wordless = builtin.outputs.iter().all(|output| output.1 == Type::Number)
                    || builtin.inputs.iter().all(has_no_words);
                if is_wordless { Value::COMPUTED } else { Value::UNKNOWN }
            }
        }
    }

    /// `G_PL`.
    fn property(&mut self, list: Value, keys: Value, must_find: bool) -> Value {
        let pair = self.store.element(list);
        let mut entries = Vec::new();
        for pair in self.store.options(pair) {
            match self.store.items(pair).as_deref() {
                Some(&[name, value]) => {
                    entries.push((self.store.node(name).and_then(Atom::of), value))
                }
                Some(_) => {}
                None => entries.push((None, self.store.element(pair))),
            }
        }
        let mut found = Vec::new();
        for key in self.store.options(keys) {
            let wanted = self.store.text(key).map(Atom::Text);
            let may_match =
                |name: &Option<Atom>| wanted.is_none() || name.is_none() || *name == wanted;
            let before = found.len();
            found.extend(
                entries.iter().filter(|(name, _)| may_match(name)).map(|&(_, value)| value),
            );
            if found.len() == before && wanted.is_some() {
                let names =
                    entries.iter().filter_map(|(name, _)| Some(name.as_ref()?.text()?.into()));
                self.note_look_up(key, &Among::Keys(names.collect()), must_find);
            }
        }
        self.store.either(found)
    }

    /// The inputs of `G_IN`. Under a choice, a range that was passed in may be empty on purpose.
    fn note_range(&mut self, inputs: [Value; 3], call: &Call) {
        let [low, high, step] = inputs.map(|input| {
            let node = self
                .store
                .node(input)
                .filter(|node| self.choices == 0 || call.span.covers(node.span))?;
            Some((node.as_number()?, node.span))
        });
        if let Some(((least, low), (most, high))) = low.zip(high)
            && least > most + TOLERANCE
        {
            self.notes.values.empty_ranges.push(EmptyRange::Backwards { low, high });
        }
        if let Some((_, span)) = step.filter(|&(step, _)| step <= 0.0) {
            self.notes.values.empty_ranges.push(EmptyRange::Step(span));
        }
    }
}
