//! Reading the outline of each kind of form.

use super::expect::{Read, exactly, expected, list, misshapen, name};
use super::{
    Connective, Definition, Goal, Kind, Name, Property, Reference, StandardBody, StandardObject,
    site,
};
use crate::diagnostic::Diagnostic;
use crate::limits::MOST_DIAGNOSTICS;
use crate::space::{Ocs, SpatialMap};
use crate::syntax::{Edition, Node};

/// The words that start a form other than a Unit Definition.
pub(crate) const KEYWORDS: [&str; 9] =
    ["evolve", "include", "unit", "drawing", "plan", "solid", "const", "edition", "objectives"];

/// What a top-level term is meant to be, judging by how it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Definition,
    StandardUnit,
    ProblemList,
    Goal,
    Include,
    Drawing,
    Plan,
    Solid,
    Constant,
    Edition,
    Objectives,
    Unknown,
}

impl Form {
    pub(crate) fn of(form: &Node) -> Form {
        let is_connective = |word: &Node| word.as_text().and_then(Connective::named).is_some();
        match form.items() {
            _ if form.is_brace() => Form::Unknown,
            // A Unit may be named like any keyword, so its shape is tried first.
            [_, body] if form.head().is_some() && is_definition_body(body) => Form::Definition,
            [head, ..] if Kind::of(head) == Some(Kind::Unit) => Form::StandardUnit,
            [world, _, _, ..] if world.as_list().is_some() => Form::ProblemList,
            [head, rest @ ..] => match (head.as_text(), rest) {
                (Some("evolve"), _) => Form::Goal,
                (Some("include"), _) => Form::Include,
                (Some("drawing"), _) => Form::Drawing,
                (Some("plan"), _) => Form::Plan,
                (Some("solid"), _) => Form::Solid,
                (Some("const"), _) => Form::Constant,
                (Some("edition"), _) => Form::Edition,
                (Some("objectives"), _) => Form::Objectives,
                (Some(_), [body]) if body.as_list().is_some() => Form::Definition,
                (_, [body, ..]) if is_definition_body(body) || is_connective(body) => {
                    Form::Definition
                }
                _ => Form::Unknown,
            },
            [] => Form::Unknown,
        }
    }
}

pub(crate) fn is_definition_body(node: &Node) -> bool {
    node.as_clause().is_some_and(|(head, _)| Connective::named(head).is_some())
}

/// Reads as much of a definition as makes sense, since the editor needs its scope while it is being typed.
pub(super) fn definition(
    form: &Node,
    edition: Edition,
    errors: &mut Vec<Diagnostic>,
) -> Option<Definition> {
    const CODE: &str = "bad-definition";
    let mut parts = Parts { errors, muted: false };
    let outline = "a Unit Definition (NAME (CONNECTIVE inputs properties references outputs))";
    parts.outline::<2>(form, CODE, outline);
    let title = parts.keep(name(form.items().first()?, CODE, "the Unit's name"))?;
    let body = form.descend(&[1]);
    parts.outline::<5>(body, CODE, "(CONNECTIVE inputs properties references outputs)");
    let section = |index: usize| body.items().get(index);
    let connective = section(0).and_then(|word| {
        parts.keep(word.as_text().and_then(Connective::named).ok_or_else(|| {
            expected(word, "unknown-connective", "G_AND, G_OR, G_ONE, G_ALL or G_REC")
                .with_spelling(
                    word.as_text().unwrap_or_default(),
                    Connective::NAMED.map(|named| named.0),
                )
        }))
    });
    let inputs = parts.symbols(section(1), CODE);
    let properties = parts
        .each(section(2), CODE, "a property list", |parts, pair| parts.keep(property(pair, CODE)));
    let references = parts.each(section(3), CODE, "a list of references", |parts, node| {
        reference(parts, node, edition)
    });
    let outputs = parts.symbols(section(4), CODE);
    Some(Definition {
        span: form.span,
        connective: connective.unwrap_or(Connective::And),
        inputs,
        properties,
        references,
        damaged: !errors.is_empty(),
        ..Definition::empty(title, outputs)
    })
}

fn reference(parts: &mut Parts, node: &Node, edition: Edition) -> Option<Reference> {
    const CODE: &str = "bad-reference";
    let mut parts = Parts { errors: parts.errors, muted: parts.muted };
    parts.outline::<4>(node, CODE, "a reference (kind name inputs outputs)");
    let (tag, rest) = node.items().split_first()?;
    let kind = parts.keep(Kind::of(tag).ok_or_else(|| {
        expected(tag, CODE, "primitive, unit, instance, secondary, apply, or 1.0 to 5.0")
            .with_spelling(tag.as_text().unwrap_or_default(), Kind::NAMED.map(|named| named.0))
    }))?;
    let callee = rest.first().and_then(|callee| match kind {
        Kind::Unit | Kind::Secondary => parts.keep(name(callee, CODE, "the name of the formula")),
        Kind::Primitive | Kind::Instance | Kind::Apply => parts
            .keep(exactly::<0>(callee, CODE, "(), since this kind of reference has no name"))
            .and(None),
    });
    let inputs = rest.get(1).and_then(|inputs| parts.keep(list(inputs, CODE, "a list of inputs")));
    let outputs = parts.symbols(rest.get(2), CODE);
    Some(Reference {
        span: node.span,
        kind,
        callee,
        inputs: inputs.unwrap_or_default().to_vec(),
        outputs,
        template: None,
        may_drop: edition == Edition::Second,
    })
}

/// Reads the parts of one list, and notes those that are wrong.
struct Parts<'a> {
    errors: &'a mut Vec<Diagnostic>,
    /// Once a list has the wrong length its parts may all be out of place, so their faults are not news.
    muted: bool,
}

impl Parts<'_> {
    fn keep<T>(&mut self, read: Read<T>) -> Option<T> {
        read.map_err(|error| {
            self.errors.extend((!self.muted).then_some(error));
            self.muted |= self.errors.len() > MOST_DIAGNOSTICS;
        })
        .ok()
    }

    fn outline<const N: usize>(&mut self, node: &Node, code: &'static str, wanted: &str) {
        self.muted = self.muted || self.keep(exactly::<N>(node, code, wanted)).is_none();
    }

    fn each<T>(
        &mut self,
        node: Option<&Node>,
        code: &'static str,
        wanted: &str,
        read: impl Fn(&mut Self, &Node) -> Option<T>,
    ) -> Vec<T> {
        let items = node.and_then(|node| self.keep(list(node, code, wanted))).unwrap_or_default();
        let was_muted = self.muted;
        let mut all = Vec::with_capacity(items.len());
        for item in items {
            let part = read(self, item);
            // A list that lacks its own parentheses has one mistake, not one for each element.
            self.muted |= part.is_none()
                && (item.as_list().is_none() || self.errors.len() > MOST_DIAGNOSTICS);
            all.extend(part);
        }
        self.muted = was_muted;
        all
    }

    fn symbols(&mut self, node: Option<&Node>, code: &'static str) -> Vec<Name> {
        self.each(node, code, "a list of symbols", |parts, symbol| {
            parts.keep(name(symbol, code, "a symbol"))
        })
    }
}

pub(super) fn goal(form: &Node, parts: &[Node]) -> Read<Goal> {
    const CODE: &str = "bad-goal";
    let is_site = parts.first().is_some_and(|map| map.head() == Some("site"));
    let (site, unit, values) = match parts {
        [site, unit, values] if is_site => (site::read(site)?, unit, values),
        _ if is_site => return Err(expected(form, CODE, "a goal (evolve (site ...) NAME values)")),
        [grid, lists, unit, values] => {
            let map = SpatialMap::from_terms(&grid.to_term(), &lists.to_term());
            let map = map.map_err(|mut error| {
                let part = &parts[error.path.remove(0)];
                misshapen(part, "bad-map", error)
            })?;
            (site::Site { map, areas: Vec::new(), property_lists: lists.clone() }, unit, values)
        }
        _ => return Err(expected(form, CODE, "a goal (evolve map property-lists NAME values)")),
    };
    let unit = name(unit, CODE, "the name of a Unit")?;
    Ok(Goal {
        span: form.span,
        map: site.map,
        property_lists: site.property_lists,
        site: site.areas,
        written: None,
        unit,
        values: list(values, CODE, "a list of input values")?.to_vec(),
    })
}

pub(super) fn standard_object(node: &Node) -> Read<StandardObject> {
    const CODE: &str = "bad-standard-unit";
    let (pairs, body) = match node.as_list().unwrap_or_default() {
        [tag, pairs, children @ ..] if Kind::of(tag) == Some(Kind::Unit) => {
            (pairs, StandardBody::Unit(children.iter().map(standard_object).collect::<Read<_>>()?))
        }
        [tag, pairs, ocs, size] if Kind::of(tag) == Some(Kind::Primitive) => {
            let length = |side: &Node| {
                side.as_number()
                    .filter(|&length| length > 0.0)
                    .ok_or_else(|| expected(side, CODE, "a length above 0"))
            };
            let ocs =
                Ocs::from_term(&ocs.to_term()).map_err(|error| misshapen(ocs, CODE, error))?;
            let [width, depth] = exactly(size, CODE, "a size (X Y)")?;
            (pairs, StandardBody::Primitive { ocs, width: length(width)?, depth: length(depth)? })
        }
        _ => {
            return Err(expected(
                node,
                CODE,
                "(unit properties child...) or (primitive properties (m a x y) (X Y))",
            ));
        }
    };
    Ok(StandardObject { span: node.span, properties: properties(pairs, CODE)?, body })
}

fn properties(node: &Node, code: &'static str) -> Read<Vec<Property>> {
    list(node, code, "a property list")?.iter().map(|pair| property(pair, code)).collect()
}

fn property(pair: &Node, code: &'static str) -> Read<Property> {
    exactly(pair, code, "a (name value) pair")
        .cloned()
        .map(|[name, value]| Property { name, value })
}
