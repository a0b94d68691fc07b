//! What is given of each floor, in the design's frame.

use smol_str::SmolStr;

use crate::plan::brief::Brief;
use crate::plan::local::geometry::{Frontage, Ground, Lattice, Tile};
use crate::plan::needs::Site;
use crate::space::polygon::{self, Polygon, Segment, along, heading, left_of, middle};

/// A stretch that is found on a side lies within this distance of it, in metres.
const ON_A_SIDE: f64 = 0.01;
/// The floor behind the front door is taken from so many metres on, clear of a slanted wall's
/// steps.
const THRESHOLD_START: f64 = 0.2;
/// The part of a tick by which that floor may reach past a line before it takes the next tick.
const THRESHOLD_GIVE: f64 = 0.1;

/// Lengths outside `ground` are in metres. All but `ground` and `slots` is empty without a unit.
#[derive(Debug, Default)]
pub(in crate::plan) struct Floor {
    pub(in crate::plan) ground: Ground,
    pub(in crate::plan) slots: Vec<usize>,
    pub(in crate::plan) outline: Polygon,
    pub(in crate::plan) obstacles: Vec<(SmolStr, Polygon)>,
    /// The outline less the obstacles.
    pub(in crate::plan) area: Vec<Polygon>,
    /// With the floor on their left, as the entrance too.
    pub(in crate::plan) facades: Vec<Segment>,
    pub(in crate::plan) entrance: Option<Segment>,
}

pub(in crate::plan) fn floors(brief: &Brief, lattice: &Lattice) -> Vec<Floor> {
    let partition = brief.needs.partition * lattice.metres_per_unit;
    let floor = |index: usize| match brief.needs.sites.get(index) {
        Some(site) => Floor::new(site, partition, lattice),
        None => {
            let largest = Tile { low: [0, 0], high: brief.extent.map(|side| side.most) };
            Floor { ground: Ground::rectangle(largest), ..Floor::default() }
        }
    };
    (0..brief.floors().len()).map(floor).collect()
}

impl Floor {
    fn new(site: &Site, partition: f64, lattice: &Lattice) -> Floor {
        let outline = lattice.polygon(&site.outline);
        let obstacles = site.obstacles.iter().map(|(name, it)| (name.clone(), lattice.polygon(it)));
        let obstacles: Vec<_> = obstacles.collect();
        let holes: Vec<_> = obstacles.iter().map(|(_, shape)| shape.clone()).collect();
        let area = polygon::difference(std::slice::from_ref(&outline), &holes);
        let facing_in = |stretch: Segment| {
            let [a, b] = stretch.map(|point| lattice.point(point));
            let probe = along(middle([a, b]), left_of(heading([a, b])), ON_A_SIDE);
            if area.iter().any(|piece| piece.contains(probe)) { [a, b] } else { [b, a] }
        };
        Floor {
            ground: Ground::new(&area, partition, lattice),
            slots: Vec::new(),
            facades: site.facades.iter().copied().map(facing_in).collect(),
            entrance: site.entrance.map(facing_in),
            outline,
            obstacles,
            area,
        }
    }

    /// The sides of the floor that lie along a shape's, with the floor on their left.
    pub(in crate::plan) fn sides_along<'a>(
        &'a self,
        shape: &'a Polygon,
    ) -> impl Iterator<Item = Segment> {
        let is_on = |side: &Segment| {
            shape.sides().any(|its| polygon::distance_to(its, middle(*side)) < ON_A_SIDE)
        };
        self.area.iter().flat_map(Polygon::sides).filter(is_on)
    }

    pub(in crate::plan) fn facade_frontages(&self, lattice: &Lattice) -> Vec<Frontage> {
        self.facades.iter().map(|&facade| Frontage::new(facade, lattice)).collect()
    }

    /// The floor to some depth behind the front door, if that is given, with room for a partition
    /// at each jamb.
    pub(in crate::plan) fn threshold(
        &self,
        depth: f64,
        partition: f64,
        lattice: &Lattice,
    ) -> Option<Tile> {
        let [from, to] = self.entrance?;
        let way = heading([from, to]);
        let jambs = [along(from, way, -partition / 2.0), along(to, way, partition / 2.0)];
        let behind = |depth| jambs.map(|jamb| lattice.ticks(along(jamb, left_of(way), depth)));
        let corners = [behind(THRESHOLD_START), behind(depth)].concat();
        // A little give, so that a door that fills a niche is not held to be wider than it.
        let least = |axis: usize| corners.iter().map(|it| it[axis]).fold(f64::INFINITY, f64::min);
        let most =
            |axis: usize| corners.iter().map(|it| it[axis]).fold(f64::NEG_INFINITY, f64::max);
        let tile = Tile {
            low: [0, 1].map(|axis| (least(axis) + THRESHOLD_GIVE).floor() as i32),
            high: [0, 1].map(|axis| (most(axis) - THRESHOLD_GIVE).ceil() as i32),
        };
        Some(self.within_ground(tile))
    }

    /// The tile, cut back until it is all ground: a door may stand hard against a corner.
    fn within_ground(&self, mut tile: Tile) -> Tile {
        while tile.shorter_side() > 1 && self.ground.area(tile) < tile.area() {
            let cuts = [0, 1].map(|axis| {
                [tile.split(axis, tile.low[axis] + 1)[1], tile.split(axis, tile.high[axis] - 1)[0]]
            });
            let share = |it: &Tile| self.ground.area(*it) / it.area();
            let best = cuts.concat().into_iter().max_by(|a, b| share(a).total_cmp(&share(b)));
            tile = best.unwrap_or_default();
        }
        tile
    }
}
