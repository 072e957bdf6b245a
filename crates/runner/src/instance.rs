//! A poset of an experiment, before and after it is built.

use posetbench_families::{Family, Generated, Stream};
use posetbench_formats::Labelled;
use posetbench_poset::{Node, Poset};
use posetbench_results::Params;
use std::borrow::Cow;
use std::sync::Arc;

pub struct Instance {
    pub id: Arc<str>,
    /// The id that the samples of a random poset, or the posets of one file, share.
    pub group: Arc<str>,
    pub family: Arc<str>,
    pub params: Arc<Params>,
    pub ks: Arc<[u32]>,
    pub origin: Origin,
}

pub enum Origin {
    Generated(Family),
    Read(Arc<Labelled>),
}

pub enum Built {
    Generated(Generated),
    Read(Arc<Labelled>),
}

impl Instance {
    pub fn build(&self, seed: u64) -> Built {
        match &self.origin {
            Origin::Generated(family) => Built::Generated(family.generate(seed)),
            Origin::Read(labelled) => Built::Read(labelled.clone()),
        }
    }
}

impl Built {
    pub fn poset(&self) -> &Poset {
        match self {
            Self::Generated(generated) => &generated.poset,
            Self::Read(labelled) => &labelled.poset,
        }
    }

    pub fn label(&self, v: Node) -> String {
        match self {
            Self::Generated(generated) => generated.label(v),
            Self::Read(labelled) => labelled.labels.get(v).to_owned(),
        }
    }

    pub fn labelled(&self) -> Cow<'_, Labelled> {
        match self {
            Self::Generated(generated) => {
                let labels = generated.poset.nodes().map(|v| generated.label(v)).collect();
                Cow::Owned(Labelled::new(generated.poset.clone(), labels))
            }
            Self::Read(labelled) => Cow::Borrowed(labelled),
        }
    }
}

/// 32 hex digits that stand for all that a strategy can see of a poset.
pub fn digest(poset: &Poset) -> String {
    let (starts, covers) = poset.upper_arrays();
    let mut hasher = blake3::Hasher::new();
    for chunk in
        [&[poset.len() as u32], starts, covers].into_iter().flat_map(|words| words.chunks(4096))
    {
        hasher.update(&chunk.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>());
    }
    short_hex(&hasher)
}

/// A hash as results store it.
pub fn short_hex(hasher: &blake3::Hasher) -> String {
    hasher.finalize().to_hex()[..32].to_owned()
}

/// The seed that a strategy gets. It follows the poset, so an exported copy gives the same numbers.
pub fn strategy_seed(master: u64, digest: &str) -> u64 {
    Stream::new(master, digest).word()
}
