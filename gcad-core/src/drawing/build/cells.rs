//! One storey's Spatial Map, with only the properties that decide rooms and walls.
//!
//! The storey is imprinted afresh on the goal's map, with two kinds of private property: the space
//! that a cell is in, and the Primitive that an `around` rule encloses. Whether a wall stands
//! between two cells then depends only on their classes, so it is worked out once for each pair.
//!
//! The first wall rule that applies wins. With no rules, an outer wall parts indoors from outdoors
//! and an inner wall parts two rooms, but corridors are open to each other and to stairs.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::pieces::Part;
use super::{Context, Floor};
use crate::drawing::form::{Style, WallPlace};
use crate::drawing::{Point, Region, RoomKind};
use crate::space::{Query, Rect, SpatialMap};
use crate::term::{Properties, Term};

pub(super) struct Cells<'a> {
    style: &'a Style,
    map: SpatialMap,
    pub(super) is_cut_short: bool,
    /// One for each class of the map.
    uses: Vec<Use>,
    borders: RefCell<FxHashMap<(u32, u32), Option<Border>>>,
}

/// What a cell is part of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Use {
    pub(super) region: Option<usize>,
    kind: RoomKind,
    /// The group of its space.
    group: Option<usize>,
    /// Whether the form chose the region, so that only walls divide it.
    is_ruled: bool,
    /// Its position among the floor's spaces.
    pub(super) space: Option<usize>,
}

/// The wall between two cells.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Border {
    pub(super) kind: usize,
    /// The share of its thickness that lies in the lower or left cell.
    pub(super) share_below: f64,
    pub(super) external: bool,
}

/// A property name that no program can spell, since a string holds no quote.
const SPACE: &str = "\"space";

fn owner_key(rule: usize, place: usize) -> Term {
    Term::list([Term::text("\"around"), Term::Int(rule as i64), Term::Int(place as i64)])
}

impl<'a> Cells<'a> {
    pub(super) fn new(
        context: &'a Context<'_>,
        floor: &Floor<'_>,
        regions: &[Region],
    ) -> Cells<'a> {
        let style = &context.style;
        let mut map = context.goal.ground.clone();
        let is_cut_short = imprint(context, floor, &mut map).is_none();
        let by_name: FxHashMap<&str, usize> = regions
            .iter()
            .enumerate()
            .rev()
            .map(|(index, region)| (region.name.as_str(), index))
            .collect();
        // A region that goes on for ever, such as all that is not built, is the open air.
        let last = (map.xs().len(), map.ys().len());
        let rim = (0..=last.0)
            .flat_map(|column| [(column, 0), (column, last.1)])
            .chain((0..=last.1).flat_map(|row| [(0, row), (last.0, row)]));
        let mut is_endless = vec![false; map.classes.len()];
        rim.for_each(|(column, row)| is_endless[map.grid.class(column, row) as usize] = true);
        let use_of = |(properties, is_endless): (&Properties, bool)| {
            let space = properties.get(SPACE).and_then(Term::as_number).map(|index| index as usize);
            let ruled = style
                .regions
                .iter()
                .find(|rule| rule.query.confirms(properties))
                .map(|rule| &rule.name);
            let region = ruled
                .or(space.map(|space| &floor.spaces[space].name))
                .and_then(|name| by_name.get(name.as_str()).copied());
            let kind = region
                .filter(|_| !is_endless)
                .map_or(RoomKind::Outdoor, |region| regions[region].kind);
            Use {
                region,
                kind,
                group: space.map(|space| floor.spaces[space].group),
                is_ruled: ruled.is_some(),
                space,
            }
        };
        Cells {
            style,
            uses: map.classes.iter().zip(is_endless).map(use_of).collect(),
            map,
            is_cut_short,
            borders: RefCell::default(),
        }
    }

    /// The lines across X and across Y. Cell `i` lies between lines `i - 1` and `i`.
    pub(super) fn lines(&self) -> (&[f64], &[f64]) {
        (self.map.xs(), self.map.ys())
    }

    pub(super) fn rect(&self, (column, row): (usize, usize)) -> Rect {
        self.map.grid.rect(column, row)
    }

    /// A cell's position, counting row by row.
    pub(super) fn index(&self, (column, row): (usize, usize)) -> usize {
        row * (self.map.xs().len() + 1) + column
    }

    pub(super) fn locate(&self, (x, y): Point) -> usize {
        self.index(self.map.grid.locate(x, y))
    }

    pub(super) fn use_of(&self, (column, row): (usize, usize)) -> Use {
        self.uses[self.map.grid.class(column, row) as usize]
    }

    /// Whether two neighbours are in the same room.
    pub(super) fn joins(&self, first: (usize, usize), second: (usize, usize)) -> bool {
        let a = self.use_of(first);
        let b = self.use_of(second);
        a.region == b.region
            && (a.is_ruled || b.is_ruled || a.group == b.group)
            && self.border(first, second).is_none()
    }

    /// The wall between a cell and the one above it or to its right.
    pub(super) fn border(&self, below: (usize, usize), above: (usize, usize)) -> Option<Border> {
        let classes =
            (self.map.grid.class(below.0, below.1), self.map.grid.class(above.0, above.1));
        if classes.0 == classes.1 {
            return None;
        }
        *self
            .borders
            .borrow_mut()
            .entry(classes)
            .or_insert_with(|| self.border_of(classes.0 as usize, classes.1 as usize))
    }

    fn border_of(&self, below: usize, above: usize) -> Option<Border> {
        let a = self.uses[below];
        let b = self.uses[above];
        let external = (a.kind == RoomKind::Outdoor) != (b.kind == RoomKind::Outdoor);
        let outdoors_below = f64::from(u8::from(a.kind == RoomKind::Outdoor));
        // The guessed types of wall are the outer one, 0, and the inner one, 1.
        if self.style.walls.is_empty() {
            return match (a.kind, b.kind) {
                _ if external => Some(Border { kind: 0, share_below: outdoors_below, external }),
                (RoomKind::Outdoor, _)
                | (RoomKind::Corridor, RoomKind::Corridor | RoomKind::Stairs)
                | (RoomKind::Stairs, RoomKind::Corridor) => None,
                _ => ((a.region, a.group) != (b.region, b.group)).then_some(Border {
                    kind: 1,
                    share_below: 0.5,
                    external,
                }),
            };
        }
        let below = &self.map.classes[below];
        let above = &self.map.classes[above];
        self.style.walls.iter().enumerate().find_map(|(kind, rule)| {
            let outer_share =
                rule.places.iter().enumerate().find_map(|(index, place)| match place {
                    WallPlace::Between(inner, outer) => between(inner, outer, below, above),
                    WallPlace::Changes(name) => change(name, below, above),
                    WallPlace::Around(_) => change(&owner_key(kind, index), below, above),
                })?;
            let share_below = if !rule.outside {
                0.5
            } else if external {
                outdoors_below
            } else {
                outer_share
            };
            Some(Border { kind, share_below, external })
        })
    }
}

/// If the regions meet here, 1 when the outer one is below and 0 when it is above.
fn between(inner: &Query, outer: &Query, below: &Properties, above: &Properties) -> Option<f64> {
    let meets = |first, second| inner.confirms(first) && outer.confirms(second);
    match (meets(below, above), meets(above, below)) {
        (true, false) => Some(0.0),
        (false, true) => Some(1.0),
        _ => None,
    }
}

/// If the property changes here, 1 when it is missing below, 0 when it is missing above, and else a half.
fn change(name: &Term, below: &Properties, above: &Properties) -> Option<f64> {
    let [below, above] =
        [below, above].map(|properties| properties.pairs().iter().find(|pair| pair.0.same(name)));
    match (below, above) {
        (Some(below), Some(above)) => (!below.1.same(&above.1)).then_some(0.5),
        (None, Some(_)) => Some(1.0),
        (Some(_), None) => Some(0.0),
        (None, None) => None,
    }
}

/// Each property is imprinted without regard to the others. So those that no rule reads can be left
/// out, and with them the lines of nearly all furniture.
/// `None` if the map gets full.
fn imprint(context: &Context<'_>, floor: &Floor<'_>, map: &mut SpatialMap) -> Option<()> {
    let mut mark = |rect: Rect, name: Term, value: usize| {
        map.imprint(&[rect], &[(name, Term::Int(value as i64))].into_iter().collect()).then_some(())
    };
    for (index, space) in floor.spaces.iter().enumerate() {
        mark(space.rect, Term::text(SPACE), index)?;
    }
    for (kind, rule) in context.style.walls.iter().enumerate() {
        for (index, place) in rule.places.iter().enumerate() {
            let WallPlace::Around(query) = place else { continue };
            let own = floor.pieces.iter().filter(|piece| piece.part != Part::Proxy);
            for piece in own.filter(|piece| query.confirms(piece.properties)) {
                mark(piece.rect, owner_key(kind, index), piece.object)?;
            }
        }
    }
    let names = names_read(&context.style);
    let mut stamp = |rects: &[Rect], properties: &Properties| {
        let read: Properties = properties
            .imprinted()
            .filter(|pair| names.iter().any(|name| name.same(&pair.0)))
            .cloned()
            .collect();
        (read.pairs().is_empty() || map.imprint(rects, &read)).then_some(())
    };
    let own: Vec<_> = floor.pieces.iter().filter(|piece| piece.part != Part::Proxy).collect();
    for group in own.chunk_by(|a, b| a.outermost == b.outermost) {
        group.iter().try_for_each(|piece| stamp(&[piece.rect], piece.properties))?;
        if let Some(instance) = group[0].outermost {
            // A door's clearance reaches into the corridor, and must not make that part of its apartment.
            let has_spaces = group.iter().any(|piece| piece.part == Part::Space);
            let rects: Vec<Rect> = group
                .iter()
                .filter(|piece| !has_spaces || piece.part == Part::Space)
                .map(|piece| piece.rect)
                .collect();
            stamp(&rects, &context.goal.objects[instance].properties)?;
        }
    }
    Some(())
}

fn names_read(style: &Style) -> Vec<&Term> {
    let mut names = Vec::new();
    let mut queries: Vec<&Query> = style.regions.iter().map(|rule| &rule.query).collect();
    for place in style.walls.iter().flat_map(|rule| &rule.places) {
        match place {
            WallPlace::Between(first, second) => queries.extend([first, second]),
            WallPlace::Changes(name) => names.push(name),
            WallPlace::Around(_) => {}
        }
    }
    while let Some(query) = queries.pop() {
        match query {
            Query::Equals(name, _) | Query::Includes(name, _) if !names.contains(&name) => {
                names.push(name)
            }
            Query::And(parts) | Query::Or(parts) => queries.extend(parts),
            Query::Not(part) => queries.push(part),
            Query::Equals(..) | Query::Includes(..) => {}
        }
    }
    names
}
