//! Solutions lifted into buildings.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::drawing::Drawing;
use gcad_core::program::Program;
use gcad_core::search::{Budget, Search, Settings};
use gcad_core::solid::{Element, ElementKind, Error, Model};

use crate::{assert_extent, assert_near, load};

fn try_building(program: Program) -> Result<Model, Error> {
    let run = Search::new(Arc::new(program), Settings::default(), 1)
        .finish(&Budget::of_evaluations(300), &AtomicBool::new(false));
    let design = run.solutions[0].design();
    Model::building(&run.program, &Drawing::new(&run.program, design.last().unwrap()))
}

pub(crate) fn building(program: Program) -> Model {
    try_building(program).unwrap()
}

/// A program whose one solution is these Primitives, with other forms beside it.
fn fixed(primitives: &str, forms: &str) -> Program {
    let program = Program::from_text(&format!(
        "(unit ((ID ALL)) {primitives}) {forms}
         (evolve (((1 2 1) (1 1 1)) (0 1) (0)) (() ((BASE 1))) MAIN ())
         (MAIN (G_AND () () ((instance () (((log_and ()) (log_eq (BASE 1)) (1) (1) 0) (log_eq (ID ALL)) (log_and ()) ()) (U AT))) ()))"
    ));
    assert!(gcad_core::check::check(&program).iter().all(|found| !found.is_error()));
    program
}

const ROOM: &str = "(primitive ((ROOM A)) (1 1 0 0) (400 300))";

fn of_kind(model: &Model, kind: ElementKind) -> Vec<&Element> {
    model.elements.iter().filter(|element| element.kind == kind).collect()
}

fn volume(model: &Model, kind: ElementKind) -> f64 {
    of_kind(model, kind).iter().map(|element| element.volume()).sum()
}

#[test]
fn openings_are_holes_of_the_given_heights() {
    let model = building(fixed(
        &format!(
            "{ROOM} (primitive ((OPENING DOOR)) (1 1 50 -10) (90 10)) (primitive ((OPENING WINDOW)) (1 1 100 300) (120 10))"
        ),
        "(drawing (units cm) (storey 270) (slab 20) (wall outer 20 (changes ROOM))
           (opening door (height 200)) (opening window (sill 100) (height 110)))",
    ));
    assert_extent(&model, [[-10.0, -10.0, -20.0], [410.0, 310.0, 250.0]]);
    assert_near(volume(&model, ElementKind::Slab), 420.0 * 320.0 * 20.0);
    assert_near(
        volume(&model, ElementKind::Wall),
        20.0 * (1400.0 * 250.0 - 90.0 * 200.0 - 120.0 * 110.0),
    );
    assert_near(volume(&model, ElementKind::Space), 380.0 * 280.0 * 250.0);
    // Faces, tops and feet, eight ends, and the reveals. A film in an opening would add to it.
    let reveals = 2.0 * 200.0 + 2.0 * (120.0 + 110.0);
    let area = 2.0 * (1400.0 * 250.0 - 90.0 * 200.0 - 120.0 * 110.0)
        + 20.0 * (2.0 * 1400.0 + 8.0 * 250.0 + reveals);
    assert_near(of_kind(&model, ElementKind::Wall).iter().map(|wall| wall.area()).sum(), area);
    assert_eq!(
        [ElementKind::Door, ElementKind::Window].map(|kind| of_kind(&model, kind).len()),
        [1, 1]
    );
    assert!(model.clashes().unwrap().is_empty());
}

#[test]
fn a_program_without_a_drawing_gets_a_storey_of_three_metres() {
    let model = building(load("examples/first.gcad"));
    let [low, high] = model.extent().unwrap();
    assert_near((high[2] - low[2]) * model.metres_per_unit, 3.0);
    assert_eq!(of_kind(&model, ElementKind::Space).len(), 3);
    assert!(model.clashes().unwrap().is_empty());
}

#[test]
fn a_symbol_s_solid_is_sized_stretched_and_mirrored() {
    let furniture = |primitive: &str, solid: &str| {
        let drawing = "(drawing (units cm) (symbol S (size 10 20) (rect 0 0 10 20) (solid s)))";
        let mut model = building(fixed(
            &format!("{ROOM} {primitive}"),
            &format!("{drawing} (solid s {solid})"),
        ));
        model.elements.retain(|element| element.kind == ElementKind::Furniture);
        assert!(model.elements[0].volume() > 0.0, "a mirrored body is not inside out");
        model
    };
    let sized = "((width 1) (depth 1) (rise 5)) (box (/ width 2) depth rise)";
    let plain = "() (box 5 20 5)";
    for solid in [sized, plain] {
        let stretched = furniture("(primitive ((PARAM S)) (-1 1 200 100) (40 60))", solid);
        assert_extent(&stretched, [[180.0, 100.0, 1.0], [200.0, 160.0, 6.0]]);
    }
    let turned = furniture("(primitive ((BLOCK S) (RISE 9)) (1 2 200 100) (40 60))", sized);
    assert_extent(&turned, [[180.0, 100.0, 1.0], [200.0, 105.0, 10.0]]);
}

#[test]
fn a_guard_that_a_primitive_fails_points_at_both_places() {
    let forms = "(drawing (symbol S (size 1 1) (rect 0 0 1 1) (solid s))) (solid s ((width 1 (< width 9))) (box width 1 1))";
    let Err(Error::Program(error)) =
        try_building(fixed(&format!("{ROOM} (primitive ((PARAM S)) (1 1 9 9) (40 60))"), forms))
    else {
        panic!("the guard passed")
    };
    assert_eq!((error.code, error.labels.len()), ("failed-guard", 1));
}

#[test]
fn only_what_overlaps_in_height_too_clashes() {
    let items = "(primitive ((BLOCK top)) (1 1 100 100) (100 100)) (primitive ((BLOCK stool)) (1 1 110 110) (20 20))
                 (primitive ((BLOCK post)) (1 1 190 190) (20 20)) (primitive ((BLOCK stool)) (1 1 0 50) (20 20))
                 (primitive ((BLOCK post)) (1 1 385 50) (20 20))";
    let forms = "(drawing (units cm) (wall outer 20 (changes ROOM)))
                 (solid top () (translate 0 0 70 (box 100 100 5))) (solid stool () (box 20 20 45)) (solid post () (box 20 20 100))";
    let model = building(fixed(&format!("{ROOM} {items}"), forms));
    let clashes = model.clashes().unwrap();
    let found: Vec<_> = clashes
        .iter()
        .map(|clash| (clash.elements.map(|element| &*element.type_name), clash.volume.round()))
        .collect();
    assert_eq!(
        found,
        [
            (["outer", "stool"], 10.0 * 20.0 * 45.0),
            (["outer", "post"], 15.0 * 20.0 * 100.0),
            (["top", "post"], 500.0)
        ]
    );
}

#[test]
fn stairs_rise_through_a_well_to_the_next_storey() {
    let mut model = building(load("examples/solids/house.gcad"));
    assert_eq!(
        model.levels.iter().map(|level| (&*level.name, level.elevation)).collect::<Vec<_>>(),
        [("ground", 0.0), ("upper", 290.0)]
    );
    let slabs = of_kind(&model, ElementKind::Slab);
    assert!(slabs[1].volume() < 0.9 * slabs[0].volume());
    assert!(model.clashes().unwrap().is_empty());
    model.elements.retain(|element| element.kind == ElementKind::Stair);
    assert_eq!(model.elements.len(), 1);
    // Of 17 risers, the last is the edge of the slab.
    assert_near(model.extent().unwrap()[1][2], 290.0 * 16.0 / 17.0);
}

#[test]
fn a_detailed_wall_is_framed_around_its_door() {
    let parts = building(load("examples/solids/house.gcad")).parts();
    assert!(parts.iter().all(|line| line.owner == "partition"));
    let count = |name: &str, length: f64| {
        parts
            .iter()
            .filter(|line| line.name == name && line.size[0] == length)
            .map(|line| line.count)
            .sum::<usize>()
    };
    // Each of two walls has two end studs, two jambs and six regular studs clear of the door; a lintel; and four sheets a side.
    assert_eq!([count("stud", 261.0), count("rail", 85.0), count("sheet", 270.0)], [20, 2, 16]);
}

#[test]
fn in_the_hotel_only_what_stands_at_a_line_of_the_map_clashes() {
    let model = building(load("examples/hotel.gcad"));
    assert_eq!(
        [ElementKind::Door, ElementKind::Window, ElementKind::Stair]
            .map(|kind| of_kind(&model, kind).len()),
        [24, 8, 1]
    );
    // The hotel places things at the map's lines, as if walls had no thickness. So furniture reaches into
    // partitions, and a window in an inside corner reaches into the outer wall that starts there.
    for clash in model.clashes().unwrap() {
        match clash.elements.map(|element| element.kind) {
            [ElementKind::Wall, ElementKind::Furniture] => {
                assert_eq!(clash.elements[0].type_name, "partition")
            }
            [ElementKind::Window, ElementKind::Wall] | [ElementKind::Wall, ElementKind::Window] => {
                assert!(clash.elements.iter().all(|element| element.type_name != "partition"));
            }
            kinds => panic!("{kinds:?} clash"),
        }
    }
}

#[test]
fn a_brief_of_two_floors_needs_no_settings() {
    let model = building(Program::from_text(
        "(plan home (module 100.0)
           (floor ground (x 6) (y 4) (room living (x 4) (y 4)) (stairs steps (x 2) (y 4)))
           (floor upper (x 6) (y 4) (room bed (x 4) (y 4)) (stairs steps)))",
    ));
    assert_eq!(model.levels.iter().map(|level| level.elevation).collect::<Vec<_>>(), [0.0, 300.0]);
    let kinds = [ElementKind::Slab, ElementKind::Stair, ElementKind::Space];
    assert_eq!(kinds.map(|kind| of_kind(&model, kind).len()), [2, 1, 4]);
    assert!(model.clashes().unwrap().is_empty());
}
