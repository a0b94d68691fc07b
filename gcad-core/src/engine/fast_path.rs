//! The fast path through a `G_AND`: its functions, its calls of Units and their returns.
//!
//! A full step finds out what comes next, notes the call and copies its inputs, so that it can
//! wait for a choice, report a failure and be watched. Most references need none of that. The fast
//! path executes them in one loop, from forms that were checked when the program was compiled.
//!
//! Invariant: it leaves the state as full steps would, the count of steps included, except for the
//! note of the latest call, which the next full step writes anew. It never fails. At anything
//! unusual it stops before it has changed the state, and the full step then does the work.

use super::Execution;
use super::formulae::Implementation;
use super::unit_code::{Callee, Function, Operand, Shortcut, Site, UnitCode};
use super::value::Value;
use crate::hash::mix;
use crate::limits;
use crate::program::{Builtin, Connective, Spelling};

/// Works out what the fast path needs to know of each reference.
pub(super) fn prepare(units: &[UnitCode], sites: &mut [Site]) {
    for unit in units {
        let sites = &mut sites[unit.sites.start as usize..unit.sites.end as usize];
        let is_read = read_slots(unit, sites);
        for site in sites {
            site.shortcut = shortcut(site, units);
            // A `G_ALL` collects its outputs in lists, whose size counts against the limits.
            site.is_last_output_unused = unit.connective != Connective::All
                && site.outputs.last().is_none_or(|&slot| !is_read[slot as usize]);
        }
    }
}

/// For each slot of a Unit, whether anything may read it.
fn read_slots(unit: &UnitCode, sites: &[Site]) -> Vec<bool> {
    // `apply` can look up any symbol by its name.
    let has_apply = sites.iter().any(|site| matches!(site.callee, Callee::Apply));
    let mut is_read = vec![has_apply; unit.symbols.len()];
    let inputs = sites.iter().flat_map(|site| &site.inputs).filter_map(|input| input.slot());
    for slot in inputs.chain(unit.outputs.iter().copied()) {
        is_read[slot as usize] = true;
    }
    is_read
}

fn shortcut(site: &Site, units: &[UnitCode]) -> Shortcut {
    match site.callee {
        Callee::Formula(builtin) => function_shortcut(site, builtin).unwrap_or(Shortcut::None),
        Callee::Unit(index) => {
            let unit = &units[index as usize];
            let fits =
                site.inputs.len() == unit.input_count && site.outputs.len() <= unit.outputs.len();
            if fits { Shortcut::Unit(index) } else { Shortcut::None }
        }
        Callee::Primitive | Callee::Instance | Callee::Apply | Callee::Undefined(_) => {
            Shortcut::None
        }
    }
}

fn function_shortcut(site: &Site, builtin: &Builtin) -> Option<Shortcut> {
    let (function, output_count) = match Implementation::of(builtin.formula) {
        Implementation::Function(function) => (function, 1),
        Implementation::Condition(function) => (function, 0),
        Implementation::Measure(_) | Implementation::Procedure(_) => return None,
    };
    let inputs = match (builtin.spelling(site.inputs.len())?, &site.inputs[..]) {
        (Spelling::Short, inputs) => inputs,
        (Spelling::Long, [Operand::Constant(Value::CALL), rest @ ..]) => rest,
        (Spelling::Long, _) => return None,
    };
    // A symbol among the ignored inputs must still have a value, which only a full step checks.
    let (used, ignored) = inputs.split_at(builtin.inputs.len());
    if site.outputs.len() > output_count || ignored.iter().any(|input| input.slot().is_some()) {
        return None;
    }
    let mut operands = [Operand::Constant(Value::EMPTY); 3];
    operands.get_mut(..used.len())?.copy_from_slice(used);
    Some(Shortcut::Function { function, operands, output: site.outputs.first().copied() })
}

impl Execution<'_> {
    /// Goes on for as long as it can, or until the count of steps comes near `until`, and then takes one full step.
    #[inline(always)]
    pub(super) fn run_fast_path(&mut self, until: u64) {
        debug_assert!(self.state.map.has_no_uncounted_work());
        let code = self.code;
        let until = until.min(limits::STEPS);
        while let Some(frame) = self.state.frames.last() {
            let unit = &code.units[frame.code as usize];
            if unit.connective != Connective::And {
                break;
            }
            let scope = frame.slots as usize;
            let first = unit.sites.start + frame.done;
            let mut position = first;
            let next = loop {
                if position == unit.sites.end {
                    break None;
                }
                let site = &code.sites[position as usize];
                if let Shortcut::Function { function, ref operands, output } = site.shortcut
                    && self.try_function(function, operands, output, scope, until)
                {
                    position += 1;
                } else {
                    break Some(site);
                }
            };
            if position > first
                && let Some(frame) = self.state.frames.last_mut()
            {
                frame.site = position - 1;
                frame.done += position - first;
                self.state.called += position - first;
            }
            match next {
                Some(site) if self.try_enter(site, position, until) => {}
                Some(_) => {
                    let outcome = self.call(position, 0, None);
                    return self.conclude(outcome);
                }
                None if self.try_leave(unit, until) => {}
                None => break,
            }
        }
        self.step();
    }

    #[inline]
    fn try_function(
        &mut self,
        function: Function,
        operands: &[Operand; 3],
        output: Option<u32>,
        scope: usize,
        until: u64,
    ) -> bool {
        let mut inputs = [Value::Unset; 3];
        for (input, operand) in inputs.iter_mut().zip(operands) {
            *input = match *operand {
                Operand::Constant(value) => value,
                Operand::Slot(slot) => {
                    let value = self.state.slots[scope + slot as usize];
                    if matches!(value, Value::Unset) {
                        return false;
                    }
                    value
                }
            };
        }
        let steps = self.state.steps;
        match function(self, &inputs) {
            Ok(value) if self.state.steps < until && !self.is_out_of_memory() => {
                if let Some(slot) = output {
                    self.state.slots[scope + slot as usize] = value.or_empty();
                }
                self.state.steps += 1;
                true
            }
            Ok(_) | Err(_) => {
                self.state.steps = steps;
                false
            }
        }
    }

    #[inline]
    fn try_enter(&mut self, site: &Site, position: u32, until: u64) -> bool {
        let Shortcut::Unit(index) = site.shortcut else { return false };
        let callee = &self.code.units[index as usize];
        let state = &mut *self.state;
        if state.steps + callee.entry_steps() >= until || state.limit_on_entry().is_some() {
            return false;
        }
        let Some(caller) = state.frames.last_mut() else { return false };
        let scope = state.slots.len();
        state.slots.extend_from_slice(&callee.initial);
        let (outer, inner) = state.slots.split_at_mut(scope);
        let outer = &outer[caller.slots as usize..];
        for (slot, input) in inner.iter_mut().zip(&site.inputs) {
            *slot = input.read(outer);
            if matches!(slot, Value::Unset) {
                state.slots.truncate(scope);
                return false;
            }
        }
        caller.site = position;
        let address = mix(caller.address, site.salt);
        state.push_frame(index, callee, site.span, address, scope);
        state.steps += 1;
        true
    }

    /// Returns to a caller, from a Unit that has no say in its filter or its OCS.
    #[inline]
    fn try_leave(&mut self, unit: &UnitCode, until: u64) -> bool {
        let state = &mut *self.state;
        let [.., caller, frame] = &mut state.frames[..] else { return false };
        let site = &self.code.sites[caller.site as usize];
        if state.steps >= until
            || site.outputs.len() > unit.outputs.len()
            || !binds_plainly(self.code.units[caller.code as usize].connective, caller.done)
            || !state.world.close_plain_unit(frame.unit, unit)
        {
            return false;
        }
        for (to, from) in site.outputs.iter().zip(&unit.outputs) {
            state.slots[(caller.slots + to) as usize] =
                state.slots[(frame.slots + from) as usize].or_empty();
        }
        caller.done += 1;
        state.slots.truncate(frame.slots as usize);
        state.frames.pop();
        state.called += 1;
        state.steps += 1;
        true
    }
}

/// Whether a Unit that has finished so many references does no more with the next one's outputs than bind them.
#[inline]
fn binds_plainly(connective: Connective, done: u32) -> bool {
    match connective {
        Connective::And | Connective::Or | Connective::One => true,
        Connective::Rec => done % 2 == 1,
        Connective::All => false,
    }
}
