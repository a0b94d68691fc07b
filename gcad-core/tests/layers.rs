//! The modules depend on each other one way, in the order that `docs/architecture.md` gives.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use std::path::Path;

/// The code of a file, or of all the files in a folder, without comments and tests.
fn code(path: &Path) -> String {
    if path.ends_with("tests") {
        return String::new();
    }
    if path.is_dir() {
        return std::fs::read_dir(path)
            .unwrap()
            .map(|entry| code(&entry.unwrap().path()))
            .collect();
    }
    let text = std::fs::read_to_string(path).unwrap_or_default();
    let lines = text
        .lines()
        .take_while(|&line| line != "mod tests {")
        .filter(|line| !line.trim_start().starts_with("//"));
    if path.ends_with("tests.rs") { String::new() } else { lines.collect() }
}

#[test]
fn each_module_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("../docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| module"))
        .take_while(|line| line.starts_with('|'));
    let order: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();

    let mut modules: Vec<_> =
        std::fs::read_dir(root.join("src")).unwrap().map(|entry| entry.unwrap().path()).collect();
    modules.retain(|path| !path.ends_with("lib.rs"));
    assert_eq!(modules.len(), order.len());
    for path in modules {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let code = code(&path);
        for later in &order[order.iter().position(|&listed| listed == name).unwrap() + 1..] {
            assert!(
                !code.contains(&format!("crate::{later}::"))
                    && !code.contains(&format!("crate::{later};")),
                "{name} uses {later}"
            );
        }
    }
}
