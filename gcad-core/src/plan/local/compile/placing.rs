//! The conditions that tie a space to its floor: to a wall, a facade, the entrance, a place or a
//! zone. The constants are in metres.

use crate::plan::local::geometry::{Frontage, Region, Tile, rounded};
use crate::plan::local::model::{Condition, Problem, Purpose};
use crate::space::polygon::{self, Point, Polygon, Segment, dot, heading, left_of};
use crate::space::{Direction, Rect};

/// The least facade for a window, with its reveals, and the least wall for a front door.
const WINDOW_WALL: f64 = 0.8;
const ENTRANCE_WALL: f64 = 1.1;
/// So much of the floor behind the front door belongs to the space that it leads into.
const THRESHOLD: f64 = 0.7;
/// A space is on a side of the building if it has so much of it.
const ON_WALL: f64 = 0.6;
/// Where no side is long enough, a space needs this part of the longest.
const NEARLY_ALL: f64 = 0.95;
/// A zone is grown by this much besides, so that a wall exactly on its edge is inside.
const ZONE_ROUNDING: f64 = 1e-4;
/// A front door whose middle is this near to a facade lies in it.
const IN_A_FACADE: f64 = 0.01;
/// A side at exactly 45 degrees faces both ways, whatever rounding does to its cosine.
const COSINE_ROUNDING: f64 = 1e-9;

impl Problem {
    /// A rectangle of the design, grown by some ticks, with its sides on multiples of `stride`.
    pub(super) fn tile(&self, rect: Rect, margin: f64, stride: i32) -> Tile {
        Tile {
            low: self.lattice.ticks((rect.x0, rect.y0)).map(|at| rounded(at - margin, stride)),
            high: self.lattice.ticks((rect.x1, rect.y1)).map(|at| rounded(at + margin, stride)),
        }
    }

    /// It has so much of one of these sides, or nearly all of the longest if none is that long.
    pub(super) fn front(
        &self,
        slot: usize,
        sides: impl Iterator<Item = Segment>,
        least: f64,
        purpose: Purpose,
    ) -> Condition {
        let mut frontages: Vec<_> = sides.map(|side| Frontage::new(side, &self.lattice)).collect();
        let least =
            least.min(NEARLY_ALL * frontages.iter().map(|it| it.length).fold(1.0, f64::max));
        frontages.retain(|frontage| frontage.length >= least);
        Condition::Front { slot, frontages, least, purpose }
    }

    pub(super) fn on(&self, slot: usize, side: Option<Direction>) -> Condition {
        if !self.brief.is_real() {
            return Condition::OnContour { slot, side };
        }
        let sides = self.floors[self.slots[slot].floor].outline.sides();
        let sides = sides.filter(|&it| side.is_none_or(|side| faces(it, side)));
        self.front(slot, sides, self.ticks(ON_WALL), Purpose::Contact)
    }

    pub(super) fn window(&self, slot: usize) -> Condition {
        let floor = &self.floors[self.slots[slot].floor];
        let facades =
            floor.facades.iter().flat_map(|&facade| beside_entrance(facade, floor.entrance));
        self.front(slot, facades, self.ticks(WINDOW_WALL), Purpose::Window)
    }

    /// A space's slot on the floor that has the entrance, or else its lowest.
    pub(super) fn entered_slot(&self, space: usize) -> usize {
        let slots = &self.slots_of[space];
        let has_entrance = |slot: &&usize| self.floors[self.slots[**slot].floor].entrance.is_some();
        *slots.iter().find(has_entrance).unwrap_or(&slots[0])
    }

    pub(super) fn entered(&self, slot: usize) -> Condition {
        let floor = &self.floors[self.slots[slot].floor];
        match floor.threshold(THRESHOLD, self.partition * self.lattice.tick, &self.lattice) {
            Some(tile) => Condition::Entered { slot, tile },
            None => self.front(
                slot,
                floor.outline.sides(),
                self.ticks(ENTRANCE_WALL),
                Purpose::Entrance,
            ),
        }
    }

    pub(super) fn at(&self, slot: usize, corners: [Point; 2]) -> Condition {
        let [a, b] = corners.map(|corner| self.lattice.point(corner));
        let ground = self.ground_of(slot);
        let mut tile = self.tile(Rect::between(a, b), self.partition / 2.0, self.lattice.stride);
        // A side on the outer wall is wherever that is, on the grid or off it.
        for axis in 0..2 {
            if (tile.low[axis] - ground.bounds.low[axis]).abs() <= self.lattice.stride {
                tile.low[axis] = ground.bounds.low[axis];
            }
            if (tile.high[axis] - ground.bounds.high[axis]).abs() <= self.lattice.stride {
                tile.high[axis] = ground.bounds.high[axis];
            }
        }
        Condition::At { slot, tiles: vec![ground.trimmed(tile).unwrap_or(tile)] }
    }

    pub(super) fn inside(&self, slot: usize, zone: &polygon::Ring) -> Condition {
        let zone = self.lattice.polygon(&Polygon::inside(zone.clone()));
        let allowed =
            self.tile(zone.bounds().unwrap_or(Rect::between((0.0, 0.0), (0.0, 0.0))), 0.0, 1);
        // Half of a partition may stand outside the zone.
        let zone =
            polygon::grown(&[zone], self.partition * self.lattice.tick / 2.0 + ZONE_ROUNDING);
        let outside = polygon::difference(&self.floors[self.slots[slot].floor].area, &zone);
        Condition::Outside { slot, region: Region::new(&outside, &self.lattice), allowed }
    }
}

/// Whether a side, with the floor on its left, is turned to that point of the compass more than to
/// the next.
pub(super) fn faces(side: Segment, toward: Direction) -> bool {
    -dot(left_of(heading(side)), toward.unit()) >= std::f64::consts::FRAC_1_SQRT_2 - COSINE_ROUNDING
}

/// What the front door leaves of a facade.
fn beside_entrance(facade: Segment, entrance: Option<Segment>) -> Vec<Segment> {
    match entrance.filter(|&door| polygon::distance_to(facade, polygon::middle(door)) < IN_A_FACADE)
    {
        Some(door) => {
            let [first, last] = door.map(|jamb| polygon::nearest_on(facade, jamb));
            vec![[facade[0], first], [last, facade[1]]]
        }
        None => vec![facade],
    }
}
