//! Which occurrences of a word mean the same thing, within one program.

use smol_str::SmolStr;

use super::View;
use super::role::{Path, Role};
use crate::program::{Connective, Definition, Kind, Scope};
use crate::source::{FileId, Span};
use crate::syntax::Node;

/// What a word names.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Entity {
    pub(super) name: SmolStr,
    pub(super) space: Space,
}

/// A set of names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Space {
    /// The symbols of the definition with this span.
    Symbols(Span),
    Units,
    /// The names of properties in data.
    Properties,
    /// The names of one kind in plans, drawings or solids, and the form that they are local to.
    Mentions(&'static str, Option<Span>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub(super) span: Span,
    pub(super) declares: bool,
}

impl View {
    /// What the word at a byte names, and where the word is.
    pub(super) fn entity_at(&self, offset: u32) -> Option<(Entity, Span)> {
        let path = self.path_at(offset);
        let node = path.last()?.node;
        Some((Entity { name: node.as_text()?.into(), space: self.space_of(&path)?.0 }, node.span))
    }

    /// The set of names that a word belongs to, and whether it is declared here.
    pub(super) fn space_of(&self, path: &Path) -> Option<(Space, bool)> {
        let place = path.last()?;
        let definition = || {
            path.iter().find(|place| matches!(place.role, Role::Definition)).map(|place| place.node)
        };
        let symbol = |declares| Some((Space::Symbols(definition()?.span), declares));
        match place.role {
            Role::Input | Role::PropertySymbol | Role::Result => symbol(true),
            Role::Argument(false) | Role::Output => symbol(false),
            // A reference that waits for `apply` reads the symbols of the Unit that applies it.
            Role::Argument(true) => {
                let references = definition()?.descend(&[1, 3]).items();
                references
                    .iter()
                    .any(|reference| Kind::of(reference.descend(&[0])) == Some(Kind::Apply))
                    .then(|| symbol(false))?
            }
            Role::UnitName => Some((Space::Units, true)),
            Role::Callee(Kind::Unit) => Some((Space::Units, false)),
            Role::PropertyName => {
                Some((Space::Properties, !matches!(path[path.len() - 3].role, Role::Query)))
            }
            Role::InClause(..) | Role::ClauseWord(_) | Role::PropertyValue | Role::Data => self
                .mention_at(place.node.span)
                .map(|mention| (Space::Mentions(mention.kind, mention.scope), mention.declares)),
            _ => None,
        }
    }

    /// Every occurrence in the program.
    pub(super) fn occurrences(&self, entity: &Entity) -> Vec<Occurrence> {
        let ranges: Vec<Span> = match entity.space {
            Space::Symbols(form) | Space::Mentions(_, Some(form)) => vec![form],
            _ => (0..self.sources().files().len() as u32)
                .map(|file| self.of_file(file).whole())
                .collect(),
        };
        let mut found = Vec::new();
        for range in ranges {
            let view = self.of_file(range.file);
            view.walk(range, &mut |path| {
                let node = path[path.len() - 1].node;
                if node.as_text() == Some(&entity.name)
                    && let Some((_, declares)) =
                        view.space_of(path).filter(|&(space, _)| space == entity.space)
                {
                    found.push(Occurrence { span: node.span, declares });
                }
            });
        }
        found.extend(
            self.named_arguments(entity)
                .into_iter()
                .map(|span| Occurrence { span, declares: false }),
        );
        found
    }

    /// For a solid's parameter, the `name` of each `:name` in a call of that solid.
    fn named_arguments(&self, entity: &Entity) -> Vec<Span> {
        let (solids, mut found) = (&self.program().solids, Vec::new());
        let is_owner = |form: &&Node| matches!(entity.space, Space::Mentions(_, Some(scope)) if scope == form.span);
        let Some(owner) =
            solids.iter().find(is_owner).and_then(|form| form.descend(&[1]).as_text())
        else {
            return found;
        };
        let is_named =
            |item: &&Node| self.sources().text(item.span).strip_prefix(':') == Some(&entity.name);
        for form in solids {
            form.each(&mut |call| {
                let named =
                    call.items().iter().filter(|_| call.head() == Some(owner)).filter(is_named);
                found.extend(named.map(|item| Span { start: item.span.start + 1, ..item.span }));
            });
        }
        found
    }

    /// Each occurrence in this file of the name at a byte, and whether it gets its meaning there.
    pub fn highlights(&self, offset: u32) -> Vec<(Span, bool)> {
        let occurrences =
            self.entity_at(offset).map(|(entity, _)| self.occurrences(&entity)).unwrap_or_default();
        occurrences
            .into_iter()
            .filter(|it| it.span.file == self.file)
            .map(|it| (it.span, it.declares))
            .collect()
    }

    /// Where the name at a byte gets its meaning. For an include, the start of the file.
    pub fn definitions(&self, offset: u32) -> Vec<Span> {
        let at = self.point(offset);
        if let Some(include) =
            self.program().includes.iter().find(|include| include.path.span.covers(at))
        {
            return include.file.map(|file| Span::new(file, 0, 0)).into_iter().collect();
        }
        let Some((entity, span)) = self.entity_at(offset) else { return Vec::new() };
        let declarations =
            self.occurrences(&entity).into_iter().filter(|it| it.declares).map(|it| it.span);
        let declarations: Vec<Span> = declarations.collect();
        match self.definition_around(span).filter(|_| matches!(entity.space, Space::Symbols(_))) {
            Some(_) if declarations.contains(&span) => vec![span],
            Some(definition) => {
                binding(definition, &entity.name, span).map_or(declarations, |span| vec![span])
            }
            None => declarations,
        }
    }

    /// Each include's path, with the file that it leads to.
    pub fn links(&self) -> Vec<(Span, FileId)> {
        let own =
            self.program().includes.iter().filter(|include| include.path.span.file == self.file);
        own.filter_map(|include| Some((self.inside_quotes(include.path.span), include.file?)))
            .collect()
    }

    pub(super) fn inside_quotes(&self, word: Span) -> Span {
        match self.sources().text(word).as_bytes() {
            [b'"', .., b'"'] => Span { start: word.start + 1, end: word.end - 1, ..word },
            _ => word,
        }
    }
}

/// The one binding that a use of a symbol sees. The outputs of `G_OR` have one in each branch.
fn binding(definition: &Definition, symbol: &str, used_at: Span) -> Option<Span> {
    let is_output = definition.outputs.iter().any(|output| output.span == used_at);
    if is_output && definition.connective != Connective::And {
        return None;
    }
    Some(Scope::at(definition, used_at.start).get(symbol)?.span(definition))
}
