//! Results and their reports, into a folder.

use crate::outputs::{Outputs, create_folder};
use anyhow::Result;
use posetbench_experiment::Grid;
use posetbench_report::{Drawn, Plots, Report, default_view_names};
use posetbench_results::{FILE_NAME, Results, TIMINGS};

/// A run that flags describe, as a config.
pub const CONFIG: &str = "config.toml";
pub const VIEWS: &str = "views/";
const CSV: &str = "results.csv";
const MARKDOWN: &str = "report.md";
const LATEX: &str = "tables.tex";
const HTML: &str = "report.html";

/// The files of the view that `stem` names.
pub fn view_files(stem: &str) -> [String; 3] {
    ["csv", "svg", "tex"].map(|ending| format!("{stem}.{ending}"))
}

/// Refuses a folder with files in the way, before any time is spent on cells.
pub fn claim(grid: &Grid, outputs: &mut Outputs) -> Result<()> {
    create_folder(&outputs.folder)?;
    outputs.claim([FILE_NAME, CSV, TIMINGS, MARKDOWN, LATEX, HTML])?;
    let in_views = |name: &str| view_files(&format!("{VIEWS}{name}"));
    outputs.claim(grid.config.experiment.views.iter().flat_map(|view| in_views(&view.name)))?;
    // Naming the default views takes building each poset, so it waits until it can matter.
    if outputs.has_foreign("", |name| name.ends_with(".svg"))
        || outputs.has_foreign(VIEWS, |name| !name.starts_with('.'))
    {
        for name in default_view_names(&grid.unplayed()) {
            outputs.claim(in_views(&name).into_iter().chain([format!("{name}.svg")]))?;
        }
    }
    Ok(())
}

pub fn config(grid: &Grid, outputs: &mut Outputs) -> Result<()> {
    outputs.add(CONFIG, &grid.config.text)?;
    outputs.commit()
}

pub fn save<'a>(results: &'a Results, plots: Plots, outputs: &mut Outputs) -> Result<Report<'a>> {
    outputs.add_with(FILE_NAME, |file| results.save(file))?;
    outputs.add_with(TIMINGS, |file| results.save_timings(file))?;
    reports(results, plots, outputs)
}

/// Adds every format to the outputs, and commits them.
pub fn reports<'a>(
    results: &'a Results,
    plots: Plots,
    outputs: &mut Outputs,
) -> Result<Report<'a>> {
    let report = Report::new(results, plots)?;
    outputs.add_with(CSV, |file| report.write_csv(file))?;
    outputs.add(MARKDOWN, &report.markdown())?;
    outputs.add(LATEX, &report.latex())?;
    outputs.add(HTML, &report.html()?)?;
    let views = report.views().map(|view| rendered(VIEWS, view)).collect::<Result<Vec<_>>>()?;
    outputs.replace_views(VIEWS, views.into_iter().flatten().chain(report.plots().map(picture)))?;
    outputs.commit().map(|()| report)
}

/// Writes only a `report.md` that is arranged by the claims of the paper, and its plots.
pub fn by_claim(results: &Results, outputs: &mut Outputs) -> Result<()> {
    let report = Report::new(results, Plots::All)?;
    let (text, plots) = report.by_claim()?;
    outputs.add(MARKDOWN, &text)?;
    outputs.replace_views(VIEWS, plots.into_iter().map(picture))?;
    outputs.commit()
}

pub fn add_view(outputs: &mut Outputs, view: &Drawn) -> Result<()> {
    rendered("", view)?.try_for_each(|(name, text)| outputs.add(&name, &text))
}

/// The name and the text of each of its files.
fn rendered(folder: &str, view: &Drawn) -> Result<impl Iterator<Item = (String, String)> + use<>> {
    let names = view_files(&format!("{folder}{}", view.figure.name));
    Ok(names.into_iter().zip([view.csv()?, view.svg.clone(), view.latex()]))
}

fn picture(plot: &Drawn) -> (String, String) {
    (format!("{}.svg", plot.figure.name), plot.svg.clone())
}
