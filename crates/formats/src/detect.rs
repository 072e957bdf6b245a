//! Choosing the format. What is left over goes to the table reader, which needs evidence of its own.

use crate::error::Problem;
use crate::options::{Format, ReadOptions};
use crate::text::{content_lines, start_of};
use crate::write::MARKER;
use crate::{foreign, newick, outline, paths, sage, taxdump};

pub(crate) fn format(
    text: &str,
    extension: &str,
    options: &ReadOptions,
) -> Result<Format, Problem> {
    match extension {
        "obo" => return Ok(Format::Obo),
        "dot" | "gv" => return Ok(Format::Dot),
        "graphml" => return Ok(Format::Graphml),
        "d6" | "dig6" => return Ok(Format::Digraph6),
        "nwk" | "newick" | "nhx" => return Ok(Format::Newick),
        _ if text.starts_with(MARKER) => return Ok(Format::Table),
        _ => {}
    }
    let lines: Vec<&str> = content_lines(text).take(500).map(|line| line.1).collect();
    if lines.is_empty() {
        return Ok(if outline::has_headings(text) { Format::Outline } else { Format::Table });
    }
    let is_delimited = ["csv", "tsv"].contains(&extension);
    if let Some(format) = by_opening(text, &lines, extension).filter(|_| !is_delimited) {
        return Ok(format);
    }
    if options.describe_a_table() {
        return Ok(Format::Table);
    }
    let lines = Vec::from_iter(lines.into_iter().map(start_of));
    foreign::refuse(text, &lines, extension)?;
    Ok(if taxdump::is_dump(lines[0]) {
        Format::Taxdump
    } else if newick::is_tree(text)? {
        Format::Newick
    } else if outline::is_outline(text) {
        foreign::refuse_prose(&lines)?;
        Format::Outline
    } else if paths::is_list(&lines, options)
        && !(is_delimited && (options.header.is_some() || text.contains('"')))
    {
        Format::Paths
    } else {
        Format::Table
    })
}

fn by_opening(text: &str, lines: &[&str], extension: &str) -> Option<Format> {
    let first = lines[0];
    let opening: String =
        lines.iter().flat_map(|line| line.chars()).filter(|c| !c.is_whitespace()).take(3).collect();
    let word = first.split([' ', '\t', '{', '"']).next().unwrap_or(first).to_lowercase();
    let is_dot =
        ["strict", "graph"].contains(&&*word) || word.starts_with("/*") || word.starts_with("//");
    let tags = ["<?xml", "<graphml", "<!", "<gexf", "<rdf:", "<Ontology", "<html", "<svg"];
    let is_tag = tags.iter().any(|start| first.starts_with(start));
    let is_coded = first.starts_with('&') && !first.contains([' ', '\t', ',']);
    let is_json = opening.starts_with("{\"") || opening == "[{\"";
    Some(match () {
        () if is_coded || first.starts_with(">>digraph6<<") => Format::Digraph6,
        () if is_tag || extension == "xml" && first.starts_with('<') => Format::Graphml,
        () if first.starts_with("format-version:") || lines.contains(&"[Term]") => Format::Obo,
        () if is_json || extension == "json" && !first.starts_with('[') => Format::Json,
        () if sage::is_output(text, lines) => Format::Sage,
        () if (word == "digraph" || is_dot && !text.contains("-->")) && text.contains('{') => {
            Format::Dot
        }
        () => return None,
    })
}
