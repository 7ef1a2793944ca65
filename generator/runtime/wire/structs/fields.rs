//! The fields of a struct as a tree of tuples, so that one piece of code serves any number of them.

use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::str::SplitAsciiWhitespace;

use serde::de::MapAccess;
use serde::ser::Serializer;

use super::reader::{Leftovers, Reader};
use super::roles::Role;
use super::writer::Writer;
use crate::runtime::wire::Hidden;

pub trait Fields {
    type Values;
    type Parts<'a>: Copy;
    /// The values so far, while a map is read.
    type Slots: Default;

    const COUNT: usize;
    const KEEPS_UNKNOWN: bool;

    /// An `index` past the last field stands for an undeclared key.
    fn read<'de, A: MapAccess<'de>>(
        slots: &mut Self::Slots,
        index: usize,
        key: &str,
        reader: &mut Reader<'de, A>,
    );

    /// `None` if a required property is missing.
    fn finish(slots: Self::Slots, leftovers: &mut Leftovers) -> Option<Self::Values>;

    /// Whether there are nulls or unknown properties to write.
    fn has_extras(parts: Self::Parts<'_>) -> bool;

    fn write<S: Serializer>(parts: Self::Parts<'_>, writer: &mut Writer<S>);

    fn cloned(parts: Self::Parts<'_>) -> Self::Values;

    fn show(parts: Self::Parts<'_>, shown: &mut Shown<'_, '_>);
}

/// One field of type `T`, with its role on the wire and its look under `Debug`.
pub struct Field<T, R, L = ()>(PhantomData<(T, R, L)>);

impl<T: Clone + Debug + 'static, R: Role<T>, L: Look> Fields for Field<T, R, L> {
    type Values = T;
    type Parts<'a> = &'a T;
    type Slots = R::Slot;

    const COUNT: usize = 1;
    const KEEPS_UNKNOWN: bool = R::KEEPS_UNKNOWN;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<'de, A: MapAccess<'de>>(
        slot: &mut R::Slot,
        _: usize,
        key: &str,
        reader: &mut Reader<'de, A>,
    ) {
        R::read(slot, key, reader);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(slot: R::Slot, leftovers: &mut Leftovers) -> Option<T> {
        R::finish(slot, leftovers)
    }

    fn has_extras(part: &T) -> bool {
        R::has_extras(part)
    }

    fn write<S: Serializer>(part: &T, writer: &mut Writer<S>) {
        R::write(part, writer);
    }

    fn cloned(part: &T) -> T {
        part.clone()
    }

    fn show(part: &T, shown: &mut Shown<'_, '_>) {
        shown.field(L::of(part));
    }
}

macro_rules! tuples {
    ($(($($part:ident $at:tt),*))*) => {$(
        #[allow(unused, clippy::unused_unit, reason = "for the empty tuple, and the last step of `read`")]
        impl<$($part: Fields),*> Fields for ($($part,)*) {
            type Values = ($($part::Values,)*);
            type Parts<'a> = ($($part::Parts<'a>,)*);
            type Slots = ($($part::Slots,)*);

            const COUNT: usize = 0 $(+ $part::COUNT)*;
            const KEEPS_UNKNOWN: bool = false $(|| $part::KEEPS_UNKNOWN)*;

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn read<'de, M: MapAccess<'de>>(
                slots: &mut Self::Slots,
                mut index: usize,
                key: &str,
                reader: &mut Reader<'de, M>,
            ) {
                $(
                    if index < $part::COUNT {
                        return $part::read(&mut slots.$at, index, key, reader);
                    }
                    index -= $part::COUNT;
                )*
                reader.undeclared(key);
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn finish(slots: Self::Slots, leftovers: &mut Leftovers) -> Option<Self::Values> {
                // `?` would be compiled anew for each type.
                Some(($(match $part::finish(slots.$at, leftovers) {
                    Some(value) => value,
                    None => return None,
                },)*))
            }

            fn has_extras(parts: Self::Parts<'_>) -> bool {
                false $(|| $part::has_extras(parts.$at))*
            }

            fn write<S: Serializer>(parts: Self::Parts<'_>, writer: &mut Writer<S>) {
                $($part::write(parts.$at, writer);)*
            }

            fn cloned(parts: Self::Parts<'_>) -> Self::Values {
                ($($part::cloned(parts.$at),)*)
            }

            fn show(parts: Self::Parts<'_>, shown: &mut Shown<'_, '_>) {
                $($part::show(parts.$at, shown);)*
            }
        }
    )*};
}

tuples! {
    ()
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}

/// What `Debug` shows for a value.
pub trait Look {
    fn of(value: &dyn Debug) -> &dyn Debug;
}

impl Look for () {
    fn of(value: &dyn Debug) -> &dyn Debug {
        value
    }
}

impl Look for Hidden {
    fn of(_: &dyn Debug) -> &dyn Debug {
        &Self
    }
}

/// Writes what a derived `Debug` would.
pub struct Shown<'a, 'b> {
    output: fmt::DebugStruct<'a, 'b>,
    names: SplitAsciiWhitespace<'static>,
}

impl<'a, 'b> Shown<'a, 'b> {
    pub fn new(formatter: &'a mut fmt::Formatter<'b>, names: &'static str) -> Self {
        let mut names = names.split_ascii_whitespace();
        Self { output: formatter.debug_struct(names.next().unwrap_or_default()), names }
    }

    fn field(&mut self, value: &dyn Debug) {
        let name = self.names.next().unwrap_or_default();
        self.output.field(name.strip_prefix("r#").unwrap_or(name), value);
    }

    pub fn finish(mut self) -> fmt::Result {
        self.output.finish()
    }
}
