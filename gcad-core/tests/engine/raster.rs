//! The Spatial Map and the frames, held against a plain raster of unit squares.

use std::collections::BTreeSet;

use gcad_core::space::{Direction, Ocs, Query, Rect, SpatialMap};
use gcad_core::term::{Properties, Term};
use proptest::prelude::*;

use crate::seeded;

/// Every rectangle lies within this distance of the origin.
const REACH: i32 = 14;

type Square = (i32, i32);

#[derive(Clone, Debug)]
struct Stamp {
    ocs: Ocs,
    size: (i32, i32),
    letter: i64,
}

fn frames() -> impl Strategy<Value = Ocs> {
    (any::<bool>(), 0..4_usize, -6..=6, -6..=6).prop_map(|(mirrored, direction, x, y)| Ocs {
        mirrored,
        direction: Direction::ALL[direction],
        x: f64::from(x),
        y: f64::from(y),
    })
}

fn stamps() -> impl Strategy<Value = Vec<Stamp>> {
    prop::collection::vec(
        (frames(), (1..=7, 1..=7), 0..3_i64).prop_map(|(ocs, size, letter)| Stamp {
            ocs,
            size,
            letter,
        }),
        1..8,
    )
}

/// The squares under a stamp, by walking along the axes that the language defines.
fn squares(stamp: &Stamp) -> BTreeSet<Square> {
    let steps = [(1, 0), (0, 1), (-1, 0), (0, -1)];
    let [mirror, direction, x, y] = stamp.ocs.numbers().map(|number| number as i32);
    let along = steps[direction as usize - 1];
    let left = steps[direction as usize % 4];
    // In half units, so that a square's centre is whole.
    let square = |u: i32, v: i32| {
        let u = mirror * (2 * u + 1);
        let v = 2 * v + 1;
        (
            (2 * x + u * along.0 + v * left.0).div_euclid(2),
            (2 * y + u * along.1 + v * left.1).div_euclid(2),
        )
    };
    (0..stamp.size.0).flat_map(|u| (0..stamp.size.1).map(move |v| square(u, v))).collect()
}

/// The map with every stamp imprinted a hair off its true place, and the squares of each letter.
fn imprint(stamps: &[Stamp]) -> (SpatialMap, [BTreeSet<Square>; 3]) {
    let mut map = SpatialMap::default();
    let mut raster = <[BTreeSet<Square>; 3]>::default();
    for (index, stamp) in stamps.iter().enumerate() {
        let ocs = Ocs { x: stamp.ocs.x + index as f64 * 1e-9, ..stamp.ocs };
        let properties: Properties =
            [(Term::Int(stamp.letter), Term::Int(1))].into_iter().collect();
        assert!(
            map.imprint(&[ocs.footprint(stamp.size.0.into(), stamp.size.1.into())], &properties)
        );
        raster[stamp.letter as usize].extend(squares(stamp));
    }
    (map, raster)
}

fn has(letter: i64) -> Query {
    Query::Equals(Term::Int(letter), Term::Int(1))
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn areas_count_the_squares(stamps in stamps()) {
        let (map, [a, b, _]) = imprint(&stamps);
        let not_b = Query::Not(Box::new(has(1)));
        let cases = [(has(0), a.len()), (Query::Or(vec![has(0), has(1)]), a.union(&b).count()), (Query::And(vec![has(0), not_b.clone()]), a.difference(&b).count())];
        for (query, squares) in cases {
            prop_assert!((map.area(&query) - squares as f64).abs() < 1e-5);
        }
        prop_assert!(map.area(&not_b).is_infinite());
    }

    #[test]
    fn vectors_are_the_longest_runs_of_edges(stamps in stamps(), outside: bool) {
        let (map, [a, b, _]) = imprint(&stamps);
        let left = if outside { Query::Not(Box::new(has(0))) } else { has(0) };
        let in_left = |square| a.contains(&square) != outside;
        let in_right = |square| b.contains(&square);
        let mut wanted = BTreeSet::new();
        // For each direction: its step, and the squares on the left and the right of the edge that leaves a point.
        for (direction, step, on_left, on_right) in [(1, (1, 0), (0, 0), (0, -1)), (2, (0, 1), (-1, 0), (0, 0)), (3, (-1, 0), (-1, -1), (-1, 0)), (4, (0, -1), (0, -1), (-1, -1))] {
            let counts = |(x, y): Square| {
                let ours = (x + on_left.0, y + on_left.1);
                let theirs = (x + on_right.0, y + on_right.1);
                in_left(ours) && in_right(theirs) && !(in_right(ours) && in_left(theirs))
            };
            for start in (-REACH..=REACH).flat_map(|x| (-REACH..=REACH).map(move |y| (x, y))) {
                let at = |distance: i32| (start.0 + distance * step.0, start.1 + distance * step.1);
                if counts(start) && !counts(at(-1)) {
                    wanted.insert((direction, start, (1..).map(at).find(|&point| !counts(point)).unwrap()));
                }
            }
        }
        let whole = |(x, y): (f64, f64)| (x.round() as i32, y.round() as i32);
        let found: Vec<_> = map.vectors(&left, &has(1)).iter().map(|vector| (vector.direction.number() as i32, whole(vector.start), whole(vector.end))).collect();
        prop_assert_eq!(found.len(), wanted.len());
        prop_assert_eq!(found.into_iter().collect::<BTreeSet<_>>(), wanted);
    }

    #[test]
    fn all_eight_frames_cover_their_squares(frame in frames(), size in (1..=7, 1..=7)) {
        for (mirrored, direction) in Direction::ALL.into_iter().flat_map(|direction| [(false, direction), (true, direction)]) {
            let stamp = Stamp { ocs: Ocs { mirrored, direction, ..frame }, size, letter: 0 };
            let [x0, y0, x1, y1] = stamp.ocs.footprint(size.0.into(), size.1.into()).numbers().map(|side| side as i32);
            prop_assert_eq!((x0..x1).flat_map(|x| (y0..y1).map(move |y| (x, y))).collect::<BTreeSet<_>>(), squares(&stamp));
        }
    }

    #[test]
    fn frames_compose_and_undo(outer in frames(), inner in frames()) {
        let rect = Rect { x0: 1.0, y0: 2.0, x1: 4.0, y1: 7.0 };
        prop_assert_eq!(outer.compose(inner).rect(rect), outer.rect(inner.rect(rect)));
        prop_assert_eq!(outer.inverse().compose(outer.compose(inner)), inner);
    }
}
