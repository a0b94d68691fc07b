//! Whether two solutions look alike.
//!
//! A solution is sampled on a lattice of a few hundred points. Each point under a visible Primitive sets one
//! bit, chosen by the point, the Primitive's properties and whether it is wide or tall. So large things count
//! for more than small ones, and comparing two solutions takes a few instructions.
//!
//! That is feature hashing into a bit vector. The distance of two solutions is the Hamming distance of
//! their vectors, as a share of all the bits that they set. A family, or niche, is what lies within a radius.

use serde::{Deserialize, Serialize};

use super::rates::{FAMILY_RADIUS, NEAR_RADIUS, RESIZED_RADIUS};
use crate::engine::Machine;
use crate::hash::mix;
use crate::space::Rect;
use crate::term::TOLERANCE;

/// The length of the vector. Run files hold it, so it cannot change.
const WORDS: usize = 32;
const BITS: usize = WORDS * u64::BITS as usize;
/// About so many points are sampled: a fifth of the bits, so that few collide.
const POINTS: f64 = 400.0;
/// The lattice is set off by this share of its spacing from round numbers, where walls like to stand.
const LATTICE_OFFSET: f64 = 0.618;
/// A very long and thin shape is sampled at no more than so many points along its side.
const MOST_POINTS_ALONG: usize = 128;
/// The multiplier of Fibonacci hashing, which spreads neighbouring columns over the vector.
const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
/// A comparison may end early after each cache line of so many words.
const WORDS_IN_A_LINE: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Likeness {
    bits: [u64; WORDS],
    /// How many bits are set.
    marks: u32,
    /// A hash of the last goal's decisions other than numbers, or 0.
    arrangement: u64,
}

impl Likeness {
    pub(super) fn of(machine: &mut Machine, arrangement: u64) -> Likeness {
        Likeness { arrangement, ..Likeness::of_shapes(&machine.visible_shapes()) }
    }

    /// As a person sees it on a page, where a plan is the same wherever it stands and however large it is.
    /// A search needs the finer likeness above, since to it a shift or a size may be all that matters.
    pub(super) fn normalized(machine: &mut Machine, arrangement: u64) -> Likeness {
        let mut shapes = machine.visible_shapes();
        let area: f64 = shapes.iter().map(|(rect, _)| rect.area()).sum();
        let middle = |coordinate: fn(Rect) -> f64| {
            shapes.iter().map(|&(rect, _)| coordinate(rect) * rect.area()).sum::<f64>() / area
        };
        let x = middle(|rect| rect.x0.midpoint(rect.x1));
        let y = middle(|rect| rect.y0.midpoint(rect.y1));
        let moved = |at_x: f64, at_y: f64| ((at_x - x) / area.sqrt(), (at_y - y) / area.sqrt());
        for (rect, _) in &mut shapes {
            *rect = Rect::between(moved(rect.x0, rect.y0), moved(rect.x1, rect.y1));
        }
        // Things that are all of one kind can be told apart only by how they are turned.
        let minds_turns = shapes.is_sorted_by(|(_, kind), (_, next)| kind == next);
        Likeness { arrangement, ..Likeness::sampled(&shapes, minds_turns) }
    }

    /// From rectangles, each with a hash of its kind.
    pub(super) fn of_shapes(shapes: &[(Rect, u64)]) -> Likeness {
        Likeness::sampled(shapes, true)
    }

    fn sampled(shapes: &[(Rect, u64)], minds_turns: bool) -> Likeness {
        let area: f64 = shapes.iter().map(|(rect, _)| rect.area()).sum();
        // A power of two, so that solutions of about one size share a lattice.
        let density = (POINTS / area).sqrt().log2().round().exp2();
        let index = |at: f64| (at * density + LATTICE_OFFSET).floor() as i64;
        let mut bits = [0_u64; WORDS];
        for &(rect, label) in shapes {
            let excess = if minds_turns { rect.width() - rect.height() } else { 0.0 };
            let kind =
                mix(label, u64::from(excess > TOLERANCE) + 2 * u64::from(excess < -TOLERANCE));
            // Even the smallest thing leaves a mark.
            let span = |low: f64, high: f64| {
                (index(low)..index(high).max(index(low).saturating_add(1))).take(MOST_POINTS_ALONG)
            };
            let columns = span(rect.x0, rect.x1);
            for row in span(rect.y0, rect.y1) {
                let row = mix(kind, row as u64);
                for column in columns.clone() {
                    let hash = row.wrapping_add(column as u64).wrapping_mul(GOLDEN_RATIO);
                    let bit = (hash >> (u64::BITS - BITS.ilog2())) as usize;
                    bits[bit / 64] |= 1 << (bit % 64);
                }
            }
        }
        Likeness { marks: bits.iter().map(|word| word.count_ones()).sum(), bits, arrangement: 0 }
    }

    /// Whether the two are of one family.
    pub(super) fn resembles(&self, other: &Likeness) -> bool {
        let resized = self.arrangement != 0 && self.arrangement == other.arrangement;
        self.is_within(other, if resized { RESIZED_RADIUS } else { FAMILY_RADIUS })
    }

    /// Whether a list is better with only one of the two, if it has others to show.
    pub(super) fn is_near(&self, other: &Likeness) -> bool {
        self.is_within(other, NEAR_RADIUS)
    }

    fn is_within(&self, other: &Likeness, radius: f64) -> bool {
        let allowed = (radius * (f64::from(self.marks) + f64::from(other.marks))) as u32;
        let mut differing = 0;
        self.marks > 0
            && self.bits.chunks(WORDS_IN_A_LINE).zip(other.bits.chunks(WORDS_IN_A_LINE)).all(
                |(ours, theirs)| {
                    differing +=
                        ours.iter().zip(theirs).map(|(a, b)| (a ^ b).count_ones()).sum::<u32>();
                    differing <= allowed
                },
            )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A hall, and a cupboard at this distance from its left end.
    fn plan(hall: u64, cupboard_at: f64) -> Likeness {
        let cupboard = Rect::between((cupboard_at, 10.0), (cupboard_at + 1.0, 11.0));
        Likeness::of_shapes(&[(Rect::between((0.0, 0.0), (20.0, 10.0)), hall), (cupboard, 9)])
    }

    #[test]
    fn large_things_count_for_more_than_small_ones() {
        assert!(plan(1, 0.0) != plan(1, 15.0) && plan(1, 0.0).resembles(&plan(1, 15.0)));
        assert!(!plan(1, 0.0).is_near(&plan(2, 0.0)));
    }

    #[test]
    fn solutions_that_show_nothing_are_never_alike() {
        assert!(!Likeness::of_shapes(&[]).resembles(&Likeness::of_shapes(&[])));
    }
}
