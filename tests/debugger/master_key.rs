//! The master-key example, judged by its rectangles alone.

use serde_json::Value;

use crate::support::{Sandbox, repo};

/// The height above its shelf at which a lock's plug meets its body.
const SHEAR_LINE: f64 = 26.0;

/// The rectangles of one kind of part, in the order in which they were built.
fn parts(solution: &Value, kind: &str) -> Vec<[f64; 4]> {
    let all = solution["primitives"].as_array().unwrap().iter();
    let wanted = all.filter(|primitive| primitive["properties"][0][1] == kind);
    wanted.map(|it| [0, 1, 2, 3].map(|side| it["rect"][side].as_f64().unwrap())).collect()
}

#[test]
fn every_solution_obeys_the_opening_table() {
    let example = repo("examples/master-key.gcad");
    let arguments =
        ["run", &example, "--strategy", "exhaustive", "--keep", "all", "--no-save", "--json"];
    let run = Sandbox::new().gcad(&arguments).exits(0).json();
    let solutions = run["solutions"].as_array().unwrap();
    // Of the 4^4 pairs of keys, 3^4 let key 1 into lock 2, as many the other way, and 2^4 both.
    assert_eq!((solutions.len(), &run["complete"]), (256 - 2 * 81 + 16, &Value::Bool(true)));

    let mut bittings = Vec::new();
    for solution in solutions {
        let bits: Vec<f64> = parts(solution, "BIT").iter().map(|[_, y0, _, y1]| y1 - y0).collect();
        let pins = parts(solution, "PIN");
        let spacers = parts(solution, "SPACER");
        let is_freed = |(bit, pin): (&f64, &[f64; 4])| {
            let stack = spacers.iter().filter(|spacer| spacer[0] == pin[0]).chain([pin]);
            stack.map(|piece| piece[3] - pin[1]).any(|cut| bit + cut == SHEAR_LINE)
        };
        let opens =
            |key: &[f64]| pins.chunks(4).map(|lock| key.iter().zip(lock).all(is_freed)).collect();
        let table: Vec<Vec<bool>> = bits.chunks(4).map(opens).collect();
        assert_eq!(table, [[true, true], [true, false], [false, true]]);
        bittings.push(bits.iter().map(|height| (height - 2.0) / 6.0).collect::<Vec<_>>());
    }
    let published = [1, 2, 1, 2, 2, 2, 1, 2, 1, 2, 2, 2].map(f64::from);
    assert!(bittings.contains(&published.to_vec()));
}
