//! Editing an open program: saving it, reloading it, and the run file that all of that leaves.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use std::os::unix::fs::symlink;

use crate::fixture::FLAT;
use crate::pty::Pty;
use crate::support::Sandbox;

fn explore(sandbox: &Sandbox, file: &str) -> Pty {
    let mut pty = Pty::gcad(sandbox, &[file, "--evals", "60", "--jobs", "1"]);
    pty.wait_for("AREA 360,000").wait_for("Done");
    pty
}

fn run_files(sandbox: &Sandbox) -> Vec<String> {
    let names = std::fs::read_dir(sandbox.path("")).unwrap().map(|it| it.unwrap().file_name());
    let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
    names.retain(|name| name.contains(".gcadrun"));
    names.sort();
    names
}

fn narrower(width: &str) -> String {
    FLAT.replace("(0 900)", &format!("(0 {width})"))
}

#[test]
fn many_reloads_leave_one_file_with_the_run_on_show() {
    let sandbox = Sandbox::new();
    let mut pty = explore(sandbox.write("flat.gcad", FLAT), "flat.gcad");
    sandbox.write("flat.gcad", narrower("850"));
    pty.wait_for("AREA 330,000").send("R").wait_for("seed 2").send("k").wait_for("Done");
    sandbox.write("flat.gcad", narrower("800"));
    pty.wait_for("AREA 300,000").send("k").wait_for("Done").send("u").wait_for("AREA 330,000");
    assert_eq!(pty.send("q").exit_code(), 0);
    assert_eq!(run_files(&sandbox), ["flat.gcadrun"]);
    let run = sandbox.gcad(&["show", "flat.gcadrun", "--json"]).json();
    assert_eq!((&run["seed"], &run["solutions"][0]["objective"]), (&2.into(), &33.0.into()));
}

#[test]
fn a_bookmark_carries_over_or_keeps_its_file() {
    let sandbox = Sandbox::new();
    let mut pty = explore(sandbox.write("flat.gcad", FLAT), "flat.gcad");
    pty.send("b").wait_for("★");
    sandbox.write("flat.gcad", format!("; A remark.\n{FLAT}"));
    pty.wait_for("Reloaded").send("k").wait_for("Done").wait_for("★");
    assert_eq!(run_files(&sandbox), ["flat.gcadrun"]);
    sandbox.write("flat.gcad", narrower("850"));
    pty.wait_for("no longer makes 1 bookmarked design").wait_for("AREA 330,000");
    assert_eq!(pty.send("q").exit_code(), 0);
    assert_eq!(run_files(&sandbox), ["flat-2.gcadrun", "flat.gcadrun"]);
    assert_eq!(gcad_core::store::load(&sandbox.path("flat.gcadrun")).unwrap().bookmarks.len(), 1);
}

#[test]
fn a_folder_that_is_made_anew_is_still_watched() {
    let sandbox = Sandbox::new();
    sandbox.write("main.gcad", "(include \"lib/flat.gcad\")").write("lib/flat.gcad", FLAT);
    let mut pty = explore(&sandbox, "main.gcad");
    std::fs::remove_dir_all(sandbox.path("lib")).unwrap();
    std::fs::create_dir(sandbox.path("lib")).unwrap();
    pty.wait_for("The last good results stay");
    sandbox.write("lib/flat.gcad", narrower("850"));
    pty.wait_for("AREA 330,000");
}

#[test]
fn a_link_is_watched_and_so_is_its_new_target() {
    let sandbox = Sandbox::new();
    sandbox.write("a/flat.gcad", FLAT).write("b/flat.gcad", narrower("850"));
    symlink("a/flat.gcad", sandbox.path("LINK.GCAD")).unwrap();
    let mut pty = explore(&sandbox, "LINK.GCAD");
    symlink("b/flat.gcad", sandbox.path("draft")).unwrap();
    std::fs::rename(sandbox.path("draft"), sandbox.path("LINK.GCAD")).unwrap();
    pty.wait_for("AREA 330,000");
    sandbox.write("b/flat.gcad", narrower("800"));
    pty.wait_for("AREA 300,000").send("o").wait_for("LINK.GCAD ").wait_for("LINK, seed 1");
}
