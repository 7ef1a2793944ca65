//! Servers, from either dialect.

use openapiv3::{Server, ServerVariable};

use super::Normalizer;
use super::node::Node;

impl<'a> Normalizer<'a> {
    pub(super) fn servers(&mut self, parent: &Node<'a>) -> Vec<Server> {
        self.list(parent, "servers").into_iter().filter_map(|node| self.server(node)).collect()
    }

    fn server(&mut self, node: Node<'a>) -> Option<Server> {
        let node: Node<'a> = self.expect_object(node)?;
        let mut server = Server {
            url: self.required_text(&node, "url")?,
            description: self.text(&node, "description"),
            ..Server::default()
        };
        for (name, variable) in self.entries(&node, "variables") {
            let default: String = self.required_text(&variable, "default")?;
            server
                .variables
                .get_or_insert_default()
                .insert(name.to_owned(), ServerVariable { default, ..ServerVariable::default() });
        }
        let is_declared =
            |name: &str| server.variables.as_ref().is_some_and(|it| it.contains_key(name));
        for name in super::placeholders(&server.url).filter(|name| !is_declared(name)) {
            self.diagnostics.error(
                &node.place.child("url"),
                format!("`{{{name}}}` is not among the server's `variables`"),
            );
        }
        Some(server)
    }

    pub(super) fn swagger_servers(&mut self, root: &Node<'a>) -> Vec<Server> {
        let schemes: Vec<String> = self.texts(root, "schemes");
        let scheme: &str = if schemes.is_empty() || schemes.iter().any(|it| it == "https") {
            "https"
        } else {
            "http"
        };
        let origin: String =
            self.text(root, "host").map(|host| format!("{scheme}://{host}")).unwrap_or_default();
        let base_path: String = self.text(root, "basePath").unwrap_or_default();
        vec![Server {
            url: format!("{origin}/{}", base_path.trim_start_matches('/')),
            ..Server::default()
        }]
    }
}
