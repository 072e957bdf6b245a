//! `fans`: a bound on the total from what the branches of each node cost each other.
//!
//! # Terms
//!
//! The *block* of a node v holds v and each node that every chain from a minimal node reaches only
//! through v. A query outside the block gets one answer from all of its ideals, so only queries
//! inside it tell them apart. Without v, the block falls into smaller blocks, its *parts*. A part is a
//! *branch* if v is the only lower cover of its root, and a *join* if that root has several.
//!
//! Take any strategy, and follow it when the hidden ideal is that of v. Each query above v is then
//! answered no, and takes some ideals away. The ideals that one query takes from one part are a
//! *piece*. The piece that holds the root of a part is its *top*, and is the last of that part to go.
//!
//! # The bound for one block
//!
//! The total counts a weight for each pair of an ideal and a query that is asked in its search. Each
//! part has a total of its own, from the queries that split it. These pairs are not among those:
//!
//! 1. The ideals of a top, with the query that takes the top. That query splits nothing in the part.
//! 2. The ideal of v, with the query that takes each piece.
//! 3. The ideals of a piece, with the query that takes an earlier piece from another part.
//!
//! For 3, take a piece of weight p, and a lighter branch of weight W. Each piece of that branch goes
//! either before p, and then p pays for it, or after p, and then it pays for p. If any goes before,
//! that costs at least p, and if none does, it costs W. So the piece costs at least min(p, W) for each
//! lighter branch. A piece of a join is set against every branch in the same way. The top of a join
//! is spared 2 and 3, since a query in a branch can take it along.
//!
//! So a piece of weight p has the price w(v) + Σ min(p, W), and a top pays its own weight besides.
//! We do not know how the strategy cuts a part into pieces, so we take the cheapest way. A piece other
//! than the top lies within one branch of the part, together with any of the part's joins. The price
//! is concave in p, so one large piece is never dearer than two small ones. The cheapest way
//! therefore takes the j heaviest of those branches whole, for some j, and leaves the rest as the top.
//!
//! The bound of a block is that of its parts plus these costs, or that of the best code for its
//! weights if that is more. The whole poset is the block of the empty ideal.
//!
//! # An example
//!
//! Let v weigh 1, and lie below three leaves that weigh 2, 3 and 5. Each leaf is a branch, and its only
//! piece is its top. Its own total is 0.
//!
//! | Leaf | Its own query (1) | Paid by v (2) | Against lighter branches (3) | Sum |
//! |---|---|---|---|---|
//! | 2 | 2 | 1 | none | 3 |
//! | 3 | 3 | 1 | 2 | 6 |
//! | 5 | 5 | 1 | 2 + 3 | 11 |
//!
//! The bound is 20. Asking about the heaviest leaf first costs 5·1 + 3·2 + 2·3 + 1·3 = 20 as well.

use super::code;
use super::dominators::dominators;
use posetbench_poset::{Node, Poset};
use posetbench_rules::Rules;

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

pub(crate) fn total(poset: &Poset, rules: &Rules) -> u128 {
    let owners = dominators(poset);
    of_blocks(poset, rules, |v| Some(owners[v as usize]))
}

/// The sum over the trees that are left where only the kept nodes with one lower cover stay with that cover.
pub(crate) fn of_trees(poset: &Poset, rules: &Rules, is_kept: impl Fn(Node) -> bool) -> u128 {
    of_blocks(poset, rules, |v| match poset.lower_covers(v) {
        [] if is_kept(v) => Some(poset.len() as Node),
        &[u] if is_kept(v) => Some(u),
        _ => None,
    })
}

/// The sum over the empty ideal's block and those that have no owner.
fn of_blocks(poset: &Poset, rules: &Rules, owner: impl Fn(Node) -> Option<Node>) -> u128 {
    let (empty, mut total) = (poset.len() as Node, 0);
    // Blocks wait here for the node whose block they are part of.
    let mut waiting: Vec<Vec<Block>> = (0..=empty).map(|_| Vec::new()).collect();
    for v in poset.nodes().rev().chain([empty]) {
        let mut block = join_up(rules.weight(v), std::mem::take(&mut waiting[v as usize]));
        let owner = if v == empty { None } else { owner(v) };
        // Doing this at every node would be quadratic on a chain.
        if owner.is_none() || block.ideals.len() > block.coded + block.coded / 8 {
            block.total = block.total.max(code::total(&mut block.ideals, rules.k));
            block.coded = block.ideals.len();
        }
        match owner {
            Some(owner) => {
                block.is_join = poset.lower_covers(v).len() > 1;
                waiting[owner as usize].push(block);
            }
            None => total += block.total,
        }
    }
    total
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_comes_to_20() {
        let leaf = |weight| Block { weight, ..Block::default() };
        assert_eq!(join_up(1, [2, 3, 5].map(leaf).into()).total, 20);
    }
}
