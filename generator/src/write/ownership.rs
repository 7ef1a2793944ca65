//! Which files in a folder the generator wrote: those in its listing, which outlasts any edit to
//! them, and sources that start with its mark, which outlasts a lost listing.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Component, Path};

use crate::emit::{Files, MARK};

pub const LISTING: &str = ".sdkgen-files";

pub struct Ownership {
    pub generated: BTreeSet<String>,
    pub other_sources: BTreeSet<String>,
}

pub fn listing(files: &Files) -> String {
    format!("# {MARK}. It replaces and removes only these files.\n")
        + &files.keys().flat_map(|it| [it, "\n"]).collect::<String>()
}

impl Ownership {
    pub fn of(folder: &Path) -> Self {
        let listing = std::fs::read_to_string(folder.join(LISTING)).unwrap_or_default();
        let stays_inside = |path: &&str| {
            !path.is_empty()
                && Path::new(path).components().all(|it| matches!(it, Component::Normal(_)))
        };
        let generated = listing
            .lines()
            .filter(|it| !it.starts_with('#') && *it != LISTING)
            .filter(stays_inside)
            .map(str::to_owned)
            .collect();
        let mut ownership = Self { generated, other_sources: BTreeSet::new() };
        ownership.scan(folder, "src");
        ownership
    }

    pub fn owns(&self, path: &str, contents: &[u8]) -> bool {
        path == LISTING || self.generated.contains(path) || is_marked(contents)
    }

    fn scan(&mut self, folder: &Path, below: &str) {
        for entry in folder.join(below).read_dir().into_iter().flatten().flatten() {
            let path = format!("{below}/{}", entry.file_name().to_string_lossy());
            let Ok(kind) = entry.file_type() else { continue };
            if kind.is_dir() {
                self.scan(folder, &path);
            } else if kind.is_file() && path.ends_with(".rs") && !self.generated.contains(&path) {
                let mut start: Vec<u8> = Vec::new();
                _ = std::fs::File::open(entry.path())
                    .and_then(|file| file.take(64).read_to_end(&mut start));
                if is_marked(&start) { &mut self.generated } else { &mut self.other_sources }
                    .insert(path);
            }
        }
    }
}

fn is_marked(contents: &[u8]) -> bool {
    ["// ", "# ", "<!-- "].iter().any(|sign| {
        contents.strip_prefix(sign.as_bytes()).is_some_and(|rest| rest.starts_with(MARK.as_bytes()))
    })
}
