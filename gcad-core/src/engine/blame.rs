//! Which of the open calls a failure is put down to, and what was being placed.
//!
//! The line to blame is the innermost of the user's own that names the thing being placed. Failing
//! that, it is the innermost of the user's own, then the innermost that names it, then the innermost.

use std::path::Path;

use smol_str::SmolStr;

use super::Machine;
use super::failure::{Failure, Reason};
use super::heap::Heap;
use super::state::Placing;
use super::value::{ClassId, Value};
use crate::design::naming_rank;
use crate::source::{Sources, Span};

/// An include in a folder of this name is a library, and not the user's own.
const LIBRARY_FOLDER: &str = "lib";
/// A longer constant is data, and is not searched for names.
const MOST_TERMS: u32 = 256;

/// Where a failure is shown first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blame<'a> {
    /// The position in the stack of the Unit whose reference is blamed.
    pub(crate) level: usize,
    pub(crate) span: Span,
    /// The name of what was being placed.
    pub(crate) subject: Option<&'a SmolStr>,
}

/// For each source file, whether it is the user's own.
pub(super) fn own_files(sources: &Sources) -> Vec<bool> {
    let home = sources.file(0).and_then(|main| main.path().parent()).unwrap_or(Path::new(""));
    let is_own = |path: &Path| {
        !path.strip_prefix(home).unwrap_or(path).iter().any(|part| part == LIBRARY_FOLDER)
    };
    sources.files().iter().map(|file| is_own(file.path())).collect()
}

impl Heap {
    /// Adds the strings in a constant to `words`.
    pub(super) fn collect_words(&self, value: Value, words: &mut Vec<Value>) {
        match value {
            Value::Text(_) if !words.contains(&value) => words.push(value),
            Value::List(list) if self.summary(value).size <= MOST_TERMS => {
                self.items(list).iter().for_each(|&item| self.collect_words(item, words));
            }
            Value::Unset
            | Value::Int(_)
            | Value::Real(_)
            | Value::Text(_)
            | Value::List(_)
            | Value::Unit(_) => {}
        }
    }

    /// The string that best names a Primitive with these properties.
    pub(super) fn name_among(&self, pairs: impl Iterator<Item = (Value, Value)>) -> Option<Value> {
        let ranked = pairs.filter(|&(name, _)| name.is_imprinted()).filter_map(|(name, value)| {
            Some((naming_rank(self.as_text(name)?, self.as_text(value)?), value))
        });
        ranked.min_by_key(|&(rank, _)| rank).map(|(_, value)| value)
    }

    pub(super) fn class_name(&self, class: ClassId) -> Option<&SmolStr> {
        self.as_text(self.name_among(self.class_pairs(class))?)
    }
}

impl Machine {
    /// The machine must still be where it failed.
    pub(crate) fn blame(&self, failure: Failure) -> Blame<'_> {
        let subject = self.subject(failure.reason);
        let frames = &self.state.frames;
        let innermost = frames.len().saturating_sub(1);
        let claim = |&level: &usize| {
            let site = self.code.sites.get(frames[level].site as usize);
            let is_own = self.code.own_files.get(self.span_at(level, failure).file as usize);
            (is_own, subject.zip(site).is_some_and(|(name, site)| site.words.contains(&name)))
        };
        let level = (0..frames.len()).max_by_key(claim).unwrap_or(innermost);
        Blame {
            level,
            span: self.span_at(level, failure),
            subject: subject.and_then(|name| self.heap.as_text(name)),
        }
    }

    /// Each reference that is under way and the name of its Unit, outermost first.
    ///
    /// One that lies within the one before it takes its place, since it is a part of it or a recursion.
    pub(crate) fn calls(&self, failure: Failure) -> Vec<(Span, &SmolStr)> {
        let mut calls: Vec<(Span, &SmolStr)> = Vec::new();
        for (level, frame) in self.state.frames.iter().enumerate() {
            let span = self.span_at(level, failure);
            match calls.last_mut() {
                Some((outer, _)) if outer.covers(span) => *outer = span,
                _ => calls.push((span, &self.code.units[frame.code as usize].name)),
            }
        }
        calls
    }

    fn span_at(&self, level: usize, failure: Failure) -> Span {
        match self.state.frames.get(level..) {
            Some([frame, _, ..]) => self.code.sites[frame.site as usize].span,
            _ => failure.span,
        }
    }

    fn subject(&self, reason: Reason) -> Option<Value> {
        match (self.state.call.placing, reason) {
            (Some(Placing::Instance(unit)), _) => {
                Some(self.code.units[self.state.world.units[unit as usize].code as usize].word)
            }
            (Some(Placing::Primitive(_)), _) => {
                let Value::List(properties) = *self.state.inputs.first()? else { return None };
                self.heap.name_among(self.heap.pairs(properties))
            }
            (None, Reason::NoUnit(Value::List(query))) => {
                let id = self.heap.pairs(query).find(|&(name, _)| name == Value::ID);
                id.map(|(_, id)| id).filter(|id| matches!(id, Value::Text(_)))
            }
            (None, _) => None,
        }
    }
}
