//! Going on in a changed program, and starting a Unit that is not defined yet.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::trace::{Trace, nearest_or_first};
use super::tree::Tree;
use super::{Breakpoint, Subject, Timeline};
use crate::diagnostic::spelled;
use crate::engine::{Failure, Machine, Reason};
use crate::program::{Kind, Program};
use crate::source::{FileId, Span};

/// Where a timeline stands after an edit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resumed {
    /// Where it was: the edit changes nothing up to there.
    InPlace,
    /// At the last step that is still valid, which is this one.
    Earlier(usize),
}

/// A first definition for a Unit that is called but not defined.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stub {
    /// The Unit's name.
    pub name: String,
    /// The file that calls it.
    pub file: FileId,
    /// What to add at the end of that file. It has the inputs and the outputs of the call, and checks clean.
    pub text: String,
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
        self.breakpoints
            .retain_mut(|armed| follow(&mut armed.breakpoint, &old, &program).is_some());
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

impl Stub {
    pub(super) fn of(program: &Program, machine: &Machine, failure: Failure) -> Option<Stub> {
        let Reason::Undefined(name) = failure.reason else { return None };
        let name = machine.term(name).as_text().filter(|name| !name.is_empty())?.to_owned();
        let (_, count, outputs) = machine.latest_call();
        let given = given_inputs(program, failure.span).unwrap_or_else(|| vec![None; count]);
        let mut inputs: Vec<String> = Vec::new();
        for (position, symbol) in given.into_iter().enumerate() {
            let symbol =
                symbol.map(|symbol| spelled(symbol, false)).filter(|it| !inputs.contains(it));
            inputs.push(symbol.unwrap_or_else(|| format!("INPUT_{}", position + 1)));
        }
        let output = |name: &String| match spelled(name, false) {
            taken if inputs.contains(&taken) => spelled(&format!("NEXT_{name}"), false),
            free => free,
        };
        let outputs: Vec<String> = outputs.iter().map(output).collect();
        let properties: Vec<String> = outputs.iter().map(|name| format!("({name} 0)")).collect();
        let source = program.sources().file(failure.span.file)?.text();
        let text = format!(
            "{}\n({} (G_AND ({})\n  ({})\n  ()\n  ({})))\n",
            if source.ends_with('\n') { "" } else { "\n" },
            spelled(&name, false),
            inputs.join(" "),
            properties.join(" "),
            outputs.join(" "),
        );
        let text = if source.contains("\r\n") { text.replace('\n', "\r\n") } else { text };
        Some(Stub { name, file: failure.span.file, text })
    }
}

/// The inputs of the goal or the Unit reference at a place, each with its symbol if it is one.
fn given_inputs(program: &Program, span: Span) -> Option<Vec<Option<&str>>> {
    if let Some(goal) = program.goals.iter().find(|goal| goal.span == span) {
        return Some(vec![None; goal.values.len()]);
    }
    let mut references = program.definitions.iter().flat_map(|definition| &definition.references);
    let reference = references.find(|it| it.span == span && it.kind == Kind::Unit)?;
    Some(reference.inputs.iter().map(|input| input.as_text()).collect())
}
