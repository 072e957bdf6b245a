//! `timings.csv`: what each cell cost. It depends on the machine, so it stays out of `results.json`.

use crate::row::Cost;
use crate::stored::Results;
use anyhow::Result;
use posetbench_text::{spreadsheet_text, warn};
use serde::{Deserialize, Serialize};
use std::io::Write;
use std::path::Path;

pub const TIMINGS: &str = "timings.csv";

#[derive(Serialize, Deserialize)]
struct Line {
    poset: String,
    k: Option<u32>,
    strategy: String,
    cpu_seconds: Option<f32>,
    peak_bytes: Option<u64>,
    experiment: String,
}

impl Results {
    pub fn save_timings(&self, file: &mut dyn Write) -> Result<()> {
        let mut writer = csv::WriterBuilder::new().has_headers(false).from_writer(file);
        writer.write_record([
            "poset",
            "k",
            "strategy",
            "cpu_seconds",
            "peak_bytes",
            "experiment",
        ])?;
        for row in &self.rows {
            writer.serialize(Line {
                poset: spreadsheet_text(&row.poset),
                k: row.k,
                strategy: spreadsheet_text(&row.strategy),
                cpu_seconds: row.cost.map(|cost| cost.cpu_seconds),
                peak_bytes: row.cost.map(|cost| u64::from(cost.peak_kilobytes) << 10),
                experiment: self.experiment.clone(),
            })?;
        }
        Ok(writer.flush()?)
    }

    /// Also takes in the timings beside the results, if there are any.
    pub fn load_with_timings(path: &Path) -> Result<Self> {
        let (mut results, path) = (Self::load(path)?, Self::locate(path).with_file_name(TIMINGS));
        let Ok(mut reader) = csv::Reader::from_path(&path) else { return Ok(results) };
        let mut lines = reader.deserialize::<Line>();
        let costs = results.rows.iter().map(|row| {
            let line = lines.next()?.ok()?;
            let is_same = (&line.experiment, line.k) == (&results.experiment, row.k)
                && [line.poset, line.strategy]
                    == [&row.poset, &row.strategy].map(|text| spreadsheet_text(text))
                && line.cpu_seconds.is_none_or(|seconds| seconds.is_finite() && seconds >= 0.0);
            let cost = line.cpu_seconds.zip(line.peak_bytes);
            is_same.then(|| {
                cost.map(|(cpu_seconds, bytes)| Cost {
                    cpu_seconds,
                    peak_kilobytes: (bytes >> 10) as u32,
                })
            })
        });
        match costs.collect::<Option<Vec<_>>>() {
            Some(costs) => {
                results.rows.iter_mut().zip(costs).for_each(|(row, cost)| row.cost = cost)
            }
            None => warn(format_args!(
                "{} is not of these results, or was edited; times are left out",
                path.display()
            )),
        }
        Ok(results)
    }
}
