//! Lists whose positions have types of their own.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserializer, Error, IgnoredAny, SeqAccess, Visitor};

use super::Codec;

pub trait Tuple: Sized {
    const POSITIONS: usize;

    fn read<'de, A: SeqAccess<'de>>(items: &mut A) -> Result<Self, A::Error>;
}

struct TupleVisitor<T>(PhantomData<T>);

impl<'de, T: Tuple> Visitor<'de> for TupleVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a tuple of {} items", T::POSITIONS)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<T, A::Error> {
        let tuple = T::read(&mut items)?;
        match items.next_element::<IgnoredAny>()? {
            None => Ok(tuple),
            Some(_) => Err(A::Error::custom("the tuple has too many items")),
        }
    }
}

pub fn read<'de, T: Tuple, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    deserializer.deserialize_tuple(T::POSITIONS, TupleVisitor(PhantomData))
}

pub fn item<'de, C: Codec<T>, T, A: SeqAccess<'de>>(items: &mut A) -> Result<T, A::Error> {
    let wire = items.next_element()?;
    wire.map(C::from_wire).ok_or_else(|| A::Error::custom("the tuple has too few items"))
}

pub fn rest<'de, C: Codec<T>, T, A: SeqAccess<'de>>(items: &mut A) -> Result<Vec<T>, A::Error> {
    std::iter::from_fn(|| items.next_element().transpose())
        .map(|wire| wire.map(C::from_wire))
        .collect()
}

macro_rules! positions {
    ($name:ident { $(at $index:tt $(as $codec:ident)?,)* $(from $rest:tt $(as $rest_codec:ident)?,)? }) => {
        impl wire::tuples::Tuple for $name {
            const POSITIONS: usize = [$($index),*].len();

            fn read<'de, __A: ::serde::de::SeqAccess<'de>>(items: &mut __A) -> ::std::result::Result<Self, __A::Error> {
                Ok(Self {
                    $($index: wire::tuples::item::<($(wire::$codec,)?), _, _>(items)?,)*
                    $($rest: wire::tuples::rest::<($(wire::$rest_codec,)?), _, _>(items)?,)?
                })
            }
        }

        wire::object::serde!(
            $name,
            |self, serializer| {
                use ::serde::ser::SerializeSeq as _;
                let mut items = serializer.serialize_seq(None)?;
                $(items.serialize_element(&$(wire::$codec::of)?(&self.$index))?;)*
                $(for item in &self.$rest {
                    items.serialize_element(&$(wire::$rest_codec::of)?(item))?;
                })?
                items.end()
            },
            wire::tuples::read
        );
    };
}
pub(crate) use positions;
