use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{flat, rectangle, storey};
use crate::design::fabric::{Fabric, OpeningKind, Piece};
use crate::fitout::order::Fault;
use crate::fitout::{Catalogue, Order, catalogue_faults, catalogue_program, fit_out, proof};
use crate::fitout::{DoorOrder, DoorWidth, Outcome};
use crate::program::Program;
use crate::space::LengthUnit;
use crate::space::polygon::{self, Polygon, dot, heading, length};

fn furnished_from(source: &str, (mut fabric, order): (Fabric, Order)) -> (Fabric, Vec<String>) {
    let catalogue = Catalogue::of(&Program::from_text(source), LengthUnit::Metre);
    let faults = fit_out(&mut fabric, &order, Some(&catalogue)).faults;
    (fabric, faults.into_iter().map(|fault| fault.text).collect())
}

fn furnished(storey: (Fabric, Order)) -> Fabric {
    let (fabric, faults) = furnished_from("", storey);
    assert!(faults.is_empty(), "{faults:?}");
    fabric
}

/// A room north of a hall, with a facade on its far side.
fn room(usage: &str, width: f64, depth: f64) -> (Fabric, Order) {
    let top = depth + 0.05;
    let rooms = [("hall", [0.0, -2.0, width, 0.0]), (usage, [0.0, 0.0, width, top])];
    let (fabric, order) = storey(rectangle([0.0, -2.0, width, top]), &rooms, &[]);
    let facades = vec![[(0.0, top), (width, top)]];
    (fabric, Order { facades, pieces: vec![Some(Vec::new()), None], ..order })
}

fn piece<'a>(fabric: &'a Fabric, kind: &str) -> &'a Piece {
    fabric.pieces.iter().find(|piece| piece.kind == kind).unwrap_or_else(|| panic!("no {kind}"))
}

fn shared(a: &Polygon, b: &Polygon) -> f64 {
    polygon::area(&polygon::intersection(std::slice::from_ref(a), std::slice::from_ref(b)))
}

/// Checks by Boolean operations what the search knows from rectangles.
fn assert_sound(fabric: &Fabric) {
    const TRACE: f64 = 0.004;
    let floor: Vec<Polygon> = fabric.rooms.iter().map(|room| room.clear.clone()).collect();
    for (index, piece) in fabric.pieces.iter().enumerate() {
        let name = &piece.name;
        assert!(
            piece.outline.area() - shared(&piece.outline, &floor[piece.room]) < TRACE,
            "{name}"
        );
        assert!(polygon::area(&polygon::difference(&piece.access, &floor)) < TRACE, "{name}");
        let others = fabric.pieces.iter().enumerate().filter(|&(other, _)| other != index);
        let theirs = others.flat_map(|(_, other)| other.access.iter().chain([&other.outline]));
        for taken in theirs.chain(fabric.openings.iter().map(|opening| &opening.swing)) {
            assert!(shared(&piece.outline, taken) < TRACE, "{name}");
        }
    }
}

#[test]
fn the_built_in_catalogue_is_whole() {
    let program = catalogue_program();
    assert_eq!((program.sources().files().len(), program.errors.len()), (4, 0));
    assert!(catalogue_faults(program).is_empty());
}

#[test]
fn a_flat_is_furnished_the_same_way_each_time() {
    let fabric = furnished(flat());
    assert_sound(&fabric);
    for kind in ["bed", "wardrobe", "toilet", "basin", "bath", "table", "kitchen", "desk"] {
        piece(&fabric, kind);
    }
    let [sofa, screen] = ["sofa", "television"].map(|kind| piece(&fabric, kind));
    let sight = heading([sofa.outline.centroid(), screen.outline.centroid()]);
    assert!(
        dot(sight, sofa.parts[0].axes[1]) > 0.95 && dot(sight, screen.parts[0].axes[1]) < -0.95
    );
    assert_eq!(fabric, furnished(flat()));
}

#[test]
fn the_largest_size_that_fits_is_taken() {
    let bed = |width, depth| piece(&furnished(room("bedroom", width, depth)), "bed").name.clone();
    assert_eq!([bed(4.2, 4.2), bed(3.8, 3.8), bed(2.2, 3.2)], ["BED_180", "BED_160", "BED_90"]);
    let kitchen =
        |width, depth| piece(&furnished(room("kitchen", width, depth)), "kitchen").clone();
    assert_eq!(kitchen(3.2, 3.2).outline.rings[0].len(), 6);
    assert_eq!(kitchen(1.6, 1.5).outline.rings[0].len(), 4);
}

#[test]
fn a_door_moves_to_make_room() {
    // The piece is as long as the room, and the door would like either corner.
    let source = "(unit ((ID WALL_UNIT) (PIECE wall-unit)) (primitive () (1 1 0 0) (2.9 0.6)))";
    let (bare, mut order) = room("office", 2.6, 3.0);
    order.pieces[1] = Some(vec!["wall-unit".into(); 2]);
    let (fabric, faults) = furnished_from(source, (bare.clone(), order.clone()));
    assert!(faults.is_empty(), "{faults:?}");
    assert_sound(&fabric);
    let mut plain = bare;
    fit_out(&mut plain, &order, None);
    assert!(length([plain.openings[1].ends[0], fabric.openings[1].ends[0]]) > 0.5);
}

#[test]
fn a_tall_piece_keeps_off_the_window() {
    let fabric = furnished(room("bedroom", 3.0, 3.6));
    let window = fabric.openings.iter().find(|it| it.kind == OpeningKind::Window).unwrap();
    let [(from, top), (to, _)] = window.ends;
    let before = rectangle([from.min(to), top - 0.5, from.max(to), top]);
    assert!(shared(&piece(&fabric, "wardrobe").outline, &before) < 1e-3);
}

#[test]
fn a_hob_keeps_off_the_window() {
    for width in [2.0, 2.6, 3.2] {
        let fabric = furnished(room("kitchen", width, 3.0));
        let window = fabric.openings.iter().find(|it| it.kind == OpeningKind::Window).unwrap();
        let parts = &piece(&fabric, "kitchen").parts;
        let hob = parts.iter().find(|part| part.symbol.as_deref() == Some("HOB")).unwrap();
        let back = polygon::along(hob.origin, hob.axes[0], hob.width / 2.0);
        assert!(polygon::distance_to(window.ends, back) > 0.1, "{width}");
    }
}

#[test]
fn an_open_kitchen_leaves_the_table_to_the_dining_room() {
    let tables = |open: &[[usize; 2]]| {
        let rooms = [("dining", [0.0, 0.0, 4.0, 4.0]), ("kitchen", [4.0, 0.0, 8.0, 4.0])];
        let fabric = furnished(storey(rectangle([0.0, 0.0, 8.0, 4.0]), &rooms, open));
        fabric.pieces.iter().filter(|piece| piece.kind == "table").count()
    };
    assert_eq!([tables(&[]), tables(&[[0, 1]])], [2, 1]);
}

#[test]
fn a_room_that_is_too_small_says_for_what() {
    let (_, faults) = furnished_from("", room("bedroom", 1.3, 2.2));
    assert_eq!(faults, ["bedroom1 has no room for its bed"]);
}

#[test]
fn a_fault_names_the_pinch() {
    let mut fabric = furnished(room("bedroom", 3.0, 6.0));
    let mut wardrobe = piece(&fabric, "wardrobe").clone();
    let mut bed = piece(&fabric, "bed").clone();
    (wardrobe.name, wardrobe.outline) = ("WARDROBE".into(), rectangle([0.0, 2.0, 2.59, 2.6]));
    wardrobe.access = vec![rectangle([0.0, 1.4, 2.59, 2.0])];
    (bed.name, bed.outline) = ("BED".into(), rectangle([0.0, 4.0, 1.4, 6.0]));
    bed.access = vec![rectangle([1.4, 4.0, 2.0, 6.0])];
    fabric.pieces = vec![wardrobe, bed];
    let mut outcome = Outcome::default();
    proof::prove(&fabric, 0.6, &mut outcome);
    let fault = "the way to BED in bedroom1 narrows to 0.41 m between WARDROBE and the wall";
    assert_eq!(outcome.faults, [Fault { room: 1, text: fault.to_owned() }]);
}

#[test]
fn a_bare_storey_must_be_passable_too() {
    let rooms = [
        ("living", [0.0, 0.0, 3.0, 3.0]),
        ("hall", [3.0, 0.0, 5.0, 0.5]),
        ("office", [5.0, 0.0, 8.0, 3.0]),
        ("store", [3.0, 0.5, 5.0, 3.0]),
    ];
    let (mut fabric, mut order) =
        storey(rectangle([0.0, 0.0, 8.0, 3.0]), &rooms, &[[0, 1], [1, 2]]);
    order.doors = vec![DoorOrder { rooms: [0, 3], width: DoorWidth::USUAL, landing: None }];
    let faults = fit_out(&mut fabric, &order, None).faults;
    assert_eq!(faults.iter().map(|fault| fault.room).collect::<Vec<_>>(), [1, 2]);
    assert_eq!(faults[0].text, "the way to hall1 narrows to 0.45 m between two walls");
}

#[test]
fn a_program_brings_pieces_and_lists_in_its_own_unit() {
    let source = "(drawing (units in))
        (unit ((ID PIANO) (PIECE piano) (COST 4000)) (primitive () (1 1 0 0) (60 25)))
        (unit ((ID living) (PIECES ((need piano) (want sofa (from 99))))))";
    let (fabric, _) = furnished_from(source, room("living", 4.0, 5.0));
    let [piano] = &fabric.pieces[..] else { panic!() };
    assert!((piano.parts[0].width - 1.524).abs() < 1e-9);
    assert_eq!(piano.parts[0].attributes, [("COST".into(), 4000.0)]);
}

#[test]
fn mistakes_in_a_catalogue_are_named() {
    let source =
        "(unit ((ID A) (PIECE a) (STANDS up) (GAP 3) (NEAR sofaa)) (primitive () (1 1 0 0) (1 1)))
        (unit ((ID B) (PIECE b)))
        (unit ((ID den) (PIECES ((take bed) (need) (want bed (from -1))))))";
    let faults = catalogue_faults(&Program::from_text(source));
    let at = |span: crate::source::Span| &source[span.start as usize..span.end as usize];
    let places: Vec<&str> = faults.iter().map(|fault| at(fault.span)).collect();
    assert_eq!(
        places,
        ["up", "3", "(unit ((ID B) (PIECE b)))", "(take bed)", "(need)", "-1", "sofaa"]
    );
}

#[test]
fn an_open_office_holds_as_many_however_it_is_turned() {
    let count = |(cos, sin): (f64, f64), hand: f64| {
        let place = |(x, y): (f64, f64)| (hand * x * cos - y * sin, hand * x * sin + y * cos);
        let outline = Polygon::inside(vec![(0.0, 0.0), (14.0, 0.0), (16.0, 12.3), (0.0, 12.3)]);
        let (mut fabric, mut order) =
            storey(outline.mapped(place), &[("open-office", [-50.0, -50.0, 50.0, 50.0])], &[]);
        let core = rectangle([5.0, 5.0, 8.0, 7.0]).mapped(place);
        fabric.rooms[0].clear = polygon::difference(&[fabric.outline.clone()], &[core]).remove(0);
        order.passage = 0.9;
        order.entrance.as_mut().unwrap().ends = Some([(6.0, 5.0), (7.0, 5.0)].map(place));
        let fabric = furnished((fabric, order));
        assert_sound(&fabric);
        fabric.pieces.len()
    };
    for found in [count((1.0, 0.0), 1.0), count((0.0, 1.0), -1.0), count((0.8, 0.6), 1.0)] {
        assert!(found >= 40, "{found}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    /// With a slanted wall and a jog, from the least sizes that the manual gives.
    #[test]
    fn rooms_of_any_shape_are_furnished(
        (usage, least) in prop::sample::select(vec![
            ("bedroom", (2.4, 3.0)), ("living", (2.8, 4.0)), ("kitchen", (1.5, 1.6)),
            ("restaurant", (4.0, 5.0)), ("bathroom", (1.5, 1.8)), ("wc", (0.9, 1.3)), ("dining", (2.1, 2.6)), ("office", (1.8, 2.2)),
        ]),
        more in (1.0..1.8_f64, 1.0..1.8_f64),
        slant in 0.0..0.5_f64,
        jog in 0.0..0.2_f64,
    ) {
        let width = least.0 * more.0;
        let depth = least.1 * more.1;
        let outline = Polygon::inside(vec![
            (0.0, -2.0), (width, -2.0), (width, 0.0), (width + slant, depth),
            (-jog, depth), (-jog, depth / 2.0), (0.0, depth / 2.0),
        ]);
        let rooms = [("hall", [-9.0, -2.0, 9.0, 0.0]), (usage, [-9.0, 0.0, 9.0, 9.0])];
        let fabric = furnished(storey(outline, &rooms, &[]));
        assert_sound(&fabric);
        prop_assert!(fabric.pieces.iter().any(|piece| piece.room == 1));
    }
}
