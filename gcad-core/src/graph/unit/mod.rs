//! A Unit Definition as cells and wires.
//!
//! `read` makes a `Graph` of the definition as it is written. `layout` gives each cell its rows, with
//! `words` to break the lines and `lanes` to route the wires. `paint` adds what an execution has done.
//! Only that last stage knows of steps and values, which is why they can move nothing.

mod callee;
mod graph;
mod lanes;
mod layout;
mod paint;
mod read;
mod wires;
mod words;

pub(super) use graph::Graph;
pub(super) use layout::Layout;
pub(super) use paint::{Progress, Value, paint};
pub(super) use read::read;
