//! Sizing Lists: how large a Primitive becomes.

use super::shape::{ShapeError, exactly, number};
use crate::term::{TOLERANCE, Term};

/// `(F_X V_X F_Y V_Y)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sizing {
    pub(crate) x: Dimension,
    pub(crate) y: Dimension,
}

/// One of the five Dimension Definition Formulae, with its arguments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    Fixed { length: f64, most: f64 },
    Greatest { least: f64, most: f64 },
    FixedArea { area: f64, most: f64 },
    OnLine { least: f64, most: f64 },
    AreaOnLine { least_area: f64, most_area: f64, least: f64, most: f64 },
}

/// What a [`Dimension`] asks for, before the room to grow is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub(crate) least: f64,
    pub(crate) most: f64,
    /// Whether the length is a choice. Otherwise it is the greatest that fits.
    pub(crate) chosen: bool,
}

impl Sizing {
    pub(crate) fn fixed(width: f64, depth: f64) -> Sizing {
        Sizing {
            x: Dimension::Fixed { length: width, most: width },
            y: Dimension::Fixed { length: depth, most: depth },
        }
    }

    pub(crate) fn from_term(term: &Term) -> Result<Sizing, ShapeError> {
        let [x_name, x_arguments, y_name, y_arguments] =
            exactly(term, "a Sizing List ((formula) (arguments) (formula) (arguments))")?;
        let x = Dimension::from_terms(x_name, x_arguments, 0)?;
        if matches!(x, Dimension::FixedArea { .. } | Dimension::AreaOnLine { .. }) {
            return Err(ShapeError::new(
                "an area formula can size only Y, because it divides by X",
            )
            .at(0)
            .at(0));
        }
        Ok(Sizing { x, y: Dimension::from_terms(y_name, y_arguments, 2)? })
    }
}

impl Dimension {
    fn from_terms(name: &Term, arguments: &Term, position: usize) -> Result<Dimension, ShapeError> {
        let [name] = exactly(name, "a sizing formula's name in parentheses")
            .map_err(|error| error.at(position))?;
        let numbers = |wanted: &str, padded: bool| -> Result<[f64; 4], ShapeError> {
            let count = wanted.split(' ').count();
            let items = arguments.as_list().unwrap_or_default();
            let padding = if padded && items.len() == count + 4 { 4 } else { 0 };
            if items.len() != count + padding {
                return Err(ShapeError::expected(
                    &format!("({wanted}) for {}", name.brief()),
                    arguments,
                )
                .at(position + 1));
            }
            let mut numbers = [0.0; 4];
            for (index, item) in items.iter().enumerate().skip(padding) {
                numbers[index - padding] =
                    number(item).map_err(|error| error.at(index).at(position + 1))?;
            }
            Ok(numbers)
        };
        match name.as_text() {
            Some("plc_ddx_std") => {
                numbers("D max", false).map(|[length, most, ..]| Dimension::Fixed { length, most })
            }
            Some("plc_ddx_max") => numbers("min max", false)
                .map(|[least, most, ..]| Dimension::Greatest { least, most }),
            Some("plc_A_std") => {
                numbers("A max", false).map(|[area, most, ..]| Dimension::FixedArea { area, most })
            }
            Some("plc_dd_in_G") => {
                numbers("min max", true).map(|[least, most, ..]| Dimension::OnLine { least, most })
            }
            Some("plc_A_in_G") => {
                numbers("Amin Amax min max", true).map(|[least_area, most_area, least, most]| {
                    Dimension::AreaOnLine { least_area, most_area, least, most }
                })
            }
            _ => {
                let wanted = "plc_ddx_std, plc_ddx_max, plc_A_std, plc_dd_in_G or plc_A_in_G";
                Err(ShapeError::expected(wanted, name).at(0).at(position))
            }
        }
    }

    /// The lengths allowed, given the Primitive's `width` if this sizes Y.
    pub(crate) fn extent(self, width: f64) -> Extent {
        let exactly = |length: f64, most: f64| Extent {
            least: length,
            most: most.min(length),
            chosen: false,
        };
        // A rectangle thinner than the tolerance would cover no cell.
        let chosen = |least: f64, most: f64| Extent {
            least: least.max(2.0 * TOLERANCE),
            most,
            chosen: true,
        };
        match self {
            Dimension::Fixed { length, most } => exactly(length, most),
            Dimension::FixedArea { area, most } => exactly(area / width, most),
            Dimension::Greatest { least, most } => Extent { least, most, chosen: false },
            Dimension::OnLine { least, most } => chosen(least, most),
            Dimension::AreaOnLine { least_area, most_area, least, most } => {
                chosen(least.max(least_area / width), most.min(most_area / width))
            }
        }
    }
}

impl Extent {
    /// Whether any length at all would satisfy the formula.
    pub(crate) fn is_possible(self) -> bool {
        self.least > 0.0 && self.least <= self.most + TOLERANCE
    }

    /// The greatest length that the formula allows in `room`, if the least one fits.
    pub(crate) fn longest(self, room: f64) -> Option<f64> {
        (room > 0.0 && self.least <= room + TOLERANCE).then(|| self.most.min(room).max(self.least))
    }
}
