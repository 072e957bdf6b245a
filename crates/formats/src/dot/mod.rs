//! Graphviz DOT. The tail of an edge is the lower node.

mod lexer;
mod looks;

use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use lexer::{Lexer, Token};
use looks::{Doubts, Looks, plain_text};
use posetbench_poset::Node;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

const MAX_NESTING: usize = 100;
const UNDIRECTED: &str = "an undirected graph gives no order, as either end of an edge may come first; save a directed \
                          one, in Sage with P.hasse_diagram().graphviz_string()";

#[derive(Default)]
struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    graph: Graph,
    /// The nodes of each subgraph. The first is the graph itself, whose list stays empty.
    members: Vec<Vec<Node>>,
    /// A subgraph that is named again in the same parent goes on where it stopped.
    named: FxHashMap<(usize, Cow<'a, str>), usize>,
    /// What `edge [...]` has set in the open subgraph.
    defaults: Looks,
    doubts: Doubts,
}

pub(crate) fn parse(text: &str, notes: &mut Notes) -> Result<Graph, Problem> {
    let mut parser =
        Parser { lexer: Lexer::new(text), members: vec![Vec::new()], ..Parser::default() };
    parser.advance()?;
    parser.accept("strict")?;
    if parser.token == Token::Symbol("graph") {
        return Err(parser.lexer.problem(UNDIRECTED));
    }
    parser.expect("digraph")?;
    parser.optional_name()?;
    parser.body(0, 0)?;
    parser.accept(";")?;
    if parser.token != Token::End {
        let why = "text follows the end of the graph; keep one graph to a file";
        return Err(parser.lexer.problem(why));
    }
    notes.warnings.extend(parser.doubts.warnings(&parser.graph));
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<(), Problem> {
        self.lexer.next().map(|token| self.token = token)
    }

    fn accept(&mut self, symbol: &'static str) -> Result<bool, Problem> {
        if self.token == Token::Symbol(symbol) { self.advance().map(|()| true) } else { Ok(false) }
    }

    fn expect(&mut self, symbol: &'static str) -> Result<(), Problem> {
        if self.accept(symbol)? { Ok(()) } else { Err(self.unexpected(&quoted(symbol))) }
    }

    fn unexpected(&self, wanted: &str) -> Problem {
        let found = match &self.token {
            Token::Name(name) => quoted(name),
            Token::Symbol(symbol) => quoted(symbol),
            Token::End => "the end of the file".into(),
        };
        self.lexer.problem(format!("expected {wanted}, found {found}"))
    }

    fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>, Problem> {
        let Token::Name(name) = &mut self.token else { return Ok(None) };
        let name = std::mem::take(name);
        self.advance().map(|()| Some(name))
    }

    fn name(&mut self) -> Result<Cow<'a, str>, Problem> {
        self.optional_name()?.ok_or_else(|| self.unexpected("a name"))
    }

    fn body(&mut self, scope: usize, depth: usize) -> Result<(), Problem> {
        if depth > MAX_NESTING {
            let why = format!("subgraphs nest deeper than the limit of {MAX_NESTING}");
            return Err(self.lexer.problem(why));
        }
        self.expect("{")?;
        let outer = self.defaults;
        while !self.accept("}")? {
            if self.accept("edge")? {
                self.defaults = self.attributes()?.1;
            } else if self.accept("graph")? || self.accept("node")? {
                self.attributes()?;
            } else {
                self.statement(scope, depth)?;
            }
            self.accept(";")?;
        }
        self.defaults = outer;
        Ok(())
    }

    fn statement(&mut self, scope: usize, depth: usize) -> Result<(), Problem> {
        let first = self.optional_name()?;
        if first.is_some() && self.accept("=")? {
            return self.name().map(drop);
        }
        let mut names_nodes = first.is_some();
        let mut lower = self.end(first, scope, depth)?;
        let mut edges = Vec::new();
        while self.accept("->")? {
            let first = self.optional_name()?;
            let upper = self.end(first, scope, depth)?;
            self.graph.join(&lower, &upper)?;
            let count = lower.len() * upper.len();
            edges.extend((count > 0).then(|| ((lower[0], upper[0]), count)));
            (lower, names_nodes) = (upper, false);
        }
        if self.token == Token::Symbol("--") {
            return Err(self.lexer.problem(UNDIRECTED));
        }
        let (label, looks) = self.attributes()?;
        edges.into_iter().for_each(|(edge, count)| self.doubts.note(looks, edge, count));
        if let Some(label) = label.filter(|label| names_nodes && label != "\\N") {
            lower.iter().for_each(|&v| self.graph.set_title(v, &plain_text(&label)));
        }
        Ok(())
    }

    /// The nodes at one end of an edge: a list that starts with `first`, or else a subgraph.
    fn end(
        &mut self,
        mut first: Option<Cow<'a, str>>,
        scope: usize,
        depth: usize,
    ) -> Result<Vec<Node>, Problem> {
        let mut nodes = if first.is_none() { self.subgraph(scope, depth)? } else { Vec::new() };
        while let Some(name) = first.take() {
            nodes.push(self.graph.node(&name)?);
            while self.accept(":")? {
                self.name()?;
            }
            if self.accept(",")? {
                first = Some(self.name()?);
            }
        }
        if scope > 0 {
            self.members[scope].extend(&nodes);
        }
        Ok(nodes)
    }

    fn subgraph(&mut self, parent: usize, depth: usize) -> Result<Vec<Node>, Problem> {
        if !matches!(self.token, Token::Symbol("subgraph" | "{")) {
            return Err(self.unexpected("a node, a subgraph or `}`"));
        }
        let name = if self.accept("subgraph")? { self.optional_name()? } else { None };
        let new = self.members.len();
        let scope = name.map_or(new, |name| *self.named.entry((parent, name)).or_insert(new));
        self.members.resize(new.max(scope + 1), Vec::new());
        self.body(scope, depth + 1)?;
        self.members[scope].sort_unstable();
        self.members[scope].dedup();
        Ok(self.members[scope].clone())
    }

    /// Passes over any attribute lists. Returns the `label` among them, and how they leave an edge.
    fn attributes(&mut self) -> Result<(Option<Cow<'a, str>>, Looks), Problem> {
        let (mut label, mut looks) = (None, self.defaults);
        while self.accept("[")? {
            while !self.accept("]")? {
                let key = self.name()?;
                self.expect("=")?;
                let value = self.name()?;
                looks.set(&key, &value);
                label = Some(value).filter(|_| key == "label").or(label);
                if !self.accept(",")? {
                    self.accept(";")?;
                }
            }
        }
        Ok((label, looks))
    }
}
