//! Queries, Positioning Lists, Sizing Lists and frames, read aloud.

use super::role::Role;
use crate::space::{Dimension, Ocs, Positioning, Query, Sizing};
use crate::syntax::Node;
use crate::term::Term;
use crate::text::number;

/// What the value is and what it says, if it has the shape that its role needs.
#[expect(clippy::wildcard_enum_match_arm, reason = "a term in any other role has nothing to show")]
pub(super) fn read_aloud(node: &Node, role: Role) -> Option<(&'static str, String)> {
    let term = spoken(node);
    match role {
        Role::Query => Some(("Query", Query::from_term(&term).ok()?.in_english())),
        Role::Positioning => Some((
            "Positioning List",
            positioning(&Positioning::from_term(&term).ok()?, node.items().get(5)),
        )),
        Role::Sizing => {
            let Sizing { x, y } = Sizing::from_term(&term).ok()?;
            Some(("Sizing List", format!("X is {}; Y is {}", dimension(x), dimension(y))))
        }
        Role::Ocs => {
            let ocs = Ocs::from_term(&term).ok()?;
            let x = number(ocs.x);
            let y = number(ocs.y);
            let axes = (ocs.x_axis().name(), ocs.y_axis().name());
            let mirrored = if ocs.mirrored { ", mirrored" } else { "" };
            Some((
                "OCS",
                format!(
                    "at ({x}, {y}), with X pointing {} and Y pointing {}{mirrored}",
                    axes.0, axes.1
                ),
            ))
        }
        _ => None,
    }
}

/// The value, with each brace as the one word that it spells.
fn spoken(node: &Node) -> Term {
    match node.as_list() {
        Some(items) if node.is_brace() => {
            let words: Vec<String> = items.iter().map(|item| item.to_term().to_string()).collect();
            Term::text(&format!("{{{}}}", words.join(" ")))
        }
        Some(items) => Term::list(items.iter().map(spoken)),
        None => node.to_term(),
    }
}

fn positioning(list: &Positioning, stations: Option<&Node>) -> String {
    let mut directions = list.directions.clone();
    directions.sort();
    directions.dedup();
    let edge = match directions.len() {
        0 => return "no direction is allowed, so nothing can stand anywhere".into(),
        4 => "any edge".into(),
        // The region to stand in is on the left of the vector, so the edge is on the object's right.
        _ => {
            let sides: Vec<_> =
                directions.iter().map(|direction| direction.turned(-1).name()).collect();
            let runs: Vec<_> = directions.iter().map(|direction| direction.name()).collect();
            format!("an edge that runs {} (on its {} side)", runs.join(" or "), sides.join(" or "))
        }
    };
    let end = match [false, true].map(|mirrored| list.mirrors.contains(&mirrored)) {
        [true, true] => "at either end",
        [true, false] => "at the start",
        [false, true] => "mirrored, at the end",
        [false, false] => return "no mirror is allowed, so nothing can stand anywhere".into(),
    };
    let end = match stations.and_then(Node::as_clause) {
        Some(("middle", _)) => "in the middle".into(),
        Some(("along", [step])) => format!("{end}, or at every {} from there,", spoken(step)),
        _ => end.to_owned(),
    };
    let length = if list.least_length > 0.0 {
        format!(", at least {} long", number(list.least_length))
    } else {
        String::new()
    };
    format!(
        "stand where {}, against where {}, {end} of {edge}{length}",
        list.inside.in_english(),
        list.against.in_english()
    )
}

fn dimension(dimension: Dimension) -> String {
    let range = |least, most| format!("from {} to {}", number(least), number(most));
    match dimension {
        Dimension::Fixed { length, most } if length > most => {
            format!("{}, which is over its own limit of {}", number(length), number(most))
        }
        Dimension::Fixed { length, .. } => number(length),
        Dimension::Greatest { least, most } => format!("as long as fits, {}", range(least, most)),
        Dimension::FixedArea { area, most } => {
            format!("what gives an area of {}, up to {}", number(area), number(most))
        }
        Dimension::OnLine { least, most } => {
            format!("chosen {}, on a line of the map if there is one", range(least, most))
        }
        Dimension::AreaOnLine { least_area, most_area, least, most } => {
            format!(
                "chosen {} for an area {}, on a line of the map if there is one",
                range(least, most),
                range(least_area, most_area)
            )
        }
    }
}
