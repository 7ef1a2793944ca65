//! The commands that `sdkgen` and `cargo xtask` share. Their flags are the API; these types are not.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::{Changes, Error, Generator, Sdk, diff};

/// Drift, a breaking change or a failed check.
const FAILED_CHECK: u8 = 1;
const BAD_INPUT: u8 = 2;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Write an SDK from a description
    Codegen(Codegen),
    /// List what a change of description does to an SDK's users; exit 1 if anything breaks
    Diff(Diff),
}

#[derive(Debug, clap::Args)]
pub struct Codegen {
    /// An sdk.toml; without this and --spec, the default one is used
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The description: a YAML or JSON file, or with --config a folder of services
    #[arg(long, value_name = "PATH")]
    spec: Option<PathBuf>,
    /// The folder to write the crate into
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The crate's name [default: made from the title]
    #[arg(long, value_name = "CRATE")]
    name: Option<String>,
    /// Let the crate join the workspace around it
    #[arg(long)]
    workspace_member: bool,
    /// Write nothing; exit 1 with a diff if the folder is out of date
    #[arg(long)]
    check: bool,
    /// Treat warnings as errors
    #[arg(long)]
    deny_warnings: bool,
}

#[derive(Debug, clap::Args)]
pub struct Diff {
    /// The released description: a file, or a folder of services
    old: PathBuf,
    /// The description to release
    new: PathBuf,
    /// The sdk.toml for both
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// The sdk.toml for OLD, if it had another
    #[arg(long, value_name = "FILE")]
    old_config: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

/// What differs between the two programs.
pub struct Program {
    /// As the user types it.
    pub invocation: &'static str,
    pub default_config: PathBuf,
    /// The config for comparing folders when none is given.
    pub folder_config: Option<PathBuf>,
}

impl Command {
    pub fn run(self, program: &Program) -> ExitCode {
        let outcome: Result<bool, Error> = match self {
            Self::Codegen(command) => command.run(program),
            Self::Diff(command) => command.run(program),
        };
        ExitCode::from(match outcome {
            Ok(true) => 0,
            Ok(false) => FAILED_CHECK,
            Err(error) => {
                report(&error.to_string());
                BAD_INPUT
            }
        })
    }
}

/// Unlike `println!`, these do not panic when a pager or `head` has closed the pipe.
fn print(text: &str) {
    _ = writeln!(std::io::stdout(), "{}", text.trim_end());
}

fn report(text: &str) {
    _ = writeln!(std::io::stderr(), "{text}\n");
}

impl Codegen {
    fn run(self, program: &Program) -> Result<bool, Error> {
        let mut generator: Generator = match (&self.config, &self.spec) {
            (Some(config), None) => Generator::from_config(config)?,
            (Some(config), Some(spec)) => Generator::from_config(config)?.spec(spec),
            (None, Some(spec)) => Generator::new(spec),
            (None, None) => Generator::from_config(&program.default_config)?,
        };
        if let Some(name) = &self.name {
            generator = generator.name(name);
        }
        let configured: Option<PathBuf> = generator.config.out.clone();
        let out: PathBuf = self
            .out
            .clone()
            .or(configured)
            .ok_or_else(|| generator.missing("out", "output folder"))?;
        if self.workspace_member {
            generator = generator.workspace_member(true);
        }
        let sdk: Sdk = generator.deny_warnings(self.deny_warnings).generate()?;
        sdk.warnings().iter().for_each(|warning| report(warning));

        if !self.check {
            let changes: Changes = sdk.write(&out)?;
            print(&format!("{sdk}\n{changes}"));
            return Ok(true);
        }
        let changes: Changes = sdk.check(&out)?;
        if changes.is_empty() {
            print(&changes.to_string());
        } else {
            print(&format!(
                "{}\n{} is out of date. To mend it, run:\n    {}",
                changes.diff(),
                out.display(),
                self.mending_command(program)
            ));
        }
        Ok(changes.is_empty())
    }

    fn mending_command(&self, program: &Program) -> String {
        let flags = [
            ("config", self.config.as_deref()),
            ("spec", self.spec.as_deref()),
            ("out", self.out.as_deref()),
            ("name", self.name.as_deref().map(Path::new)),
        ];
        let quoted = |value: &Path| {
            let text = value.to_string_lossy();
            if text.chars().all(|it| it.is_alphanumeric() || "/._-".contains(it)) {
                text.into_owned()
            } else {
                format!("'{}'", text.replace('\'', r"'\''"))
            }
        };
        let flags: String = flags
            .iter()
            .filter_map(|(flag, value)| Some(format!(" --{flag} {}", quoted((*value)?))))
            .collect();
        format!(
            "{} codegen{flags}{}",
            program.invocation,
            if self.workspace_member { " --workspace-member" } else { "" }
        )
    }
}

impl Diff {
    fn run(self, program: &Program) -> Result<bool, Error> {
        let analyze = |spec: &Path, config: Option<&PathBuf>| match config
            .or(program.folder_config.as_ref().filter(|_| spec.is_dir()))
        {
            Some(config) => Generator::from_config(config)?.spec(spec).analyze(),
            None => Generator::new(spec).analyze(),
        };
        let old: Sdk = analyze(&self.old, self.old_config.as_ref().or(self.config.as_ref()))?;
        let new: Sdk = analyze(&self.new, self.config.as_ref())?;
        new.warnings().iter().for_each(|warning| report(warning));
        let changes: diff::Report = diff::compare(&old.api, &new.api);
        print(&match self.format {
            Format::Text => changes.text(),
            Format::Markdown => changes.markdown(),
            Format::Json => format!("{:#}", changes.json()),
        });
        Ok(!changes.is_breaking())
    }
}
