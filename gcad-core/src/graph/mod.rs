//! A program as a graph: a Unit Definition as cells and wires, and a brief as its bubble diagram.
//!
//! Each is laid out as a [`Figure`] on a grid of character cells, which is then written in box drawing or as SVG.
//! The idea of cells and wires, and of a debugger that keeps them still, is from the language Lograph
//! as O. Banyasad's thesis on LSD describes it.

mod bubbles;
mod figure;
mod stack;
mod svg;
mod text;
mod topic;
mod unit;

use crate::debug::Timeline;
use crate::program::Program;

pub use bubbles::{Breach, Bubbles};
pub use figure::{Area, Figure, Ink, Point, WIRE_INKS, Weight};
pub use stack::{Layouts, Step};
pub use text::Glyph;
pub use topic::Topic;

/// The columns of a graph that has no pane to fit. It is about half the width of an editor's window.
pub const USUAL_WIDTH: i32 = 96;

/// A graph as SVG, for an editor.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Picture {
    pub title: String,
    pub svg: String,
}

impl Picture {
    pub fn of(figure: &Figure, program: &Program) -> Picture {
        Picture { title: figure.title.clone(), svg: figure.svg(program.sources()) }
    }
}

/// The graph at a timeline's step, with the Unit at `level` of the stack opened, or else the innermost.
pub fn step_svg(timeline: &mut Timeline, level: Option<usize>) -> Option<Picture> {
    let moment = timeline.moment();
    let level = level.unwrap_or(moment.stack.len());
    let step = Layouts::default().step(timeline, &moment, level, USUAL_WIDTH)?;
    Some(Picture::of(&step.figure, timeline.program()))
}
