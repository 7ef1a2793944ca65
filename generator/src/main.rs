//! The `sdkgen` command.

use std::process::ExitCode;

use clap::Parser;
use sdkgen::cli::{Command, Program};

#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Turns an OpenAPI or Swagger description into an async Rust SDK
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    Arguments::parse().command.run(&Program {
        invocation: "sdkgen",
        default_config: "sdk.toml".into(),
        folder_config: None,
    })
}
