//! Results in, tables and plots out. Renderers read results and nothing else, and write no file.

mod chart;
mod charts;
mod compare;
mod csv;
mod findings;
mod group;
pub mod hasse;
mod html;
mod latex;
mod lines;
mod markdown;
mod plot;
mod ranking;
mod remarks;
mod summary;
mod sweeps;
mod table;
mod tables;
mod text;

pub use compare::{Comparison, compare};
pub use table::Table;
pub use text::table as plain_table;

use anyhow::Result;
use posetbench_results::Results;
use std::io::Write;

/// The results of a run, ready to be shown in any format.
pub struct Report<'a> {
    summary: summary::Summary<'a>,
    figures: Vec<(String, chart::Chart)>,
}

impl<'a> Report<'a> {
    pub fn new(results: &'a Results) -> Result<Self> {
        let lines = lines::summarise(results);
        let drawn = charts::charts(results, &lines)
            .into_iter()
            .map(|chart| Ok((plot::draw(&chart)?, chart)));
        Ok(Self {
            summary: summary::Summary::new(results, &lines),
            figures: drawn.collect::<Result<_>>()?,
        })
    }

    pub fn for_terminal(&self) -> String {
        text::render(&self.summary)
    }

    pub fn markdown(&self) -> String {
        markdown::render(&self.summary, &self.figures)
    }

    pub fn latex(&self) -> String {
        latex::render(&self.summary)
    }

    pub fn html(&self) -> String {
        html::render(&self.summary, &self.figures)
    }

    pub fn write_csv(&self, file: &mut dyn Write) -> Result<()> {
        csv::write(self.summary.results, file)
    }

    /// The file name that the Markdown gives each plot, and its SVG.
    pub fn plots(&self) -> impl Iterator<Item = (&str, &str)> {
        self.figures.iter().map(|(svg, chart)| (&*chart.file, &**svg))
    }
}
