//! What a search pays.

use posetbench_poset::Node;

/// Each amount is a whole number of units, so that sums are exact.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "stored", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Costs {
    /// For asking each node.
    pub nodes: Vec<u64>,
    /// Added for each positive answer.
    pub yes: u64,
    /// Added for each negative answer.
    pub no: u64,
    /// Added for each round.
    pub round: u64,
    /// How many units make 1 in the user's own terms: a power of ten.
    pub scale: u64,
}

impl Costs {
    /// Costs in whole numbers.
    pub fn new(nodes: Vec<u64>, yes: u64, no: u64, round: u64) -> Self {
        Self { nodes, yes, no, round, scale: 1 }
    }

    /// A query with its answer.
    #[inline]
    pub fn query(&self, v: Node, is_positive: bool) -> u64 {
        self.nodes[v as usize] + if is_positive { self.yes } else { self.no }
    }

    /// Whether all nodes cost the same.
    pub fn has_equal_nodes(&self) -> bool {
        self.nodes.windows(2).all(|pair| pair[0] == pair[1])
    }

    pub(crate) fn validate(&self, nodes: usize) -> Result<(), String> {
        let Self { yes, no, round, scale, .. } = *self;
        if self.nodes.len() != nodes || scale == 0 {
            return Err(
                "`costs` must have an entry for each node, and a `scale` of at least 1".into()
            );
        }
        // The referee stops a search at this many queries.
        let (longest, dearest) =
            (4 * nodes as u128 + 1000, self.nodes.iter().copied().max().unwrap_or(0));
        match [dearest, yes.max(no), round].map(u128::from).iter().sum::<u128>() * longest {
            ..=0x20_0000_0000_0000 => Ok(()),
            _ => Err("the costs of a search could add up to more than 2^53, counted in their last decimal; use a larger unit, or fewer decimals".into()),
        }
    }
}
