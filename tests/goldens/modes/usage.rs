use sdk::Client;
use sdk::models::Query;
use sdk::serde_json::json;

use crate::server::{Reply, Server};

#[tokio::test]
async fn a_paged_post_stays_a_post_and_takes_its_token_in_the_body() {
    let pages = [json!({ "hits": [1], "next": "https://other.invalid/search?p=2" }), json!({ "continuationToken": "t" }), json!({ "hits": [2] })];
    let server = Server::script(pages.iter().map(|page| Reply::json(200, page)));
    let client = Client::builder().base_url(&server.url).build().unwrap();
    assert_eq!(client.search(&Query::new("q")).await.unwrap(), [1, 2]);
    assert_eq!(server.lines(), ["POST /search", "POST /search?p=2", "POST /search"]);
    assert_eq!(server.received()[1].json(), json!({ "text": "q" }));
    assert_eq!(server.received()[2].json(), json!({ "text": "q", "continuationToken": "t" }));
}

#[tokio::test]
async fn a_job_start_is_a_plain_response_with_its_headers() {
    let server = Server::script([Reply::status(202).header("Location", "https://other.invalid/jobs/1")]);
    let started = Client::builder().base_url(&server.url).build().unwrap().start_job().await.unwrap();
    assert_eq!((started.status().as_u16(), started.location(), server.received().len()), (202, Some("https://other.invalid/jobs/1"), 1));
}
