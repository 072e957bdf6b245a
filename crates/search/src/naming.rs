//! The nodes that a user names: in an answer, or in a file of sites.

use crate::git::History;
use anyhow::{Result, anyhow, bail, ensure};
use posetbench_formats::{Labelled, read_text};
use posetbench_poset::Node;
use posetbench_text::{paths, suggest, tell};
use rustc_hash::FxHashMap;
use std::path::Path;

pub struct Names<'a> {
    labelled: &'a Labelled,
    pub(crate) history: Option<History<'a>>,
    /// A known root is no node of the game.
    nodes: FxHashMap<&'a str, Option<Node>>,
}

impl<'a> Names<'a> {
    pub fn new(labelled: &'a Labelled, history: Option<History<'a>>) -> Self {
        let root = labelled.known_root.iter().map(|root| (&*root.0, None));
        let nodes = labelled.labels.iter().zip((0..).map(Some)).chain(root).collect();
        Self { labelled, history, nodes }
    }

    /// `None` for a known root. A commit may have any name that git knows.
    pub fn find(&self, name: &str) -> Result<Option<Node>> {
        let commit = || self.nodes.get(&*self.history?.commit(name)?);
        self.nodes.get(name).or_else(commit).copied().ok_or_else(|| {
            let near = suggest::nearest(name, self.labelled.labels.iter())
                .filter(|_| self.history.is_none());
            let whole =
                if self.history.is_some() { "commit of the range" } else { "node of the poset" };
            anyhow!(
                "`{name}` is no {whole}{}",
                near.map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
            )
        })
    }

    /// Reads `NODE=yes`, `=no` or `=skip`. A yes to a known root says nothing.
    pub fn answer(&self, text: &str) -> Result<Option<(Node, Option<bool>)>> {
        let read = |(name, word)| Some((name, meaning(word, self.history.is_some())?));
        let Some((name, answer)) = text.rsplit_once('=').and_then(read) else {
            bail!("`{text}` is no answer; write NODE=yes, NODE=no or NODE=skip")
        };
        let node = self.find(name)?.filter(|&v| Some(v) != self.labelled.added_root);
        ensure!(
            node.is_some() || answer != Some(false),
            "{name}=no contradicts the rules, by which that root is positive"
        );
        Ok(node.map(|v| (v, answer)))
    }

    /// A file has a node on each line, or in the first column of a table.
    pub fn sites(&self, path: &Path) -> Result<Vec<bool>> {
        let (text, mut sites) = (read_text(path)?, vec![false; self.labelled.poset.len()]);
        let is_remark =
            |line: &str| line.is_empty() || line.starts_with('#') && !self.nodes.contains_key(line);
        let lines = (1..).zip(text.lines().map(str::trim)).filter(|line| !is_remark(line.1));
        for (at, (number, line)) in lines.enumerate() {
            let found =
                self.find(if self.nodes.contains_key(line) { line } else { first_cell(line) });
            match found {
                Ok(site) => site.into_iter().for_each(|v| sites[v as usize] = true),
                // A name that is near that of a node is a slip, and no header.
                Err(why)
                    if at > 0
                        || why.to_string().ends_with('?')
                            && line == first_cell(line)
                            && !is_heading(line) =>
                {
                    bail!("{}:{number}: {why}", path.display())
                }
                Err(_) => tell(format_args!(
                    "note: {}: `{line}` is no node, so it is taken for a header",
                    paths::name(path)
                )),
            }
        }
        ensure!(
            sites.contains(&true),
            "{} lists no node that can be asked; write one on each line",
            path.display()
        );
        Ok(sites)
    }
}

fn is_heading(line: &str) -> bool {
    ["site", "sites", "node", "nodes", "id", "name", "commit"].contains(&&*line.to_lowercase())
}

fn first_cell(line: &str) -> &str {
    match line.strip_prefix('"') {
        Some(rest) => rest.split('"').next(),
        None => line.split([',', ';', '\t']).next().map(str::trim),
    }
    .unwrap_or_default()
}

/// `Some(None)` for a skip.
pub fn meaning(word: &str, is_history: bool) -> Option<Option<bool>> {
    match (&*word.trim().to_lowercase(), is_history) {
        ("y" | "yes", _) | ("bad", true) => Some(Some(true)),
        ("n" | "no", _) | ("good", true) => Some(Some(false)),
        ("s" | "skip", _) => Some(None),
        _ => None,
    }
}

pub fn word(answer: Option<bool>) -> &'static str {
    answer.map_or("skip", |is_positive| if is_positive { "yes" } else { "no" })
}
