//! Runs the short searches behind lenses and hovers: one at a time, on a thread of their own.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use gcad_core::ide::View;
use tokio::sync::{Mutex, Notify};
use tower_lsp::jsonrpc::{Error, Result};

#[derive(Default)]
pub(crate) struct Searches {
    turn: Arc<Mutex<()>>,
    edited: Notify,
}

/// Stops a search when its request ends, whether by an edit or by the client's cancelling it.
#[derive(Default)]
struct StopOnDrop(Arc<AtomicBool>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Searches {
    /// Gives up every search that is running or waiting.
    pub(crate) fn interrupt(&self) {
        self.edited.notify_waiters();
    }

    /// Has the view's program searched, unless an edit comes first. Nothing starts during `pause`.
    pub(crate) async fn run(&self, view: &View, pause: Duration) -> Result<()> {
        if !view.awaits_search() {
            return Ok(());
        }
        let stop = StopOnDrop::default();
        let view = view.clone();
        let flag = stop.0.clone();
        let edited = self.edited.notified();
        let search = async {
            tokio::time::sleep(pause).await;
            let turn = self.turn.clone().lock_owned().await;
            let work = tokio::task::spawn_blocking(move || {
                view.search(&flag);
                drop(turn);
            });
            work.await.map_err(|_| Error::internal_error())
        };
        tokio::select! {
            done = search => done,
            () = edited => Err(Error::content_modified()),
        }
    }
}
