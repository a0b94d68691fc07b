//! Every callee exists, once, and is given as many inputs and outputs as it has.

use rustc_hash::FxHashSet;

use super::Findings;
use crate::diagnostic::{Diagnostic, Edit, quoted, spelled};
use crate::program::{
    BUILTINS, Builtin, Definition, INSTANCE, Kind, Name, PRIMITIVE, Parameter, Program, Reference,
    is_definition_body,
};
use crate::source::Span;
use crate::syntax::{Node, line_ending};
use crate::text::counted;

pub(super) fn check(program: &Program, found: &mut Findings) {
    let mut calls = Calls { program, found, lost: lost_definitions(program) };
    for definition in program.written() {
        if let Some(first) = program.definition_named(&definition.name.text)
            && first.span != definition.span
        {
            calls.found.add(|| {
                let message = format!("the Unit {} is defined twice", quoted(&first.name.text));
                Diagnostic::error("duplicate-definition", definition.name.span, message)
                    .with_label(first.name.span, "first defined here")
            });
        }
        if !definition.damaged {
            definition
                .references
                .iter()
                .for_each(|reference| calls.reference(definition, reference));
        }
    }
    for goal in &program.goals {
        let (name, values) = goal.as_written();
        let Some(unit) =
            calls.unit(name, |error| with_stub(error, program, goal.span, name, values, &[]))
        else {
            continue;
        };
        if unit.inputs.len() != values.len() {
            let list = program.node_at(goal.span).and_then(|goal| goal.items().last());
            let place = list.map_or(goal.span, |list| list.span);
            calls.found.add(|| Signature::of(unit).miscount(Side::Inputs, place, values.len()));
        }
    }
}

/// The names that stand before a definition's body somewhere in a broken text.
fn lost_definitions(program: &Program) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    for tree in program.trees.iter().filter(|_| !program.errors.is_empty()) {
        let mut lists = vec![tree.forms.as_slice()];
        while let Some(items) = lists.pop() {
            let named = items.windows(2).filter(|pair| is_definition_body(&pair[1]));
            names.extend(named.filter_map(|pair| pair[0].as_text()));
            lists.extend(items.iter().map(Node::items).filter(|items| !items.is_empty()));
        }
    }
    names
}

struct Calls<'a, 'b> {
    program: &'a Program,
    found: &'b mut Findings,
    lost: FxHashSet<&'a str>,
}

impl<'a> Calls<'a, '_> {
    fn reference(&mut self, definition: &Definition, reference: &'a Reference) {
        let program = self.program;
        if let Some(side) = miscounted(program, reference)
            && let Some(signature) = Signature::called_by(program, reference)
        {
            let (position, given) = match side {
                Side::Inputs => (2, reference.inputs.len()),
                Side::Outputs => (3, reference.outputs.len()),
            };
            let place = program
                .node_at(reference.span)
                .map_or(reference.span, |node| node.descend(&[position]).span);
            return self.found.add(|| signature.miscount(side, place, given));
        }
        let Some(callee) = &reference.callee else { return };
        let is_builtin = || Builtin::named(&callee.text).is_some();
        let is_unit = || program.by_name.contains_key(&callee.text);
        match reference.kind {
            Kind::Unit if is_unit() => {}
            Kind::Unit if is_builtin() => {
                self.found.add(|| wrong_kind(program, reference, callee, Kind::Secondary))
            }
            Kind::Unit => {
                let inputs = &reference.inputs;
                let outputs = &reference.outputs;
                self.unit(callee, |error| {
                    with_stub(error, program, definition.span, callee, inputs, outputs)
                });
            }
            _ if is_builtin() => {}
            _ if is_unit() => self.found.add(|| wrong_kind(program, reference, callee, Kind::Unit)),
            Kind::Primitive | Kind::Instance | Kind::Secondary | Kind::Apply => {
                self.found.add(|| unknown_builtin(&callee.text, callee.span))
            }
        }
    }

    /// The Unit of this name, if it is whole.
    fn unit(
        &mut self,
        name: &Name,
        improve: impl FnOnce(Diagnostic) -> Diagnostic,
    ) -> Option<&'a Definition> {
        let unit = self.program.definition_named(&name.text);
        if unit.is_none() && !self.program.has_gaps && !self.lost.contains(name.text.as_str()) {
            self.found.add(|| improve(undefined_unit(self.program, &name.text, name.span)));
        }
        unit.filter(|unit| !unit.damaged)
    }
}

pub(super) fn undefined_unit(program: &Program, name: &str, span: Span) -> Diagnostic {
    Diagnostic::error("undefined-unit", span, format!("no Unit is named {}", quoted(name)))
        .with_spelling(name, program.written().map(|definition| definition.name.text.as_str()))
}

pub(super) fn unknown_builtin(name: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        "unknown-builtin",
        span,
        format!("no secondary formula is named {}", quoted(name)),
    )
    .with_spelling(name, BUILTINS.iter().map(|builtin| builtin.name))
}

fn wrong_kind(program: &Program, reference: &Reference, callee: &Name, right: Kind) -> Diagnostic {
    let tag = program.node_at(reference.span).map(|node| node.descend(&[0]));
    let span = tag.map_or(callee.span, |tag| tag.span);
    let word = match tag.and_then(Node::as_number) {
        Some(_) => format!("{}.0", right as usize + 1),
        None => right.word().to_owned(),
    };
    let what = if right == Kind::Unit { "a Unit" } else { "a secondary formula" };
    let message = format!(
        "{} is {what}, so the kind of this reference must be `{word}`",
        quoted(&callee.text)
    );
    Diagnostic::error("wrong-kind", span, message)
        .with_fix(format!("Change to `{word}`"), vec![Edit::replace(span, word)])
}

/// Offers to define the Unit after the form that calls it.
fn with_stub(
    error: Diagnostic,
    program: &Program,
    caller: Span,
    name: &Name,
    inputs: &[Node],
    outputs: &[Name],
) -> Diagnostic {
    let tree = &program.trees[caller.file as usize];
    let is_top_level = tree.forms.binary_search_by_key(&caller, |form| form.span).is_ok();
    // In a problem list a definition may only follow another, but a short form may follow the list.
    let place =
        if is_top_level { caller } else { tree.forms.last().map_or(caller, |form| form.span) };
    let mut taken: FxHashSet<&str> = outputs.iter().map(|output| output.text.as_str()).collect();
    let inputs: Vec<String> = (inputs.iter().zip(1..))
        .map(|(input, number)| match input.as_text().filter(|text| taken.insert(text)) {
            Some(text) => spelled(text, false),
            None => format!("INPUT{number}"),
        })
        .collect();
    let outputs: Vec<String> = (outputs.iter().zip(1..))
        .map(|(output, number)| match output.text.as_str() {
            "_" => format!("OUTPUT{number}"),
            text => spelled(text, false),
        })
        .collect();
    let values: Vec<String> = outputs.iter().map(|output| format!("({output} 0.0)")).collect();
    let [inputs, values, outputs] = [inputs, values, outputs].map(|words| words.join(" "));
    let stub = format!(
        "\n\n({} (G_AND ({inputs})\n  ({values})\n  ()\n  ({outputs})))",
        spelled(&name.text, false)
    );
    let stub = stub.replace('\n', line_ending(program.sources.text(caller)));
    error.with_fix(
        format!("Define the Unit {}", quoted(&name.text)),
        vec![Edit::replace(place.after(), stub)],
    )
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Inputs,
    Outputs,
}

/// The side on which a reference has too many or too few, if its callee is known.
pub(super) fn miscounted(program: &Program, reference: &Reference) -> Option<Side> {
    let given = reference.inputs.len();
    let name = || reference.callee.as_ref().map(|callee| callee.text.as_str());
    let (inputs_fit, outputs) = match reference.kind {
        Kind::Primitive => (given == PRIMITIVE.0.len(), PRIMITIVE.1.len()),
        Kind::Instance => (given == INSTANCE.0.len(), INSTANCE.1.len()),
        Kind::Apply => (given == 1, reference.outputs.len()),
        Kind::Secondary => {
            Builtin::named(name()?).map(|it| (it.spelling(given).is_some(), it.outputs.len()))?
        }
        Kind::Unit => {
            let unit = program.definition_named(name()?).filter(|unit| !unit.damaged)?;
            (given == unit.inputs.len(), unit.outputs.len())
        }
    };
    match inputs_fit {
        true => (outputs != reference.outputs.len()).then_some(Side::Outputs),
        false => Some(Side::Inputs),
    }
}

/// A callee as a message describes it.
struct Signature<'a> {
    title: String,
    inputs: Vec<&'a str>,
    outputs: Vec<&'a str>,
    defined_at: Option<Span>,
    /// The number of inputs in the long form.
    long: Option<usize>,
}

impl<'a> Signature<'a> {
    fn of(unit: &'a Definition) -> Signature<'a> {
        let names = |names: &'a [Name]| names.iter().map(|name| name.text.as_str()).collect();
        let title = quoted(&unit.name.text);
        let defined_at = Some(unit.name.span);
        Signature {
            title,
            inputs: names(&unit.inputs),
            outputs: names(&unit.outputs),
            defined_at,
            long: None,
        }
    }

    fn called_by(program: &'a Program, reference: &Reference) -> Option<Signature<'a>> {
        let fixed = |title: &str, (inputs, outputs): (&[Parameter], &[Parameter]), long| {
            let names = |list: &[Parameter]| list.iter().map(|parameter| parameter.0).collect();
            Signature {
                title: title.into(),
                inputs: names(inputs),
                outputs: names(outputs),
                defined_at: None,
                long,
            }
        };
        let name = || reference.callee.as_ref().map(|callee| callee.text.as_str());
        Some(match reference.kind {
            Kind::Primitive => fixed("a Primitive", PRIMITIVE, None),
            Kind::Instance => fixed("an Instance", INSTANCE, None),
            Kind::Apply => fixed("`apply`", (crate::program::APPLY, &[]), None),
            Kind::Unit => Signature::of(program.definition_named(name()?)?),
            Kind::Secondary => {
                let builtin = Builtin::named(name()?)?;
                let long =
                    builtin.constants.first().map(|constants| 1 + builtin.inputs.len() + constants);
                fixed(&quoted(builtin.name), (builtin.inputs, builtin.outputs), long)
            }
        })
    }

    fn miscount(&self, side: Side, place: Span, given: usize) -> Diagnostic {
        let (code, verb, noun, names) = match side {
            Side::Inputs => ("input-count", "takes", "input", &self.inputs),
            Side::Outputs => ("output-count", "gives", "output", &self.outputs),
        };
        let message = format!(
            "{} {verb} {}, but this list has {given}",
            self.title,
            counted(names.len(), noun)
        );
        let mut error = Diagnostic::error(code, place, message);
        if !names.is_empty() {
            let list = crate::text::shortened(&names.join(" "), 120);
            let long = self.long.filter(|_| side == Side::Inputs);
            let long = long.map(|count| {
                format!("; the long form has {count}, starting with \"call\" or \"at\"")
            });
            error = error.with_hint(format!(
                "it {verb} ({}){}",
                crate::text::printable(&list),
                long.unwrap_or_default()
            ));
        }
        if let Some(span) = self.defined_at {
            error = error.with_label(span, "defined here");
        }
        if let Some(missing) = names.get(given..).filter(|missing| missing.len() < 100) {
            let spell = |name: &&str| {
                if self.defined_at.is_some() { spelled(name, false) } else { name.to_uppercase() }
            };
            let words = missing.iter().map(spell).collect::<Vec<_>>().join(" ");
            let edit = Edit::replace(
                Span { end: place.end - 1, ..place }.after(),
                if given > 0 { format!(" {words}") } else { words },
            );
            error = error.with_fix(
                format!("Add the missing {noun}{}", if missing.len() > 1 { "s" } else { "" }),
                vec![edit],
            );
        }
        error
    }
}
