//! Carrying out a plan, and undoing it if the disk refuses part of it.

use std::io;
use std::path::{Path, PathBuf};

use super::Changes;
use crate::diagnostics::{Diagnostic, Error};

impl Changes {
    pub(crate) fn apply(&self) -> Result<(), Error> {
        // Folders from here up were there before, and stay whatever happens.
        let kept: &Path = self.folder.ancestors().find(|it| it.exists()).unwrap_or(Path::new(""));
        for (index, change) in self.changes.iter().enumerate() {
            let path: PathBuf = self.folder.join(&change.path);
            if let Err(error) = put(&path, change.new.as_ref().map(String::as_bytes), kept) {
                for done in self.changes[..=index].iter().rev() {
                    _ = put(&self.folder.join(&done.path), done.old.as_deref(), kept);
                }
                return Err(Diagnostic::error(
                    path.as_path(),
                    format!("cannot write the file: {error}"),
                )
                .into());
            }
        }
        Ok(())
    }
}

/// Makes the file hold `contents`, or removes it and the folders that this empties.
fn put(path: &Path, contents: Option<&[u8]>, kept: &Path) -> io::Result<()> {
    let Some(contents) = contents else {
        let removed: io::Result<()> = std::fs::remove_file(path);
        _ = path.ancestors().skip(1).take_while(|it| *it != kept).try_for_each(std::fs::remove_dir);
        return removed;
    };
    std::fs::write(path, contents).or_else(|_| {
        std::fs::create_dir_all(path.parent().unwrap_or(path))?;
        std::fs::write(path, contents)
    })
}
