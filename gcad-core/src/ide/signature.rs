//! What a list's positions mean: the parameters of a callee, and the parts of the fixed outlines.

use std::ops::Range;

use super::View;
use crate::program::{
    APPLY, Builtin, Connective, Definition, INSTANCE, Kind, Name, PRIMITIVE, Parameter,
    SIZING_FORMULAE, Spelling, Type,
};
use crate::syntax::Node;

/// The outline of the list that is being typed.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct SignatureHelp {
    /// The outline.
    pub label: String,
    /// What it does, in Markdown.
    pub doc: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    /// The parameter at the cursor.
    pub active: Option<usize>,
}

pub(super) const SECTIONS: [&str; 5] =
    ["connective", "inputs", "properties", "references", "outputs"];
pub(super) const POSITIONING_PARTS: [&str; 5] =
    ["inside", "against", "directions", "mirrors", "min_length"];

/// The names of a goal's parts, which start at `first`.
pub(super) fn goal_parts(goal: &Node, first: usize) -> &'static [&'static str] {
    match goal.descend(&[first]).head() {
        Some("site") => &["map", "unit", "values"],
        _ => &["map", "property_lists", "unit", "values"],
    }
}

/// A list that starts with a word of the language itself, and has too few parts for a vocabulary.
pub(super) struct Outline {
    pub(super) word: &'static str,
    pub(super) parts: &'static [&'static str],
    /// The word of the list that holds it: none for a form, and `positioning` for a Positioning List.
    pub(super) holder: &'static str,
    pub(super) snippet: &'static str,
    pub(super) doc: &'static str,
}

#[rustfmt::skip]
pub(super) static OUTLINES: [Outline; 10] = [
    Outline { word: "const", parts: &["NAME", "value"], holder: "", snippet: "const ${1:NAME} ${2:100}",
        doc: "A value for the whole program. A symbol of the same name hides it, and `--set NAME=VALUE` replaces it." },
    Outline { word: "edition", parts: &["2"], holder: "", snippet: "edition 2",
        doc: "With 2, braces in this file stand for a value, and `_` drops an output." },
    Outline { word: "objectives", parts: &["objective..."], holder: "", snippet: "objectives (minimize ${1:NAME})",
        doc: "The outputs of the last goal that the search improves. With several, a run keeps the best trade-offs." },
    Outline { word: "minimize", parts: &["NAME"], holder: "objectives", snippet: "minimize ${1:NAME}",
        doc: "An output of the last goal, to make as small as can be." },
    Outline { word: "maximize", parts: &["NAME"], holder: "objectives", snippet: "maximize ${1:NAME}",
        doc: "An output of the last goal, to make as large as can be." },
    Outline { word: "site", parts: &["properties", "area..."], holder: "evolve",
        snippet: "site () (area ((${1:PLOT} 1)) (0 0) (${2:1000} 0) (${2:1000} ${3:600}) (0 ${3:600}))",
        doc: "A goal's map. The properties fill the plane, and each area is imprinted on it in order." },
    Outline { word: "area", parts: &["properties", "point..."], holder: "site", snippet: "area ((${1:PLOT} 1)) (${2:0 0}) ${3}",
        doc: "A polygon, by its corners in order. Along a slanted edge only the cells that lie wholly inside count." },
    Outline { word: "step", parts: &["length"], holder: "site", snippet: "step ${1:10}",
        doc: "The most by which the cells may fall short of a slanted edge." },
    Outline { word: "middle", parts: &[], holder: "positioning", snippet: "middle",
        doc: "The object stands in the middle of the edge." },
    Outline { word: "along", parts: &["step"], holder: "positioning", snippet: "along ${1:10}",
        doc: "The object may also stand at every step along the edge." },
];

impl Outline {
    pub(super) fn of(list: &Node) -> Option<&'static Outline> {
        OUTLINES.iter().find(|outline| list.head() == Some(outline.word))
    }

    /// Such as `(const NAME value)`.
    pub(super) fn usage(&self) -> String {
        SignatureHelp::outline(self.word, self.parts, None, "").label
    }
}

pub(super) const GOAL_DOC: &str = "A goal: runs a Unit on a map, with values for its inputs. The last output of the last goal, if it is a number, is maximised.";
pub(super) const MAP_DOC: &str = "A map, cut by the lines `xs` and `ys`. The first row is the lowest, and each cell counts into the property lists from 1.";
pub(super) const STANDARD_DOC: &str =
    "A standard Unit: a fixed group of Primitives that Instances copy.";
pub(super) const INCLUDE_DOC: &str =
    "The forms of another file, relative to this one. Each file is read once.";

pub(super) fn connective_doc(connective: Connective) -> &'static str {
    match connective {
        Connective::And => {
            "Runs every reference in order. Each may read the outputs of those before it."
        }
        Connective::Or => "Chooses one reference and runs it. Each must yield every output.",
        Connective::One => {
            "Runs its one reference once, with one chosen element in place of the list that is its last input."
        }
        Connective::All => {
            "Runs its one reference for each element of the list that is its last input. Each output becomes a list."
        }
        Connective::Rec => {
            "Until the first reference is confirmed, runs the second, whose outputs replace the inputs of the same name."
        }
    }
}

pub(super) fn kind_doc(kind: Kind) -> &'static str {
    match kind {
        Kind::Primitive => "Places and sizes a rectangle, and imprints its properties on the map.",
        Kind::Unit => "Runs a Unit Definition, which groups what its references build.",
        Kind::Instance => {
            "Places a copy of the first finished Unit that confirms the Query. Each of its Primitives must lie within its own `APA`."
        }
        Kind::Secondary => "Calls a built-in formula, which builds nothing.",
        Kind::Apply => {
            "Runs the reference that its input holds, in this Unit's scope, and binds the outputs by position."
        }
    }
}

/// A callee.
pub(super) struct Signature<'a> {
    pub(super) name: &'a str,
    inputs: Parameters<'a>,
    outputs: Parameters<'a>,
    /// Whether a mode comes before the inputs.
    is_long: bool,
    doc: &'static str,
    unit: Option<&'a Definition>,
}

#[derive(Clone, Copy)]
enum Parameters<'a> {
    Fixed(&'static [Parameter]),
    Named(&'a [Name]),
}

impl<'a> Parameters<'a> {
    fn get(self, index: usize) -> Option<(&'a str, Option<Type>)> {
        match self {
            Parameters::Fixed(list) => list.get(index).map(|&(name, ty)| (name, Some(ty))),
            Parameters::Named(list) => list.get(index).map(|name| (name.text.as_str(), None)),
        }
    }
}

impl<'a> Signature<'a> {
    pub(super) fn of_reference(view: &'a View, reference: &Node) -> Option<Signature<'a>> {
        let kind = Kind::of(reference.items().first()?)?;
        let name = || reference.items().get(1)?.as_text();
        match kind {
            Kind::Unit => view.program().definition_named(name()?).map(Signature::of_unit),
            Kind::Secondary => {
                let builtin = Builtin::named(name()?)?;
                let inputs = reference.descend(&[2]).items();
                let is_long = builtin.spelling(inputs.len()).map_or_else(
                    || {
                        inputs.len() > builtin.inputs.len()
                            || reference.descend(&[0]).as_number().is_some()
                    },
                    |spelling| spelling == Spelling::Long,
                );
                Some(Signature { is_long, ..Signature::of_builtin(builtin) })
            }
            Kind::Primitive | Kind::Instance | Kind::Apply => Signature::of_kind(kind),
        }
    }

    pub(super) fn of_kind(kind: Kind) -> Option<Signature<'a>> {
        let parameters = match kind {
            Kind::Primitive => PRIMITIVE,
            Kind::Instance => INSTANCE,
            Kind::Apply => (APPLY, &[][..]),
            Kind::Unit | Kind::Secondary => return None,
        };
        Some(Signature::fixed(kind.word(), parameters, kind_doc(kind)))
    }

    pub(super) fn of_builtin(builtin: &'static Builtin) -> Signature<'a> {
        Signature::fixed(builtin.name, (builtin.inputs, builtin.outputs), builtin.doc)
    }

    pub(super) fn of_unit(unit: &'a Definition) -> Signature<'a> {
        let inputs = Parameters::Named(&unit.inputs);
        let outputs = Parameters::Named(&unit.outputs);
        Signature {
            name: &unit.name.text,
            inputs,
            outputs,
            is_long: false,
            doc: "",
            unit: Some(unit),
        }
    }

    fn fixed(
        name: &'a str,
        (inputs, outputs): (&'static [Parameter], &'static [Parameter]),
        doc: &'static str,
    ) -> Signature<'a> {
        Signature {
            name,
            inputs: Parameters::Fixed(inputs),
            outputs: Parameters::Fixed(outputs),
            is_long: false,
            doc,
            unit: None,
        }
    }

    pub(super) fn input(&self, index: usize) -> Option<(&'a str, Option<Type>)> {
        index
            .checked_sub(usize::from(self.is_long))
            .map_or(Some(("mode", None)), |index| self.inputs.get(index))
    }

    pub(super) fn output(&self, index: usize) -> Option<(&'a str, Option<Type>)> {
        self.outputs.get(index)
    }

    pub(super) fn input_names(&self) -> Vec<&'a str> {
        (0..).map_while(|index| Some(self.input(index)?.0)).collect()
    }

    pub(super) fn output_names(&self) -> Vec<&'a str> {
        (0..).map_while(|index| Some(self.output(index)?.0)).collect()
    }

    pub(super) fn doc(&self, view: &View) -> String {
        self.unit.map_or_else(|| self.doc.to_owned(), |unit| view.comment_above(unit.span))
    }

    /// Such as `G_PLS (a b) (sum)`.
    pub(super) fn label(&self) -> String {
        self.help(None).label
    }

    pub(super) fn help(&self, active: Option<usize>) -> SignatureHelp {
        let mut help =
            SignatureHelp { label: self.name.to_owned(), active, ..SignatureHelp::default() };
        for names in [self.input_names(), self.output_names()] {
            help.label.push(' ');
            help.push_list("", &names);
        }
        help
    }
}

impl SignatureHelp {
    pub(super) fn push_list(&mut self, head: &str, names: &[&str]) {
        self.label.extend(["(", head]);
        for (index, name) in names.iter().enumerate() {
            self.label.push_str(if index == 0 && head.is_empty() { "" } else { " " });
            self.parameters.push(self.label.len()..self.label.len() + name.len());
            self.label.push_str(name);
        }
        self.label.push(')');
    }

    pub(super) fn outline(
        head: &str,
        names: &[&str],
        active: Option<usize>,
        doc: &str,
    ) -> SignatureHelp {
        let repeats = names.last().is_some_and(|name| name.trim_end_matches(']').ends_with("..."));
        let active = active.map(|index| if repeats { index.min(names.len() - 1) } else { index });
        let mut help = SignatureHelp { doc: doc.into(), active, ..SignatureHelp::default() };
        help.push_list(head, names);
        help
    }
}

/// The names of the numbers in one half of a Sizing List, with `""` for the original's padding.
pub(super) fn sizing_arguments(
    sizing: &Node,
    index: usize,
) -> Option<(&'static str, Vec<&'static str>, &'static str)> {
    let name = sizing.items().get(index.checked_sub(1)?)?.head()?;
    let &(name, names, doc) = SIZING_FORMULAE.iter().find(|formula| formula.0 == name)?;
    let padding = sizing.items()[index]
        .items()
        .iter()
        .take(4)
        .take_while(|item| item.as_list().is_some())
        .count();
    Some((name, std::iter::repeat_n("", padding).chain(names.iter().copied()).collect(), doc))
}
