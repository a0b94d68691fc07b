//! References and calls, through every program that shares a file.

use std::collections::HashSet;

use super::names::{Entity, Occurrence, Space};
use super::role::Role;
use super::{Category, Symbol, View, Workspace};
use crate::program::Kind;
use crate::source::Span;

/// Something in a file that need not be the one asked about.
pub struct Found<T> {
    /// The file, whose sources the spans belong to.
    pub view: View,
    /// What was found.
    pub item: T,
}

/// A Unit or a goal at the other end of some references.
pub struct Call {
    /// The caller, or the callee.
    pub other: Symbol,
    /// The callee's name in each reference, in the caller's file.
    pub sites: Vec<Span>,
}

impl Workspace {
    /// Every occurrence of the name at a byte.
    pub fn references(
        &self,
        view: &View,
        offset: u32,
        with_declarations: bool,
    ) -> Vec<Found<Span>> {
        let Some((entity, _)) = view.entity_at(offset) else {
            let words =
                view.word_at(offset).into_iter().flat_map(|word| view.word_occurrences(word));
            let wanted = words.filter(|&(_, sets)| with_declarations || !sets);
            return wanted.map(|(item, _)| Found { view: view.of_file(item.file), item }).collect();
        };
        let all = self.occurrences(&self.programs_sharing(view, &entity), &entity);
        let wanted = all.into_iter().filter(|found| with_declarations || !found.item.declares);
        wanted.map(|found| Found { view: found.view, item: found.item.span }).collect()
    }

    /// The Units and the goals that refer to the Unit named at a byte.
    pub fn callers(&self, view: &View, offset: u32) -> Vec<Found<Call>> {
        let mut calls: Vec<Found<Call>> = Vec::new();
        if view.entity_at(offset).is_none_or(|(entity, _)| entity.space != Space::Units) {
            return calls;
        }
        for Found { view, item: site } in self.references(view, offset, false) {
            match calls
                .last_mut()
                .filter(|call| call.view.is_same_as(&view) && call.item.other.span.covers(site))
            {
                Some(call) => call.item.sites.push(site),
                None => {
                    let caller = view
                        .definition_around(site)
                        .map(Symbol::of_unit)
                        .or_else(|| view.goal_at(site.start));
                    calls.extend(
                        caller.map(|other| Found { view, item: Call { other, sites: vec![site] } }),
                    );
                }
            }
        }
        calls
    }

    /// The Units, goals and other names of all files that hold the letters of `pattern` in order.
    pub fn symbols(&self, pattern: &str) -> Vec<Found<Symbol>> {
        /// Keeps the answer small when the pattern is short and the folder large.
        const MOST: usize = 2_000;
        let pattern = pattern.to_lowercase();
        let matches = |symbol: &Symbol| {
            let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
            pattern.chars().all(|wanted| letters.any(|letter| letter == wanted))
        };
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        for program in self.programs(|_| true) {
            for view in
                (0..program.sources().files().len() as u32).map(|file| program.of_file(file))
            {
                if found.len() < MOST && seen.insert(self.key(view.source().path())) {
                    for mut symbol in view.symbols() {
                        let inner = std::mem::take(&mut symbol.children)
                            .into_iter()
                            .filter(|it| it.category == Category::Object);
                        let all = std::iter::once(symbol).chain(inner).filter(matches);
                        found.extend(all.map(|item| Found { view: view.clone(), item }));
                    }
                }
            }
        }
        found.truncate(MOST);
        found
    }

    /// This program, and the others that include the file which declares the name.
    fn programs_sharing(&self, view: &View, entity: &Entity) -> Vec<View> {
        let is_shared =
            matches!(entity.space, Space::Units | Space::Constants | Space::Mentions(_, None));
        let declaration =
            view.occurrences(entity).into_iter().find(|it| it.declares).filter(|_| is_shared);
        let home = declaration.map(|it| self.key(view.of_file(it.span.file).source().path()));
        std::iter::once(view.clone())
            .chain(home.into_iter().flat_map(|home| self.includers(&home)))
            .collect()
    }

    fn occurrences(&self, programs: &[View], entity: &Entity) -> Vec<Found<Occurrence>> {
        let mut found = Vec::new();
        let mut seen = HashSet::new();
        for program in programs {
            let keys: Vec<_> =
                program.sources().files().iter().map(|file| self.key(file.path())).collect();
            let new = program
                .occurrences(entity)
                .into_iter()
                .filter(|it| seen.insert((keys[it.span.file as usize].clone(), it.span.start)));
            found.extend(new.map(|item| Found { view: program.of_file(item.span.file), item }));
        }
        found
    }
}

impl View {
    /// The Unit that is named at a byte, or else the definition or the goal around it.
    pub fn callable(&self, offset: u32) -> Option<Symbol> {
        let unit = match self.entity_at(offset) {
            Some((Entity { name, space: Space::Units }, _)) => self.program().written_named(&name),
            _ => self.definition_around(self.point(offset)),
        };
        unit.map(Symbol::of_unit).or_else(|| self.goal_at(offset))
    }

    /// The Units that the definition or the goal around a byte refers to.
    pub fn callees(&self, offset: u32) -> Vec<Call> {
        let path = self.path_at(offset);
        let Some(form) =
            path.iter().find(|place| matches!(place.role, Role::Definition | Role::Goal(_)))
        else {
            return Vec::new();
        };
        let mut calls: Vec<Call> = Vec::new();
        self.walk(form.node.span, &mut |path| {
            let place = path[path.len() - 1];
            let is_callee = matches!(place.role, Role::Callee(Kind::Unit))
                && form.node.span.covers(place.node.span);
            let Some(unit) = place
                .node
                .as_text()
                .filter(|_| is_callee)
                .and_then(|name| self.program().written_named(name))
            else {
                return;
            };
            match calls.iter_mut().find(|call| call.other.span == unit.span) {
                Some(call) => call.sites.push(place.node.span),
                None => {
                    let other = Symbol::of_unit(unit);
                    calls.push(Call { other, sites: vec![place.node.span] });
                }
            }
        });
        calls
    }

    fn goal_at(&self, offset: u32) -> Option<Symbol> {
        self.program()
            .goals
            .iter()
            .find(|goal| goal.span.covers(self.point(offset)))
            .map(Symbol::of_goal)
    }
}
