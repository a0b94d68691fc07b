//! The passes that change only how things are spelt.

use super::{own_definitions, removal};
use crate::check::opt_in;
use crate::diagnostic::{Edit, spelled};
use crate::program::{
    Builtin, Definition, Form, Kind, Origin, Program, Reference, Scope, Spelling,
};
use crate::source::Span;
use crate::syntax::{Edition, Node, line_ending};

/// Opts in to the second edition, and quotes the words that it would read differently.
pub(super) fn edition(program: &Program) -> Vec<Edit> {
    if program.trees[0].edition == Edition::Second {
        return Vec::new();
    }
    let mut edits = vec![opt_in(program, 0)];
    for form in &program.trees[0].forms {
        form.each(&mut |node| {
            let source = program.sources.text(node.span);
            if node.as_text().is_some()
                && !source.starts_with('"')
                && (source == "_" || source.contains(['{', '}']))
            {
                edits.push(Edit::replace(node.span, spelled(source, true)));
            }
        });
    }
    edits
}

/// Words for numbered kinds, the short form of each call, and separate forms for a problem list.
pub(super) fn short_forms(program: &Program) -> Vec<Edit> {
    let mut edits = Vec::new();
    for unit in own_definitions(program) {
        for reference in &unit.references {
            edits.extend(program.node_at(reference.span).and_then(kind_word));
            edits.extend(
                mode_and_constants(program, unit, reference)
                    .into_iter()
                    .flatten()
                    .filter_map(|it| removal(program, it.span)),
            );
        }
    }
    for form in &program.trees[0].forms {
        match Form::of(form) {
            Form::StandardUnit => standard(form, &mut edits),
            Form::ProblemList => problem_list(program, form, &mut edits),
            Form::Definition
            | Form::Goal
            | Form::Include
            | Form::Drawing
            | Form::Plan
            | Form::Solid
            | Form::Constant
            | Form::Edition
            | Form::Objectives
            | Form::Unknown => {}
        }
    }
    edits
}

fn kind_word(list: &Node) -> Option<Edit> {
    let kind = list.items().first()?;
    Some(Edit::replace(kind.span, Kind::of(kind)?.word()))
}

fn standard(object: &Node, edits: &mut Vec<Edit>) {
    edits.extend(kind_word(object));
    if Kind::of(object.descend(&[0])) == Some(Kind::Unit) {
        object.items().iter().skip(2).for_each(|child| standard(child, edits));
    }
}

/// The inputs that the short form leaves out, if the mode is always `"call"`.
fn mode_and_constants<'a>(
    program: &Program,
    unit: &Definition,
    reference: &'a Reference,
) -> Option<impl Iterator<Item = &'a Node>> {
    let builtin = Builtin::named(
        &reference.callee.as_ref().filter(|_| reference.kind == Kind::Secondary)?.text,
    )?;
    let (mode, rest) = reference.inputs.split_first()?;
    let symbol = mode
        .as_text()
        .filter(|_| builtin.spelling(reference.inputs.len()) == Some(Spelling::Long))?;
    let Origin::Property(index) = Scope::new(unit).get(symbol)? else { return None };
    let is_rebound =
        unit.references.iter().flat_map(|it| &it.outputs).any(|output| output.text == symbol);
    let constants = &rest[builtin.inputs.len()..];
    let is_plain = |it: &Node| !it.has_brace() && !super::has_comment(program, it.span);
    let is_call = unit.properties[index].value.as_text() == Some("call") && !is_rebound;
    (is_call && constants.iter().all(is_plain)).then(|| std::iter::once(mode).chain(constants))
}

/// Takes the World's Units, the goals and the definitions out of `(World Goals Program constant...)`.
fn problem_list(program: &Program, form: &Node, edits: &mut Vec<Edit>) {
    let [world, goals, definitions, constants @ ..] = form.items() else { return };
    let (header, units) = world.items().split_at(world.items().len().min(2));
    let is_unit = |child: &Node| Form::of(child) == Form::StandardUnit;
    let dropped = || header.iter().chain(constants);
    if !units.iter().all(is_unit) || dropped().any(|it| super::has_comment(program, it.span)) {
        return standard(world, edits);
    }
    edits.extend(dropped().map(|it| Edit::replace(it.span, "")));
    for list in [form, world, goals, definitions].map(|it| it.span) {
        edits.push(Edit::replace(Span { end: list.start + 1, ..list }, ""));
        edits.push(Edit::replace(Span { start: list.end - 1, ..list }, ""));
    }
    units.iter().for_each(|unit| standard(unit, edits));
    let opening = |goal: &Node| Span { end: goal.span.start + 1, ..goal.span };
    edits.extend(goals.items().iter().map(|goal| Edit::replace(opening(goal), "(evolve ")));
    // A blank line sets each definition apart, unless that would part it from its comment.
    let text = program.sources.files()[0].text();
    let blank_line = line_ending(text).repeat(2);
    let follows_a_form =
        |unit: &&Node| text[..unit.span.range().start].trim_end().ends_with(['(', ')']);
    edits.extend(
        definitions
            .items()
            .iter()
            .filter(follows_a_form)
            .map(|it| Edit::replace(it.span.before(), &blank_line)),
    );
}

/// Takes the quotes off plain words, outside the forms whose strings are prose or paths.
pub(super) fn bare_words(program: &Program) -> Vec<Edit> {
    let is_code = |form: &&Node| {
        matches!(
            Form::of(form),
            Form::Definition | Form::StandardUnit | Form::Goal | Form::ProblemList
        )
    };
    let mut edits = Vec::new();
    for form in program.trees[0].forms.iter().filter(is_code) {
        form.each(&mut |node| {
            let word = program
                .sources
                .text(node.span)
                .strip_prefix('"')
                .and_then(|it| it.strip_suffix('"'));
            let is_plain = |word: &&str| {
                word.starts_with(char::is_alphabetic)
                    && word.chars().all(|c| c.is_alphanumeric() || c == '_')
            };
            // The blanks keep two strings that touch from becoming one word.
            edits.extend(
                word.filter(is_plain).map(|word| Edit::replace(node.span, format!(" {word} "))),
            );
        });
    }
    edits
}
