//! Reading limits and rules.

use super::Reader;
use super::parts::{BAD_PLAN, CONTRADICTION, Parts, Read};
use crate::diagnostic::{Diagnostic, quoted};
use crate::plan::brief::{Climb, Contact, SpaceKind};
use crate::plan::formula::{Formula, Measure, Stretch};
use crate::plan::layout::{X, Y};
use crate::plan::{limits, relations};
use crate::space::Direction;

/// The numbers of `area`, `min-side`, `aspect`, `x` or `y`, for a block.
pub(super) fn limit(block: usize, parts: &mut Parts) -> Read<Formula> {
    Ok(match parts.word {
        "min-side" => {
            let least = parts.whole(0, limits::SIDE)?;
            Formula::on_both_axes(|axis| Stretch::across(block, axis).at_least(least))
        }
        "aspect" => {
            let (a, b) = parts.ratio()?;
            if a < b {
                let message = "the longer side cannot be less than the shorter";
                let error = Diagnostic::error(CONTRADICTION, parts.node.span, message);
                return Err(error.with_hint(format!("write (aspect {b} {a})")));
            }
            relations::aspect(block, (a, b))
        }
        word => {
            let most = if word == "area" { limits::SIDE * limits::SIDE } else { limits::SIDE };
            let (least, most) = parts.range(most)?;
            measure(word, block).within(least, most)
        }
    })
}

fn measure(word: &str, block: usize) -> Measure {
    match word {
        "x" => Measure::Length(Stretch::across(block, X)),
        "y" => Measure::Length(Stretch::across(block, Y)),
        _ => Measure::Area(block),
    }
}

impl Reader {
    /// `is_wanted` is false under an odd number of `not`s, where a contact is no call for a door.
    pub(super) fn rule(&mut self, mut parts: Parts, is_wanted: bool) -> Read<Formula> {
        self.count_rule(parts.node)?;
        let contacts_before = self.brief.contacts.len();
        let formula = match parts.word {
            "any" | "all" | "not" => {
                let (word, mut rules, mut is_each_one_contact) = (parts.word, Vec::new(), true);
                while rules.is_empty() || (word != "not" && !parts.rest.is_empty()) {
                    let inner = Parts::open(parts.take("a rule", Some)?, word)?;
                    is_each_one_contact &= inner.word == "adjacent";
                    rules.push(self.rule(inner, is_wanted != (word == "not"))?);
                }
                let added = &mut self.brief.contacts[contacts_before..];
                if word == "any" && is_each_one_contact {
                    added.iter_mut().for_each(|contact| contact.choice = Some(contacts_before));
                }
                return parts.end(match word {
                    "any" => Formula::any(rules),
                    "all" => Formula::all(rules),
                    _ => Formula::all(rules).negated(),
                });
            }
            "adjacent" => self.adjacent(&mut parts)?,
            "joined" => {
                let (a, b) = self.neighbours(&mut parts)?;
                let least = if parts.has_number() { parts.whole(1, limits::SIDE)? } else { 1 };
                self.brief.contacts.push(Contact {
                    spaces: (a, b),
                    length: least,
                    is_seam: true,
                    choice: None,
                });
                let sizes = [&self.brief.limits(a), &self.brief.limits(b)];
                let touch = relations::facing((a, b), (least, None), (0, 0), None);
                Formula::all([touch, relations::cut_once(a, b, sizes)])
            }
            "apart" | "near" => {
                let a = self.space_besides(&mut parts, &[])?;
                let (b, gap) = (self.space_besides(&mut parts, &[a])?, parts.length_or(1)?);
                if parts.word == "near" {
                    relations::near(a, b, gap)
                } else {
                    relations::apart(a, b, gap)
                }
            }
            "on" => {
                let space = self.space_besides(&mut parts, &[])?;
                relations::on(space, self.brief.contour(), parts.side()?)
            }
            "ratio" => self.ratio(&mut parts)?,
            "flight" => self.flight(&mut parts)?,
            _ => limit(self.space_besides(&mut parts, &[])?, &mut parts)?,
        };
        if !is_wanted {
            self.brief.contacts.truncate(contacts_before);
        }
        parts.end(formula)
    }

    /// Takes the name of a space that is none of `others`.
    pub(super) fn space_besides(&self, parts: &mut Parts, others: &[usize]) -> Read<usize> {
        let (name, node) = parts.name("the name of a space")?;
        let mut names = self.brief.spaces.iter().map(|space| space.name.as_str());
        let all_names = names.clone();
        match names.position(|known| known == name) {
            Some(space) if others.contains(&space) => {
                let message = format!("`{}` names {} twice", parts.word, quoted(name));
                Err(Diagnostic::error(BAD_PLAN, node.span, message))
            }
            Some(space) => Ok(space),
            None => {
                let message = format!("this plan has no space called {}", quoted(name));
                Err(Diagnostic::error("unknown-space", node.span, message)
                    .with_spelling(name, all_names))
            }
        }
    }

    /// Takes the name of a space that can touch `a`.
    fn neighbour(&self, parts: &mut Parts, a: usize) -> Read<usize> {
        let b = self.space_besides(parts, &[a])?;
        if self.brief.floors_of(a) & self.brief.floors_of(b) == 0 {
            let [a, b] = [a, b].map(|space| quoted(&self.brief.spaces[space].name));
            let message = format!("{a} and {b} are on different floors, so they share no wall");
            let hint = "`(near A B 0)` puts one over or next to the other";
            return Err(Diagnostic::error(CONTRADICTION, parts.node.span, message).with_hint(hint));
        }
        Ok(b)
    }

    fn neighbours(&self, parts: &mut Parts) -> Read<(usize, usize)> {
        let a = self.space_besides(parts, &[])?;
        Ok((a, self.neighbour(parts, a)?))
    }

    fn ask_for_contact(&mut self, spaces: (usize, usize), length: i32) {
        self.brief.contacts.extend((length > 0).then_some(Contact {
            spaces,
            length,
            is_seam: false,
            choice: None,
        }));
    }

    fn adjacent(&mut self, parts: &mut Parts) -> Read<Formula> {
        let (pair, least) = (self.neighbours(parts)?, parts.length_or(1)?);
        let most = parts.has_number().then(|| parts.whole(0, limits::SIDE)).transpose()?;
        parts.ordered(most.is_none_or(|most| least <= most))?;
        let side = parts.side()?;
        let distance = match parts.inner()? {
            Some(mut distance) => {
                distance.range(limits::SIDE).and_then(|range| distance.end(range))?
            }
            None => (0, 0),
        };
        if distance.0 == 0 {
            self.ask_for_contact(pair, least);
        }
        Ok(relations::facing(pair, (least, most), distance, side))
    }

    fn ratio(&self, parts: &mut Parts) -> Read<Formula> {
        let mut quantity = || {
            let mut of = Parts::open(parts.take("(area A), (x A) or (y A)", Some)?, "ratio")?;
            self.space_besides(&mut of, &[]).and_then(|space| of.end(measure(of.word, space)))
        };
        let (first, second, least) = (quantity()?, quantity()?, parts.ratio()?);
        let most = if parts.has_number() { parts.ratio()? } else { least };
        parts.ordered(
            i64::from(least.0) * i64::from(most.1) <= i64::from(most.0) * i64::from(least.1),
        )?;
        Ok(Formula::all([
            relations::ratio_at_most(second, first, (least.1, least.0)),
            relations::ratio_at_most(first, second, most),
        ]))
    }

    fn flight(&mut self, parts: &mut Parts) -> Read<Formula> {
        let stairs = self.space_besides(parts, &[])?;
        let space = &self.brief.spaces[stairs];
        if space.kind != SpaceKind::Stairs {
            let message = format!("{} is not declared with `stairs`", quoted(&space.name));
            return Err(parts.misuse(Diagnostic::error(
                BAD_PLAN,
                parts.node.descend(&[1]).span,
                message,
            )));
        }
        let ends = [self.neighbour(parts, stairs)?, self.neighbour(parts, stairs)?];
        ends.into_iter().for_each(|end| self.ask_for_contact((stairs, end), 1));
        let directions = parts.side()?.map_or(Direction::ALL.to_vec(), |side| vec![side]);
        let turns = match parts.inner()? {
            None => vec![None],
            Some(mut turn) => match turn.keyword(&["left", "right"]).and_then(|it| turn.end(it))? {
                Some(word) => vec![Some(word == 0)],
                None => vec![Some(true), Some(false)],
            },
        };
        let ways =
            directions.iter().flat_map(|&toward| turns.iter().map(move |&turn| (toward, turn)));
        let climb = |(toward, turn)| Climb {
            stairs,
            toward,
            formula: relations::flight(stairs, ends, toward, turn),
        };
        let climbs: Vec<_> = ways.map(climb).collect();
        let ways = Formula::any(climbs.iter().map(|climb| climb.formula.clone()));
        self.brief.climbs.extend(climbs);
        // Both ends touch the stairs whichever way they run, and saying so narrows the search early.
        Ok(Formula::all(ends.map(|end| relations::near(stairs, end, 0)).into_iter().chain([ways])))
    }
}
