//! Parameters in a path, query, header or cookie.

use indexmap::IndexMap;
use openapiv3::{
    CookieStyle, HeaderStyle, Parameter, ParameterData, ParameterSchemaOrContent, PathStyle,
    QueryStyle,
};

use super::Normalizer;
use super::node::Node;
use crate::diagnostics::Diagnostic;

impl<'a> Normalizer<'a> {
    pub(super) fn parameter(&mut self, node: &Node<'a>, is_swagger: bool) -> Option<Parameter> {
        let mut parameter_data = ParameterData {
            name: self.required_text(node, "name")?,
            description: self.text(node, "description"),
            required: self.is_set(node, "required"),
            deprecated: self.flag(node, "deprecated"),
            format: self.parameter_format(node),
            example: None,
            examples: IndexMap::new(),
            explode: self.flag(node, "explode"),
            extensions: self.extensions(node),
        };
        if is_swagger && node.value["type"] == "array" {
            parameter_data.explode =
                Some(self.collection_format(node, &mut parameter_data.extensions));
        }
        self.required_text(node, "in")?;
        Some(match self.one_of(node, "in", &["path", "query", "header", "cookie"])? {
            "path" => {
                let style: PathStyle =
                    match self.one_of(node, "style", &["simple", "label", "matrix"]) {
                        Some("label") => PathStyle::Label,
                        Some("matrix") => PathStyle::Matrix,
                        _ => PathStyle::Simple,
                    };
                Parameter::Path { parameter_data, style }
            }
            "query" => Parameter::Query {
                parameter_data,
                allow_reserved: self.is_set(node, "allowReserved"),
                style: self.query_style(node),
                allow_empty_value: None,
            },
            "header" => {
                self.one_of(node, "style", &["simple"]);
                Parameter::Header { parameter_data, style: HeaderStyle::Simple }
            }
            _ => {
                self.one_of(node, "style", &["form"]);
                Parameter::Cookie { parameter_data, style: CookieStyle::Form }
            }
        })
    }

    /// In Swagger the parameter is its own schema.
    pub(super) fn parameter_format(&mut self, node: &Node<'a>) -> ParameterSchemaOrContent {
        if node.has("content") {
            return ParameterSchemaOrContent::Content(self.content(node));
        }
        if let Some(schema) = node.get("schema") {
            return ParameterSchemaOrContent::Schema(self.shared_schema(schema));
        }
        let mut schema = self.shared_schema(Node { referrer: None, ..node.clone() });
        if let openapiv3::ReferenceOr::Item(schema) = &mut schema {
            // These belong to the parameter, not to its type.
            schema.schema_data.extensions.shift_remove("x-rust-name");
        }
        ParameterSchemaOrContent::Schema(schema)
    }

    pub(super) fn query_style(&mut self, node: &Node<'a>) -> QueryStyle {
        match self.one_of(node, "style", &["form", "spaceDelimited", "pipeDelimited", "deepObject"])
        {
            Some("spaceDelimited") => QueryStyle::SpaceDelimited,
            Some("pipeDelimited") => QueryStyle::PipeDelimited,
            Some("deepObject") => QueryStyle::DeepObject,
            _ => QueryStyle::Form,
        }
    }

    pub(super) fn one_of(
        &mut self,
        parent: &Node<'a>,
        key: &str,
        allowed: &[&'static str],
    ) -> Option<&'static str> {
        let text: String = self.text(parent, key)?;
        let found: Option<&'static str> = allowed.iter().copied().find(|it| *it == text);
        if found.is_none() {
            let message: String =
                format!("`{key}` cannot be `{text}` here; it can be {}", allowed.join(", "));
            self.diagnostics.push(
                Diagnostic::error(&parent.place.child(key), message)
                    .suggest(&text, allowed.iter().copied()),
            );
        }
        found
    }
}
