//! What can be said against a plan in modules without searching.

use std::sync::Arc;

use super::{IMPOSSIBLE, sizes};
use crate::diagnostic::{Diagnostic, Edit, Severity, quoted, spelled};
use crate::plan::brief::{Brief, Floor, Role};
use crate::plan::conflict;
use crate::plan::formula::{Formula, Measure};
use crate::plan::interval::Interval;
use crate::plan::layout::{X, Y};
use crate::plan::read::CONTRADICTION;
use crate::plan::solve::TopologicalTree;
use crate::plan::symmetry::Symmetry;
use crate::program::Name;
use crate::source::Span;
use crate::space::LengthUnit;
use crate::syntax::Node;
use crate::text::grouped;

pub(super) fn review(brief: &Brief, form: &Node, drawn_in: Option<LengthUnit>) -> Vec<Diagnostic> {
    let areas: Vec<_> = (0..=brief.contour()).map(|block| area_range(brief, block)).collect();
    let Some(areas) = areas.iter().copied().collect::<Option<Vec<_>>>() else {
        // No space fits a contour that has no size, and saying so of each would be noise.
        let blocks = if areas[brief.contour()].is_none() {
            brief.contour()..areas.len()
        } else {
            0..areas.len()
        };
        return blocks
            .filter(|&block| areas[block].is_none())
            .map(|block| misfit(brief, block))
            .collect();
    };
    let mut found: Vec<_> =
        brief.floors.iter().filter_map(|floor| budget(brief, floor, &areas)).collect();
    if found.is_empty() && brief.fits_exact_solver() {
        found.extend(plain_conflict(brief));
    }
    // Wishes and travel tell spaces apart, and such a brief is not enumerated anyway.
    if !found.iter().any(Diagnostic::is_error) && brief.can_be_enumerated() {
        found.extend(twins(brief, form));
    }
    drawn_in
        .and_then(|unit| sizes::in_modules(brief, &areas, unit))
        .into_iter()
        .chain(found)
        .collect()
}

/// The least and the greatest area that a block's own limits allow inside the contour.
fn area_range(brief: &Brief, block: usize) -> Option<Interval<i64>> {
    // A brief of this space alone, whose contour is block 1.
    let renamed = |of: usize, to: usize| brief.limits(of).renamed(&|_| to);
    let mut alone = Brief::empty(Name { text: brief.name.clone(), span: brief.span });
    alone.spaces.push(brief.spaces[0].clone());
    alone.extent = brief.extent;
    alone.forget_weights();
    let is_space = block < brief.contour();
    alone.require(Formula::all([
        renamed(brief.contour(), 1),
        renamed(block, usize::from(!is_space)),
    ]));
    Some(
        TopologicalTree::new(Arc::new(alone), false)?
            .bounds()
            .range(Measure::Area(usize::from(!is_space))),
    )
}

fn misfit(brief: &Brief, block: usize) -> Diagnostic {
    let error = match brief.spaces.get(block) {
        Some(space) => {
            let name = quoted(&space.name);
            let x = brief.extent[X].most;
            let y = brief.extent[Y].most;
            let message =
                format!("no whole size of {name} meets its limits and fits a floor of {x} by {y}");
            Diagnostic::error(CONTRADICTION, space.span, message)
        }
        None => Diagnostic::error(
            CONTRADICTION,
            brief.floors[0].span,
            "no size of the contour meets its limits",
        ),
    };
    let limits = brief.clauses.iter().filter(|clause| clause.role == Role::Limit(block));
    limits.fold(error, |error, limit| error.with_label(limit.span, ""))
}

/// Whether the areas of a floor's spaces can add up to its own.
fn budget(brief: &Brief, floor: &Floor, areas: &[Interval<i64>]) -> Option<Diagnostic> {
    let Interval { least, most } = floor.spaces().map(|space| areas[space]).sum();
    let Interval { least: smallest, most: largest } = areas[brief.contour()];
    let has = |area: i64, bound| {
        format!("{}{}", if smallest < largest { bound } else { "" }, grouped(area as f64))
    };
    let (message, hint) = if least > largest {
        let need = grouped(least as f64);
        let has = has(largest, "at most ");
        (
            format!("the spaces need an area of {need}, and the floor has {has}"),
            "enlarge the floor, or lower the spaces' limits",
        )
    } else if most < smallest && !floor.has_gaps {
        let cover = grouped(most as f64);
        let has = has(smallest, "at least ");
        (
            format!("the spaces cover an area of at most {cover}, and the floor has {has}"),
            "let the spaces be larger, or allow waste with `(gaps)`",
        )
    } else {
        return None;
    };
    Some(Diagnostic::error(CONTRADICTION, floor.span, message).with_hint(hint))
}

/// Rules that conflict on their face. It is a warning, so that a run can go on to prove a minimal
/// conflict.
fn plain_conflict(brief: &Brief) -> Option<Diagnostic> {
    let spans: Vec<Span> =
        conflict::plain_conflict(brief)?.into_iter().map(|it| brief.clauses[it].span).collect();
    let warning = |span, message| Diagnostic::warning(IMPOSSIBLE, span, message);
    Some(match spans.split_last() {
        None => warning(brief.span, "no layout meets this plan"),
        Some((&last, [])) => warning(last, "no layout of these floors meets this clause"),
        Some((&last, others)) => (others.iter()).fold(
            warning(last, "no layout meets this clause along with the others marked"),
            |warning, &span| warning.with_label(span, "conflicts"),
        ),
    })
}

/// Spaces that differ only in name, and so multiply the solutions by every order of them.
fn twins(brief: &Brief, form: &Node) -> Vec<Diagnostic> {
    let symmetry = Symmetry::new(brief, None);
    let mut groups = Vec::<Vec<usize>>::new();
    for (space, declared) in brief.spaces.iter().enumerate() {
        let is_like = |other: usize| {
            let [first, second] = [other, space].map(|it| &brief.needs.traits[it]);
            brief.spaces[other].kind == declared.kind
                && first.department == second.department
                && symmetry.can_swap(other, space)
        };
        match groups.iter_mut().find(|group| is_like(group[0])) {
            Some(group) => group.push(space),
            None => groups.push(vec![space]),
        }
    }
    let hint = |group: &Vec<usize>| {
        let names = || group.iter().map(|&space| brief.spaces[space].name.as_str());
        let clause = format!(
            "(interchangeable {})",
            names().map(|it| spelled(it, false)).collect::<Vec<_>>().join(" ")
        );
        let message =
            format!("{} differ only in name", names().map(quoted).collect::<Vec<_>>().join(", "));
        let end = form.items().last().map_or(form.span.end, |last| last.span.end);
        let edit = Edit::replace(Span { start: end, end, ..form.span }, format!(" {clause}"));
        let mut hint = Diagnostic::warning(
            "interchangeable-spaces",
            brief.spaces[group[1]].span,
            message,
        )
        .with_hint(
            "each order of them counts as a solution, unless they are declared `interchangeable`",
        )
        .with_fix("Declare them interchangeable", vec![edit]);
        hint.severity = Severity::Hint;
        hint
    };
    groups.iter().filter(|group| group.len() > 1).map(hint).collect()
}
