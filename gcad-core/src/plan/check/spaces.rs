//! What a plan in real units demands of each space outright, and where that contradicts itself.

use std::f64::consts::FRAC_PI_4;

use rustc_hash::FxHashMap;

use super::{IMPOSSIBLE, Measures};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::{Brief, Space};
use crate::plan::interval::Interval;
use crate::plan::needs::{Party, Range, Rule, Size};
use crate::plan::read::CONTRADICTION;
use crate::source::Span;

/// Numbers that are meant to agree may differ by this part of themselves.
const ROUNDING: f64 = 1e-9;

/// The limits that hold of a space whichever alternatives are taken.
#[derive(Clone)]
pub(super) struct Demand {
    pub(super) area: Range,
    /// Along X and along Y.
    pub(super) sides: [Range; 2],
    pub(super) min_side: f64,
    pub(super) has_window: bool,
    /// Whether it may meet a neighbour with no wall between.
    pub(super) may_be_open: bool,
    /// Where its sizes are limited.
    pub(super) spans: Vec<Span>,
}

impl Demand {
    /// The least area, by that limit itself or by a disc as wide as the space must be.
    pub(super) fn least_area(&self) -> f64 {
        self.area.least.max(FRAC_PI_4 * self.min_side.powi(2))
    }

    /// Marks the limits that a finding about the space's size follows from.
    pub(super) fn marking(&self, finding: Diagnostic) -> Diagnostic {
        self.spans.iter().fold(finding, |finding, &span| finding.with_label(span, ""))
    }
}

/// The rules that must each hold, with the clause that each stands in.
#[expect(
    clippy::wildcard_enum_match_arm,
    reason = "only the rules that hold other rules are opened"
)]
pub(super) fn outright(brief: &Brief) -> Vec<(Span, &Rule)> {
    let mut waiting: Vec<_> =
        brief.needs.rules.iter().rev().map(|it| (it.span, &it.rule)).collect();
    let mut found = Vec::new();
    while let Some((span, rule)) = waiting.pop() {
        match rule {
            Rule::All(rules) => waiting.extend(rules.iter().rev().map(|rule| (span, rule))),
            rule => found.push((span, rule)),
        }
    }
    found
}

/// One for each space.
pub(super) fn demands(brief: &Brief) -> Vec<Demand> {
    const FREE: Range = Interval::new(0.0, f64::INFINITY);
    let free = Demand {
        area: FREE,
        sides: [FREE; 2],
        min_side: 0.0,
        has_window: false,
        may_be_open: false,
        spans: Vec::new(),
    };
    let mut demands = vec![free; brief.spaces.len()];
    for (span, rule) in outright(brief) {
        if let Rule::Size { space, size, range } = *rule {
            let demand = &mut demands[space];
            let known = match size {
                Size::Area => &mut demand.area,
                Size::X => &mut demand.sides[0],
                Size::Y => &mut demand.sides[1],
            };
            *known = known.intersection(range);
            demand.spans.push(span);
        } else if let Rule::MinSide { space, least } = *rule {
            demands[space].min_side = demands[space].min_side.max(least);
            demands[space].spans.push(span);
        } else if let Rule::Window { space } = *rule {
            demands[space].has_window = true;
        }
    }
    let wishes = brief.needs.wishes.iter().map(|wish| &wish.rule);
    let mut waiting: Vec<_> = brief.needs.rules.iter().map(|it| &it.rule).chain(wishes).collect();
    while let Some(rule) = waiting.pop() {
        if let Rule::Open { spaces } | Rule::Joined { spaces, .. } = rule {
            spaces.iter().for_each(|&space| demands[space].may_be_open = true);
        } else if let Rule::Any(rules) | Rule::All(rules) = rule {
            waiting.extend(rules);
        } else if let Rule::Not(rule) = rule {
            waiting.push(rule);
        }
    }
    demands
}

pub(super) fn review(brief: &Brief, demands: &[Demand], measures: Measures) -> Vec<Diagnostic> {
    let spaces = brief.spaces.iter().zip(demands);
    let misfits = spaces.filter_map(|(space, demand)| misfit(space, demand, measures));
    misfits.chain(touching_and_apart(brief)).collect()
}

/// Limits of one space that no shape meets.
fn misfit(space: &Space, demand: &Demand, measures: Measures) -> Option<Diagnostic> {
    let Demand { area, sides: [x, y], min_side, .. } = *demand;
    let name = quoted(&space.name);
    let error = |message| Diagnostic::error(CONTRADICTION, space.span, message);
    let square = || {
        format!(
            "{name} has at most {}, and a width of {} takes {}",
            measures.area(area.most),
            measures.length(min_side),
            measures.area(min_side.powi(2))
        )
    };
    let is_below = |value: f64, bound: f64| value < bound * (1.0 - ROUNDING);
    let finding = if [area, x, y].iter().any(|range| range.is_empty()) {
        error(format!("no size of {name} meets all its limits"))
    } else if area.most.min(x.most).min(y.most) == 0.0 {
        error(format!("the limits of {name} leave it no floor"))
    } else if x.most.min(y.most) < min_side {
        let side = measures.length(x.most.min(y.most));
        let least = measures.length(min_side);
        error(format!("a side of {name} is at most {side}, and its `min-side` is {least}"))
    } else if is_below(x.most * y.most, area.least) {
        let most = measures.area(x.most * y.most);
        let least = measures.area(area.least);
        error(format!("the sides of {name} give at most {most}, and it needs {least}"))
    } else if area.most < demand.least_area() {
        error(square())
    } else if is_below(area.most, min_side.powi(2)) {
        // Only a room whose corners the outline cuts off can be so.
        Diagnostic::warning(IMPOSSIBLE, space.span, square())
    } else {
        return None;
    };
    Some(demand.marking(finding))
}

/// Two spaces that must share a wall, and must also be further apart than a wall is thick.
fn touching_and_apart(brief: &Brief) -> Option<Diagnostic> {
    let pair = |a: usize, b: usize| (a.min(b), a.max(b));
    let rules = outright(brief);
    let mut touching = FxHashMap::default();
    for &(span, rule) in &rules {
        if let Rule::Door { spaces: [a, b], .. }
        | Rule::Open { spaces: [a, b] }
        | Rule::Joined { spaces: [a, b], .. }
        | Rule::Adjacent {
            space: a,
            other: Party::Space(b),
            distance: Interval { most: 0.0, .. },
            ..
        } = *rule
        {
            touching.insert(pair(a, b), span);
        }
    }
    rules.iter().find_map(|&(span, rule)| {
        let Rule::Apart { space, other: Party::Space(other), gap } = *rule else { return None };
        let &contact = touching.get(&pair(space, other)).filter(|_| gap > brief.needs.partition)?;
        let message = "no layout meets this clause along with the other marked";
        Some(Diagnostic::warning(IMPOSSIBLE, span, message).with_label(contact, "conflicts"))
    })
}
