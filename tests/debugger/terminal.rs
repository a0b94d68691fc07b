//! By keys alone, in a pseudo-terminal.

use std::os::unix::fs::PermissionsExt;

use crate::pty::Pty;
use crate::support::{GCAD, Sandbox};
use crate::with_bedroom;

/// The debugger, with an editor that applies a `sed` script to the file that it is given.
fn debug_with_editor(sandbox: &Sandbox, file: &str, script: &str) -> Pty {
    let editor = format!(
        "#!/bin/sh\nfor file; do :; done\nsed '{script}' \"$file\" > edited && cat edited > \"$file\"\n"
    );
    sandbox.write("editor", editor);
    std::fs::set_permissions(sandbox.path("editor"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut command = Pty::command(sandbox, GCAD, &["debug", file]);
    command.env("EDITOR", sandbox.path("editor"));
    Pty::spawn(command, 80, 24)
}

#[test]
fn the_manuals_walk_finds_the_bed_that_is_too_long() {
    let sandbox = with_bedroom();
    sandbox.gcad(&["run", "bedroom.gcad", "--no-save"]).exits(3);
    let mut pty = debug_with_editor(&sandbox, "bedroom.gcad", "s/90 290/90 190/");
    pty.wait_for("Goal 1").send("w").wait_for("BED does not fit");
    pty.wait_for("needs 290, has 280 along Y").wait_for("It breaks: ROOM is BEDROOM");
    pty.wait_for("Defined at bedroom.gcad:25");

    pty.send("kk").wait_for("It breaks: USE is ()");
    pty.send(",").wait_for("WARDROBE: fits at 4 of 4 places");
    pty.send("j\r").wait_for("This branch fails: needs 290, has 280");
    pty.send("a").wait_for("There is no later solution");

    pty.send("w").wait_for("BED does not fit");
    pty.send("e").wait_for("the last that is still valid").wait_for("Next: instance");
    pty.send("c").wait_for("Every goal is confirmed");
    pty.send("*").wait_for("Saved among the run's solutions");
    assert_eq!(pty.send("q").exit_code(), 0);

    let run = sandbox.gcad(&["show", "bedroom.gcadrun", "--json"]).exits(0).json();
    assert_eq!(run["solutions"][0]["primitives"].as_array().unwrap().len(), 3);
    let mut pty = Pty::gcad(&sandbox, &["debug", "bedroom.gcadrun", "--solution", "1"]);
    pty.wait_for("Goal 1").send(" ").wait_for("Every goal is confirmed");
    pty.send("r").wait_for("Goal 1");
}

#[test]
fn one_key_on_a_failure_of_the_run_screen_opens_it() {
    let sandbox = with_bedroom();
    sandbox.gcad(&["run", "bedroom.gcad"]).exits(3);
    let mut pty = Pty::gcad(&sandbox, &["bedroom.gcadrun"]);
    pty.wait_for("Run").send("5").wait_for("needs 290").send("d").wait_for("BED does not fit");
}

#[test]
fn an_undefined_unit_is_written_on_the_way() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "top.gcad",
        "(evolve (((1)) () ()) (()) TOP ())\n(TOP (G_AND () () ((unit PRICE (2) (COST))) (COST)))\n",
    );
    let mut pty = debug_with_editor(&sandbox, "top.gcad", "s/(COST 0)/(COST 42)/");
    pty.wait_for("Goal 1").send("c").wait_for("write the Unit PRICE");
    pty.send("\r").wait_for("(COST 42)").send("c").wait_for("The objective is 42");
}
