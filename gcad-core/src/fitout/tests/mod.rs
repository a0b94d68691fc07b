//! Storeys made of rectangles, for the tests of this module.

mod furniture;
mod openings;

use super::geometry::{Frame, common, run_along};
use super::{DoorOrder, DoorWidth, EntranceOrder, Order};
use crate::design::fabric::{Border, Fabric, Placement, Room};
use crate::fitout::geometry::Span;
use crate::space::polygon::{self, Polygon, length};
use crate::space::{LengthUnit, Rect};

fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Polygon {
    Polygon::of_rect(Rect { x0, y0, x1, y1 })
}

/// Rooms by their uses and their rectangles to the middle of the partitions, cut to an outline.
/// The first is entered, and has a door to each other that it is not open to.
fn storey(outline: Polygon, rooms: &[(&str, [f64; 4])], open: &[[usize; 2]]) -> (Fabric, Order) {
    let whole = std::slice::from_ref(&outline);
    let cut = |corners| polygon::intersection(&[rectangle(corners)], whole).remove(0);
    let gross: Vec<Polygon> = rooms.iter().map(|&(_, corners)| cut(corners)).collect();
    let mut borders = Vec::new();
    let mut walls = Vec::new();
    for (left, right) in (0..rooms.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        for side in gross[left].sides() {
            let frame = Frame::of(side);
            let runs = gross[right].sides().filter_map(|other| run_along(&frame, other, 1e-6));
            for Span { from, to } in
                runs.filter_map(|run| common(run, Span::new(0.0, length(side))))
            {
                let is_open = open.contains(&[right, left]);
                let line = [from, to].map(|x| frame.point(x, 0.0));
                borders.push(Border { line, rooms: [Some(left), Some(right)], is_open });
                if !is_open {
                    walls.push(
                        frame
                            .rect(Span::new(from - 0.05, to + 0.05), Span::new(-0.05, 0.05))
                            .polygon(),
                    );
                }
            }
        }
    }
    let room = |(index, gross): (usize, Polygon)| Room {
        name: format!("{}{index}", rooms[index].0).into(),
        kind: if rooms[index].0 == "hall" { "corridor" } else { "room" }.into(),
        usage: Some(rooms[index].0.into()),
        department: None,
        clear: polygon::difference(std::slice::from_ref(&gross), &walls).remove(0),
        gross,
        flight: None,
        turns_left: None,
    };
    let closed = (1..rooms.len()).filter(|room| open.iter().all(|pair| pair[1] != *room));
    let order = Order {
        doors: closed
            .map(|it| DoorOrder { rooms: [0, it], width: DoorWidth::USUAL, landing: None })
            .collect(),
        entrance: Some(EntranceOrder { room: 0, ends: None }),
        facades: outline.sides().collect(),
        passage: 0.6,
        ..Order::default()
    };
    let fabric = Fabric {
        floor: "ground".into(),
        unit: LengthUnit::Metre,
        placement: Placement::NONE,
        outline,
        obstacles: Vec::new(),
        partition: 0.1,
        rooms: gross.into_iter().enumerate().map(room).collect(),
        borders,
        openings: Vec::new(),
        pieces: Vec::new(),
    };
    (fabric, order)
}

/// A flat whose east wall is slanted.
fn flat() -> (Fabric, Order) {
    let outline = Polygon::inside(vec![(0.0, 0.0), (9.0, 0.0), (10.0, 8.0), (0.0, 8.0)]);
    let rooms = [
        ("hall", [0.0, 3.5, 5.5, 4.8]),
        ("bedroom", [0.0, 0.0, 3.6, 3.5]),
        ("bathroom", [3.6, 0.0, 5.5, 3.5]),
        ("living", [5.5, 0.0, 10.0, 8.0]),
        ("kitchen", [2.8, 4.8, 5.5, 8.0]),
        ("office", [0.0, 4.8, 2.8, 8.0]),
    ];
    storey(outline, &rooms, &[])
}
