//! Code actions: the quick fixes, and the upgrade to the second edition.

use gcad_core::diagnostic::Edit;
use tower_lsp::lsp_types::*;

use crate::capabilities::APPLY_EDIT;
use crate::convert::{Converter, workspace_edit};
use crate::session::Session;

/// An editor asks for actions whenever the cursor moves. A longer file is upgraded only on request.
const LONGEST_UPGRADED_UNASKED: usize = 64 << 10;

pub(crate) fn actions(session: &mut Session, params: &CodeActionParams) -> CodeActionResponse {
    let only = params.context.only.as_deref();
    // A kind includes those under it: `refactor` asks for `refactor.rewrite` too.
    let wants = |kind: CodeActionKind| {
        let includes = |asked: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(asked.as_str());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|kinds| kinds.iter().any(includes))
    };
    let views = session.views_of(&params.text_document.uri);
    let mut actions: Vec<CodeAction> = Vec::new();
    for view in views.iter().filter(|_| wants(CodeActionKind::QUICKFIX)) {
        let mut fixes = quick_fixes(&Converter::new(session, view), params.range);
        fixes.retain(|fix| actions.iter().all(|known| known.edit != fix.edit));
        actions.extend(fixes);
    }
    if let Some(view) = views.first().filter(|_| wants(CodeActionKind::REFACTOR_REWRITE))
        && (only.is_some() || view.source().text().len() <= LONGEST_UPGRADED_UNASKED)
    {
        actions.extend(upgrade(&Converter::new(session, view)));
    }
    let offered = |action: CodeAction| match session.options.action_literals {
        true => action.into(),
        false => {
            let arguments = serde_json::to_value(action.edit).ok().map(|edit| vec![edit]);
            Command::new(action.title, APPLY_EDIT.into(), arguments).into()
        }
    };
    actions.into_iter().map(offered).collect()
}

/// The fixes for the diagnostics that touch a range.
fn quick_fixes(file: &Converter, range: Range) -> Vec<CodeAction> {
    // Each fix is tried, which takes a check of the whole program.
    const MOST_DIAGNOSTICS: usize = 50;
    let span = file.span(range);
    let mut actions = Vec::new();
    for diagnostic in
        file.view.diagnostics().iter().filter(|it| it.span.touches(span)).take(MOST_DIAGNOSTICS)
    {
        let fixes = file.session.workspace.fixes(&file.view, diagnostic);
        actions.extend(fixes.into_iter().enumerate().map(|(index, fix)| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![file.diagnostic(diagnostic)]),
            edit: Some(converted(file, &fix.edits)),
            is_preferred: Some(index == 0),
            ..CodeAction::default()
        }));
    }
    actions
}

fn upgrade(file: &Converter) -> Option<CodeAction> {
    Some(CodeAction {
        title: "Upgrade this file to edition 2".into(),
        kind: Some(CodeActionKind::REFACTOR_REWRITE),
        edit: Some(converted(file, &[file.session.workspace.upgrade(&file.view)?])),
        ..CodeAction::default()
    })
}

fn converted(file: &Converter, edits: &[Edit]) -> WorkspaceEdit {
    workspace_edit(
        edits.iter().filter_map(|edit| Some((file.uri(edit.span.file)?, file.edit(edit)))),
    )
}
