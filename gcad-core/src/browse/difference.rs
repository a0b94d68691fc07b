//! How two solutions differ, on their plans and in their figures.

use smol_str::SmolStr;

use super::Column;
use super::columns::short_number;
use crate::drawing::{Drawing, Room};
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
pub fn changes(drawing: &Drawing, other: &Drawing) -> Vec<Change> {
    let mut changes = Vec::new();
    for (index, storey) in drawing.storeys.iter().enumerate() {
        let mut add = |rect, is_room| changes.push(Change { rect: storey.on_sheet(rect), is_room });
        let twin = other.storeys.get(index);
        let mut other_rooms = Vec::new();
        for room in &storey.rooms {
            let is_twin = |it: &Room| {
                drawing.regions[room.region].name == other.regions[it.region].name
                    && room.rects.len() == it.rects.len()
                    && room
                        .rects
                        .iter()
                        .all(|&a| it.rects.iter().any(|&b| same(a.numbers(), b.numbers())))
            };
            if !twin.is_some_and(|twin| twin.rooms.iter().any(is_twin)) {
                room.rects.iter().for_each(|&rect| add(rect, true));
                other_rooms.push(room);
            }
        }
        let theirs = fittings(other, index);
        for (name, rect, frame) in fittings(drawing, index) {
            let is_twin = |it: &(&SmolStr, Rect, Ocs)| {
                same(it.1.numbers(), rect.numbers())
                    && same(it.2.numbers(), frame.numbers())
                    && it.0 == name
            };
            if !theirs.iter().any(is_twin)
                && !other_rooms
                    .iter()
                    .any(|room| room.rects.iter().any(|it| it.intersection(rect).is_some()))
            {
                add(rect, false);
            }
        }
    }
    changes
}

fn fittings(drawing: &Drawing, storey: usize) -> Vec<(&SmolStr, Rect, Ocs)> {
    let Some(storey) = drawing.storeys.get(storey) else { return Vec::new() };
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
