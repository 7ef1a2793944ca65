//! The properties of a struct that its schema does not declare.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use serde_json::Value;

type Entries = BTreeMap<String, Value>;

/// The properties of a model that this release does not know, kept so that they are written back.
///
/// It dereferences to a map, to read and set them. It also holds the value of an optional property
/// that had the wrong shape. A field that is set wins over an entry of its name. `Debug` shows only
/// names, as values may be secrets.
#[derive(Clone, Default)]
#[allow(clippy::box_collection, reason = "it is nearly always empty, and then takes one word")]
pub struct UnknownProperties(Option<Box<Entries>>);

impl Deref for UnknownProperties {
    type Target = BTreeMap<String, Value>;

    #[inline]
    fn deref(&self) -> &Entries {
        static EMPTY: Entries = Entries::new();
        self.0.as_deref().unwrap_or(&EMPTY)
    }
}

impl DerefMut for UnknownProperties {
    #[inline]
    fn deref_mut(&mut self) -> &mut Entries {
        self.0.get_or_insert_default()
    }
}

impl PartialEq for UnknownProperties {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for UnknownProperties {}

impl Hash for UnknownProperties {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (**self).hash(hasher);
    }
}

impl fmt::Debug for UnknownProperties {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.keys()).finish()
    }
}
