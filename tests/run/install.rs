//! What the binary carries: its examples, its help, completions and the man page.

use crate::support::Sandbox;

#[test]
fn every_listed_example_is_written_whole() {
    let listing = Sandbox::new().gcad(&["new"]).exits(0).stdout;
    let rows: Vec<_> = listing
        .lines()
        .take_while(|line| !line.is_empty())
        .map(|line| line.split_once("  ").unwrap())
        .collect();
    assert!(
        rows.len() >= 8 && rows.iter().all(|(_, summary)| !summary.trim().is_empty()),
        "{listing}"
    );
    for (name, _) in rows {
        let sandbox = Sandbox::new();
        sandbox.gcad(&["new", name, "my work"]).exits(0);
        sandbox.gcad(&["check", &format!("my work/{name}.gcad")]).exits(0);
    }
}

#[test]
fn new_never_overwrites() {
    let sandbox = Sandbox::new();
    for _ in 0..2 {
        assert!(sandbox.gcad(&["new", "hotel"]).exits(0).stdout.contains("gcad run hotel.gcad"));
    }
    sandbox.gcad(&["run", "hotel.gcad", "--evals", "100"]).exits(0);
    let refusal =
        sandbox.write("lib/placing.gcad", "; mine").gcad(&["new", "dormitory"]).exits(2).stderr;
    assert!(
        refusal.contains("placing.gcad is there already")
            && !sandbox.path("dormitory.gcad").exists()
    );
    assert_eq!(sandbox.read("lib/placing.gcad"), b"; mine");
    assert!(sandbox.gcad(&["new", "castle"]).exits(2).stderr.contains("no example named castle"));
}

#[test]
fn every_command_has_examples_completions_and_a_part_in_the_man_page() {
    let sandbox = Sandbox::new();
    let [help, man, bash] = [&["--help"][..], &["man"], &["completions", "bash"]]
        .map(|arguments| sandbox.gcad(arguments).exits(0).stdout);
    let rows = help
        .lines()
        .skip_while(|&line| line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = rows
        .filter(|row| !row.starts_with("   "))
        .filter_map(|row| row.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(commands.len() >= 13, "{help}");
    for command in commands {
        assert!(
            man.contains(&format!(".SH \"GCAD {}\"", command.to_uppercase()))
                && bash.contains(&format!("gcad,{command})")),
            "{command}"
        );
        assert!(sandbox.gcad(&[command, "--help"]).stdout.contains("Example"), "{command}");
    }
}
