//! From key to frame at 200x60 with 10,000 solutions of the hotel: the figures in `docs/performance.md`.
//!
//! Each time covers the key, the drawing, the comparison with the last frame and the escape codes for the changes.
#![allow(clippy::unwrap_used, reason = "a benchmark may stop at its first fault")]

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use gcad_core::program::Program;
use gcad_core::search::{Budget, Keep, Search, Settings};
use gcad_core::source::Disk;
use gcad_core::store::RunFile;
use gcad_tui::explorer::{Colours, Explorer, Start, Theme, escape_codes};

use ratatui::buffer::Buffer;

const SOLUTIONS: usize = 10_000;
const SIZE: (u16, u16) = (200, 60);
const PRESSES: usize = 200;

/// What is measured, the text that leads there, and the keys that are pressed in turn.
const CASES: [(&str, &str, &str); 13] = [
    ("list: move", "1Z", "j j pgdn j"),
    ("list: sort", "1:sort AREA\n", "S"),
    ("list: fold", "1:sort rank\n", "Z"),
    ("gallery: move", "1v", "l j l pgdn"),
    ("map: cursor", "2", "l l j h h k"),
    ("map: pan and zoom", "2", "+ L + J - H - K"),
    ("map: next solution, with grid and Query", "2fg/USE has ROOMS\n", "]"),
    ("objects: move", "3Z", "j"),
    ("compare: next solution", "4", "j"),
    ("run: move", "5", "j k"),
    ("trade-offs: walk the scatter plot", "T", "H H L h"),
    ("trade-offs: walk parallel axes", "Tv", "J J K l j h"),
    ("switch screen", "", "1 2 3 4 5"),
];

fn main() {
    let hotel = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/hotel.gcad");
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    let mut settings = Settings::default();
    settings.keep = Keep::Best(SOLUTIONS);
    let mut search = Search::new(Arc::new(Program::load(&hotel, &Disk).unwrap()), settings, 0);
    while search.snapshot().solutions.len() < SOLUTIONS {
        let budget = Budget::of_evaluations(search.tally().evaluations + 5_000);
        while search.advance(&budget, &AtomicBool::new(false)).is_none() {}
    }
    RunFile::create_at(Path::new("hotel.gcadrun"), &search.snapshot()).unwrap();

    let began = Instant::now();
    let start = Start { path: Some("hotel.gcadrun".into()), ..Start::default() };
    let mut explorer =
        Explorer::open(start, Theme { colours: Colours::Indexed, ascii: false }).unwrap();
    explorer.settle();
    let mut frame = explorer.render(SIZE.0, SIZE.1);
    println!("opening the run: {:.0} ms", began.elapsed().as_secs_f64() * 1e3);
    println!("{:42} median    95%  worst (ms)   bytes", "");
    for (name, lead, keys) in CASES {
        explorer.type_text(lead);
        explorer.settle();
        measure(name, &mut explorer, &mut frame, keys, Duration::ZERO);
    }
    explorer.type_text("1v:longer 600\n");
    std::thread::sleep(Duration::from_secs(1));
    // Spread over several of the search's reports.
    let pause = Duration::from_millis(15);
    measure("list: move, while every core searches", &mut explorer, &mut frame, "j", pause);
    explorer.close();
}

fn measure(name: &str, explorer: &mut Explorer, frame: &mut Buffer, keys: &str, pause: Duration) {
    *frame = explorer.render(SIZE.0, SIZE.1);
    let mut times = Vec::new();
    let mut bytes = 0;
    for key in keys.split(' ').cycle().take(PRESSES) {
        std::thread::sleep(pause);
        let began = Instant::now();
        explorer.press(key);
        let next = explorer.render(SIZE.0, SIZE.1);
        bytes += escape_codes(frame, &next).len();
        times.push(began.elapsed().as_secs_f64() * 1e3);
        *frame = next;
    }
    times.sort_by(f64::total_cmp);
    let [median, high, worst] = [PRESSES / 2, PRESSES * 95 / 100, PRESSES - 1].map(|at| times[at]);
    println!("{name:42} {median:6.2} {high:6.2} {worst:6.2} {:12}", bytes / PRESSES);
}
