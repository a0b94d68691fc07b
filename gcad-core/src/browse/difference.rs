//! How the plans of two solutions differ.
//!
//! The plans are laid over each other by the shift that the most pairs of equal rooms vote for. Rooms of one name
//! are then paired greedily, the nearest first, and only the fittings of rooms that have not changed are compared.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smol_str::SmolStr;

use crate::drawing::{Drawing, Point, Room, Storey, grown};
use crate::space::{Ocs, Rect};
use crate::term::TOLERANCE;

/// A rectangle of one drawing's sheet where the other has something else.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// Where it is.
    pub rect: Rect,
    /// Whether it is part of a room, and not furniture, a door or a window.
    pub is_room: bool,
    /// How it differs.
    pub kind: ChangeKind,
}

/// How a room or a fitting differs from its like in another drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChangeKind {
    /// It lies elsewhere, or faces another way.
    Moved,
    /// It lies where it did, with another size.
    Resized,
    /// The other drawing has none like it, or fewer.
    New,
}

/// A side that differs by less than this share is the same to the eye. The figures still tell.
const SAME_SIZE: f64 = 0.06;
/// A room has stayed if this share of the smaller of it and its like lies in the other.
const SAME_PLACE: f64 = 0.6;
/// Voting takes quadratic time, so only so many rooms of each plan vote.
const MOST_VOTERS: usize = 200;
/// Shifts that agree to one part in so many of the program's unit count as one.
const SHIFT_STEPS: f64 = 1e3;

/// A room, by the name of its region.
struct NamedRect<'d> {
    name: &'d SmolStr,
    rect: Rect,
}

/// A piece of furniture, a door or a window.
struct Fitting<'d> {
    name: &'d SmolStr,
    rect: Rect,
    frame: Ocs,
}

/// The pairs of rooms that one shift lays over each other.
struct Votes {
    count: usize,
    shift: Point,
}

/// What a drawing has that another lacks, or has elsewhere: rooms, then what stands in the rooms that both have.
///
/// The two are first laid over each other where most rooms agree, since their origins are an accident.
pub fn changes(drawing: &Drawing, other: &Drawing) -> Vec<Change> {
    let (right, up) = best_overlay(drawing, other);
    let overlaid =
        |it: Rect| Rect::between((it.x0 + right, it.y0 + up), (it.x1 + right, it.y1 + up));
    let nothing = Storey::default();
    let mut changes = Vec::new();
    for (index, storey) in drawing.storeys.iter().enumerate() {
        let twin = other.storeys.get(index).unwrap_or(&nothing);
        let mut add = |rect, is_room, kind| {
            changes.push(Change { rect: storey.on_sheet(rect), is_room, kind })
        };
        let ours: Vec<_> = storey
            .rooms
            .iter()
            .map(|it| NamedRect {
                name: &drawing.regions[it.region].name,
                rect: overlaid(it.bounds),
            })
            .collect();
        let theirs: Vec<_> = twin
            .rooms
            .iter()
            .map(|it| NamedRect { name: &other.regions[it.region].name, rect: it.bounds })
            .collect();
        // Where a room is as good as the same, its fittings may have shifted as far as its walls.
        let mut surroundings = Vec::new();
        for (room, like) in storey.rooms.iter().zip(paired(&ours, &theirs)) {
            let like = like.map(|at| &twin.rooms[at]);
            let kind = like.map_or(Some(ChangeKind::New), |like| {
                room_change(room, overlaid(room.bounds), like)
            });
            let slack = like
                .filter(|_| kind.is_none())
                .map(|it| distance(overlaid(room.bounds), it.bounds));
            // A window in an outer wall only touches its room.
            surroundings
                .extend(room.rects.iter().map(|&rect| (grown(rect, 4.0 * TOLERANCE), slack)));
            for &rect in &room.rects {
                kind.into_iter().for_each(|kind| add(rect, true, kind));
            }
        }
        let theirs = fittings(twin);
        for Fitting { name, rect, frame } in fittings(storey) {
            let mut around =
                surroundings.iter().filter(|(room, _)| room.intersection(rect).is_some());
            let Some(slack) =
                around.try_fold(0.0, |most: f64, (_, slack)| Some(most.max((*slack)?)))
            else {
                continue;
            };
            let facing = |frame: Ocs| (frame.mirrored, frame.direction);
            let mut likes = theirs.iter().filter(|it| it.name == name).peekable();
            let kind = if likes.peek().is_some() { ChangeKind::Moved } else { ChangeKind::New };
            if !likes.any(|it| {
                distance(overlaid(rect), it.rect) <= slack + TOLERANCE
                    && facing(frame) == facing(it.frame)
            }) {
                add(rect, false, kind);
            }
        }
    }
    changes
}

/// How far the side that moves most has to go.
fn distance(a: Rect, b: Rect) -> f64 {
    a.numbers().iter().zip(b.numbers()).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// For each of our rooms, its like among theirs: one of the same name, the nearest pairs first.
fn paired(ours: &[NamedRect<'_>], theirs: &[NamedRect<'_>]) -> Vec<Option<usize>> {
    let mut pairs = Vec::new();
    for (own, NamedRect { name, rect }) in ours.iter().enumerate() {
        let likes = theirs.iter().enumerate().filter(|(_, like)| like.name == *name);
        pairs.extend(likes.map(|(other, like)| (distance(*rect, like.rect), own, other)));
    }
    pairs.sort_by(|(a, ..), (b, ..)| a.total_cmp(b));
    let mut likes = vec![None; ours.len()];
    let mut is_taken = vec![false; theirs.len()];
    for (_, own, other) in pairs {
        if likes[own].is_none() && !is_taken[other] {
            likes[own] = Some(other);
            is_taken[other] = true;
        }
    }
    likes
}

/// `bounds` are the room's, laid over the other drawing.
fn room_change(room: &Room, bounds: Rect, like: &Room) -> Option<ChangeKind> {
    let shared = bounds.intersection(like.bounds).map_or(0.0, Rect::area);
    let differs = |a: f64, b: f64| (a - b).abs() > SAME_SIZE * a.max(b);
    if shared < SAME_PLACE * bounds.area().min(like.bounds.area()) {
        return Some(ChangeKind::Moved);
    }
    (differs(bounds.width(), like.bounds.width())
        || differs(bounds.height(), like.bounds.height())
        || differs(room.area.sqrt(), like.area.sqrt()))
    .then_some(ChangeKind::Resized)
}

/// The shift that takes the most rooms of one drawing onto their like in the other. It is none unless it beats
/// staying put by two rooms, since one room that has moved is no reason to move all the rest.
fn best_overlay(drawing: &Drawing, other: &Drawing) -> Point {
    let theirs = voters(other);
    let mut votes = BTreeMap::new();
    for NamedRect { name, rect: a } in voters(drawing) {
        let is_alike = |b: Rect| {
            (a.width() - b.width()).abs() <= TOLERANCE
                && (a.height() - b.height()).abs() <= TOLERANCE
        };
        for like in theirs.iter().filter(|it| it.name == name && is_alike(it.rect)) {
            let shift @ (right, up) = (like.rect.x0 - a.x0, like.rect.y0 - a.y0);
            let key = [right, up].map(|length| (length * SHIFT_STEPS).round() as i64);
            votes.entry(key).or_insert(Votes { count: 0, shift }).count += 1;
        }
    }
    let staying = votes.get(&[0, 0]).map_or(0, |votes| votes.count);
    // Ties go the same way whichever drawing comes first.
    let best =
        votes.iter().max_by_key(|(key, votes)| (votes.count, Reverse(key.map(i64::unsigned_abs))));
    best.filter(|(_, votes)| votes.count > staying + 1).map_or((0.0, 0.0), |(_, votes)| votes.shift)
}

fn voters(drawing: &Drawing) -> Vec<NamedRect<'_>> {
    let rooms = drawing.storeys.iter().flat_map(|storey| &storey.rooms).take(MOST_VOTERS);
    rooms
        .map(|room| NamedRect { name: &drawing.regions[room.region].name, rect: room.bounds })
        .collect()
}

fn fittings(storey: &Storey) -> Vec<Fitting<'_>> {
    let items =
        storey.items.iter().map(|it| Fitting { name: &it.name, rect: it.rect, frame: it.frame });
    let openings =
        storey.openings.iter().map(|it| Fitting { name: &it.name, rect: it.rect, frame: it.frame });
    items.chain(openings).collect()
}
