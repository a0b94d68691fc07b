use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use proptest::prelude::*;

use super::*;
use crate::drawing::Drawing;
use crate::program::Program;
use crate::search::{Budget, Keep, Run, Search, Settings, Strategy};

/// A hall of 400 by 400, and at its right a room of one of two kinds and three widths.
const PROGRAM: &str = "
(drawing (units cm))
(evolve (((1 2) (1 1)) (0) (0)) (() ((BELOW BASE))) HOUSE ())
(HOUSE (G_AND ()
  ((AT ((log_not (log_eq (ROOM HALL))) (log_eq (BELOW BASE)) (1) (1) 0)) (HOLE ?))
  ((primitive () (((ROOM HALL) (N 1.0)) AT ((plc_ddx_std) (400 400) (plc_ddx_std) (400 400))) (X Y O))
   (secondary G_MEM ((BED BATH)) (KIND))
   (secondary G_MEM ((100 101 300)) (WIDTH))
   (secondary G_SBS (((ROOM ?)) HOLE KIND) (MARKS))
   (secondary G_SBS (((plc_ddx_std) (? ?) (plc_ddx_std) (400 400)) HOLE WIDTH) (SIZE))
   (primitive () (MARKS AT SIZE) (X2 Y2 O2))
   (secondary G_DVS (WIDTH 3) (SCORE)))
  (KIND WIDTH SCORE)))";

fn run() -> Run {
    let settings =
        Settings { strategy: Strategy::Exhaustive, keep: Keep::All, ..Settings::default() };
    Search::new(Arc::new(Program::from_text(PROGRAM)), settings, 1)
        .finish(&Budget::default(), &AtomicBool::new(false))
}

/// Each row as its kind and width.
fn listed(run: &Run, filter: Option<&str>, sort: &str, by_family: bool) -> Vec<String> {
    let filter = filter.map(|text| Filter::parse(text, run).unwrap());
    let listing = Listing::new(run, filter.as_ref(), &AtomicBool::new(false));
    let columns = Column::all(run);
    let rows = listing.rows(Column::named(&columns, sort).unwrap(), false, by_family);
    let text = |row: &Row| {
        let outputs = &run.solutions[row.position].outputs()[0];
        format!("{}{} {}", if row.is_relative { "+" } else { "" }, outputs[0], outputs[1])
    };
    rows.iter().map(text).collect()
}

#[test]
fn filters_pick_by_output_property_and_area() {
    let mut run = run();
    run.bookmarks.insert(run.solutions[1].id());
    for (filter, expected) in [
        ("WIDTH > 101", &["BED 300", "BATH 300"][..]),
        ("width<=100 and KIND=BATH", &["BATH 100"]),
        ("objective = 33.6667 and ROOM=BED", &["BED 101"]),
        ("ROOM!=BED and not (WIDTH=100 or rank<3)", &["BATH 101"]),
        ("area(ROOM=BED or ROOM=HALL) >= 280,000", &["BED 300"]),
        ("area(log_eq (ROOM BATH)) = 4 m2", &["BATH 100"]),
        (
            "count(N=1 or ROOM is BED) = 2 and (log_eq (ROOM HALL)) and found < 3",
            &["BED 101", "BED 100"],
        ),
        ("bookmarked", &["BATH 300"]),
        ("ROOM=ATTIC", &[]),
    ] {
        assert_eq!(listed(&run, Some(filter), "rank", false), expected, "{filter}");
    }
}

#[test]
fn mistakes_in_a_filter_are_named() {
    let run = run();
    for (filter, error) in [
        ("WIDHT < 3", "There is no figure WIDHT; did you mean WIDTH?"),
        ("WIDTH <", "Expected a value at the end"),
        ("WIDTH 3", "Expected <, <=, =, !=, >= or > in place of 3"),
        ("area(ROOM=BED > 3", "Expected a ) in place of >"),
        ("area(ROOM=BED) > big", "Compare area with a number"),
        ("ROOM=BED ROOM=BATH", "Expected `and` or `or` in place of ROOM"),
        (&"(".repeat(5_000), "This is nested deeper than the limit of 100"),
    ] {
        assert_eq!(Filter::parse(filter, &run).unwrap_err(), error);
    }
}

#[test]
fn near_twins_follow_each_other_in_any_order() {
    let run = run();
    let by_width = listed(&run, None, "WIDTH", true);
    assert_eq!(by_width, ["BED 100", "+BED 101", "BATH 100", "+BATH 101", "BED 300", "BATH 300"]);
    assert_eq!(listed(&run, None, "KIND", false)[..3], ["BATH 300", "BATH 101", "BATH 100"]);
}

#[test]
fn the_atlas_finds_cells_objects_and_regions() {
    let run = run();
    let goal = run.solutions[0].design().goals.remove(0);
    let drawing = Drawing::new(&run.program, &goal);
    let atlas = Atlas::new(&goal, &drawing);
    let probe = atlas.probe(&drawing, (450.0, 10.0));
    assert_eq!(probe.cell.numbers(), [400.0, 0.0, 700.0, 400.0]);
    assert_eq!((probe.properties.to_string(), probe.objects), ("((ROOM BED))".to_owned(), vec![2]));
    let lit = atlas.region(&query("ROOM=BED or N=1").unwrap());
    assert_eq!(
        (lit.area, lit.rects.len(), lit.rects[0].numbers()),
        (280_000.0, 1, [0.0, 0.0, 700.0, 400.0])
    );
    assert_eq!(atlas.area(&query("(log_eq (N 1))").unwrap()), 0.0);
    assert!(atlas.area(&query("not ROOM=BED").unwrap()).is_infinite());
    assert_eq!(query_words(&goal, "N=1 and ROOM = H"), ["BED", "HALL"]);
    assert_eq!(query_words(&goal, "ROOM=BED and "), ["BELOW", "N", "ROOM"]);
}

#[test]
fn only_what_differs_is_marked() {
    let run = run();
    let drawing = |at: usize| Drawing::new(&run.program, &run.solutions[at].design().goals[0]);
    let wide = drawing(0);
    let narrow = drawing(4);
    assert_eq!(changes(&wide, &wide), []);
    let mut elsewhere = run.solutions[0].design().goals.remove(0);
    for object in &mut elsewhere.objects {
        if let crate::design::ObjectKind::Primitive { rect, .. } = &mut object.kind {
            (rect.x0, rect.x1) = (rect.x0 + 50.0, rect.x1 + 50.0);
        }
    }
    assert_eq!(changes(&wide, &Drawing::new(&run.program, &elsewhere)), []);
    let marked: Vec<_> = changes(&narrow, &wide).iter().map(|it| it.rect.numbers()).collect();
    assert_eq!(marked, [[400.0, 0.0, 500.0, 400.0]]);
    let all = figures(
        &Column::distinct(&run),
        [(&run.solutions[0], &wide), (&run.solutions[4], &narrow)],
    );
    let changed: Vec<_> =
        all.iter().filter(|it| !it.change.is_empty()).map(|it| &it.change).collect();
    assert_eq!(changed, ["-66.6667", "-200", "-2 m", "-8 m²"]);
    assert_eq!(all[0].is_gain, Some(false));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_typed_text_gives_a_query_or_a_reason(text in r#"([()=<>!" ;,.1Δ]|not |and |is |log_eq |ROOM){0,14}"#) {
        prop_assert!(query(&text).err().is_none_or(|reason| !reason.is_empty()));
    }
}
