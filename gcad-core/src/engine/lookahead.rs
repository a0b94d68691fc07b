//! Looking at the places on offer, and ahead to those that a branch leads to, before deciding.

use super::Machine;
use super::choice::{Pick, Place};
use super::connectives::Next;
use super::heap::Heap;
use super::state::{Placing, Question, Status};
use super::value::{ALWAYS, QueryId, Value};
use crate::space::{Grid, Rect};

/// A look ahead gives up after this many references.
const LOOKAHEAD_STEPS: usize = 200;
/// The usual size of things is judged by the first so many on the map.
const SIZE_SAMPLE: usize = 32;

/// The places on offer for one object.
pub(crate) struct PlaceOptions<'a> {
    places: &'a [Place],
    /// For an Instance, the bounds of its parts in its own frame.
    bounds: Option<Rect>,
    /// What a cell must confirm to be room for the object.
    room: [QueryId; 2],
    /// The side of a typical thing on this map.
    pub(crate) usual_size: f64,
    grid: &'a Grid,
    heap: &'a mut Heap,
}

impl PlaceOptions<'_> {
    pub(crate) fn count(&self) -> usize {
        self.places.len()
    }

    pub(crate) fn pick(&self, index: usize) -> Pick {
        Pick::Place(self.places[index].ocs)
    }

    /// The least rectangle around what the object would cover, as far as its size is known.
    pub(crate) fn footprint(&self, index: usize) -> Rect {
        let Place { ocs, width, depth } = self.places[index];
        self.bounds.map_or_else(|| ocs.footprint(width, depth), |bounds| ocs.rect(bounds))
    }

    /// The share of a footprint's outline beyond which there is no room for such an object.
    pub(crate) fn contact_share(&mut self, footprint: Rect) -> f64 {
        let [inside, acceptable] = self.room;
        let is_taken =
            |class| !self.heap.confirms(inside, class) || !self.heap.confirms(acceptable, class);
        let outline = 2.0 * (footprint.width() + footprint.height());
        if outline > 0.0 && outline.is_finite() {
            self.grid.contact(footprint, is_taken) / outline
        } else {
            0.0
        }
    }
}

impl Machine {
    /// `None` unless it waits for a choice of place.
    pub(crate) fn place_options(&mut self) -> Option<PlaceOptions<'_>> {
        let state = &mut self.state;
        if state.status != Status::Choosing || !matches!(state.question, Question::Place) {
            return None;
        }
        let (positioning, parts) = match state.call.placing? {
            Placing::Primitive(_) => (state.inputs[1], 0..0),
            Placing::Instance(unit) => {
                (state.inputs[0], state.world.parts(unit, &mut self.heap).ok()?)
            }
        };
        let parts = &state.world.parts[parts];
        let acceptable = parts.iter().map(|part| part.acceptable).find(|&query| query != ALWAYS);
        let mut options = PlaceOptions {
            places: &state.places,
            bounds: parts.iter().map(|part| part.rect).reduce(Rect::union),
            room: [self.heap.placement(positioning).ok()?.inside, acceptable.unwrap_or(ALWAYS)],
            usual_size: 1.0,
            grid: &state.map.grid,
            heap: &mut self.heap,
        };
        let sample = state.map.terminals.iter().take(SIZE_SAMPLE).map(|terminal| terminal.rect);
        let mut sides: Vec<f64> = sample
            .chain([options.footprint(0)])
            .map(|it| it.width().midpoint(it.height()))
            .collect();
        let middle = sides.len() / 2;
        let median = *sides.select_nth_unstable_by(middle, f64::total_cmp).1;
        options.usual_size = if median.is_normal() { median } else { 1.0 };
        Some(options)
    }

    /// Takes an option of the awaited `G_OR`, `G_ONE` or `G_MEM`, looks at the places that it leads
    /// to, and comes back. Returns what `look` made of them, if there were any, and the steps spent.
    ///
    /// It never gets as far as a placement or the end of the current Unit. So the map does not
    /// change, and all that has to be undone is in that Unit's frame or was added after it.
    pub(crate) fn preview<T>(
        &mut self,
        option: u64,
        look: impl FnOnce(PlaceOptions<'_>) -> T,
    ) -> (Option<T>, u64) {
        let state = &self.state;
        let (Some(&frame), Status::Choosing, Question::Selection(_) | Question::Member(_)) =
            (state.frames.last(), state.status, state.question)
        else {
            return (None, 0);
        };
        let depth = state.frames.len();
        let scope: Vec<Value> = state.slots[frame.slots as usize..].to_vec();
        let inputs = state.inputs.clone();
        let collected = state.collected.len();
        let world = state.world.mark(frame.unit);
        let call = state.call;
        let question = state.question;
        let steps = state.steps;
        let called = state.called;

        let mut execution = self.execution();
        execution.choose_nth(option);
        for _ in 0..LOOKAHEAD_STEPS {
            let state = &*execution.state;
            let is_leaving = || {
                state.frames.len() == depth
                    && matches!(state.next(execution.code, execution.heap), Next::Leave)
            };
            match state.status {
                Status::Running if !is_leaving() => execution.step(),
                Status::Choosing
                    if !matches!(state.question, Question::Place)
                        && state.options().count() == Some(1) =>
                {
                    execution.choose_nth(0)
                }
                Status::Running
                | Status::Choosing
                | Status::Confirmed
                | Status::Disconfirmed(_) => break,
            }
        }
        let seen = self.place_options().map(look);

        let state = &mut self.state;
        let spent = state.steps - steps;
        state.frames.truncate(depth - 1);
        state.frames.push(frame);
        state.slots.truncate(frame.slots as usize);
        state.slots.extend(scope);
        state.inputs = inputs;
        state.collected.truncate(collected);
        state.world.rewind(world);
        state.status = Status::Choosing;
        (state.call, state.question, state.steps, state.called) = (call, question, steps, called);
        (seen, spent)
    }

    /// Among the elements of the awaited choice, the first whose numbers have the greatest product.
    pub(crate) fn largest_member(&self) -> usize {
        let size = |member: &Value| -> f64 {
            let parts = self.heap.as_list(*member).unwrap_or(std::slice::from_ref(member));
            parts.iter().filter_map(|part| part.number()).map(f64::abs).product()
        };
        let sizes = self.members().unwrap_or_default().iter().map(size).enumerate();
        sizes.min_by(|a, b| b.1.total_cmp(&a.1)).map_or(0, |(index, _)| index)
    }
}
