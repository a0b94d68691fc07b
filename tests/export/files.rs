//! Formats, choices and failures of `gcad export`.

use crate::support::{Sandbox, repo};
use crate::{printed, program, saved_run};

fn listing(sandbox: &Sandbox) -> Vec<String> {
    let entries = std::fs::read_dir(sandbox.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn the_format_follows_the_extension() {
    let sandbox = saved_run(&program("court"), "1");
    let starts: [(&str, &[u8]); 6] = [
        ("b.svg", b"<svg "),
        ("b.PNG", b"\x89PNG"),
        ("b.dxf", b"  0\r\nSECTION"),
        ("b.txt", b"PLACE\n"),
        ("b.json", b"{\"format\":1,"),
        ("b.gcad", b"; A solution"),
    ];
    for (name, start) in starts {
        sandbox.gcad(&["export", "a.gcadrun", "--out", name, "--width", "100"]).exits(0);
        assert!(sandbox.read(name).starts_with(start), "{name}");
    }
    assert_eq!(sandbox.read("b.PNG")[16..20], 100_u32.to_be_bytes());
    assert_eq!(printed(&sandbox, "svg").as_bytes(), sandbox.read("b.svg"));
}

#[test]
fn a_program_is_searched_and_leaves_no_run() {
    let sandbox = Sandbox::new();
    sandbox.gcad(&["export", &program("court"), "--out", "b.svg"]).exits(0);
    assert_eq!(listing(&sandbox), ["b.svg"]);
    assert_eq!(
        sandbox.read("b.svg"),
        printed(&saved_run(&program("court"), "1"), "svg").as_bytes()
    );
}

#[test]
fn a_failure_says_why_and_harms_nothing() {
    let sandbox = saved_run(&program("court"), "1");
    sandbox
        .write("old.png", "old")
        .write("mine.gcad", "(drawing)")
        .write("broken.gcad", "(")
        .write("dir.svg/inside", "");
    let before = listing(&sandbox);
    let run = sandbox.read("a.gcadrun");
    let cases: [(&[&str], i32, &str); 12] = [
        (&["a.gcadrun", "-o", "b.bmp"], 2, "should end in .svg"),
        (&["a.gcadrun", "-o", "-"], 2, "needs a format"),
        (&["a.gcadrun", "-o", "old.png", "--solution", "2"], 2, "no solution 2"),
        (&["a.gcadrun", "-o", "old.png", "--goal", "NONE"], 2, "the goals are PLACE"),
        (&["a.gcadrun", "-o", "old.png", "--width", "100000"], 2, "pixels wide"),
        (&["a.gcadrun", "-o", "b.txt", "--all"], 2, "a contact sheet can be"),
        (&["a.gcadrun", "-o", "none/b.svg"], 2, "cannot write none/b.svg"),
        (&["a.gcadrun", "-o", "dir.svg"], 2, "not a regular file"),
        (&["a.gcadrun", "-o", "mine.gcad"], 2, "would be lost"),
        (&["a.gcadrun", "-o", "a.gcadrun", "--format", "svg"], 2, "would be lost"),
        (&["missing.gcadrun", "-o", "old.png"], 2, "missing.gcadrun"),
        (&["broken.gcad", "-o", "old.png"], 1, "broken.gcad:1:1"),
    ];
    for (arguments, code, message) in cases {
        let outcome = sandbox.gcad(&[&["export"], arguments].concat()).exits(code);
        assert!(outcome.stderr.contains(message), "{arguments:?}: {}", outcome.stderr);
    }
    assert_eq!(listing(&sandbox), before);
    assert_eq!(
        [sandbox.read("old.png"), sandbox.read("mine.gcad"), sandbox.read("a.gcadrun")],
        [b"old".to_vec(), b"(drawing)".to_vec(), run]
    );
}

#[cfg(unix)]
#[test]
fn a_write_that_stops_halfway_leaves_the_old_file() {
    let sandbox = saved_run(&program("court"), "1");
    sandbox.write("old.svg", "old");
    let before = listing(&sandbox);
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" export a.gcadrun --out old.svg";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, crate::support::GCAD])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert!(crate::support::Outcome::from(output).exits(2).stderr.contains("cannot write old.svg"));
    assert_eq!((listing(&sandbox), sandbox.read("old.svg")), (before, b"old".to_vec()));
}

#[test]
fn a_contact_sheet_has_every_kept_solution() {
    let sandbox = saved_run(&repo("examples/first.gcad"), "200");
    let kept = sandbox.gcad(&["show", "a.gcadrun", "--json"]).json()["solutions"]
        .as_array()
        .unwrap()
        .len();
    let sheet =
        sandbox.gcad(&["export", "a.gcadrun", "--all", "-f", "svg", "-o", "-"]).exits(0).stdout;
    assert!(kept > 1);
    assert!((1..=kept).all(|rank| sheet.contains(&format!(">{rank} of {kept},"))), "{sheet}");
}
