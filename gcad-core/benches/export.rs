//! Times the drawing, the text plan, each export and the report, on the hotel.
//!
//! `cargo bench --workspace --bench export`
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot start should stop")]

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gcad_core::drawing::{Drawing, TextPlan, TextStyle, Viewport};
use gcad_core::export::{self, Format, Options};
use gcad_core::program::Program;
use gcad_core::report::{Report, Request};
use gcad_core::search::{Budget, Search, Settings, Solution};
use gcad_core::source::Disk;

const ROUNDS: usize = 11;
const EXPORT_TARGET_MS: f64 = 200.0;

fn main() {
    let hotel = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/hotel.gcad");
    let program = Arc::new(Program::load(&hotel, &Disk).unwrap());
    let search = Search::new(program.clone(), Settings::default(), 0);
    let run = search.finish(&Budget::of_evaluations(5_000), &AtomicBool::new(false));
    let last_goal = |solution: &Solution| solution.design().goals.pop().unwrap();
    let best = &run.solutions[0];
    let options = Options::default();
    let goal = last_goal(best);
    let drawing = Drawing::new(&program, &goal);

    println!("{:<34}{:>10}{:>10}", format!("of {ROUNDS} rounds, in ms"), "median", "slowest");
    time("drawing", None, || Drawing::new(&program, &goal));
    let viewport = Viewport::fit(&drawing, 200, 60);
    time("text plan, 200x60", None, || TextPlan::new(&drawing, viewport, TextStyle::default()));
    time("text plan, 200x60, zoomed 4 times", None, || {
        TextPlan::new(&drawing, viewport.zoomed(4.0, 60, 20), TextStyle::default())
    });
    time("text page with legend, 80x24", None, || {
        TextPlan::page(&drawing, 80, 24, TextStyle::default()).lines()
    });

    let folder = tempfile::tempdir().unwrap();
    for (extension, _) in Format::ALL {
        let path = folder.path().join("hotel").with_extension(extension);
        time(&format!("export .{extension}"), Some(EXPORT_TARGET_MS), || {
            export::export(&program, &last_goal(best), &path, &options).unwrap()
        });
    }
    time("report", None, || Report::new(&program, &last_goal(best), &Request::default()).to_json());
    for (extension, format) in [("svg", Format::Svg), ("png", Format::Png), ("dxf", Format::Dxf)] {
        time(&format!("contact sheet of {}, .{extension}", run.solutions.len()), None, || {
            let designs = run.solutions.iter().map(|solution| (String::new(), last_goal(solution)));
            export::contact_sheet(&program, designs, format, &options).unwrap()
        });
    }
}

fn time<T>(name: &str, target_ms: Option<f64>, mut work: impl FnMut() -> T) {
    let mut times = [0.0; ROUNDS].map(|_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    });
    times.sort_by(f64::total_cmp);
    let median = times[ROUNDS / 2];
    let slowest = times[ROUNDS - 1];
    let verdict = match target_ms {
        Some(target) if slowest < target => format!("  under {target}"),
        Some(target) => format!("  OVER {target}"),
        None => String::new(),
    };
    println!("{name:<34}{median:>10.2}{slowest:>10.2}{verdict}");
}
