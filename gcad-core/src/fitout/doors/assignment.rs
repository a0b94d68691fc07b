//! Choosing one site for each door of a storey, so that no two get in each other's way.
//!
//! This is a descent from each door's cheapest site. A move changes one door, or one door and the
//! neighbour that blocks it (an ejection chain of length two), and is made only if the cost falls.
//! Two doors that still collide at the end are a fault.

use super::site::Door;
use crate::design::fabric::{Fabric, Room};
use crate::fitout::geometry::TOUCH;
use crate::fitout::order::Outcome;
use crate::fitout::usage::Role;
use crate::space::Rect;

/// The descent nearly always ends before so many rounds.
const ROUNDS: usize = 3;

/// The doors of a storey.
#[derive(Debug)]
pub(in crate::fitout) struct Doors {
    pub(in crate::fitout) all: Vec<Door>,
    /// For each room, the positions of its doors.
    pub(in crate::fitout) of_room: Vec<Vec<usize>>,
    /// For each door, the others that are near enough to get in its way.
    neighbours: Vec<Vec<usize>>,
}

impl Doors {
    /// Gives each door its cheapest site, then moves doors one or two at a time while that pays.
    pub(in crate::fitout) fn settled(all: Vec<Door>, rooms: usize) -> Doors {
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
    pub(in crate::fitout) fn cost_among(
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
    pub(in crate::fitout) fn pin_beside_windows(&mut self, rooms: &[Room]) {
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
            // Sites are listed by their own cost, which a clash only adds to.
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
    pub(in crate::fitout) fn build(&self, fabric: &mut Fabric, outcome: &mut Outcome) {
        for (index, door) in self.all.iter().enumerate() {
            let site = door.site();
            let cost = self.cost(index);
            if cost.is_finite() {
                outcome.cost += cost;
            } else {
                let name = &fabric.rooms[site.room].name;
                outcome.add_fault(site.room, format!("two doors of {name} need one place"));
            }
            fabric.openings.push(site.opening());
        }
    }
}
