//! Tables for a terminal or a pipe: plain text, 100 columns wide.

use crate::table::{Cell, Table};
use posetbench_results::text::{WIDTH, printable};
use std::ops::Range;
use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::style::HorizontalLine;
use tabled::settings::{Alignment, Padding, Style};

/// A longer heading goes on in another line.
const HEADING_WIDTH: usize = 14;
/// A group of columns, set as one.
struct Block {
    heading: String,
    cells: Vec<String>,
    numeric: bool,
    width: usize,
}

/// A table that is too wide is split, and each part repeats the key columns.
pub fn table(table: &Table) -> String {
    let blocks: Vec<Block> =
        table.groups().into_iter().map(|columns| block(table, columns)).collect();
    let (keys, rest) = blocks.split_at(table.keys);
    let width = |blocks: &[&Block]| blocks.iter().map(|block| block.width + 2).sum::<usize>();
    let mut parts: Vec<Vec<&Block>> = vec![keys.iter().collect()];
    for block in rest {
        match parts.last_mut() {
            Some(part) if part.len() == keys.len() || width(part) + block.width <= WIDTH => {
                part.push(block)
            }
            _ => parts.push(keys.iter().chain([block]).collect()),
        }
    }
    let title = if table.title.is_empty() {
        String::new()
    } else {
        format!("{}\n", printable(&table.title))
    };
    title
        + &parts.iter().map(|part| lay_out(part, table.rows.len())).collect::<Vec<_>>().join("\n\n")
}

fn block(table: &Table, columns: Range<usize>) -> Block {
    let first = &table.columns[columns.start];
    let marked = !first.group.is_empty();
    let length = |text: &str| text.chars().count();
    // A status stands alone across its group, so that it does not widen the figures.
    let is_word = |row: &[Cell]| {
        marked
            && row[columns.start].text.contains(char::is_lowercase)
            && !row[columns.start].text.starts_with(char::is_numeric)
    };
    let width_of = |column: usize| {
        let figures =
            table.rows.iter().filter(|row| !is_word(row)).map(|row| length(&row[column].text));
        figures.fold(length(&table.columns[column].name), usize::max)
    };
    let widths: Vec<usize> = columns.clone().map(width_of).collect();
    let join = |texts: Vec<(&str, bool)>| match marked {
        false => printable(texts[0].0),
        true => texts
            .iter()
            .zip(&widths)
            .map(|((text, best), width)| format!("{text:>width$}{}", if *best { '*' } else { ' ' }))
            .collect::<Vec<_>>()
            .join(" "),
    };
    let cell = |row: &Vec<Cell>| {
        let texts = row[columns.clone()].iter().map(|cell| (&*cell.text, cell.best));
        if is_word(row) {
            texts.map(|text| text.0).collect::<Vec<_>>().join(" ").trim().to_owned() + " "
        } else {
            join(texts.collect())
        }
    };
    let mut heading: String = heading_lines(&printable(&first.group), HEADING_WIDTH, WIDTH / 2)
        .into_iter()
        .map(|line| line + " \n")
        .collect();
    heading += &join(columns.clone().map(|column| (&*table.columns[column].name, false)).collect());
    let cells: Vec<String> = table.rows.iter().map(cell).collect();
    let width =
        heading.lines().chain(cells.iter().map(String::as_str)).map(length).max().unwrap_or(0);
    Block { heading, cells, numeric: first.numeric, width }
}

/// Breaks between words, and before a bracket. Only a word of more than `longest` letters is broken,
/// after a sign where it can be.
pub(crate) fn heading_lines(text: &str, width: usize, longest: usize) -> Vec<String> {
    let (mut words, mut lines) = (vec![Vec::new()], Vec::<Vec<char>>::new());
    for letter in text.chars() {
        let last = words.last().and_then(|word: &Vec<char>| word.last());
        if last.is_some_and(|last| [' ', ','].contains(last) && letter != ' ' || letter == '(') {
            words.push(Vec::new());
        }
        words.last_mut().expect("it starts with one").push(letter);
    }
    for word in &words {
        let parts = word.split_inclusive(|letter| word.len() > longest && "-_=/".contains(*letter));
        for part in parts.flat_map(|part| part.chunks(longest)) {
            match lines.last_mut() {
                Some(line) if line.len() + part.len() <= width => line.extend(part),
                _ => lines.push(part.to_vec()),
            }
        }
    }
    lines.into_iter().map(|line| String::from_iter(line).trim_end().to_owned()).collect()
}

fn lay_out(blocks: &[&Block], rows: usize) -> String {
    let mut builder = Builder::default();
    builder.push_record(blocks.iter().map(|block| &block.heading));
    (0..rows).for_each(|row| builder.push_record(blocks.iter().map(|block| &block.cells[row])));
    let mut table = builder.build();
    let rule = HorizontalLine::new('-').intersection(' ');
    table
        .with(Style::empty().vertical(' ').horizontals([(1, rule)]))
        .with(Padding::new(1, 0, 0, 0));
    table.with(Alignment::bottom()).with(tabled::settings::formatting::AlignmentStrategy::PerLine);
    table.modify(Columns::first(), Padding::zero());
    for (index, _) in blocks.iter().enumerate().filter(|(_, block)| block.numeric) {
        table.modify(Columns::one(index), Alignment::right());
    }
    table.to_string().lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}
