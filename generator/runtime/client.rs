//! The state that all calls of one client share.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use http::HeaderValue;

use super::api::Api;
use super::endpoint::Endpoint;
use super::retry::RetryPolicy;
use super::security::Secrets;
use super::transport::Next;

/// The entry point to the API.
///
/// Clones are cheap, and share connections and cached tokens.
#[derive(Clone)]
pub struct Client {
    pub(super) core: Arc<Core>,
}

pub(super) struct Core {
    pub api: &'static Api,
    pub endpoint: Endpoint,
    pub secrets: Secrets,
    pub transport: Next,
    pub user_agent: HeaderValue,
    pub retry: RetryPolicy,
    pub timeout: Duration,
    pub max_response_size: usize,
    pub poll_interval: Option<Duration>,
}

impl fmt::Debug for Client {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Client")
            .field("base_url", &self.core.endpoint.base().as_str())
            .finish_non_exhaustive()
    }
}
