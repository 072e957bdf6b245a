//! A poset of an experiment, before and after it is built.

use crate::digest::digest;
use crate::variant::{NodeCosts, Variant, Weights};
use posetbench_families::{Family, Generated, Stream};
use posetbench_formats::Labelled;
use posetbench_poset::{Node, Poset};
use posetbench_results::{Invariants, Params};
use posetbench_rules::Rules;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone)]
pub struct Instance {
    pub id: Arc<str>,
    /// The id that the samples of a random poset, or the posets of one file, share.
    pub group: Arc<str>,
    pub family: Arc<str>,
    pub params: Arc<Params>,
    pub ks: Arc<[u32]>,
    pub origin: Origin,
    pub variant: Variant,
    /// If more than the usual ones were asked for.
    pub invariants: Option<Arc<Invariants>>,
}

#[derive(Clone)]
pub enum Origin {
    Generated(Family),
    Read(Arc<Labelled>),
}

enum Whole {
    Generated(Generated),
    Read(Arc<Labelled>),
}

pub struct Built {
    whole: Whole,
    /// The poset of the game, where the root is known.
    rootless: Option<Poset>,
    /// With no limit on positives.
    pub rules: Rules,
}

impl Instance {
    /// In the plain game, as the only one of its group.
    pub fn new(id: Arc<str>, family: Arc<str>, ks: Arc<[u32]>, origin: Origin) -> Self {
        Self {
            group: id.clone(),
            id,
            family,
            params: Arc::default(),
            ks,
            origin,
            variant: Variant::default(),
            invariants: None,
        }
    }

    /// The same game with the poset's own numbers, unless its weights or costs go by the new ones.
    pub fn as_numbered_at_first(&self) -> Option<Self> {
        let Variant { weights, pricing, is_renumbered, .. } = &self.variant;
        let treats_nodes_alike = matches!(weights, Weights::Equal | Weights::Maximal)
            && pricing.iter().all(|pricing| matches!(pricing.nodes, NodeCosts::Each(_)));
        (treats_nodes_alike || !is_renumbered).then(|| Self {
            variant: Variant { is_renumbered: false, ..self.variant.clone() },
            ..self.clone()
        })
    }

    pub fn build(&self, seed: u64) -> Built {
        let whole = match &self.origin {
            Origin::Generated(family) => Whole::Generated(family.generate(seed)),
            Origin::Read(labelled) => Whole::Read(labelled.clone()),
        };
        let mut built = Built { whole, rootless: None, rules: Rules::plain(1) };
        if self.variant.is_renumbered {
            built.whole = Whole::Read(renumbered(&built.whole(), seed).into());
        }
        built.rules = self.variant.rules(built.poset(), seed);
        built.rootless = self.variant.root_known.then(|| built.poset().without_root());
        built
    }
}

/// The nodes of each height in a random order.
fn renumbered(labelled: &Labelled, seed: u64) -> Labelled {
    let Labelled { poset, labels, titles, added_root, .. } = labelled;
    // The text is part of the promise that a seed keeps its poset.
    let (mut stream, mut order) =
        (Stream::new(seed, &format!("numbers {}", digest(poset))), Vec::from_iter(poset.nodes()));
    (1..order.len()).for_each(|at| order.swap(at, stream.below(at + 1)));
    let mut number = vec![0; order.len()];
    (0..).zip(&order).for_each(|(place, &v)| number[v as usize] = place);
    let edges =
        poset.covers().map(|(lower, upper)| (number[lower as usize], number[upper as usize]));
    let built = Poset::from_edges(order.len(), edges.collect()).expect("an order has no cycle");
    let earlier = built.original.iter().map(|&place| order[place as usize]);
    let mut new = Labelled::new(built.poset, earlier.clone().map(|v| labels.get(v)).collect());
    new.titles = (0..)
        .zip(earlier)
        .filter_map(|(v, earlier)| Some((v, titles.get(&earlier)?.clone())))
        .collect();
    Labelled { added_root: *added_root, ..new }
}

impl Built {
    /// The poset of the game.
    pub fn poset(&self) -> &Poset {
        self.rootless.as_ref().unwrap_or(match &self.whole {
            Whole::Generated(generated) => &generated.poset,
            Whole::Read(labelled) => &labelled.poset,
        })
    }

    pub fn label(&self, v: Node) -> String {
        let v = v + Node::from(self.rootless.is_some());
        match &self.whole {
            Whole::Generated(generated) => generated.label(v),
            Whole::Read(labelled) => labelled.labels.get(v).to_owned(),
        }
    }

    /// The poset of the game.
    pub fn labelled(&self) -> Cow<'_, Labelled> {
        if self.rootless.is_some() { Cow::Owned(self.whole().without_root()) } else { self.whole() }
    }

    /// The same as [`Built::whole`], to keep.
    pub fn shared(&self) -> Arc<Labelled> {
        if let Whole::Read(labelled) = &self.whole {
            labelled.clone()
        } else {
            self.whole().into_owned().into()
        }
    }

    /// With its root, even if that is known.
    pub fn whole(&self) -> Cow<'_, Labelled> {
        match &self.whole {
            Whole::Generated(generated) => {
                let labels = generated.poset.nodes().map(|v| generated.label(v)).collect();
                Cow::Owned(Labelled::new(generated.poset.clone(), labels))
            }
            Whole::Read(labelled) => Cow::Borrowed(labelled),
        }
    }
}
