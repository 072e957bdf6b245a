//! `results.json`: all that a report needs.

use crate::row::Row;
use crate::shard::{MAX_CELLS, MAX_SHARDS, Machine, Shard};
use crate::status::Status;
use crate::view::View;
use anyhow::{Context, Result, bail, ensure};
use posetbench_poset::{MAX_NODES, UNLIMITED, least_total};
use serde::{Deserialize, Serialize, Serializer, ser};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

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
    /// How each file was read.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<View>,
    pub shard: Option<Shard>,
    /// Only for a shard.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub machine: Option<Machine>,
    pub strategies: Vec<StrategyInfo>,
    #[serde(serialize_with = "one_to_a_line")]
    pub rows: Vec<Row>,
    /// Whether the file was written before bounds were checked.
    #[serde(skip)]
    pub predates_checking: bool,
}

/// A row that is compact keeps the file small and its diffs readable.
fn one_to_a_line<S: Serializer>(rows: &[Row], serializer: S) -> Result<S::Ok, S::Error> {
    let mut list = serializer.serialize_seq(Some(rows.len()))?;
    for row in rows {
        let line = serde_json::value::to_raw_value(row).map_err(ser::Error::custom)?;
        ser::SerializeSeq::serialize_element(&mut list, &line)?;
    }
    ser::SerializeSeq::end(list)
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StrategyInfo {
    pub label: String,
    pub name: String,
    pub version: String,
    pub source: String,
    pub options: BTreeMap<String, String>,
    pub fingerprint: String,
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
            let mut results: Self = serde_json::from_slice(text).context(malformed)?;
            for row in results.rows.iter_mut().filter(|row| row.proven_bound < row.tau) {
                (row.proven_bound, results.predates_checking) = (row.tau, true);
            }
            for row in results
                .rows
                .iter_mut()
                .filter(|row| row.weights_digest.is_none() && row.expected_bound == 0.0)
            {
                let ideals = row.nodes.min(MAX_NODES as u32) + 1;
                let total = least_total(ideals, row.k.unwrap_or(UNLIMITED).max(1));
                (row.expected, row.expected_bound) =
                    (row.average, total as f64 / f64::from(ideals));
            }
            for row in results.rows.iter_mut().filter(|row| row.batch == 0) {
                (row.batch, row.worst_cost, row.expected_cost, row.worst_rounds) =
                    (1, row.worst.map(f64::from), row.expected, row.worst);
                (row.cost_bound, row.expected_cost_bound) =
                    (row.proven_bound.into(), row.expected_bound);
            }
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
                [
                    row.worst.is_some(),
                    row.total.is_some(),
                    row.average.is_some(),
                    row.expected.is_some(),
                    row.worst_cost.is_some(),
                    row.expected_cost.is_some()
                ] == [ok; 6],
                "rows[{index}] must have figures exactly when its status is ok"
            );
            ensure!(
                row.proven_bound <= row.lower_bound,
                "the proven_bound of rows[{index}] is above its lower_bound"
            );
            ensure!(
                row.f.as_ref().is_none_or(
                    |f| f.starts_with(|c: char| c.is_ascii_digit()) && f.parse::<f64>().is_ok()
                ),
                "the f of rows[{index}] is no number"
            );
        }
        for view in &self.views {
            view.check_shape()
                .map_err(|why| anyhow::anyhow!("in the view `{}`: {why}", view.name))?;
            ensure!(
                view.name == posetbench_text::paths::safe_name(&view.name),
                "the name of a view cannot be that of a file"
            );
        }
        if let Some(shard) = self.shard {
            let whole =
                shard.index < shard.count && shard.count <= MAX_SHARDS && shard.cells <= MAX_CELLS;
            ensure!(
                whole && shard.positions().count() == self.rows.len(),
                "its rows are not those of its shard"
            );
        }
        Ok(())
    }

    pub fn save(&self, file: &mut dyn Write) -> Result<()> {
        serde_json::to_writer_pretty(&mut *file, self)?;
        Ok(writeln!(file)?)
    }

    /// What to say about results that were written before bounds were checked.
    pub fn caveat(&self) -> Option<&'static str> {
        self.predates_checking.then_some(
            "these results were written before posetbench checked its bounds, so each bound above τ is shown as a claim. \
             At k = 2 such a claim, or an optimum, may be false. Run the experiment again.",
        )
    }

    pub fn has_failures(&self) -> bool {
        self.rows.iter().any(|row| row.status.is_failure())
    }
}
