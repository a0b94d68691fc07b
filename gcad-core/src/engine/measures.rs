//! The secondary formulae that measure what has been built.

use super::Execution;
use super::failure::Reason;
use super::value::Value;
use super::world::Body;
use crate::space::Region;

/// Measuring between this many pairs of rectangles counts as one step.
const PAIRS_IN_A_STEP: u64 = 32;
/// Looking at this many objects counts as one step.
const OBJECTS_IN_A_STEP: u64 = 2;

impl Execution<'_> {
    pub(super) fn region(&mut self, query: Value) -> Result<Region, Reason> {
        let query = self.heap.query(query)?;
        Ok(self.state.map.region(query, self.heap))
    }

    /// A region that must have a cell.
    pub(super) fn some_region(&mut self, query: Value) -> Result<Region, Reason> {
        let region = self.region(query)?;
        if region.rects().is_empty() { Err(Reason::EmptyRegion(query)) } else { Ok(region) }
    }

    pub(super) fn area(&mut self, query: Value) -> Result<Value, Reason> {
        let query = self.heap.query(query)?;
        bounded(self.state.map.area(query, self.heap))
    }

    /// The length of the boundary between two regions.
    pub(super) fn contact(&mut self, left: Value, right: Value) -> Result<Value, Reason> {
        let left = self.heap.query(left)?;
        let right = self.heap.query(right)?;
        let mut length = 0.0;
        self.state.map.vectors(left, right, [true; 4], self.heap, |it| length += it.length());
        bounded(length)
    }

    pub(super) fn perimeter(&mut self, query: Value) -> Result<Value, Reason> {
        bounded(self.region(query)?.perimeter())
    }

    pub(super) fn part_count(&mut self, query: Value) -> Result<Value, Reason> {
        Ok(Value::Int(self.region(query)?.part_count() as i64))
    }

    pub(super) fn bounds(&mut self, query: Value) -> Result<Value, Reason> {
        let bounds = self.region(query)?.bounds().ok_or(Reason::EmptyRegion(query))?;
        if !bounds.is_bounded() {
            return Err(Reason::Unbounded);
        }
        Ok(self.heap.list(&bounds.numbers().map(Value::real)))
    }

    pub(super) fn distance(&mut self, from: Value, to: Value) -> Result<f64, Reason> {
        let from = self.some_region(from)?;
        let to = self.some_region(to)?;
        self.spend(from.rects().len() as u64 * to.rects().len() as u64 / PAIRS_IN_A_STEP)?;
        Ok(from.distance_to(&to))
    }

    /// The objects of the current goal that confirm a Query, hidden ones and those inside Instances too.
    pub(super) fn count(&mut self, query: Value) -> Result<Value, Reason> {
        let query = self.heap.query(query)?;
        let Some(&goal) = self.state.goal_units.last() else { return Ok(Value::Int(0)) };
        let world = &self.state.world;
        let code = &self.code.units;
        let mut count = 0;
        let mut visited = 0;
        world.walk(goal, self.heap, |heap, visit| {
            let confirms = match world.objects[visit.object as usize].body {
                Body::Primitive { class, .. } => heap.confirms(query, class),
                Body::Unit(unit) => {
                    let made = &world.units[unit as usize];
                    made.end.is_some()
                        && !code[made.code as usize].is_helper
                        && heap.pairs_confirm(query, &world.properties(unit, code))
                }
                Body::Instance { unit, list, .. } => heap.pairs_confirm(
                    query,
                    &world.properties(unit, code).chain(heap.class_pairs(list)),
                ),
            };
            count += i64::from(confirms);
            visited += 1;
        });
        self.state.steps += visited / OBJECTS_IN_A_STEP;
        Ok(Value::Int(count))
    }
}

/// A measure of a region, which is infinite only if the region is unbounded.
fn bounded(measure: f64) -> Result<Value, Reason> {
    if measure.is_finite() { Ok(Value::real(measure)) } else { Err(Reason::Unbounded) }
}
