//! The quantities that a layout's cost is made of.

use super::comfort::Comfort;
use super::condition::Condition;
use crate::plan::local::geometry::{Frontage, Tile};

#[derive(Debug)]
pub(in crate::plan) enum Cost {
    /// 1 if the wish is not met.
    Wish(Condition),
    /// The metres by which it misses, up to a bound.
    Shortfall(Condition, f64),
    Shape(usize, Comfort),
    Daylight(usize, Vec<Frontage>),
    /// The metres from the front door to where a slot can have its door on the hall.
    Approach {
        slot: usize,
        hall: usize,
        entrance: Tile,
    },
    /// How much longer the walks along a hall are than they need be.
    Detours {
        hall: usize,
        entrance: Tile,
    },
    /// The metres of a hall that lead to no door.
    DeadEnds {
        hall: usize,
        served: Vec<usize>,
        entrance: Option<Tile>,
    },
    Area(usize),
    /// The rest of its floor, which is small where the slot is large.
    AreaBesides(usize),
    /// Half of a slot's border, since each wall has two sides.
    Walls(usize),
    OuterWalls,
    Travel(Vec<Flow>),
    /// The metres from each of these slots to their middle, less what they would be at best.
    Spread(Vec<usize>),
}

#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Flow {
    pub(in crate::plan) slots: [usize; 2],
    pub(in crate::plan) weight: f64,
}
