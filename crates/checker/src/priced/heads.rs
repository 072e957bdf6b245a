//! `heads UNIT PRICE...`: a bound on the worst cost at k = 2. It is `prices` for queries of unequal length.
//!
//! # Slots
//!
//! A query bears its own cost, the cheaper answer, and its part of a full round. In units of `UNIT / batch`,
//! rounded down, that is its *length*. Ask each round's nodes one by one, and follow the answers no. Each query
//! is the *head* of a piece. After a yes, each further query must take one ideal of the piece. Those are its *tail*.
//!
//! Set aside what one yes costs more than a no, and say that t units of the budget are left. Number
//! them from t down to 1 as the heads use them up. The search for the head's own ideal pays for the
//! whole tail, so a head of length s with a tail of length u has s slots to itself, all above u. The search
//! for the last ideal of a tail gets a second yes, so that counts as part of any tail that is not empty.
//!
//! # Prices
//!
//! The line gives t prices that never fall, one for each slot. The head pays at least those of the slots
//! from u + 1 to u + s. If every partition into pieces pays more than all prices together, t is too little.
//!
//! A node with one lower cover is asked about, as nothing else parts it from that cover. It is in the tail
//! if the cover is in its piece, and else it is a head. A minimal node is a head.
//!
//! # Joins
//!
//! We do not know which piece a join is in. So a join, with the nodes that stay with it, is a *load*: their
//! lengths, and for the join itself the least length m. Let r be the least rise from one price to the next,
//! where slot 0 costs nothing. A tail that grows by a load costs its head at least r·m for each unit. A join
//! that is a head pays that too, less r·m·m / 2. There are at most t / m heads, so we give back r·m·t / 2.

use crate::refusal::{Checked, Refusal, require};
use posetbench_poset::Poset;
use posetbench_rules::Costs;

pub(crate) const MAX_SLOTS: usize = 4096;
/// For the pairs of ways that are tried.
const MAX_WORK: usize = 1 << 31;
const NEVER: u64 = u64::MAX;

/// The costs of a game in slots.
pub struct Lengths {
    pub nodes: Vec<u64>,
    /// What a yes adds.
    pub yes: u64,
    /// In units of `1 / batch`: one slot, and what is set aside.
    unit: u64,
    aside: u64,
    batch: u64,
}

/// Ways to cut inside a subtree: the length that it adds to a tail, and what its heads pay.
/// The first rises and the second falls.
type Ways = Vec<(usize, u64)>;

impl Lengths {
    pub fn new(batch: u32, costs: &Costs, unit: u64) -> Self {
        let (batch, answer) = (u64::from(batch), costs.yes.min(costs.no));
        let nodes = costs.nodes.iter().map(|own| (batch * (own + answer) + costs.round) / unit);
        let aside = batch * (costs.yes - answer);
        Self { nodes: nodes.collect(), yes: aside / unit, unit, aside, batch }
    }

    /// The slots that a budget has.
    pub fn slots(&self, budget: u64) -> u64 {
        (self.batch * budget).saturating_sub(self.aside) / self.unit
    }

    /// The least budget with more slots than there are prices, if they rule that many out.
    pub(crate) fn rule_out(&self, poset: &Poset, prices: &[u64]) -> Checked<u64> {
        require!(prices.iter().all(|&price| price < 1 << 32), "a price must be below 2^32");
        let (slots, least) = (prices.len() as u64, self.nodes.iter().copied().min().unwrap_or(0));
        let rises = prices.iter().zip([&0].into_iter().chain(prices)).map(|(a, b)| a - b);
        let rate = rises.min().unwrap_or(0) * least.min(slots + 1) * u64::from(!poset.is_forest());
        let paid = prices.iter().sum::<u64>() + (rate * slots).div_ceil(2);
        let cost = self.cheapest(poset, prices, (rate, least))?;
        require!(cost > paid, "a partition costs {cost}, and the prices add up to {paid}");
        let budget = u128::from(slots + 1) * u128::from(self.unit) + u128::from(self.aside);
        Ok(budget.div_ceil(self.batch.into()).try_into().unwrap_or(NEVER))
    }

    /// What the cheapest partition pays, where a join has the length `least`, and its load costs `rate`.
    fn cheapest(&self, poset: &Poset, prices: &[u64], (rate, least): (u64, u64)) -> Checked<u64> {
        let mut sums = vec![0];
        prices.iter().for_each(|price| sums.push(sums[sums.len() - 1] + price));
        let (mut ways, mut total, mut work) = (vec![vec![(0, 0)]; poset.len()], 0u64, 0);
        for v in poset.nodes().rev() {
            let (own, lower) = (std::mem::take(&mut ways[v as usize]), poset.lower_covers(v));
            let length = self.nodes[v as usize] as usize;
            let price = |tail: usize| {
                if lower.len() > 1 {
                    return rate.saturating_mul(tail as u64 + least);
                }
                let tail = if tail > 0 { tail + self.yes as usize } else { 0 };
                sums.get(tail + length).map_or(NEVER, |end| end - sums[tail])
            };
            let costs =
                own.iter().map(|&(tail, cost): &(usize, u64)| price(tail).saturating_add(cost));
            let severed = costs.min().unwrap_or(NEVER);
            let &[u] = lower else {
                total = total.saturating_add(severed);
                continue;
            };
            let kept = own.iter().map(|&(tail, cost)| (tail + length, cost));
            let options = Ways::from_iter(kept.filter(|way| way.1 < severed).chain([(0, severed)]));
            work += ways[u as usize].len() * options.len() + prices.len();
            if work > MAX_WORK {
                return Err(Refusal::TooLarge("`heads` passes its limit of 2^31 steps".into()));
            }
            ways[u as usize] = combined(&ways[u as usize], &options, prices.len());
        }
        Ok(total)
    }
}

fn combined(own: &Ways, options: &Ways, room: usize) -> Ways {
    let longest = |ways: &Ways| ways.iter().map(|way| way.0).max().unwrap_or(0);
    let mut least = vec![NEVER; room.min(longest(own) + longest(options)) + 1];
    for &(more, price) in options {
        for &(tail, cost) in own.iter().take_while(|way| way.0 + more <= room) {
            least[tail + more] = cost.saturating_add(price).min(least[tail + more]);
        }
    }
    let mut best = Ways::new();
    for (tail, cost) in least.into_iter().enumerate() {
        if cost < best.last().map_or(NEVER, |way| way.1) {
            best.push((tail, cost));
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};
    use posetbench_poset::Node;

    #[test]
    fn the_partition_is_the_cheapest_of_all_ways_to_cut() {
        let mut stream = Stream::new(1, "heads");
        for _ in 0..1500 {
            let poset = arbitrary_poset(1 + stream.below(8), &mut stream);
            let nodes = poset.nodes().map(|_| stream.below(4) as u64).collect();
            let lengths = Lengths::new(1, &Costs::new(nodes, stream.below(3) as u64, 0, 0), 1);
            let mut prices = Vec::from_iter((0..9).map(|_| stream.below(50) as u64));
            prices.sort_unstable();
            let cost = |cuts: u32| {
                let (mut tails, mut cost) = (vec![0; poset.len()], 0);
                for v in (0..poset.len()).rev() {
                    let (tail, length) = (tails[v], lengths.nodes[v] as usize);
                    match poset.lower_covers(v as Node) {
                        &[u] if cuts >> v & 1 == 0 => tails[u as usize] += tail + length,
                        [_, _, ..] => {
                            cost += 3 * (tail as u64 + 2) * prices.get(..tail).map(|_| 1)?
                        }
                        _ => {
                            let tail = tail + lengths.yes as usize * usize::from(tail > 0);
                            cost += prices.get(tail..tail + length)?.iter().sum::<u64>();
                        }
                    }
                }
                Some(cost)
            };
            let least = (0..1 << poset.len()).filter_map(cost).min().unwrap_or(NEVER);
            assert_eq!(lengths.cheapest(&poset, &prices, (3, 2)), Ok(least));
        }
    }
}
