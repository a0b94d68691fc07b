//! The pieces of one room so far, with its doors where they leave room for them.

use std::rc::Rc;

use super::passable::{Ground, Target};
use super::placed::Placed;
use super::setting::{Setting, door_target};
use crate::fitout::doors::Site;

/// So that a door stays where it is if moving gains nothing.
const COST_OF_MOVING_A_DOOR: f64 = 0.02;

#[derive(Clone, Debug)]
pub(super) struct Arrangement<'a> {
    pub(super) pieces: Vec<Rc<Placed<'a>>>,
    /// The site of each of the room's doors.
    pub(super) chosen: Vec<usize>,
    pub(super) ground: Ground,
    /// The free floor of the pieces.
    pub(super) targets: Vec<Rc<Target>>,
    pub(super) cost: f64,
}

impl<'a> Arrangement<'a> {
    pub(super) fn empty(setting: &Setting) -> Arrangement<'a> {
        Arrangement {
            pieces: Vec::new(),
            chosen: setting.own_doors().iter().map(|&it| setting.doors.all[it].chosen).collect(),
            ground: setting.ground.clone(),
            targets: Vec::new(),
            cost: 0.0,
        }
    }

    pub(super) fn sites<'s>(&self, setting: &Setting<'s, '_>) -> impl Iterator<Item = &'s Site> {
        sites(setting, &self.chosen)
    }

    /// The sites that the doors take if this piece is added, and how much more they then cost.
    /// `None` if some door has nowhere to go.
    pub(super) fn doors_with(
        &self,
        setting: &Setting,
        piece: &Placed,
    ) -> Option<(Vec<usize>, f64)> {
        let own = setting.own_doors();
        let doors = setting.doors;
        let mut chosen = self.chosen.clone();
        let mut extra = 0.0;
        for (slot, &door) in own.iter().enumerate() {
            let sites = &doors.all[door].sites;
            if !piece.covers(&setting.kept_free_by(&sites[chosen[slot]])) {
                continue;
            }
            let site_of = |other: usize| match own.iter().position(|&it| it == other) {
                Some(slot) => chosen[slot],
                None => doors.all[other].chosen,
            };
            let before = doors.cost_among(door, chosen[slot], site_of);
            let mut least = f64::INFINITY;
            let mut best = None;
            for (index, site) in sites.iter().enumerate() {
                // Sites are listed by their own cost, which a clash only adds to.
                if site.cost >= least {
                    break;
                }
                let floor = setting.kept_free_by(site);
                if !piece.covers(&floor)
                    && !self.pieces.iter().any(|other| other.covers(&floor))
                    && suits_other_room(setting, doors.all[door].site(), site)
                {
                    let cost = doors.cost_among(door, index, site_of);
                    if cost < least {
                        least = cost;
                        best = Some(index);
                    }
                }
            }
            chosen[slot] = best?;
            extra += (least - before).max(0.0) + COST_OF_MOVING_A_DOOR;
        }
        Some((chosen, extra))
    }

    pub(super) fn add(&mut self, piece: Rc<Placed<'a>>) {
        piece.blocks.iter().for_each(|&block| self.ground.add(block));
        self.targets.extend(self.ground.targets_at(&piece.access).into_iter().map(Rc::new));
        self.pieces.push(piece);
    }

    /// The doors, and what lies beyond the open sides.
    pub(super) fn entries(&self, setting: &Setting) -> Vec<Target> {
        let target = |site| door_target(site, setting.room, setting.storey.passage);
        self.sites(setting).map(target).chain(setting.targets.iter().cloned()).collect()
    }

    pub(super) fn is_passable(&self, setting: &Setting) -> bool {
        let entries = self.entries(setting);
        self.ground.joins(entries.iter().chain(self.targets.iter().map(Rc::as_ref)))
    }
}

fn sites<'s>(setting: &Setting<'s, '_>, chosen: &[usize]) -> impl Iterator<Item = &'s Site> {
    let doors = setting.doors;
    setting.own_doors().iter().zip(chosen).map(move |(&door, &site)| &doors.all[door].sites[site])
}

/// Once the room behind a door has furniture, the door stays in its hole and only its leaf changes.
fn suits_other_room(setting: &Setting, now: &Site, site: &Site) -> bool {
    let Some(other) = site.rooms().find(|&room| room != setting.room) else { return true };
    let pieces = &setting.storey.pieces[other];
    let is_hit = |sweep| pieces.iter().any(|piece| piece.covers(&sweep));
    pieces.is_empty() || (site.has_hole_of(now) && !site.sweep().is_some_and(is_hit))
}
