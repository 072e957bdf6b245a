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

/// In place of the size of a yes side that is the whole set, or is hard enough. Then so is that of
/// any lower node. No sum of sizes comes near it.
const HARD: u64 = u64::MAX;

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
    let many_yes = after_yes.by_counting().min(ideals);
    // With no more on its yes side, a query has a lone yes, or leaves too many after a no.
    let few_yes = ideals.saturating_sub(after_no.by_counting()).max(1);

    // The hints are within the set, so its other words are of no account.
    let words = Vec::from_iter((0..set.len()).filter(|&at| set[at] != 0));
    let size_of = |v: Node| -> Checked<u64> {
        let upset = &sets.upsets[v as usize];
        let size = count(words.iter().map(|&at| set[at] & upset[at]));
        let says_yes = |hint: &&Set| words.iter().all(|&at| hint.bits[at] & !upset[at] == 0);
        let says_no = |hint: &&Set| words.iter().all(|&at| hint.bits[at] & upset[at] == 0);
        if size >= many_yes || hard_yes.iter().any(says_yes) {
            return Ok(HARD);
        }
        let covered = size <= few_yes || hard_no.iter().any(says_no);
        require!(covered, "no hint covers asking about node {v} first");
        Ok(size)
    };
    // The union bound: a yes side is the node's own ideal, and the yes sides of its upper covers.
    // Only where that could be more than a few is it counted. A node that is below no ideal of the set has none.
    let (mut above, mut waiting) = (vec![0u64; poset.len() + 1], set.clone());
    for word in (0..waiting.len()).rev() {
        while let Some(bit) = waiting[word].checked_ilog2() {
            waiting[word] ^= 1 << bit;
            let v = 64 * word as Node + bit;
            let most = match above[v as usize].saturating_add(contains(set, v).into()) {
                _ if v as usize == poset.len() => continue,
                most if most <= few_yes || most == HARD => most,
                _ => size_of(v)?,
            };
            for &u in poset.lower_covers(v) {
                above[u as usize] = above[u as usize].saturating_add(most);
                waiting[u as usize / 64] |= 1 << (u % 64);
            }
        }
    }
    sets.all[name].facts.add(claim);
    Ok(())
}
