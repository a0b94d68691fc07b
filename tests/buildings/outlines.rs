//! Any outline gives a flat: with jogs and slants, turned, mirrored, and at survey coordinates.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::{Point, contains, drawn, has, list, points, room, served, sides};

#[derive(Debug)]
struct Outline {
    width: f64,
    depth: f64,
    /// What is cut from the north-east corner.
    notch: Point,
    /// The depth of a bay in the south wall, and how far the west wall leans.
    bay: f64,
    lean: f64,
    angle: f64,
    is_mirrored: bool,
    is_surveyed: bool,
}

impl Outline {
    fn place(&self, (x, y): Point) -> Point {
        let x = if self.is_mirrored { -x } else { x };
        let (sin, cos) = self.angle.sin_cos();
        let (east, north) = if self.is_surveyed { (2_683_000.3, 1_247_000.7) } else { (0.0, 0.0) };
        let rounded = |at: f64| (at * 1e3).round() / 1e3;
        (rounded(east + x * cos - y * sin), rounded(north + x * sin + y * cos))
    }

    fn ring(&self) -> Vec<Point> {
        let Outline { width, depth, notch, bay, lean, .. } = *self;
        let south = [(0.0, 0.0), (3.0, 0.0), (3.0, -bay), (4.6, -bay), (4.6, 0.0), (width, 0.04)];
        let inner = (width - notch.0, depth - notch.1);
        let north = [(width, inner.1), inner, (inner.0, depth), (lean, depth)];
        south.into_iter().chain(north).map(|point| self.place(point)).collect()
    }

    fn entrance(&self) -> [Point; 2] {
        [0.3, 1.2].map(|up| self.place((self.width - self.notch.0, self.depth - self.notch.1 + up)))
    }
}

fn outlines() -> impl Strategy<Value = Outline> {
    let lean = prop_oneof![Just(0.0), -0.15..0.15, -1.5..1.5];
    let angle = prop_oneof![Just(0.0), 0.0..std::f64::consts::TAU];
    let shape = (9.0..11.5, 7.5..9.0, (1.5..3.5, 1.6..3.0), 0.05..0.5, lean);
    (shape, angle, any::<[bool; 2]>()).prop_map(
        |((width, depth, notch, bay, lean), angle, flags)| Outline {
            width,
            depth,
            notch,
            bay,
            lean,
            angle,
            is_mirrored: flags[0],
            is_surveyed: flags[1],
        },
    )
}

fn area(ring: &[Point]) -> f64 {
    let (x, y) = ring[0];
    sides(ring).map(|(a, b)| (a.0 - x) * (b.1 - y) - (b.0 - x) * (a.1 - y)).sum::<f64>().abs() / 2.0
}

fn distance(ring: &[Point], point: Point) -> f64 {
    let to_side = |(a, b): (Point, Point)| {
        let dx = b.0 - a.0;
        let dy = b.1 - a.1;
        let along =
            (((point.0 - a.0) * dx + (point.1 - a.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (a.0 + along * dx - point.0).hypot(a.1 + along * dy - point.1)
    };
    sides(ring).map(to_side).fold(f64::MAX, f64::min)
}

/// Each room's name, its share of the floor, and whether it has a window.
const ROOMS: [(&str, f64, bool); 5] = [
    ("living", 0.35, true),
    ("bedroom1", 0.19, true),
    ("bedroom2", 0.16, true),
    ("kitchen", 0.11, true),
    ("bathroom", 0.07, false),
];

fn check(outline: &Outline) {
    let ring = outline.ring();
    let text = |points: &[Point]| {
        points.iter().map(|(x, y)| format!("({x:.3} {y:.3})")).collect::<String>()
    };
    let range = |share: f64| {
        [0.82, 1.18].map(|factor| (factor * share * area(&ring) * 10.0).round() / 10.0)
    };
    let rooms = ROOMS.map(|(name, share, has_window)| {
        let [least, most] = range(share);
        let window = if has_window { "(window)" } else { "" };
        format!(
            "(room {name} (area {least} {most}) (min-side {:.1}) {window})",
            least.sqrt() * 0.65
        )
    });
    let brief = format!(
        "(plan flat (units m) (floor ground (outline {}) (entrance {}) {}
           (corridor hall (min-side 1) (parts any))) (enter hall) (door hall bathroom) (open living kitchen))",
        text(&ring),
        text(&outline.entrance()),
        rooms.join(" "),
    );
    let drawing = drawn(&brief);
    let storey = &drawing["storeys"][0];

    let mut covered = 0.0;
    for room in list(&storey["rooms"]) {
        let clear = points(&room["clear"][0]);
        assert!(
            clear.iter().all(|&it| contains(&ring, it) || distance(&ring, it) < 1e-3),
            "{brief}"
        );
        assert!((area(&clear) - room["clear_area"].as_f64().unwrap()).abs() < 1e-3, "{brief}");
        covered += area(&clear);
    }
    // The rest is partitions.
    assert!(
        (0.94..0.99).contains(&(covered / area(&ring))),
        "{covered} of {}: {brief}",
        area(&ring)
    );
    let doors = served(storey, "door");
    let windows = served(storey, "window");
    for (name, share, has_window) in ROOMS {
        let [least, most] = range(share);
        let clear = room(storey, name)["clear_area"].as_f64().unwrap();
        assert!((least - 1e-3..most + 1e-3).contains(&clear), "{name} has {clear}: {brief}");
        assert!(!has_window || has(&windows, &[name]), "{name} has no window: {brief}");
        let is_reached = ["hall", "living"]
            .iter()
            .any(|host| has(&doors, &[name, host]) || has(&doors, &[host, name]));
        assert!(is_reached || name == "kitchen", "{name} has no door: {brief}");
    }
    assert!(has(&doors, &["hall"]) && has(&doors, &["bathroom", "hall"]), "{brief}");
}

#[test]
fn every_outline_gets_a_flat_that_follows_it() {
    let config =
        Config { cases: 16, max_shrink_iters: 0, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let holds = |outline| {
        check(&outline);
        Ok(())
    };
    runner.run(&outlines(), holds).unwrap();
}
