//! Runs every fenced G-CAD block of the README and the docs. The words after `gcad` say what to expect:
//!
//! - nothing: a whole file that checks clean and, if it has a goal, finds a solution;
//! - `error=CODE`: exactly that one diagnostic, which may also be a warning;
//! - `fails`: it checks clean and has no solution;
//! - `fragment`: it only has to parse.
//!
//! Each block is read as `examples/snippet.gcad`, so it may include the examples' libraries.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use gcad_core::check::check;
use gcad_core::diagnostic::Severity;
use gcad_core::program::Program;
use gcad_core::search::{Budget, Search, Settings};
use gcad_core::source::{Disk, Encoding};

use crate::support::repo;
use crate::{files_in, read};

struct Snippet {
    place: String,
    expectation: String,
    text: String,
}

fn pages() -> Vec<PathBuf> {
    files_in("docs", "md")
        .into_iter()
        .chain(Some(repo("README.md").into()).filter(|it: &PathBuf| it.exists()))
        .collect()
}

fn snippets() -> Vec<Snippet> {
    let mut all = Vec::new();
    for path in pages() {
        let page = read(&path);
        let mut lines = page.lines().zip(1..);
        while let Some((line, number)) = lines.next() {
            let Some(info) = line.trim_start().strip_prefix("```") else { continue };
            let body = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
            let text = body.map(|line| format!("{line}\n")).collect();
            if let Some(expectation) = info.strip_prefix("gcad") {
                all.push(Snippet {
                    place: format!("{}:{number}", path.display()),
                    expectation: expectation.trim().into(),
                    text,
                });
            }
        }
    }
    all
}

fn has_solution(program: Program) -> bool {
    let mut search = Search::new(Arc::new(program), Settings::default(), 1);
    while search.advance(&Budget::of_evaluations(20_000), &AtomicBool::new(false)).is_none()
        && search.tally().confirmed == 0
    {}
    !search.snapshot().solutions.is_empty()
}

fn fault(snippet: &Snippet) -> Option<String> {
    let main = (snippet.text.as_str().into(), Encoding::UTF_8);
    let program = Program::from_main(Path::new(&repo("examples/snippet.gcad")), main, &Disk);
    let wanted = snippet.expectation.strip_prefix("error=");
    let mut found = match snippet.expectation.as_str() {
        "fragment" => gcad_core::syntax::parse(0, &snippet.text).errors,
        _ => check(&program),
    };
    found.retain(|it| it.severity != Severity::Hint || Some(it.code) == wanted);
    if !found.iter().map(|it| it.code).eq(wanted) {
        return Some(format!(
            "{:?}",
            found.iter().map(|it| (it.code, &it.message)).collect::<Vec<_>>()
        ));
    }
    match snippet.expectation.as_str() {
        "" => (program.has_goal() && !has_solution(program)).then(|| "no solution".into()),
        "fails" => {
            (!program.has_goal() || has_solution(program)).then(|| "it does not fail".into())
        }
        other => (other != "fragment" && wanted.is_none()).then(|| format!("what is `{other}`?")),
    }
}

#[test]
fn every_snippet_does_what_its_fence_says() {
    let faults: Vec<_> =
        snippets().iter().filter_map(|it| Some(format!("{}: {}", it.place, fault(it)?))).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_code_of_the_checker_has_a_wrong_example() {
    // These need more than a snippet: other tests show them, and the page only has to name them.
    let too_big =
        ["guessed-encoding", "stray-byte", "too-large", "too-many-files", "too-many-errors"];
    let page = read(repo("docs/diagnostics.md"));
    let snippets = snippets();
    let sources = ["syntax", "program", "check"]
        .into_iter()
        .flat_map(|module| files_in(&format!("gcad-core/src/{module}"), "rs"));
    let sources: String = sources.map(read).collect();
    let is_code = |word: &&str| {
        word.split('-').count() > 1
            && word
                .split('-')
                .all(|part| !part.is_empty() && part.bytes().all(|it| it.is_ascii_lowercase()))
    };
    let codes: Vec<_> = sources.split('"').filter(is_code).collect();
    assert!(codes.len() > 50);
    for code in codes {
        let is_shown = too_big.contains(&code)
            || snippets.iter().any(|it| it.expectation == format!("error={code}"));
        assert!(is_shown && page.contains(&format!("`{code}`")), "{code}");
    }
}
