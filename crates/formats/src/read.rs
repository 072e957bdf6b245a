//! From a file to its reader, and from what that finds to posets.

use crate::document::{Document, Notes};
use crate::error::{Error, Problem};
use crate::graph::{Graph, Labelled};
use crate::options::{Format, ReadOptions};
use crate::source::{self, Source};
use crate::write::MARKER;
use crate::{
    alike, detect, digraph6, dot, graphml, json, newick, obo, outline, paths, sage, sheet, table,
    taxdump, text,
};
use std::path::Path;

/// What a reader has found. It no longer needs the text, which can be larger than the poset.
enum Found {
    One(Graph),
    Several(Vec<Labelled>),
}

/// Reads a file in the format that `options`, its extension or its content gives.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let mut notes = Notes::default();
    let mut find = || match source::open(path, &mut notes)? {
        Source::Workbook(bytes) => {
            let (format, graph) = sheet::parse(&bytes, options, &mut notes)?;
            Ok((format, Found::One(graph)))
        }
        Source::Text(bytes) => {
            let (text, encoding) = text::decode(bytes, options.encoding.as_deref())?;
            notes.details.push(("encoding", encoding.into()));
            find_in(&text, &source::extension(path), options, &mut notes)
        }
    };
    find().and_then(|found| finish(found, options, notes)).map_err(|problem| problem.in_file(path))
}

/// Like [`read`], for text that is already in memory. `path` gives the extension.
pub fn parse(text: &str, path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let mut notes = Notes::default();
    let found = find_in(text, &source::extension(path), options, &mut notes);
    found.and_then(|found| finish(found, options, notes)).map_err(|problem| problem.in_file(path))
}

fn find_in(
    whole: &str,
    extension: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Found), Problem> {
    let text = &*text::after_lines(whole, options.skip_lines);
    let mut format = options.format.map_or_else(|| detect::format(text, extension, options), Ok)?;
    options.check_for(format, false)?;
    let graph = match format {
        Format::Table | Format::Edges | Format::Levels => {
            let graph;
            (format, graph) = table::parse(text, extension, options, notes)?;
            graph
        }
        Format::Json | Format::NodeLink => {
            let graph;
            (format, graph) = json::parse(text, options, notes)?;
            graph
        }
        Format::Paths => paths::parse(text, options, notes)?,
        Format::Outline => outline::parse(text, notes)?,
        Format::Taxdump => taxdump::parse(text, notes)?,
        Format::Obo => obo::parse(text, &options.relations, notes)?,
        Format::Dot => dot::parse(text, notes)?,
        Format::Graphml => graphml::parse(text)?,
        Format::Sage => sage::parse(text)?,
        Format::Newick => return Ok((format, Found::Several(newick::parse(text, options)?))),
        Format::Digraph6 => return Ok((format, Found::Several(digraph6::parse(text, options)?))),
    };
    if !text.starts_with(MARKER) {
        let is_inferred =
            [Format::Edges, Format::Levels, Format::Paths, Format::Outline, Format::Json]
                .contains(&format);
        let is_doubted = !notes.warnings.is_empty();
        notes.warnings.extend(graph.loose_warning().filter(|_| is_inferred && !is_doubted));
        notes.warnings.extend(alike::warning(&graph));
    }
    Ok((format, Found::One(graph)))
}

fn finish(
    (format, found): (Format, Found),
    options: &ReadOptions,
    mut notes: Notes,
) -> Result<Document, Problem> {
    let posets = match found {
        Found::Several(posets) => posets,
        Found::One(graph) => {
            notes.warnings.extend(graph.upside_down_warning(options.reverse));
            vec![graph.finish(options)?]
        }
    };
    Ok(Document { posets, format: Some(format), notes })
}
