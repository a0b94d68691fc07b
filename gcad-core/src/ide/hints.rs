//! Names for what the language tells only by number or by position.

use super::View;
use super::names::Space;
use super::role::{Path, Role};
use super::signature::{POSITIONING_PARTS, SECTIONS, Signature, goal_parts, sizing_arguments};
use crate::program::{Builtin, Kind};
use crate::source::Span;
use crate::space::Direction;

/// A label to show inside a line.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hint {
    /// The byte that it stands before.
    pub offset: u32,
    /// It ends in `:` if it names the term after it.
    pub label: String,
    /// What it names.
    pub kind: HintKind,
}

/// What a [`Hint`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintKind {
    /// `4.0` as `secondary`, and the value of a constant.
    Kind,
    /// A part of a definition or a goal.
    Section,
    /// An input of a reference, or a part of a Positioning or Sizing List.
    Argument,
    /// `2.0` as `north`, and `-1.0` as `mirrored`.
    Direction,
}

impl View {
    /// The hints for a stretch of this file, in order.
    pub fn hints(&self, range: Span) -> Vec<Hint> {
        let mut hints = Vec::new();
        self.walk(range, &mut |path| {
            let span = path[path.len() - 1].node.span;
            if let Some((name, kind)) = self.name_of_position(path) {
                hints.push(Hint { offset: span.start, label: format!("{name}:"), kind });
            }
            if let Some(label) = self.value_of_constant(path) {
                hints.push(Hint { offset: span.end, label, kind: HintKind::Kind });
            }
            if let Some((name, kind)) = name_of_number(path) {
                hints.push(Hint { offset: span.end, label: name.into(), kind });
            }
        });
        hints.retain(|hint| range.covers(self.point(hint.offset)));
        hints
    }

    /// `= 450` after a constant that is read, if its value is an atom.
    fn value_of_constant(&self, path: &Path) -> Option<String> {
        let constant = self.program().constants.named(path.last()?.node.as_text()?)?;
        let value = constant.value.as_ref().filter(|value| value.as_list().is_none())?;
        (self.space_of(path)? == (Space::Constants, false))
            .then(|| format!("= {}", value.to_term().brief()))
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a term in any other role has nothing to show"
    )]
    fn name_of_position<'a>(&'a self, path: &Path) -> Option<(&'a str, HintKind)> {
        let [.., list, place] = path else { return None };
        let holder = path.len().checked_sub(3).map(|depth| path[depth]);
        let name = match list.role {
            Role::Body if place.index > 0 => {
                return Some((SECTIONS.get(place.index)?, HintKind::Section));
            }
            Role::Goal(first) => {
                return Some((
                    goal_parts(list.node, first).get(place.index.checked_sub(first)?)?,
                    HintKind::Section,
                ));
            }
            Role::Map => return Some((["rows", "xs", "ys"].get(place.index)?, HintKind::Section)),
            Role::Arguments(_) => {
                Signature::of_reference(self, holder?.node)?.input(place.index)?.0
            }
            Role::Expression => {
                let builtin = Builtin::named(list.node.head()?).filter(|it| it.inputs.len() > 1)?;
                builtin.inputs.get(place.index.checked_sub(1)?)?.0
            }
            Role::Data if matches!(holder?.role, Role::Goal(_)) => {
                let unit = holder?.node.items().get(list.index.checked_sub(1)?)?.as_text()?;
                &self.program().definition_named(unit)?.inputs.get(place.index)?.text
            }
            // Directions and mirrors have hints of their own.
            Role::Positioning if !matches!(place.index, 2 | 3) => {
                POSITIONING_PARTS.get(place.index)?
            }
            Role::SizingArguments => {
                sizing_arguments(holder?.node, list.index)?.1.into_iter().nth(place.index)?
            }
            _ => return None,
        };
        let says_nothing = name.is_empty()
            || place.node.as_text().is_some_and(|symbol| symbol.eq_ignore_ascii_case(name));
        (!says_nothing).then_some((name, HintKind::Argument))
    }
}

#[expect(clippy::wildcard_enum_match_arm, reason = "a term in any other role has nothing to show")]
fn name_of_number(path: &Path) -> Option<(&'static str, HintKind)> {
    let place = path.last()?;
    let number = place.node.as_number()?;
    match place.role {
        Role::Kind => Some((Kind::of(place.node)?.word(), HintKind::Kind)),
        Role::Direction => {
            Some((Direction::from_term(&place.node.to_term()).ok()?.name(), HintKind::Direction))
        }
        Role::Mirror if number == -1.0 => Some(("mirrored", HintKind::Direction)),
        _ => None,
    }
}
