//! What can be said against a brief as it is typed, without searching.

mod floors;
mod modules;
mod sizes;
mod spaces;

use smol_str::SmolStr;

use super::brief::Brief;
use super::read::{self, ADD_UNITS, Notes};
use crate::diagnostic::{Diagnostic, Edit, quoted};
use crate::fitout;
use crate::program::{Name, Program};
use crate::space::LengthUnit;
use crate::syntax::Node;
use crate::text::grouped;

/// The code of a warning that no layout is to be expected.
const IMPOSSIBLE: &str = "impossible-plan";

pub(super) fn check(program: &Program) -> Vec<Diagnostic> {
    let drawn_in = drawing_unit(program);
    let mut found = Vec::new();
    let mut is_furnished = false;
    for (_, form) in &program.plans {
        match read::with_notes(form) {
            Ok((brief, notes)) => {
                is_furnished |= brief.needs.furnishing.is_some();
                found.extend(furniture(program, &brief, notes));
                found.extend(review(&brief, form, drawn_in));
            }
            Err(errors) => found.extend(errors),
        }
    }
    if is_furnished {
        found.extend(fitout::catalogue_faults(program));
    }
    if drawn_in.is_some_and(|unit| unit != LengthUnit::Metre) {
        // The edit would set the plan against its drawing.
        found.iter_mut().for_each(|finding| finding.fixes.retain(|fix| fix.title != ADD_UNITS));
    }
    // The spaces of one `count` have one place in the source, and the first speaks for all.
    found.dedup_by_key(|finding| (finding.span, finding.code));
    found
}

fn review(brief: &Brief, form: &Node, drawn_in: Option<LengthUnit>) -> Vec<Diagnostic> {
    let Some(unit) = brief.needs.unit else { return modules::review(brief, form, drawn_in) };
    let measures = Measures { unit };
    let demands = spaces::demands(brief);
    let doubt = sizes::in_real_plan(brief, form, &demands, measures);
    let mut found = spaces::review(brief, &demands, measures);
    if found.is_empty() {
        let floors = brief.floors.iter().zip(&brief.needs.sites);
        found.extend(floors.flat_map(|it| floors::review(brief, it, &demands, measures)));
    }
    doubt.into_iter().chain(found).collect()
}

/// Names of pieces and of uses that the catalogue does not have.
fn furniture(program: &Program, brief: &Brief, notes: Notes) -> Vec<Diagnostic> {
    if notes.pieces.is_empty() && notes.doubtful_uses.is_empty() {
        return Vec::new();
    }
    let known = fitout::piece_names(program);
    let unknown = |name: &Name| {
        let message = format!("the catalogue has no piece or list {}", quoted(&name.text));
        Diagnostic::error("unknown-piece", name.span, message)
            .with_hint("a program brings pieces of its own as standard Units")
            .with_spelling(&name.text, known.iter().map(SmolStr::as_str))
    };
    let pieces = notes.pieces.iter().filter(|name| !known.contains(&name.text)).map(unknown);
    let unused = notes.pieces.first().filter(|_| brief.needs.furnishing.is_none()).map(|name| {
        let edit = Edit::replace(brief.span.after(), " (furnish)");
        Diagnostic::warning(
            "unused-pieces",
            name.span,
            "this plan is not furnished, so it gets no pieces",
        )
        .with_fix("Add `(furnish)`", vec![edit])
    });
    let uses = notes.doubtful_uses.into_iter().filter(|(word, _)| !known.contains(&word.text));
    pieces.chain(unused).chain(uses.map(|(_, warning)| warning)).collect()
}

/// The unit that a `drawing` form states, the main file's first.
fn drawing_unit(program: &Program) -> Option<LengthUnit> {
    let clauses = program.drawings.iter().flat_map(Node::items);
    let stated = clauses.filter(|clause| clause.head() == Some("units"));
    let word = stated.min_by_key(|clause| clause.span.file != 0)?.descend(&[1]).as_text()?;
    LengthUnit::ALL.into_iter().find(|unit| unit.name() == word)
}

/// Converts to a plan's unit, and writes quantities in it.
#[derive(Clone, Copy)]
struct Measures {
    unit: LengthUnit,
}

impl Measures {
    fn metres(self, length: f64) -> f64 {
        length / self.unit.metres()
    }

    fn square_metres(self, area: f64) -> f64 {
        self.metres(self.metres(area))
    }

    fn length(self, length: f64) -> String {
        format!("{} {}", rounded(length), self.unit.name())
    }

    fn area(self, area: f64) -> String {
        format!("{} {}²", rounded(area), self.unit.name())
    }
}

/// To two decimals, unless that would leave nothing.
fn rounded(value: f64) -> String {
    grouped(if value < 0.1 { value } else { (value * 100.0).round() / 100.0 })
}
