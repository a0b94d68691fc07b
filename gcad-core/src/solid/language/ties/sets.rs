//! Which parameters are enough for the rest.
//!
//! Equations fix an unknown if every largest matching of unknowns to equations that have them
//! includes it. That is the decomposition of Dulmage and Mendelsohn.
//!
//! The matching is grown by augmenting paths, one unknown at a time. An unknown that finds no
//! equation is not fixed, nor is any other that its search reached. This looks only at which
//! parameters occur where, so the solver still checks the rank at the root that it finds.

use super::{Equation, MOST_TIED, Slots, Uses, slots};
use crate::diagnostic::{Diagnostic, quoted};
use crate::solid::language::Solid;
use crate::source::Span;

/// The sets that are looked at for one answer.
const MOST_TRIED: usize = 5_000;
/// The sets that an error and a hover list.
const MOST_IN_ERROR: usize = 12;
const MOST_IN_HOVER: usize = 100;

/// How a solid's equations tie its parameters.
pub(in crate::solid::language) struct Ties {
    /// For each equation that follows from no others: its parameters, and those that it can give.
    links: Vec<(Slots, Slots)>,
    /// For each parameter that has a default, the parameters which that uses.
    defaults: Vec<Option<Slots>>,
    all: Slots,
}

/// The next thing to do for a call.
pub(super) enum Next {
    Solve(Slots),
    Default(usize),
}

impl Ties {
    pub(super) fn new(solid: &Solid, independent: &[Equation]) -> Ties {
        let parameters = solid.parameters.iter().take(MOST_TIED).enumerate();
        let defaults: Vec<_> = parameters
            .map(|(slot, it)| it.default.as_ref().map(|default| Uses::of(default, slot).all))
            .collect();
        Ties {
            links: independent.iter().map(|it| (it.parameters, it.smooth)).collect(),
            all: (0..defaults.len()).fold(0, |all, slot| all | 1 << slot),
            defaults,
        }
    }

    /// What the equations give from the known parameters in one go.
    fn fixed(&self, known: Slots) -> Slots {
        let usable = self.links.iter().filter(|&&(all, smooth)| all & !smooth & !known == 0);
        let offers: Vec<Slots> = usable.map(|&(_, smooth)| smooth & !known).collect();
        let unknown = offers.iter().fold(0, |all, offer| all | offer);
        let mut partners = vec![None; offers.len()];
        let mut open: Slots = 0;
        for slot in slots(unknown) {
            let mut visited = vec![false; offers.len()];
            if !augment(slot, &offers, &mut partners, &mut visited) {
                // It could take the place of any that it met on the way.
                let met = partners.iter().zip(visited).filter(|it| it.1).filter_map(|it| *it.0);
                open = met.fold(open | 1 << slot, |open, other| open | 1 << other);
            }
        }
        unknown & !open
    }

    /// The equations come before the defaults, and an earlier default before a later one.
    pub(super) fn next(&self, known: Slots) -> Option<Next> {
        let is_ready = |&slot: &usize| self.defaults[slot].is_some_and(|uses| uses & !known == 0);
        match self.fixed(known) {
            0 => slots(self.all & !known).find(is_ready).map(Next::Default),
            fixed => Some(Next::Solve(fixed)),
        }
    }

    pub(in crate::solid::language) fn is_enough(&self, mut known: Slots) -> bool {
        while let Some(next) = self.next(known) {
            known |= match next {
                Next::Solve(fixed) => fixed,
                Next::Default(slot) => 1 << slot,
            };
        }
        known == self.all
    }

    fn tied(&self) -> Slots {
        self.links.iter().fold(0, |tied, (parameters, _)| tied | parameters)
    }

    /// The smallest sets of the tied parameters that give the others without any default, and
    /// whether those are all.
    fn smallest_sets(&self) -> (Vec<Slots>, bool) {
        let tied = self.tied();
        let least = (tied.count_ones() as usize).saturating_sub(self.links.len());
        smallest(tied, least, |mut known| {
            while let fixed @ 1.. = self.fixed(known) {
                known |= fixed;
            }
            known == tied
        })
    }

    /// For a hover, in Markdown.
    pub(in crate::solid::language) fn describe(&self, solid: &Solid) -> String {
        let (sets, is_whole) = self.smallest_sets();
        let mut listed: Vec<_> = (sets.iter().take(MOST_IN_HOVER))
            .map(|&set| quoted(&names(solid, set).collect::<Vec<_>>().join(" ").replace('`', "'")))
            .collect();
        if !is_whole || sets.len() > MOST_IN_HOVER {
            listed.push("and more".to_owned());
        }
        let tied: Vec<_> = names(solid, self.tied()).map(quoted).collect();
        format!(
            "Equations tie {}. Any one of these sets gives the rest: {}.",
            tied.join(", "),
            listed.join(", ")
        )
    }

    /// The error for a call that gives too little.
    pub(in crate::solid::language) fn too_few(
        &self,
        solid: &Solid,
        given: Slots,
        site: Span,
    ) -> Diagnostic {
        let (sets, _) = smallest(self.all & !given, 1, |more| self.is_enough(given | more));
        let ways: Vec<_> = sets.iter().take(MOST_IN_ERROR).map(|&set| listed(solid, set)).collect();
        let name = quoted(&solid.name.text);
        let lack = match given {
            0 => format!("{name} needs values"),
            _ => format!("{name} needs more values than {}", listed(solid, given)),
        };
        let message = match ways.len() {
            0 => lack,
            _ => format!("{lack}; it is enough to add {}", ways.join(", or ")),
        };
        Diagnostic::error("bad-solid-call", site, message)
    }
}

fn names(solid: &Solid, set: Slots) -> impl Iterator<Item = &str> {
    slots(set).map(|slot| solid.parameters[slot].name.text.as_str())
}

pub(super) fn listed(solid: &Solid, set: Slots) -> String {
    names(solid, set).map(quoted).collect::<Vec<_>>().join(" and ")
}

/// Finds an equation for an unknown, moving others on to further equations if need be.
fn augment(
    slot: usize,
    offers: &[Slots],
    partners: &mut [Option<usize>],
    visited: &mut [bool],
) -> bool {
    for equation in (0..offers.len()).filter(|&equation| offers[equation] >> slot & 1 == 1) {
        if !std::mem::replace(&mut visited[equation], true)
            && partners[equation].is_none_or(|other| augment(other, offers, partners, visited))
        {
            partners[equation] = Some(slot);
            return true;
        }
    }
    false
}

/// The subsets of the least size, from `least`, that pass a test, and whether all were looked at.
fn smallest(among: Slots, least: usize, is_enough: impl Fn(Slots) -> bool) -> (Vec<Slots>, bool) {
    let members: Vec<_> = slots(among).collect();
    let mut tried = 0;
    for size in least..=members.len() {
        let mut found = Vec::new();
        let mut chosen: Vec<_> = (0..size).collect();
        loop {
            let set = chosen.iter().fold(0, |set, &at| set | 1 << members[at]);
            found.extend(is_enough(set).then_some(set));
            tried += 1;
            if tried > MOST_TRIED {
                return (found, false);
            }
            // The next combination, in lexicographic order.
            let Some(last) = (0..size).rfind(|&at| chosen[at] + size - at < members.len()) else {
                break;
            };
            let start = chosen[last] + 1;
            chosen.splice(last.., start..start + size - last);
        }
        if !found.is_empty() {
            return (found, true);
        }
    }
    (Vec::new(), true)
}
