//! A key's value that knows its place, so that every error can show it.

use super::keys::Keys;
use crate::description::Places;
use crate::prepare::locate;
use anyhow::{Error, Result};
use posetbench_text::{Place, suggest};
use std::fmt::Display;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    /// Where paths start.
    pub folder: &'a Path,
    pub key: &'a str,
    keys: &'a Keys,
}

impl<'a> Entry<'a> {
    pub fn root(folder: &'a Path, keys: &'a Keys) -> Self {
        Self { folder, key: "config", keys }
    }

    pub fn value(&self) -> &'a Keys {
        if let Keys::At(_, keys) = self.keys { keys } else { self.keys }
    }

    pub fn place(&self) -> Place {
        if let Keys::At(place, _) = self.keys { place.clone() } else { Place::default() }
    }

    /// That of a table, and those of its values.
    pub fn places(&self) -> Places {
        let fields = self.fields().unwrap_or_default();
        Places {
            table: self.place(),
            keys: fields.iter().map(|(_, field)| (field.key.into(), field.place())).collect(),
        }
    }

    pub fn error(&self, message: impl Display) -> Error {
        self.place().error(message)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format_args!("`{}` must be {what}", self.key))
    }

    pub fn as_str(&self) -> Option<&'a str> {
        if let Keys::Text(text) = self.value() { Some(text) } else { None }
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value(), Keys::List(_))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value(), Keys::Table(_))
    }

    pub fn held<T: Clone + 'static>(&self) -> Option<T> {
        if let Keys::Held(held) = self.value() { held.downcast_ref().cloned() } else { None }
    }

    pub fn text(&self) -> Result<&'a str> {
        self.as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn string(&self) -> Result<String> {
        self.text().map(String::from)
    }

    pub fn flag(&self) -> Result<bool> {
        if let Keys::Flag(flag) = self.value() {
            Ok(*flag)
        } else {
            Err(self.expected("true or false, without quotes"))
        }
    }

    pub fn whole(&self) -> Result<u64> {
        if let Keys::Whole(number) = self.value() {
            Ok(*number)
        } else {
            Err(self.expected("a whole number from 0 to 2^64 - 1"))
        }
    }

    /// A string, number or boolean as text.
    pub fn scalar(&self) -> Result<String> {
        match self.value() {
            Keys::Text(text) | Keys::Number(text) => Ok(text.clone()),
            Keys::Whole(number) => Ok(number.to_string()),
            Keys::Flag(flag) => Ok(flag.to_string()),
            _ => Err(self.expected("text, a number, or true or false")),
        }
    }

    pub fn parsed<T>(&self, parse: fn(&str) -> Result<T, String>) -> Result<T> {
        parse(&self.scalar()?).map_err(|message| self.error(message))
    }

    pub fn choice<T: Copy>(&self, table: &[(&str, T)]) -> Result<T> {
        suggest::look_up(self.key, self.text()?, table).map_err(|message| self.error(message))
    }

    /// A path that exists, taken from the config's folder.
    pub fn path(&self) -> Result<PathBuf> {
        locate(self.folder, Path::new(self.text()?), &self.place())
    }

    /// The items of a list, or else this one value.
    pub fn items(&self) -> Vec<Self> {
        match self.value() {
            Keys::List(items) => items.iter().map(|keys| Self { keys, ..*self }).collect(),
            _ => vec![*self],
        }
    }

    pub fn nonempty_items(&self) -> Result<Vec<Self>> {
        Some(self.items())
            .filter(|items| !items.is_empty())
            .ok_or_else(|| self.expected("a list with at least one item"))
    }

    /// The entries of a table, each with the place of its key.
    pub fn fields(&self) -> Result<Vec<(Place, Self)>> {
        let Keys::Table(table) = self.value() else {
            return Err(self.expected("a table, such as { key = value }"));
        };
        Ok(table
            .iter()
            .map(|(key, place, keys)| (place.clone(), Self { key, keys, ..*self }))
            .collect())
    }

    /// Refuses a table with any other key. `hint` may say where a stray key belongs.
    pub fn allow_only(
        &self,
        known: &[&str],
        hint: impl Fn(&str) -> Option<&'static str>,
    ) -> Result<()> {
        match self.fields()?.iter().find(|(_, field)| !known.contains(&field.key)) {
            Some((place, stray)) => Err(place.error(match hint(stray.key) {
                Some(hint) => format!("`{}` {hint}", stray.key),
                None => suggest::unknown("key", stray.key, known.iter().copied()),
            })),
            None => Ok(()),
        }
    }

    pub fn get(&self, key: &'a str) -> Option<Self> {
        let Keys::Table(table) = self.value() else { return None };
        table.iter().find(|field| field.0 == key).map(|field| Self { key, keys: &field.2, ..*self })
    }

    /// The value of an optional key, read with `read`.
    pub fn optional<T>(
        &self,
        key: &'a str,
        read: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    pub fn require(&self, key: &'a str, example: &str) -> Result<Self> {
        self.get(key).ok_or_else(|| {
            self.error(format_args!("`{key}` is missing; add a line such as {example}"))
        })
    }
}
