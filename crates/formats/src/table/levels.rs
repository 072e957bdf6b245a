//! Tables in which each row is a path: a level to each column, or all in one cell.

use super::doubts::null_word;
use super::heading::is_number;
use super::rows::TITLE_ROWS;
use super::survey::Survey;
use super::words::{Role, mentions};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::paths::{self, ARROW};
use std::ops::Range;

/// Empty cells at the start of a row stand for those above them, as where cells were merged.
pub(super) fn of_columns(
    survey: &Survey,
    columns: &[usize],
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (rows, root) = (survey.rows, columns[0]);
    let data = data(survey, root, notes, |cell| {
        let next = rows.len() > 1 && rows.cell(1, root).is_empty();
        next || survey.cells(1..rows.len(), root).any(|other| other == cell)
    })?;
    notes.details.push((
        "levels",
        columns.iter().map(|&column| survey.describe(column)).collect::<Vec<_>>().join("; "),
    ));
    let (mut graph, mut path, mut null) = (Graph::default(), vec![""; columns.len()], None);
    for row in data.filter(|&row| !is_header(survey, row, columns)) {
        let cells = columns.iter().map(|&column| rows.cell(row, column));
        let Some(start) = cells.clone().position(|cell| !cell.is_empty()) else { continue };
        path.splice(start.., cells.skip(start));
        let names: Vec<String> = (path.iter().filter(|name| survey.options.is_node(name)))
            .map(|name| name.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect();
        null = null.or_else(|| path.iter().find_map(|name| null_word(name)));
        if !names.is_empty() {
            let names: Vec<&str> = names.iter().map(String::as_str).collect();
            paths::add_levels(&mut graph, &names, ARROW)
                .map_err(|why| Problem::at(rows.line(row), why))?;
        }
    }
    notes.warnings.extend(null);
    Ok(graph)
}

pub(super) fn of_cells(
    survey: &Survey,
    column: usize,
    separator: &str,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let rows = survey.rows;
    let is_code = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit());
    let are_codes = survey.cells(1..rows.len(), column).all(is_code);
    let data = data(survey, column, notes, |cell| {
        cell.contains(separator)
            || are_codes && is_code(cell)
            || survey.cells(1..rows.len(), column).any(|other| other.starts_with(cell))
    })?;
    notes.details.extend([("paths", survey.describe(column)), ("separator", quoted(separator))]);
    // A path says what it is, but a code needs its name.
    let others = || {
        (0..survey.columns.len())
            .filter(|&other| other != column && !survey.columns[other].is_numeric())
    };
    let named = others().find(|&other| {
        survey.columns[other].role == Role::Name || mentions(survey.name(other), "description")
    });
    let title = named
        .or_else(|| others().find(|&other| other > column).filter(|_| are_codes))
        .filter(|_| separator != ARROW);
    let mut graph = Graph::default();
    for row in data.filter(|&row| !is_header(survey, row, &[column])) {
        let cell = rows.cell(row, column);
        if survey.options.is_node(cell) && cell != separator {
            let v = paths::add(&mut graph, cell, separator)
                .map_err(|why| Problem::at(rows.line(row), why))?;
            let words = title
                .map_or(0..0, |title| title..if rows.spaced { rows.width(row) } else { title + 1 });
            graph.set_title(
                v,
                &words.map(|word| rows.cell(row, word)).collect::<Vec<_>>().join(" "),
            );
        }
    }
    Ok(graph)
}

/// The rows after any header. Where no word has shown one, the first row must show what it is.
fn data(
    survey: &Survey,
    column: usize,
    notes: &mut Notes,
    is_data: impl Fn(&str) -> bool,
) -> Result<Range<usize>, Problem> {
    let rows = survey.rows;
    let is_above_numbers = |column| {
        !is_number(rows.cell(0, column))
            && !rows.cell(0, column).is_empty()
            && rows.len() > 1
            && survey
                .cells(1..rows.len().min(TITLE_ROWS), column)
                .all(|cell| cell.starts_with(|c: char| c.is_ascii_digit()))
    };
    let header = match survey.header {
        None if survey.options.header == Some(false)
            || rows.len() == 1
            || is_data(rows.cell(0, column)) =>
        {
            None
        }
        None if (0..rows.width(0).min(rows.width(1))).any(is_above_numbers) => Some(0),
        None if rows.row(0).any(is_number) => None,
        None => {
            let message = format!(
                "{} could be a header or data; set header = true or header = false",
                quoted(rows.cell(0, column))
            );
            return Err(Problem::at(rows.line(0), message));
        }
        known => known,
    };
    notes
        .details
        .push(("header", header.map_or("none".into(), |row| format!("line {}", rows.line(row)))));
    Ok(header.map_or(0, |row| row + 1)..rows.len())
}

/// Files that were joined end to end have their header again and again.
fn is_header(survey: &Survey, row: usize, columns: &[usize]) -> bool {
    survey.header.is_some()
        && columns.iter().all(|&column| survey.rows.cell(row, column) == survey.name(column))
}
