//! What the tests, the conformance run and the benchmarks share.

pub mod driver;
pub mod examples;
pub mod random;
pub mod scratch;
pub mod server;

/// Compiles the code in the docs, and runs what needs no network.
#[cfg(doctest)]
mod docs {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/guide.md")]
    struct Guide;
}
