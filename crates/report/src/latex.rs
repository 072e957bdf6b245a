//! The tables for a paper. They need only the booktabs package.

use crate::booktabs::{floats, is_too_wide, joined};
use crate::summary::{Summary, provenance};
use crate::table::Table;
use crate::{findings, tables};
use posetbench_results::text::printable;

pub(crate) fn render(report: &Summary) -> String {
    let mut comments = vec![
        format!("Needs \\usepackage{{booktabs}}. {}", report.bold_legend().unwrap_or_default())
            .trim_end()
            .into(),
        "A character that pdflatex lacks is given by its number, as in U+4E2D.".into(),
    ];
    comments.extend(report.legend());
    comments.extend(report.results.readings.iter().cloned());
    comments.extend(findings::claims(report.results));
    comments.extend(provenance(report.results).into_iter().chain(report.remarks.iter().cloned()));
    comments.extend(report.results.config.lines().map(String::from));
    let text: String =
        comments.iter().map(|comment| format!("% {}\n", printable(comment))).collect();
    let of_family = |table: &Table| {
        let table = table.with_unit().without_common_poset();
        if is_too_wide(&table) {
            tables::by_measure(&table).iter().flat_map(floats).collect()
        } else {
            floats(&table)
        }
    };
    text + &joined(
        report.tables.iter().flat_map(|table| of_family(&table.1)).chain(floats(&report.ranking)),
    )
}
