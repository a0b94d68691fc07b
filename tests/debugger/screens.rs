//! The screen, driven without a terminal.

use gcad_tui::explorer::{Colours, Explorer, Start, Theme};

use crate::support::{Sandbox, repo};
use crate::{MANUAL, with_bedroom};

/// A room whose width is a choice, and a second that fits beside it only up to a width of 6.
const ROOMS: &str = "(evolve (((1 1 1) (1 2 1) (1 1 1)) (0 10) (0 3)) (() ((USE ()))) TOP ())
(TOP (G_AND ()
  ((HOLE ?) (FREE (log_eq (USE ())))
   (WHERE ((log_eq (USE ())) (log_not (log_eq (USE ()))) (1) (1) 0)))
  ((secondary G_IN (2 8 0.01) (WIDTH))
   (secondary G_SBS (((plc_ddx_std) (? ?) (plc_ddx_std) (3 3)) HOLE WIDTH) (SIZE))
   (primitive () (((ROOM DEN) (USE 1)) WHERE SIZE) (X Y AT))
   (primitive ()
     (((ROOM BATH) (USE 1)) WHERE ((plc_ddx_std) (4 4) (plc_ddx_std) (3 3))) (X2 Y2 AT2))
   (secondary G_MLT (X Y) (AREA)))
  (AREA)))
";

pub(crate) struct Screen(Explorer);

impl Screen {
    pub(crate) fn open(path: impl Into<std::path::PathBuf>) -> Screen {
        let start = Start { path: Some(path.into()), debug: true, ..Start::default() };
        let mut screen =
            Screen(Explorer::open(start, Theme { colours: Colours::True, ascii: false }).unwrap());
        screen.0.settle();
        screen
    }

    pub(crate) fn of(text: &str) -> (Screen, Sandbox) {
        let sandbox = Sandbox::new();
        sandbox.write("main.gcad", text);
        (Screen::open(sandbox.path("main.gcad")), sandbox)
    }

    pub(crate) fn keys(&mut self, typed: &str) -> &mut Screen {
        self.0.type_text(typed);
        self.0.settle();
        self
    }

    pub(crate) fn rows(&mut self, columns: u16, rows: u16) -> Vec<String> {
        let buffer = self.0.render(columns, rows);
        let row = |y| (0..columns).map(|x| buffer[(x, y)].symbol()).collect::<String>();
        (0..rows).map(|y| row(y).trim_end().to_owned()).collect()
    }

    /// Without the bars, which are the frame's.
    pub(crate) fn body(&mut self, columns: u16, rows: u16) -> String {
        self.rows(columns, rows)[1..usize::from(rows) - 2].join("\n")
    }

    #[track_caller]
    pub(crate) fn shows(&mut self, text: &str) -> &mut Screen {
        let screen = self.rows(160, 50).join("\n");
        assert!(screen.contains(text), "no {text:?} in\n{screen}");
        self
    }

    pub(crate) fn snapshot(&mut self, name: &str) {
        insta::assert_snapshot!(name, format!("{}\n\n{}", self.body(80, 24), self.body(160, 50)));
    }
}

#[test]
fn a_failure_and_a_placement() {
    let sandbox = with_bedroom();
    let mut screen = Screen::open(sandbox.path("bedroom.gcad"));
    screen.keys("w").snapshot("failure");
    assert!(
        screen.body(80, 24).lines().all(|row| MANUAL.contains(row)),
        "the manual's screen is stale"
    );
    screen.keys(",j").snapshot("placement");
}

#[test]
fn a_sweep_and_the_tree() {
    let (mut screen, _sandbox) = Screen::of(ROOMS);
    screen.keys("z>>>>>>").shows("Fails from 6.01 to 8").snapshot("sweep");
    screen.keys("\n,V7\n").shows("This branch fails: needs 4, has 3").keys("t").snapshot("tree");
    screen.keys("kk\nt").shows("The objective is 6");
}

#[test]
fn breakpoints_watches_and_the_console() {
    let (mut screen, _sandbox) = Screen::of(ROOMS);
    screen.keys("svFREE\nvX\n").shows("FREE area 30").shows("X no value");
    screen.keys("B(log_eq (ROOM DEN))\n").shows("met 1 time");
    screen.keys("JJJJb").shows("Breakpoint at main.gcad:8");
    screen.keys("Gs").shows("The execution ends here");
    screen.keys("C").shows("Stopped at a change of where ROOM is DEN").shows("FREE area 24");
    screen.keys("=G_MLT X Y\n").shows("G_MLT X Y → 6.0").snapshot("watches");
    screen.keys("g500\n").shows("A step is a number from 0 to");
}

#[test]
fn what_cannot_be_stepped_through_says_why() {
    Screen::of("(A (G_AND () () () ()))").0.shows("it has no goal");
    Screen::of("(evolve").0.shows("The program has errors").keys("snwz");
    let briefs =
        std::fs::read_dir(repo("examples/plans")).unwrap().map(|entry| entry.unwrap().path());
    let is_alone = |path: &std::path::PathBuf| {
        std::fs::read_to_string(path)
            .is_ok_and(|it| it.contains("(plan") && !it.contains("(evolve"))
    };
    Screen::open(briefs.filter(is_alone).min().unwrap()).shows("A room brief is solved as a whole");
}

#[test]
fn every_step_of_the_hotel_draws_at_any_size() {
    let mut screen = Screen::open(repo("examples/hotel.gcad"));
    let sizes = [(30, 10), (63, 15), (80, 24), (120, 35), (31, 60), (200, 11)];
    for (columns, rows) in sizes.into_iter().cycle().take(400) {
        screen.0.press("s");
        assert!(screen.rows(columns, rows)[1].contains("step"));
    }
}

#[test]
fn control_codes_in_names_stay_text() {
    let (mut screen, _sandbox) = Screen::of(&ROOMS.replace("DEN", "\"\u{1b}[2J\t\""));
    for _ in 0..10 {
        let shown = screen.keys("s").rows(160, 50).concat();
        assert!(!shown.contains(char::is_control), "{shown:?}");
    }
}
