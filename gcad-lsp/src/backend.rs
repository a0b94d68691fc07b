//! What the handlers share, and the tasks that run beside them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{TextDocumentPositionParams, Url, notification};

use crate::convert::Converter;
use crate::searches::Searches;
use crate::session::Session;

#[derive(Clone)]
pub(crate) struct Backend {
    pub(crate) client: Client,
    session: Arc<Mutex<Session>>,
    /// Wakes the task that publishes diagnostics.
    changed: Arc<Notify>,
    pub(crate) searches: Arc<Searches>,
    pub(crate) client_gone: Arc<Notify>,
}

impl Backend {
    pub(crate) fn start(client: Client) -> Backend {
        let backend = Backend {
            client,
            session: Arc::default(),
            changed: Arc::default(),
            searches: Arc::default(),
            client_gone: Arc::default(),
        };
        tokio::spawn(backend.clone().publish());
        backend
    }

    /// One task publishes everything, so that old diagnostics cannot overtake new ones.
    async fn publish(self) {
        loop {
            self.changed.notified().await;
            for params in
                catch_unwind(AssertUnwindSafe(|| self.session().publications())).unwrap_or_default()
            {
                self.client.send_notification::<notification::PublishDiagnostics>(params).await;
            }
            let stale = std::mem::take(&mut self.session().stale);
            tokio::spawn(async move {
                tokio::time::sleep(Duration::from_millis(1)).await;
                drop(stale);
            });
        }
    }

    pub(crate) fn session(&self) -> MutexGuard<'_, Session> {
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn update(&self, change: impl FnOnce(&mut Session)) {
        change(&mut self.session());
        self.searches.interrupt();
        self.changed.notify_one();
    }

    pub(crate) fn in_file<T>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&Converter) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut session = self.session();
        Ok(session.view(uri).and_then(|view| answer(&Converter::new(&session, &view))))
    }

    pub(crate) fn at<T>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&Converter, u32) -> Option<T>,
    ) -> Result<Option<T>> {
        self.in_file(&at.text_document.uri, |file| answer(file, file.offset(at.position)))
    }

    /// Asks the client for what depends on other files or on the settings.
    pub(crate) fn refresh(&self) {
        let client = self.client.clone();
        let options = self.session().options.clone();
        tokio::spawn(async move {
            if options.refreshes_lenses {
                let _ = client.code_lens_refresh().await;
            }
            if options.refreshes_hints {
                let _ = client.inlay_hint_refresh().await;
            }
        });
    }

    pub(crate) fn reload(&self) {
        self.update(|session| session.workspace.reload());
        self.refresh();
    }
}

/// Notifies when the editor's process ends. One that cannot be seen from here, as from a container, is not watched.
pub(crate) async fn watch_process(id: u32, gone: Arc<Notify>) {
    let entry = Path::new("/proc").join(id.to_string());
    if entry.exists() {
        while entry.exists() {
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
        gone.notify_one();
    }
}
