//! Each operator, against figures worked out on paper.

use gcad_core::program::Program;
use gcad_core::solid::Solids;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_extent, assert_figures, assert_near, shape};

/// The value of an expression that yields a number above -1000.
fn number(expression: &str) -> f64 {
    shape(&format!("(box (+ 1000 {expression}))")).extent().unwrap()[1][0] - 1000.0
}

#[track_caller]
fn assert_cells(expression: &str, count: usize, measure: f64) {
    assert_eq!(number(&format!("(count {expression})")), count as f64, "{expression}");
    assert_near(number(&format!("(measure {expression})")), measure);
}

#[test]
fn numbers_lists_and_conditions() {
    for (expression, value) in [
        ("(- (* 2 3 4) (/ 9 2) (- 1))", 20.5),
        ("(+ (mod -1 5) (pow 2 3) (sqrt 9) (abs -2) (min 4 1) (max (2 7)))", 25.0),
        ("(+ (floor (/ 0.3 0.1)) (ceil 1.2) (round 2.6) (sin 30) (cos 180))", 7.5),
        ("(let ((a 2) (b (* a a))) (let ((a 5)) (+ a b)))", 9.0),
        ("(+ (for i (range 1 2 0.5) (* i 2)))", 9.0),
        ("(+ (count (range 3 1)) (count (copies 3 1 2)) (item 2 (list 5 6)))", 12.0),
        ("(if (and (< 1 2 3) (not (= 1 2)) (or (> 1 1) (>= 1 1))) 1 0)", 1.0),
        ("(let ((size 3)) (item 1 (size 4)))", 3.0),
    ] {
        assert_near(number(expression), value);
    }
}

#[test]
fn solids_call_each_other_by_position_and_by_name() {
    let program = Program::from_text(
        "(solid it () (align (x high low) slab (slab 1) (slab :height 5 :width 1) (tower 3)))
         (solid slab ((width 2) (depth (* 2 width)) (height 1)) (box width depth height))
         (solid tower (n) (if (> n 0) (structure (box 1 1 1) (translate 0 0 1 (tower (- n 1))))))",
    );
    let model = Solids::of(&program).model("it", &[]).unwrap();
    assert_near(model.elements[0].volume(), 8.0 + 2.0 + 10.0 + 3.0);
}

#[test]
fn primitives() {
    assert_figures(&shape("(box 2 3 4)"), 1, 24.0, 52.0);
    assert_figures(&shape("(prism 2 (0 0) (0 3) (4 0))"), 1, 12.0, 36.0);
    assert_figures(&shape("(cylinder 1 1 4)"), 1, 2.0, 4.0 + 4.0 * 2_f64.sqrt());
    assert_cells("(intervals 2 -1 3)", 2, 5.0);
    assert_cells("(polyline (0 0) (3 4) (3 0))", 2, 9.0);
    let mixed_windings =
        "(polyhedron ((0 0 0) (1 0 0) (0 1 0) (0 0 1)) ((1 2 3) (1 2 4) (1 3 4) (2 3 4)))";
    assert_figures(&shape(mixed_windings), 1, 1.0 / 6.0, 1.5 + 3_f64.sqrt() / 2.0);
}

#[test]
fn transforms() {
    for (expression, extent, volume) in [
        ("(translate 1 2 3 (box 1 2 3))", [[1.0, 2.0, 3.0], [2.0, 4.0, 6.0]], 6.0),
        ("(rotate z 90 (box 1 2 3))", [[-2.0, 0.0, 0.0], [0.0, 1.0, 3.0]], 6.0),
        ("(rotate x 90 (box 1 2 3))", [[0.0, -3.0, 0.0], [1.0, 0.0, 2.0]], 6.0),
        ("(scale 2 (box 1 2 3))", [[0.0; 3], [2.0, 4.0, 6.0]], 48.0),
        ("(scale -1 2 (box 1 2 3))", [[-1.0, 0.0, 0.0], [0.0, 4.0, 3.0]], 12.0),
        ("(mirror z (box 1 2 3))", [[0.0, 0.0, -3.0], [1.0, 2.0, 0.0]], 6.0),
        ("(shear x z 2 (box 1 2 3))", [[0.0; 3], [7.0, 2.0, 3.0]], 6.0),
        ("(centre (box 2 2 4))", [[-1.0, -1.0, -2.0], [1.0, 1.0, 2.0]], 16.0),
        (
            "(fit (cylinder 5 5 4) (translate 1 (box 2 4 3)))",
            [[1.0, 0.0, 0.0], [3.0, 4.0, 3.0]],
            12.0,
        ),
        ("(bounds (cylinder 1 1 4))", [[-1.0, -1.0, 0.0], [1.0; 3]], 4.0),
        (
            "(align (x middle middle) (z high low) (box 2 1 1) (box 4 1 1))",
            [[-1.0, 0.0, 0.0], [3.0, 1.0, 2.0]],
            6.0,
        ),
        ("(repeat 3 0 2 (box 1 1 1))", [[0.0; 3], [1.0, 5.0, 1.0]], 3.0),
        ("(lattice (box 4 6) (box 1 1 1) (0 1 0 1))", [[4.0, 0.0, 0.0], [5.0, 7.0, 1.0]], 2.0),
    ] {
        let model = shape(expression);
        assert_extent(&model, extent);
        assert_near(model.elements[0].volume(), volume);
    }
    assert_near(
        number(
            "(let ((b (translate 0 3 (box 1 4)))) (+ (low y b) (middle y b) (high y b) (size y b)))",
        ),
        19.0,
    );
}

#[test]
fn booleans_in_each_dimension() {
    for (size, step, whole) in [("2", "1", 2.0), ("2 2", "1 1", 4.0), ("2 2 2", "1 1 1", 8.0)] {
        let both = format!("(box {size}) (translate {step} (box {size}))");
        assert_cells(&format!("(union {both})"), 1, 2.0 * whole - 1.0);
        assert_cells(&format!("(intersection {both})"), 1, 1.0);
        assert_cells(&format!("(difference {both})"), 1, whole - 1.0);
        assert_cells(&format!("(structure {both})"), 2, 2.0 * whole - 1.0);
        assert_near(number(&format!("(measure (item 1 (cells (structure {both}))))")), whole);
    }
    assert_figures(&shape("(difference (box 3 3 3) (translate 1 1 1 (box 1 1 1)))"), 1, 26.0, 60.0);
    assert_figures(&shape("(difference (box 3 1 1) (translate 1 (box 1 1 1)))"), 2, 2.0, 12.0);
}

#[test]
fn flush_faces_leave_no_film_and_no_joint() {
    assert_figures(
        &shape("(difference (box 10 (+ 0.1 0.2) 10) (translate 2 0 2 (box 6 0.3 6)))"),
        1,
        19.2,
        147.2,
    );
    assert_figures(&shape("(union (repeat 3 (/ 1 3) (box (/ 1 3) 1 1)))"), 1, 1.0, 6.0);
    let turned = |inner: &str| format!("(rotate x 17 (rotate z 33 {inner}))");
    let wall = turned("(box 100 10 100)");
    let hole = turned("(translate 20 0 0 (box 60 10 60))");
    assert_figures(&shape(&format!("(difference {wall} {hole})")), 1, 64_000.0, 18_000.0);
    assert_figures(
        &shape(&format!("(union (difference {wall} {hole}) {hole})")),
        1,
        100_000.0,
        24_000.0,
    );
    let flat = "(difference (rotate z 33 (box 100 100)) (rotate z 33 (translate 20 (box 60 60))))";
    assert_figures(&shape(&format!("(extrude 10 {flat})")), 1, 64_000.0, 18_000.0);
}

#[test]
fn products_boundaries_and_skeletons() {
    assert_cells("(product (intervals 1 1) (intervals 2 -1 2))", 4, 8.0);
    assert_cells("(product (box 2 3) (skeleton 0 (intervals 5 5)))", 3, 18.0);
    assert_cells("(product (box 2) (box 3 4))", 1, 24.0);
    assert_cells("(extrude 3 (polyline (0 0) (1 0) (1 1)))", 2, 6.0);
    assert_cells("(boundary (intervals 1 1 -1 1))", 4, 4.0);
    assert_cells("(boundary (repeat 2 1 (box 1 1 1)))", 6, 10.0);
    assert_cells("(boundary (boundary (box 1 2 3)))", 0, 0.0);
    // The long side of one cell meets the short sides of two.
    let tee = "(structure (box 2 1) (translate 0 1 (repeat 2 1 (box 1 1))))";
    assert_cells(&format!("(skeleton 1 {tee})"), 10, 11.0);
    assert_cells(&format!("(difference (skeleton 1 {tee}) (boundary {tee}))"), 3, 3.0);
    assert_near(number(&format!("(measure (skeleton 2 (extrude 1 {tee})))")), 19.0);
}

#[test]
fn offsets_have_mitred_corners() {
    assert_cells("(offset 2 (points (0) (5)))", 2, 4.0);
    assert_cells("(offset 2 (boundary (box 10 10)))", 1, 144.0 - 64.0);
    assert_cells("(offset 2 0 (boundary (box 10 10)))", 1, 196.0 - 100.0);
    assert_cells("(offset -2 (box 10 10))", 1, 36.0);
    assert_cells("(offset -1 (offset -5 (box 10 10)))", 0, 0.0);
    assert_cells("(offset 1 (polygon (0 0) (4 0) (0 3)))", 1, 24.0);
    assert_figures(&shape("(offset 1 (box 10 10 10))"), 1, 1728.0, 864.0);
    assert_figures(
        &shape("(offset 2 (boundary (box 10 10 10)))"),
        1,
        1728.0 - 512.0,
        864.0 + 384.0,
    );
    assert_figures(
        &shape("(offset 2 (skeleton 1 (box 10 10 10)))"),
        1,
        8.0 * 8.0 + 12.0 * 32.0,
        8.0 * 12.0 + 12.0 * 64.0,
    );
    assert_figures(
        &shape("(offset 10 (prism 100 (0 0) (40 0) (0 30)))"),
        1,
        2400.0 * 120.0,
        4800.0 + 240.0 * 120.0,
    );
}

#[test]
fn extrusions_meet_along_their_axes() {
    let three = "(extrusions z (box 4 5) y (polygon (0 0) (4 0) (0 3)) x (translate 1 (box 2 9)))";
    assert_extent(&shape(three), [[0.0, 1.0, 0.0], [4.0, 3.0, 3.0]]);
    assert_cells(three, 1, 12.0);
    assert_extent(&shape("(extrusions x (box 2) y (box 7))"), [[0.0; 3], [7.0, 2.0, 0.0]]);
}

#[test]
fn joining_brings_two_edges_together() {
    let room = "(edge east (4 0) (4 2) (box 4 2))";
    let wing = "(edge foot (0 0) (2 0) (box 2 5))";
    assert_extent(&shape(&format!("(join {room} east {wing} foot)")), [[0.0; 3], [9.0, 2.0, 0.0]]);
    assert_extent(
        &shape(&format!("(join (mirror x {room}) east {wing} foot)")),
        [[-9.0, 0.0, 0.0], [0.0, 2.0, 0.0]],
    );
    assert_cells(&format!("(join {room} east (scale 3 {wing}) foot scaled)"), 2, 18.0);
    let lid = "(edge top (0 0 1) (2 0 1) (box 2 2 1) (0 0 1))";
    let standing = shape(&format!("(join {lid} top (edge foot (0 0) (2 0) (box 2 5 1)) foot)"));
    assert_near(standing.extent().unwrap()[1][2], 6.0);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// Counting unit cubes says what a Boolean operation must give, however the boxes are turned.
    #[test]
    fn booleans_agree_with_counted_cubes(
        boxes in prop::array::uniform3(prop::array::uniform6(0..3)),
        angle in prop::sample::select(vec![0, 30, 77]),
    ) {
        let holds = |which: usize, cube: [i32; 3]| (0..3).all(|axis| (0..=boxes[which][axis + 3]).contains(&(cube[axis] - boxes[which][axis])));
        let is_in = |cube| (holds(0, cube) || holds(1, cube)) && !holds(2, cube);
        let cubes: Vec<_> = (0..125).map(|at| [at % 5, at / 5 % 5, at / 25]).filter(|&cube| is_in(cube)).collect();
        prop_assume!(!cubes.is_empty());
        let neighbours = |[x, y, z]: [i32; 3]| [-1, 1].into_iter().flat_map(move |by| [[x + by, y, z], [x, y + by, z], [x, y, z + by]]);
        let sides = cubes.iter().flat_map(|&cube| neighbours(cube)).filter(|&cube| !is_in(cube)).count();
        let [a, b, c] = boxes.map(|[x, y, z, w, d, h]| {
            format!("(rotate x {angle} (rotate z {angle} (scale 10 (translate {x} {y} {z} (box {} {} {})))))", w + 1, d + 1, h + 1)
        });
        let model = shape(&format!("(difference (union {a} {b}) {c})"));
        assert_near(model.elements[0].volume(), 1000.0 * cubes.len() as f64);
        assert_near(model.elements[0].area(), 100.0 * sides as f64);
    }
}
