//! A table as LaTeX floats. They need only the booktabs package.

use crate::table::{Cell, Table};
use crate::tex_text::{escaped, width};
use crate::text::heading_lines;
use posetbench_results::text::printable;
use std::ops::Range;

/// A longer table is split, since a float cannot cross a page.
const LINES: usize = 42;
/// The text of an `article`, in points.
const WIDTH: f64 = 345.0;
/// LaTeX gives up when too many floats wait for a page.
const FLOATS: usize = 12;

pub(crate) fn joined(floats: impl IntoIterator<Item = String>) -> String {
    let cleared = |(count, float): (usize, String)| {
        if count > 0 && count % FLOATS == 0 { format!("\n\\clearpage\n{float}") } else { float }
    };
    floats.into_iter().enumerate().map(cleared).collect()
}

/// Long text is broken into lines.
fn set(text: &str, is_bold: bool) -> String {
    let bold = |line: String| {
        if is_bold { format!("\\textbf{{{}}}", escaped(&line)) } else { escaped(&line) }
    };
    match &Vec::from_iter(lines_of(text).map(bold))[..] {
        [] => String::new(),
        [line] => line.clone(),
        lines => format!("\\shortstack[l]{{{}}}", lines.join("\\\\")),
    }
}

fn lines_of(text: &str) -> impl Iterator<Item = String> {
    Vec::from_iter(heading_lines(&printable(text), 20)).into_iter().flat_map(|line| {
        // Twenty characters are too many where each is wide.
        let letters = Vec::from_iter(line.chars());
        let each = if width(&line) > 115.0 { 3 } else { letters.len().max(1) };
        Vec::from_iter(letters.chunks(each).map(String::from_iter))
    })
}

fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> f64 {
    texts.flat_map(lines_of).map(|line| width(&line) + 6.0).fold(0.0, f64::max)
}

/// A table that is too wide is split, and each part repeats the key columns.
pub(crate) fn floats(table: &Table) -> Vec<String> {
    let column = |at: usize| {
        widest(table.rows.iter().map(|row| &*row[at].text).chain([&*table.columns[at].name]))
    };
    let group = |group: &Range<usize>| {
        group
            .clone()
            .map(column)
            .sum::<f64>()
            .max(widest([&*table.columns[group.start].group].into_iter()))
    };
    let groups = table.groups();
    let (keys, rest) = groups.split_at(table.keys);
    let (room, mut parts) =
        (WIDTH - keys.iter().map(group).sum::<f64>(), Vec::<(f64, Vec<Range<usize>>)>::new());
    for (columns, width) in rest.iter().map(|columns| (columns.clone(), group(columns))) {
        match parts.last_mut() {
            Some((used, part)) if *used + width <= room => {
                *used += width;
                part.push(columns);
            }
            _ => parts.push((width, keys.iter().cloned().chain([columns]).collect())),
        }
    }
    let tallest =
        table.rows.iter().flatten().map(|cell| lines_of(&cell.text).count()).fold(1, usize::max);
    let heading =
        table.columns.iter().map(|column| lines_of(&column.group).count()).max().unwrap_or(0);
    let pages = table.rows.chunks((LINES.saturating_sub(heading) / tallest).max(1));
    pages.flat_map(|rows| parts.iter().map(move |part| float(table, &part.1, rows))).collect()
}

fn float(table: &Table, groups: &[Range<usize>], rows: &[Vec<Cell>]) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let columns = || groups.iter().cloned().flatten();
    let alignment: String =
        columns().map(|at| if table.columns[at].numeric { 'r' } else { 'l' }).collect();
    let mut text = format!(
        "\n\\begin{{table}}[htbp]\n\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\\caption{{{}}}\\smallskip\n",
        escaped(&table.title)
    );
    text += &format!("\\begin{{tabular}}{{{alignment}}}\n\\toprule\n");
    if groups.iter().any(|group| group.len() > 1) {
        let heading = |group: &Range<usize>| match &*table.columns[group.start].group {
            "" => String::new(),
            name => format!("\\multicolumn{{{}}}{{c}}{{{}}}", group.len(), set(name, false)),
        };
        text += &line(groups.iter().map(heading).collect());
        let mut end = 0;
        for group in groups {
            end += group.len();
            text.extend(
                (group.len() > 1)
                    .then(|| format!("\\cmidrule(lr){{{}-{end}}}\n", end + 1 - group.len())),
            );
        }
    }
    let name = |name: &str| {
        if ["k", "f"].contains(&name) { format!("${name}$") } else { set(name, false) }
    };
    text += &line(columns().map(|at| name(&table.columns[at].name)).collect());
    text += "\\midrule\n";
    text.extend(
        rows.iter().map(|row| line(columns().map(|at| set(&row[at].text, row[at].best)).collect())),
    );
    text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n"
}
