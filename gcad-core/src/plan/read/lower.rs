//! The rules of a plan in modules, lowered to the inequalities, contacts and weights that the exact
//! solver works with. A plan with a unit has none of those.

use crate::plan::brief::{Brief, Clause, Climb, Contact, Role, SpaceKind};
use crate::plan::formula::{Formula, Measure, Stretch};
use crate::plan::interval::Interval;
use crate::plan::layout::{X, Y};
use crate::plan::needs::{Criterion, Fraction, Party, Range, Rule, Size, Wish};
use crate::plan::relations;
use crate::source::Span;

/// The reader has seen to it that every number of a plan in modules is whole.
fn whole(range: Range) -> Interval<i32> {
    range.map(|end| end as i32)
}

fn terms(fraction: Fraction) -> (i32, i32) {
    (fraction.over as i32, fraction.under as i32)
}

fn measure(block: usize, size: Size) -> Measure {
    match size {
        Size::Area => Measure::Area(block),
        Size::X => Measure::Length(Stretch::across(block, X)),
        Size::Y => Measure::Length(Stretch::across(block, Y)),
    }
}

impl Brief {
    /// What a rule of a plan in modules demands of the blocks.
    pub(in crate::plan) fn formula(&self, rule: &Rule) -> Formula {
        match *rule {
            Rule::Size { space, size, range } => {
                let Interval { least, most } = whole(range);
                measure(space, size).within(least, most)
            }
            Rule::MinSide { space, least } => {
                Formula::on_both_axes(|axis| Stretch::across(space, axis).at_least(least as i32))
            }
            Rule::Aspect { space, most } => relations::aspect(space, terms(most)),
            Rule::Ratio { sizes, least, most } => {
                let [first, second] = sizes.map(|(space, size)| measure(space, size));
                Formula::all([
                    relations::ratio_at_most(
                        second,
                        first,
                        terms(Fraction { over: least.under, under: least.over }),
                    ),
                    relations::ratio_at_most(first, second, terms(most)),
                ])
            }
            Rule::Adjacent { space, other: Party::Space(other), contact, distance, side } => {
                let most = contact.most.is_finite().then_some(contact.most as i32);
                relations::facing(
                    (space, other),
                    (contact.least as i32, most),
                    whole(distance),
                    side,
                )
            }
            Rule::Joined { spaces: [a, b], least } => {
                let touch =
                    relations::facing((a, b), (least as i32, None), Interval::new(0, 0), None);
                Formula::all([touch, relations::cut_once(a, b, [&self.limits(a), &self.limits(b)])])
            }
            Rule::Apart { space, other: Party::Space(other), gap } => {
                relations::apart(space, other, gap as i32)
            }
            Rule::Near { space, other: Party::Space(other), gap } => {
                relations::near(space, other, gap as i32)
            }
            Rule::On { space, side } => relations::on(space, self.contour(), side),
            Rule::Flight { stairs, ends, ref ways } => {
                let way = |&(toward, turn)| relations::flight(stairs, ends, toward, turn);
                // Both ends touch the stairs whichever way they run, and saying so narrows the
                // search early.
                let touches = ends.map(|end| relations::near(stairs, end, 0));
                Formula::all(touches.into_iter().chain([Formula::any(ways.iter().map(way))]))
            }
            Rule::Order(ref spaces) => relations::rising(spaces),
            Rule::Any(ref rules) => Formula::any(rules.iter().map(|rule| self.formula(rule))),
            Rule::All(ref rules) => Formula::all(rules.iter().map(|rule| self.formula(rule))),
            Rule::Not(ref rule) => self.formula(rule).negated(),
            // The reader admits these only in a plan with a unit.
            Rule::Adjacent { other: Party::Obstacle(_), .. }
            | Rule::Apart { other: Party::Obstacle(_), .. }
            | Rule::Near { other: Party::Obstacle(_), .. }
            | Rule::Window { .. }
            | Rule::Enter { .. }
            | Rule::Door { .. }
            | Rule::Open { .. }
            | Rule::At { .. }
            | Rule::Inside { .. } => Formula::TRUE,
        }
    }

    pub(super) fn add_clause(&mut self, span: Span, rule: &Rule, role: Role) {
        if !self.is_real() {
            self.clauses.push(Clause { span, formula: self.formula(rule), role });
            self.note_ways_through(rule, true);
        }
    }

    pub(super) fn add_wish(&mut self, wish: Wish) {
        if !self.is_real() {
            let formula = self.formula(&wish.rule);
            self.weights.wishes.push((formula, wish.weight));
            self.note_ways_through(&wish.rule, true);
        }
        self.needs.wishes.push(wish);
    }

    /// Replaces what the brief minimises.
    pub(super) fn set_criteria(&mut self, criteria: Vec<(Criterion, f64)>) {
        let wishes = std::mem::take(&mut self.weights.wishes);
        self.forget_weights();
        let weights = &mut self.weights;
        weights.wishes = wishes;
        for &(criterion, weight) in &criteria {
            match criterion {
                Criterion::CorridorArea => {
                    let areas = weights.areas.iter_mut().zip(&self.spaces);
                    for (area, _) in areas.filter(|(_, space)| space.kind == SpaceKind::Corridor) {
                        *area += weight;
                    }
                }
                Criterion::WallLength => {
                    weights.inner_wall += weight;
                    weights.outer_wall += weight;
                }
                Criterion::InnerWall => weights.inner_wall += weight,
                Criterion::OuterWall => weights.outer_wall += weight,
                Criterion::GapArea => weights.gap_area += weight,
                Criterion::RoomArea(space) => weights.areas[space] += weight,
                Criterion::Travel(spaces) => weights.travels.push((spaces, weight)),
            }
        }
        self.needs.criteria = Some(criteria);
    }

    /// Notes the contacts that a rule asks for, and the ways in which it lets stairs climb.
    /// `is_wanted` is false under an odd number of `not`s, where a contact is no call for a door.
    fn note_ways_through(&mut self, rule: &Rule, is_wanted: bool) {
        let first = self.contacts.len();
        let mut ask = |spaces, length: f64, is_seam| {
            if is_wanted && length > 0.0 {
                self.contacts.push(Contact {
                    spaces,
                    length: length as i32,
                    is_seam,
                    choice: None,
                });
            }
        };
        match *rule {
            Rule::Adjacent { space, other: Party::Space(other), contact, distance, .. } => {
                if distance.least == 0.0 {
                    ask([space, other], contact.least, false);
                }
            }
            Rule::Joined { spaces, least } => ask(spaces, least, true),
            Rule::Flight { stairs, ends, ref ways } => {
                ends.into_iter().for_each(|end| ask([stairs, end], 1.0, false));
                self.climbs.extend(ways.iter().map(|&(toward, turn)| Climb {
                    stairs,
                    toward,
                    turns_left: turn,
                    formula: relations::flight(stairs, ends, toward, turn),
                }));
            }
            Rule::Any(ref rules) => {
                rules.iter().for_each(|rule| self.note_ways_through(rule, is_wanted));
                if rules.iter().all(|rule| matches!(rule, Rule::Adjacent { .. })) {
                    self.contacts[first..].iter_mut().for_each(|it| it.choice = Some(first));
                }
            }
            Rule::All(ref rules) => {
                rules.iter().for_each(|rule| self.note_ways_through(rule, is_wanted));
            }
            Rule::Not(ref rule) => self.note_ways_through(rule, !is_wanted),
            Rule::Adjacent { other: Party::Obstacle(_), .. }
            | Rule::Size { .. }
            | Rule::MinSide { .. }
            | Rule::Aspect { .. }
            | Rule::Ratio { .. }
            | Rule::Apart { .. }
            | Rule::Near { .. }
            | Rule::On { .. }
            | Rule::Order(_)
            | Rule::Window { .. }
            | Rule::Enter { .. }
            | Rule::Door { .. }
            | Rule::Open { .. }
            | Rule::At { .. }
            | Rule::Inside { .. } => {}
        }
    }
}
