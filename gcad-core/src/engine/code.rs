//! A program made ready to execute: symbols resolved to slots, and constants stored in a heap.
//!
//! Compiling never fails. What the checker would refuse is disconfirmed when it is reached.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::heap::{Heap, Value};
use super::meaning::ClassId;
use super::objectives::{self, Objective};
use super::world::{Body, Object, World};
use crate::hash::{self, mix};
use crate::program::{
    Builtin, Connective, Definition, Goal, Kind, Program, Property, StandardBody, StandardObject,
};
use crate::source::Span;
use crate::space::{Grid, Rect, SpatialMap};
use crate::term::{Properties, Term};

pub(crate) struct Code {
    /// The definitions in the program's order, then the standard Units and the given goals.
    pub(super) units: Vec<UnitCode>,
    pub(super) sites: Vec<Site>,
    pub(super) goals: Vec<GoalCode>,
    pub(super) units_by_name: FxHashMap<SmolStr, u32>,
    /// Each with its position among the last goal's outputs.
    pub(super) objectives: Vec<(Objective, Option<usize>)>,
    /// By file: whether it is the user's own, rather than a library.
    pub(super) own_files: Vec<bool>,
    /// What each execution starts from.
    pub(super) heap: Heap,
    pub(super) world: World,
}

pub(super) struct UnitCode {
    pub(super) name: SmolStr,
    /// The name as a value.
    pub(super) word: Value,
    pub(super) span: Span,
    pub(super) connective: Connective,
    pub(super) input_count: usize,
    /// The symbol of each slot, the inputs first.
    pub(super) symbols: Vec<Value>,
    /// What the slots after the inputs start with.
    pub(super) initial: Vec<Value>,
    pub(super) properties: Vec<(Value, Value)>,
    /// Whether an input or a property has a say in its filter or its OCS.
    pub(super) is_steered: bool,
    /// Whether it only works out the braces of one reference, and so is no Unit of the user's.
    pub(super) is_helper: bool,
    pub(super) sites: Range<u32>,
    pub(super) outputs: Vec<u32>,
}

/// A reference.
pub(super) struct Site {
    pub(super) span: Span,
    /// Its part in a choice's address. It survives edits to other definitions.
    pub(super) salt: u64,
    pub(super) callee: Callee,
    pub(super) inputs: Vec<Operand>,
    /// The strings in its constants, and in the properties that it passes on.
    pub(super) words: Vec<Value>,
    pub(super) outputs: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Callee {
    Primitive,
    Instance,
    Unit(u32),
    Formula(&'static Builtin),
    Apply,
    Undefined(Value),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operand {
    Slot(u32),
    Constant(Value),
}

pub(super) struct GoalCode {
    pub(super) span: Span,
    pub(super) map: SpatialMap,
    /// The map in the heap's classes, and the area that each class covers on it.
    pub(super) grid: Grid,
    pub(super) extents: Vec<(ClassId, Rect)>,
    pub(super) body: GoalBody,
}

pub(super) enum GoalBody {
    Call(Callee, Vec<Value>),
    Given { unit: u32, layouts: Arc<dyn Layouts> },
}

/// A goal that is no procedure, but a choice among layouts that were found some other way.
pub(crate) struct GivenGoal {
    /// How many `evolve` goals come before it.
    pub(crate) position: usize,
    /// Its Unit's `ID`.
    pub(crate) name: SmolStr,
    pub(crate) span: Span,
    pub(crate) layouts: Arc<dyn Layouts>,
}

/// The options of a [`GivenGoal`].
pub(crate) trait Layouts: Send + Sync {
    fn count(&self) -> usize;
    /// Whether these are all that there are.
    fn is_whole(&self) -> bool;
    /// Why there are none, if so.
    fn why_none(&self) -> String;
    /// Each Primitive of one layout, and the goal's outputs.
    fn layout(&self, index: usize) -> (Vec<(Rect, Properties)>, Vec<Term>);
}

impl Code {
    pub(crate) fn compile(program: &Program, given: Vec<GivenGoal>) -> Code {
        let units_by_name =
            program.by_name.iter().map(|(name, &index)| (name.clone(), index as u32)).collect();
        let mut code = Code {
            units: Vec::new(),
            sites: Vec::new(),
            goals: Vec::new(),
            units_by_name,
            objectives: objectives::locate(program),
            own_files: super::blame::own_files(program.sources()),
            heap: Heap::new(),
            world: World::default(),
        };
        program.definitions.iter().for_each(|definition| code.define(definition));
        program.standard_units.iter().for_each(|object| code.add_standard(object));
        let mut given = given.into_iter().peekable();
        for position in 0..=program.goals.len() {
            while let Some(goal) = given.next_if(|goal| goal.position <= position) {
                code.add_given(goal);
            }
            if let Some(goal) = program.goals.get(position) {
                code.add_goal(goal);
            }
        }
        code
    }

    /// Whether some given goal has more layouts than it offers.
    pub(crate) fn has_gaps(&self) -> bool {
        self.goals.iter().any(
            |goal| matches!(&goal.body, GoalBody::Given { layouts, .. } if !layouts.is_whole()),
        )
    }

    pub(super) fn callee(&self, kind: Kind, name: Option<&SmolStr>) -> Option<Callee> {
        match kind {
            Kind::Primitive => Some(Callee::Primitive),
            Kind::Instance => Some(Callee::Instance),
            Kind::Apply => Some(Callee::Apply),
            Kind::Unit => self.units_by_name.get(name?).map(|&unit| Callee::Unit(unit)),
            Kind::Secondary => Builtin::named(name?).map(Callee::Formula),
        }
    }

    fn resolve(&mut self, kind: Kind, name: Option<&SmolStr>) -> Callee {
        self.callee(kind, name)
            .unwrap_or_else(|| Callee::Undefined(self.heap.text(name.map_or("", |name| name))))
    }

    fn pairs(&mut self, properties: &[Property]) -> Vec<(Value, Value)> {
        properties
            .iter()
            .map(|pair| {
                (self.heap.value(&pair.name.to_term()), self.heap.value(&pair.value.to_term()))
            })
            .collect()
    }

    fn define(&mut self, definition: &Definition) {
        let properties = self.pairs(&definition.properties);
        let mut slots = Slots::default();
        for input in &definition.inputs {
            slots.add(self.heap.text(&input.text), Value::Unset);
        }
        for &(name, value) in &properties {
            if matches!(name, Value::Text(_)) && !slots.by_symbol.contains_key(&name) {
                slots.add(name, value);
            }
        }
        let is_steered = slots
            .symbols
            .iter()
            .any(|name| [Value::FLT, Value::UCS, Value::ID_UCS, Value::ID_OCS].contains(name));
        let first_site = self.sites.len() as u32;
        let salt = hash::of_text(&definition.name.text);
        for (index, reference) in definition.references.iter().enumerate() {
            let callee =
                self.resolve(reference.kind, reference.callee.as_ref().map(|name| &name.text));
            let operand = |input: &crate::syntax::Node| match self.heap.value(&input.to_term()) {
                symbol @ Value::Text(_) => Operand::Slot(slots.find(symbol)),
                constant => Operand::Constant(constant),
            };
            let inputs: Vec<Operand> = reference.inputs.iter().map(operand).collect();
            let mut words = Vec::new();
            for input in &inputs {
                let written = match *input {
                    Operand::Slot(slot) => slots.values[slot as usize],
                    Operand::Constant(value) => value,
                };
                self.heap.collect_words(written, &mut words);
            }
            let outputs = reference
                .outputs
                .iter()
                .map(|output| slots.find(self.heap.text(&output.text)))
                .collect();
            self.sites.push(Site {
                span: reference.span,
                salt: mix(salt, index as u64),
                callee,
                inputs,
                words,
                outputs,
            });
        }
        let outputs = definition
            .outputs
            .iter()
            .map(|output| slots.find(self.heap.text(&output.text)))
            .collect();
        self.units.push(UnitCode {
            name: definition.name.text.clone(),
            word: self.heap.text(&definition.name.text),
            span: definition.name.span,
            connective: definition.connective,
            input_count: definition.inputs.len(),
            initial: slots.values.split_off(definition.inputs.len()),
            symbols: slots.symbols,
            properties,
            is_steered,
            is_helper: definition.is_helper,
            sites: first_site..self.sites.len() as u32,
            outputs,
        });
    }

    /// Adds a Unit that has properties and nothing to execute.
    fn add_fixed_unit(&mut self, span: Span, properties: Vec<(Value, Value)>) -> u32 {
        let id = properties.iter().find(|&&(name, _)| name == Value::ID).map(|&(_, id)| id);
        let name: SmolStr = id.map_or("unit".into(), |id| {
            self.heap.as_text(id).cloned().unwrap_or_else(|| self.heap.term(id).brief().into())
        });
        self.units.push(UnitCode {
            word: self.heap.text(&name),
            name,
            span,
            connective: Connective::And,
            input_count: 0,
            symbols: Vec::new(),
            initial: Vec::new(),
            properties,
            is_steered: true,
            is_helper: false,
            sites: 0..0,
            outputs: Vec::new(),
        });
        self.units.len() as u32 - 1
    }

    fn add_standard(&mut self, object: &StandardObject) {
        let pairs = self.pairs(&object.properties);
        match object.body {
            StandardBody::Primitive { ocs, width, depth } => {
                let pairs: Vec<Value> =
                    pairs.into_iter().map(|(name, value)| self.heap.list(&[name, value])).collect();
                let list = self.heap.list_id(&pairs);
                let body = Body::Primitive { class: self.heap.class_of(list), width, depth };
                self.world.add(Object { span: object.span, ocs: Some(ocs), body }, 1);
            }
            StandardBody::Unit(ref children) => {
                let unit = self.add_fixed_unit(object.span, pairs);
                let index = self.world.open_unit(unit, object.span, &[]);
                children.iter().for_each(|child| self.add_standard(child));
                // A Unit with a misshapen filter stays unfinished, so that no Instance finds it.
                if self.world.close_unit(index, &self.units, &mut self.heap).is_ok() {
                    let _ = self.world.parts(index, &mut self.heap);
                }
            }
        }
    }

    fn class(&mut self, properties: &Properties) -> ClassId {
        let list = self.heap.value(&properties.to_term());
        self.heap.class(list).unwrap_or_default()
    }

    fn add_goal(&mut self, goal: &Goal) {
        let values = goal.values.iter().map(|value| self.heap.value(&value.to_term())).collect();
        let callee = self.resolve(Kind::Unit, Some(&goal.unit.text));
        self.push_goal(goal.span, goal.map.clone(), GoalBody::Call(callee, values));
    }

    fn add_given(&mut self, goal: GivenGoal) {
        let properties = vec![
            (Value::ID, self.heap.text(&goal.name)),
            (Value::UCS, self.heap.ocs_value(crate::space::Ocs::WORLD)),
        ];
        let unit = self.add_fixed_unit(goal.span, properties);
        self.push_goal(
            goal.span,
            SpatialMap::default(),
            GoalBody::Given { unit, layouts: goal.layouts },
        );
    }

    fn push_goal(&mut self, span: Span, map: SpatialMap, body: GoalBody) {
        let classes: Vec<ClassId> =
            map.classes.iter().map(|properties| self.class(properties)).collect();
        let cells = || {
            (0..=map.ys().len())
                .flat_map(|row| (0..=map.xs().len()).map(move |column| (column, row)))
        };
        let class = |(column, row)| classes[map.grid.class(column, row) as usize];
        let mut extents = std::collections::BTreeMap::new();
        for cell in cells() {
            let rect = map.grid.rect(cell.0, cell.1);
            extents
                .entry(class(cell))
                .and_modify(|extent: &mut Rect| *extent = extent.union(rect))
                .or_insert(rect);
        }
        let grid = Grid::new(map.xs(), map.ys(), cells().map(class));
        self.goals.push(GoalCode { span, grid, extents: extents.into_iter().collect(), map, body });
    }
}

#[derive(Default)]
struct Slots {
    symbols: Vec<Value>,
    values: Vec<Value>,
    by_symbol: FxHashMap<Value, u32>,
}

impl Slots {
    fn add(&mut self, symbol: Value, value: Value) -> u32 {
        let slot = *self.by_symbol.entry(symbol).or_insert(self.symbols.len() as u32);
        self.symbols.push(symbol);
        self.values.push(value);
        slot
    }

    fn find(&mut self, symbol: Value) -> u32 {
        self.by_symbol.get(&symbol).copied().unwrap_or_else(|| self.add(symbol, Value::Unset))
    }
}
