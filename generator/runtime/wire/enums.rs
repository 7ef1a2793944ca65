//! Enums that accept values which the description does not list.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

pub fn exact(_text: &str, _listed: &[&'static str]) -> Option<&'static str> {
    None
}

/// The listed value that differs from `text` only in case, if there is just one.
pub fn ignoring_case(text: &str, listed: &[&'static str]) -> Option<&'static str> {
    let mut matches = listed.iter().copied().filter(|value| value.eq_ignore_ascii_case(text));
    matches.next().filter(|_| matches.next().is_none())
}

pub fn read<'de, E: for<'a> From<&'a str>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<E, D::Error> {
    deserializer.deserialize_str(FromText(PhantomData))
}

struct FromText<E>(PhantomData<E>);

impl<E: for<'a> From<&'a str>> Visitor<'_> for FromText<E> {
    type Value = E;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a string")
    }

    #[inline]
    fn visit_str<X>(self, text: &str) -> Result<E, X> {
        Ok(E::from(text))
    }
}

macro_rules! strings {
    ($name:ident, $matching:ident { $($variant:ident = $value:literal,)* }) => {
        impl $name {
            /// The value as it is written on the wire.
            #[inline]
            pub fn as_str(&self) -> &str {
                match self {
                    $(Self::$variant => $value,)*
                    Self::Unknown(unknown) => &unknown.0,
                }
            }
        }

        impl ::std::convert::From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                match text {
                    $($value => Self::$variant,)*
                    _ => match wire::enums::$matching(text, &[$($value),*]) {
                        Some(listed) => Self::from(listed),
                        None => Self::Unknown(wire::unknown::UnknownValue::new(text.to_owned())),
                    },
                }
            }
        }

        impl ::std::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                self.as_str()
            }
        }

        impl ::std::str::FromStr for $name {
            type Err = ::std::convert::Infallible;

            #[inline]
            fn from_str(text: &str) -> ::std::result::Result<Self, ::std::convert::Infallible> {
                Ok(Self::from(text))
            }
        }

        wire::enums::common!($name, as_str, wire::enums::read);
    };
}
pub(crate) use strings;

pub fn read_integer<'de, E: From<i64>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<E, D::Error> {
    i64::deserialize(deserializer).map(E::from)
}

macro_rules! integers {
    ($name:ident { $($variant:ident = $value:literal,)* }) => {
        impl $name {
            /// The value as it is written on the wire.
            #[inline]
            pub fn as_i64(&self) -> i64 {
                match self {
                    $(Self::$variant => $value,)*
                    Self::Unknown(unknown) => unknown.0,
                }
            }
        }

        impl ::std::convert::From<i64> for $name {
            #[inline]
            fn from(number: i64) -> Self {
                match number {
                    $($value => Self::$variant,)*
                    _ => Self::Unknown(wire::unknown::UnknownValue::new(number)),
                }
            }
        }

        wire::enums::common!($name, as_i64, wire::enums::read_integer);
    };
}
pub(crate) use integers;

macro_rules! common {
    ($name:ident, $value:ident, $read:path) => {
        impl ::std::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(&self.$value(), formatter)
            }
        }

        wire::object::serde!(
            $name,
            |self, serializer| ::serde::Serialize::serialize(&self.$value(), serializer),
            $read
        );
    };
}
pub(crate) use common;
