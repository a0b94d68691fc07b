//! Moving, and telling the client where and why the execution has stopped.
//!
//! An execution stops at its end, so that one can look at it and go back. Continuing from a failure backtracks, as the
//! program itself would, and continuing from a solution ends the session.

use std::sync::atomic::AtomicBool;

use gcad_core::debug::{self, Backtracked, Motion, Outcome, Retried, Stop, Way};
use gcad_core::text::grouped;
use serde_json::{Value, json};

use super::breakpoints::Group;
use super::protocol::{Event, Fields, Reply, THREAD};
use super::session::{Phase, Session};

/// The exit statuses of `gcad run`.
const SOLVED: u8 = 0;
const NO_SOLUTION: u8 = 3;

/// A disconfirmation at the current step, in words.
struct Disconfirmation {
    title: String,
    /// The reason, and for a placement the cell in the way, on a line each.
    explanation: String,
    is_final: bool,
}

impl Session {
    /// Starts the execution, once the client has set its breakpoints.
    pub(super) fn begin(&mut self) {
        if self.options.only_runs {
            self.timeline.clear_breakpoints();
            self.run_on();
        } else if self.timeline.triggers_here().next().is_some() {
            self.stop("breakpoint");
        } else if self.options.stops_on_entry || self.timeline.step() > 0 {
            // The timeline of a failure starts at the failure.
            self.stop("entry");
        } else {
            self.run_on();
        }
    }

    /// Answers `continue`.
    pub(super) fn resume(&mut self) -> Reply {
        match self.timeline.outcome() {
            _ if self.timeline.step() < self.timeline.last_step() => self.run_on(),
            Outcome::Failure(_) => self.phase = Phase::Retrying,
            Outcome::Solution(_) => self.end(SOLVED),
            Outcome::TooLong => self.end(NO_SOLUTION),
        }
        Ok(json!({"allThreadsContinued": true}))
    }

    /// Answers a request that steps. The granularity `instruction` makes it a single step.
    pub(super) fn step(&mut self, motion: Motion, way: Way, arguments: Fields<'_>) -> Reply {
        let is_fine =
            motion == Motion::Over && arguments.text("granularity")? == Some("instruction");
        let stop = self.timeline.go(if is_fine { Motion::Into } else { motion }, way);
        self.stop(match stop {
            Stop::Breakpoint(_) => "breakpoint",
            Stop::Edge if way == Way::Backwards => "entry",
            Stop::Edge | Stop::Arrived => "step",
        });
        Ok(Value::Null)
    }

    /// Answers `restartFrame`.
    pub(super) fn restart_frame(&mut self, arguments: Fields<'_>) -> Reply {
        match self.level(arguments)? {
            Some(level) => self.timeline.go_to_entry(level),
            None if self.moment.stack.is_empty() => {}
            None => {
                self.timeline.go_to_entry(0);
                self.timeline.go(Motion::Into, Way::Backwards);
            }
        }
        self.stop("restart");
        Ok(Value::Null)
    }

    /// Answers `pause`.
    pub(super) fn pause(&mut self) {
        match self.phase {
            Phase::Retrying | Phase::Seeking(..) => self.stop("pause"),
            Phase::Configuring => self.options.stops_on_entry = true,
            Phase::Stopped | Phase::Ended => {}
        }
    }

    pub(super) fn is_running(&self) -> bool {
        matches!(self.phase, Phase::Retrying | Phase::Seeking(..))
    }

    /// Backtracks until there is something to report, or until `interrupt` is set.
    pub(super) fn work(&mut self, interrupt: &AtomicBool) {
        match self.phase {
            Phase::Retrying => match self.timeline.retry(self.stops_at_failures(), interrupt) {
                Retried::Stopped => self.arrive(),
                Retried::Unfinished => {}
                Retried::Exhausted => {
                    self.note("There is no later solution: every option after this one fails");
                    self.end(NO_SOLUTION);
                }
            },
            Phase::Seeking(wanted, way) => match self.timeline.backtrack(wanted, way, interrupt) {
                Backtracked::Paused(_) => {}
                Backtracked::Found(_) => self.stop("step"),
                // Its count would leave out the slices before this one.
                Backtracked::Exhausted(_) => {
                    self.note(&Backtracked::Exhausted(0).describe(wanted, way));
                    self.stop("step");
                }
            },
            Phase::Configuring | Phase::Stopped | Phase::Ended => {}
        }
    }

    fn stops_at_failures(&self) -> bool {
        self.breakpoints.stops_at_failures() && !self.options.only_runs
    }

    fn run_on(&mut self) {
        let stop = self.timeline.go(Motion::Continue, Way::Forwards);
        let has_failed = matches!(self.timeline.outcome(), Outcome::Failure(_));
        if stop == Stop::Edge && has_failed && !self.stops_at_failures() {
            self.phase = Phase::Retrying;
        } else {
            self.arrive();
        }
    }

    /// Reports the end of a run, which is at a breakpoint or at the end of an execution.
    fn arrive(&mut self) {
        match self.timeline.outcome() {
            _ if !self.options.only_runs => self.stop("breakpoint"),
            &Outcome::Solution(objective) => {
                self.note(&solved(objective));
                self.end(SOLVED);
            }
            Outcome::Failure(_) | Outcome::TooLong => self.end(NO_SOLUTION),
        }
    }

    pub(super) fn end(&mut self, status: u8) {
        self.phase = Phase::Ended;
        self.events.push(Event { name: "exited", body: json!({"exitCode": status}) });
        self.events.push(Event::bare("terminated"));
    }

    /// Tells the client of the timeline's step. What has happened there overrides the `reason` of the move.
    pub(super) fn stop(&mut self, reason: &'static str) {
        self.phase = Phase::Stopped;
        self.moment = self.timeline.moment();
        self.references.expire();
        let mut body = json!({"threadId": THREAD, "allThreadsStopped": true});
        // A pause falls on whichever failure was tried last, and that is not why it has stopped.
        let reason = if reason == "pause" { reason } else { self.explain_stop(reason, &mut body) };
        body["reason"] = reason.into();
        self.events.push(Event { name: "stopped", body });
    }

    /// Adds what there is to say of a stop to its event and to the console, and returns its reason.
    fn explain_stop(&mut self, reason: &'static str, body: &mut Value) -> &'static str {
        let hit = self.breakpoints.hit(&self.timeline);
        let reason = match hit.first().filter(|_| reason == "breakpoint") {
            Some((_, Group::Functions)) => "function breakpoint",
            Some((_, Group::Data)) => "data breakpoint",
            Some((_, Group::Filters)) => "exception",
            Some((_, Group::Lines(_))) | None => reason,
        };
        body["hitBreakpointIds"] = hit.iter().map(|&(id, _)| id).collect();
        if let Some(found) =
            self.disconfirmation().filter(|it| it.is_final || reason == "exception")
        {
            self.note(&format!("{}: {}", found.title, found.explanation));
            body["description"] = found.title.clone().into();
            body["text"] = format!("{}: {}", found.title, found.explanation).into();
            return "exception";
        }
        let ending = match &self.moment.event {
            &debug::Event::Solution(objective) => solved(objective),
            debug::Event::TooLong(words) => words.clone(),
            debug::Event::Goal(_)
            | debug::Event::Call(..)
            | debug::Event::Choice(_)
            | debug::Event::Leave(_)
            | debug::Event::Failure(_) => return reason,
        };
        self.note(&ending);
        body["description"] = ending.into();
        "end"
    }

    /// Answers `exceptionInfo`.
    pub(super) fn exception_info(&self) -> Reply {
        let found = self.disconfirmation().ok_or("Nothing is disconfirmed at this step")?;
        Ok(json!({
            "exceptionId": found.title,
            "description": found.explanation,
            "breakMode": if found.is_final { "unhandled" } else { "always" },
        }))
    }

    fn disconfirmation(&self) -> Option<Disconfirmation> {
        let debug::Event::Failure(fault) = &self.moment.event else {
            return self.moment.forgiven.clone().map(|explanation| Disconfirmation {
                title: "Taken as an answer".to_owned(),
                explanation,
                is_final: false,
            });
        };
        let nearest = fault.question.as_ref().and_then(|it| it.offers.get(it.preferred));
        let facts = nearest.and_then(|offer| offer.refusal.as_ref()).map(|it| it.facts());
        let lines = facts.into_iter().flatten().map(|it| format!("\n{}: {}", it.label, it.text));
        Some(Disconfirmation {
            title: fault.title.clone(),
            explanation: fault.reason.clone() + &lines.collect::<String>(),
            is_final: true,
        })
    }
}

fn solved(objective: Option<f64>) -> String {
    let objective = objective.map(|value| format!(", with the objective {}", grouped(value)));
    format!("Every goal is confirmed{}", objective.unwrap_or_default())
}
