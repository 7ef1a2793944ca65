//! Parameters, and which of them are arguments.

use openapiv3::{ParameterData, ParameterSchemaOrContent, PathStyle, QueryStyle};

use super::site::{Hint, Site};
use super::{Lowerer, docs};
use crate::diagnostics::{Diagnostic, Place};
use crate::ir::{Layout, Location, Name, Parameter, Rank, Role, Style, Ty};
use crate::normalize::{Document, Extensions, key, placeholders};

impl<'a> Lowerer<'a> {
    pub(super) fn parameters(
        &mut self,
        operation: &'a openapiv3::Operation,
        target: &str,
        hint: &Hint,
    ) -> Vec<Parameter> {
        let (path, fixed_query) = target.split_once('?').unwrap_or((target, ""));
        let in_path: Vec<&str> = placeholders(path).collect();
        let mut parameters: Vec<Parameter> = Vec::new();
        for declared in operation.parameters.iter().filter_map(|it| it.as_item()) {
            let data: &ParameterData = declared.parameter_data_ref();
            let place: &Place = self.place(Document::origin(&data.extensions));
            let (location, style) = location_and_style(declared);
            match location {
                Location::Query
                    if fixed_query
                        .split('&')
                        .any(|pair| pair.split('=').next() == Some(&data.name)) => {}
                Location::Path if !in_path.contains(&data.name.as_str()) => {
                    let error = Diagnostic::error(
                        place,
                        format!("the path `{path}` has no `{{{}}}`", data.name),
                    );
                    self.diagnostics.push(error.suggest(&data.name, in_path.iter().copied()));
                }
                Location::Header if !is_header_name(&data.name) => self
                    .diagnostics
                    .error(place, format!("`{}` cannot be the name of a header", data.name)),
                // The client writes these from the body and the credential.
                Location::Header
                    if ["content-length", "content-type"]
                        .contains(&&*data.name.to_ascii_lowercase())
                        && operation.request_body.is_some() => {}
                _ => parameters.push(self.parameter(data, location, style, hint)),
            }
        }
        for name in &in_path {
            if !parameters.iter().any(|it| it.location == Location::Path && it.wire == *name) {
                let place: &Place = self.place(Document::origin(&operation.extensions));
                self.diagnostics.warn(
                    place,
                    format!("`{{{name}}}` is not declared as a parameter, so it is a string"),
                );
                parameters.push(string_parameter(name, Location::Path));
            }
        }
        parameters.sort_by_key(|it| {
            in_path
                .iter()
                .position(|name| it.location == Location::Path && *name == it.wire)
                .unwrap_or(usize::MAX)
        });
        parameters
    }

    fn parameter(
        &mut self,
        data: &'a ParameterData,
        location: Location,
        mut style: Style,
        hint: &Hint,
    ) -> Parameter {
        let site: Option<Site<'a>> = self.value_site(&data.format, || hint.then(&data.name));
        if let ParameterSchemaOrContent::Content(content) = &data.format {
            style.as_json = content.keys().any(|it| it.contains("json"));
        }
        let is_authorization: bool =
            location == Location::Header && data.name.eq_ignore_ascii_case("authorization");
        let is_required: bool = location == Location::Path || (data.required && !is_authorization);
        let fixed: Option<String> = site
            .as_ref()
            .filter(|_| is_required && !style.as_json)
            .and_then(|it| self.shape(std::slice::from_ref(it)).fixed());
        let ty: Ty =
            if fixed.is_some() { Ty::STRING } else { self.ty(site.as_slice()).non_null().clone() };
        let deprecation: Option<&str> =
            data.extensions.get("x-ms-deprecation").and_then(|it| it["description"].as_str());
        let notes = [
            data.description.clone().or_else(|| site.as_ref()?.data.description.clone()),
            site.as_ref().and_then(docs::notes),
            deprecation.map(str::to_owned),
            data.deprecated.filter(|it| *it).map(|_| "**Deprecated.**".to_owned()),
        ];
        let plain: Parameter = string_parameter(&data.name, location);
        Parameter {
            name: self.pinned_or(&data.extensions, plain.name.clone()),
            style,
            ty,
            role: fixed
                .map_or(if is_required { Role::Argument } else { Role::Setter }, Role::Constant),
            docs: notes.into_iter().flatten().collect(),
            ..plain
        }
    }

    pub(super) fn value_site(
        &self,
        format: &'a ParameterSchemaOrContent,
        hint: impl FnOnce() -> Hint,
    ) -> Option<Site<'a>> {
        match format {
            ParameterSchemaOrContent::Schema(schema) => Some(self.site(schema, hint)),
            ParameterSchemaOrContent::Content(content) => {
                Some(self.site(content.first()?.1.schema.as_ref()?, hint))
            }
        }
    }
}

fn string_parameter(wire: &str, location: Location) -> Parameter {
    Parameter {
        name: Name {
            wanted: vec![wire.to_owned(), format!("{wire} {}", location.name())],
            rank: Rank::Declared,
            ..Name::default()
        },
        wire: wire.to_owned(),
        location,
        style: location.default_style(),
        ty: Ty::STRING,
        role: Role::Argument,
        docs: Vec::new(),
    }
}

pub fn is_header_name(name: &str) -> bool {
    !name.is_empty()
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&it))
}

fn location_and_style(parameter: &openapiv3::Parameter) -> (Location, Style) {
    let data: &ParameterData = parameter.parameter_data_ref();
    let unnamed = |layout: Layout| Style {
        delimiter: delimiter(&data.extensions),
        ..Style::new(layout, data.explode == Some(true))
    };
    match parameter {
        openapiv3::Parameter::Path { style: PathStyle::Simple, .. } => {
            (Location::Path, unnamed(Layout::Simple))
        }
        openapiv3::Parameter::Path { style: PathStyle::Label, .. } => {
            (Location::Path, unnamed(Layout::Label))
        }
        openapiv3::Parameter::Path { style: PathStyle::Matrix, .. } => {
            (Location::Path, unnamed(Layout::Matrix))
        }
        openapiv3::Parameter::Header { .. } => (Location::Header, unnamed(Layout::Simple)),
        openapiv3::Parameter::Cookie { .. } => {
            (Location::Cookie, Style::new(Layout::Form, data.explode != Some(false)))
        }
        openapiv3::Parameter::Query { style, allow_reserved, .. } => {
            (Location::Query, query_style(style, data.explode, *allow_reserved, &data.extensions))
        }
    }
}

pub fn query_style(
    declared: &QueryStyle,
    explode: Option<bool>,
    allow_reserved: bool,
    extensions: &Extensions,
) -> Style {
    let (layout, delimiter): (Layout, Option<String>) = match declared {
        QueryStyle::Form => (Layout::Form, delimiter(extensions)),
        QueryStyle::SpaceDelimited => (Layout::Form, Some(" ".to_owned())),
        QueryStyle::PipeDelimited => (Layout::Form, Some("|".to_owned())),
        QueryStyle::DeepObject => (Layout::DeepObject, None),
    };
    let explode: bool = layout == Layout::Form && explode.unwrap_or(*declared == QueryStyle::Form);
    Style { delimiter, allow_reserved, ..Style::new(layout, explode) }
}

fn delimiter(extensions: &Extensions) -> Option<String> {
    extensions.get(key::DELIMITER)?.as_str().filter(|it| *it != ",").map(str::to_owned)
}
