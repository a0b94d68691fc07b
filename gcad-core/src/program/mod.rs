//! A program as a typed view of its files, with every part's place.
//!
//! Loading keeps whatever it can make sense of, so that a broken program can still be checked and edited.
//! It ends by lowering braces, `_` and constants to plain references, which is all that a run sees.

mod builtins;
mod constants;
mod expect;
mod expression;
mod forms;
mod load;
mod lower;
mod overrides;
mod scope;
mod site;
pub(crate) mod vocabulary;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};
use crate::space::{Ocs, SpatialMap};
use crate::syntax::{Node, Tree};

pub(crate) use builtins::{
    APPLY, Formula, INSTANCE, PRIMITIVE, QUERY_WORDS, SIZING_FORMULAE, Spelling,
};
pub use builtins::{BUILTINS, Builtin, Parameter, Type};
pub(crate) use constants::{Constant, Constants};
pub(crate) use expression::{Expression, OPERATORS, Operator};
pub(crate) use forms::{Form, KEYWORDS, is_definition_body};
pub use overrides::Overrides;
pub(crate) use scope::{Origin, Scope, UNIT_PROPERTIES};
pub(crate) use site::SiteArea;

/// A main file and all that it includes.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) sources: Sources,
    /// One for each source file.
    pub(crate) trees: Vec<Tree>,
    pub(crate) includes: Vec<Include>,
    pub(crate) standard_units: Vec<StandardObject>,
    pub(crate) goals: Vec<Goal>,
    /// Lowered, and followed by their helpers. See [`Program::written`].
    pub(crate) definitions: Vec<Definition>,
    pub(crate) constants: Constants,
    /// Whole `(objectives ...)` forms.
    pub(crate) objectives: Vec<Node>,
    /// The first definition of each name.
    pub(crate) by_name: FxHashMap<SmolStr, usize>,
    /// Whole `(drawing ...)` forms, for the module that understands them.
    pub(crate) drawings: Vec<Node>,
    /// Whole `(plan ...)` forms, each with the number of `evolve` goals before it.
    pub(crate) plans: Vec<(usize, Node)>,
    /// Whole `(solid ...)` forms.
    pub(crate) solids: Vec<Node>,
    /// What was wrong with the text, the includes and the outline of the forms.
    pub(crate) errors: Vec<Diagnostic>,
    /// The forms that have a syntax error inside. Nothing more is said about them.
    pub(crate) damaged: Vec<Span>,
    /// Whether some text could not be read at all, so that any name may be defined there.
    pub(crate) has_gaps: bool,
}

impl Program {
    /// The files that it was read from.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Whether there is anything to search for. A program without a goal is a library.
    pub fn has_goal(&self) -> bool {
        !self.goals.is_empty() || !self.plans.is_empty()
    }

    /// The term that has exactly this span.
    pub(crate) fn node_at(&self, span: Span) -> Option<&Node> {
        let mut items = self.trees.get(span.file as usize)?.forms.as_slice();
        loop {
            let node = items.get(items.partition_point(|item| item.span.end <= span.start))?;
            if node.span == span {
                return Some(node);
            }
            items = node.items();
        }
    }

    /// The first definition with this name.
    pub(crate) fn definition_named(&self, name: &str) -> Option<&Definition> {
        self.by_name.get(name).map(|&index| &self.definitions[index])
    }

    /// The definitions as the source has them.
    pub(crate) fn written(&self) -> impl Iterator<Item = &Definition> + Clone {
        self.definitions.iter().filter(|it| !it.is_helper).map(Definition::as_written)
    }

    /// The first definition with this name, as the source has it.
    pub(crate) fn written_named(&self, name: &str) -> Option<&Definition> {
        self.definition_named(name).map(Definition::as_written)
    }
}

/// A word with its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub(crate) text: SmolStr,
    pub(crate) span: Span,
}

impl Name {
    fn to_node(&self) -> Node {
        Node::text(self.span, self.text.clone())
    }
}

/// Calls `visit` on each symbol that these inputs read, those in braces too.
pub(crate) fn each_symbol<'a>(inputs: &'a [Node], visit: &mut dyn FnMut(&'a str, Span)) {
    for input in inputs {
        Expression::of_input(input).each(&mut |part| {
            if let Expression::Symbol(word) = part {
                visit(word.as_text().unwrap_or_default(), word.span);
            }
        });
    }
}

/// `(include "path")`.
#[derive(Clone, Debug)]
pub(crate) struct Include {
    pub(crate) path: Name,
    /// `None` if it could not be read.
    pub(crate) file: Option<FileId>,
}

/// `(unit properties child...)` or `(primitive properties ocs (X Y))`.
#[derive(Clone, Debug)]
pub(crate) struct StandardObject {
    pub(crate) span: Span,
    pub(crate) properties: Vec<Property>,
    pub(crate) body: StandardBody,
}

#[derive(Clone, Debug)]
pub(crate) enum StandardBody {
    Unit(Vec<StandardObject>),
    Primitive { ocs: Ocs, width: f64, depth: f64 },
}

/// `(name value)`.
#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub(crate) name: Node,
    pub(crate) value: Node,
}

/// `(evolve G L NAME values)` or `(evolve (site ...) NAME values)`.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) span: Span,
    pub(crate) map: SpatialMap,
    /// `L`, as written.
    pub(crate) property_lists: Node,
    pub(crate) unit: Name,
    pub(crate) values: Vec<Node>,
    pub(crate) site: Vec<SiteArea>,
    /// The Unit and the values before lowering, if they have braces.
    written: Option<(Name, Vec<Node>)>,
}

impl Goal {
    /// The Unit's name and the values, as the source has them.
    pub(crate) fn as_written(&self) -> (&Name, &[Node]) {
        let written = self.written.as_ref().map(|(unit, values)| (unit, values.as_slice()));
        written.unwrap_or((&self.unit, &self.values))
    }
}

/// `(NAME (CONNECTIVE inputs properties references outputs))`.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) span: Span,
    pub(crate) name: Name,
    pub(crate) connective: Connective,
    pub(crate) inputs: Vec<Name>,
    pub(crate) properties: Vec<Property>,
    pub(crate) references: Vec<Reference>,
    pub(crate) outputs: Vec<Name>,
    /// Whether it has an error that left parts out.
    pub(crate) damaged: bool,
    /// Whether lowering made it, to hold the braces of a goal or of a reference outside `G_AND`.
    pub(crate) is_helper: bool,
    /// What it was before lowering, if that changed it.
    written: Option<Box<Definition>>,
}

impl Definition {
    pub(crate) fn as_written(&self) -> &Definition {
        self.written.as_deref().unwrap_or(self)
    }

    fn empty(name: Name, outputs: Vec<Name>) -> Definition {
        Definition {
            span: name.span,
            name,
            connective: Connective::And,
            inputs: Vec::new(),
            properties: Vec::new(),
            references: Vec::new(),
            outputs,
            damaged: false,
            is_helper: false,
            written: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Connective {
    And,
    Or,
    One,
    All,
    Rec,
}

impl Connective {
    pub(crate) const NAMED: [(&str, Connective); 5] = [
        ("G_AND", Self::And),
        ("G_OR", Self::Or),
        ("G_ONE", Self::One),
        ("G_ALL", Self::All),
        ("G_REC", Self::Rec),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    pub(crate) fn named(name: &str) -> Option<Connective> {
        Self::NAMED
            .iter()
            .find(|(spelling, _)| *spelling == name)
            .map(|&(_, connective)| connective)
    }
}

/// `(kind callee inputs outputs)`.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    /// Present for a Unit and a secondary formula.
    pub(crate) callee: Option<Name>,
    /// A string is a symbol; anything else stands for itself.
    pub(crate) inputs: Vec<Node>,
    pub(crate) outputs: Vec<Name>,
    /// For the `G_SBS` that completes a list with braces, that list with a [hole](crate::term::is_hole) for each.
    pub(crate) template: Option<Node>,
    /// Whether its edition lets `_` drop an output.
    may_drop: bool,
}

impl Reference {
    fn plain(
        span: Span,
        kind: Kind,
        callee: Option<Name>,
        inputs: Vec<Node>,
        outputs: Vec<Name>,
    ) -> Reference {
        Reference { span, kind, callee, inputs, outputs, template: None, may_drop: false }
    }

    /// Whether an output is a bare `_`. In quotes it is a name like any other.
    pub(crate) fn drops(&self, output: &Name) -> bool {
        self.may_drop && output.text == "_" && output.span.range().len() == 1
    }

    /// The outputs that bind a symbol.
    pub(crate) fn named_outputs(&self) -> impl Iterator<Item = &Name> + Clone {
        self.outputs.iter().filter(|output| !self.drops(output))
    }

    /// The symbols that it reads, in order of place.
    pub(crate) fn symbols(&self) -> Vec<(&str, Span)> {
        let mut symbols = Vec::new();
        each_symbol(&self.inputs, &mut |symbol, span| symbols.push((symbol, span)));
        symbols
    }
}

/// The kinds `1.0` to `5.0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Primitive,
    Unit,
    Instance,
    Secondary,
    Apply,
}

impl Kind {
    pub(crate) const NAMED: [(&str, Kind); 5] = [
        ("primitive", Self::Primitive),
        ("unit", Self::Unit),
        ("instance", Self::Instance),
        ("secondary", Self::Secondary),
        ("apply", Self::Apply),
    ];

    pub(crate) fn word(self) -> &'static str {
        Self::NAMED[self as usize].0
    }

    /// The kind with this number or this name.
    pub(crate) fn from_atom(number: Option<f64>, name: Option<&str>) -> Option<Kind> {
        let spelled = |&(&(word, _), tag): &(&(&str, Kind), u8)| {
            name == Some(word) || number == Some(f64::from(tag))
        };
        Self::NAMED.iter().zip(1..).find(spelled).map(|(&(_, kind), _)| kind)
    }

    pub(crate) fn of(node: &Node) -> Option<Kind> {
        Kind::from_atom(node.as_number(), node.as_text())
    }
}
