//! Windows: centred on a room's stretches of facade, and sized by its area.

use super::geometry::{Frame, OFF_LINE, Span, TOUCH, common, run_along, without};
use super::order::{Order, Outcome};
use super::usage::Role;
use crate::design::fabric::{Fabric, Opening, OpeningKind};
use crate::space::polygon::{Point, Segment, distance_to, dot, length};

const LEAST_WIDTH: f64 = 0.6;
const WIDEST: f64 = 2.4;
/// The wall that is left at each end of a stretch, where there is that much.
const PIER: f64 = 0.3;
/// The wall between a window and a door.
const BESIDE_A_DOOR: f64 = 0.1;
/// A long facade has a window for each such length.
const BAY: f64 = 3.2;
/// Widths are multiples of this.
const MODULE: f64 = 0.1;
/// The top of every window.
const HEAD: f64 = 2.2;
/// A room of so many square metres takes light from each side that it can.
const LARGE_ROOM: f64 = 22.0;
/// A room that has this share of the glass that it should have gets no window in another wall.
const ENOUGH: f64 = 0.7;
/// What it costs for a room that should have a window to have no glass at all.
const COST_DARK: f64 = 1.0;
/// Two walls are on different sides of a room if the cosine between them is less than this.
const OTHER_SIDE: f64 = 0.5;
/// A wall on a new side is worth a window from this part of a bay on.
const BAY_ON_A_NEW_SIDE: f64 = 0.8;
/// A large room takes light from so many walls, and from more only if it wants this width of glass.
const USUAL_WALLS: usize = 2;
const MUCH_GLASS: f64 = 4.0 * WIDEST;
/// The least width of a window in a room that people stay in, where there is wall for it.
const LEAST_HABITABLE_WIDTH: f64 = 1.5 * LEAST_WIDTH;

/// The windows of one kind of room.
struct Glazing {
    sill: f64,
    /// The area of the windows over that of the floor.
    share: f64,
    /// Whether people stay in the room.
    is_habitable: bool,
}

/// A straight stretch of wall that may take windows. Its frame faces into the room.
struct Stretch {
    frame: Frame,
    length: f64,
    /// The balcony behind it.
    other: Option<usize>,
}

impl Glazing {
    fn of(role: Role, is_required: bool) -> Option<Glazing> {
        let (sill, share, is_habitable) = match role {
            Role::Outdoors => return None,
            Role::Corridor | Role::Store if !is_required => return None,
            Role::Corridor | Role::Stairs => (0.9, 0.1, false),
            Role::Living => (0.85, 0.18, true),
            Role::Private => (0.9, 0.16, true),
            Role::Kitchen => (1.05, 0.16, true),
            Role::Store | Role::Washroom => (1.5, 0.09, false),
        };
        Some(Glazing { sill, share, is_habitable })
    }
}

/// The windows of all rooms, clear of these doors.
pub(super) fn place(
    fabric: &Fabric,
    order: &Order,
    doors: &[Segment],
    outcome: &mut Outcome,
) -> Vec<Opening> {
    let mut all = Vec::new();
    for (index, room) in fabric.rooms.iter().enumerate() {
        let is_required = order.windows.contains(&index);
        let Some(glazing) = Glazing::of(Role::of(room), is_required) else { continue };
        let mut stretches = clear_of(doors, on_facades(fabric, index, &order.facades));
        if stretches.is_empty() && (is_required || glazing.is_habitable) {
            stretches = clear_of(doors, on_balconies(fabric, index));
        }
        stretches.sort_by(|a, b| b.length.total_cmp(&a.length));
        let area = room.clear.area();
        let wanted = (area * glazing.share / (HEAD - glazing.sill)).max(LEAST_WIDTH);
        let windows = spread(index, &stretches, wanted, area >= LARGE_ROOM, &glazing);
        if is_required && windows.is_empty() {
            let fault = format!("{} has no facade that is wide enough for a window", room.name);
            outcome.add_fault(index, fault);
        } else if is_required {
            let width: f64 = windows.iter().map(|window| length(window.ends)).sum();
            outcome.cost += COST_DARK * (1.0 - width / (ENOUGH * wanted)).max(0.0);
        }
        all.extend(windows);
    }
    all
}

/// Shares a width of glass among stretches, of which the longest comes first.
fn spread(
    room: usize,
    stretches: &[Stretch],
    wanted: f64,
    is_large: bool,
    glazing: &Glazing,
) -> Vec<Opening> {
    let capacity = |stretch: &Stretch| (stretch.length - 2.0 * PIER).max(LEAST_WIDTH);
    let mut used: Vec<&Stretch> = Vec::new();
    let mut total = 0.0;
    for stretch in stretches {
        let is_new_side = used.iter().all(|it| dot(it.frame.out, stretch.frame.out) < OTHER_SIDE);
        let is_worth_it = stretch.length >= BAY * if is_new_side { BAY_ON_A_NEW_SIDE } else { 1.0 };
        // An ordinary room keeps its other walls for the furniture.
        let is_welcome =
            is_large && is_worth_it && (used.len() < USUAL_WALLS || wanted > MUCH_GLASS);
        if total < ENOUGH * wanted || (is_welcome && glazing.is_habitable) {
            total += capacity(stretch);
            used.push(stretch);
        }
    }
    let mut windows = Vec::new();
    for stretch in used {
        // Each stretch gets its share of the glass, in equal windows that are centred in equal
        // bays.
        let share = capacity(stretch) * (wanted / total).min(1.0);
        let bays = if glazing.is_habitable { (stretch.length / BAY).floor() } else { 1.0 };
        let count = bays.max((share / WIDEST).ceil()).max(1.0);
        let bay = stretch.length / count;
        let least = if glazing.is_habitable { LEAST_HABITABLE_WIDTH } else { LEAST_WIDTH };
        let width = (share / count).max(least).min(bay - 2.0 * PIER);
        let width = ((width / MODULE).round() * MODULE).max(LEAST_WIDTH).min(bay);
        windows.extend((0..count as u32).map(|number| {
            let centre = bay * (f64::from(number) + 0.5);
            Opening {
                kind: OpeningKind::Window,
                ends: [-0.5, 0.5].map(|end| stretch.frame.point(centre + end * width, 0.0)),
                room,
                other: stretch.other,
                inward: stretch.frame.out,
                swing: Default::default(),
                sill: glazing.sill,
                height: HEAD - glazing.sill,
            }
        }));
    }
    windows
}

/// Where a room's walls are facade. Sides that are all but in line count as one.
fn on_facades(fabric: &Fabric, room: usize, facades: &[Segment]) -> Vec<Stretch> {
    let mut chains: Vec<Vec<Point>> = Vec::new();
    for side in fabric.rooms[room].clear.sides() {
        let frame = Frame::of(side);
        let whole = Span::new(0.0, length(side));
        let runs = facades.iter().filter_map(|&it| run_along(&frame, it, OFF_LINE));
        let blind = without(whole, runs.filter_map(|run| common(run, whole)));
        for span in without(whole, blind.into_iter().filter(|it| it.length() > TOUCH)) {
            let [from, to] = [span.from, span.to].map(|x| frame.point(x, 0.0));
            match chains.last_mut() {
                Some(chain) if goes_on(chain, [from, to]) => chain.push(to),
                _ => chains.push(vec![from, to]),
            }
        }
    }
    let stretch = |chain: &Vec<Point>| {
        let chord = [*chain.first()?, *chain.last()?];
        Some(Stretch { frame: Frame::of(chord), length: length(chord), other: None })
    };
    chains.iter().filter_map(stretch).collect()
}

fn goes_on(chain: &[Point], [from, to]: Segment) -> bool {
    chain.last().is_some_and(|&last| length([last, from]) < TOUCH)
        && chain.iter().all(|&point| distance_to([chain[0], to], point) < OFF_LINE)
}

/// The partitions between a room and the balconies beside it.
fn on_balconies(fabric: &Fabric, room: usize) -> Vec<Stretch> {
    let mut stretches = Vec::new();
    for border in fabric.borders.iter().filter(|border| !border.is_open) {
        let (line, other) = match border.rooms {
            [Some(left), Some(right)] if left == room => (border.line, right),
            [Some(left), Some(right)] if right == room => ([border.line[1], border.line[0]], left),
            _ => continue,
        };
        if Role::of(&fabric.rooms[other]) == Role::Outdoors {
            stretches.push(Stretch {
                frame: Frame::of(line).moved(fabric.partition, 0.0),
                length: length(line) - 2.0 * fabric.partition,
                other: Some(other),
            });
        }
    }
    stretches
}

/// The parts of stretches that lie beside the doors and are wide enough for a window.
fn clear_of(doors: &[Segment], stretches: Vec<Stretch>) -> Vec<Stretch> {
    let parts = |stretch: Stretch| {
        let taken = doors.iter().filter_map(|&it| run_along(&stretch.frame, it, 2.0 * OFF_LINE));
        let taken =
            taken.map(|Span { from, to }| Span::new(from - BESIDE_A_DOOR, to + BESIDE_A_DOOR));
        without(Span::new(0.0, stretch.length), taken).into_iter().map(move |Span { from, to }| {
            Stretch {
                frame: stretch.frame.moved(from, 0.0),
                length: to - from,
                other: stretch.other,
            }
        })
    };
    stretches.into_iter().flat_map(parts).filter(|it| it.length > LEAST_WIDTH - TOUCH).collect()
}
