//! Finding one's way among the solutions of a run, and inside one of them.

mod atlas;
mod axis;
mod bookmarks;
mod columns;
mod console;
mod difference;
mod figures;
mod filter;
mod listing;
mod measure;
mod phrase;
mod plot;
mod range;
mod rooms;
mod scale;
#[cfg(test)]
mod tests;

pub use atlas::{Atlas, Lit, Probe};
#[doc(hidden)]
pub use axis::Axis;
pub use bookmarks::bookmarks_in;
pub use columns::{Column, short_number};
#[doc(hidden)]
pub use console::{for_console, read_trigger};
pub use difference::{Change, ChangeKind, changes};
pub use figures::{Figure, figures};
pub use filter::Filter;
pub use listing::{Listing, Row};
pub use phrase::{in_long_form, misspelling, query, query_words};
#[doc(hidden)]
pub use plot::{Plot, PlotPoint, Standing};
#[doc(hidden)]
pub use range::Range;
pub use rooms::{ListedRoom, module_as_shown, rooms};
#[doc(hidden)]
pub use scale::Scale;
