//! The best plans of the local search, no two of which have their rooms in the same places.

use super::event::Change;
use super::request::Request;
use crate::design::GoalDesign;
use crate::engine::Pick;
use crate::plan::{Plan, Summary};
use crate::search::Entry;

pub(super) struct Shortlist {
    most: usize,
    /// The cheapest first.
    listed: Vec<Listed>,
}

struct Listed {
    id: u64,
    picks: Vec<Pick>,
    summary: Summary,
    /// Kept, since furnishing it again would take as long as finding it.
    design: Option<GoalDesign>,
}

impl Shortlist {
    pub(super) fn new<'a>(
        request: &Request,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> Shortlist {
        let listed = |entry: &Entry| {
            Some(Listed {
                id: entry.id,
                picks: entry.picks.clone(),
                summary: request.summary(entry)?,
                design: None,
            })
        };
        Shortlist { most: request.keep, listed: entries.filter_map(listed).collect() }
    }

    pub(super) fn picks(&self) -> impl ExactSizeIterator<Item = &[Pick]> {
        self.listed.iter().map(|it| &it.picks[..])
    }

    pub(super) fn built(&self, picks: &[Pick]) -> Option<GoalDesign> {
        self.listed.iter().find(|it| it.picks == picks)?.design.clone()
    }

    /// Lists a plan unless one like it is as cheap. It takes the place of those like it, and of its
    /// `draft` if that is dearer.
    pub(super) fn offer(&mut self, plan: Plan, entry: Entry, draft: Option<u64>) -> Change {
        self.admit(plan.summary, Some(plan.design), entry, draft)
    }

    /// The same for a layout that is not built. `None` if the entry is no layout of this brief.
    pub(super) fn offer_entry(&mut self, request: &Request, entry: Entry) -> Option<Change> {
        Some(self.admit(request.summary(&entry)?, None, entry, None))
    }

    fn admit(
        &mut self,
        summary: Summary,
        design: Option<GoalDesign>,
        entry: Entry,
        draft: Option<u64>,
    ) -> Change {
        let cost = summary.cost;
        let mut change = Change { cost, listed: None, gone: Vec::new() };
        let is_like = |it: &Listed| it.id == entry.id || it.summary.resembles(&summary);
        let position = self.listed.partition_point(|it| it.summary.cost <= cost);
        if position >= self.most {
            return change;
        }
        let is_new = !self.listed[..position].iter().any(is_like);
        let superseded = self
            .listed
            .extract_if(position.., |it| Some(it.id) == draft || (is_new && is_like(it)));
        change.gone.extend(superseded.map(|it| it.id));
        if is_new {
            let listed = Listed { id: entry.id, picks: entry.picks.clone(), summary, design };
            self.listed.insert(position, listed);
            change
                .gone
                .extend(self.listed.drain(self.most.min(self.listed.len())..).map(|it| it.id));
            change.listed = Some(entry);
        }
        change
    }
}

/// For each of some solutions, best first, whether it only repeats a better one. Topologies and
/// points of a front never do.
pub(super) fn repeats(request: &Request, entries: &[&Entry]) -> Vec<bool> {
    let mut distinct: Vec<Summary> = Vec::new();
    let is_repeat = |entry: &&Entry| {
        let summary = (!request.brief.can_be_enumerated() && !request.brief.trades_off())
            .then(|| request.summary(entry))
            .flatten();
        let is_repeat =
            summary.as_ref().is_some_and(|summary| distinct.iter().any(|it| it.resembles(summary)));
        distinct.extend(summary.filter(|_| !is_repeat));
        is_repeat
    };
    entries.iter().map(is_repeat).collect()
}
