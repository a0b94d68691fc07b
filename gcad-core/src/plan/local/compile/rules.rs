//! From the rules of a brief to conditions on slots.

use rustc_hash::FxHashSet;

use super::placing::faces;
use crate::design::fabric::USUAL_DOOR;
use crate::fitout::DoorWidth;
use crate::plan::brief::Role;
use crate::plan::interval::Interval;
use crate::plan::local::geometry::TICK_ROUNDING;
use crate::plan::local::model::{Condition, Facing, Joint, Landing, Problem, Purpose};
use crate::plan::needs::{Fraction, Party, Range, Rule, Size};
use crate::source::Span;
use crate::space::Direction;

/// What a door needs of its wall besides its own width, in metres.
const JAMBS: f64 = 0.05;
/// An opening is at least so much wider than the usual door, in metres.
const OPENING_EXTRA: f64 = 0.1;
/// By how many square metres the estimate of a clear area may be off where there are partitions.
const AREA_MARGIN: f64 = 0.03;
/// No partition on a grid meets one exact area, so a real one is met within this part of it.
const FIXED_AREA_TOLERANCE: f64 = 0.03;

impl Problem {
    pub(super) fn add_rules(&mut self) {
        let brief = self.brief.clone();
        for slot in 0..self.slots.len() {
            let span = self.slots[slot].span;
            let Some(space) = self.slots[slot].space else { continue };
            if brief.is_real() {
                self.require(span, Condition::Whole(slot));
            }
            self.require(span, Condition::Wide(slot));
            if let Some(&below) = self.slots_of[space].iter().rfind(|&&other| other < slot) {
                self.require(span, Condition::Stacked([below, slot]));
            }
        }
        for stated in &brief.needs.rules {
            if let Rule::Order(spaces) = &stated.rule
                && self.can_reorder(spaces)
            {
                self.orders.push(spaces.iter().map(|&space| self.slots_of[space][0]).collect());
            // A least width is in its slot already, and is required above.
            } else if !matches!(stated.rule, Rule::MinSide { .. }) {
                self.require_each(stated.span, self.condition(&stated.rule));
            }
        }
        let of_contour = brief.clauses.iter().filter(|it| it.role == Role::Limit(brief.contour()));
        of_contour.for_each(|it| self.require(it.span, Condition::Formula(it.formula.clone())));
    }

    /// Requires a condition part by part, and notes what it tells of the slots.
    fn require_each(&mut self, span: Span, condition: Condition) {
        if let Condition::All(parts) = condition {
            return parts.into_iter().for_each(|part| self.require_each(span, part));
        }
        if let Condition::Facing(Facing { slots: [a, b], joint: Joint::Open, .. }) = condition
            && !self.slots[a].open_to.contains(&b)
        {
            self.slots[a].open_to.push(b);
            self.slots[b].open_to.push(a);
        }
        if let Condition::At { slot, tiles } = &condition {
            self.slots[*slot].anchors.clone_from(tiles);
        }
        self.require(span, condition);
    }

    /// Whether spaces have the same rules, so that they can be put in order afterwards.
    fn can_reorder(&self, spaces: &[usize]) -> bool {
        let floor = |space: usize| self.slots[self.slots_of[space][0]].floor;
        let is_placed_alike =
            |&space: &usize| self.slots_of[space].len() == 1 && floor(space) == floor(spaces[0]);
        let is_ordered = |space: &usize| {
            self.orders.iter().flatten().any(|slot| self.slots_of[*space].contains(slot))
        };
        let clauses =
            self.brief.clauses.iter().filter(|clause| !matches!(clause.role, Role::Order(_)));
        let formulas: Vec<_> =
            clauses.flat_map(|clause| clause.formula.clone().conjuncts()).collect();
        let known: FxHashSet<_> =
            formulas.iter().map(|formula| formula.renamed(&|block| block)).collect();
        // Swapping the first two and cycling all of them make every other order.
        let is_kept_by_cycle = |cycle: &[usize]| {
            let next = |block| {
                cycle
                    .iter()
                    .position(|&it| it == block)
                    .map_or(block, |at| cycle[(at + 1) % cycle.len()])
            };
            formulas.iter().all(|formula| known.contains(&formula.renamed(&next)))
        };
        !self.brief.is_real()
            && spaces.iter().all(is_placed_alike)
            && !spaces.iter().any(is_ordered)
            && is_kept_by_cycle(&spaces[..spaces.len().min(2)])
            && is_kept_by_cycle(spaces)
    }

    pub(super) fn condition(&self, rule: &Rule) -> Condition {
        let scale = self.lattice.scale();
        let slot = |space: usize| self.slots_of[space][0];
        let ratio = |Fraction { over, under }| over / under;
        match rule {
            &Rule::Size { space, size, range } => self.size(slot(space), size, range),
            &Rule::MinSide { space, least } => {
                Condition::Width { slot: slot(space), least: self.gross(least * scale) }
            }
            &Rule::Aspect { space, most } => Condition::Ratio {
                sizes: [(slot(space), Size::X), (slot(space), Size::Y)],
                most: [ratio(most); 2],
            },
            &Rule::Ratio { sizes, least, most } => Condition::Ratio {
                sizes: sizes.map(|(space, size)| (slot(space), size)),
                most: [ratio(most), 1.0 / ratio(least)],
            },
            Rule::Adjacent { space, other, contact, distance, side } => {
                self.adjacent(*space, other, (*contact, *distance), *side)
            }
            &Rule::Joined { spaces, least } if self.brief.is_real() => {
                self.touching(spaces, self.gross(least * scale), Joint::Open)
            }
            Rule::Apart { space, other, gap } => {
                self.gap(*space, other, Interval::new(*gap, f64::INFINITY))
            }
            Rule::Near { space, other, gap } => {
                self.gap(*space, other, Interval::new(f64::NEG_INFINITY, *gap))
            }
            &Rule::On { space, side } => self.on(slot(space), side),
            Rule::Flight { stairs, ends, ways } => self.flight(*stairs, *ends, ways),
            Rule::Order(_) if self.brief.is_real() => Condition::All(Vec::new()),
            Rule::Joined { .. } | Rule::Order(_) => Condition::Formula(self.brief.formula(rule)),
            &Rule::Window { space } => {
                Condition::all(self.slots_of[space].iter().map(|&it| self.window(it)))
            }
            &Rule::Enter { space } => self.entered(self.entered_slot(space)),
            &Rule::Door { spaces, width } => {
                let stated = |width| DoorWidth::stated(width * self.lattice.metres_per_unit);
                let width = width.map_or(DoorWidth::USUAL, stated);
                self.touching(spaces, self.door_wall(width.least), Joint::Door(width))
            }
            &Rule::Open { spaces } => {
                self.touching(spaces, self.door_wall(USUAL_DOOR + OPENING_EXTRA), Joint::Open)
            }
            &Rule::At { space, corners } => self.at(slot(space), corners),
            Rule::Inside { space, zone } => self.inside(slot(*space), zone),
            Rule::Any(rules) => Condition::Any(rules.iter().map(|it| self.condition(it)).collect()),
            Rule::All(rules) => Condition::all(rules.iter().map(|it| self.condition(it))),
            // Doors and openings are only made where they are asked for.
            Rule::Not(inner)
                if matches!(
                    **inner,
                    Rule::Door { .. } | Rule::Open { .. } | Rule::Enter { .. }
                ) =>
            {
                Condition::all([])
            }
            Rule::Not(inner) => Condition::Not(Box::new(self.condition(inner))),
        }
    }

    fn size(&self, slot: usize, size: Size, Interval { least, most }: Range) -> Condition {
        let is_area = size == Size::Area;
        let scale = self.lattice.scale().powi(if is_area { 2 } else { 1 });
        let give = match self.brief.is_real() && least == most {
            true if is_area => FIXED_AREA_TOLERANCE * most * scale,
            true => f64::from(self.lattice.stride) / 2.0,
            false => 0.0,
        };
        let range = Interval::new(least * scale - give, most * scale + give);
        // The margins leave at least half of the range.
        let margin = match is_area && self.partition > 0.0 {
            true => (AREA_MARGIN * self.ticks(1.0).powi(2)).min((range.most - range.least) / 4.0),
            false => 0.0,
        };
        Condition::Size { slot, size, range, margin }
    }

    /// The slots that two spaces have on each floor that they share.
    fn shared_floors(&self, [a, b]: [usize; 2]) -> impl Iterator<Item = [usize; 2]> {
        let pairs = self.slots_of[a]
            .iter()
            .flat_map(move |&a| self.slots_of[b].iter().map(move |&b| [a, b]));
        pairs.filter(|&[a, b]| self.slots[a].floor == self.slots[b].floor)
    }

    fn touching(&self, spaces: [usize; 2], least: i32, joint: Joint) -> Condition {
        Condition::all(
            self.shared_floors(spaces)
                .map(|slots| Condition::Facing(Facing::touching(slots, least, joint))),
        )
    }

    /// The least border for a way through that is so many metres wide, and no narrower than the
    /// passage.
    fn door_wall(&self, least: f64) -> i32 {
        let passage = self.brief.needs.furnishing.as_ref().map_or(0.0, |it| it.passage);
        self.gross(self.ticks(least.max(passage * self.lattice.metres_per_unit) + JAMBS))
    }

    pub(super) fn usual_door(&self, slots: [usize; 2]) -> Condition {
        let width = DoorWidth::USUAL;
        Condition::Facing(Facing::touching(slots, self.door_wall(width.least), Joint::Door(width)))
    }

    /// A range of clear gaps as one between the middles of partitions. Spaces that one wall parts
    /// have no gap.
    fn gaps(&self, Interval { least, most }: Range) -> Interval<i32> {
        let between = |gap: f64| {
            if gap > 0.0 { (gap * self.lattice.scale() - self.partition).max(0.0) } else { gap }
        };
        Interval::new(
            (between(least) - TICK_ROUNDING).ceil() as i32,
            (between(most) + TICK_ROUNDING).floor() as i32,
        )
    }

    fn adjacent(
        &self,
        space: usize,
        other: &Party,
        (contact, distance): (Range, Range),
        side: Option<Direction>,
    ) -> Condition {
        let scale = self.lattice.scale();
        match other {
            &Party::Space(other) => {
                Condition::all(self.shared_floors([space, other]).map(|slots| {
                    let least =
                        if contact.least > 0.0 { self.gross(contact.least * scale) } else { 0 };
                    let most = (contact.most * scale + self.partition + TICK_ROUNDING) as i32;
                    let distance = self.gaps(distance);
                    Condition::Facing(Facing {
                        slots,
                        contact: Interval::new(least, most),
                        distance,
                        side,
                        joint: Joint::Wall,
                    })
                }))
            }
            Party::Obstacle(_) if distance.least > 0.0 || distance.most > 0.0 => {
                self.gap(space, other, distance)
            }
            Party::Obstacle(name) => {
                let slot = self.slots_of[space][0];
                let floor = &self.floors[self.slots[slot].floor];
                let named = floor.obstacles.iter().filter(|(its, _)| its == name);
                let sides = named.flat_map(|(_, shape)| floor.sides_along(shape));
                let sides = sides.filter(|&it| side.is_none_or(|side| faces(it, side)));
                self.front(slot, sides, (contact.least * scale).max(1.0), Purpose::Contact)
            }
        }
    }

    fn gap(&self, space: usize, other: &Party, range: Range) -> Condition {
        let slot = self.slots_of[space][0];
        let range = self.gaps(range);
        match other {
            &Party::Space(other) => {
                Condition::Gap { slots: [slot, self.slots_of[other][0]], range }
            }
            Party::Obstacle(name) => {
                let obstacles = self.floors[self.slots[slot].floor].obstacles.iter();
                let bounds =
                    obstacles.filter(|(its, _)| its == name).filter_map(|(_, it)| it.bounds());
                let tiles = bounds.map(|rect| self.tile(rect, -self.partition / 2.0, 1));
                Condition::GapTo { slot, tiles: tiles.collect(), range }
            }
        }
    }

    fn flight(
        &self,
        stairs: usize,
        ends: [usize; 2],
        ways: &[(Direction, Option<bool>)],
    ) -> Condition {
        let way = |&(toward, turns_left): &(Direction, Option<bool>)| {
            let end = |is_head: bool| {
                let mut floors = self.shared_floors([stairs, ends[usize::from(is_head)]]);
                let [stairs, host] = if is_head { floors.last() } else { floors.next() }?;
                Some(Condition::Landing(Landing { stairs, host, toward, turns_left, is_head }))
            };
            Condition::all(end(false).into_iter().chain(end(true)))
        };
        Condition::Any(ways.iter().map(way).collect())
    }
}
