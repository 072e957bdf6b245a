//! TOML values that know their place, so that every error can show it.

use anyhow::{Error, Result};
use posetbench_text::{Place, Spelling, paths, printable, suggest};
use std::fmt::Display;
use std::ops::Range;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::DeValue;

pub struct Source<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    /// With flags, the config only stands for a command line, and the user has not seen it.
    pub spelling: Spelling,
}

impl Source<'_> {
    pub fn place(&self, span: Range<usize>) -> Place {
        if self.spelling != Spelling::Keys {
            return Place::default();
        }
        let before = self.text.get(..span.start).unwrap_or(self.text);
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let (number, column) = (1 + before.matches('\n').count(), before[start..].chars().count());
        let line = self.text[start..].lines().next().unwrap_or_default().replace('\t', " ");
        let hidden = column.saturating_sub(60);
        let shown = printable(&line.chars().skip(hidden).take(90).collect::<String>());
        let excerpt = format!("{number:5} | {shown}\n      | {:1$}^", "", column - hidden);
        Place::new(format!("{}:{number}:{}", self.path.display(), column + 1), excerpt)
    }
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    source: &'a Source<'a>,
    pub key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

impl<'a> Entry<'a> {
    pub fn root(source: &'a Source<'a>, value: &'a Spanned<DeValue<'a>>) -> Self {
        Self { source, key: "config", value }
    }

    pub fn value(&self) -> &'a DeValue<'a> {
        self.value.get_ref()
    }

    pub fn spelling(&self) -> Spelling {
        self.source.spelling
    }

    /// That of the config.
    pub fn folder(&self) -> &'a Path {
        paths::folder_of(self.source.path)
    }

    pub fn place(&self) -> Place {
        self.source.place(self.value.span())
    }

    pub fn error(&self, message: impl Display) -> Error {
        self.place().error(message)
    }

    /// An error at a character of its text.
    pub fn error_at(&self, at: usize, message: impl Display) -> Error {
        let (span, text) = (self.value.span(), self.value().as_str().unwrap_or_default());
        let before = String::from_iter(text.chars().take(at));
        // In double quotes, each inner quote has a backslash before it.
        let escapes = if self.source.text[span.clone()].starts_with('"') {
            before.matches(['"', '\\']).count()
        } else {
            0
        };
        let start = (span.start + 1 + before.len() + escapes).min(span.end);
        self.source.place(start..span.end).error(message)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format_args!("`{}` must be {what}", self.key))
    }

    pub fn text(&self) -> Result<&'a str> {
        self.value().as_str().ok_or_else(|| self.expected("text in quotes"))
    }

    pub fn flag(&self) -> Result<bool> {
        self.value().as_bool().ok_or_else(|| self.expected("true or false, without quotes"))
    }

    pub fn whole(&self) -> Result<u64> {
        let parsed = self
            .value()
            .as_integer()
            .and_then(|number| u64::from_str_radix(number.as_str(), number.radix()).ok());
        parsed.ok_or_else(|| self.expected("a whole number from 0 to 2^64 - 1"))
    }

    /// A string, number or boolean as text.
    pub fn scalar(&self) -> Result<String> {
        match self.value() {
            DeValue::String(text) => Ok(text.to_string()),
            DeValue::Integer(number) => Ok(self
                .whole()
                .map_or_else(|_| number.as_str().to_owned(), |whole| whole.to_string())),
            DeValue::Float(number) => Ok(number.as_str().to_owned()),
            DeValue::Boolean(flag) => Ok(flag.to_string()),
            _ => Err(self.expected("text, a number, or true or false")),
        }
    }

    pub fn choice<T: Copy>(&self, table: &[(&str, T)]) -> Result<T> {
        suggest::look_up(self.key, self.text()?, table).map_err(|message| self.error(message))
    }

    /// A path that exists, taken from the config's folder.
    pub fn path(&self) -> Result<PathBuf> {
        let (folder, given) = (self.source.path.parent().unwrap_or(Path::new("")), self.text()?);
        let found = [folder.join(given), folder.join(given.replace('\\', "/"))]
            .into_iter()
            .find(|path| path.exists());
        found.ok_or_else(|| {
            let path = folder.join(given);
            let beside = std::fs::read_dir(paths::folder_of(&path))
                .into_iter()
                .flatten()
                .flatten()
                .take(1000);
            let names: Vec<_> =
                beside.map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let guess = suggest::nearest(&name, names.iter().map(String::as_str))
                .filter(|guess| strsim::levenshtein(guess, &name) < 4);
            let guess = guess.map_or(String::new(), |guess| format!("; did you mean `{guess}`?"));
            self.error(format_args!(
                "{} does not exist (paths start at the config's folder){guess}",
                path.display()
            ))
        })
    }

    /// The items of a list, or else this one value.
    pub fn items(&self) -> Vec<Self> {
        match self.value().as_array() {
            Some(items) => items.iter().map(|value| Self { value, ..*self }).collect(),
            None => vec![*self],
        }
    }

    pub fn nonempty_items(&self) -> Result<Vec<Self>> {
        Some(self.items())
            .filter(|items| !items.is_empty())
            .ok_or_else(|| self.expected("a list with at least one item"))
    }

    /// The entries of a table, each with the place of its key.
    pub fn fields(&self) -> Result<Vec<(Place, Self)>> {
        let table = self
            .value()
            .as_table()
            .ok_or_else(|| self.expected("a table, such as { key = value }"))?;
        let field = |(key, value): (&'a Spanned<std::borrow::Cow<'a, str>>, _)| {
            (self.source.place(key.span()), Self { source: self.source, key: key.get_ref(), value })
        };
        Ok(table.iter().map(field).collect())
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
        Some(Self { source: self.source, key, value: self.value().get(key)? })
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
