//! What to say about the term under the pointer, in Markdown.

use super::View;
use super::english::read_aloud;
use super::names::{Entity, Space};
use super::role::{Path, Role};
use super::signature::{GOAL_DOC, INCLUDE_DOC, Outline, Signature, connective_doc, kind_doc};
use crate::check::VOCABULARIES;
use crate::program::{
    Builtin, Connective, Definition, Kind, Operator, Origin, Property, QUERY_WORDS,
    SIZING_FORMULAE, Scope, StandardBody, StandardObject, UNIT_PROPERTIES,
};
use crate::source::Span;
use crate::syntax::{self, Node};
use crate::text::{counted, printable, shortened};

const MOST_LINES: usize = 12;

impl View {
    /// The innermost term at a byte about which there is something to say, and that.
    pub fn hover(&self, offset: u32) -> Option<(Span, String)> {
        let path = self.path_at(offset);
        if self
            .tree()
            .comments
            .iter()
            .any(|comment| comment.covers(self.point(offset)) && comment.start < offset)
        {
            return None;
        }
        let said = |depth: usize| Some((path[depth - 1].node.span, self.describe(&path[..depth])?));
        let (span, parts) = (1..=path.len()).rev().find_map(said)?;
        Some((
            span,
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n"),
        ))
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a term in any other role has nothing to show"
    )]
    fn describe(&self, path: &Path) -> Option<Vec<String>> {
        let (place, holders) = path.split_last()?;
        let node = place.node;
        let holder = holders.last();
        let word = node.as_text();
        if self.space_of(path).is_some_and(|(space, _)| space != Space::Properties) {
            return self.describe_name(&self.entity_at(node.span.start)?.0, node.span);
        }
        Some(match place.role {
            Role::Callee(Kind::Secondary) => {
                let builtin = Builtin::named(word?)?;
                let label = Signature::of_reference(self, holder?.node)?.label();
                vec![code(&label), builtin.doc.into(), code(builtin.example)]
            }
            Role::Operator => match (Operator::named(word?), Builtin::named(word?)) {
                (Some(operator), _) => {
                    vec![code(&format!("{{{} number...}}", operator.word)), operator.doc.into()]
                }
                (None, builtin) => {
                    vec![code(&Signature::of_builtin(builtin?).label()), builtin?.doc.into()]
                }
            },
            Role::Expression => {
                vec!["Braces stand for a value, which is worked out just before it is used.".into()]
            }
            Role::Result => vec!["`_` drops this output.".into()],
            // The rest of a site shows the goal's picture.
            Role::Keyword if matches!(holder?.role, Role::Fixed) => {
                let outline = Outline::of(holder?.node)?;
                vec![code(&outline.usage()), outline.doc.into()]
            }
            Role::Data => self.describe_word(node)?,
            Role::Connective => vec![
                code(&format!("({} inputs properties references outputs)", word?)),
                connective_doc(Connective::named(word?)?).into(),
            ],
            Role::Kind if matches!(holder?.role, Role::Reference(_)) => {
                let kind = Kind::of(node)?;
                let label = Signature::of_kind(kind).map_or_else(
                    || format!("{} NAME inputs outputs", kind.word()),
                    |it| it.label(),
                );
                vec![code(&label), kind_doc(kind).into()]
            }
            Role::SizingFormula => {
                let (name, arguments, doc) =
                    SIZING_FORMULAE.iter().find(|formula| word == Some(formula.0))?;
                let whole =
                    holders.iter().nth_back(1).and_then(|sizing| aloud(sizing.node, sizing.role));
                vec![
                    code(&format!("({name}) ({})", arguments.join(" "))),
                    (*doc).into(),
                    whole.unwrap_or_default(),
                ]
            }
            Role::Query => {
                let meaning = QUERY_WORDS.iter().find(|word| node.head() == Some(word.0))?.2;
                let outer =
                    holders.iter().filter_map(|holder| aloud(holder.node, holder.role)).next();
                let outer = outer.map(|outer| format!("Part of this {outer}"));
                vec![
                    aloud(node, Role::Query).unwrap_or_else(|| meaning.into()),
                    outer.unwrap_or_default(),
                ]
            }
            Role::Positioning | Role::Sizing | Role::Ocs => vec![aloud(node, place.role)?],
            Role::ClauseWord(clause) => vec![code(clause.usage), clause.doc.into()],
            Role::Include => {
                vec![INCLUDE_DOC.into(), self.describe_include(node).unwrap_or_default()]
            }
            Role::Goal(_) => {
                let goal = self.program().goals.iter().find(|goal| goal.span == node.span);
                let picture = goal
                    .and_then(|goal| self.map_picture(goal))
                    .map(|picture| fenced("text", &picture));
                vec![GOAL_DOC.into(), picture.unwrap_or_default()]
            }
            Role::PropertyValue if holder?.node.head() == Some("ID") => self.describe_id(node)?,
            Role::InClause(..)
                if place.index == 1
                    && holders.len() == 1
                    && holder?.node.head() == Some("plan") =>
            {
                vec![
                    format!("plan {}", prose(word?)),
                    self.comment_above(holder?.node.span),
                    self.sample(word?),
                ]
            }
            Role::Standard => self.describe_standard(node.span)?,
            _ => return None,
        })
    }

    fn describe_name(&self, entity: &Entity, span: Span) -> Option<Vec<String>> {
        match entity.space {
            Space::Units => {
                let unit = self.program().written_named(&entity.name)?;
                let signature = Signature::of_unit(unit);
                let kind = format!(
                    "A `{}` Unit with {}.",
                    unit.connective.word(),
                    counted(unit.references.len(), "reference")
                );
                Some(vec![
                    code(&signature.label()),
                    signature.doc(self),
                    kind,
                    self.sample(&entity.name),
                ])
            }
            Space::Symbols(form) => {
                self.describe_symbol(self.definition_around(form)?, &entity.name, span)
            }
            Space::Constants => {
                let constant = self.program().constants.named(&entity.name)?;
                let value = constant.value.as_ref().map(|value| code(&value.to_term().brief()));
                Some(vec![
                    format!("**{}**: a constant", prose(&entity.name)),
                    value.unwrap_or_default(),
                    self.comment_above(constant.span),
                ])
            }
            Space::Mentions(kind, _) => {
                let declared = self.occurrences(entity).into_iter().find(|it| it.declares)?.span;
                let view = self.of_file(declared.file);
                let form = view.path_at(declared.start).iter().nth_back(1)?.node.span;
                Some(vec![
                    format!("{kind} {}", prose(&entity.name)),
                    self.excerpt(form),
                    self.comment_above(form),
                    (VOCABULARIES.iter())
                        .find_map(|it| (it.explain)(self.program(), kind, &entity.name))
                        .unwrap_or_default(),
                ])
            }
            Space::Properties => None,
        }
    }

    fn describe_symbol(&self, unit: &Definition, symbol: &str, span: Span) -> Option<Vec<String>> {
        let bound = *self.definitions(span.start).first()?;
        let output = unit.references.iter().enumerate().find_map(|(reference, it)| {
            Some(Origin::Output(
                reference,
                it.outputs.iter().position(|output| output.span == bound)?,
            ))
        });
        let special = UNIT_PROPERTIES
            .iter()
            .find(|special| special.0 == symbol)
            .map_or("", |special| special.1)
            .to_owned();
        let name = prose(symbol);
        let owner = prose(&unit.name.text);
        Some(match output.or_else(|| Scope::new(unit).get(symbol))? {
            Origin::Input(index) => {
                vec![format!("**{name}**: input {} of {owner}", index + 1), special]
            }
            Origin::Property(index) => {
                let value = &unit.properties[index].value;
                let pair = Span { start: unit.properties[index].name.span.start - 1, ..value.span };
                let said = aloud(value, self.data_role(value)).unwrap_or_default();
                vec![
                    format!("**{name}**: property of {owner}"),
                    self.excerpt(value.span),
                    said,
                    special,
                    self.comment_above(pair),
                ]
            }
            Origin::Output(reference, index) => {
                let reference = self.program().node_at(unit.references[reference].span)?;
                let what = Signature::of_reference(self, reference).and_then(|signature| {
                    let (output, ty) = signature.output(index)?;
                    let ty = ty.map(|ty| format!(", {}", ty.phrase())).unwrap_or_default();
                    Some(format!("output {} of {}{ty}", prose(output), prose(signature.name)))
                });
                vec![
                    format!(
                        "**{name}**: {}",
                        what.unwrap_or_else(|| format!("output {}", index + 1))
                    ),
                    self.excerpt(reference.span),
                ]
            }
        })
    }

    /// A word in data, by what it is followed to.
    fn describe_word(&self, word: &Node) -> Option<Vec<String>> {
        let name = word.as_text()?;
        if self.applied_unit_at(word.span).is_some() {
            return self
                .describe_name(&Entity { name: name.into(), space: Space::Units }, word.span);
        }
        let property = &self.uses_at(word.span).next()?.property;
        let mut parts = vec![format!("**{}**: a value of {}", prose(name), prose(property))];
        parts.extend(self.describe_id(word).filter(|_| property == "ID").unwrap_or_default());
        Some(parts)
    }

    fn describe_include(&self, form: &Node) -> Option<String> {
        let program = self.program();
        let file =
            program.includes.iter().find(|include| form.span.covers(include.path.span))?.file?;
        let names: Vec<String> =
            self.of_file(file).symbols().into_iter().map(|symbol| symbol.name).collect();
        (!names.is_empty())
            .then(|| format!("It has {}.", prose(&shortened(&names.join(", "), 400))))
    }

    /// A term's source, formatted and cut to a few lines.
    fn excerpt(&self, span: Span) -> String {
        let text = shortened(self.sources().text(span), 4_000);
        let edition = self.program().trees[span.file as usize].edition;
        let text = syntax::format_in(&text, edition).unwrap_or(text);
        let more = text.lines().nth(MOST_LINES).map(|_| "  ...");
        code(&text.lines().take(MOST_LINES).chain(more).collect::<Vec<_>>().join("\n"))
    }

    fn describe_standard(&self, span: Span) -> Option<Vec<String>> {
        let mut objects = self.program().standard_units.as_slice();
        let object = loop {
            match objects.iter().find(|object| object.span.covers(span))? {
                StandardObject { body: StandardBody::Unit(children), span: outer, .. }
                    if *outer != span =>
                {
                    objects = children
                }
                object => break object,
            }
        };
        self.describe_object(object)
    }

    fn describe_object(&self, object: &StandardObject) -> Option<Vec<String>> {
        let title = if matches!(object.body, StandardBody::Unit(_)) {
            "A standard Unit."
        } else {
            "A Primitive."
        };
        Some(vec![
            title.into(),
            self.comment_above(object.span),
            fenced("text", &self.standard_picture(object)?),
        ])
    }

    /// The standard Unit whose `ID` is this value.
    fn describe_id(&self, value: &Node) -> Option<Vec<String>> {
        let is_id =
            |pair: &Property| pair.name.as_text() == Some("ID") && pair.value.kind == value.kind;
        self.describe_object(
            self.program().standard_units.iter().find(|unit| unit.properties.iter().any(is_id))?,
        )
    }

    /// Whether the hover at a byte gains a picture from [`search`](View::search).
    pub fn hover_wants_search(&self, offset: u32) -> bool {
        let is_plan = || {
            self.program()
                .plans
                .iter()
                .any(|(_, plan)| plan.descend(&[1]).span.covers(self.point(offset)))
        };
        self.entity_at(offset).is_some_and(|(entity, _)| entity.space == Space::Units) || is_plan()
    }

    fn sample(&self, unit: &str) -> String {
        let solved = self.trial().is_some_and(|trial| !trial.run.solutions.is_empty());
        let title = if solved {
            "In a sample solution:"
        } else {
            "In a sample execution, before it failed:"
        };
        self.sample_picture(unit)
            .map(|picture| format!("{title}\n\n{}", fenced("text", &picture)))
            .unwrap_or_default()
    }
}

fn aloud(node: &Node, role: Role) -> Option<String> {
    read_aloud(node, role)
        .map(|(what, says)| format!("**{what}**: {}.", prose(&shortened(&says, 1_000))))
}

fn code(source: &str) -> String {
    fenced("gcad", source)
}

/// A block that nothing inside it can end.
fn fenced(language: &str, text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

/// Text that Markdown shows as it is. An underscore inside a word needs no escape.
fn prose(text: &str) -> String {
    let mut safe = String::new();
    let mut in_word = false;
    for c in printable(text).chars() {
        if "\\`*[]<>&~#|".contains(c) || c == '_' && !in_word {
            safe.push('\\');
        }
        safe.push(c);
        in_word = c.is_alphanumeric();
    }
    safe
}
