//! Summaries of the values at one point, and their 95% intervals.

use crate::group::grouped;
use posetbench_families::Stream;
use posetbench_results::Row;
use posetbench_results::view::Summary;

const RESAMPLES: usize = 1000;
/// With many posets, fewer resamples are drawn, so that they take this many draws in all.
const MAX_DRAWS: usize = 30_000_000;

pub(crate) type Sample<'a> = (f64, &'a Row);

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

fn variance(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    values.iter().map(|value| (value - centre) * (value - centre)).sum::<f64>()
        / (values.len() - 1) as f64
}

/// The summary of some numbers, which is `None` for none. Every figure of a report is one of these.
pub fn summary_of(summary: Summary, values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values = Some(Vec::from_iter(values)).filter(|values| !values.is_empty())?;
    match summary {
        Summary::Min => values.into_iter().reduce(f64::min),
        Summary::Max => values.into_iter().reduce(f64::max),
        Summary::Sum => Some(values.iter().sum()),
        Summary::Mean => Some(mean(values.into_iter())),
        Summary::Geomean => Some(libm::exp2(mean(values.into_iter().map(libm::log2)))),
        Summary::Median => {
            values.sort_by(f64::total_cmp);
            Some(values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]))
        }
    }
}

/// The summary of at least one value, its band, and the row that attains it.
pub(crate) fn summarise<'a>(
    summary: Summary,
    samples: &mut [Sample<'a>],
) -> (f64, Option<(f64, f64)>, Option<&'a Row>) {
    let centre =
        summary_of(summary, samples.iter().map(|sample| sample.0)).expect("there is a value");
    match summary {
        Summary::Min | Summary::Max => {
            (centre, None, samples.iter().find(|sample| sample.0 == centre).map(|sample| sample.1))
        }
        Summary::Sum | Summary::Median => (centre, None, None),
        Summary::Mean => {
            (centre, margin(samples).map(|margin| (centre - margin, centre + margin)), None)
        }
        Summary::Geomean => {
            samples.iter_mut().for_each(|sample| sample.0 = libm::log2(sample.0));
            let (_, band, _) = summarise(Summary::Mean, samples);
            (centre, band.map(|(low, high)| (libm::exp2(low), libm::exp2(high))), None)
        }
    }
}

/// Half the width of Student's interval for a stratified sample, with Satterthwaite's degrees of
/// freedom. A stratum is the draws of one random poset, and all rows of a poset are one draw, whatever
/// their rules. Where a poset is not random, only drawn weights add doubt. Strata with one draw are
/// pooled, which can only widen the interval.
pub(crate) fn margin(samples: &[Sample]) -> Option<f64> {
    let drawn = samples.iter().filter(|sample| sample.1.is_drawn());
    let draws = grouped(drawn, |(_, row)| {
        (row.origin(true), row.weights_digest.as_ref().filter(|_| !row.is_random_poset()))
    });
    let stratum = |row: &Row| {
        (
            row.origin(false),
            row.params.get("weights").filter(|_| !row.is_random_poset()).map(ToString::to_string),
        )
    };
    let (lone, mut strata): (Vec<_>, Vec<_>) =
        grouped(draws, |draw| stratum(draw[0].1)).into_iter().partition(|own| own.len() == 1);
    strata.extend(Some(lone.concat()).filter(|pooled| !pooled.is_empty()));
    if strata.is_empty() || strata.iter().any(|stratum| stratum.len() < 2) {
        return None;
    }
    let (mut total, mut spread) = (0.0, 0.0);
    for stratum in strata {
        let centre = mean(stratum.concat().iter().map(|sample| sample.0));
        let residual = |draw: &Vec<&Sample>| {
            draw.iter().map(|sample| sample.0 - centre).sum::<f64>() / samples.len() as f64
        };
        let own = stratum.len() as f64 * variance(&Vec::from_iter(stratum.iter().map(residual)));
        (total, spread) = (total + own, spread + own * own / (stratum.len() - 1) as f64);
    }
    Some(if total > 0.0 {
        student((total * total / spread + 1e-6) as usize) * total.sqrt()
    } else {
        0.0
    })
}

/// The 95% interval of a ratio of sums, where each poset adds to both: Student's interval with a
/// bootstrap standard error. Unlike percentiles of the resamples, it stays wide enough for few posets.
pub(crate) fn bootstrap(posets: &[(f64, f64)], seed: u64) -> Option<(f64, f64)> {
    let (count, mut stream) =
        (Some(posets.len()).filter(|&count| count > 1)?, Stream::new(seed, "bootstrap"));
    let ratio = |drawn: &mut dyn Iterator<Item = (f64, f64)>| {
        let sums = drawn.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        sums.0 / sums.1
    };
    let resample = |_| ratio(&mut (0..count).map(|_| posets[stream.below(count)]));
    let resampled = Vec::from_iter((0..(MAX_DRAWS / count).clamp(100, RESAMPLES)).map(resample));
    let margin =
        student(count - 1) * (variance(&resampled) * count as f64 / (count - 1) as f64).sqrt();
    let centre = ratio(&mut posets.iter().copied());
    Some((centre - margin, centre + margin))
}

/// The 97.5% quantile of Student's t: from its table, and then by the Cornish–Fisher expansion.
fn student(freedom: usize) -> f64 {
    const TABLE: [f64; 9] =
        [12.70620, 4.30265, 3.18245, 2.77645, 2.57058, 2.44691, 2.36462, 2.30600, 2.26216];
    const TERMS: [f64; 5] = [1.959964, 2.372271, 2.822499, 2.555850, 1.589534];
    let expansion = || TERMS.iter().rfold(0.0, |sum, term| sum / freedom as f64 + term);
    TABLE.get(freedom.max(1) - 1).copied().unwrap_or_else(expansion)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_expansion_gives_the_published_quantiles() {
        for (freedom, quantile) in [(10, 2.22814), (19, 2.09302), (30, 2.04227), (120, 1.97993)] {
            assert!((student(freedom) - quantile).abs() < 2e-5, "{freedom}");
        }
    }

    #[test]
    fn the_bootstrap_covers_the_true_mean_nineteen_times_in_twenty() {
        let mut stream = Stream::new(1, "coverage");
        for posets in [4, 25] {
            let mut covers = |seed: &u64| {
                let draw = |_| ((0..6).map(|_| stream.below(1001) as f64 - 500.0).sum(), 1.0);
                let (low, high) = bootstrap(&Vec::from_iter((0..posets).map(draw)), *seed).unwrap();
                low <= 0.0 && 0.0 <= high
            };
            let covered = (0..400).filter(&mut covers).count();
            assert!((366..=394).contains(&covered), "{covered} of 400 with {posets} posets");
        }
    }
}
