//! Sizes that no building has, which tell of numbers written in another unit than the plan's.

use super::Measures;
use super::spaces::Demand;
use crate::design::fabric::NARROWEST_DOOR;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::Brief;
use crate::plan::interval::Interval;
use crate::plan::read::offer_units;
use crate::source::Span;
use crate::space::LengthUnit;
use crate::space::polygon::length;
use crate::syntax::Node;

const CODE: &str = "odd-size";
/// In square metres: less than any room that one can stand in, and more than any of a known use.
const TINY: f64 = 0.5;
const VAST: f64 = 10_000.0;
/// Less than any cupboard or duct, in square metres.
const MINUTE: f64 = 0.01;
/// What a floor usually has for each of its spaces, in square metres.
const USUAL: std::ops::Range<f64> = 3.0..100.0;
/// More than any partition, in metres.
const THICKEST: f64 = 1.0;
/// Ends that are written to the millimetre may make an entrance so many metres narrower.
const ENTRANCE_ROUNDING: f64 = 0.005;

const METRES: Measures = Measures { unit: LengthUnit::Metre };

/// For a plan in modules that is drawn in a unit. `areas` has the range of each space.
pub(super) fn in_modules(
    brief: &Brief,
    areas: &[Interval<i64>],
    unit: LengthUnit,
) -> Option<Diagnostic> {
    let square_metres = |modules: i64| modules as f64 * (brief.module * unit.metres()).powi(2);
    let areas = &areas[..brief.spaces.len()];
    let is_all_tiny = areas.iter().all(|area| square_metres(area.most) < TINY);
    let spaces = brief.spaces.iter().zip(&brief.needs.traits).zip(areas);
    spaces.into_iter().find_map(|((space, traits), &Interval { least, most })| {
        let is_known = traits.usage.is_some();
        let (bound, area) = if (is_known || is_all_tiny) && square_metres(most) < TINY {
            ("at most", most)
        } else if is_known && square_metres(least) > VAST {
            ("at least", least)
        } else {
            return None;
        };
        let message = format!(
            "these numbers count modules of {}, so {} has {bound} {}",
            Measures { unit }.length(brief.module),
            quoted(&space.name),
            METRES.area(square_metres(area))
        );
        Some(offer_units(Diagnostic::warning(CODE, space.span, message), Some(brief.span)))
    })
}

/// The first oddity only, since one slip of the unit makes them all.
pub(super) fn in_real_plan(
    brief: &Brief,
    form: &Node,
    demands: &[Demand],
    measures: Measures,
) -> Option<Diagnostic> {
    floor(brief, measures)
        .or_else(|| space(brief, demands, measures))
        .or_else(|| setting(brief, form, measures))
        .or_else(|| entrance(brief, form, measures))
}

fn floor(brief: &Brief, measures: Measures) -> Option<Diagnostic> {
    brief.floors.iter().zip(&brief.needs.sites).find_map(|(floor, site)| {
        let area = site.outline.area();
        let share = |unit: LengthUnit| area * unit.metres().powi(2) / floor.spaces().count() as f64;
        if share(measures.unit) >= TINY {
            return None;
        }
        let whole = METRES.area(area * measures.unit.metres().powi(2));
        let message = format!("in {}, this whole floor has only {whole}", measures.unit.name());
        let warning = Diagnostic::warning(CODE, floor.span, message);
        Some(match LengthUnit::ALL.into_iter().find(|&unit| USUAL.contains(&share(unit))) {
            Some(unit) => {
                warning.with_hint(format!("its numbers look like `(units {})`", unit.name()))
            }
            None => warning,
        })
    })
}

fn space(brief: &Brief, demands: &[Demand], measures: Measures) -> Option<Diagnostic> {
    let spaces = brief.spaces.iter().zip(&brief.needs.traits).zip(demands);
    spaces.into_iter().find_map(|((space, traits), demand)| {
        let is_lived_in = traits.usage.as_ref().is_some_and(|usage| usage != "store");
        let least = measures.square_metres(if is_lived_in { TINY } else { MINUTE });
        (demand.area.most > 0.0 && demand.area.most < least).then(|| {
            let area = measures.area(demand.area.most);
            let message = format!("{} has at most {area}", quoted(&space.name));
            Diagnostic::warning(CODE, space.span, message)
                .with_hint(format!("areas are in the plan's own unit, {}²", measures.unit.name()))
        })
    })
}

fn setting(brief: &Brief, form: &Node, measures: Measures) -> Option<Diagnostic> {
    let floor = brief.needs.sites.first()?.outline.area();
    let (word, message) = if brief.needs.partition > measures.metres(THICKEST) {
        let thickness = measures.length(brief.needs.partition);
        ("partition", format!("the partitions are {thickness} thick"))
    } else if floor / brief.module.powi(2) < brief.floors[0].spaces().count() as f64 {
        let module = measures.length(brief.module);
        ("module", format!("a grid of {module} has fewer cells than the floor has spaces"))
    } else {
        return None;
    };
    let hint = format!("this length is in the plan's own unit, {}", measures.unit.name());
    Some(Diagnostic::warning(CODE, place_of(form, word)?, message).with_hint(hint))
}

fn entrance(brief: &Brief, form: &Node, measures: Measures) -> Option<Diagnostic> {
    let forms = form.items().iter().filter(|clause| clause.head() == Some("floor"));
    brief.needs.sites.iter().zip(forms).find_map(|(site, floor)| {
        let narrowest = measures.metres(NARROWEST_DOOR - ENTRANCE_ROUNDING);
        let width = site.entrance.map(length).filter(|&width| width < narrowest)?;
        let message = format!(
            "this entrance is {} wide, and a door needs {NARROWEST_DOOR} m",
            measures.length(width)
        );
        Some(Diagnostic::warning(CODE, place_of(floor, "entrance")?, message))
    })
}

fn place_of(parent: &Node, word: &str) -> Option<Span> {
    parent.items().iter().find(|clause| clause.head() == Some(word)).map(|clause| clause.span)
}
