//! Reading the clauses of `drawing` forms.

use smol_str::SmolStr;

use super::clauses::{InDrawing, InOpening, InRegion, InWall};
use super::{OpeningRule, RegionRule, Style, VOCABULARY, WallPlace, WallRule};
use crate::diagnostic::Diagnostic;
use crate::drawing::{Colour, LengthUnit, OpeningKind, RoomKind, SolidName};
use crate::plan::Brief;
use crate::program::vocabulary::{Parts, Read, Word};
use crate::program::{Name, Program};
use crate::source::{FileId, Span};
use crate::space::Query;
use crate::syntax::{Node, QueryWord};

pub(super) const CODE: &str = "bad-drawing";
/// Lengths beyond this would lose the tolerance in the rounding of a real.
const LONGEST: f64 = 1e9;

#[derive(Default)]
pub(super) struct Reader {
    pub(super) style: Style,
    pub(super) errors: Vec<Diagnostic>,
    /// Every symbol's name, even if its clause is wrong or another file's symbol hides it.
    pub(super) symbol_names: Vec<Name>,
    pub(super) solid_names: Vec<Name>,
    settings: Vec<(FileId, &'static str, Span)>,
}

pub(super) fn read(program: &Program) -> Reader {
    let mut reader = Reader::default();
    let mut forms: Vec<&Node> = program.drawings.iter().collect();
    forms.sort_by_key(|form| form.span.file != 0);
    for form in forms {
        reader.each(&mut VOCABULARY.form(form), Reader::clause);
    }
    reader.take_unit_of_plans(program);
    reader
}

impl Reader {
    /// A plan's unit is the drawing's too. Like the main file's, it overrides that of a library.
    fn take_unit_of_plans(&mut self, program: &Program) {
        for (unit, span) in Brief::units_in(program) {
            let is_binding = |file| file == 0 || file == span.file;
            let given = self.settings.iter().find(|it| it.1 == "units" && is_binding(it.0));
            match given.zip(self.style.unit) {
                Some((&(.., place), other)) if other != unit => {
                    let message = format!(
                        "this plan is in {}, and the drawing in {}",
                        unit.name(),
                        other.name()
                    );
                    let error = Diagnostic::error(CODE, span, message)
                        .with_label(place, "the drawing takes its unit from here")
                        .with_hint("a program has one unit, and a plan's `units` is enough");
                    self.errors.push(error);
                }
                Some(_) => {}
                None => {
                    self.style.unit = Some(unit);
                    self.settings.push((0, "units", span));
                }
            }
        }
    }

    /// Reads the clauses that are left in a parent, and goes on after one that is wrong.
    pub(super) fn each<'a, W: Word>(
        &mut self,
        parent: &mut Parts<'a>,
        mut read: impl FnMut(&mut Reader, W, &mut Parts<'a>) -> Read<()>,
    ) {
        for clause in parent.clauses() {
            let outcome = clause.and_then(|(word, mut parts)| {
                read(self, word, &mut parts)?;
                parts.end(())
            });
            self.errors.extend(outcome.err());
        }
    }

    fn clause(&mut self, word: InDrawing, parts: &mut Parts) -> Read<()> {
        match word {
            InDrawing::Title => self.setting(text(parts)?, parts, |style| &mut style.title)?,
            InDrawing::Units => {
                self.setting(parts.keyword(&LengthUnit::ALL)?, parts, |style| &mut style.unit)?;
            }
            InDrawing::Storey => {
                self.setting(positive(parts)?, parts, |style| &mut style.storey)?
            }
            InDrawing::Slab => self.setting(positive(parts)?, parts, |style| &mut style.slab)?,
            InDrawing::Region => self.region(parts)?,
            InDrawing::Wall => self.wall(parts)?,
            InDrawing::Opening => self.opening(parts)?,
            InDrawing::Symbol => self.symbol(parts)?,
            InDrawing::Clearance => self.style.clearances.push(query(parts)?),
            InDrawing::Hide => self.style.hidden.push(query(parts)?),
            InDrawing::Clash => self.style.clashes.push((query(parts)?, query(parts)?)),
        }
        Ok(())
    }

    /// The first file to give a setting wins.
    fn setting<T>(
        &mut self,
        value: T,
        parts: &Parts,
        field: fn(&mut Style) -> &mut Option<T>,
    ) -> Read<()> {
        field(&mut self.style).get_or_insert(value);
        let span = parts.span();
        let name = parts.clause.name;
        if let Some(first) = self.settings.iter().find(|it| (it.0, it.1) == (span.file, name)) {
            return Err(Diagnostic::error(CODE, span, format!("this file gives the {name} twice"))
                .with_label(first.2, "first given here"));
        }
        self.settings.push((span.file, name, span));
        Ok(())
    }

    fn region(&mut self, parts: &mut Parts) -> Read<()> {
        let mut rule = RegionRule {
            name: text(parts)?,
            query: query(parts)?,
            colour: None,
            kind: RoomKind::Room,
        };
        self.each(parts, |_, word, option| {
            match word {
                InRegion::Colour => rule.colour = Some(colour(option)?),
                InRegion::Kind => rule.kind = option.keyword(&RoomKind::ALL)?,
            }
            Ok(())
        });
        self.style.regions.push(rule);
        Ok(())
    }

    fn wall(&mut self, parts: &mut Parts) -> Read<()> {
        let mut rule = WallRule {
            name: text(parts)?,
            thickness: positive(parts)?,
            places: Vec::new(),
            outside: false,
            height: None,
            detail: None,
        };
        let errors_before = self.errors.len();
        self.each(parts, |reader, word, option| {
            match word {
                InWall::Between => {
                    rule.places.push(WallPlace::Between(query(option)?, query(option)?));
                }
                InWall::Changes => {
                    let properties = option.several(1, |it| it.argument("a property's name"))?;
                    rule.places
                        .extend(properties.iter().map(|it| WallPlace::Changes(it.to_term())));
                }
                InWall::Around => rule.places.push(WallPlace::Around(query(option)?)),
                InWall::Outside => rule.outside = true,
                InWall::Height => rule.height = Some(positive(option)?),
                InWall::Detail => rule.detail = Some(reader.solid(option)?),
            }
            Ok(())
        });
        if rule.places.is_empty() && self.errors.len() == errors_before {
            let message = "this wall does not say where it stands";
            return Err(Diagnostic::error(CODE, parts.span(), message)
                .with_hint("add (between Query Query), (changes PROPERTY) or (around Query)"));
        }
        self.style.walls.push(rule);
        Ok(())
    }

    fn opening(&mut self, parts: &mut Parts) -> Read<()> {
        let kind = parts.keyword(&OpeningKind::ALL)?;
        let is_query = |next: &Node| next.head().is_none_or(QueryWord::is_meant_by);
        let query = parts.rest.first().is_some_and(is_query).then(|| query(parts)).transpose()?;
        let mut rule =
            OpeningRule { kind, query, label: None, leaves: None, sill: None, height: None };
        self.each(parts, |_, word, option| {
            match word {
                InOpening::Label => rule.label = Some(text(option)?),
                InOpening::Leaves => {
                    let leaves = option.number("1 or 2", |count| count == 1.0 || count == 2.0)?;
                    rule.leaves = Some(leaves as u8);
                }
                InOpening::Sill => {
                    rule.sill = Some(bounded(option, "a length of 0 or more", |it| it >= 0.0)?);
                }
                InOpening::Height => rule.height = Some(positive(option)?),
            }
            Ok(())
        });
        self.style.openings.push(rule);
        Ok(())
    }

    pub(super) fn solid(&mut self, parts: &mut Parts) -> Read<SolidName> {
        let solid = name(parts)?;
        self.solid_names.push(solid.clone());
        Ok(SolidName { name: solid.text, span: solid.span })
    }
}

pub(super) fn name(parts: &mut Parts) -> Read<Name> {
    parts.take("a name", |node| {
        let text = node.as_text().filter(|text| !text.is_empty())?;
        Some(Name { text: text.into(), span: node.span })
    })
}

pub(super) fn text(parts: &mut Parts) -> Read<SmolStr> {
    name(parts).map(|name| name.text)
}

pub(super) fn bounded(parts: &mut Parts, wanted: &str, allowed: impl Fn(f64) -> bool) -> Read<f64> {
    let is_too_long = |node: &&Node| node.as_number().is_some_and(|it| it.abs() > LONGEST);
    match parts.rest.first().filter(is_too_long) {
        Some(node) => Err(parts.expected(node, "a number of at most 1e9")),
        None => parts.number(wanted, allowed),
    }
}

pub(super) fn positive(parts: &mut Parts) -> Read<f64> {
    bounded(parts, "a length above 0", |length| length > crate::term::TOLERANCE)
}

pub(super) fn colour(parts: &mut Parts) -> Read<Colour> {
    let node = parts.argument("a colour")?;
    node.as_text().and_then(Colour::parse).ok_or_else(|| {
        let hint = format!("write \"#rrggbb\", or one of {}", Colour::NAMES.join(", "));
        let error = parts.expected(node, "a colour").with_hint(hint);
        error.with_spelling(node.as_text().unwrap_or_default(), Colour::NAMES)
    })
}

fn query(parts: &mut Parts) -> Read<Query> {
    let node = parts.argument("a Query")?;
    Query::from_term(&node.to_term())
        .map_err(|error| Diagnostic::error(CODE, node.descend(&error.path).span, error.message))
}
