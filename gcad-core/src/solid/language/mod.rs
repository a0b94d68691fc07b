//! The `(solid NAME parameters expression)` form: reading it, checking it and evaluating it.

mod arguments;
mod assembling;
mod building_blocks;
mod check;
mod clauses;
mod evaluate;
mod many_axes;
mod numbers;
mod operands;
mod operators;
mod placing;
mod resolve;
mod ties;
mod topology;
mod value;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::diagnostic::Diagnostic;
use crate::program::Name;
use crate::program::vocabulary::Vocabulary;
use crate::source::{Sources, Span};

pub(super) use evaluate::{Evaluator, diagnose};
pub(super) use value::Value;

/// The `solid` form, for the checker and the editor.
pub(crate) static VOCABULARY: Vocabulary = Vocabulary {
    keyword: "solid",
    clauses: &clauses::CLAUSES,
    misshapen: "bad-solid",
    unknown: "unknown-solid-name",
    check: check::check,
    mentions: |program| resolve::resolve(program).mentions,
    explain: check::explain,
};

/// A program's solids, with every name resolved.
#[derive(Default)]
pub(super) struct Library {
    pub(super) solids: Vec<Solid>,
    by_name: FxHashMap<SmolStr, usize>,
    /// For quoting an equation.
    sources: Sources,
}

impl Library {
    pub(super) fn find(&self, name: &str) -> Option<&Solid> {
        self.solids.get(*self.by_name.get(name)?)
    }
}

/// One `(solid ...)` form.
pub(super) struct Solid {
    pub(super) name: Name,
    pub(super) parameters: Vec<Parameter>,
    body: Expression,
    /// Worked out when it is first called.
    ties: OnceCell<Option<ties::Ties>>,
}

impl Solid {
    pub(super) fn takes(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.name.text == name)
    }

    pub(super) fn has_default(&self, name: &str) -> bool {
        self.parameters
            .iter()
            .any(|parameter| parameter.name.text == name && parameter.default.is_some())
    }
}

/// `name` or `(name default guard...)`.
pub(super) struct Parameter {
    pub(super) name: Name,
    default: Option<Expression>,
    guards: Vec<Expression>,
}

struct Expression {
    span: Span,
    kind: Kind,
}

enum Kind {
    Constant(Value),
    /// A position among the solid's parameters and then the `let` and `for` names around it.
    Variable(usize),
    List(Vec<Expression>),
    Operation(&'static operators::Operator, Vec<Expression>),
    /// A solid, with the position of the parameter that each argument is for.
    Call(usize, Vec<(usize, Expression)>),
    /// What could not be read. Evaluating it gives the error.
    Broken(Box<Diagnostic>),
}
