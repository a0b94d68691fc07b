//! The exact place of a missing or extra parenthesis.
//!
//! Indentation names the block. Within it, the right place is the one that leaves the fewest other errors.

use super::{Findings, analyse};
use crate::diagnostic::Diagnostic;
use crate::program::{Form, Program};
use crate::source::Span;
use crate::syntax::{Slip, slips_in};

/// Bytes that may be parsed again in trials. This runs on most keystrokes.
const TRIAL_BYTES: usize = 96 << 10;

/// The errors from loading, with those about parentheses moved to their likeliest place.
pub(super) fn sharpened(program: &Program) -> impl Iterator<Item = Diagnostic> {
    let mut budget = TRIAL_BYTES;
    program.errors.iter().map(move |error| {
        let better =
            error.code.ends_with("-parenthesis").then(|| best_slip(program, error, &mut budget));
        better.flatten().map_or_else(|| error.clone(), Slip::error)
    })
}

/// `None` if nothing beats the parser's guess.
fn best_slip(program: &Program, error: &Diagnostic, budget: &mut usize) -> Option<Slip> {
    let tree = &program.trees[error.span.file as usize];
    let &(_, block) = tree.doubts.iter().find(|(place, _)| error.span.covers(*place))?;
    let region =
        (program.damaged.iter().filter(|form| form.touches(block))).fold(block, |all, form| Span {
            start: all.start.min(form.start),
            end: all.end.max(form.end),
            ..all
        });
    let source = program.sources.file(region.file)?.text();
    let in_long_form = tree
        .forms
        .iter()
        .any(|form| form.span.covers(block) && Form::of(form) == Form::ProblemList);
    let mut trial = |edit: &crate::diagnostic::Edit| {
        *budget = budget.checked_sub(region.range().len())?;
        let before = source.get(region.range().start..edit.span.range().start)?;
        let after = source.get(edit.span.range().end..region.range().end)?;
        let text = [before, &edit.text, after].concat();
        let is_bare_goal =
            in_long_form && text.starts_with('(') && text[1..].trim_start().starts_with('(');
        Some(faults(&if is_bare_goal { text.replacen('(', "(evolve ", 1) } else { text }))
    };
    let mut best = (trial(error.fixes.first()?.edits.first()?)?, None);
    let slips = if best.0 == 0 { Vec::new() } else { slips_in(source, region, error.span) };
    for slip in slips {
        match trial(&slip.edit()) {
            Some(0) => return Some(slip),
            Some(count) if count < best.0 => best = (count, Some(slip)),
            Some(_) => {}
            None => break,
        }
    }
    best.1
}

/// How wrong a few forms are on their own. A fault in an outline weighs most, as it hides the others.
fn faults(text: &str) -> usize {
    let mut program = Program::from_text(text);
    program.has_gaps = true;
    let mut found = Findings { program: &program, all: Vec::new(), errors: 0 };
    analyse(&program, &mut found);
    let outline = |error: &&Diagnostic| error.code != "unreadable-include";
    let weight = |error: &Diagnostic| 100 + error.span.range().len();
    found.errors + program.errors.iter().filter(outline).map(weight).sum::<usize>()
}
