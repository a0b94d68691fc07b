//! What may be typed at a position.
//!
//! The text is parsed with [`MARKER`] at the cursor, so even an empty position is a word with a role.

mod data;
mod snippets;

use std::collections::BTreeSet;

use super::role::{Path, Place, Role};
use super::signature::{
    GOAL_DOC, INCLUDE_DOC, OUTLINES, STANDARD_DOC, Signature, connective_doc, kind_doc,
};
use super::{Category, View};
use crate::check::VOCABULARIES;
use crate::check::objectives::measured_unit;
use crate::diagnostic::spelled;
use crate::plan::Brief;
use crate::program::{
    BUILTINS, Connective, Kind, OPERATORS, Origin, SIZING_FORMULAE, Scope, Type, UNIT_PROPERTIES,
};
use crate::source::Span;
use crate::space::Direction;
use crate::syntax::Node;

use snippets::{GOAL, STANDARD_PRIMITIVE, escaped, skeleton};

pub(super) const MARKER: &str = "gcadCursorMarker";

/// One thing that may be typed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Completion {
    /// The entry in the menu.
    pub label: String,
    /// What it is.
    pub category: Category,
    /// A few words beside it.
    pub detail: String,
    /// Its meaning, in Markdown.
    pub doc: String,
    /// The text to insert, with `${1:placeholder}` for each part to fill in and `\` before a literal `$`, `}` or `\`.
    pub snippet: String,
    /// What it replaces.
    pub span: Span,
    /// What the text in `span` is matched against.
    pub filter: String,
}

impl View {
    /// For a view whose text has [`MARKER`] at `offset`. The spans are those of the text without it.
    pub(super) fn completions(
        &self,
        offset: u32,
        files: &dyn Fn(&str) -> Vec<String>,
    ) -> Vec<Completion> {
        let path = self.path_at(offset + 1);
        let Some(word) = path
            .last()
            .filter(|place| place.node.as_text().is_some_and(|word| word.contains(MARKER)))
        else {
            return Vec::new();
        };
        let span = Span { end: word.node.span.end - MARKER.len() as u32, ..word.node.span };
        let in_quotes = self.sources().text(word.node.span).starts_with('"');
        let mut menu = Menu { view: self, span, in_quotes, items: Vec::new() };
        if let (Role::IncludePath, Some((typed, _))) =
            (word.role, word.node.as_text().and_then(|word| word.split_once(MARKER)))
        {
            files(typed).iter().for_each(|file| {
                menu.add(file, Category::File, "", "", escaped(&spelled(file, true)))
            });
        }
        let is_data = matches!(word.role, Role::Data | Role::PropertyValue);
        if is_data {
            menu.followed_words(word.node.span);
        }
        if menu.items.is_empty() || !matches!(word.role, Role::Data) {
            menu.fill(&path);
        }
        if is_data {
            let mut seen = BTreeSet::new();
            menu.items.retain(|item| seen.insert(item.label.clone()));
        }
        menu.items
    }
}

struct Menu<'a> {
    view: &'a View,
    span: Span,
    in_quotes: bool,
    items: Vec<Completion>,
}

impl Menu<'_> {
    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "a term in any other role has nothing to show"
    )]
    fn fill(&mut self, path: &Path) {
        let Some((&Place { role, index, .. }, holders)) = path.split_last() else { return };
        let list = holders.last();
        // The rest of a list is offered only while nothing follows the word.
        let is_last = list.is_none_or(|list| list.node.items().len() == index + 1);
        let outer = holders.iter().nth_back(1);
        match role {
            Role::Stray => self.forms(true),
            Role::Keyword if holders.len() > 1 => self.fixed_lists(outer, false, is_last),
            Role::Keyword if is_last => self.forms(false),
            Role::Fixed => self.fixed_lists(list, true, true),
            Role::Map if is_last => self.fixed_lists(list, true, true),
            Role::ObjectiveName => {
                let outputs =
                    measured_unit(self.view.program()).into_iter().flat_map(|unit| &unit.outputs);
                outputs
                    .for_each(|output| self.word(&output.text, Category::Variable, "output", ""));
                let brief = Brief::alone(self.view.program());
                let quantities = brief.iter().flat_map(Brief::quantities);
                quantities.for_each(|name| self.word(name, Category::Value, "quantity", ""));
            }
            Role::Operator => self.operators(),
            Role::Operand => {
                self.symbols(self.span.start, false);
                self.constants();
                if index == 0 {
                    self.operators();
                }
            }
            Role::Body => self.connectives(true, true),
            Role::Connective => self.connectives(false, is_last),
            Role::Data if holders.len() == 1 && index == 1 && is_last => {
                self.connectives(true, true)
            }
            Role::Reference(_) => self.references(true, true),
            Role::Kind if list.is_some_and(|list| matches!(list.role, Role::Standard)) => {
                self.list(
                    "primitive",
                    Category::Skeleton,
                    STANDARD_DOC,
                    if is_last { STANDARD_PRIMITIVE } else { "primitive" },
                    false,
                );
            }
            Role::Kind => self.references(false, is_last),
            Role::Callee(kind) => {
                let in_goal = list.is_some_and(|list| matches!(list.role, Role::Goal(_)));
                let is_long =
                    list.is_some_and(|list| list.node.descend(&[0]).as_number().is_some());
                self.callees(kind, is_last.then_some(if in_goal { 1 } else { 2 }), is_long);
            }
            Role::Argument(_) => {
                self.symbols(self.span.start, false);
                self.constants();
                let signature =
                    outer.and_then(|reference| Signature::of_reference(self.view, reference.node));
                self.value(signature.and_then(|signature| signature.input(index)?.1));
            }
            Role::Output => self.symbols(u32::MAX, true),
            Role::Result => self.results(outer.map(|reference| reference.node), index),
            Role::PropertySymbol => {
                UNIT_PROPERTIES
                    .iter()
                    .for_each(|(name, doc)| self.word(name, Category::Property, "property", doc));
            }
            Role::Query => self.queries(true, true),
            Role::QueryWord => self.queries(false, is_last),
            Role::PropertyName => self.property_names(),
            Role::PropertyValue => {
                let pair = holders.iter().rfind(|place| matches!(place.role, Role::Pair));
                pair.into_iter().for_each(|pair| self.property_values(pair.node.descend(&[0])));
            }
            Role::SizingFormula => {
                for (name, arguments, doc) in SIZING_FORMULAE {
                    if list.is_some_and(|list| list.index > 0) || !name.starts_with("plc_A") {
                        self.word(
                            name,
                            Category::Builtin,
                            &format!("({})", arguments.join(" ")),
                            doc,
                        );
                    }
                }
            }
            Role::Direction => {
                Direction::ALL.iter().for_each(|it| self.number(it.number(), it.name()))
            }
            Role::Mirror => [(1.0, "as it is"), (-1.0, "mirrored")]
                .into_iter()
                .for_each(|(it, name)| self.number(it, name)),
            Role::InClause(vocabulary, clause) => {
                let starts_list =
                    index == 0 && list.is_some_and(|list| matches!(list.role, Role::InClause(..)));
                self.clause_parts(vocabulary, clause, starts_list, is_last);
            }
            Role::Data
                if index == 0 && outer.is_some_and(|it| matches!(it.role, Role::Expression)) =>
            {
                self.operators();
                self.queries(false, is_last);
            }
            Role::Data if index == 0 && list.is_some_and(|it| matches!(it.role, Role::Map)) => {
                self.fixed_lists(outer, false, is_last)
            }
            Role::Data if index == 0 => {
                self.queries(false, is_last);
                self.property_names();
            }
            Role::Data => match list.map(|list| (list.role, list.node.descend(&[0]))) {
                Some((Role::PropertyEntry, _)) => {
                    [Type::Query, Type::Positioning, Type::Sizing]
                        .into_iter()
                        .for_each(|ty| self.value(Some(ty)));
                }
                Some((_, name)) if index == 1 => self.property_values(name),
                _ => {}
            },
            _ => {}
        }
    }

    fn add(&mut self, label: &str, category: Category, detail: &str, doc: &str, snippet: String) {
        if !label.contains(MARKER) {
            let filter = if self.in_quotes { format!("\"{label}\"") } else { label.to_owned() };
            let label = label.into();
            let detail = detail.into();
            let doc = doc.into();
            self.items.push(Completion {
                label,
                category,
                detail,
                doc,
                snippet,
                span: self.span,
                filter,
            });
        }
    }

    fn word(&mut self, word: &str, category: Category, detail: &str, doc: &str) {
        self.add(word, category, detail, doc, self.spell(word));
    }

    fn spell(&self, word: &str) -> String {
        escaped(&spelled(word, self.in_quotes))
    }

    fn number(&mut self, value: f64, name: &str) {
        self.add(&format!("{value}"), Category::Number, name, "", format!("{value}"));
    }

    /// The inside of a list, with its parentheses if they are not there yet.
    fn list(&mut self, label: &str, category: Category, doc: &str, inside: &str, wrap: bool) {
        let inside = match inside.strip_prefix(label) {
            Some(rest) => self.spell(label) + rest,
            None => inside.to_owned(),
        };
        self.add(label, category, "", doc, if wrap { format!("({inside})") } else { inside });
    }

    fn forms(&mut self, wrap: bool) {
        for (word, connective) in Connective::NAMED {
            let form = format!("${{1:NAME}} ({})", skeleton(connective));
            self.list(word, Category::Skeleton, connective_doc(connective), &form, wrap);
        }
        self.list("evolve", Category::Skeleton, GOAL_DOC, GOAL, wrap);
        self.list("include", Category::Skeleton, INCLUDE_DOC, "include \"${1}\"", wrap);
        self.list(
            "unit",
            Category::Skeleton,
            STANDARD_DOC,
            &format!("unit ((ID ${{1:NAME}}))\n  ({STANDARD_PRIMITIVE})"),
            wrap,
        );
        self.fixed_lists(None, wrap, true);
        VOCABULARIES
            .iter()
            .filter_map(|vocabulary| vocabulary.clauses.first())
            .for_each(|form| self.clause(form, wrap, true));
    }

    /// The lists of the language itself that may stand in a holder, or at the top level.
    fn fixed_lists(&mut self, holder: Option<&Place>, wrap: bool, whole: bool) {
        let holder = match holder {
            Some(Place { role: Role::Positioning, .. }) => "positioning",
            Some(Place { role: Role::Goal(_), .. }) => "evolve",
            Some(place) => place.node.head().unwrap_or("?"),
            None => "",
        };
        for outline in OUTLINES.iter().filter(|outline| outline.holder == holder) {
            let inside = if whole { outline.snippet } else { outline.word };
            self.list(outline.word, Category::Keyword, outline.doc, inside, wrap);
        }
    }

    /// What a brace may start with.
    fn operators(&mut self) {
        for operator in &OPERATORS {
            self.add(operator.word, Category::Operator, "", operator.doc, operator.word.into());
        }
        for builtin in BUILTINS.iter().filter(|builtin| builtin.outputs.len() == 1) {
            let inputs = Signature::of_builtin(builtin).input_names().join(" ");
            self.word(builtin.name, Category::Builtin, &inputs, builtin.doc);
        }
    }

    /// The constants that no symbol on the menu hides.
    fn constants(&mut self) {
        let view = self.view;
        for constant in view.program().constants.all() {
            if self.items.iter().all(|item| item.label != constant.name.text) {
                let value =
                    constant.value.as_ref().map(|it| it.to_term().brief()).unwrap_or_default();
                self.word(
                    &constant.name.text,
                    Category::Value,
                    &value,
                    &view.comment_above(constant.span),
                );
            }
        }
    }

    fn connectives(&mut self, wrap: bool, whole: bool) {
        for (word, connective) in Connective::NAMED {
            self.list(
                word,
                Category::Keyword,
                connective_doc(connective),
                if whole { skeleton(connective) } else { word },
                wrap,
            );
        }
    }

    fn references(&mut self, wrap: bool, whole: bool) {
        for (word, kind) in Kind::NAMED {
            let rest = match Signature::of_kind(kind) {
                _ if !whole => String::new(),
                Some(signature) => format!(" (){}", self.sections(&signature, 2, false)),
                None => " ${1}".into(),
            };
            self.list(word, Category::Keyword, kind_doc(kind), &format!("{word}{rest}"), wrap);
        }
        if whole {
            for kind in [Kind::Unit, Kind::Secondary] {
                let first = self.items.len();
                self.callees(kind, Some(2), false);
                let (open, close) = if wrap { ("(", ")") } else { ("", "") };
                for item in &mut self.items[first..] {
                    item.snippet = format!("{open}{} {}{close}", kind.word(), item.snippet);
                }
            }
        }
    }

    /// With `sections`, that many of the input and output lists follow the name.
    fn callees(&mut self, kind: Kind, sections: Option<usize>, is_long: bool) {
        let view = self.view;
        let (category, signatures): (_, Vec<_>) = match kind {
            Kind::Unit => {
                (Category::Unit, view.program().written().map(Signature::of_unit).collect())
            }
            Kind::Secondary => {
                (Category::Builtin, BUILTINS.iter().map(Signature::of_builtin).collect())
            }
            Kind::Primitive | Kind::Instance | Kind::Apply => return,
        };
        for signature in signatures {
            let rest = self.sections(&signature, sections.unwrap_or(0), is_long && self.in_quotes);
            let detail = signature.label().split_off(signature.name.len() + 1);
            self.add(
                signature.name,
                category,
                &detail,
                &signature.doc(view),
                self.spell(signature.name) + &rest,
            );
        }
    }

    fn sections(&self, signature: &Signature, count: usize, in_quotes: bool) -> String {
        let mut stops = 1..;
        let mut section = |names: Vec<&str>| {
            let names = names.iter().map(|name| escaped(&spelled(&name.to_uppercase(), in_quotes)));
            format!(
                " ({})",
                names
                    .zip(&mut stops)
                    .map(|(name, stop)| format!("${{{stop}:{name}}}"))
                    .collect::<Vec<_>>()
                    .join(" ")
            )
        };
        [signature.input_names(), signature.output_names()]
            .into_iter()
            .take(count)
            .map(&mut section)
            .collect()
    }

    /// The symbols in scope at a byte, the latest first.
    fn symbols(&mut self, offset: u32, as_outputs: bool) {
        let Some(unit) = self.view.definition_around(self.span) else { return };
        let mut symbols: Vec<(&str, Origin)> = Scope::at(unit, offset).symbols().collect();
        if as_outputs && unit.connective != Connective::And {
            let last = unit.references.len().saturating_sub(1);
            let outputs = unit
                .references
                .last()
                .into_iter()
                .flat_map(|reference| reference.outputs.iter().enumerate());
            symbols = outputs
                .map(|(index, output)| (output.text.as_str(), Origin::Output(last, index)))
                .collect();
        }
        symbols.sort_by_key(|(_, origin)| std::cmp::Reverse(origin.span(unit)));
        for (name, origin) in symbols {
            let (category, detail) = match origin {
                Origin::Input(_) => (Category::Input, "input".into()),
                Origin::Property(index) => {
                    (Category::Property, unit.properties[index].value.to_term().brief())
                }
                Origin::Output(index, _) => {
                    let reference = &unit.references[index];
                    (
                        Category::Variable,
                        format!(
                            "from {}",
                            reference.callee.as_ref().map_or(reference.kind.word(), |it| &it.text)
                        ),
                    )
                }
            };
            self.word(name, category, &detail, "");
        }
    }

    /// The outputs that the Unit still lacks, and the callee's own name for this one.
    fn results(&mut self, reference: Option<&Node>, index: usize) {
        let Some(unit) = self.view.definition_around(self.span) else { return };
        let scope = Scope::at(unit, self.span.start);
        let rebinds = unit.connective == Connective::Rec;
        let wanted = unit
            .outputs
            .iter()
            .chain(unit.inputs.iter().filter(|_| rebinds))
            .map(|name| name.text.to_string());
        let own = reference
            .and_then(|node| Signature::of_reference(self.view, node)?.output(index))
            .map(|it| it.0.to_uppercase());
        let names: BTreeSet<String> =
            wanted.chain(own).filter(|name| rebinds || scope.get(name).is_none()).collect();
        names.iter().for_each(|name| self.word(name, Category::Variable, "output", ""));
    }
}
