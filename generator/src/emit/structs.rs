//! Structs, with their constructor and setters.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::file::File;
use super::syntax::{allowances, ident, inline, literal, own_docs, print_method};
use crate::ident::bare;
use crate::ir::{Field, Name, Scalar, Struct, Ty, View};
use crate::markdown::code;

/// As prettyplease has it.
const LONGEST_SIGNATURE: usize = 83;

pub fn emit(file: &mut File<'_>, name: &Ident, docs: &TokenStream, model: &Struct) {
    let mut members: Vec<Member<'_>> = model.fields.iter().map(|it| property(file, it)).collect();
    members.extend(extras(file, model));
    let default = model.has_default().then(|| quote!(Default,));
    let declarations: String = members.iter().map(Member::declaration).collect();
    let head = quote!(#docs #[derive(#default PartialEq)] #[non_exhaustive] pub struct #name);
    file.with_members(head, &declarations);

    let allowance = (name == "New").then(|| quote!(#[allow(clippy::self_named_constructors)]));
    let constructor = constructor(file, model);
    let mut methods = vec![print_method(quote!(#allowance #constructor))];
    for field in model.fields.iter().filter(|it| !it.is_required) {
        let nulls = model.nulls.as_ref().filter(|_| field.is_clearable).map(|it| ident(&it.rust));
        if model.has_setters {
            methods.push(setter(file, field, nulls.as_ref()));
        }
        if let Some(nulls) = nulls {
            methods.push(print_method(clearer(field, &nulls)));
        }
    }
    methods.extend(super::views::methods(file, model).into_iter().map(print_method));
    file.inherent_impl(name, methods);

    let tags = model.tags.iter().map(|(key, tag)| format!("{} = {}", literal(key), literal(tag)));
    let tags = (!model.tags.is_empty()).then(|| tags.collect::<Vec<_>>().join(", ") + ";");
    let rows = tags.into_iter().chain(members.iter().map(Member::row));
    file.table(&format!("wire::structs::table!({name}"), rows, "");
}

/// A field of the Rust struct.
struct Member<'a> {
    docs: String,
    name: &'a str,
    ty: String,
    /// What it stands for on the wire, as the runtime's table has it.
    role: String,
}

impl Member<'_> {
    fn declaration(&self) -> String {
        format!("{}    pub {}: {},\n", self.docs, self.name, self.ty)
    }

    fn row(&self) -> String {
        format!("{}: {} = {},", self.name, self.ty, self.role)
    }
}

fn property<'a>(file: &mut File<'_>, field: &'a Field) -> Member<'a> {
    let is_empty_as_none = field.view == Some(View::EmptyAsNull);
    let (role, note) = match (field.is_required, &field.ty) {
        (true, _) if is_empty_as_none => ("EmptyAsNone", Some("It is empty for `null`.")),
        (false, _) if is_empty_as_none => ("EmptyAsNone", Some("An empty one is left out.")),
        (true, _) => ("Required", None),
        (false, Ty::Nullable(_)) => {
            ("Nullable", Some("`None` is absent, and `Some(None)` is `null`."))
        }
        (false, _) if field.is_clearable => ("Clearable", None),
        (false, _) => ("Optional", None),
    };
    let mut blocks = field.docs.clone();
    blocks.extend(note.map(str::to_owned));
    let ty = if field.is_required { file.ty(&field.ty) } else { file.wrapped("Option", &field.ty) };
    Member {
        docs: file.member_docs(&blocks, || format!("The {} property.", code(&field.wire))),
        name: &field.name.rust,
        ty: inline(&ty),
        role: format!("{role} {}{}", literal(&field.wire), habits(&field.ty)),
    }
}

fn extras<'a>(file: &mut File<'_>, model: &'a Struct) -> Vec<Member<'a>> {
    let mut members = Vec::new();
    let mut add = |docs: &str, name: &'a Name, ty: TokenStream, role: String| {
        let docs = format!("    /// {docs}\n");
        members.push(Member { docs, name: &name.rust, ty: inline(&ty), role });
    };
    if let Some((name, ty)) = &model.rest {
        let docs = "The properties that have no field of their own.";
        let map = file.ty(&Ty::Map(Box::new(ty.clone())));
        add(docs, name, map, format!("Additional{}", habits(ty)));
    }
    if let Some(name) = &model.nulls {
        let docs = "The wire names of the properties that are written as `null` while unset.";
        let set = file.import("std::collections", "BTreeSet");
        let string = file.prelude("String");
        add(docs, name, quote!(#set<#string>), "Nulls".to_owned());
    }
    if let Some(name) = &model.unknown {
        let docs = match (model.is_closed, &model.rest) {
            (true, _) => {
                "Properties that this release does not know. The schema forbids writing them."
            }
            (false, Some(_)) => {
                "Properties whose values had the wrong shape, which are written back."
            }
            (false, None) => "Properties that this release does not know, which are written back.",
        };
        let role = if model.is_closed { "UnknownInClosed" } else { "Unknown" };
        add(docs, name, file.local("", "UnknownProperties"), role.to_owned());
    }
    members
}

fn habits(ty: &Ty) -> String {
    codec(ty) + if ty.holds(Scalar::Secret) { " and Hidden" } else { "" }
}

pub fn wrapper(file: &mut File<'_>, name: &Ident, docs: &TokenStream, ty: &Ty) {
    let ty = file.ty(ty);
    let value_docs = own_docs("The content.");
    let new_docs = own_docs("Wraps the content.");
    file.item(quote! {
        #docs
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct #name { #value_docs pub value: #ty }
    });
    file.item(quote!(impl #name { #new_docs pub fn new(value: #ty) -> Self { Self { value } } }));
    file.text(format!("wire::object::transparent!({name});\n"));
}

/// What follows a type in a row of a macro.
pub fn codec(ty: &Ty) -> String {
    ty.codec().map(|name| format!(" as {name}")).unwrap_or_default()
}

/// The type of the argument `name`, and the expression that makes a `ty` of it.
fn conversion(file: &mut File<'_>, name: &Ident, ty: &Ty) -> (TokenStream, TokenStream) {
    let into = file.prelude("Into");
    let boxed = file.prelude("Box");
    match ty {
        // `impl Into` would leave the type of a number literal undecided.
        Ty::Scalar(
            Scalar::Bool
            | Scalar::I32
            | Scalar::I64
            | Scalar::U32
            | Scalar::U64
            | Scalar::F64
            | Scalar::Loose(_)
            | Scalar::Quoted(_),
        ) => (file.ty(ty), quote!(#name)),
        Ty::Nullable(inner) if matches!(**inner, Ty::Boxed(_)) => {
            (file.wrapped("Option", &inner.unboxed()), quote!(#name.map(#boxed::new)))
        }
        Ty::Nullable(_) => (file.ty(ty), quote!(#name)),
        _ => {
            let plain = file.ty(&ty.unboxed());
            (
                quote!(impl #into<#plain>),
                if matches!(ty, Ty::Boxed(_)) {
                    quote!(#boxed::new(#name.into()))
                } else {
                    quote!(#name.into())
                },
            )
        }
    }
}

fn constructor(file: &mut File<'_>, model: &Struct) -> TokenStream {
    if model.has_default() {
        let docs = own_docs("Makes one with nothing set.");
        return quote!(#docs #[inline] pub fn new() -> Self { Self::default() });
    }
    let (mut arguments, mut values): (Vec<TokenStream>, Vec<TokenStream>) = Default::default();
    for field in &model.fields {
        let name = ident(&field.name.rust);
        if !field.is_required {
            values.push(quote!(#name: None));
            continue;
        }
        let (ty, value) = conversion(file, &name, &field.ty);
        arguments.push(quote!(#name: #ty));
        values.push(if value.clone().into_iter().count() == 1 {
            value
        } else {
            quote!(#name: #value)
        });
    }
    if let Some((rest, _)) = &model.rest {
        let rest = ident(&rest.rust);
        let map = file.import("std::collections", "BTreeMap");
        values.push(quote!(#rest: #map::new()));
    }
    if let Some(nulls) = &model.nulls {
        let nulls = ident(&nulls.rust);
        let set = file.import("std::collections", "BTreeSet");
        values.push(quote!(#nulls: #set::new()));
    }
    if let Some(unknown) = &model.unknown {
        let unknown = ident(&unknown.rust);
        let ty = file.local("", "UnknownProperties");
        values.push(quote!(#unknown: #ty::default()));
    }
    let names: Vec<&str> =
        model.fields.iter().filter(|it| it.is_required).map(|it| it.name.rust.as_str()).collect();
    let docs = own_docs("Makes one from its required fields.");
    let allowances = allowances("new", &names);
    quote!(#docs #allowances #[inline] pub fn new(#(#arguments),*) -> Self { Self { #(#values),* } })
}

/// `nulls` is the field that holds them, if this property can be cleared.
fn setter(file: &mut File<'_>, field: &Field, nulls: Option<&Ident>) -> String {
    let name = &field.name.rust;
    let (ty, value) = conversion(file, &ident("value"), &field.ty);
    let ty = inline(&ty);
    let value = inline(&value);
    let mut signature = format!("pub fn with_{}(mut self, value: {ty}) -> Self", bare(name));
    if signature.len() > LONGEST_SIGNATURE {
        signature = format!(
            "pub fn with_{}(\n        mut self,\n        value: {ty},\n    ) -> Self",
            bare(name)
        );
    }
    let unclear =
        nulls.map(|nulls| format!("        self.{nulls}.remove({});\n", literal(&field.wire)));
    format!(
        "    /// Sets `{name}`.
    #[inline]
    #[must_use]
    {signature} {{
        self.{name} = Some({value});
{}        self
    }}
",
        unclear.unwrap_or_default()
    )
}

fn clearer(field: &Field, nulls: &Ident) -> TokenStream {
    let name = ident(&field.name.rust);
    let clearer = format_ident!("clear_{}", bare(&field.name.rust));
    let docs =
        own_docs(&format!("Sends `null` for `{}`, instead of leaving it out.", field.name.rust));
    let wire = &field.wire;
    quote! {
        #docs
        #[must_use]
        pub fn #clearer(mut self) -> Self {
            self.#name = None;
            self.#nulls.insert(#wire.to_owned());
            self
        }
    }
}

/// For a type that holds a secret, and has no field names to show.
pub fn hidden_debug(file: &mut File<'_>, name: &Ident) {
    let label = name.to_string();
    let fmt = file.import("std", "fmt");
    file.item(quote! {
        impl #fmt::Debug for #name {
            fn fmt(&self, formatter: &mut #fmt::Formatter<'_>) -> #fmt::Result {
                formatter.debug_tuple(#label).field(&wire::Hidden).finish()
            }
        }
    });
}
