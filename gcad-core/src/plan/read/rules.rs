//! Reading limits and rules.

use super::names::Pair;
use super::numbers::{self, Scale, ordered};
use super::{CONTRADICTION, Reader, site};
use crate::design::fabric::NARROWEST_DOOR;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::SpaceKind;
use crate::plan::interval::Interval;
use crate::plan::needs::{Fraction, Party, Rule, Size};
use crate::plan::vocabulary::{InAdjacent, InFlight, InRatio, RuleWord, SIDES};
use crate::program::vocabulary::{Parts, Read};
use crate::space::Direction;

/// Defaults of a plan with a unit, in metres: the wall that adjacent spaces share, and the gap of
/// `apart` and `near`.
const CONTACT: f64 = 0.5;
const GAP: f64 = 1.0;

pub(super) fn size(scale: Scale, space: usize, size: Size, parts: &mut Parts) -> Read<Rule> {
    Ok(Rule::Size { space, size, range: scale.range(parts, size)? })
}

pub(super) fn min_side(scale: Scale, space: usize, parts: &mut Parts) -> Read<Rule> {
    Ok(Rule::MinSide { space, least: scale.length(parts)? })
}

pub(super) fn aspect(scale: Scale, space: usize, parts: &mut Parts) -> Read<Rule> {
    let longer = scale.term(parts)?;
    let shorter = if parts.rest.is_empty() { 1.0 } else { scale.term(parts)? };
    if longer < shorter {
        let message = "the longer side cannot be less than the shorter";
        let error = Diagnostic::error(CONTRADICTION, parts.span(), message);
        return Err(error.with_hint(format!("write (aspect {shorter} {longer})")));
    }
    Ok(Rule::Aspect { space, most: Fraction { over: longer, under: shorter } })
}

pub(super) fn at(space: usize, parts: &mut Parts) -> Read<Rule> {
    let corners = [numbers::point(parts)?.point, numbers::point(parts)?.point];
    if corners[0] == corners[1] {
        return Err(parts.misuse(parts.span(), "these two corners are one point"));
    }
    Ok(Rule::At { space, corners })
}

pub(super) fn inside(scale: Scale, space: usize, parts: &mut Parts) -> Read<Rule> {
    Ok(Rule::Inside { space, zone: site::zone(scale, parts)? })
}

impl Reader {
    pub(super) fn rule(&mut self, word: RuleWord, mut clause: Parts) -> Read<Rule> {
        let scale = self.scale;
        let parts = &mut clause;
        scale.allow(parts)?;
        self.count_rule(parts.span())?;
        let rule = match word {
            RuleWord::Enter => Rule::Enter { space: self.subject(parts)? },
            RuleWord::Door => self.door(parts)?,
            RuleWord::Open => Rule::Open { spaces: self.neighbours(parts)? },
            RuleWord::Adjacent => self.adjacent(parts)?,
            RuleWord::Joined => {
                let spaces = self.neighbours(parts)?;
                let given = parts.has_number().then(|| scale.positive(parts)).transpose()?;
                Rule::Joined { spaces, least: given.unwrap_or(scale.default_length(CONTACT)) }
            }
            RuleWord::Apart => {
                let Pair { space, other, .. } = self.pair(parts)?;
                Rule::Apart { space, other, gap: scale.length_or(parts, GAP)? }
            }
            RuleWord::Near => {
                let Pair { space, other, .. } = self.pair(parts)?;
                let given = parts.has_number().then(|| scale.greatest(parts)).transpose()?;
                Rule::Near { space, other, gap: given.unwrap_or(scale.default_length(GAP)) }
            }
            RuleWord::On => {
                Rule::On { space: self.subject(parts)?, side: parts.optional_keyword(&SIDES)? }
            }
            RuleWord::Window => Rule::Window { space: self.subject(parts)? },
            RuleWord::At => at(self.subject(parts)?, parts)?,
            RuleWord::Inside => inside(scale, self.subject(parts)?, parts)?,
            RuleWord::Area => size(scale, self.subject(parts)?, Size::Area, parts)?,
            RuleWord::X => size(scale, self.subject(parts)?, Size::X, parts)?,
            RuleWord::Y => size(scale, self.subject(parts)?, Size::Y, parts)?,
            RuleWord::MinSide => min_side(scale, self.subject(parts)?, parts)?,
            RuleWord::Aspect => aspect(scale, self.subject(parts)?, parts)?,
            RuleWord::Ratio => self.ratio(parts)?,
            RuleWord::Flight => self.flight(parts)?,
            RuleWord::Any => Rule::Any(parts.several(1, |parts| self.inner_rule(parts))?),
            RuleWord::All => Rule::All(parts.several(1, |parts| self.inner_rule(parts))?),
            RuleWord::Not => Rule::Not(Box::new(self.inner_rule(parts)?)),
        };
        parts.end(rule)
    }

    fn inner_rule(&mut self, parts: &mut Parts) -> Read<Rule> {
        let (word, inner) = parts.inner("a rule")?;
        self.rule(word, inner)
    }

    /// Takes the name of the space that a rule is about.
    fn subject(&mut self, parts: &mut Parts) -> Read<usize> {
        self.space_besides(parts, &[])
    }

    fn door(&mut self, parts: &mut Parts) -> Read<Rule> {
        let spaces = self.neighbours(parts)?;
        let width = parts.has_number().then(|| self.scale.length(parts)).transpose()?;
        let narrowest = self.scale.metres(NARROWEST_DOOR);
        if width.is_some_and(|width| width < narrowest) {
            let message = format!("a door is at least {NARROWEST_DOOR} m wide");
            return Err(Diagnostic::error(CONTRADICTION, parts.node.descend(&[3]).span, message));
        }
        Ok(Rule::Door { spaces, width })
    }

    fn adjacent(&mut self, parts: &mut Parts) -> Read<Rule> {
        let Pair { space, other, is_swapped } = self.pair(parts)?;
        if let Party::Space(other) = other {
            self.share_a_floor(parts, [space, other])?;
        }
        let least = self.scale.length_or(parts, CONTACT)?;
        let most = if parts.has_number() { self.scale.greatest(parts)? } else { f64::INFINITY };
        ordered(parts, least <= most)?;
        let side = parts.optional_keyword(&SIDES)?;
        let side = if is_swapped { side.map(|side| side.turned(2)) } else { side };
        let distance = match parts.optional_inner()? {
            Some((InAdjacent::Distance, mut distance)) => {
                let range = self.scale.range(&mut distance, Size::X)?;
                distance.end(range)?
            }
            None => Interval::new(0.0, 0.0),
        };
        Ok(Rule::Adjacent { space, other, contact: Interval::new(least, most), distance, side })
    }

    fn ratio(&mut self, parts: &mut Parts) -> Read<Rule> {
        let sizes = [self.quantity(parts)?, self.quantity(parts)?];
        let scale = self.scale;
        let fraction = |parts: &mut Parts| -> Read<Fraction> {
            Ok(Fraction { over: scale.term(parts)?, under: scale.term(parts)? })
        };
        let least = fraction(parts)?;
        let most = if parts.has_number() { fraction(parts)? } else { least };
        ordered(parts, least.over * most.under <= most.over * least.under)?;
        Ok(Rule::Ratio { sizes, least, most })
    }

    fn quantity(&mut self, parts: &mut Parts) -> Read<(usize, Size)> {
        let (word, mut quantity) = parts.inner("(area A), (x A) or (y A)")?;
        let size = match word {
            InRatio::Area => Size::Area,
            InRatio::X => Size::X,
            InRatio::Y => Size::Y,
        };
        let space = self.subject(&mut quantity)?;
        quantity.end((space, size))
    }

    fn flight(&mut self, parts: &mut Parts) -> Read<Rule> {
        let stairs = self.subject(parts)?;
        let space = &self.brief.spaces[stairs];
        if space.kind != SpaceKind::Stairs {
            let message = format!("{} is not declared with `stairs`", quoted(&space.name));
            return Err(parts.misuse(parts.node.descend(&[1]).span, message));
        }
        let ends = [self.neighbour(parts, stairs)?, self.neighbour(parts, stairs)?];
        let side = parts.optional_keyword(&SIDES)?;
        let directions = side.map_or(Direction::ALL.to_vec(), |side| vec![side]);
        let turns = match parts.optional_inner()? {
            None => vec![None],
            Some((InFlight::Turn, mut turn)) => {
                let turns_left = turn.optional_keyword(&[true, false])?;
                turn.end(turns_left.map_or(vec![Some(true), Some(false)], |it| vec![Some(it)]))?
            }
        };
        let ways =
            directions.iter().flat_map(|&toward| turns.iter().map(move |&turn| (toward, turn)));
        Ok(Rule::Flight { stairs, ends, ways: ways.collect() })
    }
}
