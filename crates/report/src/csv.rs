//! Every row, for spreadsheets and data frames.

use anyhow::Result;
use posetbench_results::text::spreadsheet_text as text;
use posetbench_results::{Results, Row, claimant};
use std::io::Write;

const COLUMNS: &str = "poset family params nodes covers degree height pointed k strategy status message worst total average \
    max_positives f tau lower_bound optimal group digest seed posetbench strategy_version experiment \
    proven_bound proven_optimal claimed_by expected expected_bound proven_least weights_digest \
    record_worst record_bound record_expected record_expected_bound plan_method bound_method cut_short options \
    batch worst_cost expected_cost worst_rounds cost_bound expected_cost_bound costs_digest";

pub fn write(results: &Results, file: &mut dyn Write) -> Result<()> {
    let mut writer = csv::Writer::from_writer(file);
    writer.write_record(COLUMNS.split(' '))?;
    let games = results.rows.chunk_by(Row::same_game);
    for (row, game) in games.flat_map(|game| game.iter().map(move |row| (row, game))) {
        let strategy = results.strategies.iter().find(|strategy| strategy.label == *row.strategy);
        writer.serialize((
            (text(&row.poset), text(&row.family), serde_json::to_string(&row.params)?),
            (row.nodes, row.covers, row.degree, row.height, row.pointed, row.k),
            (text(&row.strategy), row.status, row.message.as_deref().map(text)),
            (
                row.worst,
                row.total,
                row.average,
                row.max_positives,
                &row.f,
                row.tau,
                row.lower_bound,
                row.optimal,
            ),
            (text(&row.group), text(&row.digest), results.seed, text(&results.posetbench)),
            (strategy.map(|strategy| text(&strategy.version)), text(&results.experiment)),
            (row.proven_bound, row.is_proven_optimal(), claimant(game).map(text)),
            (
                row.expected,
                row.expected_bound,
                row.is_proven_least(),
                row.weights_digest.as_deref().map(text),
            ),
            (row.record_worst, row.record_bound, row.record_expected, row.record_expected_bound),
            (
                row.plan_method.as_deref().map(text),
                row.bound_method.as_deref().map(text),
                row.cut_short,
                serde_json::to_string(&row.options)?,
            ),
            (
                row.batch,
                row.worst_cost,
                row.expected_cost,
                row.worst_rounds,
                row.cost_bound,
                row.expected_cost_bound,
                row.costs_digest.as_deref().map(text),
            ),
        ))?;
    }
    Ok(writer.flush()?)
}
