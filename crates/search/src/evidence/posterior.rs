//! The chance of each hypothesis, given the runs.
//!
//! An ideal's likelihood depends only on how many yeses and noes fell inside it. So one pass counts
//! those for all ideals, and the error models are weighed once for each pair of counts.

use super::errors::Fit;
use super::{Hypothesis, Tally, sums};
use posetbench_poset::{Node, Poset};
use rustc_hash::FxHashMap;

/// The weight of each hypothesis before any run. They need not sum to 1.
pub type Prior<'a> = &'a dyn Fn(Hypothesis) -> f64;

pub struct Posterior {
    /// For each ideal by its greatest node, and then for `Nowhere` and `Everywhere`.
    chances: Vec<f64>,
    /// In the same order, an index of `fits`.
    kinds: Vec<u32>,
    fits: Vec<Fit>,
}

impl Posterior {
    pub fn new(poset: &Poset, prior: Prior, runs: &[(Node, Tally)]) -> Self {
        let amounts = Vec::from_iter(
            runs.iter().map(|&(v, tally)| (v, [tally.yeses, tally.noes].map(f64::from))),
        );
        let all =
            amounts.iter().fold([0.0; 2], |sum, (_, more)| [sum[0] + more[0], sum[1] + more[1]]);
        let tally = |[yeses, noes]: [f64; 2]| Tally { yeses: yeses as u32, noes: noes as u32 };
        let (mut fits, mut places) = (Vec::new(), FxHashMap::default());
        let kind = |inside: [f64; 2]| {
            *places.entry(inside.map(|count| count as u32)).or_insert_with(|| {
                fits.push(Fit::new(tally(inside), tally([all[0] - inside[0], all[1] - inside[1]])));
                fits.len() as u32 - 1
            })
        };
        let kinds = Vec::from_iter(
            sums::at_or_below(poset, &amounts).into_iter().chain([[0.0; 2], all]).map(kind),
        );
        let mut posterior = Self { chances: Vec::new(), kinds, fits };

        let priors =
            Vec::from_iter((0..posterior.kinds.len()).map(|at| prior(posterior.hypothesis(at))));
        let possible = posterior.kinds.iter().zip(&priors).filter(|(_, prior)| **prior > 0.0);
        let top = possible
            .map(|(&kind, _)| posterior.fits[kind as usize].log_likelihood)
            .fold(f64::MIN, f64::max);
        let likelihoods = Vec::from_iter(
            posterior.fits.iter().map(|fit| libm::exp((fit.log_likelihood - top).min(0.0))),
        );
        posterior.chances = priors;
        posterior
            .chances
            .iter_mut()
            .zip(&posterior.kinds)
            .for_each(|(chance, &kind)| *chance *= likelihoods[kind as usize]);
        let total: f64 = posterior.chances.iter().sum();
        posterior.chances.iter_mut().for_each(|chance| *chance /= total);
        posterior
    }

    fn hypothesis(&self, at: usize) -> Hypothesis {
        match self.kinds.len() - at {
            1 => Hypothesis::Everywhere,
            2 => Hypothesis::Nowhere,
            _ => Hypothesis::Ideal(at as Node),
        }
    }

    fn place(&self, hypothesis: Hypothesis) -> usize {
        match hypothesis {
            Hypothesis::Ideal(v) => v as usize,
            Hypothesis::Nowhere => self.kinds.len() - 2,
            Hypothesis::Everywhere => self.kinds.len() - 1,
        }
    }

    pub fn chance(&self, hypothesis: Hypothesis) -> f64 {
        self.chances[self.place(hypothesis)]
    }

    /// How often the test misses, if this is the truth.
    pub fn miss_rate(&self, hypothesis: Hypothesis) -> f64 {
        self.fit(hypothesis).miss
    }

    pub(super) fn fit(&self, hypothesis: Hypothesis) -> Fit {
        self.fits[self.kinds[self.place(hypothesis)] as usize]
    }

    /// Each hypothesis that is possible, with its chance.
    pub fn iter(&self) -> impl Iterator<Item = (Hypothesis, f64)> + Clone {
        self.chances
            .iter()
            .enumerate()
            .filter(|(_, chance)| **chance > 0.0)
            .map(|(at, &chance)| (self.hypothesis(at), chance))
    }

    /// The likeliest hypothesis.
    pub fn leader(&self) -> Hypothesis {
        self.iter().min_by(|a, b| b.1.total_cmp(&a.1)).expect("the chances sum to 1").0
    }

    /// The fewest hypotheses that together have this chance, the likeliest first.
    pub fn credible(&self, wanted: f64) -> Vec<Hypothesis> {
        let (mut all, mut so_far) = (Vec::from_iter(self.iter()), 0.0);
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        let is_needed = |(_, chance): &(Hypothesis, f64)| {
            let is_short = so_far < wanted;
            so_far += chance;
            is_short
        };
        all.into_iter().take_while(is_needed).map(|(hypothesis, _)| hypothesis).collect()
    }

    /// In bits.
    pub fn entropy(&self) -> f64 {
        self.iter().map(|(_, chance)| -chance * libm::log2(chance)).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::super::errors::models;
    use super::*;
    use posetbench_families::{Stream, arbitrary_poset};

    #[test]
    fn it_equals_a_naive_sum_over_all_ideals_and_models() {
        let mut stream = Stream::new(1, "posterior");
        for round in 0..120 {
            let poset =
                arbitrary_poset(if round < 110 { 1 + round % 14 } else { 150 }, &mut stream);
            let runs = Vec::from_iter(
                (0..stream.below(poset.len() + 12))
                    .map(|_| (stream.below(poset.len()) as Node, stream.chance(0.5))),
            );
            let prior = |hypothesis| {
                if let Hypothesis::Ideal(v) = hypothesis { f64::from(v % 3) } else { 0.5 }
            };
            let upsets = Vec::from_iter(runs.iter().map(|&(v, _)| poset.principal_upset(v)));
            let weight = |hypothesis| {
                let under = |model: super::super::errors::Model| {
                    let each = runs.iter().zip(&upsets).map(|(&(_, answer), upset)| {
                        let is_positive = match hypothesis {
                            Hypothesis::Ideal(top) => upset.contains(&top),
                            other => other == Hypothesis::Everywhere,
                        };
                        let yes = if is_positive { 1.0 - model.miss } else { model.false_alarm };
                        if answer { yes } else { 1.0 - yes }
                    });
                    model.prior * each.product::<f64>()
                };
                prior(hypothesis) * models().map(under).sum::<f64>()
            };
            let all = Vec::from_iter(
                poset
                    .nodes()
                    .map(Hypothesis::Ideal)
                    .chain([Hypothesis::Nowhere, Hypothesis::Everywhere]),
            );
            let total: f64 = all.iter().copied().map(weight).sum();
            let tallies = runs
                .iter()
                .map(|&(v, answer)| (v, Tally { yeses: answer.into(), noes: (!answer).into() }));
            let posterior = Posterior::new(&poset, &prior, &Vec::from_iter(tallies));
            for hypothesis in all {
                assert!(
                    (posterior.chance(hypothesis) - weight(hypothesis) / total).abs() < 1e-9,
                    "{round} {hypothesis:?}"
                );
            }
        }
    }
}
