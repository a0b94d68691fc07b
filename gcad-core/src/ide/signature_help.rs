//! Which outline to show while a list is being typed.

use super::View;
use super::role::{Path, Role};
use super::signature::{
    GOAL_DOC, INCLUDE_DOC, MAP_DOC, Outline, POSITIONING_PARTS, SECTIONS, STANDARD_DOC, Signature,
    SignatureHelp, connective_doc, goal_parts, sizing_arguments,
};
use crate::program::{Builtin, Connective, Kind, Operator, QUERY_WORDS};

impl View {
    /// The outline of the innermost list that has one.
    pub(super) fn signature_at(&self, offset: u32) -> Option<SignatureHelp> {
        let path = self.path_at(offset);
        let mut help = (1..path.len())
            .rev()
            .find_map(|depth| self.signature_of(&path[..depth], path[depth].index))?;
        help.active = help.active.filter(|&index| index < help.parameters.len());
        Some(help)
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a term in any other role has nothing to show"
    )]
    fn signature_of(&self, path: &Path, index: usize) -> Option<SignatureHelp> {
        let (list, holders) = path.split_last()?;
        let holder = holders.last();
        let outline = |head, names: &[&str], doc| {
            SignatureHelp::outline(
                head,
                names,
                index.checked_sub(usize::from(!head.is_empty())),
                doc,
            )
        };
        let call = |signature: Signature, active| SignatureHelp {
            doc: signature.doc(self),
            ..signature.help(active)
        };
        Some(match list.role {
            Role::Arguments(_) => {
                let signature = Signature::of_reference(self, holder?.node)?;
                let active = signature.input(index).map(|_| index);
                call(signature, active)
            }
            Role::Results => {
                let signature = Signature::of_reference(self, holder?.node)?;
                let active = signature.input_names().len() + index;
                call(signature, Some(active))
            }
            Role::Reference(_) => match Signature::of_reference(self, list.node) {
                Some(signature) => call(signature, None),
                None => outline("", &["kind", "name", "inputs", "outputs"], "A reference."),
            },
            Role::Data if matches!(holder?.role, Role::Goal(_)) => {
                let unit = holder?.node.items().get(list.index.checked_sub(1)?)?.as_text()?;
                let signature = Signature::of_unit(self.program().definition_named(unit)?);
                let active = signature.input(index).map(|_| index);
                call(signature, active)
            }
            Role::Body => outline(
                "",
                &SECTIONS,
                list.node.head().and_then(Connective::named).map_or("", connective_doc),
            ),
            Role::Goal(first) => outline(
                if first == 1 { "evolve" } else { "" },
                goal_parts(list.node, first),
                GOAL_DOC,
            ),
            Role::Fixed => {
                let Outline { word, parts, doc, .. } = Outline::of(list.node)?;
                outline(word, parts, doc)
            }
            Role::Expression => {
                match (Operator::named(list.node.head()?), Builtin::named(list.node.head()?)) {
                    (Some(operator), _) => {
                        outline(operator.word, &["number", "number..."], operator.doc)
                    }
                    (None, builtin) => outline(
                        builtin?.name,
                        &Signature::of_builtin(builtin?).input_names(),
                        builtin?.doc,
                    ),
                }
            }
            Role::Map => outline("", &["rows", "xs", "ys"], MAP_DOC),
            Role::Include => outline("include", &["\"path\""], INCLUDE_DOC),
            Role::Standard if Kind::of(list.node.descend(&[0])) == Some(Kind::Primitive) => {
                outline(
                    "primitive",
                    &["properties", "ocs", "size"],
                    "A rectangle with its corner at the origin of the OCS.",
                )
            }
            Role::Standard => outline("unit", &["properties", "child..."], STANDARD_DOC),
            Role::Positioning => outline(
                "",
                &POSITIONING_PARTS,
                "A Positioning List: an object stands in one region, on its edge with another.",
            ),
            Role::Sizing => outline(
                "",
                &["x_formula", "x_arguments", "y_formula", "y_arguments"],
                "A Sizing List.",
            ),
            Role::SizingArguments => {
                let (_, names, doc) = sizing_arguments(holder?.node, list.index)?;
                let padding = names.iter().filter(|name| name.is_empty()).count();
                SignatureHelp::outline("", &names[padding..], index.checked_sub(padding), doc)
            }
            Role::Ocs => outline(
                "",
                &["mirror", "direction", "x", "y"],
                "An OCS. Directions 1 to 4 are east, north, west and south.",
            ),
            Role::Query => {
                let &(word, operands, doc) =
                    QUERY_WORDS.iter().find(|word| list.node.head() == Some(word.0))?;
                outline(word, &[operands], doc)
            }
            Role::Clause(_, clause) => {
                let usage = crate::syntax::parse(0, clause.usage);
                let parts = usage.forms.first()?.items().iter().skip(1);
                outline(
                    clause.name,
                    &parts.map(|part| &clause.usage[part.span.range()]).collect::<Vec<_>>(),
                    clause.doc,
                )
            }
            _ => return None,
        })
    }
}
