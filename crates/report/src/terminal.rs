//! What a run prints: a table for each family, a legend, and last the answer.

use crate::summary::Summary;
use crate::table::{Cell, Column, Table};
use crate::text::table;
use crate::{findings, legend, tables};
use posetbench_results::RULE_PARAMS;
use posetbench_results::text::{decimals, printable, wrap};

pub(crate) fn render(report: &Summary, with_details: bool) -> String {
    let full = Vec::from_iter(report.tables.iter().map(|table| &table.1));
    let is_brief = |column: &Column| {
        !column.group.is_empty()
            || ["poset", "k", "optimum", "f"]
                .iter()
                .chain(&RULE_PARAMS)
                .any(|name| *name == column.name)
    };
    let brief = Vec::from_iter(full.iter().map(|own| shortened(own.select(is_brief))));
    let facts =
        Vec::from_iter(full.iter().filter(|_| with_details).map(|own| Table {
            title: String::new(),
            ..own.select(|column| column.group.is_empty())
        }));

    // All tables of a run take the first layout in which each is whole.
    let is_whole = |texts: &Vec<String>| {
        report.results.strategies.len() <= tables::SIDE_BY_SIDE
            && texts.iter().all(|text| !is_split(text))
    };
    let flat = Some(brief.iter().map(table).collect()).filter(is_whole);
    let headed = || {
        Some(
            brief
                .iter()
                .zip(&full)
                .map(|(brief, full)| headed(brief, |at| sized(full, at)))
                .collect(),
        )
        .filter(is_whole)
    };
    let shown = flat
        .or_else(headed)
        .unwrap_or_else(|| full.iter().map(|own| table(&tables::turned(own))).collect());
    let mut parts = Vec::new();
    for (at, text) in shown.into_iter().enumerate() {
        parts.extend([text].into_iter().chain(facts.get(at).map(fitted)));
    }

    let mut entries = legend::entries(&Vec::from_iter(brief.iter().chain(&facts)));
    entries
        .extend(legend::has_best(&full).then_some(("*", "The best figure for that poset and k.")));
    parts.push(
        Vec::from_iter(
            entries.iter().map(|(term, meaning)| wrap(&format!("{term:11}{meaning}"), 11)),
        )
        .join("\n"),
    );
    parts.push(Vec::from_iter(report.remarks.iter().map(|remark| wrap(remark, 4))).join("\n"));
    if with_details {
        let (ranking, legend) = report.ranking_with_times();
        parts.extend([fitted(ranking), wrap(&legend, 0)]);
    }
    parts.extend([wrap(&report.findings[0], 0), fitted(&report.winners)]);
    let hint = (!with_details).then(|| {
        "--details adds the size of each poset, the least average, and a ranking with times.".into()
    });
    let closing = [findings::winners_legend(&report.standings).into()]
        .into_iter()
        .chain(hint)
        .chain(findings::alarms(report.results));
    parts.push(Vec::from_iter(closing.map(|line: String| wrap(&line, 0))).join("\n"));
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// From 1000 up, means lose the decimals that tell none apart, which keeps five strategies side by side.
fn shortened(mut own: Table) -> Table {
    let mean = |(cell, column): (&Cell, &Column)| {
        cell.text.parse::<f64>().ok().filter(|_| !column.group.is_empty())
    };
    for row in &mut own.rows {
        let means = Vec::from_iter(row.iter().zip(&own.columns).map(mean));
        let large = |mean: &Option<f64>| mean.filter(|&mean| mean >= 1000.0);
        if decimals([means.iter().filter_map(large)], 0) == 0 {
            for (cell, mean) in row.iter_mut().zip(&means) {
                large(mean).inspect(|mean| cell.text = format!("{mean:.0}"));
            }
        }
    }
    own
}

/// The table whole, if moving its first column out of the way makes it so.
fn fitted(own: &Table) -> String {
    let flat = table(own);
    if is_split(&flat) { headed(own, |at| own.rows[at][0].text.clone()) } else { flat }
}

fn is_split(text: &str) -> bool {
    text.contains("\n\n")
}

/// The table without its first column. Where that changes, a line above the row gives its `heading`.
fn headed(own: &Table, heading: impl Fn(usize) -> String) -> String {
    let mut rest = own.select(|column| column.name != own.columns[0].name);
    rest.keys -= 1;
    let text = table(&rest);
    if is_split(&text) {
        return table(own);
    }
    let mut lines = Vec::from_iter(text.lines().map(String::from));
    let (start, key) = (lines.len() - own.rows.len(), |at: usize| &own.rows[at][0].text);
    for at in
        (0..own.rows.len()).filter(|&at| at == 0 || !key(at).is_empty() && key(at) != key(at - 1))
    {
        lines[start + at].insert_str(0, &(printable(&heading(at)) + "\n"));
    }
    lines.join("\n")
}

/// A row's poset, with its size.
fn sized(full: &Table, at: usize) -> String {
    let fact = |name: &str| {
        full.columns
            .iter()
            .position(|column| column.name == name)
            .map_or("", |column| &full.rows[at][column].text)
    };
    format!("{}: {} nodes, height {}", fact("poset"), fact("nodes"), fact("height"))
}
