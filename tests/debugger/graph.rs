//! The graph pane, and the bubble diagram that a brief has in its place.

use gcad_core::debug::Timeline;
use gcad_core::graph::step_svg;
use gcad_core::program::Program;
use gcad_core::source::Disk;

use crate::screens::Screen;
use crate::support::repo;

/// One Unit for each connective, which `MAIN` calls in turn.
fn connectives() -> Screen {
    let mut screen = Screen::open(repo("tests/export/programs/connectives.gcad"));
    screen.keys("i");
    screen
}

/// Opens a Unit and takes so many steps in it.
fn inside(unit: &str, steps: usize) -> Screen {
    let mut screen = connectives();
    screen.keys(&format!("B{unit}\n")).keys("c").keys(&"s".repeat(steps));
    screen
}

fn snapshot(screen: &mut Screen, name: &str) {
    insta::assert_snapshot!(name, format!("{}\n\n{}", screen.body(80, 24), screen.body(160, 50)));
}

#[test]
fn g_and_has_its_cells_in_order() {
    let mut screen = connectives();
    screen.keys("snnn").shows("┏▶ 3 unit EITHER").shows("● GROWN = 156.0");
    snapshot(&mut screen, "and");
}

#[test]
fn g_or_has_cases_and_only_the_chosen_one_gives_a_value() {
    let mut screen = inside("EITHER", 1);
    screen.shows("either case 1").shows("┏▶ G_MNS").shows("or case 3");
    snapshot(&mut screen, "or");
    screen.keys("s").shows("┏▶ outputs");
    assert_eq!(screen.body(160, 50).matches("● C = 153.0").count(), 1);
}

#[test]
fn g_one_takes_an_element() {
    let mut screen = inside("PICK", 0);
    screen.shows("┏▶ choose one element").keys("j\n").shows("● element = 3");
    snapshot(&mut screen, "one");
}

#[test]
fn g_all_takes_each_element_and_collects() {
    let mut screen = inside("SCALE", 2);
    screen.shows("2 done").shows("● element = 5").shows("a list of every  SCALED");
    snapshot(&mut screen, "all");
}

#[test]
fn g_rec_feeds_its_rounds_back() {
    let mut screen = inside("GROW", 5);
    screen.shows("round 2").shows("● N = 12.0").shows("◀─╮").shows("{+ N 1}");
    snapshot(&mut screen, "rec");
}

/// The rows of the graph's pane on a screen that holds all of it.
fn pane(screen: &mut Screen) -> Vec<Vec<char>> {
    let rows = screen.rows(160, 50);
    rows[4..47].iter().map(|row| row.chars().skip(1).take(78).collect()).collect()
}

#[test]
fn steps_and_values_move_nothing() {
    let mut screen = connectives();
    let landmarks = |screen: &mut Screen| -> Vec<(usize, usize)> {
        let rows = pane(screen);
        let is_one = |row: usize, column: usize| match rows[row][column] {
            '●' | '◀' => true,
            '▶' => rows[row][column - 1] == '─',
            _ => false,
        };
        let places = (0..rows.len()).flat_map(|row| (1..78).map(move |column| (row, column)));
        places.filter(|&(row, column)| is_one(row, column)).collect()
    };
    let first = landmarks(screen.keys("s"));
    assert_eq!(first.len(), 16);
    for _ in 0..6 {
        assert_eq!(landmarks(screen.keys("n")), first);
    }
    screen.shows("● TOTAL = 1530.0");
}

#[test]
fn a_cell_opens_where_it_is_and_closes_again() {
    let mut screen = connectives();
    let before = pane(screen.keys("snn"));
    let row = before.iter().position(|row| row.contains(&'┏')).unwrap();
    let column = before[row].iter().position(|&it| it == '┏').unwrap();
    let opened = pane(screen.keys("s"));
    assert_eq!(opened[row][column], '╔');
    assert_eq!(opened[..row], before[..row]);
    assert!(opened.iter().zip(&before).all(|(now, then)| now[..column] == then[..column]));
    assert_eq!(pane(screen.keys("S")), before);
}

#[test]
fn with_room_it_opens_beside_its_cell() {
    inside("PICK", 0).keys("I").shows("┏▶ 1 unit PICK").shows("─▶╔═ PICK");
}

#[test]
fn deep_recursion_keeps_the_current_cell_in_sight() {
    let program = "(edition 2)\n(evolve (site ()) DOWN (200))
        (DOWN (G_AND (深さ) () ((secondary G_LT (0 深さ) ()) (unit DOWN ({- 深さ 1}) ())) ()))";
    let (mut screen, _sandbox) = Screen::of(program);
    screen.keys("is").shows("calls itself").keys("G");
    for (columns, rows) in [(80, 24), (160, 50), (50, 14)] {
        let body = screen.body(columns, rows);
        assert!(body.contains("┏✗ 1 G_LT"), "{body}");
    }
    for columns in 30..64 {
        screen.rows(columns, columns - 20);
    }
}

#[test]
fn keys_scroll_it_and_give_the_source_back() {
    let mut screen = connectives();
    let top = screen.keys("s").body(80, 24);
    assert!(screen.keys("JJJJJJJJJ").body(80, 24).contains("outputs"));
    assert_eq!(screen.keys("KKKKKKKKK").body(80, 24), top);
    assert!(!screen.keys("i").body(80, 24).contains("Graph of"));
}

#[test]
fn the_picture_of_every_step_has_one_current_cell() {
    let path = repo("tests/export/programs/connectives.gcad");
    let mut timeline = Timeline::fresh(Program::load(path.as_ref(), &Disk).unwrap().into());
    for step in 1..timeline.last_step() {
        timeline.go_to(step);
        let svg = step_svg(&mut timeline, None).unwrap().svg;
        assert_eq!(svg.matches("cell current").count(), 1, "at step {step}");
        assert!(!svg.contains("{}") && !svg.contains("{N}"), "a helper shows at step {step}");
    }
    timeline.go_to(12);
    let [inner, outer] = [None, Some(0)].map(|level| step_svg(&mut timeline, level).unwrap());
    assert_eq!([inner.title, outer.title], ["Graph of GROW", "Graph of MAIN"]);
    assert!(inner.svg.contains(">12.0<") && !outer.svg.contains(">12.0<"));
}

#[test]
fn a_brief_shows_its_bubbles_and_the_wish_that_it_breaks() {
    let mut screen = Screen::open(repo("tests/export/programs/wishes.gcad"));
    screen.shows("What the brief asks for, with no plan").shows("kitchen");
    screen.keys(" ").shows("The plan breaks 1 clause").shows("✗1 (prefer (adjacent kitchen bed))");
    snapshot(&mut screen, "bubbles");
}
