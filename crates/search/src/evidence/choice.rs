//! The node whose answer says most about the ideal for its price.
//!
//! That is the mutual information of the two: the entropy of the answer, less what would be left of
//! it if the ideal were known. Both are sums over the ideals above the node.

use super::sums;
use super::{Hypothesis, Posterior};
use posetbench_poset::{Node, Poset};

/// Outside a forest, this many ideals stand for all, which takes four passes.
const SAMPLE: usize = 256;
/// An answer that gives fewer bits is worth no run.
const LEAST_GAIN: f64 = 1e-7;

/// Of an answer that is yes with this chance, in bits.
fn entropy(yes: f64) -> f64 {
    let term = |chance: f64| if chance > 0.0 { -chance * libm::log2(chance) } else { 0.0 };
    term(yes) + term(1.0 - yes)
}

/// The best node and its bits for a unit of price. `price` gets a node and its chance of a yes, and
/// gives `None` for one that cannot be asked.
pub fn most_telling(
    poset: &Poset,
    posterior: &Posterior,
    price: impl Fn(Node, f64) -> Option<f64>,
) -> Option<(Node, f64)> {
    // Each is the chance of a yes, and the entropy that is left: for a node in no ideal, and what an ideal adds.
    let (mut base, mut gains) = ([0.0; 2], Vec::new());
    let size = if poset.is_forest() { usize::MAX } else { SAMPLE };
    for (hypothesis, chance) in sample(posterior, size) {
        let fit = posterior.fit(hypothesis);
        let [inside, outside] =
            [1.0 - fit.miss, fit.false_alarm].map(|yes| [chance * yes, chance * entropy(yes)]);
        let everywhere = if hypothesis == Hypothesis::Everywhere { inside } else { outside };
        base = [base[0] + everywhere[0], base[1] + everywhere[1]];
        if let Hypothesis::Ideal(top) = hypothesis {
            gains.push((top, [inside[0] - outside[0], inside[1] - outside[1]]));
        }
    }
    let worth = |(v, above): (Node, [f64; 2])| {
        let yes = base[0] + above[0];
        let (price, gain) = (price(v, yes)?, entropy(yes) - base[1] - above[1]);
        (gain > LEAST_GAIN).then_some((v, gain / price))
    };
    poset
        .nodes()
        .zip(sums::at_or_above(poset, &gains))
        .filter_map(worth)
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

/// About `size` hypotheses that stand for all, by Fearnhead and Clifford's resampling: each with
/// more than some chance is kept as it is, and the rest are taken at even steps of that chance.
fn sample(posterior: &Posterior, size: usize) -> Vec<(Hypothesis, f64)> {
    if posterior.iter().count() <= size {
        return posterior.iter().collect();
    }
    let mut step = 1.0 / size as f64;
    // Each turn sets more of them aside, and leaves finer steps for the rest.
    for _ in 0..4 {
        let light: f64 =
            posterior.iter().map(|(_, chance)| chance).filter(|&chance| chance < step).sum();
        let heavy = posterior.iter().filter(|&(_, chance)| chance >= step).count();
        step = light / size.saturating_sub(heavy).max(1) as f64;
    }
    let mut gathered = step / 2.0;
    let pick = |(hypothesis, chance): (Hypothesis, f64)| {
        if chance >= step {
            return Some((hypothesis, chance));
        }
        gathered += chance;
        (gathered >= step).then(|| {
            gathered -= step;
            (hypothesis, step)
        })
    };
    posterior.iter().filter_map(pick).collect()
}
