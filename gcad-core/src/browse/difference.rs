//! How two solutions differ, on their plans and in their figures.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::columns::{Column, short_number};
use crate::drawing::{Drawing, Point, Room, Storey, grown};
use crate::search::Solution;
use crate::space::{Ocs, Rect};
use crate::term::TOLERANCE;
use crate::text::printable;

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

/// One figure of two solutions. Its texts are printable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// What it measures.
    pub name: String,
    /// Its two values.
    pub values: [String; 2],
    /// The second less the first, such as `+1.5 m²`. Empty if they are the same.
    pub change: String,
    /// For an objective, whether the second is the better.
    pub is_gain: Option<bool>,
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
            .map(|it| (&drawing.regions[it.region].name, overlaid(it.bounds)))
            .collect();
        let theirs: Vec<_> =
            twin.rooms.iter().map(|it| (&other.regions[it.region].name, it.bounds)).collect();
        // Where a room is as good as the same, its fittings may have shifted as far as its walls.
        let mut surroundings = Vec::new();
        for (room, like) in storey.rooms.iter().zip(paired(&ours, &theirs)) {
            let like = like.map(|at| &twin.rooms[at]);
            let kind = like.map_or(Some(ChangeKind::New), |like| {
                room_change(room, overlaid(room.bounds), like)
            });
            let play = like
                .filter(|_| kind.is_none())
                .map(|it| distance(overlaid(room.bounds), it.bounds));
            // A window in an outer wall only touches its room.
            surroundings
                .extend(room.rects.iter().map(|&rect| (grown(rect, 4.0 * TOLERANCE), play)));
            for &rect in &room.rects {
                kind.into_iter().for_each(|kind| add(rect, true, kind));
            }
        }
        let theirs = fittings(twin);
        for (name, rect, frame) in fittings(storey) {
            let mut around =
                surroundings.iter().filter(|(room, _)| room.intersection(rect).is_some());
            let Some(play) = around.try_fold(0.0, |most: f64, (_, play)| Some(most.max((*play)?)))
            else {
                continue;
            };
            let facing = |frame: Ocs| (frame.mirrored, frame.direction);
            let mut likes = theirs.iter().filter(|it| it.0 == name).peekable();
            let kind = if likes.peek().is_some() { ChangeKind::Moved } else { ChangeKind::New };
            if !likes.any(|it| {
                distance(overlaid(rect), it.1) <= play + TOLERANCE && facing(frame) == facing(it.2)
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
fn paired(ours: &[(&SmolStr, Rect)], theirs: &[(&SmolStr, Rect)]) -> Vec<Option<usize>> {
    let mut pairs = Vec::new();
    for (own, (name, rect)) in ours.iter().enumerate() {
        let likes = theirs.iter().enumerate().filter(|(_, like)| like.0 == *name);
        pairs.extend(likes.map(|(other, like)| (distance(*rect, like.1), own, other)));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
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
    const MOST_VOTERS: usize = 200;
    let rooms = |drawing: &Drawing| -> Vec<(SmolStr, Rect)> {
        let rooms = drawing.storeys.iter().flat_map(|storey| &storey.rooms).take(MOST_VOTERS);
        rooms.map(|room| (drawing.regions[room.region].name.clone(), room.bounds)).collect()
    };
    let theirs = rooms(other);
    let mut votes = BTreeMap::new();
    for (name, a) in rooms(drawing) {
        let is_alike =
            |b: Rect| same([a.width(), a.height(), 0.0, 0.0], [b.width(), b.height(), 0.0, 0.0]);
        for (_, b) in theirs.iter().filter(|it| it.0 == name && is_alike(it.1)) {
            let shift = (b.x0 - a.x0, b.y0 - a.y0);
            let [x, y] = [shift.0, shift.1].map(|length| (length * 1e3).round() as i64);
            votes.entry((x, y)).or_insert((0, shift)).0 += 1;
        }
    }
    let staying = votes.get(&(0, 0)).map_or(0, |vote| vote.0);
    // Ties go the same way whichever drawing comes first.
    let best = votes
        .iter()
        .max_by_key(|&(&(x, y), vote)| (vote.0, Reverse((x.unsigned_abs(), y.unsigned_abs()))));
    best.filter(|best| best.1.0 > staying + 1).map_or((0.0, 0.0), |best| best.1.1)
}

fn fittings(storey: &Storey) -> Vec<(&SmolStr, Rect, Ocs)> {
    let items = storey.items.iter().map(|item| (&item.name, item.rect, item.frame));
    items.chain(storey.openings.iter().map(|it| (&it.name, it.rect, it.frame))).collect()
}

fn same(a: [f64; 4], b: [f64; 4]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= TOLERANCE)
}

/// The objective and the outputs of two solutions, then their sizes, the area of each region and the count of each
/// kind of furniture.
pub fn figures(columns: &[Column], pair: [(&Solution, &Drawing); 2]) -> Vec<Figure> {
    let mut figures = Vec::new();
    for column in columns.iter().filter(|column| !column.is_bookkeeping()) {
        let numbers = pair.map(|(solution, _)| column.number(solution, 0));
        figures.push(match numbers {
            [Some(a), Some(b)] => Figure {
                is_gain: (column.is_minimized().filter(|_| (a - b).abs() > TOLERANCE))
                    .map(|is_minimized| (b < a) == is_minimized),
                ..measured(column.name(), [a, b], &short_number)
            },
            _ => {
                let [a, b] = pair.map(|(solution, _)| column.value(solution, 0));
                Figure {
                    name: printable(column.name()).into_owned(),
                    values: pair.map(|(solution, _)| column.text(solution, 0)),
                    change: if a == b { "" } else { "differs" }.to_owned(),
                    is_gain: None,
                }
            }
        });
    }
    let drawings = pair.map(|(_, drawing)| drawing);
    for (name, side) in [("width", Rect::width as fn(Rect) -> f64), ("depth", Rect::height)] {
        let longest = |drawing: &Drawing| {
            drawing.storeys.iter().filter_map(|storey| storey.bounds).map(side).fold(0.0, f64::max)
        };
        figures.push(measured(name, drawings.map(longest), &|it| drawings[0].length_text(it)));
    }
    let mut totals: Vec<(bool, &str, [f64; 2])> = Vec::new();
    for (side, drawing) in drawings.iter().enumerate() {
        for storey in &drawing.storeys {
            let rooms = storey
                .rooms
                .iter()
                .map(|it| (false, &drawing.regions[it.region].name, it.stated_area()));
            for (is_count, name, amount) in
                rooms.chain(storey.items.iter().map(|it| (true, &it.name, 1.0)))
            {
                let at = totals
                    .iter()
                    .position(|it| (it.0, it.1) == (is_count, name))
                    .unwrap_or_else(|| {
                        totals.push((is_count, name, [0.0; 2]));
                        totals.len() - 1
                    });
                totals[at].2[side] += amount;
            }
        }
    }
    totals.sort_by_key(|total| total.0);
    figures.extend(totals.into_iter().map(|(is_count, name, amounts)| {
        measured(name, amounts, &|it| {
            if is_count { short_number(it) } else { drawings[0].area_text(it) }
        })
    }));
    figures
}

fn measured(name: &str, [a, b]: [f64; 2], text: &dyn Fn(f64) -> String) -> Figure {
    let sign = if b > a { "+" } else { "-" };
    let change = if (a - b).abs() <= TOLERANCE {
        String::new()
    } else {
        format!("{sign}{}", text((b - a).abs()))
    };
    Figure { name: printable(name).into_owned(), values: [a, b].map(text), change, is_gain: None }
}
