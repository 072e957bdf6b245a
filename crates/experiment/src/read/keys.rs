//! The keys of a config as a tree, from a TOML file or from a program.

use anyhow::Result;
use posetbench_text::{Place, SourceFile};
use std::any::Any;
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[derive(Clone)]
pub enum Keys {
    Text(String),
    Whole(u64),
    /// Any other number, as it was written.
    Number(String),
    Flag(bool),
    List(Vec<Keys>),
    /// Each key with its own place, in the order of the keys.
    Table(Vec<(String, Place, Keys)>),
    /// A poset, a table of amounts or a function that a program holds, in place of a path or a name.
    Held(Arc<dyn Any + Send + Sync>),
    /// A value of a file.
    At(Place, Box<Keys>),
}

impl Keys {
    pub fn table(keys: impl IntoIterator<Item = (String, Keys)>) -> Self {
        let mut keys =
            Vec::from_iter(keys.into_iter().map(|(key, value)| (key, Place::default(), value)));
        keys.sort_by(|a, b| a.0.cmp(&b.0));
        Self::Table(keys)
    }

    pub(super) fn parse(file: &Arc<SourceFile>) -> Result<Self> {
        let table = DeTable::parse(&file.text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            Place::new(file, start).error(format_args!(
                "{}{}",
                error.message(),
                syntax_hint(&file.text, start)
            ))
        })?;
        Ok(Self::of_file(file, &Spanned::new(0..0, DeValue::Table(table.into_inner()))))
    }

    fn of_file(file: &Arc<SourceFile>, value: &Spanned<DeValue>) -> Self {
        let keys = match value.get_ref() {
            DeValue::String(text) => Self::Text(text.to_string()),
            DeValue::Integer(number) => u64::from_str_radix(number.as_str(), number.radix())
                .map_or_else(|_| Self::Number(number.as_str().into()), Self::Whole),
            DeValue::Float(number) => Self::Number(number.as_str().into()),
            DeValue::Boolean(flag) => Self::Flag(*flag),
            DeValue::Datetime(date) => Self::Held(Arc::new(*date)),
            DeValue::Array(items) => {
                Self::List(items.iter().map(|item| Self::of_file(file, item)).collect())
            }
            DeValue::Table(table) => Self::Table(
                table
                    .iter()
                    .map(|(key, value)| {
                        (
                            key.get_ref().to_string(),
                            Place::new(file, key.span().start),
                            Self::of_file(file, value),
                        )
                    })
                    .collect(),
            ),
        };
        Self::At(Place::new(file, value.span().start), keys.into())
    }

    pub(super) fn to_toml(&self) -> toml::Value {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Whole(number) => {
                i64::try_from(*number).map_or_else(|_| number.to_string().into(), Into::into)
            }
            Self::Number(number) => number.parse::<f64>().unwrap_or(f64::NAN).into(),
            Self::Flag(flag) => (*flag).into(),
            Self::List(items) => Vec::from_iter(items.iter().map(Self::to_toml)).into(),
            Self::Table(keys) => toml::Table::from_iter(
                keys.iter().map(|(key, _, value)| (key.clone(), value.to_toml())),
            )
            .into(),
            Self::Held(_) => crate::description::IN_MEMORY.into(),
            Self::At(_, keys) => keys.to_toml(),
        }
    }
}

impl From<u64> for Keys {
    fn from(number: u64) -> Self {
        Self::Whole(number)
    }
}

impl From<f64> for Keys {
    fn from(number: f64) -> Self {
        let is_whole = number.fract() == 0.0 && (0.0..1e18).contains(&number);
        if is_whole { Self::Whole(number as u64) } else { Self::Number(number.to_string()) }
    }
}

impl From<&str> for Keys {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Keys>, const N: usize> From<[T; N]> for Keys {
    fn from(items: [T; N]) -> Self {
        Self::List(items.map(Into::into).into())
    }
}

fn syntax_hint(text: &str, offset: usize) -> &'static str {
    let start = text.get(..offset).and_then(|before| before.rfind('\n')).map_or(0, |at| at + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    if line.contains(['“', '”', '‘', '’', '„']) {
        "; use straight quotes (\") in place of curly ones"
    } else if line.contains('\u{a0}') {
        "; replace the no-break space by a plain one"
    } else if line.contains('\\') {
        "; write paths with / or in 'single quotes'"
    } else if line.contains("..") && !line.contains('"') {
        "; a range goes in quotes, as in \"2..=6\""
    } else {
        ""
    }
}
