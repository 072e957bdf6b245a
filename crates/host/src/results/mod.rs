//! `results.json`: all that a report needs.

mod outcome;
mod params;
pub mod published;
mod row;

pub use outcome::{Histogram, Outcome, Status};
pub use params::Params;
pub use row::{Row, k_text, limited, share_bounds};

use crate::files;
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub const FORMAT: u32 = 1;
pub const FILE_NAME: &str = "results.json";

#[derive(Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub name: String,
    /// The version that ran the cells.
    pub posetbench: String,
    pub seed: u64,
    /// The text of the config.
    pub config: String,
    /// Equal for runs of the same cells with the same code.
    pub experiment: String,
    /// The flags that chose a part of the config.
    pub selection: Vec<String>,
    pub shard: Option<Shard>,
    pub strategies: Vec<StrategyInfo>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct StrategyInfo {
    pub label: String,
    pub name: String,
    pub version: String,
    pub source: String,
    pub options: BTreeMap<String, String>,
    pub fingerprint: String,
}

/// Share `index` of `count`, in an experiment of `cells` cells.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
    pub cells: usize,
}

impl Shard {
    /// The positions in the plan of this shard's cells. Each run of `count` cells is dealt out from
    /// a scattered start, so that no shard gets all the cells of a slow strategy.
    pub fn positions(self) -> impl Iterator<Item = usize> {
        let position = move |round: usize| {
            let start = ((round as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize;
            round * self.count + (start + self.index) % self.count
        };
        (0..self.cells.div_ceil(self.count))
            .map(position)
            .filter(move |&position| position < self.cells)
    }
}

impl Results {
    /// `path` itself, or the results file inside it if it is a folder.
    pub fn locate(path: &Path) -> PathBuf {
        if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() }
    }

    pub fn load(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let path = Self::locate(path);
        let read = || {
            let text = std::fs::read(&path)?;
            let text = text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&text);
            let malformed = "it is not the results.json of a run";
            let Versioned { format } = serde_json::from_slice(text).context(malformed)?;
            ensure!(
                format == FORMAT,
                "it has format {format}, and this posetbench reads format {FORMAT}; use a newer posetbench"
            );
            let results: Self = serde_json::from_slice(text).context(malformed)?;
            results.check().map(|()| results)
        };
        read().with_context(|| format!("cannot read {}", path.display()))
    }

    /// What renderers rely on, in case the file was edited.
    fn check(&self) -> Result<()> {
        for (index, row) in self.rows.iter().enumerate() {
            let ok = row.status == Status::Ok;
            if !self.strategies.iter().any(|strategy| strategy.label == *row.strategy) {
                bail!(
                    "rows[{index}] has the strategy `{}`, which `strategies` does not list",
                    row.strategy
                );
            }
            ensure!(
                [row.worst.is_some(), row.total.is_some(), row.average.is_some()] == [ok; 3],
                "rows[{index}] must have figures exactly when its status is ok"
            );
            ensure!(
                row.f.as_ref().is_none_or(
                    |f| f.starts_with(|c: char| c.is_ascii_digit()) && f.parse::<f64>().is_ok()
                ),
                "the f of rows[{index}] is no number"
            );
        }
        if let Some(shard) = self.shard {
            let whole = shard.index < shard.count
                && shard.count <= crate::plan::MAX_SHARDS
                && shard.cells <= crate::plan::MAX_CELLS;
            ensure!(
                whole && shard.positions().count() == self.rows.len(),
                "its rows are not those of its shard"
            );
        }
        Ok(())
    }

    /// One row to a line, which keeps the file small and its diffs readable.
    pub fn save(&mut self, folder: &Path) -> Result<()> {
        let rows = std::mem::take(&mut self.rows);
        let head = serde_json::to_string_pretty(self);
        self.rows = rows;
        files::replace_with(&folder.join(FILE_NAME), |file| {
            file.write_all(head?.trim_end_matches([']', '\n', '}']).as_bytes())?;
            for (index, row) in self.rows.iter().enumerate() {
                file.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
                file.write_all(&serde_json::to_vec(row)?)?;
            }
            Ok(file.write_all(b"\n  ]\n}\n")?)
        })
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(u8::from(self.rows.iter().any(|row| row.status.is_failure())))
    }
}
