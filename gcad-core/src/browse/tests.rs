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

fn plot(run: &Run, names: [&str; 2], filter: Option<&str>) -> Plot {
    let filter = filter.map(|text| Filter::parse(text, run).unwrap());
    let never = AtomicBool::new(false);
    let axes = names.map(|name| Axis::parse(name, run).unwrap());
    Plot::new(run, &Listing::new(run, filter.as_ref(), &never), axes.into(), &never)
}

fn values(points: Vec<&PlotPoint>) -> Vec<Vec<f64>> {
    points.into_iter().map(|point| point.values.clone()).collect()
}

#[test]
fn without_objectives_the_front_is_that_of_the_two_axes() {
    let run = run();
    let names = ["WIDTH", "area(ROOM=BED)"];
    let all = plot(&run, names, None);
    assert_eq!(values(all.along(0, Standing::Front)), [[100.0, 4.0], [101.0, 4.04], [300.0, 12.0]]);
    assert_eq!(all.along(0, Standing::Dominated).len(), 6);
    // Once the bedrooms are filtered out, the narrowest bathroom is beaten by nothing.
    let baths = plot(&run, names, Some("KIND=BATH"));
    assert_eq!(values(baths.along(0, Standing::Front)), [[100.0, 0.0]]);
    assert_eq!(baths.points().iter().filter(|point| !point.passes()).count(), 3);
}

#[test]
fn steps_visit_every_point_once_and_stop_at_the_ends() {
    let plot = plot(&run(), ["WIDTH", "count(N=1)"], None);
    let order = plot.along(0, Standing::Dominated);
    let ranks = |first, towards| -> Vec<usize> {
        let next = |from: &&PlotPoint| plot.step(from, 0, towards, Standing::Dominated);
        std::iter::successors(Some(first), next).map(|point| point.rank).collect()
    };
    assert_eq!(ranks(order[0], std::cmp::Ordering::Greater), [5, 6, 3, 4, 1, 2]);
    assert_eq!(ranks(order[5], std::cmp::Ordering::Less), [2, 1, 4, 3, 6, 5]);
    // The two solutions of width 100 are one point of the front.
    assert_eq!(plot.along(0, Standing::Front).len(), 1);
}

#[test]
fn a_range_is_set_in_the_text_of_a_filter() {
    let run = run();
    for (name, filter, range, expected) in [
        ("WIDTH", "", "100..1,000", "WIDTH >= 100 and WIDTH <= 1,000"),
        ("WIDTH", "width>100 and ROOM=BED", "100..300", "width>100 and ROOM=BED and WIDTH <= 300"),
        ("WIDTH", "WIDTH = 101 and not WIDTH > 5", "..-2.5", "not WIDTH > 5 and WIDTH <= -2.5"),
        ("WIDTH", "WIDTH < 5 or rank = 1", "300", "(WIDTH < 5 or rank = 1) and WIDTH = 300"),
        ("WIDTH", "WIDTH >= 1 and (N=1 and rank<3) and WIDTH <= 9", "", "(N=1 and rank<3)"),
        ("area(ROOM=BED)", "area( ROOM = BED ) > 1 m²", "4..", "area(ROOM=BED) >= 4 m2"),
    ] {
        let axis = Axis::parse(name, &run).unwrap();
        let text = axis.restrict(filter, Range::parse(range).unwrap());
        assert_eq!(text, expected);
        assert_eq!(axis.range_in(&text).to_string(), range);
        Filter::parse(&text, &run).unwrap();
    }
    assert!(["9..1", "a..", "1..2..3"].iter().all(|text| Range::parse(text).is_err()));
}

#[test]
fn only_numbers_are_plotted() {
    let run = run();
    let error = |text| Axis::parse(text, &run).unwrap_err();
    assert_eq!(error("KIND"), "KIND is not a number, so it cannot be plotted");
    assert_eq!(error("WIDHT"), "There is no figure WIDHT; did you mean WIDTH?");
    assert_eq!(error("area(ROOM=BED) > 1"), "Expected the end in place of >");
    assert!(!Axis::offered(&run).contains(&"KIND".to_owned()));
}

#[test]
fn ticks_are_round_and_on_the_scale() {
    let ticks = |low, high, gaps| Scale::around([low, high]).unwrap().ticks(gaps);
    assert_eq!(ticks(18.0, 88.0, 4), [20.0, 40.0, 60.0, 80.0]);
    assert_eq!(ticks(-7.0, 6.0, 3), [-5.0, 0.0, 5.0]);
    assert_eq!(ticks(11.0, 19.0, 1), [11.0, 19.0]);
    assert_eq!(ticks(3.0, 3.0, 5), [3.0]);
    assert!(ticks(f64::MIN, f64::MAX, 5).iter().all(|tick| tick.is_finite()));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_typed_text_gives_a_query_or_a_reason(text in r#"([()=<>!" ;,.1Δ]|not |and |is |log_eq |ROOM){0,14}"#) {
        prop_assert!(query(&text).err().is_none_or(|reason| !reason.is_empty()));
    }
}
