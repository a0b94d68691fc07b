//! From a `plan` form to a [`Brief`]: first its settings, then its floors and spaces, and then what
//! is said about them.

mod boundary;
mod floors;
mod lower;
mod names;
mod numbers;
mod rules;
mod site;
mod spaces;
mod statements;
#[cfg(test)]
mod tests;
mod uses;

use super::brief::{Brief, Role, Space};
use super::limits;
use super::needs::{Furnishing, Rule, Stated};
use super::uses::canonical;
use super::vocabulary::{BAD_PLAN, GRAMMAR, InFurnish, RuleWord, Setting, Statement};
use crate::design::fabric::USUAL_PASSAGE;
use crate::diagnostic::Diagnostic;
use crate::limits::MOST_DIAGNOSTICS;
use crate::plan::interval::Interval;
use crate::program::vocabulary::{Parts, Read, Word};
use crate::program::{Name, Program};
use crate::source::Span;
use crate::space::LengthUnit;
use crate::syntax::Node;
use crate::text::grouped;

use names::Names;
use numbers::Scale;
pub(super) use numbers::{ADD_UNITS, offer_units};

/// The code of an error for passing one of the [`limits`].
const OVER_LIMIT: &str = "plan-limit";
/// The code of an error for limits that nothing can meet.
pub(super) const CONTRADICTION: &str = "plan-contradiction";

/// Defaults of a plan with a unit, in metres.
const MODULE: f64 = 0.05;
const PARTITION: f64 = 0.1;

struct Reader {
    brief: Brief,
    scale: Scale,
    names: Names,
    errors: Vec<Diagnostic>,
    notes: Notes,
    rules_read: usize,
    /// The plan's clauses that may be given only once.
    given: Given,
    /// Each word that a `use` gives to a space.
    uses: Vec<Name>,
}

/// What only the rest of the program can settle.
#[derive(Default)]
pub(super) struct Notes {
    /// Each use that is nearly a known one, with the warning for it.
    pub(super) doubtful_uses: Vec<(Name, Diagnostic)>,
    /// Each name of a piece of furniture.
    pub(super) pieces: Vec<Name>,
}

/// The brief, or all that is wrong with its text.
pub(super) fn brief(form: &Node) -> Result<Brief, Vec<Diagnostic>> {
    with_notes(form).map(|(brief, _)| brief)
}

/// The same, with what the checker still has to look at in a text that has no error.
pub(super) fn with_notes(form: &Node) -> Result<(Brief, Notes), Vec<Diagnostic>> {
    Reader::of(form).map_err(|error| vec![error])?.finish()
}

/// The spaces that can be made out, however wrong the rest is.
pub(super) fn declared_spaces(form: &Node) -> Vec<Space> {
    Reader::of(form).map(|reader| reader.brief.spaces).unwrap_or_default()
}

/// The brief with more rules, or with another `minimize`. If `shown` is given, sizes are in a unit
/// of which one module is so many.
pub(super) fn amended(
    brief: &Brief,
    forms: &[Node],
    shown: Option<f64>,
) -> Result<Brief, Vec<Diagnostic>> {
    let mut reader = Reader::new(brief.clone());
    reader.scale.plan_name = None;
    reader.scale.shown = shown.map(|it| if brief.is_real() { it / brief.module } else { it });
    for node in forms {
        let added = reader.brief.clauses.len();
        reader.attempt(|reader| match node.head().filter(|head| Setting::named(head).is_some()) {
            Some(head) => {
                let message = format!("`{head}` can only be changed in the file");
                Err(Diagnostic::error(BAD_PLAN, node.span, message))
            }
            None => reader.statement_or_rule(node),
        });
        let Brief { typed, clauses, .. } = &mut reader.brief;
        typed.extend((added..clauses.len()).map(|clause| (clause, node.to_term().to_string())));
    }
    reader.finish().map(|(brief, _)| brief)
}

impl Brief {
    /// The unit of each plan that states one, with the place of its word.
    pub(crate) fn units_in(program: &Program) -> impl Iterator<Item = (LengthUnit, Span)> {
        program.plans.iter().filter_map(|(_, form)| {
            let mut clauses = GRAMMAR.form(form).rest.iter().filter(|it| is_setting(it));
            clauses.find_map(|node| {
                let (word, mut parts) = GRAMMAR.open::<Setting>(node, "plan").ok()?;
                (word == Setting::Units).then_some(())?;
                Some((parts.keyword(&LengthUnit::ALL).ok()?, node.descend(&[1]).span))
            })
        })
    }
}

fn is_setting(node: &Node) -> bool {
    node.head().and_then(Setting::named).is_some()
}

impl Reader {
    fn new(brief: Brief) -> Reader {
        Reader {
            scale: Scale { unit: brief.needs.unit, plan_name: Some(brief.span), shown: None },
            names: Names::of(&brief),
            brief,
            errors: Vec::new(),
            notes: Notes::default(),
            rules_read: 0,
            given: Given::default(),
            uses: Vec::new(),
        }
    }

    fn of(form: &Node) -> Read<Reader> {
        let mut parts = GRAMMAR.form(form);
        let mut reader = Reader::new(Brief::empty(parts.name("the plan's name")?));
        let (settings, others): (Vec<_>, Vec<_>) = parts.rest.iter().partition(|it| is_setting(it));
        let mut settings =
            reader.opened(settings.into_iter().map(|node| GRAMMAR.open(node, "plan")));
        // What a number means depends on the unit, and a floor on the module.
        settings.sort_by_key(|&(word, _)| (word != Setting::Units, word == Setting::Floor));
        let mut floors = Vec::new();
        for (word, parts) in settings {
            reader.attempt(|reader| reader.setting(word, parts, &mut floors));
            if word == Setting::Units && !reader.brief.is_real() {
                return Ok(reader);
            }
        }
        // With a space unread, every rule about it would be blamed as well.
        if reader.errors.is_empty() {
            reader.describe(floors);
            for node in others {
                reader.attempt(|reader| reader.statement_or_rule(node));
            }
            reader.order_copies();
            reader.settle_uses();
        }
        Ok(reader)
    }

    fn finish(mut self) -> Result<(Brief, Notes), Vec<Diagnostic>> {
        // One `units` mends them all.
        let mut lacks_unit = false;
        self.errors.retain(|error| {
            error.code != numbers::NEEDS_UNITS || !std::mem::replace(&mut lacks_unit, true)
        });
        if self.errors.is_empty() { Ok((self.brief, self.notes)) } else { Err(self.errors) }
    }

    /// Notes what goes wrong in one step, so that the next can still be read.
    fn attempt(&mut self, step: impl FnOnce(&mut Reader) -> Read<()>) {
        let is_over_limit = self.errors.last().is_some_and(|error| error.code == OVER_LIMIT);
        if self.errors.len() <= MOST_DIAGNOSTICS && !is_over_limit {
            let error = step(self).err();
            self.errors.extend(error);
        }
    }

    /// The clauses that could be opened. The errors of the others are noted.
    fn opened<T>(&mut self, clauses: impl IntoIterator<Item = Read<T>>) -> Vec<T> {
        let mut opened = Vec::new();
        for clause in clauses {
            self.attempt(|_| clause.map(|clause| opened.push(clause)));
        }
        opened
    }

    fn setting<'a>(
        &mut self,
        word: Setting,
        mut parts: Parts<'a>,
        floors: &mut Vec<floors::Declared<'a>>,
    ) -> Read<()> {
        self.scale.allow(&parts)?;
        if word != Setting::Floor {
            self.given.once(&parts)?;
        }
        match word {
            Setting::Units => {
                self.scale.unit = Some(parts.keyword(&LengthUnit::ALL)?);
                self.brief.needs.unit = self.scale.unit;
                self.brief.module = self.scale.metres(MODULE);
                self.brief.needs.partition = self.scale.metres(PARTITION);
                self.brief.extent = [Interval::new(1, limits::SIDE); 2];
            }
            Setting::Module => {
                // A shorter module would bring edges within the tolerance of each other.
                let is_length = |length| (1e-4..=limits::FACTOR).contains(&length);
                self.brief.module = parts.number("a length from 0.0001 to 1e9", is_length)?;
            }
            Setting::Partition => self.brief.needs.partition = self.scale.length(&mut parts)?,
            Setting::Floor => floors.push(self.floor(&mut parts)?),
            Setting::Furnish => self.brief.needs.furnishing = Some(self.furnishing(&mut parts)?),
        }
        parts.end(())
    }

    fn furnishing(&mut self, parts: &mut Parts) -> Read<Furnishing> {
        let passage = self.scale.metres(USUAL_PASSAGE);
        let mut furnishing = Furnishing { passage, lists: Vec::new() };
        let mut given = Given::default();
        let mut listed: Vec<Name> = Vec::new();
        for clause in parts.clauses() {
            let (word, mut option) = clause?;
            match word {
                InFurnish::Passage => {
                    given.once(&option)?;
                    furnishing.passage = self.scale.positive(&mut option)?;
                }
                InFurnish::Use => {
                    let word = option.name("a use")?;
                    let usage = canonical(&word.text);
                    if let Some(first) = listed.iter().find(|first| first.text == usage) {
                        return Err(twice("the list of this use", word.span, first.span));
                    }
                    listed.push(Name { text: usage.clone(), span: word.span });
                    furnishing.lists.push((usage, spaces::pieces(&mut option, &mut self.notes)?));
                }
            }
            option.end(())?;
        }
        Ok(furnishing)
    }

    fn statement_or_rule(&mut self, node: &Node) -> Read<()> {
        if node.head().and_then(Statement::named).is_some() {
            let (word, parts) = GRAMMAR.open(node, "plan")?;
            return self.statement(word, parts);
        }
        let (word, parts) = GRAMMAR.open::<RuleWord>(node, "plan")?;
        for rule in self.for_each_copy(|reader| reader.rule(word, parts))? {
            self.state(node.span, rule, Role::Rule);
        }
        Ok(())
    }

    /// Adds a rule that stands by itself.
    fn state(&mut self, span: Span, rule: Rule, role: Role) {
        self.brief.add_clause(span, &rule, role);
        self.brief.needs.rules.push(Stated { span, rule });
    }

    fn count_rule(&mut self, span: Span) -> Read<()> {
        self.rules_read += 1;
        within_limit(self.rules_read, limits::RULES, "rules and limits", span)
    }
}

/// The clauses met so far among those that may stand only once in their parent.
#[derive(Default)]
struct Given(Vec<(&'static str, Span)>);

impl Given {
    fn once(&mut self, parts: &Parts) -> Read<()> {
        let name = parts.clause.name;
        if let Some(&(_, first)) = self.0.iter().find(|(given, _)| *given == name) {
            return Err(twice(&format!("`{name}`"), parts.span(), first));
        }
        self.0.push((name, parts.span()));
        Ok(())
    }
}

fn twice(what: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::error(BAD_PLAN, span, format!("{what} is given twice"))
        .with_label(first, "first given here")
}

fn within_limit(count: usize, limit: usize, things: &str, span: Span) -> Read<()> {
    if count <= limit {
        return Ok(());
    }
    let message = format!("a plan has at most {} {things}", grouped(limit as f64));
    Err(Diagnostic::error(OVER_LIMIT, span, message))
}
