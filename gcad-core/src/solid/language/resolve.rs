//! From the text of the forms to expressions whose names are all known.

use super::operators::{OPERATORS, Operator};
use super::ties::{MOST_TIED, Slots};
use super::{Expression, Kind, Library, Parameter, Solid, VOCABULARY, Value};
use crate::diagnostic::{Diagnostic, quoted};
use crate::drawing::Colour;
use crate::limits::solid::NAMES;
use crate::program::vocabulary::{Mention, Parts, Read};
use crate::program::{Name, Program};
use crate::source::Span;
use crate::syntax::Node;

/// All that reading a program's solids yields.
pub(super) struct Resolved {
    pub(super) library: Library,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) mentions: Vec<Mention>,
    pub(super) partial_calls: Vec<PartialCall>,
}

/// A call that leaves a parameter without a default to the solid's equations.
pub(super) struct PartialCall {
    pub(super) solid: usize,
    pub(super) given: Slots,
    pub(super) span: Span,
}

impl Library {
    /// Never fails: a faulty part gives its error when it is evaluated.
    pub(in crate::solid) fn new(program: &Program) -> Library {
        resolve(program).library
    }
}

pub(super) fn resolve(program: &Program) -> Resolved {
    let mut resolver = Resolver::default();
    program.solids.iter().for_each(|form| resolver.declare(form));
    let solids = (0..resolver.outlines.len()).map(|index| resolver.solid(index)).collect();
    let Resolver { library, errors, mentions, partial_calls, .. } = resolver;
    Resolved {
        library: Library { solids, sources: program.sources().clone(), ..library },
        errors,
        mentions,
        partial_calls,
    }
}

/// What a call needs to know about a solid, which may come later in the file.
#[derive(Clone)]
struct Outline<'a> {
    form: &'a Node,
    name: Name,
    /// Each name, with its default and guards.
    parameters: Vec<(Name, &'a [Node])>,
    body: Result<&'a Node, Diagnostic>,
}

#[derive(Default)]
pub(super) struct Resolver<'a> {
    library: Library,
    outlines: Vec<Outline<'a>>,
    /// The names in reach, outermost first, each with the form that declares it.
    pub(super) scope: Vec<(Name, Span)>,
    errors: Vec<Diagnostic>,
    mentions: Vec<Mention>,
    partial_calls: Vec<PartialCall>,
}

pub(super) fn name_of(node: &Node) -> Option<Name> {
    node.as_text().map(|text| Name { text: text.into(), span: node.span })
}

pub(super) fn misshapen(span: Span, wanted: &str) -> Diagnostic {
    Diagnostic::error(VOCABULARY.misshapen, span, format!("expected {wanted}"))
}

/// Takes the parameters and then the body. Those before a wrong one are kept.
fn outline<'a>(parts: &mut Parts<'a>, parameters: &mut Vec<(Name, &'a [Node])>) -> Read<&'a Node> {
    let nodes = parts.take("a list of at most 1,000 parameters", |node| {
        node.as_list().filter(|nodes| nodes.len() <= NAMES)
    })?;
    for node in nodes {
        let (head, rest) = node.as_list().and_then(<[_]>::split_first).unwrap_or((node, &[]));
        let wrong = || parts.expected(node, "a parameter: NAME or (NAME default guard...)");
        parameters.push((name_of(head).ok_or_else(wrong)?, rest));
    }
    let body = parts.argument("an expression")?;
    parts.end(body)
}

/// Whether an equality among these guards has the parameter in it.
fn is_in_equality(name: &str, guards: &[Node]) -> bool {
    guards.iter().any(|guard| match guard.as_clause() {
        Some(("and", inner)) => is_in_equality(name, inner),
        Some(("=", _)) => {
            let mut occurs = false;
            guard.each(&mut |node| occurs |= node.as_text() == Some(name));
            occurs
        }
        _ => false,
    })
}

impl<'a> Resolver<'a> {
    fn declare(&mut self, form: &'a Node) {
        let mut parts = VOCABULARY.form(form);
        let name = match parts.name("the solid's name") {
            Ok(name) => name,
            Err(error) => return self.errors.push(error),
        };
        self.mention(&name, None, true);
        let taken = |by| {
            Diagnostic::error(
                "duplicate-solid",
                name.span,
                format!("{} is already {by}", quoted(&name.text)),
            )
        };
        if Operator::named(&name.text).is_some_and(|operator| operator.is_reserved) {
            return self.errors.push(taken("an operator").with_hint("give the solid another name"));
        }
        if let Some(&first) = self.library.by_name.get(&name.text) {
            return self.errors.push(
                taken("a solid").with_label(self.outlines[first].name.span, "first defined here"),
            );
        }
        let mut parameters = Vec::new();
        let body = outline(&mut parts, &mut parameters);
        self.library.by_name.insert(name.text.clone(), self.outlines.len());
        self.outlines.push(Outline { form, name, parameters, body });
    }

    fn solid(&mut self, index: usize) -> Solid {
        let Outline { form, name, parameters: declared, body } = self.outlines[index].clone();
        self.scope.clear();
        // A default sees the parameters before it, and a guard sees them all.
        let mut parameters = Vec::new();
        for (name, rest) in &declared {
            let default = rest.first().map(|node| self.expression(node));
            self.bind(name.clone(), form.span);
            parameters.push(Parameter { name: name.clone(), default, guards: Vec::new() });
        }
        for (parameter, (_, rest)) in parameters.iter_mut().zip(&declared) {
            parameter.guards = self.expressions(rest.get(1..).unwrap_or_default());
        }
        let body = match body {
            Ok(node) => self.expression(node),
            Err(error) => self.recorded(form.span, Err(error)),
        };
        Solid { name, parameters, body, ties: Default::default() }
    }

    fn mention(&mut self, name: &Name, scope: Option<Span>, declares: bool) {
        let kind = if scope.is_some() { "parameter" } else { "solid" };
        self.mentions.push(Mention { name: name.clone(), kind, scope, declares });
    }

    pub(super) fn bind(&mut self, name: Name, form: Span) {
        if let Some((first, _)) =
            self.scope.iter().find(|(other, at)| *at == form && other.text == name.text)
        {
            let error = Diagnostic::error(
                "duplicate-solid",
                name.span,
                format!("{} is named twice", quoted(&name.text)),
            );
            self.errors.push(error.with_label(first.span, "first named here"));
        }
        self.mention(&name, Some(form), true);
        self.scope.push((name, form));
    }

    pub(super) fn variable(&self, name: &str) -> Option<usize> {
        self.scope.iter().rposition(|(bound, _)| bound.text == name)
    }

    /// The operator of this name, unless a solid hides it.
    fn operator(&self, name: &str) -> Option<&'static Operator> {
        Operator::named(name).filter(|_| !self.library.by_name.contains_key(name))
    }

    pub(super) fn recorded(&mut self, span: Span, kind: Read<Kind>) -> Expression {
        let kind = kind.unwrap_or_else(|error| {
            self.errors.push(error.clone());
            Kind::Broken(Box::new(error))
        });
        Expression { span, kind }
    }

    fn expressions(&mut self, nodes: &[Node]) -> Vec<Expression> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    pub(super) fn expression(&mut self, node: &Node) -> Expression {
        let items = node.as_list().unwrap_or_default();
        let head =
            items.first().and_then(name_of).filter(|head| self.variable(&head.text).is_none());
        let kind = match (node.as_number(), name_of(node), head) {
            (Some(number), ..) => Ok(Kind::Constant(Value::Number(number))),
            (_, Some(name), _) => self.word(&name),
            (.., Some(head)) if !head.text.starts_with('#') => match self.operator(&head.text) {
                Some(operator) => self.operation(node.span, operator, &items[1..]),
                None => self.call(node.span, &head, &items[1..]),
            },
            _ => Ok(Kind::List(self.expressions(items))),
        };
        self.recorded(node.span, kind)
    }

    fn word(&mut self, name: &Name) -> Read<Kind> {
        if let Some(slot) = self.variable(&name.text) {
            self.mention(name, Some(self.scope[slot].1), false);
            return Ok(Kind::Variable(slot));
        }
        if name.text.starts_with('#') {
            return colour(name);
        }
        match self.operator(&name.text) {
            Some(operator) => Err(misshapen(name.span, operator.clause.usage)),
            None => self.call(name.span, name, &[]),
        }
    }

    fn call(&mut self, span: Span, name: &Name, nodes: &[Node]) -> Read<Kind> {
        self.mention(name, None, false);
        let Some(&index) = self.library.by_name.get(&name.text) else {
            let message =
                format!("{} is not a parameter, a solid or an operator", quoted(&name.text));
            let known = (self.scope.iter().map(|(bound, _)| &*bound.text))
                .chain(OPERATORS.iter().map(|operator| operator.clause.name))
                .chain(self.outlines.iter().map(|outline| &*outline.name.text));
            return Err(Diagnostic::error(VOCABULARY.unknown, name.span, message)
                .with_spelling(&name.text, known));
        };
        let Outline { form, parameters, .. } = self.outlines[index].clone();
        let wrong = |span, what: String| {
            let names: Vec<_> = parameters.iter().map(|(name, _)| quoted(&name.text)).collect();
            let takes = if names.is_empty() { "no arguments".into() } else { names.join(", ") };
            Diagnostic::error("bad-solid-call", span, what)
                .with_hint(format!("{} takes {takes}", quoted(&name.text)))
        };
        let mut arguments: Vec<(usize, Expression)> = Vec::new();
        let mut rest = nodes.iter();
        while let Some(node) = rest.next() {
            let (position, value) = match node.as_text().and_then(|word| word.strip_prefix(':')) {
                None if arguments.len() < parameters.len() => (arguments.len(), node),
                None => return Err(wrong(node.span, "this argument is one too many".into())),
                Some(word) => {
                    let start = node.span.start
                        + if node.span.range().len() > word.len() + 1 { 2 } else { 1 };
                    let place = Span { start, end: start + word.len() as u32, ..node.span };
                    self.mention(&Name { text: word.into(), span: place }, Some(form.span), false);
                    let position = parameters.iter().position(|(name, _)| name.text == word);
                    let unknown =
                        || wrong(node.span, format!("there is no parameter {}", quoted(word)));
                    let alone = || wrong(node.span, "a value must follow this name".into());
                    (position.ok_or_else(unknown)?, rest.next().ok_or_else(alone)?)
                }
            };
            if arguments.iter().any(|(other, _)| *other == position) {
                return Err(wrong(
                    node.span,
                    format!("{} is given twice", quoted(&parameters[position].0.text)),
                ));
            }
            arguments.push((position, self.expression(value)));
        }
        let is_given = |position| arguments.iter().any(|(given, _)| *given == position);
        let guards = || parameters.iter().filter_map(|(_, rest)| rest.get(1..));
        let is_tied = |name: &Name| guards().any(|guards| is_in_equality(&name.text, guards));
        let lacking = (parameters.iter().enumerate())
            .filter(|(position, (_, rest))| rest.is_empty() && !is_given(*position))
            .map(|(_, (name, _))| name);
        if let Some(name) = lacking.clone().find(|name| !is_tied(name)) {
            let message = format!("{} has no default, and needs a value", quoted(&name.text));
            return Err(wrong(span, message));
        }
        if lacking.count() > 0 {
            let given = (0..MOST_TIED).filter(|&slot| is_given(slot)).map(|slot| 1 << slot).sum();
            self.partial_calls.push(PartialCall { solid: index, given, span });
        }
        Ok(Kind::Call(index, arguments))
    }
}

pub(super) fn colour(name: &Name) -> Read<Kind> {
    let colour = Colour::parse(&name.text)
        .ok_or_else(|| misshapen(name.span, "a colour's name, or #rrggbb"))?;
    Ok(Kind::Constant(Value::Colour(colour)))
}
