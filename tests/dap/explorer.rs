//! The explorer's debugger reads the same conditions and expressions as the adapter.

use gcad_tui::explorer::{Colours, Explorer, Start, Theme};

use crate::{SQUARES, project};

#[test]
fn conditions_are_typed_at_the_prompts() {
    let sandbox = project(SQUARES);
    let start = Start { path: Some(sandbox.path("main.gcad")), debug: true, ..Start::default() };
    let mut explorer =
        Explorer::open(start, Theme { colours: Colours::True, ascii: false }).unwrap();
    explorer.settle();
    for (keys, shown) in [
        ("Bsquare.gcad:2 if N > 7\n", "Breakpoint at square.gcad:2 if N > 7, met 3 times"),
        ("c", "Stopped at square.gcad:2 if N > 7"),
        ("=N * 2 = 16\n", "N * 2 = 16 → true"),
        ("=N = 7\n", "N = 7 → false"),
        ("=USE = BED\n", "an empty region"),
        ("vN > LAST\n", "N > LAST true"),
        ("b", "Cleared the breakpoint at square.gcad:2 if N > 7"),
        ("BK changes hit 2\n", "a change of K on hit 2, met 1 time"),
        ("C=K\n", "K → 1"),
        ("BSQUARE if M > 1\n", "No symbol is named `M`"),
    ] {
        explorer.type_text(keys);
        explorer.settle();
        let screen: String =
            explorer.render(160, 50).content.iter().map(|it| it.symbol()).collect();
        assert!(screen.contains(shown), "no {shown:?} after {keys:?} in {screen}");
    }
}
