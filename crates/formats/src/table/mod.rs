//! Tables: of edges, of levels or of paths, with whitespace, commas, tabs or semicolons.

mod by_cells;
mod by_words;
mod choice;
mod columns;
mod delimiter;
mod doubts;
mod edges;
mod first_rows;
mod heading;
mod layout;
mod levels;
mod rows;
mod shapes;
mod survey;
mod weights;
mod words;

pub(crate) use rows::Rows;
pub(crate) use weights::weights;
pub(crate) use words::{Role, role};

use crate::document::Notes;
use crate::error::Problem;
use crate::graph::Graph;
use crate::options::{Column, Delimiter, Format, ReadOptions};
use crate::paths::SEPARATORS;
use crate::write::MARKER;
use choice::{Direction, Reading};
use survey::Survey;

pub(crate) fn parse(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    let exported = text.starts_with(MARKER);
    let rows = split(text, extension, options, notes)?;
    if exported && rows.len() == 0 {
        return Ok((Format::Edges, Graph::default()));
    }
    if exported && options.header.is_none() && !options.describe_a_table() {
        let graph =
            edges::read(&Survey::new(&rows, None, options), [0, 1], Direction::Given, true, notes)?;
        return Ok((Format::Edges, graph));
    }
    let headless =
        ReadOptions { header: options.header.or(exported.then_some(false)), ..options.clone() };
    read(rows, &headless, notes)
}

pub(crate) fn split(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Rows, Problem> {
    // Excel's way to declare the delimiter. The line's end stays, to keep the numbering.
    let blank = text.len() - text.trim_start_matches('\n').len();
    let (declared, text) = match text.as_bytes()[blank..] {
        [b's', b'e', b'p', b'=', byte, b'\n', ..] => {
            (Some(Delimiter::Byte(byte)), crate::text::after_lines(text, blank + 1))
        }
        _ => (None, text.into()),
    };
    let delimiter =
        options.delimiter.or(declared).map_or_else(|| delimiter::detect(&text, extension), Ok)?;
    notes.details.push(("delimiter", delimiter.name().into()));
    Rows::read(&text, delimiter)
}

pub(crate) fn read(
    mut rows: Rows,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    if rows.len() == 0 {
        return Err(Problem::new("it holds no nodes; write one `lower upper` pair on each line"));
    }
    let heading = heading::find(&mut rows, options);
    let wanted: Vec<&Column> = options
        .lower
        .iter()
        .chain(&options.upper)
        .chain(&options.levels)
        .chain(&options.paths)
        .collect();
    let (given, named) = columns::locate(&rows, &wanted, options)?;
    let survey = &Survey::new(&rows, named.or(heading), options);
    if survey.data().is_empty() {
        return Err(Problem::new(
            "it has a header but no rows; if that line is an edge, set header = false",
        ));
    }
    let (reading, guess) =
        if given.is_empty() { choice::choose(survey)? } else { (by_keys(survey, given)?, None) };
    notes.warnings.extend(guess);
    let (format, graph) = match reading {
        Reading::Edges(columns, direction) => {
            (Format::Edges, edges::read(survey, columns, direction, false, notes)?)
        }
        Reading::Levels(columns) => (Format::Levels, levels::of_columns(survey, &columns, notes)?),
        Reading::Paths(column, separator) => {
            (Format::Paths, levels::of_cells(survey, column, &separator, notes)?)
        }
    };
    if graph.labels().count() == 0 && format != Format::Edges {
        return Err(Problem::new("those columns name no node"));
    }
    Ok((format, graph))
}

fn by_keys(survey: &Survey, given: Vec<usize>) -> Result<Reading, Problem> {
    let options = survey.options;
    if let [lower, upper] = given[..]
        && options.levels.is_empty()
    {
        return Ok(Reading::Edges([lower, upper], Direction::Given));
    }
    if let Some(beyond) = given.iter().find(|&&column| column >= survey.columns.len()) {
        return Err(Problem::new(format!(
            "it has no column {}; check the keys and `delimiter`",
            beyond + 1
        )));
    }
    let column = given[0];
    if !options.levels.is_empty() {
        return Ok(Reading::Levels(given));
    }
    if options.paths.is_some() {
        let found = || {
            SEPARATORS
                .into_iter()
                .find(|separator| choice::separator_in(survey, column, separator, true))
        };
        let separator = options.separator.as_deref().or_else(found);
        let unknown = || {
            Problem::new(format!(
                "nothing shows what parts the levels in {}; set `separator`",
                survey.describe(column)
            ))
        };
        return Ok(Reading::Paths(column, separator.ok_or_else(unknown)?.into()));
    }
    // The other key's default is its own position, unless the nodes are elsewhere.
    let side = usize::from(options.upper.is_some());
    let is_default = column != 1 - side
        && survey.share(column, 1 - side)
        && survey.columns[1 - side].role != Role::Measure;
    let mut columns =
        [by_words::partner(survey, column).filter(|_| !is_default).unwrap_or(1 - side); 2];
    columns[side] = column;
    Ok(Reading::Edges(columns, Direction::Given))
}
