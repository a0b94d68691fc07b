//! Doors, windows, furniture and walking.

#![allow(clippy::unwrap_used, clippy::panic, reason = "a failed helper is a failed test")]

#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;
use support::{Sandbox, repo};

const MANUAL: &str = include_str!("../../docs/furnishing.md");

/// The ground floor of a program's best plan, as it is exported.
fn storey_in(sandbox: &Sandbox, path: &str) -> Value {
    sandbox.gcad(&["run", path, "--evals", "400", "--out", "best.gcadrun"]).exits(0);
    sandbox.gcad(&["export", "best.gcadrun", "--out", "best.json"]).exits(0);
    serde_json::from_slice::<Value>(&sandbox.read("best.json")).unwrap()["storeys"][0].take()
}

fn storey_of(source: &str) -> Value {
    storey_in(Sandbox::new().write("main.gcad", source), "main.gcad")
}

fn items<'a>(storey: &'a Value, kind: &str) -> Vec<&'a Value> {
    storey["items"].as_array().unwrap().iter().filter(|item| item["kind"] == kind).collect()
}

#[track_caller]
fn assert_has(storey: &Value, kinds: &[&str]) {
    for kind in kinds {
        assert!(!items(storey, kind).is_empty(), "no {kind}");
    }
}

/// The area of an item's outline.
fn area(item: &Value) -> f64 {
    let ring: Vec<(f64, f64)> = serde_json::from_value(item["outline"].clone()).unwrap();
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    sides.map(|(a, b)| a.0 * b.1 - a.1 * b.0).sum::<f64>().abs() / 2.0
}

/// A floor that is one room, of this many metres each way, in a unit of which `scale` make a metre.
fn one_room(unit: &str, scale: f64, (width, depth): (f64, f64), options: &str) -> String {
    let width = width * scale;
    let depth = depth * scale;
    format!(
        "(plan one (units {unit})
           (floor ground (outline (0 0) ({width} 0) ({width} {depth}) (0 {depth})) (room den {options}))
           (enter den) (furnish))"
    )
}

#[test]
fn the_programs_of_the_manual_are_furnished() {
    let blocks = MANUAL.split("```gcad\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let [flat, annexe] = &blocks.map(storey_of).collect::<Vec<_>>()[..] else { panic!() };
    assert_has(flat, &["sofa", "table", "bed", "wardrobe", "kitchen", "toilet", "basin"]);
    assert_has(annexe, &["piano", "armchair", "bookcase"]);
}

#[test]
fn the_cottage_has_its_own_pieces_and_those_of_the_catalogue() {
    let storey = storey_in(&Sandbox::new(), &repo("examples/plans/cottage.gcad"));
    assert_has(&storey, &["stove", "sofa", "table", "kitchen", "toilet", "basin", "desk"]);
    assert_eq!(items(&storey, "bed").len(), 2);
}

#[test]
fn a_room_gets_the_same_bed_in_any_unit() {
    for (unit, scale) in [("m", 1.0), ("mm", 1000.0), ("ft", 1.0 / 0.3048)] {
        let storey = storey_of(&one_room(unit, scale, (4.3, 4.3), "(use bedroom)"));
        let bed = area(items(&storey, "bed")[0]) / (scale * scale);
        assert!((bed - (1.8 * 2.0 + 2.0 * 0.45 * 0.4)).abs() < 0.01, "{unit}: {bed}");
    }
}

#[test]
fn named_pieces_replace_those_of_the_use() {
    let storey = storey_of(&one_room("m", 1.0, (4.0, 4.0), "(use bedroom) (pieces BED_90 BED_90)"));
    assert_eq!((items(&storey, "bed").len(), storey["items"].as_array().unwrap().len()), (2, 2));
}

#[test]
fn an_edited_copy_of_the_catalogue_replaces_it() {
    let sandbox = Sandbox::new();
    sandbox.gcad(&["new", "lib"]).exits(0);
    let catalogue = String::from_utf8(sandbox.read("lib/catalogue.gcad")).unwrap();
    let brief = one_room("m", 1.0, (2.0, 2.0), "(use wc)");
    sandbox.write("lib/catalogue.gcad", catalogue.replace("(want basin)", "(need washer)"));
    sandbox.write("main.gcad", format!("(include \"lib/catalogue.gcad\") {brief}"));
    let storey = storey_in(&sandbox, "main.gcad");
    assert!((area(items(&storey, "washer")[0]) - 0.36).abs() < 1e-3);
    assert!(items(&storey, "basin").is_empty());
}

#[test]
fn the_pieces_of_the_hotel_can_be_named_in_a_brief_in_metres() {
    let sandbox = Sandbox::new();
    sandbox.gcad(&["new", "lib"]).exits(0);
    let brief = one_room("m", 1.0, (3.0, 3.0), "(pieces SOFA)");
    sandbox.write("main.gcad", format!("(include \"lib/furniture.gcad\") {brief}"));
    assert!((area(items(&storey_in(&sandbox, "main.gcad"), "sofa")[0]) - 0.96).abs() < 1e-3);
}

#[test]
fn a_room_that_cannot_be_furnished_says_what_does_not_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("main.gcad", one_room("m", 1.0, (1.8, 1.8), "(use bedroom)"));
    let outcome = sandbox.gcad(&["run", "main.gcad", "--evals", "100", "--no-save"]);
    assert_ne!(outcome.code, Some(0));
    assert!((outcome.stdout + &outcome.stderr).contains("den has no room for its bed"));
}

#[test]
fn a_misspelt_piece_is_an_error() {
    let sandbox = Sandbox::new();
    let list = "(unit ((ID gym) (PIECES ((need sofaa)))))";
    let brief = one_room("m", 1.0, (4.0, 4.0), "(pieces wardrob)");
    sandbox.write("main.gcad", format!("{list} {brief}"));
    let outcome = sandbox.gcad(&["check", "main.gcad"]).exits(1);
    let text = outcome.stdout + &outcome.stderr;
    assert!(text.contains("`sofa`") && text.contains("`wardrobe`"), "{text}");
}

#[test]
fn an_open_office_is_filled() {
    let storey = storey_of(&one_room("m", 1.0, (12.0, 9.0), "(use open-office)"));
    assert!(items(&storey, "workstation").len() >= 27);
}
