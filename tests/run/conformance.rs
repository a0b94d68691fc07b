//! Small programs whose complete solution sets come from an independent interpreter.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::{Sandbox, repo};

/// A value as text, with reals rounded to five places and still told from integers.
fn canonical(value: &Value) -> String {
    match value {
        Value::Number(number) if number.is_f64() => {
            format!("{:.5}", (number.as_f64().unwrap() * 1e5 + 0.01).round() / 1e5 + 0.0)
        }
        Value::Array(items) => {
            format!("[{}]", items.iter().map(canonical).collect::<Vec<_>>().join(","))
        }
        other @ (Value::Null
        | Value::Bool(_)
        | Value::Number(_)
        | Value::String(_)
        | Value::Object(_)) => other.to_string(),
    }
}

pub(crate) fn solutions(run: &Value) -> Vec<String> {
    let solution = |solution: &Value| {
        let primitive = |primitive: &Value| {
            ["rect", "ocs", "properties"].map(|key| canonical(&primitive[key])).concat()
        };
        let mut primitives: Vec<String> =
            solution["primitives"].as_array().unwrap().iter().map(primitive).collect();
        primitives.sort();
        format!(
            "{} {} {}",
            canonical(&solution["objective"]),
            canonical(&solution["outputs"]),
            primitives.join(" ")
        )
    };
    run["solutions"].as_array().unwrap().iter().map(solution).collect()
}

fn cases() -> Vec<(String, Value)> {
    let files =
        std::fs::read_dir(repo("tests/conformance")).unwrap().map(|entry| entry.unwrap().path());
    let case = |path: std::path::PathBuf| {
        let expected =
            serde_json::from_slice(&std::fs::read(path.with_extension("json")).unwrap()).unwrap();
        (path.to_str().unwrap().to_owned(), expected)
    };
    let cases: Vec<_> =
        files.filter(|path| path.extension().unwrap() == "gcad").map(case).collect();
    assert!(cases.len() >= 22);
    cases
}

#[test]
fn exhaustive_finds_exactly_each_set() {
    for (path, expected) in cases() {
        let outcome = Sandbox::new().gcad(&[
            "run",
            &path,
            "--strategy",
            "exhaustive",
            "--keep",
            "all",
            "--json",
            "--no-save",
        ]);
        let mut found = solutions(&outcome.json());
        let mut wanted = solutions(&expected);
        found.sort();
        wanted.sort();
        assert_eq!(found, wanted, "{path}");
        assert_eq!(outcome.json()["complete"], expected["complete"], "{path}");
        outcome.exits(if wanted.is_empty() { 3 } else { 0 });
    }
}

#[test]
fn other_strategies_find_only_members_each_once() {
    for (path, expected) in cases() {
        let wanted: BTreeSet<String> = solutions(&expected).into_iter().collect();
        for strategy in ["evolve", "random"] {
            let run = Sandbox::new()
                .gcad(&[
                    "run",
                    &path,
                    "--strategy",
                    strategy,
                    "--evals",
                    "400",
                    "--keep",
                    "all",
                    "--json",
                    "--no-save",
                ])
                .json();
            let found: BTreeSet<String> = solutions(&run).into_iter().collect();
            assert!(found.is_subset(&wanted), "{strategy} on {path}");
            assert_eq!(found.len(), solutions(&run).len(), "{strategy} on {path}");
            assert_eq!(found.is_empty(), wanted.is_empty(), "{strategy} on {path}");
        }
    }
}
