//! Carrying out a plan, and undoing it if the disk refuses part of it.

use std::io;
use std::path::Path;

use rayon::prelude::*;

use super::{Change, Changes};
use crate::diagnostics::{Diagnostic, Error};

impl Changes {
    pub(crate) fn apply(&self) -> Result<(), Error> {
        // Folders from here up were there before, and stay whatever happens.
        let kept = self.folder.ancestors().find(|it| it.exists()).unwrap_or(Path::new(""));
        let carry_out = |change: &Change| {
            let path = self.folder.join(&change.path);
            put(&path, change.new.as_ref().map(String::as_bytes), kept).err().map(|it| (path, it))
        };
        // A removal can take a folder away, so none runs beside a write.
        let (writes, removals): (Vec<_>, Vec<_>) =
            self.changes.iter().partition(|it| it.new.is_some());
        let failure = writes.into_par_iter().find_map_first(carry_out);
        let Some((path, error)) = failure.or_else(|| removals.into_iter().find_map(carry_out))
        else {
            return Ok(());
        };
        for change in self.changes.iter().rev() {
            _ = put(&self.folder.join(&change.path), change.old.as_deref(), kept);
        }
        Err(Diagnostic::error(path.as_path(), format!("cannot write the file: {error}")).into())
    }
}

/// Makes the file hold `contents`, or removes it and the folders that this empties.
fn put(path: &Path, contents: Option<&[u8]>, kept: &Path) -> io::Result<()> {
    let Some(contents) = contents else {
        let removed = std::fs::remove_file(path);
        _ = path.ancestors().skip(1).take_while(|it| *it != kept).try_for_each(std::fs::remove_dir);
        return removed;
    };
    std::fs::write(path, contents).or_else(|_| {
        std::fs::create_dir_all(path.parent().unwrap_or(path))?;
        std::fs::write(path, contents)
    })
}
