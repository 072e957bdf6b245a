//! The keys that a struct declares, so that no second list of them is needed.

use serde::de::value::Error;
use serde::de::{Deserialize, Deserializer, Error as _, Visitor};

struct Probe<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for Probe<'_> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("only the names are wanted"))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

/// In the order of their declaration.
pub fn field_names<T: Deserialize<'static>>() -> &'static [&'static str] {
    let mut names = &[][..];
    let _ = T::deserialize(Probe(&mut names));
    names
}
