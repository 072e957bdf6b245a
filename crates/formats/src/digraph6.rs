//! nauty's digraph6: one digraph to a line. The tail of an arc is the lower node.

use crate::error::{Problem, bail, limit};
use crate::graph::{Graph, Labelled};
use crate::options::ReadOptions;
use crate::text::content_lines;

pub(crate) const MAX_POSETS: usize = 3_000_000;

pub(crate) fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Labelled>, Problem> {
    let lines = content_lines(text)
        .map(|(number, line)| (number, line.strip_prefix(">>digraph6<<").unwrap_or(line)));
    let lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with("sage:"));
    match lines.clone().count() {
        0 => bail!("it holds no digraph"),
        count => limit(count, MAX_POSETS, "posets")?,
    }
    let read = |line| digraph(line)?.finish(options);
    lines.map(|(number, line)| read(line).map_err(|problem| problem.on(number))).collect()
}

fn digraph(line: &str) -> Result<Graph, Problem> {
    // Sage's `dig6_string()` has no `&`, and is printed in quotes.
    let unquoted = line.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let unquoted = unquoted.map(|inner| inner.replace("\\\\", "\\"));
    let line = unquoted.as_deref().unwrap_or(line);
    let body = line.strip_prefix('&').unwrap_or(line);
    let undirected = "it is graph6 or sparse6, which have no direction; write digraph6";
    if line.starts_with(':') || line.starts_with(">>") {
        bail!("{undirected}");
    } else if !body.bytes().all(|byte| (63..=126).contains(&byte)) {
        bail!("digraph6 uses only the characters from `?` to `~`");
    }
    // Each byte carries six bits. The node count takes one byte, or three or six after `~` or `~~`.
    let (count, matrix) = match body.as_bytes() {
        [126, 126, rest @ ..] => rest.split_at_checked(6),
        [126, rest @ ..] => rest.split_at_checked(3),
        short => short.split_at_checked(1),
    }
    .ok_or_else(|| Problem::new("the line ends inside its node count"))?;
    let nodes = count.iter().fold(0u128, |nodes, byte| nodes << 6 | u128::from(byte - 63));
    let (needed, length) = ((nodes * nodes).div_ceil(6), matrix.len() as u128);
    let is_triangle = body == line && (nodes * nodes.saturating_sub(1) / 2).div_ceil(6) == length;
    if needed != length && is_triangle {
        bail!("{undirected}");
    } else if needed != length {
        bail!("{nodes} nodes need {needed} characters after the count, and the line has {length}");
    }
    let nodes = nodes as usize;
    let mut graph = Graph::default();
    (0..nodes).try_for_each(|v| graph.node(&v.to_string()).map(drop))?;
    for bit in (0..nodes * nodes).filter(|bit| (matrix[bit / 6] - 63) >> (5 - bit % 6) & 1 == 1) {
        graph.join(&[(bit / nodes) as u32], &[(bit % nodes) as u32])?;
    }
    Ok(graph)
}
