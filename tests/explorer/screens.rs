//! Every screen, at the size of a small terminal and of a large one. `INSTA_UPDATE=always` renews them.

use gcad_tui::explorer::{Explorer, escape_codes};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use crate::fixture::{FLAT, flat, open, text};
use crate::support::repo;

const SIZES: [(u16, u16); 2] = [(80, 24), (160, 50)];

#[test]
fn every_screen_of_a_run() {
    let screens = [
        ("solutions", "jbz"),
        ("gallery", "vl"),
        ("filter", "/AREA < 300,000 and ROOM=B"),
        ("map", "2/ROOM=BATH or BLOCK=BED\nhh"),
        ("grid", "2<g"),
        ("objects", "3jll"),
        ("compare", "cGc"),
        ("run", "5"),
        ("help", "?"),
        ("pin", "p"),
    ];
    for (name, keys) in screens {
        for (columns, rows) in SIZES {
            let sandbox = flat();
            let mut explorer = open(sandbox.path("flat.gcadrun"));
            for key in keys.chars() {
                explorer.render(columns, rows);
                explorer.type_text(&key.to_string());
            }
            insta::assert_snapshot!(
                format!("{name}-{columns}x{rows}"),
                text(&mut explorer, columns, rows)
            );
        }
    }
}

#[test]
fn the_files_and_a_broken_program() {
    for (columns, rows) in SIZES {
        drop(open(flat().path("")));
        let sandbox = flat();
        let folder = std::path::Path::new("project");
        std::fs::create_dir_all(folder.join("lib")).unwrap();
        std::fs::copy(sandbox.path("flat.gcadrun"), folder.join("flat.gcadrun")).unwrap();
        let saved = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_709_208_000);
        let run = std::fs::File::options().write(true).open(folder.join("flat.gcadrun"));
        run.unwrap().set_modified(saved).unwrap();
        std::fs::write(folder.join("flat.gcad"), FLAT.replace("(X Y) (AREA)", "(X Z) (AREA)"))
            .unwrap();
        let mut explorer = open(folder.to_owned());
        explorer.press("j");
        insta::assert_snapshot!(
            format!("files-{columns}x{rows}"),
            text(&mut explorer, columns, rows)
        );
        explorer.press("k enter");
        insta::assert_snapshot!(
            format!("errors-{columns}x{rows}"),
            text(&mut explorer, columns, rows)
        );
    }
}

#[test]
fn the_changes_alone_bring_a_terminal_to_each_frame() {
    let sandbox = flat();
    let mut explorer = open(sandbox.path("flat.gcadrun"));
    let mut terminal = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    let mut shown = Buffer::empty(Rect::new(0, 0, 80, 24));
    for key in "jb2g3j45?q1v".chars() {
        explorer.type_text(&key.to_string());
        let frame = explorer.render(80, 24);
        terminal.process(escape_codes(&shown, &frame).as_bytes());
        for at in frame.area.positions() {
            let wanted = &frame[at];
            let seen = terminal.screen().cell(at.y, at.x).unwrap();
            let looks =
                (seen.contents().trim(), seen.bold(), seen.bgcolor() == vt100::Color::Default);
            let is_bold = wanted.modifier.contains(Modifier::BOLD);
            assert_eq!(
                looks,
                (wanted.symbol().trim(), is_bold, wanted.bg == Color::Reset),
                "{key} {at}"
            );
        }
        assert_eq!(escape_codes(&frame, &frame), "");
        shown = frame;
    }
}

#[test]
fn the_manual_lists_the_keymap() {
    const HEADING: &str = "## Keys\n";
    let path = repo("docs/explorer.md");
    let page = std::fs::read_to_string(&path).unwrap();
    let first_table =
        page.find(HEADING).unwrap() + page.split_once(HEADING).unwrap().1.find("\n### ").unwrap();
    let wanted = page[..first_table + HEADING.len()].to_owned() + &Explorer::key_tables();
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        std::fs::write(&path, &wanted).unwrap();
    } else {
        assert!(
            page == wanted,
            "the tables are out of date; run this test with INSTA_UPDATE=always"
        );
    }
}
