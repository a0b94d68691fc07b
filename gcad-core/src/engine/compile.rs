//! Turning a program into [`Code`]: symbols are resolved to slots, and constants stored in a heap.
//!
//! Compiling never fails. What the checker would refuse is disconfirmed when it is reached.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::code::{Code, GivenGoal, GoalBody, GoalCode};
use super::heap::Heap;
use super::objectives;
use super::unit_code::{Callee, Operand, Shortcut, Site, UnitCode};
use super::value::{ClassId, Value};
use super::world::{Body, Object, World};
use crate::hash::{self, mix};
use crate::program::{
    Connective, Definition, Goal, Kind, Program, Property, StandardBody, StandardObject,
};
use crate::source::Span;
use crate::space::{Grid, Rect, SpatialMap};
use crate::term::Properties;

impl Code {
    pub(crate) fn compile(program: &Program, given: Vec<GivenGoal>) -> Code {
        let mut heap = Heap::new();
        let units_by_name =
            program.by_name.iter().map(|(name, &index)| (heap.text(name), index as u32)).collect();
        let mut code = Code {
            units: Vec::new(),
            sites: Vec::new(),
            goals: Vec::new(),
            units_by_name,
            objectives: objectives::locate(program),
            own_files: super::blame::own_files(program.sources()),
            heap,
            world: World::default(),
        };
        program.definitions.iter().for_each(|definition| code.define(definition));
        super::fast_path::prepare(&code.units, &mut code.sites);
        program.standard_units.iter().for_each(|object| code.add_standard(object));
        code.world.standard_units =
            code.world.units.iter().take_while(|unit| unit.end.is_some()).count() as u32;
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

    fn resolve(&mut self, kind: Kind, name: Option<&SmolStr>) -> Callee {
        let word = self.heap.text(name.map_or("", |name| name));
        let known = self.callee(kind, name.map_or(Value::Unset, |_| word), &self.heap);
        known.unwrap_or(Callee::Undefined(word))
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
        let sets_filter_or_frame = slots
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
                constant @ (Value::Unset
                | Value::Int(_)
                | Value::Real(_)
                | Value::List(_)
                | Value::Unit(_)) => Operand::Constant(constant),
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
                shortcut: Shortcut::None,
                is_last_output_unused: false,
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
            initial: slots.values,
            symbols: slots.symbols,
            properties,
            sets_filter_or_frame,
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
            sets_filter_or_frame: true,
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
        let mut grid = Grid::new(map.xs(), map.ys(), cells().map(class));
        grid.reserve_columns();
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
