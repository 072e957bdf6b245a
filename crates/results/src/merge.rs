//! Joining the results of shards.

use crate::bounds::share_bounds;
use crate::stored::Results;
use anyhow::{Context, Result, bail, ensure};
use posetbench_text::{listed, note};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// The results of a single run from those in the folders of its shards, and how many there were.
/// Their experiment must be one of `awaited`, unless that is empty.
pub fn merge(shards: &[PathBuf], awaited: &[String]) -> Result<(Results, usize)> {
    let (present, absent): (Vec<_>, Vec<_>) =
        shards.iter().partition(|path| Results::locate(path).exists());
    let absent = listed(absent.iter().map(|path| path.display()), 5);
    let mut first: Option<(&PathBuf, Results)> = None;
    let mut seen = BTreeMap::new();
    let mut rows = Vec::new();
    for path in present {
        let mut part = Results::load_with_timings(path)?;
        let shard = part.shard.with_context(|| {
            format!("{} is no shard; shards come from `run --shard I/N`", path.display())
        })?;
        let anywhere =
            part.machine.as_ref().filter(|machine| awaited.contains(&machine.experiment_anywhere));
        let is_awaited = awaited.is_empty() || awaited.contains(&part.experiment);
        for (label, program) in
            anywhere.iter().filter(|_| !is_awaited).flat_map(|own| &own.interpreters)
        {
            note(format_args!(
                "the nodes have other interpreters than `submit` found: {label} ran under {program}"
            ));
        }
        ensure!(
            is_awaited || anywhere.is_some(),
            "{} is a shard of another experiment than the one awaited: the config, its files or the code differ, or the node sees other ones; run it, or submit, again",
            path.display()
        );
        rows.extend(shard.positions().zip(std::mem::take(&mut part.rows)));
        if let Some((origin, whole)) = &first {
            let pair = format!("{} and {}", origin.display(), path.display());
            ensure!(
                whole.experiment == part.experiment,
                "{pair} are shards of different experiments: {}",
                difference(whole, &part)
            );
            ensure!(
                whole.shard.is_some_and(|other| other.count == shard.count),
                "{pair} split the experiment into different numbers of shards"
            );
        }
        if let Some(earlier) = seen.insert(shard.index, path) {
            bail!(
                "{} and {} are both shard {}/{}; leave one out",
                earlier.display(),
                path.display(),
                shard.index,
                shard.count
            );
        }
        first.get_or_insert((path, part));
    }
    let (_, mut whole) = first
        .with_context(|| format!("all shards are missing: there are no results in {absent}"))?;
    whole.machine = None;
    let count = whole.shard.take().map_or(0, |shard| shard.count);
    let missing = listed(
        (0..count)
            .filter(|index| !seen.contains_key(index))
            .map(|index| format!("{index}/{count}")),
        100,
    );
    let empty =
        if absent.is_empty() { absent } else { format!(" (there are no results in {absent})") };
    ensure!(missing.is_empty(), "missing shards: {missing}{empty}; run them, or submit again");

    rows.sort_by_key(|row| row.0);
    whole.rows = rows.into_iter().map(|row| row.1).collect();
    share_bounds(&mut whole.rows, true);
    Ok((whole, count))
}

fn difference(a: &Results, b: &Results) -> String {
    let changed = a
        .strategies
        .iter()
        .zip(&b.strategies)
        .find(|(a, b)| a.label == b.label && a.fingerprint != b.fingerprint);
    if let Some((one, other)) = a.machine.as_ref().zip(b.machine.as_ref())
        && one.experiment_anywhere == other.experiment_anywhere
        && let Some(((label, first), (_, second))) =
            one.interpreters.iter().zip(&other.interpreters).find(|(a, b)| a != b)
    {
        return format!(
            "{label} ran under {first} and under {second}; name an interpreter that all nodes share, by its whole path"
        );
    }
    match changed {
        _ if a.seed != b.seed => "their seeds differ".into(),
        _ if a.posetbench != b.posetbench => "different versions of posetbench ran them".into(),
        Some((strategy, _)) => format!("the code or the options of {} differ", strategy.label),
        None => "their posets, values of k or strategies differ".into(),
    }
}
