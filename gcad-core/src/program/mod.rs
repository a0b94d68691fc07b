//! A program as a typed view of its files, with every part's place.
//!
//! Loading keeps whatever it can make sense of, so that a broken program can still be checked and edited.

mod builtins;
mod forms;
mod load;
mod scope;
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
pub(crate) use forms::{Form, KEYWORDS, is_definition_body};
pub(crate) use scope::{Origin, Scope, UNIT_PROPERTIES};

/// A main file and all that it includes.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) sources: Sources,
    /// One for each source file.
    pub(crate) trees: Vec<Tree>,
    pub(crate) includes: Vec<Include>,
    pub(crate) standard_units: Vec<StandardObject>,
    pub(crate) goals: Vec<Goal>,
    pub(crate) definitions: Vec<Definition>,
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
}

/// A word with its place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Name {
    pub(crate) text: SmolStr,
    pub(crate) span: Span,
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

/// `(evolve G L NAME values)`.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub(crate) span: Span,
    pub(crate) map: SpatialMap,
    /// `L`, as written.
    pub(crate) property_lists: Node,
    pub(crate) unit: Name,
    pub(crate) values: Vec<Node>,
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
