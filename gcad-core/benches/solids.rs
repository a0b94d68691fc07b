//! Benchmarks: solids.

fn main() {}
