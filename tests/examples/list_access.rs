//! Lists who has access to every workspace that the caller can see, as tab-separated values.
//! Progress goes to standard error. A workspace that cannot be read is reported, and the rest go on.

mod common;

use std::process::ExitCode;

use msfabric::models::{Workspace, WorkspaceRoleAssignment};
use msfabric::{BoxError, ErrorKind};

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    common::finish(list().await)
}

async fn list() -> Result<(), BoxError> {
    let api = common::client()?.workspaces();
    let workspaces = api.list_workspaces().await?;
    let mut unread: usize = 0;
    println!("workspace\tworkspace id\trole\ttype\tprincipal\tprincipal id");
    for (index, workspace) in workspaces.iter().enumerate() {
        eprintln!("[{}/{}] {}", index + 1, workspaces.len(), cell(&workspace.display_name));
        match api.list_workspace_role_assignments(workspace.id).await {
            Ok(assignments) => assignments.iter().for_each(|it| println!("{}", row(workspace, it))),
            Err(error) if error.kind() == ErrorKind::Status => {
                eprintln!("  skipped: {error}");
                unread += 1;
            }
            Err(error) => return Err(error.into()),
        }
    }
    if unread > 0 {
        return Err(format!("{unread} of {} workspaces could not be read", workspaces.len()).into());
    }
    Ok(())
}

/// The accessors also work on types of principal that this release does not know.
fn row(workspace: &Workspace, assignment: &WorkspaceRoleAssignment) -> String {
    let principal = &assignment.principal;
    [
        &workspace.display_name,
        &workspace.id.to_string(),
        assignment.role.as_str(),
        principal.tag().unwrap_or_default(),
        principal.display_name().unwrap_or_default(),
        &principal.id().map(|id| id.to_string()).unwrap_or_default(),
    ]
    .map(cell)
    .join("\t")
}

/// A spreadsheet would run a cell that starts as a formula does, and unquote one that is quoted.
fn cell(text: &str) -> String {
    let text = common::printable(text);
    if text.trim_start().starts_with(['=', '+', '-', '@', '"']) { format!("'{text}") } else { text }
}
