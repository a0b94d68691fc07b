//! Warnings about Queries and look-ups that can never succeed.
//!
//! A warning is given only where all values of a property are known. A name or a value that `G_SBS`
//! or `G_ADDPR` could put in during the run is taken as possible.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use super::data::{Atom, Data, PLAN_PROPERTIES};
use super::flow::{Flow, Purpose};
use crate::diagnostic::{Diagnostic, Edit, quoted};
use crate::program::{Formula, Program};
use crate::source::Span;
use crate::syntax::{Node, QueryForm};

/// Placeholders of `G_SBS` that are looked for among a property's values, so that the check stays linear.
const MOST_HOLES: usize = 100;

pub(super) fn check(program: &Program, flow: &Flow, data: &Data, found: &mut Findings) {
    look_ups(program, flow, found);
    let known = Known::of(program, flow, data);
    let mut explained = FxHashSet::default();
    for &(name, value) in &data.tests {
        if found.wants_warnings()
            && let Some(warning) = known.mismatch(name, value)
        {
            explained.insert(name.span);
            found.warn(|| warning);
        }
    }
    // A library's Queries speak of what its users will build.
    if !program.has_goal() {
        return;
    }
    let mut report = |warning: Diagnostic| {
        if warning.span.file == 0 || !warning.fixes.is_empty() {
            found.warn(|| warning);
        }
    };
    let queries = flow.uses.iter().filter(|(_, want)| want.purpose == Purpose::UnitQuery);
    let unmet = queries.filter_map(|&(query, want)| Some((known.unmet(query)?, want.at)));
    for ((name, value), at) in unmet.take(crate::limits::MOST_DIAGNOSTICS) {
        if known.is_set(name) && explained.insert(name.span) {
            report(known.unmet_warning(name, value, at));
        }
    }
    let unset = data
        .tests
        .iter()
        .filter(|(name, _)| !known.is_set(name) && !explained.contains(&name.span));
    for (name, _) in unset.take(crate::limits::MOST_DIAGNOSTICS) {
        let word = name.as_text().unwrap_or_default();
        let names = data.pairs.keys().filter_map(|name| name.text());
        let names = names.chain(data.unit_pairs.iter().filter_map(|pair| pair.name.as_text()));
        let warning = Diagnostic::warning(
            "unset-property",
            name.span,
            format!("nothing sets the property {}", quoted(word)),
        );
        report(
            warning
                .with_hint("a test of a missing property is always false")
                .with_spelling(word, names.chain(known.planned.iter().copied())),
        );
    }
}

/// Each value that a name is given, with one place where that happens. Elements of a list count too.
type Values<'a> = FxHashMap<Atom<'a>, Span>;

struct Known<'a> {
    program: &'a Program,
    data: &'a Data<'a>,
    /// The tested or numbered properties that Units are written with.
    of_units: FxHashMap<Atom<'a>, Values<'a>>,
    /// The other properties, where a number tests them.
    of_cells: FxHashMap<Atom<'a>, Values<'a>>,
    /// The names that Units get at run time, or `None` if those could be any.
    added: Option<FxHashSet<Atom<'a>>>,
    /// The atoms that `G_SBS` replaces, or `None` if those could be any.
    holes: Option<FxHashSet<Atom<'a>>>,
    planned: &'static [&'static str],
}

impl<'a> Known<'a> {
    fn of(program: &'a Program, flow: &Flow<'a>, data: &'a Data<'a>) -> Known<'a> {
        let note = |values: &mut Values<'a>, value: &'a Node| {
            for part in std::iter::once(value).chain(value.items()) {
                values.extend(Atom::of(part).map(|atom| (atom, part.span)));
            }
        };
        let planned: &[&str] = if program.plans.is_empty() { &[] } else { &PLAN_PROPERTIES };
        let tested: FxHashSet<Atom> =
            data.tests.iter().filter_map(|(name, _)| Atom::of(name)).collect();
        let mut of_units: FxHashMap<Atom, Values> = FxHashMap::default();
        for property in &data.unit_pairs {
            if let Some(name) = Atom::of(&property.name)
                .filter(|name| tested.contains(name) || name.text().is_none())
            {
                note(of_units.entry(name).or_default(), &property.value);
            }
        }
        for (_, plan) in &program.plans {
            note(of_units.entry(Atom::Text("ID")).or_default(), plan.descend(&[1]));
        }
        let mut of_cells: FxHashMap<Atom, Values> = FxHashMap::default();
        for name in data
            .tests
            .iter()
            .filter(|(_, value)| value.as_number().is_some())
            .filter_map(|(name, _)| Atom::of(name))
        {
            of_cells.entry(name).or_insert_with(|| {
                let mut values = Values::default();
                data.pairs
                    .get(&name)
                    .into_iter()
                    .flatten()
                    .for_each(|value| note(&mut values, value));
                values
            });
        }
        let arguments =
            |formula: Formula, name: &str, position: usize| -> Option<FxHashSet<Atom>> {
                let calls = flow.calls.iter().filter(|(called, _)| *called == formula);
                calls
                    .map(|(_, arguments)| Atom::of(arguments[position]?))
                    .collect::<Option<_>>()
                    .filter(|_| !data.words.contains(name))
            };
        let inputs = program.definitions.iter().flat_map(|definition| &definition.inputs);
        let added = arguments(Formula::AddProperty, "G_ADDPR", 0).map(|mut added| {
            added.extend(inputs.map(|input| Atom::Text(&input.text)).chain([Atom::Text("UCS")]));
            added
        });
        Known {
            program,
            data,
            of_units,
            of_cells,
            added,
            holes: arguments(Formula::Substitute, "G_SBS", 1),
            planned,
        }
    }

    fn is_set(&self, name: &Node) -> bool {
        let Some(word) = name.as_text() else { return true };
        let atom = Atom::Text(word);
        self.data.loose.contains(word)
            || self.data.pairs.contains_key(&atom)
            || self.of_units.contains_key(&atom)
            || self.planned.contains(&word)
    }

    /// A test for `1` of a property that is only ever `1.0`, or the other way round.
    fn mismatch(&self, name: &Node, value: &Node) -> Option<Diagnostic> {
        let key = Atom::of(name)?;
        let holes = self.holes.as_ref()?;
        let is_computed = |key| {
            holes.contains(&key) || self.added.as_ref().is_none_or(|added| added.contains(&key))
        };
        if is_computed(key) || key.text().is_some_and(|word| self.data.loose.contains(word)) {
            return None;
        }
        let is_a_name =
            |key| self.data.pairs.contains_key(&key) || self.of_units.contains_key(&key);
        if let Some(twin) = key.twin().filter(|&twin| is_a_name(twin) && !is_a_name(key)) {
            return Some(integer_or_real(self.program, name, twin, None));
        }
        let wanted = Atom::of(value).filter(|wanted| !holes.contains(wanted))?;
        let twin = wanted.twin()?;
        let tables = [self.of_cells.get(&key), self.of_units.get(&key)];
        let find =
            |atom: &Atom| tables.iter().flatten().find_map(|values| values.get(atom).copied());
        let other = find(&twin).filter(|_| {
            find(&wanted).is_none()
                && !holes.iter().take(MOST_HOLES).any(|hole| find(hole).is_some())
        })?;
        Some(integer_or_real(self.program, value, twin, Some(other)))
    }

    /// A test that no Unit passes and that the Query cannot do without.
    fn unmet<'n>(&self, query: &'n Node) -> Option<(&'n Node, &'n Node)> {
        match query.as_query()? {
            QueryForm::And(operands) => operands.iter().find_map(|operand| self.unmet(operand)),
            QueryForm::Or(operands) => operands
                .iter()
                .map(|operand| self.unmet(operand))
                .reduce(|first, next| next.and(first))?,
            QueryForm::Test { name, value } => {
                let key = Atom::of(name)?;
                let wanted = Atom::of(value)?;
                let is_met = self.added.as_ref()?.contains(&key)
                    || self.of_units.get(&key).is_some_and(|values| values.contains_key(&wanted));
                (!is_met).then_some((name, value))
            }
            QueryForm::Not(_) => None,
        }
    }

    fn unmet_warning(&self, name: &Node, value: &Node, at: Span) -> Diagnostic {
        let message = format!(
            "no Unit has the property ({} {}), so this Instance has nothing to copy",
            name.to_term().brief(),
            value.to_term().brief()
        );
        let values = Atom::of(name)
            .and_then(|name| self.of_units.get(&name))
            .into_iter()
            .flat_map(Values::keys);
        let warning = Diagnostic::warning("unmet-instance", value.span, message)
            .with_hint("an Instance finds its Unit by the Unit's properties, not by the name of its definition")
            .with_spelling(value.as_text().unwrap_or_default(), values.filter_map(|value| value.text()));
        if at.covers(value.span) { warning } else { warning.with_label(at, "the Instance's Query") }
    }
}

/// `G_PL` and `G_SBS` looking for `1` in a list that has only `1.0`.
#[expect(clippy::wildcard_enum_match_arm, reason = "only two formulae come this far")]
fn look_ups(program: &Program, flow: &Flow, found: &mut Findings) {
    let mut atoms_of: FxHashMap<(Span, bool), Values> = FxHashMap::default();
    for &(formula, arguments) in &flow.calls {
        let (Formula::Property | Formula::Substitute, [Some(list), Some(key)]) =
            (formula, arguments)
        else {
            continue;
        };
        let Some((wanted, twin)) = Atom::of(key).and_then(|wanted| Some((wanted, wanted.twin()?)))
        else {
            continue;
        };
        let atoms =
            atoms_of.entry((list.span, formula == Formula::Property)).or_insert_with(|| {
                let mut atoms = Values::default();
                let mut note = |part| atoms.extend(Atom::of(part).map(|atom| (atom, part.span)));
                match formula {
                    Formula::Property => {
                        list.items().iter().for_each(|pair| note(pair.descend(&[0])))
                    }
                    _ => list.each(&mut note),
                }
                atoms
            });
        if let Some(&other) = atoms.get(&twin).filter(|_| !atoms.contains_key(&wanted)) {
            found.warn(|| integer_or_real(program, key, twin, Some(other)));
        }
    }
}

fn integer_or_real(
    program: &Program,
    number: &Node,
    twin: Atom,
    other: Option<Span>,
) -> Diagnostic {
    let written = program.sources.text(number.span);
    let twin = match twin {
        Atom::Int(value) => value.to_string(),
        Atom::Real(_) | Atom::Text(_) => format!("{written}.0"),
    };
    let message =
        format!("{} never matches here, because only `{twin}` is there to find", quoted(written));
    let warning = Diagnostic::warning("integer-or-real", number.span, message)
        .with_hint(
            "an integer and a real are different terms in Queries, property names, G_PL and G_SBS",
        )
        .with_fix(format!("Change to `{twin}`"), vec![Edit::replace(number.span, twin)]);
    other.into_iter().fold(warning, |warning, span| warning.with_label(span, "written here"))
}
