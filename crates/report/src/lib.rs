//! Results in, tables and plots out. Renderers read results and nothing else, and write no file.

mod answer;
mod booktabs;
mod cells;
mod compare;
mod csv;
mod default_views;
mod figures;
mod findings;
pub mod hasse;
mod html;
mod latex;
mod leaders;
mod legend;
mod lines;
mod markdown;
mod paper;
mod ranking;
mod remarks;
mod score;
mod summary;
mod table;
mod tables;
mod terminal;
mod tex_maths;
mod tex_text;
mod text;
mod varied;
pub mod versus;

pub use compare::{Comparison, compare};
pub use figures::Drawn;
pub use score::{Entrant, Leaderboard, ScoredCell};
pub use table::Table;
pub use text::table as plain_table;

use anyhow::Result;
use posetbench_results::Results;
use posetbench_views::{Rows, figure};
use std::io::Write;

/// The views that a report on these games has by default, if each gets figures.
pub fn default_view_names(results: &Results) -> Vec<String> {
    default_views::all(results).0.into_iter().map(|chosen| chosen.view.name).collect()
}

/// Which of the default views a report has.
#[derive(Clone, Copy, PartialEq)]
pub enum Plots {
    All,
    /// Only the one that is about all families.
    Profile,
}

/// The results of a run, ready to be shown in any format.
pub struct Report<'a> {
    summary: summary::Summary<'a>,
    /// The config's own views, and then the default ones.
    views: Vec<summary::Placed<'a>>,
    timed_views: Vec<summary::Placed<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(results: &'a Results, plots: Plots) -> Result<Self> {
        let draw = |chosen: Vec<default_views::Chosen<'a>>| {
            let mut placed = Vec::new();
            for chosen in chosen {
                // A parameter whose name is no word cannot be in a measure, and gets no plot.
                if let Ok(mut figure) = figure(&chosen.view, &Rows::of(results, chosen.games))
                    && !figure.is_empty()
                {
                    // Its words hold names from the data.
                    figure.written.clear();
                    figure.series.iter_mut().for_each(|series| series.written = None);
                    placed.push((Some(chosen.family), Drawn::new(figure)?));
                }
            }
            anyhow::Ok(placed)
        };
        let rows = Rows::all(results);
        let own = results.views.iter().map(|view| Ok((None, Drawn::new(figure(view, &rows)?)?)));
        let mut views = own.collect::<Result<Vec<_>>>()?;
        let are_all = plots == Plots::All;
        let wanted = |chosen: Vec<default_views::Chosen<'a>>| {
            chosen.into_iter().filter(|chosen| are_all || chosen.family.is_empty()).collect()
        };
        let (defaults, mut omissions) = default_views::all(results);
        views.extend(draw(wanted(defaults))?);
        omissions.retain(|_| are_all);
        let summary = summary::Summary::new(results, &lines::summarise(results), omissions);
        Ok(Self {
            summary,
            views,
            timed_views: draw(wanted(default_views::against_time(results)))?,
        })
    }

    /// Markdown that is arranged by the claims of the paper, and its plots.
    pub fn by_claim(&self) -> Result<(String, Vec<&Drawn>)> {
        let plots = Vec::from_iter(
            self.plots().filter(|own| own.figure.name.starts_with("tree-growth-")).take(12),
        );
        Ok((paper::render(self.summary.results, &plots)?, plots))
    }

    pub fn for_terminal(&self, with_details: bool) -> String {
        terminal::render(&self.summary, with_details)
    }

    pub fn markdown(&self) -> String {
        markdown::render(&self.summary, &self.views)
    }

    pub fn latex(&self) -> String {
        latex::render(&self.summary)
    }

    pub fn html(&self) -> Result<String> {
        html::render(&self.summary, &self.views, &self.timed_views)
    }

    pub fn write_csv(&self, file: &mut dyn Write) -> Result<()> {
        csv::write(self.summary.results, file)
    }

    pub fn views(&self) -> impl Iterator<Item = &Drawn> {
        self.views.iter().map(|view| &view.1)
    }

    /// The default views, whose pictures the Markdown expects beside it.
    pub fn plots(&self) -> impl Iterator<Item = &Drawn> {
        self.views.iter().filter(|view| view.0.is_some()).map(|view| &view.1)
    }
}
