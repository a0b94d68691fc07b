//! `G_HTYPE1`, a built-in of the original G-CAD that sizes a hotel room and its annex.
//!
//! It asks for two reals, one after the other. It is executed anew after each, and finds the
//! answers so far after its inputs, so the engine keeps nothing else for it.

use super::Execution;
use super::arguments::{interval, list, number, real};
use super::failure::Reason;
use super::state::Question;
use super::value::Value;
use crate::program::Formula;

const INPUT_COUNT: usize = 8;

/// What each of its choices decides.
pub(super) const CHOICE_NAMES: [&str; 2] = ["the room's width", "the WC's area"];

/// Its inputs. Each pair holds the least and the greatest value.
struct Inputs {
    sizing_formula: Value,
    room_widths: (f64, f64),
    corridor: f64,
    annex_widths: (f64, f64),
    annex_areas: (f64, f64),
}

impl Inputs {
    fn read(values: &[Value]) -> Result<Inputs, Reason> {
        let &[name, low, high, corridor, narrowest, widest, least_area, most_area, ..] = values
        else {
            return Err(Reason::InputCount { given: values.len(), wanted: INPUT_COUNT });
        };
        list(name)?;
        Ok(Inputs {
            sizing_formula: name,
            corridor: number(corridor)?,
            annex_widths: (number(narrowest)?, number(widest)?),
            annex_areas: interval(least_area, most_area)?,
            room_widths: interval(low, high)?,
        })
    }
}

impl Execution<'_> {
    pub(super) fn hotel_type(&mut self) -> Result<(), Reason> {
        let inputs = Inputs::read(&self.state.inputs)?;
        let (turn, (low, high)) = match self.state.inputs[INPUT_COUNT..] {
            [] => (0, inputs.room_widths),
            [_] => (1, inputs.annex_areas),
            [width, area, ..] => {
                self.state.inputs.truncate(INPUT_COUNT);
                return self.size_room_and_annex(&inputs, number(width)?, number(area)?);
            }
        };
        self.state.ask(Question::Real { formula: Formula::HotelType, turn, low, high });
        Ok(())
    }

    fn size_room_and_annex(
        &mut self,
        inputs: &Inputs,
        width: f64,
        area: f64,
    ) -> Result<(), Reason> {
        let (low, high) = inputs.room_widths;
        let (narrowest, widest) = inputs.annex_widths;
        // The annex narrows as the room widens.
        let share = if high > low { (width - low) / (high - low) } else { 0.0 };
        let annex_width = widest - share * (widest - narrowest);
        let depth = width + annex_width - inputs.corridor;
        let mut sizing = |x: f64, y: f64| -> Result<Value, Reason> {
            let x = self.heap.list(&[real(x)?; 2]);
            let y = self.heap.list(&[real(y)?; 2]);
            Ok(self.heap.list(&[inputs.sizing_formula, x, inputs.sizing_formula, y]))
        };
        let outputs = [sizing(width, depth)?, sizing(area / annex_width, annex_width)?];
        self.within_limits(outputs[0])?;
        self.finish(&outputs)
    }
}
