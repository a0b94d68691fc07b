//! The rules on which symbols a definition's references may read and bind, for each connective.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use super::calls::{Side, miscounted};
use crate::diagnostic::{Diagnostic, Edit, closest, quoted, spelled};
use crate::program::{Connective, Definition, Kind, Name, Origin, Program, Reference, Scope};
use crate::source::Span;

pub(super) fn check(program: &Program, definition: &Definition, found: &mut Findings) {
    let mut rules = Rules {
        program,
        definition,
        found,
        undefined: FxHashSet::default(),
        may_lack_names: false,
    };
    rules.distinct(definition.inputs.iter(), "duplicate-input", "is an input twice");
    if let Some(error) = rules.outline() {
        return rules.found.add(|| error);
    }
    let mut scope = Scope::new(definition);
    // In `G_AND`, where each property was first read.
    let mut read = FxHashMap::default();
    for (index, reference) in definition.references.iter().enumerate() {
        let symbols = reference.symbols();
        rules.inputs(index, &symbols, &scope);
        rules.may_lack_names |= miscounted(program, reference) == Some(Side::Outputs);
        rules.distinct(reference.named_outputs(), "duplicate-output", "is an output twice");
        if definition.connective != Connective::Rec || index == 0 {
            rules.outputs(reference, &symbols, &scope, &read);
        }
        if definition.connective == Connective::And {
            for (symbol, span) in symbols
                .into_iter()
                .filter(|(symbol, _)| matches!(scope.get(symbol), Some(Origin::Property(_))))
            {
                read.entry(symbol).or_insert(span);
            }
        }
        scope.pass(index);
    }
    rules.results(&scope);
}

struct Rules<'a, 'b> {
    program: &'a Program,
    definition: &'a Definition,
    found: &'b mut Findings,
    /// The symbols that have been reported already.
    undefined: FxHashSet<&'a str>,
    /// Whether an earlier error may be the very place where a name should have stood.
    may_lack_names: bool,
}

impl<'a> Rules<'a, '_> {
    /// A section of the definition, counting the connective as 0.
    fn section(&self, index: usize) -> Span {
        let span = self.definition.span;
        self.program.node_at(span).map_or(span, |node| node.descend(&[1, index]).span)
    }

    fn distinct(
        &mut self,
        names: impl Iterator<Item = &'a Name> + Clone,
        code: &'static str,
        fault: &str,
    ) {
        let mut seen = FxHashMap::default();
        let are_several = names.clone().nth(1).is_some();
        for name in names.filter(|_| are_several) {
            if let Some(first) = seen.insert(&name.text, name.span) {
                self.may_lack_names = true;
                self.found.add(|| {
                    Diagnostic::error(code, name.span, format!("{} {fault}", quoted(&name.text)))
                        .with_label(first, "first here")
                });
            }
        }
    }

    /// The number and the kind of references that the connective needs.
    fn outline(&self) -> Option<Diagnostic> {
        let connective = self.definition.connective;
        let references = self.definition.references.as_slice();
        let word = connective.word();
        let miscount = |code, wanted: usize, spelled: &str| {
            let place = references.get(wanted).map_or_else(|| self.section(3), |extra| extra.span);
            Diagnostic::error(
                code,
                place,
                format!("{word} takes {spelled}, but this Unit has {}", references.len()),
            )
        };
        let group = "put several steps in a G_AND Unit of their own, and refer to that";
        Some(match (connective, references) {
            (Connective::Or, []) => Diagnostic::error(
                "or-without-branch",
                self.section(3),
                "G_OR needs at least one reference to choose",
            ),
            (Connective::One | Connective::All, [only]) if only.inputs.is_empty() => {
                let message =
                    format!("the reference of {word} needs an input, for the list to go through");
                Diagnostic::error("quantifier-without-list", only.span, message)
                    .with_hint("the list is the last input")
            }
            (Connective::One | Connective::All, [] | [_, _, ..]) => {
                miscount("quantifier-references", 1, "exactly one reference").with_hint(group)
            }
            (Connective::Rec, [condition, _]) if condition.kind != Kind::Secondary => {
                let message =
                    "the first reference of G_REC is its stopping condition, and must be secondary";
                Diagnostic::error("rec-condition", condition.span, message)
            }
            (Connective::Rec, [] | [_] | [_, _, _, ..]) => {
                miscount("rec-references", 2, "exactly two references").with_hint(
                    "the first is the condition that stops it, and the second is one round",
                )
            }
            _ => return None,
        })
    }

    fn inputs(&mut self, index: usize, symbols: &[(&'a str, Span)], scope: &Scope) {
        for &(symbol, span) in symbols {
            if scope.get(symbol).is_some()
                || self.program.constants.named(symbol).is_some()
                || self.may_lack_names
                || self.found.is_full()
                || !self.undefined.insert(symbol)
            {
                continue;
            }
            let definition = self.definition;
            let name = quoted(symbol);
            let word = definition.connective.word();
            let mut others =
                definition.references.iter().enumerate().filter(|&(other, _)| other != index);
            let error = match others.find_map(|(_, other)| output_named(other, symbol)) {
                Some(output) if definition.connective == Connective::And => {
                    Diagnostic::error("undefined-symbol", span, format!("{name} has no value yet"))
                        .with_label(output.span, "it gets one only here")
                }
                Some(output) => {
                    let message = format!(
                        "in {word} a reference reads only inputs and properties, and {name} is neither"
                    );
                    Diagnostic::error("reads-other-reference", span, message)
                        .with_label(output.span, "an output of another reference")
                }
                None if super::edition::looks_like_brace(self.program, symbol, span) => {
                    let message =
                        format!("{name} is not an input, a property or an earlier output");
                    let error = Diagnostic::error("undefined-symbol", span, message);
                    self.found.add(|| super::edition::with_opt_in(self.program, error));
                    continue;
                }
                None => {
                    let known = scope.symbols().map(|(name, _)| name);
                    let message =
                        format!("{name} is not an input, a property or an earlier output");
                    Diagnostic::error("undefined-symbol", span, message)
                        .with_hint("a string among the inputs is a symbol; to pass the string itself, make it the value of a property")
                        .with_spelling(symbol, known.chain(self.program.constants.names()))
                }
            };
            let inputs = self.section(1);
            let gap = if definition.inputs.is_empty() { "" } else { " " };
            let spelling = self.program.sources.text(span);
            let edit = Edit::replace(
                Span { end: inputs.end - 1, ..inputs }.after(),
                format!("{gap}{spelling}"),
            );
            self.found.add(|| {
                error.with_fix(
                    format!("Add {name} to the inputs of {}", quoted(&definition.name.text)),
                    vec![edit],
                )
            });
        }
    }

    fn outputs(
        &mut self,
        reference: &Reference,
        symbols: &[(&str, Span)],
        scope: &Scope,
        read: &FxHashMap<&str, Span>,
    ) {
        let mut own_inputs: Option<FxHashMap<&str, Span>> = None;
        for output in reference.named_outputs() {
            let Some(origin) = scope.get(&output.text) else { continue };
            let own_inputs = own_inputs.get_or_insert_with(|| symbols.iter().copied().collect());
            let bound_at = origin.span(self.definition);
            let symbol = output.text.as_str();
            let (code, fault, other, label) =
                match (origin, own_inputs.get(symbol), read.get(symbol)) {
                    (Origin::Input(_), ..) => {
                        ("output-is-unit-input", "an input of the Unit", bound_at, "the input")
                    }
                    (_, Some(&input), _) => (
                        "output-is-own-input",
                        "an input of the same reference",
                        input,
                        "read here",
                    ),
                    (Origin::Output(..), ..) => (
                        "output-bound-twice",
                        "an output of an earlier reference",
                        bound_at,
                        "first bound here",
                    ),
                    (_, _, Some(&span)) => (
                        "output-already-read",
                        "an input of an earlier reference",
                        span,
                        "read here",
                    ),
                    _ => continue,
                };
            self.found.add(|| {
                Diagnostic::error(
                    code,
                    output.span,
                    format!("{} cannot be an output here, because it is {fault}", quoted(symbol)),
                )
                .with_label(other, label)
                .with_hint("a symbol keeps its value, so give the new value a new name")
            });
        }
    }

    /// The rules on the Unit's own outputs.
    fn results(&mut self, scope: &Scope) {
        let definition = self.definition;
        if self.may_lack_names {
            return;
        }
        if definition.connective == Connective::And {
            let constants = &self.program.constants;
            let is_unknown =
                |name: &str| scope.get(name).is_none() && constants.named(name).is_none();
            for output in definition.outputs.iter().filter(|output| is_unknown(&output.text)) {
                self.undefined_output(output, scope.symbols().map(|(name, _)| name));
            }
            return;
        }
        let yields: Vec<FxHashSet<&str>> = (definition.references.iter())
            .map(|reference| reference.named_outputs().map(|output| output.text.as_str()).collect())
            .collect();
        let all: FxHashSet<&str> = yields.iter().flatten().copied().collect();
        let errors = self.found.errors;
        let mut seen = FxHashSet::default();
        for output in definition.outputs.iter().filter(|output| seen.insert(&output.text)) {
            let symbol = output.text.as_str();
            match definition.connective {
                _ if self.found.is_full() => return,
                Connective::Rec
                    if !yields[1].contains(symbol)
                        && (all.contains(symbol) || scope.get(symbol).is_some()) =>
                {
                    let message = format!(
                        "in G_REC every output comes from the second reference, and {} does not",
                        quoted(symbol)
                    );
                    let step = definition.references[1].span;
                    self.found.add(|| {
                        Diagnostic::error("rec-output", output.span, message)
                            .with_label(step, "the second reference")
                    });
                }
                _ if !all.contains(symbol) => self.undefined_output(output, all.iter().copied()),
                Connective::Or => {
                    for (branch, _) in definition
                        .references
                        .iter()
                        .zip(&yields)
                        .filter(|(_, names)| !names.contains(symbol))
                    {
                        self.found
                            .add(|| missing_from_branch(self.program, definition, branch, output));
                    }
                }
                Connective::And | Connective::One | Connective::All | Connective::Rec => {}
            }
        }
        if let (Connective::Rec, [_, step]) =
            (definition.connective, definition.references.as_slice())
            && self.found.errors == errors
            && !step
                .named_outputs()
                .any(|output| matches!(scope.get(&output.text), Some(Origin::Input(_))))
        {
            let message = "no output of this reference is an input of the Unit, so the rounds would never end";
            let error =
                Diagnostic::error("rec-without-progress", outputs_of(self.program, step), message)
                    .with_label(self.section(1), "the Unit's inputs")
                    .with_hint(
                        "an output with the name of an input replaces it for the next round",
                    );
            self.found.add(|| error);
        }
    }

    fn undefined_output<'n>(
        &mut self,
        output: &'a Name,
        candidates: impl Iterator<Item = &'n str>,
    ) {
        if self.undefined.insert(&output.text) {
            self.found.add(|| {
                Diagnostic::error(
                    "undefined-output",
                    output.span,
                    format!("no reference yields {}", quoted(&output.text)),
                )
                .with_spelling(&output.text, candidates)
            });
        }
    }
}

fn output_named<'a>(reference: &'a Reference, symbol: &str) -> Option<&'a Name> {
    reference.named_outputs().find(|output| output.text == symbol)
}

fn outputs_of(program: &Program, reference: &Reference) -> Span {
    program.node_at(reference.span).map_or(reference.span, |node| node.descend(&[3]).span)
}

fn missing_from_branch(
    program: &Program,
    definition: &Definition,
    branch: &Reference,
    output: &Name,
) -> Diagnostic {
    let place = outputs_of(program, branch);
    let name = quoted(&output.text);
    let message = format!("this branch does not yield {name}, and every branch of G_OR must");
    let mut error = Diagnostic::error("or-missing-output", place, message)
        .with_label(output.span, "an output of the Unit");
    let wanted: FxHashSet<&str> =
        definition.outputs.iter().map(|output| output.text.as_str()).collect();
    let mut spare: Vec<&Name> =
        branch.outputs.iter().filter(|own| !wanted.contains(own.text.as_str())).collect();
    let likeliest = closest(&output.text, spare.iter().map(|own| own.text.as_str()));
    spare.sort_by_key(|own| Some(own.text.as_str()) != likeliest);
    for own in spare.iter().take(3) {
        let edit = Edit::respell(own.span, &own.text, &output.text);
        error = error.with_fix(format!("Yield {} as {name}", quoted(&own.text)), vec![edit]);
    }
    // Only `apply` may name fewer outputs than it gets, so only there can one be added.
    if spare.is_empty() && branch.kind == Kind::Apply {
        let gap = if branch.outputs.is_empty() { "" } else { " " };
        let edit = Edit::replace(
            Span { end: place.end - 1, ..place }.after(),
            format!("{gap}{}", spelled(&output.text, false)),
        );
        error = error.with_fix(format!("Add {name} to this branch's outputs"), vec![edit]);
    }
    error
}
