//! Where the words that a program writes end up: as the value of which property, set or tested.
//!
//! This is abstract interpretation. The goals are run once on sets of possible values (`value`), taking
//! every choice at the same time (`follow`). A Unit is run again for each different list of inputs, so a
//! library's `PUT` knows which caller gave it which ID. What cannot be told is `Unknown`, and the
//! properties that it reaches are *open*: nothing is said about them.

mod follow;
mod formulae;
mod notes;
mod noting;
mod value;

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::program::{Name, Program};
use crate::source::Span;

/// What became of a program's words.
#[derive(Default)]
pub(crate) struct Values {
    /// Each word that is set or tested as a property's value, or as an element of that.
    pub(crate) uses: Vec<Use>,
    /// Each word that is looked up as a name during a run.
    pub(crate) look_ups: Vec<LookUp>,
    /// The names of the properties that Units have.
    pub(super) unit_properties: FxHashSet<SmolStr>,
    pub(super) empty_ranges: Vec<EmptyRange>,
    /// The properties that may get values which are not among the `uses`.
    open: FxHashSet<(Holder, SmolStr)>,
    /// The holders that may get any property at all.
    open_holders: FxHashSet<Holder>,
    /// Whether some Query or look-up is not known, so that any word may take part in it.
    pub(crate) has_unknown_tests: bool,
}

pub(crate) struct Use {
    pub(crate) property: SmolStr,
    pub(crate) word: Name,
    pub(crate) holder: Holder,
    /// `None` where the property is set.
    pub(crate) test: Option<Test>,
}

/// What has a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Holder {
    /// A cell of the map, or a Primitive.
    Cell,
    Unit,
    /// A test that looks at both.
    Either,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    /// The reference that asks.
    pub(super) at: Span,
    /// Whether the Query is false without it.
    pub(super) is_needed: bool,
    /// Whether a goal leads to it.
    pub(super) is_reached: bool,
}

pub(crate) struct LookUp {
    pub(crate) word: Name,
    pub(crate) among: Among,
    /// Whether a goal leads to it, and fails if it finds nothing.
    pub(super) must_find: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Among {
    /// By `apply`.
    Units,
    /// By `apply`, in the definition at this place.
    Symbols(Span),
    /// By `G_IUPR`.
    UnitProperties,
    /// By a Query that looks at Units.
    TestedProperties,
    /// By `G_PL`, which did not find it among these.
    Keys(Vec<SmolStr>),
}

/// Two numbers that leave nothing to choose from.
pub(super) enum EmptyRange {
    Backwards { low: Span, high: Span },
    Step(Span),
}

impl Values {
    pub(crate) fn of(program: &Program) -> Values {
        follow::run(program)
    }

    /// Whether a property may get values that were not seen.
    pub(crate) fn is_open(&self, holder: Holder, property: &str) -> bool {
        [Holder::Cell, Holder::Unit].into_iter().filter(|&one| one.meets(holder)).any(|one| {
            self.open_holders.contains(&one) || self.open.contains(&(one, property.into()))
        })
    }

    /// Where a property gets the values that a test of this holder can see.
    pub(crate) fn settings<'a>(
        &'a self,
        holder: Holder,
        property: &'a str,
    ) -> impl Iterator<Item = &'a Name> {
        let is_wanted = move |it: &&Use| {
            it.test.is_none() && it.holder.meets(holder) && it.property == property
        };
        self.uses.iter().filter(is_wanted).map(|it| &it.word)
    }

    pub(super) fn has_unknown_unit_properties(&self) -> bool {
        self.open_holders.contains(&Holder::Unit)
    }
}

impl Holder {
    pub(crate) fn meets(self, other: Holder) -> bool {
        self == other || self == Holder::Either || other == Holder::Either
    }
}
