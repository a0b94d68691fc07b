//! The explorer's 3D view.

use gcad_tui::explorer::{Colours, Explorer, Start, Theme};
use ratatui::buffer::Buffer;

use crate::support::{Sandbox, repo};

/// The explorer on the 3D view of a program's run.
fn opened(sandbox: &Sandbox, program: &str, colours: Colours, ascii: bool) -> Explorer {
    sandbox.gcad(&["run", program, "--out", "it.gcadrun"]).exits(0);
    let start = Start { path: Some(sandbox.path("it.gcadrun")), ..Start::default() };
    let mut explorer = Explorer::open(start, Theme { colours, ascii }).unwrap();
    explorer.settle();
    after(&mut explorer, "7");
    explorer
}

fn after(explorer: &mut Explorer, keys: &str) -> Buffer {
    explorer.press(keys);
    explorer.settle();
    explorer.render(80, 24)
}

/// The rows of the pane, without the tabs and the bars.
fn text(buffer: &Buffer) -> String {
    let rows: Vec<_> = buffer.content.chunks(buffer.area.width.into()).collect();
    let row = |cells: &&[ratatui::buffer::Cell]| {
        cells.iter().map(|cell| cell.symbol()).collect::<String>() + "\n"
    };
    rows[1..rows.len() - 2].iter().map(row).collect()
}

#[test]
fn each_key_changes_the_picture_and_can_be_undone() {
    let sandbox = Sandbox::new();
    let mut explorer = opened(&sandbox, &repo("examples/solids/house.gcad"), Colours::True, false);
    let picture = |buffer: Buffer| buffer.content[160..1680].to_vec();
    let first = picture(after(&mut explorer, "0"));
    assert!(first.iter().any(|cell| cell.symbol() == "▀"));
    for (keys, back) in [
        ("h", "l"),
        ("right", "left"),
        ("k", "j"),
        ("+", "-"),
        ("L", "H"),
        ("c", "c c"),
        ("w", "w"),
        ("h k + J", "0"),
    ] {
        assert!(picture(after(&mut explorer, keys)) != first, "{keys}");
        assert!(picture(after(&mut explorer, back)) == first, "{back}");
    }
}

#[test]
fn it_shows_without_colour_and_in_ascii() {
    for (name, ascii, (columns, rows)) in [("lines", false, (80, 24)), ("ascii", true, (160, 50))] {
        let sandbox = Sandbox::new();
        let mut explorer =
            opened(&sandbox, &repo("examples/solids/house.gcad"), Colours::None, ascii);
        after(&mut explorer, "c c");
        insta::assert_snapshot!(name, text(&explorer.render(columns, rows)));
    }
}

#[test]
fn a_solid_that_fails_is_shown_with_its_line() {
    let sandbox = Sandbox::new();
    let house = std::fs::read_to_string(repo("examples/solids/house.gcad")).unwrap();
    let house =
        house.replace("../lib", &repo("examples/lib")).replace("(solid drum)", "(solid flat)");
    sandbox.write("house.gcad", format!("(solid flat (width) (box width 0 1))\n{house}"));
    let screen = text(&opened(&sandbox, "house.gcad", Colours::None, false).render(120, 24));
    assert!(screen.contains("house.gcad:1:21: a length must be above 0"), "{screen}");
}
