//! The lines about costs. `priced/` has the argument for each.

use crate::line::Line;
use crate::priced::{
    Lengths, MAX_BANDS, MAX_PRICE, MAX_SLOTS, MAX_TIERS, Paid, Tier, by_layers, by_ranks,
    load_and_room, optimum,
};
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

pub(super) fn ranks(proof: &mut Proof, line: &mut Line) -> Checked {
    let unit = line.number("a unit")?;
    require!(unit > 0, "the unit must be at least 1");
    establish(proof, "ranks", |poset, rules, costs| {
        let lengths = Lengths::new(rules.batch, costs, unit);
        Ok(Paid { worst: by_ranks(poset, &lengths).0, total: 0 })
    })
}

pub(super) fn heads(proof: &mut Proof, line: &mut Line) -> Checked {
    let (unit, slots): (u64, usize) = (line.number("a unit")?, line.number("a number of slots")?);
    require!(
        unit > 0 && (1..=MAX_SLOTS).contains(&slots),
        "there must be a unit, and from 1 to {MAX_SLOTS} slots"
    );
    let bands = line.number("a number of bands")?;
    require!((1..=MAX_BANDS).contains(&bands), "there must be from 1 to {MAX_BANDS} bands");
    let tiers = line.list(|line| {
        let rate = line.number("a rate")?;
        let prices: Vec<u64> =
            (0..slots).map(|_| line.number("a price")).collect::<Checked<_>>()?;
        require!(
            prices.is_sorted() && prices[slots - 1] <= MAX_PRICE,
            "prices must not fall, or pass 2^20"
        );
        Ok(Tier { rate, prices })
    })?;
    establish(proof, "heads", |poset, rules, costs| {
        let fewest = rules.k.saturating_sub(1).max(1) as usize;
        require!(
            (fewest..=MAX_TIERS).contains(&tiers.len()),
            "there must be k − 1 tiers, and at most {MAX_TIERS}"
        );
        let lengths = Lengths::new(rules.batch, costs, unit);
        let (load, room, _) = load_and_room(poset, &lengths, &tiers, bands)?;
        require!(load > room, "a load of {load} fits in a room of {room}");
        Ok(Paid { worst: lengths.budget_above(slots), total: 0 })
    })
}
