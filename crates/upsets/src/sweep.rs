//! Counting and weighing the targets above each node, by passing bit masks down.

use posetbench_poset::{Node, Poset};

pub(super) struct Sweep<'a> {
    pub poset: &'a Poset,
    /// The place of each node in `among`, from 1; or 0.
    pub slots: &'a [u32],
    pub weights: Option<&'a [u64]>,
    pub targets: &'a [Node],
    pub among: &'a [Node],
}

impl Sweep<'_> {
    /// A count for each node of `among`, and a mass if there are weights.
    pub fn run(&self, steps: &mut u64) -> Option<(Vec<u32>, Vec<u64>)> {
        vectorised(self, steps)
    }

    #[inline(always)]
    fn by_blocks<const W: usize>(&self, steps: &mut u64) -> Option<(Vec<u32>, Vec<u64>)> {
        let Self { targets, among, .. } = *self;
        // Slot 0 takes what is passed to nodes outside `among`.
        let mut words = vec![0u64; W * (among.len() + 2)];
        // A mask that straddles two cache lines takes twice as long to fetch.
        let start = words.as_ptr().align_offset(8 * W).min(W);
        let masks = words[start..].as_chunks_mut::<W>().0;
        let (mut starts, mut lower) = (vec![0; 2], Vec::with_capacity(2 * among.len()));
        for &v in among {
            lower.extend(self.poset.lower_covers(v).iter().map(|&u| self.slots[u as usize]));
            starts.push(lower.len());
        }
        let mut reached = vec![0u64; among.len() / 64 + 1];
        let mut counts = vec![0; among.len()];
        let mut masses = vec![0; self.weights.map_or(0, |_| among.len())];
        // Past the size of the caches, each edge waits for memory.
        let per_edge = (4 + W) * (among.len() / 150_000).clamp(1, 8);
        for (later, block) in (0..targets.len().div_ceil(64 * W)).rev().zip(targets.chunks(64 * W))
        {
            let mut top = 0;
            for (bit, &v) in block.iter().enumerate() {
                top = self.slots[v as usize] as usize;
                masks[top][bit / 64] |= 1 << (bit % 64);
                reached[top / 64] |= 1 << (top % 64);
            }
            let mut work = top;
            let sums = self.weights.map(|weights| sums_by_nibble(block, weights));
            let mut at = top / 64;
            while let Some(slot) = take_highest(&mut reached, &mut at) {
                let mask = std::mem::replace(&mut masks[slot], [0; W]);
                for word in mask {
                    counts[slot - 1] += word.count_ones();
                }
                if let Some(sums) = &sums {
                    for (word, sums) in mask.iter().zip(sums.chunks(16)).filter(|pair| *pair.0 != 0)
                    {
                        let nibbles = sums.iter().enumerate();
                        masses[slot - 1] += nibbles
                            .map(|(at, sums)| sums[(word >> (4 * at) & 15) as usize])
                            .sum::<u64>();
                        work += 12;
                    }
                }
                for &slot in &lower[starts[slot]..starts[slot + 1]] {
                    let slot = slot as usize;
                    for (word, bits) in masks[slot].iter_mut().zip(mask) {
                        *word |= bits;
                    }
                    reached[slot / 64] |= 1 << (slot % 64);
                    work += per_edge;
                }
            }
            // Later blocks seldom cost less, so a hopeless sweep is given up early.
            let is_hopeless = later > 100 && (work * later / 2) as u64 > *steps;
            *steps = steps.saturating_sub(work as u64);
            if *steps == 0 || is_hopeless {
                return None;
            }
        }
        Some((counts, masses))
    }
}

/// The default x86-64 target has no wide registers, and no instruction to count bits.
#[cfg_attr(feature = "vectors", multiversion::multiversion(targets("x86_64+avx2+popcnt+lzcnt")))]
fn vectorised(sweep: &Sweep, steps: &mut u64) -> Option<(Vec<u32>, Vec<u64>)> {
    if sweep.targets.len() <= 128 {
        sweep.by_blocks::<2>(steps)
    } else {
        sweep.by_blocks::<8>(steps)
    }
}

/// Of the bits in the words up to `at`, unless that is bit 0.
#[inline(always)]
fn take_highest(bits: &mut [u64], at: &mut usize) -> Option<usize> {
    while bits[*at] == 0 {
        *at = at.checked_sub(1)?;
    }
    let bit = bits[*at].ilog2() as usize;
    bits[*at] ^= 1 << bit;
    Some(64 * *at + bit).filter(|&slot| slot > 0)
}

/// For each four nodes of `block`, the weight of every subset of them.
fn sums_by_nibble(block: &[Node], weights: &[u64]) -> Vec<[u64; 16]> {
    let sums = |four: &[Node]| {
        let mut sums = [0; 16];
        for subset in 1..1usize << four.len() {
            let first = four[subset.trailing_zeros() as usize];
            sums[subset] = sums[subset & (subset - 1)] + weights[first as usize];
        }
        sums
    };
    block.chunks(4).map(sums).collect()
}
