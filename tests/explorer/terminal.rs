//! The real binary on a real terminal, and on terminals that misbehave.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use std::collections::HashSet;

use gcad_core::search::Ending;
use gcad_core::store;
use rustix::process::Signal;
use vt100::Color;

use crate::fixture::{FLAT, flat, on_terminal};
use crate::pty::Pty;
use crate::support::{GCAD, Sandbox};

/// A search that only the test ends.
const ENDLESS: &str = "flat.gcad --evals 999999999 --jobs 1";

fn in_shell(sandbox: &Sandbox, script: &str) -> Pty {
    Pty::spawn(Pty::command(sandbox, "sh", &["-c", script, GCAD]), 80, 24)
}

fn searching(sandbox: &Sandbox, script: &str) -> Pty {
    sandbox.write("flat.gcad", FLAT);
    let mut pty = in_shell(sandbox, &script.replace("SEARCH", &format!("\"$0\" {ENDLESS}")));
    pty.wait_for("Searching").wait_for("Solution 1 of");
    pty
}

#[track_caller]
fn assert_saved(sandbox: &Sandbox) {
    let run = store::load(&sandbox.path("flat.gcadrun")).unwrap();
    assert_eq!((run.ending, run.solutions.is_empty()), (Some(Ending::Stopped), false));
    assert!(!sandbox.path("flat.gcadrun-lock").exists());
}

fn cells(pty: &Pty) -> impl Iterator<Item = &vt100::Cell> {
    (0..24).flat_map(move |row| (0..80).filter_map(move |column| pty.screen().cell(row, column)))
}

/// The cell at which a text first starts.
fn cell_of<'p>(pty: &'p Pty, text: &str) -> &'p vt100::Cell {
    let screen = pty.text();
    let (row, line) = screen.lines().enumerate().find(|(_, line)| line.contains(text)).unwrap();
    pty.screen().cell(row as u16, line[..line.find(text).unwrap()].chars().count() as u16).unwrap()
}

#[test]
fn any_size_will_do_with_a_pop_up_open() {
    let sandbox = flat();
    let mut pty = Pty::spawn(Pty::command(&sandbox, GCAD, &["flat.gcadrun"]), 0, 0);
    pty.wait_until("the start", |pty| pty.screen().alternate_screen());
    pty.resize(80, 24).wait_for("q quit").send("?").wait_for("Keys");
    for (columns, rows) in [(0, 0), (1, 1), (300, 2), (2, 90), (31, 11)] {
        pty.resize(columns, rows).drain(50);
    }
    pty.resize(20, 5).wait_for("Too small");
    pty.resize(50, 30).wait_for("Keys").send("q").wait_for("╭ Solution 1 of");
    let starts_a_row = |title| pty.text().lines().any(|line| line.starts_with(title));
    assert!(starts_a_row("╭ Solutions") && starts_a_row("╭ Solution 1"), "{}", pty.text());
    assert_eq!(pty.send("q").exit_code(), 0);
}

#[test]
fn every_way_out_saves_and_restores_the_terminal() {
    let ways: [fn(&mut Pty) -> &mut Pty; 5] = [
        |pty| pty.send("q"),
        |pty| pty.send("/AR\x03"),
        |pty| pty.signal(Signal::TERM),
        |pty| pty.signal(Signal::INT),
        |pty| pty.signal(Signal::HUP),
    ];
    for leave in ways {
        let sandbox = Sandbox::new();
        let mut pty = searching(&sandbox, "exec SEARCH");
        assert!(!pty.is_restored());
        assert_eq!(leave(&mut pty).exit_code(), 0);
        assert!(pty.is_restored());
        assert_saved(&sandbox);
    }
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_saves_and_restores_the_terminal() {
    let sandbox = Sandbox::new();
    let mut pty = searching(&sandbox, "RUST_BACKTRACE=0 exec SEARCH");
    assert_eq!(pty.send(":panic!\r").exit_code(), 101);
    assert!(pty.is_restored() && pty.text().contains("asked to panic"));
    assert_saved(&sandbox);
}

#[test]
fn an_error_restores_the_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("many.gcad", FLAT.replace("G_MEM ((300 304 400))", "G_IN (300 400 0.01)"));
    // The empty run fits in this many blocks, and its solutions do not.
    let mut pty =
        in_shell(&sandbox, "ulimit -f 100; exec \"$0\" many.gcad --keep all --evals 2000");
    assert_eq!(pty.wait_for("Cannot save").send("q").exit_code(), 2);
    assert!(pty.is_restored() && pty.text().contains("error: Cannot save"), "{}", pty.text());
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_back() {
    let sandbox = flat();
    let mut pty = Pty::spawn(Pty::command(&sandbox, "sh", &["-i"]), 80, 24);
    pty.send(&format!("'{GCAD}' flat.gcadrun\r")).wait_for("q quit");
    pty.send("\x1a").wait_for("Stopped");
    assert!(!pty.screen().alternate_screen());
    assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    pty.send("stty -a | grep -c ' icanon' | sed s/^/cooked/\r").wait_for("cooked1");
    pty.send("fg\r").wait_for("q quit").send("5").wait_for("Failures");
    pty.send("q").wait_until("the shell", |pty| !pty.screen().alternate_screen());
}

#[test]
fn a_dropped_connection_saves_and_exits() {
    // Only the leader of the session gets SIGHUP, and in the second script that is the shell.
    for script in ["exec SEARCH", "trap '' HUP; SEARCH; exit $?"] {
        let sandbox = Sandbox::new();
        let mut pty = searching(&sandbox, script);
        // Half an escape code leaves crossterm waiting inside a read.
        pty.send("\x1b[1;").drain(30);
        assert_eq!(pty.hang_up().exit_code(), 0);
        assert_saved(&sandbox);
    }
}

#[test]
fn with_no_colour_or_few_the_selection_and_the_rooms_still_show() {
    for (variable, is_allowed) in [
        (("NO_COLOR", "1"), (|colour| colour == Color::Default) as fn(Color) -> bool),
        (("TERM", "linux"), |colour| matches!(colour, Color::Default | Color::Idx(1..7))),
    ] {
        let sandbox = flat();
        let mut pty = on_terminal(&sandbox, &[variable]);
        assert!(cell_of(&pty, "  360,000").inverse() && !cell_of(&pty, "  300,000").inverse());
        pty.send("2/ROOM=BATH\r").wait_for("7.5 m²  ROOM=BATH").drain(50);
        assert!(["BEDROOM", "LIVING"].iter().all(|room| pty.text().contains(room)));
        assert!(cell_of(&pty, "BATH").inverse() && !cell_of(&pty, "LIVING").inverse());
        assert!(cells(&pty).all(|cell| is_allowed(cell.fgcolor()) && is_allowed(cell.bgcolor())));
        assert!(!pty.bytes.windows(4).any(|code| code == b"8;5;"), "a code for 256 colours");
    }
}

#[test]
fn nothing_depends_on_a_dark_ground() {
    let sandbox = flat();
    let mut pty = on_terminal(&sandbox, &[("COLORFGBG", "0;15")]);
    assert_ne!(cell_of(&pty, "  360,000").bgcolor(), cell_of(&pty, "  300,000").bgcolor());
    for (key, title) in [("5", "Failures"), ("4", "Figures"), ("3", "Properties"), ("2", "Cell ")] {
        pty.send(key).wait_for(title).drain(50);
        for cell in cells(&pty).filter(|cell| !cell.contents().trim().is_empty()) {
            let is_extreme =
                matches!(cell.fgcolor(), Color::Idx(0 | 7 | 15 | 16 | 230..=239 | 249..));
            let is_bare = cell.bgcolor() == Color::Default;
            assert!(
                if is_bare { !is_extreme } else { cell.fgcolor() != Color::Default },
                "{cell:?}"
            );
        }
    }
    let floors: HashSet<_> = ["BEDROOM", "BATH", "LIVING"]
        .map(|room| format!("{:?}", cell_of(&pty, room).bgcolor()))
        .into();
    assert_eq!(floors.len(), 3);
}

#[test]
fn other_locales_get_ascii() {
    for locale in ["C", "de_DE.ISO-8859-1", "ja_JP.UTF-8"] {
        let sandbox = flat();
        let mut pty = on_terminal(&sandbox, &[("LC_ALL", locale)]);
        for key in "bvv2gi\r3456d7?".chars() {
            pty.send(&key.to_string()).drain(30);
        }
        assert_eq!(pty.wait_for("Keys").send("\x03").exit_code(), 0);
        let others: String =
            String::from_utf8_lossy(&pty.bytes).chars().filter(|c| !c.is_ascii()).collect();
        assert_eq!(others, "", "{locale}");
    }
}

#[test]
fn wide_names_keep_the_columns_and_escape_codes_stay_text() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "odd.gcad",
        FLAT.replace("BATH", "浴室です").replace("LIVING", "\"\u{1b}]0;x\u{7}\tL\""),
    );
    let mut pty = Pty::gcad(&sandbox, &["odd.gcad", "--evals", "50"]);
    pty.wait_for("Done").send("2").wait_for("Cell ").drain(50);
    assert!(
        pty.text().contains("浴室です") && pty.text().contains(r"\u{1b}]0;x\u{7}\tL"),
        "{}",
        pty.text()
    );
    assert!(
        (2..19).all(|row| pty.screen().cell(row, 79).unwrap().contents() == "│"),
        "{}",
        pty.text()
    );
    pty.send("3G").wait_for("Properties").send("4").wait_for("Figures").drain(50);
    assert!(!pty.bytes.iter().any(|byte| matches!(byte, b'\t' | 7)));
}

#[test]
fn a_key_release_is_ignored() {
    let sandbox = flat();
    let mut pty = on_terminal(&sandbox, &[]);
    pty.send("\x1b[113;1:3u\x1b[93;1:1u\x1b[93;1:3u2").wait_for("Cell ");
    assert!(pty.text().contains("Solution 2 of"), "{}", pty.text());
}

#[test]
fn the_mouse_picks_tabs_and_rows() {
    let sandbox = flat();
    let mut pty = on_terminal(&sandbox, &[]);
    pty.send("\x1b[<0;10;5M\x1b[<0;10;5m")
        .wait_until("another row", |pty| !pty.text().contains("Solution 1 of"));
    pty.send("\x1b[<0;16;1M").wait_for("Cell ");
    pty.send(":mouse\r").wait_for("The mouse is off");
    assert_eq!(pty.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

/// Presses a key, and decodes what the explorer then puts on the clipboard.
fn copied(pty: &mut Pty, key: &str) -> String {
    const DIGITS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    pty.bytes.clear();
    pty.send(key).wait_for("Copied");
    let output = String::from_utf8_lossy(&pty.bytes);
    let digits: Vec<_> =
        output.split_once("\x1b]52;c;").unwrap().1.chars().map_while(|c| DIGITS.find(c)).collect();
    let bytes = digits.chunks(4).flat_map(|group| {
        let bits = group.iter().fold(0, |bits, digit| bits << 6 | *digit as u32)
            << (6 * (4 - group.len()));
        bits.to_be_bytes()[1..group.len()].to_vec()
    });
    String::from_utf8(bytes.collect()).unwrap()
}

#[test]
fn the_copied_command_prints_the_copied_plan() {
    let sandbox = Sandbox::new();
    let name = "it's $(a) flat.gcad";
    sandbox.write(name, FLAT.replace("G_MEM ((300 304 400))", "G_IN (300 400 0.1)"));
    let mut pty = Pty::gcad(&sandbox, &[name, "--evals", "120", "--seed", "7"]);
    pty.wait_for("Done")
        .send("r")
        .wait_for("Searching on")
        .send("k")
        .wait_for("Done · 20 solutions · 1,000");
    for (keys, sign, verb) in
        [("#7\r", "Solution 7 of", "gcad run "), ("p\r", "Pinned", "gcad show ")]
    {
        pty.send(keys).wait_for(sign).send("]").wait_for("Done");
        let plan = copied(&mut pty, "y");
        pty.send("1").wait_for("Done");
        let command = copied(&mut pty, "Y");
        assert!(command.starts_with(verb), "{command}");
        let script = format!("gcad() {{ \"$0\" \"$@\"; }}; {command} --width 100 --height 50");
        let mut shell = std::process::Command::new("sh");
        let output = shell
            .args(["-c", &script, GCAD])
            .current_dir("/")
            .env("LC_ALL", "C.UTF-8")
            .output()
            .unwrap();
        assert!(
            plan.contains("BATH") && output.stdout.starts_with(plan.as_bytes()),
            "{plan}{output:?}"
        );
    }
}

#[test]
fn without_a_terminal_it_says_so_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("flat.gcad", FLAT);
    let outcome = sandbox.gcad(&["explore", "flat.gcad"]).exits(2);
    assert!(
        outcome.stdout.is_empty()
            && outcome.stderr.contains("needs a terminal")
            && !outcome.stderr.contains('\x1b')
    );
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status =
        sandbox.command(&["flat.gcad"]).stdout(writer.try_clone().unwrap()).stderr(writer).status();
    assert_eq!(status.unwrap().code(), Some(2));
    assert!(!sandbox.path("flat.gcadrun").exists());
}

#[test]
fn keys_work_during_a_search_and_pause_it() {
    let sandbox = Sandbox::new();
    let mut pty = searching(&sandbox, "exec SEARCH");
    pty.send("5").wait_for("space pause").send(" ").wait_for("Paused");
    assert_saved(&sandbox);
    pty.send(" ").wait_for("Searching");
}

#[test]
#[cfg(target_os = "linux")]
fn an_idle_explorer_writes_nothing_and_no_thread_wakes() {
    let sandbox = Sandbox::new();
    let mut pty = searching(&sandbox, "exec SEARCH");
    pty.send(" ").wait_for("Paused").drain(300);
    let threads = |pty: &Pty| -> Vec<String> {
        let tasks = std::fs::read_dir(format!("/proc/{}/task", pty.id())).unwrap();
        let status = tasks.map(|task| {
            std::fs::read_to_string(task.unwrap().path().join("status")).unwrap_or_default()
        });
        let is_telling = |line: &&str| line.starts_with("State") || line.contains("ctxt_switches");
        status.map(|text| text.lines().filter(is_telling).collect()).collect()
    };
    pty.wait_until("sleep", |pty| threads(pty).iter().all(|thread| thread.contains("sleeping")));
    let before = (pty.bytes.len(), threads(&pty));
    pty.drain(1_200);
    assert_eq!((pty.bytes.len(), threads(&pty)), before);
}
