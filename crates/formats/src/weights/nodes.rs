//! Finding the node that a cell names.

use crate::cell::single_spaced;
use crate::error::quoted;
use crate::graph::Labelled;
use crate::paths::{self, ARROW};
use posetbench_poset::Node;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

const SEPARATORS: [&str; 4] = [";", "|", ARROW, "/"];

pub(super) struct Nodes<'a> {
    labelled: &'a Labelled,
    by_label: FxHashMap<&'a str, Node>,
    /// Gives the label that another name stands for, as git does for a tag.
    alias: &'a dyn Fn(&str) -> Option<String>,
}

impl<'a> Nodes<'a> {
    pub fn new(labelled: &'a Labelled, alias: &'a dyn Fn(&str) -> Option<String>) -> Self {
        Self { labelled, by_label: labelled.labels.iter().zip(0..).collect(), alias }
    }

    /// pandas turns ids into `1.0`, and a lineage may be written in any way that a poset's file may have it.
    pub fn find(&self, cell: &str) -> Option<Node> {
        let get = |label: &str| self.by_label.get(label).copied();
        let as_path = |separator: &&str| {
            let cell = single_spaced(cell);
            let names = paths::names(&cell, separator).ok()?;
            SEPARATORS.iter().find_map(|joint| get(&names.join(joint)))
        };
        get(cell)
            .or_else(|| get(cell.strip_suffix(".0")?))
            .or_else(|| SEPARATORS.iter().filter(|mark| cell.contains(**mark)).find_map(as_path))
            .or_else(|| get(&(self.alias)(cell)?))
    }

    pub fn unknown(&self, cell: &str) -> String {
        let (labels, poset) = (&self.labelled.labels, &self.labelled.poset);
        let plain =
            |label: &str| label.trim_start_matches('0').nfkc().collect::<String>().to_lowercase();
        let is_like =
            |&v: &Node| plain(labels.get(v)) == plain(cell) || self.labelled.name(v) == cell;
        let unknown = format!("{} is no node of the poset", quoted(cell));
        let Some(id) = poset.nodes().find(is_like).map(|v| quoted(labels.get(v))) else {
            return unknown + "; remove the row, or set ⟨node⟩ or ⟨header⟩";
        };
        let how = "to the letter and in the same Unicode form";
        format!("{unknown}; write its id as the poset does, {id}, {how}")
    }
}
