//! A design as an architect's plan.
//!
//! One [`Drawing`] knows no format. The text plan and each kind of file are thin writers over it.

mod build;
mod colour;
mod figures;
mod findings;
mod form;
mod model;
mod outline;
mod pose;
mod reach;
mod rects;
mod shapes;
mod sheet;
mod shifted;
mod stairwell;
mod steps;
mod symbol;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod write;

pub use crate::space::LengthUnit;
pub(crate) use build::name_of;
pub use colour::Colour;
pub use figures::rounded;
pub(crate) use findings::Intruder;
pub(crate) use form::{Style, VOCABULARY};
pub use model::{
    Drawing, Item, Opening, OpeningKind, Region, Room, RoomKind, Storey, Wall, WallType,
};
pub(crate) use model::{Group, Obstacle, ObstacleKind};
pub(crate) use outline::{outline, sides};
pub(crate) use pose::Pose;
#[doc(hidden)]
pub use reach::Reach;
pub(crate) use reach::Walkway;
pub(crate) use rects::{along, corners, grown, oriented};
pub(crate) use shapes::around;
pub(crate) use sheet::Sheet;
pub use sheet::chart::TradeOff;
pub use sheet::paper::Paper;
pub(crate) use sheet::paper::{Printing, booklet};
pub(crate) use stairwell::Stairwell;
pub(crate) use steps::Steps;
pub use symbol::{Shape, SolidName, Symbol};
pub use text::{Cell, CellBox, Layers, LegendEntry, Role, TextPlan, TextStyle, Viewport};
pub(crate) use write::xml_escape;

/// A point, as X and Y.
pub type Point = (f64, f64);
