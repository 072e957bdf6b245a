//! A failing game, printed and saved with a config that plays it again.

use super::cases::Case;
use super::examiner::{Examiner, Finding, Rival, label};
use crate::files;
use anyhow::{Result, anyhow};
use posetbench_formats::Labelled;
use posetbench_results::{k_text, limited};
use posetbench_runner::{Limits, Source, Strategy};
use posetbench_text::{counted, say, wrap};
use std::path::Path;

pub fn report(
    examiner: &Examiner,
    case: &Case,
    finding: &Finding,
    limits: Limits,
    out: &Path,
) -> Result<()> {
    let name = &examiner.strategy.label;
    let labelled = Labelled::new(case.poset.clone(), case.poset.nodes().map(label).collect());
    let edges = posetbench_formats::edge_list(&labelled).map_err(|why| anyhow!(why))?;
    let k = k_text(limited(case.k));
    say(format_args!(
        "{name} fails on this poset of {} at k = {k}:",
        counted(case.poset.len(), "node")
    ));
    edges
        .lines()
        .filter(|line| !line.starts_with('#'))
        .for_each(|line| say(format_args!("  {}", line.replace(' ', " < "))));
    say(wrap(&finding.text, 2));
    files::replace(&out.join("counterexample.txt"), &edges)?;
    files::replace(&out.join("counterexample.toml"), &config(examiner, &k, limits)?)?;
    say(format_args!("Saved as {}. To run it again:", out.join("counterexample.txt").display()));
    say(format_args!(
        "  posetbench run {}",
        shlex::try_quote(&out.join("counterexample.toml").to_string_lossy())?
    ));
    Ok(())
}

/// A config that plays the saved poset again.
fn config(examiner: &Examiner, k: &str, limits: Limits) -> Result<String> {
    let mut strategies = vec![entry(&examiner.strategy, &examiner.strategy.label)?];
    if let Rival::Strategy(rival) = &examiner.rival {
        strategies.push(entry(
            rival,
            &format!(
                "{}{}",
                rival.label,
                if rival.label == examiner.strategy.label { "-rival" } else { "" }
            ),
        )?);
    }
    let k = if k == "unlimited" { "\"unlimited\"" } else { k };
    let (seed, time, memory) =
        (examiner.seed, humantime::format_duration(limits.time), limits.memory);
    let strategies: String = strategies.iter().map(|entry| format!("  {entry},\n")).collect();
    Ok(format!(
        "seed = {seed}\nk = {k}\ntime_limit = \"{time}\"\nmemory_limit = \"{memory}B\"\nstrategies = [\n{strategies}]\n\n\
         [[posets]]\nfamily = \"file\"\npath = \"counterexample.txt\"\n"
    ))
}

fn entry(strategy: &Strategy, label: &str) -> Result<toml::Value> {
    let (key, value) = match &strategy.source {
        Source::Bundled(name) => ("name", toml::Value::try_from(name)?),
        Source::Library(path) => ("path", toml::Value::try_from(path)?),
        Source::Command { words, folder } => {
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
