//! A goal's Spatial Map and objects, laid over its drawing.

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
    /// Every Primitive in order: its position among the objects, its storey, and where it is on the sheet.
    primitives: Vec<(usize, usize, Rect)>,
    clearances: FxHashSet<usize>,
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
            clearances.extend(storey.clearances.iter().map(|clearance| clearance.0));
            let objects = (storey.rooms.iter().filter_map(|room| room.object))
                .chain(storey.items.iter().map(|item| item.object))
                .chain(storey.openings.iter().map(|opening| opening.object))
                .chain(storey.clearances.iter().map(|clearance| clearance.0));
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
                (index, storey, drawing.storeys[storey].on_sheet(rect))
            })
            .collect();
        let storey = |(index, storey): (usize, &Storey)| {
            let mut own = std::borrow::Cow::Borrowed(goal);
            for &(object, ..) in primitives.iter().filter(|primitive| primitive.1 != index) {
                own.to_mut().objects[object].kind = ObjectKind::Unit(Default::default());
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
        let (cell, properties) = map.cell_at(point.0, point.1);
        let mut covering: Vec<_> = self
            .primitives
            .iter()
            .filter(|it| it.1 == index && it.2.contains(at.0, at.1))
            .collect();
        let is_clearance = |object| self.clearances.contains(object);
        covering.sort_by(|a, b| {
            let by_kind = is_clearance(&a.0).cmp(&is_clearance(&b.0));
            by_kind.then(a.2.area().total_cmp(&b.2.area())).then(b.0.cmp(&a.0))
        });
        let objects = covering.iter().map(|primitive| primitive.0).collect();
        Probe { point, cell: storey.on_sheet(cell), properties: properties.clone(), objects }
    }

    /// Where the Primitives among some objects, such as a [`GoalDesign::subtree`], are on the sheet.
    pub fn rects(&self, objects: Range<usize>) -> impl Iterator<Item = Rect> {
        let first = self.primitives.partition_point(|primitive| primitive.0 < objects.start);
        self.primitives[first..].iter().take_while(move |it| it.0 < objects.end).map(|it| it.2)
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
                    let ends = (run[0], run[run.len() - 1]);
                    let rect = map.grid.rect(ends.0, row).union(map.grid.rect(ends.1, row));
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
