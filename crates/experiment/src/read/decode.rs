//! Fills a struct from the keys that it declares, with errors that show the place.

use super::entry::Entry;
use super::keys::Keys;
use serde::de::value::{SeqDeserializer, StrDeserializer};
use serde::de::{
    DeserializeOwned, DeserializeSeed, Deserializer, IntoDeserializer, MapAccess, Visitor,
};

#[derive(Debug)]
pub enum Refusal {
    /// From a type, which does not know the place.
    Bare(String),
    Placed(anyhow::Error),
}

impl Refusal {
    fn at(self, entry: &Entry) -> anyhow::Error {
        match self {
            Self::Bare(why) if why.starts_with("must be") => {
                entry.error(format_args!("`{}` {why}", entry.key))
            }
            Self::Bare(why) => entry.error(why),
            Self::Placed(error) => error,
        }
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}

impl std::error::Error for Refusal {}

impl serde::de::Error for Refusal {
    fn custom<T: std::fmt::Display>(why: T) -> Self {
        Self::Bare(why.to_string())
    }

    fn invalid_value(_: serde::de::Unexpected, wanted: &dyn serde::de::Expected) -> Self {
        let is_count = wanted.to_string().contains("nonzero");
        Self::Bare(format!(
            "must be {}",
            if is_count { "a whole number from 1" } else { "a smaller number" }
        ))
    }
}

impl Entry<'_> {
    /// Passes over the keys that `T` does not have.
    pub fn decode<T: DeserializeOwned>(&self) -> anyhow::Result<T> {
        T::deserialize(*self).map_err(|refusal| refusal.at(self))
    }
}

macro_rules! scalars {
    ($($($method:ident)* => $visit:ident($read:expr);)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
            visitor.$visit($read(&self).map_err(Refusal::Placed)?)
        }
    )*)*};
}

impl<'de> Deserializer<'de> for Entry<'_> {
    type Error = Refusal;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        match self.value() {
            Keys::Text(text) => visitor.visit_str(text),
            Keys::Whole(number) => visitor.visit_u64(*number),
            _ => visitor.visit_unit(),
        }
    }

    scalars! {
        deserialize_bool => visit_bool(Entry::flag);
        deserialize_u16 deserialize_u32 deserialize_u64 => visit_u64(Entry::whole);
        deserialize_string => visit_string(Entry::scalar);
        deserialize_f64 => visit_f64(|entry: &Entry| entry.scalar()?.parse().map_err(|_| entry.expected("a number")));
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_some(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_seq(SeqDeserializer::new(self.items().into_iter()))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        visitor.visit_map(Fields(names.iter().rev().filter_map(|name| self.get(name)).collect()))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple
        tuple_struct map enum identifier ignored_any
    }
}

impl IntoDeserializer<'_, Refusal> for Entry<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

/// The next is last.
struct Fields<'a>(Vec<Entry<'a>>);

impl<'de> MapAccess<'de> for Fields<'_> {
    type Error = Refusal;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, Refusal> {
        self.0.last().map(|field| seed.deserialize(StrDeserializer::new(field.key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Refusal> {
        let field = self.0.pop().expect("its key was read");
        seed.deserialize(field).map_err(|refusal| Refusal::Placed(refusal.at(&field)))
    }
}
