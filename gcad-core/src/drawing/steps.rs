//! The number and the size of a stair's steps.

/// The highest riser that is comfortable in a dwelling.
const RISER_METRES: f64 = 0.18;
/// Steps take more than their usual share of a short well, until their treads are this deep.
const TREAD_METRES: f64 = 0.22;
/// A storey of an odd height still gets a stair that reads as one, and that is quick to draw.
const FEWEST_RISERS: f64 = 6.0;
const MOST_RISERS: f64 = 200.0;

/// What a room's stairs are like, if it has any.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Steps {
    /// For stairs that turn back.
    pub(crate) turns_right: bool,
    /// Whether they start and end at the room's edge, because a brief put the landings in other rooms.
    pub(crate) fill_the_well: bool,
    pub(super) risers: u32,
    pub(super) least_tread: f64,
}

impl Steps {
    pub(super) fn climb(&mut self, rise: f64, metres_per_unit: f64) {
        self.risers =
            (rise * metres_per_unit / RISER_METRES).ceil().clamp(FEWEST_RISERS, MOST_RISERS) as u32;
        self.least_tread = TREAD_METRES / metres_per_unit;
    }
}
