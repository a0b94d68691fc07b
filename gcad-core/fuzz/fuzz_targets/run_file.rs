//! A damaged or forged run file is refused, or else it draws and resumes.
#![no_main]

use std::sync::atomic::AtomicBool;

use gcad_core::drawing::Drawing;
use gcad_core::search::{Budget, Search};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("fuzz.gcadrun");
    std::fs::write(&path, bytes).expect("a scratch file");
    let Ok(run) = gcad_core::store::load(&path) else { return };
    for goal in run.solutions.iter().flat_map(|solution| solution.design().goals) {
        drop(Drawing::new(&run.program, &goal));
    }
    let mut budget = Budget::of_evaluations(run.tally.evaluations.saturating_add(10));
    budget.seconds = Some(0.1);
    drop(Search::resume(&run, 1).finish(&budget, &AtomicBool::new(false)));
});
