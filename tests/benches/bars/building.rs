//! What the SDK costs to compile.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;
use harness::scratch::{TOKIO, Workspace, binary, cargo, repository, run};
use sdkgen::Generator;

use crate::Inputs;
use crate::generating::{absence, oas3_gen};
use crate::measure::{Cost, fact, median_cost, process, row};

const PEER_DEPENDENCIES: &str = r#"
anyhow = "1"
chrono = { version = "0.4", features = ["serde"] }
http = "1"
oas3-gen-support = "0.29"
regex = "1"
reqwest = { version = "0.13", features = ["form", "json", "multipart", "query", "stream"] }
serde = { version = "1", features = ["derive"] }
serde_html_form = "*"
serde_json = "1"
serde_with = "3"
uuid = { version = "1", features = ["serde"] }
validator = { version = "*", features = ["derive"] }
"#;

const ONE_CALL: &str = r#"
use msfabric::models::{AddWorkspaceRoleAssignmentRequest, UserPrincipal, WorkspaceRole};

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), msfabric::BoxError> {
    let [url, token, id] = [1, 2, 3].map(|n| std::env::args().nth(n).unwrap());
    let client = msfabric::Client::builder().base_url(url).credential(msfabric::auth::StaticToken::new(token)).build()?;
    let id: msfabric::Uuid = id.parse()?;
    let request = AddWorkspaceRoleAssignmentRequest::new(UserPrincipal::new(id), WorkspaceRole::Member);
    println!("{}", client.workspaces().add_workspace_role_assignment(id, &request).await?.role);
    Ok(())
}"#;

/// With its dependencies built, and Cargo's default of full debug information.
fn crate_alone(workspace: &Path, source: &str, arguments: &str, runs: usize) -> Result<Cost> {
    let mut build: Command = cargo(workspace);
    build.env("CARGO_PROFILE_DEV_DEBUG", "true").arg("build").args(arguments.split(' '));
    run(&mut build)?;
    median_cost(runs, || {
        std::fs::File::open(workspace.join(source))?.set_modified(SystemTime::now())?;
        process(&mut build)
    })
}

pub fn whole_api(inputs: &Inputs) -> Result<()> {
    let peer: Result<Cost, &str> = match absence("oas3-gen", inputs) {
        Some(reason) => Err(reason),
        None => {
            let mut workspace = Workspace::new("bench-peer")?;
            workspace.add_package(
                "peer",
                &format!("{PEER_DEPENDENCIES}\n[lib]\npath = \"src/mod.rs\""),
                &[],
            )?;
            run(&mut oas3_gen(inputs, &workspace.folder.join("peer/src")))?;
            Ok(crate_alone(&workspace.folder, "peer/src/mod.rs", "--package peer", 1)?)
        }
    };
    let mut workspace = Workspace::new("bench-whole-api")?;
    drop(workspace.add_sdk(
        "msfabric",
        Generator::from_config(repository().join("spec/upstream/sdk.toml"))?.spec(&inputs.spec),
    )?);
    let full: Cost = crate_alone(&workspace.folder, "msfabric/src/lib.rs", "--features full", 3)?;
    let root: Cost = crate_alone(&workspace.folder, "msfabric/src/lib.rs", "--features=", 3)?;
    let seconds = ("oas3-gen's crate", peer.map(|it| it.seconds));
    row("Debug build of the whole SDK with `full`", "s", full.seconds, seconds, Some([0.6, 0.33]));
    row("Its peak memory", "MiB", full.mebibytes, (seconds.0, peer.map(|it| it.mebibytes)), None);
    row("The same with no service feature", "s", root.seconds, seconds, Some([0.2, 0.1]));

    workspace.add_package(
        "whole-api-call",
        &format!("msfabric = {{ path = \"../msfabric\", features = [\"full\"] }}\n{TOKIO}"),
        &[("src/main.rs", ONE_CALL)],
    )?;
    let program: Cost = crate_alone(
        &workspace.folder,
        "whole-api-call/src/main.rs",
        "--package whole-api-call",
        3,
    )?;
    fact(
        "Debug build of a one-call program on `full`, its own crate alone",
        &format!("{:.1} s", program.seconds),
    );
    Ok(())
}

/// From an empty target folder, with the crates already downloaded.
pub fn cold(inputs: &Inputs) -> Result<()> {
    let (clone, target): (PathBuf, PathBuf) =
        (inputs.scratch.join("clone"), inputs.scratch.join("cold-target"));
    let from_cold = |folder: &Path, arguments: &str| {
        _ = std::fs::remove_dir_all(&target);
        process(cargo(folder).env("CARGO_TARGET_DIR", &target).args(arguments.split(' ')))
    };
    _ = std::fs::remove_dir_all(&clone);
    run(Command::new("git").arg("clone").arg(repository()).arg(&clone))?;
    fact(
        "Cold `cargo xtask codegen` in a fresh clone",
        &format!("{:.0} s", from_cold(&clone, "xtask codegen")?.seconds),
    );

    let mut workspace = Workspace::new("bench-one-call")?;
    drop(
        workspace
            .add_sdk("msfabric", Generator::from_config(repository().join("spec/sdk.toml"))?)?,
    );
    let tree: String = workspace.cargo("tree --edges normal --prefix depth --no-dedupe")?;
    let crates: BTreeSet<&str> =
        tree.lines().skip(1).map(|line| line.trim_start_matches(char::is_numeric)).collect();
    let direct: usize = tree
        .lines()
        .filter(|line| {
            line.strip_prefix('1').is_some_and(|rest| !rest.starts_with(char::is_numeric))
        })
        .count();
    fact("Dependencies of `msfabric`", &format!("{direct} direct, {} in all", crates.len()));

    workspace.add_package(
        "one-call",
        &format!("msfabric = {{ path = \"../msfabric\" }}\n{TOKIO}"),
        &[("src/main.rs", ONE_CALL)],
    )?;
    let debug: Cost = from_cold(&workspace.folder, "build --config profile.dev.debug=true")?;
    let release: Cost =
        from_cold(&workspace.folder, "build --release --config profile.release.strip=true")?;
    let size: u64 = target
        .join("release")
        .join(binary("one-call").file_name().unwrap_or_default())
        .metadata()?
        .len();
    fact(
        "Cold build of a one-call program",
        &format!("debug {:.0} s, release {:.0} s", debug.seconds, release.seconds),
    );
    fact("Its size, release and stripped", &format!("{:.1} MiB", size as f64 / f64::from(1 << 20)));
    Ok(())
}
