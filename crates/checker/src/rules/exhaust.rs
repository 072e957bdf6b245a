//! `exhaust`: the only line about costs. `priced/exhaust.rs` has the recursion.

use crate::line::Line;
use crate::priced::optimum;
use crate::proof::Proof;
use crate::refusal::{Checked, Refusal};

pub(super) fn check(Proof { poset, mean, exhausted, .. }: &mut Proof, _: &mut Line) -> Checked {
    let costs = mean
        .rules
        .costs
        .as_deref()
        .ok_or_else(|| Refusal::Wrong("`exhaust` needs a game with costs".into()))?;
    if exhausted.is_none() {
        *exhausted = Some(optimum(poset, mean.rules, costs)?);
    }
    Ok(())
}
