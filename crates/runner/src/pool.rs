//! Running the cells of a schedule on several threads.

use crate::cache::{Cache, Finished, Key};
use crate::digest::{digest, strategy_seed};
use crate::idle::IdleWorkers;
use crate::instance::{Built, Instance};
use crate::judge::Played;
use crate::outcome::Outcome;
use crate::parallel::in_parallel;
use crate::strategy::Strategy;
use anyhow::Result;
use posetbench_checker::free_total;
use posetbench_poset::tau;
use posetbench_results::{Row, limited, published};
use posetbench_rules::Rules;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cell {
    pub instance: usize,
    pub k: u32,
    pub strategy: usize,
}

/// The cells to run, and what their indices stand for.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub seed: u64,
    pub instances: &'a [Instance],
    pub strategies: &'a [Strategy],
    pub cells: &'a [Cell],
}

/// A built poset with what is measured once for all its cells.
struct Subject {
    instance: usize,
    built: Built,
    digest: Arc<str>,
    weights_digest: Option<Arc<str>>,
    games: Mutex<BTreeMap<u32, Arc<Game>>>,
    seed: u64,
    degree: u32,
    height: u32,
    pointed: bool,
}

/// A subject at one k.
struct Game {
    rules: Rules,
    digest: String,
    /// The bound on the weighted total that needs no proof.
    free_total: OnceLock<u128>,
}

impl Subject {
    fn game(&self, k: u32) -> Arc<Game> {
        let new = || {
            let rules = self.built.rules.with_k(k);
            Arc::new(Game { digest: rules.digest(), rules, free_total: OnceLock::new() })
        };
        self.games.lock().expect("no runner panics").entry(k).or_insert_with(new).clone()
    }
}

pub struct Pool<'a> {
    schedule: Schedule<'a>,
    cache: &'a Cache,
    /// Threads share a poset for as long as one of them holds it.
    subjects: Vec<Mutex<Weak<Subject>>>,
}

impl<'a> Pool<'a> {
    pub fn new(schedule: Schedule<'a>, cache: &'a Cache) -> Self {
        Self {
            schedule,
            cache,
            subjects: schedule.instances.iter().map(|_| Mutex::default()).collect(),
        }
    }

    /// Whether each cell is in the cache.
    pub fn cached(&self) -> impl Iterator<Item = bool> {
        let mut held = None;
        self.schedule
            .cells
            .iter()
            .map(move |&cell| self.look_up(&self.subject(cell, &mut held), cell).is_some())
    }

    /// The rows in the schedule's order, and how many of them were computed now.
    pub fn run(&self, jobs: usize) -> Result<(Vec<Row>, usize)> {
        let Schedule { cells, strategies, .. } = self.schedule;
        let (computed, idle) = (AtomicUsize::new(0), IdleWorkers::new(strategies.len(), jobs));
        let rows = in_parallel(cells.len(), idle.jobs, "cells", |index, held| {
            let cell = cells[index];
            let subject = self.subject(cell, held);
            let Finished { outcome, cost, .. } = match self.look_up(&subject, cell) {
                Some(finished) => finished.clone(),
                None => {
                    computed.fetch_add(1, Ordering::Relaxed);
                    self.compute(&subject, cell, &idle)?
                }
            };
            Ok(Row { cost, ..self.row(&subject, cell, *outcome) })
        })?;
        Ok((rows, computed.into_inner()))
    }

    fn subject(&self, cell: Cell, held: &mut Option<Arc<Subject>>) -> Arc<Subject> {
        held.take_if(|subject| subject.instance != cell.instance);
        let find = || {
            let mut shared = self.subjects[cell.instance].lock().expect("no runner panics");
            shared.upgrade().unwrap_or_else(|| {
                let built = self.schedule.instances[cell.instance].build(self.schedule.seed);
                let (poset, instance) = (built.poset(), cell.instance);
                let digest = digest(poset);
                let seed = strategy_seed(self.schedule.seed, &digest);
                let (degree, height, pointed) =
                    (poset.degree(), poset.height(), poset.is_pointed());
                let subject = Arc::new(Subject {
                    instance,
                    weights_digest: built.rules.weights_digest().map(Into::into),
                    games: Mutex::default(),
                    built,
                    digest: digest.into(),
                    seed,
                    degree,
                    height,
                    pointed,
                });
                *shared = Arc::downgrade(&subject);
                subject
            })
        };
        held.get_or_insert_with(find).clone()
    }

    fn key(&self, subject: &Subject, cell: Cell) -> Key {
        Key::new(
            &subject.digest,
            &subject.game(cell.k).digest,
            subject.seed,
            self.schedule.strategies[cell.strategy].watch.fingerprint(),
        )
    }

    fn look_up(&self, subject: &Subject, cell: Cell) -> Option<&Finished> {
        let Strategy { watch, label, .. } = &self.schedule.strategies[cell.strategy];
        self.cache.get(self.key(subject, cell)).filter(|cell| watch.still_holds(label, cell))
    }

    fn compute(&self, subject: &Subject, cell: Cell, idle: &IdleWorkers) -> Result<Finished> {
        let started = Instant::now();
        let strategy = &self.schedule.strategies[cell.strategy];
        let (poset, game) = (subject.built.poset(), subject.game(cell.k));
        let (played, seen) = idle.lend(cell.strategy, |worker| {
            strategy.play_traced(worker, poset, &game.rules, subject.seed, false)
        })?;
        let is_traced = seen.is_some();
        // A command that was stopped has had no time to report, but its trace is there.
        let stopped = played.outcome.status.is_failure().then_some(&[][..]);
        let known =
            strategy.watch.late_files(&strategy.label, played.sources.as_deref().or(stopped), seen);
        let Played { outcome, cost, .. } = played;
        let is_known = known.is_some();
        let finished = Finished {
            outcome: outcome.into(),
            cost,
            sources: known.filter(|_| is_traced),
            is_traced,
        };
        if strategy.watch.is_steady(&strategy.label) && is_known {
            self.cache.put(self.key(subject, cell), &finished, started.elapsed())?;
        }
        Ok(finished)
    }

    fn row(&self, subject: &Subject, cell: Cell, outcome: Outcome) -> Row {
        let (instance, poset) = (&self.schedule.instances[cell.instance], subject.built.poset());
        let (nodes, k) = (poset.len() as u32, limited(cell.k));
        let (figures, tau) = (outcome.figures.as_ref(), tau(nodes, cell.k));
        let game = subject.game(cell.k);
        let mean = |total| game.rules.mean(total, poset.len());
        let free_total = *game.free_total.get_or_init(|| free_total(poset, &game.rules));
        Row {
            poset: instance.id.clone(),
            group: instance.group.clone(),
            family: instance.family.clone(),
            params: instance.params.clone(),
            digest: subject.digest.clone(),
            weights_digest: subject.weights_digest.clone(),
            nodes,
            covers: poset.cover_count() as u32,
            degree: subject.degree,
            height: subject.height,
            pointed: subject.pointed,
            k,
            strategy: self.schedule.strategies[cell.strategy].label.clone(),
            options: self.schedule.strategies[cell.strategy].given.clone(),
            status: outcome.status,
            message: outcome.explain(|v| subject.built.label(v)),
            worst: figures.map(|figures| figures.worst),
            total: figures.map(|figures| figures.total),
            average: figures.map(|figures| figures.total as f64 / f64::from(nodes + 1)),
            expected: figures.map(|figures| mean(figures.cost())),
            expected_bound: mean(
                figures.and_then(|figures| figures.proven_total).unwrap_or(0).max(free_total),
            ),
            max_positives: figures.map(|figures| figures.max_positives),
            f: k.filter(|_| subject.pointed)
                .map(|k| published::f(k, subject.degree, subject.height).into()),
            tau,
            proven_bound: figures.and_then(|figures| figures.proven_bound).unwrap_or(tau),
            lower_bound: tau,
            optimal: false,
            claimed_bound: figures.and_then(|figures| figures.claimed_bound),
            plan_method: figures.and_then(|figures| figures.origin.plan_method.clone()),
            bound_method: figures.and_then(|figures| figures.origin.bound_method.clone()),
            cut_short: outcome.is_cut_short(),
            histogram: outcome.figures.map(|figures| figures.histogram),
            record_worst: None,
            record_bound: None,
            record_expected: None,
            record_expected_bound: None,
            cost: None,
        }
    }
}
