//! The report as Markdown, with links to its plots.

use crate::chart::Chart;
use crate::summary::{Summary, provenance};
use crate::table::Table;
use crate::{lines, ranking};
use posetbench_results::text::printable;

pub(crate) fn render(report: &Summary, figures: &[(String, Chart)]) -> String {
    let list = |items: &[String]| {
        items.iter().map(|item| format!("- {}", escaped(item))).collect::<Vec<_>>().join("\n")
    };
    let images = |family: &str| {
        let own = figures.iter().filter(|figure| figure.1.family == family);
        own.map(|(_, chart)| format!("![{}]({})", escaped(&chart.title), chart.file))
            .collect::<Vec<_>>()
            .join("\n")
    };
    let mut parts = vec![format!("# {}", escaped(&report.results.name)), list(&report.findings)];
    parts.extend([table(&report.ranking), ranking::LEGEND.into(), images("")]);
    parts
        .push(format!("In the tables below, **bold** marks the best of a line. {}", lines::LEGEND));
    for family in &report.tables {
        parts.extend([table(family), images(&family.title)]);
    }
    if !report.remarks.is_empty() {
        parts.extend(["## Remarks".into(), list(&report.remarks)]);
    }
    let config = &report.results.config;
    let fence = "`".repeat(config.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    parts.extend([
        "## Provenance".into(),
        list(&provenance(report.results)),
        format!("{fence}toml\n{}\n{fence}\n", config.trim_end()),
    ]);
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("\n| {} |", cells.join(" | "));
    let mut text = format!("## {}\n", escaped(&table.title));
    text += &line(
        table
            .columns
            .iter()
            .map(|column| escaped(format!("{} {}", column.group, column.name).trim()))
            .collect(),
    );
    text += &line(
        table
            .columns
            .iter()
            .map(|column| if column.numeric { "--:" } else { "---" }.into())
            .collect(),
    );
    for row in &table.rows {
        text += &line(
            row.iter()
                .map(|cell| {
                    if cell.best {
                        format!("**{}**", escaped(&cell.text))
                    } else {
                        escaped(&cell.text)
                    }
                })
                .collect(),
        );
    }
    text
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(&text.replace('\n', " ")).chars() {
        if "\\`*_[]<>|#&~$@".contains(c) || c == '/' && escaped.ends_with(':') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
