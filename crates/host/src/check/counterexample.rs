//! A failing game, printed and saved with a config that plays it again.

use super::cases::Case;
use super::examiner::{Examiner, Rival, label};
use super::finding::{Finding, Kind};
use crate::outputs::{Kind as File, Outputs, Owner};
use anyhow::{Result, anyhow};
use posetbench_formats::Labelled;
use posetbench_results::{k_text, limited};
use posetbench_runner::{Limits, Source, Strategy};
use posetbench_text::{counted, say, wrap};
use std::path::Path;

const CONFIG: &str = "counterexample.toml";

pub fn report(
    examiner: &Examiner,
    case: &Case,
    finding: &Finding,
    limits: Limits,
    out: &Path,
) -> Result<()> {
    say(format_args!(
        "{} fails on this poset of {} at k = {}:",
        examiner.strategy.label,
        counted(case.poset.len(), "node"),
        k_text(limited(case.k))
    ));
    for line in edges(case)?.lines().filter(|line| !line.starts_with('#')) {
        say(format_args!("  {}", line.replace(' ', " < ")));
    }
    say(wrap(&finding.text, 2));

    let mut outputs = Outputs::new(out)?;
    let mut config = config(examiner, finding, limits)?;
    let earlier = finding.earlier.iter().map(|earlier| ("earlier.txt", earlier));
    for (name, case) in earlier.chain([("counterexample.txt", case)]) {
        // The first release kept no ledger, but its config vouches for its poset.
        let vouched = |_: &str| {
            name == "counterexample.txt" && File::Config.owner(out, CONFIG) == Owner::Unsealed
        };
        outputs.add_edge_list(name, &edges(case)?, vouched)?;
        let k = limited(case.k).map_or("\"unlimited\"".into(), |k| k.to_string());
        config += &format!("\n[[posets]]\nfamily = \"file\"\npath = \"{name}\"\nk = {k}\n");
    }
    outputs.add(CONFIG, File::Config, &config)?;
    outputs.commit()?;
    say(format_args!("Saved as {}. To run it again:", out.join("counterexample.txt").display()));
    say(format_args!(
        "  posetbench run {}{}",
        shlex::try_quote(&out.join(CONFIG).to_string_lossy())?,
        if finding.earlier.is_some() { " --jobs 1" } else { "" }
    ));
    Ok(())
}

fn edges(Case { poset, .. }: &Case) -> Result<String> {
    let labelled = Labelled::new(poset.clone(), poset.nodes().map(label).collect());
    posetbench_formats::edge_list(&labelled).map_err(|why| anyhow!(why))
}

/// The part of a config that comes before its posets.
fn config(examiner: &Examiner, finding: &Finding, limits: Limits) -> Result<String> {
    let own = &examiner.strategy;
    let other = match &examiner.rival {
        _ if finding.kind == Kind::FalseBound => examiner.witness.as_ref(),
        Rival::Strategy(rival) => Some(&**rival),
        _ => None,
    };
    let mut strategies = format!("  {},\n", entry(own, &own.label)?);
    if let Some(other) = other {
        let suffix = if other.label == own.label { "-rival" } else { "" };
        strategies += &format!("  {},\n", entry(other, &format!("{}{suffix}", other.label))?);
    }
    let (seed, time, memory) =
        (examiner.seed, humantime::format_duration(limits.time), limits.memory);
    Ok(format!(
        "seed = {seed}\ntime_limit = \"{time}\"\nmemory_limit = \"{memory}B\"\nstrategies = [\n{strategies}]\n"
    ))
}

fn entry(strategy: &Strategy, label: &str) -> Result<toml::Value> {
    let (key, value) = match &strategy.source {
        Source::Bundled(name) => ("name", toml::Value::try_from(name)?),
        Source::Library(path) => ("path", toml::Value::try_from(path)?),
        Source::Command { words, folder, .. } => {
            let anchored = |word: &String| {
                Some(folder.join(word)).filter(|path| path.is_file()).unwrap_or_else(|| word.into())
            };
            ("command", toml::Value::try_from(words.iter().map(anchored).collect::<Vec<_>>())?)
        }
    };
    let options: toml::Table = strategy
        .options
        .iter()
        .map(|(name, value)| (name.clone(), value.as_str().into()))
        .collect();
    Ok(toml::Table::from_iter([
        (key.into(), value),
        ("label".into(), label.into()),
        ("options".into(), options.into()),
    ])
    .into())
}
