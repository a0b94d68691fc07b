//! An index from the points of a goal's drawing to its Spatial Map and its objects, and back.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::design::{GoalDesign, ObjectKind};
use crate::drawing::{Drawing, Point, Storey};
use crate::space::{Query, Rect, SpatialMap};
use crate::term::{Properties, Term};

/// What lies where on a drawing's sheet. Each storey has a map of its own.
#[derive(Clone, Debug)]
pub struct Atlas {
    storeys: Vec<(Storey, SpatialMap)>,
    /// In the order of the objects.
    primitives: Vec<Placed>,
    clearances: FxHashSet<usize>,
}

/// A Primitive on the sheet.
#[derive(Clone, Copy, Debug)]
struct Placed {
    /// Its position among the objects.
    object: usize,
    storey: usize,
    rect: Rect,
}

/// What is at one point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// The point in the World.
    pub point: Point,
    /// The cell of the Spatial Map there, on the sheet. It may be unbounded.
    pub cell: Rect,
    /// That cell's property list.
    pub properties: Properties,
    /// The Primitives that cover it: the smallest first, but space that is only kept free last.
    pub objects: Vec<usize>,
}

/// The region of a Query.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lit {
    /// Rectangles of the sheet that cover it.
    pub rects: Vec<Rect>,
    /// Infinite if it is unbounded.
    pub area: f64,
}

impl Atlas {
    /// Imprints every Primitive, filters ignored, on the map of the storey that draws it.
    pub fn new(goal: &GoalDesign, drawing: &Drawing) -> Atlas {
        let mut drawn_on = FxHashMap::default();
        let mut clearances = FxHashSet::default();
        for (index, storey) in drawing.storeys.iter().enumerate() {
            clearances.extend(storey.clearances.iter().map(|&(object, ..)| object));
            let objects = (storey.rooms.iter().filter_map(|room| room.object))
                .chain(storey.items.iter().map(|item| item.object))
                .chain(storey.openings.iter().map(|opening| opening.object))
                .chain(storey.clearances.iter().map(|&(object, ..)| object));
            drawn_on.extend(objects.map(|object| (object, index)));
        }
        let named = |floor: &Term| {
            let name = floor.as_text().map_or_else(|| format!("Floor {floor}"), str::to_owned);
            drawing.storeys.iter().position(|storey| storey.name == name)
        };
        let primitives: Vec<_> = (goal.primitives())
            .map(|(index, rect, object)| {
                let by_name = || named(object.properties.get("FLOOR")?);
                let storey = drawn_on.get(&index).copied().or_else(by_name).unwrap_or(0);
                Placed { object: index, storey, rect: drawing.storeys[storey].on_sheet(rect) }
            })
            .collect();
        let storey = |(index, storey): (usize, &Storey)| {
            let mut own = std::borrow::Cow::Borrowed(goal);
            // A Unit imprints nothing, so this takes the other storeys' Primitives off the map.
            for other in primitives.iter().filter(|primitive| primitive.storey != index) {
                own.to_mut().objects[other.object].kind = ObjectKind::Unit(Default::default());
            }
            let place = Storey { shift: storey.shift, bounds: storey.bounds, ..Storey::default() };
            (place, own.full_map())
        };
        let storeys = drawing.storeys.iter().enumerate().map(storey).collect();
        Atlas { storeys, primitives, clearances }
    }

    /// What is at a point of the sheet of the drawing that this was made from.
    pub fn probe(&self, drawing: &Drawing, at: Point) -> Probe {
        let (index, point) = drawing.to_world(at);
        let (storey, map) = &self.storeys[index.min(self.storeys.len() - 1)];
        let (world_x, world_y) = point;
        let (cell, properties) = map.cell_at(world_x, world_y);
        let (x, y) = at;
        let mut covering: Vec<_> = self
            .primitives
            .iter()
            .filter(|it| it.storey == index && it.rect.contains(x, y))
            .collect();
        let is_clearance = |object| self.clearances.contains(object);
        covering.sort_by(|a, b| {
            let by_kind = is_clearance(&a.object).cmp(&is_clearance(&b.object));
            by_kind.then(a.rect.area().total_cmp(&b.rect.area())).then(b.object.cmp(&a.object))
        });
        let objects = covering.iter().map(|primitive| primitive.object).collect();
        Probe { point, cell: storey.on_sheet(cell), properties: properties.clone(), objects }
    }

    /// Where the Primitives among some objects, such as a [`GoalDesign::subtree`], are on the sheet.
    pub fn rects(&self, objects: Range<usize>) -> impl Iterator<Item = Rect> {
        let first = self.primitives.partition_point(|primitive| primitive.object < objects.start);
        self.primitives[first..]
            .iter()
            .take_while(move |it| it.object < objects.end)
            .map(|it| it.rect)
    }

    /// The area of a Query's region, on all storeys.
    pub fn area(&self, query: &Query) -> f64 {
        self.storeys.iter().map(|(_, map)| map.area(query)).sum()
    }

    /// A Query's region, in few rectangles.
    pub fn region(&self, query: &Query) -> Lit {
        let mut rects: Vec<Rect> = Vec::new();
        for (storey, map) in &self.storeys {
            let inside: Vec<bool> = map.classes.iter().map(|list| query.confirms(list)).collect();
            let mut own: Vec<Rect> = Vec::new();
            // The rectangles that reach the top of the row below, by their first and last column.
            let mut below = FxHashMap::default();
            let columns: Vec<usize> = (0..=map.xs().len()).collect();
            for row in 0..=map.ys().len() {
                let is_in = |column: usize| inside[map.grid.class(column, row) as usize];
                let mut here = FxHashMap::default();
                for run in
                    columns.chunk_by(|&a, &b| is_in(a) == is_in(b)).filter(|run| is_in(run[0]))
                {
                    let ends @ (first, last) = (run[0], run[run.len() - 1]);
                    let rect = map.grid.rect(first, row).union(map.grid.rect(last, row));
                    let index = below.get(&ends).copied().unwrap_or(own.len());
                    match own.get_mut(index) {
                        Some(lower) => *lower = lower.union(rect),
                        None => own.push(rect),
                    }
                    here.insert(ends, index);
                }
                below = here;
            }
            rects.extend(own.into_iter().filter_map(|rect| self.placed(storey, rect)));
        }
        Lit { rects, area: self.area(query) }
    }

    /// The lines of the Spatial Map, as rectangles of the sheet with no width or no height.
    pub fn lines(&self) -> impl Iterator<Item = Rect> {
        self.storeys.iter().flat_map(move |(storey, map)| {
            let reach = self.placed(storey, Rect::PLANE).unwrap_or(Rect::PLANE);
            let (right, up) = storey.shift;
            let upright =
                map.xs().iter().map(move |x| Rect { x0: x + right, x1: x + right, ..reach });
            upright.chain(map.ys().iter().map(move |y| Rect { y0: y + up, y1: y + up, ..reach }))
        })
    }

    /// A rectangle on the sheet, kept off the other storeys.
    fn placed(&self, storey: &Storey, rect: Rect) -> Option<Rect> {
        let own = if self.storeys.len() > 1 { rect.intersection(storey.bounds?)? } else { rect };
        Some(storey.on_sheet(own))
    }
}
