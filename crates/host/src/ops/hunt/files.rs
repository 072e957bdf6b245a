//! What a hunt writes: the winner, its picture, its config, its certificate, and the best of each size.

use super::winner::{SIZES, Winner};
use crate::ops::check::counterexample;
use crate::ops::explain::trace::Trace;
use crate::ops::{certify, export, publish};
use crate::outputs::{Outputs, Topic};
use anyhow::{Context, Result};
use posetbench_experiment::{Experiment, Grid, Posets};
use posetbench_report::Drawn;
use posetbench_results::view::{Curve, Kind, View};
use posetbench_results::{k_text, limited};
use posetbench_runner::{Catalogue, Strategy};
use std::path::Path;

pub const SUMMARY: &str = "hunt.json";
const CERTIFICATE: &str = "certificate.json";
const POSET_FILES: [&str; 4] = ["best.txt", "best.svg", "before.txt", "before.svg"];

/// Refuses a folder with files in the way, before any time is spent.
pub fn claim(out: &Path, topic: &Topic) -> Result<()> {
    let mut outputs = Outputs::new(out);
    outputs.claim([SUMMARY, CERTIFICATE, publish::CONFIG].iter().chain(&POSET_FILES))?;
    outputs.claim(publish::view_files(SIZES).into_iter().chain(counterexample::files()))?;
    outputs.dedicate(topic)
}

/// `replay` has the strategies, and one table of posets with the rules.
pub fn write(winner: &Winner, mut replay: Experiment, out: &Path) -> Result<()> {
    let (Winner { best, hunt, .. }, rules) = (winner, replay.posets.remove(0).rules);
    let mut outputs = Outputs::new(out);
    // What an earlier hunt left would be taken for this one's.
    POSET_FILES.iter().chain(&[CERTIFICATE]).for_each(|name| outputs.discard(name));
    counterexample::files().for_each(|name| outputs.discard(&name));
    for (name, poset) in [("best", &best.poset)]
        .into_iter()
        .chain(best.before.as_ref().map(|before| ("before", before)))
    {
        outputs.add(&format!("{name}.txt"), &export::numbered_edges(poset)?)?;
        let mut posets = Posets::file(format!("{name}.txt"), Default::default()).k([best.k]);
        (posets.name, posets.rules) = (Some(name.into()), rules.clone());
        replay.posets.push(posets);
    }
    replay.views.push(View {
        name: "value".into(),
        kind: Kind::Table,
        x: vec![Curve::of("poset")],
        y: vec![Curve::of(&hunt.judge.measure.text)],
        filter: Some(format!("strategy == {:?}", hunt.judge.about.label)),
        ..View::default()
    });
    outputs.add(publish::CONFIG, &replay.to_toml())?;
    outputs.add(SUMMARY, &format!("{:#}\n", winner.json()))?;
    publish::add_view(&mut outputs, &Drawn::new(winner.by_size())?)?;
    outputs.commit()?;
    // These come from the saved posets, which shows that those give the game again.
    replay.folder = out.into();
    draw_and_certify(
        Grid::of(replay.prepare(&Default::default())?, &Default::default())?,
        best.k,
        out,
    )
}

fn draw_and_certify(mut grid: Grid, k: u32, out: &Path) -> Result<()> {
    let (mut outputs, seed) = (Outputs::new(out), grid.config.experiment.seed);
    for instance in &grid.config.instances {
        let built = instance.build(seed);
        let (labelled, rules, strategy) =
            (&built.labelled(), &built.rules.with_k(k), &grid.strategies[0]);
        if let Ok(tree) = &strategy.decision_tree(labelled, rules, seed) {
            let title =
                format!("The longest search of {} at k = {}", strategy.label, k_text(limited(k)));
            let ideal = tree.dearest_ideal(rules);
            let diagram = Trace { labelled, rules, tree, ideal, title, steps: &[] }.diagram()?;
            outputs.add(&format!("{}.svg", instance.id), &diagram)?;
        }
    }
    if grid.strategies.iter().all(|strategy| strategy.info().name != "exact") {
        grid.strategies.push(Strategy::resolve(
            &"exact".into(),
            &Catalogue::bundled(),
            grid.config.experiment.limits,
        )?);
    }
    let certificate = certify::one(&grid, &grid.config.instances[0], k)?
        .context("no strategy has a plan for the winner")?;
    outputs.add_with(CERTIFICATE, |file| certificate.save(file))?;
    outputs.commit()
}
