//! Reading and checking the `drawing` form.

use std::path::Path;

use crate::drawing::{LengthUnit, Style, VOCABULARY};
use crate::program::Program;
use crate::source::MemoryFiles;

/// Each diagnostic as its code, the text that it points at, and the text of its fix.
fn findings(text: &str) -> Vec<String> {
    let describe = |found: crate::diagnostic::Diagnostic| {
        let fix = found.fixes.first().map(|fix| format!(" -> {}", fix.edits[0].text));
        format!("{} {}{}", found.code, &text[found.span.range()], fix.unwrap_or_default())
    };
    (VOCABULARY.check)(&Program::from_text(text)).into_iter().map(describe).collect()
}

#[test]
fn a_fault_is_shown_at_its_own_place() {
    let cases = [
        ("(regoin A (log_and ()))", "unknown-drawing-clause regoin -> region"),
        ("(sill 3)", "unknown-drawing-clause sill"),
        ("cm", "bad-drawing cm"),
        ("(units furlong)", "bad-drawing furlong"),
        ("(units m) (units cm)", "bad-drawing (units cm)"),
        ("(region A (log_or (log_eq (A))))", "bad-drawing (A)"),
        ("(region A (log_and ()) (colour gren))", "bad-drawing gren -> green"),
        ("(region A (log_and ()) (colour \"#12345é\"))", "bad-drawing \"#12345é\""),
        ("(wall w -1 (changes A))", "bad-drawing -1"),
        ("(wall w 1e300 (changes A))", "bad-drawing 1e300"),
        ("(wall w 1)", "bad-drawing (wall w 1)"),
        ("(wall w 1 (changes A) (detail STUDS))", "unknown-solid STUDS"),
        ("(opening door (leaves 3))", "bad-drawing 3"),
        ("(symbol A (line 0 0 1))", "bad-drawing (line 0 0 1)"),
        ("(symbol A) (symbol \"A\")", "duplicate-block \"A\""),
    ];
    for (clauses, expected) in cases {
        assert_eq!(findings(&format!("(drawing {clauses})")), [expected], "{clauses}");
    }
}

#[test]
fn a_misspelt_block_is_found_only_in_a_program_that_has_symbols() {
    let unit = "(unit () (primitive ((BLOCK SOFFA)) (1 1 0 0) (1 1)))";
    assert_eq!(
        findings(&format!("(drawing (symbol SOFA)) {unit}")),
        ["unknown-block SOFFA -> SOFA"]
    );
    assert_eq!(findings(unit), [""; 0]);
}

#[test]
fn forms_add_up_and_the_main_file_wins() {
    let mut files = MemoryFiles::default();
    files.insert("lib.gcad", "(drawing (units cm) (symbol A (label theirs)) (symbol B))");
    files.insert(
        "main.gcad",
        "(include \"lib.gcad\") (drawing (units mm)) (drawing (symbol A (label ours)))",
    );
    let program = Program::load(Path::new("main.gcad"), &files).unwrap();
    assert_eq!((VOCABULARY.check)(&program), []);
    let style = Style::of(&program);
    assert_eq!(style.unit, Some(LengthUnit::Millimetre));
    assert_eq!(
        style.symbols.iter().map(|symbol| symbol.label.as_str()).collect::<Vec<_>>(),
        ["ours", "B"]
    );
}
