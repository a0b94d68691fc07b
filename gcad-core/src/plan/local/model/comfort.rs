//! The sizes and proportions that suit each use of a room, in metres.
//!
//! They are common sizes, adjusted by looking at the plans that they give.

use super::slot::SlotKind;

/// What suits one use.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Comfort {
    /// The area that it gets if the brief gives none.
    pub(in crate::plan) area: f64,
    /// The sides of the rectangle that its furniture needs.
    pub(in crate::plan) sides: [f64; 2],
    /// The longer side over the shorter, up to which nobody minds.
    pub(in crate::plan) aspect: f64,
    pub(in crate::plan) wants_daylight: bool,
}

impl Comfort {
    pub(in crate::plan) fn of(kind: SlotKind, usage: Option<&str>) -> Comfort {
        let of =
            |area, sides, aspect, wants_daylight| Comfort { area, sides, aspect, wants_daylight };
        match (kind, usage) {
            (SlotKind::Gap, _) => of(0.0, [0.0, 0.0], f64::INFINITY, false),
            (SlotKind::Corridor, _) | (SlotKind::Room, Some("hall")) => {
                of(6.0, [1.2, 1.2], f64::INFINITY, false)
            }
            (SlotKind::Stairs, _) => of(5.0, [0.9, 2.6], f64::INFINITY, false),
            (SlotKind::Room, Some("living")) => of(26.0, [3.5, 4.2], 1.6, true),
            (SlotKind::Room, Some("bedroom")) => of(13.0, [2.9, 3.3], 1.4, true),
            (SlotKind::Room, Some("dining")) => of(12.0, [2.7, 3.0], 1.5, true),
            (SlotKind::Room, Some("office")) => of(11.0, [2.5, 2.8], 1.5, true),
            (SlotKind::Room, Some("kitchen")) => of(9.0, [1.9, 2.4], 1.9, true),
            (SlotKind::Room, Some("bathroom")) => of(5.0, [1.65, 2.1], 1.7, false),
            (SlotKind::Room, Some("wc")) => of(2.0, [1.0, 1.5], 2.0, false),
            (SlotKind::Room, Some("store" | "utility")) => of(3.0, [0.8, 1.0], 2.2, false),
            (SlotKind::Room, Some("balcony" | "terrace")) => of(6.0, [1.4, 2.4], 3.0, true),
            (SlotKind::Room, _) => of(12.0, [0.0, 0.0], 1.6, false),
        }
    }
}
