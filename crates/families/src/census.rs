//! Every poset of a class and a size, once up to isomorphism.
//!
//! Each poset comes from a smaller one by a new maximal node. Copies are found by a canonical form.

use crate::bounded;
use crate::canonical::{Small, canonical};
use posetbench_poset::{Node, Poset};
use std::collections::BTreeSet;

/// No more posets are listed.
const MAX_COUNT: u64 = 3_000_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Posets,
    Pointed,
    Trees,
    Lattices,
    /// The paper's P(ℓ,n): the pointed posets within a degree and a height.
    Bounded {
        degree: u32,
        height: u32,
    },
}

impl Class {
    pub const NAMES: &[(&str, Self)] = &[
        ("posets", Self::Posets),
        ("pointed", Self::Pointed),
        ("trees", Self::Trees),
        ("lattices", Self::Lattices),
    ];

    /// How many have each number of nodes from 1: A000112, A000081 and A006966 of the OEIS.
    fn published(self) -> &'static [u64] {
        const POINTED: &[u64] = &[
            1,
            1,
            2,
            5,
            16,
            63,
            318,
            2045,
            16999,
            183231,
            2567284,
            46749427,
            1104891746,
            33823827452,
            1338193159771,
            68275077901156,
            4483130665195087,
        ];
        match self {
            Self::Posets => &POINTED[1..],
            Self::Pointed | Self::Bounded { .. } => POINTED,
            Self::Trees => &[
                1, 1, 2, 4, 9, 20, 48, 115, 286, 719, 1842, 4766, 12486, 32973, 87811, 235381,
                634847, 1721159, 4688676, 12826228,
            ],
            Self::Lattices => &[
                1, 1, 1, 2, 5, 15, 53, 222, 1078, 5994, 37622, 262776, 2018305, 16873364,
                152233518, 1471613387,
            ],
        }
    }

    /// How many have that many nodes, or why they cannot be listed.
    pub fn count(self, nodes: u64) -> Result<usize, String> {
        if let Self::Bounded { degree, height } = self {
            return bounded::of_size(degree, height, nodes as usize).map(|all| all.len());
        }
        let known = self.published();
        let count =
            match known.get(nodes.checked_sub(1).ok_or("`nodes` must be at least 1")? as usize) {
                Some(&count) if count <= MAX_COUNT => return Ok(count as usize),
                Some(count) => count.to_string(),
                None => format!("more than {}", known[known.len() - 1]),
            };
        let most = known.partition_point(|&count| count <= MAX_COUNT);
        Err(format!(
            "there are {count} with {nodes} nodes, and the limit is {MAX_COUNT}; take at most {most} nodes"
        ))
    }

    /// All with that many nodes, which must have passed [`Class::count`].
    pub fn all(self, nodes: usize) -> Vec<Small> {
        if let Self::Bounded { degree, height } = self {
            return bounded::of_size(degree, height, nodes).map_or(Vec::new(), |all| all.to_vec());
        }
        // A lattice without its top is any poset in which each two nodes have a meet.
        let grown = if matches!(self, Self::Pointed | Self::Lattices) { nodes - 1 } else { nodes };
        let mut level = BTreeSet::from([Small::default()]);
        for _ in 0..grown {
            level = level.iter().fold(BTreeSet::new(), |mut next, smaller| {
                next.extend(self.extensions(&smaller.0));
                next
            });
        }
        let finish = |Small(below): Small| match self {
            Self::Pointed => {
                Small([0].into_iter().chain(below.iter().map(|set| set << 1 | 1)).collect())
            }
            Self::Lattices => Small([&below[..], &[(1 << grown) - 1]].concat().into()),
            _ => Small(below),
        };
        level.into_iter().map(finish).collect()
    }

    /// The most nodes that a member has, if there is such a number: those of the complete tree.
    pub fn most_nodes(self) -> Option<u64> {
        let Self::Bounded { degree, height } = self else { return None };
        if degree == 1 {
            return Some(height.into());
        }
        (0..height).try_fold(0u64, |nodes, _| nodes.checked_mul(degree.into())?.checked_add(1))
    }

    /// Whether a poset is of this class.
    pub fn has(self, poset: &Poset) -> bool {
        let is_lattice = || {
            let upsets = Vec::from_iter(poset.nodes().map(|v| poset.principal_upset(v)));
            let has_join = |a: &Vec<Node>, b: &Vec<Node>| {
                let mut both = a.iter().filter(|v| b.binary_search(v).is_ok());
                both.next().is_some_and(|&least| upsets[least as usize].len() == 1 + both.count())
            };
            (0..upsets.len())
                .all(|at| upsets[..at].iter().all(|other| has_join(&upsets[at], other)))
        };
        match self {
            Self::Posets => true,
            Self::Pointed => poset.is_pointed(),
            Self::Bounded { degree, height } => {
                poset.is_pointed() && poset.degree() <= degree && poset.height() <= height
            }
            Self::Trees => poset.is_pointed() && poset.is_forest(),
            Self::Lattices => poset.is_pointed() && is_lattice(),
        }
    }

    fn extensions(self, below: &[u32]) -> impl Iterator<Item = Small> {
        let principal = |v: usize| below[v] | 1 << v;
        let mut ideals = vec![0u32];
        for (v, lower) in below.iter().enumerate() {
            match self {
                Self::Trees => ideals.push(principal(v)),
                _ => (0..ideals.len()).for_each(|at| {
                    ideals.extend((lower & !ideals[at] == 0).then_some(ideals[at] | 1 << v))
                }),
            }
        }
        // Every poset has a maximal node with the most below it, so only such a node need be added.
        let most = below.iter().map(|set| set.count_ones()).max().unwrap_or(0);
        let has_meets = move |ideal: u32| {
            (0..below.len()).all(|v| {
                (ideal & principal(v))
                    .checked_ilog2()
                    .is_some_and(|top| ideal & principal(v) == principal(top as usize))
            })
        };
        let is_rooted = matches!(self, Self::Trees | Self::Lattices);
        let kept = ideals
            .into_iter()
            .filter(move |&ideal| ideal.count_ones() >= most && (!is_rooted || has_meets(ideal)));
        kept.map(move |ideal| canonical(&[below, &[ideal]].concat(), self == Self::Trees))
    }
}
