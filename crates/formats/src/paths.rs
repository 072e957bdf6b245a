//! Path lists, such as `Animals > Birds > Owls`. A node's label is its whole path.

use crate::error::Problem;
use crate::graph::Graph;
use crate::text::content_lines;

const MAX_LEVELS: usize = 200;

pub(crate) fn parse(text: &str) -> Result<Graph, Problem> {
    // Google's taxonomy also comes with a number before each path.
    let unnumbered = |line| -> Option<&str> {
        let (number, path) = str::split_once(line, " - ")?;
        number.bytes().all(|byte| byte.is_ascii_digit()).then_some(path)
    };
    let numbered = content_lines(text).all(|(_, line)| unnumbered(line).is_some());
    // Where the separator has spaces, a bare `>` belongs to a name, as in `Screens >40in`.
    let spaced = content_lines(text).any(|(_, line)| line.contains(" > "));
    let mut graph = Graph::default();
    for (number, line) in content_lines(text) {
        let line = unnumbered(line).filter(|_| numbered).unwrap_or(line);
        let line = format!(" {} ", line.split_whitespace().collect::<Vec<_>>().join(" "));
        let names: Vec<&str> = line
            .split(if spaced { " > " } else { ">" })
            .map(str::trim)
            .take(MAX_LEVELS + 1)
            .collect();
        if names.len() > MAX_LEVELS {
            return Err(Problem::at(
                number,
                format!("the path has more levels than the limit of {MAX_LEVELS}"),
            ));
        }
        let (mut path, mut below) = (String::new(), None);
        for name in names {
            if name.is_empty() || name.starts_with("> ") {
                return Err(Problem::at(
                    number,
                    "a level of the path is empty; remove the extra `>`",
                ));
            }
            path.extend([if below.is_some() { " > " } else { "" }, name]);
            let known = graph.find(&path);
            let v = graph.node(&path)?;
            if known.is_none() {
                graph.join(below.as_slice(), &[v])?;
            }
            below = Some(v);
        }
    }
    Ok(graph)
}
