//! Lists as Positioning Lists and Sizing Lists.

use super::Heap;
use super::caches::{Decoded, Placement};
use crate::engine::failure::Reason;
use crate::engine::value::{ListId, Value};
use crate::program::Type;
use crate::space::{Dimension, Ocs, Positioning, Sizing, SizingFormula, Stations};

impl Heap {
    #[inline]
    pub(crate) fn placement(&mut self, value: Value) -> Result<Placement, Reason> {
        if let Decoded::Placement(known) = self.decoded(value) {
            return Ok(self.caches.placements[known as usize]);
        }
        self.read_placement(value)
    }

    #[cold]
    fn read_placement(&mut self, value: Value) -> Result<Placement, Reason> {
        let term = self.term(value);
        let (Ok(positioning), Ok(stations), Some(&[inside, against, ..])) =
            (Positioning::from_term(&term), Stations::of(&term), self.as_list(value))
        else {
            return Err(Reason::Wanted(Type::Positioning, value));
        };
        let placement = Placement {
            inside: self.query(inside)?,
            against: self.query(against)?,
            turns: positioning.turns(stations),
        };
        self.remember(value, Decoded::Placement(self.caches.placements.len() as u32));
        self.caches.placements.push(placement);
        Ok(placement)
    }

    #[inline]
    pub(crate) fn sizing(&mut self, value: Value) -> Result<Sizing, Reason> {
        if let Decoded::Sizing(known) = self.decoded(value) {
            return Ok(self.caches.sizings[known as usize]);
        }
        self.read_sizing(value)
    }

    /// Sizes are often worked out, and so new in each execution. That is why this makes no term.
    #[inline(never)]
    fn read_sizing(&mut self, value: Value) -> Result<Sizing, Reason> {
        let read = || {
            let &[x_name, x_arguments, y_name, y_arguments] = self.as_list(value)? else {
                return None;
            };
            Sizing::new(self.dimension(x_name, x_arguments)?, self.dimension(y_name, y_arguments)?)
        };
        let sizing = read();
        debug_assert_eq!(sizing, Sizing::from_term(&self.term(value)).ok());
        let sizing = sizing.ok_or(Reason::Wanted(Type::Sizing, value))?;
        self.remember(value, Decoded::Sizing(self.caches.sizings.len() as u32));
        self.caches.sizings.push(sizing);
        Ok(sizing)
    }

    fn dimension(&self, name: Value, arguments: Value) -> Option<Dimension> {
        let &[name] = self.as_list(name)? else { return None };
        let formula = SizingFormula::named(self.as_text(name)?)?;
        let arguments = self.as_list(arguments)?;
        let arguments = &arguments[formula.padding(arguments.len())?..];
        let mut numbers = [0.0; SizingFormula::MOST_ARGUMENTS];
        for (number, argument) in numbers.iter_mut().zip(arguments) {
            *number = argument.number()?;
        }
        Some(formula.with(numbers))
    }

    /// `G_AMUCS`: a Positioning List whose directions and mirrors are read in a frame.
    #[inline]
    pub(crate) fn reorient(&mut self, positioning: Value, frame: Ocs) -> Result<Value, Reason> {
        let Value::List(list) = positioning else {
            return Err(Reason::Wanted(Type::Positioning, positioning));
        };
        let key = (list as u64) << 3 | u64::from(frame.mirrored) << 2 | frame.direction as u64;
        match self.caches.turned.get(&key) {
            Some(&known) => Ok(Value::List(known)),
            None => self.reorient_anew(key, list, frame),
        }
    }

    #[cold]
    fn reorient_anew(&mut self, key: u64, list: ListId, frame: Ocs) -> Result<Value, Reason> {
        let positioning = Value::List(list);
        let wrong = Reason::Wanted(Type::Positioning, positioning);
        let read = Positioning::from_term(&self.term(positioning)).map_err(|_| wrong)?;
        let directions: Vec<_> =
            read.directions.iter().map(|&local| Value::real(frame.turn(local).number())).collect();
        let mirrors: Vec<_> = read
            .mirrors
            .iter()
            .map(|&local| Value::real(if local == frame.mirrored { 1.0 } else { -1.0 }))
            .collect();
        let mut parts = self.items(list).to_vec();
        parts[2] = self.list(&directions);
        parts[3] = self.list(&mirrors);
        let turned = self.list_id(&parts);
        self.caches.turned.insert(key, turned);
        self.weight += super::weight_of::<(u64, ListId)>();
        Ok(Value::List(turned))
    }
}
