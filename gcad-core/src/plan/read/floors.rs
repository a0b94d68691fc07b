//! Reading floors: first the names that they declare, then what they say of each.

use super::names::Meaning;
use super::site::Survey;
use super::spaces::Described;
use super::{BAD_PLAN, CONTRADICTION, Reader, rules, twice, within_limit};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::{Floor, Role, SpaceKind};
use crate::plan::layout::{Spaces, X, Y};
use crate::plan::limits;
use crate::plan::needs::{Rule, Size};
use crate::plan::vocabulary::InFloor;
use crate::program::vocabulary::{Parts, Read};

/// A floor whose names are known, and whose other clauses are still to be read.
pub(super) struct Declared<'a> {
    spaces: Vec<Described<'a>>,
    clauses: Vec<(InFloor, Parts<'a>)>,
}

impl Reader {
    pub(super) fn floor<'a>(&mut self, parts: &mut Parts<'a>) -> Read<Declared<'a>> {
        let name = parts.name("the floor's name")?;
        let title = format!("the floor {}", quoted(&name.text));
        if let Some(first) = self.brief.floors.iter().find(|floor| floor.name == name.text) {
            return Err(twice(&title, name.span, first.span));
        }
        within_limit(self.brief.floors.len() + 1, limits::FLOORS, "floors", name.span)?;
        let spaces = Spaces::default();
        let mut floor = Floor { name: name.text, span: name.span, spaces, has_gaps: false };
        let mut declared = Declared { spaces: Vec::new(), clauses: Vec::new() };
        for (word, clause) in self.opened(parts.clauses()) {
            let kinds = [
                (InFloor::Room, SpaceKind::Room),
                (InFloor::Corridor, SpaceKind::Corridor),
                (InFloor::Stairs, SpaceKind::Stairs),
            ];
            match kinds.into_iter().find(|&(its_word, _)| its_word == word) {
                Some((_, kind)) => self.attempt(|reader| {
                    reader.space(clause, kind, &mut floor).map(|it| declared.spaces.push(it))
                }),
                None => declared.clauses.push((word, clause)),
            }
        }
        if floor.spaces().next().is_none() && self.errors.is_empty() {
            let error = Diagnostic::error(BAD_PLAN, floor.span, format!("{title} has no spaces"));
            return Err(error.with_hint("add a `(room NAME ...)` to it"));
        }
        self.brief.floors.push(floor);
        Ok(declared)
    }

    /// Reads what the floors say of their spaces and of themselves, now that all spaces are known.
    pub(super) fn describe(&mut self, floors: Vec<Declared>) {
        self.brief.forget_weights();
        self.brief.pair_up();
        for (index, floor) in floors.into_iter().enumerate() {
            floor.spaces.into_iter().for_each(|space| self.options(space));
            let mut survey = Survey::default();
            for (word, parts) in floor.clauses {
                self.attempt(|reader| reader.floor_clause(index, word, parts, &mut survey));
            }
            if self.brief.is_real() && self.errors.is_empty() {
                self.add_site(index, survey);
            }
        }
        if self.errors.is_empty() {
            self.attempt(Reader::check_contour);
        }
    }

    fn floor_clause(
        &mut self,
        floor: usize,
        word: InFloor,
        mut parts: Parts,
        survey: &mut Survey,
    ) -> Read<()> {
        let scale = self.scale;
        let contour = self.brief.contour();
        if word == InFloor::Obstacle {
            self.declare_obstacle(parts)?;
        }
        scale.allow(&parts)?;
        self.count_rule(parts.span())?;
        match word {
            InFloor::Outline => survey.outline(scale, &mut parts)?,
            InFloor::X if self.brief.is_real() => survey.side(X, scale, &mut parts)?,
            InFloor::Y if self.brief.is_real() => survey.side(Y, scale, &mut parts)?,
            InFloor::X => self.narrow_contour(X, &mut parts)?,
            InFloor::Y => self.narrow_contour(Y, &mut parts)?,
            InFloor::Area => {
                let limit = rules::size(scale, contour, Size::Area, &mut parts)?;
                self.limit_contour(&parts, &limit)?;
            }
            InFloor::MinSide => {
                let limit = rules::min_side(scale, contour, &mut parts)?;
                self.limit_contour(&parts, &limit)?;
            }
            InFloor::Aspect => {
                let limit = rules::aspect(scale, contour, &mut parts)?;
                self.limit_contour(&parts, &limit)?;
            }
            InFloor::Obstacle => survey.obstacle(scale, &mut parts)?,
            InFloor::Facade => survey.facade(&mut parts)?,
            InFloor::Entrance => survey.entrance(&mut parts)?,
            InFloor::Gaps => self.brief.floors[floor].has_gaps = true,
            // These were read with the floor's names.
            InFloor::Room | InFloor::Corridor | InFloor::Stairs => {}
        }
        parts.end(())
    }

    fn declare_obstacle(&mut self, mut parts: Parts) -> Read<()> {
        let name = parts.name("the obstacle's name")?;
        let space = match self.names.meanings.entry(name.text.clone()).or_insert(Meaning::Obstacle)
        {
            Meaning::Obstacle => return Ok(()),
            Meaning::Space(space) => *space,
            Meaning::Counted(copies) => copies.start,
        };
        let message = format!("{} is the name of a space", quoted(&name.text));
        Err(Diagnostic::error(BAD_PLAN, name.span, message)
            .with_label(self.brief.spaces[space].span, "declared here"))
    }

    /// The contour is no space, so its limits are clauses and no stated rules.
    fn limit_contour(&mut self, parts: &Parts, limit: &Rule) -> Read<()> {
        if self.brief.is_real() {
            let message = format!("a floor in real units takes no `{}`", parts.clause.name);
            let error = Diagnostic::error(BAD_PLAN, parts.span(), message);
            return Err(error.with_hint("its outline is given; limits belong inside a space"));
        }
        self.brief.add_clause(parts.span(), limit, Role::Limit(self.brief.contour()));
        Ok(())
    }

    fn narrow_contour(&mut self, axis: usize, parts: &mut Parts) -> Read<()> {
        let range = self.scale.range(parts, Size::X)?.map(|end| end as i32);
        let known = &mut self.brief.extent[axis];
        let shared = known.intersection(range);
        if shared.is_empty() {
            let message = match range.most {
                0 => "a floor is at least 1 module long",
                _ => "floors share one contour, and this length differs from an earlier one",
            };
            return Err(Diagnostic::error(CONTRADICTION, parts.span(), message));
        }
        *known = shared;
        Ok(())
    }

    fn check_contour(&mut self) -> Read<()> {
        let hint = "write (floor NAME (x least most) (y least most) space...)";
        let lacks =
            |span, message: &str| Err(Diagnostic::error(BAD_PLAN, span, message).with_hint(hint));
        match (self.brief.floors.first(), self.brief.extent.map(|side| side.most)) {
            (None, _) => lacks(self.brief.span, "this plan has no floor"),
            (Some(floor), [i32::MAX, _]) => lacks(floor.span, "no floor gives the contour's `x`"),
            (Some(floor), [_, i32::MAX]) => lacks(floor.span, "no floor gives the contour's `y`"),
            _ => Ok(()),
        }
    }
}
