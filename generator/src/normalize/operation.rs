//! Paths, operations, bodies and responses.

use indexmap::IndexMap;
use openapiv3::{
    Encoding, ExternalDocumentation, Header, MediaType, Operation, PathItem, QueryStyle,
    ReferenceOr, RequestBody, Response, Responses, Server, StatusCode,
};

use super::node::Node;
use super::{Extensions, Normalizer};
use crate::diagnostics::{Diagnostic, closest};

const METHODS: [&str; 8] = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];
const PATH_ITEM_KEYS: [&str; 5] = ["$ref", "summary", "description", "servers", "parameters"];
const OPERATION_KEYS: [&str; 15] = [
    "tags",
    "summary",
    "description",
    "externalDocs",
    "operationId",
    "parameters",
    "requestBody",
    "responses",
    "callbacks",
    "deprecated",
    "security",
    "servers",
    "consumes",
    "produces",
    "schemes",
];

impl<'a> Normalizer<'a> {
    pub(super) fn path_item(
        &mut self,
        root: &Node<'a>,
        servers: &[Server],
        path: &str,
        written: &Node<'a>,
    ) {
        if !path.starts_with('/') {
            self.diagnostics
                .error(&written.place, format!("the path `{path}` must start with `/`"));
        }
        if written.value.is_null() {
            return;
        }
        let Some(target) = self.dereference(written) else { return };
        self.check_keys(&target, &[&METHODS[..], &PATH_ITEM_KEYS].concat());

        let mut item = PathItem { servers: self.servers(&target), ..PathItem::default() };
        if item.servers.is_empty() {
            item.servers = servers.to_vec();
        }
        let shared: Vec<Node<'a>> = self.list(&target, "parameters");
        let slots = [
            &mut item.get,
            &mut item.put,
            &mut item.post,
            &mut item.delete,
            &mut item.options,
            &mut item.head,
            &mut item.patch,
            &mut item.trace,
        ];
        for (method, slot) in METHODS.into_iter().zip(slots) {
            *slot = self
                .object(&target, method)
                .map(|node| self.operation(root, method, &node, &shared));
        }
        let key: String = format!("{path}#{}", self.api.paths.paths.len());
        self.api.paths.paths.insert(key, ReferenceOr::Item(item));
    }

    /// A mistyped key would silently drop an operation, its body or its parameters.
    fn check_keys(&mut self, node: &Node<'a>, known: &[&str]) {
        let keys = node.value.as_object().into_iter().flat_map(|it| it.keys());
        for key in keys.filter(|key| !key.starts_with("x-") && !known.contains(&key.as_str())) {
            let warning = Diagnostic::warning(
                &node.place.child(key),
                format!("`{key}` means nothing here, and is ignored"),
            );
            let is_typo: bool = closest(key, known.iter().copied()).is_some();
            self.diagnostics.push(if is_typo {
                warning.suggest(key, known.iter().copied())
            } else {
                warning.help("an extension starts with `x-`")
            });
        }
    }

    fn operation(
        &mut self,
        root: &Node<'a>,
        method: &str,
        node: &Node<'a>,
        shared: &[Node<'a>],
    ) -> Operation {
        self.check_keys(node, &OPERATION_KEYS);
        let own: Vec<Node<'a>> = self.list(node, "parameters");
        let mut parameters: Vec<Node<'a>> = Vec::new();
        for parameter in shared.iter().chain(&own).filter_map(|it| self.dereference(it)) {
            let is_same = |it: &&mut Node<'a>| {
                ["name", "in"].iter().all(|key| it.value[key] == parameter.value[key])
            };
            match parameters.iter_mut().find(is_same) {
                Some(overridden) => *overridden = parameter,
                None => parameters.push(parameter),
            }
        }
        let is_swagger: bool = root.has("swagger");
        let (in_body, elsewhere): (Vec<Node<'a>>, Vec<Node<'a>>) =
            parameters.into_iter().partition(|it| {
                is_swagger && matches!(it.value["in"].as_str(), Some("body" | "formData"))
            });
        let body: Option<RequestBody> = if is_swagger {
            self.swagger_body(root, method, node, &in_body)
        } else {
            self.request_body(node)
        };
        if let Some(callbacks) = node.get("callbacks") {
            self.diagnostics
                .warn(&callbacks.place, "callbacks get no code, since the service is their caller");
        }
        Operation {
            tags: self.texts(node, "tags"),
            external_docs: node.value["externalDocs"]["url"]
                .as_str()
                .map(|url| ExternalDocumentation { url: url.to_owned(), ..Default::default() }),
            summary: self.text(node, "summary"),
            description: self.text(node, "description"),
            operation_id: self.text(node, "operationId").filter(|id| !id.is_empty()),
            parameters: elsewhere
                .iter()
                .filter_map(|it| self.parameter(it, is_swagger))
                .map(ReferenceOr::Item)
                .collect(),
            request_body: body.map(ReferenceOr::Item),
            responses: self.responses(root, method, node),
            deprecated: self.is_set(node, "deprecated"),
            security: self.requirements(node).or_else(|| self.requirements(root)),
            servers: self.servers(node),
            extensions: self.extensions(&Node { file: root.file, ..node.clone() }),
            ..Operation::default()
        }
    }

    fn request_body(&mut self, operation: &Node<'a>) -> Option<RequestBody> {
        let node: Node<'a> = self.dereference(&operation.get("requestBody")?)?;
        if !node.has("content") {
            self.diagnostics.error(&node.place, "`content` is missing here");
        }
        Some(RequestBody {
            description: self.text(&node, "description"),
            content: self.content(&node),
            required: self.is_set(&node, "required"),
            extensions: Extensions::new(),
        })
    }

    pub(super) fn content(&mut self, parent: &Node<'a>) -> IndexMap<String, MediaType> {
        let mut content: IndexMap<String, MediaType> = IndexMap::new();
        for (name, node) in self.entries(parent, "content") {
            let media_type = MediaType {
                schema: node.get("schema").map(|it| self.shared_schema(it)),
                encoding: self
                    .entries(&node, "encoding")
                    .iter()
                    .map(|it| (it.0.to_owned(), self.encoding(&it.1)))
                    .collect(),
                extensions: self.extensions(&node),
                ..MediaType::default()
            };
            content.insert(name.to_owned(), media_type);
        }
        content
    }

    fn encoding(&mut self, node: &Node<'a>) -> Encoding {
        if let Some(headers) = node.get("headers") {
            self.diagnostics.warn(&headers.place, "headers of a multipart part are not sent");
        }
        let style: QueryStyle = self.query_style(node);
        Encoding {
            content_type: self.text(node, "contentType"),
            explode: self.flag(node, "explode").unwrap_or(style == QueryStyle::Form),
            style: Some(style),
            allow_reserved: self.is_set(node, "allowReserved"),
            ..Encoding::default()
        }
    }

    fn responses(&mut self, root: &Node<'a>, method: &str, operation: &Node<'a>) -> Responses {
        let mut responses = Responses::default();
        for (key, written) in
            self.entries(operation, "responses").into_iter().filter(|it| !it.0.starts_with("x-"))
        {
            let status: Option<StatusCode> = match key.to_ascii_uppercase().as_bytes() {
                b"DEFAULT" => None,
                [class @ b'1'..=b'5', b'X', b'X'] => {
                    Some(StatusCode::Range(u16::from(class - b'0')))
                }
                [b'1'..=b'9', b'0'..=b'9', b'0'..=b'9'] => key.parse().ok().map(StatusCode::Code),
                _ => {
                    self.diagnostics.error(
                        &written.place,
                        format!("`{key}` is not a status, a range such as `4XX`, or `default`"),
                    );
                    continue;
                }
            };
            let Some(node) = self.dereference(&written) else { continue };
            if let Some(schema) = node.get("schema").filter(|_| !root.has("swagger")) {
                let error =
                    Diagnostic::error(&schema.place, "in OpenAPI 3 a response has no `schema`");
                self.diagnostics.push(error.help("put it under `content` and a media type"));
            }
            let response = ReferenceOr::Item(Response {
                description: self.text(&node, "description").unwrap_or_default(),
                content: if root.has("swagger") {
                    self.swagger_content(root, operation, &node, method == "get" && key == "200")
                } else {
                    self.content(&node)
                },
                headers: self
                    .entries(&node, "headers")
                    .iter()
                    .filter_map(|it| Some((it.0.to_owned(), self.header(&it.1)?)))
                    .collect(),
                ..Response::default()
            });
            match status {
                Some(status) => drop(responses.responses.insert(status, response)),
                None => responses.default = Some(response),
            }
        }
        responses
    }

    fn header(&mut self, written: &Node<'a>) -> Option<ReferenceOr<Header>> {
        let node: Node<'a> = self.dereference(written)?;
        Some(ReferenceOr::Item(Header {
            description: self.text(&node, "description"),
            format: self.parameter_format(&node),
            style: openapiv3::HeaderStyle::Simple,
            required: false,
            deprecated: None,
            example: None,
            examples: IndexMap::new(),
            extensions: Extensions::new(),
        }))
    }
}
