//! The G-CAD language server. It translates between the protocol and `gcad_core::ide`, and holds no language logic.

mod actions;
mod backend;
mod capabilities;
mod convert;
pub mod dap;
mod frames;
mod guard;
mod markup;
mod preview;
mod publish;
mod searches;
mod server;
mod session;
mod text;

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tower_lsp::{LspService, Server};

/// Requests in progress at once. Most end at their first poll, and the rest wait for a search.
const CONCURRENCY: usize = 256;
/// How long the last answers may take once the client has said `exit` or has gone.
const FAREWELL: Duration = Duration::from_secs(1);

/// Serves one client on standard input and output. Returns whether it asked for `shutdown` before it left.
pub fn serve() -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let was_shut_down = Arc::new(AtomicBool::new(false));
    runtime.block_on(async {
        let (service, socket) = LspService::build(backend::Backend::start)
            .custom_method(preview::GRAPH, backend::Backend::graph)
            .finish();
        let client_gone = service.inner().client_gone.clone();
        let (checked, input) = tokio::io::duplex(1 << 16);
        let server = Server::new(input, tokio::io::stdout(), socket).concurrency_level(CONCURRENCY);
        let reading = async {
            tokio::select! {
                _ = frames::forward(tokio::io::stdin(), checked) => {}
                () = client_gone.notified() => {}
            }
            tokio::time::sleep(FAREWELL).await;
        };
        tokio::select! {
            () = server.serve(guard::Guard::new(service, was_shut_down.clone())) => {}
            () = reading => {}
        }
    });
    // A read of standard input cannot be cancelled, so it is not waited for.
    runtime.shutdown_background();
    Ok(was_shut_down.load(Ordering::Relaxed))
}
