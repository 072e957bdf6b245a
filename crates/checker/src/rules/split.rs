//! `split SET K QUERIES HINT...`: a set needs that many queries, whichever comes first.
//!
//! A query that all ideals answer alike is of no use. For any other, one answer must leave ideals
//! that need all but one of the queries: by counting, or because they include a hinted set that
//! does. Every node of the poset is tried, also those outside the set.
//!
//! A query has a *lone yes* if just one of the ideals that are left answers yes to it. Such a query
//! need not be tried first. If a strategy asks no others, it takes one for each ideal but the last,
//! and the set has too many ideals for that. Otherwise, follow the answers no, and let m lone queries
//! come before the first other query, Q. Ask Q first, and then each of the m on the side of Q where
//! its ideal is.
//!
//! The m lone ideals may now need more queries than before, but at most m + 1. The strategy needed
//! that many already, for the ideals that reach Q. Any other ideal meets no query that it did not
//! meet before. So the worst case does not rise. A lone ideal may now get two positives, which k
//! allows, since the strategy went on after a yes to Q.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use crate::sets::{Set, contains, count};
use posetbench_poset::Node;

/// What is known of the ideals of the set that answer yes to a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Empty,
    Covered,
    /// They are the whole set, or are hard enough. Then so are those of any lower node.
    Hard,
}

pub(super) fn check(Proof { poset, sets, .. }: &mut Proof, line: &mut Line) -> Checked {
    let name = sets.name(line, poset)?;
    let claim = Fact { k: line.k()?, queries: line.number("a number of queries")? };
    let hints = line.list(|line| line.name('s', sets.all.len()))?;
    let set = &sets.all[name].bits;
    let ideals = count(set.iter().copied());
    require!(ideals > claim.queries.max(1).into(), "s{name} has too few ideals to need that many");
    for &hint in &hints {
        let is_within = sets.all[hint].bits.iter().zip(set).all(|(hint, set)| hint & !set == 0);
        require!(is_within, "s{hint} is not within s{name}");
    }

    let (after_yes, after_no) = claim.after_a_query();
    let giving = |fact| -> Vec<&Set> {
        hints.iter().map(|&hint| &sets.all[hint]).filter(|hint| hint.facts.give(fact)).collect()
    };
    let (hard_yes, hard_no) = (giving(after_yes), giving(after_no));
    let (many_yes, many_no) = (after_yes.by_counting().min(ideals), after_no.by_counting());

    // The hints are within the set, so its other words are of no account.
    let words = Vec::from_iter((0..set.len()).filter(|&at| set[at] != 0));
    let side_of = |v: Node| -> Checked<Side> {
        let upset = &sets.upsets[v as usize];
        let size = count(words.iter().map(|&at| set[at] & upset[at]));
        let says_yes = |hint: &&Set| words.iter().all(|&at| hint.bits[at] & !upset[at] == 0);
        let says_no = |hint: &&Set| words.iter().all(|&at| hint.bits[at] & upset[at] == 0);
        if size >= many_yes || hard_yes.iter().any(says_yes) {
            return Ok(Side::Hard);
        }
        let covered = size == 1 || ideals - size >= many_no || hard_no.iter().any(says_no);
        require!(covered, "no hint covers asking about node {v} first");
        Ok(Side::Covered)
    };
    // For each node, the greatest among its upper covers.
    let mut above = vec![Side::Empty; poset.len()];
    for v in poset.nodes().rev() {
        let side = match above[v as usize] {
            Side::Empty if !contains(set, v) => continue,
            Side::Hard => Side::Hard,
            _ => side_of(v)?,
        };
        poset.lower_covers(v).iter().for_each(|&u| above[u as usize] = side.max(above[u as usize]));
    }
    sets.all[name].facts.add(claim);
    Ok(())
}
