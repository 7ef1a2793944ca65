//! `lib.rs`, and the top of each service.

use proc_macro2::TokenStream;
use quote::quote;

use super::file::{File, ident, own_docs, use_item};
use super::{Context, Layout};
use crate::ir::{Api, Part, SchemeKind, ServiceId};
use crate::markdown::code;

/// The public face of the runtime: the part that brings it, the module, and the names.
const EXPORTS: &[(Option<Part>, &str, &[&str])] = &[
    (None, "self::runtime", &["BoxError"]),
    (None, "self::runtime::builder", &["ClientBuilder"]),
    (None, "self::runtime::client", &["Client"]),
    (Some(Part::Download), "self::runtime::download", &["Download"]),
    (None, "self::runtime::error", &["Error", "ErrorKind", "Result"]),
    (Some(Part::Pager), "self::runtime::pager", &["Items", "Pages"]),
    (Some(Part::Poller), "self::runtime::poller", &["PollState", "Poller"]),
    (None, "self::runtime::response", &["Header", "Response"]),
    (Some(Part::Pager), "self::runtime::resume", &["ResumePoint"]),
    (None, "self::runtime::retry", &["RetryPolicy"]),
    (None, "self::runtime::transport", &["Next"]),
    (Some(Part::Upload), "self::runtime::upload", &["Upload"]),
    (Some(Part::Base64), "self::runtime::wire::base64", &["Base64"]),
    (None, "self::runtime::wire::unknown", &["UnknownObject", "UnknownValue"]),
];

/// What signatures name from other crates.
const FOREIGN: &[(Option<Part>, &[&str])] = &[
    (
        None,
        &["bytes::Bytes", "http", "http::HeaderMap", "http::StatusCode", "reqwest", "serde_json"],
    ),
    (Some(Part::Dates), &["jiff", "jiff::Timestamp", "jiff::civil::Date"]),
    (Some(Part::Uuid), &["uuid", "uuid::Uuid"]),
];

pub fn library(context: &Context<'_>) -> (String, String) {
    let is_crate: bool = context.layout == Layout::Crate;
    let mut file = File::new(context, if is_crate { "lib.rs" } else { "mod.rs" }.to_owned());
    // `include!` cannot take inner attributes.
    if is_crate {
        file.module_docs(&file.doc_lines(&front_page(context.api)));
        file.text("#![forbid(unsafe_code)]\n#![warn(missing_docs)]\n".to_owned());
    }
    file.item(quote! {
        mod client;
        pub mod headers;
        pub mod models;
        pub mod operations;
        #[allow(dead_code, unused_imports, unused_macros, reason = "what is used of it depends on the API and on features")]
        mod runtime;
    });
    let services = context.api.services.iter().skip(1).map(|it| {
        let (feature, module) = (&it.name.rust, ident(&it.name.rust));
        let gate: Option<TokenStream> = is_crate.then(|| quote!(#[cfg(feature = #feature)]));
        quote!(#gate pub mod #module;)
    });
    file.item(quote!(#(#services)*));

    let is_included = |part: &Option<Part>| part.is_none_or(|it| context.parts.contains(&it));
    let mut foreign: Vec<&str> =
        FOREIGN.iter().filter(|it| is_included(&it.0)).flat_map(|it| it.1).copied().collect();
    foreign.sort_unstable();
    file.text(foreign.into_iter().map(|path| format!("pub use {path};\n")).collect());
    file.text(
        EXPORTS
            .iter()
            .filter(|it| is_included(&it.0))
            .map(|it| use_item("pub use", it.1, it.2.iter().copied()))
            .collect(),
    );

    let azure: Option<TokenStream> = context.parts.contains(&Part::Azure).then(|| {
        quote! {
            #[cfg(feature = "azure-identity")]
            pub use super::runtime::azure::{AzureCredential, TokenCredential};
        }
    });
    let docs: TokenStream = own_docs("Signing in.");
    file.item(quote!(#docs pub mod auth { pub use super::runtime::auth::{AccessToken, Credential, StaticToken}; #azure }));
    file.finish()
}

/// Blocks of Markdown for the crate's docs and its README.
pub fn front_page(api: &Api) -> Vec<String> {
    let mut blocks: Vec<String> = [api.title.clone()].into_iter().chain(api.docs.clone()).collect();
    let mut usage: String = "# Using the client\n\nStart at `Client::builder()`. A call does nothing until it is awaited, on a Tokio runtime. Required inputs are arguments, and optional ones are setters on the call.\n\n".to_owned();
    for (index, server) in api.servers.iter().filter(|it| !it.is_empty()).enumerate() {
        usage += &format!(
            "- {}: {}\n",
            if index == 0 { "Default base URL" } else { "Another base URL" },
            code(server)
        );
    }
    for (name, default) in &api.server_variables {
        usage += &format!("- Server variable {}, by default {}\n", code(name), code(default));
    }
    for scheme in &api.schemes {
        usage += &match scheme.kind {
            SchemeKind::Bearer => "- Sign in with a bearer token: `credential(..)`\n".to_owned(),
            SchemeKind::Basic => {
                "- Sign in with a user name and password: `basic_auth(..)`\n".to_owned()
            }
            _ => format!(
                "- Sign in with an API key: {}\n",
                code(&format!("api_key({:?}, ..)", scheme.name))
            ),
        };
    }
    blocks.push(usage);
    if api.services.len() > 1 {
        let names: Vec<String> =
            api.services.iter().skip(1).map(|it| code(&it.name.rust)).collect();
        blocks.push(format!("# Features\n\nEach of these services is a module behind the Cargo feature of its name, and `full` turns on all: {}.", names.join(", ")));
    }
    blocks
}

pub fn service(context: &Context<'_>, id: ServiceId) -> (String, String) {
    let service = &context.api.services[id];
    let mut file = File::new(context, format!("{}mod.rs", context.folder(id)));
    file.declare(&service.client_type);
    let summary: String =
        format!("The `{0}` service. Needs the Cargo feature `{0}`.", service.name.rust);
    file.module_docs(std::slice::from_ref(&summary));
    file.item(quote!(
        pub mod models;
        pub mod operations;
    ));
    if context.api.operations.iter().any(|it| it.service == id) {
        let (name, accessor, client) =
            (ident(&service.client_type), ident(&service.name.rust), file.local("", "Client"));
        let docs: TokenStream = own_docs(&summary);
        file.item(quote!(#docs #[derive(Clone, Debug)] pub struct #name { client: #client }));
        file.item(quote!(impl #client { #docs #[inline] pub fn #accessor(&self) -> #name { #name { client: self.clone() } } }));
    }
    file.finish()
}
