use msfabric::models::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde::{Deserialize, Serialize};

use crate::support::*;

fn principal(json: Value) -> serde_json::Result<Principal> {
    serde_json::from_value(json)
}

#[test]
fn a_listed_value_never_sits_in_unknown() {
    assert_eq!(WorkspaceRole::from("Admin"), WorkspaceRole::Admin);
    assert_eq!("aDMIN".parse(), Ok(WorkspaceRole::Admin));
    assert_eq!(GroupType::from("Unknown"), GroupType::UnknownLiteral);
    assert_eq!(WorkspaceRole::from("New").to_string(), "New");
    assert!(matches!(principal(json!({ "id": USER, "type": "user" })), Ok(Principal::User(_))));
}

#[test]
fn a_missing_or_unlisted_tag_keeps_the_object_and_the_accessors() {
    let agent =
        principal(json!({ "id": USER, "displayName": "A", "type": "Agent", "key": "hunter2" }))
            .unwrap();
    assert_eq!(
        (agent.id(), agent.display_name(), agent.tag()),
        (Some(USER), Some("A"), Some("Agent"))
    );
    assert_eq!(agent.r#type().unwrap().as_str(), "Agent");
    assert!(serde_json::to_string(&agent).unwrap().starts_with(r#"{"type":"Agent","#));
    assert!(!format!("{agent:?}").contains("hunter2"));
    for json in [json!({}), json!({ "id": 5, "type": 7 }), json!({ "type": null })] {
        let unknown = principal(json.clone()).unwrap();
        assert_eq!((unknown.id(), unknown.tag(), json!(unknown)), (None, None, json));
    }
}

#[test]
fn a_listed_tag_with_a_wrong_field_is_an_error() {
    assert!(principal(json!({ "type": "User" })).is_err());
    assert!(principal(json!({ "type": "User", "id": USER, "userDetails": 5 })).is_err());
    assert!(
        serde_json::from_value::<UserPrincipal>(json!({ "type": "Group", "id": USER })).is_err()
    );
    assert!(serde_json::from_value::<UserPrincipal>(json!([USER])).is_err());
}

#[test]
fn null_reads_as_absent_and_undeclared_properties_are_dropped() {
    let user = principal(
        json!({ "id": USER, "displayName": null, "extra": 1, "type": "User", "userDetails": null }),
    )
    .unwrap();
    assert_eq!(json!(user), json!({ "type": "User", "id": USER }));
}

#[test]
fn timestamps_without_a_zone_are_utc() {
    for (written, read) in [
        ("2026-04-27T04:53:14.3577802", "2026-04-27T04:53:14.3577802Z"),
        ("2026-04-27T06:53:14+02:00", "2026-04-27T04:53:14Z"),
        ("0001-01-01T00:00:00", "0001-01-01T00:00:00Z"),
        ("9999-12-31T23:59:59.9999999Z", "9999-12-30T22:00:00.999999999Z"),
    ] {
        let json = json!({ "status": "Running", "createdTimeUtc": written, "lastUpdatedTimeUtc": written });
        assert_eq!(
            serde_json::from_value::<OperationState>(json).unwrap().created_time_utc.to_string(),
            read
        );
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Audited {
    ticket: u32,
    #[serde(flatten)]
    assignment: WorkspaceRoleAssignment,
}

fn any_principal() -> impl Strategy<Value = Value> {
    let id = any::<u128>().prop_map(Uuid::from_u128);
    let leaf = (id, any::<Option<String>>(), 0..5_usize, any::<String>()).prop_map(
        |(id, name, kind, text)| {
            let mut json = [
            json!({ "type": "User", "userDetails": { "userPrincipalName": text } }),
            json!({ "type": "Group", "groupDetails": { "groupType": format!("x{text}") } }),
            json!({ "type": "ServicePrincipal", "servicePrincipalDetails": { "aadAppId": id } }),
            json!({ "type": "EntireTenant" }),
            json!({ "type": format!("New{text}"), "more": [text, { "n": -1.5 }, null] }),
        ][kind]
            .clone();
            json["id"] = json!(id);
            name.into_iter().for_each(|name| json["displayName"] = name.into());
            json
        },
    );
    leaf.prop_recursive(3, 4, 1, |parent| {
        parent.prop_map(|it| json!({ "type": "ServicePrincipalProfile", "id": USER, "servicePrincipalProfileDetails": { "parentPrincipal": it } }))
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn models_round_trip_wherever_the_tag_stands(principal in any_principal(), role in "Admin|Viewer|x.*", seed: u64) {
        let json = json!({ "id": USER, "principal": principal, "role": role });
        let text = harness::random::shuffled_json(&json, &mut fastrand::Rng::with_seed(seed));
        let assignment: WorkspaceRoleAssignment = serde_json::from_str(&text).unwrap();
        prop_assert_eq!(&json!(assignment), &json);
        prop_assert_eq!(&serde_json::from_reader::<_, WorkspaceRoleAssignment>(text.as_bytes()).unwrap(), &assignment);
        prop_assert_eq!(&serde_json::from_value::<WorkspaceRoleAssignment>(json).unwrap(), &assignment);

        let audited = Audited { ticket: 7, assignment };
        prop_assert_eq!(&serde_json::from_str::<Audited>(&json!(audited).to_string()).unwrap(), &audited);
        prop_assert_eq!(&serde_yaml::from_str::<Audited>(&serde_yaml::to_string(&audited).unwrap()).unwrap(), &audited);
        let yaml = serde_yaml::to_string(&audited.assignment).unwrap();
        prop_assert_eq!(serde_yaml::from_str::<WorkspaceRoleAssignment>(&yaml).unwrap(), audited.assignment);
    }
}
