//! Tables. Unless keys select a reading, each that the table could have is listed and tested on a sample.

mod adjacency;
mod audit;
mod choice;
mod column;
mod delimiter;
mod depths;
mod edges;
mod header;
mod levels;
mod marks;
mod pairs;
mod reading;
mod rows;
mod sample;
mod sums;
mod words;

pub(crate) use delimiter::split;
pub(crate) use header::{Header, counts};
pub(crate) use rows::{Row, Rows, TITLE_ROWS};
pub(crate) use words::{Role, mentions, role};

use crate::document::Notes;
use crate::error::{Problem, bail};
use crate::foreign::refusal;
use crate::graph::Graph;
use crate::options::{Format, ReadOptions};
use crate::paths::doubt_first_line;
use crate::text::ONE_PAIR;
use choice::{build, choose};
use reading::{Direction, Reading};
use sample::{Facts, Sample};

pub(crate) fn read(
    rows: &Rows,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    // What `export` writes has no header, and may be empty.
    let said = options.header.or(notes.is_exported.then_some(false));
    let options = &ReadOptions { header: said, ..options.clone() };
    if rows.len() == 0 && notes.is_exported {
        return Ok((Format::Edges, Graph::default()));
    } else if rows.len() == 0 {
        bail!("it holds no nodes; {ONE_PAIR}");
    }
    let wanted = Vec::from_iter(options.columns());
    let are_edges = options.format == Some(Format::Edges) || notes.is_exported;
    if wanted.is_empty() && !are_edges && adjacency::is_matrix(rows) {
        let way_out = "save it with networkx's from_pandas_adjacency and write_edgelist";
        return Err(refusal("an adjacency matrix", way_out));
    }
    let header =
        if rows.unordered { Header::at(rows, 0) } else { Header::find(rows, &wanted, options)? };
    if header.first == rows.len() {
        bail!("it has a header but no rows; if that line is an edge, set ⟨header = false⟩");
    }
    let place = header.line.map_or("none".into(), |line| format!("line {line}"));
    notes.details.extend((!rows.unordered).then_some(("header", place)));
    let sample = &Sample::new(rows, &header, options)?;
    let given = wanted.iter().map(|column| header.locate(column)).collect::<Result<Vec<_>, _>>()?;
    let flaw = rows.flaws.values().next();
    let (format, graph) = match by_keys(sample, given, notes.is_exported)? {
        Some(reading) => (reading.format(), build(sample, &reading, notes)?),
        None => choose(sample, notes).map_err(|problem| match flaw {
            Some((line, why)) if problem.offers.is_empty() => Problem::at(*line, why),
            _ => problem,
        })?,
    };
    notes.warnings.extend(flaw.map(|flaw| format!("{}. Its column is not read", flaw.1)));
    if graph.len() == 0 && format != Format::Edges {
        bail!("those columns name no node");
    }
    if graph.has_edges() && header.line.is_none() && options.header.is_none() {
        let line = rows.line(header.first);
        if graph.degrees()[0] == [0, 0] {
            doubt_first_line(&graph, line, format != Format::Edges, options, notes)?;
        } else if rows.len() == 1 && !rows.spaced && rows.row(0).all(|cell| cell.len() > 2) {
            let doubt = "is its only row, and may be a header; if it is data, set ⟨header = false⟩";
            notes.warnings.push(format!("line {line} {doubt}"));
        }
    }
    Ok((format, graph))
}

/// The reading that the keys select, if they do.
fn by_keys(
    sample: &Sample,
    given: Vec<usize>,
    is_exported: bool,
) -> Result<Option<Reading>, Problem> {
    let options = sample.options;
    let width =
        sample.columns.last().map_or(0, |last| last.at + 1).max(sample.rows.typical_width());
    Ok(Some(match given[..] {
        [] if options.format == Some(Format::Adjacency) => Reading::Adjacency,
        [] => return Ok(is_exported.then_some(Reading::Edges([0, 1], Direction::Given))),
        _ if given.iter().any(|&at| at >= width.max(2)) => {
            bail!("it has only {width} columns; check their numbers, and ⟨delimiter⟩")
        }
        [at, own] if options.depths.is_some() => Reading::Depths([at, own]),
        [at] if options.depths.is_some() => match depths::names(sample, at) {
            Some(own) => Reading::Depths([at, own]),
            None => bail!("no column names the nodes; set ⟨upper⟩"),
        },
        _ if !options.levels.is_empty() => Reading::Levels(given),
        [at] if options.codes.is_some() => Reading::Codes(at, options.padding),
        [at] if options.paths.is_some() => {
            let Some(mark) =
                options.separator.clone().or_else(|| column::separator(sample, at, true))
            else {
                let name = sample.header.describe(at);
                bail!("nothing shows what parts the levels in {name}; set ⟨separator⟩");
            };
            Reading::Paths(at, mark)
        }
        [lower, upper] if lower != upper => Reading::Edges([lower, upper], Direction::Given),
        _ => {
            // The other key's default is its own position, unless the nodes are elsewhere.
            let (at, side) = (given[0], usize::from(options.upper.is_some()));
            let overlap = |other: &Facts| sample.column(at).map_or(0, |own| own.overlap(other));
            let is_open = |own: &&Facts| own.at != at && !own.is_measure && !sample.is_index(own);
            let others = sample.columns.iter().filter(is_open).filter(|column| overlap(column) > 0);
            let best = others.max_by_key(|own| {
                (
                    own.at == 1 - side,
                    overlap(own) >= 50,
                    own.role == Role::Id,
                    own.is_key(),
                    overlap(own),
                )
            });
            let mut columns = [best.map_or(1 - side, |best| best.at); 2];
            columns[side] = at;
            if columns[0] == columns[1] || given.len() > 1 {
                let at = at + 1;
                bail!("⟨lower⟩ and ⟨upper⟩ are both column {at}; set them to different columns");
            }
            Reading::Edges(columns, Direction::Given)
        }
    }))
}
