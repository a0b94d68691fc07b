//! Saving, resuming and merging, and run files that are not as they should be.

use std::process::{Child, Stdio};
use std::time::Duration;

use serde_json::Value;

use crate::conformance::solutions;
use crate::support::{Outcome, Sandbox, repo};

/// Each has a sample in `tests/runs`, which is never made again.
const RELEASED_FORMATS: &[&str] = &["format-1"];

fn saved(sandbox: &Sandbox, program: &str, out: &str, options: &[&str]) -> Value {
    sandbox
        .gcad(
            &[
                &["run", &repo(&format!("examples/{program}.gcad")), "--json", "--out", out],
                options,
            ]
            .concat(),
        )
        .exits(0)
        .json()
}

fn show(sandbox: &Sandbox, name: &str) -> Value {
    sandbox.gcad(&["show", name, "--json"]).exits(0).json()
}

fn names(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> = std::fs::read_dir(sandbox.path(""))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

/// Starts a long search, and waits until its file holds a solution.
fn start(sandbox: &Sandbox) -> Child {
    let mut command = sandbox.command(&[
        "run",
        &repo("examples/packing.gcad"),
        "--time",
        "120",
        "--jobs",
        "1",
        "--out",
        "a.gcadrun",
    ]);
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let has_saved = (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        sandbox.gcad(&["show", "a.gcadrun"]).code == Some(0)
    });
    assert!(has_saved);
    child
}

#[test]
fn show_prints_what_run_printed_without_the_sources() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a b.gcad", "(include \"sub/Δ.gcad\")")
        .write("sub/Δ.gcad", std::fs::read(repo("examples/first.gcad")).unwrap());
    let printed = sandbox.gcad(&["run", "a b.gcad", "--evals", "300"]).exits(0).stdout;
    std::fs::remove_file(sandbox.path("a b.gcad")).unwrap();
    std::fs::remove_dir_all(sandbox.path("sub")).unwrap();
    assert_eq!(names(&sandbox), ["a b.gcadrun"]);
    assert_eq!(sandbox.gcad(&["show", "a b.gcadrun"]).exits(0).stdout, printed);
    assert!(
        sandbox
            .gcad(&["show", "a b.gcadrun", "--solution", "3"])
            .exits(0)
            .stdout
            .contains("Solution 3 of 20")
    );
    assert!(
        sandbox
            .gcad(&["show", "a b.gcadrun", "--solution", "21"])
            .exits(2)
            .stderr
            .contains("has 20 solutions")
    );
    assert_eq!(
        sandbox
            .gcad(&["run", "--resume", "a b.gcadrun", "--evals", "400", "--json"])
            .exits(0)
            .json()["evaluations"],
        400
    );
}

#[test]
fn nothing_is_overwritten_and_a_repeat_just_works() {
    let sandbox = Sandbox::new();
    let first = repo("examples/first.gcad");
    for evaluations in ["10", "20"] {
        sandbox.gcad(&["run", &first, "--evals", evaluations]).exits(0);
        sandbox.gcad(&["run", &first, "--evals", evaluations, "--out", "x.gcadrun"]).exits(0);
    }
    let evaluations: Vec<_> = names(&sandbox)
        .into_iter()
        .map(|name| format!("{name} {}", show(&sandbox, &name)["evaluations"]))
        .collect();
    assert_eq!(
        evaluations,
        ["first-2.gcadrun 20", "first.gcadrun 10", "x-2.gcadrun 10", "x.gcadrun 20"]
    );
    sandbox.write("notes.txt", "mine").gcad(&["run", &first, "--out", "notes.txt"]).exits(2);
    assert_eq!(sandbox.read("notes.txt"), b"mine");
}

#[test]
fn a_resumed_run_equals_an_unbroken_one() {
    for strategy in ["evolve", "random", "exhaustive"] {
        let sandbox = Sandbox::new();
        let whole =
            saved(&sandbox, "hotel", "whole.gcadrun", &["--strategy", strategy, "--evals", "1200"]);
        saved(&sandbox, "hotel", "a.gcadrun", &["--strategy", strategy, "--evals", "777"]);
        sandbox.gcad(&["run", "--resume", "a.gcadrun", "--evals", "1200"]).exits(0);
        for key in ["evaluations", "confirmed", "failures", "solutions"] {
            assert!(show(&sandbox, "a.gcadrun")[key] == whole[key], "{strategy}: {key}");
        }
        assert!(
            sandbox
                .gcad(&["run", "--resume", "a.gcadrun", "--seed", "9"])
                .exits(2)
                .stderr
                .contains("--seed 1")
        );
        assert!(
            sandbox
                .gcad(&["run", &repo("examples/first.gcad"), "--resume", "a.gcadrun"])
                .exits(2)
                .stderr
                .contains("different program")
        );
    }
}

#[test]
fn islands_merge_into_a_run_that_resumes() {
    let sandbox = Sandbox::new();
    let islands = ["1", "2"].map(|seed| {
        saved(
            &sandbox,
            "high-street",
            &format!("{seed}.gcadrun"),
            &["--seed", seed, "--evals", "100", "--keep", "all"],
        )
    });
    sandbox
        .gcad(&["merge", "1.gcadrun", "2.gcadrun", "1.gcadrun", "--out", "all.gcadrun"])
        .exits(0);
    let merged = show(&sandbox, "all.gcadrun");
    let mut wanted = islands.iter().flat_map(solutions).collect::<Vec<_>>();
    let mut found = solutions(&merged);
    wanted.sort();
    wanted.dedup();
    found.sort();
    assert_eq!((found, &merged["evaluations"]), (wanted, &200.into()));
    let resumed = sandbox
        .gcad(&["run", "--resume", "all.gcadrun", "--evals", "600", "--json"])
        .exits(0)
        .json();
    assert!(
        resumed["solutions"][0]["objective"].as_f64()
            > merged["solutions"][0]["objective"].as_f64()
    );

    saved(&sandbox, "first", "other.gcadrun", &["--evals", "10"]);
    assert!(
        sandbox
            .gcad(&["merge", "1.gcadrun", "other.gcadrun", "--out", "no.gcadrun"])
            .exits(2)
            .stderr
            .contains("different problem")
    );
    assert!(!sandbox.path("no.gcadrun").exists());
}

#[cfg(unix)]
#[test]
fn an_interrupt_saves_and_prints_the_best_so_far() {
    let sandbox = Sandbox::new();
    let child = start(&sandbox);
    rustix::process::kill_process(
        rustix::process::Pid::from_child(&child),
        rustix::process::Signal::INT,
    )
    .unwrap();
    let printed = Outcome::from(child.wait_with_output().unwrap()).exits(0).stdout;
    assert!(printed.contains("Solution 1 of") && printed.contains("interrupted"), "{printed}");
    assert_eq!(sandbox.gcad(&["show", "a.gcadrun"]).stdout, printed);
    assert_eq!(names(&sandbox), ["a.gcadrun"]);
}

#[test]
fn a_second_writer_is_refused_and_a_killed_run_resumes() {
    let sandbox = Sandbox::new();
    let mut child = start(&sandbox);
    let refusals = [
        sandbox.gcad(&["run", "--resume", "a.gcadrun"]),
        sandbox.gcad(&["run", &repo("examples/first.gcad"), "--out", "a.gcadrun"]),
    ];
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(
        refusals
            .into_iter()
            .all(|refusal| refusal.exits(2).stderr.contains("another process is writing"))
    );

    let total = (show(&sandbox, "a.gcadrun")["evaluations"].as_u64().unwrap() + 100).to_string();
    let resumed = sandbox
        .gcad(&["run", "--resume", "a.gcadrun", "--evals", &total, "--json"])
        .exits(0)
        .json();
    assert!(
        resumed["solutions"]
            == saved(&sandbox, "packing", "b.gcadrun", &["--evals", &total])["solutions"]
    );
}

#[test]
fn a_save_that_was_cut_off_is_undone() {
    let sandbox = Sandbox::new();
    let before = saved(&sandbox, "hotel", "a.gcadrun", &["--evals", "300"]);
    // A copy taken in the middle of a transaction is what a killed writer leaves.
    let database = rusqlite::Connection::open(sandbox.path("a.gcadrun")).unwrap();
    database
        .execute_batch(
            "PRAGMA cache_size = 1; BEGIN; UPDATE solutions SET geometry = zeroblob(50000);",
        )
        .unwrap();
    sandbox
        .write("b.gcadrun", sandbox.read("a.gcadrun"))
        .write("b.gcadrun-journal", sandbox.read("a.gcadrun-journal"));
    assert!(show(&sandbox, "b.gcadrun") == before);
}

#[test]
fn a_bad_run_file_gets_a_message_and_is_left_alone() {
    let sandbox = Sandbox::new();
    saved(&sandbox, "first", "good.gcadrun", &["--evals", "200"]);
    let good = sandbox.read("good.gcadrun");
    let altered = |sql: &str| {
        rusqlite::Connection::open(sandbox.write("edit", &good).path("edit"))
            .unwrap()
            .execute_batch(sql)
            .unwrap();
        sandbox.read("edit")
    };
    let cases = [
        (Vec::new(), "not a G-CAD run file"),
        (b"(unit ())".to_vec(), "not a G-CAD run file"),
        (altered("PRAGMA application_id = 7"), "not a G-CAD run file"),
        (altered("PRAGMA user_version = 99"), "format 99, which is newer"),
        (good[..40].to_vec(), "damaged"),
        (good[..good.len() / 2].to_vec(), "damaged"),
        (altered("UPDATE solutions SET objective = 1000"), "a solution has been altered"),
        (
            altered("UPDATE sources SET text = '(include \"/etc/passwd\")'"),
            "a source file has been altered",
        ),
        (
            altered("CREATE TRIGGER t AFTER DELETE ON run BEGIN DELETE FROM sources; END"),
            "its tables are not those of a run",
        ),
    ];
    for (bytes, message) in cases {
        for command in [
            &["show", "bad.gcadrun"][..],
            &["run", "--resume", "bad.gcadrun"],
            &["merge", "bad.gcadrun", "--out", "m.gcadrun"],
        ] {
            let stderr = sandbox.write("bad.gcadrun", &bytes).gcad(command).exits(2).stderr;
            assert!(
                stderr.contains("bad.gcadrun") && stderr.contains(message),
                "{command:?}: {stderr}"
            );
            assert!(sandbox.read("bad.gcadrun") == bytes);
        }
    }
}

#[cfg(unix)]
#[test]
fn a_full_disk_keeps_the_last_save_and_still_prints() {
    let sandbox = Sandbox::new();
    let before = saved(
        &sandbox,
        "first",
        "a.gcadrun",
        &["--evals", "10", "--keep", "all", "--strategy", "random"],
    );
    // A limit on file size stands in for the full disk. The shell counts in blocks of 512 bytes or more.
    let script = format!(
        "ulimit -f {}; exec \"$0\" run --resume a.gcadrun --evals 3000",
        sandbox.read("a.gcadrun").len() / 512
    );
    let outcome: Outcome = std::process::Command::new("sh")
        .args(["-c", &script, crate::support::GCAD])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap()
        .into();
    let outcome = outcome.exits(2);
    assert!(
        outcome.stdout.contains("Solution 1 of")
            && outcome.stderr.contains("cannot save to a.gcadrun")
            && outcome.stderr.contains("full"),
        "{outcome:?}"
    );
    assert!(show(&sandbox, "a.gcadrun") == before);
}

#[test]
fn every_released_format_still_opens_whole_and_resumes() {
    for version in RELEASED_FORMATS {
        let sandbox = Sandbox::new();
        sandbox.write(
            "a.gcadrun",
            std::fs::read(repo(&format!("tests/runs/{version}.gcadrun"))).unwrap(),
        );
        let expected: Value = serde_json::from_slice(
            &std::fs::read(repo(&format!("tests/runs/{version}.json"))).unwrap(),
        )
        .unwrap();
        let shown = show(&sandbox, "a.gcadrun");
        assert_eq!(solutions(&shown), solutions(&expected));
        assert!(
            ["seed", "strategy", "evaluations", "failures"]
                .iter()
                .all(|key| shown[key] == expected[key])
        );
        let resumed = sandbox
            .gcad(&["run", "--resume", "a.gcadrun", "--evals", "600", "--json"])
            .exits(0)
            .json();
        assert!(
            resumed["solutions"][0]["objective"].as_f64()
                >= expected["solutions"][0]["objective"].as_f64()
        );
    }
}
