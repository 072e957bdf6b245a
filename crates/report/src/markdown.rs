//! The report as Markdown, with links to its plots.

use crate::figures::Drawn;
use crate::summary::{Placed, Summary, provenance};
use crate::table::Table;
use crate::{answer, findings, ranking};
use posetbench_results::Results;
use posetbench_results::text::{markdown_text, printable_lines};

pub(crate) fn render(report: &Summary, figures: &[Placed]) -> String {
    let list = |items: &[String]| {
        items.iter().map(|item| format!("- {}", markdown_text(item))).collect::<Vec<_>>().join("\n")
    };
    let images = |family: &str| {
        Vec::from_iter(
            figures
                .iter()
                .filter(|figure| figure.0 == Some(family))
                .map(|figure| view(&figure.1, ""))
                .chain(report.omissions_of(family).map(|own| format!("\n{}", markdown_text(own)))),
        )
        .join("\n")
    };
    let mut parts = vec![
        format!("# {}", markdown_text(&report.results.name)),
        list(&report.results.readings),
        Vec::from_iter(report.answers.iter().map(table)).join("\n\n"),
        if report.answers.is_empty() { String::new() } else { answer::legend(&report.answers) },
        markdown_text(&report.findings[0]),
        table(&report.winners),
        findings::winners_legend(&report.standings).into(),
        list(&report.findings[1..]),
    ];
    for (_, own) in figures.iter().filter(|figure| figure.0.is_none()) {
        parts.extend([format!("## {}", markdown_text(&own.figure.title)), view(own, "views/")]);
    }
    parts.extend([table(&report.ranking), ranking::legend(&report.standings).into(), images("")]);
    parts.extend([report.bold_legend().unwrap_or_default().into(), list(&report.legend())]);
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
    let link = format!("[{}]({folder}{}.svg)", markdown_text(&figure.title), figure.name);
    match own {
        Some(own) => format!(
            "{}\n\n{link} {}",
            table(own),
            markdown_text(&[&[figure.subtitle.clone()][..], notes].concat().join(" "))
        ),
        None => format!("!{link}"),
    }
}

pub(crate) fn closing(results: &Results) -> String {
    let facts: String =
        provenance(results).iter().map(|fact| format!("- {}\n", markdown_text(fact))).collect();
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
        format!("## {}\n", markdown_text(&table.title))
    };
    text += &line(
        table
            .columns
            .iter()
            .map(|column| markdown_text(format!("{} {}", column.group, column.name).trim()))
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
                        format!("**{}**", markdown_text(&cell.text))
                    } else {
                        markdown_text(&cell.text)
                    }
                })
                .collect(),
        );
    }
    text.trim_start().into()
}
