//! What holds for any heap of rectangles.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unicode_width::UnicodeWidthStr;

use super::{draw, rect};
use crate::drawing::sheet::{Layer, Mark};
use crate::drawing::{Drawing, Role, Sheet, TextPlan, TextStyle, Viewport, sides, write};
use crate::space::Rect;

const PROPERTIES: [&str; 9] = [
    "(ROOM A)",
    "(ROOM 寝室)",
    "(ROOM \"A long name\")",
    "(ROOM stairs)",
    "(ROOM corridor)",
    "(BLOCK X)",
    "(OPENING DOOR)",
    "(OPENING WINDOW)",
    "(OTHER 1)",
];

fn rects(kinds: usize) -> impl Strategy<Value = Vec<(usize, [i32; 4])>> {
    let one = (0..kinds, 0..12, 0..12, 1..8, 1..8)
        .prop_map(|(kind, x, y, width, depth)| (kind, [x, y, x + width, y + depth]));
    prop::collection::vec(one, 0..12)
}

fn drawn(clauses: &str, rects: &[(usize, [i32; 4])]) -> Drawing {
    draw(
        clauses,
        &rects.iter().map(|&(kind, sides)| rect(PROPERTIES[kind], sides)).collect::<Vec<_>>(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn rooms_and_walls_agree_with_a_raster(rects in rects(2)) {
        let drawing = drawn("(region a (log_eq (ROOM A))) (region b (log_eq (ROOM 寝室))) (wall w 0.2 (changes ROOM))", &rects);
        let storey = &drawing.storeys[0];
        let kind = |x: i32, y: i32| rects.iter().find(|(_, r)| r[0] <= x && x < r[2] && r[1] <= y && y < r[3]).map(|found| found.0);
        let mut edges = 0;
        for (x, y) in (-1..20).flat_map(|x| (-1..20).map(move |y| (x, y))) {
            let holders = storey.rooms.iter().filter(|room| room.contains((f64::from(x) + 0.5, f64::from(y) + 0.5)));
            let names: Vec<&str> = holders.map(|room| drawing.regions[room.region].name.as_str()).collect();
            prop_assert_eq!(names, Vec::from_iter(kind(x, y).map(|kind| ["a", "b"][kind])));
            edges += i32::from(kind(x, y) != kind(x + 1, y)) + i32::from(kind(x, y) != kind(x, y + 1));
        }
        prop_assert_eq!(storey.walls.iter().map(|wall| wall.length()).sum::<f64>(), f64::from(edges));
        for room in &storey.rooms {
            let shoelace: f64 = room.rings.iter().flat_map(|ring| sides(ring)).map(|(a, b)| a.0 * b.1 - b.0 * a.1).sum();
            prop_assert_eq!(shoelace / 2.0, room.area);
        }
        // Both ends of every wall are filled out to the corners, by it or by the wall that it meets.
        for (x, y) in storey.walls.iter().flat_map(|wall| [wall.start, wall.end]) {
            for (dx, dy) in [(0.05, 0.05), (-0.05, 0.05), (0.05, -0.05), (-0.05, -0.05)] {
                prop_assert!(storey.walls.iter().any(|wall| wall.rect.contains(x + dx, y + dy)));
            }
        }
    }

    #[test]
    fn a_page_keeps_to_its_size(rects in rects(PROPERTIES.len()), columns in 0..90_usize, rows in 0..30_usize) {
        let lines = TextPlan::page(&drawn("", &rects), columns, rows, TextStyle::default()).lines();
        prop_assert!(lines.len() <= rows && lines.iter().all(|line| line.width() <= columns), "{:#?}", lines);
    }

    #[test]
    fn panning_moves_the_walls_and_changes_none(rects in rects(5), zoom in -8..24, right in -30..30_i64, down in -10..10_i64) {
        let drawing = drawn("", &rects);
        let viewport = Viewport::fit(&drawing, 60, 20).zoomed(1.7_f64.powi(zoom), 30, 10);
        let [before, after] = [viewport, viewport.panned(right, down)].map(|viewport| TextPlan::new(&drawing, viewport, TextStyle::default()));
        let wall = |plan: &TextPlan, column: i64, row: i64| {
            let cell = plan.cell(usize::try_from(column).ok()?, usize::try_from(row).ok()?)?;
            Some((cell.role == Role::Wall).then(|| cell.glyph.clone()))
        };
        for (column, row) in (0..60).flat_map(|column| (0..20).map(move |row| (column, row))) {
            if let Some(moved) = wall(&before, column + right, row + down) {
                prop_assert_eq!(wall(&after, column, row), Some(moved));
            }
        }
    }

    #[test]
    fn labels_never_collide_and_stay_on_the_paper(rects in rects(PROPERTIES.len())) {
        let sheet = Sheet::new(&drawn("(units m)", &rects), "", true);
        let boxes: Vec<Rect> = (sheet.marks.iter())
            .filter_map(|mark| if let (Layer::Labels, Mark::Text(text)) = mark { Some(text) } else { None })
            .map(|text| {
                let (x, y) = text.at;
                let size = text.size * sheet.point;
                let half = text.text.width() as f64 * size * 0.24;
                if text.is_turned { Rect::between((x - size * 0.75, y - half), (x, y + half)) } else { Rect::between((x - half, y), (x + half, y + size * 0.75)) }
            })
            .collect();
        for (index, label) in boxes.iter().enumerate() {
            prop_assert_eq!(sheet.bounds.union(*label), sheet.bounds);
            prop_assert!(boxes[..index].iter().all(|other| other.intersection(*label).is_none()));
        }
        prop_assert!(!write::svg(&sheet).contains("NaN"));
    }
}
