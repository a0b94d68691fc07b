//! Reading numbers: whole modules, or real lengths in the plan's unit.

use super::{CONTRADICTION, OVER_LIMIT};
use crate::diagnostic::{Diagnostic, Edit};
use crate::plan::interval::Interval;
use crate::plan::limits;
use crate::plan::needs::{Range, Size};
use crate::program::vocabulary::{Parts, Read};
use crate::source::Span;
use crate::space::LengthUnit;
use crate::space::polygon::Point;
use crate::text::grouped;

/// The code of an error for what only a plan with `units` can say.
pub(super) const NEEDS_UNITS: &str = "needs-units";
/// The title of the fix for it.
pub(in crate::plan) const ADD_UNITS: &str = "Add `(units m)`";

/// What the numbers of a plan measure.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) unit: Option<LengthUnit>,
    /// After this a fix can put `units`. `None` if the text being read is not the plan's own.
    pub(super) plan_name: Option<Span>,
    /// If sizes are typed as they are shown and not as the plan has them, what 1 of the plan's is
    /// shown as.
    pub(super) shown: Option<f64>,
}

impl Scale {
    /// A length in the plan's unit, rounded so that 5 cm is exactly 50 mm.
    pub(super) fn metres(self, length: f64) -> f64 {
        self.unit.map_or(length, |unit| (length / unit.metres() * 1e9).round() / 1e9)
    }

    /// Whether this plan may have the clause.
    pub(super) fn allow(self, parts: &Parts) -> Read<()> {
        if parts.clause.requires.is_none() || self.unit.is_some() {
            return Ok(());
        }
        let message = format!("`{}` needs a plan in real units", parts.clause.name);
        Err(self.lacks_unit(parts.node.descend(&[0]).span, message))
    }

    fn lacks_unit(self, span: Span, message: String) -> Diagnostic {
        offer_units(Diagnostic::error(NEEDS_UNITS, span, message), self.plan_name)
    }

    pub(super) fn length(self, parts: &mut Parts) -> Read<f64> {
        self.amount(parts, Size::X, f64::ceil)
    }

    /// A length that is an upper bound.
    pub(super) fn greatest(self, parts: &mut Parts) -> Read<f64> {
        self.amount(parts, Size::X, f64::floor)
    }

    /// A length that is more than nothing.
    pub(super) fn positive(self, parts: &mut Parts) -> Read<f64> {
        let mut ahead = *parts;
        ahead.number("a length above 0", |length| length > 0.0)?;
        self.length(parts)
    }

    /// 1 module, or so many metres.
    pub(super) fn default_length(self, metres: f64) -> f64 {
        if self.unit.is_some() { self.metres(metres) } else { 1.0 }
    }

    /// A length, or the [default](Scale::default_length) if no number follows.
    pub(super) fn length_or(self, parts: &mut Parts, metres: f64) -> Read<f64> {
        if parts.has_number() { self.length(parts) } else { Ok(self.default_length(metres)) }
    }

    /// One number, or the two ends of a range.
    pub(super) fn range(self, parts: &mut Parts, size: Size) -> Read<Range> {
        let mut again = *parts;
        let least = self.amount(parts, size, f64::ceil)?;
        let is_fixed = !parts.has_number();
        let most = self.amount(if is_fixed { &mut again } else { parts }, size, f64::floor)?;
        if least > most && is_fixed {
            let message = "this is no whole number of modules";
            return Err(
                Diagnostic::error(CONTRADICTION, parts.span(), message).with_hint("give a range")
            );
        }
        ordered(parts, least <= most)?;
        Ok(Interval::new(least, most))
    }

    /// One of the two numbers of a ratio.
    pub(super) fn term(self, parts: &mut Parts) -> Read<f64> {
        match self.unit {
            Some(_) => real(parts, "a number above 0", |term| term > 0.0),
            None => self.whole(parts, 1, limits::RATIO_TERM),
        }
    }

    /// `round` makes whole modules of a size that is typed as it is shown.
    fn amount(self, parts: &mut Parts, size: Size, round: fn(f64) -> f64) -> Read<f64> {
        if let Some(shown) = self.shown {
            let power = if size == Size::Area { 2 } else { 1 };
            let amount = real(parts, "a size of 0 or more", |it| it >= 0.0)? / shown.powi(power);
            let amount = (amount * 1e6).round() / 1e6;
            let most = f64::from(limits::SIDE).powi(power);
            return Ok(if self.unit.is_some() { amount } else { round(amount).min(most) });
        }
        match (self.unit, size) {
            (Some(_), Size::Area) => real(parts, "an area of 0 or more", |area| area >= 0.0),
            (Some(_), Size::X | Size::Y) => real(parts, "a length of 0 or more", |it| it >= 0.0),
            (None, Size::Area) => self.whole(parts, 0, limits::SIDE * limits::SIDE),
            (None, Size::X | Size::Y) => self.whole(parts, 0, limits::SIDE),
        }
    }

    fn whole(self, parts: &mut Parts, least: i32, most: i32) -> Read<f64> {
        let span = parts.rest.first().map_or(parts.span(), |next| next.span);
        let is_fraction = |value: f64| value > 0.0 && value.fract() != 0.0;
        let wanted = format!("a whole number from {least}");
        let value = parts.number(&wanted, |value| value >= least.into() || is_fraction(value))?;
        if is_fraction(value) {
            let message = format!("{value} is not a whole number, and this plan counts modules");
            return Err(self.lacks_unit(span, message));
        }
        if value > most.into() {
            let message = format!("this number passes the limit of {}", grouped(most.into()));
            let hint = "sizes count modules: choose a longer `(module ...)`, or give `(units ...)`";
            return Err(Diagnostic::error(OVER_LIMIT, span, message).with_hint(hint));
        }
        Ok(value)
    }
}

/// Adds the advice to state a unit, and the edit that does so after the plan's name.
pub(in crate::plan) fn offer_units(finding: Diagnostic, plan_name: Option<Span>) -> Diagnostic {
    let finding =
        finding.with_hint("with `(units m)` in the plan, its numbers are metres and square metres");
    match plan_name {
        Some(name) => finding.with_fix(ADD_UNITS, vec![Edit::replace(name.after(), " (units m)")]),
        None => finding,
    }
}

fn real(parts: &mut Parts, wanted: &str, is_allowed: impl Fn(f64) -> bool) -> Read<f64> {
    let span = parts.rest.first().map_or(parts.span(), |next| next.span);
    let value = parts.number(wanted, is_allowed)?;
    if value > limits::REAL {
        return Err(Diagnostic::error(OVER_LIMIT, span, "this number passes the limit of 1e12"));
    }
    Ok(value)
}

pub(super) fn ordered(parts: &Parts, is_ordered: bool) -> Read<()> {
    is_ordered.then_some(()).ok_or_else(|| {
        Diagnostic::error(CONTRADICTION, parts.span(), "this range is empty")
            .with_hint("write its lower end first")
    })
}

/// A number of things, from 1.
pub(super) fn count(parts: &mut Parts, wanted: &str) -> Read<usize> {
    parts.number(wanted, |count| count >= 1.0 && count.fract() == 0.0).map(|count| count as usize)
}

/// A weight, or 1 if nothing follows.
pub(super) fn weight(parts: &mut Parts) -> Read<f64> {
    match parts.rest {
        [] => Ok(1.0),
        _ => parts.number("a weight from 0 to 1e9", |it| (0.0..=limits::FACTOR).contains(&it)),
    }
}

/// A point, with its place in the source.
#[derive(Clone, Copy)]
pub(super) struct Located {
    pub(super) point: Point,
    pub(super) span: Span,
}

pub(super) fn point(parts: &mut Parts) -> Read<Located> {
    let located = parts.take("a point (x y)", |node| match node.items() {
        [x, y] => Some(Located { point: (x.as_number()?, y.as_number()?), span: node.span }),
        _ => None,
    })?;
    if located.point.0.abs().max(located.point.1.abs()) > limits::COORDINATE {
        let message = "a coordinate passes the limit of 1e10";
        return Err(Diagnostic::error(OVER_LIMIT, located.span, message));
    }
    Ok(located)
}
