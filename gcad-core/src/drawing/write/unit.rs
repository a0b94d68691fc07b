//! A design as a standard Unit, which another program can include and instance.

use crate::design::{GoalDesign, Object, ObjectKind};
use crate::space::{Ocs, Rect};
use crate::term::{Properties, Term};

/// The first line, by which an earlier export is told from a program that someone wrote.
pub(crate) const UNIT_HEADER: &str = "; A solution as a standard Unit, written by `gcad export`.";

/// Its Instances behave as those of the evolved Unit do: the same frame, and the same terminals visible.
pub(crate) fn standard_unit(goal: &GoalDesign) -> String {
    let root = goal.objects.first();
    let own = root.map(|root| root.properties.clone()).unwrap_or_default();
    let id = own.get("ID").cloned().unwrap_or_else(|| Term::text(&goal.name));
    // The filters and the frame have done their work, and are written out as their results.
    let is_kept = |pair: &&(Term, Term)| {
        !matches!(pair.0.as_text(), Some("ID" | "FLT" | "UCS" | "ID_UCS" | "ID_OCS"))
    };
    let properties: Properties = std::iter::once((Term::text("ID"), id))
        .chain(own.pairs().iter().filter(is_kept).cloned())
        .chain(root.and_then(|root| root.ocs).map(|frame| (Term::text("UCS"), frame.to_term())))
        .collect();

    let mut text = format!(
        "{UNIT_HEADER}\n; Include this file, and instance the Unit by its ID.\n(unit {properties}"
    );
    let primitives: Vec<_> = goal.primitives().collect();
    let is_visible =
        |object: &Object| matches!(object.kind, ObjectKind::Primitive { visible: true, .. });
    for group in primitives.chunk_by(|a, b| is_visible(a.2) == is_visible(b.2)) {
        let (start, indent, end) = if is_visible(group[0].2) {
            ("", "  ", "")
        } else {
            ("\n  (unit ((FLT (log_or ())))", "    ", ")")
        };
        text += start;
        for &(_, rect, object) in group {
            text += &format!("\n{indent}{}", primitive(rect, object));
        }
        text += end;
    }
    text += ")\n";
    crate::syntax::format(&text).unwrap_or(text)
}

fn primitive(rect: Rect, object: &Object) -> Term {
    let frame = object.ocs.unwrap_or(Ocs { x: rect.x0, y: rect.y0, ..Ocs::WORLD });
    let size = frame.inverse().rect(rect);
    Term::list([
        Term::text("primitive"),
        object.properties.to_term(),
        frame.to_term(),
        Term::list([size.width(), size.height()].map(Term::Real)),
    ])
}
