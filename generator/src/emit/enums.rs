//! Enums of strings or integers.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::file::{File, ident, literal, own_docs};
use crate::ir::Enum;
use crate::markdown::code;

pub fn emit(file: &mut File<'_>, name: &Ident, docs: &TokenStream, listed: &Enum) {
    let variants: Vec<TokenStream> = listed
        .values
        .iter()
        .map(|value| {
            let (docs, name) = (
                file.docs(&value.docs, || format!("The value {}.", code(&value.wire))),
                ident(&value.name.rust),
            );
            quote!(#docs #name)
        })
        .collect();
    let unknown: TokenStream = file.local("", "UnknownValue");
    let (payload, reader): (TokenStream, &str) = if listed.is_integer {
        (quote!(#unknown<#name, i64>), "as_i64")
    } else {
        (quote!(#unknown<#name>), "as_str")
    };
    let unknown_docs: TokenStream = own_docs(&format!(
        "A value that this release does not list, which is written back unchanged.\n\nTest for one with [`{reader}`](Self::{reader}), which goes on working once it is listed."
    ));
    file.item(quote! {
        #docs
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum #name { #(#variants,)* #unknown_docs Unknown(#payload) }
    });

    let rows = listed.values.iter().map(|it| {
        format!(
            "{} = {},",
            it.name.rust,
            if listed.is_integer { it.wire.clone() } else { literal(&it.wire) }
        )
    });
    let opening: String = if listed.is_integer {
        format!("wire::enums::integers!({name}")
    } else {
        format!("wire::enums::strings!({name}, {}", matching(file))
    };
    file.table(&opening, rows, "");
}

pub fn matching(file: &File<'_>) -> &'static str {
    if file.api.config.models.ignore_case { "ignoring_case" } else { "exact" }
}
