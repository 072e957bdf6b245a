//! The report as Markdown, with links to its plots.

use crate::figures::Drawn;
use crate::summary::{Placed, Summary, provenance};
use crate::table::Table;
use crate::{findings, ranking};
use posetbench_results::Results;
use posetbench_results::text::{printable, printable_lines};

pub(crate) fn render(report: &Summary, figures: &[Placed]) -> String {
    let list = |items: &[String]| {
        items.iter().map(|item| format!("- {}", escaped(item))).collect::<Vec<_>>().join("\n")
    };
    let images = |family: &str| {
        Vec::from_iter(
            figures.iter().filter(|own| own.0 == Some(family)).map(|own| view(&own.1, "")),
        )
        .join("\n")
    };
    let mut parts = vec![
        format!("# {}", escaped(&report.results.name)),
        list(&report.results.readings),
        escaped(&report.findings[0]),
        table(&report.winners),
        findings::WINNERS_LEGEND.into(),
        list(&report.findings[1..]),
    ];
    for (_, own) in figures.iter().filter(|figure| figure.0.is_none()) {
        parts.extend([format!("## {}", escaped(&own.figure.title)), view(own, "views/")]);
    }
    parts.extend([table(&report.ranking), ranking::LEGEND.into(), images("")]);
    parts.extend([
        "In the tables below, **bold** marks the best of a line.".into(),
        list(&report.legend()),
    ]);
    for (index, (_, own)) in report.tables.iter().enumerate() {
        parts.extend([table(own)].into_iter().chain(report.plots_after(index).map(images)));
    }
    if !report.remarks.is_empty() {
        parts.extend(["## Remarks".into(), list(&report.remarks)]);
    }
    parts.push(closing(report.results));
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n")
}

/// A table as such, and a plot as its picture in `folder`.
pub(crate) fn view(Drawn { figure, table: own, notes, .. }: &Drawn, folder: &str) -> String {
    let link = format!("[{}]({folder}{}.svg)", escaped(&figure.title), figure.name);
    match own {
        Some(own) => format!(
            "{}\n\n{link} {}",
            table(own),
            escaped(&[&[figure.subtitle.clone()][..], notes].concat().join(" "))
        ),
        None => format!("!{link}"),
    }
}

pub(crate) fn closing(results: &Results) -> String {
    let facts: String =
        provenance(results).iter().map(|fact| format!("- {}\n", escaped(fact))).collect();
    let fence =
        "`".repeat(results.config.split(|c| c != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    format!(
        "## Provenance\n\n{facts}\n{fence}toml\n{}\n{fence}\n",
        printable_lines(results.config.trim_end())
    )
}

pub(crate) fn table(table: &Table) -> String {
    let line = |cells: Vec<String>| format!("\n| {} |", cells.join(" | "));
    let mut text = if table.title.is_empty() {
        String::new()
    } else {
        format!("## {}\n", escaped(&table.title))
    };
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
    text.trim_start().into()
}

pub(crate) fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(&text.replace('\n', " ")).chars() {
        if "\\`*_[]<>|#&~$@".contains(c) || c == '/' && escaped.ends_with(':') {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
