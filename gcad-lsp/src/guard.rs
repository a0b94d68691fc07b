//! A wrapper around tower-lsp's service that keeps messages in order and the server alive.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Context, Poll, Waker};

use tower::Service;
use tower_lsp::jsonrpc::{Error, Request, Response};

use crate::frames::{INVALID_REQUEST, PARSE_ERROR};

pub(crate) struct Guard<S> {
    inner: S,
    was_shut_down: Arc<AtomicBool>,
}

impl<S> Guard<S> {
    pub(crate) fn new(inner: S, was_shut_down: Arc<AtomicBool>) -> Guard<S> {
        Guard { inner, was_shut_down }
    }
}

impl<S> Service<Request> for Guard<S>
where
    S: Service<Request, Response = Option<Response>, Future: Send + 'static, Error: Send + 'static>,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, mut request: Request) -> Self::Future {
        let ready = |outcome| -> Self::Future { Box::pin(std::future::ready(outcome)) };
        let id = request.id().cloned();
        let refusal = |error| Ok(Some(Response::from_error(id.clone().unwrap_or_default(), error)));
        match (request.method(), &id) {
            (PARSE_ERROR, _) => return ready(refusal(Error::parse_error())),
            (INVALID_REQUEST, _) => return ready(refusal(Error::invalid_request())),
            ("shutdown", Some(id)) => {
                self.was_shut_down.store(true, Ordering::Relaxed);
                // tower-lsp refuses the `null` and the `{}` that some clients send as parameters.
                request = Request::build("shutdown").id(id.clone()).finish();
            }
            // tower-lsp would leave such a request without an answer.
            (method, Some(_)) if method.starts_with("$/") => {
                return ready(refusal(Error::method_not_found()));
            }
            _ => {}
        }
        let mut handler = Box::pin(self.inner.call(request));
        let mut poll = move |context: &mut Context| {
            catch_unwind(AssertUnwindSafe(|| handler.as_mut().poll(context))).unwrap_or_else(|_| {
                Poll::Ready(Ok(id
                    .clone()
                    .map(|id| Response::from_error(id, Error::internal_error()))))
            })
        };
        // Each handler runs up to its first wait before the next message is read, so edits keep their order.
        match poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => ready(outcome),
            Poll::Pending => Box::pin(std::future::poll_fn(poll)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Faulty;

    impl Service<Request> for Faulty {
        type Response = Option<Response>;
        type Error = ();
        type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, ()>> + Send>>;

        fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), ()>> {
            Poll::Ready(Ok(()))
        }

        fn call(&mut self, request: Request) -> Self::Future {
            Box::pin(async move {
                if request.method() == "later" {
                    tokio::task::yield_now().await;
                }
                panic!("a fault in a handler")
            })
        }
    }

    #[tokio::test]
    async fn a_panicking_handler_is_answered_with_an_error() {
        let mut guard = Guard::new(Faulty, Arc::default());
        for method in ["at once", "later"] {
            let answer = guard.call(Request::build(method).id(7).finish()).await;
            assert_eq!(answer, Ok(Some(Response::from_error(7.into(), Error::internal_error()))));
            assert_eq!(guard.call(Request::build(method).finish()).await, Ok(None));
        }
    }
}
