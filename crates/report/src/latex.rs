//! The tables for a paper. They need only the booktabs package.

use crate::booktabs::{floats, joined};
use crate::findings;
use crate::summary::{Summary, provenance};
use posetbench_results::text::printable;

pub(crate) fn render(report: &Summary) -> String {
    let mut comments = vec![
        "Needs \\usepackage{booktabs}. Bold marks the best of a line.".into(),
        "A character that pdflatex lacks is given by its number, as in U+4E2D.".into(),
    ];
    comments.extend(report.legend());
    comments.extend(report.results.readings.iter().cloned());
    comments.extend(findings::claims(report.results));
    comments.extend(provenance(report.results).into_iter().chain(report.remarks.iter().cloned()));
    comments.extend(report.results.config.lines().map(String::from));
    let text: String =
        comments.iter().map(|comment| format!("% {}\n", printable(comment))).collect();
    let floats =
        report.tables.iter().map(|table| &table.1).chain([&report.ranking]).flat_map(floats);
    text + &joined(floats)
}
