//! Starting a reference: reading its inputs, seeing through `apply`, and handing over to its kind.

use super::Execution;
use super::failure::{Limit, Reason};
use super::state::{Call, Frame};
use super::unit_code::Callee;
use super::value::Value;
use crate::hash::mix;
use crate::limits;
use crate::program::{Builtin, Kind, Spelling, Type};

/// Looking up this many inputs of an applied reference counts as one step.
const APPLIED_INPUTS_IN_A_STEP: u64 = 4;

impl Execution<'_> {
    #[inline]
    pub(super) fn call(
        &mut self,
        index: u32,
        round: u32,
        element: Option<Value>,
    ) -> Result<(), Reason> {
        let state = &mut *self.state;
        let site = &self.code.sites[index as usize];
        let Some(frame) = state.frames.last_mut() else { return Ok(()) };
        frame.site = index;
        let address = mix(frame.address, site.salt.wrapping_add(round.into()));
        state.call =
            Call { span: site.span, salt: site.salt, address, fallback: None, placing: None };
        let slots = &state.slots[frame.slots as usize..];
        state.inputs.clear();
        for input in &site.inputs {
            let value = input.read(slots);
            if let (Value::Unset, Some(slot)) = (value, input.slot()) {
                let symbols = &self.code.units[frame.code as usize].symbols;
                return Err(Reason::NoValue(symbols[slot as usize]));
            }
            state.inputs.push(value);
        }
        if let (Some(element), Some(last)) = (element, state.inputs.last_mut()) {
            *last = element;
        }
        self.dispatch(site.callee)
    }

    /// Executes a callee on the current inputs.
    #[inline]
    pub(super) fn dispatch(&mut self, mut callee: Callee) -> Result<(), Reason> {
        for _ in 0..limits::CALL_DEPTH {
            match callee {
                Callee::Formula(builtin) => return self.start_secondary(builtin),
                Callee::Unit(unit) => return self.enter(unit),
                Callee::Primitive => return self.start_primitive(),
                Callee::Instance => return self.start_instance(),
                Callee::Undefined(name) => return Err(Reason::Undefined(name)),
                Callee::Apply => callee = self.read_applied()?,
            }
        }
        Err(Reason::Over(Limit::CallDepth))
    }

    /// The current inputs, if there are `N`.
    #[inline]
    pub(super) fn inputs<const N: usize>(&self) -> Result<[Value; N], Reason> {
        self.state.inputs[..]
            .try_into()
            .map_err(|_| Reason::InputCount { given: self.state.inputs.len(), wanted: N })
    }

    /// Replaces the inputs of `apply` by those of the reference that it was given.
    #[inline(never)]
    fn read_applied(&mut self) -> Result<Callee, Reason> {
        let [reference] = self.inputs()?;
        let misshapen = Reason::Wanted(Type::Reference, reference);
        let Some(&[kind, name, Value::List(inputs), _]) = self.heap.as_list(reference) else {
            return Err(misshapen);
        };
        let kind =
            Kind::from_atom(kind.number(), self.heap.as_text(kind).map(|text| text.as_str()))
                .ok_or(misshapen)?;
        self.state.inputs.clear();
        self.state.steps += 1 + self.heap.items(inputs).len() as u64 / APPLIED_INPUTS_IN_A_STEP;
        for &input in self.heap.items(inputs) {
            let value = match self.state.frames.last() {
                Some(frame) if matches!(input, Value::Text(_)) => {
                    self.look_up(frame, input).ok_or(Reason::NoValue(input))?
                }
                Some(_) | None => input,
            };
            self.state.inputs.push(value);
        }
        self.code.callee(kind, name, self.heap).ok_or(Reason::Undefined(name))
    }

    fn look_up(&self, frame: &Frame, symbol: Value) -> Option<Value> {
        let slot =
            self.code.units[frame.code as usize].symbols.iter().position(|&name| name == symbol)?;
        Some(self.state.slots[frame.slots as usize + slot]).filter(|&value| value != Value::Unset)
    }

    #[inline]
    fn start_secondary(&mut self, builtin: &'static Builtin) -> Result<(), Reason> {
        let state = &mut *self.state;
        match builtin.spelling(state.inputs.len()) {
            Some(Spelling::Short) => {}
            Some(Spelling::Long) => {
                match state.inputs.remove(0) {
                    Value::CALL => {}
                    Value::AT => state.call.fallback = Some(builtin.outputs.len()),
                    mode @ (Value::Unset
                    | Value::Int(_)
                    | Value::Real(_)
                    | Value::Text(_)
                    | Value::List(_)
                    | Value::Unit(_)) => return Err(Reason::BadMode(mode)),
                }
                state.inputs.truncate(builtin.inputs.len());
            }
            None => {
                return Err(Reason::InputCount {
                    given: state.inputs.len(),
                    wanted: builtin.inputs.len(),
                });
            }
        }
        self.evaluate(builtin.formula).or_else(|reason| self.recover(reason))
    }
}
