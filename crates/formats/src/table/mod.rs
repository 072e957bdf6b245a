//! Edge tables: whitespace, CSV, TSV or semicolons.

mod delimiter;
mod doubts;
mod header;
mod layout;
mod rows;

use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::write::MARKER;
use crate::{Delimiter, Notes, ReadOptions};
use layout::Layout;
use rows::Rows;

pub(crate) fn parse(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let exported = text.starts_with(MARKER);
    let mut skipped = options.skip_lines;
    let mut text = text.splitn(skipped.saturating_add(1), '\n').nth(skipped).unwrap_or("");
    // Excel's way to declare the delimiter.
    let mut declared = None;
    if let [b's', b'e', b'p', b'=', byte, b'\n', ..] = text.as_bytes() {
        (declared, text, skipped) = (Some(Delimiter::Byte(*byte)), &text[6..], skipped + 1);
    }
    let delimiter =
        options.delimiter.or(declared).map_or_else(|| delimiter::detect(text, extension), Ok)?;
    let rows = Rows::read(text, delimiter, skipped)?;
    if rows.len() == 0 {
        return if exported {
            Ok(Graph::default())
        } else {
            Err(Problem::new("it holds no nodes; write one `lower upper` pair on each line"))
        };
    }
    let layout = Layout::find(&rows, options, exported, &mut notes.warnings)?;
    notes.details.push(("delimiter", delimiter.name().into()));
    notes.details.extend(layout.describe(&rows));
    if delimiter == Delimiter::Whitespace && options.lower.is_none() && options.upper.is_none() {
        doubts::refuse_split_names(&rows, &layout)?;
    }

    let mut graph = Graph::default();
    let mut widest = 0;
    for row in (layout.first..rows.len()).filter(|&row| !layout.repeats_header(&rows, row)) {
        widest = widest.max(rows.width(row));
        let cells =
            layout.cells(&rows, row).map(|cell| Some(cell).filter(|&cell| options.is_node(cell)));
        if let Some(cell) = cells.iter().flatten().find(|cell| cell.contains('\n')) {
            return Err(Problem::at(
                rows.line(row),
                format!("the name {} runs over several lines; close its quote", quoted(cell)),
            ));
        }
        match cells {
            [Some(lower), Some(upper)] => graph.edge(lower, upper)?,
            [Some(lone), None] | [None, Some(lone)] => drop(graph.node(lone)?),
            [None, None] => {}
        }
    }
    if widest == 0 {
        return Err(Problem::new(
            "it has a header but no rows; if that line is an edge, set header = false",
        ));
    }
    if !graph.has_edges() && (widest > 2 || layout.columns.iter().any(|&column| column >= 2)) {
        return Err(Problem::new(format!(
            "no row has both a lower and an upper node, and the widest has {widest} columns; check `lower`, `upper` and `delimiter`"
        )));
    }
    if let Some((line, word)) = rows.comments.iter().find(|(_, word)| graph.find(word).is_some()) {
        return Err(Problem::at(
            *line,
            format!(
                "this looks like a comment, but {} is a node elsewhere; put it in double quotes",
                quoted(word)
            ),
        ));
    }
    if !exported {
        notes.warnings.extend(doubts::warnings(&graph, &rows, &layout, delimiter));
    }
    Ok(graph)
}
