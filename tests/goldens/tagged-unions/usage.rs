use sdk::models::{Depot, Letter, Post, Van};
use sdk::serde_json::{from_value, json};

#[test]
fn the_variant_decides_the_tag() {
    let post = Post::First(Letter::new().with_kind("second"));
    assert_eq!(json!(post), json!({ "kind": "first" }));
}

#[test]
fn an_unknown_member_lends_typed_fields() {
    let van: Van = from_value(json!({ "fuel": "Steam", "depot": "north" })).unwrap();
    assert_eq!((van.tag(), van.depot(), van.clone().depot()), (Some("Steam"), Some(&Depot::North), Some(&Depot::North)));
}
