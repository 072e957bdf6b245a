//! What a hunt says of its winner, and of the best of each size.

use anyhow::Result;
use posetbench_hunt::{Findings, Hunt, Specimen};
use posetbench_report::{Table, plain_table};
use posetbench_results::{k_text, limited, view};
use posetbench_text::{Lines, counted, decimals, listed, wrap};
use posetbench_views::{Figure, Key, Point, Role, Series};
use serde_json::{Value, json};

pub const SIZES: &str = "sizes";

pub struct Winner<'a> {
    pub hunt: &'a Hunt<'a>,
    pub findings: &'a Findings,
    pub best: &'a Specimen,
    pub class: &'a str,
    pub is_interrupted: bool,
}

fn unsettled(findings: &Findings) -> usize {
    findings.sizes.values().map(|size| size.unsettled).sum()
}

pub fn why_none(findings: &Findings) -> String {
    let why = if unsettled(findings) > 0 {
        "no optimum was proven; raise --effort"
    } else {
        "none passes --where, or the strategy declines them"
    };
    format!("The measure has no value on the {} tried: {why}.", counted(findings.tries(), "poset"))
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

impl Winner<'_> {
    fn what(&self) -> String {
        let judge = self.hunt.judge;
        if judge.is_per_cover {
            format!("the rise in {} from one more cover", judge.measure.text)
        } else {
            judge.measure.text.clone()
        }
    }

    fn bests(&self) -> impl Iterator<Item = (usize, &Specimen, usize)> {
        self.findings
            .sizes
            .iter()
            .filter_map(|(&nodes, size)| Some((nodes, size.best.as_ref()?, size.tries)))
    }

    pub fn describe(&self, text: &mut Lines) -> Result<()> {
        let best = self.best;
        let (Hunt { judge, nodes, .. }, settled) = (self.hunt, self.findings.exhaustive_up_to);
        let mut table = Table::new("", 1, &[">nodes", ">best", ">k", ">tries", "the best is"]);
        // Shrinking the winner meets other sizes in passing, and their values say nothing.
        for (nodes, specimen, tries) in self
            .bests()
            .filter(|size| self.findings.sizes[&size.0].is_searched || size.0 == best.poset.len())
        {
            let standing = if nodes <= settled { "the maximum" } else { "a lower bound" };
            table.push([
                nodes.to_string(),
                shown(specimen.value),
                k_text(limited(specimen.k)),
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
        let (condition, ks) = (
            judge.filter.map(|filter| format!(" with `{}`", filter.text)).unwrap_or_default(),
            listed(judge.ks.iter().map(|&k| k_text(limited(k))), 10),
        );
        lines.extend((settled > 0).then(|| format!(
    "Up to {} the table is a theorem about the class `{}`{condition} at k = {ks}, as every such poset was tried. Each had one numbering of its nodes, by which a strategy may break ties.",
    counted(settled, "node"), self.class
)));
        lines.extend(
            (settled < *nodes)
                .then(|| "For more nodes, a poset that was not tried may give more.".into()),
        );
        lines.extend((unsettled(self.findings) > 0).then(|| format!(
            "{} did not count, as an optimum was not proven or a time limit cut a game short; --effort gives the solver more.", counted(unsettled(self.findings), "poset")
        )));
        lines.extend(self.is_interrupted.then(|| {
            format!("The hunt was interrupted after {} of its tries.", self.findings.tries())
        }));
        text.line(format_args!("{}\n", plain_table(&table)));
        lines.iter().for_each(|line| text.line(wrap(line, 0)));
        Ok(())
    }

    pub fn json(&self) -> Value {
        let best = self.best;
        let (Hunt { judge, nodes, .. }, settled) = (self.hunt, self.findings.exhaustive_up_to);
        let size = |(nodes, specimen, tries): (usize, &Specimen, usize)| json!({"nodes": nodes, "value": specimen.value, "k": limited(specimen.k), "tries": tries, "edges": Vec::from_iter(specimen.poset.covers())});
        json!({
            "format": 1, "posetbench": env!("CARGO_PKG_VERSION"), "strategy": judge.about.label, "measure": judge.measure.text,
            "where": judge.filter.map(|filter| &filter.text), "per_cover": judge.is_per_cover, "class": self.class, "seed": judge.seed,
            "value": best.value, "k": limited(best.k), "nodes": best.poset.len(), "edges": Vec::from_iter(best.poset.covers()),
            "tries": self.findings.tries(), "exhaustive": settled == *nodes, "exhaustive_up_to": settled, "unsettled": unsettled(self.findings),
            "interrupted": self.is_interrupted, "sizes": Vec::from_iter(self.bests().map(size)),
        })
    }

    pub fn by_size(&self) -> Figure {
        let (judge, settled) = (self.hunt.judge, self.findings.exhaustive_up_to);
        let series = |(look, (label, is_settled)): (usize, (&str, bool))| {
            let is_shown = |nodes: usize| {
                self.findings.sizes[&nodes].is_searched || nodes == self.best.poset.len()
            };
            let sizes =
                self.bests().filter(|size| (size.0 <= settled) == is_settled && is_shown(size.0));
            let points = sizes.map(|(nodes, specimen, count)| Point {
                x: vec![Key::of(nodes as f64)],
                y: Some(specimen.value),
                count,
                ..Point::default()
            });
            Series {
                name: label.into(),
                label: label.into(),
                role: Role::Data { look, variant: look },
                is_curve: true,
                measure: String::new(),
                written: None,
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
                judge.filter.map(|filter| format!(", {}", filter.text)).unwrap_or_default()
            ),
            x_labels: vec!["nodes".into()],
            y_label: self.what(),
            log_x: Some(false),
            log_y: None,
            written: Vec::new(),
            series: [("maximum", true), ("best found", false)]
                .into_iter()
                .enumerate()
                .map(series)
                .collect(),
            notes: Vec::new(),
        }
    }
}
