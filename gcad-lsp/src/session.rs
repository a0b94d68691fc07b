//! The open documents, and the diagnostics that the client has been shown.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use gcad_core::ide::{View, Workspace};
use tower_lsp::lsp_types::{Diagnostic, DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::capabilities::Options;
use crate::text::Text;

#[derive(Default)]
pub(crate) struct Session {
    pub(crate) options: Options,
    pub(crate) workspace: Workspace,
    pub(crate) documents: BTreeMap<Url, Document>,
    /// The files to publish next, whether they have diagnostics or not.
    pub(crate) due: BTreeSet<Url>,
    /// Analyses to free once the diagnostics are out. Freeing one takes a third as long as making it.
    pub(crate) stale: Vec<View>,
}

pub(crate) struct Document {
    path: PathBuf,
    /// See [`Workspace::key`].
    key: PathBuf,
    pub(crate) version: i32,
    text: Text,
    /// Whether the workspace has yet to see the latest edit. A burst of edits is handed over once.
    is_ahead: bool,
    /// The view that `findings` came from.
    pub(crate) checked: Option<View>,
    /// The diagnostics of its program, by file.
    pub(crate) findings: HashMap<Url, Vec<Diagnostic>>,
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
