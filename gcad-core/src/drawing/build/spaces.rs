//! Telling rooms from what stands in them, where the properties do not say.
//!
//! This is a greedy heuristic. A Primitive is *claimed* if it has a `ROOM` property or a region's
//! Query confirms it. The claimed ones are taken first, and among equals the largest first, so that
//! a room is known before its contents. Each is compared with the spaces found so far, and the
//! first case that fits decides:
//!
//! 1. It lies on a space of its own name, and is a corridor or has the same properties: it is more
//!    of that space.
//! 2. It is unclaimed and as thin as a wall, and there is no `drawing` form: it is an opening.
//! 3. It lies wholly on spaces, and is unclaimed or has its host's name: it is furniture.
//! 4. It is unclaimed, small, and does not carry the building on: it is furniture out of doors.
//! 5. Otherwise it is a space, which may be a room within a room.
//!
//! No piece is left undecided. The ratios below were chosen by eye.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Context;
use super::pieces::{Part, Piece, name_of, room_name};
use crate::design::ObjectKind;
use crate::drawing::form::RegionRule;
use crate::drawing::{RoomKind, along, grown};
use crate::space::{Grid, Rect, SpatialMap};
use crate::term::{Properties, TOLERANCE, Term};

/// The free floor before an opening is at most so many times as wide as the opening.
const WIDEST_CLEARANCE: f64 = 1.5;
/// A link between two spaces is at most so many times as long as it is wide.
const LONGEST_LINK: f64 = 4.0;
/// A sliver is at least so many times as long as it is thick.
const SLIVER_RATIO: f64 = 5.0;
/// The first room is at least so many times as wide as a sliver is thick.
const SLIVERS_IN_A_ROOM: f64 = 20.0;

/// A rectangle of floor. Where two overlap, the earlier one has the floor.
pub(super) struct Space {
    pub(super) rect: Rect,
    pub(super) name: SmolStr,
    pub(super) kind: RoomKind,
    /// Spaces with the same number are one room where they touch.
    pub(super) group: usize,
    /// Its position among the pieces. A cell of the goal's map has none.
    pub(super) piece: Option<usize>,
}

/// Beside the usual named room, anything smaller than this share is no room.
const LEAST_SHARE: f64 = 0.15;

/// The bounded cells of the goal's map that differ from all the endless ones.
pub(super) fn site(ground: &SpatialMap) -> Vec<Rect> {
    let mut outer: Vec<&Properties> =
        ground.cells().filter(|cell| !cell.0.is_bounded()).map(|cell| cell.1).collect();
    outer.dedup();
    ground
        .cells()
        .filter(|(rect, properties)| rect.is_bounded() && !outer.contains(properties))
        .map(|cell| cell.0)
        .collect()
}

/// Settles the part of every undecided piece, and returns the spaces.
pub(super) fn find(context: &Context<'_>, site: &[Rect], pieces: &mut [Piece<'_>]) -> Vec<Space> {
    let claims = |properties: &Properties| {
        room_name(properties).is_some() || claiming_rule(context, properties).is_some()
    };
    let mut order: Vec<(bool, usize)> = (pieces.iter().enumerate())
        .filter(|(_, piece)| piece.part == Part::Undecided)
        .map(|(index, piece)| (claims(piece.properties), index))
        .collect();
    order.sort_by(|&(a_is_claimed, a), &(b_is_claimed, b)| {
        b_is_claimed
            .cmp(&a_is_claimed)
            .then(pieces[b].rect.area().total_cmp(&pieces[a].rect.area()))
    });
    let claimed = order.partition_point(|&(is_claimed, _)| is_claimed);
    // The usual room is the median of the claimed ones.
    let least_area = order[..claimed]
        .get(claimed / 2)
        .map_or(0.0, |&(_, index)| pieces[index].rect.area() * LEAST_SHARE);

    let mut found = Found {
        cover: Grid::new(&[], &[], [0]),
        spaces: Vec::new(),
        nested: Vec::new(),
        merged_names: Vec::new(),
    };
    let site_is_room = claimed == 0 && is_furnished(context, site, pieces);
    for &cell in site {
        let (x, y) = cell.centre();
        let properties = context.goal.ground.cell_at(x, y).1;
        if site_is_room || claims(properties) {
            let space = space(context, cell, properties, None);
            found.merged_names.push(space.name.clone());
            found.add(space);
        }
    }
    let mut guessed_items = Vec::new();
    for (is_claimed, index) in order {
        let piece = &pieces[index];
        let space = space(context, piece.rect, piece.properties, Some(index));
        let host = found.host(piece.rect);
        let is_more_of_host = host.is_some_and(|host| {
            host.name == space.name
                && (space.kind == RoomKind::Corridor
                    || host.piece.is_some_and(|host| pieces[host].properties == piece.properties))
        });
        let part = match host {
            _ if is_more_of_host => Part::Space,
            _ if !is_claimed
                && context.program.drawings.is_empty()
                && found.is_sliver(piece.rect) =>
            {
                Part::Opening(None)
            }
            Some(host) if !is_claimed || host.name == space.name => Part::Item,
            None if !is_claimed
                && piece.rect.area() < least_area
                && !found.goes_on_with(&space) =>
            {
                Part::Item
            }
            _ => Part::Space,
        };
        if part == Part::Space {
            if host.is_some() && !is_more_of_host {
                found.nested.push(index);
            }
            found.add(space);
        }
        if part == Part::Item {
            guessed_items.push(index);
        }
        pieces[index].part = part;
    }
    if context.style.clearances.is_empty() {
        mark_clearances(pieces, &guessed_items);
    }
    found.finish()
}

/// Makes clearances of the nameless rectangles that lie before an opening and were placed with it.
fn mark_clearances(pieces: &mut [Piece<'_>], guessed_items: &[usize]) {
    /// How many Primitives may come between the two.
    const NEIGHBOURS: usize = 3;
    for &index in guessed_items {
        let piece = &pieces[index];
        let near =
            &pieces[index.saturating_sub(NEIGHBOURS)..pieces.len().min(index + NEIGHBOURS + 1)];
        let is_before = |other: &Piece<'_>| {
            matches!(other.part, Part::Opening(_))
                && other.instance == piece.instance
                && depth_before(other.rect, piece.rect).is_some()
        };
        if piece.properties.get("NAME").is_none() && near.iter().any(is_before) {
            pieces[index].part = Part::Clearance;
        }
    }
}

/// The depth of a rectangle that lies along the whole of an opening, and is not much wider.
pub(super) fn depth_before(opening: Rect, zone: Rect) -> Option<f64> {
    let horizontal = opening.width() > opening.height();
    let [(low, high), (from, to)] = [opening, zone].map(|rect| along(rect, horizontal));
    let [(back, front), (near, far)] = [opening, zone].map(|rect| along(rect, !horizontal));
    let spans = from <= low + TOLERANCE
        && to >= high - TOLERANCE
        && to - from <= WIDEST_CLEARANCE * (high - low);
    (spans && near <= front + TOLERANCE && far >= back - TOLERANCE).then_some(far - near)
}

/// The spaces so far, and the floor that they cover.
struct Found {
    /// Each cell holds 1 more than the position of its space, or 0.
    cover: Grid,
    spaces: Vec<Space>,
    /// The pieces that are rooms within rooms.
    nested: Vec<usize>,
    /// The names whose rectangles run together into one room.
    merged_names: Vec<SmolStr>,
}

impl Found {
    /// A space under the rectangle, if none of it lies outdoors.
    fn host(&self, rect: Rect) -> Option<&Space> {
        let (x, y) = rect.centre();
        let (column, row) = self.cover.locate(x, y);
        let is_covered = self.cover.obstacle(rect, |class| class != 0).is_none();
        self.spaces
            .get((self.cover.class(column, row) as usize).checked_sub(1).filter(|_| is_covered)?)
    }

    /// Whether a small rectangle outside all rooms is more of the building: a passage by its name,
    /// a piece of a space that it touches, or a link between two.
    fn goes_on_with(&self, small: &Space) -> bool {
        let side = small.rect.width().min(small.rect.height());
        let reach = grown(small.rect, side / 100.0);
        let abuts = |space: &&Space| {
            space.rect.intersection(small.rect).is_none()
                && space
                    .rect
                    .intersection(reach)
                    .is_some_and(|it| it.width().max(it.height()) >= side)
        };
        let neighbours: Vec<&Space> = self.spaces.iter().filter(abuts).collect();
        let is_link = |first: &Space, second: &Space| {
            first.rect.union(second.rect).intersection(small.rect) == Some(small.rect)
        };
        matches!(small.kind, RoomKind::Corridor | RoomKind::Stairs)
            || neighbours.iter().any(|space| space.name == small.name)
            || (small.rect.area() <= LONGEST_LINK * side * side
                && matches!(neighbours[..], [first, .., last] if is_link(first, last)))
    }

    /// Whether it is as thin as a wall, beside the largest room.
    fn is_sliver(&self, rect: Rect) -> bool {
        let thickness = |rect: Rect| rect.width().min(rect.height());
        rect.width().max(rect.height()) >= SLIVER_RATIO * thickness(rect)
            && self
                .spaces
                .first()
                .is_some_and(|room| thickness(rect) * SLIVERS_IN_A_ROOM <= thickness(room.rect))
    }

    fn add(&mut self, space: Space) {
        if space.kind != RoomKind::Outdoor {
            let namesake = self.cover.obstacle(space.rect, |class| {
                class == 0 || self.spaces[class as usize - 1].name != space.name
            });
            if namesake.is_some() || space.kind == RoomKind::Corridor {
                self.merged_names.push(space.name.clone());
            }
            let own = self.spaces.len() as u32 + 1;
            // A map too large to hold only makes the guesses worse.
            let _ = self.cover.imprint(space.rect, |class| if class == 0 { own } else { class });
            self.cover.forget();
        }
        self.spaces.push(space);
    }

    /// The spaces in the order in which they have the floor, the innermost first, with their
    /// groups.
    fn finish(mut self) -> Vec<Space> {
        let depth = |space: &Space| {
            space.piece.and_then(|piece| self.nested.iter().position(|&nested| nested == piece))
        };
        self.spaces.sort_by_cached_key(|space| {
            (
                std::cmp::Reverse(depth(space)),
                space.kind == RoomKind::Outdoor,
                space.piece.unwrap_or(usize::MAX),
            )
        });
        let mut groups: FxHashMap<SmolStr, Option<usize>> =
            self.merged_names.into_iter().map(|name| (name, None)).collect();
        for (index, space) in self.spaces.iter_mut().enumerate() {
            space.group =
                groups.get_mut(&space.name).map_or(index, |group| *group.get_or_insert(index));
        }
        self.spaces
    }
}

/// The region that these properties put a cell in, be they imprinted as values or appended to lists.
fn claiming_rule<'a>(context: &'a Context<'_>, properties: &Properties) -> Option<&'a RegionRule> {
    if context.style.regions.is_empty() {
        return None;
    }
    let appended: Properties = properties
        .imprinted()
        .map(|(name, value)| (name.clone(), Term::list([value.clone()])))
        .collect();
    let mut rules =
        context.style.regions.iter().filter(|rule| !rule.query.confirms(&Properties::default()));
    rules
        .clone()
        .find(|rule| rule.query.confirms(properties))
        .or_else(|| rules.find(|rule| rule.query.confirms(&appended)))
}

fn space(
    context: &Context<'_>,
    rect: Rect,
    properties: &Properties,
    piece: Option<usize>,
) -> Space {
    if let Some(rule) = claiming_rule(context, properties) {
        return Space { rect, name: rule.name.clone(), kind: rule.kind, group: 0, piece };
    }
    let name =
        room_name(properties).or_else(|| name_of(properties)).unwrap_or_else(|| "Room".into());
    let kind_of = |word: &str| match word.to_lowercase() {
        word if word.starts_with("corr") || word == "hallway" || word == "passage" => {
            Some(RoomKind::Corridor)
        }
        word if word.starts_with("stair") => Some(RoomKind::Stairs),
        word if word == "outdoor" => Some(RoomKind::Outdoor),
        _ => None,
    };
    let stated = properties.get("KIND").and_then(Term::as_text);
    // With no `ROOM`, any property may be the one that says what it is.
    let other = || {
        let words = properties.imprinted().flat_map(|(name, value)| [name, value]);
        words
            .filter_map(Term::as_text)
            .find_map(kind_of)
            .filter(|_| stated.is_none() && room_name(properties).is_none())
    };
    let kind = kind_of(stated.unwrap_or(&name)).or_else(other).unwrap_or(RoomKind::Room);
    Space { rect, name, kind, group: 0, piece }
}

/// Whether the design puts catalogue pieces into the goal's map, which is then a room and not a plot.
fn is_furnished(context: &Context<'_>, site: &[Rect], pieces: &[Piece<'_>]) -> bool {
    let is_standard = |piece: &Piece<'_>| {
        piece.instance.is_some_and(|instance| {
            matches!(&context.goal.objects[instance].kind, ObjectKind::Instance(name) if !context.program.by_name.contains_key(name))
        })
    };
    let is_on_site =
        |piece: &Piece<'_>| site.iter().any(|cell| cell.intersection(piece.rect).is_some());
    context.program.plans.is_empty()
        && pieces
            .iter()
            .any(|piece| (piece.part == Part::Item || is_standard(piece)) && is_on_site(piece))
}
