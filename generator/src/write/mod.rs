//! Stage 7: files in memory against files on disk. Writing and checking share one plan.

mod apply;
mod ownership;

use std::fmt::{self, Write};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;

use self::ownership::{LISTING, Ownership};
use crate::diagnostics::{Diagnostic, Diagnostics, Error};
use crate::emit::Files;

const SHOWN_FILES: usize = 20;
const SHOWN_DIFF_LINES: usize = 200;

/// How a folder differs, or differed, from the SDK. `Display` gives a short summary.
#[derive(Debug)]
pub struct Changes {
    folder: PathBuf,
    changes: Vec<Change>,
    /// Rust files among the sources that the generator did not write, and leaves alone.
    strays: Vec<String>,
}

#[derive(Debug)]
struct Change {
    path: String,
    old: Option<Vec<u8>>,
    new: Option<String>,
}

/// Reads the folder and changes nothing. It fails if writing would cost someone a file, unless
/// it is `only_checking`, when that file simply differs.
pub(crate) fn plan(
    files: &Files,
    own_modules: &[String],
    folder: &Path,
    only_checking: bool,
) -> Result<Changes, Error> {
    if folder.exists() && !folder.is_dir() {
        return Err(
            Diagnostic::error(folder, "the output must be a folder, and this is a file").into()
        );
    }
    let ownership = Ownership::of(folder);
    let listing = ownership::listing(files);
    let wanted =
        files.iter().map(|it| (it.0.as_str(), Some(it.1))).chain([(LISTING, Some(&listing))]);
    let stale = ownership
        .generated
        .iter()
        .filter(|it| !files.contains_key(*it))
        .map(|it| (it.as_str(), None));

    let mut diagnostics = Diagnostics::default();
    let mut changes: Vec<Change> = Vec::new();
    // The working folder can be the empty path.
    let is_new = !folder.join(".").exists();
    let paths: Vec<_> = wanted.chain(stale).collect();
    let read = |it: &(&str, _)| if is_new { Ok(None) } else { read_existing(folder, it.0) };
    let existing: Vec<_> = paths.par_iter().map(read).collect();
    for ((path, new), existing) in paths.into_iter().zip(existing) {
        match existing {
            Err(diagnostic) => diagnostics.push(diagnostic),
            Ok(old) if old.as_deref() == new.map(String::as_bytes) => {}
            Ok(Some(old)) if !only_checking && !ownership.owns(path, &old) => diagnostics.push(
                Diagnostic::error(
                    folder.join(path).as_path(),
                    "this file was not written by sdkgen, and would be overwritten",
                )
                .help("move it away, or choose another `--out`"),
            ),
            Ok(old) => changes.push(Change { path: path.to_owned(), old, new: new.cloned() }),
        }
    }
    let mut strays: Vec<String> =
        ownership.other_sources.into_iter().filter(|it| !files.contains_key(it)).collect();
    for module in own_modules {
        let file = format!("src/{module}.rs");
        if !folder.join(&file).is_file() && !folder.join(format!("src/{module}/mod.rs")).is_file() {
            let message = format!("`[package] modules` has `{module}`, but there is no such file");
            diagnostics.push(
                Diagnostic::error(folder.join(&file).as_path(), message).help("write it first"),
            );
        }
        strays.retain(|it| *it != file && !it.starts_with(&format!("src/{module}/")));
    }
    diagnostics.stop_on_errors()?;
    Ok(Changes { folder: folder.to_owned(), changes, strays })
}

fn read_existing(folder: &Path, path: &str) -> Result<Option<Vec<u8>>, Diagnostic> {
    let steps = Path::new(path).ancestors().filter(|it| !it.as_os_str().is_empty());
    if let Some(link) = steps.map(|it| folder.join(it)).find(|it| it.is_symlink()) {
        return Err(Diagnostic::error(
            link.as_path(),
            "this is a symbolic link, which could lead out of the output folder",
        ));
    }
    let file = folder.join(path);
    match std::fs::read(&file) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(Diagnostic::error(
            file.as_path(),
            format!("a file cannot be written here: {error}"),
        )),
    }
}

impl Change {
    fn verb(&self) -> &'static str {
        match (&self.old, &self.new) {
            (None, _) => "added",
            (_, None) => "removed",
            _ => "changed",
        }
    }
}

impl Changes {
    /// Whether the folder held the SDK exactly, with no other Rust file among its sources.
    pub fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.strays.is_empty()
    }

    /// A unified diff from the folder to the SDK. Missing and stale files are only named.
    pub fn diff(&self) -> String {
        let mut text = String::new();
        for change in &self.changes {
            let path = self.folder.join(&change.path).display().to_string();
            let (Some(old), Some(new)) = (&change.old, &change.new) else {
                _ = writeln!(
                    text,
                    "{}: {path}",
                    if change.old.is_none() { "missing" } else { "stale" }
                );
                continue;
            };
            let old = String::from_utf8_lossy(old).into_owned();
            let lines = similar::TextDiff::configure()
                .timeout(Duration::from_secs(1))
                .diff_lines(&old, new);
            let unified = lines.unified_diff().header(&path, "as generated").to_string();
            _ = writeln!(text, "changed: {path}");
            text.extend(unified.split_inclusive('\n').take(SHOWN_DIFF_LINES));
            if let more @ 1.. = unified.lines().count().saturating_sub(SHOWN_DIFF_LINES) {
                _ = writeln!(text, "... and {more} more lines");
            }
        }
        text + &self.stray_lines()
    }

    /// A file in the folder that writing would change or remove.
    #[cfg(feature = "cli")]
    pub(crate) fn first_replaced(&self) -> Option<PathBuf> {
        self.changes.iter().find(|it| it.old.is_some()).map(|it| self.folder.join(&it.path))
    }

    fn stray_lines(&self) -> String {
        let line = |path: &String| {
            format!(
                "stale: {} was not written by sdkgen, so it is kept; move or delete it yourself, or list it in `[package] modules`\n",
                self.folder.join(path).display()
            )
        };
        self.strays.iter().map(line).collect()
    }
}

impl fmt::Display for Changes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown: Vec<&Change> = self.changes.iter().filter(|it| it.path != LISTING).collect();
        for change in shown.iter().filter(|_| shown.len() <= SHOWN_FILES) {
            writeln!(formatter, "  {:7} {}", change.verb(), change.path)?;
        }
        formatter.write_str(&self.stray_lines())?;
        let count = |verb: &str| shown.iter().filter(|it| it.verb() == verb).count();
        match self.changes.len() {
            0 => write!(formatter, "{}: up to date", self.folder.display()),
            _ => write!(
                formatter,
                "{}: {} added, {} changed, {} removed",
                self.folder.display(),
                count("added"),
                count("changed"),
                count("removed")
            ),
        }
    }
}
