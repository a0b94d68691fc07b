//! The open documents, and the diagnostics that the client has been shown.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use gcad_core::ide::{View, Workspace};
use tower_lsp::lsp_types::{
    Diagnostic, DidChangeTextDocumentParams, PublishDiagnosticsParams, TextDocumentItem, Url,
};

use crate::capabilities::Options;
use crate::convert::Converter;
use crate::text::Text;

#[derive(Default)]
pub(crate) struct Session {
    pub(crate) options: Options,
    pub(crate) workspace: Workspace,
    documents: BTreeMap<Url, Document>,
    /// The files to publish next, whether they have diagnostics or not.
    due: BTreeSet<Url>,
    /// Analyses to free once the diagnostics are out. Freeing one takes a third as long as making it.
    pub(crate) stale: Vec<View>,
}

struct Document {
    path: PathBuf,
    /// See [`Workspace::key`].
    key: PathBuf,
    version: i32,
    text: Text,
    /// Whether the workspace has yet to see the latest edit. A burst of edits is handed over once.
    is_ahead: bool,
    /// The view that `findings` came from.
    checked: Option<View>,
    /// The diagnostics of its program, by file.
    findings: HashMap<Url, Vec<Diagnostic>>,
}

impl Session {
    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        let path = path_of(&item.uri);
        let text = Text::new(&item.text, self.options.columns);
        let key = self.workspace.key(&path);
        let document = Document {
            path,
            key,
            version: item.version,
            text,
            is_ahead: true,
            checked: None,
            findings: HashMap::new(),
        };
        self.forget(&item.uri);
        self.documents.insert(item.uri, document);
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) {
        if let Some(document) = self.documents.get_mut(&params.text_document.uri) {
            params.content_changes.iter().for_each(|change| document.text.apply(change));
            (document.version, document.is_ahead) = (params.text_document.version, true);
        }
    }

    pub(crate) fn forget(&mut self, uri: &Url) {
        if let Some(document) = self.documents.remove(uri) {
            self.workspace.set_text(&document.path, None);
            self.due.extend(document.findings.into_keys().chain([uri.clone()]));
        }
    }

    /// Hands the latest edits to the workspace.
    pub(crate) fn catch_up(&mut self) {
        for document in self.documents.values_mut().filter(|document| document.is_ahead) {
            document.is_ahead = false;
            self.workspace.set_text(&document.path, Some(document.text.contents().into()));
        }
    }

    /// A file as it is now, open or not.
    pub(crate) fn view(&mut self, uri: &Url) -> Option<View> {
        self.catch_up();
        self.workspace.view(&path_of(uri))
    }

    /// The client's own URI if the file is open.
    pub(crate) fn uri_of(&self, path: &Path) -> Option<Url> {
        let exact = self.documents.iter().find(|(_, document)| document.path == path);
        let open = exact.or_else(|| {
            let key = self.workspace.key(path);
            self.documents.iter().find(|(_, document)| document.key == key)
        });
        // Parsing takes out the `..` that an include may have put in.
        open.map(|(uri, _)| uri.clone())
            .or_else(|| Url::parse(Url::from_file_path(path).ok()?.as_str()).ok())
    }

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

    /// The views whose diagnostics may speak of a file: its own, and those of the open documents that include it.
    pub(crate) fn views_of(&mut self, uri: &Url) -> Vec<View> {
        let key = self.workspace.key(&path_of(uri));
        let others = self
            .documents
            .iter()
            .filter(|(other, document)| *other != uri && document.findings.contains_key(uri));
        let uris: Vec<Url> =
            std::iter::once(uri).chain(others.map(|(other, _)| other)).cloned().collect();
        uris.iter()
            .filter_map(|uri| {
                self.view(uri).and_then(|program| self.workspace.part_of(&program, &key))
            })
            .collect()
    }
}

/// A document that is no file, such as `untitled:Untitled-1`, goes by its whole URI.
pub(crate) fn path_of(uri: &Url) -> PathBuf {
    let file = uri.to_file_path().ok().filter(|_| uri.scheme() == "file");
    file.unwrap_or_else(|| uri.as_str().replace('/', "%2F").into())
}
