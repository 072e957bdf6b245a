//! What a hunt says and writes: the winner, its picture, its config, its certificate, and the best of each size.

use crate::check::counterexample;
use crate::explain::Explanation;
use crate::outputs::{Outputs, Subject};
use crate::publish::{self, CONFIG};
use anyhow::{Context, Result, anyhow};
use posetbench_experiment::{Config, Plan, config_keys};
use posetbench_hunt::{Hunt, Record, Specimen, labelled};
use posetbench_poset::Poset;
use posetbench_report::{Drawn, Table, plain_table};
use posetbench_results::{k_text, limited, view};
use posetbench_runner::{Catalogue, Limits, Strategy, StrategySpec};
use posetbench_text::{counted, decimals, listed, say, tell, wrap};
use posetbench_views::{Figure, Key, Point, Role, Series};
use serde_json::{Value, json};
use std::path::Path;

pub const SUMMARY: &str = "hunt.json";
const CERTIFICATE: &str = "certificate.json";

const SIZES: &str = "sizes";
const POSET_FILES: [&str; 4] = ["best.txt", "best.svg", "before.txt", "before.svg"];

pub struct Trophy<'a> {
    pub hunt: &'a Hunt<'a>,
    pub record: &'a Record,
    pub class: &'a str,
    /// As lines of a config.
    pub rules: &'a str,
    pub limits: Limits,
    pub is_interrupted: bool,
}

/// Refuses a folder with files in the way, before any time is spent.
pub fn claim(out: &Path, subject: &Subject) -> Result<()> {
    let mut outputs = Outputs::new(out);
    outputs.claim([SUMMARY, CERTIFICATE, CONFIG].iter().chain(&POSET_FILES))?;
    outputs.claim(publish::view_files(SIZES).into_iter().chain(counterexample::files()))?;
    outputs.dedicate(subject)
}

fn edges(poset: &Poset) -> Result<String> {
    posetbench_formats::edge_list(&labelled(poset)).map_err(|why| anyhow!(why))
}

fn shown(value: f64) -> String {
    match value.abs() {
        1e15.. => format!("{value:.4e}"),
        _ => format!("{value:.*}", decimals([[value]], 4))
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into(),
    }
}

impl Trophy<'_> {
    /// Returns whether there is a winner.
    pub fn present(&self, out: &Path) -> Result<bool> {
        let Some(best) = self.record.best() else {
            let why = if self.unsettled() > 0 {
                "no optimum was proven; raise --effort"
            } else {
                "none passes --where, or the strategy declines them"
            };
            if self.record.failure.is_none() {
                say(format_args!(
                    "The measure has no value on the {} tried: {why}.",
                    counted(self.record.tries(), "poset")
                ));
            }
            return Ok(false);
        };
        self.print(best)?;
        let posets = Vec::from_iter(
            [("best", &best.poset)]
                .into_iter()
                .chain(best.before.as_ref().map(|own| ("before", own))),
        );
        let mut outputs = Outputs::new(out);
        // What an earlier hunt left would be taken for this one's.
        POSET_FILES.iter().chain(&[CERTIFICATE]).for_each(|name| outputs.discard(name));
        counterexample::files().for_each(|name| outputs.discard(&name));
        for (name, poset) in &posets {
            outputs.add(&format!("{name}.txt"), &edges(poset)?)?;
        }
        let config = self.config(best.k, &posets)?;
        outputs.add(CONFIG, &config)?;
        outputs.add(SUMMARY, &format!("{:#}\n", self.json(best)))?;
        publish::add_view(&mut outputs, &Drawn::new(self.by_size())?)?;
        outputs.commit()?;
        // These come from the saved files, which shows that those give the game again.
        self.draw_and_certify(
            Plan::of(Config::parse(config, &out.join(CONFIG))?, &Default::default())?,
            best.k,
            out,
        )?;
        let config = out.join(CONFIG);
        tell(format_args!(
            "best.txt, best.svg, {CERTIFICATE} and {SUMMARY} are in {}. To get the figure again:",
            out.display()
        ));
        tell(format_args!("  posetbench run {}", shlex::try_quote(&config.to_string_lossy())?));
        Ok(true)
    }

    fn unsettled(&self) -> usize {
        self.record.sizes.values().map(|size| size.unsettled).sum()
    }

    fn what(&self) -> String {
        let judge = self.hunt.judge;
        if judge.is_per_cover {
            format!("the rise in {} from one more cover", judge.measure.text)
        } else {
            judge.measure.text.clone()
        }
    }

    fn bests(&self) -> impl Iterator<Item = (usize, &Specimen, usize)> {
        self.record
            .sizes
            .iter()
            .filter_map(|(&nodes, size)| Some((nodes, size.best.as_ref()?, size.tries)))
    }

    fn print(&self, best: &Specimen) -> Result<()> {
        let (Hunt { judge, nodes, .. }, settled) = (self.hunt, self.record.exhaustive_up_to);
        let mut table = Table::new("", 1, &[">nodes", ">best", ">k", ">tries", "the best is"]);
        for (nodes, own, tries) in self.bests() {
            let standing = if nodes <= settled { "the maximum" } else { "a lower bound" };
            table.push([
                nodes.to_string(),
                shown(own.value),
                k_text(limited(own.k)),
                tries.to_string(),
                standing.into(),
            ]);
        }
        let figures = judge.game(&best.poset, best.k)?.into_iter().filter_map(|row| {
            Some(format!(
                "{} {} {} at worst and {} on average",
                row.strategy,
                if row.is_priced() { "pays" } else { "needs" },
                shown(row.worst_cost?),
                shown(row.expected_cost?)
            ))
        });
        let mut lines = vec![format!(
            "For {}, {} is {} on a poset of {} at k = {}: {}.",
            judge.about.label,
            self.what(),
            shown(best.value),
            counted(best.poset.len(), "node"),
            k_text(limited(best.k)),
            listed(figures, 5)
        )];
        lines.extend((settled > 0).then(|| format!(
            "Up to {} the table is a theorem, as every poset of the class `{}` was tried. Each had one numbering of its nodes, by which a strategy may break ties.",
            counted(settled, "node"), self.class
        )));
        lines.extend(
            (settled < *nodes)
                .then(|| "For more nodes, a poset that was not tried may give more.".into()),
        );
        lines.extend((self.unsettled() > 0).then(|| format!(
            "{} did not count, as an optimum was not proven or a time limit cut a game short; --effort gives the solver more.", counted(self.unsettled(), "poset")
        )));
        lines.extend(self.is_interrupted.then(|| {
            format!("The hunt was interrupted after {} of its tries.", self.record.tries())
        }));
        say(format_args!("{}\n", plain_table(&table)));
        lines.iter().for_each(|line| say(wrap(line, 0)));
        Ok(())
    }

    fn json(&self, best: &Specimen) -> Value {
        let (Hunt { judge, nodes, .. }, settled) = (self.hunt, self.record.exhaustive_up_to);
        let size = |(nodes, own, tries): (usize, &Specimen, usize)| json!({"nodes": nodes, "value": own.value, "k": limited(own.k), "tries": tries, "edges": Vec::from_iter(own.poset.covers())});
        json!({
            "format": 1, "posetbench": env!("CARGO_PKG_VERSION"), "strategy": judge.about.label, "measure": judge.measure.text,
            "where": judge.filter.map(|own| &own.text), "per_cover": judge.is_per_cover, "class": self.class, "seed": judge.seed,
            "value": best.value, "k": limited(best.k), "nodes": best.poset.len(), "edges": Vec::from_iter(best.poset.covers()),
            "tries": self.record.tries(), "exhaustive": settled == *nodes, "exhaustive_up_to": settled, "unsettled": self.unsettled(),
            "interrupted": self.is_interrupted, "sizes": Vec::from_iter(self.bests().map(size)),
        })
    }

    fn by_size(&self) -> Figure {
        let (judge, settled) = (self.hunt.judge, self.record.exhaustive_up_to);
        let series = |(look, (label, is_settled)): (usize, (&str, bool))| {
            let own = self.bests().filter(|own| (own.0 <= settled) == is_settled);
            let points = own.map(|(nodes, own, count)| Point {
                x: vec![Key::of(nodes as f64)],
                y: Some(own.value),
                count,
                ..Point::default()
            });
            Series {
                name: label.into(),
                label: label.into(),
                role: Role::Data { look, variant: look },
                is_curve: true,
                points: points.collect(),
            }
        };
        let ks = listed(judge.ks.iter().map(|&k| k_text(limited(k))), 5);
        Figure {
            name: SIZES.into(),
            kind: view::Kind::Lines,
            title: "The greatest value at each size".into(),
            subtitle: format!(
                "{}, {}, k = {ks}{}",
                judge.about.label,
                self.class,
                judge.filter.map(|own| format!(", {}", own.text)).unwrap_or_default()
            ),
            x_labels: vec!["nodes".into()],
            y_label: self.what(),
            log_x: Some(false),
            log_y: None,
            series: [("maximum", true), ("best found", false)]
                .into_iter()
                .enumerate()
                .map(series)
                .collect(),
            notes: Vec::new(),
        }
    }

    fn config(&self, k: u32, posets: &[(&str, &Poset)]) -> Result<String> {
        let judge = self.hunt.judge;
        let keys = config_keys(judge.strategies, self.limits)?;
        let k = limited(k).map_or("\"unlimited\"".into(), |k| k.to_string());
        let mut text = format!("name = \"best\"\nseed = {}\nk = {k}\n", judge.seed);
        text.extend(keys.iter().map(|(key, value)| format!("{key} = {value}\n")));
        text.extend(posets.iter().map(|(name, _)| {
            format!(
                "\n[[posets]]\nfamily = \"file\"\npath = \"{name}.txt\"\nname = \"{name}\"\n{}",
                self.rules
            )
        }));
        let [y, filter] =
            [judge.measure.text.clone(), format!("strategy == {:?}", judge.about.label)]
                .map(toml::Value::from);
        Ok(text
            + &format!(
                "\n[[views]]\nname = \"value\"\nkind = \"table\"\nx = \"poset\"\ny = {y}\nwhere = {filter}\n"
            ))
    }

    fn draw_and_certify(&self, mut plan: Plan, k: u32, out: &Path) -> Result<()> {
        let (mut outputs, seed) = (Outputs::new(out), plan.config.seed);
        for instance in &plan.config.instances {
            let built = instance.build(seed);
            let (labelled, rules, strategy) =
                (&built.labelled(), &built.rules.with_k(k), &plan.strategies[0]);
            if let Ok(Some(tree)) = &strategy.decision_tree(labelled, rules, seed) {
                let title = format!(
                    "The longest search of {} at k = {}",
                    strategy.label,
                    k_text(limited(k))
                );
                let diagram =
                    Explanation { labelled, rules, tree, ideal: tree.dearest_ideal(rules), title }
                        .diagram()?;
                outputs.add(&format!("{}.svg", instance.id), &diagram)?;
            }
        }
        if plan.strategies.iter().all(|own| own.info().name != "exact") {
            plan.strategies.push(Strategy::resolve(
                &StrategySpec::from_argument("exact", &[])?,
                &Catalogue::bundled(),
                self.limits,
            )?);
        }
        let certificate = crate::certify::one(&plan, &plan.config.instances[0], k)?
            .context("no strategy has a plan for the winner")?;
        outputs.add_with(CERTIFICATE, |file| certificate.save(file))?;
        outputs.commit()
    }
}
