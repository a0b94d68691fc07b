//! Lists as Positioning Lists and Sizing Lists.

use super::Heap;
use super::caches::{Decoded, Placement};
use crate::engine::failure::Reason;
use crate::engine::value::Value;
use crate::program::Type;
use crate::space::{Positioning, Sizing, Stations};

impl Heap {
    pub(crate) fn placement(&mut self, value: Value) -> Result<Placement, Reason> {
        if let Decoded::Placement(known) = self.decoded(value) {
            return Ok(self.caches.placements[known as usize]);
        }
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

    pub(crate) fn sizing(&mut self, value: Value) -> Result<Sizing, Reason> {
        if let Decoded::Sizing(known) = self.decoded(value) {
            return Ok(self.caches.sizings[known as usize]);
        }
        let sizing = Sizing::from_term(&self.term(value))
            .map_err(|_| Reason::Wanted(Type::Sizing, value))?;
        self.remember(value, Decoded::Sizing(self.caches.sizings.len() as u32));
        self.caches.sizings.push(sizing);
        Ok(sizing)
    }

    /// `G_AMUCS`.
    pub(crate) fn reorient(
        &mut self,
        positioning: Value,
        frame: crate::space::Ocs,
    ) -> Result<Value, Reason> {
        let wrong = Reason::Wanted(Type::Positioning, positioning);
        let Value::List(list) = positioning else { return Err(wrong) };
        let key = (list, frame.mirrored, frame.direction);
        if let Some(&known) = self.caches.turned.get(&key) {
            return Ok(known);
        }
        let read = Positioning::from_term(&self.term(positioning)).map_err(|_| wrong)?;
        let directions: Vec<_> =
            read.directions.iter().map(|&local| Value::real(frame.turn(local).number())).collect();
        let mirrors: Vec<_> = read
            .mirrors
            .iter()
            .map(|&local| Value::real(if local == frame.mirrored { 1.0 } else { -1.0 }))
            .collect();
        let mut parts = self.items(list).to_vec();
        (parts[2], parts[3]) = (self.list(&directions), self.list(&mirrors));
        let turned = self.list(&parts);
        self.caches.turned.insert(key, turned);
        self.caches.weight += 2;
        Ok(turned)
    }
}
