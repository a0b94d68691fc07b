//! What a use gets: `(unit ((ID bedroom) (PIECES ((need bed) (want desk (from 12))))))`.

use smol_str::SmolStr;

use super::properties::{Reader, value};
use crate::program::StandardObject;
use crate::syntax::Node;

#[derive(Clone, Debug)]
pub(super) struct List {
    pub(super) usage: SmolStr,
    pub(super) entries: Vec<Entry>,
}

/// One piece of a list. Areas are those of the room, in square metres.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// The IDs and the kinds that will do.
    pub(super) names: Vec<SmolStr>,
    demand: Demand,
    from: f64,
    needed_from: f64,
}

impl List {
    pub(super) fn read(object: &StandardObject, reader: &mut Reader) -> Option<List> {
        // A program may have a property of this name for a purpose of its own, such as a count.
        let entries = value(object, "PIECES")?.as_list()?;
        let usage = value(object, "ID")?.as_text()?.into();
        let entries = entries.iter().filter_map(|entry| Entry::read(entry, reader)).collect();
        Some(List { usage, entries })
    }
}

impl Entry {
    pub(super) fn needing(name: &SmolStr) -> Entry {
        Entry { names: vec![name.clone()], demand: Demand::Need, from: 0.0, needed_from: 0.0 }
    }

    fn read(node: &Node, reader: &mut Reader) -> Option<Entry> {
        let demand = match node.head() {
            Some("need") => Some(Demand::Need),
            Some("want") => Some(Demand::Want),
            Some("fill") => Some(Demand::Fill),
            _ => None,
        };
        let demand = reader.wanted(node, demand, "(need NAME), (want NAME) or (fill NAME)")?;
        let mut entry = Entry { names: Vec::new(), demand, from: 0.0, needed_from: f64::INFINITY };
        for item in &node.items()[1..] {
            match item.as_clause() {
                None => entry.names.push(reader.name(item)?),
                Some(("from", [area])) => entry.from = reader.number(area)?,
                Some(("needed-from", [area])) => entry.needed_from = reader.number(area)?,
                Some(_) => reader.fault(item.span, "expected (from area) or (needed-from area)"),
            }
        }
        let entry = Some(entry).filter(|entry| !entry.names.is_empty());
        reader.wanted(node, entry, "the name of a piece in it")
    }

    pub(super) fn demand_in(&self, area: f64) -> Option<Demand> {
        let is_needed = self.demand == Demand::Want && area >= self.needed_from;
        if is_needed { Some(Demand::Need) } else { (area >= self.from).then_some(self.demand) }
    }
}

/// How much a room asks for a piece.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fitout) enum Demand {
    Need,
    Want,
    /// As many as fit.
    Fill,
}
