//! What the commands around the explorer print and keep.

use std::os::unix::fs::MetadataExt;

use crate::fixture::HALL;
use crate::support::Sandbox;

#[test]
fn run_and_show_print_the_front_as_a_table() {
    let sandbox = Sandbox::new();
    sandbox.write("hall.gcad", HALL);
    let run = sandbox.gcad(&["run", "hall.gcad", "--strategy", "exhaustive"]).exits(0).stdout;
    let table = "
  rank   SEATS (max)   WALL (min)
>    1           120           52
     2            90           46
     3            63           40
     4            45           36
     5            42           34
     6            30           30
     7            20           26
";
    assert!(run.contains(table), "{run}");
    let shown = sandbox.gcad(&["show", "hall.gcadrun", "--solution", "3"]).exits(0).stdout;
    assert!(shown.contains("\n>    3            63           40\n"), "{shown}");
}

#[test]
fn a_long_front_is_thinned_from_end_to_end() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "line.gcad",
        "(objectives (maximize A) (minimize B))
         (evolve (((1)) () ()) (()) LINE ())
         (LINE (G_AND () () ((secondary G_IN (1 40 1) (A)) (secondary G_MLT (A 2) (B))) (A B)))",
    );
    let arguments = ["run", "line.gcad", "--strategy", "exhaustive", "--keep", "all", "--no-save"];
    let printed = sandbox.gcad(&arguments).exits(0).stdout;
    let rows = printed.lines().skip_while(|line| !line.contains("A (max)")).skip(1).take(11);
    let rows: Vec<_> =
        rows.map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!([&rows[0], &rows[9]], ["> 1 40 80", "40 1 2"]);
    assert_eq!(rows[10], "and 30 more between these, which --json lists");
}

#[test]
fn set_reaches_a_run_and_stays_in_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "twice.gcad",
        "(edition 2)
         (const SIDE 3)
         (evolve (((1)) () ()) (()) TWICE ())
         (TWICE (G_AND () () ((secondary G_MLT (SIDE 2) (DOUBLE))) (DOUBLE)))",
    );
    let objective = |arguments: &[&str]| {
        sandbox.gcad(arguments).exits(0).json()["solutions"][0]["objective"].as_f64()
    };
    assert_eq!(objective(&["run", "twice.gcad", "--json", "--no-save"]), Some(6.0));
    assert_eq!(objective(&["run", "twice.gcad", "--json", "--set", "SIDE=21"]), Some(42.0));
    assert_eq!(objective(&["run", "--resume", "twice.gcadrun", "--json"]), Some(42.0));
    let changed = sandbox.gcad(&["run", "--resume", "twice.gcadrun", "--set", "SIDE=1"]).exits(2);
    assert!(changed.stderr.contains("--set cannot change"), "{}", changed.stderr);
}

#[test]
fn fmt_keeps_hard_links() {
    let sandbox = Sandbox::new();
    sandbox.write("first.gcad", "(edition    2)");
    std::fs::hard_link(sandbox.path("first.gcad"), sandbox.path("second.gcad")).unwrap();
    sandbox.gcad(&["fmt", "first.gcad"]).exits(0);
    assert_eq!(sandbox.read("second.gcad"), b"(edition 2)\n");
    let inode = |name| sandbox.path(name).metadata().unwrap().ino();
    assert_eq!(inode("first.gcad"), inode("second.gcad"));
}
