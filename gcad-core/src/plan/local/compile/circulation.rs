//! The doors that a brief leaves unsaid, so that every space can be walked to from the entrance.
//!
//! The stated doors, openings and stairs divide the slots into groups. One group after the other
//! is joined to those that are reached already, so no two can lean on each other.

use crate::plan::interval::Interval;
use crate::plan::local::model::{Access, Condition, Joint, Landing, Problem, SlotKind};
use crate::plan::needs::{Rule, Size};
use crate::space::Direction;

/// Stairs that are so wide, in metres, have room for two flights side by side.
const TWO_FLIGHTS: f64 = 1.6;

/// How fit a space is to be passed through, the fittest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum HostRank {
    Corridor,
    Living,
    Stairs,
    Other,
    Service,
}

impl Problem {
    pub(super) fn add_circulation(&mut self) {
        if !self.brief.is_real() {
            return;
        }
        let Some(start) = self.stated_entrance().or_else(|| self.add_entrance()) else {
            self.is_inhabited = !self.links().is_empty();
            return;
        };
        self.is_inhabited = true;
        self.add_flights();
        let mut is_reached = vec![false; self.slots.len()];
        let links = self.links();
        spread(start, &links, &mut is_reached);
        while let Some(slot) = self.next_to_reach(&is_reached) {
            let hosts = self.hosts(slot, &is_reached);
            let doors: Vec<_> = hosts.iter().map(|&host| self.usual_door([slot, host])).collect();
            self.require(self.slots[slot].span, Condition::Any(doors));
            spread(slot, &links, &mut is_reached);
        }
        for floor in 0..self.floors.len() {
            // No stairs lead to this floor. An `any` of nothing never holds, and is reported as
            // that.
            if !self.floors[floor].slots.iter().any(|&slot| is_reached[slot]) {
                self.require(self.brief.floors()[floor].span, Condition::Any(Vec::new()));
            }
        }
    }

    fn stated_entrance(&self) -> Option<usize> {
        let leaves = self.rules.iter().flat_map(|rule| rule.condition.leaves());
        leaves.filter_map(Condition::access).find_map(|access| match access {
            Access::Entrance { slot, .. } => Some(slot),
            Access::Joint(_) | Access::Landing(_) | Access::Window(_) => None,
        })
    }

    /// A front door that no `enter` speaks of leads into the first corridor, living room or other
    /// space.
    fn add_entrance(&mut self) -> Option<usize> {
        let floor = self.floors.iter().find(|floor| floor.entrance.is_some())?;
        let slot = floor.slots.iter().copied().min_by_key(|&slot| self.rank_as_host(slot))?;
        self.require(self.slots[slot].span, self.entered(slot));
        Some(slot)
    }

    fn rank_as_host(&self, slot: usize) -> HostRank {
        match self.usage(slot) {
            _ if self.is_corridor(slot) => HostRank::Corridor,
            Some("living") => HostRank::Living,
            _ if self.slots[slot].kind == SlotKind::Stairs => HostRank::Stairs,
            Some("bathroom" | "wc" | "store" | "balcony" | "terrace") => HostRank::Service,
            _ => HostRank::Other,
        }
    }

    /// The pairs of slots that one can pass between in every layout, if alternatives count as all
    /// met.
    pub(super) fn links(&self) -> Vec<[usize; 2]> {
        let link = |access| match access {
            Access::Joint(facing) => (facing.joint != Joint::Wall).then_some(facing.slots),
            Access::Landing(landing) => Some([landing.stairs, landing.host]),
            Access::Entrance { .. } | Access::Window(_) => None,
        };
        let mut links = Vec::new();
        for rule in &self.rules {
            if let Condition::Stacked(slots) = rule.condition
                && self.slots[slots[0]].kind == SlotKind::Stairs
            {
                links.push(slots);
            }
            let leaves = rule.condition.leaves().into_iter();
            links.extend(leaves.filter_map(Condition::access).filter_map(link));
        }
        links
    }

    /// The slot to join next: on a floor that has been reached, and the fittest to pass through.
    fn next_to_reach(&self, is_reached: &[bool]) -> Option<usize> {
        let floors =
            self.floors.iter().filter(|floor| floor.slots.iter().any(|&it| is_reached[it]));
        let slots = floors.flat_map(|floor| floor.slots.iter().copied());
        let waiting = slots.filter(|&slot| !is_reached[slot] && self.slots[slot].space.is_some());
        waiting.min_by_key(|&slot| self.rank_as_host(slot))
    }

    /// The reached slots that a door may lead from: the corridors and the living rooms, or else the
    /// next best.
    fn hosts(&self, slot: usize, is_reached: &[bool]) -> Vec<usize> {
        let is_forbidden = |host: usize| {
            self.brief.needs.rules.iter().any(|stated| {
                let Rule::Not(inner) = &stated.rule else { return false };
                let Rule::Door { spaces, .. } = **inner else { return false };
                [slot, host].iter().all(|&it| spaces.map(Some).contains(&self.slots[it].space))
            })
        };
        let mut hosts = self.floors[self.slots[slot].floor].slots.clone();
        hosts.retain(|&host| is_reached[host] && !is_forbidden(host));
        hosts.sort_by_key(|&host| self.rank_as_host(host));
        let worst = hosts
            .first()
            .map_or(HostRank::Corridor, |&best| self.rank_as_host(best).max(HostRank::Living));
        hosts.retain(|&host| self.rank_as_host(host) <= worst);
        // Of the doors that are possible the first is built, and a balcony belongs to the living
        // room.
        if matches!(self.usage(slot), Some("balcony" | "terrace")) {
            hosts.reverse();
        }
        hosts
    }

    /// Stairs that no `flight` speaks of must still have floor at their first and their last step.
    fn add_flights(&mut self) {
        let brief = self.brief.clone();
        let has_flight = |space| {
            brief
                .needs
                .rules
                .iter()
                .any(|it| matches!(it.rule, Rule::Flight { stairs, .. } if stairs == space))
        };
        let links = self.links();
        for space in (0..self.slots_of.len()).filter(|&space| !has_flight(space)) {
            let slots = self.slots_of[space].clone();
            if self.slots[slots[0]].kind != SlotKind::Stairs || slots.len() < 2 {
                continue;
            }
            let hosts: Vec<_> =
                slots.iter().map(|&slot| self.landing_hosts(slot, &links)).collect();
            let turns = [None, Some(true), Some(false)];
            let ways =
                Direction::ALL.into_iter().flat_map(|toward| turns.map(|turn| (toward, turn)));
            let ways = ways.map(|(toward, turn)| self.climb(&slots, &hosts, toward, turn));
            self.require(self.slots[slots[0]].span, Condition::Any(ways.collect()));
        }
    }

    /// The space that a rule joins stairs to on their floor, or else the fittest there.
    fn landing_hosts(&self, stairs: usize, links: &[[usize; 2]]) -> Option<usize> {
        let floor = self.floors[self.slots[stairs].floor].slots.iter().copied();
        let spaces = floor.filter(|&slot| slot != stairs && self.slots[slot].space.is_some());
        let is_linked = |slot| links.contains(&[slot, stairs]) || links.contains(&[stairs, slot]);
        spaces.min_by_key(|&slot| (!is_linked(slot), self.rank_as_host(slot)))
    }

    /// One way for stairs to run: longer than wide, and with a host at each step that meets a
    /// floor.
    fn climb(
        &self,
        slots: &[usize],
        hosts: &[Option<usize>],
        toward: Direction,
        turns_left: Option<bool>,
    ) -> Condition {
        let (run, width) =
            if toward.is_horizontal() { (Size::X, Size::Y) } else { (Size::Y, Size::X) };
        let two_flights = self.ticks(TWO_FLIGHTS);
        let range = if turns_left.is_some() {
            Interval::new(two_flights, f64::INFINITY)
        } else {
            Interval::new(0.0, two_flights)
        };
        let mut parts = vec![
            Condition::Size { slot: slots[0], size: width, range, margin: 0.0 },
            Condition::Ratio { sizes: [(slots[0], width), (slots[0], run)], most: [1.0, f64::MAX] },
        ];
        for (index, (&stairs, &host)) in slots.iter().zip(hosts).enumerate() {
            let ends = [(index + 1 < slots.len()).then_some(false), (index > 0).then_some(true)];
            for is_head in ends.into_iter().flatten() {
                parts.extend(host.map(|host| {
                    Condition::Landing(Landing { stairs, host, toward, turns_left, is_head })
                }));
            }
        }
        Condition::all(parts)
    }
}

/// Marks a slot, and all that the links lead to from it.
fn spread(start: usize, links: &[[usize; 2]], is_reached: &mut [bool]) {
    is_reached[start] = true;
    while let Some(link) = links.iter().find(|[a, b]| is_reached[*a] != is_reached[*b]) {
        link.iter().for_each(|&slot| is_reached[slot] = true);
    }
}
