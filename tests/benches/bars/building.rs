//! What the SDK costs to compile.

use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;
use harness::scratch::{TOKIO, Workspace, cargo, repository, run, upstream_config, write};
use sdkgen::Generator;

use crate::Inputs;
use crate::measure::{Cost, median_cost, process, row};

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
    let mut build = cargo(workspace);
    build.env("CARGO_PROFILE_DEV_DEBUG", "true").arg("build").args(arguments.split(' '));
    run(&mut build)?;
    median_cost(runs, || {
        std::fs::File::open(workspace.join(source))?.set_modified(SystemTime::now())?;
        process(&mut build)
    })
}

pub fn whole_api(inputs: &Inputs) -> Result<()> {
    let mut peers = Vec::new();
    for peer in &inputs.peers {
        let (workspace, root) = peer.make_crate(&inputs.peer_input)?;
        let cost = crate_alone(&workspace.folder, root, "--all-features", 1)?;
        peers.push((format!("{}'s crate", peer.name()), cost));
    }
    let best = peers.iter().min_by(|one, other| one.1.seconds.total_cmp(&other.1.seconds));
    let name = best.map_or("a peer", |it| &it.0);
    let peer = best.map(|it| it.1).ok_or("not measured");
    let seconds = (name, peer.map(|it| it.seconds));

    let config = upstream_config()?;
    let build = |name: &str, more: &str, features: &str| {
        let mut workspace = Workspace::new(name)?;
        let path = workspace.folder.join("sdk.toml");
        write(&path, format!("{config}\n{more}"))?;
        drop(workspace.add_sdk(name, Generator::from_config(path)?.spec(&inputs.spec))?);
        crate_alone(&workspace.folder, &format!("{name}/src/lib.rs"), features, 3)
    };
    let full = build("bench-whole-api", "", "--features full")?;
    row("Debug build of the whole SDK with `full`", "s", full.seconds, seconds, Some([0.35, 0.25]));
    row("Its peak memory", "MiB", full.mebibytes, (name, peer.map(|it| it.mebibytes)), None);
    let select = "[select]\noperations = ['Workspaces_AddWorkspaceRoleAssignment']";
    let one = build("bench-one-operation", select, "--features=")?;
    row("The same for one operation chosen from it", "s", one.seconds, seconds, Some([0.08, 0.04]));
    Ok(())
}

/// From an empty target folder, with the crates already downloaded.
pub fn cold(inputs: &Inputs) -> Result<()> {
    let target = inputs.scratch.join("cold-target");
    let build = |workspace: &mut Workspace, sdk: &str| {
        let dependencies = format!("msfabric = {{ {sdk} }}\n{TOKIO}");
        workspace.add_package("one-call", &dependencies, &[("src/main.rs", ONE_CALL)])?;
        run(cargo(&workspace.folder).arg("fetch"))?;
        _ = std::fs::remove_dir_all(&target);
        let mut build = cargo(&workspace.folder);
        build.env("CARGO_TARGET_DIR", &target).env("CARGO_PROFILE_DEV_DEBUG", "true");
        process(build.args(["build", "--package", "one-call"]))
    };
    let path = "path = '../msfabric'";
    let released = build(&mut released_sdk()?, path)?;
    let ring = format!("{path}, default-features = false, features = ['rustls-ring']");
    for (work, sdk, limits) in [
        ("Cold debug build of a one-call program, on edition 2", path, Some([0.7, 0.5])),
        ("The same with `rustls-ring`", &ring, None),
    ] {
        let mut workspace = Workspace::new("bench-one-call")?;
        let generator = Generator::from_config(repository().join("spec/sdk.toml"))?;
        drop(workspace.add_sdk("msfabric", generator.edition(2))?);
        let cost = build(&mut workspace, sdk)?;
        row(work, "s", cost.seconds, ("on the release's SDK", Ok(released.seconds)), limits);
    }
    Ok(())
}

fn released_sdk() -> Result<Workspace> {
    let release: toml::Table =
        std::fs::read_to_string(repository().join("tests/release.toml"))?.parse()?;
    let tree = format!("{}:generated", release["commit"].as_str().unwrap_or_default());
    let mut workspace = Workspace::new("bench-released")?;
    let archive = workspace.folder.join("msfabric.tar");
    let mut git = Command::new("git");
    git.current_dir(repository()).args(["archive", "--prefix", "msfabric/", "--output"]);
    run(git.arg(&archive).arg(tree))?;
    run(Command::new("tar").current_dir(&workspace.folder).arg("xf").arg(archive))?;
    workspace.add_member("msfabric")?;
    Ok(workspace)
}
