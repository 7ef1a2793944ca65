//! Builds the SDK of every case and golden, and holds it to its `expect.json` and `edition-2.json`.
//! docs/maintaining.md describes the files.

use std::path::{Path, PathBuf};

use harness::doctests;
use harness::driver::{Call, Driver, list, text};
use harness::scratch::TOKIO;
use harness::server::{Received, Reply};

use crate::support::*;

fn read(path: &Path) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

/// A folder in one edition.
struct Case {
    /// The SDK's, which is the folder's for the first edition that it has.
    name: String,
    folder: PathBuf,
    generator: Generator,
    expect: Value,
}

fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for folder in subfolders("tests/cases").into_iter().chain(subfolders("tests/goldens")) {
        let mut name = name_of(&folder).to_owned();
        let editions = [
            ("expect.json", generator_of(&folder)),
            ("edition-2.json", generator_of(&folder).edition(2)),
        ];
        for (file, generator) in editions.into_iter().filter(|it| folder.join(it.0).exists()) {
            let mut expect = read(&folder.join(file));
            if file == "expect.json" && folder.join("responses.json").exists() {
                expect["responses"] = read(&folder.join("responses.json"));
            }
            cases.push(Case { name: name.clone(), folder: folder.clone(), generator, expect });
            name += "-2";
        }
        assert_ne!(name, name_of(&folder), "it expects nothing");
    }
    cases
}

#[test]
fn every_case_has_its_warnings_and_names() {
    for Case { name, generator, expect, .. } in cases() {
        println!("{name}");
        let sdk = generator.generate().unwrap();
        let (warnings, expected) = (sdk.warnings(), list(&expect["warnings"]));
        assert_eq!(warnings.len(), expected.len(), "{}", warnings.join("\n"));
        for (warning, expected) in warnings.iter().zip(expected) {
            assert_contains(warning, &[text(expected), "openapi.yaml:"]);
        }
        assert_eq!(generator.deny_warnings(true).generate().is_ok(), expected.is_empty());

        let sources = sources(&sdk);
        // A doc comment can wrap anywhere.
        let sources = format!("{sources}{}", sources.replace("\n    /// ", " "));
        assert_contains(&sources, &Vec::from_iter(list(&expect["source"]).iter().map(text)));
        for unwanted in list(&expect["not_in_source"]) {
            assert!(!sources.contains(text(unwanted)), "{unwanted} is in:\n{sources}");
        }
        let index = sdk.call_index();
        let calls = Vec::from_iter(list(&index["operations"]).iter().map(|it| &it["call"]));
        assert!(list(&expect["calls"]).iter().all(|it| calls.contains(&it)), "{calls:?}");
    }
}

#[test]
#[ignore = "takes minutes, so it is left to .ci/run"]
fn every_sdk_passes_the_lints() {
    let mut workspace = Workspace::new("cases-lints").unwrap();
    for case in cases() {
        drop(workspace.add_sdk(&case.name, case.generator).unwrap());
    }
    workspace
        .cargo("clippy --workspace --features blocking,fake --keep-going -- -D warnings")
        .unwrap();
    workspace
        .cargo("doc --no-deps --package doc-comments --package scalars --package parameters --package keyword-names --features blocking,fake")
        .unwrap();
}

#[test]
fn every_sdk_builds_and_behaves() {
    let (cases, mut workspace) = (cases(), Workspace::new("cases").unwrap());
    let add = |case: &Case| workspace.add_sdk(&case.name, case.generator.clone());
    let sdks: Vec<Sdk> = cases.iter().map(add).map(Result::unwrap).collect();
    let indexes: Vec<Value> = sdks.iter().map(Sdk::call_index).collect();
    let sdks: Vec<_> = cases.iter().map(|it| it.name.as_str()).zip(&sdks).collect();
    doctests::run(&mut workspace, "cases-docs", &sdks).unwrap();

    let is_driven = |case: &Case| {
        let keys = ["roundtrip", "reject", "requests", "responses", "streams"];
        keys.iter().any(|key| !list(&case.expect[key]).is_empty())
    };
    let (driven, mut indexes): (Vec<_>, Vec<_>) =
        cases.iter().zip(indexes).filter(|it| is_driven(it.0)).unzip();
    for operation in indexes.iter_mut().filter_map(|it| it["operations"].as_array_mut()).flatten() {
        operation["all"] = "events".into();
    }
    let mut driver = Driver::build(&mut workspace, "cases-driver", &indexes, true).unwrap();
    for (Case { name, expect, .. }, index) in driven.into_iter().zip(&indexes) {
        println!("{name}: {}", expect["why"]);
        check_models(&mut driver, name, expect);
        list(&expect["requests"]).iter().for_each(|it| check_request(&mut driver, index, it));
        list(&expect["responses"]).iter().for_each(|it| check_response(&mut driver, index, it));
        list(&expect["streams"]).iter().for_each(|it| check_stream(&mut driver, index, it));
    }
    let mut folders: Vec<_> = cases.iter().map(|it| it.folder.clone()).collect();
    folders.dedup();
    run_usage(&mut workspace, &folders, &sdks);
}

/// `usage.rs` holds tests that are written against the SDK, which they know as `sdk`.
fn run_usage(workspace: &mut Workspace, folders: &[PathBuf], sdks: &[(&str, &Sdk)]) {
    let mut dependencies = format!(
        "fastrand = \"2\"\nfutures-util = {{ version = \"0.3\", default-features = false }}\nhttparse = \"1\"\nserde_json = \"1\"\n{TOKIO}\n"
    );
    let mut library = format!(
        "#![cfg(test)]\n#[allow(dead_code)]\n#[path = {:?}]\nmod server;\n",
        repository().join("tests/src/server.rs")
    );
    let mut count = 0;
    for folder in folders.iter().filter(|it| it.join("usage.rs").exists()) {
        let (name, module) = (name_of(folder), name_of(folder).replace('-', "_"));
        dependencies += &doctests::dependency(name, sdks.iter().find(|it| it.0 == name).unwrap().1);
        library += &format!(
            "mod {module} {{ use ::{module} as sdk; include!({:?}); }}\n",
            folder.join("usage.rs")
        );
        count += std::fs::read_to_string(folder.join("usage.rs")).unwrap().matches("test]").count();
    }
    workspace.add_package("usage", &dependencies, &[("src/lib.rs", &library)]).unwrap();
    assert_contains(
        &workspace.cargo("test --lib --package usage").unwrap(),
        &[&format!("ok. {count} passed")],
    );
}

fn check_models(driver: &mut Driver, sdk: &str, expect: &Value) {
    let mut round_trip = |case: &Value| {
        driver
            .round_trip(sdk, &format!("models::{}", text(&case["schema"])), &case["json"])
            .unwrap()
    };
    for case in list(&expect["roundtrip"]) {
        let answer = round_trip(case);
        let written = text(&answer["text"]);
        assert_eq!(
            serde_json::from_str::<Value>(written).ok().as_ref(),
            Some(&case["json"]),
            "{answer}"
        );
        assert_eq!(
            written.len(),
            case["json"].to_string().len(),
            "a key is written twice in {written}"
        );
        assert_contains(text(&answer["debug"]), &[text(&case["debug"])]);
        assert_contains(written, &[text(&case["text"])]);
    }
    for case in list(&expect["reject"]) {
        let answer = round_trip(case);
        assert!(answer["unusable"].is_string(), "{case} gave {answer}");
    }
}

fn call(driver: &mut Driver, index: &Value, case: &Value, reply: Reply) -> (Value, Vec<Received>) {
    let filled = |template: &str| {
        case["args"].as_object().unwrap().iter().fold(template.to_owned(), |path, (name, value)| {
            path.replace(&format!("{{{name}}}"), text(value))
        })
    };
    let is_it = |it: &Value| match case["operationId"].as_str() {
        Some(id) => it["id"] == id,
        None => it["method"] == case["method"] && case["target"] == filled(text(&it["target"])),
    };
    // An operation has a method for each media type of its body.
    let operations = list(&index["operations"]).iter();
    let sends_it = |it: &Value| is_it(it) && it["media_type"] == case["content_type"];
    let operation =
        operations.clone().position(sends_it).or(operations.clone().position(is_it)).unwrap();
    let all = if case["events"].is_array() { "events" } else { "" };
    driver
        .call_for_all(
            Call {
                sdk: text(&index["crate"]),
                operation,
                arguments: &case["args"],
                replies: vec![reply],
                only_begin: false,
            },
            all,
        )
        .unwrap()
}

fn check_request(driver: &mut Driver, index: &Value, case: &Value) {
    let (answer, received) = call(driver, index, case, Reply::status(204));
    let [sent] = &received[..] else { panic!("{case} gave {answer}") };
    assert_eq!(sent.line(), format!("{} {}", text(&case["method"]), text(&case["target"])));
    for (name, value) in case["headers"].as_object().into_iter().flatten() {
        assert_eq!(sent.header(name), value.as_str());
    }
    assert_eq!(
        sent.header("content-type").map(|it| it.split(';').next().unwrap()),
        case["content_type"].as_str()
    );
    let body = match case["content_type"].as_str() {
        None => Value::Null,
        Some("multipart/form-data") => parts(sent),
        Some(name) if name.ends_with("json") && !name.ends_with("ndjson") => sent.json(),
        Some(_) => sent.text().into(),
    };
    assert_eq!(body, case["body"]);
}

fn check_stream(driver: &mut Driver, index: &Value, case: &Value) {
    let media_type = text(&case["content_type"]);
    let reply = Reply::status(200).header("Content-Type", media_type).body(text(&case["body"]));
    let (answer, received) = call(driver, index, case, reply);
    assert_eq!(answer["value"], case["events"], "{answer}");
    assert_eq!(received[0].header("accept"), Some(case["accept"].as_str().unwrap_or(media_type)));
    assert_eq!(received[0].json(), case["sent"]);
}

fn parts(sent: &Received) -> Value {
    let boundary = sent.header("content-type").unwrap().split_once("boundary=").unwrap().1;
    let body = format!("\r\n{}", sent.text());
    let part = |part: &str| {
        let (head, content) = part.split_once("\r\n\r\n").unwrap();
        let media_type = head.split_once("Content-Type: ").unwrap().1;
        let value = if media_type == "application/json" {
            content.parse().unwrap()
        } else {
            json!(content)
        };
        json!({ "name": head.split('"').nth(1), "content_type": media_type, "value": value })
    };
    body.strip_suffix(&format!("\r\n--{boundary}--\r\n"))
        .unwrap()
        .split(&format!("\r\n--{boundary}\r\n"))
        .skip(1)
        .map(part)
        .collect()
}

fn check_response(driver: &mut Driver, index: &Value, case: &Value) {
    let media_type = case["content_type"].as_str().unwrap_or("application/json");
    let reply = Reply::status(case["status"].as_u64().unwrap() as u16)
        .header("Content-Type", media_type)
        .body(text(&case["body"]));
    let (answer, _) = call(driver, index, case, reply);
    for (key, expected) in case["gives"].as_object().unwrap() {
        let variant_only = key == "model" && expected.is_object();
        let actual = if variant_only {
            json!({ "variant": answer[key]["variant"] })
        } else {
            answer[key].clone()
        };
        assert_eq!(&actual, expected, "{case} gave {answer}");
    }
}
