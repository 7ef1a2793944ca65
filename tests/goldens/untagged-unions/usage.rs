use sdk::models::Rule;
use sdk::serde_json::{from_value, json};

/// Trying both branches at each level would take 2^50 steps.
#[test]
fn a_deep_value_is_decoded_once() {
    let nest = |leaf| (0..50).fold(leaf, |inner, _| json!({ "args": [inner], "op": "any" }));
    assert!(from_value::<Rule>(nest(json!({ "op": "all", "stray": 1 }))).is_ok());
    assert!(from_value::<Rule>(nest(json!(5))).is_err());
}
