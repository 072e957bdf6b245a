//! What SageMath prints: a list of `[lower, upper]` pairs, or a dict from nodes to upper covers.

use crate::error::{Problem, quoted};
use crate::graph::Graph;

pub(crate) fn parse(text: &str) -> Result<Graph, Problem> {
    let is_input = |line: &str| {
        ["sage:", "....:", "#"].iter().any(|start| line.trim_start().starts_with(start))
    };
    let text = text
        .lines()
        .map(|line| if is_input(line) { "" } else { line })
        .collect::<Vec<_>>()
        .join("\n");
    let literal = Literal { text: &text };
    let whole = text.trim();
    let mut graph = Graph::default();
    for item in literal.items(whole)? {
        if whole.starts_with('{') {
            let [node, covers] = literal.split(item, ':')?[..] else {
                return Err(literal.problem(item, "is no `node: [upper covers]` entry"));
            };
            let node = label(node);
            graph.node(&node)?;
            literal
                .items(covers)?
                .into_iter()
                .try_for_each(|cover| graph.edge(&node, &label(cover)))?;
        } else if let [lower, upper] | [lower, upper, "None"] = literal.items(item)?[..] {
            graph.edge(&label(lower), &label(upper))?;
        } else {
            return Err(
                literal.problem(item, "is no [lower, upper] pair; print P.cover_relations()")
            );
        }
    }
    Ok(graph)
}

/// Every piece that is passed around is a slice of `text`, which gives its line.
struct Literal<'a> {
    text: &'a str,
}

impl<'a> Literal<'a> {
    fn problem(&self, piece: &str, what: &str) -> Problem {
        let offset = piece.as_ptr() as usize - self.text.as_ptr() as usize;
        Problem::at_offset(self.text, offset, format!("{} {what}", quoted(piece)))
    }

    fn items(&self, list: &'a str) -> Result<Vec<&'a str>, Problem> {
        let inside = |(open, close)| list.strip_prefix(open)?.strip_suffix(close);
        let inner = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside);
        let mut items = self.split(
            inner.ok_or_else(|| self.problem(list, "is no list in brackets; is it cut short?"))?,
            ',',
        )?;
        items.pop_if(|last| last.is_empty());
        match items.iter().find(|item| item.is_empty() || **item == "...") {
            Some(gap) => Err(self.problem(gap, "stands where an item is missing")),
            None => Ok(items),
        }
    }

    /// Splits at each `separator` that is outside all brackets and strings.
    fn split(&self, text: &'a str, separator: char) -> Result<Vec<&'a str>, Problem> {
        let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0usize);
        let (mut quote, mut escaped) = (None, false);
        for (at, c) in text.char_indices() {
            match c {
                _ if escaped => escaped = false,
                '\\' if quote.is_some() => escaped = true,
                _ if quote.is_some() => quote = quote.filter(|&quote| quote != c),
                '\'' | '"' => quote = Some(c),
                '[' | '(' | '{' => depth += 1,
                ']' | ')' | '}' => {
                    depth = depth.checked_sub(1).ok_or_else(|| {
                        self.problem(&text[at..], "closes a bracket that is not open")
                    })?
                }
                _ if c == separator && depth == 0 => {
                    parts.push(text[start..at].trim());
                    start = at + 1;
                }
                _ => {}
            }
        }
        if depth > 0 || quote.is_some() {
            return Err(
                self.problem(text[start..].trim(), "has a bracket or a quote that is not closed")
            );
        }
        parts.push(text[start..].trim());
        Ok(parts)
    }
}

/// A string without its quotes; anything else as printed, but on one line.
fn label(item: &str) -> String {
    let string =
        ['\'', '"'].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote));
    match string {
        Some(string) => string.replace("\\'", "'").replace("\\\"", "\"").replace("\\\\", "\\"),
        None => item
            .split(',')
            .map(|part| part.split_whitespace().collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join(", "),
    }
}
