//! Noticing that a Query asks for a name that is nowhere on the map.

use std::collections::BTreeSet;

use super::Machine;
use crate::space::Query;
use crate::term::{Properties, Term};

/// A message lists at most so many of the names that are there.
const MOST_LISTED: usize = 8;

impl Machine {
    /// Says so, and what there is instead, if one of these Queries needs a string that no cell has.
    pub(super) fn missing_name(&self, mut demands: Vec<&Query>) -> Option<String> {
        let grid = &self.state.map.grid;
        let classes: BTreeSet<u32> = (0..=grid.ys().len())
            .flat_map(|row| (0..=grid.xs().len()).map(move |column| grid.class(column, row)))
            .collect();
        let cells: Vec<_> = classes.into_iter().map(|class| self.class_properties(class)).collect();
        while let Some(demand) = demands.pop() {
            match demand {
                Query::And(parts) => demands.extend(parts.iter().rev()),
                Query::Equals(name, wanted @ Term::Text(_))
                | Query::Includes(name, wanted @ Term::Text(_)) => {
                    let present = names_under(name, &cells);
                    if !present.contains(&wanted.brief()) {
                        return Some(describe(name, wanted, present));
                    }
                }
                Query::Equals(..) | Query::Includes(..) | Query::Or(_) | Query::Not(_) => {}
            }
        }
        None
    }
}

/// The strings that cells have under a property, alone or in its list.
fn names_under(property: &Term, cells: &[Properties]) -> BTreeSet<String> {
    let pairs = cells.iter().flat_map(Properties::pairs).filter(|(name, _)| name.same(property));
    let values =
        pairs.flat_map(|(_, value)| value.as_list().unwrap_or(std::slice::from_ref(value)));
    values.filter(|value| value.as_text().is_some()).map(Term::brief).collect()
}

fn describe(property: &Term, wanted: &Term, present: BTreeSet<String>) -> String {
    let property = property.brief();
    let missing = format!("no cell has {property} {}", wanted.brief());
    let more = if present.len() > MOST_LISTED { ", ..." } else { "" };
    let listed = present.into_iter().take(MOST_LISTED).collect::<Vec<_>>().join(", ");
    match property.as_str() {
        _ if listed.is_empty() => missing,
        "ROOM" => format!("{missing}; the rooms are: {listed}{more}"),
        _ => format!("{missing}; its values are: {listed}{more}"),
    }
}
