//! Benchmarks: server.

fn main() {}
