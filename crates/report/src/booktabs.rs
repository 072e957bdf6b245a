//! A table as LaTeX floats that fit an article of one column or of two. They need only the booktabs package.

use crate::table::{Cell, Table};
use crate::tex_maths::with_maths;
use crate::tex_text::{COLUMN_WIDTH, FONT, TEXT_WIDTH, escaped, lines_of, width};
use std::ops::Range;

/// A longer table is split, since a float cannot cross a page.
const LINES: usize = 42;
/// LaTeX gives up when too many floats wait for a page.
const FLOATS: usize = 12;
/// How much wider bold type is.
const BOLD: f64 = 1.15;
/// The letters in a line of a cell, and of a heading.
const CELL: usize = 30;
const HEADING: usize = 9;

pub(crate) fn joined(floats: impl IntoIterator<Item = String>) -> String {
    let cleared = |(count, float): (usize, String)| {
        if count > 0 && count % FLOATS == 0 { format!("\n\\clearpage\n{float}") } else { float }
    };
    floats.into_iter().enumerate().map(cleared).collect()
}

fn stacked(lines: Vec<String>, alignment: char) -> String {
    match &lines[..] {
        [] => String::new(),
        [line] => line.clone(),
        lines => format!("\\shortstack[{alignment}]{{{}}}", lines.join("\\strut\\\\") + "\\strut"),
    }
}

fn set(Cell { text, best }: &Cell) -> String {
    let line = |line: String| {
        if *best { format!("\\textbf{{{}}}", escaped(&line)) } else { escaped(&line) }
    };
    stacked(lines_of(text, CELL).into_iter().map(line).collect(), 'l')
}

/// A heading with maths is not broken, as that could part a formula.
fn heading_lines(table: &Table, name: &str, letters: usize) -> Vec<String> {
    let has_maths = with_maths(name, &table.written[1]) != escaped(name);
    if has_maths { vec![name.into()] } else { lines_of(name, letters) }
}

fn heading(table: &Table, name: &str, letters: usize, alignment: char) -> String {
    let line = |line: String| {
        if ["k", "f"].contains(&name) {
            format!("${line}$")
        } else {
            with_maths(&line, &table.written[1])
        }
    };
    stacked(heading_lines(table, name, letters).into_iter().map(line).collect(), alignment)
}

fn widest(lines: impl IntoIterator<Item = String>) -> f64 {
    lines.into_iter().map(|line| width(&line) + 6.0).fold(0.0, f64::max)
}

/// The groups of columns that one float has.
struct Part {
    groups: Vec<Range<usize>>,
    width: f64,
}

/// With `is_headed`, the first column is left to lines of their own above its rows. Columns that are
/// still too many are shared evenly among parts, each of which repeats the keys.
fn parts(table: &Table, is_headed: bool) -> Vec<Part> {
    let column = |at: usize| {
        let cell = |row: &Vec<Cell>| {
            widest(lines_of(&row[at].text, CELL)) * if row[at].best { BOLD } else { 1.0 }
        };
        table
            .rows
            .iter()
            .map(cell)
            .fold(widest(heading_lines(table, &table.columns[at].name, HEADING)), f64::max)
    };
    let sized = |group: Range<usize>| {
        let above = widest(heading_lines(table, &table.columns[group.start].group, 2 * HEADING));
        (group.clone().map(column).sum::<f64>().max(above), group)
    };
    let all = Vec::from_iter(table.groups().into_iter().map(sized));
    let (keys, rest) = (&all[usize::from(is_headed)..table.keys], &all[table.keys..]);
    let within = |room: f64| {
        let bare = || Part {
            groups: keys.iter().map(|own| own.1.clone()).collect(),
            width: keys.iter().map(|own| own.0).sum(),
        };
        let mut parts = vec![bare()];
        for (width, group) in rest {
            let last = &parts[parts.len() - 1];
            parts.extend((last.groups.len() > keys.len() && last.width + width > room).then(bare));
            let last = parts.last_mut().expect("it starts with one");
            last.groups.push(group.clone());
            last.width += width;
        }
        parts
    };
    let fewest = within(TEXT_WIDTH).len();
    let rooms = (0..=40).rev().map(|less| TEXT_WIDTH - 5.0 * f64::from(less));
    rooms.map(within).find(|parts| parts.len() == fewest).expect("the last room gives that many")
}

/// Whether its first column gives way to lines above the rows, and its parts.
fn layout(table: &Table) -> (bool, Vec<Part>) {
    let demand = |parts: &[Part]| (parts.iter().any(|part| part.width > TEXT_WIDTH), parts.len());
    let (flat, headed) = (parts(table, false), (table.keys > 1).then(|| parts(table, true)));
    headed
        .filter(|headed| demand(headed) < demand(&flat))
        .map_or((false, flat), |headed| (true, headed))
}

pub(crate) fn is_too_wide(table: &Table) -> bool {
    parts(table, false).len() > 1
}

pub(crate) fn floats(table: &Table) -> Vec<String> {
    let (is_headed, parts) = layout(table);
    let tall = |text: &String| lines_of(text, CELL).len();
    let above = table.columns.iter().map(|column| {
        lines_of(&column.group, 2 * HEADING).len() + lines_of(&column.name, HEADING).len()
    });
    let room = LINES.saturating_sub(above.max().unwrap_or(0) + table.title.len() / 60);
    let height = |row: &[Cell]| {
        row.iter().skip(usize::from(is_headed)).map(|cell| tall(&cell.text)).fold(1, usize::max)
    };
    // The rows of one poset stay on one page if they can.
    let (mut pages, mut used) = (Vec::<Range<usize>>::new(), 0);
    for rows in table
        .rows
        .chunk_by(|a, b| table.keys > 1 && (b[0].text.is_empty() || a[0].text == b[0].text))
    {
        let each = rows.iter().map(|row| height(row)).max().unwrap_or(1);
        for rows in rows.chunks((room.saturating_sub(2) / each).max(1)) {
            let (lines, start) = (
                rows.len() * each + 2 * usize::from(is_headed),
                pages.last().map_or(0, |page| page.end),
            );
            match pages.last_mut().filter(|_| used + lines <= room) {
                Some(page) => (page.end, used) = (start + rows.len(), used + lines),
                None => {
                    pages.push(start..start + rows.len());
                    used = lines;
                }
            }
        }
    }
    let all =
        Vec::from_iter(pages.iter().flat_map(|page| parts.iter().map(move |part| (part, page))));
    let float = |(at, &(part, page)): (usize, &(&Part, &Range<usize>))| {
        let caption = match all.len() {
            1 => String::new(),
            count => format!(" (part {} of {count})", at + 1),
        };
        float(table, part, page.clone(), is_headed, &caption)
    };
    all.iter().enumerate().map(float).collect()
}

fn float(
    table: &Table,
    Part { groups, width }: &Part,
    rows: Range<usize>,
    is_headed: bool,
    part: &str,
) -> String {
    let line = |cells: Vec<String>| cells.join(" & ") + " \\\\\n";
    let columns = || groups.iter().cloned().flatten();
    let alignment = |at: usize| if table.columns[at].numeric { 'r' } else { 'l' };
    // A starred float spans both columns of a page, and is an ordinary one where there is one.
    let (kind, places) =
        if *width <= COLUMN_WIDTH && !is_headed { ("table", "htbp") } else { ("table*", "tp") };
    let mut text = format!(
        "\n\\begin{{{kind}}}[{places}]\n\\centering\n\\caption{{{}{part}}}\\smallskip\n{FONT}\\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{tabular}}{{{}}}\n\\toprule\n",
        with_maths(&table.title, &table.written[0]),
        String::from_iter(columns().map(alignment))
    );
    if groups.iter().any(|group| group.len() > 1) {
        let above = |group: &Range<usize>| match &*table.columns[group.start].group {
            "" => String::new(),
            name => format!(
                "\\multicolumn{{{}}}{{c}}{{{}}}",
                group.len(),
                heading(table, name, 2 * HEADING, 'c')
            ),
        };
        text += &line(groups.iter().map(above).collect());
        let mut end = 0;
        for group in groups {
            end += group.len();
            text.extend(
                (group.len() > 1)
                    .then(|| format!("\\cmidrule(lr){{{}-{end}}}\n", end + 1 - group.len())),
            );
        }
    }
    text += &line(
        columns()
            .map(|at| heading(table, &table.columns[at].name, HEADING, alignment(at)))
            .collect(),
    );
    text += "\\midrule\n";
    // An empty first cell means the same as the one above.
    let key = |at: usize| {
        table.rows[..=at].iter().rev().map(|row| &row[0].text).find(|text| !text.is_empty())
    };
    for at in rows.clone() {
        if let Some(key) =
            key(at).filter(|&own| is_headed && (at == rows.start || key(at - 1) != Some(own)))
        {
            let name = if table.columns[0].numeric {
                format!("{} = {key}", table.columns[0].name)
            } else {
                key.clone()
            };
            let lines =
                lines_of(&name, 56).into_iter().map(|line| with_maths(&line, &table.written[1]));
            text += &format!(
                "\\multicolumn{{{}}}{{l}}{{\\itshape {}}} \\\\\n",
                columns().count(),
                stacked(lines.collect(), 'l')
            );
        }
        text += &line(columns().map(|column| set(&table.rows[at][column])).collect());
    }
    text + &format!("\\bottomrule\n\\end{{tabular}}\n\\end{{{kind}}}\n")
}
