//! `gcad export --graph`.

use crate::program;
use crate::support::{Sandbox, repo};

fn drawn(file: &str, format: &str, flags: &[&str]) -> String {
    let arguments =
        [&["export", file, "--format", format, "--out", "-", "--graph"], flags].concat();
    Sandbox::new().gcad(&arguments).exits(0).stdout
}

fn drawn_from(text: &str, format: &str, flags: &[&str]) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("a.gcad", text);
    drawn(sandbox.path("a.gcad").to_str().unwrap(), format, flags)
}

#[test]
fn the_manual_shows_the_hotels_join_as_it_is_drawn() {
    let hotel = repo("examples/hotel.gcad");
    insta::assert_snapshot!("join", drawn(&hotel, "txt", &["JOIN", "--width", "78"]));
    // The places move with every edit of the example, and the picture does not.
    let unplaced = |svg: &str| {
        svg.lines().filter(|line| !line.starts_with("<g ")).collect::<Vec<_>>().join("\n")
    };
    let pictured = std::fs::read_to_string(repo("docs/images/graph.svg")).unwrap();
    assert!(
        unplaced(&pictured) == unplaced(&drawn(&hotel, "svg", &["JOIN"])),
        "run: gcad export examples/hotel.gcad --graph JOIN --out docs/images/graph.svg"
    );
}

#[test]
fn each_cell_carries_its_place() {
    let svg = drawn(&program("connectives"), "svg", &[]);
    assert!(svg.contains("<title>Graph of MAIN</title>"));
    let cell = svg.split("<g ").find(|group| group.contains(">2 unit GROW<")).unwrap();
    assert!(
        cell.starts_with(r#"class="cell" data-file="0" data-line="6" data-column="4""#),
        "{cell}"
    );
}

#[test]
fn braces_read_as_they_are_written() {
    let program = "(edition 2)
        (COUNT (G_REC (N) () ((secondary G_LT ({* N 2} 9) ()) (secondary G_MNS (N {min 1 N}) (N))) (N)))";
    let text = drawn_from(program, "txt", &["COUNT"]);
    assert!(text.contains("{* N 2}") && text.contains("{min 1 N}"), "{text}");
    assert!(!text.contains("{}") && !text.contains("G_MLT") && !text.contains("G_AND"), "{text}");
}

#[test]
fn names_stay_text_and_wide_ones_keep_the_boxes_whole() {
    let long = "L".repeat(300);
    let program = format!(
        "(\"<b>&\" (G_AND (部屋の幅 {long}) ()
           ((secondary G_PLS (部屋の幅 {long}) (\"\u{1b}[2J\"))) (\"\u{1b}[2J\")))"
    );
    let svg = drawn_from(&program, "svg", &["<b>&"]);
    assert!(svg.contains(">&lt;b&gt;&amp;<") && !svg.contains("<b>") && !svg.contains('\u{1b}'));
    let text = drawn_from(&program, "txt", &["<b>&", "--width", "60"]);
    let columns =
        |line: &str| line.chars().map(|it| if it > '\u{3000}' { 2 } else { 1 }).sum::<usize>();
    assert!(!text.contains('\u{1b}') && text.lines().all(|line| columns(line) <= 60), "{text}");
    let row = |part: &str| text.lines().find(|line| line.contains(part)).unwrap();
    let (top, _) = row("G_PLS").split_once('╮').unwrap();
    let (left_of_edge, _) = row("a  部屋の幅").split_once(" │").unwrap();
    assert_eq!(columns(left_of_edge) + 1, columns(top), "{text}");
}

#[test]
fn a_huge_unit_keeps_its_width_and_says_what_it_leaves_out() {
    // Each sum reads the one before it and one far back, so there are more wires than lanes.
    let sum = |n: usize| format!("(secondary G_PLS (V{} V{}) (V{n}))\n", n - 1, n / 2);
    let program =
        format!("(BIG (G_AND (V0) () ({}) (V600)))", (1..=600).map(sum).collect::<String>());
    let text = drawn_from(&program, "txt", &["BIG", "--width", "78"]);
    assert!(text.lines().all(|line| line.chars().count() <= 78));
    assert!(text.contains(" 500 G_PLS") && text.contains("and 100 more references"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let sandbox = Sandbox::new();
    let file = program("connectives");
    for (flags, message) in [
        (&["--graph", "GRWO", "--out", "a.svg"][..], "there are MAIN, PICK, GROW, EITHER, SCALE"),
        (&["--graph", "--out", "a.dxf"], "a graph goes to .svg, .png or .txt"),
        (&["--graph", "--view", "section", "--out", "a.svg"], "cannot be used with"),
    ] {
        let stderr = sandbox.gcad(&[&["export", &file], flags].concat()).exits(2).stderr;
        assert!(stderr.contains(message), "{stderr}");
    }
}

const RED: &str = "#cf222e";

#[test]
fn a_broken_wish_is_red_and_marked() {
    let svg = drawn(&program("wishes"), "svg", &["--evals", "200"]);
    let lines =
        |colour: &str| svg.matches(&format!(r#"stroke="{colour}" stroke-width="2.2""#)).count();
    assert_eq!(lines(RED), 1);
    let listed =
        svg.split("<g ").find(|group| group.contains(">✗1 (prefer (adjacent kitchen bed))<"));
    assert!(listed.unwrap().contains(r#"data-line="10" data-column="3""#));
}

#[test]
fn an_impossible_brief_shows_its_conflict() {
    let brief =
        "(plan strip (floor f (x 6) (y 2) (room a (y 2)) (room b (y 2) (x 2)) (room c (y 2) (x 1)))
        (adjacent a b) (adjacent b c) (adjacent c a))";
    let text = drawn_from(brief, "txt", &[]);
    assert!(text.contains("No plan can meet the") && text.contains("(adjacent c a)"), "{text}");
}

#[test]
fn a_real_briefs_nearest_miss_marks_only_what_it_breaks() {
    // The south wall is too short for both rooms to lie on it and be as wide as they must.
    let brief = "(plan flat (units m)
        (floor f (outline (0 0) (4 0) (4 9) (0 9))
          (room living (min-side 3)) (room study (min-side 3)) (room store (area 3 12)))
        (on living south) (on study south) (adjacent store study))";
    let text = drawn_from(brief, "txt", &["--evals", "400"]);
    assert!(text.contains("the nearest miss breaks"), "{text}");
    assert!(text.matches("✗1").count() >= 2 && text.contains(" m²"), "{text}");
    assert!(!text.contains("✗1 store"), "{text}");
}
