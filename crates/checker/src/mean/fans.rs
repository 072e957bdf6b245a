//! `fans`: what the branches of a node cost each other, summed from the top down.
//!
//! The *block* of a node holds the ideals that every way up reaches only through it. No query from
//! outside parts a block. It consists of the node's own ideal, the *branches*, which are the blocks
//! of covers with no other lower cover, and the blocks of *joins*.
//!
//! Follow the search for the node's own ideal. Its queries cut each branch into pieces, and the last
//! of those, the top, by asking about the branch's root. They cut a join likewise, but its top may go
//! with another branch's piece. Beyond the total of its own block:
//!
//! - A top pays for the query that cuts it off.
//! - The node pays for every piece.
//! - Of two pieces from different branches, the later pays for the earlier. So a piece of weight p
//!   costs each lighter branch, of weight W, at least min(p, W). A piece of a join costs every branch so.
//!
//! Any piece but the top lies in one branch of the branch, with any of its joins. The cost of a piece
//! is concave in its weight, so it is cheapest to cut off the few heaviest of those, each whole.

use super::{Weights, code, weight};
use posetbench_poset::{Node, Poset};

#[derive(Default)]
struct Block {
    is_join: bool,
    weight: u64,
    total: u128,
    /// The heaviest pieces that can be cut from it, in descending order.
    pieces: Vec<u64>,
    ideals: Vec<u64>,
    /// The most ideals of a block within it that was held against a code.
    coded: usize,
}

pub(super) fn total(poset: &Poset, weights: Weights, k: u32) -> u128 {
    let (owners, empty) = (owners(poset), poset.len() as Node);
    // Blocks wait here for the node whose block they are part of.
    let mut waiting: Vec<Vec<Block>> = (0..=empty).map(|_| Vec::new()).collect();
    for v in poset.nodes().rev() {
        let mut block = join_up(weight(weights, v), std::mem::take(&mut waiting[v as usize]));
        // Doing this at every node would be quadratic on a chain.
        if block.ideals.len() > block.coded + block.coded / 8 {
            block.total = block.total.max(code::total(&mut block.ideals, k));
            block.coded = block.ideals.len();
        }
        block.is_join = poset.lower_covers(v).len() > 1;
        waiting[owners[v as usize].unwrap_or(empty) as usize].push(block);
    }
    let mut all = join_up(weight(weights, empty), waiting.pop().unwrap_or_default());
    all.total.max(code::total(&mut all.ideals, k))
}

/// For each node, the highest other node on every way up to it, if there is one.
fn owners(poset: &Poset) -> Vec<Option<Node>> {
    let mut owners: Vec<Option<Node>> = Vec::with_capacity(poset.len());
    for v in poset.nodes() {
        let meet = |mut a: Option<Node>, mut b: Option<Node>| {
            while a != b {
                (a, b) = (Some(a.min(b)?), owners[a.max(b)? as usize]);
            }
            a
        };
        owners.push(poset.lower_covers(v).iter().map(|&u| Some(u)).reduce(meet).flatten());
    }
    owners
}

fn join_up(own: u64, mut parts: Vec<Block>) -> Block {
    parts.sort_by_key(|part| (part.is_join, part.weight));
    let mut block = Block { weight: own, ideals: vec![own], ..Block::default() };
    // The weights of the branches so far, and the sum of those before each.
    let (mut lighter, mut sums, mut joins) = (Vec::new(), vec![0], 0);
    for mut part in parts {
        let price = |piece: u64| {
            let count = lighter.partition_point(|&weight| weight < piece);
            u128::from(own + sums[count] + piece * (lighter.len() - count) as u64)
        };
        // The query that takes a join's top may be another branch's, which is paid for already.
        let with_top = |top: u64| u128::from(top) + if part.is_join { 0 } else { price(top) };
        let (mut top, mut paid, mut least) = (part.weight, 0, with_top(part.weight));
        for &piece in &part.pieces {
            (top, paid) = (top - piece, paid + price(piece));
            least = least.min(paid + with_top(top));
        }
        block.total += part.total + least;
        if part.is_join {
            joins += part.weight;
        } else {
            sums.push(sums[lighter.len()] + part.weight);
            lighter.push(part.weight);
        }
        block.weight += part.weight;
        block.coded = block.coded.max(part.coded);
        if part.ideals.len() > block.ideals.len() {
            std::mem::swap(&mut part.ideals, &mut block.ideals);
        }
        block.ideals.append(&mut part.ideals);
    }
    let heaviest = lighter.pop().unwrap_or(0) + joins;
    block.pieces = [heaviest].into_iter().chain(lighter.into_iter().rev()).collect();
    block
}
