//! The tutorial, followed as a reader would: its programs, its commands and what it says they find.

use crate::support::{Sandbox, repo};

#[test]
fn the_tutorial_works_as_written() {
    let page = std::fs::read_to_string(repo("docs/tutorial.md")).unwrap();
    let sandbox = Sandbox::new();
    let mut results = Vec::new();
    for (kind, body) in
        page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
    {
        match kind {
            "sh" => body.lines().for_each(|line| {
                drop(sandbox.gcad(&line.split(' ').skip(1).collect::<Vec<_>>()).exits(0))
            }),
            "gcad fragment" => drop(
                sandbox.write("flat.gcad", [&sandbox.read("flat.gcad"), body.as_bytes()].concat()),
            ),
            _ => results.push(sandbox.write("flat.gcad", body).gcad(&[
                "run",
                "flat.gcad",
                "--no-save",
                "--evals",
                "500",
            ])),
        }
    }
    assert_eq!(results.iter().map(|result| result.code.unwrap()).collect::<Vec<_>>(), [0, 0, 3, 0]);
    assert!(results[1].stdout.contains("WIDTH = 480") && results[2].stderr.contains("needs 420"));
    assert!(
        String::from_utf8(sandbox.read("flat.svg")).unwrap().contains("Living room")
            && sandbox.path("flat.dxf").exists()
    );
}
