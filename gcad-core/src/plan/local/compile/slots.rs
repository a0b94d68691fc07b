//! Making the slots of a brief, with the widths and areas that guide where cuts are set.
//!
//! The constants were chosen by looking at plans.

use crate::plan::brief::SpaceKind;
use crate::plan::interval::Interval;
use crate::plan::local::model::{Comfort, Problem, Slot, SlotKind};
use crate::plan::needs::{Range, Rule, Size};

/// The width in which one walks and in which a door can lie, in metres, unless a space may be
/// narrower.
const WAY: f64 = 0.9;
/// A part of a room that is narrower than this, in metres, serves only to pass through.
const PASSAGE: f64 = 2.0;
/// A space of any number of parts gets at most so many, and one more for each so many spaces of its
/// floor.
const FREE_PARTS: usize = 3;
const SPACES_FOR_A_PART: usize = 6;
/// The same for the gap of a floor.
const GAP_PARTS: usize = 2;
const SPACES_FOR_A_GAP_PART: usize = 2;
/// A space without a greatest area usually gets at least so many times its least,
const OVER_THE_LEAST: f64 = 1.15;
/// and at most so many times the usual.
const OVER_THE_USUAL: f64 = 2.0;

/// The limits of a space that hold whatever else does, in the brief's numbers.
#[derive(Clone, Copy)]
struct Limits {
    area: Range,
    min_side: f64,
    least_sides: [f64; 2],
    most_sides: [f64; 2],
}

impl Problem {
    pub(super) fn add_slots(&mut self) {
        let brief = self.brief.clone();
        let unlimited = Limits {
            area: Interval::new(0.0, f64::INFINITY),
            min_side: 0.0,
            least_sides: [0.0; 2],
            most_sides: [f64::INFINITY; 2],
        };
        let mut limits = vec![unlimited; brief.spaces().len()];
        brief.needs.rules.iter().for_each(|stated| narrow(&mut limits, &stated.rule));
        for (index, floor) in brief.floors().iter().enumerate() {
            let count = floor.spaces().count();
            for space in floor.spaces().map(Some).chain(floor.has_gaps.then_some(None)) {
                let slot = self.slots.len();
                let limits = space.map_or(unlimited, |space| limits[space]);
                self.slots.push(self.slot(index, space, limits, count));
                self.floors[index].slots.push(slot);
                space.into_iter().for_each(|space| self.slots_of[space].push(slot));
            }
            self.share_floor(index);
        }
        for slot in 0..self.slots.len() {
            let alike = (0..slot).find(|&other| self.are_alike(slot, other));
            self.slots[slot].kind_of_room = alike.unwrap_or(slot);
        }
    }

    fn slot(&self, floor: usize, space: Option<usize>, limits: Limits, spaces: usize) -> Slot {
        let brief = &self.brief;
        let scale = self.lattice.scale();
        let kind = match space.map(|space| brief.spaces()[space].kind) {
            Some(SpaceKind::Room) => SlotKind::Room,
            Some(SpaceKind::Corridor) => SlotKind::Corridor,
            Some(SpaceKind::Stairs) => SlotKind::Stairs,
            None => SlotKind::Gap,
        };
        let is_stacked = |space| {
            brief.floors().iter().filter(|it| it.spaces().any(|its| its == space)).count() > 1
        };
        let most_cells = match space {
            Some(space) if is_stacked(space) => 1,
            Some(space) => {
                brief.needs.traits[space].parts.unwrap_or(FREE_PARTS + spaces / SPACES_FOR_A_PART)
            }
            None => GAP_PARTS + spaces / SPACES_FOR_A_GAP_PART,
        };
        let usage = space.and_then(|space| brief.needs.traits[space].usage.as_deref());
        let comfort = Comfort::of(kind, usage);
        let stated_width =
            limits.min_side.max(limits.least_sides[0].min(limits.least_sides[1])) * scale;
        let (least_width, way_width) = self.widths(kind, limits, stated_width);

        let clear_area = limits.area.map(|area| area * scale * scale);
        // The limits on its sides and its width bound its area too.
        let least =
            clear_area.least.max(limits.least_sides[0] * limits.least_sides[1] * scale * scale);
        let most = clear_area.most.min(limits.most_sides[0] * limits.most_sides[1] * scale * scale);
        let least = least.max((f64::from(least_width) - self.partition).max(0.0).powi(2)).min(most);
        let usual = if brief.is_real() { comfort.area * self.ticks(1.0).powi(2) } else { 0.0 };
        let gross = |clear: f64| (clear.sqrt() + self.partition).powi(2);
        let has_passages = kind == SlotKind::Room && most_cells > 1;
        Slot {
            space,
            floor,
            kind,
            span: space.map_or(brief.floors()[floor].span, |space| brief.spaces()[space].span),
            most_cells,
            stated_width,
            least_width,
            way_width,
            passage_width: if has_passages { self.gross(self.ticks(PASSAGE)) } else { 0 },
            needs_border: self.partition > 0.0,
            clear_area,
            area: Interval::new(gross(least), gross(most)),
            usual_area: gross(if most.is_finite() {
                least.midpoint(most)
            } else {
                usual.max(OVER_THE_LEAST * least)
            }),
            kind_of_room: 0,
            open_to: Vec::new(),
            anchors: Vec::new(),
            rules: Vec::new(),
            terms: Vec::new(),
            partners: Vec::new(),
        }
    }

    /// The least width of a slot, and the width of its ways.
    fn widths(&self, kind: SlotKind, limits: Limits, stated: f64) -> (i32, i32) {
        if kind == SlotKind::Gap {
            return (0, 0);
        }
        if !self.brief.is_real() {
            return (self.gross(stated).max(1), 1);
        }
        let scale = self.lattice.scale();
        // Without a stated width a space is still one to walk in, unless its area says otherwise.
        let usual = self.ticks(WAY).min(limits.area.most.sqrt() * scale / 2.0);
        let narrowest = limits.most_sides[0].min(limits.most_sides[1]) * scale;
        let width = if stated > 0.0 { stated } else { usual.min(narrowest) };
        let way = if kind == SlotKind::Corridor { width } else { width.min(self.ticks(WAY)) };
        (self.gross(width), self.gross(way).max(1))
    }

    /// Gives what the usual areas leave of a floor to its gap, or else to the spaces without a
    /// greatest area.
    fn share_floor(&mut self, floor: usize) {
        let ground = &self.floors[floor].ground;
        let whole = ground.area(ground.bounds);
        let slots = &mut self.slots[self.floors[floor].slots[0]..];
        let left = whole - slots.iter().map(|slot| slot.usual_area).sum::<f64>();
        let has_gap = slots.iter().any(|slot| slot.kind == SlotKind::Gap) && self.brief.is_real();
        let takes = |slot: &Slot| match has_gap {
            true => slot.kind == SlotKind::Gap,
            false => slot.area.most.is_infinite(),
        };
        let claim = |slot: &Slot| slot.usual_area.max(1.0);
        let claims: f64 = slots.iter().filter(|slot| takes(slot)).map(claim).sum();
        for slot in slots {
            if takes(slot) {
                slot.usual_area =
                    (slot.usual_area + left * claim(slot) / claims).max(slot.area.least);
            }
            if slot.area.most.is_infinite() {
                slot.area.most = OVER_THE_USUAL * slot.usual_area;
            }
        }
    }

    /// Whether two slots are copies of one room, or have the same use and limits.
    fn are_alike(&self, a: usize, b: usize) -> bool {
        let [a, b] = [a, b].map(|slot| &self.slots[slot]);
        let Some((first, second)) = a.space.zip(b.space) else { return false };
        let [first, second] = [first, second].map(|space| &self.brief.needs.traits[space]);
        let is_like = self.brief.is_real()
            && first.usage == second.usage
            && (a.kind, a.clear_area, a.least_width) == (b.kind, b.clear_area, b.least_width);
        a.floor == b.floor && (first.first_copy == second.first_copy || is_like)
    }
}

fn narrow(limits: &mut [Limits], rule: &Rule) {
    match *rule {
        Rule::Size { space, size: Size::Area, range } => {
            let area = &mut limits[space].area;
            *area = area.intersection(range);
        }
        Rule::Size { space, size, range } => {
            let axis = usize::from(size == Size::Y);
            let limits = &mut limits[space];
            limits.least_sides[axis] = limits.least_sides[axis].max(range.least);
            limits.most_sides[axis] = limits.most_sides[axis].min(range.most);
        }
        Rule::MinSide { space, least } => {
            limits[space].min_side = limits[space].min_side.max(least)
        }
        Rule::All(ref rules) => rules.iter().for_each(|rule| narrow(limits, rule)),
        // Sides that may rotate bound the area and the width alike either way.
        Rule::Any(ref ways) if is_rotation(ways) => narrow(limits, &ways[0]),
        // These bound no size by themselves.
        Rule::Any(_)
        | Rule::Not(_)
        | Rule::Aspect { .. }
        | Rule::Ratio { .. }
        | Rule::Adjacent { .. }
        | Rule::Joined { .. }
        | Rule::Apart { .. }
        | Rule::Near { .. }
        | Rule::On { .. }
        | Rule::Flight { .. }
        | Rule::Order(_)
        | Rule::Window { .. }
        | Rule::Enter { .. }
        | Rule::Door { .. }
        | Rule::Open { .. }
        | Rule::At { .. }
        | Rule::Inside { .. } => {}
    }
}

/// Whether two alternatives limit the same sides, but for a quarter turn.
fn is_rotation(ways: &[Rule]) -> bool {
    let is_turned = |(first, second): (&Rule, &Rule)| {
        let Rule::Size { space, size, range } = *first else { return false };
        let turned = if size == Size::X { Size::Y } else { Size::X };
        size != Size::Area && *second == Rule::Size { space, size: turned, range }
    };
    matches!(ways, [Rule::All(a), Rule::All(b)] if a.len() == b.len() && a.iter().zip(b).all(is_turned))
}
