use std::slice::from_ref;

use super::{flat, rectangle, storey};
use crate::design::fabric::{Fabric, Opening, OpeningKind};
use crate::fitout::order::Fault;
use crate::fitout::{DoorWidth, EntranceOrder, fit_out};
use crate::space::polygon::{self, distance_to, length, middle};

fn of_kind(fabric: &Fabric, kind: OpeningKind) -> Vec<&Opening> {
    fabric.openings.iter().filter(|opening| opening.kind == kind).collect()
}

#[test]
fn doors_open_into_the_rooms_and_against_a_wall() {
    let (mut fabric, order) = flat();
    assert_eq!(fit_out(&mut fabric, &order, None).faults, []);
    let doors = of_kind(&fabric, OpeningKind::SwingDoor);
    assert_eq!(doors.iter().map(|door| door.room).collect::<Vec<_>>(), [0, 1, 2, 3, 4, 5]);
    for door in doors {
        let floor = &fabric.rooms[door.room].clear;
        let outside = polygon::difference(from_ref(&door.swing), from_ref(floor));
        assert!(polygon::area(&outside) < 1e-6);
        let tip = polygon::along(door.ends[0], door.inward, 0.8);
        let is_at_wall = floor.sides().any(|side| distance_to(side, tip) < 0.11);
        assert_eq!(is_at_wall, door.room != 3, "only the living room has no corner at the hall");
    }
}

#[test]
fn a_cupboard_opens_outwards_and_a_balcony_slides() {
    let rooms = [
        ("living", [0.0, 0.0, 4.0, 4.0]),
        ("store", [4.0, 0.0, 4.55, 0.85]),
        ("balcony", [0.0, 4.0, 4.0, 5.5]),
    ];
    let (mut fabric, order) = storey(rectangle([0.0, 0.0, 4.55, 5.5]), &rooms, &[]);
    assert_eq!(fit_out(&mut fabric, &order, None).faults, []);
    let [_, store, balcony, windows @ ..] = &fabric.openings[..] else { panic!() };
    assert_eq!((store.kind, store.room), (OpeningKind::SwingDoor, 0));
    assert_eq!(balcony.kind, OpeningKind::SlidingDoor);
    assert!(length(balcony.ends) > 1.5);
    assert!(windows.iter().all(|window| window.room == 0));
}

#[test]
fn windows_keep_to_the_facade_and_off_a_slanted_entrance() {
    let (mut fabric, mut order) = flat();
    let east = [(9.0, 0.0), (10.0, 8.0)];
    let ends = [(9.25, 2.0), (9.3625, 2.9)];
    order.facades = vec![east];
    order.entrance = Some(EntranceOrder { room: 3, ends: Some(ends) });
    order.windows = vec![1, 3];
    let faults = fit_out(&mut fabric, &order, None).faults;
    assert_eq!(
        faults,
        [Fault { room: 1, text: "bedroom1 has no facade that is wide enough for a window".into() }]
    );
    assert!(length([middle(fabric.openings[0].ends), middle(ends)]) < 1e-9);
    let windows = of_kind(&fabric, OpeningKind::Window);
    assert!(windows.len() > 1);
    for end in windows.iter().flat_map(|window| window.ends) {
        assert!(distance_to(east, end) < 1e-6 && distance_to(ends, end) > 0.3);
    }
}

#[test]
fn other_doors_give_way_to_the_front_door() {
    let rooms = [("hall", [0.0, 0.0, 1.15, 3.0]), ("store", [1.15, 0.0, 1.7, 1.0])];
    let (mut fabric, mut order) = storey(rectangle([0.0, 0.0, 1.7, 3.0]), &rooms, &[]);
    order.entrance = Some(EntranceOrder { room: 0, ends: Some([(0.1, 0.0), (1.0, 0.0)]) });
    assert_eq!(fit_out(&mut fabric, &order, None).faults, []);
    let kinds: Vec<OpeningKind> = fabric.openings.iter().map(|opening| opening.kind).collect();
    assert_eq!(kinds, [OpeningKind::SwingDoor, OpeningKind::SlidingDoor]);
}

#[test]
fn a_door_of_a_stated_width_is_refused_a_wall_that_the_usual_one_takes() {
    let faults = |width| {
        let rooms = [("living", [0.0, 0.0, 4.0, 4.0]), ("store", [4.0, 0.0, 6.0, 0.75])];
        let (mut fabric, mut order) = storey(rectangle([0.0, 0.0, 6.0, 4.0]), &rooms, &[]);
        order.doors[0].width = width;
        fit_out(&mut fabric, &order, None).faults.len()
    };
    assert_eq!([DoorWidth::USUAL, DoorWidth::stated(0.8)].map(faults), [0, 1]);
}
