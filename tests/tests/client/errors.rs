use msfabric::models::{ErrorResponse, Workspace};

use crate::support::*;

async fn error_for(reply: Reply) -> msfabric::Error {
    let server = Server::script([reply]);
    add(&builder(&server).retry(RetryPolicy::none()).build().unwrap()).await.unwrap_err()
}

#[tokio::test]
async fn an_error_has_its_code_details_and_request_id() {
    let body = json!({
        "errorCode": "BrandNewCode", "message": "No such\nprincipal.", "requestId": USER,
        "moreDetails": [{ "errorCode": "Inner", "message": "m" }, { "relatedResource": { "resourceId": "a", "resourceType": "b" } }],
        "relatedResource": { "resourceId": "w", "resourceType": "Workspace" },
    });
    let error = error_for(Reply::json(400, &body)).await;
    assert_eq!(
        (error.kind(), error.status(), error.code()),
        (ErrorKind::Status, Some(StatusCode::BAD_REQUEST), Some("BrandNewCode"))
    );
    assert_eq!(
        error.to_string(),
        format!(
            "Workspaces_AddWorkspaceRoleAssignment failed: 400 Bad Request: BrandNewCode: No such principal. (request id {USER})"
        )
    );
    assert_eq!(json!(error.model::<ErrorResponse>()), body);
    assert_eq!(error.model::<Workspace>(), None);
    assert_eq!(error.raw_body().unwrap(), &body.to_string());
}

#[tokio::test]
async fn a_429_says_how_long_to_wait() {
    let error = error_for(throttled(55)).await;
    assert_eq!(
        (error.code(), error.retry_after().unwrap().as_secs(), error.attempts()),
        (Some("RequestBlocked"), 55, 1)
    );
}

#[tokio::test]
async fn an_unreadable_body_falls_back_on_headers() {
    let reply = Reply::status(502)
        .header("RequestId", "r-9")
        .header("x-ms-public-api-error-code", "Upstream")
        .body("<html>no</html>");
    for reply in [reply.clone(), reply.fault(Fault::CutShort)] {
        let error = error_for(reply).await;
        assert_eq!(
            (error.kind(), error.status()),
            (ErrorKind::Status, Some(StatusCode::BAD_GATEWAY))
        );
        assert_eq!(
            (error.code(), error.request_id(), error.model::<ErrorResponse>()),
            (Some("Upstream"), Some("r-9"), None)
        );
    }
}

#[tokio::test]
async fn a_decode_error_names_the_path_on_either_side_of_the_tag() {
    for (principal, path) in [
        (json!({ "id": "nonsense", "type": "User" }), "$.principal.id:"),
        (
            json!({ "id": USER, "type": "User", "userDetails": { "userPrincipalName": 5 } }),
            "$.principal.userDetails.userPrincipalName:",
        ),
        (
            json!({ "id": USER, "type": "Group", "groupDetails": { "groupType": 5 } }),
            "$.principal.groupDetails.groupType:",
        ),
    ] {
        let error = error_for(Reply::json(
            201,
            &json!({ "id": USER, "principal": principal, "role": "Admin" }),
        ))
        .await;
        assert_eq!((error.kind(), error.status()), (ErrorKind::Decode, Some(StatusCode::CREATED)));
        assert!(error.to_string().contains(path), "{error}");
    }
}

#[tokio::test]
async fn the_token_is_in_no_debug_output_even_if_the_service_quotes_it() {
    let server = Server::script([Reply::json(
        401,
        &json!({ "errorCode": "Unauthorized", "message": format!("Bad token {TOKEN}") }),
    )]);
    let client = client(&server);
    let error = add(&client).await.unwrap_err();
    let token = msfabric::auth::StaticToken::new(TOKEN);
    let shown = format!(
        "{error} {error:?} {client:?} {token:?} {:?} {:?}",
        builder(&server),
        add(&client).header("x-key", TOKEN)
    );
    assert!(shown.contains("Bad token [hidden]") && !shown.contains(TOKEN), "{shown}");
}
