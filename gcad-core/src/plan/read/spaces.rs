//! Reading a `room`, a `corridor` or `stairs`.

use std::ops::Range;

use smol_str::{SmolStr, format_smolstr};

use super::names::Meaning;
use super::{BAD_PLAN, Given, Notes, Reader, numbers, rules, twice, within_limit};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::{Floor, Role, Space, SpaceKind};
use crate::plan::limits;
use crate::plan::needs::{Rule, Size, Traits};
use crate::plan::uses;
use crate::plan::vocabulary::InSpace;
use crate::program::Name;
use crate::program::vocabulary::{Parts, Read};
use crate::source::Span;

/// The spaces that one clause declares, with its options still to be read.
pub(super) struct Described<'a> {
    copies: Range<usize>,
    options: Vec<(InSpace, Parts<'a>)>,
}

/// The `x` and the `y` of a space that may rotate. They are one limit: as given, or else swapped.
struct EitherWay {
    span: Span,
    ways: [Vec<Rule>; 2],
}

impl Reader {
    pub(super) fn space<'a>(
        &mut self,
        mut parts: Parts<'a>,
        kind: SpaceKind,
        floor: &mut Floor,
    ) -> Read<Described<'a>> {
        let name = parts.name("the space's name")?;
        let options = self.opened(parts.clauses());
        let count = match options.iter().find(|(word, _)| *word == InSpace::Count) {
            Some(&(_, mut option)) => Some((count(&mut option)?, option.span())),
            None => None,
        };
        let copies = match self.names.meanings.get(&name.text).cloned() {
            Some(Meaning::Space(space)) => {
                self.names.told_apart.insert(space);
                self.repeat(&name, kind, floor, space..space + 1, count.is_none())?
            }
            Some(Meaning::Counted(copies)) => {
                let is_as_many = count.is_none_or(|(count, _)| count == copies.len());
                self.repeat(&name, kind, floor, copies, is_as_many)?
            }
            // Obstacles are declared after all spaces.
            Some(Meaning::Obstacle) | None => self.declare(&name, kind, count)?,
        };
        copies.clone().for_each(|space| floor.spaces.insert(space));
        Ok(Described { copies, options })
    }

    fn declare(
        &mut self,
        name: &Name,
        kind: SpaceKind,
        count: Option<(usize, Span)>,
    ) -> Read<Range<usize>> {
        let first_copy = self.brief.spaces.len();
        let copies = first_copy..first_copy.saturating_add(count.map_or(1, |(count, _)| count));
        within_limit(copies.end, limits::SPACES, "spaces", name.span)?;
        for (number, space) in (1..).zip(copies.clone()) {
            let counted = count.map(|_| name.text.clone());
            let own_name = match counted {
                Some(_) => format_smolstr!("{}{number}", name.text),
                None => name.text.clone(),
            };
            if self.names.meanings.insert(own_name.clone(), Meaning::Space(space)).is_some() {
                let message =
                    format!("this makes a space {}, and that name is taken", quoted(&own_name));
                return Err(Diagnostic::error(BAD_PLAN, name.span, message));
            }
            self.brief.spaces.push(Space { name: own_name, kind, span: name.span, counted });
            self.brief.needs.traits.push(Traits {
                parts: Some(1),
                usage: None,
                department: None,
                first_copy,
                pieces: None,
            });
        }
        if let Some((_, span)) = count {
            self.names.meanings.insert(name.text.clone(), Meaning::Counted(copies.clone()));
            self.names.counts.push((copies.clone(), span));
        }
        Ok(copies)
    }

    /// Checks a name that is declared again.
    fn repeat(
        &self,
        name: &Name,
        kind: SpaceKind,
        floor: &Floor,
        copies: Range<usize>,
        is_as_many: bool,
    ) -> Read<Range<usize>> {
        // A space whose name was taken is not there.
        let Some(first) = self.brief.spaces.get(copies.start) else { return Ok(0..0) };
        let title = quoted(&name.text);
        if copies.clone().any(|space| floor.spaces.contains(space)) {
            return Err(twice(&format!("{title} on this floor"), name.span, first.span));
        }
        let difference = match (first.kind == kind, is_as_many) {
            (true, true) => return Ok(copies),
            (false, _) => format!("`{}`", first.kind.name()),
            (true, false) => "another count".to_owned(),
        };
        let message = format!("{title} is declared with {difference} on another floor");
        Err(Diagnostic::error(BAD_PLAN, name.span, message)
            .with_label(first.span, "declared here")
            .with_hint("a name repeated on another floor is the same rectangle there"))
    }

    pub(super) fn options(&mut self, Described { copies, options }: Described) {
        let rotate = options.iter().find(|(word, _)| *word == InSpace::Rotate);
        let errors_before = self.errors.len();
        for space in copies {
            let mut given = Given::default();
            let mut either_way =
                rotate.map(|(_, parts)| EitherWay { span: parts.span(), ways: Default::default() });
            for &(word, mut parts) in &options {
                self.attempt(|reader| {
                    match reader.option(space, word, &mut parts, &mut given)? {
                        Some(limit) => reader.limit(parts.span(), space, limit, &mut either_way),
                        None => Ok(()),
                    }?;
                    parts.end(())
                });
            }
            if let Some(EitherWay { span, ways }) = either_way.filter(|it| !it.ways[0].is_empty()) {
                self.state(span, Rule::Any(ways.map(Rule::All).into()), Role::Limit(space));
            }
            // The next copy would only repeat the errors.
            if self.errors.len() > errors_before {
                return;
            }
        }
    }

    /// Notes a trait of a space, or gives the limit that the option is.
    fn option(
        &mut self,
        space: usize,
        word: InSpace,
        parts: &mut Parts,
        given: &mut Given,
    ) -> Read<Option<Rule>> {
        let scale = self.scale;
        scale.allow(parts)?;
        let traits = &mut self.brief.needs.traits[space];
        match word {
            InSpace::Area => return rules::size(scale, space, Size::Area, parts).map(Some),
            InSpace::X => return rules::size(scale, space, Size::X, parts).map(Some),
            InSpace::Y => return rules::size(scale, space, Size::Y, parts).map(Some),
            InSpace::MinSide => return rules::min_side(scale, space, parts).map(Some),
            InSpace::Aspect => return rules::aspect(scale, space, parts).map(Some),
            InSpace::Window => return Ok(Some(Rule::Window { space })),
            InSpace::At => return rules::at(space, parts).map(Some),
            InSpace::Inside => return rules::inside(scale, space, parts).map(Some),
            InSpace::Rotate => return Ok(None),
            InSpace::Count => _ = count(parts)?,
            InSpace::Parts => {
                let is_any = parts.optional_keyword(&[()])?.is_some();
                let most = || numbers::count(parts, "a whole number from 1, or `any`");
                traits.parts = (!is_any).then(most).transpose()?;
            }
            InSpace::Use => {
                let word = parts.name("a use, such as `bedroom`")?;
                traits.usage = Some(uses::canonical(&word.text));
                self.uses.push(word);
            }
            InSpace::Department => {
                traits.department = Some(parts.name("the department's name")?.text);
            }
            InSpace::Pieces => traits.pieces = Some(pieces(parts, &mut self.notes)?),
        }
        given.once(parts).map(|()| None)
    }

    fn limit(
        &mut self,
        span: Span,
        space: usize,
        limit: Rule,
        either_way: &mut Option<EitherWay>,
    ) -> Read<()> {
        self.count_rule(span)?;
        if let Rule::Size { size: size @ (Size::X | Size::Y), range, .. } = limit
            && let Some(either_way) = either_way
        {
            let swapped = if size == Size::X { Size::Y } else { Size::X };
            either_way.ways[0].push(limit);
            either_way.ways[1].push(Rule::Size { space, size: swapped, range });
            either_way.span.start = either_way.span.start.min(span.start);
            either_way.span.end = either_way.span.end.max(span.end);
        } else {
            self.state(span, limit, Role::Limit(space));
        }
        Ok(())
    }
}

fn count(parts: &mut Parts) -> Read<usize> {
    numbers::count(parts, "a whole number from 1")
}

/// The names of pieces of furniture. None at all leaves a room empty.
pub(super) fn pieces(parts: &mut Parts, notes: &mut Notes) -> Read<Vec<SmolStr>> {
    let names = parts.several(0, |parts| parts.name("the name of a piece"))?;
    notes.pieces.extend_from_slice(&names);
    Ok(names.into_iter().map(|name| name.text).collect())
}
