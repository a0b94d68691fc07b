//! Walking through a Unit and its Instances.
//!
//! An Instance holds no copy of its Unit, only a frame. So a walk goes through the Unit's objects
//! once for each Instance, and moves their frames on the way.

use std::ops::Range;

use super::{Body, Object, Part, Unit, World};
use crate::engine::failure::Reason;
use crate::engine::heap::Heap;
use crate::engine::value::{ALWAYS, ClassId, QueryId, Value};
use crate::space::Ocs;

/// An object as a walk meets it, perhaps inside Instances.
#[derive(Clone, Copy, Debug)]
pub(in crate::engine) struct Visit {
    pub(in crate::engine) object: u32,
    /// The number of visits before its parent's.
    pub(in crate::engine) parent: Option<usize>,
    /// Its frame, moved by the Instances around it.
    pub(in crate::engine) ocs: Option<Ocs>,
    /// Whether it is a terminal that passes every filter up to where the walk began.
    pub(in crate::engine) visible: bool,
}

impl World {
    /// Where the terminals that are visible in a finished Unit stand in [`World::parts`].
    #[inline]
    pub(in crate::engine) fn parts(
        &mut self,
        index: u32,
        heap: &mut Heap,
    ) -> Result<Range<usize>, Reason> {
        match &self.units[index as usize].parts {
            Some(known) => Ok(known.start as usize..known.end as usize),
            None => self.gather_parts(index, heap),
        }
    }

    fn gather_parts(&mut self, index: u32, heap: &mut Heap) -> Result<Range<usize>, Reason> {
        let into_unit = self.unit_ocs(index).ok_or(Reason::NoOcs(index))?.inverse();
        let mut parts = std::mem::take(&mut self.parts);
        let first = parts.len();
        let mut fault = None;
        let mut gather = |heap: &mut Heap, class: ClassId, ocs: Ocs, width: f64, depth: f64| {
            let acceptable = heap.class_pairs(class).find(|&(name, _)| name == Value::APA);
            match acceptable.map_or(Ok(ALWAYS), |(_, query)| heap.query(query)) {
                Ok(acceptable) => {
                    let rect = into_unit.compose(ocs).footprint(width, depth);
                    parts.push(Part { rect, class, acceptable });
                }
                Err(reason) => fault = fault.or(Some(reason)),
            }
        };
        if let Some(filter) = self.only_filter(index) {
            self.for_each_primitive(index, None, &mut |class, ocs, width, depth| {
                if filter == ALWAYS || heap.confirms(filter, class) {
                    gather(heap, class, ocs, width, depth);
                }
            });
        } else {
            self.walk(index, heap, |heap, visit| {
                if let (Body::Primitive { class, width, depth }, Some(ocs), true) =
                    (self.objects[visit.object as usize].body, visit.ocs, visit.visible)
                {
                    gather(heap, class, ocs, width, depth);
                }
            });
        }
        self.parts = parts;
        if let Some(reason) = fault {
            return Err(reason);
        }
        self.units[index as usize].parts = Some(first as u32..self.parts.len() as u32);
        Ok(first..self.parts.len())
    }

    /// A Unit's filter, if nothing that it holds has one, at any depth.
    fn only_filter(&self, unit: u32) -> Option<QueryId> {
        let unit = &self.units[unit as usize];
        let is_unfiltered = |object: &Object| match object.body {
            Body::Primitive { .. } => true,
            Body::Unit(unit) => self.units[unit as usize].filter == ALWAYS,
            Body::Instance { unit, filter, .. } => {
                filter == ALWAYS && self.only_filter(unit) == Some(ALWAYS)
            }
        };
        let held = &self.objects[unit.object as usize + 1..unit.end? as usize];
        held.iter().all(is_unfiltered).then_some(unit.filter)
    }

    /// Reports the class, the frame, the width and the depth of every Primitive that a Unit holds,
    /// hidden or not. It is a quicker [`walk`](World::walk) for those who need no tree.
    ///
    /// It recurses for each Instance within an Instance. Each level adds the weight of all those
    /// below it, so the limit on objects keeps them to about 1,400.
    pub(in crate::engine) fn for_each_primitive(
        &self,
        unit: u32,
        moved: Option<Ocs>,
        report: &mut impl FnMut(ClassId, Ocs, f64, f64),
    ) {
        let unit = &self.units[unit as usize];
        let end = unit.end.map_or(self.objects.len(), |end| end as usize);
        for object in &self.objects[unit.object as usize + 1..end] {
            let ocs = || object.ocs.map(|ocs| moved.map_or(ocs, |moved| moved.compose(ocs)));
            match object.body {
                Body::Unit(_) => {}
                Body::Primitive { class, width, depth } => {
                    ocs().into_iter().for_each(|ocs| report(class, ocs, width, depth));
                }
                Body::Instance { unit, .. } => {
                    self.for_each_primitive(unit, self.movement(unit, ocs()), report);
                }
            }
        }
    }

    /// What moves a Unit from where it was built to the frame of an Instance.
    fn movement(&self, unit: u32, to: Option<Ocs>) -> Option<Ocs> {
        Some(to?.compose(self.unit_ocs(unit)?.inverse()))
    }

    /// Visits a Unit and all that it holds, inside Instances too, each parent before its children.
    pub(in crate::engine) fn walk(
        &self,
        root: u32,
        heap: &mut Heap,
        mut visit: impl FnMut(&mut Heap, Visit),
    ) {
        struct Level {
            rest: Range<u32>,
            parent: Option<usize>,
            moved: Option<Ocs>,
            filter_count: usize,
        }
        let end = |unit: &Unit| unit.end.unwrap_or(self.objects.len() as u32);
        let root = self.units[root as usize].object;
        let mut levels =
            vec![Level { rest: root..root + 1, parent: None, moved: None, filter_count: 0 }];
        let mut filters: Vec<QueryId> = Vec::new();
        let mut count = 0;
        while let Some(level) = levels.last_mut() {
            let Some(index) = level.rest.next() else {
                levels.pop();
                continue;
            };
            filters.truncate(level.filter_count);
            let object = &self.objects[index as usize];
            let parent = level.parent;
            let moved = level.moved;
            let ocs = object.ocs.map(|ocs| moved.map_or(ocs, |moved| moved.compose(ocs)));
            let mut visible = false;
            let inner = match object.body {
                Body::Primitive { class, .. } => {
                    visible = filters.iter().all(|&filter| heap.confirms(filter, class));
                    None
                }
                Body::Unit(unit) => {
                    level.rest.start = end(&self.units[unit as usize]);
                    Some((unit, ALWAYS, moved))
                }
                Body::Instance { unit, filter, .. } => {
                    Some((unit, filter, self.movement(unit, ocs)))
                }
            };
            if let Some((unit, filter, moved)) = inner {
                let unit = &self.units[unit as usize];
                filters
                    .extend([filter, unit.filter].into_iter().filter(|&filter| filter != ALWAYS));
                levels.push(Level {
                    rest: unit.object + 1..end(unit),
                    parent: Some(count),
                    moved,
                    filter_count: filters.len(),
                });
            }
            visit(heap, Visit { object: index, parent, ocs, visible });
            count += 1;
        }
    }
}
