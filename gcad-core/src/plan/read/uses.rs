//! Giving each space its use.

use smol_str::SmolStr;

use super::Reader;
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::uses::{USES, known, stem};

impl Reader {
    /// Gives each space without a `use` the one that its name tells, and doubts near misses.
    pub(super) fn settle_uses(&mut self) {
        let needs = &mut self.brief.needs;
        let lists = needs.furnishing.iter().flat_map(|furnishing| &furnishing.lists);
        let listed: Vec<&str> = lists.map(|(usage, _)| usage.as_str()).collect();
        let usage_of = |word: &str| known(word).or(listed.iter().copied().find(|&it| it == word));
        for (space, traits) in self.brief.spaces.iter().zip(&mut needs.traits) {
            let told = || usage_of(stem(&space.name)).map(SmolStr::from);
            traits.usage = traits.usage.take().or_else(told);
        }
        self.uses.dedup_by_key(|word| word.span);
        for word in self.uses.iter().filter(|word| usage_of(&word.text).is_none()) {
            let message =
                format!("{} is no known use, so it gets no furniture", quoted(&word.text));
            let warning = Diagnostic::warning("unknown-use", word.span, message)
                .with_spelling(&word.text, USES.iter().chain(&listed).copied());
            // Any word may be a use, so only a near miss is suspect.
            if !warning.fixes.is_empty() {
                self.notes.doubtful_uses.push((word.clone(), warning));
            }
        }
    }
}
