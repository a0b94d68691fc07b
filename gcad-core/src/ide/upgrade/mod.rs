//! Rewriting a file in the second edition, wherever its meaning is certain to stay.
//!
//! It goes in passes, each a set of edits to the text, so comments stay where they are.

mod inlining;
mod spelling;

use std::path::Path;

use rustc_hash::FxHashSet;

use super::edits::{applied, new_fault};
use super::{View, Workspace};
use crate::check::data::Data;
use crate::diagnostic::{Diagnostic, Edit};
use crate::program::{Connective, Definition, Kind, Program, UNIT_PROPERTIES};
use crate::source::{Encoding, Files, Span};
use crate::syntax::{self, Edition};

type Pass<'a> = &'a dyn Fn(&Program) -> Vec<Edit>;

/// A file's text in the second edition and the standard layout, or the errors that make it unsafe to touch.
#[doc(hidden)]
pub fn upgrade(path: &Path, text: &str, files: &dyn Files) -> Result<String, Vec<Diagnostic>> {
    let load =
        |text: &str| View::new(Program::from_main(path, (text.into(), Encoding::UTF_8), files));
    let original = load(text);
    // A library may call Units that its includer defines.
    let errors =
        original.diagnostics().iter().filter(|it| it.is_error() && it.code != "undefined-unit");
    let errors: Vec<Diagnostic> = errors.cloned().collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let was_read: FxHashSet<(String, String)> = (own_definitions(original.program()))
        .flat_map(|unit| {
            reads(unit).into_iter().map(|symbol| (unit.name.text.to_string(), symbol.to_owned()))
        })
        .collect();
    let passes: [Pass; 5] = [
        &spelling::edition,
        &spelling::short_forms,
        &spelling::bare_words,
        &inlining::braces,
        &|program| leftovers(program, &was_read),
    ];
    let mut view = original.clone();
    for pass in passes {
        view = load(&applied(view.source().text(), pass(view.program())));
    }
    // The checker has the last word, should a pass have misjudged.
    match new_fault(&original, &view, Diagnostic::is_error, |error| error.code.to_owned()) {
        Some(_) => syntax::format(text),
        None => syntax::format(view.source().text()),
    }
}

impl Workspace {
    /// The edit that [upgrades](upgrade) a file of the first edition. `None` if it has errors.
    #[doc(hidden)]
    pub fn upgrade(&self, view: &View) -> Option<Edit> {
        let source = view.source();
        let has_units = view.program().written().any(|unit| unit.span.file == view.file());
        if view.tree().edition != Edition::First || !has_units {
            return None;
        }
        let upgraded = upgrade(source.path(), source.text(), self).ok()?;
        Some(Edit::replace(view.whole(), upgraded))
    }
}

fn own_definitions(program: &Program) -> impl Iterator<Item = &Definition> {
    program.written().filter(|unit| unit.span.file == 0)
}

/// The symbols that a definition's references and outputs read.
fn reads(unit: &Definition) -> Vec<&str> {
    let inputs = unit.references.iter().flat_map(|it| it.symbols()).map(|(symbol, _)| symbol);
    inputs.chain(unit.outputs.iter().map(|output| output.text.as_str())).collect()
}

/// Whether `apply` could read a symbol. A library may be handed any reference.
fn may_be_applied(program: &Program, data: &Data, unit: &Definition, symbol: &str) -> bool {
    let applies = unit.references.iter().any(|reference| reference.kind == Kind::Apply);
    applies && (data.words.contains(symbol) || !program.has_goal() && !unit.inputs.is_empty())
}

/// Drops the outputs that nothing reads, and the properties that the other passes have left unread.
fn leftovers(program: &Program, was_read: &FxHashSet<(String, String)>) -> Vec<Edit> {
    let data = Data::of(program);
    let mut presented = FxHashSet::default();
    for form in program.drawings.iter().chain(&program.solids) {
        form.each(&mut |node| presented.extend(node.as_text()));
    }
    let mut edits = Vec::new();
    for unit in own_definitions(program) {
        let read: FxHashSet<&str> = reads(unit).into_iter().collect();
        let is_idle =
            |symbol: &str| !read.contains(symbol) && !may_be_applied(program, &data, unit, symbol);
        // The round of a `G_REC` must keep the outputs that make it progress.
        let count = if unit.connective == Connective::Rec { 1 } else { unit.references.len() };
        let outputs = unit.references.iter().take(count).flat_map(|it| it.named_outputs());
        edits.extend(outputs.filter(|it| is_idle(&it.text)).map(|it| Edit::replace(it.span, "_")));
        let pairs = program
            .node_at(unit.span)
            .map(|form| form.descend(&[1, 2]).items())
            .unwrap_or_default();
        for pair in pairs {
            let Some(name) = pair.head() else { continue };
            let is_asked_for = data.words.contains(name)
                || presented.contains(name)
                || UNIT_PROPERTIES.iter().any(|special| special.0 == name);
            if is_idle(name)
                && !is_asked_for
                && was_read.contains(&(unit.name.text.to_string(), name.into()))
            {
                edits.extend(removal(program, pair.span));
            }
        }
    }
    edits
}

/// Removes a term with the blanks after it. `None` if it holds a comment.
fn removal(program: &Program, span: Span) -> Option<Edit> {
    let rest = &program.sources.files()[0].text()[span.range().end..];
    let span = Span { end: span.end + (rest.len() - rest.trim_start().len()) as u32, ..span };
    (!has_comment(program, span)).then(|| Edit::replace(span, ""))
}

fn has_comment(program: &Program, span: Span) -> bool {
    let comments = &program.trees[0].comments;
    comments
        .get(comments.partition_point(|it| it.start < span.start))
        .is_some_and(|it| it.start < span.end)
}
