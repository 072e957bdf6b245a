//! The value of one poset: its games are played as `run` would, and the measure is read off the rows.

use crate::moves::without_a_cover;
use crate::shrink::Case;
use anyhow::Result;
use posetbench_families::Class;
use posetbench_formats::Labelled;
use posetbench_poset::Poset;
use posetbench_results::{Row, StrategyInfo, share_bounds};
use posetbench_runner::{IdleWorkers, Instance, Measuring, Origin, Strategy, Subject, Variant};
use posetbench_views::{Cell, Measure, Missing};

pub struct Judge<'a> {
    /// The measure is about the first. The others are the rivals and the solvers that it needs.
    pub strategies: &'a [Strategy],
    pub about: StrategyInfo,
    pub workers: IdleWorkers,
    pub measure: &'a Measure,
    pub filter: Option<&'a Measure>,
    /// Whether the value is how far the measure rises when one cover is added.
    pub is_per_cover: bool,
    pub class: Class,
    pub ks: &'a [u32],
    pub variant: Variant,
    pub measuring: Measuring,
    pub seed: u64,
}

/// A poset with its value, and the k that gives it.
#[derive(Clone)]
pub struct Specimen {
    pub poset: Poset,
    pub k: u32,
    pub value: f64,
    /// Where the value is a rise: the poset with a cover fewer.
    pub before: Option<Poset>,
}

/// The strategy at this index has failed.
#[derive(Clone)]
pub struct Failure(pub usize, pub Case);

#[derive(Default)]
pub struct Verdict {
    /// `None` if the measure has no value here.
    pub specimen: Option<Specimen>,
    /// Whether more effort or time might have given a greater one.
    pub is_unsettled: bool,
    pub failure: Option<Failure>,
}

/// Each node goes by its number, so a saved copy is read back as the same poset.
pub fn labelled(poset: &Poset) -> Labelled {
    Labelled::new(poset.clone(), poset.nodes().map(|v| v.to_string()).collect())
}

impl Judge<'_> {
    /// `None` if the poset is not to be played.
    fn subject(&self, poset: &Poset) -> Result<Option<Subject>> {
        if !self.class.has(poset)
            || poset.is_empty()
            || self.variant.root_known && !poset.is_pointed()
        {
            return Ok(None);
        }
        let plain = Instance::new(
            "best".into(),
            "file".into(),
            self.ks.into(),
            Origin::Read(labelled(poset).into()),
        );
        let mut instance = Instance { variant: self.variant.clone(), ..plain };
        self.measuring.apply(&mut instance, self.seed)?;
        Ok(Some(Subject::new(&instance, self.seed)))
    }

    /// Whether it may pass the filter, as far as that can be told without playing.
    pub(crate) fn allows(&self, poset: &Poset) -> bool {
        let Some(filter) = self.filter else { return true };
        // An error comes again when the poset is judged.
        let Ok(subject) = self.subject(poset) else { return true };
        subject.is_some_and(|subject| {
            self.ks.iter().any(|&k| filter.holds_unplayed(&subject.unplayed(k)) != Some(false))
        })
    }

    pub(crate) fn verdict(&self, poset: &Poset) -> Result<Verdict> {
        let mut verdict = Verdict::default();
        for &k in self.ks {
            let Some(value) = self.value(poset, k, &mut verdict)? else { continue };
            let mut offers = Vec::from_iter((!self.is_per_cover).then_some((value, None)));
            for before in without_a_cover(poset, self.class).take(if self.is_per_cover {
                usize::MAX
            } else {
                0
            }) {
                offers.extend(
                    self.value(&before, k, &mut verdict)?.map(|less| (value - less, Some(before))),
                );
            }
            for (value, before) in offers {
                if verdict.specimen.as_ref().is_none_or(|best| value > best.value) {
                    verdict.specimen = Some(Specimen { poset: poset.clone(), k, value, before });
                }
            }
        }
        Ok(verdict)
    }

    fn value(&self, poset: &Poset, k: u32, verdict: &mut Verdict) -> Result<Option<f64>> {
        let Some(subject) = self.subject(poset)?.filter(|_| verdict.failure.is_none()) else {
            return Ok(None);
        };

        if self
            .filter
            .is_some_and(|filter| filter.holds_unplayed(&subject.unplayed(k)) == Some(false))
        {
            return Ok(None);
        }
        let game = self.rows(&subject, k)?;
        if let Some(at) = game.iter().position(|row| row.status.is_failure()) {
            verdict.failure = Some(Failure(
                at,
                Case { poset: subject.built.poset().clone(), rules: subject.game(k).rules.clone() },
            ));
            return Ok(None);
        }
        let cell = Cell { row: &game[0], game: &game, strategy: &self.about };
        let passes = self.filter.map_or(Ok(true), |filter| filter.holds(cell));
        let value = passes.and_then(|passes| passes.then(|| self.measure.number(cell)).transpose());
        // What the clock has had a say in could not be had again.
        let is_cut_short = game.iter().any(|row| row.cut_short);
        verdict.is_unsettled |= is_cut_short || matches!(value, Err(Missing::Unproven(_)));
        Ok(value.ok().flatten().filter(|_| !is_cut_short))
    }

    fn rows(&self, subject: &Subject, k: u32) -> Result<Vec<Row>> {
        let (poset, rules) = (subject.built.poset(), &subject.game(k).rules);
        let row = |(index, strategy): (usize, &Strategy)| {
            let played = self
                .workers
                .lend(index, |worker| strategy.play(worker, poset, rules, subject.seed, false))?;
            Ok(subject.row(k, strategy, played.outcome))
        };
        let mut rows = self.strategies.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
        share_bounds(&mut rows, true);
        Ok(rows)
    }

    /// The rows behind a specimen's value.
    pub fn game(&self, poset: &Poset, k: u32) -> Result<Vec<Row>> {
        self.subject(poset)?.map_or(Ok(Vec::new()), |subject| self.rows(&subject, k))
    }
}
