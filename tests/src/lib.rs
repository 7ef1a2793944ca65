//! What the tests, the conformance run and the benchmarks share.

pub mod driver;
pub mod examples;
pub mod random;
pub mod scratch;
pub mod server;
