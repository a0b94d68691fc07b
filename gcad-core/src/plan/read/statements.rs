//! Reading wishes, orders and the cost.

use super::names::{Meaning, not_a_space};
use super::{Reader, numbers};
use crate::plan::brief::Role;
use crate::plan::needs::{Criterion, Rule, Wish};
use crate::plan::vocabulary::{InMinimize, Statement};
use crate::program::vocabulary::{Parts, Read};

impl Reader {
    pub(super) fn statement(&mut self, word: Statement, mut parts: Parts) -> Read<()> {
        match word {
            Statement::Prefer => {
                for wish in self.for_each_copy(|reader| reader.wish(parts))? {
                    self.brief.add_wish(wish);
                }
            }
            Statement::Interchangeable => {
                self.count_rule(parts.span())?;
                let spaces = self.interchangeable(&mut parts)?;
                self.state(parts.span(), Rule::Order(spaces.clone()), Role::Order(spaces));
            }
            Statement::Minimize => {
                self.given.once(&parts)?;
                let texts: Vec<_> = parts.rest.iter().map(|it| it.to_term().to_string()).collect();
                self.brief.criteria = texts.join(" ");
                let mut criteria = Vec::new();
                for clause in parts.clauses() {
                    let (word, parts) = clause?;
                    criteria.extend(self.for_each_copy(|reader| reader.criterion(word, parts))?);
                }
                self.brief.set_criteria(criteria);
            }
        }
        Ok(())
    }

    fn wish(&mut self, mut parts: Parts) -> Read<Wish> {
        let (word, inner) = parts.inner("a rule")?;
        let rule = self.rule(word, inner)?;
        let weight = numbers::weight(&mut parts)?;
        let text = self.as_read(inner.node).to_string();
        parts.end(Wish { span: parts.span(), text, rule, weight })
    }

    /// A counted name stands for all its spaces here.
    fn interchangeable(&mut self, parts: &mut Parts) -> Read<Vec<usize>> {
        let mut spaces = Vec::new();
        while spaces.len() < 2 || !parts.rest.is_empty() {
            let name = parts.name("the name of a space")?;
            let named = match self.meaning(&name)? {
                Meaning::Space(space) => space..space + 1,
                Meaning::Counted(copies) => copies,
                Meaning::Obstacle => return Err(not_a_space(&name.text, name.span)),
            };
            if let Some(again) = named.clone().find(|space| spaces.contains(space)) {
                return Err(self.named_twice(parts, name.span, again));
            }
            spaces.extend(named);
        }
        self.names.told_apart.extend(&spaces);
        Ok(spaces)
    }

    fn criterion(&mut self, word: InMinimize, mut parts: Parts) -> Read<(Criterion, f64)> {
        self.count_rule(parts.span())?;
        let criterion = match word {
            InMinimize::CorridorArea => Criterion::CorridorArea,
            InMinimize::WallLength => Criterion::WallLength,
            InMinimize::InnerWall => Criterion::InnerWall,
            InMinimize::OuterWall => Criterion::OuterWall,
            InMinimize::GapArea => Criterion::GapArea,
            InMinimize::RoomArea => Criterion::RoomArea(self.space_besides(&mut parts, &[])?),
            InMinimize::Travel => {
                let from = self.space_besides(&mut parts, &[])?;
                Criterion::Travel([from, self.space_besides(&mut parts, &[from])?])
            }
        };
        let weight = numbers::weight(&mut parts)?;
        parts.end((criterion, weight))
    }
}
