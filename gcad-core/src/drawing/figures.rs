//! Lengths and areas as people read them.

use super::{Drawing, LengthUnit};
use crate::text::grouped;

impl Drawing {
    /// A length for people to read, such as `3.5 m`. With no declared unit it is `3.5 u`.
    pub fn length_text(&self, length: f64) -> String {
        match self.unit {
            Some(unit) => {
                format!("{} {}", rounded(length * unit.in_display_units()), unit.display().name())
            }
            None => format!("{} u", rounded(length)),
        }
    }

    /// An area for people to read, such as `15.75 m²`. With no declared unit it is `15.75 u²`.
    pub fn area_text(&self, area: f64) -> String {
        match self.unit {
            Some(unit) => format!(
                "{} {}²",
                rounded(area * unit.in_display_units().powi(2)),
                unit.display().name()
            ),
            None => format!("{} u²", rounded(area)),
        }
    }

    /// A length or an area as a sheet letters it, in metres or feet always to two decimals.
    pub(super) fn figure(&self, value: f64, power: i32) -> String {
        let Some(unit) = self.unit else {
            return if power == 2 { self.area_text(value) } else { rounded(value) };
        };
        let value = value * unit.in_display_units().powi(power);
        let digits =
            if (1.0..1000.0).contains(&value) { format!("{value:.2}") } else { rounded(value) };
        format!("{digits} {}{}", unit.display().name(), if power == 2 { "²" } else { "" })
    }

    /// The greatest length of 1, 2 or 5 times a power of ten, as people read it, that is at most `most`.
    pub(super) fn round_length(&self, most: f64) -> f64 {
        let factor = self.unit.map_or(1.0, LengthUnit::in_display_units);
        let power = 10_f64.powf((most * factor).log10().floor());
        let step = [5.0, 2.0].into_iter().find(|step| step * power <= most * factor).unwrap_or(1.0);
        step * power / factor
    }
}

/// Two decimals, or three digits if that says more.
pub fn rounded(value: f64) -> String {
    let scale = 10_f64.powi((2.0 - value.abs().log10().floor()).clamp(2.0, 12.0) as i32);
    grouped((value * scale).round() / scale)
}
