//! Unions whose member is named by a tag. Only the entries up to the tag are held; the rest
//! streams straight into the member.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::{BorrowedStrDeserializer, MapAccessDeserializer, StrDeserializer};
use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde::ser::{self, Serialize, Serializer};
use serde_json::{Map, Value};
use serde_path_to_error::Track;

use super::fit::{self, Misfit};
use super::object::{Text, Writer};
use super::unknown::UnknownObject;

/// A value that came before its type was known. Most are strings, which need no copy.
enum Held<'de> {
    Text(Cow<'de, str>),
    Other(Value),
}

impl<'de> Deserialize<'de> for Held<'de> {
    #[inline]
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(HeldVisitor)
    }
}

struct HeldVisitor;

macro_rules! hold_scalars {
    ($($method:ident: $scalar:ty),*) => {$(
        fn $method<E>(self, value: $scalar) -> Result<Held<'de>, E> {
            Ok(Held::Other(value.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for HeldVisitor {
    type Value = Held<'de>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a JSON value")
    }

    hold_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64);

    fn visit_borrowed_str<E>(self, text: &'de str) -> Result<Held<'de>, E> {
        Ok(Held::Text(Cow::Borrowed(text)))
    }

    fn visit_str<E>(self, text: &str) -> Result<Held<'de>, E> {
        Ok(Held::Text(Cow::Owned(text.to_owned())))
    }

    fn visit_unit<E>(self) -> Result<Held<'de>, E> {
        Ok(Held::Other(Value::Null))
    }

    fn visit_none<E>(self) -> Result<Held<'de>, E> {
        Ok(Held::Other(Value::Null))
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<Held<'de>, D::Error> {
        Held::deserialize(deserializer)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Held<'de>, A::Error> {
        Value::deserialize(de::value::SeqAccessDeserializer::new(items)).map(Held::Other)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Held<'de>, A::Error> {
        Value::deserialize(MapAccessDeserializer::new(map)).map(Held::Other)
    }
}

/// Gives out a held string. Serde's own string deserializers refuse to be an `Option`.
struct HeldText<'de>(Cow<'de, str>);

impl<'de> Deserializer<'de> for HeldText<'de> {
    type Error = de::value::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        match self.0 {
            Cow::Borrowed(text) => visitor.visit_borrowed_str(text),
            Cow::Owned(text) => visitor.visit_string(text),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
        visitor.visit_some(self)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// As many entries as usually come up to the tag.
const FEW: usize = 4;

/// A map whose first entries were read to find the tag, and which gives them out again.
pub struct Replay<'de, A> {
    tag_key: &'static str,
    /// The first `count` are held entries that are borrowed strings, which need no allocation.
    strings: [(&'de str, &'de str); FEW],
    count: usize,
    others: Vec<(Cow<'de, str>, Held<'de>)>,
    map: A,
    /// A map must not be read past its end.
    has_ended: bool,
}

impl<'de, A: MapAccess<'de>> Replay<'de, A> {
    #[inline]
    pub fn new(map: A, tag_key: &'static str) -> Self {
        Self {
            tag_key,
            strings: [("", ""); FEW],
            count: 0,
            others: Vec::new(),
            map,
            has_ended: false,
        }
    }

    /// Reads up to the tag, and gives it as it is listed, if it is.
    #[inline]
    pub fn find_tag(
        &mut self,
        listed: &[&'static str],
        near_match: fn(&str, &[&'static str]) -> Option<&'static str>,
    ) -> Result<Option<&'static str>, A::Error> {
        while let Some(Text(key)) = self.map.next_key()? {
            let (is_tag, value): (bool, Held<'de>) = (key == self.tag_key, self.map.next_value()?);
            let tag: Option<&'static str> = match &value {
                Held::Text(tag) if is_tag => {
                    listed.iter().copied().find(|it| it == tag).or_else(|| near_match(tag, listed))
                }
                _ => None,
            };
            match (key, value) {
                (Cow::Borrowed(key), Held::Text(Cow::Borrowed(text))) if self.count < FEW => {
                    self.strings[self.count] = (key, text);
                    self.count += 1;
                }
                entry => self.others.push(entry),
            }
            if is_tag {
                return Ok(tag);
            }
        }
        self.has_ended = true;
        Ok(None)
    }

    #[inline]
    pub fn member<T: Deserialize<'de>>(&mut self) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(self))
    }

    pub fn unknown<U>(&mut self) -> Result<UnknownObject<U>, A::Error> {
        fit::note(Misfit::UnlistedValue);
        self.member::<Map<String, Value>>().map(|object| UnknownObject::new(self.tag_key, object))
    }
}

/// Held entries are given out last first, each leaving when its value is read.
impl<'de, A: MapAccess<'de>> MapAccess<'de> for Replay<'de, A> {
    type Error = A::Error;

    #[inline]
    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        if let Some((key, _)) = self.strings[..self.count].last() {
            return seed.deserialize(BorrowedStrDeserializer::new(key)).map(Some);
        }
        match self.others.last() {
            Some((key, _)) => seed.deserialize(StrDeserializer::new(key)).map(Some),
            None if self.has_ended => Ok(None),
            None => self.map.next_key_seed(seed),
        }
    }

    #[inline]
    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        if let Some(&(key, text)) = self.strings[..self.count].last() {
            self.count -= 1;
            return replay_text(seed, key, Cow::Borrowed(text));
        }
        match self.others.pop() {
            Some((key, Held::Text(text))) => replay_text(seed, &key, text),
            Some((key, Held::Other(value))) => replay_value(seed, &key, value),
            None => self.map.next_value_seed(seed),
        }
    }
}

/// The input has moved past a held value, so its errors carry their own path.
#[inline]
fn replay_text<'de, V: DeserializeSeed<'de>, E: de::Error>(
    seed: V,
    key: &str,
    text: Cow<'de, str>,
) -> Result<V::Value, E> {
    seed.deserialize(HeldText(text)).map_err(|error| E::custom(format_args!(".{key}: {error}")))
}

#[cold]
fn replay_value<'de, V: DeserializeSeed<'de>, E: de::Error>(
    seed: V,
    key: &str,
    value: Value,
) -> Result<V::Value, E> {
    let mut track = Track::new();
    seed.deserialize(serde_path_to_error::Deserializer::new(value, &mut track)).map_err(|error| {
        E::custom(super::locate(
            &format!(".{key}"),
            &serde_path_to_error::Error::new(track.path(), error),
        ))
    })
}

/// Writes a member that starts with this very tag.
pub fn own_tag<S: Serializer>(
    member: &impl Serialize,
    _key: &str,
    _tag: &str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    member.serialize(serializer)
}

/// Writes the tag, then the member without whatever tag it has itself.
pub fn added_tag<S: Serializer>(
    member: &impl Serialize,
    key: &str,
    tag: &str,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match serde_json::to_value(member).map_err(ser::Error::custom)? {
        Value::Object(object) => write_tag_first(key, Some(&tag.into()), &object, serializer),
        _ => Err(ser::Error::custom(format_args!("the member tagged `{tag}` is not an object"))),
    }
}

pub fn write_unknown<S: Serializer, U>(
    unknown: &UnknownObject<U>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    write_tag_first(
        unknown.tag_key,
        unknown.as_object().get(unknown.tag_key),
        unknown.as_object(),
        serializer,
    )
}

fn write_tag_first<S: Serializer>(
    tag_key: &str,
    tag: Option<&Value>,
    object: &Map<String, Value>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut writer: Writer<S> = Writer::new(serializer);
    writer.optional(tag_key, &tag);
    object
        .iter()
        .filter(|entry| entry.0 != tag_key)
        .for_each(|(key, value)| writer.required(key, value));
    writer.end()
}

/// Implements serde and `tag()` for a union, from its tag's key and each member's tag.
macro_rules! members {
    ($name:ident by $key:literal, $matching:ident { $($variant:ident: $write:ident $tag:literal,)* }) => {
        impl $name {
            /// The tag as it is written on the wire. `None` if an unknown member has none.
            #[inline]
            pub fn tag(&self) -> ::std::option::Option<&str> {
                match self {
                    $(Self::$variant(_) => Some($tag),)*
                    Self::Unknown(unknown) => unknown.text($key),
                }
            }
        }

        impl wire::object::Object for $name {
            fn read<'de, __A: ::serde::de::MapAccess<'de>>(map: __A) -> ::std::result::Result<Self, __A::Error> {
                let mut map = wire::tagged::Replay::new(map, $key);
                match map.find_tag(&[$($tag),*], wire::enums::$matching)? {
                    $(Some($tag) => map.member().map(Self::$variant),)*
                    _ => map.unknown().map(Self::Unknown),
                }
            }
        }

        wire::object::serde!(
            $name,
            |this, serializer| match this {
                $(Self::$variant(member) => wire::tagged::$write(member, $key, $tag, serializer),)*
                Self::Unknown(unknown) => wire::tagged::write_unknown(unknown, serializer),
            },
            wire::object::read
        );
    };
}
pub(crate) use members;
