//! `check --against`: a hunt for the smallest poset on which a strategy needs more than another, or than f.

use super::cases::play;
use super::counterexample;
use super::examiner::Examiner;
use super::finding::{Finding, Kind};
use anyhow::{Context, Result};
use posetbench_families::Class;
use posetbench_hunt::{Case, Failure, Findings, Hunt, Judge, Specimen};
use posetbench_poset::UNLIMITED;
use posetbench_rules::Rules;
use posetbench_runner::{IdleWorkers, Limits, Strategy};
use posetbench_text::{counted, listed, wrap};
use posetbench_views::Measure;
use std::path::Path;

const KS: [u32; 5] = [1, 2, 3, 4, UNLIMITED];
const NODES: usize = 30;
const TRIES_PER_CASE: usize = 10;

/// With one strategy, it is held against f. Returns what failed, if that ended the hunt, and else whether it passed and what to say.
pub fn hunt(
    strategies: &[Strategy],
    cases: usize,
    seed: u64,
    limits: Limits,
    out: Option<&Path>,
) -> Result<Result<(bool, String), Failure>> {
    let (tested, rival) = (&strategies[0], strategies.get(1));
    let measure = &Measure::parse(
        &rival.map_or("worst - f".into(), |rival| format!("worst - worst({:?})", rival.label)),
    )?;
    let (class, ks) =
        if rival.is_some() { (Class::Posets, &KS[..]) } else { (Class::Pointed, &KS[..4]) };
    let workers = IdleWorkers::new(strategies.len(), posetbench_runner::all_cores());
    let judge = &Judge {
        strategies,
        about: tested.info(),
        workers,
        measure,
        filter: None,
        is_per_cover: false,
        class,
        ks,
        variant: Default::default(),
        measuring: Default::default(),
        seed,
    };
    let tries = cases.saturating_mul(TRIES_PER_CASE).max(100);
    let findings = Hunt {
        judge,
        nodes: NODES,
        tries,
        listing_percent: 50,
        goal: Some(0.0),
        is_interrupted: &false.into(),
    }
    .run()?;
    if let Some(failure) = findings.failure {
        return Ok(Err(failure));
    }
    let Some(Specimen { poset, k, value, .. }) =
        findings.best().filter(|best| best.value > 0.0).cloned()
    else {
        return Ok(Ok((
            true,
            wrap(&passed(&findings, rival.map_or("f", |rival| &rival.label), ks), 0),
        )));
    };
    let case = Case { poset, rules: Rules::plain(k) };
    let tree = play(&case, tested, seed, &mut None)?
        .tree
        .context("the strategy does not play the same way twice")?;
    let (worst, by) = (
        tree.score().worst(),
        rival.map_or("f is".into(), |rival| format!("{} needs", rival.label)),
    );
    let asked = |(index, positive): (u32, bool)| {
        format!("{} {}", tree.queries[index as usize].node, if positive { '+' } else { '-' })
    };
    let queries = listed(tree.path_to(tree.hardest_ideal()).into_iter().map(asked), 100);
    let text = format!(
        "it needs {worst} queries, and {by} {}; queries: {queries}",
        f64::from(worst) - value
    );
    let report = counterexample::report(
        &Examiner::new(tested, seed),
        rival,
        &case,
        &Finding::new(Kind::Beaten, text),
        limits,
        out,
    )?;
    Ok(Ok((false, report)))
}

fn passed(findings: &Findings, other: &str, ks: &[u32]) -> String {
    let (size, ks) = (
        findings.exhaustive_up_to,
        listed(ks.iter().map(|&k| posetbench_results::k_text(posetbench_results::limited(k))), 5),
    );
    let sampled: usize = findings.sizes.range(size + 1..).map(|size| size.1.tries).sum();
    match findings.best() {
        None => format!(
            "There was no game in which both it and {other} apply, so nothing was compared."
        ),
        Some(_) => format!(
            "It needed no more queries than {other} on any poset of up to {}, at k = {ks}. Beyond that size the check only \
             sampled, with {} of up to {NODES} nodes, so it proves nothing there. `posetbench hunt` looks further.",
            counted(size, "node"),
            counted(sampled, "poset")
        ),
    }
}
