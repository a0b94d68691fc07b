//! The World: every object made so far, each parent before its children.
//!
//! It is a tree stored in pre-order, so a Unit's sub-objects are the range that follows it. It only
//! grows during an execution, and a finished Unit never changes. The standard Units come first.

mod growth;
mod walk;

use std::ops::Range;

pub(super) use growth::{Growth, WorldSize};

use super::failure::Reason;
use super::heap::Heap;
use super::unit_code::UnitCode;
use super::value::{ALWAYS, ClassId, ListId, QueryId, Value};
use crate::reuse::clone_by_fields;
use crate::source::Span;
use crate::space::{Ocs, Rect};

/// So many of the latest answers of [`World::find_unit`] are tried before all Units are.
const RECENT_LOOKUPS: usize = 8;

#[derive(Debug, Default)]
pub(super) struct World {
    pub(super) objects: Vec<Object>,
    pub(super) units: Vec<Unit>,
    /// The number of objects, counting what each Instance holds.
    pub(super) weight: usize,
    /// The inputs of all Units.
    pub(super) inputs: Vec<Value>,
    /// What `G_ADDPR` added: the Unit, the name and the value.
    added: Vec<(u32, Value, Value)>,
    pub(super) parts: Vec<Part>,
    /// Answers of [`World::find_unit`] that no later Unit can change.
    found: Vec<(QueryId, u32)>,
    /// How many Units at the start are standard ones that are finished, and so the same in every execution.
    pub(super) standard_units: u32,
    /// The latest of the Units that [`World::find_unit`] has given since this was cleared.
    pub(super) latest_found: Option<u32>,
}

clone_by_fields!(World: objects units weight inputs added parts found standard_units latest_found);

/// The order of its fields keeps the span away from the frame's padding. Side by side, the two are
/// copied through the stack in pieces of different widths, which stalls the processor.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct Object {
    /// A Unit has its own only once it is finished.
    pub(super) ocs: Option<Ocs>,
    pub(super) body: Body,
    pub(super) span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Body {
    Unit(u32),
    Primitive { class: ClassId, width: f64, depth: f64 },
    Instance { unit: u32, query: ListId, filter: QueryId, list: ClassId },
}

#[derive(Clone, Debug)]
pub(super) struct Unit {
    pub(super) code: u32,
    pub(super) object: u32,
    /// One past its last sub-object, once it is finished.
    pub(super) end: Option<u32>,
    pub(super) filter: QueryId,
    /// Its share of the World's weight. Until it is finished, the weight before it.
    pub(super) weight: usize,
    inputs: u32,
    /// Where its additions are, among those of the Units that it holds.
    added: Range<u32>,
    parts: Option<Range<u32>>,
}

/// A terminal that is visible in a Unit, in that Unit's own frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub(super) rect: Rect,
    pub(super) class: ClassId,
    pub(super) acceptable: QueryId,
}

/// The World as it was while one Unit was the innermost that was open.
pub(super) struct WorldMark {
    objects: usize,
    units: usize,
    weight: usize,
    inputs: usize,
    added: usize,
    open_unit: u32,
    its_additions: Range<u32>,
}

impl World {
    pub(super) fn mark(&self, open_unit: u32) -> WorldMark {
        WorldMark {
            objects: self.objects.len(),
            units: self.units.len(),
            weight: self.weight,
            inputs: self.inputs.len(),
            added: self.added.len(),
            open_unit,
            its_additions: self.units[open_unit as usize].added.clone(),
        }
    }

    /// Undoes all since the mark, whose Unit must still be open. The parts that were worked out stay.
    pub(super) fn rewind(&mut self, mark: WorldMark) {
        self.objects.truncate(mark.objects);
        self.units.truncate(mark.units);
        self.weight = mark.weight;
        self.inputs.truncate(mark.inputs);
        self.added.truncate(mark.added);
        self.units[mark.open_unit as usize].added = mark.its_additions;
    }

    /// Goes back to `start`, from which this World grew.
    pub(super) fn reset_to(&mut self, start: &World) {
        self.objects.truncate(start.objects.len());
        self.units.truncate(start.units.len());
        self.parts.truncate(start.parts.len());
        self.weight = start.weight;
        self.inputs.clear();
        self.added.clear();
        self.found.clear();
    }

    /// About how much memory a copy takes.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.objects[..])
            + size_of_val(&self.units[..])
            + size_of_val(&self.inputs[..])
            + size_of_val(&self.added[..])
            + size_of_val(&self.parts[..])
    }

    #[inline]
    pub(super) fn add(&mut self, object: Object, weight: usize) {
        self.objects.push(object);
        self.weight += weight;
    }

    #[inline(always)]
    pub(super) fn open_unit(&mut self, code: u32, span: Span, inputs: &[Value]) -> u32 {
        let index = self.units.len() as u32;
        let added = self.added.len() as u32;
        self.units.push(Unit {
            code,
            object: self.objects.len() as u32,
            end: None,
            filter: ALWAYS,
            weight: self.weight,
            inputs: self.inputs.len() as u32,
            added: added..added,
            parts: None,
        });
        self.inputs.extend_from_slice(inputs);
        self.add(Object { span, ocs: None, body: Body::Unit(index) }, 1);
        index
    }

    pub(super) fn add_property(&mut self, unit: u32, name: Value, value: Value) {
        self.added.push((unit, name, value));
        self.units[unit as usize].added.end = self.added.len() as u32;
    }

    /// Finishes a Unit, unless its properties may have a say in its filter or its OCS.
    /// It then hides nothing, and has the OCS of its first sub-object that has one.
    #[inline]
    pub(super) fn close_plain_unit(&mut self, index: u32, code: &UnitCode) -> bool {
        let unit = &self.units[index as usize];
        if code.sets_filter_or_frame || !unit.added.is_empty() {
            return false;
        }
        if let [own, held @ ..] = &mut self.objects[unit.object as usize..]
            && let Some(first) = held.iter().find(|object| object.ocs.is_some())
        {
            own.ocs = first.ocs;
        }
        self.settle(index, ALWAYS);
        true
    }

    /// Finishes a Unit: settles its filter and its OCS. Returns the filter.
    pub(super) fn close_unit(
        &mut self,
        index: u32,
        code: &[UnitCode],
        heap: &mut Heap,
    ) -> Result<QueryId, Reason> {
        if self.close_plain_unit(index, &code[self.units[index as usize].code as usize]) {
            return Ok(ALWAYS);
        }
        let mut filter = None;
        let mut own = None;
        let mut chooser = None;
        self.properties(index, code).for_each(|(name, value)| {
            if name == Value::FLT {
                filter = filter.or(Some(value));
            } else if name == Value::UCS {
                own = own.or(Some(value));
            } else if name == Value::ID_UCS || name == Value::ID_OCS {
                chooser = chooser.or(Some(value));
            }
        });
        let filter = filter.map_or(Ok(ALWAYS), |filter| heap.query(filter))?;
        let chooser = chooser.map_or(Ok(ALWAYS), |chooser| heap.query(chooser))?;
        let ocs = match own {
            Some(own) => heap.as_ocs(own),
            None => (self.objects[self.units[index as usize].object as usize + 1..].iter())
                .filter(|object| object.ocs.is_some())
                .find(|object| chooser == ALWAYS || self.confirms(object, chooser, code, heap))
                .and_then(|object| object.ocs),
        };
        self.objects[self.units[index as usize].object as usize].ocs = ocs;
        self.settle(index, filter);
        Ok(filter)
    }

    #[inline]
    fn settle(&mut self, index: u32, filter: QueryId) {
        let unit = &mut self.units[index as usize];
        debug_assert!(unit.end.is_none(), "a Unit is finished once");
        unit.end = Some(self.objects.len() as u32);
        unit.filter = filter;
        unit.weight = self.weight - unit.weight;
    }

    /// A Unit's property list, but for the `UCS` that ends it.
    pub(super) fn properties<'a>(
        &'a self,
        index: u32,
        code: &'a [UnitCode],
    ) -> impl Iterator<Item = (Value, Value)> + Clone {
        let unit = &self.units[index as usize];
        let code = &code[unit.code as usize];
        let inputs = code.symbols[..code.input_count]
            .iter()
            .copied()
            .zip(self.inputs[unit.inputs as usize..].iter().copied());
        let added = self.added[unit.added.start as usize..unit.added.end as usize].iter();
        let added = added
            .filter(move |&&(owner, ..)| owner == index)
            .map(|&(_, name, value)| (name, value));
        inputs.chain(code.properties.iter().copied()).chain(added)
    }

    pub(super) fn unit_ocs(&self, index: u32) -> Option<Ocs> {
        self.objects[self.units[index as usize].object as usize].ocs
    }

    fn confirms(
        &self,
        object: &Object,
        query: QueryId,
        code: &[UnitCode],
        heap: &mut Heap,
    ) -> bool {
        let frame = |heap: &mut Heap| {
            object
                .ocs
                .filter(|_| heap.asks_for_frame(query))
                .map(|ocs| (Value::UCS, heap.ocs_value(ocs)))
        };
        match object.body {
            Body::Primitive { class, .. } => heap.confirms(query, class),
            Body::Unit(index) => {
                let frame = frame(heap);
                heap.pairs_confirm(query, &self.properties(index, code).chain(frame))
            }
            Body::Instance { unit, query: wanted, list, .. } => {
                let frame = frame(heap);
                let list = Value::List(heap.caches.classes[list as usize].list);
                let pairs = [
                    (Value::IUS, Value::List(wanted)),
                    (Value::IUP, Value::Unit(unit as usize)),
                    (Value::I, list),
                ];
                heap.pairs_confirm(query, &pairs.into_iter().chain(frame))
            }
        }
    }

    /// The first finished Unit that confirms a Query. Returns it with the number of Units examined.
    #[inline]
    pub(super) fn find_unit(
        &mut self,
        query: QueryId,
        code: &[UnitCode],
        heap: &mut Heap,
    ) -> (Option<u32>, usize) {
        let known = self.recent_lookups().iter().rfind(|&&(asked, _)| asked == query);
        let (unit, examined) = match known {
            Some(&(_, unit)) => (Some(unit), 0),
            None => self.search_units(query, code, heap),
        };
        self.latest_found = self.latest_found.max(unit);
        (unit, examined)
    }

    fn recent_lookups(&self) -> &[(QueryId, u32)] {
        &self.found[self.found.len().saturating_sub(RECENT_LOOKUPS)..]
    }

    #[inline(never)]
    fn search_units(
        &mut self,
        query: QueryId,
        code: &[UnitCode],
        heap: &mut Heap,
    ) -> (Option<u32>, usize) {
        // An open Unit may confirm the Query once it is finished, and would then come first.
        let mut is_final = true;
        let first = heap.standard_units_ruled_out(query);
        for (index, unit) in (first..).zip(&self.units[first as usize..]) {
            if unit.end.is_none() {
                is_final = false;
            } else if self.confirms(&self.objects[unit.object as usize], query, code, heap) {
                if is_final {
                    self.found.push((query, index));
                }
                return (Some(index), index as usize);
            } else if index < self.standard_units {
                heap.rule_out_standard_units(query, index + 1);
            }
        }
        (None, self.units.len())
    }
}
