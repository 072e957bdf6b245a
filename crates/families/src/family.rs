//! The catalogue: each family's parameters, size and labels.

use crate::canonical::Small;
use crate::lattices::Lattice;
use crate::random::{self, Growth};
use crate::stream::Stream;
use crate::{hard, product};
use posetbench_poset::{Built, MAX_EDGES, MAX_NODES, Node, Poset};

/// One member of a family.
#[derive(Clone, Debug, PartialEq)]
pub enum Family {
    /// A total order.
    Chain { nodes: u64 },
    /// The complete tree T_degree(height).
    Tree { degree: u64, height: u64 },
    /// A product of chains with these numbers of nodes. Two make a rectangle.
    Product { chains: Vec<u64> },
    /// The subsets of a set of `rank` elements.
    Boolean { rank: u64 },
    /// The divisors of `number`, ordered by divisibility.
    Divisors { number: u64 },
    /// A root below `nodes` − 1 leaves.
    Star { nodes: u64 },
    /// F_height: a root below F_(height − 1) and F_(height − 2).
    Fibonacci { height: u64 },
    /// The comb on a star of `teeth` nodes.
    Comb { teeth: u64 },
    /// A random tree or pointed DAG.
    Random(Growth),
    /// A Young, partition, Tamari or weak-order lattice.
    Lattice(Lattice),
    /// One of all the posets of a class.
    Listed(Small),
}

/// A generated poset, with what its labels are made from.
pub struct Generated {
    /// The poset. Sorting by height and then by label gives its numbering.
    pub poset: Poset,
    original: Vec<Node>,
    naming: Naming,
}

enum Naming {
    Numbers,
    Coordinates(Vec<u64>),
    Values(Vec<u64>),
    Words(Lattice, Vec<Box<[u16]>>),
}

const MAX_NUMBER: u64 = 1_000_000_000_000_000;

impl Family {
    /// Says why the poset cannot be built, if so. Allocates nothing large.
    pub fn check(&self) -> Result<(), String> {
        let (nodes, edges) = match self {
            Self::Chain { nodes } | Self::Star { nodes } => (*nodes, *nodes),
            Self::Fibonacci { height } => (hard::fibonacci_size(*height), 0),
            Self::Comb { teeth } => (teeth.saturating_mul(2), 0),
            Self::Tree { degree, height } => (tree_size(*degree, *height), 0),
            Self::Product { chains } => product::size(chains),
            Self::Boolean { rank } => product::size(&vec![2; (*rank).min(64) as usize]),
            Self::Divisors { number: 1..=MAX_NUMBER } => (0, 0),
            Self::Divisors { .. } => return Err("`number` must be from 1 to 10^15".into()),
            Self::Lattice(lattice) => return lattice.check(),
            Self::Listed(_) => (0, 0),
            Self::Random(growth) => {
                growth.check()?;
                (growth.nodes, (growth.nodes as f64 * (1.0 + growth.density)) as u64)
            }
        };
        let too_many = |what, count: u64, limit| {
            let count = if count == u64::MAX { "over 10^19".into() } else { count.to_string() };
            Err(format!("it would have {count} {what}, and the limit is {limit}"))
        };
        if nodes > MAX_NODES as u64 {
            too_many("nodes", nodes, MAX_NODES)
        } else if edges > MAX_EDGES as u64 {
            too_many("edges", edges, MAX_EDGES)
        } else {
            Ok(())
        }
    }

    /// Builds the poset, which must have passed [`Family::check`].
    pub fn generate(&self, seed: u64) -> Generated {
        let grid = |chains: Vec<u64>| (product::edges(&chains), Naming::Coordinates(chains));
        let ((nodes, edges), naming) = match self {
            Self::Chain { nodes } => (product::edges(&[*nodes]), Naming::Numbers),
            Self::Tree { degree, height } => {
                let nodes = tree_size(*degree, *height);
                let edges = (1..nodes).map(|v| (((v - 1) / degree) as Node, v as Node));
                ((nodes as usize, edges.collect()), Naming::Numbers)
            }
            Self::Star { nodes } => (hard::star(*nodes), Naming::Numbers),
            Self::Fibonacci { height } => (hard::fibonacci(*height), Naming::Numbers),
            Self::Comb { teeth } => (hard::comb(*teeth), Naming::Numbers),
            Self::Product { chains } => grid(chains.clone()),
            Self::Boolean { rank } => grid(vec![2; *rank as usize]),
            Self::Divisors { number } => {
                let (divisors, edges) = product::divisor_lattice(*number);
                ((divisors.len(), edges), Naming::Values(divisors))
            }
            Self::Lattice(lattice) => {
                let (words, edges) = lattice.build();
                ((words.len(), edges), Naming::Words(lattice.clone(), words))
            }
            Self::Listed(small) => (small.edges(), Naming::Numbers),
            Self::Random(growth) => {
                let edges = random::grow(growth, &mut growth.stream(seed));
                ((growth.nodes as usize, edges), Naming::Numbers)
            }
        };
        let Built { poset, original, .. } =
            Poset::from_edges(nodes, edges).expect("generated edges point upwards");
        Generated { poset, original, naming }
    }
}

impl Growth {
    fn check(&self) -> Result<(), String> {
        let Self { nodes, degree, height, density, .. } = *self;
        if !(0.0..=64.0).contains(&density) {
            return Err("`density` must be from 0 to 64".into());
        }
        let Some(height) = height else { return Ok(()) };
        if height > nodes {
            return Err(format!("height {height} needs at least {height} nodes"));
        }
        let room = tree_size(degree.unwrap_or(u64::MAX), height);
        if nodes > room {
            return Err(format!("this degree and height leave room for only {room} nodes"));
        }
        Ok(())
    }

    /// The text is part of the promise that a seed keeps its poset.
    fn stream(&self, seed: u64) -> Stream {
        let Self { nodes, density, sample, .. } = self;
        let (degree, height) = (self.degree.unwrap_or(0), self.height.unwrap_or(0));
        let density = density.to_bits();
        Stream::new(seed, &format!("grow {nodes} {degree} {height} {density} {sample}"))
    }
}

impl Generated {
    /// A node's number from 1, its coordinates such as `03x12`, its value as a divisor, or its word in a lattice.
    pub fn label(&self, v: Node) -> String {
        let index = self.original[v as usize];
        match &self.naming {
            Naming::Numbers => (index + 1).to_string(),
            Naming::Coordinates(chains) => product::coordinates(chains, index.into()),
            Naming::Words(lattice, words) => lattice.label(&words[index as usize]),
            Naming::Values(values) => values[index as usize].to_string(),
        }
    }
}

/// Σ degree^i for i below `height`, saturating.
fn tree_size(degree: u64, height: u64) -> u64 {
    if degree == 1 {
        return height;
    }
    (0..height.min(65)).fold(0u64, |size, _| size.saturating_mul(degree).saturating_add(1))
}
