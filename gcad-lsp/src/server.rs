//! The handlers. None waits before it has read or changed the session, so each sees the edits that came before it.

use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::actions::actions;
use crate::backend::{Backend, watch_process};
use crate::capabilities::APPLY_EDIT;
use crate::capabilities::Options;
use crate::convert::{Converter, MOST_ITEMS, client_command, workspace_edit};
use crate::markup::markup;
use crate::session::path_of;

/// A lens waits this long for the typing to stop.
const LENS_PAUSE: Duration = Duration::from_millis(250);

fn refused(message: String) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut session = self.session();
        session.options = Options::new(&params);
        let folders = params
            .workspace_folders
            .iter()
            .flatten()
            .map(|folder| &folder.uri)
            .chain(&params.root_uri);
        session.workspace.folders().extend(folders.map(path_of));
        session.workspace.folders().dedup();
        params
            .process_id
            .into_iter()
            .for_each(|id| drop(tokio::spawn(watch_process(id, self.client_gone.clone()))));
        let server_info = Some(ServerInfo {
            name: "gcad".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities: session.options.capabilities(), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        if self.session().options.watches_files {
            let client = self.client.clone();
            let method = "workspace/didChangeWatchedFiles";
            let register_options = Some(json!({"watchers": [{"globPattern": "**/*.gcad"}]}));
            let registration =
                Registration { id: method.into(), method: method.into(), register_options };
            tokio::spawn(async move { client.register_capability(vec![registration]).await });
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.update(|session| session.open(params.text_document));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.update(|session| session.change(params));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.update(|session| session.forget(&params.text_document.uri));
    }

    async fn did_save(&self, _: DidSaveTextDocumentParams) {
        self.reload();
    }

    async fn did_change_watched_files(&self, _: DidChangeWatchedFilesParams) {
        self.reload();
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session().options.configure(params.settings);
        self.refresh();
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.update(|session| {
            let folders = session.workspace.folders();
            folders.retain(|folder| {
                !params.event.removed.iter().any(|removed| path_of(&removed.uri) == *folder)
            });
            folders.extend(params.event.added.iter().map(|folder| path_of(&folder.uri)));
            session.workspace.reload();
        });
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, |file, offset| {
            let items =
                file.session.workspace.completions(&file.view, offset).into_iter().enumerate();
            Some(CompletionResponse::Array(
                items.map(|(rank, item)| file.completion(rank, item)).collect(),
            ))
        })
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let asked = self.at(params.text_document_position_params, |file, offset| {
            Some((file.view.clone(), offset, file.session.options.may_search()))
        });
        let Some((view, offset, may_search)) = asked? else { return Ok(None) };
        if may_search && view.hover_wants_search(offset) {
            // Without the search, the hover only lacks its picture.
            let _ = self.searches.run(&view, Duration::ZERO).await;
        }
        Ok(view.hover(offset).map(|(span, text)| {
            let session = self.session();
            let range = Some(Converter::new(&session, &view).range(span));
            Hover {
                contents: HoverContents::Markup(markup(text, session.options.markdown_in_hovers)),
                range,
            }
        }))
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.at(params.text_document_position_params, |file, offset| {
            Some(file.signature_help(file.session.workspace.signature_help(&file.view, offset)?))
        })
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, |file, offset| {
            let found: Vec<_> = file
                .view
                .definitions(offset)
                .into_iter()
                .filter_map(|span| file.location(span))
                .collect();
            (!found.is_empty()).then_some(found.into())
        })
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        self.at(params.text_document_position, |file, offset| {
            let found = file.session.workspace.references(
                &file.view,
                offset,
                params.context.include_declaration,
            );
            Some(Converter::each(file.session, found, |file, span| file.location(span)))
        })
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, |file, offset| {
            let highlight = |(span, writes)| DocumentHighlight {
                range: file.range(span),
                kind: Some(if writes {
                    DocumentHighlightKind::WRITE
                } else {
                    DocumentHighlightKind::READ
                }),
            };
            Some(file.view.highlights(offset).into_iter().map(highlight).collect())
        })
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let range = self.at(params, |file, offset| {
            Some(file.view.renamable(offset).map(|span| file.range(span)))
        })?;
        Ok(range.transpose().map_err(refused)?.map(PrepareRenameResponse::Range))
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let edits = self.at(params.text_document_position, |file, offset| {
            let edits = file.session.workspace.rename(&file.view, offset, &params.new_name);
            Some(edits.map(|edits| {
                Converter::each(file.session, edits, |file, edit| {
                    Some((file.uri(edit.span.file)?, file.edit(&edit)))
                })
            }))
        })?;
        Ok(edits.transpose().map_err(refused)?.map(workspace_edit))
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.in_file(&params.text_document.uri, |file| {
            let symbols = file.view.symbols().into_iter().take(MOST_ITEMS);
            Some(match file.session.options.flat_symbols {
                true => DocumentSymbolResponse::Flat(
                    symbols.filter_map(|symbol| file.flat_symbol(symbol)).collect(),
                ),
                false => DocumentSymbolResponse::Nested(
                    symbols.map(|symbol| file.document_symbol(symbol)).collect(),
                ),
            })
        })
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let mut session = self.session();
        session.catch_up();
        Ok(Some(Converter::each(
            &session,
            session.workspace.symbols(&params.query),
            |file, symbol| file.flat_symbol(symbol),
        )))
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, |file, offset| {
            Some(vec![file.call_item(file.view.callable(offset)?)?])
        })
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.in_file(&params.item.uri, |file| {
            let calls = file
                .session
                .workspace
                .callers(&file.view, file.offset(params.item.selection_range.start));
            Some(Converter::each(file.session, calls, |file, call| {
                let from_ranges = call.sites.iter().map(|&site| file.range(site)).collect();
                Some(CallHierarchyIncomingCall { from: file.call_item(call.other)?, from_ranges })
            }))
        })
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.in_file(&params.item.uri, |file| {
            let calls = file
                .view
                .callees(file.offset(params.item.selection_range.start))
                .into_iter()
                .map(|call| {
                    let from_ranges = call.sites.iter().map(|&site| file.range(site)).collect();
                    Some(CallHierarchyOutgoingCall { to: file.call_item(call.other)?, from_ranges })
                });
            Some(calls.flatten().collect())
        })
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.in_file(&params.text_document.uri, |file| Some(file.tokens(file.view.whole()).into()))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.in_file(&params.text_document.uri, |file| {
            Some(file.tokens(file.span(params.range)).into())
        })
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.in_file(&params.text_document.uri, |file| {
            Some(
                file.view
                    .folds()
                    .into_iter()
                    .take(MOST_ITEMS)
                    .map(|fold| file.fold(fold))
                    .collect(),
            )
        })
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.in_file(&params.text_document.uri, |file| {
            Some(params.positions.iter().map(|&at| file.selection(at)).collect())
        })
    }

    async fn document_link(&self, params: DocumentLinkParams) -> Result<Option<Vec<DocumentLink>>> {
        self.in_file(&params.text_document.uri, |file| {
            let link = |(span, target)| DocumentLink {
                range: file.range(span),
                target: file.uri(target),
                tooltip: None,
                data: None,
            };
            Some(file.view.links().into_iter().map(link).collect())
        })
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.in_file(&params.text_document.uri, |file| {
            Some(file.view.formatting()?.iter().map(|edit| file.edit(edit)).collect())
        })
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.in_file(&params.text_document.uri, |file| {
            let range = file.span(params.range);
            Some(
                file.view
                    .formatting()?
                    .iter()
                    .filter(|edit| range.covers(edit.span))
                    .map(|edit| file.edit(edit))
                    .collect(),
            )
        })
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.in_file(&params.text_document.uri, |file| {
            let hints = file.view.hints(file.span(params.range)).into_iter().take(MOST_ITEMS);
            Some(
                hints
                    .filter(|hint| file.session.options.shows(hint.kind))
                    .map(|hint| file.hint(hint))
                    .collect(),
            )
        })
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        Ok(Some(actions(&mut self.session(), &params)))
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let edit = params.arguments.into_iter().next().filter(|_| params.command == APPLY_EDIT);
        let edit = edit.and_then(|edit| serde_json::from_value(edit).ok());
        let edit = edit
            .ok_or_else(|| Error::invalid_params(format!("expected {APPLY_EDIT} with an edit")))?;
        self.client.apply_edit(edit).await?;
        Ok(None)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.in_file(&params.text_document.uri, |file| Some(file.lenses(&params.text_document.uri)))
    }

    async fn code_lens_resolve(&self, lens: CodeLens) -> Result<CodeLens> {
        let Some((uri, index)) =
            lens.data.clone().and_then(|data| serde_json::from_value::<(Url, usize)>(data).ok())
        else {
            return Ok(lens);
        };
        let view = self.session().view(&uri).ok_or_else(Error::content_modified)?;
        let goal = *view.goals().get(index).ok_or_else(Error::content_modified)?;
        self.searches.run(&view, LENS_PAUSE).await?;
        let verdict = view.verdict(goal);
        let command = if verdict.is_solved { "gcad.explore" } else { "gcad.debug" };
        Ok(CodeLens { command: Some(client_command(&verdict.text, command, &uri)), ..lens })
    }
}
