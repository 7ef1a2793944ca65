//! The method of an operation. It only describes a request.

use proc_macro2::TokenStream;
use quote::quote;

use super::bodies::body_input;
use super::client::{error_bodies, security};
use super::file::File;
use super::method_docs;
use super::parameters::{parameter_input, parameter_step};
use super::syntax::{allowances, doc_comment, ident, print_method, superseded};
use crate::ir::{Operation, Payload, Role};

const STANDARD_METHODS: [&str; 8] =
    ["GET", "PUT", "POST", "DELETE", "OPTIONS", "HEAD", "PATCH", "TRACE"];

pub fn method(file: &mut File<'_>, operation: &Operation, client: &TokenStream) -> String {
    let mut names: Vec<&str> = Vec::new();
    let mut arguments: Vec<TokenStream> = Vec::new();
    let mut steps: Vec<TokenStream> =
        Vec::from_iter(operation.success.accept().map(|accept| quote!(.accept(#accept))));
    for parameter in &operation.parameters {
        match &parameter.role {
            Role::Argument => {
                let name = ident(&parameter.name.rust);
                let (ty, value) = parameter_input(file, &name, &parameter.ty);
                names.push(&parameter.name.rust);
                arguments.push(quote!(#name: #ty));
                steps.push(parameter_step(file, operation, parameter, &value));
            }
            Role::Constant(value) => {
                steps.push(parameter_step(file, operation, parameter, &quote!(#value)))
            }
            Role::Client { is_required } => {
                let place = file.local("runtime::client::parameters", "Place");
                let location = ident(&crate::ident::piece(parameter.location.name()));
                let wire = &parameter.wire;
                steps.push(quote!(.client_parameter(#place::#location, #wire, #is_required)));
            }
            Role::Setter => {}
        }
    }
    if let Some(body) = operation.body.as_ref().filter(|it| it.is_required) {
        let (ty, step) = body_input(file, body);
        names.push("body");
        arguments.push(quote!(body: #ty));
        steps.push(step);
    }
    if operation.success.outcomes.iter().any(|it| it.payload == Payload::Bytes) {
        steps.push(quote!(.transfer()));
    }
    if operation.success.is_moved && operation.method == "POST" {
        steps.push(quote!(.answered_by_redirect()));
    }
    steps.extend(operation.server.iter().map(|server| quote!(.server(#server))));
    if operation.security != file.context.defaults.security {
        let alternatives = security(&operation.security);
        steps.push(quote!(.security(#alternatives)));
    }
    if operation.errors != file.context.defaults.errors {
        let table = error_bodies(file, &operation.errors);
        steps.push(quote!(.errors(const { #table })));
    }

    let request = file.local("runtime::requests", "Request");
    let method = file.local("runtime::requests", "Method");
    let name = ident(&operation.name.rust);
    let call = ident(&operation.call_type);
    let verb = operation.method.as_str();
    let verb = if STANDARD_METHODS.contains(&verb) {
        ident(verb)
    } else {
        steps.push(quote!(.other_method(#verb)));
        ident("GET")
    };
    let id = &operation.id;
    let target = &operation.target;
    let (docs, deprecation) = match &operation.successor {
        Some(successor) => (Vec::new(), Some(superseded(successor))),
        None => (
            method_docs::of(file, operation),
            operation.is_deprecated.then(|| quote!(#[deprecated])),
        ),
    };
    let allowances = allowances("", &names);
    let field =
        if steps.is_empty() { quote!(request) } else { quote!(request: request #(#steps)*) };
    let method = quote! {
        #deprecation
        #allowances
        #[inline]
        pub fn #name(&self, #(#arguments),*) -> #call {
            let request = #request::new(#client, #id, #method::#verb, #target);
            #call { #field }
        }
    };
    doc_comment(&docs, "    ") + &print_method(method)
}
