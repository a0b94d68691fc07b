//! Where each door could be, and which of those places go together.

pub(super) mod entrance;
pub(super) mod partition;
mod site;

pub(super) use self::site::Site;
use super::Outcome;
use super::patch::TOUCH;
use super::usage::Role;
use crate::design::fabric::{Fabric, Room};
use crate::space::Rect;

/// A door with its sites, the cheapest first. It has at least one.
#[derive(Clone, Debug)]
pub(super) struct Door {
    pub(super) sites: Vec<Site>,
    pub(super) chosen: usize,
}

/// The doors of a storey.
#[derive(Debug)]
pub(super) struct Doors {
    pub(super) all: Vec<Door>,
    /// For each room, the positions of its doors.
    pub(super) of_room: Vec<Vec<usize>>,
    /// For each door, the others that are near enough to get in its way.
    neighbours: Vec<Vec<usize>>,
}

impl Door {
    pub(super) fn of(mut sites: Vec<Site>) -> Option<Door> {
        sites.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        (!sites.is_empty()).then_some(Door { sites, chosen: 0 })
    }

    pub(super) fn site(&self) -> &Site {
        &self.sites[self.chosen]
    }

    /// Around all that its leaf could sweep.
    fn range(&self) -> Rect {
        let around = |site: &Site| {
            let (x, y) = site.frame.origin;
            let reach = 1.5 * site.width + site.reveal;
            Rect::between((x - reach, y - reach), (x + reach, y + reach))
        };
        self.sites.iter().map(around).fold(around(self.site()), Rect::union)
    }
}

impl Doors {
    /// Gives each door its cheapest site, then moves doors one or two at a time while that pays.
    pub(super) fn settled(all: Vec<Door>, rooms: usize) -> Doors {
        const ROUNDS: usize = 3;
        let mut of_room = vec![Vec::new(); rooms];
        for (index, door) in all.iter().enumerate() {
            door.site().rooms().for_each(|room| of_room[room].push(index));
        }
        let ranges: Vec<Rect> = all.iter().map(Door::range).collect();
        let near = |(index, door): (usize, &Door)| {
            let others = door.site().rooms().flat_map(|room| &of_room[room]).copied();
            others
                .filter(|&it| it != index && ranges[it].intersection(ranges[index]).is_some())
                .collect()
        };
        let neighbours = all.iter().enumerate().map(near).collect();
        let mut doors = Doors { all, of_room, neighbours };
        for _ in 0..ROUNDS {
            let moved = (0..doors.all.len()).filter(|&door| doors.improve(door)).count();
            if moved == 0 {
                break;
            }
        }
        doors
    }

    fn neighbours(&self, door: usize) -> impl Iterator<Item = usize> {
        self.neighbours[door].iter().copied()
    }

    /// What a site costs, given the site of each other door.
    pub(super) fn cost_among(
        &self,
        door: usize,
        site: usize,
        chosen: impl Fn(usize) -> usize,
    ) -> f64 {
        let site = &self.all[door].sites[site];
        let clash = |other: usize| site.clash(&self.all[other].sites[chosen(other)]);
        site.cost + self.neighbours(door).map(clash).sum::<f64>()
    }

    fn cost_at(&self, door: usize, site: usize) -> f64 {
        self.cost_among(door, site, |other| self.all[other].chosen)
    }

    /// Keeps each door that a window may be beside in its hole, so that only its leaf can change.
    pub(super) fn pin_beside_windows(&mut self, rooms: &[Room]) {
        for door in &mut self.all {
            let now = door.site().clone();
            if now.other.is_none() || now.rooms().any(|it| Role::of(&rooms[it]) == Role::Outdoors) {
                door.chosen =
                    door.sites[..door.chosen].iter().filter(|it| it.has_hole_of(&now)).count();
                door.sites.retain(|site| site.has_hole_of(&now));
            }
        }
    }

    fn cost(&self, door: usize) -> f64 {
        self.cost_at(door, self.all[door].chosen)
    }

    fn move_to_best(&mut self, door: usize) {
        let mut least = self.cost(door);
        for site in 0..self.all[door].sites.len() {
            if self.all[door].sites[site].cost >= least {
                break;
            }
            let cost = self.cost_at(door, site);
            if cost < least {
                least = cost;
                self.all[door].chosen = site;
            }
        }
    }

    /// Moves a door to a better site, if need be by moving the one door that is in its way.
    fn improve(&mut self, door: usize) -> bool {
        let start = self.all[door].chosen;
        self.move_to_best(door);
        for site in 0..self.all[door].chosen {
            let wanted = &self.all[door].sites[site];
            let in_the_way = |&other: &usize| wanted.clash(self.all[other].site()) > 0.0;
            let Some(other) = self.neighbours(door).find(in_the_way) else { continue };
            let before = [door, other].map(|it| self.all[it].chosen);
            let cost = self.cost(door) + self.cost(other);
            self.all[door].chosen = site;
            self.move_to_best(other);
            if self.cost(door) + self.cost(other) < cost - TOUCH {
                break;
            }
            [self.all[door].chosen, self.all[other].chosen] = before;
        }
        self.all[door].chosen != start
    }

    /// Adds the doors to a storey.
    pub(super) fn build(&self, fabric: &mut Fabric, outcome: &mut Outcome) {
        for (index, door) in self.all.iter().enumerate() {
            let site = door.site();
            let cost = self.cost(index);
            if cost.is_finite() {
                outcome.cost += cost;
            } else {
                let name = &fabric.rooms[site.room].name;
                outcome.faults.push((site.room, format!("two doors of {name} need one place")));
            }
            fabric.openings.push(site.opening());
        }
    }
}
