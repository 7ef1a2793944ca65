//! The chain of layers that ends at the network.

use std::fmt;
use std::sync::Arc;

use super::error::ErrorKind;
use super::{BoxError, BoxFuture};

type Handler = dyn Fn(reqwest::Request) -> BoxFuture<'static, Result<reqwest::Response, BoxError>> + Send + Sync;

/// The rest of the way to the network, as a layer sees it.
#[derive(Clone)]
pub struct Next(Arc<Handler>);

impl Next {
    pub(super) fn new<F, Fut>(handler: F) -> Self
    where
        F: Fn(reqwest::Request) -> Fut + Send + Sync + 'static,
        Fut: Future<Output = Result<reqwest::Response, BoxError>> + Send + 'static,
    {
        Self(Arc::new(move |request| Box::pin(handler(request))))
    }

    pub(super) fn over(client: reqwest::Client) -> Self {
        Self::new(move |request| {
            let pending = client.execute(request);
            async move { pending.await.map_err(without_url) }
        })
    }

    /// Passes the request on.
    ///
    /// # Errors
    ///
    /// Whatever an inner layer or the network gives. Return it unchanged, so that the client can
    /// tell whether the request may be sent again.
    pub async fn send(&self, request: reqwest::Request) -> Result<reqwest::Response, BoxError> {
        self.0(request).await
    }
}

impl fmt::Debug for Next {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Next").finish_non_exhaustive()
    }
}

/// A URL can hold an API key or a signature.
pub fn without_url(error: reqwest::Error) -> BoxError {
    Box::new(error.without_url())
}

pub fn classify(error: &BoxError) -> ErrorKind {
    if let Some(error) = error.downcast_ref::<reqwest::Error>() {
        if error.is_connect() {
            return ErrorKind::Connect;
        }
        if error.is_timeout() {
            return ErrorKind::Timeout;
        }
    }
    match error.downcast_ref::<std::io::Error>().map(std::io::Error::kind) {
        Some(std::io::ErrorKind::ConnectionRefused) => ErrorKind::Connect,
        Some(std::io::ErrorKind::TimedOut) => ErrorKind::Timeout,
        _ => ErrorKind::Transport,
    }
}
