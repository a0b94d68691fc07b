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
    /// `None` if `x` is a formula that only Y can have.
    pub(crate) fn new(x: Dimension, y: Dimension) -> Option<Sizing> {
        (!x.divides_by_width()).then_some(Sizing { x, y })
    }

    /// The widths allowed.
    #[inline]
    pub(crate) fn across(&self) -> Extent {
        // No formula for X reads the width. With a width of 1 the compiler drops their divisions.
        self.x.extent(1.0)
    }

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
        if x.divides_by_width() {
            return Err(ShapeError::new(
                "an area formula can size only Y, because it divides by X",
            )
            .at(0)
            .at(0));
        }
        Ok(Sizing { x, y: Dimension::from_terms(y_name, y_arguments, 2)? })
    }
}

/// The name of a [`Dimension`], before its arguments are read.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SizingFormula {
    Fixed,
    Greatest,
    FixedArea,
    OnLine,
    AreaOnLine,
}

impl SizingFormula {
    pub(crate) const MOST_ARGUMENTS: usize = 4;
    /// In the original, so many ignored constants come before the arguments of a formula that makes a choice.
    const PADDING: usize = 4;

    #[inline]
    pub(crate) fn named(name: &str) -> Option<SizingFormula> {
        match name {
            "plc_ddx_std" => Some(SizingFormula::Fixed),
            "plc_ddx_max" => Some(SizingFormula::Greatest),
            "plc_A_std" => Some(SizingFormula::FixedArea),
            "plc_dd_in_G" => Some(SizingFormula::OnLine),
            "plc_A_in_G" => Some(SizingFormula::AreaOnLine),
            _ => None,
        }
    }

    fn arguments(self) -> &'static [&'static str] {
        match self {
            SizingFormula::Fixed => &["D", "max"],
            SizingFormula::Greatest | SizingFormula::OnLine => &["min", "max"],
            SizingFormula::FixedArea => &["A", "max"],
            SizingFormula::AreaOnLine => &["Amin", "Amax", "min", "max"],
        }
    }

    /// How many of `count` arguments are to be ignored. `None` if it cannot have that many.
    pub(crate) fn padding(self, count: usize) -> Option<usize> {
        let extra = count.checked_sub(self.arguments().len())?;
        let makes_choice = matches!(self, SizingFormula::OnLine | SizingFormula::AreaOnLine);
        (extra == 0 || (makes_choice && extra == SizingFormula::PADDING)).then_some(extra)
    }

    pub(crate) fn with(self, [a, b, c, d]: [f64; SizingFormula::MOST_ARGUMENTS]) -> Dimension {
        match self {
            SizingFormula::Fixed => Dimension::Fixed { length: a, most: b },
            SizingFormula::Greatest => Dimension::Greatest { least: a, most: b },
            SizingFormula::FixedArea => Dimension::FixedArea { area: a, most: b },
            SizingFormula::OnLine => Dimension::OnLine { least: a, most: b },
            SizingFormula::AreaOnLine => {
                Dimension::AreaOnLine { least_area: a, most_area: b, least: c, most: d }
            }
        }
    }
}

impl Dimension {
    fn from_terms(name: &Term, arguments: &Term, position: usize) -> Result<Dimension, ShapeError> {
        let [name] = exactly(name, "a sizing formula's name in parentheses")
            .map_err(|error| error.at(position))?;
        let Some(formula) = name.as_text().and_then(SizingFormula::named) else {
            let wanted = "plc_ddx_std, plc_ddx_max, plc_A_std, plc_dd_in_G or plc_A_in_G";
            return Err(ShapeError::expected(wanted, name).at(0).at(position));
        };
        let items = arguments.as_list().unwrap_or_default();
        let Some(padding) = formula.padding(items.len()) else {
            let wanted = format!("({}) for {}", formula.arguments().join(" "), name.brief());
            return Err(ShapeError::expected(&wanted, arguments).at(position + 1));
        };
        let mut numbers = [0.0; SizingFormula::MOST_ARGUMENTS];
        for (index, item) in items.iter().enumerate().skip(padding) {
            numbers[index - padding] =
                number(item).map_err(|error| error.at(index).at(position + 1))?;
        }
        Ok(formula.with(numbers))
    }

    /// Whether the length is a choice.
    pub(crate) fn is_chosen(self) -> bool {
        matches!(self, Dimension::OnLine { .. } | Dimension::AreaOnLine { .. })
    }

    fn divides_by_width(self) -> bool {
        matches!(self, Dimension::FixedArea { .. } | Dimension::AreaOnLine { .. })
    }

    /// The lengths allowed, given the Primitive's `width` if this sizes Y.
    #[inline(always)]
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
