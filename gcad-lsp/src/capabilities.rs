//! What the server offers, and what the client can take.

use gcad_core::ide::HintKind;
use serde_json::Value;
use tower_lsp::lsp_types::*;

use crate::text::Columns;

/// The command that stands for an action where a client takes only commands. Its argument is the edit.
pub(crate) const APPLY_EDIT: &str = "gcad.applyEdit";

pub(crate) const TOKEN_TYPES: [SemanticTokenType; 11] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
    SemanticTokenType::TYPE,
];
pub(crate) const TOKEN_MODIFIERS: [SemanticTokenModifier; 2] =
    [SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY];

/// The client's abilities and the user's settings.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) columns: Columns,
    pub(crate) snippets: bool,
    pub(crate) watches_files: bool,
    pub(crate) refreshes_lenses: bool,
    pub(crate) refreshes_hints: bool,
    pub(crate) flat_symbols: bool,
    pub(crate) markdown_in_hovers: bool,
    pub(crate) markdown_in_completions: bool,
    pub(crate) markdown_in_signatures: bool,
    /// Whether a parameter may be given as a stretch of its signature's label.
    pub(crate) label_offsets: bool,
    /// Whether a code action may carry its edit. If not, it is a command that the server carries out.
    pub(crate) action_literals: bool,
    prepares_renames: bool,
    settings: Value,
}

impl Options {
    pub(crate) fn new(params: &InitializeParams) -> Options {
        let client = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let can = |pointer: &str| client.pointer(pointer) == Some(&Value::Bool(true));
        let encodings = params
            .capabilities
            .general
            .iter()
            .flat_map(|general| general.position_encodings.iter().flatten());
        let has_utf8 =
            encodings.into_iter().any(|encoding| *encoding == PositionEncodingKind::UTF8);
        let takes_markdown = |pointer: &str| {
            let formats = client.pointer(pointer).and_then(Value::as_array);
            formats.is_some_and(|formats| formats.iter().any(|format| format == "markdown"))
        };
        Options {
            columns: if has_utf8 { Columns::Utf8 } else { Columns::Utf16 },
            snippets: can("/textDocument/completion/completionItem/snippetSupport"),
            watches_files: can("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            refreshes_lenses: can("/workspace/codeLens/refreshSupport"),
            refreshes_hints: can("/workspace/inlayHint/refreshSupport"),
            flat_symbols: !can("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            markdown_in_hovers: takes_markdown("/textDocument/hover/contentFormat"),
            markdown_in_completions: takes_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            markdown_in_signatures: takes_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            label_offsets: can(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            action_literals: client
                .pointer("/textDocument/codeAction/codeActionLiteralSupport")
                .is_some_and(Value::is_object),
            prepares_renames: can("/textDocument/rename/prepareSupport"),
            settings: params.initialization_options.clone().unwrap_or_default(),
        }
    }

    pub(crate) fn configure(&mut self, mut settings: Value) {
        if let Some(own) = settings.get_mut("gcad") {
            self.settings = own.take();
        }
    }

    pub(crate) fn shows(&self, kind: HintKind) -> bool {
        let name = match kind {
            HintKind::Kind => "kinds",
            HintKind::Section => "sections",
            HintKind::Argument => "arguments",
            HintKind::Direction => "directions",
        };
        self.settings["inlayHints"][name] != false
    }

    pub(crate) fn may_search(&self) -> bool {
        self.settings["search"] != false
    }

    pub(crate) fn capabilities(&self) -> ServerCapabilities {
        let triggers = |characters: &str| Some(characters.chars().map(String::from).collect());
        let sync = TextDocumentSyncOptions {
            open_close: Some(true),
            change: Some(TextDocumentSyncKind::INCREMENTAL),
            save: Some(true.into()),
            ..Default::default()
        };
        let tokens = SemanticTokensOptions {
            legend: SemanticTokensLegend {
                token_types: TOKEN_TYPES.into(),
                token_modifiers: TOKEN_MODIFIERS.into(),
            },
            range: Some(true),
            full: Some(SemanticTokensFullOptions::Bool(true)),
            ..Default::default()
        };
        let folders = WorkspaceFoldersServerCapabilities {
            supported: Some(true),
            change_notifications: Some(OneOf::Left(true)),
        };
        ServerCapabilities {
            position_encoding: Some(match self.columns {
                Columns::Utf8 => PositionEncodingKind::UTF8,
                Columns::Utf16 => PositionEncodingKind::UTF16,
            }),
            text_document_sync: Some(sync.into()),
            completion_provider: Some(CompletionOptions {
                trigger_characters: triggers("({\"/"),
                ..Default::default()
            }),
            hover_provider: Some(true.into()),
            signature_help_provider: Some(SignatureHelpOptions {
                trigger_characters: triggers("( "),
                retrigger_characters: triggers(")"),
                ..Default::default()
            }),
            definition_provider: Some(OneOf::Left(true)),
            references_provider: Some(OneOf::Left(true)),
            document_highlight_provider: Some(OneOf::Left(true)),
            rename_provider: Some(match self.prepares_renames {
                true => OneOf::Right(RenameOptions {
                    prepare_provider: Some(true),
                    work_done_progress_options: Default::default(),
                }),
                false => OneOf::Left(true),
            }),
            document_symbol_provider: Some(OneOf::Left(true)),
            workspace_symbol_provider: Some(OneOf::Left(true)),
            call_hierarchy_provider: Some(true.into()),
            semantic_tokens_provider: Some(tokens.into()),
            folding_range_provider: Some(true.into()),
            selection_range_provider: Some(true.into()),
            document_link_provider: Some(DocumentLinkOptions {
                resolve_provider: None,
                work_done_progress_options: Default::default(),
            }),
            document_formatting_provider: Some(OneOf::Left(true)),
            document_range_formatting_provider: Some(OneOf::Left(true)),
            inlay_hint_provider: Some(OneOf::Left(true)),
            code_action_provider: Some(match self.action_literals {
                true => CodeActionOptions {
                    code_action_kinds: Some(vec![
                        CodeActionKind::QUICKFIX,
                        CodeActionKind::REFACTOR_REWRITE,
                    ]),
                    ..Default::default()
                }
                .into(),
                false => true.into(),
            }),
            execute_command_provider: (!self.action_literals).then(|| ExecuteCommandOptions {
                commands: vec![APPLY_EDIT.into()],
                ..Default::default()
            }),
            code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(true) }),
            workspace: Some(WorkspaceServerCapabilities {
                workspace_folders: Some(folders),
                file_operations: None,
            }),
            ..Default::default()
        }
    }
}
