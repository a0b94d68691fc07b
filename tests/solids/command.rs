//! `gcad export` and `gcad report`, on solids and buildings.

use crate::support::{Sandbox, repo};

#[test]
fn a_file_of_one_solid_exports_to_every_format() {
    let sandbox = Sandbox::new();
    let pyramid = repo("examples/solids/pyramid.gcad");
    for (out, start) in [
        ("a.glb", &b"glTF"[..]),
        ("a.obj", b"# G-CAD"),
        ("a.STL", b"G-CAD"),
        ("a.ifc", b"ISO-10303-21;"),
        ("a.svg", b"<svg"),
        ("a.png", b"\x89PNG"),
    ] {
        let width: &[&str] = if out == "a.png" { &["--width", "100"] } else { &[] };
        sandbox.gcad(&[&["export", &pyramid, "--out", out], width].concat()).exits(0);
        assert!(sandbox.read(out).starts_with(start), "{out}");
    }
    assert_eq!(sandbox.read("a.STL").len(), 84 + 6 * 50);
}

#[test]
fn a_solid_is_chosen_by_name_and_given_numbers() {
    let sandbox = Sandbox::new();
    sandbox.write("two.gcad", "(solid cube (side) (box side side side))\n(solid line () (box 4))");
    let export =
        |options: &[&str]| sandbox.gcad(&[&["export", "two.gcad", "--out"], options].concat());
    export(&["a.obj", "--solid", "cube", "--set", "side=7.5"]).exits(0);
    assert!(String::from_utf8(sandbox.read("a.obj")).unwrap().contains("v 7.5 7.5 7.5 "));
    for (options, code, words) in [
        (&["a.obj"][..], 2, "cube, line"),
        (&["a.obj", "--solid", "cbue"], 2, "did you mean `cube`"),
        (&["a.obj", "--solid", "cube", "--set", "width=1"], 2, "no parameter `width`"),
        (&["a.obj", "--solid", "cube", "--set", "side=nan"], 2, "expected a number"),
        (&["a.obj", "--solid", "cube"], 1, "two.gcad:1:14"),
        (&["a.obj", "--solid", "cube", "--set", "side=0"], 1, "two.gcad:1:20"),
        (&["a.obj", "--solid", "line", "--view", "section"], 2, ".svg or .png"),
        (&["a.stl", "--solid", "line"], 2, "offset"),
        (&["a.dxf", "--solid", "line"], 2, ".glb"),
        (&["a.svg", "--solid", "line", "--cut", "-1"], 2, "nothing to see"),
    ] {
        let failed = export(options).exits(code);
        assert!(failed.stderr.contains(words), "{options:?}: {}", failed.stderr);
    }
    assert!(
        String::from_utf8(sandbox.read("a.obj")).unwrap().contains("v 7.5 "),
        "the old file is unharmed"
    );
}

#[test]
fn a_run_exports_as_a_building_and_as_four_different_views() {
    let sandbox = Sandbox::new();
    sandbox.gcad(&["run", &repo("examples/solids/house.gcad"), "--out", "house.gcadrun"]).exits(0);
    let mut files = std::collections::BTreeSet::new();
    for view in ["elevation", "section", "axonometric", "perspective"] {
        sandbox.gcad(&["export", "house.gcadrun", "--view", view, "--out", "view.svg"]).exits(0);
        assert!(files.insert(sandbox.read("view.svg")), "{view}");
    }
    for out in ["a.ifc", "b.ifc"] {
        sandbox.gcad(&["export", "house.gcadrun", "--out", out]).exits(0);
    }
    assert!(sandbox.read("a.ifc") == sandbox.read("b.ifc"));
    let report = sandbox.gcad(&["report", "house.gcadrun"]).exits(0).stdout;
    assert!(["stud", "sheet", "slab"].iter().all(|word| report.contains(word)), "{report}");
}
