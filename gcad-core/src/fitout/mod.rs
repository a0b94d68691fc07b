//! Doors, windows and furniture for a storey whose walls stand. All lengths are in metres.
//!
//! [`fit_out`] places the [`doors`], then the [`windows`] between them, then the pieces of the
//! [`catalogue`] in each room ([`furnish`]), which may move a door. These steps are heuristic, and
//! test the ways only roughly, so the [`proof`] ends with an exact test on polygons. Nothing is
//! random.
//!
//! Sizes are common ones in building. Costs were set by looking at the plans that they give, on a
//! scale where a missing piece of furniture costs about 1.

mod catalogue;
mod doors;
mod furnish;
mod geometry;
mod order;
mod proof;
#[cfg(test)]
mod tests;
mod usage;
mod walkway;
mod windows;

pub(crate) use self::catalogue::{Catalogue, catalogue_faults, catalogue_program, piece_names};
pub(crate) use self::order::{DoorOrder, DoorWidth, EntranceOrder, Order, Outcome};
pub(crate) use self::walkway::{FloorParts, Walkway};
use crate::design::fabric::Fabric;
use crate::space::polygon::Segment;
use doors::{Doors, entrance, partition};

/// Adds the openings and, with a catalogue, the pieces. The same input always gives the same
/// result.
pub(crate) fn fit_out(
    fabric: &mut Fabric,
    order: &Order,
    catalogue: Option<&Catalogue>,
) -> Outcome {
    let mut outcome = Outcome::default();
    let mut doors = place_doors(fabric, order, &mut outcome);
    let doorways: Vec<Segment> = doors.all.iter().map(|door| door.site().ends()).collect();
    let windows = windows::place(fabric, order, &doorways, &mut outcome);
    if let Some(catalogue) = catalogue.filter(|_| outcome.faults.is_empty()) {
        doors.pin_beside_windows(&fabric.rooms);
        fabric.pieces =
            furnish::furnish(fabric, order, catalogue, &windows, &mut doors, &mut outcome);
    }
    doors.build(fabric, &mut outcome);
    fabric.openings.extend(windows);
    if outcome.faults.is_empty() {
        proof::prove(fabric, order.passage, &mut outcome);
    }
    outcome
}

/// The entrance comes first.
fn place_doors(fabric: &Fabric, order: &Order, outcome: &mut Outcome) -> Doors {
    let name = |room: usize| &fabric.rooms[room].name;
    let mut all = Vec::new();
    if let Some(entrance) = &order.entrance {
        let door = entrance::door(fabric, entrance, order);
        if door.is_none() {
            let fault = format!("the front door finds no place in {}", name(entrance.room));
            outcome.add_fault(entrance.room, fault);
        }
        all.extend(door);
    }
    for wanted in &order.doors {
        let door = partition::door(fabric, wanted, order.passage);
        if door.is_none() {
            let [first, second] = wanted.rooms.map(name);
            let fault = format!("{first} and {second} share no wall that can take a door");
            outcome.add_fault(wanted.rooms[0], fault);
        }
        all.extend(door);
    }
    Doors::settled(all, fabric.rooms.len())
}
