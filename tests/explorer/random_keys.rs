//! No keys, clicks or sizes make the explorer panic, or put a control code on the screen.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use gcad_tui::explorer::Explorer;
use proptest::prelude::*;
use proptest::sample::select;

use crate::fixture::{FLAT, HALL, flat, open};
use crate::support::repo;

#[derive(Clone, Debug)]
enum Input {
    Key(String),
    Text(&'static str),
    Mouse(MouseEventKind, u16, u16),
    Size(u16, u16),
    Wait,
}

fn input() -> impl Strategy<Value = Input> {
    let tables = Explorer::key_tables();
    let cells = tables.lines().filter_map(|line| line.strip_prefix("| `")?.split(" | ").next());
    let keys: Vec<_> =
        cells.flat_map(|cell| cell.split(' ')).map(|key| key.replace('`', "")).collect();
    let texts = [
        "ROOM=BATH\n",
        "AREA>1\n",
        "(log_and ())\n",
        "寝室\u{1b}\n",
        "2\n",
        "area(USE=())>0\n",
        ":ascii\n",
    ];
    let button = MouseButton::Left;
    let kinds = vec![
        MouseEventKind::Down(button),
        MouseEventKind::Drag(button),
        MouseEventKind::Up(button),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    prop_oneof![
        24 => select(keys).prop_map(Input::Key),
        3 => (1..9).prop_map(|tab| Input::Key(format!("esc {tab}"))),
        2 => Just(Input::Key("esc T".to_owned())),
        2 => select(texts.to_vec()).prop_map(Input::Text),
        3 => (select(kinds), 0..90_u16, 0..30_u16).prop_map(|(kind, x, y)| Input::Mouse(kind, x, y)),
        2 => (0..45_u16, 0..16_u16).prop_map(|(columns, rows)| Input::Size(columns, rows)),
        3 => (30..135_u16, 10..45_u16).prop_map(|(columns, rows)| Input::Size(columns, rows)),
        2 => Just(Input::Wait),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(24, |cases| cases.parse().unwrap_or(24)),
        max_shrink_iters: 200,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_input_at_any_size(
        file in select(vec!["flat.gcadrun", "flat.gcadrun", "flat.gcad", "hall.gcad", "brief.gcad", "odd.gcad", "broken.gcad", ""]),
        inputs in prop::collection::vec(input(), 60),
    ) {
        let sandbox = flat();
        sandbox.write("odd.gcad", FLAT.replace("BATH", "\"浴室\t\u{1b}[2J\"")).write("broken.gcad", &FLAT[..700]);
        sandbox.write("hall.gcad", HALL);
        sandbox.write("brief.gcad", std::fs::read(repo("examples/plans/tong.gcad")).unwrap());
        let mut explorer = open(sandbox.path(file));
        let mut size = (80, 24);
        for input in inputs {
            match input {
                Input::Key(keys) => explorer.press(&keys),
                Input::Text(text) => explorer.type_text(text),
                Input::Mouse(kind, column, row) => {
                    explorer.handle(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }));
                }
                Input::Size(columns, rows) => size = (columns, rows),
                Input::Wait => std::thread::sleep(std::time::Duration::from_millis(5)),
            }
            let frame = explorer.render(size.0, size.1);
            prop_assert!(frame.content.iter().all(|cell| !cell.symbol().contains(char::is_control)));
        }
        prop_assert_eq!(explorer.close(), None);
    }
}
