//! The files that the explorer reads, watches, edits and writes.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use gcad_core::store::RunFile;

use crate::fixture::{FLAT, flat, on_terminal, run_of};
use crate::pty::Pty;
use crate::support::{GCAD, Sandbox};

/// An editor that notes its arguments, and appends a line that is typed to the file.
const EDITOR: (&str, &str) = ("EDITOR", "sh editor.sh");

fn with_editor(sandbox: Sandbox) -> Sandbox {
    sandbox.write(
        "editor.sh",
        "echo \"$@\" > arguments; echo Editing; read -r line; echo \"$line\" >> \"$2\"",
    );
    sandbox
}

#[test]
fn a_damaged_foreign_or_newer_run_is_named_and_left_alone() {
    let sandbox = flat();
    let good = sandbox.read("flat.gcadrun");
    let mut newer = good.clone();
    newer[63] = 99;
    let cases = [
        (&good[..good.len() / 2], "damaged"),
        (b"a letter", "not a G-CAD run file"),
        (&newer, "newer"),
    ];
    for (bytes, message) in cases {
        sandbox.write("bad.gcadrun", bytes);
        let mut pty = Pty::spawn(Pty::command(&sandbox, GCAD, &["bad.gcadrun"]), 160, 24);
        assert_eq!(pty.exit_code(), 2);
        assert!(pty.is_restored() && pty.text().contains(message), "{}", pty.text());
        let mut pty = Pty::spawn(Pty::command(&sandbox, GCAD, &[]), 160, 24);
        pty.wait_for("bad.gcadrun").send("j\r").wait_until(message, |pty| {
            pty.text().lines().nth(22).is_some_and(|status| status.contains(message))
        });
        assert_eq!(pty.send("q").exit_code(), 0);
        assert_eq!(sandbox.read("bad.gcadrun"), bytes);
    }
}

#[test]
fn looking_at_a_run_does_not_change_it() {
    let sandbox = flat();
    let before = sandbox.read("flat.gcadrun");
    assert_eq!(on_terminal(&sandbox, &[]).send("j2345q").exit_code(), 0);
    assert_eq!(sandbox.read("flat.gcadrun"), before);
}

#[test]
fn a_run_is_followed_while_another_process_writes_it() {
    let sandbox = Sandbox::new();
    sandbox.write("flat.gcad", FLAT);
    let mut writer = Pty::gcad(&sandbox, &["run", "flat.gcad", "--time", "600", "--jobs", "1"]);
    writer.wait_until("the file", |_| sandbox.path("flat.gcadrun").exists());
    let mut pty = on_terminal(&sandbox, &[]);
    let status = |pty: &Pty| pty.text().lines().nth(22).unwrap().to_owned();
    let first = status(pty.wait_for("Solution 1 of").wait_for("Following"));
    pty.wait_until("progress", |pty| status(pty) != first).send(" ").wait_for("Another process");
    writer.signal(rustix::process::Signal::KILL);
    pty.send("k").wait_for("Paused");
}

#[test]
fn the_editor_opens_at_the_object_and_a_broken_save_keeps_the_results() {
    let sandbox = with_editor(flat());
    let mut pty = on_terminal(&sandbox, &[EDITOR]);
    pty.send("3/BLOCK=BED\re").wait_for("Editing");
    assert!(pty.is_restored());
    pty.send("(oops\r").wait_for("The last good results stay");
    let source = sandbox.path("flat.gcad").canonicalize().unwrap();
    assert_eq!(sandbox.read("arguments"), format!("+14 {}\n", source.display()).as_bytes());
    pty.send("1").wait_for("AREA 360,000").wait_for("in the source");

    sandbox.write("draft", FLAT.replace("(0 900)", "(0 850)"));
    std::fs::rename(sandbox.path("draft"), source).unwrap();
    pty.wait_for("AREA 330,000").send("u").wait_for("AREA 360,000");
}

#[test]
fn a_broken_program_is_searched_once_its_include_is_mended() {
    let sandbox = Sandbox::new();
    sandbox
        .write("main.gcad", "(include \"lib/flat.gcad\")")
        .write("lib/flat.gcad", &FLAT[..FLAT.len() - 2]);
    let mut pty = Pty::gcad(&sandbox, &["main.gcad", "--evals", "50"]);
    pty.wait_for("The program has errors");
    sandbox.write("lib/flat.gcad", FLAT);
    pty.wait_for("Solution 1 of");
}

#[test]
fn paths_in_a_run_file_lead_nowhere() {
    let outside = Sandbox::new();
    outside.write("profile", FLAT).write("private.gcad", "; something else");
    let paths = [outside.path("profile"), outside.path("private.gcad"), "+!touch x.gcad".into()];
    for path in paths {
        let sandbox = with_editor(Sandbox::new());
        RunFile::create_at(&sandbox.path("flat.gcadrun"), &run_of(&path, FLAT)).unwrap();
        let mut pty = on_terminal(&sandbox, &[EDITOR]);
        pty.send("e").wait_for("to edit").send("Y").wait_for("Copied: gcad show /");
        pty.send("x").wait_for("Wrote flat-solution-1.svg").send("Rk").wait_for("flat-2.gcadrun");
        assert_eq!(pty.send("q").exit_code(), 0);
        assert!(!sandbox.path("arguments").exists());
        assert_eq!(std::fs::read_dir(outside.path("")).unwrap().count(), 2);
    }
}

#[test]
fn a_search_goes_on_where_nothing_can_be_written() {
    let sandbox = Sandbox::new();
    sandbox.write("flat.gcad", FLAT);
    // Permissions would not stop the superuser.
    let script = "ulimit -f 0; exec \"$0\" flat.gcad --evals 50";
    let mut pty = Pty::spawn(Pty::command(&sandbox, "sh", &["-c", script, GCAD]), 80, 24);
    pty.wait_for("This run is not being saved")
        .wait_for("Solution 1 of")
        .send("k")
        .wait_for("not saved");
    assert_eq!(pty.send("q").exit_code(), 0);
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[test]
fn one_key_exports_and_nothing_is_replaced_unasked() {
    let sandbox = flat();
    sandbox.write("mine.txt", "precious");
    let mut pty = on_terminal(&sandbox, &[]);
    pty.send("x")
        .wait_for("Wrote flat-solution-1.svg")
        .send("x")
        .wait_for("Wrote flat-solution-1-2.svg");
    sandbox.gcad(&["export", "flat.gcadrun", "--out", "same.svg"]).exits(0);
    assert_eq!(sandbox.read("flat-solution-1.svg"), sandbox.read("same.svg"));
    pty.send(":export mine.txt\r").wait_for("is there already").send("\r").drain(100);
    assert_eq!(sandbox.read("mine.txt"), b"precious");
    pty.send(":export mine.txt\rj\r").wait_for("Wrote mine.txt");
    pty.send(":export-all\r")
        .wait_for("Wrote flat-solutions.svg")
        .send("7x")
        .wait_for("Wrote flat-solution-1.glb");
}
