//! Benchmarks: explorer.

fn main() {}
