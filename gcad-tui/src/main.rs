//! The `gcad` command.

fn main() {}
