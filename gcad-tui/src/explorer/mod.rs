//! The terminal explorer.
//!
//! `frame` owns the terminal, the keys and the bars. Each screen implements `Screen`, shares what it must
//! through `Context`, and draws with `widgets`. `session` keeps searches and files off the drawing thread.

mod context;
mod frame;
mod job;
mod keymap;
mod miss;
mod screen;
mod screens;
mod session;
mod shown;
mod theme;
mod widgets;

pub(crate) use frame::run;
pub use frame::{Explorer, Start, escape_codes};
pub use theme::{Colours, Theme};

use screen::AnyScreen;

/// Every screen, in the order of the tabs.
fn all_screens() -> Vec<Box<dyn AnyScreen>> {
    vec![
        Box::new(screens::Solutions::default()),
        Box::new(screens::Map::default()),
        Box::new(screens::Objects::default()),
        Box::new(screens::Compare::default()),
        Box::new(screens::Progress::default()),
        Box::new(screens::Debugger::default()),
        Box::new(screens::View3d::default()),
        Box::new(screens::Brief::default()),
        Box::new(screens::Rooms::default()),
        Box::new(screens::Files::default()),
    ]
}
