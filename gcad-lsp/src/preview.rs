//! The request that the editor's preview makes, which the protocol does not have.

use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::TextDocumentPositionParams;

use crate::backend::Backend;
use crate::convert::Converter;

pub(crate) const GRAPH: &str = "gcad/graph";

impl Backend {
    /// The graph at a position: its title, its SVG, and the URI of each file by the number that the SVG gives it.
    pub(crate) async fn graph(&self, params: TextDocumentPositionParams) -> Result<Option<Value>> {
        let asked = self.at(params, |file, offset| {
            Some((file.view.clone(), offset, file.session.options.may_search()))
        });
        let Some((view, offset, may_search)) = asked? else { return Ok(None) };
        if may_search && view.graph_wants_search(offset) {
            // Without the search, a brief's diagram only lacks its plan.
            let _ = self.searches.run(&view, Duration::ZERO).await;
        }
        Ok(view.graph(offset).map(|picture| {
            let session = self.session();
            let converter = Converter::new(&session, &view);
            let files = (0..view.sources().files().len()).map(|file| converter.uri(file as u32));
            json!({"title": picture.title, "svg": picture.svg, "files": files.collect::<Vec<_>>()})
        }))
    }
}
