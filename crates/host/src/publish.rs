//! Results and their reports, into a folder and onto the terminal.

use crate::outputs::{self, Kind, Outputs, Owner};
use anyhow::Result;
use posetbench_experiment::Plan;
use posetbench_report::{Drawn, Report};
use posetbench_results::view::View;
use posetbench_results::{FILE_NAME, Results, TIMINGS};
use posetbench_text::{paths, say, tell};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::ExitCode;

/// What is said once every file is in place.
pub const DONE: &str = "Results and report.html are in";

/// A run that flags describe, as a config.
pub const CONFIG: &str = "config.toml";
pub const VIEWS: &str = "views/";
const CSV: &str = "results.csv";
const MARKDOWN: &str = "report.md";
const LATEX: &str = "tables.tex";
const HTML: &str = "report.html";
const VIEW_FILES: [(&str, Kind); 3] =
    [("csv", Kind::ViewCsv), ("svg", Kind::Plot), ("tex", Kind::Latex)];

/// Makes the folder, and refuses one with files in the way before any time is spent on cells.
pub fn prepare(views: &[View], out: &Path) -> Result<()> {
    outputs::create_folder(out)?;
    let files = [
        (FILE_NAME, Kind::Results),
        (CSV, Kind::Csv),
        (TIMINGS, Kind::Timings),
        (MARKDOWN, Kind::Markdown),
        (LATEX, Kind::Latex),
        (HTML, Kind::Html),
    ];
    for (view, (ending, kind)) in views.iter().flat_map(|view| VIEW_FILES.map(|own| (view, own))) {
        outputs::claim(out, &format!("{VIEWS}{}.{ending}", view.name), kind)?;
    }
    files.into_iter().try_for_each(|(name, kind)| outputs::claim(out, name, kind))
}

pub fn config(plan: &Plan, out: &Path) -> Result<()> {
    let mut outputs = Outputs::new(out)?;
    outputs.add(CONFIG, Kind::Config, &plan.config.text)?;
    outputs.commit()
}

/// Saves results with their reports, prints the tables, and gives the exit status that they call for.
pub fn finish(results: &Results, out: &Path, tally: &str, with_details: bool) -> Result<ExitCode> {
    say(save(results, out, Outputs::new(out)?)?.for_terminal(with_details));
    Ok(conclude(results, out, tally))
}

pub fn save<'a>(results: &'a Results, out: &Path, mut outputs: Outputs) -> Result<Report<'a>> {
    outputs.add_with(FILE_NAME, Kind::Results, |file| results.save(file))?;
    outputs.add_with(TIMINGS, Kind::Timings, |file| results.save_timings(file))?;
    reports(results, out, outputs)
}

pub fn conclude(results: &Results, out: &Path, tally: &str) -> ExitCode {
    tell(format_args!("{tally} {DONE} {}", out.display()));
    ExitCode::from(u8::from(results.has_failures()))
}

/// Adds every format to the outputs for `folder`, and commits them.
pub fn reports<'a>(
    results: &'a Results,
    folder: &Path,
    mut outputs: Outputs,
) -> Result<Report<'a>> {
    let report = Report::new(results)?;
    outputs.add_with(CSV, Kind::Csv, |file| report.write_csv(file))?;
    outputs.add(MARKDOWN, Kind::Markdown, &report.markdown())?;
    outputs.add(LATEX, Kind::Latex, &report.latex())?;
    outputs.add(HTML, Kind::Html, &report.html())?;
    report.views().try_for_each(|view| add_view(&mut outputs, VIEWS, view))?;
    commit_with_plots(&Vec::from_iter(report.plots()), folder, outputs)?;
    Ok(report)
}

/// Writes only a `report.md` that is arranged by the claims of the paper, and its plots.
pub fn by_claim(results: &Results, folder: &Path) -> Result<()> {
    let (report, mut outputs) = (Report::new(results)?, Outputs::new(folder)?);
    let (text, plots) = report.by_claim()?;
    outputs.add(MARKDOWN, Kind::Markdown, &text)?;
    commit_with_plots(&plots, folder, outputs)
}

pub fn add_view(outputs: &mut Outputs, folder: &str, view: &Drawn) -> Result<()> {
    let mut files = VIEW_FILES.into_iter().zip([view.csv()?, view.svg.clone(), view.latex()]);
    files.try_for_each(|((ending, kind), text)| {
        outputs.add(&format!("{folder}{}.{ending}", view.figure.name), kind, &text)
    })
}

/// Also removes the views of the report that this one replaces, unless they have been edited.
fn commit_with_plots(plots: &[&Drawn], folder: &Path, mut outputs: Outputs) -> Result<()> {
    for plot in plots {
        outputs.add(&format!("{}.svg", plot.figure.name), Kind::Plot, &plot.svg)?;
    }
    let earlier = std::fs::read_to_string(folder.join(MARKDOWN)).unwrap_or_default();
    let links = earlier.split("](").skip(1).filter_map(|rest| rest.split_once(".svg)"));
    let names = links
        .map(|link| link.0.trim_start_matches(VIEWS))
        .filter(|name| *name == paths::safe_name(name));
    for name in BTreeSet::from_iter(names) {
        let views = VIEW_FILES.map(|(ending, kind)| (format!("{VIEWS}{name}.{ending}"), kind));
        for (file, kind) in views.into_iter().chain([(format!("{name}.svg"), Kind::Plot)]) {
            if !outputs.has(&file)
                && matches!(kind.owner(folder, &file), Owner::Posetbench | Owner::Unsealed)
            {
                outputs.remove(&file);
            }
        }
    }
    outputs.commit()
}
