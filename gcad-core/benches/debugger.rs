//! Benchmarks: debugger.

fn main() {}
