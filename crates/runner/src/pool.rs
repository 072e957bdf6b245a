//! Running the cells of a schedule on several threads.

use crate::cache::Cache;
use crate::finished::{Finished, Key};
use crate::idle::IdleWorkers;
use crate::instance::Instance;
use crate::outcome::Outcome;
use crate::parallel::in_parallel;
use crate::strategy::Strategy;
use crate::subject::{Subject, Subjects};
use anyhow::Result;
use posetbench_results::{Row, Status};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

#[derive(Clone, Copy)]
pub struct Cell {
    pub instance: usize,
    pub k: u32,
    pub strategy: usize,
}

/// The cells to run, and what their indices stand for.
pub struct Pool<'a> {
    pub seed: u64,
    pub instances: &'a [Instance],
    pub subjects: &'a Subjects,
    pub strategies: &'a [Strategy],
    pub cells: &'a [Cell],
    pub cache: Option<&'a Cache>,
    /// A strategy plays no more once it has timed out this often and has ended no game in time.
    pub patience: usize,
}

/// The subject that a thread used last, and its index.
type Held = Option<(usize, Arc<Subject>)>;

impl Pool<'_> {
    /// Whether each cell is in the cache.
    pub fn cached(&self) -> impl Iterator<Item = bool> {
        let mut held = None;
        self.cells
            .iter()
            .map(move |&cell| self.look_up(&self.subject(cell, &mut held), cell).is_some())
    }

    /// The rows in the order of the cells, and how many of them were computed now.
    pub fn run(&self, jobs: usize) -> Result<(Vec<Row>, usize)> {
        let Self { cells, strategies, patience, .. } = *self;
        let (computed, idle) = (AtomicUsize::new(0), IdleWorkers::new(strategies.len(), jobs));
        let pace = Vec::from_iter(
            strategies.iter().map(|_| (AtomicUsize::new(0), AtomicBool::new(false))),
        );
        let rows = in_parallel(cells.len(), idle.jobs, Some("cells"), |index, held| {
            let cell = cells[index];
            let (subject, strategy) = (self.subject(cell, held), &strategies[cell.strategy]);
            let (timeouts, has_ended_one) = &pace[cell.strategy];
            let Finished { outcome, cost, free_total, .. } = match self.look_up(&subject, cell) {
                Some(finished) => finished.clone(),
                None if timeouts.load(Relaxed) >= patience && !has_ended_one.load(Relaxed) => {
                    let why =
                        format!("not played, as its first {patience} games all met the time_limit");
                    return Ok(subject.row(
                        cell.k,
                        strategy,
                        Outcome::failed(Status::Timeout, why),
                    ));
                }
                None => {
                    computed.fetch_add(1, Relaxed);
                    self.compute(&subject, cell, &idle)?
                }
            };
            timeouts.fetch_add(usize::from(outcome.status == Status::Timeout), Relaxed);
            has_ended_one.fetch_or(outcome.status != Status::Timeout, Relaxed);
            subject.free_total(cell.k, free_total);
            Ok(Row { cost, ..subject.row(cell.k, strategy, *outcome) })
        })?;
        Ok((rows, computed.into_inner()))
    }

    fn subject(&self, Cell { instance, .. }: Cell, held: &mut Held) -> Arc<Subject> {
        held.take_if(|held| held.0 != instance);
        let build = || Subject::new(&self.instances[instance], self.seed);
        held.get_or_insert_with(|| (instance, self.subjects.get(instance, build))).1.clone()
    }

    fn key(&self, subject: &Subject, cell: Cell) -> Key {
        let fingerprint = self.strategies[cell.strategy].watch.fingerprint();
        Key::new(&subject.digest, &subject.game(cell.k).digest, subject.seed, fingerprint)
    }

    fn look_up(&self, subject: &Subject, cell: Cell) -> Option<&Finished> {
        let strategy = &self.strategies[cell.strategy];
        self.cache?.get(self.key(subject, cell)).filter(|finished| strategy.may_reuse(finished))
    }

    fn compute(&self, subject: &Subject, cell: Cell, idle: &IdleWorkers) -> Result<Finished> {
        let strategy = &self.strategies[cell.strategy];
        let (poset, game) = (subject.built.poset(), subject.game(cell.k));
        let (_, mut finished) = idle.lend(cell.strategy, |worker| {
            strategy.play_to_keep(worker, poset, &game.rules, subject.seed, false)
        })?;
        finished.free_total = Some(subject.free_total(cell.k, None));
        self.cache
            .map_or(Ok(()), |cache| cache.put(self.key(subject, cell), &finished))
            .map(|()| finished)
    }
}
