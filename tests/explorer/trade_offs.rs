//! The Trade-offs screen: its two views, the walk along the front, and the ranges that filter the list.
#![allow(clippy::unwrap_used, reason = "a failed helper is a failed test")]

use std::path::Path;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use gcad_core::store::RunFile;
use gcad_tui::explorer::Explorer;

use crate::fixture::{HALL, flat, open, run_of, text};
use crate::pty::Pty;
use crate::support::Sandbox;

const OBJECTIVES: &str = "(objectives (maximize SEATS) (minimize WALL))";

/// The Trade-offs screen of a run with every solution of a program.
fn plot_of(program: &str) -> (Explorer, Sandbox) {
    let sandbox = Sandbox::new();
    let path = sandbox.path("hall.gcadrun");
    RunFile::create_at(&path, &run_of(Path::new("hall.gcad"), program)).unwrap();
    let mut explorer = open(path);
    explorer.press("T");
    (explorer, sandbox)
}

fn with_three_objectives() -> String {
    HALL.replace(OBJECTIVES, "(objectives (maximize SEATS) (minimize WALL) (maximize STORAGE))")
}

/// Types each key once the screen has settled, and returns the screen at 80x24.
#[track_caller]
fn shows(explorer: &mut Explorer, keys: &str, wanted: &str) -> String {
    for key in keys.chars() {
        text(explorer, 80, 24);
        explorer.type_text(&key.to_string());
    }
    let screen = text(explorer, 80, 24);
    assert!(screen.contains(wanted), "no {wanted:?} after {keys:?}:\n{screen}");
    screen
}

#[test]
fn both_views_on_a_small_and_a_large_screen() {
    for (name, program, keys) in
        [("scatter", HALL.to_owned(), "hhh>l"), ("parallel", with_three_objectives(), "jjl<")]
    {
        let (mut explorer, _sandbox) = plot_of(&program);
        shows(&mut explorer, keys, "on the front");
        for (columns, rows) in [(80, 24), (160, 50)] {
            let screen = text(&mut explorer, columns, rows);
            insta::assert_snapshot!(format!("{name}-{columns}x{rows}"), screen);
        }
        shows(&mut explorer, ":ascii\n", "@");
        let screen = text(&mut explorer, 80, 24);
        assert!(screen.is_ascii(), "{screen}");
        insta::assert_snapshot!(format!("{name}-ascii"), screen);
    }
}

#[test]
fn the_keys_walk_along_the_front_and_the_plan_follows() {
    let (mut explorer, _sandbox) = plot_of(HALL);
    let explorer = &mut explorer;
    shows(explorer, "", "7 of 7 on the front");
    shows(explorer, "l", "SEATS 120   WALL 52");
    for (seats, wall, area) in [(90, 46, 110), (63, 40, 77), (45, 36, 55)] {
        let screen = shows(explorer, "h", &format!("SEATS {seats}   WALL {wall}"));
        assert!(screen.contains(&format!("{area} m²")), "{screen}");
    }
    shows(explorer, "k", "SEATS 63   WALL 40");
    shows(explorer, "L", "behind the front");
    shows(explorer, "l", "SEATS 90   WALL 46");
    shows(explorer, "g", "1 of 7 on the front");
    shows(explorer, "1", "Solution 7 of 24");
}

#[test]
fn a_range_is_the_filter_of_the_list() {
    let (mut explorer, _sandbox) = plot_of(HALL);
    let explorer = &mut explorer;
    // The selected solution is out of the range, so the nearest point of the front takes its place.
    shows(explorer, "=40..63\n", "SEATS 63   WALL 40");
    shows(explorer, "ah<", "SEATS 45   WALL 36");
    shows(explorer, "1/", "Filter: SEATS >= 40 and SEATS <= 63 and WALL <= 36");
    explorer.press("ctrl-u");
    shows(explorer, "front and WALL > 45\n", "2 of 24: front and WALL > 45");
    shows(explorer, "T=", "Range: 45..");
    shows(explorer, "1\n", "A range starts with its lower bound");
    explorer.press("esc");
    // Other screens step through what passes.
    shows(explorer, "2]]]", "Solution 2 of 24");
    shows(explorer, "T=47\n", "1 of 24");
    explorer.press("esc");
    shows(explorer, "", "● 7 front  ○ 17 behind");
}

#[test]
fn any_figure_can_be_an_axis() {
    let (mut explorer, _sandbox) = plot_of(HALL);
    let explorer = &mut explorer;
    shows(explorer, "i", "SEATS is an objective");
    shows(explorer, "af", "area(ROOM=STORE)");
    shows(explorer, "\n", "↑ STORAGE  less is better");
    shows(explorer, "i", "↑ STORAGE  more is better");
    shows(explorer, "Farea(ROOM=STORE)\n", "↑ area(ROOM=STORE) m²");
    shows(explorer, ">", "area(ROOM=STORE) >= 20 m2");
    shows(explorer, "s", "↑ SEATS");
    let screen = shows(explorer, ":add-axis WALL\n", "Better is up");
    let names: Vec<_> = screen.lines().nth(2).unwrap().split_whitespace().skip(1).take(3).collect();
    assert_eq!(names, ["STORE", "SEATS", "WALL"]);
    shows(explorer, "FSEAST\n", "did you mean SEATS?");
}

#[test]
fn runs_with_one_objective_or_none_have_a_front_of_the_two_axes() {
    let (mut explorer, _sandbox) =
        plot_of(&HALL.replace(OBJECTIVES, "(objectives (minimize WALL))"));
    shows(&mut explorer, "", "→ WALL  less is better");
    shows(&mut explorer, "aFSEATS\ni", "● 7 front");

    let no_objective =
        HALL.replace(OBJECTIVES, "").replace("(STORAGE WALL SEATS)", "(SEATS WALL AT)");
    let (mut explorer, _sandbox) = plot_of(&no_objective);
    shows(&mut explorer, "i", "● 7 front");

    let sandbox = flat();
    shows(&mut open(sandbox.path("flat.gcadrun")), "T", "→ objective  more is better");
}

#[test]
fn the_mouse_selects_a_point_and_drags_a_range() {
    let (mut explorer, _sandbox) = plot_of(HALL);
    let screen = text(&mut explorer, 80, 24);
    // The last point of the front above the legend is the lowest, at the left.
    let lines: Vec<_> = screen.lines().take(20).collect();
    let row = lines.iter().rposition(|line| line.contains('●')).unwrap();
    let column = lines[row].chars().position(|sign| sign == '●').unwrap();
    let mut mouse = |kind, right: u16, up: u16| {
        let column = column as u16 + right;
        let row = row as u16 - up;
        explorer.handle(Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        text(&mut explorer, 160, 24);
        text(&mut explorer, 80, 24)
    };
    let button = MouseButton::Left;
    assert!(mouse(MouseEventKind::Down(button), 0, 0).contains("SEATS 20   WALL 26"));
    mouse(MouseEventKind::Drag(button), 4, 2);
    mouse(MouseEventKind::Up(button), 4, 2);
    shows(&mut explorer, "/", "SEATS >= 20 and SEATS <= 30 and WALL >= 26 and WALL <= 30");
}

#[test]
fn the_quantities_of_a_brief_are_plotted_while_it_is_searched() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "flat.gcad",
        "(objectives (maximize living) (maximize bedroom))
         (plan flat (units m)
           (floor ground (x 8) (y 5) (room living (area 18 28)) (room bedroom (area 12 22)))
           (enter living))",
    );
    let mut pty = Pty::gcad(&sandbox, &["flat.gcad", "--jobs", "1", "--evals", "1000000000"]);
    pty.wait_for("q quit").send("T").wait_for("↑ bedroom").wait_for("on the front");
    pty.send("=19..\r").wait_for("living >= 19").wait_for("Searching");
}
