//! JSONPath's `match` and `search`. Those of `serde_json_path` compile their pattern for each value.

use std::cell::RefCell;
use std::collections::HashMap;

use regex::Regex;
use serde_json::Value;
use serde_json_path::functions::{LogicalType, ValueType};

/// A pattern can come from the description, so there may be any number.
const MOST_KEPT: usize = 16;

thread_local! {
    static COMPILED: RefCell<HashMap<String, Option<Regex>>> = RefCell::default();
}

#[serde_json_path::function(name = "match")]
fn match_whole(text: ValueType, pattern: ValueType) -> LogicalType {
    finds(&text, &pattern, |it| format!("(?R)^({it})$")).into()
}

#[serde_json_path::function]
fn search(text: ValueType, pattern: ValueType) -> LogicalType {
    finds(&text, &pattern, |it| format!("(?R)({it})")).into()
}

/// As RFC 9535 has it, what is not text or not a pattern finds nothing.
fn finds(text: &ValueType<'_>, pattern: &ValueType<'_>, wrap: fn(&str) -> String) -> bool {
    let (Some(Value::String(text)), Some(Value::String(pattern))) =
        (text.as_value(), pattern.as_value())
    else {
        return false;
    };
    COMPILED.with_borrow_mut(|compiled| {
        if compiled.len() > MOST_KEPT {
            compiled.clear();
        }
        let regex = compiled.entry(wrap(pattern)).or_insert_with_key(|it| Regex::new(it).ok());
        regex.as_ref().is_some_and(|it| it.is_match(text))
    })
}
