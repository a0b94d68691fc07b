//! The doors, openings, windows and stairs that a layout gets, from the rules and the wishes that
//! it meets.

use crate::fitout::DoorWidth;
use crate::plan::local::evaluate::Candidate;
use crate::plan::local::model::{Access, Condition, Facing, Joint, Landing};

/// The least wall on which `adjacent` makes a door, in metres: the narrowest door, and its jambs.
const LEAST_WALL: f64 = 0.75;

/// Spaces are named by their slots.
#[derive(Debug, Default)]
pub(super) struct Fixtures {
    pub(super) doors: Vec<([usize; 2], DoorWidth)>,
    pub(super) openings: Vec<[usize; 2]>,
    pub(super) windows: Vec<usize>,
    pub(super) entered: Vec<usize>,
    pub(super) landings: Vec<Landing>,
}

impl Fixtures {
    pub(super) fn of(candidate: &Candidate<'_>) -> Fixtures {
        let mut fixtures = Fixtures::default();
        let rules = candidate.problem.rules.iter().map(|rule| &rule.condition);
        let mut conditions: Vec<_> = rules.chain(candidate.problem.wishes()).collect();
        // A door that must be there anyway may also serve a choice.
        conditions.sort_by_key(|condition| matches!(condition, Condition::Any(_)));
        conditions.into_iter().for_each(|condition| fixtures.add(candidate, condition));
        let Fixtures { doors, openings, landings, .. } = &mut fixtures;
        let stairs: Vec<_> =
            landings.iter().map(|landing| [landing.stairs, landing.host]).collect();
        doors.retain(|&(pair, _)| !has(openings, pair) && !has(&stairs, pair));
        fixtures
    }

    pub(super) fn is_open(&self, pair: [usize; 2]) -> bool {
        has(&self.openings, pair)
    }

    fn is_joined(&self, pair: [usize; 2]) -> bool {
        self.is_open(pair) || self.doors.iter().any(|&(its, _)| has(&[its], pair))
    }

    fn add(&mut self, candidate: &Candidate<'_>, condition: &Condition) {
        if !condition.holds(candidate) {
            return;
        }
        if let Condition::All(parts) = condition {
            parts.iter().for_each(|part| self.add(candidate, part));
        } else if let Condition::Any(parts) = condition {
            // One alternative is enough, and best one that is built already.
            let is_there = |part: &&Condition| matches!(part, Condition::Facing(it) if self.is_joined(it.slots));
            let met = parts.iter().filter(|part| part.holds(candidate));
            if let Some(part) = met.min_by_key(|part| !is_there(part)) {
                self.add(candidate, part);
            }
        }
        match condition.access() {
            Some(Access::Joint(facing)) => self.add_joint(candidate, facing),
            Some(Access::Window(slot)) => self.windows.push(slot),
            Some(Access::Entrance { slot, .. }) => self.entered.push(slot),
            Some(Access::Landing(landing)) => self.landings.push(landing),
            None => {}
        }
    }

    fn add_joint(&mut self, candidate: &Candidate<'_>, facing: &Facing) {
        let problem = candidate.problem;
        let takes_a_door = || {
            let wall = (problem.ticks(LEAST_WALL) + problem.partition).ceil() as i32;
            Condition::Facing(Facing::touching(facing.slots, wall, Joint::Wall)).holds(candidate)
        };
        match facing.joint {
            Joint::Open => self.openings.push(facing.slots),
            _ if self.is_joined(facing.slots) => {}
            Joint::Door(width) => self.doors.push((facing.slots, width)),
            Joint::Wall if !problem.has_stated_doors && takes_a_door() => {
                self.doors.push((facing.slots, DoorWidth::USUAL))
            }
            Joint::Wall => {}
        }
    }
}

fn has(pairs: &[[usize; 2]], [a, b]: [usize; 2]) -> bool {
    pairs.contains(&[a, b]) || pairs.contains(&[b, a])
}
