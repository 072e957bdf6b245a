//! `apart SET IDEAL...`: these m ideals of a set need m − 1 queries, for any k.
//!
//! Every query must leave at most one of them on one of its sides. An adversary then gives the other
//! answer, and so rules out at most one at a time.

use crate::facts::Fact;
use crate::line::Line;
use crate::proof::Proof;
use crate::refusal::{Checked, require};
use crate::sets::contains;
use posetbench_poset::UNLIMITED;

pub(super) fn check(Proof { poset, sets, .. }: &mut Proof, line: &mut Line) -> Checked {
    let name = sets.name(line, poset)?;
    let mut ideals = line.list(Line::ideal)?;
    ideals.sort_unstable();
    ideals.dedup();
    require!(
        ideals.iter().all(|&v| contains(&sets.all[name].bits, v)),
        "an ideal is not in s{name}"
    );
    for (query, upset) in sets.upsets.iter().enumerate() {
        let yes = ideals.iter().filter(|&&v| contains(upset, v)).count();
        require!(
            yes.min(ideals.len() - yes) <= 1,
            "asking about node {query} rules out two, either way"
        );
    }
    let queries = ideals.len().saturating_sub(1) as u32;
    sets.all[name].facts.add(Fact { k: UNLIMITED, queries });
    Ok(())
}
