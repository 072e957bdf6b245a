//! Results and their reports, into a folder and onto the terminal.

use crate::files;
use anyhow::Result;
use posetbench_report::Report;
use posetbench_results::{FILE_NAME, Results};
use posetbench_text::{say, tell};
use std::path::Path;
use std::process::ExitCode;

/// Marks the plots that may be deleted when a later run no longer makes them.
const PLOT_MARK: &str = "<!-- posetbench plot -->\n";

/// Saves results with their reports, and gives the exit status that they call for.
pub fn finish(results: &Results, out: &Path, tally: &str) -> Result<ExitCode> {
    let _lock = files::lock(out)?;
    files::replace_with(&out.join(FILE_NAME), |file| results.save(file))?;
    reports(results, out)?;
    tell(format_args!("{tally} Results and report.html are in {}", out.display()));
    Ok(ExitCode::from(u8::from(results.has_failures())))
}

/// Writes every format into `folder`, then prints the tables.
pub fn reports(results: &Results, folder: &Path) -> Result<()> {
    let report = Report::new(results)?;
    files::replace_with(&folder.join("results.csv"), |file| report.write_csv(file))?;
    files::replace(&folder.join("report.md"), &report.markdown())?;
    files::replace(&folder.join("tables.tex"), &report.latex())?;
    files::replace(&folder.join("report.html"), &report.html())?;
    for (name, svg) in report.plots() {
        files::replace(&folder.join(name), &format!("{PLOT_MARK}{svg}"))?;
    }
    for path in std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        let stale = path.extension().is_some_and(|end| end == "svg")
            && !report.plots().any(|plot| path.ends_with(plot.0));
        if stale && std::fs::read_to_string(&path).is_ok_and(|svg| svg.starts_with(PLOT_MARK)) {
            std::fs::remove_file(path)?;
        }
    }
    say(report.for_terminal());
    Ok(())
}
