//! What each key does.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use gcad_core::browse;
use gcad_core::debug::{
    Backtracked, Breakpoint, Event, Motion, Outcome, Stop, Stub, Trigger, Wanted, Way,
};
use gcad_core::output::write_atomically;
use gcad_core::program::Program;
use gcad_core::source::{Disk, Files, SourceFile, Span};
use gcad_core::text::grouped;

use super::keys::Action;
use super::session::{Mode, Session, Watch};
use super::sweep::SweepView;
use super::{News, Work};
use crate::explorer::context::Context;

/// A leap goes this part of the whole way.
const LEAPS: usize = 20;
/// The answers that the console remembers, and the choices that a menu offers.
const REMEMBERED: usize = 50;

/// Slow work that is still to do, if any.
type Rest = Result<Option<Work>, String>;

fn later(work: impl FnOnce(&mut Session, &AtomicBool) -> News + Send + 'static) -> Rest {
    Ok(Some(Box::new(work)))
}

impl Session {
    pub(super) fn act(&mut self, action: Action, text: &str, cx: &mut Context) -> Rest {
        let was_playing = self.playing.take().map(|(way, _)| way);
        if self.move_in_sweep(action) {
            self.refresh(cx);
            return Ok(None);
        }
        let step = self.timeline.step();
        let last = self.timeline.last_step();
        let leap = last.div_ceil(LEAPS);
        match action {
            Action::Go(motion, way) => self.go(motion, way, cx)?,
            Action::Backtrack(wanted, way) => {
                return later(move |it, cancel| it.backtrack(wanted, way, cancel));
            }
            Action::Edge(way) => self.go_to(if way == Way::Forwards { last } else { 0 }, cx),
            Action::Leap(Way::Forwards) => self.go_to(step + leap, cx),
            Action::Leap(Way::Backwards) => self.go_to(step.saturating_sub(leap), cx),
            Action::GoTo => self.go_to(self.timeline.read_step(text)?, cx),
            Action::Play(way) if was_playing == Some(way) => {}
            Action::Play(way) => self.play(way, cx),
            Action::Select(by) => self.select(by),
            Action::Cursor(by) => self.source.move_cursor(by),
            Action::Level(by) => {
                let innermost = self.moment.stack.len().saturating_sub(1);
                self.show_level(self.level.saturating_add_signed(by).min(innermost));
            }
            Action::Accept => return self.accept(cx),
            Action::Choose => {
                let value =
                    text.parse::<f64>().map_err(|_| "A value is a number, such as 350.5")?;
                return later(move |it, _| it.take(|it| it.timeline.take_number(value)));
            }
            Action::Tree if matches!(self.mode, Mode::Tree) => self.mode = Mode::Steps,
            Action::Tree => {
                self.go_to(step, cx);
                self.mode = Mode::Tree;
                self.select_current_twig();
            }
            Action::Sweep if text.is_empty() && matches!(self.mode, Mode::Sweep(_)) => {
                self.close(cx)
            }
            Action::Sweep => return self.sweep(text, cx),
            Action::Keep => self.keep(cx)?,
            Action::BreakHere => return self.break_here(cx),
            Action::Break => {
                let (file, _) = self.source.cursor();
                let trigger = browse::read_trigger(&self.timeline, text, file, self.level)?;
                return self.toggle(trigger, cx);
            }
            Action::Watch => self.watch(text)?,
            Action::Clear => {
                self.timeline.clear_breakpoints();
                self.watches.clear();
            }
            Action::Evaluate => self.evaluate(text, cx)?,
            Action::LargeMap => self.has_large_map ^= true,
            // The graph's pane belongs to the screen, and outlasts a session.
            Action::Graph(_) => {}
            Action::Zoom(factor) => self.map.pane.zoom(factor, None),
            Action::Pan(columns, rows) => self.map.pane.pan(columns, rows),
            Action::Fit => self.map.pane.fit(),
            Action::Close => self.close(cx),
        }
        Ok(None)
    }

    /// In a sweep, the keys that move along the timeline move along the range.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "the other actions have nothing to do with this"
    )]
    fn move_in_sweep(&mut self, action: Action) -> bool {
        let Mode::Sweep(view) = &mut self.mode else { return false };
        let count = view.sweep.trials.len();
        let (way, by) = match action {
            Action::Go(Motion::Into, way) => (way, 1),
            Action::Select(by) => (if by > 0 { Way::Forwards } else { Way::Backwards }, 1),
            Action::Leap(way) => (way, count.div_ceil(LEAPS)),
            Action::Edge(way) => (way, count),
            _ => return false,
        };
        view.shift(way, by);
        true
    }

    fn close(&mut self, cx: &Context) {
        self.mode = Mode::Steps;
        self.refresh(cx);
    }

    fn go_to(&mut self, step: usize, cx: &Context) {
        self.timeline.go_to(step);
        self.close(cx);
    }

    fn go(&mut self, motion: Motion, way: Way, cx: &mut Context) -> Result<(), String> {
        let from = self.timeline.step();
        let stop = self.timeline.go(motion, way);
        if (motion, &stop) == (Motion::Choice, &Stop::Edge) {
            self.timeline.go_to(from);
            let side = if way == Way::Forwards { "after" } else { "before" };
            return Err(format!("There is no choice {side} this step"));
        }
        self.close(cx);
        self.announce(&stop, cx);
        match way {
            _ if self.timeline.step() != from => {}
            Way::Forwards => cx.warn("The execution ends here; a backtracks to the next solution"),
            Way::Backwards => cx.warn("This is the first step"),
        }
        Ok(())
    }

    fn play(&mut self, way: Way, cx: &Context) {
        let last = self.timeline.last_step();
        let (start, end) = if way == Way::Forwards { (0, last) } else { (last, 0) };
        if !matches!(self.mode, Mode::Sweep(_)) {
            self.go_to(if self.timeline.step() == end { start } else { self.timeline.step() }, cx);
        }
        self.playing = Some((way, Instant::now()));
    }

    fn backtrack(&mut self, wanted: Wanted, way: Way, cancel: &AtomicBool) -> News {
        self.mode = Mode::Steps;
        let backtracked = self.timeline.backtrack(wanted, way, cancel);
        let news = backtracked.describe(wanted, way);
        match backtracked {
            Backtracked::Found(_) => Ok(news),
            Backtracked::Exhausted(_) => Err(news),
            Backtracked::Paused(_) => Err(format!("{news}; the same key goes on from here")),
        }
    }

    fn select(&mut self, by: isize) {
        let offers = self.question().map_or(0, |question| question.offers.len());
        let (list, count) = match self.mode {
            Mode::Tree => (&mut self.twigs, self.tree.len()),
            Mode::Steps | Mode::Sweep(_) if offers > 0 => (&mut self.offers, offers),
            Mode::Steps | Mode::Sweep(_) => return self.source.move_cursor(by),
        };
        list.selected = list.selected.saturating_add_signed(by).min(count - 1);
    }

    fn accept(&mut self, cx: &mut Context) -> Rest {
        let offer = self.question().and_then(|it| it.offers.get(self.offers.selected)).cloned();
        match (&self.mode, &self.moment.event, offer) {
            (Mode::Tree, ..) => {
                let twig = self.tree.get(self.twigs.selected).cloned();
                later(move |it, _| {
                    twig.iter().for_each(|twig| it.timeline.visit(twig));
                    Ok(String::new())
                })
            }
            (Mode::Sweep(_), ..) => later(|it, _| {
                if let Mode::Sweep(view) = std::mem::replace(&mut it.mode, Mode::Steps) {
                    it.timeline.take_trial(&view.sweep, view.trial)?;
                }
                Ok(String::new())
            }),
            (_, _, Some(offer)) => later(move |it, _| it.take(|it| it.timeline.take(&offer))),
            (_, Event::Failure(fault), _) if let Some(stub) = &fault.stub => {
                write(self.timeline.program(), stub, cx).map(|()| None)
            }
            _ => self.go(Motion::Into, Way::Forwards, cx).map(|()| None),
        }
    }

    /// Takes an option by hand, and says where that leads.
    fn take(&mut self, take: impl FnOnce(&mut Session) -> Result<(), String>) -> News {
        take(self)?;
        self.mode = Mode::Steps;
        let outcome = self.timeline.outcome();
        match outcome {
            Outcome::Solution(_) | Outcome::TooLong => Ok(outcome.of_branch()),
            Outcome::Failure(_) => Err(outcome.of_branch()),
        }
    }

    /// Sweeps the choice at the step that `text` names, or at this one, or else asks which.
    fn sweep(&mut self, text: &str, cx: &mut Context) -> Rest {
        let choices: Vec<_> = self.timeline.numeric_choices().collect();
        let here = self.timeline.step();
        let step = match choices.as_slice() {
            _ if !text.is_empty() => self.timeline.read_step(text)?,
            [] => return Err("This execution makes no choice among numbers".to_owned()),
            [(only, _)] => *only,
            _ if choices.iter().any(|(step, _)| *step == here) => here,
            _ => {
                let first = choices
                    .partition_point(|(step, _)| *step < here)
                    .saturating_sub(REMEMBERED / 2);
                let entry = |(step, label): &(usize, String)| {
                    (format!("{label}, at step {}", grouped(*step as f64)), format!("sweep {step}"))
                };
                cx.menu("Sweep", choices[first..].iter().take(REMEMBERED).map(entry).collect());
                return Ok(None);
            }
        };
        later(move |it, cancel| {
            it.timeline.go_to(step);
            it.mode = Mode::Sweep(Box::new(SweepView::new(it.timeline.sweep(cancel)?)));
            Ok(String::new())
        })
    }

    fn keep(&mut self, cx: &mut Context) -> Result<(), String> {
        if matches!(self.mode, Mode::Sweep(_)) {
            return Err("Take the value first, with enter".to_owned());
        }
        let solution = self.timeline.solution(cx.run().tally.evaluations);
        let solution =
            Arc::new(solution.ok_or("Only an execution that ends in a solution can be saved")?);
        let own = self.timeline.program();
        let of_run = cx.run().program.clone();
        let [texts, run_texts] =
            [own, &of_run].map(|it| it.sources().files().iter().map(SourceFile::text));
        cx.keep(if texts.eq(run_texts) { &of_run } else { own }, solution.clone());
        let rank = cx.rank(&solution).map(|rank| format!(", as number {rank}"));
        cx.say(format!("Saved among the run's solutions{}", rank.unwrap_or_default()));
        Ok(())
    }

    /// Sets or clears a breakpoint on the selected line. It clears one that has a condition too.
    fn break_here(&mut self, cx: &mut Context) -> Rest {
        let (file, line) = self.source.cursor();
        let breakpoint = Breakpoint::on_line(self.timeline.program(), file, line)?;
        let mut triggers = self.timeline.triggers().map(|(trigger, _)| trigger);
        let known = triggers.find(|trigger| trigger.breakpoint() == Some(&breakpoint)).cloned();
        drop(triggers);
        self.toggle(known.unwrap_or_else(|| breakpoint.into()), cx)
    }

    fn toggle(&mut self, trigger: Trigger, cx: &mut Context) -> Rest {
        if trigger.needs_replay() {
            return later(|it, _| it.toggle_now(trigger));
        }
        cx.say(self.toggle_now(trigger)?);
        Ok(None)
    }

    fn toggle_now(&mut self, trigger: Trigger) -> News {
        let is_set = self.timeline.toggle_trigger(trigger.clone()).is_some();
        let news = self.timeline.describe_toggle(&trigger, is_set);
        if self.timeline.problem_of(&trigger).is_some() { Err(news) } else { Ok(news) }
    }

    fn evaluate(&mut self, text: &str, cx: &mut Context) -> Result<(), String> {
        let expression = browse::for_console(&self.timeline, text, self.level)?;
        let answer = self.timeline.evaluate(&expression, self.level)?.text;
        cx.say(format!("{text} → {answer}"));
        let step = grouped(self.timeline.step() as f64);
        self.console.drain(..self.console.len().saturating_sub(REMEMBERED));
        self.console.push((format!("{text} at step {step}"), answer));
        Ok(())
    }

    fn watch(&mut self, text: &str) -> Result<(), String> {
        if let Some(known) = self.watches.iter().position(|watch| watch.text == text) {
            self.watches.remove(known);
            return Ok(());
        }
        let watch = Watch::new(text, browse::for_console(&self.timeline, text, self.level)?);
        self.timeline.vet(&watch.expression, self.level)?;
        self.watches.push(watch);
        self.evaluate_watches();
        Ok(())
    }
}

/// Adds a first definition to the end of its file, and opens the editor there.
fn write(program: &Program, stub: &Stub, cx: &mut Context) -> Result<(), String> {
    let known = program.sources().file(stub.file).map_or("", SourceFile::text);
    let end = Span::new(stub.file, known.len(), known.len());
    let (path, _) = cx.source.locate(program, end, &cx.waker)?;
    let failed = |error: std::io::Error| format!("Cannot add to {}: {error}", path.display());
    let (text, encoding) = Disk.read_encoded(&path).map_err(failed)?;
    // If it has changed since, the Unit may be there already.
    if *text == *known {
        write_atomically(&path, &encoding.encode(&format!("{text}{}", stub.text)))
            .map_err(failed)?;
        cx.source.reread(&cx.waker);
    }
    cx.edit(program, end)
}
