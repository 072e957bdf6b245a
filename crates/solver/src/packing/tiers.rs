//! Prices for any k, on a tree whose nodes of one height are all alike.
//!
//! A piece may hold a whole subtree only if that can be finished with one positive fewer. So the bounds
//! for low subtrees and few positives are found first, and each tier rests on the one before.

use super::partition::{Cut, NEVER};
use super::pool::{Pool, Pricing, whole_prices};
use crate::Solution;
use crate::effort::Effort;
use posetbench_poset::{Node, Poset, capacity as cap, tau};
use rustc_hash::FxHashMap;
use std::fmt::Write;
use std::rc::Rc;

/// The subtree at one height, from the leaves down.
#[derive(Clone, Copy)]
struct Level {
    branches: u32,
    size: u32,
    /// The least capacity that holds it whole.
    need: u32,
}

/// What is left in the root's piece, what the cuts cost, and how many there are of each capacity.
#[derive(Clone)]
struct Way(u32, u64, Rc<[u32]>);

/// One branch of the root, `copies` times over, and a piece of one node if there is a stem.
struct Tier {
    levels: Vec<Level>,
    copies: u32,
    has_stem: bool,
    k: u32,
}

fn with_cuts(way: &Way, capacity: u32, count: u32, prices: &[u64]) -> Way {
    let mut cuts = way.2.to_vec();
    cuts[capacity as usize] += count;
    Way(way.0, way.1 + u64::from(count) * prices[capacity as usize], cuts.into())
}

/// The ways that no other beats, of one way from each list.
fn merged(own: &[Way], options: &[Way], room: u32, effort: &mut Effort) -> Vec<Way> {
    let pairs = (0..own.len()).flat_map(|a| (0..options.len()).map(move |b| (a, b)));
    let sums = pairs.map(|(a, b)| (own[a].0 + options[b].0, own[a].1 + options[b].1, a, b));
    let mut sums: Vec<_> = sums.filter(|sum| sum.0 <= room).collect();
    sums.sort_unstable();
    effort.spend(100 + 40 * sums.len());
    let mut least = NEVER;
    sums.retain(|sum| {
        sum.1 < least && {
            least = sum.1;
            true
        }
    });
    effort.spend(sums.len() * own.first().map_or(0, |way| 30 + way.2.len() / 4));
    let cuts = |a: &Way, b: &Way| a.2.iter().zip(&*b.2).map(|(a, b)| a + b).collect();
    sums.into_iter().map(|(open, cost, a, b)| Way(open, cost, cuts(&own[a], &options[b]))).collect()
}

impl Pricing for Tier {
    fn blocks(&self) -> usize {
        self.copies as usize + usize::from(self.has_stem)
    }

    /// Few distinct prices keep the lists of ways short.
    fn prices(steps: &[f64]) -> Vec<u64> {
        whole_prices(steps).iter().map(|price| price >> 23).collect()
    }

    fn cheapest(
        &mut self,
        block: usize,
        prices: &[u64],
        effort: &mut Effort,
    ) -> Option<(u64, Vec<Cut>)> {
        if block == self.copies as usize {
            return Some((prices[1], vec![Cut { capacity: 1, node: 0 }]));
        }
        let (q, bare) = (prices.len() as u32 - 1, Way(1, 0, vec![0; prices.len()].into()));
        let mut severed: Vec<Option<Way>> = vec![None; self.levels.len()];
        for capacity in (1..=q).rev() {
            let room = cap(capacity - 1, self.k - 1).min(u32::MAX.into()) as u32;
            let (mut ways, mut above) = (Vec::<Way>::new(), None::<Way>);
            for (height, level) in
                self.levels.iter().enumerate().filter(|level| level.1.need >= capacity)
            {
                if level.need == capacity {
                    ways = vec![bare.clone()];
                } else if let light = self.levels[height - 1]
                    && light.need <= capacity
                {
                    let kept = (0..level.branches)
                        .take_while(|kept| kept * light.size < room && capacity < q);
                    let way = |kept| Way(1 + kept * light.size, 0, bare.2.clone());
                    ways = kept
                        .map(|kept| {
                            with_cuts(&way(kept), capacity + 1, level.branches - kept, prices)
                        })
                        .collect();
                } else {
                    ways.retain(|way| above.as_ref().is_none_or(|whole| way.1 < whole.1));
                    ways.extend(above.map(|whole| Way(0, whole.1, whole.2)));
                    ways = (0..level.branches)
                        .fold(vec![bare.clone()], |own, _| merged(&own, &ways, room, effort));
                }
                // A piece below this one has a smaller capacity, so it sees the cuts before this round.
                above = severed[height].clone();
                let cut = ways
                    .iter()
                    .min_by_key(|way| way.1)
                    .map(|way| with_cuts(way, capacity, 1, prices));
                severed[height] = cut.into_iter().chain(above.clone()).min_by_key(|way| way.1);
                effort.spend(200 + prices.len());
            }
            if effort.is_spent() {
                return None;
            }
        }
        let Some(Way(_, cost, counts)) = severed.pop().flatten() else {
            return Some((NEVER, Vec::new()));
        };
        let cuts = (0..)
            .zip(&*counts)
            .flat_map(|(capacity, &count)| (0..count).map(move |_| Cut { capacity, node: 0 }));
        effort.spend(20 * counts.iter().sum::<u32>() as usize);
        Some((cost, cuts.collect()))
    }
}

struct Prover {
    /// From the leaves down to the empty ideal, with no needs yet.
    levels: Vec<Level>,
    known: FxHashMap<(usize, u32), u32>,
    proof: String,
}

impl Prover {
    /// A bound for the tree at `height`, sought up to `high`.
    fn bound(&mut self, height: usize, k: u32, high: u32, effort: &mut Effort) -> u32 {
        let low = tau(self.levels[height].size - 1, k);
        if k == 1 || height < 2 || low >= high {
            return low;
        }
        if let Some(&known) = self.known.get(&(height, k)) {
            return known;
        }
        let has_stem = self.levels[height].branches == 1;
        let top = height - usize::from(has_stem);
        let mut levels = self.levels[..top].to_vec();
        let mut need = 1;
        for (at, level) in levels.iter_mut().enumerate() {
            // What does not fit at any capacity needs no better bound.
            let own = if need > high {
                tau(level.size - 1, k - 1)
            } else {
                self.bound(at, k - 1, high, effort)
            };
            need = need.max(1 + own);
            level.need = need;
        }
        let mut pool = Pool::of(Tier { levels, copies: self.levels[top].branches, has_stem, k });
        let prices = effort
            .slice(effort.left() / if height + 1 == self.levels.len() { 1 } else { 4 }, |effort| {
                pool.propose(low, high.min(self.levels[height].size - 1), effort)
            });
        if !prices.is_empty() {
            _ = writeln!(self.proof, "tiers t{height} {k}{}", super::words(&prices));
        }
        let bound = low.max(prices.len() as u32 + 1);
        self.known.insert((height, k), bound);
        bound
    }
}

/// Raises the lower end of `best`, if all nodes of each height of `forest` have as many covers.
pub(crate) fn raise_by_tiers(forest: &Poset, best: &mut Solution, effort: &mut Effort) {
    let mut degrees = vec![forest.minimal_nodes().count()];
    for v in forest.nodes() {
        let (height, degree) =
            (forest.heights()[v as usize] as usize, forest.upper_covers(v as Node).len());
        degrees.extend((height == degrees.len()).then_some(degree));
        if degrees[height] != degree || height > 64 {
            return;
        }
    }
    let mut prover =
        Prover { levels: Vec::new(), known: FxHashMap::default(), proof: "tree t0\n".into() };
    for (height, &branches) in degrees.iter().rev().enumerate() {
        let size = 1 + branches as u32 * prover.levels.last().map_or(0, |level| level.size);
        prover.levels.push(Level { branches: branches as u32, size, need: 0 });
        _ = match height {
            0 => Ok(()),
            _ if height + 1 == degrees.len() => writeln!(prover.proof, "subtree t{height} empty"),
            _ => writeln!(prover.proof, "tree t{height} t{} {branches}", height - 1),
        };
    }
    let bound = prover.bound(degrees.len() - 1, best.k, best.cost.worst, effort);
    best.raise(bound, || Some(prover.proof));
}
