//! A whole decision tree as JSON and as DOT. Both are flat, as a tree may be a million deep.

use anyhow::Result;
use posetbench_formats::Labelled;
use posetbench_plugin::referee::{Branch, DecisionTree};
use posetbench_rules::Rules;
use posetbench_text::printable;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::Write;

pub fn json(
    labelled: &Labelled,
    rules: &Rules,
    tree: &DecisionTree,
    sizes: &[u32],
    title: &str,
    file: &mut dyn Write,
) -> Result<()> {
    let root = labelled.known_root.as_ref().map(|root| &*root.0);
    let link = |branch| match branch {
        Branch::Query(index) => json!({"query": index}),
        Branch::Ideal(v) => json!({"ideal": labelled.labels.get(v)}),
        Branch::Empty => json!({"ideal": root}),
        Branch::Impossible => Value::Null,
    };
    write!(
        file,
        "{{\"format\": 1, \"title\": {}, \"root\": {}, \"queries\": [",
        json!(title),
        link(tree.root)
    )?;
    for (index, (query, size)) in tree.queries.iter().zip(sizes).enumerate() {
        let mut entry = json!({"node": labelled.labels.get(query.node), "candidates": size, "positive": link(query.positive), "negative": link(query.negative)});
        if rules.costs.is_some() {
            (entry["cost"], entry["joins_round"]) =
                (rules.cost(query.node).into(), tree.is_joined(index as u32).into());
        }
        write!(file, "{}\n  {entry}", if index == 0 { "" } else { "," })?;
    }
    let names: BTreeMap<_, _> =
        labelled.titles.iter().map(|(&v, name)| (labelled.labels.get(v), name)).collect();
    let weights = rules
        .weights
        .as_deref()
        .map(|weights| BTreeMap::from_iter(labelled.labels.iter().chain(root).zip(weights)));
    Ok(writeln!(file, "\n], \"names\": {}, \"weights\": {}}}", json!(names), json!(weights))?)
}

pub fn dot(
    labelled: &Labelled,
    tree: &DecisionTree,
    title: &str,
    file: &mut dyn Write,
) -> Result<()> {
    // Graphviz expands backslashes and HTML entities in a label.
    let quoted = |text: &str| {
        format!(
            "\"{}\"",
            printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
        )
    };
    let name = |branch| match branch {
        Branch::Query(index) => Some(format!("q{index}")),
        Branch::Ideal(v) => Some(format!("i{v}")),
        Branch::Empty => Some("empty".into()),
        Branch::Impossible => None,
    };
    writeln!(
        file,
        "digraph decisions {{\n  label={};\n  empty [label={}, shape=box];",
        quoted(title),
        quoted(labelled.known_root.as_ref().map_or("empty ideal", |root| &root.1))
    )?;
    for v in labelled.poset.nodes() {
        writeln!(file, "  i{v} [label={}, shape=box];", quoted(&labelled.describe(v)))?;
    }
    for (index, query) in tree.queries.iter().enumerate() {
        writeln!(
            file,
            "  q{index} [label={}{}];",
            quoted(&format!("{}?", labelled.describe(query.node))),
            if tree.is_joined(index as u32) { ", style=dotted" } else { "" }
        )?;
        for (branch, style) in
            [(query.positive, "label=yes"), (query.negative, "label=no, style=dashed")]
        {
            if let Some(target) = name(branch) {
                writeln!(file, "  q{index} -> {target} [{style}];")?;
            }
        }
    }
    Ok(writeln!(file, "}}")?)
}
