//! Files and git histories in, posets out. `docs/formats.md` describes each format.

mod detect;
mod digraph6;
mod dot;
mod error;
mod git;
mod graph;
mod graphml;
mod labels;
mod node_link;
mod obo;
mod options;
mod paths;
mod sage;
mod table;
mod text;
mod write;

pub use error::Error;
pub use git::{git_command, read_git};
pub use graph::Labelled;
pub use labels::Labels;
pub use options::{Column, Delimiter, Format, ReadOptions};
pub use text::read_text;
pub use write::edge_list;

use error::Problem;
use graph::Graph;
use std::path::Path;

/// What a file holds, and how it was read.
#[derive(Debug)]
pub struct Document {
    /// One poset, or any number from a digraph6 file.
    pub posets: Vec<Labelled>,
    /// The format that it was read as; `None` for a git history.
    pub format: Option<Format>,
    /// The choices that were made and the doubts that remain.
    pub notes: Notes,
}

/// What a user should be able to learn about a reading.
#[derive(Debug, Default)]
pub struct Notes {
    /// Facts as `(topic, text)`, such as the columns used.
    pub details: Vec<(&'static str, String)>,
    /// Signs that the file does not mean what was read.
    pub warnings: Vec<String>,
}

/// Reads a file in the format that `options`, its extension or its content gives.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let (text, encoding) = read_text(path, options.encoding.as_deref())?;
    let mut document = parse(&text, path, options)?;
    document.notes.details.insert(0, ("encoding", encoding.into()));
    Ok(document)
}

/// Like [`read`], for text that is already in memory. `path` gives the extension.
pub fn parse(text: &str, path: &Path, options: &ReadOptions) -> Result<Document, Error> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let format = options.format.unwrap_or_else(|| detect::format(text, &extension));
    parse_as(format, text, &extension, options).map_err(|problem| problem.in_file(path))
}

fn parse_as(
    format: Format,
    text: &str,
    extension: &str,
    options: &ReadOptions,
) -> Result<Document, Problem> {
    options.check_for(format)?;
    let mut notes = Notes::default();
    let graph: Graph = match format {
        Format::Edges => table::parse(text, extension, options, &mut notes)?,
        Format::Paths => paths::parse(text)?,
        Format::Obo => obo::parse(text, &options.relations, &mut notes)?,
        Format::Dot => dot::parse(text)?,
        Format::Graphml => graphml::parse(text)?,
        Format::NodeLink => node_link::parse(text)?,
        Format::Sage => sage::parse(text)?,
        Format::Digraph6 => {
            return Ok(Document {
                posets: digraph6::parse(text, options)?,
                format: Some(format),
                notes,
            });
        }
    };
    let poset = graph.finish(options)?;
    notes.warnings.extend(poset.upside_down_warning());
    Ok(Document { posets: vec![poset], format: Some(format), notes })
}
