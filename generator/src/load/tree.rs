//! Building a value from either format, refusing what would exhaust the machine.

use std::cell::{Cell, RefCell};
use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, EnumAccess, Error, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::diagnostics::Place;

pub const MAX_DEPTH: usize = 120;
/// How many bytes YAML aliases may add to a file.
const MAX_EXPANSION: usize = 32 << 20;
/// What a value counts for beside its text. A file without aliases has at most one for each byte.
const VALUE_WEIGHT: usize = 16;

pub struct Tree {
    pub value: Value,
    /// The pointer of each key that occurs again. The last value is the one that is kept.
    pub repeated_keys: Vec<String>,
}

pub struct Fault {
    pub message: String,
    pub offset: Option<usize>,
}

pub fn from_json(text: &str) -> Result<Tree, Fault> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let value =
        build(&mut deserializer, text, false).and_then(|value| deserializer.end().map(|()| value));
    value.map_err(|error| {
        let line_start: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = (line_start + error.column().saturating_sub(1)).min(text.len());
        Fault {
            message: format!("invalid JSON: {}", without_position(&error.to_string())),
            offset: (0..=offset).rev().find(|it| text.is_char_boundary(*it)),
        }
    })
}

pub fn without_position(message: &str) -> &str {
    message.split(" at line ").next().unwrap_or(message)
}

pub fn build<'de, D: Deserializer<'de>>(
    deserializer: D,
    text: &str,
    is_yaml: bool,
) -> Result<Tree, D::Error> {
    let budget = Cell::new(text.len() * VALUE_WEIGHT + MAX_EXPANSION);
    let repeated_keys = RefCell::default();
    let builder = Builder { budget: &budget, repeated_keys: &repeated_keys, depth: 0, is_yaml };
    Ok(Tree { value: builder.deserialize(deserializer)?, repeated_keys: repeated_keys.take() })
}

#[derive(Clone, Copy)]
struct Builder<'a> {
    budget: &'a Cell<usize>,
    /// Each gains the keys above it on the way out.
    repeated_keys: &'a RefCell<Vec<String>>,
    depth: usize,
    is_yaml: bool,
}

impl Builder<'_> {
    fn spend<E: Error>(self, amount: usize) -> Result<(), E> {
        let too_much = || {
            E::custom(format_args!(
                "aliases expand by more than the limit of {} MiB",
                MAX_EXPANSION >> 20
            ))
        };
        self.budget.set(self.budget.get().checked_sub(amount).ok_or_else(too_much)?);
        Ok(())
    }

    /// Puts `key` before the repeated keys that were found since there were `known`.
    fn claim(self, known: &mut usize, key: impl fmt::Display) {
        let mut repeated = self.repeated_keys.borrow_mut();
        for pointer in &mut repeated[*known..] {
            *pointer = format!("/{}{pointer}", Place::escape(&key.to_string()));
        }
        *known = repeated.len();
    }

    fn deeper<E: Error>(self) -> Result<Self, E> {
        if self.depth == MAX_DEPTH {
            return Err(E::custom(too_deep()));
        }
        Ok(Self { depth: self.depth + 1, ..self })
    }
}

pub fn too_deep() -> String {
    format!("values are nested deeper than the limit of {MAX_DEPTH}")
}

impl<'de> DeserializeSeed<'de> for Builder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.spend(VALUE_WEIGHT)?;
        deserializer.deserialize_any(self)
    }
}

macro_rules! scalars {
    ($($method:ident: $scalar:ty as $stored:ty),*) => {$(
        fn $method<E>(self, value: $scalar) -> Result<Value, E> {
            Ok((value as $stored).into())
        }
    )*};
}

impl<'de> Visitor<'de> for Builder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON can hold")
    }

    scalars!(visit_bool: bool as bool, visit_i64: i64 as i64, visit_u64: u64 as u64, visit_f64: f64 as f64);
    // Numbers this large occur only as bounds, which are just documented.
    scalars!(visit_i128: i128 as f64, visit_u128: u128 as f64);

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Value, E> {
        self.spend(text.len()).map(|()| text.into())
    }

    fn visit_enum<A: EnumAccess<'de>>(self, _: A) -> Result<Value, A::Error> {
        Err(A::Error::custom("custom tags such as `!include` are not supported; use `$ref`"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Value, A::Error> {
        let inner = self.deeper()?;
        let mut items: Vec<Value> = Vec::new();
        let mut known = self.repeated_keys.borrow().len();
        while let Some(item) = sequence.next_element_seed(inner)? {
            self.claim(&mut known, items.len());
            items.push(item);
        }
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let inner = self.deeper()?;
        let mut entries: Map<String, Value> = Map::new();
        let mut merged: Vec<Value> = Vec::new();
        let mut known = self.repeated_keys.borrow().len();
        while let Some(key) = map.next_key_seed(Key)? {
            self.spend(key.len())?;
            let value = map.next_value_seed(inner)?;
            if entries.contains_key(&key) {
                self.repeated_keys.borrow_mut().push(String::new());
            }
            self.claim(&mut known, &key);
            match value {
                Value::Array(sources) if self.is_yaml && key == "<<" => merged.extend(sources),
                source if self.is_yaml && key == "<<" => merged.push(source),
                value => drop(entries.insert(key, value)),
            }
        }
        for source in merged {
            let Value::Object(source) = source else {
                return Err(A::Error::custom("`<<` must be given a mapping or a list of mappings"));
            };
            for (key, value) in source {
                entries.entry(key).or_insert(value);
            }
        }
        Ok(entries.into())
    }
}

/// Reads a key as it is written, so `200` and `1.10` are text.
struct Key;

impl<'de> DeserializeSeed<'de> for Key {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key {
    type Value = String;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key that is text")
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<String, E> {
        Ok(key.to_owned())
    }
}
