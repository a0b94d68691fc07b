//! A brief as a bubble diagram: spaces are bubbles, and the rules between them are lines.
//!
//! `read` gathers them and finds what a plan breaks. A bubble lies where its room does, and without a
//! plan where `stress` puts it. `grid` then finds each a free place, and `paint` draws them.

mod diagram;
mod grid;
mod paint;
mod read;
mod stress;

pub use diagram::{Breach, Bubbles};
