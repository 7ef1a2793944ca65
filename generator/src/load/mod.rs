//! Stage 1: files to JSON values, remembering the file of each.

mod links;
mod tree;
mod yaml;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::Value;

pub(crate) use self::links::{Link, is_url, split_ref};
use crate::config::Services;
use crate::diagnostics::{At, Diagnostic, Diagnostics};
use crate::paths::tidy;
use crate::text;

pub(crate) type FileId = usize;

pub(crate) struct Source {
    pub path: Arc<Path>,
    /// From the checkout, or from the folder of a single description, with `/` between parts.
    pub relative: String,
    /// A broken file is reported only if something that matters refers to it.
    pub root: Result<Value, Diagnostic>,
}

pub(crate) struct Sources {
    pub files: Vec<Source>,
    /// The files that hold operations.
    pub entries: Vec<FileId>,
    /// Files whose schemas count even if nothing refers to them.
    pub libraries: Vec<FileId>,
    /// Where the file part of each `$ref` leads, by the file that it is written in.
    pub links: HashMap<(FileId, String), Link>,
    base: PathBuf,
    by_real_path: HashMap<PathBuf, FileId>,
}

pub(crate) fn load(spec: &Path, services: &Services, diagnostics: &mut Diagnostics) -> Sources {
    let base: &Path = if spec.is_dir() { spec } else { spec.parent().unwrap_or(spec) };
    let mut sources = Sources {
        files: Vec::new(),
        entries: Vec::new(),
        libraries: Vec::new(),
        links: HashMap::new(),
        base: tidy(base),
        by_real_path: HashMap::new(),
    };
    match (&services.pattern, spec.is_dir()) {
        (Some(pattern), true) => {
            sources.entries = sources.add_matching(pattern, diagnostics);
            sources.libraries = services
                .schemas
                .iter()
                .flat_map(|it| sources.add_matching(it, diagnostics))
                .collect();
        }
        (None, true) => diagnostics
            .push(Diagnostic::error(spec, "the description is a folder").help(
            "name a file in it, or give a `--config` whose `[services] pattern` finds the files",
        )),
        (Some(_), false) if spec.exists() => diagnostics.push(
            Diagnostic::error(spec, "the description is a file, but the config has `[services]`")
                .help("give the folder that holds the services"),
        ),
        (_, false) => sources.entries = vec![sources.add(spec)],
    }
    for &file in sources.entries.iter().chain(&sources.libraries) {
        if let Err(diagnostic) = &sources.files[file].root {
            diagnostics.push(diagnostic.clone());
        }
    }
    sources.follow_refs();
    sources
}

impl Sources {
    fn add_matching(&mut self, pattern: &str, diagnostics: &mut Diagnostics) -> Vec<FileId> {
        let base: String = glob::Pattern::escape(&self.base.to_string_lossy());
        let found = glob::glob(&Path::new(&base).join(pattern).to_string_lossy());
        let paths: Vec<Arc<Path>> = found.into_iter().flatten().flatten().map(Arc::from).collect();
        let roots: Vec<Result<Value, Diagnostic>> = paths.par_iter().map(read).collect();
        let files: Vec<FileId> =
            paths.iter().zip(roots).map(|(path, root)| self.add_with(path, |_| root)).collect();
        if files.is_empty() {
            diagnostics
                .error(self.base.as_path(), format!("no file in this folder matches `{pattern}`"));
        }
        files
    }

    fn add(&mut self, path: &Path) -> FileId {
        self.add_with(path, read)
    }

    fn add_with(
        &mut self,
        path: &Path,
        read: impl FnOnce(&Arc<Path>) -> Result<Value, Diagnostic>,
    ) -> FileId {
        let real_path: PathBuf = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        *self.by_real_path.entry(real_path).or_insert_with(|| {
            let tidied: PathBuf = tidy(path);
            let outside: &Path = tidied.file_name().map_or(&tidied, Path::new);
            let relative: &Path = tidied.strip_prefix(&self.base).unwrap_or(outside);
            let path: Arc<Path> = path.into();
            self.files.push(Source {
                relative: relative.to_string_lossy().replace('\\', "/"),
                root: read(&path),
                path,
            });
            self.files.len() - 1
        })
    }
}

/// Reads JSON or YAML, told apart by content. Keys end up sorted, so their order never matters.
pub(crate) fn read(path: &Arc<Path>) -> Result<Value, Diagnostic> {
    let text: String = text::read(path).map_err(|reason| Diagnostic::error(&**path, reason))?;
    let is_named_json: bool = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
    let parsed: Result<Value, tree::Fault> = if text.trim_start().starts_with('{') {
        // YAML's flow style starts the same way.
        tree::from_json(&text).or_else(|fault| {
            if is_named_json { Err(fault) } else { yaml::parse(&text).or(Err(fault)) }
        })
    } else {
        yaml::parse(&text)
    };
    let mut value: Value = parsed.map_err(|fault| {
        let at: At = fault
            .offset
            .map_or_else(|| At::File(path.clone()), |offset| At::Offset(path.clone(), offset));
        Diagnostic::error(at, fault.message)
    })?;
    // A no-op, unless another crate in the build has turned on `preserve_order`.
    value.sort_all_objects();
    Ok(value)
}
