//! The terminal explorer.
//!
//! Each part uses only those listed before it.
//!
//! | part | job |
//! |---|---|
//! | `theme`, `keymap`, `tab`, `job` | styles, key bindings, the screens' names, and work on other threads |
//! | `widgets` | panes, lists, pop-ups and the plan view |
//! | `session`, `list`, `shown` | a run with its search and its files, its filtered solutions, and one solution unpacked |
//! | `context` | the state that all screens share |
//! | `screen` | the trait that each screen implements |
//! | `screens` | the screens themselves |
//! | `frame` | the terminal, the event loop, the global keys and the bars |

mod context;
mod frame;
mod job;
mod keymap;
mod list;
mod nearest_miss;
mod problems;
mod screen;
mod screens;
mod session;
mod shown;
mod tab;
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
        Box::new(screens::TradeOffs::default()),
        Box::new(screens::Files::default()),
    ]
}
