//! Resolving `$ref`s against the file that they are written in.

use std::rc::Rc;

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::node::Node;
use super::{Component, Normalizer};
use crate::diagnostics::{Diagnostic, Place};
use crate::load::{FileId, Link, is_url, split_ref};

const MAX_CHAIN: usize = 64;

/// Keys on the way to a schema that say nothing about it.
const STRUCTURAL_KEYS: &[&str] = &[
    "$defs",
    "allOf",
    "components",
    "content",
    "definitions",
    "headers",
    "parameters",
    "paths",
    "properties",
    "requestBodies",
    "responses",
    "schema",
    "schemas",
];

impl<'a> Normalizer<'a> {
    /// The value that the text in `reference` points to.
    pub(super) fn resolve(&mut self, reference: &Node<'a>) -> Option<Node<'a>> {
        let Some(text) = reference.value.as_str() else {
            let error = Diagnostic::error(&reference.place, "a `$ref` must be text");
            self.diagnostics.push(error.help("in YAML, quote a reference that starts with `#`"));
            return None;
        };
        let (target, fragment) = split_ref(text);
        let file: FileId =
            if target.is_empty() { reference.file } else { self.linked_file(reference, target)? };
        let mut node: Node<'a> = self.open(file)?;
        let pointer: String = percent_decode_str(fragment).decode_utf8_lossy().into_owned();
        if !pointer.is_empty() && !pointer.starts_with('/') {
            let error =
                Diagnostic::error(&reference.place, format!("`#{fragment}` is not a JSON pointer"));
            self.diagnostics
                .push(error.help("anchors are not supported; write `#/components/schemas/Name`"));
            return None;
        }
        for key in (Place { file: node.place.file.clone(), pointer }).keys() {
            node = self.step(&node, &key, reference)?;
        }
        Some(node)
    }

    fn linked_file(&mut self, reference: &Node<'a>, target: &str) -> Option<FileId> {
        let error = |message: String| Diagnostic::error(&reference.place, message);
        let (file, diagnostic) = match self.sources.links.get(&(reference.file, target.to_owned())) {
            Some(Link::Found(file)) => return Some(*file),
            Some(Link::WrongCase(file)) => (Some(*file), wrong_case(reference, &self.sources.files[*file].relative)),
            Some(Link::Missing { similar: Some(name) }) => {
                (None, error(format!("there is no file `{target}`")).help(format!("did you mean `{name}`?")))
            }
            _ if is_url(target) => (
                None,
                error("a `$ref` to a URL is not followed".to_owned())
                    .help("download the file, and refer to it by a relative path; an overlay can rewrite the `$ref`"),
            ),
            _ => (None, error(format!("there is no file `{target}`"))),
        };
        self.diagnostics.push(diagnostic);
        file
    }

    fn step(&mut self, node: &Node<'a>, key: &str, reference: &Node<'a>) -> Option<Node<'a>> {
        let exact: Option<&Value> =
            node.value.get(key).or_else(|| node.value.get(key.parse::<usize>().ok()?));
        if let Some(value) = exact {
            return Some(node.child(key, value));
        }
        let keys = || node.value.as_object().into_iter().flatten().map(|it| it.0.as_str());
        if let [only] = keys().filter(|it| it.eq_ignore_ascii_case(key)).collect::<Vec<&str>>()[..]
        {
            self.diagnostics.push(wrong_case(reference, only));
            return Some(node.child(only, &node.value[only]));
        }
        let text: &str = reference.value.as_str().unwrap_or_default();
        let message: String =
            format!("`{text}` points to nothing: `#{}` has no `{key}`", node.place.pointer);
        self.diagnostics.push(Diagnostic::error(&reference.place, message).suggest(key, keys()));
        None
    }

    /// Follows references to a parameter, response or the like, to the mapping at the end.
    pub(super) fn dereference(&mut self, start: &Node<'a>) -> Option<Node<'a>> {
        let mut node: Node<'a> = start.clone();
        for _ in 0..MAX_CHAIN {
            match node.value.get("$ref") {
                Some(reference) => {
                    let target: Node<'a> = self.resolve(&node.child("$ref", reference))?;
                    node = Node { referrer: Some(Rc::new(node)), ..target };
                }
                None => return self.expect_object(node),
            }
        }
        let message: String =
            format!("this `$ref` leads in a loop, or through more than {MAX_CHAIN} others");
        self.diagnostics.error(&start.place.child("$ref"), message);
        None
    }

    /// The schema's number in the document. It is converted later, so references never recurse.
    pub(super) fn component_number(&mut self, node: Node<'a>) -> usize {
        if let Some(number) = self.component_numbers.get(&node.place) {
            return *number;
        }
        let keys: Vec<String> = node.place.keys().collect();
        let keys: Vec<&str> = keys.iter().map(String::as_str).collect();
        let file_stem =
            || node.place.file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (name, is_named): (String, bool) = match keys[..] {
            [] => (file_stem(), true),
            [name] | ["definitions" | "$defs", name] | ["components", "schemas", name] => {
                (name.to_owned(), true)
            }
            _ => {
                let says_something = |key: &&str| {
                    !STRUCTURAL_KEYS.contains(key)
                        && !key.contains('/')
                        && key.parse::<u8>().is_err()
                };
                let words = keys
                    .iter()
                    .copied()
                    .filter(says_something)
                    .map(|it| if it == "items" { "item" } else { it });
                (words.map(crate::ident::piece).collect(), false)
            }
        };
        let component =
            Component { name, is_named, is_in_entry: self.sources.entries.contains(&node.file) };
        self.component_numbers.insert(node.place.clone(), self.components.len());
        self.components.push((component, node));
        self.components.len() - 1
    }
}

fn wrong_case(reference: &Node<'_>, actual: &str) -> Diagnostic {
    Diagnostic::warning(
        &reference.place,
        format!("this `$ref` has the wrong letter case; it is read as `{actual}`"),
    )
}
