//! Writes the properties of a struct as a map.

use std::collections::BTreeSet;

use serde::ser::{Error, Serialize, SerializeMap, Serializer};

use super::{Keys, Tags};

/// Holds back the first error, as `Reader` does.
pub struct Writer<S: Serializer> {
    tags: Tags,
    keys: Keys,
    /// How many of `keys` have been written or skipped.
    done: usize,
    map: Result<S::SerializeMap, S::Error>,
    /// The keys so far, noted only if nulls or unknown properties follow, which yield to them.
    written: Option<BTreeSet<String>>,
}

impl<S: Serializer> Writer<S> {
    /// Starts the map, with its tags.
    pub fn new(serializer: S, tags: Tags, keys: Keys, has_extras: bool) -> Self {
        let map = serializer.serialize_map(None);
        let mut writer = Self { tags, keys, done: 0, map, written: has_extras.then(BTreeSet::new) };
        for (key, tag) in tags {
            writer.entry(key, tag);
        }
        writer
    }

    pub fn entry<T: Serialize>(&mut self, key: &str, value: &T) {
        if self.is_new(key)
            && let Ok(map) = &mut self.map
            && let Err(error) = map.serialize_entry(key, value)
        {
            self.map = Err(error);
        }
    }

    #[inline]
    fn is_new(&mut self, key: &str) -> bool {
        self.written.as_mut().is_none_or(|written| written.insert(key.to_owned()))
    }

    pub fn declares(&self, key: &str) -> bool {
        self.keys.contains(&key) || self.tags.iter().any(|tag| tag.0 == key)
    }

    pub fn declared<T: Serialize>(&mut self, value: &T) {
        self.entry(self.keys[self.done], value);
        self.skip_declared();
    }

    pub fn skip_declared(&mut self) {
        self.done += 1;
    }

    pub fn additional<T: Serialize>(&mut self, key: &str, value: &T) {
        if self.declares(key) {
            let message =
                format!("`{key}` is a declared property, so it cannot be an additional one");
            self.map = Err(S::Error::custom(message));
        }
        self.entry(key, value);
    }

    pub fn end(self) -> Result<S::Ok, S::Error> {
        self.map?.end()
    }
}
