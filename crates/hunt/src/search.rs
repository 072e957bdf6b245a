//! The hunt: every poset while that is cheap, and then simulated annealing, size after size.
//!
//! Each size starts from the known families and from the best of the size before. A fixed number of
//! chains anneal side by side, and after each epoch the worse half restarts from the better, which
//! is "go with the winners" of Aldous and Vazirani. So the number of jobs changes nothing.

use crate::judge::{Failure, Judge, Specimen, Verdict};
use crate::moves::{changed, grown, known};
use crate::shrink::{Case, shrink};
use anyhow::Result;

use posetbench_families::{Family, Stream};
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use posetbench_runner::in_parallel;
use posetbench_text::Counter;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

const CHAINS: usize = 8;
const EPOCH: usize = 20;
/// The first temperature, as a share of what a change for the worse loses on average.
const HEAT: f64 = 0.25;
/// A size is passed over if it would get fewer tries.
const LEAST_TRIES: usize = 300;
/// The percents of the annealing that go to the largest size, and of all tries that are kept for shrinking.
const LAST_PERCENT: usize = 30;
const SHRINKING_PERCENT: usize = 3;
/// How many posets are judged between two looks at whether to stop.
const BATCH: usize = 512;

pub struct Hunt<'a> {
    pub judge: &'a Judge<'a>,
    pub nodes: usize,
    pub tries: usize,
    /// Unless all posets fit in the tries, listing them takes at most this percent.
    pub listing_percent: usize,
    /// A value above this ends the hunt.
    pub goal: Option<f64>,
    pub is_interrupted: &'a AtomicBool,
}

#[derive(Default)]
pub struct Size {
    pub best: Option<Specimen>,
    pub tries: usize,
    pub unsettled: usize,
    /// Whether it was listed or annealed, and not only met while shrinking.
    pub is_searched: bool,
}

#[derive(Default)]
pub struct Findings {
    pub sizes: BTreeMap<usize, Size>,
    /// Every poset of up to this many nodes was tried, and none was left unsettled.
    pub exhaustive_up_to: usize,
    pub failure: Option<Failure>,
}

impl Findings {
    /// Of those with the greatest value, the smallest.
    pub fn best(&self) -> Option<&Specimen> {
        self.sizes
            .values()
            .filter_map(|size| size.best.as_ref())
            .min_by(|a, b| b.value.total_cmp(&a.value))
    }

    pub fn tries(&self) -> usize {
        self.sizes.values().map(|size| size.tries).sum()
    }

    fn add(&mut self, nodes: usize, verdict: Verdict) {
        let size = self.sizes.entry(nodes).or_default();
        (size.tries, size.unsettled) =
            (size.tries + 1, size.unsettled + usize::from(verdict.is_unsettled));
        let rank = |own: &Specimen| (own.value, std::cmp::Reverse(own.poset.cover_count()));
        if verdict.specimen.as_ref().map(rank) > size.best.as_ref().map(rank) {
            size.best = verdict.specimen;
        }
        self.failure = self.failure.take().or(verdict.failure);
    }
}

#[derive(Clone)]
struct Chain {
    poset: Poset,
    value: f64,
    /// What changes for the worse have lost, and how many there were.
    losses: (f64, f64),
}

fn value_of(verdict: &Verdict) -> f64 {
    verdict.specimen.as_ref().map_or(f64::NEG_INFINITY, |specimen| specimen.value)
}

struct Run<'a> {
    hunt: &'a Hunt<'a>,
    findings: Findings,
    progress: Counter,
}

impl Hunt<'_> {
    pub fn run(&self) -> Result<Findings> {
        let mut run = Run {
            hunt: self,
            findings: Findings::default(),
            progress: Counter::new(self.tries, "tries"),
        };
        let listed = run.list()?;
        let budget = (self.tries - self.tries * SHRINKING_PERCENT / 100)
            .saturating_sub(run.findings.tries());
        let earlier = budget * (100 - LAST_PERCENT) / 100;
        let rungs = (self.nodes - listed).min((earlier / LEAST_TRIES).max(1));
        for rung in 1..=rungs {
            let share = if rung == rungs {
                budget - earlier / rungs * (rungs - 1)
            } else {
                earlier / rungs
            };
            run.anneal(listed + (self.nodes - listed) * rung / rungs, share)?;
        }
        run.findings.sizes.values_mut().for_each(|size| size.is_searched = true);
        run.shrink()?;
        Ok(run.findings)
    }
}

impl Run<'_> {
    fn is_stopped(&self) -> bool {
        self.hunt.is_interrupted.load(Ordering::Relaxed) || self.findings.failure.is_some()
    }

    fn is_over(&self) -> bool {
        self.is_stopped()
            || self
                .hunt
                .goal
                .zip(self.findings.best())
                .is_some_and(|(goal, best)| best.value > goal)
    }

    fn side_by_side<T: Send + Sync>(
        &self,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        in_parallel(count, self.hunt.judge.workers.jobs, None, |index, (): &mut ()| task(index))
    }

    fn take(&mut self, nodes: usize, verdicts: impl IntoIterator<Item = Verdict>) {
        verdicts.into_iter().for_each(|verdict| self.findings.add(nodes, verdict));
        let best = self
            .findings
            .best()
            .map(|best| format!("best {:.4} at {} nodes", best.value, best.poset.len()));
        self.progress.update(|progress| {
            (progress.done, progress.remark) = (self.findings.tries(), best.unwrap_or_default())
        });
    }

    /// Tries posets of one size, and returns their values. It tries none after one that a strategy fails on.
    fn try_all(&mut self, posets: &[Poset]) -> Result<Vec<f64>> {
        let first_failure = AtomicUsize::new(usize::MAX);
        let verdicts = self.side_by_side(posets.len(), |at| {
            let is_wanted = at < first_failure.load(Ordering::Relaxed) && !self.is_stopped();
            let verdict = is_wanted.then(|| self.hunt.judge.verdict(&posets[at])).transpose()?;
            if verdict.as_ref().is_some_and(|verdict| verdict.failure.is_some()) {
                first_failure.fetch_min(at, Ordering::Relaxed);
            }
            Ok(verdict)
        })?;
        let verdicts = Vec::from_iter(
            verdicts
                .into_iter()
                .take(first_failure.into_inner().saturating_add(1))
                .map_while(|verdict| verdict),
        );
        let values = verdicts.iter().map(value_of).collect();
        self.take(posets.first().map_or(0, Poset::len), verdicts);
        Ok(values)
    }

    /// Returns the largest size that it has listed whole.
    fn list(&mut self) -> Result<usize> {
        let Hunt { judge, nodes, tries, listing_percent, .. } = *self.hunt;
        let counts = Vec::from_iter((1..=nodes as u64).scan(0, |sum, size| {
            let count = (*sum <= tries).then(|| judge.class.count(size).ok())??;
            *sum += count;
            Some(count)
        }));
        let fits = counts.len() == nodes && counts.iter().sum::<usize>() <= tries;
        let room = if fits { tries } else { tries * listing_percent / 100 };
        for (size, &count) in (1..).zip(&counts) {
            if self.findings.tries() + count > room || self.is_over() {
                return Ok(size - 1);
            }
            for batch in judge.class.all(size).chunks(BATCH) {
                if self.is_stopped() {
                    return Ok(size - 1);
                }
                self.try_all(&Vec::from_iter(
                    batch.iter().map(|small| Family::Listed(small.clone()).generate(0).poset),
                ))?;
            }
            if !self.is_stopped()
                && self.findings.exhaustive_up_to == size - 1
                && self.findings.sizes[&size].unsettled == 0
            {
                self.findings.exhaustive_up_to = size;
            }
        }
        Ok(counts.len())
    }

    fn anneal(&mut self, nodes: usize, tries: usize) -> Result<()> {
        let (judge, end) = (self.hunt.judge, self.findings.tries() + tries);
        let stream = &mut Stream::new(judge.seed, &format!("hunt {nodes}"));
        let mut starts = Vec::new();
        for smaller in
            self.findings.sizes.range(..nodes).rev().filter_map(|size| size.1.best.as_ref()).take(2)
        {
            let grow = |_| {
                (smaller.poset.len()..nodes)
                    .try_fold(smaller.poset.clone(), |own, _| grown(&own, judge.class, stream))
            };
            starts.extend((0..3 * CHAINS).filter_map(grow));
        }
        starts.splice(..0, known(nodes, judge.class, stream));
        starts.sort_by_key(|poset| !judge.allows(poset));
        starts.truncate(if self.is_over() { 0 } else { tries });
        let values = self.try_all(&starts)?;
        let mut chains =
            Vec::from_iter(starts.into_iter().zip(values).map(|(poset, value)| Chain {
                poset,
                value,
                losses: (0.0, 0.0),
            }));
        for epoch in 0.. {
            let left = end - self.findings.tries();
            if left == 0 || chains.is_empty() || self.is_over() {
                break;
            }
            chains.sort_by(|a, b| b.value.total_cmp(&a.value));
            chains.truncate(if epoch == 0 { CHAINS } else { CHAINS / 2 });
            let heat = HEAT * left as f64 / tries as f64;
            let walked = self.side_by_side(CHAINS, |at| {
                let (steps, stream) = (
                    EPOCH.min((left + at) / CHAINS),
                    Stream::new(judge.seed, &format!("hunt {nodes} {epoch} {at}")),
                );
                self.walk(chains[at % chains.len()].clone(), steps, heat, stream)
            })?;
            let verdicts: Vec<_>;
            (chains, verdicts) = walked.into_iter().unzip();
            self.take(nodes, verdicts.into_iter().flatten());
        }
        Ok(())
    }

    fn walk(
        &self,
        mut chain: Chain,
        steps: usize,
        heat: f64,
        mut stream: Stream,
    ) -> Result<(Chain, Vec<Verdict>)> {
        let (judge, mut verdicts) = (self.hunt.judge, Vec::<Verdict>::new());
        while verdicts.len() < steps
            && !self.is_stopped()
            && verdicts.last().is_none_or(|last| last.failure.is_none())
        {
            // A chain that is outside the filter must be free to walk towards it.
            let is_allowed = |new: &Poset| chain.value == f64::NEG_INFINITY || judge.allows(new);
            let new = changed(&chain.poset, judge.class, is_allowed, &mut stream)
                .unwrap_or_else(|| chain.poset.clone());
            let verdict = judge.verdict(&new)?;
            let (value, loss) = (value_of(&verdict), chain.value - value_of(&verdict));
            let is_taken = value >= chain.value
                || loss.is_finite() && {
                    chain.losses = (chain.losses.0 + loss, chain.losses.1 + 1.0);
                    stream.chance(libm::exp(-loss * chain.losses.1 / (heat * chain.losses.0)))
                };
            if is_taken {
                (chain.poset, chain.value) = (new, value);
            }
            verdicts.push(verdict);
        }
        Ok((chain, verdicts))
    }

    fn shrink(&mut self) -> Result<()> {
        let Some(best) = self.findings.best().cloned() else { return Ok(()) };
        let is_as_good = |case: &Case, value: &f64| {
            let is_member = self.hunt.judge.class.has(&case.poset) && !case.poset.is_empty();
            if !is_member || self.is_stopped() || self.findings.tries() >= self.hunt.tries {
                return Ok(None);
            }
            let new = self.try_all(std::slice::from_ref(&case.poset))?.pop();
            Ok(new.filter(|new| new >= value))
        };
        // The judge has the rules, so these leave only the poset to shrink.
        shrink(Case { poset: best.poset, rules: Rules::plain(1) }, best.value, is_as_good).map(drop)
    }
}
