//! Benchmarks: export.

fn main() {}
