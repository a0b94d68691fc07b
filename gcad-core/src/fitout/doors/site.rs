//! One way to build a door: its hole, and its leaf.

use crate::design::fabric::{Opening, OpeningKind};
use crate::fitout::geometry::{Frame, OFF_LINE, OrientedRect, Span, TOUCH};
use crate::space::Rect;
use crate::space::polygon::{Polygon, Segment, length, middle};

const HEIGHT: f64 = 2.1;
/// The floor before a door that no other door should sweep.
const THRESHOLD: f64 = 0.35;
/// A wider door slides.
const WIDEST_LEAF: f64 = 1.3;
/// The straight pieces that stand for the arc of a leaf.
const ARC_STEPS: u32 = 8;
/// A wall further than this behind a leaf is as good as none.
pub(super) const FAR_WALL: f64 = 2.0;
/// A leaf needs a wall behind it from this far out, since the wall of the door itself does not
/// count.
const BEHIND_FROM: f64 = 0.3;
/// A wall this near behind a leaf stops it, and one this near leaves room for a cupboard that does.
const WALL_BEHIND: f64 = 0.2;
const CUPBOARD_BEHIND: f64 = 0.75;
/// The square that a leaf sweeps lies within so many widths of its hinge: over the root of 2.
const REACH: f64 = 1.5;

// What a place costs, where a missing piece of furniture costs 1.
const COST_SLIDING: f64 = 1.0;
const COST_NO_WALL_BEHIND: f64 = 0.25;
const COST_SWEEPING_A_THRESHOLD: f64 = 0.3;

/// One way to build a door.
#[derive(Clone, Debug)]
pub(in crate::fitout) struct Site {
    pub(in crate::fitout) kind: OpeningKind,
    /// At the hinge, along the opening and facing into `room`.
    pub(in crate::fitout) frame: Frame,
    pub(in crate::fitout) width: f64,
    /// From the line of the opening to the faces of its wall.
    pub(in crate::fitout) reveal: f64,
    pub(in crate::fitout) room: usize,
    pub(in crate::fitout) other: Option<usize>,
    pub(in crate::fitout) cost: f64,
}

impl Site {
    pub(in crate::fitout) fn ends(&self) -> Segment {
        [self.frame.origin, self.frame.point(self.width, 0.0)]
    }

    /// The square around what its leaf sweeps.
    pub(in crate::fitout) fn sweep(&self) -> Option<OrientedRect> {
        (self.kind == OpeningKind::SwingDoor).then(|| self.floor_in(self.room, self.width))
    }

    /// The floor before it in one of its rooms.
    pub(in crate::fitout) fn floor_in(&self, room: usize, depth: f64) -> OrientedRect {
        let frame = if room == self.room { self.frame } else { self.frame.facing_back() };
        frame.rect(Span::new(0.0, self.width), Span::new(self.reveal, self.reveal + depth))
    }

    pub(in crate::fitout) fn rooms(&self) -> impl Iterator<Item = usize> + use<> {
        std::iter::once(self.room).chain(self.other)
    }

    pub(in crate::fitout) fn has_hole_of(&self, other: &Site) -> bool {
        length([middle(self.ends()), middle(other.ends())]) + (self.width - other.width).abs()
            < TOUCH
    }

    /// What it costs to have both. It is infinite if they collide.
    pub(super) fn clash(&self, other: &Site) -> f64 {
        let hole = |site: &Site| {
            site.frame.rect(Span::new(0.0, site.width), Span::new(-OFF_LINE, OFF_LINE))
        };
        let leaves_meet = self.sweep().zip(other.sweep()).is_some_and(|(a, b)| a.overlaps(&b));
        if leaves_meet || hole(self).overlaps(&hole(other)) {
            return f64::INFINITY;
        }
        let sweeps = |a: &Site, b: &Site| {
            a.sweep().is_some_and(|sweep| sweep.overlaps(&b.floor_in(a.room, THRESHOLD)))
        };
        if sweeps(self, other) || sweeps(other, self) { COST_SWEEPING_A_THRESHOLD } else { 0.0 }
    }

    pub(in crate::fitout) fn opening(&self) -> Opening {
        let face = self.frame.moved(0.0, self.reveal);
        let on_arc = |step: u32| {
            let angle = std::f64::consts::FRAC_PI_2 * f64::from(step) / f64::from(ARC_STEPS);
            face.point(self.width * angle.cos(), self.width * angle.sin())
        };
        let sector = || std::iter::once(face.origin).chain((0..=ARC_STEPS).map(on_arc)).collect();
        Opening {
            kind: self.kind,
            ends: self.ends(),
            room: self.room,
            other: self.other,
            inward: self.frame.out,
            swing: self.sweep().map(|_| Polygon::inside(sector())).unwrap_or_default(),
            sill: 0.0,
            height: HEIGHT,
        }
    }

    /// This opening with a leaf on either jamb, where that has room to swing among these sides.
    /// They may reach into its sweep by `rub`.
    pub(in crate::fitout) fn hung(
        &self,
        sides: &[Segment],
        rub: f64,
    ) -> impl Iterator<Item = Site> {
        let jambs = [self.frame, self.frame.moved(self.width, 0.0).mirrored()];
        jambs.into_iter().filter(|_| self.width <= WIDEST_LEAF).filter_map(move |frame| {
            let face = frame.moved(0.0, self.reveal);
            let inset = OFF_LINE.max(rub);
            let sweep =
                face.rect(Span::new(inset, self.width - inset), Span::new(inset, self.width - rub));
            let shadows =
                sides.iter().filter_map(|&it| face.shadow(it, Span::new(BEHIND_FROM, self.width)));
            let behind =
                shadows.filter(|it| it.from < OFF_LINE).map(|it| -it.to).fold(FAR_WALL, f64::min);
            // A wall, or a cupboard, stops the leaf. Otherwise the nearer corner is still better.
            let stop = match behind {
                ..=WALL_BEHIND => 0.0,
                ..=CUPBOARD_BEHIND => COST_NO_WALL_BEHIND / 2.0,
                _ => COST_NO_WALL_BEHIND * (0.5 + behind / FAR_WALL),
            };
            let kind = OpeningKind::SwingDoor;
            let cost = self.cost + stop;
            let is_free = !sides.iter().any(|&side| sweep.is_crossed_by(side));
            is_free.then_some(Site { kind, frame, cost, ..*self })
        })
    }

    pub(in crate::fitout) fn sliding(&self) -> Site {
        let penalty = if self.width > WIDEST_LEAF { 0.0 } else { COST_SLIDING };
        Site { kind: OpeningKind::SlidingDoor, cost: self.cost + penalty, ..*self }
    }
}

/// A door with its sites, the cheapest first. It has at least one.
#[derive(Clone, Debug)]
pub(in crate::fitout) struct Door {
    pub(in crate::fitout) sites: Vec<Site>,
    pub(in crate::fitout) chosen: usize,
}

impl Door {
    pub(super) fn of(mut sites: Vec<Site>) -> Option<Door> {
        sites.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        (!sites.is_empty()).then_some(Door { sites, chosen: 0 })
    }

    pub(in crate::fitout) fn site(&self) -> &Site {
        &self.sites[self.chosen]
    }

    /// Around all that its leaf could sweep.
    pub(super) fn range(&self) -> Rect {
        let around = |site: &Site| {
            let (x, y) = site.frame.origin;
            let reach = REACH * site.width + site.reveal;
            Rect::between((x - reach, y - reach), (x + reach, y + reach))
        };
        self.sites.iter().map(around).fold(around(self.site()), Rect::union)
    }
}
