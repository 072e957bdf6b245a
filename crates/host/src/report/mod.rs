//! Everything that is made from results. Renderers read results and nothing else.

mod charts;
mod csv;
mod findings;
pub mod hasse;
mod html;
mod latex;
mod lines;
mod markdown;
mod plot;
mod ranking;
mod remarks;
mod sweeps;
pub mod table;
pub mod text;

use crate::results::Results;
use crate::{files, terminal};
use anyhow::Result;
use std::path::Path;
use table::Table;

/// Marks the plots that may be deleted when a later run no longer makes them.
const PLOT_MARK: &str = "<!-- posetbench plot -->\n";

/// What every format shows.
struct Report<'a> {
    results: &'a Results,
    /// One for each family.
    tables: Vec<Table>,
    ranking: Table,
    findings: Vec<String>,
    /// Failures, caveats and the hardest posets of collections.
    remarks: Vec<String>,
}

/// Writes every format into `folder`, then prints the tables.
pub fn publish(results: &Results, folder: &Path) -> Result<()> {
    let lines = lines::summarise(results);
    let standings = ranking::standings(results);
    let report = Report {
        results,
        tables: lines::tables(results, &lines),
        ranking: ranking::table(&standings),
        findings: findings::findings(results, &standings),
        remarks: remarks::remarks(results),
    };
    let figures = charts::charts(results, &lines)
        .into_iter()
        .map(|chart| Ok((plot::draw(&chart)?, chart)))
        .collect::<Result<Vec<_>>>()?;

    files::replace_with(&folder.join("results.csv"), |file| csv::write(results, file))?;
    files::replace(&folder.join("report.md"), &markdown::render(&report, &figures))?;
    files::replace(&folder.join("tables.tex"), &latex::render(&report))?;
    files::replace(&folder.join("report.html"), &html::render(&report, &figures))?;
    for (svg, chart) in &figures {
        files::replace(&folder.join(&chart.file), &format!("{PLOT_MARK}{svg}"))?;
    }
    for path in std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()) {
        let stale = path.extension().is_some_and(|end| end == "svg")
            && !figures.iter().any(|figure| path.ends_with(&figure.1.file));
        if stale && std::fs::read_to_string(&path).is_ok_and(|svg| svg.starts_with(PLOT_MARK)) {
            std::fs::remove_file(path)?;
        }
    }
    terminal::say(text::render(&report));
    Ok(())
}

/// What produced the results, without anything that differs between machines.
fn provenance(results: &Results) -> Vec<String> {
    let mut facts = vec![format!(
        "posetbench {}, results format {}, seed {}",
        results.posetbench, results.format, results.seed
    )];
    if !results.selection.is_empty() {
        facts.push(format!("only a part of the config: {}", results.selection.join(" ")));
    }
    facts.extend(results.shard.map(|shard| format!("only shard {}/{}", shard.index, shard.count)));
    for strategy in &results.strategies {
        let options: String =
            strategy.options.iter().map(|(name, value)| format!(", {name} = {value}")).collect();
        facts.push(format!(
            "{}: {}{options}",
            strategy.label,
            format!("{} {}", strategy.name, strategy.version).trim()
        ));
    }
    facts
}

/// `items` by `key`, with keys in order of first appearance.
fn grouped<T, K: Eq + std::hash::Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut positions = std::collections::HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(item);
    }
    groups
}
