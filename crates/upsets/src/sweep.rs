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
        if self.targets.len() <= 128 {
            self.by_blocks::<2>(steps)
        } else {
            self.by_blocks::<8>(steps)
        }
    }

    fn by_blocks<const W: usize>(&self, steps: &mut u64) -> Option<(Vec<u32>, Vec<u64>)> {
        let Self { targets, among, .. } = *self;
        // Slot 0 takes what is passed to nodes outside `among`.
        let mut masks = vec![[0u64; W]; among.len() + 1];
        let mut reached = vec![false; among.len() + 1];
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
                reached[top] = true;
            }
            let mut work = top;
            let sums = self.weights.map(|weights| sums_by_nibble(block, weights));
            for slot in (1..=top).rev() {
                if !std::mem::take(&mut reached[slot]) {
                    continue;
                }
                let mask = std::mem::replace(&mut masks[slot], [0; W]);
                counts[slot - 1] += mask.iter().map(|word| word.count_ones()).sum::<u32>();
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
                for &u in self.poset.lower_covers(among[slot - 1]) {
                    let slot = self.slots[u as usize] as usize;
                    masks[slot].iter_mut().zip(mask).for_each(|(word, bits)| *word |= bits);
                    reached[slot] = true;
                    work += per_edge;
                }
            }
            // Later blocks seldom cost less, so a hopeless sweep is given up early.
            let is_hopeless = later > 100 && (work * later / 2) as u64 > *steps;
            *steps = if is_hopeless { 0 } else { steps.saturating_sub(work as u64) };
            if *steps == 0 {
                return None;
            }
        }
        Some((counts, masses))
    }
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
