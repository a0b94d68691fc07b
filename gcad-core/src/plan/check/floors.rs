//! Whether a floor in real units can hold what is asked of it.
//!
//! An error follows from bounds that hold of every layout. A warning assumes rooms of usual shapes.

use std::f64::consts::PI;

use super::spaces::{self, Demand};
use super::{IMPOSSIBLE, Measures};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::{Brief, Floor, SpaceKind};
use crate::plan::needs::{Rule, Site};
use crate::plan::read::CONTRADICTION;
use crate::space::polygon::{self, Polygon, length};
use crate::text::counted;

/// The least width of a window, in metres.
const WINDOW: f64 = 0.6;
/// No space is taken to be narrower than this, in metres, if it has no `min-side`.
const NARROWEST: f64 = 0.5;
/// What a length may be short of, in metres, and an area, in square metres, and still count.
const LENGTH_SLACK: f64 = 0.02;
const AREA_SLACK: f64 = 0.02;
/// The share of a floor that may be left over in nooks.
const NOOKS: f64 = 0.01;
/// The perimeter of a room seven times as long as it is wide, over the root of its area.
const LONG_ROOM: f64 = 6.0;
/// Niches may make a perimeter so many times longer.
const WITH_NICHES: f64 = 1.25;
/// Each width that is tried against a floor costs a Boolean operation.
const MOST_WIDTHS: usize = 8;

struct Review<'a> {
    brief: &'a Brief,
    floor: &'a Floor,
    site: &'a Site,
    /// The outline less the obstacles.
    free: Vec<Polygon>,
    demands: &'a [Demand],
    measures: Measures,
}

pub(super) fn review(
    brief: &Brief,
    (floor, site): (&Floor, &Site),
    demands: &[Demand],
    measures: Measures,
) -> Vec<Diagnostic> {
    let obstacles: Vec<_> = site.obstacles.iter().map(|(_, obstacle)| obstacle.clone()).collect();
    let free = polygon::difference(std::slice::from_ref(&site.outline), &obstacles);
    let review = Review { brief, floor, site, free, demands, measures };
    if let Some(crowding) = review.too_much() {
        return vec![crowding];
    }
    let mut found = review.too_wide();
    found.extend(review.too_long());
    found.extend(review.misplaced());
    found.extend(review.too_little().or_else(|| review.too_many_windows()));
    found
}

impl Review<'_> {
    fn spaces(&self) -> impl Iterator<Item = (usize, &Demand)> + Clone {
        self.floor.spaces().map(|space| (space, &self.demands[space]))
    }

    fn boundary(&self) -> f64 {
        self.free.iter().map(Polygon::perimeter).sum()
    }

    /// The area of the partitions around spaces whose perimeters add up to this. Each space has
    /// half of a partition along all of its perimeter that is not the floor's.
    fn partitions(&self, perimeters: f64) -> f64 {
        (perimeters - self.boundary()).max(0.0) * self.brief.needs.partition / 2.0
    }

    fn too_much(&self) -> Option<Diagnostic> {
        let least: f64 = self.spaces().map(|(_, demand)| demand.least_area()).sum();
        let walled = self.spaces().filter(|&(space, demand)| {
            self.brief.spaces[space].kind == SpaceKind::Room && !demand.may_be_open
        });
        // No shape has a shorter perimeter than a disc.
        let walls =
            self.partitions(walled.map(|(_, it)| 2.0 * (PI * it.least_area()).sqrt()).sum());
        let has = polygon::area(&self.free);
        let slack = self.measures.square_metres(AREA_SLACK) * self.spaces().count() as f64;
        if has > 0.0 && least + walls <= has + slack.min(NOOKS * has) {
            return None;
        }
        let [need, partitions, floor] = [least, walls, has].map(|area| self.measures.area(area));
        let message = if has == 0.0 {
            "nothing of this floor is left for its spaces".to_owned()
        } else if least > has {
            format!("the spaces need {need}, and the floor has {floor}")
        } else {
            format!(
                "the spaces need {need} and their partitions at least {partitions}, and the floor has {floor}"
            )
        };
        let error = Diagnostic::error(CONTRADICTION, self.floor.span, message);
        Some(error.with_hint("lower the spaces' limits, or take a space out"))
    }

    fn too_little(&self) -> Option<Diagnostic> {
        let most: f64 = self.spaces().map(|(_, demand)| demand.area.most).sum();
        if self.floor.has_gaps || most.is_infinite() {
            return None;
        }
        let has = polygon::area(&self.free);
        let corners = self.brief.needs.partition.powi(2) * self.spaces().count() as f64;
        let is_short = |perimeter: &dyn Fn(usize, &Demand) -> f64| {
            let perimeters = self.spaces().map(|(space, demand)| perimeter(space, demand)).sum();
            most + self.partitions(perimeters) + corners < (1.0 - NOOKS) * has
        };
        // A strip of the least width.
        let longest = |_, demand: &Demand| {
            let width = demand.min_side.max(self.measures.metres(NARROWEST));
            2.0 * WITH_NICHES * (demand.area.most / width + width)
        };
        let usual = |space: usize, demand: &Demand| match self.brief.spaces[space].kind {
            SpaceKind::Corridor => longest(space, demand),
            SpaceKind::Room | SpaceKind::Stairs => LONG_ROOM * demand.area.most.sqrt(),
        };
        let [cover, floor] = [most, has].map(|area| self.measures.area(area));
        let message = format!(
            "the spaces cover at most {cover}, and partitions cannot fill the rest of the floor's {floor}"
        );
        let finding = if is_short(&longest) {
            Diagnostic::error(CONTRADICTION, self.floor.span, message)
        } else if is_short(&usual) {
            Diagnostic::warning(IMPOSSIBLE, self.floor.span, message)
        } else {
            return None;
        };
        let hint = "let the spaces be larger, add a `(corridor hall (parts any))`, or allow waste with `(gaps)`";
        Some(finding.with_hint(hint))
    }

    fn too_many_windows(&self) -> Option<Diagnostic> {
        let lit: Vec<_> = self.spaces().filter(|(_, demand)| demand.has_window).collect();
        let facade: f64 = self.site.facades.iter().copied().map(length).sum();
        let has = self.measures.length(facade);
        let hint = "add a `facade`, or take `(window)` from some of the spaces";
        let window = self.measures.metres(WINDOW);
        let least = window * lit.len() as f64;
        if least > facade + self.measures.metres(LENGTH_SLACK) {
            let windows = counted(lit.len(), "window");
            let least = self.measures.length(least);
            let message = format!("the facade is {has} long, and has to be {least} for {windows}");
            return Some(
                Diagnostic::error(CONTRADICTION, self.floor.span, message).with_hint(hint),
            );
        }
        // A rectangle takes its whole width of a facade, unless it reaches past one of the ends.
        let width = |&(space, demand): &(usize, &Demand)| match self.brief.needs.traits[space].parts
        {
            Some(1) => demand.min_side.max(window),
            _ => window,
        };
        let mut widths: Vec<_> = lit.iter().map(width).collect();
        widths.sort_by(|a, b| b.total_cmp(a));
        widths.iter_mut().take(2 * self.site.facades.len()).for_each(|width| *width = window);
        let need: f64 = widths.iter().sum();
        (need > facade + self.measures.metres(LENGTH_SLACK)).then(|| {
            let count = lit.len();
            let need = self.measures.length(need);
            let message = format!(
                "the facade is {has} long, and the {count} spaces with a window take at least {need} side by side"
            );
            Diagnostic::warning(IMPOSSIBLE, self.floor.span, message).with_hint(hint)
        })
    }

    fn too_wide(&self) -> Vec<Diagnostic> {
        let mut widths: Vec<_> = self.spaces().map(|(_, demand)| demand.min_side).collect();
        widths.sort_by(|a, b| b.total_cmp(a));
        widths.dedup();
        let is_too_wide = |width: &f64| {
            let reach = (width - self.measures.metres(LENGTH_SLACK)) / 2.0;
            reach > 0.0 && polygon::grown(&self.free, -reach).is_empty()
        };
        let Some(least) = widths.into_iter().take(MOST_WIDTHS).take_while(is_too_wide).last()
        else {
            return Vec::new();
        };
        let error = |(space, demand): (usize, &Demand)| {
            let width = self.measures.length(demand.min_side);
            demand.marking(self.misfit(space, &format!("is nowhere {width} wide")))
        };
        self.spaces().filter(|(_, demand)| demand.min_side >= least).map(error).collect()
    }

    fn too_long(&self) -> Vec<Diagnostic> {
        let bounds = self.site.outline.bounds();
        let diagonal = bounds.map_or(0.0, |it| length([(it.x0, it.y0), (it.x1, it.y1)]));
        let error = |(space, demand): (usize, &Demand)| {
            let side = demand.sides[0].least.max(demand.sides[1].least);
            let lack = || format!("is nowhere {} long", self.measures.length(side));
            (side > diagonal).then(|| demand.marking(self.misfit(space, &lack())))
        };
        self.spaces().filter_map(error).collect()
    }

    fn misfit(&self, space: usize, lack: &str) -> Diagnostic {
        let space = &self.brief.spaces[space];
        let name = quoted(&space.name);
        let floor = quoted(&self.floor.name);
        let message = format!("{name} cannot fit, since the floor {floor} {lack}");
        Diagnostic::error(CONTRADICTION, space.span, message)
    }

    /// Why a zone cannot hold a space, if it cannot.
    fn zone_fault(&self, space: usize, zone: &polygon::Ring) -> Option<String> {
        let zone = [Polygon::inside(zone.clone())];
        let has = polygon::area(&polygon::intersection(&self.free, &zone));
        let need = self.demands[space].least_area();
        if has == 0.0 {
            return Some("this zone holds none of the floor".to_owned());
        }
        (has + self.measures.square_metres(AREA_SLACK) < need).then(|| {
            let name = quoted(&self.brief.spaces[space].name);
            let [has, need] = [has, need].map(|area| self.measures.area(area));
            format!("this zone holds {has} of the floor, and {name} needs {need}")
        })
    }

    /// Places and zones that miss the floor.
    fn misplaced(&self) -> Vec<Diagnostic> {
        let fault = |rule: &Rule| {
            if let Rule::At { space, corners } = *rule {
                // The outline may cut off a corner, and an obstacle may stand in the middle.
                let points = [corners[0], polygon::middle(corners), corners[1]];
                let is_off = self.floor.spaces.contains(space)
                    && !points.iter().any(|&point| self.site.outline.contains(point));
                return is_off.then(|| "this place lies outside the outline".to_owned());
            }
            let Rule::Inside { space, ref zone } = *rule else { return None };
            self.floor.spaces.contains(space).then(|| self.zone_fault(space, zone))?
        };
        let error = |(span, rule)| Some(Diagnostic::error(CONTRADICTION, span, fault(rule)?));
        spaces::outright(self.brief).into_iter().filter_map(error).collect()
    }
}
