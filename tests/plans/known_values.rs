//! The example briefs, with the values that independent solvers agree on.

use gcad_core::plan::{Method, Wanted};

use super::{ALL, brief, example, solve};

/// The corridor and the wall are each the least cost, and the sum of every topology's own least.
#[track_caller]
fn check(name: &str, topologies: usize, layouts: usize, corridor: [f64; 2], wall: [f64; 2]) {
    let brief = brief(&example(name));
    for method in [Method::Sketching, Method::Tiling] {
        assert_eq!(solve(&brief, Wanted::Layouts(usize::MAX), method).len(), layouts);
        for (criterion, expected) in [("corridor-area", corridor), ("wall-length", wall)] {
            let found =
                solve(&brief.amended(&format!("(minimize ({criterion} 1))")).unwrap(), ALL, method);
            let costs = [found[0].cost, found.iter().map(|it| it.cost).sum()];
            assert_eq!((found.len(), costs), (topologies, expected), "{criterion}, {method:?}");
        }
    }
}

#[test]
fn pfefferkorn() {
    check("pfefferkorn", 24, 24, [0.0; 2], [45.0, 1080.0]);
}

#[test]
fn lauriere() {
    check("lauriere", 72, 72, [0.0; 2], [45.0, 3240.0]);
}

#[test]
fn tong() {
    check("tong", 4, 12, [0.0; 2], [54.0, 216.0]);
}

#[test]
fn squares9() {
    check("squares9", 4, 4, [0.0; 2], [237.0, 948.0]);
}

#[test]
fn maculet() {
    check("maculet", 72, 173, [6.0, 818.0], [87.0, 6550.0]);
}

#[test]
fn house() {
    check("house", 12, 1098, [62.0, 808.0], [267.0, 3216.0]);
}

#[test]
fn a_fine_module_does_not_multiply_the_work() {
    let text = example("tong").replace("4 9", "3200 7200").replace(" 9)", " 7200)");
    let costs: Vec<_> =
        solve(&brief(&text), ALL, Method::Quickest).iter().map(|it| it.cost).collect();
    assert_eq!(costs, [54.0 * 800.0; 4]);
}
