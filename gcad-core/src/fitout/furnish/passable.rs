//! Whether the furniture leaves a way between all that must be reached.
//!
//! This is asked of every arrangement that the search keeps, so it looks only at the gaps between
//! things. Two things are *linked* if the disc cannot pass between them. Two places of the disc are
//! then connected just if no cycle of links has one of them inside and the other outside.

use crate::fitout::geometry::OrientedRect;
use crate::space::polygon::{Point, length};
use crate::space::walking::{Fences, Link, Marks};

/// A gap may be this much narrower than the passage. The proof that follows allows more.
const GIVE: f64 = 0.004;
/// How far a disc must reach into the free floor of a piece.
const FOOTHOLD: f64 = 0.27;
/// And into its other parts, such as the far side of a bed, where one may go sideways.
const TOEHOLD: f64 = 0.03;
/// So many places are kept of each target, in case a narrow gap runs between them.
const PLACES: usize = 2;
/// A multiplicative hash, by 2^64 over the golden ratio. Any rotation that mixes the bits would do.
const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
const HASH_ROTATION: u32 = 23;

/// Somewhere that must be reached: any of these places of the disc's centre, the best first.
pub(super) type Target = Vec<Point>;

/// Walls and pieces, with the gaps between them that are too narrow to pass.
#[derive(Clone, Debug)]
pub(super) struct Ground {
    passage: f64,
    things: Vec<OrientedRect>,
    links: Vec<Link>,
}

/// A place where the disc fits, and the number of the part of the floor that it lies in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stand {
    pub(super) point: Point,
    pub(super) part: u64,
}

impl Ground {
    pub(super) fn new(passage: f64) -> Ground {
        Ground { passage, things: Vec::new(), links: Vec::new() }
    }

    pub(super) fn add(&mut self, thing: OrientedRect) {
        let least = self.passage - GIVE;
        for (index, other) in self.things.iter().enumerate() {
            if thing.separation(other) < least {
                let gap = thing.gap_to(other);
                if length(gap) < least {
                    let path = [thing.centre(), gap[0], gap[1], other.centre()];
                    self.links.push(Link { things: [self.things.len(), index], path });
                }
            }
        }
        self.things.push(thing);
    }

    /// A disc must reach well into the free floor of a piece, and come up to each part of that.
    pub(super) fn targets_at(&self, access: &[OrientedRect]) -> Vec<Target> {
        let mut targets = vec![access.iter().flat_map(|it| self.target_at(it, FOOTHOLD)).collect()];
        if access.len() > 1 {
            let at = |zone| [FOOTHOLD, TOEHOLD].map(|it| self.target_at(zone, it)).concat();
            targets.extend(access.iter().map(at));
        }
        targets
    }

    /// The places on some free floor, and those from which the disc reaches so far into it.
    fn target_at(&self, zone: &OrientedRect, depth: f64) -> Target {
        let radius = self.passage / 2.0;
        let [xs, ys] = [zone.half_width, zone.half_depth].map(|half| {
            let flush = (half - radius).abs();
            let outside = half + (radius - depth).max(0.0);
            [0.0, flush, -flush, outside, -outside]
        });
        // First the nine places on the zone, and then the three beyond each of its sides.
        let inner = (0..9).map(|it| (xs[it % 3], ys[it / 3]));
        let ends =
            (0..6).flat_map(|it| [(xs[3 + it % 2], ys[it / 2]), (xs[it / 2], ys[3 + it % 2])]);
        inner.chain(ends).map(|(x, y)| zone.frame.point(x, y)).collect()
    }

    /// Where the disc can stand at each target.
    pub(super) fn stands<'t>(&self, targets: impl Iterator<Item = &'t Target>) -> Vec<Vec<Stand>> {
        let least = ((self.passage - GIVE) / 2.0).powi(2);
        let fits =
            |point: &Point| self.things.iter().all(|it| it.distance_squared(*point) >= least);
        let of_target = |target: &Target| {
            let points = target.iter().copied().filter(fits).take(PLACES);
            points.map(|point| Stand { point, part: 0 }).collect()
        };
        let mut stands: Vec<Vec<Stand>> = targets.map(of_target).collect();
        let mut all: Vec<&mut Stand> = stands.iter_mut().flatten().collect();
        for chunk in all.chunks_mut(Marks::BITS as usize) {
            let points: Vec<Point> = chunk.iter().map(|stand| stand.point).collect();
            let mut fences = Fences::new(self.things.len(), &points);
            for (number, link) in (1..).zip(&self.links) {
                // A part is known by a hash of the cycles around it.
                let mut inside = fences.close(link);
                while inside != 0 {
                    let part = &mut chunk[inside.trailing_zeros() as usize].part;
                    *part = (part.rotate_left(HASH_ROTATION) ^ number).wrapping_mul(HASH_FACTOR);
                    inside &= inside - 1;
                }
            }
        }
        stands
    }

    pub(super) fn joins<'t>(&self, targets: impl Iterator<Item = &'t Target>) -> bool {
        let stands = self.stands(targets);
        let joins_all = |start: &Stand| stands.iter().all(|it| is_in_part(it, start.part));
        stands.first().is_none_or(|first| first.iter().any(joins_all))
    }
}

pub(super) fn is_in_part(stands: &[Stand], part: u64) -> bool {
    stands.iter().any(|stand| stand.part == part)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fitout::geometry::{Frame, Span};
    use crate::space::polygon::sides;

    #[test]
    fn a_piece_parts_a_room_only_if_both_its_ends_are_too_near_the_walls() {
        let is_joined = |from, to| {
            let mut ground = Ground::new(0.6);
            let room = vec![(0.0, 0.0), (4.0, 0.0), (4.0, 5.0), (0.0, 5.0)];
            sides(&room).for_each(|wall| ground.add(OrientedRect::line(wall)));
            ground.add(Frame::PLAIN.rect(Span { from, to }, Span::new(2.0, 3.0)));
            ground.joins([vec![(1.3, 1.0)], vec![(2.2, 4.0)]].iter())
        };
        assert!(is_joined(0.0, 3.4) && is_joined(0.6, 3.9));
        assert!(!is_joined(0.0, 3.5) && !is_joined(0.5, 3.5));
    }
}
