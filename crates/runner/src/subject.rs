//! A built poset, with what is measured once for all its cells, and the rows that it gives.

use crate::digest::{digest, strategy_seed};
use crate::instance::{Built, Instance};
use crate::outcome::{Figures, Outcome};
use crate::strategy::Strategy;
use posetbench_checker::{Paid, cost_bounds, free_total};
use posetbench_poset::tau;
use posetbench_results::{Invariants, Row, limited, published};
use posetbench_rules::Rules;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, Weak};

pub struct Subject {
    pub built: Built,
    pub digest: Arc<str>,
    /// The one that strategies get.
    pub seed: u64,
    /// All that a row says of the poset alone.
    blank: Row,
    games: Mutex<BTreeMap<u32, Arc<AtK>>>,
}

/// A subject at one k.
pub struct AtK {
    pub rules: Rules,
    pub digest: String,
    /// The bound on the weighted total that needs no proof.
    free_total: OnceLock<u128>,
}

impl Subject {
    pub fn new(instance: &Instance, master: u64) -> Self {
        let built = instance.build(master);
        let poset = built.poset();
        let digest: Arc<str> = digest(poset).into();
        let blank = Row {
            poset: instance.id.clone(),
            group: instance.group.clone(),
            family: instance.family.clone(),
            params: instance.params.clone(),
            digest: digest.clone(),
            weights_digest: built.rules.weights_digest().map(Into::into),
            costs_digest: built.rules.costs_digest().map(Into::into),
            batch: built.rules.batch,
            nodes: poset.len() as u32,
            covers: poset.cover_count() as u32,
            degree: poset.degree(),
            height: poset.height(),
            pointed: poset.is_pointed(),
            invariants: instance
                .invariants
                .clone()
                .unwrap_or_else(|| Invariants::of(poset, |_| false).into()),
            ..Row::default()
        };
        Self { seed: strategy_seed(master, &digest), digest, built, blank, games: Mutex::default() }
    }

    pub fn game(&self, k: u32) -> Arc<AtK> {
        let new = || {
            let rules = self.built.rules.with_k(k);
            Arc::new(AtK { digest: rules.digest(), rules, free_total: OnceLock::new() })
        };
        self.games.lock().expect("no runner panics").entry(k).or_insert_with(new).clone()
    }

    /// It is worked out once for each game, and not at all if it is `cached`.
    pub(crate) fn free_total(&self, k: u32, cached: Option<u128>) -> u128 {
        let game = self.game(k);
        *game
            .free_total
            .get_or_init(|| cached.unwrap_or_else(|| free_total(self.built.poset(), &game.rules)))
    }

    /// The row of a game that no strategy has played.
    pub fn unplayed(&self, k: u32) -> Row {
        let (row, tau, k) = (self.blank.clone(), tau(self.blank.nodes, k), limited(k));
        let f = k.filter(|_| row.pointed).map(|k| published::f(k, row.degree, row.height).into());
        Row { k, f, tau, proven_bound: tau, lower_bound: tau, ..row }
    }

    pub fn row(&self, k: u32, strategy: &Strategy, outcome: Outcome) -> Row {
        let (poset, game, row) = (self.built.poset(), self.game(k), self.unplayed(k));
        let (figures, mean) =
            (outcome.figures.as_ref(), |total| game.rules.mean(total, poset.len()));
        let free_total = self.free_total(k, None);
        let free = Paid { worst: row.tau.into(), total: free_total };
        let bounds = figures.map_or_else(
            || cost_bounds(poset, &game.rules, free, Paid::default()),
            |figures| figures.cost_bounds(poset, &game.rules, free),
        );
        let (paid, amount) = (figures.map(Figures::paid), |units| game.rules.amount(units));
        Row {
            worst_cost: paid.map(|paid| amount(paid.worst as f64)),
            expected_cost: paid.map(|paid| amount(mean(paid.total))),
            worst_rounds: paid.map(|paid| paid.worst_rounds),
            cost_bound: amount(bounds.worst as f64),
            expected_cost_bound: amount(mean(bounds.total)),
            strategy: strategy.label.clone(),
            options: strategy.given.clone(),
            status: outcome.status,
            message: outcome.explain(|v| self.built.label(v)),
            worst: figures.map(|figures| figures.worst),
            total: figures.map(|figures| figures.total),
            average: figures.map(|figures| figures.total as f64 / f64::from(row.nodes + 1)),
            expected: figures.map(|figures| mean(figures.weighted())),
            expected_bound: mean(
                figures.and_then(|figures| figures.proven_total).unwrap_or(0).max(free_total),
            ),
            max_positives: figures.map(|figures| figures.max_positives),
            proven_bound: figures.and_then(|figures| figures.proven_bound).unwrap_or(row.tau),
            claimed_bound: figures.and_then(|figures| figures.claimed_bound),
            plan_method: figures.and_then(|figures| figures.origin.plan_method.clone()),
            bound_method: figures.and_then(|figures| figures.origin.bound_method.clone()),
            cut_short: outcome.is_cut_short(),
            histogram: outcome.figures.map(|figures| figures.histogram),
            ..row
        }
    }
}

/// The subject of each instance, which is built when it is first needed. Threads share it for as
/// long as one of them holds it.
pub struct Subjects {
    shared: Vec<Mutex<Weak<Subject>>>,
    /// Where they are to serve many runs.
    kept: Option<Mutex<Vec<Arc<Subject>>>>,
}

impl Subjects {
    pub fn new(count: usize, are_kept: bool) -> Self {
        Self {
            shared: (0..count).map(|_| Mutex::default()).collect(),
            kept: are_kept.then(Mutex::default),
        }
    }

    pub(crate) fn get(&self, index: usize, build: impl FnOnce() -> Subject) -> Arc<Subject> {
        let mut shared = self.shared[index].lock().expect("no runner panics");
        shared.upgrade().unwrap_or_else(|| {
            let subject = Arc::new(build());
            *shared = Arc::downgrade(&subject);
            self.kept
                .iter()
                .for_each(|kept| kept.lock().expect("no runner panics").push(subject.clone()));
            subject
        })
    }
}
