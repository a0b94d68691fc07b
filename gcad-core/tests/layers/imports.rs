//! Reads which modules a crate's source names.
//!
//! Every path in the code is spelled out from the crate's root: groups are expanded, and `super` and `self` resolved.

use std::path::Path;

/// The names from the crate's root down to a module or an item.
pub(crate) type ModulePath = Vec<String>;

/// One source file, without its comments and tests.
pub(crate) struct Module {
    pub(crate) path: ModulePath,
    pub(crate) uses: Vec<ModulePath>,
}

impl Module {
    pub(crate) fn of(path: ModulePath, text: &str) -> Module {
        let lines = text.lines().take_while(|&line| line != "mod tests {");
        let code = lines.filter(|line| !line.trim_start().starts_with("//"));
        let tokens: Vec<&str> = code.flat_map(tokens).collect();
        let children = tokens.windows(2).filter(|two| two[0] == "mod").map(|two| two[1]);
        let starts: Vec<&str> = children.chain(["crate", "super", "self"]).collect();

        let mut uses = Vec::new();
        let mut rest = tokens.as_slice();
        while let [first, second, ..] = rest {
            if *second == "::" {
                let mut written = Vec::new();
                read_tree(&mut rest, Vec::new(), &mut written);
                written.retain(|_| starts.contains(first));
                uses.extend(written.iter().map(|names| resolved(&path, names)));
            } else {
                rest = &rest[1..];
            }
        }
        Module { path, uses }
    }
}

/// All the modules in a crate's `src`.
pub(crate) fn modules(source: &Path) -> Vec<Module> {
    let mut found = Vec::new();
    read_folder(source, &[], &mut found);
    found.sort_by(|a, b| a.path.cmp(&b.path));
    found
}

fn read_folder(folder: &Path, parent: &[String], found: &mut Vec<Module>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let path = match name {
            "tests" => continue,
            "mod" | "lib" | "main" => parent.to_vec(),
            _ => [parent, &[name.to_owned()]].concat(),
        };
        if file.is_dir() {
            read_folder(&file, &path, found);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            found.push(Module::of(path, &std::fs::read_to_string(file).unwrap()));
        }
    }
}

/// Words, `::` and single marks.
fn tokens(line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    tokens
}

/// Reads `a::b` or `a::{b, c::{d, e}}`, and gives each path that it stands for.
fn read_tree<'a>(rest: &mut &[&'a str], mut names: Vec<&'a str>, found: &mut Vec<Vec<&'a str>>) {
    names.extend(rest.split_off_first());
    match rest {
        ["::", "{", ..] => {
            *rest = &rest[2..];
            while let Some(&next) = rest.first().filter(|&&next| next != "}") {
                match next {
                    "," => *rest = &rest[1..],
                    "as" => *rest = &rest[2..],
                    _ => read_tree(rest, names.clone(), found),
                }
            }
            rest.split_off_first();
        }
        ["::", ..] => {
            *rest = &rest[1..];
            read_tree(rest, names, found);
        }
        _ => found.push(names),
    }
}

fn resolved(module: &[String], names: &[&str]) -> ModulePath {
    let mut path = module.to_vec();
    for &name in names {
        match name {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            _ => path.push(name.to_owned()),
        }
    }
    path
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let text = "
        mod child;
        use crate::{a, b::{self, C as D}};
        use super::super::e::F;
        use std::fmt::{self, Write};
        // crate::comment::Ignored
        fn run() { super::g::h(child::I) }
    ";
    let module = Module::of(vec!["outer".to_owned(), "inner".to_owned()], text);
    let uses: Vec<String> = module.uses.iter().map(|path| path.join("::")).collect();
    assert_eq!(uses, ["a", "b", "b::C", "e::F", "outer::g::h", "outer::inner::child::I"]);
}
