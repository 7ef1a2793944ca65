//! The files of a crate that are not Rust.

use std::fmt::Write;

use super::file::File;
use super::{Context, MARK, root};
use crate::ir::{Api, Part};

/// Each line, and the parts that need it. With none listed, every SDK does.
const DEPENDENCIES: &[(&str, &[Part])] = &[
    (
        r#"azure_core = { version = "1", default-features = false, optional = true }"#,
        &[Part::Azure],
    ),
    (
        r#"base64 = { version = "0.23", default-features = false, features = ["std"] }"#,
        &[Part::Base64, Part::BasicAuth],
    ),
    (r#"bytes = "1""#, &[]),
    (r#"futures-core = "0.3""#, &[Part::Download, Part::Pager, Part::Upload]),
    (
        r#"futures-util = { version = "0.3", default-features = false, features = ["alloc"] }"#,
        &[Part::Download, Part::Upload],
    ),
    (r#"http = "1""#, &[]),
    (r#"http-body = "1""#, &[]),
    (r#"httpdate = "1""#, &[]),
    (
        r#"jiff = { version = "1", default-features = false, features = ["serde", "std"] }"#,
        &[Part::Dates],
    ),
    (r#"percent-encoding = "2""#, &[]),
    (
        r#"reqwest = { version = "0.13", default-features = false, features = ["gzip", "http2", "rustls", "stream", "system-proxy"] }"#,
        &[],
    ),
    (r#"serde = "1""#, &[]),
    (r#"serde_json = { version = "1", features = ["float_roundtrip"] }"#, &[]),
    (r#"serde_path_to_error = "0.1""#, &[]),
    (r#"tokio = { version = "1", features = ["sync", "time"] }"#, &[]),
    (r#"tracing = { version = "0.1", default-features = false, features = ["std"] }"#, &[]),
    (r#"uuid = { version = "1", features = ["serde"] }"#, &[Part::Uuid]),
];

const AZURE_BUILD_DEPENDENCY: &str = r#"
# azure_core's macros use this feature of syn without asking for it, and fail to build alone.
[build-dependencies]
syn = { version = "2", default-features = false, features = ["extra-traits"], optional = true }
"#;

const OWN_WORKSPACE: &str = "
# Lets this crate build inside any other workspace. To make it a member of one instead, generate it
# with `--workspace-member`.
[workspace]
";

pub fn version(api: &Api) -> &str {
    api.config.package.version.as_deref().unwrap_or("0.1.0")
}

pub fn files(context: &Context<'_>) -> [(String, String); 3] {
    let front_page: String =
        File::new(context, String::new()).doc_lines(&root::front_page(context.api)).join("\n");
    [
        ("Cargo.toml".to_owned(), format!("# {MARK}. Do not edit.\n\n{}", manifest(context))),
        (
            "README.md".to_owned(),
            format!(
                "<!-- {MARK}. Do not edit. -->\n\n# {}\n\n{front_page}\n",
                context.api.crate_name
            ),
        ),
        (
            "rustfmt.toml".to_owned(),
            format!("# {MARK}. Do not edit.\n\ndisable_all_formatting = true\n"),
        ),
    ]
}

fn manifest(context: &Context<'_>) -> String {
    let (api, package) = (context.api, &context.api.config.package);
    let description: String = api.title.split_whitespace().collect::<Vec<&str>>().join(" ");
    let keys: [(&str, Option<&str>); 7] = [
        ("name", Some(&api.crate_name)),
        ("version", Some(version(api))),
        ("description", Some(&description)),
        ("license", package.license.as_deref()),
        ("repository", package.repository.as_deref()),
        ("edition", Some("2024")),
        ("rust-version", Some("1.88")),
    ];
    let mut text: String = "[package]\n".to_owned();
    for (key, value) in keys.into_iter().filter_map(|it| Some((it.0, it.1?))) {
        _ = writeln!(text, "{key} = {}", toml::Value::from(value));
    }

    let has_azure: bool = context.parts.contains(&Part::Azure);
    let services: Vec<&str> = api.services.iter().skip(1).map(|it| it.name.rust.as_str()).collect();
    if has_azure || !services.is_empty() {
        text += "\n[package.metadata.docs.rs]\nall-features = true\n\n[features]\n";
    }
    if has_azure {
        text += "azure-identity = [\"dep:azure_core\", \"dep:syn\"]\n";
    }
    if !services.is_empty() {
        _ = writeln!(
            text,
            "full = [\n{}]",
            services.iter().map(|it| format!("    \"{it}\",\n")).collect::<String>()
        );
        services.iter().for_each(|it| _ = writeln!(text, "{it} = []"));
    }

    text += "\n[dependencies]\n";
    text += &dependencies(context);
    text += if has_azure { AZURE_BUILD_DEPENDENCY } else { "" };
    text + if package.workspace_member { "" } else { OWN_WORKSPACE }
}

pub fn dependencies(context: &Context<'_>) -> String {
    let is_needed =
        |parts: &[Part]| parts.is_empty() || parts.iter().any(|it| context.parts.contains(it));
    DEPENDENCIES.iter().filter(|it| is_needed(it.1)).flat_map(|it| [it.0, "\n"]).collect()
}
