//! Security schemes and requirements, from either dialect.

use openapiv3::{APIKeyLocation, ReferenceOr, SecurityRequirement, SecurityScheme};

use super::node::Node;
use super::{Extensions, Normalizer};
use crate::diagnostics::Diagnostic;

impl<'a> Normalizer<'a> {
    pub(super) fn security_schemes(&mut self, root: &Node<'a>) {
        for (name, node) in self.declared_schemes(root) {
            if let Some(scheme) =
                self.dereference(&node).and_then(|node| self.security_scheme(&node))
            {
                let schemes = &mut self.api.components.get_or_insert_default().security_schemes;
                schemes.entry(name.to_owned()).or_insert(ReferenceOr::Item(scheme));
            }
        }
    }

    fn declared_schemes(&mut self, root: &Node<'a>) -> Vec<(&'a str, Node<'a>)> {
        let mut schemes = self.entries(root, "securityDefinitions");
        schemes.extend(
            root.get("components")
                .map(|it| self.entries(&it, "securitySchemes"))
                .unwrap_or_default(),
        );
        schemes
    }

    /// OAuth 2 and OpenID Connect become plain bearer schemes: getting a token is the caller's part.
    fn security_scheme(&mut self, node: &Node<'a>) -> Option<SecurityScheme> {
        let http = |scheme: &str| {
            Some(SecurityScheme::HTTP {
                scheme: scheme.to_owned(),
                bearer_format: None,
                description: None,
                extensions: Extensions::new(),
            })
        };
        let mut kind: String = self.required_text(node, "type")?;
        if kind == "http" {
            kind = self.required_text(node, "scheme")?.to_ascii_lowercase();
        }
        match kind.as_str() {
            "basic" => http("basic"),
            "bearer" | "oauth2" | "openIdConnect" => http("bearer"),
            "apiKey" => {
                let location: APIKeyLocation = match self.required_text(node, "in")?.as_str() {
                    "header" => APIKeyLocation::Header,
                    "query" => APIKeyLocation::Query,
                    "cookie" => APIKeyLocation::Cookie,
                    _ => {
                        self.diagnostics.error(
                            &node.place.child("in"),
                            "an API key goes in `header`, `query` or `cookie`",
                        );
                        return None;
                    }
                };
                let name: String = self.required_text(node, "name")?;
                Some(SecurityScheme::APIKey {
                    location,
                    name,
                    description: None,
                    extensions: Extensions::new(),
                })
            }
            other => {
                let warning =
                    Diagnostic::warning(&node.place, format!("`{other}` security gets no code"));
                self.diagnostics
                    .push(warning.help(
                        "callers can supply it with `ClientBuilder::layer` or `http_client`",
                    ));
                None
            }
        }
    }

    /// `None` if the node says nothing, which differs from an empty list.
    pub(super) fn requirements(&mut self, parent: &Node<'a>) -> Option<Vec<SecurityRequirement>> {
        parent.get("security")?;
        let mut alternatives: Vec<SecurityRequirement> = Vec::new();
        let roots: Vec<Node<'a>> = self
            .sources
            .entries
            .iter()
            .filter(|it| **it == parent.file)
            .filter_map(|it| self.open(*it))
            .collect();
        let declared: Vec<&str> =
            roots.iter().flat_map(|root| self.declared_schemes(root)).map(|it| it.0).collect();
        for node in self.list(parent, "security") {
            let Some(node) = self.expect_object(node) else { continue };
            let names = || node.value.as_object().into_iter().flat_map(|it| it.keys());
            for name in
                names().filter(|name| !roots.is_empty() && !declared.contains(&name.as_str()))
            {
                let error = Diagnostic::error(
                    &node.place.child(name),
                    format!("there is no security scheme `{name}`"),
                );
                self.diagnostics.push(error.suggest(name, declared.iter().copied()));
            }
            alternatives
                .push(names().map(|name| (name.clone(), self.texts(&node, name))).collect());
        }
        Some(alternatives)
    }
}
