//! Reading the outline of each kind of form.

use super::{
    Connective, Definition, Goal, Kind, Name, Property, Reference, StandardBody, StandardObject,
};
use crate::diagnostic::Diagnostic;
use crate::space::{Ocs, ShapeError, SpatialMap};
use crate::syntax::Node;

type Read<T> = Result<T, Diagnostic>;

pub(super) fn is_definition_body(node: &Node) -> bool {
    node.as_clause().is_some_and(|(head, _)| Connective::named(head).is_some())
}

pub(super) fn definition(form: &Node) -> Read<Definition> {
    const CODE: &str = "bad-definition";
    let [title, body] = exactly(
        form,
        CODE,
        "a Unit Definition (NAME (CONNECTIVE inputs properties references outputs))",
    )?;
    let [connective, inputs, pairs, references, outputs] =
        exactly(body, CODE, "(CONNECTIVE inputs properties references outputs)")?;
    Ok(Definition {
        span: form.span,
        name: name(title, CODE, "the Unit's name")?,
        connective: (connective.as_text().and_then(Connective::named)).ok_or_else(|| {
            expected(connective, "unknown-connective", "G_AND, G_OR, G_ONE, G_ALL or G_REC")
        })?,
        inputs: symbols(inputs, CODE)?,
        properties: properties(pairs, CODE)?,
        references: list(references, CODE, "a list of references")?
            .iter()
            .map(reference)
            .collect::<Read<_>>()?,
        outputs: symbols(outputs, CODE)?,
    })
}

fn reference(node: &Node) -> Read<Reference> {
    const CODE: &str = "bad-reference";
    let [tag, callee, inputs, outputs] =
        exactly(node, CODE, "a reference (kind name inputs outputs)")?;
    let kind = Kind::of(tag).ok_or_else(|| {
        expected(tag, CODE, "primitive, unit, instance, secondary, apply, or 1.0 to 5.0")
    })?;
    let callee = match kind {
        Kind::Unit | Kind::Secondary => Some(name(callee, CODE, "the name of the formula")?),
        _ => exactly::<0>(callee, CODE, "(), since this kind of reference has no name")
            .map(|_| None)?,
    };
    let inputs = list(inputs, CODE, "a list of inputs")?.to_vec();
    Ok(Reference { span: node.span, kind, callee, inputs, outputs: symbols(outputs, CODE)? })
}

pub(super) fn goal(form: &Node, parts: &[Node]) -> Read<Goal> {
    const CODE: &str = "bad-goal";
    let [grid, lists, unit, values] = parts else {
        return Err(expected(form, CODE, "a goal (evolve map property-lists NAME values)"));
    };
    let map = SpatialMap::from_terms(&grid.to_term(), &lists.to_term()).map_err(|mut error| {
        let part = &parts[error.path.remove(0)];
        misshapen(part, "bad-map", error)
    })?;
    let unit = name(unit, CODE, "the name of a Unit")?;
    Ok(Goal {
        span: form.span,
        map,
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
    let property = |pair| {
        exactly(pair, code, "a (name value) pair")
            .cloned()
            .map(|[name, value]| Property { name, value })
    };
    list(node, code, "a property list")?.iter().map(property).collect()
}

fn symbols(node: &Node, code: &'static str) -> Read<Vec<Name>> {
    list(node, code, "a list of symbols")?
        .iter()
        .map(|symbol| name(symbol, code, "a symbol"))
        .collect()
}

pub(super) fn name(node: &Node, code: &'static str, wanted: &str) -> Read<Name> {
    node.as_text()
        .map(|text| Name { text: text.into(), span: node.span })
        .ok_or_else(|| expected(node, code, wanted))
}

pub(super) fn list<'a>(node: &'a Node, code: &'static str, wanted: &str) -> Read<&'a [Node]> {
    node.as_list().ok_or_else(|| expected(node, code, wanted))
}

fn exactly<'a, const N: usize>(
    node: &'a Node,
    code: &'static str,
    wanted: &str,
) -> Read<&'a [Node; N]> {
    node.as_list()
        .and_then(|items| items.try_into().ok())
        .ok_or_else(|| expected(node, code, wanted))
}

fn expected(node: &Node, code: &'static str, wanted: &str) -> Diagnostic {
    misshapen(node, code, ShapeError::expected(wanted, &node.to_term()))
}

fn misshapen(node: &Node, code: &'static str, error: ShapeError) -> Diagnostic {
    Diagnostic::error(code, node.descend(&error.path).span, error.message)
}
