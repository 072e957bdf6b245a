//! The report as one page that needs no network.

use crate::lines::on_record;
use crate::summary::{Placed, Summary, provenance};
use crate::table::Table;
use maud::{DOCTYPE, Markup, PreEscaped, html};
use posetbench_results::text::{printable, printable_lines};
use posetbench_results::{Results, Row, claimant};
use serde_json::json;

/// More rows than this would make the page slow to open.
const MAX_ROWS: usize = 100_000;

pub(crate) fn render(report: &Summary, figures: &[&Placed]) -> String {
    let (results, (ranking, legend)) = (report.results, report.ranking_with_times());
    let plots = |family: Option<&str>| {
        html! {
            div.plots {
                @for own in figures.iter().filter(|figure| figure.0 == family).map(|figure| &figure.1) {
                    @if let Some(rows) = &own.table {
                        div.whole { h3 { (own.figure.title) } p.note { (own.figure.subtitle) } (table(rows)) p.note { (own.notes.join(" ")) } }
                    } @else {
                        figure role="img" aria-label={ (own.figure.title) ", " (own.figure.subtitle) } { (PreEscaped(&own.svg)) }
                    }
                }
            }
        }
    };
    let families =
        Vec::from_iter(report.standings.iter().map(|standing| (standing.family, &standing.name)));
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (results.name) " · posetbench" }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                h1 { (results.name) }
                @for reading in &results.readings { p.note { (reading) } }
                div #findings {
                    p { (report.findings[0]) }
                    (table(&report.winners))
                    p.note { (crate::findings::WINNERS_LEGEND) }
                    ul { @for finding in &report.findings[1..] { li.alarm[finding.starts_with("WARNING") || finding.ends_with(" failed.")] { (finding) } } }
                }
                nav {
                    @if !results.views.is_empty() { a href="#views" { "Views" } }
                    a href="#ranking" { "Ranking" }
                    @for (index, (_, name)) in families.iter().enumerate() { a href={ "#family-" (index) } { (name) } }
                    a href="#cells" { "All cells" }
                    a href="#provenance" { "Provenance" }
                }
                @if !results.views.is_empty() { h2 #views { "Views" } (plots(None)) }
                h2 #ranking { "Ranking" }
                div.beside { div { (table(ranking)) p.note { (legend) } } (plots(Some(""))) }
                @for (index, (family, name)) in families.iter().enumerate() {
                    h2 id={ "family-" (index) } { (name) }
                    (plots(Some(family)))
                }
                @if !report.remarks.is_empty() {
                    h2 { "Remarks" }
                    ul.remarks { @for remark in &report.remarks { li { (remark) } } }
                }
                (cells(results))
                h2 #provenance { "Provenance" }
                ul { @for fact in provenance(results) { li { (fact) } } li { "experiment " (results.experiment) } }
                pre { (results.config) }
                script { (PreEscaped(include_str!("page.js"))) }
            }
        }
    };
    // Done to the whole page, so that no field can be forgotten.
    printable_lines(&page.into_string())
}

fn table(table: &Table) -> Markup {
    html! {
        div.scroll { table {
            thead { tr { @for column in &table.columns { th.number[column.numeric] { (column.name) } } } }
            tbody { @for row in &table.rows {
                tr { @for (cell, column) in row.iter().zip(&table.columns) { td.number[column.numeric] { (cell.text) } } }
            } }
        } }
    }
}

/// The rows go in as data, and the script shows a page of them at a time.
fn cells(results: &Results) -> Markup {
    let plain = |row: &&Row| row.message.is_none();
    let mut room = MAX_ROWS.saturating_sub(results.rows.iter().filter(|row| !plain(row)).count());
    let whole = |cost: f64| if cost.fract() == 0.0 { json!(cost as u64) } else { json!(cost) };
    let games = results.rows.chunk_by(Row::same_game);
    let kept = (games.flat_map(|game| game.iter().map(move |row| (row, game))))
        .filter(|(row, _)| !plain(row) || room.checked_sub(1).map(|left| room = left).is_some());
    let data: Vec<String> = (kept.take(MAX_ROWS))
        .map(|(r, game)| {
            json!([
                printable(&r.poset),
                r.k,
                r.nodes,
                printable(&r.strategy),
                r.status,
                r.worst_cost.map(whole),
                r.expected_cost.map(|mean| (mean * 1e3).round() / 1e3),
                whole(r.cost_bound),
                r.plain_f(),
                claimant(game).map_or(String::new(), |by| format!(
                    "≥{} by {}",
                    r.lower_bound,
                    printable(by)
                )),
                r.message.as_deref().map(printable_lines),
                on_record(r).map(|[worst, mean]| format!("{worst}; average {mean}"))
            ])
            .to_string()
        })
        .collect();
    html! {
        h2 #cells { "All cells" }
        p.note {
            "Click a heading to sort. A cell is " b { "optimal" } " if its worst case meets the proven bound, " b { "beaten" }
            " if another strategy needs fewer queries, and " b { "unproven" } " if it is the best found but above the bound."
            @if results.rows.iter().any(Row::is_priced) { " Where a game has costs, its figures are costs." }
            @if data.len() < results.rows.len() {
                " This table holds " (data.len()) " of the " (results.rows.len()) " rows, those with a message first; results.csv has all."
            }
        }
        div.controls {
            input #filter type="search" placeholder="Filter, as in: tree k=3 exact" aria-label="Filter";
            select #state aria-label="State" { option value="" { "every state" } }
            button #previous { "Previous" }
            button #next { "Next" }
            span #count aria-live="polite" {}
        }
        noscript { p { "This table needs JavaScript; results.csv holds the same rows." } }
        div.scroll { table #rows { thead { tr {} } tbody {} } }
        // With `<` escaped, no label can close the element.
        script #data type="application/json" { (PreEscaped(format!("[{}]", data.join(",")).replace('<', "\\u003c"))) }
    }
}
