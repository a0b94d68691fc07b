//! The sites of a door between two rooms.

use super::site::{Door, FAR_WALL, Site};
use crate::design::fabric::{Fabric, OpeningKind, Room};
use crate::fitout::geometry::{Frame, OFF_LINE, OrientedRect, Span, TOUCH, common, run_along};
use crate::fitout::order::{DoorOrder, DoorWidth};
use crate::fitout::usage::Role;
use crate::space::polygon::{Segment, length};

/// The wall that is left beside a door for its frame, where there is that much.
const JAMB: f64 = 0.1;
/// So far from a corner, a door leaves room for a cupboard behind it.
const CUPBOARD: f64 = 0.68;
/// Along a long wall, places are tried this far apart, but no more than [`MOST_STEPS`] of them.
const STEP: f64 = 0.45;
const MOST_STEPS: f64 = 8.0;
/// The depths of floor before a door, from what is comfortable to what a cupboard has.
const APPROACHES: [f64; 4] = [0.88, 0.68, 0.45, 0.25];
const BALCONY_DOOR: f64 = 1.6;
/// A balcony door is widened only while so much wall is left beside it.
const BESIDE_A_BALCONY_DOOR: f64 = 4.0 * JAMB;
/// Further than this from an end of the wall, all places are alike.
const FAR_FROM_THE_END: f64 = 2.0;
/// A leaf would fill a store or a washroom with fewer square metres, so it opens outwards.
const ROOM_FOR_A_LEAF: f64 = 2.5;

// What a place costs, where a missing piece of furniture costs 1.
const COST_WRONG_ROOM: f64 = 0.45;
const COST_PER_METRE_NARROWER: f64 = 3.0;
const COST_SHALLOWER: f64 = 0.15;
const COST_NO_JAMB: f64 = 0.1;
const COST_NARROWER_THAN_THE_PASSAGE: f64 = 1.0;
/// Of places that are otherwise equal, that at an end leaves the longest wall.
const COST_PER_METRE_FROM_THE_END: f64 = 0.02;

/// The sites of a door in a partition. It is no narrower than the passage, if the wall allows.
pub(in crate::fitout) fn door(fabric: &Fabric, order: &DoorOrder, passage: f64) -> Option<Door> {
    let rooms = order.rooms.map(|room| &fabric.rooms[room]);
    let is_outdoors = rooms.iter().any(|room| Role::of(room) == Role::Outdoors);
    let width = order.width.wanted.max(passage);
    let reveal = fabric.partition / 2.0;
    let walls = shared_walls(fabric, order);
    let is_near = |side: &Segment| {
        let near = |&(frame, span): &(Frame, Span)| {
            frame.rect(span, Span::new(0.0, 0.0)).separation(&OrientedRect::line(*side)) < FAR_WALL
        };
        walls.iter().any(near)
    };
    let sides = rooms.map(|room| room.clear.sides().filter(is_near).collect::<Vec<_>>());
    // The depths before both sides of the door are lowered step by step, until it fits at its full
    // width.
    let count = APPROACHES.len();
    let mut depths: Vec<_> = (0..count * count).map(|pair| [pair / count, pair % count]).collect();
    depths.sort_by_key(|[a, b]| a + b);
    let mut sites = Vec::new();
    for tiers in depths {
        // A wide passage asks for more depth, but less and less so at the shallower steps.
        let extra = (passage - APPROACHES[0]).max(0.0);
        let [depth, other_depth] = tiers.map(|it| APPROACHES[it] + extra / (1 + it * it) as f64);
        for &(frame, span) in &walls {
            let here = frame.moved(0.0, reveal).floor_before(&rooms[0].clear, span, depth);
            let back = frame.facing_back().moved(0.0, reveal);
            let there = back.floor_before(&rooms[1].clear, span, other_depth);
            for free in here.iter().flat_map(|&a| there.iter().filter_map(move |&b| common(a, b))) {
                let glazed = BALCONY_DOOR.min(free.length() - BESIDE_A_BALCONY_DOOR);
                let wanted = if is_outdoors { width.max(glazed) } else { width };
                let width = DoorWidth { wanted, ..order.width };
                for mut hole in holes(frame, free, width, passage, order.rooms[0]) {
                    hole.reveal = reveal;
                    hole.other = Some(order.rooms[1]);
                    hole.cost += COST_SHALLOWER * (tiers[0] + tiers[1]) as f64;
                    sites.extend(fillings(&hole, rooms, &sides, order));
                }
            }
        }
        if sites.iter().any(|site| site.width > width - TOUCH) {
            break;
        }
    }
    Door::of(sites)
}

/// The straight walls between a door's rooms, each facing into the first.
fn shared_walls(fabric: &Fabric, order: &DoorOrder) -> Vec<(Frame, Span)> {
    let [first, second] = order.rooms.map(Some);
    let mut lines: Vec<Segment> = Vec::new();
    for border in &fabric.borders {
        let mut line = match border.rooms {
            rooms if rooms == [first, second] => border.line,
            rooms if rooms == [second, first] => [border.line[1], border.line[0]],
            _ => continue,
        };
        let frame = Frame::of(line);
        // A border that goes on from a known one, in line with it, makes one wall with it.
        lines.retain(|&known| {
            let is_in_line = run_along(&frame, known, TOUCH).is_some();
            let meets = |end: usize| is_in_line && length([known[end], line[1 - end]]) < TOUCH;
            let Some(end) = (0..2).find(|&end| meets(end)) else { return true };
            line[1 - end] = known[1 - end];
            false
        });
        lines.push(line);
    }
    let wall = |line: Segment| {
        let frame = Frame::of(line);
        let whole = Span::new(0.0, length(line));
        let Some(landing) = order.landing else { return Some((frame, whole)) };
        let within = run_along(&frame, landing, fabric.partition + OFF_LINE)?;
        Some((frame, common(whole, within)?))
    };
    lines.into_iter().filter_map(wall).collect()
}

/// The places for an opening in a free stretch of wall: at its ends, a cupboard's depth from them,
/// and at steps between.
pub(super) fn holes(
    frame: Frame,
    free: Span,
    DoorWidth { wanted, least }: DoorWidth,
    passage: f64,
    room: usize,
) -> Vec<Site> {
    let wall = free.length();
    if wall < least - TOUCH {
        return Vec::new();
    }
    let width = wanted.min(wall);
    let slack = wall - width;
    let jamb = JAMB.min(slack / 2.0);
    let mut cost = COST_PER_METRE_NARROWER * (wanted - width) + COST_NO_JAMB * (1.0 - jamb / JAMB);
    if width < passage - TOUCH {
        cost += COST_NARROWER_THAN_THE_PASSAGE;
    }
    let steps = (slack / STEP).floor().min(MOST_STEPS) as u32;
    let between = (1..steps).map(|step| slack * f64::from(step) / f64::from(steps));
    let mut starts: Vec<f64> = Vec::new();
    for start in [jamb, slack - jamb, CUPBOARD, slack - CUPBOARD].into_iter().chain(between) {
        let is_new = starts.iter().all(|known| (known - start).abs() > JAMB);
        if is_new && start > jamb - TOUCH && start < slack - jamb + TOUCH {
            starts.push(start);
        }
    }
    let site = |start: f64| Site {
        kind: OpeningKind::Gap,
        frame: frame.moved(free.from + start, 0.0),
        width,
        reveal: 0.0,
        room,
        other: None,
        cost: cost
            + COST_PER_METRE_FROM_THE_END * (start.min(slack - start) - jamb).min(FAR_FROM_THE_END),
    };
    starts.into_iter().map(site).collect()
}

/// What can close a hole that faces into the first room.
fn fillings(
    hole: &Site,
    rooms: [&Room; 2],
    walls: &[Vec<Segment>; 2],
    order: &DoorOrder,
) -> Vec<Site> {
    if order.landing.is_some() {
        return vec![hole.clone()];
    }
    let turned = Site {
        frame: hole.frame.facing_back(),
        room: order.rooms[1],
        other: Some(order.rooms[0]),
        ..*hole
    };
    let sides = [hole, &turned];
    let inner = usize::from(opens_into_second(rooms));
    let mut sites = vec![sides[inner].sliding()];
    for (side, room) in rooms.into_iter().enumerate() {
        if Role::of(room) != Role::Stairs {
            let penalty = if side == inner { 0.0 } else { COST_WRONG_ROOM };
            let hung = sides[side].hung(&walls[side], 0.0);
            sites.extend(hung.map(|site| Site { cost: site.cost + penalty, ..site }));
        }
    }
    sites
}

/// A door opens into the more private room, or the smaller of two alike, unless it would fill it.
fn opens_into_second(rooms: [&Room; 2]) -> bool {
    let claim = |room: &Room| {
        let area = room.clear.area();
        let is_filled = Role::of(room) >= Role::Store && area < ROOM_FOR_A_LEAF;
        (!is_filled, Role::of(room), -area)
    };
    claim(rooms[1]) > claim(rooms[0])
}
