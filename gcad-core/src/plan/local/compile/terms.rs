//! The objective function: the brief's criteria and wishes, and the soft constraints of good
//! architecture.
//!
//! A term has a *price*, which is what it adds to the cost that the user is told, and a *weight*,
//! which is what it counts in the search. Weights are in flaws, so that one temperature suits every
//! brief. The figures were set by looking at the plans that they give.

use smol_str::SmolStr;

use crate::plan::interval::Interval;
use crate::plan::local::model::{
    Access, Comfort, Condition, Cost, Facing, Flow, Joint, Problem, SlotKind, Term, USUAL_SIDE,
};
use crate::plan::needs::Criterion;
use crate::plan::uses;

/// So many square metres, or metres of wall, weigh as much in the search as a flaw.
const CRITERION_UNIT: f64 = 3.0;
/// The same for travel, as a part of what all flows of an average room cost over one room's side.
const TRAVEL_UNIT: f64 = 0.25;
/// No wish weighs more in the search than this, or it would outweigh the rules.
const HEAVIEST_WISH: f64 = 5.0;
/// Soft constraints weigh less in the search where the rooms' sides are over so many times the
/// usual.
const LARGE_ROOMS: f64 = 1.3;
/// For each metre that a room lies from the middle of its department.
const DEPARTMENT: f64 = 0.5;
/// The same for rooms that differ only by a number, on a floor of so many spaces or more.
const NAMESAKES: f64 = 0.12;
const LARGE_FLOOR: usize = 16;
/// For each metre between a wet room and the nearest other, whose pipes it could share.
const PLUMBING: f64 = 0.08;
/// The wall that one would like for a door, and for an opening between two rooms, in metres.
const DOOR_WALL: f64 = 1.05;
const OPEN_WALL: f64 = 2.0;
/// For each metre that is lacking of those, and for a door that leads from a living room where a
/// corridor could serve.
const TIGHT_DOOR: f64 = 3.0;
const TIGHT_OPENING: f64 = 0.6;
const THROUGH_ROOM: f64 = 0.9;

/// The depth that one would like behind the front door, in metres, for each root of the floor's
/// number of spaces.
const VESTIBULE: f64 = 0.5;
/// For each metre that is lacking of that, and each between the front door and a room for visitors.
const CRAMPED_ENTRANCE: f64 = 1.5;
const FAR_RECEPTION: f64 = 0.8;
/// For each metre of corridor, and each metre by which the walk to it is longer than need be.
const DETOUR: f64 = 0.04;
/// For each metre of corridor that leads to no door.
const DEAD_END: f64 = 0.6;

/// A slot in a group that is kept together: a department, or the rooms of one name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    is_department: bool,
    group: SmolStr,
    slot: usize,
}

impl Problem {
    pub(super) fn add_terms(&mut self) {
        let brief = self.brief.clone();
        let criteria = brief.needs.criteria.as_deref();
        let mut unit = criteria.map_or(0.0, |criteria| self.add_criteria(criteria));
        // `unit` is the price that weighs as one flaw.
        let heaviest = brief.needs.wishes.iter().map(|wish| wish.weight).fold(0.0, f64::max);
        unit = match unit {
            0.0 if brief.is_real() && criteria.is_none() => (heaviest / HEAVIEST_WISH).max(1.0),
            0.0 => heaviest.max(f64::MIN_POSITIVE),
            _ => unit.max(heaviest / HEAVIEST_WISH),
        };
        self.add_wishes();
        self.terms.iter_mut().for_each(|term| term.weight = term.price / unit);

        let stated = self.terms.len();
        self.add_departments();
        let first_soft = self.terms.len();
        if brief.is_real() && (self.is_inhabited || criteria.is_none()) {
            self.add_soft_constraints();
        }
        // Without a `minimize`, the flaws are the cost.
        if brief.is_real() && criteria.is_none() {
            self.terms[stated..].iter_mut().for_each(|term| term.price = term.weight);
        }
        // Soft constraints count real metres and square metres, so among halls they would outweigh
        // the rules.
        let excess = (self.metre * self.lattice.tick / LARGE_ROOMS).max(1.0);
        self.terms[first_soft..].iter_mut().for_each(|term| term.weight /= excess * excess);
    }

    pub(super) fn add_wishes(&mut self) {
        for wish in &self.brief.clone().needs.wishes {
            let cost = Cost::Wish(self.condition(&wish.rule));
            self.terms.push(Term { cost, price: wish.weight, weight: 0.0, scope: Vec::new() });
        }
    }

    fn add_priced(&mut self, cost: Cost, price: f64) {
        if price > 0.0 {
            self.terms.push(Term { cost, price, weight: 0.0, scope: Vec::new() });
        }
    }

    fn add_weighted(&mut self, cost: Cost, weight: f64) {
        self.terms.push(Term { cost, price: 0.0, weight, scope: Vec::new() });
    }

    /// Returns how much of their sum weighs as much as a flaw.
    pub(super) fn add_criteria(&mut self, criteria: &[(Criterion, f64)]) -> f64 {
        let length = 1.0 / self.lattice.scale();
        let metre = self.metre * length;
        let mut flows = Vec::new();
        let mut area_prices = vec![0.0; self.slots.len()];
        let mut wall_price = 0.0;
        for &(criterion, weight) in criteria {
            for (price, slot) in area_prices.iter_mut().zip(&self.slots) {
                let is_measured = match criterion {
                    Criterion::CorridorArea => slot.kind == SlotKind::Corridor,
                    Criterion::GapArea => slot.kind == SlotKind::Gap,
                    Criterion::RoomArea(space) => slot.space == Some(space),
                    Criterion::WallLength
                    | Criterion::InnerWall
                    | Criterion::OuterWall
                    | Criterion::Travel(_) => false,
                };
                *price += if is_measured { weight } else { 0.0 };
            }
            if matches!(criterion, Criterion::WallLength | Criterion::InnerWall) {
                wall_price += weight;
            }
            if matches!(criterion, Criterion::WallLength | Criterion::OuterWall) {
                self.add_priced(Cost::OuterWalls, weight * length);
            }
            if let Criterion::Travel(spaces) = criterion {
                flows.push(Flow { slots: spaces.map(|space| self.slots_of[space][0]), weight });
            }
        }
        let outer_price: f64 = self.terms.iter().map(|term| term.price / length).sum();
        for (slot, &price) in area_prices.iter().enumerate() {
            self.add_priced(Cost::Area(slot), price * length * length);
            self.add_priced(Cost::Walls(slot), wall_price * length);
            self.slots[slot].needs_border |= wall_price > 0.0 && self.brief.is_real();
        }
        let flow_of_a_room =
            2.0 * flows.iter().map(|flow| flow.weight).sum::<f64>() / self.slots.len() as f64;
        if !flows.is_empty() {
            self.add_priced(Cost::Travel(flows), length);
        }
        let area_price = area_prices.into_iter().fold(0.0, f64::max);
        CRITERION_UNIT * metre * (area_price * metre + f64::max(wall_price, outer_price))
            + TRAVEL_UNIT * flow_of_a_room * USUAL_SIDE * metre
    }

    /// Keeps each department together. In a large building, so are the other rooms that share a
    /// name, less firmly.
    fn add_departments(&mut self) {
        let group = |slot: usize| {
            let floor = self.slots[slot].floor;
            let department = self.brief.needs.traits[self.slots[slot].space?].department.clone();
            let is_large = self.is_inhabited && self.floors[floor].slots.len() >= LARGE_FLOOR;
            let is_spread_out =
                self.is_corridor(slot) || matches!(self.usage(slot), Some("wc" | "store"));
            let stem = || self.stem(slot).filter(|_| is_large && !is_spread_out).map(SmolStr::from);
            let is_department = department.is_some();
            Some(Member { is_department, group: department.or_else(stem)?, slot })
        };
        let mut members: Vec<_> = (0..self.slots.len()).filter_map(group).collect();
        members.sort();
        let are_together =
            |a: &Member, b: &Member| a.is_department == b.is_department && a.group == b.group;
        for group in members.chunk_by(are_together).filter(|group| group.len() > 1) {
            let is_department = group[0].is_department;
            let slots = group.iter().map(|member| member.slot).collect();
            self.add_weighted(
                Cost::Spread(slots),
                if is_department { DEPARTMENT } else { NAMESAKES },
            );
        }
    }

    fn add_soft_constraints(&mut self) {
        let is_wet = |slot: &usize| {
            matches!(self.usage(*slot), Some("bathroom" | "wc" | "kitchen" | "utility"))
        };
        let wet: Vec<_> = (0..self.slots.len()).filter(is_wet).collect();
        for pair in wet.windows(2) {
            let near =
                Condition::Gap { slots: [pair[0], pair[1]], range: Interval::new(i32::MIN, 0) };
            self.add_weighted(
                Cost::Shortfall(near, f64::INFINITY),
                PLUMBING / (wet.len() - 1) as f64,
            );
        }
        let mut is_lit = vec![false; self.slots.len()];
        for index in 0..self.rules.len() {
            let condition = self.rules[index].condition.clone();
            if let Condition::Any(ways) = &condition {
                self.add_choice_of_doors(ways);
            }
            match condition.access() {
                Some(Access::Window(slot)) => is_lit[slot] = true,
                Some(Access::Joint(facing)) => self.add_spare_wall(facing),
                Some(Access::Entrance { slot, tile: Some(_) }) => self.add_entrance_terms(slot),
                Some(Access::Entrance { tile: None, .. } | Access::Landing(_)) | None => {}
            }
        }
        for (slot, is_lit) in is_lit.into_iter().enumerate() {
            let comfort = Comfort::of(self.slots[slot].kind, self.usage(slot));
            self.slots[slot].needs_border = true;
            self.add_weighted(Cost::Shape(slot, comfort), 1.0);
            if self.is_corridor(slot) && self.is_inhabited {
                self.add_dead_ends(slot);
            }
            if is_lit || comfort.wants_daylight {
                let facades = self.floors[self.slots[slot].floor].facade_frontages(&self.lattice);
                self.add_weighted(Cost::Daylight(slot, facades), 1.0);
            }
        }
    }

    fn add_dead_ends(&mut self, hall: usize) {
        let others = self.links().into_iter().filter(|link| link.contains(&hall)).flatten();
        let served = others.filter(|&slot| slot != hall).collect();
        let entrance = self.rules.iter().find_map(|rule| {
            let Access::Entrance { slot, tile } = rule.condition.access()? else { return None };
            (slot == hall).then_some(tile)
        });
        // An end that may yet get the front door is not known to be dead.
        if entrance != Some(None) {
            self.add_weighted(
                Cost::DeadEnds { hall, served, entrance: entrance.flatten() },
                DEAD_END,
            );
        }
    }

    /// The wishes that one can step well in at the front door, and that visitors are received near
    /// it.
    fn add_entrance_terms(&mut self, slot: usize) {
        let floor = &self.floors[self.slots[slot].floor];
        let size = (floor.slots.len() as f64).sqrt();
        let partition = self.partition * self.lattice.tick;
        let Some(tile) = floor.threshold(VESTIBULE * size, partition, &self.lattice) else {
            return;
        };
        let hosts = floor
            .slots
            .iter()
            .copied()
            .filter(|&host| host != slot && self.receives_visitors(host));
        for host in hosts.collect::<Vec<_>>() {
            self.add_weighted(
                Cost::Approach { slot: host, hall: slot, entrance: tile },
                FAR_RECEPTION,
            );
        }
        if self.is_corridor(slot) && self.slots[slot].most_cells > 1 {
            self.add_weighted(Cost::Detours { hall: slot, entrance: tile }, DETOUR);
        }
        self.add_weighted(
            Cost::Shortfall(Condition::Entered { slot, tile }, f64::INFINITY),
            CRAMPED_ENTRANCE,
        );
    }

    fn receives_visitors(&self, slot: usize) -> bool {
        let word = self.usage(slot).or_else(|| self.stem(slot));
        word.is_some_and(|word| {
            ["waiting", "reception", "foyer"].iter().any(|it| word.eq_ignore_ascii_case(it))
        })
    }

    /// A space's name without its number.
    fn stem(&self, slot: usize) -> Option<&str> {
        Some(uses::stem(&self.brief.spaces()[self.slots[slot].space?].name))
    }

    /// The wish that a door or an opening has more wall than the least.
    fn add_spare_wall(&mut self, facing: &Facing) {
        let is_between_rooms = facing.slots.iter().all(|&slot| !self.is_corridor(slot));
        let (wall, weight) = match facing.joint {
            Joint::Open if is_between_rooms => (OPEN_WALL, TIGHT_OPENING),
            Joint::Open | Joint::Door(_) => (DOOR_WALL, TIGHT_DOOR),
            // Without any stated door, `adjacent` makes one.
            Joint::Wall if !self.has_stated_doors && facing.distance == Interval::new(0, 0) => {
                (DOOR_WALL, TIGHT_DOOR)
            }
            Joint::Wall => return,
        };
        let generous = Facing::touching(facing.slots, self.gross(self.ticks(wall)), facing.joint);
        let most = f64::from(generous.contact.least - facing.contact.least) * self.lattice.tick;
        if most > 0.0 {
            self.add_weighted(Cost::Shortfall(Condition::Facing(generous), most), weight);
        }
    }

    /// The wish that a room which may have its door anywhere has it on a corridor, with wall to
    /// spare.
    fn add_choice_of_doors(&mut self, ways: &[Condition]) {
        let door = |way: &Condition| {
            let Condition::Facing(Facing { slots, joint: joint @ Joint::Door(_), .. }) = *way
            else {
                return None;
            };
            Some(Facing::touching(slots, self.gross(self.ticks(DOOR_WALL)), joint))
        };
        let Some(mut doors) = ways.iter().map(door).collect::<Option<Vec<_>>>() else { return };
        let suits_living_room = |door: &Facing| {
            matches!(self.usage(door.slots[0]), Some("kitchen" | "dining" | "balcony" | "terrace"))
        };
        let is_preferred =
            |door: &Facing| suits_living_room(door) || self.is_corridor(door.slots[1]);
        if doors.iter().any(is_preferred) {
            doors.retain(is_preferred);
        }
        let any = Condition::Any(doors.into_iter().map(Condition::Facing).collect());
        self.add_weighted(Cost::Shortfall(any, THROUGH_ROOM / TIGHT_DOOR), TIGHT_DOOR);
    }
}
