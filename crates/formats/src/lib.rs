//! Files and git histories in, posets out. `docs/formats.md` describes each format.

mod alike;
mod detect;
mod digraph6;
mod document;
mod dot;
mod error;
mod foreign;
mod git;
mod graph;
mod graphml;
mod json;
mod labels;
mod nesting;
mod newick;
mod obo;
mod options;
mod outline;
mod paths;
mod read;
mod sage;
mod sheet;
mod source;
mod table;
mod taxdump;
mod text;
mod write;

pub use document::{Document, Notes};
pub use error::Error;
pub use git::{git_command, read_git};
pub use graph::Labelled;
pub use labels::Labels;
pub use options::{Column, Delimiter, Format, ReadOptions};
pub use read::{parse, read};
pub use text::read_text;
pub use write::edge_list;
