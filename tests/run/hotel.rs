//! The main job, checked from its JSON alone.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{Sandbox, repo};

const HOTELS: [&str; 2] = ["examples/hotel.gcad", "tests/programs/hotel-long-form.gcad"];
const PUBLISHED_AREA: f64 = 1_748_619.0;
const LEAST_AREA: f64 = 1_724_600.0;

type Rect = [f64; 4];

fn run(path: &str, options: &[&str]) -> Value {
    Sandbox::new().gcad(&[&["run", path, "--json", "--no-save"], options].concat()).exits(0).json()
}

fn area(solution: &Value) -> f64 {
    solution["outputs"].as_array().unwrap().last().unwrap()[0].as_f64().unwrap()
}

fn numbers(value: &Value) -> Rect {
    serde_json::from_value(value.clone()).unwrap()
}

fn having<'a>(
    solution: &'a Value,
    name: &'a str,
    value: &'a str,
) -> impl Iterator<Item = &'a Value> {
    let has = move |pair: &Value| pair[0] == name && pair[1] == value;
    solution["primitives"]
        .as_array()
        .unwrap()
        .iter()
        .filter(move |primitive| primitive["properties"].as_array().unwrap().iter().any(has))
}

fn rects(solution: &Value, name: &str, value: &str) -> Vec<Rect> {
    having(solution, name, value).map(|primitive| numbers(&primitive["rect"])).collect()
}

fn overlap(a: &Rect, b: &Rect) -> (f64, f64) {
    (a[2].min(b[2]) - a[0].max(b[0]), a[3].min(b[3]) - a[1].max(b[1]))
}

fn clash(a: &Rect, b: &Rect) -> bool {
    overlap(a, b).0 > 1e-6 && overlap(a, b).1 > 1e-6
}

fn inside(inner: &Rect, outer: &Rect) -> bool {
    (0..2)
        .all(|axis| inner[axis] >= outer[axis] - 1e-6 && inner[axis + 2] <= outer[axis + 2] + 1e-6)
}

fn union_area(rects: &[Rect]) -> f64 {
    let lines = |axis: usize| {
        let mut lines: Vec<f64> =
            rects.iter().flat_map(|rect| [rect[axis], rect[axis + 2]]).collect();
        lines.sort_by(f64::total_cmp);
        lines
    };
    let xs = lines(0);
    let ys = lines(1);
    let cells = xs.windows(2).flat_map(|x| ys.windows(2).map(move |y| [x[0], y[0], x[1], y[1]]));
    cells
        .filter(|cell| rects.iter().any(|rect| clash(cell, rect)))
        .map(|cell| (cell[2] - cell[0]) * (cell[3] - cell[1]))
        .sum()
}

/// How each apartment is turned and mirrored, in the order of building.
fn arrangement(solution: &Value) -> Vec<(i8, i8)> {
    having(solution, "ROOM", "MAIN")
        .map(|room| numbers(&room["ocs"]))
        .map(|ocs| (ocs[0] as i8, ocs[1] as i8))
        .collect()
}

fn assert_is_a_hotel(solution: &Value) {
    let [mains, wcs, corridor, stairs] =
        ["MAIN", "WC", "CORRIDOR", "STAIRWELL"].map(|room| rects(solution, "ROOM", room));
    assert_eq!((mains.len(), wcs.len(), stairs.len()), (8, 8, 1));
    let rooms = [&mains[..], &wcs, &stairs].concat();
    for (index, room) in rooms.iter().enumerate() {
        assert!(
            rooms[..index].iter().chain(&corridor).all(|other| !clash(room, other)),
            "{room:?} overlaps"
        );
    }
    assert!((union_area(&[&mains[..], &wcs, &corridor].concat()) - area(solution)).abs() < 1e-3);
    assert!((solution["objective"].as_f64().unwrap() * area(solution) - 5e6).abs() < 1e-3);
    let touches =
        |(width, height): (f64, f64)| width.min(height) > -1e-6 && width.max(height) > 130.0 - 1e-6;
    assert!(corridor.iter().any(|piece| touches(overlap(piece, &stairs[0]))));

    let doors = rects(solution, "OPENING", "DOOR");
    for main in &mains {
        let is_entrance = |door: &&Rect| {
            overlap(door, main).0.min(overlap(door, main).1).abs() < 1e-6
                && overlap(door, main).0.max(overlap(door, main).1) > 79.0
        };
        assert!(
            doors
                .iter()
                .filter(is_entrance)
                .any(|door| corridor.iter().any(|piece| inside(door, piece))),
            "{main:?} has no entrance"
        );
    }

    let [objects, free, door_space] = ["OS", "FS", "DS"].map(|kind| rects(solution, "USE", kind));
    for (index, object) in objects.iter().enumerate() {
        assert!(
            objects[..index]
                .iter()
                .chain(&free)
                .chain(&door_space)
                .all(|other| !clash(object, other)),
            "{object:?} is in the way"
        );
    }
    assert!(free.iter().all(|space| rooms.iter().chain(&corridor).any(|room| inside(space, room))));
    // Two beds with their tables, a sitting group and a wardrobe; a shower, a basin and a toilet.
    assert_eq!(objects.len(), 8 * 9);
    let count = |room: &Rect| objects.iter().filter(|object| inside(object, room)).count();
    assert!(mains.iter().all(|main| count(main) == 6) && wcs.iter().all(|wc| count(wc) == 3));
}

#[test]
fn a_default_run_keeps_twenty_sound_and_different_hotels() {
    for path in HOTELS {
        let run = run(&repo(path), &[]);
        let solutions = run["solutions"].as_array().unwrap();
        assert_eq!(solutions.len(), 20);
        assert!((area(&solutions[0]) - LEAST_AREA).abs() < 1e-3);
        assert!(solutions.is_sorted_by(|a, b| area(a) <= area(b) + 1e-3));
        solutions.iter().for_each(assert_is_a_hotel);
        assert!(solutions.iter().map(arrangement).collect::<BTreeSet<_>>().len() >= 10);
    }
}

#[test]
fn every_seed_beats_the_published_result() {
    let target = (5e6 / PUBLISHED_AREA).to_string();
    for (path, seed) in
        HOTELS.into_iter().flat_map(|path| (1..=20).map(move |seed| (path, seed.to_string())))
    {
        let best = area(
            &run(
                &repo(path),
                &["--seed", &seed, "--evals", "5000", "--target", &target, "--keep", "1"],
            )["solutions"][0],
        );
        assert!(
            (LEAST_AREA - 1e-3..=PUBLISHED_AREA).contains(&best),
            "{path}, seed {seed}: {best}"
        );
    }
}

#[test]
fn the_smallest_shell_allows_exactly_the_known_floors() {
    let sandbox = Sandbox::new();
    let hotel = std::fs::read_to_string(repo(HOTELS[0])).unwrap();
    let floor: Vec<&str> = hotel
        .lines()
        .filter(|line| !line.contains(" SHELL ())") && !line.contains(" APARTMENT ())"))
        .collect();
    let apartment = "(unit ((ID APARTMENT) (LENGTH 580))
        (primitive ((ROOM MAIN) (APA (log_eq (USE ())))) (1 1 0 0) (350 450))
        (primitive ((ROOM WC) (APA (log_eq (USE ())))) (1 1 350 0) (230 152.17391304347825)))";
    sandbox.write(
        "floor.gcad",
        floor.join("\n").replace("\"lib/", &format!("\"{}/", repo("examples/lib"))) + apartment,
    );
    let run = run(
        sandbox.path("floor.gcad").to_str().unwrap(),
        &["--strategy", "exhaustive", "--keep", "all"],
    );
    let mut floors: BTreeMap<i64, BTreeSet<_>> = BTreeMap::new();
    for solution in run["solutions"].as_array().unwrap() {
        floors.entry(area(solution).round() as i64).or_default().insert(arrangement(solution));
    }
    let counts: Vec<_> = floors.iter().map(|(&area, floors)| (area, floors.len())).collect();
    assert_eq!(
        counts,
        [
            (1_724_600, 2),
            (1_841_600, 3),
            (1_858_500, 16),
            (1_875_400, 17),
            (2_009_300, 7),
            (2_026_200, 1)
        ]
    );
}

#[test]
fn a_hotel_of_eighty_is_solved() {
    let run = run(&repo("examples/large-hotel.gcad"), &["--evals", "200", "--keep", "1"]);
    assert_eq!(rects(&run["solutions"][0], "ROOM", "MAIN").len(), 80);
}
