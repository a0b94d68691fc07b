//! What a layout breaks, and by how much, in words.

use crate::plan::interval::Interval;
use crate::plan::local::evaluate::Candidate;
use crate::plan::local::model::{Condition, Facing, Joint, Purpose};
use crate::plan::needs::Size;
use crate::text::number;

/// Says why a condition does not hold.
pub(super) fn describe(candidate: &Candidate<'_>, condition: &Condition) -> String {
    let words = Words(candidate);
    let off = || words.length(condition.shortfall(candidate));
    match *condition {
        Condition::Size { slot, size, range, .. } => words.size(slot, size, range),
        Condition::Wide(slot) => words.width(slot, candidate.problem.slots[slot].least_width),
        Condition::Width { slot, least } => words.width(slot, least),
        Condition::Whole(slot) if candidate.shapes[slot].gross == 0.0 => {
            format!("{} has no floor", words.name(slot))
        }
        Condition::Whole(slot) => {
            format!("{} is not in one piece that one can walk through", words.name(slot))
        }
        Condition::Ratio { sizes: [(a, _), (b, _)], most } if a == b => {
            let [x, y] = candidate.shapes[a].size.map(|side| words.length(side));
            format!(
                "{} is {x} by {y}, which is beyond its proportion of {}",
                words.name(a),
                rounded(most[0])
            )
        }
        Condition::Ratio { sizes: [(a, first), (b, second)], most } => {
            let ratio = rounded(candidate.size(a, first) / candidate.size(b, second).max(1.0));
            let [least, most] = [1.0 / most[1], most[0]].map(rounded);
            format!("{} is {ratio} times {}, needs {least} to {most}", words.name(a), words.name(b))
        }
        Condition::Facing(ref facing) => words.facing(facing, &off()),
        Condition::Gap { slots: [a, b], range } => {
            format!("{} is {} too {} {}", words.name(a), off(), near_or_far(range), words.name(b))
        }
        Condition::GapTo { slot, range, .. } => {
            format!("{} is {} too {} the obstacle", words.name(slot), off(), near_or_far(range))
        }
        Condition::OnContour { slot, side } => {
            format!(
                "{} is {} from the {} wall",
                words.name(slot),
                off(),
                side.map_or("outer", |side| side.name())
            )
        }
        Condition::Front { slot, ref frontages, least, purpose } => {
            let had = frontages.iter().map(|it| candidate.frontage(slot, it)).fold(0.0, f64::max);
            let wall = match purpose {
                Purpose::Window => "facade for a window",
                Purpose::Entrance => "outer wall for the front door",
                Purpose::Contact => "the wall that it must lie on",
            };
            format!(
                "{} has {} of {wall}, needs {}",
                words.name(slot),
                words.length(had),
                words.length(least)
            )
        }
        Condition::Entered { slot, .. } => {
            format!("{} misses the entrance by {}", words.name(slot), off())
        }
        Condition::Outside { slot, .. } => {
            format!("{} reaches about {} out of its zone", words.name(slot), off())
        }
        Condition::At { slot, .. } => {
            format!("the sides of {} are {} from their places, in all", words.name(slot), off())
        }
        Condition::Stacked([slot, _]) => {
            format!("the sides of {} differ by {} between floors", words.name(slot), off())
        }
        Condition::Landing(landing) => {
            let end = if landing.is_head { "head" } else { "foot" };
            format!(
                "{} misses the {end} of {} by {}",
                words.name(landing.host),
                words.name(landing.stairs),
                off()
            )
        }
        Condition::Formula(_) => format!("this rule is missed by {}", off()),
        Condition::Any(ref parts) => {
            let nearest = parts
                .iter()
                .min_by(|a, b| a.shortfall(candidate).total_cmp(&b.shortfall(candidate)));
            nearest.map_or_else(
                || "no way leads here from the entrance".to_owned(),
                |part| describe(candidate, part),
            )
        }
        Condition::All(ref parts) => {
            let broken = parts.iter().filter(|part| !part.holds(candidate));
            broken.map(|part| describe(candidate, part)).collect::<Vec<_>>().join("; ")
        }
        Condition::Not(_) => "what this rule forbids is so".to_owned(),
    }
}

struct Words<'a>(&'a Candidate<'a>);

impl Words<'_> {
    fn name(&self, slot: usize) -> &str {
        let problem = self.0.problem;
        problem.slots[slot].space.map_or("the gap", |space| &problem.brief.spaces()[space].name)
    }

    /// Ticks, or square ticks, in the brief's own numbers.
    fn figure(&self, ticks: f64, is_area: bool) -> String {
        rounded(ticks.max(0.0) / self.0.problem.lattice.scale().powi(if is_area { 2 } else { 1 }))
    }

    fn quantity(&self, ticks: f64, is_area: bool) -> String {
        let figure = self.figure(ticks, is_area);
        match (self.0.problem.brief.needs.unit, is_area) {
            (Some(unit), false) => format!("{figure} {}", unit.name()),
            (Some(unit), true) => format!("{figure} {}²", unit.name()),
            (None, false) => format!("{figure} modules"),
            (None, true) => format!("{figure} square modules"),
        }
    }

    fn length(&self, ticks: f64) -> String {
        self.quantity(ticks, false)
    }

    fn size(&self, slot: usize, size: Size, Interval { least, most }: Interval<f64>) -> String {
        let value = self.0.size(slot, size);
        let is_area = size == Size::Area;
        let (verb, limit) = if value < least { ("needs", least) } else { ("may have", most) };
        let along = match size {
            Size::Area => "",
            Size::X => " along X",
            Size::Y => " along Y",
        };
        format!(
            "{} has {}{along}, {verb} {}",
            self.name(slot),
            self.quantity(value, is_area),
            self.figure(limit, is_area)
        )
    }

    fn width(&self, slot: usize, least: i32) -> String {
        let [has, needs] = [self.0.shapes[slot].body.shorter_side(), least]
            .map(|it| f64::from(it) - self.0.problem.partition);
        match has < needs {
            true => format!(
                "{} is {} wide, needs {}",
                self.name(slot),
                self.length(has),
                self.figure(needs, false)
            ),
            false => format!(
                "over a fifth of {} is narrower than {}",
                self.name(slot),
                self.length(needs)
            ),
        }
    }

    fn facing(&self, facing: &Facing, off: &str) -> String {
        let [a, b] = facing.slots.map(|slot| self.name(slot));
        let purpose = match facing.joint {
            Joint::Wall => "the wall that they must share",
            Joint::Door(_) => "room for a door between them",
            Joint::Open => "an opening between them",
        };
        format!("{a} and {b} are {off} short of {purpose}")
    }
}

fn near_or_far(range: Interval<i32>) -> &'static str {
    if range.least > 0 { "near to" } else { "far from" }
}

/// To two decimals.
fn rounded(value: f64) -> String {
    number((value * 100.0).round() / 100.0)
}
