//! Times the hotel in three dimensions, from its solution to the bytes of each file.
//!
//! `cargo bench --workspace --bench solids`
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot start should stop")]

use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gcad_core::drawing::Drawing;
use gcad_core::program::Program;
use gcad_core::search::{Budget, Search, Settings};
use gcad_core::solid::{Cut, Format, Model, Scene, View};
use gcad_core::source::Disk;

const ROUNDS: usize = 7;
const GLB_TARGET_MS: f64 = 1_000.0;

fn main() {
    let load =
        |path| Program::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join(path), &Disk).unwrap();
    let program = Arc::new(load("../examples/hotel.gcad"));
    let search = Search::new(program.clone(), Settings::default(), 0);
    let run = search.finish(&Budget::of_evaluations(5_000), &AtomicBool::new(false));
    let build = || {
        let design = run.solutions[0].design();
        Model::building(&program, &Drawing::new(&program, design.last().unwrap())).unwrap()
    };

    println!("median of {ROUNDS} rounds, in ms");
    let glb = median("solution to .glb", || build().write(Format::Glb).unwrap());
    for (name, format) in [("obj", Format::Obj), ("stl", Format::Stl), ("ifc", Format::Ifc)] {
        median(&format!("solution to .{name}"), || build().write(format).unwrap());
    }
    let view = View::new(150.0, 55.0);
    let mut section = View::new(180.0, 0.0);
    (section.cuts, section.shadows) = (vec![Cut::InFront(None)], false);
    median("solution to a section, .svg", || build().svg(&section).unwrap());
    median("solution to an axonometric, .svg", || build().svg(&view).unwrap());
    median("solution to an axonometric, .png", || build().png(&view, None).unwrap());

    let model = build();
    median("clashes", || model.clashes().unwrap().len());
    let scene = Scene::new(&model);
    median("a frame for 200x60 cells", || scene.render(&view, 1.0, (0.0, 0.0), (400, 240)));
    let furniture = load("../examples/lib/solids.gcad");
    median("checking the furniture's solids", || gcad_core::check::check(&furniture));
    println!(
        "the GLB is {} {GLB_TARGET_MS} ms",
        if glb < GLB_TARGET_MS { "under" } else { "OVER" }
    );
}

fn median<T>(name: &str, work: impl Fn() -> T) -> f64 {
    let mut times = [(); ROUNDS].map(|()| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    });
    times.sort_by(f64::total_cmp);
    println!("{name:<36}{:>9.1}", times[ROUNDS / 2]);
    times[ROUNDS / 2]
}
