use harness::scratch::{TOKIO, Workspace, binary, repository};
use sdkgen::{Generator, Sdk};

use crate::outside;

fn generate(workspace: &mut Workspace, checkout: &str) -> Sdk {
    let generator = Generator::from_config(repository().join("spec/upstream/sdk.toml")).unwrap();
    workspace.add_sdk("msfabric", generator.spec(outside(checkout))).unwrap()
}

#[test]
fn every_overlay_action_applies_and_every_secret_is_hidden() {
    let sdk = generate(&mut Workspace::new("overlays").unwrap(), "fabric-spec");
    let warnings = sdk.warnings();
    let unexpected: Vec<_> = warnings
        .iter()
        .filter(|it| !it.contains("wrong letter case") && !it.contains("the `$ref` beside it"))
        .collect();
    assert!(unexpected.is_empty(), "{unexpected:#?}");

    let source: String = sdk.files().map(|it| it.1).collect();
    for field in [
        "password",
        "private_key",
        "passphrase",
        "service_principal_secret",
        "encrypted_credentials",
        "primary_key",
    ] {
        let count = |text: String| source.matches(&text).count();
        assert!(count(format!("pub {field}:")) > 0);
        assert_eq!(
            count(format!("pub {field}:")),
            count(format!("(\"{field}\", &wire::Hidden)")),
            "{field}"
        );
    }
}

#[test]
fn it_builds_silently_with_no_service_each_alone_and_all() {
    let mut workspace = Workspace::new("whole-api").unwrap();
    let sdk = generate(&mut workspace, "fabric-spec");
    let manifest: toml::Table =
        sdk.files().find(|it| it.0 == "Cargo.toml").unwrap().1.parse().unwrap();
    let services: Vec<&str> = manifest["features"]["full"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect();
    assert_eq!(
        services.len() + 1,
        glob::glob(&format!("{}/*/swagger.json", outside("fabric-spec").display()))
            .unwrap()
            .count()
    );
    for features in services.into_iter().chain(["", "full"]) {
        workspace.cargo(&format!("clippy --features={features} -- -D warnings")).unwrap();
    }
    workspace.cargo("doc --no-deps --features full").unwrap();
}

#[test]
fn the_examples_pass_unchanged() {
    let mut workspace = Workspace::new("whole-api-examples").unwrap();
    drop(generate(&mut workspace, "fabric-spec"));
    let read = |name: &str| {
        std::fs::read_to_string(repository().join("tests/examples").join(name)).unwrap()
    };
    let dependencies = format!(
        "azure_identity = \"1\"\nmsfabric = {{ path = \"../msfabric\", features = [\"azure-identity\", \"full\"] }}\n{TOKIO}"
    );
    let files = [
        ("src/bin/whole_grant_role.rs", read("grant_role.rs")),
        ("src/bin/whole_list_access.rs", read("list_access.rs")),
        ("src/bin/common/mod.rs", read("common/mod.rs")),
    ];
    workspace
        .add_package("programs", &dependencies, &files.each_ref().map(|it| (it.0, it.1.as_str())))
        .unwrap();
    workspace.cargo("build --package programs").unwrap();
    harness::examples::check_grant_role(&binary("whole_grant_role"));
    harness::examples::check_list_access(&binary("whole_list_access"));
}

#[test]
fn the_swagger_of_2025_builds_too() {
    let mut workspace = Workspace::new("whole-api-2025").unwrap();
    drop(generate(&mut workspace, "fabric-spec-2025-11"));
    workspace.cargo("clippy --features full -- -D warnings").unwrap();
    workspace.cargo("build --features full").unwrap();
}
