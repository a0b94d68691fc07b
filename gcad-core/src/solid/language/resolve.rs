//! From the text of the forms to expressions whose names are all known.

use super::operators::{Action, OPERATORS, Operator, Slot};
use super::{Expression, Kind, Library, Parameter, Solid, Value};
use crate::diagnostic::{Diagnostic, quoted};
use crate::drawing::Colour;
use crate::program::vocabulary::Mention;
use crate::program::{Name, Program};
use crate::source::Span;
use crate::syntax::Node;

/// All that reading a program's solids yields.
pub(super) struct Resolved {
    pub(super) library: Library,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) mentions: Vec<Mention>,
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
    let Resolver { library, errors, mentions, .. } = resolver;
    Resolved { library: Library { solids, ..library }, errors, mentions }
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
struct Resolver<'a> {
    library: Library,
    outlines: Vec<Outline<'a>>,
    /// The names in reach, outermost first, each with the form that declares it.
    scope: Vec<(Name, Span)>,
    errors: Vec<Diagnostic>,
    mentions: Vec<Mention>,
}

type Read<T> = Result<T, Diagnostic>;

/// A solid has no use for more, and each name is looked up among them on every keystroke.
const MOST_NAMES: usize = 1_000;

fn name_of(node: &Node) -> Option<Name> {
    node.as_text().map(|text| Name { text: text.into(), span: node.span })
}

fn misshapen(span: Span, wanted: &str) -> Diagnostic {
    Diagnostic::error("bad-solid", span, format!("expected {wanted}"))
}

impl<'a> Resolver<'a> {
    fn declare(&mut self, form: &'a Node) {
        let wrong = || misshapen(form.span, "(solid NAME parameters expression)");
        let parts = form.as_list().unwrap_or_default();
        let Some(name) = parts.get(1).and_then(name_of) else { return self.errors.push(wrong()) };
        self.mention(&name, None, true);
        let taken = |by| {
            Diagnostic::error(
                "duplicate-solid",
                name.span,
                format!("{} is already {by}", quoted(&name.text)),
            )
        };
        if Operator::named(&name.text).is_some() {
            return self.errors.push(taken("an operator").with_hint("give the solid another name"));
        }
        if let Some(&first) = self.library.by_name.get(&name.text) {
            return self.errors.push(
                taken("a solid").with_label(self.outlines[first].name.span, "first defined here"),
            );
        }
        let mut parameters = Vec::new();
        let mut body = if let [_, _, _, body] = parts { Ok(body) } else { Err(wrong()) };
        match parts.get(2).and_then(Node::as_list) {
            Some(nodes) if nodes.len() <= MOST_NAMES => {
                for node in nodes {
                    let (head, rest) =
                        node.as_list().and_then(<[_]>::split_first).unwrap_or((node, &[]));
                    match name_of(head) {
                        Some(name) => parameters.push((name, rest)),
                        None => {
                            body = Err(misshapen(
                                node.span,
                                "a parameter: NAME or (NAME default guard...)",
                            ))
                        }
                    }
                }
            }
            _ => body = Err(wrong()),
        }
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
        Solid { name, parameters, body }
    }

    fn mention(&mut self, name: &Name, scope: Option<Span>, declares: bool) {
        let kind = if scope.is_some() { "parameter" } else { "solid" };
        self.mentions.push(Mention { name: name.clone(), kind, scope, declares });
    }

    fn bind(&mut self, name: Name, form: Span) {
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

    fn variable(&self, name: &str) -> Option<usize> {
        self.scope.iter().rposition(|(bound, _)| bound.text == name)
    }

    fn recorded(&mut self, span: Span, kind: Read<Kind>) -> Expression {
        let kind = kind.unwrap_or_else(|error| {
            self.errors.push(error.clone());
            Kind::Broken(Box::new(error))
        });
        Expression { span, kind }
    }

    fn expressions(&mut self, nodes: &[Node]) -> Vec<Expression> {
        nodes.iter().map(|node| self.expression(node)).collect()
    }

    fn expression(&mut self, node: &Node) -> Expression {
        let items = node.as_list().unwrap_or_default();
        let head =
            items.first().and_then(name_of).filter(|head| self.variable(&head.text).is_none());
        let kind = match (node.as_number(), name_of(node), head) {
            (Some(number), ..) => Ok(Kind::Constant(Value::Number(number))),
            (_, Some(name), _) => self.word(&name),
            (.., Some(head)) if !head.text.starts_with('#') => match Operator::named(&head.text) {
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
        match Operator::named(&name.text) {
            Some(operator) => Err(misshapen(name.span, operator.usage)),
            None => self.call(name.span, name, &[]),
        }
    }

    fn call(&mut self, span: Span, name: &Name, nodes: &[Node]) -> Read<Kind> {
        self.mention(name, None, false);
        let Some(&index) = self.library.by_name.get(&name.text) else {
            let message =
                format!("{} is not a parameter, a solid or an operator", quoted(&name.text));
            let known = (self.scope.iter().map(|(bound, _)| &*bound.text))
                .chain(OPERATORS.iter().map(|operator| operator.name))
                .chain(self.outlines.iter().map(|outline| &*outline.name.text));
            return Err(Diagnostic::error("unknown-solid-name", name.span, message)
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
        match parameters
            .iter()
            .enumerate()
            .find(|(position, (_, rest))| rest.is_empty() && !is_given(*position))
        {
            Some((_, (name, _))) => Err(wrong(
                span,
                format!("{} has no default, and needs a value", quoted(&name.text)),
            )),
            None => Ok(Kind::Call(index, arguments)),
        }
    }

    fn operation(&mut self, span: Span, operator: &'static Operator, nodes: &[Node]) -> Read<Kind> {
        if !operator.arity.contains(&nodes.len()) {
            return Err(misshapen(span, operator.usage));
        }
        let outer = self.scope.len();
        let mut operands = Vec::new();
        let bindings: Vec<[&Node; 2]> = match (&operator.action, nodes) {
            (Action::For, [name, list, _]) => vec![[name, list]],
            (Action::Let, [pairs, _]) => {
                let pairs = pairs.as_list().filter(|pairs| outer + pairs.len() <= MOST_NAMES);
                let pair = |node| {
                    if let Some([name, value]) = Node::as_list(node) {
                        Some([name, value])
                    } else {
                        None
                    }
                };
                let pairs = pairs.and_then(|pairs| pairs.iter().map(pair).collect());
                pairs.ok_or_else(|| misshapen(nodes[0].span, "a list of (NAME value) pairs"))?
            }
            _ => {
                for (position, node) in nodes.iter().enumerate() {
                    operands.push(self.operand(operator.slot(position), node));
                }
                return Ok(Kind::Operation(operator, operands));
            }
        };
        let named = |[name, value]: [&'_ Node; 2]| {
            Ok((name_of(name).ok_or_else(|| misshapen(name.span, "a name"))?, value.clone()))
        };
        for (name, value) in bindings.into_iter().map(named).collect::<Read<Vec<_>>>()? {
            operands.push(self.expression(&value));
            self.bind(name, span);
        }
        operands.extend(nodes.last().map(|body| self.expression(body)));
        self.scope.truncate(outer);
        Ok(Kind::Operation(operator, operands))
    }

    fn operand(&mut self, slot: Slot, node: &Node) -> Expression {
        let among = |slot: Slot, node: &Node| {
            slot.words().iter().position(|word| node.as_text() == Some(word))
        };
        let number = |position: usize| Kind::Constant(Value::Number(position as f64));
        let kind = match (slot, name_of(node), node.as_list().unwrap_or_default()) {
            (Slot::Axis, ..) => among(slot, node)
                .map(number)
                .ok_or_else(|| misshapen(node.span, "an axis: x, y or z")),
            (Slot::Name, name, _) => name
                .map(|name| Kind::Constant(Value::Word(name.text)))
                .ok_or_else(|| misshapen(node.span, "a name")),
            (Slot::Colour, Some(name), _) if self.variable(&name.text).is_none() => colour(&name),
            (Slot::Rule, _, [axis, ends @ ..]) if among(Slot::Axis, axis).is_some() => {
                let ends: Option<Vec<_>> = ends.iter().map(|end| among(Slot::Rule, end)).collect();
                match (among(Slot::Axis, axis), ends.as_deref()) {
                    (Some(axis), Some(&[first, second])) => Ok(Kind::List(
                        [axis, first, second]
                            .map(|at| Expression { span: node.span, kind: number(at) })
                            .into(),
                    )),
                    _ => Err(misshapen(
                        node.span,
                        "(axis END END), where an END is low, middle or high",
                    )),
                }
            }
            _ => return self.expression(node),
        };
        self.recorded(node.span, kind)
    }
}

fn colour(name: &Name) -> Read<Kind> {
    let colour = Colour::parse(&name.text)
        .ok_or_else(|| misshapen(name.span, "a colour's name, or #rrggbb"))?;
    Ok(Kind::Constant(Value::Colour(colour)))
}
