//! Running the cells of a schedule on several threads.

use crate::cache::Cache;
use crate::finished::{Finished, Key};
use crate::idle::IdleWorkers;
use crate::instance::Instance;

use crate::parallel::in_parallel;
use crate::strategy::Strategy;
use crate::subject::Subject;
use anyhow::Result;
use posetbench_results::Row;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, Weak};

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

pub struct Pool<'a> {
    schedule: Schedule<'a>,
    cache: &'a Cache,
    /// Threads share a poset for as long as one of them holds it.
    subjects: Vec<Mutex<Weak<Subject<'a>>>>,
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
            let Finished { outcome, cost, free_total, .. } = match self.look_up(&subject, cell) {
                Some(finished) => finished.clone(),
                None => {
                    computed.fetch_add(1, Ordering::Relaxed);
                    self.compute(&subject, cell, &idle)?
                }
            };
            subject.free_total(cell.k, free_total);
            Ok(Row { cost, ..subject.row(cell.k, &strategies[cell.strategy], *outcome) })
        })?;
        Ok((rows, computed.into_inner()))
    }

    fn subject(&self, cell: Cell, held: &mut Option<Arc<Subject<'a>>>) -> Arc<Subject<'a>> {
        held.take_if(|subject| {
            !std::ptr::eq(subject.instance, &self.schedule.instances[cell.instance])
        });
        let find = || {
            let mut shared = self.subjects[cell.instance].lock().expect("no runner panics");
            shared.upgrade().unwrap_or_else(|| {
                let subject = Arc::new(Subject::new(
                    &self.schedule.instances[cell.instance],
                    self.schedule.seed,
                ));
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
        let strategy = &self.schedule.strategies[cell.strategy];
        self.cache.get(self.key(subject, cell)).filter(|finished| strategy.may_reuse(finished))
    }

    fn compute(&self, subject: &Subject, cell: Cell, idle: &IdleWorkers) -> Result<Finished> {
        let strategy = &self.schedule.strategies[cell.strategy];
        let (poset, game) = (subject.built.poset(), subject.game(cell.k));
        let (_, mut finished) = idle.lend(cell.strategy, |worker| {
            strategy.play_to_keep(worker, poset, &game.rules, subject.seed, false)
        })?;
        finished.free_total = Some(subject.free_total(cell.k, None));
        self.cache.put(self.key(subject, cell), &finished).map(|()| finished)
    }
}
