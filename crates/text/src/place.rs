//! Where in a file an error is.

use crate::prose::printable;
use anyhow::{Error, anyhow};
use std::fmt::Display;
use std::path::PathBuf;
use std::sync::Arc;

/// A file that errors can point into.
pub struct SourceFile {
    pub path: PathBuf,
    pub text: String,
}

/// A byte of a config, kept for errors that are found later. By default it is nowhere.
#[derive(Clone, Default)]
pub struct Place(Option<(Arc<SourceFile>, usize)>);

impl Place {
    pub fn new(file: &Arc<SourceFile>, offset: usize) -> Self {
        Self(Some((file.clone(), offset)))
    }

    pub fn is_in_a_file(&self) -> bool {
        self.0.is_some()
    }

    /// That of the character `at` of `text`, which stands here in quotes.
    pub fn within(&self, text: &str, at: usize) -> Self {
        let Some((file, offset)) = &self.0 else { return Self(None) };
        let before = String::from_iter(text.chars().take(at));
        // In double quotes, each inner quote has a backslash before it.
        let has_escapes = file.text[*offset..].starts_with('"');
        let escapes = if has_escapes { before.matches(['"', '\\']).count() } else { 0 };
        Self::new(file, offset + 1 + before.len() + escapes)
    }

    pub fn error(&self, message: impl Display) -> Error {
        let Some((file, offset)) = &self.0 else { return anyhow!("{message}") };
        let before = file.text.get(..*offset).unwrap_or(&file.text);
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        let (number, column) = (1 + before.matches('\n').count(), before[start..].chars().count());
        let line = file.text[start..].lines().next().unwrap_or_default().replace('\t', " ");
        let hidden = column.saturating_sub(60);
        let shown = printable(&line.chars().skip(hidden).take(90).collect::<String>());
        let excerpt = format!("{number:5} | {shown}\n      | {:1$}^", "", column - hidden);
        anyhow!("{}:{number}:{}: {message}\n{excerpt}", file.path.display(), column + 1)
    }
}
