//! Known values have the shape that their use needs.

use rustc_hash::FxHashSet;

use super::flow::{Flow, Purpose, Want, is_filled_later};
use super::{Findings, calls};
use crate::diagnostic::{Diagnostic, quoted};
use crate::program::{Builtin, Formula, Kind, Program, QUERY_WORDS, SIZING_FORMULAE, Type};
use crate::space::{Ocs, Positioning, Query, ShapeError, Sizing};
use crate::syntax::{Node, QueryForm, QueryWord};
use crate::term::Term;

pub(super) fn check(program: &Program, flow: &Flow, found: &mut Findings) {
    let has_templates = flow.calls.iter().any(|(formula, _)| *formula == Formula::Substitute);
    let mut reported = FxHashSet::default();
    for &(node, want) in &flow.uses {
        if !found.is_full()
            && !is_plainly_right(node, want.purpose.ty())
            && let Err(error) = fits(program, node, want.purpose, has_templates)
            && !is_about_a_brace(node, &error)
            && reported.insert(node.span)
        {
            found.add(|| with_use(error, node, want));
        }
    }
    for &(symbol, ty, want) in &flow.computed {
        let is_atom = |ty| matches!(ty, Type::Number | Type::Atom);
        if !matches!(ty, Type::Any | Type::Unit)
            && is_atom(ty) != is_atom(want.purpose.ty())
            && reported.insert(symbol.span)
        {
            found.add(|| {
                let name = quoted(symbol.as_text().unwrap_or_default());
                let wanted = want.purpose.ty().phrase();
                let message = format!("expected {wanted}, but {name} is {}", ty.phrase());
                with_use(Diagnostic::error("wrong-type", symbol.span, message), symbol, want)
            });
        }
    }
    for &(input, _) in flow.condition_modes.iter().filter(|(_, mode)| mode.as_text() == Some("at"))
    {
        found.warn(|| {
            let message =
                "under \"at\" this condition always holds, so G_REC stops before its first round";
            Diagnostic::warning("rec-condition-at", input, message)
                .with_hint("use the mode \"call\"")
        });
    }
}

/// What a brace will hold is not known, so it is taken to be right.
fn is_about_a_brace(value: &Node, error: &Diagnostic) -> bool {
    let mut is_about = false;
    value.each(&mut |part| is_about |= is_filled_later(part) && part.span.covers(error.span));
    is_about
}

fn with_use(error: Diagnostic, value: &Node, want: Want) -> Diagnostic {
    if value.span.covers(want.at) {
        return error;
    }
    let role = if want.purpose == Purpose::Mode { "a mode" } else { want.purpose.ty().phrase() };
    error.with_label(want.at, format!("used here as {role}"))
}

fn fits(
    program: &Program,
    node: &Node,
    purpose: Purpose,
    has_templates: bool,
) -> Result<(), Diagnostic> {
    let plain = |is_right: bool| match is_right {
        true => Ok(()),
        false => Err(misshapen(
            "wrong-type",
            node,
            ShapeError::expected(purpose.ty().phrase(), &node.to_term()),
        )),
    };
    match purpose.ty() {
        _ if purpose == Purpose::Mode => match node.as_text() {
            Some("call" | "at") => Ok(()),
            word => Err(misshapen(
                "bad-mode",
                node,
                ShapeError::expected("the mode \"call\" or \"at\"", &node.to_term()),
            )
            .with_hint("with one input more than the short form has, the first is the mode")
            .with_spelling(word.unwrap_or_default(), ["call", "at"])),
        },
        Type::Atom => plain(node.items().is_empty()),
        Type::Number => plain(node.as_number().is_some()),
        Type::List => plain(node.as_list().is_some()),
        Type::Query => query(node),
        Type::Properties => properties(node, purpose == Purpose::Imprint),
        Type::Positioning => positioning(node, purpose == Purpose::Turned && has_templates),
        Type::Sizing => Sizing::from_term(&node.to_term()).map(drop).map_err(|error| {
            let is_area = node
                .descend(&[0])
                .head()
                .is_some_and(|name| matches!(name, "plc_A_std" | "plc_A_in_G"));
            let code = if is_area && error.path == [0, 0] { "area-on-x" } else { "bad-sizing" };
            let word = node
                .descend(&error.path)
                .as_text()
                .filter(|_| code == "bad-sizing")
                .unwrap_or_default();
            misshapen(code, node, error)
                .with_spelling(word, SIZING_FORMULAE.iter().map(|formula| formula.0))
        }),
        Type::Ocs => Ocs::from_term(&node.to_term())
            .map(drop)
            .map_err(|error| misshapen("bad-ocs", node, error)),
        Type::Reference => reference(program, node),
        Type::Any | Type::Unit => Ok(()),
    }
}

/// Passes the usual spellings without building their values, which would be most of the checker's time.
/// Whatever it does not pass goes to the engine's own readers.
fn is_plainly_right(node: &Node, ty: Type) -> bool {
    let is_query = |node: &Node| is_plainly_right(node, Type::Query);
    let all_among = |list: &Node, allowed: &[f64]| {
        let is_allowed = |item: &Node| item.as_number().is_some_and(|it| allowed.contains(&it));
        list.as_list().is_some_and(|items| items.iter().all(is_allowed))
    };
    let is_length = |formula: &Node, numbers: &Node| {
        matches!(formula.as_clause(), Some(("plc_ddx_std" | "plc_ddx_max", [])))
            && matches!(numbers.items(), [a, b] if a.as_number().and(b.as_number()).is_some())
    };
    match (ty, node.items()) {
        (Type::Query, _) => node.as_query().is_some_and(|query| match query {
            QueryForm::Test { .. } => true,
            QueryForm::Not(operands) => matches!(operands, [only] if is_query(only)),
            QueryForm::And(operands) | QueryForm::Or(operands) => operands.iter().all(is_query),
        }),
        (Type::Positioning, [inside, against, directions, mirrors, least]) => {
            is_query(inside)
                && is_query(against)
                && all_among(directions, &[1.0, 2.0, 3.0, 4.0])
                && all_among(mirrors, &[1.0, -1.0])
                && least.as_number().is_some()
        }
        (Type::Sizing, [x, along_x, y, along_y]) => is_length(x, along_x) && is_length(y, along_y),
        _ => false,
    }
}

fn query(node: &Node) -> Result<(), Diagnostic> {
    if is_plainly_right(node, Type::Query) {
        return Ok(());
    }
    Query::from_term(&node.to_term()).map(drop).map_err(|error| bad_query(node, error))
}

fn bad_query(node: &Node, error: ShapeError) -> Diagnostic {
    let word = node.descend(&error.path).as_text();
    let is_operator = error.path.last() == Some(&0) && error.message.starts_with("expected log_");
    let error = misshapen("bad-query", node, error);
    match word {
        Some(word) if is_operator => {
            error.with_spelling(word, QUERY_WORDS.iter().map(|word| word.0))
        }
        Some(word) if !QueryWord::is_meant_by(word) && node.as_list().is_some() => {
            error.with_hint(NO_LOOK_UP)
        }
        _ => error,
    }
}

const NO_LOOK_UP: &str = "a symbol inside a list is not looked up; put it in braces, which needs (edition 2), or put a value there with G_SBS";

fn positioning(node: &Node, may_have_holes: bool) -> Result<(), Diagnostic> {
    // A brace must not hide a mistake after it, so something harmless stands in for it.
    let part = |(position, part): (usize, &Node)| match position {
        0 | 1 if is_filled_later(part) => Term::list([Term::text(QueryWord::And.spelling())]),
        2 | 3 if is_filled_later(part) => Term::list([]),
        _ => part.to_term(),
    };
    let term = node
        .as_list()
        .map_or_else(|| node.to_term(), |parts| Term::list(parts.iter().enumerate().map(part)));
    let Err(error) = Positioning::from_term(&term) else { return Ok(()) };
    let is_hole = node.descend(&error.path).as_list().is_none()
        && error.path[..].get(1..).is_some_and(|path| path.last() != Some(&0));
    Err(match error.path.first() {
        Some(0 | 1 | 4) if may_have_holes && is_hole => return Ok(()),
        Some(0 | 1) => bad_query(node, error),
        Some(2) => misshapen("bad-direction", node, error)
            .with_hint("1 is east (+X), 2 north, 3 west and 4 south"),
        Some(3) => misshapen("bad-mirror", node, error),
        _ => misshapen("bad-positioning", node, error),
    })
}

fn properties(node: &Node, is_imprinted: bool) -> Result<(), Diagnostic> {
    if node.as_list().is_none() || node.items().iter().any(|pair| pair.items().len() != 2) {
        ShapeError::properties(&node.to_term())
            .map_err(|error| misshapen("bad-properties", node, error))?;
    }
    let area = node.items().iter().find(|pair| is_imprinted && pair.head() == Some("APA"));
    area.map_or(Ok(()), |pair| query(pair.descend(&[1])))
}

/// The input of `apply`. Its symbols belong to whichever Unit applies it, so only its outline is checked.
fn reference(program: &Program, node: &Node) -> Result<(), Diagnostic> {
    if node.items().iter().any(is_filled_later) {
        return Ok(());
    }
    let outline = match node.items() {
        [tag, callee, inputs, _] if inputs.as_list().is_some() => {
            Kind::of(tag).map(|kind| (kind, callee))
        }
        _ => None,
    };
    let Some((kind, callee)) = outline else {
        let wanted = "a reference (kind name inputs outputs)";
        return Err(misshapen(
            "bad-reference",
            node,
            ShapeError::expected(wanted, &node.to_term()),
        ));
    };
    match (kind, callee.as_text()) {
        (Kind::Unit, Some(name))
            if !program.by_name.contains_key(name)
                && program.errors.is_empty()
                && !program.has_gaps =>
        {
            Err(calls::undefined_unit(program, name, callee.span))
        }
        (Kind::Secondary, Some(name)) if Builtin::named(name).is_none() => {
            Err(calls::unknown_builtin(name, callee.span))
        }
        _ => Ok(()),
    }
}

fn misshapen(code: &'static str, node: &Node, error: ShapeError) -> Diagnostic {
    let part = node.descend(&error.path);
    let is_symbol = part.as_text().is_some()
        && !error.path.is_empty()
        && error.message.starts_with("expected a number");
    let error = Diagnostic::error(code, part.span, error.message);
    if is_symbol { error.with_hint(NO_LOOK_UP) } else { error }
}
