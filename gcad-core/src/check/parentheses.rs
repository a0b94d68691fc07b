//! The exact place of a missing or extra parenthesis.
//!
//! Indentation names the block. Within it, the right place is the one that leaves the fewest other errors.
//!
//! The forms in doubt are cut out as an excerpt. Each single edit that would balance it is then
//! tried, those in the blamed block first, by loading and checking the edited text. The trials stop
//! at an edit that leaves no fault, or when the budget of bytes is spent. The parser's guess stands
//! unless another is better.

use super::{Findings, analyse};
use crate::diagnostic::{Diagnostic, Edit};
use crate::program::{Form, Program};
use crate::source::Span;
use crate::syntax::{Edition, Slip, slips_in};

/// Bytes that may be parsed again in trials. This runs on most keystrokes.
const TRIAL_BYTES: usize = 128 << 10;
/// The least weight of an error from loading, which breaks the outline of a form. Any other weighs 1.
const OUTLINE: usize = 100;

/// Notes the errors from loading, with those about parentheses moved to their likeliest place.
pub(super) fn check(program: &Program, found: &mut Findings) {
    let mut budget = TRIAL_BYTES;
    let (slips, others): (Vec<_>, Vec<_>) =
        program.errors.iter().partition(|error| error.code.ends_with("-parenthesis"));
    let mut explained = Vec::new();
    for error in slips {
        let excerpt = Some(error)
            .filter(|_| budget > 0)
            .and_then(|error| Excerpt::around(program, error.span));
        let best = excerpt.as_ref().and_then(|excerpt| excerpt.best_slip(error, &mut budget));
        found.keep(best.and_then(|(_, slip)| slip).map_or_else(|| error.clone(), Slip::error));
        explained.extend(
            excerpt
                .filter(|_| matches!(best, Some((0, _))))
                .into_iter()
                .flat_map(|excerpt| excerpt.pieces),
        );
    }
    for error in
        others.into_iter().filter(|error| !explained.iter().any(|piece| piece.touches(error.span)))
    {
        found.keep(error.clone());
    }
    found.muted.extend(explained);
}

/// The little of a file that is in doubt, which can be checked on its own.
struct Excerpt {
    /// What the indentation blames.
    block: Span,
    pieces: Vec<Span>,
    /// The pieces, joined.
    text: String,
    edition: Edition,
}

impl Excerpt {
    fn around(program: &Program, guess: Span) -> Option<Excerpt> {
        let tree = &program.trees[guess.file as usize];
        let &(_, block) = tree.doubts.iter().find(|(place, _)| guess.covers(*place))?;
        let forms = tree.forms.iter().filter(|form| form.span.touches(block));
        let widened = |all: Span, form: Span| Span {
            start: all.start.min(form.start),
            end: all.end.max(form.end),
            ..all
        };
        let region = forms.clone().map(|form| form.span).fold(block, widened);
        // A problem list keeps its outline, and loses the parts that are sound.
        let mut sound = Vec::new();
        if forms.clone().any(|form| Form::of(form) == Form::ProblemList) {
            let holds_guess = |part: Span| part.touches(guess) || part.covers(block);
            let definitions = program.definitions.iter().filter(|it| !it.damaged).map(|it| it.span);
            sound.extend(definitions.chain(program.standard_units.iter().map(|it| it.span)));
            sound.retain(|&part| region.covers(part) && !holds_guess(part));
            sound.sort();
        }
        let starts = std::iter::once(region.start).chain(sound.iter().map(|part| part.end));
        let ends = sound.iter().map(|part| part.start).chain([region.end]);
        let pieces = starts.zip(ends).map(|(start, end)| Span { start, end, ..region });
        let pieces: Vec<Span> =
            pieces.filter(|&piece| !program.sources.text(piece).trim().is_empty()).collect();
        Some(Excerpt {
            text: pieces.iter().map(|&piece| program.sources.text(piece)).collect(),
            block,
            edition: tree.edition,
            pieces,
        })
    }

    /// Each piece with its place in the excerpt.
    fn placed(&self) -> impl Iterator<Item = (Span, Span)> {
        self.pieces.iter().scan(Span::default(), |inner, &piece| {
            *inner = Span { start: inner.end, end: inner.end + piece.end - piece.start, ..*inner };
            Some((piece, *inner))
        })
    }

    fn inward(&self, span: Span) -> Option<Span> {
        self.placed().find_map(|(outer, inner)| moved(span, outer, inner))
    }

    fn outward(&self, span: Span) -> Span {
        self.placed().find_map(|(outer, inner)| moved(span, inner, outer)).unwrap_or(span)
    }

    /// The fewest faults that one slip leaves, and that slip unless it is the parser's guess.
    fn best_slip(&self, guess: &Diagnostic, budget: &mut usize) -> Option<(usize, Option<Slip>)> {
        let mut trial = |edit: Edit| {
            *budget = budget.saturating_sub(self.text.len());
            let before = self.text.get(..edit.span.range().start)?;
            let after = self.text.get(edit.span.range().end..)?;
            let header = if self.edition == Edition::Second { Edition::FORM } else { "" };
            (*budget > 0).then(|| faults(&[header, before, &edit.text, after].concat()))
        };
        let edit = guess.fixes.first()?.edits.first()?;
        let mut best = (trial(Edit::replace(self.inward(edit.span)?, &edit.text))?, None);
        let mut slips = slips_in(&self.text, self.inward(guess.span)?);
        slips.sort_by_key(|slip| !self.block.touches(self.outward(slip.edit().span)));
        for slip in slips {
            match Some(slip).filter(|_| best.0 > 0).and_then(|slip| trial(slip.edit())) {
                // An outline that is only wrong in another way is no reason to overrule the indentation.
                Some(count) if count < best.0.min(OUTLINE) || count + OUTLINE <= best.0 => {
                    best = (count, Some(slip.moved(|span| self.outward(span))))
                }
                Some(_) => {}
                None => break,
            }
        }
        Some(best)
    }
}

fn moved(span: Span, from: Span, to: Span) -> Option<Span> {
    from.covers(span).then(|| Span {
        start: to.start + span.start - from.start,
        end: to.start + span.end - from.start,
        ..to
    })
}

/// How wrong a few forms are on their own. A fault in an outline weighs most, as it hides the others.
fn faults(text: &str) -> usize {
    let mut program = Program::from_text(text);
    program.has_gaps = true;
    let mut found = Findings::new(&program);
    analyse(&program, &mut found);
    let outline =
        |error: &&Diagnostic| !matches!(error.code, "unreadable-include" | "undefined-constant");
    let weight = |error: &Diagnostic| match error.code {
        "bad-problem-list" | "unknown-form" => OUTLINE + text.len(),
        _ => OUTLINE + error.span.range().len(),
    };
    found.errors + program.errors.iter().filter(outline).map(weight).sum::<usize>()
}
