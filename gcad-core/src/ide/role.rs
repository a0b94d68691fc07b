//! The part that each term plays, worked out from its position and, in data, from its use or its look.

use super::View;
use super::signature::Signature;
use crate::check::VOCABULARIES;
use crate::program::vocabulary::{Clause, Vocabulary};
use crate::program::{Builtin, Expression, Form, Kind, SIZING_FORMULAE, Type};
use crate::source::Span;
use crate::syntax::{Node, QueryWord};

#[derive(Clone, Copy)]
pub(super) enum Role {
    /// A top-level term that is no known form, or not yet.
    Stray,
    ProblemList,
    Goals,
    Definitions,
    Keyword,
    Include,
    IncludePath,
    /// Its parts start at this index, after `evolve` or not.
    Goal(usize),
    Map,
    /// A form that is described by its [`Outline`](super::signature::Outline), or a list in one.
    Fixed,
    ConstantName,
    ObjectiveName,
    /// A brace, or a list in one that starts with an operator or a built-in.
    Expression,
    /// The word that it starts with.
    Operator,
    /// Any other word in it.
    Operand,
    PropertyLists,
    Standard,
    Definition,
    UnitName,
    Body,
    Connective,
    Inputs,
    Input,
    PropertySection,
    PropertyEntry,
    PropertySymbol,
    References,
    /// With `true`, it is a value that waits for `apply`.
    Reference(bool),
    Kind,
    Callee(Kind),
    Arguments(bool),
    Argument(bool),
    Results,
    Result,
    Outputs,
    Output,
    Query,
    QueryWord,
    Operands,
    Properties,
    /// `(name value)`, in a property list or a test.
    Pair,
    PropertyName,
    PropertyValue,
    Positioning,
    Directions,
    Direction,
    Mirrors,
    Mirror,
    Sizing,
    SizingName,
    SizingFormula,
    SizingArguments,
    Ocs,
    Clause(&'static Vocabulary, &'static Clause),
    ClauseWord(&'static Clause),
    /// Any other part of a clause.
    InClause(&'static Vocabulary, &'static Clause),
    Data,
}

/// A term with its role, and its position in the list that holds it.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) node: &'a Node,
    pub(super) role: Role,
    pub(super) index: usize,
}

/// A term and all that hold it, outermost first.
pub(super) type Path<'a> = [Place<'a>];

impl View {
    /// The terms around a byte. Between two terms that touch, an atom wins, and then the later.
    pub(super) fn path_at(&self, offset: u32) -> Vec<Place<'_>> {
        let mut path = Vec::new();
        let mut items = self.tree().forms.as_slice();
        loop {
            let next = items.partition_point(|item| item.span.end <= offset);
            let is_behind = next > 0
                && items[next - 1].span.end == offset
                && items[next - 1].as_list().is_none();
            let index = next - usize::from(is_behind);
            let Some(node) = items.get(index).filter(|node| node.span.start <= offset) else {
                return path;
            };
            path.push(Place { node, index, role: self.role(&path, node, index) });
            items = node.items();
        }
    }

    /// Calls `visit` for each term that touches `range`, parents first.
    pub(super) fn walk<'a>(&'a self, range: Span, visit: &mut dyn FnMut(&Path<'a>)) {
        self.walk_items(&self.tree().forms, range, &mut Vec::new(), visit);
    }

    fn walk_items<'a>(
        &'a self,
        items: &'a [Node],
        range: Span,
        path: &mut Vec<Place<'a>>,
        visit: &mut dyn FnMut(&Path<'a>),
    ) {
        let first = items.partition_point(|item| item.span.end < range.start);
        for (node, index) in
            items[first..].iter().zip(first..).take_while(|(node, _)| node.span.start <= range.end)
        {
            path.push(Place { node, index, role: self.role(path, node, index) });
            visit(path);
            self.walk_items(node.items(), range, path, visit);
            path.pop();
        }
    }

    fn role(&self, holders: &Path, node: &Node, index: usize) -> Role {
        let Some(parent) = holders.last() else { return form_role(node) };
        let kind = || Kind::of(parent.node.descend(&[0]));
        let is_site = |first: usize| parent.node.descend(&[first]).head() == Some("site");
        match (parent.role, index) {
            _ if node.is_brace() => Role::Expression,
            (Role::Expression, _) => self.role_in_expression(parent.node, node, index),
            (Role::Fixed, _) => self.role_in_fixed(parent.node, node, index),
            (Role::Stray | Role::Include | Role::Goal(1), 0) => Role::Keyword,
            (Role::Include, _) => Role::IncludePath,
            (Role::ProblemList, 0) => Role::Standard,
            (Role::ProblemList, 1) => Role::Goals,
            (Role::ProblemList, 2) => Role::Definitions,
            (Role::Goals, _) => Role::Goal(0),
            (Role::Goal(first), _) if index < first + 2 && is_site(first) => {
                [Role::Fixed, Role::Callee(Kind::Unit)][index - first]
            }
            (Role::Goal(first), _) if is_site(first) => Role::Data,
            (Role::Goal(first), _) if index < first + 3 => {
                [Role::Map, Role::PropertyLists, Role::Callee(Kind::Unit)][index - first]
            }
            (Role::Goal(_), _) => Role::Data,
            (Role::PropertyLists, _) | (Role::Standard, 1) => Role::Properties,
            (Role::Standard | Role::Reference(_), 0) => Role::Kind,
            (Role::Standard, _) if kind() == Some(Kind::Unit) => Role::Standard,
            (Role::Standard, 2) => Role::Ocs,
            (Role::Definitions, _) => Role::Definition,
            (Role::Definition, 0) => Role::UnitName,
            (Role::Definition, 1) => Role::Body,
            (Role::Body, 0..5) => [
                Role::Connective,
                Role::Inputs,
                Role::PropertySection,
                Role::References,
                Role::Outputs,
            ][index],
            (Role::Inputs, _) => Role::Input,
            (Role::Outputs, _) => Role::Output,
            (Role::Results, _) => Role::Result,
            (Role::PropertySection, _) => Role::PropertyEntry,
            (Role::PropertyEntry, 0) => Role::PropertySymbol,
            (Role::References, _) => Role::Reference(false),
            (Role::Reference(_), 1) => kind().map_or(Role::Data, Role::Callee),
            (Role::Reference(quoted), 2) => Role::Arguments(quoted),
            (Role::Reference(false), 3) => Role::Results,
            (Role::Arguments(quoted), _) if node.as_text().is_some() => Role::Argument(quoted),
            (Role::Arguments(_), _) if node.as_list().is_some() => {
                // The flow of values stops at a reference that is half typed.
                let signature = Signature::of_reference(self, holders[holders.len() - 2].node);
                let ty = signature.and_then(|signature| signature.input(index)?.1);
                ty.and_then(typed).unwrap_or_else(|| self.data_role(node))
            }
            (Role::Query, 0) => Role::QueryWord,
            (Role::Query, _) if parent.node.query_word().is_some_and(QueryWord::takes_pair) => {
                Role::Pair
            }
            (Role::Query, _) if node.as_list().is_some() && node.head().is_none() => Role::Operands,
            (Role::Query | Role::Operands, _) | (Role::Positioning, 0 | 1) => Role::Query,
            (Role::Properties, _) => Role::Pair,
            (Role::Pair, 0) => Role::PropertyName,
            (Role::Pair, _) if parent.node.head() == Some("APA") => Role::Query,
            (Role::Pair | Role::PropertyValue, _) if node.as_list().is_none() => {
                Role::PropertyValue
            }
            (Role::Pair, _) if looks_like(node).is_none() => Role::PropertyValue,
            (Role::Positioning, 2) => Role::Directions,
            (Role::Positioning, 3) => Role::Mirrors,
            (Role::Positioning, 5) => Role::Fixed,
            (Role::Directions, _) | (Role::Ocs, 1) => Role::Direction,
            (Role::Mirrors, _) | (Role::Ocs, 0) => Role::Mirror,
            (Role::Sizing, 0 | 2) => Role::SizingName,
            (Role::Sizing, _) => Role::SizingArguments,
            (Role::SizingName, _) => Role::SizingFormula,
            (Role::Clause(_, clause), 0) => Role::ClauseWord(clause),
            (Role::Clause(vocabulary, clause) | Role::InClause(vocabulary, clause), _) => {
                match inner_clauses(vocabulary, clause)
                    .find(|inner| node.head() == Some(inner.name))
                {
                    Some(inner) => Role::Clause(vocabulary, inner),
                    None if is_query(node) => Role::Query,
                    None => Role::InClause(vocabulary, clause),
                }
            }
            _ => self.data_role(node),
        }
    }

    fn role_in_expression(&self, list: &Node, node: &Node, index: usize) -> Role {
        let is_alone = list.is_brace() && list.items().len() == 1;
        match Expression::of(node) {
            Expression::Symbol(_) if index == 0 && !is_alone => Role::Operator,
            Expression::Symbol(_) => Role::Operand,
            Expression::Arithmetic(..) | Expression::Call(..) | Expression::Invalid(_) => {
                Role::Expression
            }
            Expression::Data(_) => {
                let input =
                    || list.head().and_then(Builtin::named)?.inputs.get(index.checked_sub(1)?);
                let role =
                    input().filter(|_| node.as_list().is_some()).and_then(|input| typed(input.1));
                role.unwrap_or_else(|| self.data_role(node))
            }
        }
    }

    fn role_in_fixed(&self, list: &Node, node: &Node, index: usize) -> Role {
        match (list.head().unwrap_or_default(), index) {
            (_, 0) if node.as_text().is_some() => Role::Keyword,
            ("const", 1) => Role::ConstantName,
            ("site" | "area", 1) => Role::Properties,
            ("site" | "objectives", _) => Role::Fixed,
            ("minimize" | "maximize", 1) => Role::ObjectiveName,
            _ => self.data_role(node),
        }
    }

    pub(super) fn data_role(&self, node: &Node) -> Role {
        match node.as_list() {
            Some(_) => self
                .used_as(node.span)
                .and_then(typed)
                .or_else(|| looks_like(node))
                .unwrap_or(Role::Data),
            None => Role::Data,
        }
    }
}

fn form_role(form: &Node) -> Role {
    match Form::of(form) {
        Form::Definition => Role::Definition,
        Form::StandardUnit => Role::Standard,
        Form::ProblemList => Role::ProblemList,
        Form::Goal => Role::Goal(1),
        Form::Include => Role::Include,
        Form::Constant | Form::Edition | Form::Objectives => Role::Fixed,
        Form::Unknown => Role::Stray,
        Form::Drawing | Form::Plan | Form::Solid => (VOCABULARIES.iter())
            .find(|vocabulary| form.head() == Some(vocabulary.keyword))
            .and_then(|vocabulary| Some(Role::Clause(vocabulary, vocabulary.clauses.first()?)))
            .unwrap_or(Role::Data),
    }
}

pub(super) fn inner_clauses(
    vocabulary: &'static Vocabulary,
    holder: &'static Clause,
) -> impl Iterator<Item = &'static Clause> {
    vocabulary.clauses.iter().filter(|clause| clause.parents.contains(&holder.name))
}

fn typed(ty: Type) -> Option<Role> {
    Some(match ty {
        Type::Properties => Role::Properties,
        Type::Query => Role::Query,
        Type::Positioning => Role::Positioning,
        Type::Sizing => Role::Sizing,
        Type::Ocs => Role::Ocs,
        Type::Reference => Role::Reference(true),
        Type::Any | Type::Atom | Type::Number | Type::List | Type::Unit => return None,
    })
}

fn is_query(node: &Node) -> bool {
    node.head().is_some_and(|head| QueryWord::named(head).is_some())
}

/// What a value is when nothing is known of its use, as with a template.
fn looks_like(node: &Node) -> Option<Role> {
    let is_formula =
        |name: &Node| name.head().is_some_and(|head| SIZING_FORMULAE.iter().any(|it| it.0 == head));
    let is_symbols = |list: &Node| {
        list.as_list().is_some_and(|items| items.iter().all(|it| it.as_text().is_some()))
    };
    match node.items() {
        _ if is_query(node) => Some(Role::Query),
        [inside, against, directions, _, _] | [inside, against, directions, _, _, _]
            if (is_query(inside) || is_query(against)) && !is_query(directions) =>
        {
            Some(Role::Positioning)
        }
        [name, ..] if is_formula(name) => Some(Role::Sizing),
        [tag, callee, inputs, outputs] if inputs.as_list().is_some() && is_symbols(outputs) => {
            let is_named = matches!(Kind::of(tag)?, Kind::Unit | Kind::Secondary);
            (if is_named { callee.as_text().is_some() } else { callee.as_list() == Some(&[]) })
                .then_some(Role::Reference(true))
        }
        _ => None,
    }
}
