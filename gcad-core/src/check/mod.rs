//! Finding what is wrong with a program before it runs.
//!
//! One mistake gives one error, and where a value is not known nothing is said.

mod calls;
pub(crate) mod data;
mod edition;
pub(crate) mod flow;
pub(crate) mod objectives;
mod parentheses;
mod queries;
mod shapes;
mod symbols;
mod unused;
pub(crate) mod values;
mod words;

use crate::diagnostic::{Diagnostic, Severity};
use crate::limits::MOST_DIAGNOSTICS;
use crate::program::Program;
use crate::program::vocabulary::Vocabulary;
use crate::source::Span;
use crate::{drawing, plan, solid};

pub(crate) use edition::opt_in;

/// The forms that other modules define.
pub(crate) static VOCABULARIES: [&Vocabulary; 3] =
    [&drawing::VOCABULARY, &plan::VOCABULARY, &solid::VOCABULARY];

/// The code of the error that ends a list which was cut because it had grown too long.
pub const TOO_MANY_ERRORS: &str = "too-many-errors";

/// Every diagnostic, in order of place.
pub fn check(program: &Program) -> Vec<Diagnostic> {
    let mut found = Findings::new(program);
    parentheses::check(program, &mut found);
    let is_whole = found.errors == 0;
    let flow = analyse(program, &mut found);
    // These speak of what the whole program lacks, so they wait until all of it can be read.
    if is_whole {
        let data = data::Data::of(program);
        queries::check(program, &flow, &data, &mut found);
        words::check(program, &mut found);
        unused::check(program, &data, &mut found);
    }
    let is_cut = found.is_full();
    let mut all = found.all;
    all.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    all.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    if let Some(last) = all.last().filter(|_| is_cut) {
        let message = format!("checking stopped at the limit of {MOST_DIAGNOSTICS} errors");
        all.push(Diagnostic::error(TOO_MANY_ERRORS, last.span, message));
    }
    all
}

/// The checks that need no view of the whole program.
fn analyse<'a>(program: &'a Program, found: &mut Findings) -> flow::Flow<'a> {
    calls::check(program, found);
    edition::check(program, found);
    objectives::check(program, found);
    for definition in program.written().filter(|definition| !definition.damaged) {
        symbols::check(program, definition, found);
    }
    let flow = flow::Flow::of(program);
    shapes::check(program, &flow, found);
    for diagnostic in VOCABULARIES.iter().flat_map(|vocabulary| (vocabulary.check)(program)) {
        found.add(|| diagnostic);
    }
    flow
}

/// The diagnostics so far.
struct Findings {
    /// Where a syntax error would explain any other.
    muted: Vec<Span>,
    all: Vec<Diagnostic>,
    errors: usize,
}

impl Findings {
    fn new(program: &Program) -> Findings {
        Findings { muted: program.damaged.clone(), all: Vec::new(), errors: 0 }
    }

    fn is_full(&self) -> bool {
        self.errors > MOST_DIAGNOSTICS
    }

    fn wants_warnings(&self) -> bool {
        !self.is_full() && self.all.len() - self.errors < MOST_DIAGNOSTICS
    }

    /// Notes a diagnostic, unless it lies in a form with a syntax error. In a flood it is not even made.
    fn add(&mut self, make: impl FnOnce() -> Diagnostic) {
        if !self.is_full() {
            let diagnostic = make();
            if !self.muted.iter().any(|form| form.covers(diagnostic.span)) {
                self.keep(diagnostic);
            }
        }
    }

    fn warn(&mut self, make: impl FnOnce() -> Diagnostic) {
        if self.wants_warnings() {
            self.add(make);
        }
    }

    fn keep(&mut self, diagnostic: Diagnostic) {
        let is_error = diagnostic.severity == Severity::Error;
        self.errors += usize::from(is_error);
        if if is_error { !self.is_full() } else { self.wants_warnings() } {
            self.all.push(diagnostic);
        }
    }
}
