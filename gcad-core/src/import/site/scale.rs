//! What one unit of a drawing measures. Headers often keep the unit of the template that a drawing began as.
//!
//! A unit that the user gives comes first, and then the header's. Either is refused if it makes the
//! floor absurd. With neither, a unit is taken only if it is the one unit that gives a usual floor,
//! and one that suits the schedule if there is one.

use std::ops::RangeInclusive;

use super::choice::size;
use crate::import::{Notes, Refusal, area_text, figure};
use crate::space::LengthUnit;
use crate::space::polygon::Polygon;

/// The areas of floors, in square metres, from a studio to a hospital.
const USUAL: RangeInclusive<f64> = 12.0..=20_000.0;
/// No unit is believed that makes the floor smaller than this, in square metres.
const LEAST: f64 = 4.0;
/// Sites are drawn in metres or feet, so in those a header is believed up to this many square metres.
const LARGEST_SITE: f64 = 250_000.0;
/// A floor suits a schedule if it has so many times the area of its rooms.
const SUITS: RangeInclusive<f64> = 1.0..=3.0;

#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) metres: f64,
    pub(super) name: &'static str,
    /// Metres or feet.
    pub(super) shown: LengthUnit,
}

impl Scale {
    fn of(unit: LengthUnit) -> Scale {
        Scale { metres: unit.metres(), name: unit.name(), shown: unit.display() }
    }

    /// By the codes of `$INSUNITS`.
    fn of_header(code: i16) -> Option<Scale> {
        let other = |metres, name, shown| Some(Scale { metres, name, shown });
        match code {
            1 => Some(Scale::of(LengthUnit::Inch)),
            2 => Some(Scale::of(LengthUnit::Foot)),
            4 => Some(Scale::of(LengthUnit::Millimetre)),
            5 => Some(Scale::of(LengthUnit::Centimetre)),
            6 => Some(Scale::of(LengthUnit::Metre)),
            10 => other(0.9144, "yards", LengthUnit::Foot),
            14 => other(0.1, "dm", LengthUnit::Metre),
            21 => other(1200.0 / 3937.0, "US survey feet", LengthUnit::Foot),
            _ => None,
        }
    }
}

/// `wanted` is the area of the schedule's rooms, in square metres.
pub(super) fn decide(
    outline: &Polygon,
    header: i16,
    given: Option<LengthUnit>,
    wanted: Option<f64>,
    notes: &mut Notes,
) -> Result<Scale, Refusal> {
    let area = |scale: Scale| outline.area() * scale.metres.powi(2);
    let measures = |scale: Scale| {
        let [width, depth] =
            size(outline).map(|it| figure(it * scale.metres / scale.shown.metres()));
        format!(
            "{width} by {depth} {}, {}",
            scale.shown.name(),
            area_text(area(scale), scale.shown)
        )
    };
    let usual = LengthUnit::ALL.map(Scale::of).into_iter().filter(|&it| USUAL.contains(&area(it)));
    let ask = |message: String| {
        let mut refusal = Refusal::new(message);
        for scale in LengthUnit::ALL.map(Scale::of) {
            if (LEAST..=LARGEST_SITE).contains(&area(scale)) {
                refusal = refusal.with(format!("  --units {:2}  {}", scale.name, measures(scale)));
            }
        }
        refusal.with("Say what one unit of the drawing is, with --units mm, cm, m, in or ft.")
    };

    if let Some(scale) = given.map(Scale::of) {
        if area(scale) < LEAST || area(scale) > 100.0 * LARGEST_SITE {
            return Err(ask(format!(
                "in {} the outline is {}, which is no floor",
                scale.name,
                measures(scale)
            )));
        }
        return Ok(scale);
    }
    if let Some(scale) = Scale::of_header(header) {
        // That is a foot or anything longer.
        let most = if scale.metres > 0.3 { LARGEST_SITE } else { *USUAL.end() };
        if !(LEAST..=most).contains(&area(scale)) {
            return Err(ask(format!(
                "its header says {}, but then the outline is {}, which is absurd for a floor",
                scale.name,
                measures(scale)
            )));
        }
        if !USUAL.contains(&area(scale)) {
            notes.warnings.push(format!(
                "its header says {}, which makes a floor of unusual size; if that is wrong, pass --units",
                scale.name
            ));
        }
        return Ok(scale);
    }
    let suits = |scale: &Scale| wanted.is_none_or(|rooms| SUITS.contains(&(area(*scale) / rooms)));
    match usual.filter(suits).collect::<Vec<_>>()[..] {
        [only] => {
            notes.warnings.push(format!(
                "it names no unit, and only {} gives a floor of a fitting size; if that is wrong, pass --units",
                only.name
            ));
            Ok(only)
        }
        _ => Err(ask("it names no unit".into())),
    }
}
