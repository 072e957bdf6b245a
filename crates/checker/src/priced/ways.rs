//! The knapsack of `heads`: ways to cut inside a subtree, as the load that stays with its root and what the cuts pay.

/// After [`combined`], the loads rise and the payments fall.
pub(super) type Ways = Vec<(i64, i64)>;

/// Ways whose loads are so close are taken for one, with the least load and the least payment of them.
const MAX_WAYS: i64 = 256;

/// For each sum of one of `own` and one of `options`, it has a way that is no worse. Loads stop at `cap`.
pub(super) fn combined(own: &Ways, options: &Ways, cap: i64, work: &mut usize) -> Ways {
    let extreme = |ways: &Ways, pick| ways.iter().map(|way| way.0).reduce(pick).unwrap_or(0);
    let [low, high] = [i64::min, i64::max]
        .map(|pick: fn(i64, i64) -> i64| cap.min(extreme(own, pick) + extreme(options, pick)));
    let shift = (((high - low) / MAX_WAYS + 1) as u64).next_power_of_two().ilog2();
    let mut bins = vec![(i64::MAX, i64::MAX); ((high - low) >> shift) as usize + 1];
    *work += own.len() * options.len() + bins.len();
    for (more, price) in options {
        for (load, paid) in own {
            let load = cap.min(load + more);
            let bin = &mut bins[((load - low) >> shift) as usize];
            *bin = (bin.0.min(load), bin.1.min(paid + price));
        }
    }
    let mut least = i64::MAX;
    bins.retain(|way| {
        let is_better = way.1 < least;
        least = least.min(way.1);
        is_better
    });
    bins.shrink_to_fit();
    bins
}

#[cfg(test)]
mod tests {
    use super::*;
    use posetbench_families::Stream;

    #[test]
    fn no_sum_is_lost_and_small_loads_are_exact() {
        let mut stream = Stream::new(1, "ways");
        for most in [20, 100_000].repeat(200) {
            let mut draw = || stream.below(most) as i64 - most as i64 / 4;
            let [own, options] = [0; 2].map(|_| Ways::from_iter((0..12).map(|_| (draw(), draw()))));
            let cap = most as i64;
            let sums = own
                .iter()
                .flat_map(|a| options.iter().map(move |b| (cap.min(a.0 + b.0), a.1 + b.1)));
            let (sums, found) = (Ways::from_iter(sums), combined(&own, &options, cap, &mut 0));
            assert!(
                sums.iter().all(|sum| found.iter().any(|way| way.0 <= sum.0 && way.1 <= sum.1))
            );
            assert!(most > 20 || found.iter().all(|way| sums.contains(way)));
        }
    }
}
