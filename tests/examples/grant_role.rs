//! Gives a principal a role in a workspace. Running it twice is harmless.

mod common;

use std::process::ExitCode;

use msfabric::models::{
    AddWorkspaceRoleAssignmentRequest, GroupPrincipal, Principal, ServicePrincipalPrincipal,
    UserPrincipal, WorkspaceRole,
};
use msfabric::{BoxError, Uuid};

const USAGE: &str = "usage: grant_role WORKSPACE_ID user|group|service-principal OBJECT_ID Admin|Member|Contributor|Viewer";

#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    common::finish(grant().await)
}

async fn grant() -> Result<(), BoxError> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [workspace_id, kind, id, role] = &arguments[..] else { return Err(USAGE.into()) };
    let parse =
        |text: &str| text.parse::<Uuid>().map_err(|_| format!("`{text}` is not an id\n{USAGE}"));
    let (workspace_id, id): (Uuid, Uuid) = (parse(workspace_id)?, parse(id)?);
    let principal: Principal = match kind.as_str() {
        "user" => UserPrincipal::new(id).into(),
        "group" => GroupPrincipal::new(id).into(),
        "service-principal" => ServicePrincipalPrincipal::new(id).into(),
        _ => return Err(USAGE.into()),
    };
    let role = WorkspaceRole::from(role.as_str());

    let workspaces = common::client()?.workspaces();
    let request = AddWorkspaceRoleAssignmentRequest::new(principal, role.clone());
    match workspaces.add_workspace_role_assignment(workspace_id, &request).await {
        Ok(created) => println!("granted {} to {id}", created.role),
        Err(error) if error.code() == Some("PrincipalAlreadyHasWorkspaceRolePermissions") => {
            // The service says this whichever role the principal holds.
            let assignments = workspaces.list_workspace_role_assignments(workspace_id).await?;
            match assignments.iter().find(|it| it.principal.id() == Some(id)) {
                Some(held) if held.role != role => {
                    println!("already granted: {id} has {}, which was left as it is", held.role)
                }
                _ => println!("already granted: {id} has {role}"),
            }
        }
        Err(error) => return Err(error.into()),
    }
    Ok(())
}
