//! JSON as a tree that keeps repeated keys, and takes what Python writes for odd floats.

use crate::error::Problem;
use serde::de::{DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::borrow::Cow;

const MAX_NESTING: usize = 500;

pub(super) enum Json {
    Null,
    /// A string, a number or a truth value.
    Scalar(Box<str>),
    List(Vec<Json>),
    Object(Vec<(Box<str>, Json)>),
}

impl Json {
    pub fn scalar(&self) -> Option<&str> {
        if let Self::Scalar(text) = self { Some(text) } else { None }
    }

    pub fn items(&self) -> &[Json] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn members(&self) -> &[(Box<str>, Json)] {
        if let Self::Object(members) = self { members } else { &[] }
    }

    /// In any letter case.
    pub fn get(&self, key: &str) -> Option<&Json> {
        Some(&self.members().iter().find(|member| member.0.eq_ignore_ascii_case(key))?.1)
    }

    /// The items of a list, or the values of an object.
    pub fn values(&self) -> impl Iterator<Item = &Json> {
        self.items().iter().chain(self.members().iter().map(|member| &member.1))
    }

    pub fn is_cell(&self) -> bool {
        matches!(self, Self::Null | Self::Scalar(_))
    }

    pub fn is_object(&self) -> bool {
        matches!(self, Self::Object(_))
    }

    pub fn is_list_of_scalars(&self) -> bool {
        matches!(self, Self::List(items) if items.iter().all(|item| item.scalar().is_some()))
    }
}

/// Refuses what nests too deeply, and writes null for `NaN` and `Infinity`.
pub(super) fn standard(text: &str) -> Result<Cow<'_, str>, Problem> {
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    let (mut changed, mut copied) = (String::new(), 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string || at < copied => {}
            b'[' | b'{' if depth == MAX_NESTING => {
                let why = format!("it nests deeper than the limit of {MAX_NESTING}");
                return Err(Problem::at_offset(text, at, why));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let mut words = ["NaN", "Infinity", "-Infinity"].into_iter();
                if let Some(word) = words.find(|word| text[at..].starts_with(word)) {
                    changed.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { text.into() } else { (changed + &text[copied..]).into() })
}

/// Each value of [`standard`] text: one, or one to a line.
pub(super) fn values<T: DeserializeOwned>(text: &str) -> serde_json::Result<Vec<T>> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    reader.into_iter().collect()
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Any)
    }
}

struct Any;

macro_rules! scalars {
    ($($visit:ident: $type:ty),*) => {$(
        fn $visit<E>(self, value: $type) -> Result<Json, E> {
            Ok(Json::Scalar(value.to_string().into()))
        }
    )*};
}

impl<'de> Visitor<'de> for Any {
    type Value = Json;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("any value")
    }

    // A float with no fraction prints as a whole number, which undoes what pandas does to ids.
    scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_f64: f64, visit_str: &str);

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let all = std::iter::from_fn(|| items.next_element().transpose());
        all.collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<Json, A::Error> {
        let all = std::iter::from_fn(|| members.next_entry().transpose());
        all.collect::<Result<_, _>>().map(Json::Object)
    }
}
