//! A damaged run file is refused, or opens with solutions that unpack.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = folder.path().join("fuzz.gcadrun");
    std::fs::write(&path, bytes).expect("a scratch file");
    for solution in gcad_core::store::load(&path).iter().flat_map(|run| &run.solutions) {
        for goal in solution.design().goals {
            drop(goal.full_map());
        }
    }
});
