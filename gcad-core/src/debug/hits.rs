//! The breakpoints that are set, and the steps at which each stops.
//!
//! A breakpoint is turned into the list of its steps when it is set, and again for each new execution. So it stops at
//! the same steps in both directions, its nth hit is the same step however one got there, and moving costs nothing more.

use super::breakpoints::{Breakpoint, line_span};
use super::evaluation::Undefined;
use super::trace::Record;
use super::trigger::{Cause, Condition, Trigger};
use super::{Timeline, Way};
use crate::engine::Activity;
use crate::source::{FileId, Span};
use crate::term::Term;

/// A trigger with its hits in the execution on show.
pub(super) struct Armed {
    pub(super) trigger: Trigger,
    /// Rising.
    pub(super) steps: Vec<usize>,
    /// Why its condition could be decided at no step at all.
    problem: Option<String>,
}

/// Whether a condition has been true or false anywhere yet, and if not, why.
#[derive(Default)]
struct Decidability {
    was_decided: bool,
    obstacle: Option<Undefined>,
}

impl Timeline {
    /// Sets a breakpoint, and returns how often this execution meets it. If it was set, clears it.
    pub fn toggle(&mut self, breakpoint: Breakpoint) -> Option<usize> {
        self.toggle_trigger(breakpoint.into())
    }

    /// The same, for one that may have conditions.
    #[doc(hidden)]
    pub fn toggle_trigger(&mut self, trigger: Trigger) -> Option<usize> {
        if let Some(known) = self.armed.iter().position(|armed| armed.trigger == trigger) {
            self.armed.remove(known);
            return None;
        }
        let armed = self.arm(trigger);
        let count = armed.steps.len();
        self.armed.push(armed);
        Some(count)
    }

    /// Makes these the only breakpoints. One that is set already is not worked out again.
    #[doc(hidden)]
    pub fn set_triggers(&mut self, triggers: &[Trigger]) {
        self.armed.retain(|armed| triggers.contains(&armed.trigger));
        for trigger in triggers {
            if self.armed.iter().all(|armed| armed.trigger != *trigger) {
                self.toggle_trigger(trigger.clone());
            }
        }
    }

    /// Every breakpoint on a place or an event, with how often this execution meets it.
    pub fn breakpoints(&self) -> impl Iterator<Item = (&Breakpoint, usize)> {
        self.triggers().filter_map(|(trigger, count)| Some((trigger.breakpoint()?, count)))
    }

    /// Every breakpoint with its conditions, and how often this execution meets it.
    #[doc(hidden)]
    pub fn triggers(&self) -> impl Iterator<Item = (&Trigger, usize)> {
        self.armed.iter().map(|armed| (&armed.trigger, armed.steps.len()))
    }

    /// The breakpoints that stop at the current step.
    #[doc(hidden)]
    pub fn triggers_here(&self) -> impl Iterator<Item = &Trigger> {
        self.triggers_at(self.step())
    }

    /// Why the condition of a breakpoint that is set is neither true nor false at any of its steps.
    #[doc(hidden)]
    pub fn problem_of(&self, trigger: &Trigger) -> Option<&str> {
        self.armed.iter().find(|armed| armed.trigger == *trigger)?.problem.as_deref()
    }

    /// Clears every breakpoint.
    pub fn clear_breakpoints(&mut self) {
        self.armed.clear();
    }

    /// Finds the breakpoints' steps in a new trace.
    pub(super) fn rearm(&mut self) {
        let old = std::mem::take(&mut self.armed);
        self.armed = old.into_iter().map(|armed| self.arm(armed.trigger)).collect();
    }

    /// The nearest step beyond `from` at which a breakpoint stops.
    pub(super) fn next_hit(&self, from: usize, way: Way) -> Option<usize> {
        let nearest = self.armed.iter().filter_map(|Armed { steps, .. }| match way {
            Way::Forwards => steps.get(steps.partition_point(|&step| step <= from)),
            Way::Backwards => steps[..steps.partition_point(|&step| step < from)].last(),
        });
        nearest.copied().min_by_key(|step| step.abs_diff(from))
    }

    /// The breakpoint that stops at a step. One that watches values is named by the line that it stops on.
    pub(super) fn breakpoint_at(&self, step: usize) -> Breakpoint {
        self.triggers_at(step).find_map(Trigger::breakpoint).cloned().unwrap_or_else(|| {
            let span = self.trace.records[step].span;
            let line = self.program().sources().locate(span).map_or(1, |place| place.line);
            Breakpoint::Line(span.file, line)
        })
    }

    fn triggers_at(&self, step: usize) -> impl Iterator<Item = &Trigger> {
        let stops = move |armed: &&Armed| armed.steps.binary_search(&step).is_ok();
        self.armed.iter().filter(stops).map(|armed| &armed.trigger)
    }

    fn arm(&mut self, trigger: Trigger) -> Armed {
        let home = self.step();
        let mut decidability = Decidability::default();
        let mut steps = match &trigger.cause {
            Cause::Breakpoint(breakpoint) => self.steps_of(breakpoint),
            Cause::Change { symbol, unit } => self.changes_of(symbol, unit.as_deref()),
            Cause::Onset(condition) => {
                let all = 0..=self.last_step();
                let mut held = false;
                let sets_in = |&step: &usize| {
                    let holds = self.holds_at(step, condition, &mut decidability);
                    !std::mem::replace(&mut held, holds) && holds
                };
                all.filter(sets_in).collect()
            }
        };
        if let Some(condition) = &trigger.condition {
            steps.retain(|&step| self.holds_at(step, condition, &mut decidability));
        }
        if let Some(hit_count) = trigger.hit_count {
            let hits = steps.into_iter().zip(1..);
            steps = hits.filter(|&(_, hit)| hit_count.admits(hit)).map(|(step, _)| step).collect();
        }
        self.go_to(home);
        let problem = decidability.obstacle.filter(|_| !decidability.was_decided).map(String::from);
        Armed { trigger, steps, problem }
    }

    /// A condition that cannot be decided does not hold.
    fn holds_at(&mut self, step: usize, condition: &Condition, so_far: &mut Decidability) -> bool {
        self.go_to(step);
        let innermost = self.trace.machine.depth().saturating_sub(1);
        let verdict = self.evaluator(innermost).holds(&condition.expression);
        so_far.was_decided |= verdict.is_ok();
        verdict.unwrap_or_else(|undefined| {
            // A value of the wrong kind says more than a value that is not there yet.
            if !matches!(so_far.obstacle, Some(Undefined::Invalid(_))) {
                so_far.obstacle = Some(undefined);
            }
            false
        })
    }

    fn steps_of(&mut self, breakpoint: &Breakpoint) -> Vec<usize> {
        let records = &self.trace.records;
        let all = 0..records.len();
        match breakpoint {
            Breakpoint::Line(file, line) => self.steps_on_line(*file, *line),
            Breakpoint::Unit(name) => {
                let wanted = self.program().by_name.get(name).map(|&definition| definition as u32);
                let enters = |&step: &usize| {
                    records[step].depth > records[step - 1].depth
                        && Some(records[step].definition) == wanted
                };
                all.skip(1).filter(enters).collect()
            }
            Breakpoint::Disconfirmation => all.filter(|&step| records[step].disconfirmed).collect(),
            Breakpoint::Region(query) => self.changes_of_region(query),
        }
    }

    /// The steps before the references and goals that start on a line. A reference and its braces count as one hit.
    fn steps_on_line(&self, file: FileId, line: usize) -> Vec<usize> {
        let Some(line) = line_span(self.program(), file, line) else { return Vec::new() };
        let written = self.program().written().flat_map(|definition| &definition.references);
        let written: Vec<Span> = written.map(|it| it.span).filter(|it| it.touches(line)).collect();
        let starts_there = |record: &Record| {
            matches!(record.activity, Activity::Call | Activity::Goal)
                && record.span.file == line.file
                && (line.start..line.end).contains(&record.span.start)
        };
        let mut steps = Vec::new();
        // The span of the step before, if that started on this line too.
        let mut previous: Option<Span> = None;
        let records = self.trace.records.iter().enumerate();
        for (step, record) in records.filter(|(_, record)| record.activity != Activity::Choose) {
            let here = starts_there(record).then_some(record.span);
            let goes_on = previous.zip(here).is_some_and(|(previous, here)| {
                previous != here && written.iter().any(|it| it.covers(previous) && it.covers(here))
            });
            steps.extend((here.is_some() && !goes_on).then_some(step));
            previous = here;
        }
        steps
    }

    fn changes_of_region(&mut self, query: &Term) -> Vec<usize> {
        let records = &self.trace.records;
        let mut steps: Vec<usize> =
            (0..records.len()).filter(|&it| records[it].changed_map).collect();
        // The hash of an empty region.
        let mut outline = Some(0);
        steps.retain(|&step| {
            self.go_to(step);
            let now = self.trace.machine.outline_hash(query);
            std::mem::replace(&mut outline, now) != now
        });
        steps
    }

    /// The steps just after a symbol got another value. Its first value in a Unit is compared with the last that any
    /// Unit gave it, so passing it on unchanged is no hit, and neither is coming back to a caller that has its own.
    fn changes_of(&mut self, symbol: &str, unit: Option<&str>) -> Vec<usize> {
        let mut steps = Vec::new();
        // For each open Unit, the hash of the value that it has given the symbol.
        let mut own: Vec<Option<u64>> = Vec::new();
        let mut latest = None;
        for step in 0..self.trace.records.len() {
            let record = self.trace.records[step];
            own.resize(usize::from(record.depth), None);
            let definition = self.program().definitions.get(record.definition as usize);
            if definition.is_none_or(|it| unit.is_some_and(|unit| it.name.text != unit)) {
                continue;
            }
            self.go_to(step);
            let machine = &self.trace.machine;
            let level = own.len() - 1;
            let now = machine.look_up(level, symbol).value().map(|it| machine.content_hash(it));
            if now != own[level] {
                steps.extend((now != own[level].or(latest)).then_some(step));
                own[level] = now;
                latest = now;
            }
        }
        steps
    }
}
