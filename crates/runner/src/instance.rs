//! A poset of an experiment, before and after it is built.

use crate::variant::Variant;
use posetbench_families::{Family, Generated};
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

    pub fn build(&self, seed: u64) -> Built {
        let whole = match &self.origin {
            Origin::Generated(family) => Whole::Generated(family.generate(seed)),
            Origin::Read(labelled) => Whole::Read(labelled.clone()),
        };
        let mut built = Built { whole, rootless: None, rules: Rules::plain(1) };
        built.rules = self.variant.rules(built.poset(), seed);
        built.rootless = self.variant.root_known.then(|| built.poset().without_root());
        built
    }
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
