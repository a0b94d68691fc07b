//! The modules depend on each other one way: the core's in the order that `docs/architecture.md` gives,
//! and the files of a folder without a circle.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

mod imports;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use imports::{Module, modules};

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

#[test]
fn each_module_of_the_core_uses_only_those_above_it() {
    let page = std::fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .skip_while(|line| !line.starts_with("| module"))
        .take_while(|line| line.starts_with('|'));
    let order: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let rank = |name: &str| order.iter().position(|&listed| listed == name);

    let modules = modules(&repository().join("gcad-core/src"));
    let tops: BTreeSet<&str> =
        modules.iter().filter_map(|module| module.path.first()).map(String::as_str).collect();
    assert_eq!(tops, order.iter().copied().collect(), "the page lists every module");
    for module in &modules {
        let Some(top) = module.path.first() else { continue };
        for used in module.uses.iter().filter_map(|path| path.first()) {
            assert!(rank(used) <= rank(top), "{} uses {used}", module.path.join("::"));
        }
    }
}

#[test]
fn the_files_of_a_folder_import_each_other_without_a_circle() {
    let mut found = Vec::new();
    for name in ["gcad-core", "gcad-lsp", "gcad-tui"] {
        let modules = modules(&repository().join(name).join("src"));
        for parent in &modules {
            let members = in_circles(imports_among_children(parent, &modules));
            if !members.is_empty() {
                found.push(format!("{name}/src/{}: {members:?}", parent.path.join("/")));
            }
        }
    }
    assert!(found.is_empty(), "these import each other:\n{}", found.join("\n"));
}

#[test]
fn a_circle_through_a_re_export_is_found() {
    let module = |path: &[&str], text| Module::of(path.iter().map(|&it| it.into()).collect(), text);
    let modules = [
        module(&["m"], "mod a; mod b; mod c; pub use a::A;"),
        module(&["m", "a"], "use super::b::B;"),
        module(&["m", "b"], "use crate::m::{A, c};"),
        module(&["m", "c"], ""),
    ];
    let circle = in_circles(imports_among_children(&modules[0], &modules));
    assert_eq!(circle.into_keys().collect::<Vec<_>>(), ["a", "b"]);
}

/// For each module, the siblings that it imports.
type Imports<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

fn imports_among_children<'a>(parent: &'a Module, modules: &'a [Module]) -> Imports<'a> {
    let child_of =
        |path: &'a [String]| Some(path.strip_prefix(&parent.path[..])?.first()?.as_str());
    // A name that the parent passes on counts for the child that defines it.
    let passed_on: BTreeMap<&str, &str> = (parent.uses.iter())
        .filter_map(|path| Some((path.last()?.as_str(), child_of(path)?)))
        .filter(|(name, _)| name.starts_with(char::is_uppercase))
        .collect();
    let mut imports = Imports::new();
    for module in modules {
        let Some(child) = child_of(&module.path) else { continue };
        let named = module.uses.iter().filter_map(|path| child_of(path));
        let siblings = named.map(|name| passed_on.get(name).copied().unwrap_or(name));
        imports.entry(child).or_default().extend(siblings.filter(|&sibling| sibling != child));
    }
    imports
}

/// Takes away each module that imports none of the rest, or that none of them imports, until only circles are left.
fn in_circles(mut imports: Imports) -> Imports {
    loop {
        let before = imports.clone();
        imports.retain(|name, used| {
            used.retain(|sibling| before.contains_key(sibling));
            !used.is_empty() && before.values().any(|used| used.contains(name))
        });
        if imports == before {
            return imports;
        }
    }
}
