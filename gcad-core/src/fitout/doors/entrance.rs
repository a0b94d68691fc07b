//! The sites of the front door.

use super::partition::holes;
use super::site::{Door, Site};
use crate::design::fabric::{Fabric, OpeningKind};
use crate::fitout::geometry::{Frame, OFF_LINE, Span, common, facing_into, run_along};
use crate::fitout::order::{DoorWidth, EntranceOrder, Order};
use crate::space::polygon::{Polygon, Segment, distance_to, length, middle};

const WIDTH: f64 = 0.9;
/// How far a given door may reach past its room: into half of a partition, and no further.
const OVERHANG: f64 = 0.11;
/// The depths of floor behind the door that are tried.
const DEPTHS: [f64; 2] = [1.0, 0.6];
/// A flat is entered from the landing, which is where it has no facade.
const COST_ON_A_FACADE: f64 = 0.5;
/// An obstacle may be a core, but is more often a shaft.
const COST_ON_AN_OBSTACLE: f64 = 3.0;

/// A front door that meets a wall this much before it is wide open still swings.
const RUB: f64 = 0.12;
/// A front door that slides is so many times worse than another that does.
const SLIDING_TIMES: f64 = 3.0;

/// `None` if the room is not at the given place, or has no outer wall to take a door.
pub(in crate::fitout) fn door(
    fabric: &Fabric,
    entrance: &EntranceOrder,
    order: &Order,
) -> Option<Door> {
    let floor = &fabric.rooms[entrance.room].clear;
    let holes = match entrance.ends {
        Some(ends) => vec![given(floor, entrance.room, ends)?],
        None => DEPTHS
            .iter()
            .map(|&depth| anywhere(fabric, entrance.room, order, depth))
            .find(|holes| !holes.is_empty())?,
    };
    let sides: Vec<Segment> = floor.sides().collect();
    let hung = |rub: f64| Door::of(holes.iter().flat_map(|hole| hole.hung(&sides, rub)).collect());
    let sliding = |hole: &Site| {
        let site = hole.sliding();
        Site { cost: hole.cost + SLIDING_TIMES * (site.cost - hole.cost), ..site }
    };
    // With no sliding site among its others, it is the other doors that give way.
    hung(0.0).or_else(|| hung(RUB)).or_else(|| Door::of(holes.iter().map(sliding).collect()))
}

fn given(floor: &Polygon, room: usize, ends: Segment) -> Option<Site> {
    let is_at_room = |point| floor.sides().any(|side| distance_to(side, point) < OVERHANG);
    [ends[0], middle(ends), ends[1]].into_iter().all(is_at_room).then(|| Site {
        kind: OpeningKind::Gap,
        frame: facing_into(floor, ends),
        width: length(ends),
        reveal: 0.0,
        room,
        other: None,
        cost: 0.0,
    })
}

fn anywhere(fabric: &Fabric, room: usize, order: &Order, depth: f64) -> Vec<Site> {
    let floor = &fabric.rooms[room].clear;
    let of_obstacles = fabric.obstacles.iter().flat_map(|obstacle| obstacle.shape.sides());
    let of_outline = fabric.outline.sides().map(|wall| (wall, 0.0));
    let walls = of_outline.chain(of_obstacles.map(|wall| (wall, COST_ON_AN_OBSTACLE)));
    let width = DoorWidth::up_to(WIDTH.max(order.passage));
    let mut sites = Vec::new();
    for (wall, cost) in walls {
        for side in floor.sides() {
            let frame = Frame::of(side);
            let shared = run_along(&frame, wall, OFF_LINE);
            let Some(span) = shared.and_then(|it| common(it, Span::new(0.0, length(side)))) else {
                continue;
            };
            let free = frame.floor_before(floor, span, depth).into_iter();
            for mut hole in free.flat_map(|free| holes(frame, free, width, order.passage, room)) {
                let centre = middle(hole.ends());
                let is_on_facade = order.facades.iter().any(|&it| distance_to(it, centre) < WIDTH);
                hole.cost += cost + if is_on_facade { COST_ON_A_FACADE } else { 0.0 };
                sites.push(hole);
            }
        }
    }
    sites
}
