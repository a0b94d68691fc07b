//! Both ways of searching against brute force, on small random briefs.

use std::collections::BTreeSet;

use gcad_core::plan::{Found, Method, Wanted};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::brute_force::{Problem, Rect, Test, area, edges};
use super::{ALL, brief, solve};

const SIDES: [&str; 4] = ["west", "south", "east", "north"];

/// Random bytes to build a brief from. They shrink toward zeros, which give the plainest one.
struct Draws(std::vec::IntoIter<u8>);

impl Draws {
    fn below(&mut self, count: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % count
    }

    fn within(&mut self, least: i32, most: i32) -> i32 {
        least + self.below((most - least + 1) as usize) as i32
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }
}

fn length(rect: Rect, axis: usize) -> i32 {
    rect[axis + 2] - rect[axis]
}

fn overlap(a: Rect, b: Rect, axis: usize) -> i32 {
    a[axis + 2].min(b[axis + 2]) - a[axis].max(b[axis])
}

/// From `a` to `b` on one of the [`SIDES`].
fn gap(a: Rect, b: Rect, side: usize) -> i32 {
    if side < 2 { a[side] - b[side + 2] } else { b[side - 2] - a[side] }
}

fn rule(draws: &mut Draws, floor: &[usize], depth: usize) -> (String, Test) {
    let first = draws.below(floor.len());
    let a = floor[first];
    let b = floor[(first + 1 + draws.below(floor.len() - 1)) % floor.len()];
    let k = draws.within(0, 2);
    let more = draws.within(0, 2);
    let side = draws.below(4);
    let name = SIDES[side];
    let most = k + more;
    match draws.below(if depth < 2 { 14 } else { 10 }) {
        0 => {
            (format!("(on s{a} {name})"), Box::new(move |it, contour| it[a][side] == contour[side]))
        }
        1 => (
            format!("(on s{a})"),
            Box::new(move |it, contour| (0..4).any(|side| it[a][side] == contour[side])),
        ),
        2 | 3 => (
            format!("(adjacent s{a} s{b} {k})"),
            Box::new(move |it, _| {
                let shared =
                    edges(it[a]).filter(|&edge| edges(it[b]).any(|other| other == edge)).count();
                shared as i32 >= k && (0..2).all(|axis| overlap(it[a], it[b], axis) >= 0)
            }),
        ),
        4 => (
            format!("(adjacent s{a} s{b} {k} {most} {name} (distance 0 {more}))"),
            Box::new(move |it, _| {
                (0..=more).contains(&gap(it[a], it[b], side))
                    && (k..=most).contains(&overlap(it[a], it[b], 1 - side % 2))
            }),
        ),
        5 => (
            format!("(apart s{a} s{b} {k})"),
            Box::new(move |it, _| (0..4).any(|side| gap(it[a], it[b], side) >= k)),
        ),
        6 => (
            format!("(near s{a} s{b} {k})"),
            Box::new(move |it, _| (0..4).all(|side| gap(it[a], it[b], side) <= k)),
        ),
        7 => (
            format!("(ratio (area s{a}) (x s{b}) 1 2 {} 1)", k + 1),
            Box::new(move |it, _| {
                2 * area(it[a]) >= length(it[b], 0) && area(it[a]) <= (k + 1) * length(it[b], 0)
            }),
        ),
        8 => (
            format!("(area s{a} {k} {})", most + 2),
            Box::new(move |it, _| (k..=most + 2).contains(&area(it[a]))),
        ),
        9 => (
            format!("(aspect s{a} {} 2)", k + 2),
            Box::new(move |it, _| {
                (0..2).all(|axis| 2 * length(it[a], axis) <= (k + 2) * length(it[a], 1 - axis))
            }),
        ),
        10 => {
            let (text, test) = rule(draws, floor, depth + 1);
            (format!("(not {text})"), Box::new(move |it, contour| !test(it, contour)))
        }
        kind => {
            let [(left, p), (right, q)] = [(); 2].map(|()| rule(draws, floor, depth + 1));
            match kind {
                11 => (
                    format!("(all {left} {right})"),
                    Box::new(move |it, contour| p(it, contour) && q(it, contour)),
                ),
                _ => (
                    format!("(any {left} {right})"),
                    Box::new(move |it, contour| p(it, contour) || q(it, contour)),
                ),
            }
        }
    }
}

fn limit(draws: &mut Draws, space: usize) -> (String, Test) {
    let least = draws.within(1, 2);
    let most = draws.within(2, 5);
    match draws.below(8) {
        5 => (
            format!("(area {least} {most})"),
            Box::new(move |it, _| (least..=most).contains(&area(it[space]))),
        ),
        6 => (
            format!("(y {least} {most})"),
            Box::new(move |it, _| (least..=most).contains(&length(it[space], 1))),
        ),
        7 => (
            format!("(x 1) (y {least} {most}) (rotate)"),
            Box::new(move |it, _| {
                (0..2).any(|axis| {
                    length(it[space], axis) == 1
                        && (least..=most).contains(&length(it[space], 1 - axis))
                })
            }),
        ),
        _ => (String::new(), Box::new(|_, _| true)),
    }
}

fn problem(draws: &mut Draws) -> (String, Problem) {
    let floors: Vec<Vec<usize>> = match draws.below(5) {
        0 => vec![vec![0, 1]],
        1 | 2 => vec![vec![0, 1, 2]],
        3 => vec![vec![0, 1, 2, 3]],
        _ => vec![vec![0, 1, 2], vec![0, 3]],
    };
    let spaces = floors.concat().into_iter().max().unwrap() + 1;
    let floors: Vec<_> = floors.into_iter().map(|spaces| (spaces, draws.one_in(3))).collect();
    // Gaps multiply the layouts, so their contours are smaller.
    let widest = if floors.iter().any(|floor| floor.1) && spaces > 2 { 3 } else { 4 };
    let longest = [draws.within(2, widest), draws.within(2, if spaces == 4 { 2 } else { 3 })];
    let extent = longest.map(|most| (most - i32::from(draws.one_in(4)), most));
    let (limits, mut tests): (Vec<_>, Vec<_>) =
        (0..spaces).map(|space| limit(draws, space)).unzip();
    let mut text = "(plan p".to_owned();
    for (index, (spaces, gaps)) in floors.iter().enumerate() {
        let [x, y] = extent.map(|(least, most)| format!("{least} {most}"));
        text += &format!("\n(floor f{index} (x {x}) (y {y}) {}", if *gaps { "(gaps)" } else { "" });
        for &space in spaces {
            text += &format!(
                " ({} s{space} {})",
                if space == 0 { "corridor" } else { "room" },
                limits[space]
            );
        }
        text += ")";
    }
    for _ in 0..draws.below(4) {
        let floor = &floors[draws.below(floors.len())].0;
        let (rule, test) = rule(draws, floor, 0);
        text += &format!("\n{rule}");
        tests.push(test);
    }
    if draws.one_in(3) {
        let group: Vec<_> = (draws.below(spaces - 1)..spaces).collect();
        text += &format!(
            "\n(interchangeable{})",
            group.iter().fold(String::new(), |all, it| format!("{all} s{it}"))
        );
        tests.push(Box::new(move |it, _| {
            group.windows(2).all(|pair| it[pair[0]][..2] < it[pair[1]][..2])
        }));
    }
    let weights = [(); 3].map(|()| [0.0, 1.0, 0.0, 2.5][draws.below(4)]);
    let [corridor, wall, gaps] = weights;
    text +=
        &format!("\n(minimize (corridor-area {corridor}) (wall-length {wall}) (gap-area {gaps})))");
    (text, Problem { spaces, extent, floors, tests, weights })
}

fn rects(found: &Found) -> Vec<Rect> {
    found
        .layout
        .spaces()
        .iter()
        .copied()
        .chain([found.layout.contour()])
        .map(|it| it.numbers())
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 250, rng_seed: RngSeed::Fixed(9), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_solver_agrees_with_brute_force(bytes in prop::collection::vec(any::<u8>(), 120)) {
        let (text, problem) = problem(&mut Draws(bytes.into_iter()));
        let brief = brief(&text);
        let layouts = problem.layouts();
        let optima = problem.optima(&layouts);
        let mut costs: Vec<f64> = optima.values().copied().collect();
        costs.sort_by(f64::total_cmp);
        for method in [Method::Sketching, Method::Tiling] {
            let every = solve(&brief, Wanted::Layouts(usize::MAX), method);
            prop_assert_eq!(every.len(), layouts.len(), "{:?}\n{}", method, text);
            prop_assert!(every.iter().map(rects).collect::<BTreeSet<_>>() == layouts, "{:?}\n{}", method, text);

            let best: Vec<_> = solve(&brief, ALL, method).iter().map(rects).collect();
            prop_assert!(best.len() == optima.len() && best.iter().all(|it| layouts.contains(it)), "{:?}\n{}", method, text);
            prop_assert_eq!(&problem.optima(&best), &optima, "{:?}\n{}", method, text);

            for keep in [1, 3] {
                let kept: Vec<_> = solve(&brief, Wanted::Topologies(keep), method).iter().map(|it| it.cost).collect();
                prop_assert_eq!(&kept, &costs[..keep.min(costs.len())], "{:?}\n{}", method, text);
            }
        }
        if let Some(found) = solve(&brief, Wanted::Topologies(1), Method::Quickest).first() {
            let alike: Vec<_> = layouts.iter().filter(|it| problem.topology(it) == problem.topology(&rects(found))).collect();
            for (space, play) in brief.play(&found.layout, &|| false).value.iter().enumerate() {
                let range = |size: &dyn Fn(Rect) -> i32| {
                    let sizes = alike.iter().map(|it| size(it[space]));
                    (sizes.clone().min().unwrap(), sizes.max().unwrap())
                };
                let expected = [range(&|it| length(it, 0)), range(&|it| length(it, 1)), range(&area)];
                prop_assert_eq!([play.width, play.depth, play.area], expected, "{}", text);
            }
        }
    }
}
