//! Taking a term as a name or a list, with the error for a term that is neither.

use super::Name;
use crate::diagnostic::Diagnostic;
use crate::space::ShapeError;
use crate::syntax::Node;
use crate::text::counted;

pub(super) type Read<T> = Result<T, Diagnostic>;

pub(super) fn name(node: &Node, code: &'static str, wanted: &str) -> Read<Name> {
    node.as_text()
        .map(|text| Name { text: text.into(), span: node.span })
        .ok_or_else(|| expected(node, code, wanted))
}

pub(super) fn list<'a>(node: &'a Node, code: &'static str, wanted: &str) -> Read<&'a [Node]> {
    node.as_list().filter(|_| !node.is_brace()).ok_or_else(|| expected(node, code, wanted))
}

pub(super) fn exactly<'a, const N: usize>(
    node: &'a Node,
    code: &'static str,
    wanted: &str,
) -> Read<&'a [Node; N]> {
    match node.as_list().filter(|_| !node.is_brace()) {
        Some(items) => items.try_into().map_err(|_| match N {
            0 => expected(node, code, wanted),
            _ => {
                let found = counted(items.len(), "part");
                Diagnostic::error(
                    code,
                    node.span,
                    format!("expected {wanted}, found a list of {found}"),
                )
            }
        }),
        None => Err(expected(node, code, wanted)),
    }
}

pub(super) fn expected(node: &Node, code: &'static str, wanted: &str) -> Diagnostic {
    if node.is_brace() {
        return Diagnostic::error(code, node.span, format!("expected {wanted}, found braces"));
    }
    misshapen(node, code, ShapeError::expected(wanted, &node.to_term()))
}

pub(super) fn misshapen(node: &Node, code: &'static str, error: ShapeError) -> Diagnostic {
    Diagnostic::error(code, node.descend(&error.path).span, error.message)
}
