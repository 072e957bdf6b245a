//! What is searched: the poset of the game, and the nodes around it that can be tested too.
//!
//! All of those have one numbering. A known root comes first, then the nodes of the game, and last
//! the commits outside a range. Each such commit lies above its children in the range.

use crate::evidence::Hypothesis;
use crate::game::Game;
use crate::range::{Outside, Range, Role};
use anyhow::{Result, anyhow, bail};
use hashbrown::HashTable;
use posetbench_formats::Labelled;
use posetbench_poset::{Node, Poset};
use posetbench_text::suggest;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

/// The share of the prior that goes to each way in which the search as a whole can be amiss: the
/// test fails nowhere, it fails everywhere, or the good commit is bad.
const AMISS: f64 = 0.04;

pub struct Subject {
    pub game: Arc<Game>,
    /// With a known root.
    whole: Arc<Labelled>,
    pub range: Option<Range>,
    index: OnceLock<HashTable<Node>>,
    extended: OnceLock<Poset>,
}

impl Subject {
    /// `whole` is the game's poset with any known root.
    pub fn new(game: Game, whole: Arc<Labelled>, range: Option<Range>) -> Self {
        Self { game: game.into(), whole, range, index: OnceLock::new(), extended: OnceLock::new() }
    }

    pub fn is_history(&self) -> bool {
        self.range.is_some()
    }

    /// The number here of the game's first node.
    fn offset(&self) -> Node {
        self.game.rules.root_known.into()
    }

    pub(crate) fn of_game(&self, v: Node) -> Node {
        v + self.offset()
    }

    pub(crate) fn in_game(&self, v: Node) -> Option<Node> {
        v.checked_sub(self.offset()).filter(|&v| (v as usize) < self.game.poset().len())
    }

    /// A root that the rules take to be positive, and that was not added.
    pub(crate) fn known_root(&self) -> Option<Node> {
        (self.game.rules.root_known && self.whole.added_root.is_none()).then_some(0)
    }

    pub(crate) fn is_added_root(&self, v: Node) -> bool {
        self.whole.added_root == Some(v)
    }

    pub(crate) fn outside(&self) -> impl Iterator<Item = (Node, &Outside)> + Clone {
        (self.whole.poset.len() as Node..).zip(self.range.iter().flat_map(|range| &range.outside))
    }

    pub(crate) fn outsider(&self, v: Node) -> Option<&Outside> {
        self.range.as_ref()?.outside.get((v as usize).checked_sub(self.whole.poset.len())?)
    }

    /// The commits that the search takes to be good.
    pub(crate) fn premises(&self) -> impl Iterator<Item = Node> + Clone {
        self.outside().filter(|(_, commit)| commit.role != Role::Parent).map(|(v, _)| v)
    }

    pub(crate) fn outside_parents(&self, v: Node) -> Vec<Node> {
        let is_parent = |(_, commit): &(Node, &Outside)| {
            commit.children.iter().any(|child| child == self.label(v))
        };
        self.outside().filter(is_parent).map(|(parent, _)| parent).collect()
    }

    pub fn label(&self, v: Node) -> &str {
        self.outsider(v).map_or_else(|| self.whole.labels.get(v), |commit| &commit.label)
    }

    pub fn describe(&self, v: Node) -> String {
        self.outsider(v).map_or_else(|| self.whole.describe(v), |commit| commit.described.clone())
    }

    /// What an ideal of the game says, with `None` for its empty one.
    pub(crate) fn hypothesis(&self, ideal: Option<Node>) -> Hypothesis {
        let top = ideal.map(|v| self.of_game(v)).or(self.game.rules.root_known.then_some(0));
        top.map_or(Hypothesis::Nowhere, Hypothesis::Ideal)
    }

    /// The node that a hypothesis names, unless it means that none is positive.
    pub(crate) fn top(&self, hypothesis: Hypothesis) -> Option<Node> {
        if let Hypothesis::Ideal(v) = hypothesis {
            Some(v).filter(|&v| !self.is_added_root(v))
        } else {
            None
        }
    }

    /// Whether it is an ideal of the game, and not a sign that the search is amiss.
    pub(crate) fn is_suspect(&self, hypothesis: Hypothesis) -> bool {
        match hypothesis {
            Hypothesis::Ideal(v) => self.outsider(v).is_none(),
            Hypothesis::Nowhere => !self.game.rules.root_known && self.whole.added_root.is_none(),
            Hypothesis::Everywhere => false,
        }
    }

    /// The order on all nodes.
    pub(crate) fn poset(&self) -> &Poset {
        if self.outside().next().is_none() {
            return &self.whole.poset;
        }
        self.extended.get_or_init(|| {
            let mut covers = Vec::from_iter(self.whole.poset.covers());
            for (v, commit) in self.outside() {
                covers.extend(
                    commit.children.iter().filter_map(|child| Some((self.labelled(child)?, v))),
                );
            }
            covers.sort();
            Poset::from_sorted_covers(self.whole.poset.len() + self.outside().count(), covers)
        })
    }

    /// The weights of the hypotheses. Those of the game's ideals are equal whatever the rules say, so
    /// that a rare ideal needs no more evidence than a common one. With `checks`, the nodes around the game are in doubt too.
    pub(crate) fn prior(&self, checks: bool) -> impl Fn(Hypothesis) -> f64 {
        let (poset, premises) =
            (&self.whole.poset, if checks { self.premises().count() } else { 0 });
        let amiss = (AMISS * poset.len() as f64).max(1.0);
        // With one maximal node, or a good commit, some ideal stands for a test that fails everywhere.
        let has_top =
            premises > 0 || poset.nodes().filter(|&v| poset.upper_covers(v).is_empty()).count() < 2;
        move |hypothesis| match hypothesis {
            Hypothesis::Ideal(v) if self.is_added_root(v) => amiss,
            Hypothesis::Ideal(v) => match self.outsider(v).map(|commit| commit.role) {
                None => 1.0,
                Some(_) if !checks => 0.0,
                Some(Role::Parent) => 1.0,
                Some(_) => amiss / premises as f64,
            },
            Hypothesis::Nowhere
                if self.is_suspect(hypothesis) || checks && self.known_root().is_some() =>
            {
                amiss
            }
            Hypothesis::Everywhere if !has_top => amiss,
            _ => 0.0,
        }
    }

    /// The node with this very label.
    pub fn labelled(&self, label: &str) -> Option<Node> {
        let hash = |v: &Node| FxBuildHasher.hash_one(self.label(*v));
        let index = self.index.get_or_init(|| {
            let mut index = HashTable::with_capacity(self.whole.poset.len());
            let all = self.whole.poset.nodes().chain(self.outside().map(|(v, _)| v));
            all.for_each(|v| _ = index.insert_unique(hash(&v), v, hash));
            index
        });
        index.find(FxBuildHasher.hash_one(label), |&v| self.label(v) == label).copied()
    }

    /// A commit may have any name that git knows.
    pub fn find(&self, name: &str) -> Result<Node> {
        let commit = || self.labelled(&(self.range.as_ref()?.alias)(name)?);
        self.labelled(name).or_else(commit).ok_or_else(|| {
            match suggest::nearest(name, self.whole.labels.iter()) {
                _ if self.is_history() => anyhow!("`{name}` is no commit of the range"),
                Some(near) => anyhow!("`{name}` is no node of the poset; did you mean `{near}`?"),
                None => anyhow!("`{name}` is no node of the poset"),
            }
        })
    }

    /// What a word such as `yes` means, with `Some(None)` for a skip.
    pub fn meaning(&self, word: &str) -> Option<Option<bool>> {
        match (&*word.trim().to_lowercase(), self.is_history()) {
            ("y" | "yes", _) | ("bad", true) => Some(Some(true)),
            ("n" | "no", _) | ("good", true) => Some(Some(false)),
            ("s" | "skip", _) => Some(None),
            _ => None,
        }
    }

    /// Reads `NODE=yes`, `=no` or `=skip`.
    pub fn answer(&self, text: &str) -> Result<(Node, Option<bool>)> {
        let Some((name, answer)) =
            text.rsplit_once('=').and_then(|(name, word)| Some((name, self.meaning(word)?)))
        else {
            bail!("`{text}` is no answer; write NODE=yes, NODE=no or NODE=skip")
        };
        Ok((self.find(name)?, answer))
    }
}

pub fn word(answer: Option<bool>) -> &'static str {
    answer.map_or("skip", |is_positive| if is_positive { "yes" } else { "no" })
}
