//! The plane: frames, rectangles, Queries, the Spatial Map, and the lists that position and size objects.

mod axis;
mod geometry;
mod grid;
mod length_unit;
mod map;
pub(crate) mod polygon;
mod positioning;
mod query;
mod region;
mod shape;
mod sizing;
pub(crate) mod walking;

pub use geometry::{Direction, Ocs, Rect};
pub(crate) use grid::Grid;
pub use grid::Vector;
pub use length_unit::LengthUnit;
pub use map::SpatialMap;
pub use positioning::Positioning;
pub(crate) use positioning::{Breadth, Stations, Turns};
pub use query::Query;
pub(crate) use region::Region;
pub use shape::ShapeError;
pub(crate) use sizing::{Dimension, Extent, Sizing, SizingFormula};
