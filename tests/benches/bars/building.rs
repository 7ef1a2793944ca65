//! What the SDK costs to compile.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use anyhow::Result;
use harness::scratch::{TOKIO, Workspace, cargo, repository, run, upstream_config, write};
use sdkgen::Generator;

use crate::Inputs;
use crate::measure::{Cost, in_turns, process, row};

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

/// A crate whose dependencies are built, with Cargo's default of full debug information.
struct Built {
    name: String,
    build: Command,
    root: PathBuf,
}

impl Built {
    fn new(name: String, workspace: &Path, root: &str, features: &str) -> Result<Self> {
        let mut build = cargo(workspace);
        build.env("CARGO_PROFILE_DEV_DEBUG", "true").args(["build", features]);
        run(&mut build)?;
        Ok(Self { name, build, root: workspace.join(root) })
    }

    fn again(&mut self) -> Result<Cost> {
        std::fs::File::open(&self.root)?.set_modified(SystemTime::now())?;
        process(&mut self.build)
    }
}

fn best_peer(inputs: &Inputs) -> Result<Option<Built>> {
    let mut crates = Vec::new();
    for peer in &inputs.peers {
        let (workspace, root) = peer.make_crate(&inputs.peer_input)?;
        let name = format!("{}'s crate", peer.name());
        let mut built = Built::new(name, &workspace.folder, root, "--all-features")?;
        crates.push((built.again()?.seconds, built));
    }
    Ok(crates.into_iter().min_by(|one, other| one.0.total_cmp(&other.0)).map(|it| it.1))
}

pub fn whole_api(inputs: &Inputs) -> Result<()> {
    let config = upstream_config()?;
    let ours = |name: &str, more: &str, features: &str| {
        let mut workspace = Workspace::new(name)?;
        let path = workspace.folder.join("sdk.toml");
        write(&path, format!("{config}\n{more}"))?;
        drop(workspace.add_sdk(name, Generator::from_config(path)?.spec(&inputs.spec))?);
        Built::new(name.to_owned(), &workspace.folder, &format!("{name}/src/lib.rs"), features)
    };
    let select = "[select]\noperations = ['Workspaces_AddWorkspaceRoleAssignment']";
    let mut crates = vec![
        ours("bench-whole-api", "", "--features=full")?,
        ours("bench-one-operation", select, "--features=")?,
    ];
    crates.extend(best_peer(inputs)?);
    let costs = in_turns(3, &mut crates, Built::again)?;
    let (full, one, peer) = (costs[0], costs[1], costs.get(2).ok_or("not measured"));
    let name = crates.get(2).map_or("a peer", |it| &it.name);
    let seconds = (name, peer.map(|it| it.seconds));
    row("Debug build of the whole SDK with `full`", "s", full.seconds, seconds, Some([0.35, 0.25]));
    row("Its peak memory", "MiB", full.mebibytes, (name, peer.map(|it| it.mebibytes)), None);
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
