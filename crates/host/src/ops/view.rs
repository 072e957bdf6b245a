//! Asking questions of results.

use super::publish::add_view;
use crate::outputs::Outputs;
use anyhow::{Result, anyhow, bail, ensure};
use posetbench_report::{Drawn, versus};
use posetbench_results::view::View;
use posetbench_results::{Results, Row};
use posetbench_text::{suggest, warn};
use posetbench_views::{Measure, Rows, Versus, Vocabulary, figure};
use std::path::Path;

pub const VERSUS: &str = "versus.json";

/// With their timings, if one of the measures needs them.
pub fn load<'a>(path: &Path, mut measures: impl Iterator<Item = &'a str>) -> Result<Results> {
    let is_timed = measures.try_fold(false, |so_far, text| {
        Measure::parse(text).map(|_| text.contains("cpu_seconds") || so_far)
    })?;
    let results = if is_timed { Results::load_with_timings(path) } else { Results::load(path) }?;
    results.caveat().inspect(|caveat| warn(caveat));
    Ok(results)
}

/// Makes a plot or a table. With `out`, its CSV, SVG and LaTeX go into that folder.
pub fn view(results: &Results, view: &View, out: Option<&Path>) -> Result<Drawn> {
    view.check_shape().map_err(|why| anyhow!(why))?;
    let vocabulary = Vocabulary::of(results);
    view.measures().try_for_each(|text| Measure::checked(text, &vocabulary).map(drop))?;
    let drawn = Drawn::new(figure(view, &Rows::all(results))?)?;
    if let Some(mut outputs) = out.map(Outputs::new) {
        add_view(&mut outputs, &drawn)?;
        outputs.commit()?;
    }
    Ok(drawn)
}

/// Compares two strategies game by game, writes [`VERSUS`] into `out`, and returns the verdict as text.
pub fn compare_pair(
    results: &Results,
    labels: [&str; 2],
    [y, filter]: [Option<&str>; 2],
    seed: Option<u64>,
    out: &Path,
) -> Result<String> {
    let vocabulary = Vocabulary::of(results);
    let y = Measure::checked(
        y.unwrap_or(if results.rows.iter().any(Row::is_priced) { "worst_cost" } else { "worst" }),
        &vocabulary,
    )?;
    let filter = filter.map(|text| Measure::checked(text, &vocabulary)).transpose()?;
    let known = Vec::from_iter(results.strategies.iter().map(|strategy| &*strategy.label));
    if let Some(stray) = labels.iter().find(|label| !known.contains(label)) {
        bail!(suggest::unknown("strategy", stray, known));
    }
    let compared =
        Versus::new(&Rows::all(results), labels, &y, filter.as_ref(), seed.unwrap_or(results.seed));
    let why = compared
        .left_out
        .as_ref()
        .map_or("none passes --where".into(), |account| format!("left out are {account}"));
    ensure!(!compared.duels.is_empty(), "there is no game to compare: {why}");
    let mut outputs = Outputs::new(out);
    outputs.add(VERSUS, &format!("{:#}\n", versus::json(&compared, labels, &y.text)))?;
    outputs.commit().map(|()| versus::text(&compared, labels, &y.text))
}
