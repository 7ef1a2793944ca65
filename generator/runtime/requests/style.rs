//! How a parameter's value is written in a path, query, header or form.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::Url;
use serde_json::Value;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// For `allowReserved`. `&`, `#`, `+` and `%` stay escaped, or a value could end its own pair.
const ESCAPED_IN_RESERVED: &AsciiSet = &ESCAPED
    .remove(b':')
    .remove(b'/')
    .remove(b'?')
    .remove(b'@')
    .remove(b'!')
    .remove(b'$')
    .remove(b'(')
    .remove(b')')
    .remove(b'*')
    .remove(b',')
    .remove(b';')
    .remove(b'=')
    .remove(b'[')
    .remove(b']');

const ESCAPED_IN_SEGMENTS: &AsciiSet = &ESCAPED.remove(b'/');
/// Only what a cookie's value cannot hold.
const ESCAPED_IN_COOKIE: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b';').add(b'\\');

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Simple,
    Label,
    Matrix,
    Form,
    Cookie,
    DeepObject,
}

#[derive(Clone, Copy)]
pub struct Style {
    layout: Layout,
    /// Between the items of a value that is not exploded.
    delimiter: &'static str,
    explode: bool,
    as_json: bool,
    /// `None` in headers, which are not percent-encoded.
    escaped: Option<&'static AsciiSet>,
}

impl Style {
    pub const SIMPLE: Self = Self::new(Layout::Simple);
    pub const LABEL: Self = Self::new(Layout::Label);
    pub const MATRIX: Self = Self::new(Layout::Matrix);
    pub const FORM: Self = Self::new(Layout::Form);
    pub const DEEP_OBJECT: Self = Self::new(Layout::DeepObject);
    pub const COOKIE: Self = Self { escaped: Some(ESCAPED_IN_COOKIE), ..Self::new(Layout::Cookie) };

    const fn new(layout: Layout) -> Self {
        Self { layout, delimiter: ",", explode: false, as_json: false, escaped: Some(ESCAPED) }
    }

    pub const fn exploded(self) -> Self {
        Self { explode: true, ..self }
    }

    pub const fn delimited(self, delimiter: &'static str) -> Self {
        Self { delimiter, ..self }
    }

    pub const fn json(self) -> Self {
        Self { as_json: true, ..self }
    }

    pub const fn reserved(self) -> Self {
        Self { escaped: Some(ESCAPED_IN_RESERVED), ..self }
    }

    pub const fn slashes(self) -> Self {
        Self { escaped: Some(ESCAPED_IN_SEGMENTS), ..self }
    }

    /// The pairs of a form become cookies of their own.
    pub fn in_cookie(self) -> Self {
        if self.layout == Layout::Form { Self { layout: Layout::Cookie, ..self } } else { self }
    }

    pub const fn unescaped(self) -> Self {
        Self { escaped: None, ..self }
    }

    /// The whole text of one parameter; in a query, its pairs joined by `&`.
    pub fn write(self, name: &str, value: &Value) -> String {
        if self.as_json {
            return Self { as_json: false, ..self }.write(name, &Value::String(value.to_string()));
        }
        let (start, between, is_named): (&str, &str, bool) = match self.layout {
            Layout::Simple => ("", ",", false),
            Layout::Label => (".", ".", false),
            Layout::Matrix => (";", ";", true),
            Layout::Form => ("", "&", true),
            Layout::Cookie => ("", "; ", true),
            Layout::DeepObject => return self.deep_pairs(name, value).join("&"),
        };
        let named = |text: String| if is_named { format!("{}={text}", escape(name)) } else { text };
        let joined = |items: Vec<String>| match self.delimiter {
            "," => named(items.join(",")),
            delimiter => named(items.join(&self.escape(delimiter))),
        };
        let parts: Vec<String> = match value {
            Value::Null => return String::new(),
            Value::Array(items) if self.explode => {
                items.iter().map(|item| named(self.text(item))).collect()
            }
            Value::Array(items) => vec![joined(items.iter().map(|item| self.text(item)).collect())],
            Value::Object(_) if self.explode => entries(value)
                .flat_map(|(key, item)| {
                    // The specification leaves a list here open. Servers read a pair for each item.
                    let items = item.as_array().filter(|_| self.layout == Layout::Form);
                    let items = items.map_or(std::slice::from_ref(item), Vec::as_slice);
                    items
                        .iter()
                        .map(move |item| format!("{}={}", self.escape(key), self.text(item)))
                })
                .collect(),
            Value::Object(_) => {
                let texts = entries(value)
                    .flat_map(|(key, item)| [self.escape(key).into_owned(), self.text(item)]);
                vec![joined(texts.collect())]
            }
            scalar if start.is_empty() => return named(self.text(scalar)),
            scalar => vec![named(self.text(scalar))],
        };
        [start, &parts.join(between)].concat()
    }

    fn deep_pairs(self, name: &str, value: &Value) -> Vec<String> {
        let nested = |key: &str, item: &Value| self.deep_pairs(&format!("{name}[{key}]"), item);
        match value {
            Value::Null => Vec::new(),
            Value::Object(_) => entries(value).flat_map(|(key, item)| nested(key, item)).collect(),
            Value::Array(items) => items
                .iter()
                .enumerate()
                .flat_map(|(index, item)| nested(&index.to_string(), item))
                .collect(),
            scalar => vec![format!("{}={}", escape(name), self.text(scalar))],
        }
    }

    fn text(self, value: &Value) -> String {
        self.escape(&plain_text(value)).into_owned()
    }

    fn escape(self, text: &str) -> Cow<'_, str> {
        self.escaped.map_or(Cow::Borrowed(text), |set| utf8_percent_encode(text, set).into())
    }
}

/// A string without its quotes; anything else as JSON.
pub fn plain_text(value: &Value) -> Cow<'_, str> {
    value.as_str().map_or_else(|| value.to_string().into(), Cow::Borrowed)
}

/// An object's entries that are not null, sorted whichever map `serde_json` was built with.
pub fn entries(value: &Value) -> impl Iterator<Item = (&str, &Value)> {
    let all = value.as_object().into_iter().flatten();
    let mut entries: Vec<(&str, &Value)> =
        all.filter(|it| !it.1.is_null()).map(|it| (it.0.as_str(), it.1)).collect();
    entries.sort_unstable_by_key(|entry| entry.0);
    entries.into_iter()
}

pub fn escape(text: &str) -> Cow<'_, str> {
    Style::FORM.escape(text)
}

pub fn append_to_query(url: &mut Url, pair: &str) {
    let query = url.query().map_or_else(|| pair.to_owned(), |query| format!("{query}&{pair}"));
    url.set_query(Some(&query));
}
