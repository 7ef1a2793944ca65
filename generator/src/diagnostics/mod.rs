//! Errors and warnings, collected over a whole run. Every stage reports through these.

mod locate;
mod render;

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;
use std::sync::Arc;

/// A value in a file. Its line is looked up only if something is reported there.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Place {
    pub file: Arc<Path>,
    /// A JSON pointer.
    pub pointer: String,
}

impl Place {
    pub fn root(file: &Arc<Path>) -> Self {
        Self { file: Arc::clone(file), pointer: String::new() }
    }

    pub fn child(&self, key: &str) -> Self {
        let pointer: String = if key.contains(['~', '/']) {
            [&self.pointer, "/", &key.replace('~', "~0").replace('/', "~1")].concat()
        } else {
            [&self.pointer, "/", key].concat()
        };
        Self { file: Arc::clone(&self.file), pointer }
    }

    pub fn keys(&self) -> impl DoubleEndedIterator<Item = String> {
        let keys: Vec<&str> = self.pointer.split('/').skip(1).collect();
        keys.into_iter().map(|key| key.replace("~1", "/").replace("~0", "~"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum At {
    Nowhere,
    File(Arc<Path>),
    Value(Place),
    /// A byte offset in the decoded text.
    Offset(Arc<Path>, usize),
}

impl From<&Place> for At {
    fn from(place: &Place) -> Self {
        Self::Value(place.clone())
    }
}

impl From<&Path> for At {
    fn from(file: &Path) -> Self {
        Self::File(file.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Diagnostic {
    pub is_error: bool,
    pub at: At,
    pub message: String,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn error(at: impl Into<At>, message: impl Into<String>) -> Self {
        Self { is_error: true, at: at.into(), message: message.into(), help: None }
    }

    pub fn warning(at: impl Into<At>, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(at, message) }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Offers the known name that is closest to a mistyped one, if any is close.
    pub fn suggest<'a>(self, typed: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match closest(typed, known) {
            Some(name) => self.help(format!("did you mean `{name}`?")),
            None => self,
        }
    }
}

pub(crate) fn closest<'a>(
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed: String = typed.to_lowercase().chars().take(200).collect();
    let distances =
        known.into_iter().map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name));
    distances.filter(|it| it.0 <= (typed.len() / 3).max(1)).min().map(|it| it.1)
}

/// A set, so that a fault which is met twice is reported once and in a fixed order.
#[derive(Debug, Default)]
pub(crate) struct Diagnostics(BTreeSet<Diagnostic>);

impl Diagnostics {
    pub fn push(&mut self, diagnostic: Diagnostic) {
        self.0.insert(diagnostic);
    }

    pub fn error(&mut self, at: impl Into<At>, message: impl Into<String>) {
        self.push(Diagnostic::error(at, message));
    }

    pub fn warn(&mut self, at: impl Into<At>, message: impl Into<String>) {
        self.push(Diagnostic::warning(at, message));
    }

    pub fn deny_warnings(&mut self) {
        self.0 = std::mem::take(&mut self.0)
            .into_iter()
            .map(|it| Diagnostic { is_error: true, ..it })
            .collect();
    }

    pub fn stop_on_errors(&self) -> Result<(), Error> {
        if self.0.iter().any(|it| it.is_error) {
            Err(Error(self.render().join("\n\n")))
        } else {
            Ok(())
        }
    }

    pub fn render(&self) -> Vec<String> {
        render::all(&self.0.iter().collect::<Vec<&Diagnostic>>())
    }
}

/// Why a run failed: every error and warning that it found, formatted as rustc would.
pub struct Error(String);

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(render::all(&[&diagnostic]).concat())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// The same text as `Display`, since that is what a failed build script prints.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
