//! Checking the documents that have changed, and the diagnostics to send for them.

use std::collections::HashMap;

use gcad_core::ide::View;
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use crate::convert::Converter;
use crate::session::Session;

impl Session {
    /// Checks the documents that edits have touched, and gives the diagnostics of each file in their programs.
    pub(crate) fn publications(&mut self) -> Vec<PublishDiagnosticsParams> {
        for uri in self.documents.keys().cloned().collect::<Vec<_>>() {
            let is_new =
                |view: &View, old: Option<&View>| old.is_none_or(|old| !old.is_same_as(view));
            let Some(view) =
                self.view(&uri).filter(|view| is_new(view, self.documents[&uri].checked.as_ref()))
            else {
                continue;
            };
            let mut findings: HashMap<Url, Vec<Diagnostic>> = HashMap::new();
            let converter = Converter::new(self, &view);
            // A file that is seen through its includer answers only for itself.
            for diagnostic in view
                .diagnostics()
                .iter()
                .filter(|it| view.file() == 0 || it.span.file == view.file())
            {
                if let Some(uri) = converter.uri(diagnostic.span.file) {
                    findings.entry(uri).or_default().push(converter.diagnostic(diagnostic));
                }
            }
            if let Some(document) = self.documents.get_mut(&uri) {
                let old = std::mem::replace(&mut document.findings, findings);
                self.due
                    .extend(old.into_keys().chain(document.findings.keys().cloned()).chain([uri]));
                self.stale.extend(document.checked.replace(view));
            }
        }
        std::mem::take(&mut self.due).into_iter().map(|uri| self.publication(uri)).collect()
    }

    fn publication(&self, uri: Url) -> PublishDiagnosticsParams {
        let found = self.documents.values().filter_map(|document| document.findings.get(&uri));
        let mut diagnostics: Vec<Diagnostic> = found.flatten().cloned().collect();
        diagnostics.sort_by(|a, b| {
            (a.range.start, a.range.end, &a.message).cmp(&(b.range.start, b.range.end, &b.message))
        });
        diagnostics.dedup_by(|a, b| (a.range, &a.code) == (b.range, &b.code));
        PublishDiagnosticsParams {
            version: self.documents.get(&uri).map(|document| document.version),
            uri,
            diagnostics,
        }
    }
}
