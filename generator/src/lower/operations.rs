//! Operations: their group, name, server and mode.

use openapiv3::{PathItem, Server};
use serde_json::Value;

use super::Lowerer;
use super::site::Hint;
use crate::ident;
use crate::ir::{Body, Group, Mode, Name, Operation, Paging, Rank, ServiceId};
use crate::normalize::{Document, placeholders};

const LONG_RUNNING_MARK: &str = "x-ms-fabric-sdk-long-running-operation";

impl<'a> Lowerer<'a> {
    pub(super) fn operations(&mut self) {
        self.document.api.servers.iter().take(1).for_each(|server| self.note_variables(server));
        for (key, item) in
            self.document.api.paths.iter().filter_map(|(key, item)| Some((key, item.as_item()?)))
        {
            // A fragment only tells apart operations that share a path; it is never sent.
            let target: &str = key.split('#').next().unwrap_or(key);
            for (method, operation) in item.iter() {
                self.operation(target, method, item, operation);
                self.api.stats.operations += 1;
            }
        }
        self.finish_headers();
    }

    fn operation(
        &mut self,
        target: &str,
        method: &str,
        item: &'a PathItem,
        declared: &'a openapiv3::Operation,
    ) {
        let origin: usize = Document::origin(&declared.extensions);
        let service: ServiceId = self.service(origin);
        let (group, name) = self.group_and_name(declared, method, target);
        let mut hint = Hint::new(&name.wanted[0]);
        if let Some(group) = &group {
            hint = Hint::new(group).then(&name.wanted[0]).titled(&name.wanted[0]);
        }
        if target.matches('{').count() != placeholders(target).count()
            || placeholders(target.split_once('?').unwrap_or_default().1).next().is_some()
        {
            self.diagnostics.error(
                self.place(origin),
                format!("`{target}` has a `{{` that is not closed, or that stands in its query"),
            );
        }
        let mode: Mode = self.mode(declared);
        let (server, prefix) = self.server(declared.servers.first().or(item.servers.first()));
        let is_preview = |text: &String| {
            self.api.config.docs.preview_phrases.iter().any(|phrase| text.contains(phrase))
        };
        let is_preview: bool =
            declared.description.iter().chain(&declared.operation_id).any(is_preview);
        let mut docs: Vec<String> =
            declared.summary.iter().chain(&declared.description).cloned().collect();
        docs.dedup();

        let operation = Operation {
            name,
            call_type: String::new(),
            id: declared
                .operation_id
                .clone()
                .unwrap_or_else(|| format!("{} {target}", method.to_ascii_uppercase())),
            service,
            group: group.map(|name| self.group(service, name)),
            method: method.to_ascii_uppercase(),
            target: prefix + target,
            server,
            security: self.security(declared.security.as_deref()),
            parameters: self.parameters(declared, target, &hint),
            body: None,
            success: self.success(
                &declared.responses,
                &hint,
                mode == Mode::LongRunning,
                method != "head",
            ),
            errors: self.errors(&declared.responses, &hint),
            mode,
            is_deprecated: declared.deprecated,
            is_preview,
            docs,
            place: self.place(origin).clone(),
        };
        let bodies: Vec<(String, Body)> = declared
            .request_body
            .iter()
            .filter_map(|it| it.as_item())
            .flat_map(|it| self.bodies(it, &hint))
            .collect();
        let mut bodies = bodies.into_iter();
        let first: Option<Body> = bodies.next().map(|it| it.1);
        // Each further media type gets a method of its own.
        let others: Vec<Operation> = bodies
            .map(|(label, body)| {
                let name =
                    Name::new(format!("{} as {label}", operation.name.wanted[0]), Rank::Derived);
                Operation { name, body: Some(body), ..operation.clone() }
            })
            .collect();
        self.api.operations.push(Operation { body: first, ..operation });
        self.api.operations.extend(others);
    }

    fn group_and_name(
        &mut self,
        operation: &openapiv3::Operation,
        method: &str,
        target: &str,
    ) -> (Option<String>, Name) {
        let tag: Option<&str> =
            operation.tags.first().map(String::as_str).filter(|it| !it.is_empty());
        let (group, name): (Option<&str>, Name) = match operation.operation_id.as_deref() {
            None => (tag, Name::new(name_from_path(method, target), Rank::Derived)),
            Some(id) => {
                match id.split_once('_').filter(|(group, verb)| is_group(group) && !verb.is_empty())
                {
                    Some((group, verb)) => (Some(group), Name::new(verb, Rank::Declared)),
                    None => {
                        let without_tag: Option<&str> =
                            tag.and_then(|tag| id.strip_prefix(tag)?.strip_prefix(['/', '.']));
                        (
                            tag,
                            Name::new(
                                without_tag.filter(|it| !it.is_empty()).unwrap_or(id),
                                Rank::Declared,
                            ),
                        )
                    }
                }
            }
        };
        let mut name: Name = self.pinned_or(&operation.extensions, name);
        let mut group: Option<String> = group.map(str::to_owned);
        if let Some((pinned_group, method)) =
            name.wanted[0].split_once('.').filter(|_| name.pinned_at.is_some())
        {
            (group, name.wanted) = (Some(pinned_group.to_owned()), vec![method.to_owned()]);
        }
        (group, name)
    }

    /// Spellings that give the same accessor are one group.
    fn group(&mut self, service: ServiceId, wanted: String) -> usize {
        let snake = |text: &str| ident::snake(text, ident::Spelling::Plain, "");
        let accessor: String = snake(&wanted);
        *self.groups.entry((service, accessor.clone())).or_insert_with(|| {
            let tag = self.document.api.tags.iter().find(|tag| snake(&tag.name) == accessor);
            let docs: Vec<String> =
                tag.and_then(|tag| tag.description.clone()).into_iter().collect();
            self.api.groups.push(Group {
                name: Name::new(wanted, Rank::Declared),
                type_name: String::new(),
                service,
                docs,
            });
            self.api.groups.len() - 1
        })
    }

    /// A server below the API's own becomes a prefix of the path, so that it follows `base_url`.
    fn server(&mut self, declared: Option<&Server>) -> (Option<String>, String) {
        let Some(server) = declared else { return (None, String::new()) };
        self.note_variables(server);
        let url: &str = server.url.trim_end_matches('/');
        if self.api.servers.is_empty() {
            self.api.servers.push(url.to_owned());
        }
        let base: &str = &self.api.servers[0];
        match url
            .strip_prefix(base)
            .filter(|rest| rest.is_empty() || (rest.starts_with('/') && !rest.contains('{')))
        {
            Some(rest) => (None, rest.to_owned()),
            None if url.contains("://") => (Some(url.to_owned()), String::new()),
            None => (
                Some(base.splitn(4, '/').take(3).collect::<Vec<&str>>().join("/") + url),
                String::new(),
            ),
        }
    }

    fn note_variables(&mut self, server: &Server) {
        for (name, variable) in server.variables.iter().flatten() {
            if !self.api.server_variables.iter().any(|it| it.0 == *name) {
                self.api.server_variables.push((name.clone(), variable.default.clone()));
            }
        }
    }

    fn mode(&mut self, operation: &openapiv3::Operation) -> Mode {
        let extension = |name: &str| operation.extensions.get(name).unwrap_or(&Value::Null);
        let place = self.place(Document::origin(&operation.extensions));
        let pageable: &Value = extension("x-ms-pageable");
        if extension("x-ms-long-running-operation") == true {
            self.diagnostics.warn(place, "`x-ms-long-running-operation` is not followed, so the call gives its first response");
        }
        if extension(LONG_RUNNING_MARK) == true {
            if pageable.is_object() {
                self.diagnostics
                    .warn(place, "a long-running call is not paged, so it gives its first page");
            }
            return Mode::LongRunning;
        }
        if !pageable.is_object() {
            return Mode::Plain;
        }
        Mode::Paged(Paging {
            items: pageable["itemName"].as_str().unwrap_or("value").to_owned(),
            link: pageable["nextLinkName"].as_str().map(str::to_owned),
            token: Some(
                self.api.config.paging.token.as_deref().unwrap_or("continuationToken").to_owned(),
            ),
            is_token_in_body: false,
        })
    }
}

/// `Pets_List` has a group; `list_pets` and `Get_pets` do not.
fn is_group(text: &str) -> bool {
    let is_verb: bool =
        ["get", "put", "post", "delete", "patch", "head", "list", "create", "update"]
            .contains(&&*text.to_ascii_lowercase());
    text.starts_with(char::is_uppercase) && !is_verb
}

fn name_from_path(method: &str, target: &str) -> String {
    let words: String = target.replace('{', " by ").replace(['/', '}', '?', '='], " ");
    format!("{method} {}", if words.trim().is_empty() { "root" } else { words.trim() })
}
