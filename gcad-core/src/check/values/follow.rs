//! Running the Units on possible values, with every choice taken at once.
//!
//! A Unit's outputs are remembered for each list of inputs. The branches of a `G_OR` and the
//! elements of a `G_ONE` are all followed, and their outputs are joined. A `G_REC` is followed
//! round by round until its symbols repeat. Past a limit, those that still change are made unknown,
//! which is the widening that ends every loop.
//!
//! A limit should cost only precision: what it cuts off is taken as unknown, and the checker says
//! nothing about the unknown.

use rustc_hash::{FxHashMap, FxHashSet};

use super::notes::Notes;
use super::value::{Store, Value};
use super::{Among, Holder, Values};
use crate::program::{Connective, Definition, Kind, Program, Reference};
use crate::source::Span;

/// Calls inside calls. A deeper one waits its turn, and its outputs are unknown.
const DEEPEST: usize = 40;
/// The different lists of inputs that one Unit is run with. After those its inputs are unknown.
const MOST_CONTEXTS: usize = 500;
/// The rounds of a `G_REC` that are followed one by one. What still changes then is unknown.
const MOST_ROUNDS: usize = 64;

type Symbols<'a> = FxHashMap<&'a str, Value>;

pub(super) fn run(program: &Program) -> Values {
    let mut follower = Follower {
        program,
        store: Store::new(),
        notes: Notes::default(),
        results: FxHashMap::default(),
        contexts: vec![0; program.definitions.len()],
        waiting: Vec::new(),
        depth: 0,
        choices: 0,
    };
    follower.notes.is_reached = true;
    follower.note_fixed_forms();
    for goal in &program.goals {
        let values = goal.values.iter().map(|value| follower.store.written(value)).collect();
        follower.waiting.extend(program.by_name.get(&goal.unit.text).map(|&unit| (unit, values)));
    }
    follower.finish_waiting();
    // The editor also asks about a Unit that nothing calls yet.
    follower.notes.is_reached = false;
    for (unit, definition) in program.definitions.iter().enumerate() {
        if follower.contexts[unit] == 0 && !definition.is_helper {
            follower.unit(unit, vec![Value::UNKNOWN; definition.inputs.len()]);
            follower.finish_waiting();
        }
    }
    follower.notes.finish(&mut follower.store)
}

pub(super) struct Follower<'a> {
    pub(super) program: &'a Program,
    pub(super) store: Store<'a>,
    pub(super) notes: Notes<'a>,
    /// The outputs of each Unit for each list of inputs. Unknown while it runs, which ends a recursion.
    results: FxHashMap<(usize, Vec<Value>), Vec<Value>>,
    contexts: Vec<usize>,
    waiting: Vec<(usize, Vec<Value>)>,
    depth: usize,
    /// The open `G_OR` and `G_ONE` Units, under which a reference may be meant to fail.
    pub(super) choices: usize,
}

/// A reference with the values of its inputs.
pub(super) struct Call<'a> {
    pub(super) span: Span,
    pub(super) kind: Kind,
    pub(super) callee: Option<&'a str>,
    pub(super) inputs: Vec<Value>,
    /// Whether it is the condition of a `G_REC`.
    pub(super) may_fail: bool,
}

impl<'a> Follower<'a> {
    fn finish_waiting(&mut self) {
        while let Some((unit, inputs)) = self.waiting.pop() {
            self.unit(unit, inputs);
        }
    }

    fn unit(&mut self, unit: usize, mut inputs: Vec<Value>) -> Vec<Value> {
        let definition = &self.program.definitions[unit];
        let unknown = vec![Value::UNKNOWN; definition.outputs.len()];
        if self.contexts[unit] > MOST_CONTEXTS {
            inputs.fill(Value::UNKNOWN);
        }
        inputs.resize(definition.inputs.len(), Value::UNKNOWN);
        let key = (unit, inputs);
        if let Some(outputs) = self.results.get(&key) {
            return outputs.clone();
        }
        if self.store.is_spent(1) {
            return unknown;
        }
        if self.depth >= DEEPEST {
            self.waiting.push(key);
            return unknown;
        }
        self.results.insert(key.clone(), unknown);
        self.contexts[unit] += 1;
        let mut symbols = Symbols::default();
        for (input, &value) in definition.inputs.iter().zip(&key.1) {
            symbols.entry(&input.text).or_insert(value);
            self.note_unit_property(&input.text, value, definition.span);
        }
        for property in &definition.properties {
            let Some(name) = property.name.as_text() else { continue };
            let value = self.store.written(&property.value);
            symbols.entry(name).or_insert(value);
            self.note_unit_property(name, value, property.name.span);
        }
        let is_choice = matches!(definition.connective, Connective::Or | Connective::One);
        self.depth += 1;
        self.choices += usize::from(is_choice);
        let outputs = self.body(definition, symbols);
        self.choices -= usize::from(is_choice);
        self.depth -= 1;
        self.results.insert(key, outputs.clone());
        outputs
    }

    fn body(&mut self, definition: &'a Definition, mut symbols: Symbols<'a>) -> Vec<Value> {
        // What the symbols may be when the Unit ends.
        let mut endings = Vec::new();
        match (definition.connective, definition.references.as_slice()) {
            (Connective::Or, branches) => {
                for branch in branches {
                    let outputs = self.reference(definition, branch, &symbols);
                    endings.push(self.outputs(definition, &bound(branch, outputs).collect()));
                }
            }
            (Connective::One | Connective::All, [only]) => {
                let outputs = self.quantified(definition, only, &symbols);
                endings.push(self.outputs(definition, &bound(only, outputs).collect()));
            }
            (Connective::Rec, [condition, round]) => {
                endings = self.rounds(definition, condition, round, symbols);
            }
            (_, references) => {
                for reference in references {
                    let outputs = self.reference(definition, reference, &symbols);
                    symbols.extend(bound(reference, outputs));
                }
                return self.outputs(definition, &symbols);
            }
        }
        self.merged(&endings, definition.outputs.len())
    }

    fn outputs(&mut self, definition: &Definition, symbols: &Symbols) -> Vec<Value> {
        let nothing = self.store.list(Vec::new());
        let value = |name: &str| symbols.get(name).copied().unwrap_or(nothing);
        definition.outputs.iter().map(|output| value(&output.text)).collect()
    }

    /// For each of `count` positions, any of the values that the rows have there.
    fn merged(&mut self, rows: &[Vec<Value>], count: usize) -> Vec<Value> {
        (0..count).map(|position| self.store.either(column(rows, position))).collect()
    }

    fn quantified(
        &mut self,
        definition: &'a Definition,
        reference: &'a Reference,
        symbols: &Symbols<'a>,
    ) -> Vec<Value> {
        let count = reference.outputs.len();
        let mut shared = self.inputs(reference, symbols);
        let list = shared.pop().unwrap_or(Value::UNKNOWN);
        let items = self.store.items(list);
        let elements = items.clone().unwrap_or_else(|| {
            let element = self.store.element(list);
            self.store.options(element)
        });
        let rows: Vec<Vec<Value>> = (elements.into_iter())
            .map(|element| {
                self.call(
                    definition,
                    Call::of(reference, [&shared[..], &[element]].concat()),
                    symbols,
                )
            })
            .collect();
        match (definition.connective, items) {
            (Connective::All, Some(_)) => (0..count)
                .map(|position| self.store.list(column(&rows, position).collect()))
                .collect(),
            (Connective::All, None) => {
                self.merged(&rows, count).into_iter().map(|any| self.store.many(any)).collect()
            }
            _ => self.merged(&rows, count),
        }
    }

    /// The outputs after each number of rounds, up to the round that changes nothing.
    fn rounds(
        &mut self,
        definition: &'a Definition,
        condition: &'a Reference,
        round: &'a Reference,
        mut symbols: Symbols<'a>,
    ) -> Vec<Vec<Value>> {
        let mut endings = Vec::new();
        let mut seen = FxHashSet::default();
        loop {
            let test =
                Call { may_fail: true, ..Call::of(condition, self.inputs(condition, &symbols)) };
            let mut at_end = symbols.clone();
            at_end.extend(bound(condition, self.call(definition, test, &symbols)));
            endings.push(self.outputs(definition, &at_end));
            let mut next: Vec<(&str, Value)> =
                bound(round, self.reference(definition, round, &symbols)).collect();
            // Widening: an unknown value cannot change again, so the symbols soon repeat.
            if endings.len() > MOST_ROUNDS {
                for (_, value) in
                    next.iter_mut().filter(|(name, value)| symbols.get(name) != Some(value))
                {
                    *value = Value::UNKNOWN;
                }
            }
            if next.iter().any(|&(_, value)| value == Value::NEVER) || !seen.insert(next.clone()) {
                return endings;
            }
            symbols.extend(next);
        }
    }

    fn inputs(&mut self, reference: &'a Reference, symbols: &Symbols) -> Vec<Value> {
        let value = |input: &'a crate::syntax::Node| match input.as_text() {
            Some(symbol) => symbols.get(symbol).copied().unwrap_or(Value::UNKNOWN),
            None => self.store.written(input),
        };
        reference.inputs.iter().map(value).collect()
    }

    fn reference(
        &mut self,
        definition: &'a Definition,
        reference: &'a Reference,
        symbols: &Symbols<'a>,
    ) -> Vec<Value> {
        let call = Call::of(reference, self.inputs(reference, symbols));
        self.call(definition, call, symbols)
    }

    /// The outputs of a call. Those that are left out are unknown.
    fn call(
        &mut self,
        definition: &'a Definition,
        call: Call<'a>,
        symbols: &Symbols<'a>,
    ) -> Vec<Value> {
        if self.store.is_spent(1 + call.inputs.len()) {
            return Vec::new();
        }
        match (call.kind, call.inputs.as_slice()) {
            (Kind::Unit, _) => match call.callee.and_then(|name| self.program.by_name.get(name)) {
                Some(&unit) => self.unit(unit, call.inputs),
                None => Vec::new(),
            },
            (Kind::Secondary, _) => self.secondary(&call),
            (Kind::Primitive, &[properties, positioning, sizing]) => {
                self.note_properties(properties, call.span);
                self.note_positioning(positioning, call.span);
                self.note_sizing(sizing);
                vec![Value::COMPUTED; 3]
            }
            (Kind::Instance, &[positioning, unit, filter, list]) => {
                self.note_positioning(positioning, call.span);
                self.note_query(unit, Holder::Unit, call.span);
                self.note_query(filter, Holder::Cell, call.span);
                self.note_properties(list, call.span);
                vec![Value::COMPUTED; 2]
            }
            (Kind::Apply, &[reference]) if self.depth < 2 * DEEPEST => {
                self.depth += 1;
                let rows: Vec<Vec<Value>> = (self.store.options(reference).into_iter())
                    .flat_map(|option| self.applied(definition, option, call.span, symbols))
                    .collect();
                self.depth -= 1;
                self.merged(&rows, rows.iter().map(Vec::len).max().unwrap_or(0))
            }
            (Kind::Primitive | Kind::Instance | Kind::Apply, _) => self.lose_track(),
        }
    }

    /// The outputs of each call that a value may spell.
    fn applied(
        &mut self,
        definition: &'a Definition,
        reference: Value,
        span: Span,
        symbols: &Symbols<'a>,
    ) -> Vec<Vec<Value>> {
        let parts = self.store.items(reference).unwrap_or_default();
        let [kind, callee, arguments, _] = parts[..] else { return vec![self.lose_track()] };
        let kind = self.store.node(kind).and_then(Kind::of);
        let Some((kind, arguments)) = kind.zip(self.store.items(arguments)) else {
            return vec![self.lose_track()];
        };
        let mut inputs = Vec::new();
        for argument in arguments {
            self.note_look_up(argument, &Among::Symbols(definition.span), false);
            inputs.push(self.store.map(argument, |store, option| match store.text(option) {
                Some(symbol) => symbols.get(symbol).copied().unwrap_or(Value::UNKNOWN),
                None => option,
            }));
        }
        if kind == Kind::Unit {
            self.note_look_up(callee, &Among::Units, true);
        }
        let mut rows = Vec::new();
        for name in self.store.options(callee) {
            let call = Call {
                span,
                kind,
                callee: self.store.text(name),
                inputs: inputs.clone(),
                may_fail: false,
            };
            rows.push(if name == Value::UNKNOWN {
                self.lose_track()
            } else {
                self.call(definition, call, symbols)
            });
        }
        rows
    }

    /// Notes a call that could do anything, and gives its outputs.
    fn lose_track(&mut self) -> Vec<Value> {
        self.notes.lose_track();
        Vec::new()
    }
}

impl<'a> Call<'a> {
    fn of(reference: &'a Reference, inputs: Vec<Value>) -> Call<'a> {
        let callee = reference.callee.as_ref().map(|name| name.text.as_str());
        Call { span: reference.span, kind: reference.kind, callee, inputs, may_fail: false }
    }
}

fn column(rows: &[Vec<Value>], position: usize) -> impl Iterator<Item = Value> {
    rows.iter().map(move |row| row.get(position).copied().unwrap_or(Value::UNKNOWN))
}

/// A reference's output symbols with their values.
fn bound(reference: &Reference, outputs: Vec<Value>) -> impl Iterator<Item = (&str, Value)> {
    let values = outputs.into_iter().chain(std::iter::repeat(Value::UNKNOWN));
    reference.outputs.iter().map(|output| output.text.as_str()).zip(values)
}
