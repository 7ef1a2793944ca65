//! The generator, as a release binary writing into an empty folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use harness::scratch::{repository, run, target_folder, write};
use serde_json::{Map, Value};

use crate::Inputs;
use crate::measure::{Cost, fact, median_cost, process, row};

const RUNS: usize = 9;

fn sdkgen() -> Result<PathBuf> {
    run(Command::new(env!("CARGO")).current_dir(repository()).args([
        "build",
        "--release",
        "--package",
        "sdkgen",
    ]))?;
    Ok(target_folder().join("release/sdkgen"))
}

fn into_empty(folder: &Path, runs: usize, command: &mut Command) -> Result<Cost> {
    median_cost(runs, || {
        _ = std::fs::remove_dir_all(folder);
        process(command)
    })
}

/// The quickest of those that accept the description.
fn best_peer(inputs: &Inputs, description: &Path, runs: usize) -> Option<(&'static str, Cost)> {
    let out = inputs.scratch.join("generated");
    let costs = inputs.peers.iter().filter_map(|peer| {
        Some((peer.name(), into_empty(&out, runs, &mut peer.generate(description, &out)).ok()?))
    });
    costs.min_by(|one, other| one.1.seconds.total_cmp(&other.1.seconds))
}

fn rows(work: &str, ours: Cost, peer: Option<(&str, Cost)>, limits: [f64; 2]) {
    let name = peer.map_or("a peer", |it| it.0);
    let cost = peer.map(|it| it.1).ok_or("not measured");
    row(work, "s", ours.seconds, (name, cost.map(|it| it.seconds)), Some(limits));
    row("Its peak memory", "MiB", ours.mebibytes, (name, cost.map(|it| it.mebibytes)), None);
}

pub fn whole_api(inputs: &Inputs) -> Result<()> {
    let out = inputs.scratch.join("generated");
    let mut command = Command::new(sdkgen()?);
    command.args(["codegen", "--config"]).arg(repository().join("spec/upstream/sdk.toml"));
    command.arg("--spec").arg(&inputs.spec).arg("--out").arg(&out);
    let ours = into_empty(&out, RUNS, &mut command)?;
    rows(
        "Generate the whole Fabric API",
        ours,
        best_peer(inputs, &inputs.peer_input, RUNS),
        [0.35, 0.2],
    );
    Ok(())
}

/// By size in bytes, of those that a peer accepts.
pub fn largest_of_corpus(inputs: &Inputs) -> Result<()> {
    let files = harness::try_outside("corpus")?.read_dir()?.flatten().map(|it| it.path());
    let mut files: Vec<PathBuf> =
        files.filter(|it| it.extension().is_some_and(|it| it == "json" || it == "yaml")).collect();
    files.sort_by_key(|it| std::cmp::Reverse(it.metadata().map_or(0, |it| it.len())));
    let Some((file, peer)) = files.iter().find_map(|it| Some((it, best_peer(inputs, it, 5)?)))
    else {
        fact("Generate the largest of `corpus/`", "not measured: no peer accepts any");
        return Ok(());
    };
    let out = inputs.scratch.join("generated");
    let mut command = Command::new(sdkgen()?);
    command.args(["codegen", "--edition", "2", "--spec"]).arg(file).arg("--out").arg(&out);
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let work = format!("Generate {name}, the largest of `corpus/` that a peer accepts");
    rows(&work, into_empty(&out, RUNS, &mut command)?, Some(peer), [0.5, 0.25]);
    Ok(())
}

/// 16 copies of `spec/fabric.yaml` have about as many operations and types as the whole API.
pub fn scale(inputs: &Inputs) -> Result<()> {
    let program = sdkgen()?;
    let out = inputs.scratch.join("generated");
    let cost = |copies: usize| {
        let spec = inputs.scratch.join("copies.json");
        write(&spec, copied(copies)?.to_string())?;
        into_empty(
            &out,
            5,
            Command::new(&program).arg("codegen").arg("--spec").arg(spec).arg("--out").arg(&out),
        )
    };
    let (usual, large): (Cost, Cost) = (cost(16)?, cost(160)?);
    row(
        "Generate ten times as much",
        "s",
        large.seconds,
        ("the usual size", Ok(usual.seconds)),
        Some([11.0, 10.0]),
    );
    row(
        "Its peak memory",
        "MiB",
        large.mebibytes,
        ("the usual size", Ok(usual.mebibytes)),
        Some([11.0, 10.0]),
    );
    Ok(())
}

/// Each schema has a `$ref` to nothing, and each warning is printed.
pub fn warnings(inputs: &Inputs) -> Result<()> {
    let program = sdkgen()?;
    let out = inputs.scratch.join("generated");
    let cost = |count: usize| {
        let spec = inputs.scratch.join("flawed.yaml");
        let schemas: String =
            (0..count).map(|n| format!("  S{n}: {{$ref: '#/gone/{n}'}}\n")).collect();
        write(&spec, format!("swagger: '2.0'\ninfo: {{title: Flawed}}\ndefinitions:\n{schemas}"))?;
        let mut command = Command::new(&program);
        into_empty(
            &out,
            5,
            command.args(["codegen", "--all-warnings", "--spec"]).arg(spec).arg("--out").arg(&out),
        )
    };
    let few = cost(3_000)?;
    let many = cost(30_000)?;
    row(
        "Generate with 30,000 warnings",
        "s",
        many.seconds,
        ("with 3,000", Ok(few.seconds)),
        Some([12.0, 10.0]),
    );
    Ok(())
}

fn copied(copies: usize) -> Result<Value> {
    let mut description: Value =
        serde_yaml::from_slice(&std::fs::read(repository().join("spec/fabric.yaml"))?)?;
    let shared =
        description["components"]["responses"].to_string().replace("/schemas/", "/schemas/C0");
    description["components"]["responses"] = shared.parse()?;
    for (pointer, lead) in [("/paths", "/"), ("/components/schemas", "")] {
        let original = description.pointer(pointer).unwrap_or(&Value::Null).to_string();
        let mut all: Map<String, Value> = Map::new();
        for copy in 0..copies {
            let text = original
                .replace("/schemas/", &format!("/schemas/C{copy}"))
                .replace("\"operationId\":\"", &format!("\"operationId\":\"C{copy}"))
                .replace("\"JobScheduler_", &format!("\"C{copy}JobScheduler_"));
            all.extend(
                serde_json::from_str::<Map<String, Value>>(&text)?
                    .into_iter()
                    .map(|(key, value)| (format!("{lead}C{copy}{key}"), value)),
            );
        }
        description
            .pointer_mut(pointer)
            .into_iter()
            .for_each(|it| *it = std::mem::take(&mut all).into());
    }
    Ok(description)
}
