//! Furniture, one room at a time. The tightest room comes first, and may move its doors.
//!
//! A piece slides along [`rails`], on which its [`poses`] are exact. A [`beam`] search chooses
//! among them by their [`penalties`], and keeps only arrangements that are [`passable`]. A piece of
//! which as many as fit are wanted is then laid out in [`rows`].

mod arrangement;
mod beam;
mod passable;
mod penalties;
mod placed;
mod poses;
mod rails;
mod rows;
mod setting;

use super::catalogue::{Catalogue, Demand, Request};
use super::doors::Doors;
use super::order::{Order, Outcome};
use crate::design::fabric::{Fabric, Opening, Piece};
use arrangement::Arrangement;
use setting::{Setting, Shell, Storey, shells};

/// The pieces of all rooms, or of those that came before the first that cannot be furnished.
pub(super) fn furnish(
    fabric: &Fabric,
    order: &Order,
    catalogue: &Catalogue,
    windows: &[Opening],
    doors: &mut Doors,
    outcome: &mut Outcome,
) -> Vec<Piece> {
    let shells = shells(fabric);
    let mut rooms: Vec<_> =
        requests(fabric, order, catalogue, &shells).into_iter().enumerate().collect();
    rooms.retain(|(_, requests)| !requests.is_empty());
    let tightness = |(room, requests): &(usize, Vec<Request>)| {
        let needed = requests.iter().filter(|request| request.demand == Demand::Need);
        let least: f64 = needed.filter_map(|request| request.models.last()).map(|it| it.size).sum();
        least / fabric.rooms[*room].clear.area()
    };
    rooms.sort_by(|a, b| tightness(b).total_cmp(&tightness(a)));

    let pieces = vec![Vec::new(); fabric.rooms.len()];
    let mut storey = Storey { fabric, passage: order.passage, windows, shells, pieces };
    for (room, requests) in &rooms {
        match arrange(&Setting::of(&storey, doors, *room), requests) {
            Ok(arrangement) => {
                for (&door, &site) in doors.of_room[*room].iter().zip(&arrangement.chosen) {
                    doors.all[door].chosen = site;
                }
                outcome.cost += arrangement.cost;
                storey.pieces[*room] = arrangement.pieces;
            }
            Err(request) => {
                let name = &fabric.rooms[*room].name;
                outcome.add_fault(*room, format!("{name} has no room for {}", request.name));
                break;
            }
        }
    }
    let of_rooms = storey.pieces.iter().enumerate();
    of_rooms.flat_map(|(room, pieces)| pieces.iter().map(move |it| it.piece(room))).collect()
}

/// What each room asks for. It does without a piece that a room which it is open to needs, so that
/// a kitchen has no table beside that of the dining room.
fn requests<'a>(
    fabric: &Fabric,
    order: &Order,
    catalogue: &'a Catalogue,
    shells: &[Shell],
) -> Vec<Vec<Request<'a>>> {
    let named = |room: usize| order.pieces.get(room).and_then(Option::as_deref);
    let rooms = fabric.rooms.iter().enumerate();
    let all: Vec<_> = rooms.map(|(index, room)| catalogue.requests(room, named(index))).collect();
    let kind = |request: &Request<'a>| request.models.first().map(|model| &model.kind);
    let own = |(requests, shell): (&Vec<Request<'a>>, &Shell)| {
        let is_next_door = |request: &Request<'a>| {
            let mut theirs = shell.open.iter().flat_map(|side| &all[side.beyond]);
            theirs.any(|it| it.demand == Demand::Need && kind(it) == kind(request))
        };
        requests
            .iter()
            .filter(|it| it.demand != Demand::Want || !is_next_door(it))
            .cloned()
            .collect()
    };
    all.iter().zip(shells).map(own).collect()
}

fn arrange<'w, 'a>(
    setting: &Setting<'_, 'a>,
    requests: &'w [Request<'a>],
) -> Result<Arrangement<'a>, &'w Request<'a>> {
    let mut arrangement = beam::arrange(setting, requests)?;
    for request in requests.iter().filter(|request| request.demand == Demand::Fill) {
        let mut counts =
            request.models.iter().map(|model| rows::fill(setting, &mut arrangement, model));
        let count = counts.find(|&count| count > 0).ok_or(request)?;
        arrangement.cost -= count as f64;
    }
    Ok(arrangement)
}
