//! Storeys that a brief in real units built.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::Value;

use crate::design::fabric::{self, Border, FABRIC, Fabric, OpeningKind, Part, Piece, Placement};
use crate::design::{GoalDesign, Object, ObjectKind};
use crate::drawing::{Drawing, Point, Pose, RoomKind, TextPlan, TextStyle, Wall, write};
use crate::program::Program;
use crate::solid::{ElementKind, Model};
use crate::source::Span;
use crate::space::polygon::{self, Polygon, along, heading, left_of};
use crate::space::{LengthUnit, Ocs, Rect};
use crate::term::Term;

const SLANTED: [Point; 6] =
    [(0.0, 0.0), (8.0, 0.0), (11.0, 7.0), (2.0, 7.0), (2.0, 7.05), (0.0, 7.05)];

fn rectangle([x0, y0, x1, y1]: [f64; 4]) -> Polygon {
    Polygon::of_rect(Rect { x0, y0, x1, y1 })
}

/// Four rooms that meet at (4, 3), cut to an outline, with a shaft in the bedroom.
fn shell(outline: &[Point], partition: f64) -> Fabric {
    let outline = Polygon::inside(outline.to_vec());
    let shaft = rectangle([3.0, 4.0, 3.6, 4.6]);
    let floor = polygon::difference(std::slice::from_ref(&outline), std::slice::from_ref(&shaft));
    let room = |(name, (x, y)): (&str, Point)| {
        let cut = |inset: f64| {
            let quarter =
                Rect::between((4.0 + x * inset, 3.0 + y * inset), (4.0 + x * 50.0, 3.0 + y * 50.0));
            polygon::intersection(&[Polygon::of_rect(quarter)], &floor).remove(0)
        };
        fabric::Room {
            name: name.into(),
            kind: "room".into(),
            usage: Some(name.trim_end_matches('1').into()),
            department: None,
            gross: cut(0.0),
            clear: cut(partition / 2.0),
            flight: None,
            turns_left: None,
        }
    };
    let rooms = [
        ("balcony", (-1.0, -1.0)),
        ("living", (1.0, -1.0)),
        ("kitchen", (1.0, 1.0)),
        ("bedroom1", (-1.0, 1.0)),
    ]
    .map(room);
    let border = |left: usize| {
        let is_arm = |[from, to]: &[Point; 2]| *from == (4.0, 3.0) && from != to;
        let line = rooms[left].gross.sides().find(is_arm).unwrap();
        Border { line, rooms: [Some(left), Some((left + 3) % 4)], is_open: false }
    };
    Fabric {
        floor: "ground".into(),
        unit: LengthUnit::Metre,
        placement: Placement::NONE,
        outline,
        obstacles: vec![fabric::Obstacle { name: "shaft".into(), shape: shaft }],
        partition,
        borders: (0..4).map(border).collect(),
        rooms: rooms.into(),
        openings: Vec::new(),
        pieces: Vec::new(),
    }
}

/// With a window and a table at the slanted wall, and two doors.
fn flat() -> Fabric {
    let way = heading([SLANTED[1], SLANTED[2]]);
    let opening = |kind, ends, room, other, inward| fabric::Opening {
        kind,
        ends,
        room,
        other,
        inward,
        swing: Polygon::default(),
        sill: if kind == OpeningKind::Window { 0.9 } else { 0.0 },
        height: if kind == OpeningKind::Window { 1.2 } else { 2.1 },
    };
    let pose = Pose { origin: along(SLANTED[1], way, 4.5), axes: [way, left_of(way)] };
    let part = |x: f64, width: f64| Part {
        symbol: None,
        origin: pose.point((x, 0.0)),
        axes: pose.axes,
        width,
        depth: 0.8,
        height: None,
        attributes: Vec::new(),
    };
    Fabric {
        openings: vec![
            opening(
                OpeningKind::Window,
                [1.0, 2.5].map(|x| along(SLANTED[1], way, x)),
                1,
                None,
                left_of(way),
            ),
            opening(OpeningKind::SwingDoor, [(4.0, 6.8), (4.0, 6.0)], 3, Some(2), (-1.0, 0.0)),
            opening(OpeningKind::SlidingDoor, [(4.0, 1.0), (4.0, 2.0)], 1, Some(0), (1.0, 0.0)),
        ],
        pieces: vec![Piece {
            name: "TABLE".into(),
            kind: "table".into(),
            room: 2,
            outline: pose.polygon(Rect::between((0.0, 0.0), (2.0, 0.8))),
            access: vec![pose.polygon(Rect::between((0.0, 0.8), (2.0, 1.4)))],
            parts: vec![part(0.0, 1.5), part(1.5, 0.5)],
        }],
        ..shell(&SLANTED, 0.1)
    }
}

fn drawn(fabric: &Fabric, later: &[Rect]) -> Drawing {
    let primitive = |rect: Rect, parent, pairs: Vec<(&str, Term)>| Object {
        kind: ObjectKind::Primitive { rect, visible: true },
        parent,
        ocs: Some(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD }),
        properties: pairs.into_iter().map(|(name, value)| (Term::text(name), value)).collect(),
        span: Span::default(),
    };
    let rooms = fabric.rooms.iter().enumerate().map(|(index, room)| {
        let rect = room.gross.bounds().unwrap();
        let mut pairs = vec![("ROOM", Term::text(&room.name)), ("FLOOR", Term::text("ground"))];
        pairs.extend((index == 0).then(|| (FABRIC, fabric.to_term((rect.x0, rect.y0)))));
        primitive(rect, None, pairs)
    });
    let later =
        later.iter().map(|&rect| primitive(rect, None, vec![("NAME", Term::text("Crate"))]));
    let goal = GoalDesign { objects: rooms.chain(later).collect(), ..GoalDesign::default() };
    Drawing::new(&Program::from_text(""), &goal)
}

#[test]
fn rooms_keep_their_names_and_state_clear_areas() {
    let drawing = drawn(&flat(), &[Rect::between((5.0, 0.5), (6.0, 1.5))]);
    let storey = &drawing.storeys[0];
    let names: Vec<_> = storey.rooms.iter().map(|room| room.name.as_str()).collect();
    assert_eq!(names, ["balcony", "living", "kitchen", "bedroom1"]);
    assert!((storey.rooms[0].stated_area() - 3.95 * 2.95).abs() < 1e-6);
    assert_eq!(drawing.regions[storey.rooms[0].region].kind, RoomKind::Outdoor);
    assert_eq!(storey.walls.iter().filter(|wall| wall.is_rail).count(), 2);
    let added = storey.items.last().unwrap();
    assert_eq!((added.name.as_str(), added.room), ("Crate", Some(1)));
}

#[test]
fn json_is_in_the_coordinates_of_the_outline() {
    let placement = Placement { origin: (2_600_000.0, 1_200_000.0), x_axis: (0.6, 0.8) };
    let json: Value =
        serde_json::from_str(&write::json(&drawn(&Fabric { placement, ..flat() }, &[]))).unwrap();
    let storey = &json["storeys"][0];
    let hinge: Point = serde_json::from_value(storey["openings"][1]["ends"][0].clone()).unwrap();
    assert!(polygon::length([hinge, placement.point((4.0, 6.8))]) < 1e-6);
    assert_eq!(
        (&storey["openings"][2]["kind"], &storey["openings"][2]["swing"]),
        (&"door".into(), &serde_json::json!([]))
    );
    let [item] = &storey["items"].as_array().unwrap()[..] else { panic!("a piece is one item") };
    assert_eq!(
        (item["kind"].as_str(), item["parts"].as_array().unwrap().len()),
        (Some("table"), 2)
    );
    assert_eq!(storey["rooms"][3]["clear"].as_array().unwrap().len(), 2, "the shaft is a hole");
}

#[test]
fn a_slanted_wall_is_slanted_in_text() {
    let page = TextPlan::page(&drawn(&flat(), &[]), 90, 24, TextStyle::default());
    insta::assert_snapshot!(page.lines().join("\n"));
}

#[test]
fn the_model_has_no_clash_and_a_hole_for_the_window() {
    let model = |fabric| Model::building(&Program::from_text(""), &drawn(&fabric, &[])).unwrap();
    let volume = |model: &Model| -> f64 {
        model.built().filter(|it| it.kind == ElementKind::Wall).map(|it| it.volume()).sum()
    };
    let fitted = model(flat());
    let bare = model(shell(&SLANTED, 0.1));
    let holes = 1.5 * 1.2 * 0.3 + (0.8 + 1.0) * 2.1 * 0.1;
    assert!((volume(&bare) - volume(&fitted) - holes).abs() < 1e-4);
    assert_eq!(fitted.clashes().unwrap().len(), 0);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn walls_fill_what_the_rooms_leave_and_close_the_outline(
        radii in prop::collection::vec(6.0..9.0_f64, 5..12),
        partition in prop::sample::select(vec![0.08, 0.1, 0.25]),
    ) {
        let corner = |(index, radius): (usize, &f64)| {
            let (sin, cos) = (0.2 + index as f64 * std::f64::consts::TAU / radii.len() as f64).sin_cos();
            (4.0 + radius * cos, 3.0 + radius * sin)
        };
        let mut fabric = shell(&radii.iter().enumerate().map(corner).collect::<Vec<_>>(), partition);
        fabric.rooms[0].usage = Some("store".into());
        let drawing = drawn(&fabric, &[]);
        let storey = &drawing.storeys[0];
        let mut all: Vec<Polygon> = storey.walls.iter().flat_map(Wall::footprint).collect();
        all.extend(fabric.rooms.iter().map(|room| room.clear.clone()).chain(storey.solid_obstacles().cloned()));
        let whole = polygon::area(&polygon::grown(&[fabric.outline], 0.3));
        prop_assert!((polygon::area(&all) - whole).abs() < 1e-3, "{} of {whole}", polygon::area(&all));
        prop_assert!((polygon::area(&polygon::union(&all)) - whole).abs() < 1e-3);
    }
}
