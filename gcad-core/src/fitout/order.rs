//! What a fit-out is asked for, and what it comes to.

use smol_str::SmolStr;

use crate::design::fabric::{NARROWEST_DOOR, USUAL_DOOR};
use crate::space::polygon::Segment;

/// What a storey is to be fitted with. Rooms are positions in [`Fabric::rooms`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Order {
    pub(crate) doors: Vec<DoorOrder>,
    pub(crate) entrance: Option<EntranceOrder>,
    /// The stretches of the outline and of obstacles that may have windows.
    pub(crate) facades: Vec<Segment>,
    /// The rooms that must have a window. Others get one where that is of use.
    pub(crate) windows: Vec<usize>,
    /// The least width of a way through.
    pub(crate) passage: f64,
    /// For each room, the names of the pieces or the lists that the brief gives it in place of
    /// those of its use.
    pub(crate) pieces: Vec<Option<Vec<SmolStr>>>,
}

/// A way through a partition.
#[derive(Clone, Debug)]
pub(crate) struct DoorOrder {
    pub(crate) rooms: [usize; 2],
    pub(crate) width: DoorWidth,
    /// Whether it is the foot or the head of stairs, which needs no leaf. It then lies within this
    /// stretch.
    pub(crate) landing: Option<Segment>,
}

/// A door is made narrower than is wanted only where its wall is too short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DoorWidth {
    pub(crate) wanted: f64,
    pub(crate) least: f64,
}

impl DoorWidth {
    /// That of a door which is given none.
    pub(crate) const USUAL: DoorWidth = DoorWidth::up_to(USUAL_DOOR);

    pub(crate) const fn up_to(wanted: f64) -> DoorWidth {
        DoorWidth { wanted, least: NARROWEST_DOOR }
    }

    pub(crate) fn stated(width: f64) -> DoorWidth {
        DoorWidth { wanted: width, least: width }
    }
}

/// The front door.
#[derive(Clone, Debug)]
pub(crate) struct EntranceOrder {
    pub(crate) room: usize,
    /// Its place on the outline or on an obstacle, if that is given.
    pub(crate) ends: Option<Segment>,
}

/// How well a storey could be fitted out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) faults: Vec<Fault>,
    /// What is left to wish for. A missing piece that would be welcome counts about 1.
    /// Each workstation counts -1.
    pub(crate) cost: f64,
}

/// Why nobody could live in a room.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub(crate) room: usize,
    /// A sentence that names the room.
    pub(crate) text: String,
}

impl Outcome {
    pub(super) fn add_fault(&mut self, room: usize, text: String) {
        self.faults.push(Fault { room, text });
    }
}
