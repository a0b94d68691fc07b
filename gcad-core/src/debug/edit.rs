//! Going on in a changed program.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::trace::Trace;
use super::tree::Tree;
use super::variation::nearest_or_first;
use super::{Breakpoint, Subject, Timeline};
use crate::program::Program;
use crate::source::FileId;

/// Where a timeline stands after an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resumed {
    /// Where it was: the edit changes nothing up to there.
    InPlace,
    /// At the last step that is still valid, which is this one.
    Earlier(usize),
}

impl Timeline {
    /// Executes a changed program with the same decisions, as far as they apply.
    /// The other branches of the tree are forgotten.
    pub fn resume(&mut self, program: Arc<Program>) -> Resumed {
        let old = std::mem::replace(&mut self.subject, Subject::new(program.clone())).program;
        let decisions = &self.trace.decisions;
        let records = &self.trace.records;
        let by_address: FxHashMap<_, _> = decisions.iter().map(|it| (it.address, it)).collect();
        let trace = Trace::record(&self.subject, |index, choice, span| {
            // A new reference shifts the addresses of those after it, so the same words count for more.
            let known = [by_address.get(&choice.address).copied(), decisions.get(index)];
            let words = program.sources().text(span).split_whitespace();
            let same = known.into_iter().flatten().find(|decision| {
                old.sources().text(records[decision.step].span).split_whitespace().eq(words.clone())
            });
            nearest_or_first(choice, same.or(known[0]).map(|decision| decision.pick))
        });
        let alike = records.iter().zip(&trace.records);
        let alike = alike.take_while(|(old, new)| old.fingerprint == new.fingerprint).count();
        let step = self.step();
        let valid = alike.saturating_sub(1);
        self.armed.retain_mut(|armed| {
            armed.trigger.breakpoint_mut().is_none_or(|it| follow(it, &old, &program).is_some())
        });
        self.tree = Tree::of(&trace);
        self.adopt(trace, step.min(valid));
        if step <= valid { Resumed::InPlace } else { Resumed::Earlier(valid) }
    }
}

/// Moves a breakpoint with its line, to the nearest line of the same text. `None` if its file has gone.
fn follow(breakpoint: &mut Breakpoint, old: &Program, new: &Program) -> Option<()> {
    let Breakpoint::Line(file, line) = breakpoint else { return Some(()) };
    let before = old.sources().file(*file)?;
    let files = new.sources().files();
    *file = files.iter().position(|it| it.path().ends_with(before.path()))? as FileId;
    let text = before.text().lines().nth(*line - 1).map(str::trim);
    let lines = files[*file as usize].text().lines().zip(1_usize..);
    let same = lines.filter(|(other, _)| Some(other.trim()) == text).map(|(_, number)| number);
    *line = same.min_by_key(|number| number.abs_diff(*line)).unwrap_or(*line);
    Some(())
}
