//! Stage 3: many files, in Swagger 2.0, OpenAPI 3.0 or 3.1, to one OpenAPI 3.0 document.
//!
//! The `openapiv3` values are built here rather than deserialized: its untagged enums drop what
//! stands beside a `$ref`, and cannot say where a fault is. In the result every schema is a
//! `SchemaKind::Any`, and only schemas are still references.

mod bounds;
mod document;
mod node;
mod operation;
mod parameter;
mod refs;
mod schema;
mod security;
mod server;
mod swagger2;

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexSet;
use openapiv3::{Components, OpenAPI, ReferenceOr};

pub(crate) use self::document::{Component, Document, Extensions, key, placeholders};
use self::node::Node;
use crate::config::Services;
use crate::diagnostics::{Diagnostic, Diagnostics, Place};
use crate::load::{FileId, Sources};

struct Normalizer<'a> {
    sources: &'a Sources,
    services: &'a Services,
    diagnostics: &'a mut Diagnostics,
    api: OpenAPI,
    origins: IndexSet<(Place, FileId)>,
    /// Every schema that is named or referred to, in the order of its number.
    components: Vec<(Component, Node<'a>)>,
    component_numbers: HashMap<Place, usize>,
    opened: BTreeSet<FileId>,
}

pub(crate) fn normalize(
    sources: &Sources,
    services: &Services,
    diagnostics: &mut Diagnostics,
) -> Document {
    let mut normalizer = Normalizer {
        sources,
        services,
        diagnostics,
        api: OpenAPI {
            openapi: "3.0.3".to_owned(),
            components: Some(Components::default()),
            ..OpenAPI::default()
        },
        origins: IndexSet::new(),
        components: Vec::new(),
        component_numbers: HashMap::new(),
        opened: BTreeSet::new(),
    };
    // The first entry gives the title and the base URL, so a root service goes first.
    let mut entries: Vec<FileId> = sources.entries.clone();
    entries.sort_by_key(|&file| !normalizer.service_of(file).is_empty());
    for (index, &file) in entries.iter().enumerate() {
        normalizer.entry(file, index == 0);
    }
    for &file in &sources.libraries {
        normalizer.open(file);
    }
    normalizer.finish()
}

impl<'a> Normalizer<'a> {
    fn entry(&mut self, file: FileId, is_first: bool) {
        let Some(root) = self.open(file).filter(|root| self.check_version(root)) else { return };
        let servers: Vec<openapiv3::Server> =
            if root.has("swagger") { self.swagger_servers(&root) } else { self.servers(&root) };
        if is_first {
            if let Some(info) = self.object(&root, "info") {
                self.api.info.title = self.text(&info, "title").unwrap_or_default();
                self.api.info.description = self.text(&info, "description");
            }
            self.api.servers.clone_from(&servers);
            self.api.security = self.requirements(&root);
        }
        self.security_schemes(&root);
        for tag in self.list(&root, "tags").into_iter().filter(|tag| tag.value.is_object()) {
            let (name, description) =
                (self.text(&tag, "name").unwrap_or_default(), self.text(&tag, "description"));
            self.api.tags.push(openapiv3::Tag { name, description, ..openapiv3::Tag::default() });
        }
        for key in ["paths", "x-ms-paths"] {
            for (path, item) in
                self.entries(&root, key).into_iter().filter(|it| !it.0.starts_with("x-"))
            {
                self.path_item(&root, &servers, path, &item);
            }
        }
        if let Some(webhooks) =
            root.get("webhooks").filter(|it| it.value.as_object().is_some_and(|it| !it.is_empty()))
        {
            self.diagnostics
                .warn(&webhooks.place, "webhooks get no code, since the service is their caller");
        }
    }

    fn check_version(&mut self, root: &Node<'a>) -> bool {
        let Some((version, wanted)) =
            root.get("openapi").zip(Some('3')).or_else(|| root.get("swagger").zip(Some('2')))
        else {
            let error = Diagnostic::error(&root.place, "this is not an API description");
            self.diagnostics.push(error.help(
                "it needs a top-level `openapi: 3.0.3`, `openapi: 3.1.0` or `swagger: '2.0'`",
            ));
            return false;
        };
        let text: String = self.scalar(&version).unwrap_or_default();
        let mut numbers = text.trim().split('.');
        let is_known: bool = matches!(
            (wanted, numbers.next(), numbers.next()),
            ('2', Some("2"), None | Some("0")) | ('3', Some("3"), None | Some("0" | "1"))
        );
        if !is_known {
            let error =
                Diagnostic::error(&version.place, format!("version `{text}` is not supported"));
            self.diagnostics.push(error.help("Swagger 2.0 and OpenAPI 3.0 and 3.1 are"));
        }
        is_known
    }

    /// The root of a file. All its named schemas join the document, since a subtype is found only
    /// by what it inherits.
    fn open(&mut self, file: FileId) -> Option<Node<'a>> {
        let source = &self.sources.files[file];
        let value =
            source.root.as_ref().map_err(|fault| self.diagnostics.push(fault.clone())).ok()?;
        let root = Node { value, file, place: Place::root(&source.path), referrer: None };
        if self.opened.insert(file) {
            let mut named = self.entries(&root, "definitions");
            if let Some(components) = self.object(&root, "components") {
                named.extend(self.entries(&components, "schemas"));
            }
            for (_, schema) in named {
                self.component_number(schema);
            }
        }
        Some(root)
    }

    /// The top folder of a file in a checkout; empty for the root service.
    fn service_of(&self, file: FileId) -> &'a str {
        let relative: &str = &self.sources.files[file].relative;
        let is_entry: bool = self.sources.entries.contains(&file);
        let name: &str = match relative.split_once('/') {
            Some((folder, _)) => folder,
            None if is_entry => relative.rsplit_once('.').map_or(relative, |it| it.0),
            None => "",
        };
        if self.services.pattern.is_none() || self.services.root.iter().any(|it| it == name) {
            ""
        } else {
            name
        }
    }

    fn finish(mut self) -> Document {
        let mut number: usize = 0;
        while let Some((_, node)) = self.components.get(number) {
            let schema: openapiv3::Schema = self.schema_body(&node.clone());
            self.api
                .components
                .get_or_insert_default()
                .schemas
                .insert(number.to_string(), ReferenceOr::Item(schema));
            number += 1;
        }
        let origins = std::mem::take(&mut self.origins).into_iter();
        Document {
            origins: origins
                .map(|(place, file)| (place, self.service_of(file).to_owned()))
                .collect(),
            components: self.components.into_iter().map(|it| it.0).collect(),
            api: self.api,
        }
    }
}
