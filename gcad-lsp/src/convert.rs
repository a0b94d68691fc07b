//! The one place where the core's answers become protocol types.

use std::cell::OnceCell;
use std::collections::HashMap;

use gcad_core::diagnostic::{self, Edit, Severity};
use gcad_core::ide::{self, Category, Found, HintKind, View};
use gcad_core::source::{FileId, Span};
use tower_lsp::lsp_types::*;

use crate::capabilities::TOKEN_TYPES;
use crate::markup::documentation;
use crate::session::Session;
use crate::text::Text;

/// Symbols, hints or folds in one answer. It keeps the memory bounded on a file of many megabytes.
pub(crate) const MOST_ITEMS: usize = 50_000;

fn kinds(category: Category) -> (SemanticTokenType, CompletionItemKind, SymbolKind) {
    use {CompletionItemKind as Item, SemanticTokenType as Token, SymbolKind as Symbol};
    match category {
        Category::Keyword => (Token::KEYWORD, Item::KEYWORD, Symbol::KEY),
        Category::Unit | Category::Builtin => (Token::FUNCTION, Item::FUNCTION, Symbol::FUNCTION),
        Category::Input => (Token::PARAMETER, Item::VARIABLE, Symbol::VARIABLE),
        Category::Variable => (Token::VARIABLE, Item::VARIABLE, Symbol::VARIABLE),
        Category::Property => (Token::PROPERTY, Item::PROPERTY, Symbol::PROPERTY),
        Category::Value => (Token::ENUM_MEMBER, Item::ENUM_MEMBER, Symbol::ENUM_MEMBER),
        Category::Operator => (Token::OPERATOR, Item::OPERATOR, Symbol::OPERATOR),
        Category::Number => (Token::NUMBER, Item::VALUE, Symbol::NUMBER),
        Category::String => (Token::STRING, Item::TEXT, Symbol::STRING),
        Category::Comment => (Token::COMMENT, Item::TEXT, Symbol::STRING),
        Category::Object => (Token::TYPE, Item::STRUCT, Symbol::STRUCT),
        Category::Goal => (Token::KEYWORD, Item::EVENT, Symbol::EVENT),
        Category::File => (Token::STRING, Item::FILE, Symbol::FILE),
        Category::Skeleton => (Token::KEYWORD, Item::SNIPPET, Symbol::KEY),
    }
}

/// Converts the spans of one program.
pub(crate) struct Converter<'a> {
    pub(crate) session: &'a Session,
    pub(crate) view: View,
    files: Vec<(OnceCell<Text>, OnceCell<Option<Url>>)>,
}

impl<'a> Converter<'a> {
    pub(crate) fn new(session: &'a Session, view: &View) -> Converter<'a> {
        Converter {
            session,
            view: view.clone(),
            files: vec![Default::default(); view.sources().files().len()],
        }
    }

    /// Converts results from several programs, with one converter for each run of the same.
    pub(crate) fn each<T, U>(
        session: &Session,
        all: impl IntoIterator<Item = Found<T>>,
        convert: impl Fn(&Converter, T) -> Option<U>,
    ) -> Vec<U> {
        let mut last: Option<Converter> = None;
        let convert = |found: Found<T>| {
            last.take_if(|converter| !converter.view.is_same_as(&found.view));
            convert(last.get_or_insert_with(|| Converter::new(session, &found.view)), found.item)
        };
        all.into_iter().filter_map(convert).collect()
    }

    fn text(&self, file: FileId) -> &Text {
        self.files[file as usize].0.get_or_init(|| {
            Text::new(self.view.of_file(file).source().text(), self.session.options.columns)
        })
    }

    pub(crate) fn uri(&self, file: FileId) -> Option<Url> {
        self.files[file as usize]
            .1
            .get_or_init(|| self.session.uri_of(self.view.of_file(file).source().path()))
            .clone()
    }

    pub(crate) fn offset(&self, position: Position) -> u32 {
        self.text(self.view.file()).offset(position)
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        Span {
            file: self.view.file(),
            start: self.offset(range.start),
            end: self.offset(range.end),
        }
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        self.text(span.file).range(span)
    }

    pub(crate) fn location(&self, span: Span) -> Option<Location> {
        Some(Location::new(self.uri(span.file)?, self.range(span)))
    }

    pub(crate) fn edit(&self, edit: &Edit) -> TextEdit {
        TextEdit::new(self.range(edit.span), edit.text.clone())
    }

    pub(crate) fn diagnostic(&self, diagnostic: &diagnostic::Diagnostic) -> Diagnostic {
        let related = diagnostic.labels.iter().filter_map(|label| {
            Some(DiagnosticRelatedInformation {
                location: self.location(label.span)?,
                message: label.message.clone(),
            })
        });
        let related: Vec<_> = related.collect();
        Diagnostic {
            range: self.range(diagnostic.span),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.into())),
            source: Some("gcad".into()),
            message: diagnostic
                .hint
                .iter()
                .fold(diagnostic.message.clone(), |message, hint| format!("{message}\n{hint}")),
            related_information: (!related.is_empty()).then_some(related),
            tags: diagnostic.code.starts_with("unused-").then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    pub(crate) fn completion(&self, rank: usize, item: ide::Completion) -> CompletionItem {
        let is_snippet = self.session.options.snippets && item.snippet.contains("${");
        let text = if is_snippet { item.snippet.clone() } else { item.plain() };
        CompletionItem {
            label: item.label,
            kind: Some(kinds(item.category).1),
            detail: (!item.detail.is_empty()).then_some(item.detail),
            documentation: documentation(item.doc, self.session.options.markdown_in_completions),
            sort_text: Some(format!("{rank:05}")),
            filter_text: Some(item.filter),
            insert_text_format: Some(if is_snippet {
                InsertTextFormat::SNIPPET
            } else {
                InsertTextFormat::PLAIN_TEXT
            }),
            text_edit: Some(TextEdit::new(self.range(item.span), text).into()),
            ..CompletionItem::default()
        }
    }

    pub(crate) fn signature_help(&self, help: ide::SignatureHelp) -> SignatureHelp {
        let label = Text::new(&help.label, self.session.options.columns);
        let parameters = help.parameters.iter().map(|bytes| ParameterInformation {
            label: match self.session.options.label_offsets {
                true => ParameterLabel::LabelOffsets(
                    [bytes.start, bytes.end].map(|byte| label.position(byte as u32).character),
                ),
                false => ParameterLabel::Simple(help.label[bytes.clone()].into()),
            },
            documentation: None,
        });
        // Left out, the active parameter would be the first. One past the last is none.
        let active_parameter = Some(help.active.unwrap_or(help.parameters.len()) as u32);
        let parameters = Some(parameters.collect());
        let signature = SignatureInformation {
            label: help.label,
            documentation: documentation(help.doc, self.session.options.markdown_in_signatures),
            parameters,
            active_parameter,
        };
        SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter }
    }

    #[allow(deprecated, reason = "the field `deprecated` has to be given")]
    pub(crate) fn document_symbol(&self, symbol: ide::Symbol) -> DocumentSymbol {
        let children: Vec<_> =
            symbol.children.into_iter().map(|child| self.document_symbol(child)).collect();
        DocumentSymbol {
            name: symbol.name,
            detail: Some(symbol.detail),
            kind: kinds(symbol.category).2,
            tags: None,
            deprecated: None,
            range: self.range(symbol.span),
            selection_range: self.range(symbol.selection),
            children: (!children.is_empty()).then_some(children),
        }
    }

    #[allow(deprecated, reason = "the field `deprecated` has to be given")]
    pub(crate) fn flat_symbol(&self, symbol: ide::Symbol) -> Option<SymbolInformation> {
        let kind = kinds(symbol.category).2;
        let location = self.location(symbol.selection)?;
        Some(SymbolInformation {
            name: symbol.name,
            kind,
            tags: None,
            deprecated: None,
            location,
            container_name: None,
        })
    }

    pub(crate) fn call_item(&self, symbol: ide::Symbol) -> Option<CallHierarchyItem> {
        let uri = self.uri(symbol.span.file)?;
        let DocumentSymbol { name, detail, kind, range, selection_range, .. } =
            self.document_symbol(symbol);
        Some(CallHierarchyItem {
            name,
            kind,
            tags: None,
            detail,
            uri,
            range,
            selection_range,
            data: None,
        })
    }

    pub(crate) fn tokens(&self, span: Span) -> SemanticTokens {
        let mut last = Position::default();
        let data = self.view.tokens(span).into_iter().take(10 * MOST_ITEMS).map(|token| {
            let Range { start, end } = self.range(token.span);
            let previous = std::mem::replace(&mut last, start);
            SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character
                    - if start.line == previous.line { previous.character } else { 0 },
                length: end.character - start.character,
                token_type: TOKEN_TYPES
                    .iter()
                    .position(|kind| *kind == kinds(token.category).0)
                    .unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(token.declares)
                    | u32::from(token.category == Category::Builtin) << 1,
            }
        });
        SemanticTokens { result_id: None, data: data.collect() }
    }

    pub(crate) fn hint(&self, hint: ide::Hint) -> InlayHint {
        let leads = matches!(hint.kind, HintKind::Section | HintKind::Argument);
        InlayHint {
            position: self.text(self.view.file()).position(hint.offset),
            label: hint.label.into(),
            kind: Some(if leads { InlayHintKind::PARAMETER } else { InlayHintKind::TYPE }),
            padding_left: Some(!leads),
            padding_right: Some(leads),
            text_edits: None,
            tooltip: None,
            data: None,
        }
    }

    /// The lens for each goal's search has no command yet. Resolving it runs the search.
    pub(crate) fn lenses(&self, uri: &Url) -> Vec<CodeLens> {
        let mut lenses = Vec::new();
        for (index, goal) in self.view.goals().into_iter().take(MOST_ITEMS / 100).enumerate() {
            let range = self.range(goal.before());
            for (title, name) in
                [("Run", "gcad.run"), ("Explore", "gcad.explore"), ("Debug", "gcad.debug")]
            {
                lenses.push(CodeLens {
                    range,
                    command: Some(client_command(title, name, uri)),
                    data: None,
                });
            }
            let data = Some(serde_json::json!([uri, index]));
            lenses.extend(self.session.options.may_search().then_some(CodeLens {
                range,
                command: None,
                data,
            }));
        }
        lenses
    }

    pub(crate) fn fold(&self, fold: ide::Fold) -> FoldingRange {
        let Range { start, end } = self.range(fold.span);
        let kind = fold.is_comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..FoldingRange::default() }
    }

    pub(crate) fn selection(&self, position: Position) -> SelectionRange {
        let spans = self.view.selections(self.offset(position)).into_iter();
        let nest = |parent: Option<_>, span| {
            Some(SelectionRange { range: self.range(span), parent: parent.map(Box::new) })
        };
        spans
            .fold(None, nest)
            .unwrap_or(SelectionRange { range: Range::new(position, position), parent: None })
    }
}

pub(crate) fn workspace_edit(edits: impl IntoIterator<Item = (Url, TextEdit)>) -> WorkspaceEdit {
    let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
    edits.into_iter().for_each(|(uri, edit)| changes.entry(uri).or_default().push(edit));
    WorkspaceEdit::new(changes)
}

/// A command that the editor's plug-in carries out.
pub(crate) fn client_command(title: &str, name: &str, uri: &Url) -> Command {
    Command::new(title.into(), name.into(), Some(vec![uri.as_str().into()]))
}
