//! How two solutions differ, on their plans and in their figures.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smol_str::SmolStr;

use super::Column;
use super::columns::short_number;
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
}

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
    /// For the objective, whether the second is the better.
    pub is_gain: Option<bool>,
}

/// What a drawing has that another lacks, or has elsewhere: rooms, then what stands in the rooms that both have.
///
/// The two are first laid over each other where most rooms agree, since their origins are an accident.
pub fn changes(drawing: &Drawing, other: &Drawing) -> Vec<Change> {
    let (right, up) = best_overlay(drawing, other);
    let is_moved = |ours: Rect, theirs: Rect| {
        same([ours.x0 + right, ours.y0 + up, ours.x1 + right, ours.y1 + up], theirs.numbers())
    };
    let mut changes = Vec::new();
    for (index, storey) in drawing.storeys.iter().enumerate() {
        let twin = other.storeys.get(index);
        let has_twin = |room: &Room| {
            twin.iter().flat_map(|twin| &twin.rooms).any(|it| {
                drawing.regions[room.region].name == other.regions[it.region].name
                    && room.rects.len() == it.rects.len()
                    && room.rects.iter().all(|&a| it.rects.iter().any(|&b| is_moved(a, b)))
            })
        };
        let rooms = storey.rooms.iter().filter(|room| !has_twin(room));
        let rooms: Vec<Rect> = rooms.flat_map(|room| room.rects.iter().copied()).collect();
        let theirs = twin.map(fittings).unwrap_or_default();
        let is_other = |&(name, rect, frame): &(&SmolStr, Rect, Ocs)| {
            let facing = |frame: Ocs| (frame.mirrored, frame.direction);
            !theirs.iter().any(|it| is_moved(rect, it.1) && facing(frame) == facing(it.2) && it.0 == name)
                // A window in an outer wall only touches its room.
                && rooms.iter().all(|&room| grown(room, 4.0 * TOLERANCE).intersection(rect).is_none())
        };
        let change = |rect, is_room| Change { rect: storey.on_sheet(rect), is_room };
        changes.extend(rooms.iter().map(|&rect| change(rect, true)));
        changes.extend(fittings(storey).into_iter().filter(is_other).map(|it| change(it.1, false)));
    }
    changes
}

/// The shift that takes the most rooms of one drawing onto their like in the other. It is none unless it beats
/// staying put by two rooms, since one room that has moved is no reason to move all the rest.
fn best_overlay(drawing: &Drawing, other: &Drawing) -> Point {
    const MOST_VOTERS: usize = 200;
    let rooms = |drawing: &Drawing| -> Vec<(SmolStr, Rect)> {
        let rooms = drawing.storeys.iter().flat_map(|storey| &storey.rooms).take(MOST_VOTERS);
        rooms.map(|room| (drawing.regions[room.region].name.clone(), room.bounds)).collect()
    };
    let (theirs, mut votes) = (rooms(other), BTreeMap::new());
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
    for column in columns.iter().filter(|column| !matches!(column.name(), "rank" | "found")) {
        let numbers =
            pair.map(|(solution, _)| column.value(solution, 0).and_then(|it| it.as_number()));
        figures.push(match numbers {
            [Some(a), Some(b)] => Figure {
                is_gain: (column.is_objective() && (a - b).abs() > TOLERANCE).then_some(b > a),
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
            let rooms =
                storey.rooms.iter().map(|it| (false, &drawing.regions[it.region].name, it.area));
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
