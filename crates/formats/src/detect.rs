//! Choosing the format.

use crate::Format;
use crate::text::content_lines;
use crate::write::MARKER;

pub(crate) fn format(text: &str, extension: &str) -> Format {
    match extension {
        "obo" => Format::Obo,
        "dot" | "gv" => Format::Dot,
        "graphml" => Format::Graphml,
        "d6" => Format::Digraph6,
        "csv" | "tsv" => Format::Edges,
        _ if text.starts_with(MARKER) => Format::Edges,
        _ => by_content(text, extension),
    }
}

fn by_content(text: &str, extension: &str) -> Format {
    let lines: Vec<&str> = content_lines(text).take(500).map(|line| line.1).collect();
    let Some(&first) = lines.first() else { return Format::Edges };
    let opening: String =
        lines.iter().flat_map(|line| line.chars()).filter(|c| !c.is_whitespace()).take(2).collect();
    let word = first.split([' ', '\t', '{', '"']).next().unwrap_or(first).to_lowercase();
    let is_path = |line: &&str| line.split('"').step_by(2).any(|part| part.contains(" > "));

    if first.starts_with(">>digraph6<<")
        || first.starts_with('&') && !first.contains([' ', '\t', ','])
    {
        Format::Digraph6
    } else if ["<?xml", "<graphml", "<!"].iter().any(|start| first.starts_with(start)) {
        Format::Graphml
    } else if first.starts_with("format-version:") || lines.contains(&"[Term]") {
        Format::Obo
    } else if opening == "{\"" || extension == "json" && !first.starts_with('[') {
        Format::NodeLink
    } else if first.starts_with("sage:") || is_literal(text, first) {
        Format::Sage
    } else if (["digraph", "strict", "graph"].contains(&&*word)
        || word.starts_with("/*")
        || word.starts_with("//"))
        && text.contains('{')
    {
        Format::Dot
    } else if lines.iter().any(is_path) {
        Format::Paths
    } else {
        Format::Edges
    }
}

/// Whether the text is one Python list or dict, and not a table whose labels have brackets.
fn is_literal(text: &str, first: &str) -> bool {
    let mut depth = 0;
    let closes = first.char_indices().find(|&(_, c)| {
        depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
        depth == 0
    });
    first.starts_with(['[', '{'])
        && closes
            .is_none_or(|(at, _)| at + 1 == first.len() && content_lines(text).nth(1).is_none())
}
