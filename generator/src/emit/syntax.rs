//! Small pieces of Rust, and their printing.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub fn ident(name: &str) -> Ident {
    name.strip_prefix("r#").map_or_else(
        || Ident::new(name, Span::call_site()),
        |raw| Ident::new_raw(raw, Span::call_site()),
    )
}

/// A string literal, as text for the body of a macro.
pub fn literal(text: &str) -> String {
    Literal::string(text).to_string()
}

pub fn path_tokens(module: &str, name: &str) -> TokenStream {
    let segments = module.split("::").chain([name]).map(ident);
    quote!(#(#segments)::*)
}

pub fn print(tokens: TokenStream) -> String {
    prettyplease::unparse(&syn::parse2(tokens).expect("emit writes only valid Rust"))
}

/// A method, as it stands within its `impl`.
pub fn print_method(tokens: TokenStream) -> String {
    let printed = print(quote!(impl T { #tokens }));
    printed["impl T {\n".len()..printed.len() - "}\n".len()].to_owned()
}

/// Docs are most of an SDK's text, and going through tokens is slow.
pub fn doc_comment(lines: &[String], indent: &str) -> String {
    let mut text = String::with_capacity(lines.iter().map(|it| indent.len() + it.len() + 5).sum());
    for line in lines.iter().map(|it| it.trim_end_matches(' ')) {
        text.extend([indent, if line.is_empty() { "///" } else { "/// " }, line, "\n"]);
    }
    text
}

pub fn use_item<'b>(
    keyword: &str,
    module: &str,
    names: impl IntoIterator<Item = &'b str>,
) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    let one_line = match names[..] {
        [only] => format!("{keyword} {module}::{only};\n"),
        _ => format!("{keyword} {module}::{{{}}};\n", names.join(", ")),
    };
    if one_line.len() <= 100 {
        return one_line;
    }
    print(
        format!("{keyword} {module}::{{{}}};", names.join(", "))
            .parse()
            .expect("names are identifiers"),
    )
}

pub fn doc_attributes(lines: &[String]) -> TokenStream {
    let lines =
        lines.iter().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Our own text, which may hold intra-doc links.
pub fn own_docs(text: &str) -> TokenStream {
    doc_attributes(&text.lines().map(str::to_owned).collect::<Vec<String>>())
}

/// A type, a path or a short expression without literals, as text.
pub fn inline(tokens: &TokenStream) -> String {
    let text = tokens.to_string().replace(' ', "").replace(',', ", ");
    if tokens.clone().into_iter().next().is_some_and(|it| it.to_string() == "impl") {
        return text.replacen("impl", "impl ", 1);
    }
    text
}

pub fn allowances(method: &str, arguments: &[&str]) -> TokenStream {
    let lints = lints(method, arguments).map(ident);
    quote!(#(#[allow(clippy::#lints)])*)
}

/// Those that a description's own names and numbers of arguments would set off.
pub fn lints(method: &str, arguments: &[&str]) -> impl Iterator<Item = &'static str> + use<> {
    const TRAIT_METHODS: &[&str] =
        &["add", "bitand", "bitor", "bitxor", "div", "mul", "rem", "shl", "shr", "sub"];
    let lints = [
        (arguments.len() > 6, "too_many_arguments"),
        (arguments.iter().any(|it| ["foo", "baz", "quux"].contains(it)), "disallowed_names"),
        (TRAIT_METHODS.contains(&method), "should_implement_trait"),
    ];
    lints.into_iter().filter(|it| it.0).map(|it| it.1)
}

/// The attributes of an item that only keeps a former name working.
pub fn superseded(successor: &str) -> TokenStream {
    let docs = own_docs(&format!("The former name of `{successor}`."));
    let note = format!("use `{successor}`");
    quote!(#docs #[deprecated = #note])
}
