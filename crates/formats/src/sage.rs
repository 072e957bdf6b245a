//! What SageMath and Macaulay2 print: a list of `[lower, upper]` pairs, that list after one of all
//! elements, or a dict from nodes to upper covers.

use crate::cell::single_spaced;
use crate::error::{Problem, bail_at, quoted};
use crate::graph::Graph;
use crate::text::content_lines;

/// A line of Macaulay2 such as `i1 : ...` or `o1 = ...`: its letter, its sign, and the rest.
fn prompt(line: &str) -> Option<(char, char, &str)> {
    let rest = line.strip_prefix(['i', 'o'])?;
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    let mut signed = after.strip_prefix(' ').filter(|_| after.len() < rest.len())?.chars();
    let sign = signed.next().filter(|sign| ":=".contains(*sign))?;
    Some((line.chars().next()?, sign, signed.as_str()))
}

/// The characters outside all strings, each with its place and with the depth of brackets after it.
/// A string that is not closed counts as a bracket.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, i64)> {
    let (mut chars, mut depth) = (text.char_indices(), 0);
    std::iter::from_fn(move || {
        let (at, c) = chars.next()?;
        let mut is_open = "'\"".contains(c);
        while is_open && let Some((_, inner)) = chars.next() {
            is_open = inner != c;
            chars.by_ref().take(usize::from(inner == '\\')).for_each(drop);
        }
        depth += i64::from(is_open || "[({".contains(c)) - i64::from("])}".contains(c));
        Some((at, c, depth))
    })
}

/// Whether the text is a session, or one list or dict, and not a table whose labels have brackets.
pub(crate) fn is_output(text: &str, lines: &[&str]) -> bool {
    let first = lines[0];
    if first.starts_with("sage:")
        || first.starts_with("Poset(")
        || lines.iter().take(3).any(|line| prompt(line).is_some_and(|own| own.2.contains('{')))
    {
        return true;
    }
    let closes = depths(first).find(|depth| depth.2 == 0);
    let is_newick = text.trim_end().ends_with(';');
    (first.starts_with(['[', '{']) || first.starts_with("(["))
        && !is_newick
        && closes.is_none_or(|closes| {
            closes.0 + 1 == first.len() && content_lines(text).nth(1).is_none()
        })
}

pub(crate) fn parse(text: &str) -> Result<Graph, Problem> {
    crate::text::limit_values(text)?;
    let in_session = text.lines().any(|line| prompt(line.trim_start()).is_some());
    let mut printed = String::with_capacity(text.len());
    for (number, line) in (1..).zip(text.lines().map(str::trim_start)) {
        let is_input = ["sage:", "....:", "#"].iter().any(|start| line.starts_with(start));
        // Macaulay2 rules off each part of a long line, and raises exponents onto a line above.
        let is_rule = line.trim_end().bytes().all(|byte| byte == b'-');
        if in_session && !is_rule && line.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ')
        {
            bail_at!(number, "exponents stand on a line of their own; print it with `toString`");
        }
        printed += match prompt(line) {
            Some(('o', '=', output)) => output,
            None if !is_input && !is_rule => line,
            _ => "",
        };
        printed.push('\n');
    }
    let literal = Literal { text: &printed };
    let mut whole = printed.trim();
    if let Some(call) = whole.strip_prefix("Poset").filter(|call| call.starts_with('(')) {
        whole = literal.items(call)?.first().copied().unwrap_or(call);
    }
    let mut graph = Graph::default();
    let mut items = literal.items(whole)?;
    let mut elements = None;
    if let [listed, relations] = items[..]
        && whole.starts_with('(')
        && listed.starts_with('[')
        && relations.starts_with('[')
        && literal.items(relations)?.iter().all(|pair| pair.starts_with(['[', '(']))
    {
        literal.items(listed)?.iter().try_for_each(|item| graph.node(&label(item)).map(drop))?;
        (items, elements) = (literal.items(relations)?, Some(graph.labels().count()));
    }
    let is_entry = |item| literal.split(item, ':').map(|parts| parts.len() > 1);
    let is_dict = whole.starts_with('{') && items.first().copied().map_or(Ok(true), is_entry)?;
    let add = if is_dict { Literal::add_entry } else { Literal::add_pair };
    for item in items {
        add(&literal, item, &mut graph)?;
        if elements.is_some_and(|count| count < graph.labels().count()) {
            return Err(literal.problem(item, "names an element that the first list lacks"));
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

    fn add_entry(&self, entry: &'a str, graph: &mut Graph) -> Result<(), Problem> {
        let [node, covers] = self.split(entry, ':')?[..] else {
            return Err(self.problem(entry, "is no `node: [upper covers]` entry"));
        };
        let node = label(node);
        graph.node(&node)?;
        for cover in self.items(covers)? {
            // Lists of nodes and of edges, and nested dicts, would pass for covers.
            let is_compound = cover.starts_with(['[', '(', '{'])
                && ["edges", "links", "nodes", "children"].contains(&&*node);
            if is_compound || covers.starts_with('{') && self.split(cover, ':')?.len() > 1 {
                let why = "is no list of upper covers; save the data with json.dump";
                return Err(self.problem(entry, why));
            }
            graph.edge(&node, &label(cover))?;
        }
        Ok(())
    }

    fn add_pair(&self, pair: &'a str, graph: &mut Graph) -> Result<(), Problem> {
        match self.items(pair)?[..] {
            [first, ..] if pair.starts_with('{') && self.split(first, ':')?.len() > 1 => Err(self.problem(pair, "is a Python dict; save the data with json.dump")),
            // `relations()` pairs each element with itself.
            [lower, upper] if lower == upper => graph.node(&label(lower)).map(drop),
            [lower, upper] | [lower, upper, "None" | "{}"] => graph.edge(&label(lower), &label(upper)),
            _ => Err(self.problem(
                pair,
                "is no [lower, upper] pair; print P.cover_relations(). If each list holds the upper covers of one \
                 node, as in GAP, name the nodes, as in {1: [2, 3], 2: [4]}",
            )),
        }
    }

    fn items(&self, list: &'a str) -> Result<Vec<&'a str>, Problem> {
        let inside = |(open, close)| list.strip_prefix(open)?.strip_suffix(close);
        let inner = [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find_map(inside);
        let cut = || self.problem(list, "is no list in brackets; is it cut short?");
        let mut items = self.split(inner.ok_or_else(cut)?, ',')?;
        items.pop_if(|last| last.is_empty());
        match items.iter().find(|item| item.is_empty() || **item == "...") {
            Some(gap) => Err(self.problem(gap, "stands where an item is missing")),
            None => Ok(items),
        }
    }

    /// Splits at each `separator` that is outside all brackets and strings.
    fn split(&self, text: &'a str, separator: char) -> Result<Vec<&'a str>, Problem> {
        let (mut parts, mut start, mut open) = (Vec::new(), 0, 0);
        for (at, c, depth) in depths(text) {
            if depth < 0 {
                return Err(self.problem(&text[at..], "closes a bracket that is not open"));
            } else if c == separator && depth == 0 {
                parts.push(text[start..at].trim());
                start = at + 1;
            }
            open = depth;
        }
        let last = text[start..].trim();
        if open > 0 {
            return Err(self.problem(last, "has a bracket or a quote that is not closed"));
        }
        parts.push(last);
        Ok(parts)
    }
}

/// A string without its quotes; anything else as printed, but on one line.
fn label(item: &str) -> String {
    let string =
        ['\'', '"'].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote));
    match string {
        Some(string) => string.replace("\\'", "'").replace("\\\"", "\"").replace("\\\\", "\\"),
        None => Vec::from_iter(item.split(',').map(single_spaced)).join(", "),
    }
}
