//! Benchmarks: language.

fn main() {}
