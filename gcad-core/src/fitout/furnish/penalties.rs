//! The penalties of a place that a piece could take. A missing piece costs about 1.

use super::arrangement::Arrangement;
use super::poses::{OVER_THE_SILL, Pose};
use super::setting::{OpenSide, Setting};
use crate::fitout::catalogue::Stands;
use crate::fitout::geometry::{Frame, OrientedRect, Span};
use crate::space::polygon::{Point, Segment, between, cross, distance_to, length, middle};

/// A piece is against what is no further from it than this.
const AGAINST: f64 = 0.12;
/// A wall may step back so far behind a piece.
const RECESS: f64 = 0.26;
/// A piece in the open likes so much floor around it.
const ELBOW_ROOM: f64 = 0.9;
/// Beyond these distances, nothing is gained by going further away, or lost.
const AWAY: f64 = 1.5;
const FAR: f64 = 6.0;
/// The floor before an open side that people cross.
const BEFORE_AN_OPEN_SIDE: f64 = 0.6;
/// Only the ways between the first so many entries count.
const MOST_ENTRIES: usize = 6;
/// Beyond so many ways that a piece stands in, more cost nothing.
const MOST_CROSSINGS: f64 = 3.0;
/// Further than this from the middle of its stretch, all places are alike.
const FAR_OFF_CENTRE: f64 = 2.0;
/// Being off centre counts so many times more before a partner, and so many times less in the open.
const OFF_CENTRE_FACTOR: f64 = 3.0;
/// The gap beside a piece is measured at this part of its depth, which is near its front.
const FLANK_DEPTH: f64 = 0.8;

const COST_DARKENING: f64 = 2.0;
const COST_UNDER_A_WINDOW: f64 = 0.5;
const COST_BACK_IN_THE_OPEN: f64 = 0.35;
const COST_PARTLY_BACKED: f64 = 0.6;
const COST_PER_METRE_OF_BARE_FLANK: f64 = 0.4;
const COST_SLIT: f64 = 0.12;
const COST_PER_METRE_OFF_CENTRE: f64 = 0.15;
const COST_CRAMPED: f64 = 0.4;
const COST_PER_METRE_TOO_FAR: f64 = 0.09;
const COST_PER_METRE_TOO_NEAR: f64 = 0.25;
const COST_IN_THE_WAY: f64 = 0.5;
const COST_BEHIND_A_DOOR: f64 = 0.25;
const COST_NO_VIEW: f64 = 0.7;
const COST_IN_SIGHT: f64 = 1.2;

/// One end of a piece.
#[derive(Clone, Copy)]
struct Flank {
    depth: f64,
    /// From there to the next thing.
    gap: f64,
}

/// Judges the places for the next piece of an arrangement.
pub(super) struct Scorer<'c, 's, 'a> {
    setting: &'c Setting<'s, 'a>,
    state: &'c Arrangement<'a>,
    /// Just inside the doors and the open sides.
    entries: Vec<Point>,
    /// The floor that doors keep free.
    doorways: Vec<OrientedRect>,
}

impl<'c, 's, 'a> Scorer<'c, 's, 'a> {
    pub(super) fn new(setting: &'c Setting<'s, 'a>, state: &'c Arrangement<'a>) -> Self {
        let doorways: Vec<OrientedRect> =
            state.sites(setting).map(|it| setting.kept_free_by(it)).collect();
        let open = setting.shell.open.iter().map(|side| middle(side.line));
        let entries = doorways.iter().map(OrientedRect::centre).chain(open).collect();
        Scorer { setting, state, entries, doorways }
    }

    /// `None` if the place will not do. It notes what the piece looks at.
    pub(super) fn cost(&self, pose: &mut Pose<'a>) -> Option<f64> {
        let mut cost = self.backing(pose)? + self.position(pose) + self.light(pose);
        cost += self.proximity(pose) + self.traffic(pose);
        if let Some(range) = pose.placed.model.preferences.view {
            cost += self.view(pose, range);
        }
        Some(cost)
    }

    fn blocks(&self) -> impl Iterator<Item = &OrientedRect> {
        self.state.pieces.iter().chain(&self.setting.beyond).flat_map(|piece| &piece.blocks)
    }

    fn distance_to_walls(&self, point: Point) -> f64 {
        self.setting.barriers.iter().map(|&wall| distance_to(wall, point)).fold(FAR, f64::min)
    }

    fn distance_to_anything(&self, point: Point) -> f64 {
        let squared = self.blocks().map(|block| block.distance_squared(point));
        squared.fold(FAR * FAR, f64::min).sqrt().min(self.distance_to_walls(point))
    }

    /// For a back that is not all against a wall. `None` if both its ends stand free.
    fn backing(&self, Pose { placed, rail, .. }: &Pose) -> Option<f64> {
        if !rail.is_wall {
            let belongs_there = placed.model.preferences.stands == Stands::Free;
            return Some(if belongs_there { 0.0 } else { COST_BACK_IN_THE_OPEN });
        }
        let ends = [0.0, placed.width].map(|x| placed.frame.point(x, 0.0));
        let is_on_rail =
            |end: &Point| (rail.span.from..=rail.span.to).contains(&rail.frame.local(*end).0);
        match ends
            .iter()
            .filter(|end| !is_on_rail(end) && self.distance_to_walls(**end) > RECESS)
            .count()
        {
            0 => Some(0.0),
            1 => Some(COST_PARTLY_BACKED),
            _ => None,
        }
    }

    /// For not standing as its kind should: in a corner, in the middle of a wall, or in the open.
    fn position(&self, pose: &Pose) -> f64 {
        let placed = &pose.placed;
        let model = placed.model;
        let flanks = || {
            [0.0, model.width].map(|x| {
                let at_end = model
                    .blocks
                    .iter()
                    .filter(|it| it.rect.x0 - AGAINST < x && x < it.rect.x1 + AGAINST);
                let depth = at_end.map(|block| block.rect.y1).fold(0.0, f64::max);
                let x = x * placed.width / model.width;
                let beside = placed.frame.point(x, depth * FLANK_DEPTH);
                Flank { depth, gap: self.distance_to_anything(beside) }
            })
        };
        let off_centre = COST_PER_METRE_OFF_CENTRE * pose.off_centre.min(FAR_OFF_CENTRE);
        match model.preferences.stands {
            _ if model.preferences.partner.is_some() => {
                let middle = pose.rail.span.middle();
                OFF_CENTRE_FACTOR
                    * COST_PER_METRE_OFF_CENTRE
                    * (pose.rail.frame.local(placed.centre()).0 - middle).abs()
            }
            Stands::Middle => off_centre,
            Stands::Wall => {
                let is_slit = |it: &Flank| (AGAINST..2.0 * AGAINST).contains(&it.gap);
                let is_alone = flanks().iter().all(|it| it.gap > AGAINST);
                COST_SLIT
                    * (flanks().iter().filter(|it| is_slit(it)).count() as f64 / 2.0
                        + f64::from(is_alone))
            }
            Stands::Corner => {
                let [a, b] = flanks();
                let bare: f64 =
                    [a, b].iter().filter(|it| it.gap > AGAINST).map(|it| it.depth).sum();
                let slit = a.gap.min(b.gap).min(AGAINST) / AGAINST;
                COST_PER_METRE_OF_BARE_FLANK * (bare - a.depth.min(b.depth)).max(0.0)
                    + COST_SLIT * slit
            }
            Stands::Free => {
                let corners = placed.bounds().corners().map(|it| self.distance_to_anything(it));
                let lack: f64 = corners.iter().map(|it| (1.0 - it / ELBOW_ROOM).max(0.0)).sum();
                COST_CRAMPED * lack / 4.0 + off_centre / OFF_CENTRE_FACTOR
            }
        }
    }

    /// For darkening a window, or standing under one that it should keep off.
    fn light(&self, Pose { placed, .. }: &Pose) -> f64 {
        let shuns_windows = placed.model.preferences.away.iter().any(|thing| thing == "window");
        let back = placed.frame.rect(Span::new(0.0, placed.width), Span::new(0.0, RECESS));
        let off_windows = || placed.model.off_windows.iter().map(|&point| placed.place(point));
        let mut cost = 0.0;
        for window in &self.setting.windows {
            let heights = placed.blocks.iter().zip(&placed.model.blocks);
            let mut tall = heights.filter(|(_, block)| block.height > window.sill + OVER_THE_SILL);
            if tall.any(|(block, _)| block.overlaps(&window.before)) {
                cost += COST_DARKENING;
            } else if (shuns_windows && back.overlaps(&window.before))
                || off_windows().any(|it| window.before.distance_squared(it) < AGAINST * AGAINST)
            {
                cost += COST_UNDER_A_WINDOW;
            }
        }
        cost
    }

    /// For being far from what it should be near, and near to what it should not.
    fn proximity(&self, Pose { placed, .. }: &Pose) -> f64 {
        let preferences = &placed.model.preferences;
        let bounds = placed.bounds();
        let near = preferences.near.iter().filter_map(|thing| self.distance(&bounds, thing));
        let shunned = preferences.away.iter().filter(|thing| *thing != "window");
        let away = shunned.filter_map(|thing| self.distance(&bounds, thing));
        near.map(|distance| COST_PER_METRE_TOO_FAR * distance.min(FAR)).sum::<f64>()
            + away.map(|it| COST_PER_METRE_TOO_NEAR * (AWAY - it).max(0.0)).sum::<f64>()
    }

    /// To the nearest window, door, piece of a kind, or way to a room of a use.
    fn distance(&self, bounds: &OrientedRect, thing: &str) -> Option<f64> {
        let setting = self.setting;
        let nearest = |points: &mut dyn Iterator<Item = Point>| {
            points.map(|point| bounds.distance_squared(point)).reduce(f64::min).map(f64::sqrt)
        };
        match thing {
            "window" => nearest(&mut setting.windows.iter().map(|it| it.before.centre())),
            "door" => nearest(&mut self.entries.iter().copied()),
            _ => {
                let pieces = self.state.pieces.iter().chain(&setting.beyond);
                let blocks = pieces.filter(|it| it.model.kind == thing).flat_map(|it| &it.blocks);
                let gaps = blocks.map(|block| length(bounds.gap_to(block)));
                gaps.reduce(f64::min).or_else(|| {
                    let sites = self.state.sites(setting);
                    let sites =
                        sites.filter(|it| setting.usage_behind(it).is_some_and(|it| it == thing));
                    let open = setting.shell.open.iter();
                    let open =
                        open.filter(|it| setting.usage_of(it.beyond).is_some_and(|it| it == thing));
                    nearest(
                        &mut sites
                            .map(|site| site.ends())
                            .chain(open.map(|it| it.line))
                            .map(middle),
                    )
                })
            }
        }
    }

    /// For standing between two entries, behind a door, before an open side, or before a sofa.
    fn traffic(&self, Pose { placed, .. }: &Pose) -> f64 {
        let entries = &self.entries[..self.entries.len().min(MOST_ENTRIES)];
        let ways = (0..entries.len()).flat_map(|a| (0..a).map(move |b| [entries[a], entries[b]]));
        let crossed = ways.filter(|&way| placed.blocks.iter().any(|it| it.is_crossed_by(way)));
        let mut cost = COST_IN_THE_WAY * ((crossed.count() as f64).min(MOST_CROSSINGS) / 2.0);
        for &OpenSide { line, .. } in &self.setting.shell.open {
            if placed.covers(
                &Frame::of(line)
                    .rect(Span::new(0.0, length(line)), Span::new(0.0, BEFORE_AN_OPEN_SIDE)),
            ) {
                cost += COST_IN_THE_WAY * (placed.model.depth / length(line)).min(1.0);
            }
        }
        let depth = placed.model.depth;
        let front =
            placed.frame.rect(Span::new(0.0, placed.width), Span::new(depth, depth + RECESS));
        if self.doorways.iter().any(|doorway| doorway.overlaps(&front)) {
            cost += COST_BEHIND_A_DOOR;
        }
        let mut sights = self.state.pieces.iter().filter_map(|piece| piece.sight);
        if placed.model.preferences.partner.is_none() && sights.any(|sight| placed.covers(&sight)) {
            cost += COST_IN_SIGHT;
        }
        cost
    }

    /// A piece with a view looks at a blank wall, at the right distance, with nothing between.
    fn view(&self, Pose { placed, .. }: &mut Pose, range: Span) -> f64 {
        /// Half the width of the wall that must be blank.
        const SCREEN: f64 = 0.6;
        let front = placed.frame.moved(placed.width / 2.0, placed.model.depth);
        let depth = |x: f64, lines: &mut dyn Iterator<Item = Segment>| {
            lines
                .filter_map(|it| ray_to(front.point(x, 0.0), front.out, it))
                .fold(2.0 * FAR, f64::min)
        };
        let distance = depth(0.0, &mut self.setting.floor.sides());
        let sight = front.rect(Span::new(-SCREEN, SCREEN), Span::new(0.0, distance.min(range.to)));
        placed.sight = Some(sight);
        let screen = front.rect(Span::new(-SCREEN, SCREEN), Span::new(distance - RECESS, distance));
        let is_wall = |x: f64| {
            (depth(x, &mut self.setting.shell.walls.iter().copied()) - distance).abs() < RECESS
        };
        let windows = self.setting.windows.iter().map(|window| &window.before);
        let is_blank = is_wall(-SCREEN)
            && is_wall(SCREEN)
            && !windows.chain(&self.doorways).any(|it| it.overlaps(&screen))
            && !self.blocks().any(|block| block.overlaps(&sight));
        let amiss = (range.from - distance).max(distance - range.to).max(0.0);
        COST_NO_VIEW
            * if is_blank { amiss.min(1.0) } else { 1.0 + (range.from - distance).max(0.0) }
    }
}

/// How far a ray gets before it meets a segment.
fn ray_to(from: Point, way: Point, [a, b]: Segment) -> Option<f64> {
    let side = between(a, b);
    let offset = between(from, a);
    let [distance, share] = [side, way].map(|it| cross(offset, it) / cross(way, side));
    (distance >= 0.0 && (0.0..=1.0).contains(&share)).then_some(distance)
}
