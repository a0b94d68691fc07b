//! Warnings about words and numbers that were followed to where they can never serve.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Findings;
use super::values::{Among, EmptyRange, Holder, LookUp, Test, Use, Values};
use crate::diagnostic::{Diagnostic, Edit, closest, quoted};
use crate::program::Program;
use crate::source::Span;
use crate::text::{printable, shortened};

pub(super) fn check(program: &Program, found: &mut Findings) {
    let values = Values::of(program);
    let faulty: FxHashSet<Span> =
        found.all.iter().filter(|it| it.is_error()).map(|it| it.span).collect();
    let mut seen = FxHashSet::default();
    let mut warnings: Vec<Diagnostic> =
        values.empty_ranges.iter().map(|range| empty_range(program, range)).collect();
    // After an error a value may have been lost, and a library's words are for its users to match.
    if faulty.is_empty() && program.has_goal() {
        let mut by_property: FxHashMap<&str, Vec<&Use>> = FxHashMap::default();
        values.uses.iter().for_each(|it| by_property.entry(&it.property).or_default().push(it));
        for (name, uses) in by_property {
            warnings.extend(Property::new(program, &values, name, &uses).warnings());
        }
        let look_ups =
            values.look_ups.iter().filter(|it| it.must_find && seen.insert(it.word.span));
        warnings.extend(
            look_ups.filter_map(|it| failed_look_up(program, &values, it)).take(MOST_SUSPECTS),
        );
    }
    warnings.sort_by_key(|warning| warning.span);
    warnings.dedup_by_key(|warning| warning.span);
    warnings.into_iter().filter(|it| !faulty.contains(&it.span)).for_each(|it| found.warn(|| it));
}

/// The words of one property for which a likelier spelling is looked for, which compares each with all.
const MOST_SUSPECTS: usize = 200;

/// All that sets or tests one property.
struct Property<'a> {
    program: &'a Program,
    values: &'a Values,
    name: &'a str,
    uses: &'a [&'a Use],
    /// The places where each word is set.
    set: FxHashMap<&'a str, Vec<&'a Use>>,
    tested: FxHashSet<&'a str>,
}

impl<'a> Property<'a> {
    fn new(
        program: &'a Program,
        values: &'a Values,
        name: &'a str,
        uses: &'a [&'a Use],
    ) -> Property<'a> {
        let mut property = Property {
            program,
            values,
            name,
            uses,
            set: FxHashMap::default(),
            tested: FxHashSet::default(),
        };
        for &it in uses {
            match it.test {
                Some(_) => property.tested.extend([it.word.text.as_str()]),
                None => property.set.entry(&it.word.text).or_default().push(it),
            }
        }
        property
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut explained = FxHashSet::default();
        let lone = self.uses.iter().filter(|it| it.test.is_none() && self.is_lone(&it.word.text));
        for (setting, meant) in
            lone.take(MOST_SUSPECTS).filter_map(|it| Some((it, self.meant_by(it)?)))
        {
            explained.insert(meant);
            let message = format!("nothing asks for {}", self.pair(&setting.word.text));
            let warning = Diagnostic::warning("unknown-value", setting.word.span, message);
            warnings.push(warning.with_spelling(&setting.word.text, [meant]));
        }
        let unmet = self
            .uses
            .iter()
            .filter(|it| !explained.contains(it.word.text.as_str()) && self.is_unmet(it));
        warnings.extend(unmet.take(MOST_SUSPECTS).filter_map(|it| self.unmet(it, it.test?)));
        warnings
    }

    /// Whether a word is set in one place and tested nowhere.
    fn is_lone(&self, word: &str) -> bool {
        let settings = &self.set[word];
        !self.tested.contains(word)
            && settings.iter().all(|it| it.word.span == settings[0].word.span)
    }

    /// The word that a lone setting is a slip for: one that is tested, and written more often.
    fn meant_by(&self, setting: &Use) -> Option<&'a str> {
        let word = setting.word.text.as_str();
        let meant =
            closest(word, self.tested.iter().copied()).filter(|meant| is_slip(word, meant))?;
        let is_likelier = match self.set.contains_key(meant) {
            // Two Units may well have like names, and a plan's rooms are checked against its rules.
            true => setting.holder == Holder::Cell && !self.is_in_plan(setting.word.span),
            false => self.times_written(meant) > self.times_written(word),
        };
        (is_likelier && !self.values.has_unknown_tests).then_some(meant)
    }

    fn times_written(&self, word: &str) -> usize {
        let mut count = 0;
        for form in self.program.trees.iter().flat_map(|tree| &tree.forms) {
            form.each(&mut |node| count += usize::from(node.as_text() == Some(word)));
        }
        count
    }

    fn is_in_plan(&self, span: Span) -> bool {
        self.program.plans.iter().any(|(_, plan)| plan.span.covers(span))
    }

    fn is_unmet(&self, test: &Use) -> bool {
        let is_set = |word: &str| {
            self.set.get(word).is_some_and(|all| all.iter().any(|it| it.holder.meets(test.holder)))
        };
        // `(room bed (count 2))` makes bed1 and bed2.
        let stem = test.word.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_counted = || {
            self.set.get(stem).is_some_and(|all| all.iter().any(|it| self.is_in_plan(it.word.span)))
        };
        // A plan gives its spaces, doors and furniture more properties than its text shows.
        let may_be_planned =
            !self.program.plans.is_empty() && !matches!(self.name, "ID" | "ROOM" | "FLOOR");
        test.test.is_some_and(|test| test.is_reached)
            && !is_set(&test.word.text)
            && !is_counted()
            && !may_be_planned
            && !self.values.is_open(test.holder, self.name)
    }

    fn unmet(&self, it: &Use, test: Test) -> Option<Diagnostic> {
        let mut known: Vec<&str> = (self.set.iter())
            .filter(|(_, settings)| settings.iter().any(|setting| setting.holder.meets(it.holder)))
            .map(|(&word, _)| word)
            .collect();
        known.sort();
        let pair = self.pair(&it.word.text);
        let is_for_instance = it.holder == Holder::Unit && test.is_needed;
        let mut warning = match is_for_instance {
            true => {
                let message = format!(
                    "no Unit has the property {pair}, so this Instance has nothing to copy"
                );
                Diagnostic::warning("unmet-instance", it.word.span, message)
            }
            false => {
                Diagnostic::warning("unknown-value", it.word.span, format!("nothing sets {pair}"))
            }
        };
        if !known.is_empty() {
            let list = shortened(&known.join(", "), 200);
            warning = warning.with_hint(format!(
                "the values of {} are {}",
                printable(self.name),
                printable(&list)
            ));
        }
        if !test.at.covers(it.word.span) {
            warning = warning.with_label(test.at, "asked for here");
        }
        // A library may ask for what this program has no use for, and so may an alternative.
        let is_certain =
            test.is_needed && it.word.span.file == 0 && (is_for_instance || !known.is_empty());
        let warning = warning.with_spelling(&it.word.text, known);
        (is_certain || !warning.fixes.is_empty()).then_some(warning)
    }

    fn pair(&self, word: &str) -> String {
        use crate::term::Term;
        Term::list([Term::text(self.name), Term::text(word)]).brief()
    }
}

/// Whether one word can hardly be anything but a slip for another: in case, or by one letter that is
/// not of the kind which tells names apart, as in BATH and PATH, BED1 and BED2, or ROOM and ROOMS.
fn is_slip(word: &str, meant: &str) -> bool {
    /// Short words are often one letter apart on purpose. Both lengths were chosen by eye.
    const SHORTEST: usize = 4;
    const SHORTEST_WITH_A_WRONG_LETTER: usize = 6;
    let [word, meant] = [word, meant].map(|it| it.to_lowercase().chars().collect::<Vec<_>>());
    let front = word.iter().zip(&meant).take_while(|(a, b)| a == b).count();
    let back = word[front..]
        .iter()
        .rev()
        .zip(meant[front..].iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let is_whole_part = |all: &[char]| front > 0 && !all[front - 1].is_alphabetic();
    match (&word[front..word.len() - back], &meant[front..meant.len() - back]) {
        ([], []) => true,
        _ if meant.len() < SHORTEST || is_whole_part(&meant) => false,
        ([a, b], [c, d]) => a == d && b == c && a.is_alphabetic() && b.is_alphabetic(),
        ([odd], []) | ([], [odd]) => odd.is_alphabetic() && front > 0 && (back > 0 || *odd != 's'),
        ([a], [b]) => {
            a.is_alphabetic()
                && b.is_alphabetic()
                && front > 0
                && back > 0
                && meant.len() >= SHORTEST_WITH_A_WRONG_LETTER
        }
        _ => false,
    }
}

fn failed_look_up(program: &Program, values: &Values, look_up: &LookUp) -> Option<Diagnostic> {
    let word = look_up.word.text.as_str();
    let warning =
        |message: String| Diagnostic::warning("unknown-value", look_up.word.span, message);
    match &look_up.among {
        Among::Units if !program.by_name.contains_key(word) => Some(
            warning(format!(
                "this is applied as a Unit's name, and no Unit is named {}",
                quoted(word)
            ))
            .with_spelling(word, program.written().map(|unit| unit.name.text.as_str())),
        ),
        Among::UnitProperties
            if word != "UCS"
                && !values.has_unknown_unit_properties()
                && !values.unit_properties.contains(word) =>
        {
            Some(
                warning(format!(
                    "`G_IUPR` looks for this, and no Unit has the property {}",
                    quoted(word)
                ))
                .with_spelling(word, values.unit_properties.iter().map(|name| name.as_str())),
            )
        }
        // A missing key is a common way to rule a choice out.
        Among::Keys(keys) => keys.iter().find(|key| is_slip(word, key)).map(|key| {
            warning(format!("`G_PL` looks for this in a list that has no {}", quoted(word)))
                .with_spelling(word, [key.as_str()])
        }),
        Among::Units | Among::UnitProperties | Among::Symbols(_) | Among::TestedProperties => None,
    }
}

fn empty_range(program: &Program, range: &EmptyRange) -> Diagnostic {
    let text = |span: Span| program.sources.text(span);
    match *range {
        EmptyRange::Backwards { low, high } => {
            let message = format!(
                "nothing lies from {} up to {}, so this always fails",
                quoted(text(low)),
                quoted(text(high))
            );
            Diagnostic::warning("empty-range", low, message)
                .with_label(high, "the upper bound")
                .with_hint("the lower bound comes first")
                .with_fix(
                    "Swap the bounds",
                    vec![Edit::replace(low, text(high)), Edit::replace(high, text(low))],
                )
        }
        EmptyRange::Step(step) => Diagnostic::warning(
            "empty-range",
            step,
            "the step of `G_IN` must be above 0, so this always fails",
        ),
    }
}
