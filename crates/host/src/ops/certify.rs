//! A certificate for each poset and k, from the best plan and the best proof of a config's strategies.

use super::running::Running;
use crate::ops::verify;
use crate::outputs::Outputs;
use anyhow::{Context, Result, anyhow};
use posetbench_checker::{Paid, cost_bounds, free_total};
use posetbench_experiment::{Experiment, Grid};
use posetbench_plugin::referee::{Branch, DecisionTree};
use posetbench_poset::{Node, tau};
use posetbench_results::{Average, Certificate, k_text, limited};
use posetbench_runner::{IdleWorkers, Instance, digest, in_parallel, strategy_seed};
use posetbench_text::{complain, warn};
use std::path::PathBuf;
use std::sync::Mutex;

/// What came of certifying an experiment.
#[derive(Default)]
pub struct Certified {
    /// Where the certificates are.
    pub folder: PathBuf,
    /// How many there are.
    pub written: usize,
    /// How many of them prove an optimum.
    pub optimal: usize,
    /// Whether a cell failed, or a game got no certificate.
    pub failed: bool,
}

fn file_name(instance: &Instance, k: u32) -> String {
    format!("{}-k{}.json", instance.id, k_text(limited(k)))
}

/// Writes a plan and a proof for each poset and k, as files that anyone can [`verify`](crate::verify).
pub fn certify(experiment: Experiment, running: &Running) -> Result<Certified> {
    let folder = running.out.folder(|| Ok(experiment.default_out().join("certificates")))?;
    let folder = folder.context("certificates are files, so `out` must name a folder")?;
    let (grid, jobs) =
        (&Grid::of(experiment.prepare(&Default::default())?, &running.selection)?, running.jobs());
    let instances = grid.config.instances.iter();
    let games: Vec<_> =
        instances.flat_map(|instance| instance.ks.iter().map(move |&k| (instance, k))).collect();
    let mut outputs = Outputs::new(&folder);
    outputs.claim(games.iter().map(|&(instance, k)| file_name(instance, k)))?;
    let outputs = &Mutex::new(outputs);
    let (instances, idle) = (&grid.config.instances, IdleWorkers::new(grid.strategies.len(), jobs));
    let write = |index: usize, _: &mut ()| write_poset(grid, &instances[index], outputs, &idle);
    let tallies = in_parallel(instances.len(), idle.jobs, Some("posets"), write)?;
    Ok(tallies.into_iter().fold(Certified { folder, ..Certified::default() }, |sum, one| {
        Certified {
            written: sum.written + one.written,
            optimal: sum.optimal + one.optimal,
            failed: sum.failed || one.failed,
            ..sum
        }
    }))
}

/// The certificate of one game, verified, if any strategy has a plan for it.
pub(super) fn one(grid: &Grid, instance: &Instance, k: u32) -> Result<Option<Certificate>> {
    let certificate = best_of(grid, instance, k, &IdleWorkers::new(grid.strategies.len(), 1))?.0;
    certificate
        .iter()
        .try_for_each(verify::check)
        .map_err(|why| anyhow!("the certificate would not verify: {why}"))?;
    Ok(certificate)
}

/// From the largest k down, since a proof holds for any smaller k too.
fn write_poset(
    grid: &Grid,
    instance: &Instance,
    outputs: &Mutex<Outputs>,
    idle: &IdleWorkers,
) -> Result<Certified> {
    let (mut ks, mut tally, mut earlier) =
        (instance.ks.to_vec(), Certified::default(), None::<Certificate>);
    ks.sort_unstable();
    for k in ks.into_iter().rev() {
        let (certificate, failed) = best_of(grid, instance, k, idle)?;
        tally.failed |= failed || certificate.is_none();
        let Some(mut certificate) = certificate else { continue };
        if let Some(Certificate { lower_bound, proof, proof_by, .. }) = earlier.filter(|earlier| {
            earlier.lower_bound > certificate.lower_bound && earlier.rounds.is_empty()
        }) {
            (certificate.lower_bound, certificate.proof, certificate.proof_by) =
                (lower_bound, proof, proof_by);
        }
        let name = file_name(instance, k);
        // A library shares its worker with the checker, so this process checks for itself.
        verify::check(&certificate).map_err(|why| anyhow!("{name} would not verify: {why}"))?;
        let mut outputs = outputs.lock().expect("no writer panics");
        outputs.add_with(&name, |file| certificate.save(file))?;
        outputs.commit()?;
        tally.written += 1;
        tally.optimal += usize::from(certificate.lower_bound == certificate.worst);
        earlier = Some(certificate);
    }
    Ok(tally)
}

/// The certificate, if any strategy gave a plan, and whether any failed.
fn best_of(
    grid: &Grid,
    instance: &Instance,
    k: u32,
    idle: &IdleWorkers,
) -> Result<(Option<Certificate>, bool)> {
    let built = instance.build(grid.config.experiment.seed);
    let (poset, game) = (built.poset(), format!("{} at k = {}", instance.id, k_text(limited(k))));
    let seed = strategy_seed(grid.config.experiment.seed, &digest(poset));
    let labels = poset.nodes().map(|v| built.label(v)).collect();
    let rules = &built.rules.with_k(k);
    let mut best = Certificate::new(&instance.id, rules, labels, poset.covers().collect());
    let free = Paid { worst: tau(poset.len() as u32, k).into(), total: free_total(poset, rules) };
    let Paid { worst: lower_bound, total: lower_total } =
        cost_bounds(poset, rules, free, Paid::default());
    best.lower_bound = lower_bound;
    let mut average = Average { lower_total, total: u128::MAX, ..Average::default() };
    let written = |tree: &DecisionTree| {
        if rules.costs.is_some() {
            (Vec::new(), tree.rounds())
        } else {
            (preorder(tree), Vec::new())
        }
    };
    let (mut cost, mut failed, mut claims) = ((u64::MAX, 0), false, Vec::new());
    for (index, strategy) in grid.strategies.iter().enumerate() {
        let (played, label) = (
            idle.lend(index, |worker| strategy.play(worker, poset, rules, seed, true))?,
            &strategy.label,
        );
        let (outcome, status) = (&played.outcome, played.outcome.status);
        if status.is_failure() {
            let why = outcome.explain(|v| built.label(v)).unwrap_or_default();
            complain(format_args!("{label} ({status}) on {game}: {why}"));
            failed = true;
        }
        let (Some(figures), Some(tree)) = (&outcome.figures, played.tree) else { continue };
        let (paid, bounds) = (figures.paid(), figures.cost_bounds(poset, rules, free));
        if (paid.worst, figures.total) < cost {
            cost = (paid.worst, figures.total);
            (best.worst, (best.plan, best.rounds), best.plan_by) =
                (paid.worst, written(&tree), label.to_string());
        }
        if paid.total < average.total {
            (average.total, (average.plan, average.rounds), average.plan_by) =
                (paid.total, written(&tree), label.to_string());
        }
        if let Some(proof) = played.proof.as_ref().filter(|_| bounds.total > average.lower_total) {
            (average.lower_total, average.proof, average.proof_by) =
                (bounds.total, proof.clone(), Some(label.to_string()));
        }
        if let Some(proof) = played.proof.filter(|_| bounds.worst > best.lower_bound) {
            (best.lower_bound, best.proof, best.proof_by) =
                (bounds.worst, proof, Some(label.to_string()));
        }
        claims.extend(
            figures
                .claimed_bound
                .filter(|_| rules.costs.is_none())
                .map(|claim| (u64::from(claim), label)),
        );
    }
    for (claim, label) in claims.into_iter().filter(|claim| claim.0 > best.lower_bound) {
        warn(format_args!(
            "{label} claims {claim} on {game} without a checked proof; the certificate has {}",
            best.lower_bound
        ));
    }
    let has_plan = cost.0 < u64::MAX;
    if !has_plan {
        complain(format_args!(
            "{game} gets no certificate, as no strategy has a plan for it; add `exact`"
        ));
    }
    best.average = Some(average);
    Ok((Some(best).filter(|_| has_plan), failed))
}

fn preorder(tree: &DecisionTree) -> Vec<Option<Node>> {
    let (mut steps, mut pending) = (Vec::new(), vec![tree.root]);
    while let Some(branch) = pending.pop() {
        let query = if let Branch::Query(index) = branch {
            Some(tree.queries[index as usize])
        } else {
            None
        };
        steps.push(query.map(|query| query.node));
        pending.extend(query.iter().flat_map(|query| [query.negative, query.positive]));
    }
    steps
}
