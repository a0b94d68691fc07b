//! A launched execution, with what the client has been told about its current step.

use gcad_core::debug::{Handle, Moment, Timeline, Wanted, Way};

use super::breakpoints::Breakpoints;
use super::launch::{Launched, Options};
use super::places::Places;
use super::protocol::{Event, Fields};

/// The id of the frame that stands for the goal, under the Units. Theirs follow, from the outermost.
pub(super) const GOAL_FRAME: usize = 1;

pub(super) struct Session {
    pub(super) timeline: Timeline,
    pub(super) places: Places,
    pub(super) options: Options,
    pub(super) breakpoints: Breakpoints,
    pub(super) phase: Phase,
    /// The step of the latest stop.
    pub(super) moment: Moment,
    pub(super) references: References,
    /// These follow the response to the current request.
    pub(super) events: Vec<Event>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// The client has yet to say `configurationDone`.
    Configuring,
    Stopped,
    /// It backtracks from a failure, to whatever stops it first.
    Retrying,
    /// It backtracks to an ending that was asked for at the console.
    Seeking(Wanted, Way),
    Ended,
}

/// Something that has variables in it.
#[derive(Clone)]
pub(super) enum Container {
    /// Those of the Unit at a level of the stack.
    Symbols(usize),
    Constants,
    /// What happens at this step.
    Step,
    /// Those of the choice or the failed placement at this step.
    Options,
    /// With an expression that gives the list, if there is one.
    List(Handle, Option<String>),
}

/// The protocol's variable references. No number is used twice, so one from an earlier stop is refused.
#[derive(Default)]
pub(super) struct References {
    expired: usize,
    current: Vec<Container>,
}

impl References {
    pub(super) fn add(&mut self, container: Container) -> usize {
        self.current.push(container);
        self.expired + self.current.len()
    }

    pub(super) fn get(&self, reference: usize) -> Result<Container, String> {
        let index = reference.checked_sub(self.expired + 1);
        let container = index.and_then(|index| self.current.get(index)).cloned();
        container.ok_or_else(|| format!("There are no variables under {reference} at this step"))
    }

    pub(super) fn expire(&mut self) {
        self.expired += self.current.drain(..).count();
    }
}

impl Session {
    pub(super) fn new(launched: Launched, mut breakpoints: Breakpoints) -> Session {
        let Launched { mut timeline, places, options } = launched;
        let events = breakpoints.apply(None, &mut timeline, &places);
        Session {
            moment: timeline.moment(),
            phase: Phase::Configuring,
            references: References::default(),
            timeline,
            places,
            options,
            breakpoints,
            events,
        }
    }

    /// The level in the stack of the Unit that `frameId` names, or of the innermost. `None` for the goal's frame.
    pub(super) fn level(&self, arguments: Fields<'_>) -> Result<Option<usize>, String> {
        let innermost = GOAL_FRAME + self.moment.stack.len();
        match arguments.count("frameId")?.unwrap_or(innermost) {
            id if (GOAL_FRAME..=innermost).contains(&id) => Ok(id.checked_sub(GOAL_FRAME + 1)),
            id => Err(format!("There is no frame {id} at this step")),
        }
    }

    pub(super) fn note(&mut self, text: &str) {
        self.events.push(Event::note(text));
    }
}
