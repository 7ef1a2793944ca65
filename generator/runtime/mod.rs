//! The hand-written half of the SDK: it sends what the generated methods describe.

pub mod api;
pub mod api_key;
pub mod auth;
pub mod azure;
pub mod basic_auth;
pub mod builder;
pub mod call;
pub mod client;
pub mod decode;
pub mod download;
pub mod endpoint;
pub mod error;
pub mod form;
pub mod multipart;
pub mod pager;
pub mod poller;
pub mod redirect;
pub mod request;
pub mod response;
pub mod resume;
pub mod retry;
pub mod security;
pub mod send;
pub mod style;
pub mod token_cache;
pub mod transport;
pub mod upload;
pub mod walk;
pub mod watch;
pub mod wire;

/// Any error, as credentials, layers and transports return it.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

pub type BoxFuture<'a, T> = std::pin::Pin<Box<dyn Future<Output = T> + Send + 'a>>;
