use sdk::{Client, ErrorKind};

use crate::server::{Reply, Server};

#[tokio::test]
async fn values_that_would_leave_their_place_are_refused() {
    let server = Server::script([Reply::status(204).header("ETag", "\"8\"")]);
    let maps = Client::builder().base_url(&server.url).build().unwrap().maps();
    for name in ["", ".", ".."] {
        assert_eq!(maps.get(name, "l", [1]).await.unwrap_err().kind(), ErrorKind::InvalidInput);
    }
    assert_eq!(maps.get("n", "l", [1]).if_match("a\r\nb: c").await.unwrap_err().kind(), ErrorKind::InvalidInput);

    let response = maps.get("n", "l", [1]).timeout_param(1).timeout_param(2).scale(3).await.unwrap();
    assert_eq!(response.header(sdk::headers::ETAG).unwrap(), "\"8\"");
    assert_eq!(server.lines(), ["GET /maps/n/.l;view=1?draft=true&version=2&timeout=2"]);
}
