//! The speed of parsing, loading, checking and formatting: `cargo bench --bench language`.

use std::hint::black_box;
use std::time::Instant;

use gcad_core::check::check;
use gcad_core::program::Program;
use gcad_core::syntax::{format, parse};

/// The goals and the Units of the hotel and its libraries, with their comments.
fn hotel() -> String {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/hotel.gcad");
    let program = Program::load(path.as_ref(), &gcad_core::source::Disk).unwrap_or_default();
    let mut text = String::new();
    for file in program.sources().files() {
        let mut done = 0;
        for form in parse(0, file.text()).forms {
            let start = std::mem::replace(&mut done, form.span.range().end);
            if !matches!(form.head(), Some("include" | "drawing" | "solid")) {
                text.push_str(&file.text()[start..done]);
            }
        }
    }
    text + "\n"
}

/// Copies of the hotel in one file, each with Units of its own.
fn hotels(lines: usize) -> String {
    let one = hotel();
    let forms = parse(0, &one).forms;
    let units: Vec<&str> = forms
        .iter()
        .filter(|form| form.items().len() == 2)
        .filter_map(|form| form.head())
        .collect();
    let copy = |number| {
        let words = one.split_inclusive([' ', '(', ')', '\n']).map(|piece| {
            let word = piece.trim_end_matches([' ', '(', ')', '\n']);
            let is_unit = word.starts_with(char::is_uppercase) && units.contains(&word);
            if is_unit {
                format!("{word}_{number}{}", &piece[word.len()..])
            } else {
                piece.to_owned()
            }
        });
        words.collect::<String>()
    };
    (0..lines.div_ceil(one.lines().count())).map(copy).collect()
}

fn median_milliseconds<T>(work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    let mut times: Vec<f64> = (0..21).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn main() {
    println!("{:>7} {:>9} {:>9} {:>9} {:>9}", "lines", "parse", "load", "check", "format");
    for text in [3_000, 30_000].map(hotels) {
        let program = Program::from_text(&text);
        let times = [
            median_milliseconds(|| parse(0, &text)),
            median_milliseconds(|| Program::from_text(&text)),
            median_milliseconds(|| check(&program)),
            median_milliseconds(|| format(&text)),
        ];
        let errors = check(&program).iter().filter(|diagnostic| diagnostic.is_error()).count();
        println!(
            "{:>7} {} ({errors} errors)",
            text.lines().count(),
            times.map(|time| format!("{time:6.2} ms")).join(" ")
        );
    }
}
