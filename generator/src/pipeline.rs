//! The stages up to the IR, in order. `Generator` hands the result to `emit` or `diff`.

use std::path::Path;

use crate::config::Config;
use crate::diagnostics::{Diagnostics, Error};
use crate::ir::Api;
use crate::{load, lower, normalize, overlay, passes};

/// The IR, and the files that it was made from. A run stops between stages only where going on
/// would report faults that are not there.
pub(crate) fn analyze(
    spec: &Path,
    config: &Config,
    diagnostics: &mut Diagnostics,
) -> Result<(Api, Vec<std::path::PathBuf>), Error> {
    let mut sources = load::load(spec, &config.services, diagnostics);
    diagnostics.stop_on_errors()?;
    overlay::apply(&config.overlays, &mut sources, diagnostics);
    let document = normalize::normalize(&sources, &config.services, diagnostics);
    let inputs = sources.files.into_iter().map(|file| file.path.to_path_buf()).collect();
    let mut api = lower::lower(&document, config, diagnostics);
    passes::run(&mut api, diagnostics);
    diagnostics.stop_on_errors()?;
    Ok((api, inputs))
}
