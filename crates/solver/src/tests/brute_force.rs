//! The game's definition as a memoised recursion, with no bound and no pruning.

use posetbench_poset::Poset;
use std::collections::HashMap;

pub struct BruteForce {
    upsets: Vec<u128>,
    remaining_only: bool,
    memo: HashMap<(u128, u32), (u32, u64)>,
}

impl BruteForce {
    /// The least worst case and the least total, on up to 127 nodes.
    pub fn solve(poset: &Poset, k: u32, remaining_only: bool) -> (u32, u64) {
        let upset = |v| poset.principal_upset(v).iter().fold(0, |set, w| set | 1 << w);
        let upsets = poset.nodes().map(upset).collect();
        let all = u128::MAX >> (127 - poset.len());
        Self { upsets, remaining_only, memo: HashMap::new() }.least(all, k)
    }

    fn least(&mut self, ideals: u128, k: u32) -> (u32, u64) {
        let count = ideals.count_ones();
        if count == 1 {
            return (0, 0);
        }
        if k == 1 {
            return (count - 1, (1..count).map(u64::from).sum::<u64>() + u64::from(count - 1));
        }
        let k = k.min(count);
        if let Some(&known) = self.memo.get(&(ideals, k)) {
            return known;
        }
        let mut best = (u32::MAX, u64::MAX);
        for v in 0..self.upsets.len() {
            let side = self.upsets[v] & ideals;
            if side != 0 && side != ideals && (!self.remaining_only || ideals >> v & 1 == 1) {
                let (yes, no) = (self.least(side, k - 1), self.least(ideals & !side, k));
                best =
                    (best.0.min(1 + yes.0.max(no.0)), best.1.min(u64::from(count) + yes.1 + no.1));
            }
        }
        self.memo.insert((ideals, k), best);
        best
    }
}
