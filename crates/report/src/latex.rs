//! The tables for a paper. They need only the booktabs package.

use crate::summary::{Summary, provenance};
use crate::table::{Cell, Table};
use crate::{findings, lines};
use posetbench_results::text::printable;

/// A longer table is split, since a float cannot cross a page.
const ROWS: usize = 40;

pub(crate) fn render(report: &Summary) -> String {
    let mut comments = vec![
        "Needs \\usepackage{booktabs}. Bold marks the best of a line.".into(),
        lines::LEGEND.into(),
    ];
    comments.extend(findings::claims(report.results));
    comments.extend(provenance(report.results).into_iter().chain(report.remarks.iter().cloned()));
    comments.extend(report.results.config.lines().map(String::from));
    let mut text: String =
        comments.iter().map(|comment| format!("% {}\n", printable(comment))).collect();
    for table in report.tables.iter().chain([&report.ranking]) {
        table.rows.chunks(ROWS).for_each(|rows| text += &float(table, rows));
    }
    text
}

fn float(table: &Table, rows: &[Vec<Cell>]) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let alignment: String =
        table.columns.iter().map(|column| if column.numeric { 'r' } else { 'l' }).collect();
    let mut text = format!(
        "\n\\begin{{table}}\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\\caption{{{}}}\\smallskip\n",
        escaped(&table.title)
    );
    text += &format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
    let groups = table.groups();
    if groups.len() < table.columns.len() {
        let heading = |group: &std::ops::Range<usize>| match &*table.columns[group.start].group {
            "" => String::new(),
            name => format!("\\multicolumn{{{}}}{{c}}{{{}}}", group.len(), escaped(name)),
        };
        text += &line(groups.iter().map(heading).collect());
        text.extend(
            groups
                .iter()
                .filter(|group| group.len() > 1)
                .map(|group| format!("\\cmidrule(lr){{{}-{}}}\n", group.start + 1, group.end)),
        );
    }
    let name = |name: &str| {
        if ["k", "n", "f"].contains(&name) { format!("${name}$") } else { escaped(name) }
    };
    text += &line(table.columns.iter().map(|column| name(&column.name)).collect());
    text += "\\midrule\n";
    for row in rows {
        text += &line(
            row.iter()
                .map(|cell| {
                    if cell.best {
                        format!("\\textbf{{{}}}", escaped(&cell.text))
                    } else {
                        escaped(&cell.text)
                    }
                })
                .collect(),
        );
    }
    text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for c in printable(text).chars() {
        match c {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', c]),
            // After \\, a bracket or a star would be taken for an argument.
            '[' | '*' => escaped.extend(['{', c, '}']),
            '-' | '`' | '\'' if escaped.ends_with([c, '!', '?']) => escaped.extend(['{', '}', c]),
            '\\' => escaped += "\\textbackslash{}",
            '~' => escaped += "\\textasciitilde{}",
            '^' => escaped += "\\textasciicircum{}",
            '<' => escaped += "\\textless{}",
            '>' => escaped += "\\textgreater{}",
            '|' => escaped += "\\textbar{}",
            'ℓ' => escaped += "$\\ell$",
            '×' => escaped += "$\\times$",
            '∞' => escaped += "$\\infty$",
            '≥' => escaped += "$\\geq$",
            '†' => escaped += "$\\dagger$",
            '–' => escaped += "--",
            _ => escaped.push(c),
        }
    }
    escaped
}
