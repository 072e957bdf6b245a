//! The lines about costs. `priced/` has the argument for each.

use super::partition::read_prices;
use crate::line::Line;
use crate::priced::{Lengths, MAX_SLOTS, Paid, by_layers, optimum};
use crate::proof::Proof;
use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::Poset;
use posetbench_rules::{Costs, Rules};

/// Takes in the bounds of a rule, which a proof may use once.
fn establish(
    proof: &mut Proof,
    name: &'static str,
    rule: impl FnOnce(&Poset, &Rules, &Costs) -> Checked<Paid>,
) -> Checked {
    let rules = proof.mean.rules;
    let costs = rules.costs.as_deref();
    let costs = costs.ok_or_else(|| Refusal::Wrong(format!("`{name}` needs a game with costs")))?;
    require!(!proof.used.contains(&name), "a proof may have one line of `{name}`");
    proof.used.push(name);
    proof.on_cost = proof.on_cost.max(rule(proof.poset, rules, costs)?);
    Ok(())
}

pub(super) fn exhaust(proof: &mut Proof, _: &mut Line) -> Checked {
    if proof.used.contains(&"exhaust") { Ok(()) } else { establish(proof, "exhaust", optimum) }
}

pub(super) fn layers(proof: &mut Proof, _: &mut Line) -> Checked {
    establish(proof, "layers", |poset, rules, costs| {
        Ok(Paid { worst: 0, total: by_layers(poset, rules, costs) })
    })
}

/// Whatever the weights are, some search costs at least the mean.
pub(super) fn adversary(proof: &mut Proof, line: &mut Line) -> Checked {
    let weights: Vec<u64> = line.list(|line| line.number("a weight"))?;
    establish(proof, "adversary", |poset, rules, costs| {
        let rules = Rules { weights: Some(weights.as_slice().into()), ..rules.clone() };
        rules.validate(poset.len()).map_err(Refusal::Wrong)?;
        let worst = by_layers(poset, &rules, costs).div_ceil(weights.iter().sum::<u64>().into());
        Ok(Paid { worst: worst as u64, total: 0 })
    })
}

pub(super) fn heads(proof: &mut Proof, line: &mut Line) -> Checked {
    let unit: u64 = line.number("a unit")?;
    let (prices, _) = read_prices(line, MAX_SLOTS)?;
    establish(proof, "heads", |poset, rules, costs| {
        require!(rules.k <= 2 && unit > 0, "it needs k of at most 2, and a unit of at least 1");
        let worst = Lengths::new(rules.batch, costs, unit).rule_out(poset, &prices)?;
        Ok(Paid { worst, total: 0 })
    })
}
