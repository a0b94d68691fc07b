#![doc = include_str!("tour.md")]

pub mod browse;
pub mod check;
pub mod debug;
pub mod design;
pub mod diagnostic;
pub mod drawing;
mod engine;
pub mod export;
mod fitout;
#[doc(hidden)]
pub mod graph;
mod hash;
pub mod ide;
#[doc(hidden)]
pub mod import;
pub mod limits;
pub mod output;
pub mod plan;
pub mod program;
pub mod report;
mod reuse;
pub mod search;
pub mod solid;
pub mod source;
pub mod space;
pub mod store;
pub mod syntax;
pub mod term;
pub mod text;
