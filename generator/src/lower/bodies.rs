//! Request bodies.

use openapiv3::RequestBody;

use super::Lowerer;
use super::media::{self, Content, Format};
use super::parameters::query_style;
use super::site::Hint;
use crate::ir::{Body, Encoding, Location, Scalar, Style, Ty};

impl<'a> Lowerer<'a> {
    /// One body for each media type, best first, each with a word that tells it from the others.
    pub(super) fn bodies(&mut self, declared: &'a RequestBody, hint: &Hint) -> Vec<(String, Body)> {
        let mut bodies: Vec<(String, Body)> = Vec::new();
        for mut content in self.contents(&declared.content, &hint.then("Request"), true) {
            let label: String = media::label(&content);
            if let Some(site) = content
                .schema
                .as_mut()
                .filter(|it| !bodies.is_empty() && it.component.is_none() && it.title().is_none())
            {
                site.hint = hint.then(&label).then("Request");
            }
            let (encoding, ty) = self.encoding(&content);
            let docs: Vec<String> = declared.description.iter().cloned().collect();
            bodies.push((
                label,
                Body {
                    media_type: content.written.to_owned(),
                    encoding,
                    ty,
                    is_required: declared.required,
                    docs,
                },
            ));
        }
        bodies
    }

    fn encoding(&mut self, content: &Content<'a>) -> (Encoding, Ty) {
        let declared = content.media.encoding.iter();
        let encoding: Encoding = match content.format {
            Format::Text => return (Encoding::Text, Ty::STRING),
            Format::Binary => return (Encoding::Binary, Ty::Scalar(Scalar::Upload)),
            Format::Json => Encoding::Json,
            Format::Form => {
                let styles = declared.map(|(name, it)| (name.clone(), form_style(it)));
                Encoding::Form(
                    styles.filter(|it| it.1 != Location::Query.default_style()).collect(),
                )
            }
            Format::Multipart => {
                // Of a list or a range, only the caller knows which applies.
                let is_exact = |it: &&String| !it.contains([',', '*']);
                Encoding::Multipart(
                    declared
                        .filter_map(|(name, it)| {
                            Some((name.clone(), it.content_type.as_ref().filter(is_exact)?.clone()))
                        })
                        .collect(),
                )
            }
        };
        (encoding, self.ty(content.schema.as_slice()).non_null().clone())
    }
}

fn form_style(encoding: &openapiv3::Encoding) -> Style {
    let layout = encoding.style.clone().unwrap_or(openapiv3::QueryStyle::Form);
    Style {
        as_json: encoding.content_type.as_ref().is_some_and(|it| it.ends_with("json")),
        ..query_style(
            &layout,
            Some(encoding.explode),
            encoding.allow_reserved,
            &encoding.extensions,
        )
    }
}
