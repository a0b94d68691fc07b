//! What comes next: goals, the five connectives, and the two ends of a Unit.

use super::Execution;
use super::choice::Pick;
use super::code::{Code, GoalBody};
use super::failure::{Failure, Limit, Reason};
use super::goal_map::Terminal;
use super::heap::Heap;
use super::state::{Call, Frame, Question, State, Status};
use super::unit_code::{Callee, Site};
use super::value::{ALWAYS, Value};
use super::world::{Body, Object};
use crate::hash::mix;
use crate::limits;
use crate::program::{Connective, Type};
use crate::space::Ocs;

/// What an execution counts for on top of its steps when it runs out of memory. Filling fresh
/// memory takes longer than its steps say, and a search must not wait on it for long.
const STEPS_FOR_FULL_MEMORY: u64 = limits::STEPS / 8;

/// What the next step will do.
#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    Goal,
    /// `G_OR` or `G_ONE` makes its choice.
    Select,
    /// Executes a reference. For a quantifier, `element` replaces its last input.
    Call {
        site: u32,
        round: u32,
        element: Option<Value>,
    },
    Leave,
    /// The reference cannot even start.
    Refuse {
        site: u32,
        reason: Reason,
    },
}

impl State {
    #[inline(always)]
    pub(super) fn next(&self, code: &Code, heap: &Heap) -> Next {
        let Some(frame) = self.frames.last() else { return Next::Goal };
        let unit = &code.units[frame.code as usize];
        let first = unit.sites.start;
        let count = unit.sites.len() as u32;
        let call =
            |offset: u32, round: u32| Next::Call { site: first + offset, round, element: None };
        match unit.connective {
            Connective::And if frame.done < count => call(frame.done, 0),
            Connective::Or if count > 0 && frame.done == 0 => {
                frame.selected.map_or(Next::Select, |branch| call(branch, 0))
            }
            Connective::One | Connective::All if count > 0 => {
                self.next_of_quantifier(frame, unit.connective, code, first, heap)
            }
            // A `G_REC` tries its condition and its body in turn, until the condition holds.
            Connective::Rec if count == 2 && frame.selected.is_none() => {
                if frame.done as usize > 2 * limits::ROUNDS {
                    return Next::Refuse { site: first, reason: Reason::Over(Limit::Rounds) };
                }
                call(frame.done % 2, frame.done / 2)
            }
            Connective::And
            | Connective::Or
            | Connective::One
            | Connective::All
            | Connective::Rec => Next::Leave,
        }
    }

    /// What comes next in a `G_ONE` or a `G_ALL`, whose one reference is `site`.
    fn next_of_quantifier(
        &self,
        frame: &Frame,
        connective: Connective,
        code: &Code,
        site: u32,
        heap: &Heap,
    ) -> Next {
        let list = self.quantified(frame, &code.sites[site as usize]);
        let Some(items) = heap.as_list(list) else {
            return Next::Refuse { site, reason: Reason::Wanted(Type::List, list) };
        };
        let with =
            |&element: &Value| Next::Call { site, round: frame.done, element: Some(element) };
        if connective == Connective::All {
            return items.get(frame.done as usize).map_or(Next::Leave, with);
        }
        match frame.selected {
            Some(_) if frame.done > 0 => Next::Leave,
            Some(index) => with(&items[index as usize]),
            None if items.is_empty() => Next::Refuse { site, reason: Reason::EmptyList },
            None => Next::Select,
        }
    }

    /// The last input of a quantifier's reference.
    fn quantified(&self, frame: &Frame, site: &Site) -> Value {
        let slots = &self.slots[frame.slots as usize..];
        site.inputs.last().map_or(Value::Unset, |input| input.read(slots))
    }
}

impl Execution<'_> {
    #[inline(never)]
    pub(super) fn step(&mut self) {
        let outcome = match self.state.next(self.code, self.heap) {
            Next::Call { site, round, element } => self.call(site, round, element),
            Next::Leave => self.leave(),
            Next::Select => self.ask_selection(),
            Next::Goal => self.start_goal(),
            Next::Refuse { site, reason } => {
                self.state.call =
                    Call { span: self.code.sites[site as usize].span, ..Call::default() };
                Err(reason)
            }
        };
        self.conclude(outcome);
    }

    pub(super) fn choose(&mut self, pick: Pick) {
        let options = self.state.options();
        let Some((index, mut nearest)) = options.locate(pick) else {
            return self.conclude(Err(Reason::NotOffered));
        };
        if options.count() == Some(1) {
            // An interval within the tolerance is one option, its lower end.
            nearest = options.nth(0);
        }
        let number = if let Pick::Number(number) = nearest { number } else { 0.0 };
        let decision = mix(self.state.call.address ^ index, number.to_bits());
        self.state.decisions = mix(self.state.decisions, decision) | 1;
        self.answer(index as usize, number);
    }

    /// Takes the only option of the awaited choice. Returns `false` if there are more.
    #[inline]
    pub(super) fn choose_if_forced(&mut self) -> bool {
        // Most choices are of this kind.
        if matches!(self.state.question, Question::Place) && self.state.places.len() == 1 {
            self.state.status = Status::Running;
            let outcome = self.place_at(0);
            self.conclude(outcome);
            return true;
        }
        let is_forced = self.state.options().count() == Some(1);
        if is_forced {
            self.choose_nth(0);
        }
        is_forced
    }

    #[inline]
    pub(super) fn choose_nth(&mut self, index: u64) {
        let number =
            if let Pick::Number(number) = self.state.options().nth(index) { number } else { 0.0 };
        self.answer(index as usize, number);
    }

    /// Goes on from a choice, given the option's position and, if it is one, its number.
    fn answer(&mut self, index: usize, number: f64) {
        self.state.status = Status::Running;
        let outcome = match self.state.question {
            Question::Selection(_) => {
                self.state
                    .frames
                    .last_mut()
                    .into_iter()
                    .for_each(|frame| frame.selected = Some(index as u32));
                Ok(())
            }
            Question::Layout(_) => self.build_layout(index),
            Question::Place => self.place_at(index),
            Question::Width { .. } => self.size_width(number),
            Question::Depth { .. } => self.size_depth(number),
            Question::Member(_) => self.take_member(index).or_else(|it| self.recover(it)),
            Question::Next(settled) => {
                self.take_next(settled, index).or_else(|it| self.recover(it))
            }
            Question::Between { .. } => self.take_between(number).or_else(|it| self.recover(it)),
            Question::Real { formula, .. } => {
                self.take_real(formula, number).or_else(|it| self.recover(it))
            }
        };
        self.conclude(outcome);
    }

    /// Ends a step: counts it against the limits, and records a failure.
    #[inline(always)]
    pub(super) fn conclude(&mut self, outcome: Result<(), Reason>) {
        self.state.steps += 1 + self.state.map.take_steps();
        match outcome {
            Err(reason) => self.fail(reason),
            Ok(()) if self.state.steps > limits::STEPS => self.fail(Reason::Over(Limit::Steps)),
            Ok(()) if self.is_out_of_memory() => self.fail(Reason::Over(Limit::Memory)),
            Ok(()) => {}
        }
    }

    #[inline]
    pub(super) fn is_out_of_memory(&self) -> bool {
        self.heap.weight() > self.heap_limit
    }

    #[cold]
    fn fail(&mut self, reason: Reason) {
        if matches!(
            reason,
            Reason::Over(Limit::Memory | Limit::MapCells | Limit::Objects | Limit::ValueSize)
        ) {
            self.state.steps += STEPS_FOR_FULL_MEMORY;
        }
        self.state.status = Status::Disconfirmed(Failure { span: self.state.call.span, reason });
    }

    fn ask_selection(&mut self) -> Result<(), Reason> {
        let Some(frame) = self.state.frames.last() else { return Ok(()) };
        let unit = &self.code.units[frame.code as usize];
        let site = &self.code.sites[unit.sites.start as usize];
        let count = if unit.connective == Connective::Or {
            unit.sites.len()
        } else {
            self.heap.as_list(self.state.quantified(frame, site)).map_or(0, <[Value]>::len)
        };
        self.state.call = Call {
            span: unit.span,
            salt: site.salt,
            address: mix(frame.address, site.salt),
            ..Call::default()
        };
        self.state.ask(Question::Selection(count));
        Ok(())
    }

    #[inline(never)]
    fn start_goal(&mut self) -> Result<(), Reason> {
        let index = self.state.goal_outputs.len();
        let Some(goal) = self.code.goals.get(index) else {
            self.state.status = Status::Confirmed;
            return Ok(());
        };
        self.state.map.reset_to(&goal.grid, &goal.extents);
        self.state.placed = 0;
        self.state.called = 0;
        self.state.call = Call {
            span: goal.span,
            salt: index as u64,
            address: mix(0, index as u64),
            ..Call::default()
        };
        self.state.inputs.clear();
        match &goal.body {
            GoalBody::Call(Callee::Unit(unit), values) => {
                self.state.inputs.extend_from_slice(values);
                self.enter(*unit)
            }
            GoalBody::Call(callee, _) => {
                Err(Reason::Undefined(if let Callee::Undefined(name) = callee {
                    *name
                } else {
                    Value::Unset
                }))
            }
            GoalBody::Given { layouts, .. } if layouts.count() == 0 => Err(Reason::NoLayout),
            GoalBody::Given { layouts, .. } => {
                self.state.ask(Question::Layout(layouts.count()));
                Ok(())
            }
        }
    }

    #[inline(never)]
    fn build_layout(&mut self, index: usize) -> Result<(), Reason> {
        let goal = &self.code.goals[self.state.goal_outputs.len()];
        let GoalBody::Given { unit, layouts } = &goal.body else {
            return Err(Reason::NoLayout);
        };
        let (primitives, outputs) = layouts.layout(index);
        let state = &mut *self.state;
        let unit = state.world.open_unit(*unit, goal.span, &[]);
        state.goal_units.push(unit);
        for (rect, properties) in primitives {
            let list = self.heap.value(&properties.to_term());
            let class = self.heap.class(list)?;
            state.map.terminals.push(Terminal {
                rect,
                class,
                object: state.world.objects.len() as u32,
                stamp: None,
            });
            let body = Body::Primitive { class, width: rect.width(), depth: rect.height() };
            state.world.add(
                Object {
                    span: goal.span,
                    ocs: Some(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD }),
                    body,
                },
                1,
            );
        }
        state.map.imprint_from(0, self.heap)?;
        state.world.close_unit(unit, &self.code.units, self.heap)?;
        state.end_goal(self.heap.value(&crate::term::Term::list(outputs)));
        Ok(())
    }

    /// Starts a Unit on the current inputs.
    pub(super) fn enter(&mut self, index: u32) -> Result<(), Reason> {
        let state = &mut *self.state;
        let code = &self.code.units[index as usize];
        if state.inputs.len() != code.input_count {
            return Err(Reason::InputCount { given: state.inputs.len(), wanted: code.input_count });
        }
        if let Some(limit) = state.limit_on_entry() {
            return Err(Reason::Over(limit));
        }
        if state.frames.is_empty() {
            state.goal_units.push(state.world.units.len() as u32);
        }
        let scope = state.slots.len();
        state.slots.extend_from_slice(&code.initial);
        state.slots[scope..][..code.input_count].copy_from_slice(&state.inputs);
        state.push_frame(index, code, state.call.span, state.call.address, scope);
        Ok(())
    }

    #[inline(never)]
    fn leave(&mut self) -> Result<(), Reason> {
        let Some(&frame) = self.state.frames.last() else { return Ok(()) };
        let code = &self.code.units[frame.code as usize];
        self.state.call = Call { span: code.span, ..Call::default() };
        if code.connective == Connective::All && !code.sites.is_empty() {
            self.bind_collected(&frame, &self.code.sites[code.sites.start as usize])?;
        }
        let state = &mut *self.state;
        let filter = state.world.close_unit(frame.unit, &self.code.units, self.heap)?;
        if filter != ALWAYS {
            state.map.hide(frame.mark, filter, self.heap)?;
        }
        let mut outputs = std::mem::take(&mut state.inputs);
        outputs.clear();
        let slots = &state.slots[frame.slots as usize..];
        outputs.extend(code.outputs.iter().map(|&slot| slots[slot as usize].or_empty()));
        state.slots.truncate(frame.slots as usize);
        state.frames.pop();
        let outcome = match state.frames.last() {
            Some(caller) => {
                state.call.span = self.code.sites[caller.site as usize].span;
                self.finish(&outputs)
            }
            None => {
                state.end_goal(self.heap.list(&outputs));
                Ok(())
            }
        };
        self.state.inputs = outputs;
        outcome
    }

    /// Gives each output of a `G_ALL` the list of its values.
    fn bind_collected(&mut self, frame: &Frame, site: &Site) -> Result<(), Reason> {
        for (position, slot) in site.outputs.iter().enumerate() {
            let start = self.heap.drafts.len();
            self.heap.drafts.extend(
                self.state.collected[frame.collected as usize..]
                    .iter()
                    .skip(position)
                    .step_by(site.outputs.len()),
            );
            let list = Value::List(self.heap.finish_draft(start));
            self.state.slots[(frame.slots + slot) as usize] = self.within_limits(list)?;
        }
        self.state.collected.truncate(frame.collected as usize);
        Ok(())
    }

    /// Ends the current reference as confirmed.
    #[inline]
    pub(super) fn finish(&mut self, outputs: &[Value]) -> Result<(), Reason> {
        let state = &mut *self.state;
        let Some(frame) = state.frames.last_mut() else { return Ok(()) };
        let site = &self.code.sites[frame.site as usize];
        // `apply` may leave the last outputs unbound.
        let wanted = site.outputs.len();
        let Some(outputs) = outputs.get(..wanted) else {
            return Err(Reason::OutputCount { given: outputs.len(), wanted });
        };
        let connective = self.code.units[frame.code as usize].connective;
        if connective == Connective::All {
            if state.collected.len() > limits::LIST_ELEMENTS {
                return Err(Reason::Over(Limit::Memory));
            }
            state.collected.extend_from_slice(outputs);
        } else {
            for (&value, slot) in outputs.iter().zip(&site.outputs) {
                state.slots[(frame.slots + slot) as usize] = value;
            }
            if connective == Connective::Rec && frame.done % 2 == 0 {
                frame.selected = Some(0);
            }
        }
        frame.done += 1;
        state.called += 1;
        Ok(())
    }

    /// Takes a secondary formula's failure as an answer, where `"at"` or a `G_REC` condition allows that.
    pub(super) fn recover(&mut self, reason: Reason) -> Result<(), Reason> {
        if reason.is_limit() {
            return Err(reason);
        }
        if let Some(count) = self.state.call.fallback {
            return self.finish(&[Value::EMPTY; 2][..count]);
        }
        match self.state.frames.last_mut() {
            Some(frame)
                if self.code.units[frame.code as usize].connective == Connective::Rec
                    && frame.done % 2 == 0 =>
            {
                frame.done += 1;
                Ok(())
            }
            Some(_) | None => Err(reason),
        }
    }
}
