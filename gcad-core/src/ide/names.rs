//! Which occurrences of a word mean the same thing, within one program.

use smol_str::SmolStr;

use super::View;
use super::role::{Path, Role};
use crate::check::objectives::measured_unit;
use crate::program::{Connective, Definition, Kind, Scope};
use crate::source::{FileId, Span};
use crate::syntax::Edition;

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
    Constants,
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
        let space = self.space_of(&path)?.0;
        match self.mention_at(node.span).filter(|_| matches!(space, Space::Mentions(..))) {
            Some(mention) => {
                Some((Entity { name: mention.name.text.clone(), space }, mention.name.span))
            }
            None => Some((Entity { name: node.as_text()?.into(), space }, node.span)),
        }
    }

    /// The place of the word at a byte.
    pub(super) fn word_at(&self, offset: u32) -> Option<Span> {
        let node = self.path_at(offset).last()?.node;
        node.as_text().map(|_| node.span)
    }

    /// Whether a word that is read names a constant, which no symbol hides there.
    fn reads_constant(&self, word: &str, span: Span) -> bool {
        let is_hidden = |unit| Scope::at(unit, span.start).get(word).is_some();
        self.program().constants.named(word).is_some()
            && !self.definition_around(span).is_some_and(is_hidden)
    }

    /// The set of names that a word belongs to, and whether it is declared here.
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a term in any other role has nothing to show"
    )]
    pub(super) fn space_of(&self, path: &Path) -> Option<(Space, bool)> {
        let place = path.last()?;
        let word = place.node.as_text()?;
        let definition = || {
            path.iter().find(|place| matches!(place.role, Role::Definition)).map(|place| place.node)
        };
        let symbol = |declares| Some((Space::Symbols(definition()?.span), declares));
        let is_in_and = || definition().is_some_and(|it| it.descend(&[1]).head() == Some("G_AND"));
        let is_dropped = || {
            self.tree().edition == Edition::Second && self.sources().text(place.node.span) == "_"
        };
        match place.role {
            Role::Result if is_dropped() => None,
            Role::ConstantName => Some((Space::Constants, true)),
            Role::Argument(_) | Role::Operand if self.reads_constant(word, place.node.span) => {
                Some((Space::Constants, false))
            }
            Role::Output if is_in_and() && self.reads_constant(word, place.node.span) => {
                Some((Space::Constants, false))
            }
            Role::ObjectiveName => {
                Some((Space::Symbols(measured_unit(self.program())?.span), false))
            }
            Role::Input | Role::PropertySymbol | Role::Result => symbol(true),
            Role::Argument(false) | Role::Operand | Role::Output => symbol(false),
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
            Space::Mentions(kind, scope) => {
                let mentions = self.mentions().iter();
                return (mentions.filter(|it| {
                    it.kind == kind && it.scope == scope && it.name.text == entity.name
                }))
                .map(|it| Occurrence { span: it.name.span, declares: it.declares })
                .collect();
            }
            Space::Symbols(form) => std::iter::once(form)
                .chain(self.program().objectives.iter().map(|it| it.span))
                .collect(),
            Space::Units | Space::Constants | Space::Properties => (0
                ..self.sources().files().len() as u32)
                .map(|file| self.of_file(file).whole())
                .collect(),
        };
        let mut found = Vec::new();
        for range in ranges {
            let view = self.of_file(range.file);
            view.walk(range, &mut |path| {
                let node = path[path.len() - 1].node;
                if node.as_text() == Some(&entity.name)
                    && range.covers(node.span)
                    && let Some((_, declares)) =
                        view.space_of(path).filter(|&(space, _)| space == entity.space)
                {
                    found.push(Occurrence { span: node.span, declares });
                }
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
        let Some((entity, span)) = self.entity_at(offset) else {
            return self
                .word_at(offset)
                .map(|word| self.word_definitions(word))
                .unwrap_or_default();
        };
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
