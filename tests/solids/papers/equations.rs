//! Parameters that follow from each other.

use gcad_core::check::check;
use gcad_core::program::Program;

use crate::errors::assert_fails;
use crate::papers::{example, figures, figures_in};
use crate::{assert_extent, assert_near};

const SLAB: &str = "(solid slab (w d (area (* w d) (= area (* w d)))) (box w d 1))";

#[test]
fn any_sufficient_set_gives_the_rest() {
    let calls = ["4 3", ":w 4 :area 12", ":area 12 :d 3", "4 3 12"];
    let sizes =
        calls.map(|call| format!("(+ (* 10 (size x (slab {call}))) (size y (slab {call})))"));
    assert_eq!(figures_in(SLAB, &sizes), [43.0; 4]);
}

#[test]
fn a_stair_is_given_by_any_two_of_rise_riser_and_count() {
    let [rise, riser, count] = [("rise", 300.0), ("riser", 20.0), ("count", 15.0)];
    for given in [[rise, riser], [rise, count], [riser, count]] {
        let stair = example("solids/tied", "Flight", &given);
        assert_eq!(stair.elements[0].cell_count(), 15);
        assert_extent(&stair, [[0.0; 3], [15.0 * 28.0, 100.0, 300.0]]);
    }
    // An earlier default stands before a later one.
    assert_eq!(
        figures("tied", &["(count (Flight :rise 300))", "(count (Flight :riser 20))"]),
        [16.0, 14.0]
    );
}

#[test]
fn the_arm_is_the_same_from_each_of_its_sets() {
    let (sin, cos) = 125_f64.to_radians().sin_cos();
    let b = 7.0;
    let c = -3.0;
    let l = 60.0;
    let r = 4.0;
    let values = [
        ("b", b),
        ("c", c),
        ("l", l),
        ("r", r),
        ("a", 125.0),
        ("d", b + l * cos),
        ("e", c + l * sin),
        ("f", b + (l + 2.0 * r) * cos),
        ("g", c + (l + 2.0 * r) * sin),
    ];
    let arm = |names: &str| {
        let given: Vec<_> = values.into_iter().filter(|it| names.contains(it.0)).collect();
        example("solids/tied", "Arm", &given)
    };
    let whole = arm("bclradefg");
    for names in ["bfgar", "bcdar", "bcder", "bclar", "defgl", "bcfgr"] {
        let [low, high] = arm(names).extent().unwrap();
        assert_extent(&whole, [low, high]);
        assert_near(arm(names).elements[0].volume(), whole.elements[0].volume());
    }
}

#[test]
fn guards_choose_among_roots_and_restated_equations_count_once() {
    let solids = "(solid side (s (area 0 (= area (* s s)))) s)
        (solid below (s (area 0 (= area (* s s)) (< s 0))) (- s))
        (solid steps (rise (n 1 (= n (ceil (/ rise 18)))) (riser 1 (= riser (/ rise n)))) riser)
        (solid twice (a b (c 1 (= c (* a b)) (= a (/ c b)))) b)";
    let asked =
        ["(side :area 49)", "(below :area 49)", "(steps 280)", "(twice :a 4 :c 10)", "(twice 4)"];
    assert_eq!(figures_in(solids, &asked), [7.0, 7.0, 17.5, 2.5, 0.25]);
}

#[test]
fn too_few_values_list_what_would_be_enough() {
    let words = "more values than `w`; it is enough to add `d`, or `area`";
    assert_fails(&format!("{SLAB} (solid it () «(slab :w 4)»)"), "bad-solid-call", words);
    let untried = check(&Program::from_text(&format!("{SLAB} (solid other (w) (slab :w w))")));
    assert!(untried[0].message.contains(words), "{untried:?}");
}

#[test]
fn values_that_disagree_name_the_equation() {
    let call = |arguments| format!("{SLAB} (solid it () «(slab {arguments})»)");
    let words =
        "(= area (* w d)) of `slab` cannot hold when `w` is 4 and `d` is 3 and `area` is 13";
    assert_fails(&call("4 3 13"), "failed-guard", words);
    assert_fails(&call(":w 0 :area 12"), "failed-guard", "(= area (* w d))");
    assert_fails(&call(":w 0 :area 0"), "bad-solid-call", "do not settle `d`");
    let flight = "(solid f (rise riser (n 1 (= n (round n)) (= rise (* n riser)))) n)";
    assert_fails(&format!("{flight} (solid it () «(f 100 8)»)"), "failed-guard", "`n` is 12.5");
}

#[test]
fn an_equation_that_calls_its_own_solid_is_stopped() {
    let endless = "(solid g (x (y 2 (= y (g :y (+ x y))))) x) (solid it () (g :y 1))";
    assert_fails(endless, "solid-over-limit", "nested");
}
