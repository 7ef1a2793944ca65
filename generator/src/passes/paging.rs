//! Holds each `x-ms-pageable` to the page that its operation returns.

use crate::diagnostics::Diagnostics;
use crate::ir::{Api, Location, Mode, Operation, Paging, Type, struct_of};

pub fn check(api: &mut Api, diagnostics: &mut Diagnostics) {
    for operation in &mut api.operations {
        let Mode::Paged(paging) = &operation.mode else { continue };
        operation.mode = match complete(operation, paging, &api.types) {
            Ok(paging) => Mode::Paged(paging),
            Err(reason) => {
                diagnostics.warn(
                    &operation.place.child("x-ms-pageable"),
                    format!("this call gives only its first page: {reason}"),
                );
                Mode::Plain
            }
        };
    }
}

fn complete(operation: &Operation, paging: &Paging, types: &[Type]) -> Result<Paging, String> {
    let (_, page, _) = operation
        .page(types)
        .ok_or_else(|| format!("its response is not an object with a list `{}`", paging.items))?;
    let is_text =
        |name: &String| page.field(name).is_some_and(|field| field.ty.non_null().is_string());
    if let Some(link) = paging.link.as_ref().filter(|link| !is_text(link)) {
        return Err(format!("its response has no string `{link}`"));
    }
    let token: Option<String> = paging.token.clone().filter(is_text);
    let is_token_in_body: bool = token.as_ref().is_some_and(|name| {
        let in_query: bool = operation
            .parameters
            .iter()
            .any(|it| it.location == Location::Query && it.wire == *name);
        !in_query
            && operation
                .body
                .as_ref()
                .and_then(|body| struct_of(types, &body.ty)?.field(name))
                .is_some()
    });
    Ok(Paging { token, is_token_in_body, ..paging.clone() })
}
