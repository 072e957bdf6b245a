//! How a file was read, and the size and bounds of what it holds.

use crate::cli::terminal::say;
use posetbench_formats::{Document, Labelled};
use posetbench_poset::tau;
use posetbench_report::{Table, plain_table};
use posetbench_results::{k_text, limited, published};
use posetbench_text::{listed, printable, wrap};

pub fn show(document: &Document, ks: &[u32]) {
    let posets = &document.posets;
    let show = |topic: &str, text: &str| say(wrap(&format!("{topic:16}{text}"), 16));
    let span = |topic: &str, measure: fn(&Labelled) -> usize| {
        let (low, high) = posets
            .iter()
            .map(measure)
            .fold((usize::MAX, 0), |(low, high), value| (low.min(value), high.max(value)));
        show(topic, &if low == high { low.to_string() } else { format!("{low} to {high}") });
    };
    show("format", document.format.map_or("git", |format| format.name()));
    show("reading", &document.notes.reading);
    document.notes.details.iter().for_each(|(topic, text)| show(topic, text));
    if posets.len() > 1 {
        show(
            "posets",
            &format!(
                "{}, of which {} pointed",
                posets.len(),
                posets.iter().filter(|each| each.poset.is_pointed()).count()
            ),
        );
    }
    span("nodes", |each| each.poset.len());
    span("covers", |each| each.poset.cover_count());
    span("implied edges", |each| each.implied);
    span("repeated edges", |each| each.repeated);
    span("degree", |each| each.poset.degree() as usize);
    span("height", |each| each.poset.height() as usize);
    span("minimal", |each| each.poset.minimal_nodes().count());
    let [labelled] = &posets[..] else { return };

    let poset = &labelled.poset;
    show(
        "minimal nodes",
        &listed(poset.minimal_nodes().map(|v| printable(&labelled.describe(v))), 10),
    );
    let maximal = poset.nodes().filter(|&v| poset.upper_covers(v).is_empty());
    show("maximal nodes", &listed(maximal.map(|v| printable(&labelled.describe(v))), 3));
    show(
        "pointed",
        if poset.is_pointed() { "yes" } else { "no; f and strategy-3-1 need `--add-root`" },
    );
    let mut bounds = Table::new("", 1, &[">k", ">τ (lower bound)", ">f (upper bound)"]);
    for &k in ks {
        let limit = limited(k);
        let f = limit
            .filter(|_| poset.is_pointed())
            .map(|k| published::brief(&published::f(k, poset.degree(), poset.height()), 60));
        bounds.push([
            k_text(limit),
            tau(poset.len() as u32, k).to_string(),
            f.unwrap_or("-".into()),
        ]);
    }
    say(format_args!("\n{}", plain_table(&bounds)));
}

pub fn why(ranking: &[String]) {
    if ranking.is_empty() {
        say(
            "No readings were ranked: the format or your flags leave no choice, or none passed its tests.",
        );
    }
    (1..).zip(ranking).for_each(|(place, line)| say(wrap(&format!("{place}. {line}"), 3)));
    say("");
}
