//! Copies the parts of `runtime/` that an SDK needs.

use super::Context;
use crate::ir::Part;

macro_rules! sources {
    ($($path:literal $(for $part:ident)?,)*) => {
        &[$(($path, &[$(Part::$part)?], include_str!(concat!("../../runtime/", $path, ".rs")))),*]
    };
}

/// Each file, the part that it belongs to if it is optional, and its text.
const SOURCES: &[(&str, &[Part], &str)] = sources![
    "api",
    "api_key" for ApiKey,
    "auth",
    "azure" for Azure,
    "basic_auth" for BasicAuth,
    "builder",
    "call",
    "client",
    "decode",
    "download" for Download,
    "endpoint",
    "error",
    "form" for Form,
    "mod",
    "multipart" for Multipart,
    "pager" for Pager,
    "poller" for Poller,
    "redirect",
    "request",
    "response",
    "resume" for Pager,
    "retry",
    "security",
    "send",
    "style",
    "token_cache",
    "transport",
    "upload" for Upload,
    "walk" for Pager,
    "watch" for Poller,
    "wire/base64" for Base64,
    "wire/dated" for Dates,
    "wire/enums",
    "wire/fit",
    "wire/held" for Tagged,
    "wire/mod",
    "wire/object",
    "wire/tagged" for Tagged,
    "wire/unknown",
    "wire/untagged" for Untagged,
];

pub fn files(context: &Context<'_>) -> Vec<(String, String)> {
    let (needed, left_out): (Vec<_>, Vec<_>) =
        SOURCES.iter().partition(|it| it.1.iter().all(|part| context.parts.contains(part)));
    let declaration =
        |it: &&(&str, &[Part], &str)| format!("pub mod {};", it.0.trim_start_matches("wire/"));
    let unneeded_lines: Vec<String> = left_out.iter().map(declaration).collect();
    let file = |(path, _, text): &(&str, &[Part], &str)| {
        let lines = text.lines().filter(|line| !unneeded_lines.iter().any(|it| it == line));
        (format!("runtime/{path}.rs"), lines.flat_map(|line| [line, "\n"]).collect())
    };
    needed.into_iter().map(file).collect()
}
