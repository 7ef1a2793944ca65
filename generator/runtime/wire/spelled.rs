//! Values whose JSON we spell ourselves, since serde's own form loses something: numbers and
//! timestamps, alone or in containers.

use std::collections::BTreeMap;

use serde::de::{Deserialize, Deserializer};
use serde::ser::{Serialize, Serializer};

use super::Codec;

/// Around a value, reads and writes it in one of our ways.
pub struct Spelling<T, const WAY: u8>(pub T);

pub const PLAIN: u8 = 0;
/// A number is also read from a string.
pub const LOOSE: u8 = 1;
/// A number is also written as one.
pub const QUOTED: u8 = 2;

pub type Spelled<T = ()> = Spelling<T, PLAIN>;
pub type Loose<T = ()> = Spelling<T, LOOSE>;
pub type Quoted<T = ()> = Spelling<T, QUOTED>;

impl<T, const WAY: u8> Spelling<T, WAY> {
    pub fn of(inner: T) -> Self {
        Self(inner)
    }
}

pub trait Read: Sized {
    fn read<'de, D: Deserializer<'de>, const WAY: u8>(deserializer: D) -> Result<Self, D::Error>;
}

pub trait Write {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

impl<'de, T: Read, const WAY: u8> Deserialize<'de> for Spelling<T, WAY> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read::<D, WAY>(deserializer).map(Self)
    }
}

impl<T: Write, const WAY: u8> Serialize for Spelling<T, WAY> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write::<S, WAY>(serializer)
    }
}

impl<T: Read + Write, const WAY: u8> Codec<T> for (Spelling<(), WAY>,) {
    type Wire = Spelling<T, WAY>;

    fn from_wire(wire: Spelling<T, WAY>) -> T {
        wire.0
    }

    fn to_wire(value: &T) -> impl Serialize {
        Spelling::<_, WAY>(value)
    }
}

impl<T: Read> Read for Option<T> {
    fn read<'de, D: Deserializer<'de>, const WAY: u8>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::<Spelling<T, WAY>>::deserialize(deserializer)?.map(|it| it.0))
    }
}

impl<T: Read> Read for Vec<T> {
    fn read<'de, D: Deserializer<'de>, const WAY: u8>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::<Spelling<T, WAY>>::deserialize(deserializer)?.into_iter().map(|it| it.0).collect())
    }
}

impl<T: Read> Read for BTreeMap<String, T> {
    fn read<'de, D: Deserializer<'de>, const WAY: u8>(deserializer: D) -> Result<Self, D::Error> {
        let entries = BTreeMap::<String, Spelling<T, WAY>>::deserialize(deserializer)?;
        Ok(entries.into_iter().map(|(key, value)| (key, value.0)).collect())
    }
}

impl<T: Write + ?Sized> Write for &T {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::write::<S, WAY>(self, serializer)
    }
}

impl<T: Write> Write for Option<T> {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Spelling::<_, WAY>).serialize(serializer)
    }
}

impl<T: Write> Write for [T] {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Spelling::<_, WAY>))
    }
}

impl<T: Write> Write for Vec<T> {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_slice().write::<S, WAY>(serializer)
    }
}

impl<T: Write> Write for BTreeMap<String, T> {
    fn write<S: Serializer, const WAY: u8>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(key, value)| (key, Spelling::<_, WAY>(value))))
    }
}
