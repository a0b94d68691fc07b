//! Evaluating a secondary formula in the middle of an execution, and leaving no trace.

use super::Machine;
use super::failure::Reason;
use super::state::{Call, Frame, Status};
use super::unit_code::Callee;
use super::value::Value;
use crate::program::{Builtin, Connective, Formula, Program};
use crate::term::Term;

/// Definitions to receive no, one and two outputs. They have no name that a program could call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scratch(usize);

impl Scratch {
    pub(crate) fn add_to(program: &mut Program) -> Scratch {
        let text = ["", "A", "A B"]
            .map(|outputs| format!("(SCRATCH (G_AND () () ((apply () (()) ({outputs}))) ()))"));
        let first = program.definitions.len();
        program.definitions.extend(Program::from_text(&text.concat()).definitions);
        Scratch(first)
    }
}

/// What a confirmed formula gives.
pub(crate) enum Evaluated {
    Outputs(Vec<Value>),
    /// It would make a choice.
    Choice {
        /// `None` for an interval of reals.
        count: Option<u64>,
        /// The least and the greatest option, if they are numbers.
        bounds: Option<(f64, f64)>,
    },
}

impl Machine {
    pub(crate) fn constant(&mut self, term: &Term) -> Value {
        self.heap.value(term)
    }

    pub(crate) fn list_of(&mut self, elements: &[Value]) -> Value {
        self.heap.list(elements)
    }

    /// Evaluates a formula on the map as it is. The machine's code must have the scratch definitions.
    pub(crate) fn probe(
        &mut self,
        scratch: Scratch,
        builtin: &'static Builtin,
        inputs: Vec<Value>,
    ) -> Result<Evaluated, Reason> {
        // It would change the Unit, and it cannot fail.
        if builtin.formula == Formula::AddProperty {
            return Ok(Evaluated::Outputs(Vec::new()));
        }
        let code = scratch.0 + builtin.outputs.len();
        let state = &mut self.state;
        let unit = &self.code.units[code];
        let before = (state.status, state.call, state.question, state.steps, state.called);
        let own_inputs = std::mem::replace(&mut state.inputs, inputs);
        let scope = state.slots.len();
        // The outputs go to a frame of their own, so that no symbol of the program is overwritten.
        state.frames.push(Frame {
            code: code as u32,
            unit: 0,
            address: 0,
            slots: scope as u32,
            collected: state.collected.len() as u32,
            mark: state.map.mark(),
            site: unit.sites.start,
            done: 0,
            selected: None,
        });
        state.slots.extend_from_slice(&unit.initial);
        state.status = Status::Running;
        state.call = Call::default();

        let outcome = self.execution().dispatch(Callee::Formula(builtin));
        let evaluated = outcome.map(|()| match self.choice() {
            Some(choice) => {
                Evaluated::Choice { count: choice.options.count(), bounds: choice.options.bounds() }
            }
            None => Evaluated::Outputs(self.state.slots[scope..].to_vec()),
        });

        let state = &mut self.state;
        state.frames.pop();
        state.slots.truncate(scope);
        state.inputs = own_inputs;
        state.map.take_steps();
        (state.status, state.call, state.question, state.steps, state.called) = before;
        evaluated
    }

    /// Why the formula just executed was disconfirmed, where `"at"` or a `G_REC` took that as an answer.
    pub(crate) fn forgiven(&mut self, scratch: Scratch) -> Option<Reason> {
        let frame = self.state.frames.last().filter(|_| self.state.status == Status::Running)?;
        let goes_round = self.code.units[frame.code as usize].connective == Connective::Rec
            && frame.done % 2 == 1
            && frame.selected.is_none();
        if !goes_round && self.state.call.fallback.is_none() {
            return None;
        }
        let Callee::Formula(builtin) = self.code.sites[frame.site as usize].callee else {
            return None;
        };
        self.probe(scratch, builtin, self.state.inputs.clone()).err()
    }
}
