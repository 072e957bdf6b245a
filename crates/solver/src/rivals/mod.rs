//! Published strategies for interactive graph search. `docs/rivals.md` describes and cites each.
//!
//! The *root* of a search is its last positive node, or the empty ideal, and the root's *children*
//! are the minimal candidates above it. The papers build a heavy tree by depth-first search, always
//! entering the child that reaches the most unvisited nodes. A no removes just what that search would
//! have visited, so the tree is read off the sizes of the remaining upsets, and never built.

mod children;
mod descend;
mod golden;
mod greedy;
mod heavy_path;
mod poms;

use crate::effort::Effort;
use crate::plan::Plan;
use crate::rule::{Rule, follow};
use crate::sparse::Region;
use posetbench_poset::Poset;

/// A published strategy. Each goes top-down on its last positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rival {
    /// Asks the root's children, largest first.
    Descend,
    /// Asks the root's children by number.
    DescendByNumber,
    /// Bisects each heavy path.
    DfsInterleave,
    /// Gallops along each heavy path.
    TsIgs,
    /// Asks a separator, and then its children.
    Poms,
    /// Splits evenly where that is even enough, and otherwise at the edge of the larger half.
    Golden,
    /// Splits the weight evenly.
    Greedy,
}

impl Rival {
    pub(crate) const ALL: [Self; 7] = [
        Self::Greedy,
        Self::Poms,
        Self::Golden,
        Self::TsIgs,
        Self::DfsInterleave,
        Self::Descend,
        Self::DescendByNumber,
    ];

    /// Its plan. The last of `weights` is that of the empty ideal.
    pub fn plan(self, poset: &Poset, weights: Option<&[u64]>, k: u32) -> Plan {
        let effort = &mut Effort::new(u64::MAX);
        let weights = weights.filter(|_| self == Self::Greedy).map(greedy::rounded);
        Region::weighed(poset, weights.as_deref(), effort)
            .and_then(|region| self.plan_in(region, k, effort))
            .expect("the effort is unlimited")
    }

    /// The plans of all, but for those that take more than `steps`.
    pub(crate) fn plans(
        poset: &Poset,
        weights: Option<&[u64]>,
        k: u32,
        steps: u64,
    ) -> impl Iterator<Item = Plan> {
        let plain = Region::new(poset, &mut Effort::new(steps));
        Self::ALL.into_iter().filter_map(move |rival| {
            let (plain, effort) = (plain.as_ref()?, &mut Effort::new(steps));
            let region = match weights.filter(|_| rival == Self::Greedy) {
                Some(weights) => Region::weighed(poset, Some(&greedy::rounded(weights)), effort)?,
                None => plain.clone(),
            };
            rival.plan_in(region, k, effort)
        })
    }

    fn plan_in(self, region: Region, k: u32, effort: &mut Effort) -> Option<Plan> {
        fn by<R: Rule>(
            region: Region,
            k: u32,
            memory: R::Memory,
            effort: &mut Effort,
        ) -> Option<Plan> {
            Plan::build(|plan| Some(follow::<R>(region, k, memory, plan, effort)?.0))
        }
        match self {
            Self::Descend => by::<descend::Descend>(region, k, true, effort),
            Self::DescendByNumber => by::<descend::Descend>(region, k, false, effort),
            Self::DfsInterleave => by::<heavy_path::HeavyPath<false>>(region, k, None, effort),
            Self::TsIgs => by::<heavy_path::HeavyPath<true>>(region, k, None, effort),
            Self::Poms => by::<poms::Poms>(region, k, true, effort),
            Self::Golden => by::<golden::Golden>(region, k, (), effort),
            Self::Greedy => by::<greedy::Greedy>(region, k, (), effort),
        }
    }
}
