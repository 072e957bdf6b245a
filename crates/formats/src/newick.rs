//! Newick trees, one to each `;`. The root is the bottom. Branch lengths and comments are passed over.

use crate::digraph6::MAX_POSETS;
use crate::error::{Problem, bail, limit, quoted};
use crate::graph::{Graph, Labelled};
use crate::nesting::Nesting;
use crate::options::ReadOptions;
use crate::text::closing;

const PUNCTUATION: [char; 8] = ['\n', '(', ')', ',', ':', ';', '[', ']'];

/// Whether the text is a tree, and not a table whose labels have brackets.
pub(crate) fn is_tree(text: &str) -> Result<bool, Problem> {
    let mut reader = Reader { text, rest: text };
    if reader.skip_blanks().is_err() || !reader.rest.starts_with('(') {
        return Ok(false);
    }
    if text.trim_end().ends_with(';') || text.contains(");") && reader.clone().tree().is_ok() {
        return Ok(true);
    }
    match reader.tree() {
        // Python prints a tuple of pairs in just this way.
        Ok(tree) if reader.rest.is_empty() && is_pairs(&tree) => Err(Problem::new(
            "it could be a Newick tree without its `;`, or a tuple of pairs; set ⟨format = \"newick\"⟩ or ⟨format = \"sage\"⟩",
        )),
        Ok(_) => Ok(reader.rest.is_empty()),
        Err(_) => Ok(text.trim().lines().count() == 1),
    }
}

fn is_pairs(tree: &Nesting) -> bool {
    let pairs = tree.parents.iter().filter(|&&parent| parent == Some(0)).count();
    tree.parents.len() == 1 + 3 * pairs
        && tree.names.iter().filter(|name| name.is_empty()).count() == 1 + pairs
}

pub(crate) fn parse(text: &str, options: &ReadOptions) -> Result<Vec<Labelled>, Problem> {
    let mut reader = Reader { text, rest: text };
    let mut posets = Vec::new();
    reader.skip_blanks()?;
    while !reader.rest.is_empty() {
        limit(posets.len() + 1, MAX_POSETS, "trees")?;
        if !reader.rest.starts_with('(') && !posets.is_empty() {
            return Err(reader.problem("text follows the `;` that ends a tree; remove it"));
        }
        let tree = reader.tree()?;
        if !reader.accept(';')? && !reader.rest.is_empty() {
            return Err(reader.unexpected("`;`"));
        }
        posets.push(labelled(&tree)?.finish(options)?);
    }
    if posets.is_empty() { bail!("it holds no tree") } else { Ok(posets) }
}

/// An inner node without a name of its own is called after the least leaves of two of its branches.
fn labelled(tree: &Nesting) -> Result<Graph, Problem> {
    let mut least: Vec<[Option<&str>; 2]> = vec![[None; 2]; tree.names.len()];
    for (v, parent) in tree.parents.iter().enumerate().rev() {
        let leaf =
            least[v][0].unwrap_or(if tree.names[v].is_empty() { "leaf" } else { &tree.names[v] });
        if let Some(pair) = parent.map(|parent| &mut least[parent]) {
            *pair = match *pair {
                [Some(first), second] if first <= leaf => {
                    [Some(first), Some(second.map_or(leaf, |second| second.min(leaf)))]
                }
                [first, _] => [Some(leaf), first],
            };
        }
    }
    let label = |((name, least), is_unique): ((&String, &[Option<&str>; 2]), bool)| match least {
        [Some(one), Some(other)] if !is_unique => format!("mrca({one}, {other})"),
        [Some(one), None] if !is_unique => format!("ancestor({one})"),
        _ if name.is_empty() => "leaf".into(),
        _ => name.clone(),
    };
    let labels: Vec<_> = tree.names.iter().zip(&least).zip(tree.unique()).map(label).collect();
    let mut graph = tree.graph(&labels)?;
    let renamed = (0..).zip(&tree.names).zip(&labels).filter(|(own, label)| own.1 != *label);
    renamed.for_each(|((v, name), _)| graph.set_title(v, name));
    Ok(graph)
}

#[derive(Clone)]
struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
}

impl Reader<'_> {
    /// Without recursion, as a ladder of a million leaves is that deep.
    fn tree(&mut self) -> Result<Nesting, Problem> {
        let (mut tree, mut open) = (Nesting::default(), None);
        loop {
            while self.accept('(')? {
                open = Some(tree.add(open, "")?);
            }
            tree.add(open, &self.name()?)?;
            while let Some(inner) = open.filter(|_| self.rest.starts_with(')')) {
                self.accept(')')?;
                (tree.names[inner], open) = (self.name()?, tree.parents[inner]);
            }
            if open.is_none() {
                return Ok(tree);
            }
            if !self.accept(',')? {
                return Err(self.unexpected("`,` or `)`"));
            }
        }
    }

    /// A node's name, with any lengths after it.
    fn name(&mut self) -> Result<String, Problem> {
        let name = match self.rest.chars().next() {
            Some(quote @ ('\'' | '"')) => self.quoted(quote)?,
            _ => self.word().to_owned(),
        };
        let has = |mark| name.rsplit_once(mark).is_some_and(|own| own.1.parse::<u32>().is_ok());
        if ["#H", "#LGT", "#R"].into_iter().any(has) {
            return Err(self.problem(format!("{} marks a network in extended Newick, which is not read; write its edges as a table", quoted(&name))));
        }
        self.skip_blanks()?;
        while self.accept(':')? {
            let length = self.word().to_owned();
            if !length.is_empty() && length.parse::<f64>().is_err() {
                let advice = "put a name with `:` in single quotes";
                return Err(
                    self.problem(format!("{} is no branch length; {advice}", quoted(&length)))
                );
            }
            self.skip_blanks()?;
        }
        Ok(name)
    }

    fn word(&mut self) -> &str {
        let end = self.rest.find(PUNCTUATION).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        word.trim()
    }

    /// A quote inside is written twice.
    fn quoted(&mut self, quote: char) -> Result<String, Problem> {
        let mut parts = Vec::new();
        while let Some(inside) = self.rest.strip_prefix(quote) {
            let open = || self.problem("this quote is not closed");
            let (part, rest) = inside.split_once(quote).ok_or_else(open)?;
            parts.push(part);
            self.rest = rest;
        }
        Ok(parts.join(&quote.to_string()).replace('\n', " "))
    }

    fn accept(&mut self, symbol: char) -> Result<bool, Problem> {
        let Some(rest) = self.rest.strip_prefix(symbol) else { return Ok(false) };
        self.rest = rest;
        self.skip_blanks().map(|()| true)
    }

    fn skip_blanks(&mut self) -> Result<(), Problem> {
        loop {
            let rest = self.rest.trim_start();
            let at_line_start = self.rest.len() == self.text.len()
                || self.rest[..self.rest.len() - rest.len()].ends_with('\n');
            self.rest = rest;
            let open = || self.problem("this comment is not closed; end it with ]");
            let end = match rest.chars().next() {
                Some('[') => closing(rest.bytes(), b"[", b"]").ok_or_else(open)? + 1,
                Some('#') if at_line_start => rest.find('\n').unwrap_or(rest.len()),
                _ => return Ok(()),
            };
            self.rest = &rest[end..];
        }
    }

    fn problem(&self, message: impl std::fmt::Display) -> Problem {
        let offset = self.text.len() - self.rest.len();
        let column = self.text[..offset].chars().rev().take_while(|&c| c != '\n').count() + 1;
        Problem::at_offset(self.text, offset, format!("at character {column}, {message}"))
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let end = "the end of the file; is it cut short?";
        let found = if self.rest.is_empty() { end.into() } else { quoted(self.rest) };
        self.problem(format!("expected {wanted} in a Newick tree, found {found}"))
    }
}
