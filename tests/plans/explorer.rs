//! The explorer's screen for briefs.

use gcad_core::search::Keep;
use gcad_tui::explorer::{Colours, Explorer, Start, Theme};

use super::example_path;

fn open(name: &str) -> Explorer {
    let mut start = Start { path: Some(example_path(name).into()), ..Start::default() };
    start.settings.keep = Keep::All;
    let mut explorer =
        Explorer::open(start, Theme { colours: Colours::Indexed, ascii: false }).unwrap();
    explorer.settle();
    explorer.press("8");
    explorer
}

/// The screen without its top and bottom bars, which hold times.
fn body(explorer: &mut Explorer, columns: u16, rows: u16) -> String {
    explorer.settle();
    let buffer = explorer.render(columns, rows);
    let line = |y| (0..columns).map(|x| buffer[(x, y)].symbol()).collect::<String>();
    (1..rows - 2).map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn sizes_layouts_and_adjacency() {
    let mut explorer = open("maculet");
    insta::assert_snapshot!("sizes", body(&mut explorer, 80, 24));
    explorer.press("j j j j j j l");
    explorer.settle();
    explorer.press("l");
    insta::assert_snapshot!("layouts", body(&mut explorer, 80, 24));
    explorer.press("a");
    insta::assert_snapshot!("adjacency", body(&mut explorer, 80, 24));
}

#[test]
fn differences_on_two_floors() {
    let mut explorer = open("house");
    explorer.press("j c");
    insta::assert_snapshot!("differences", body(&mut explorer, 160, 50));
}

#[test]
fn what_if_and_undo() {
    let mut explorer = open("maculet");
    let before = body(&mut explorer, 80, 24);
    explorer.type_text("wx living 6\n");
    let narrowed = body(&mut explorer, 80, 24);
    insta::assert_snapshot!("what_if", narrowed);
    explorer.type_text("W (wall-length 1)\n");
    assert_ne!(body(&mut explorer, 80, 24), narrowed);
    explorer.press("u");
    assert_eq!(body(&mut explorer, 80, 24), narrowed);
    explorer.press("u");
    assert_eq!(body(&mut explorer, 80, 24), before);
}

#[test]
fn every_view_draws_at_any_size() {
    let mut explorer = open("house");
    explorer.type_text("won kitchen north\n");
    for key in ["s", "l", "c", "a", "G s"] {
        explorer.press(key);
        for (columns, rows) in [(30, 10), (31, 40), (45, 11), (200, 10)] {
            assert!(body(&mut explorer, columns, rows).contains("Topologies"));
        }
    }
}
