//! `posetbench inspect`.

use super::flags::Reading;
use crate::config::parse_k;
use crate::report::table::Table;
use crate::report::text;
use crate::results::{k_text, limited, published};
use crate::terminal::{listed, say, wrap};
use anyhow::Result;
use posetbench_formats::Labelled;
use posetbench_poset::tau;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    /// A file of posets, or a git repository
    file: PathBuf,
    /// The values of k to give bounds for
    #[arg(short, value_parser = parse_k, value_delimiter = ',', default_value = "1,2,3,4,6,unlimited")]
    k: Vec<u32>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let document = args.reading.read(&args.file)?;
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
    let [labelled] = &posets[..] else { return Ok(ExitCode::SUCCESS) };

    let poset = &labelled.poset;
    show("minimal nodes", &listed(poset.minimal_nodes().map(|v| labelled.describe(v)), 10));
    show(
        "pointed",
        if poset.is_pointed() { "yes" } else { "no; f and strategy-3-1 need `add_root`" },
    );
    let mut bounds = Table::new("", 1, &[">k", ">τ (lower bound)", ">f (upper bound)"]);
    for k in args.k {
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
    say(format_args!("\n{}", text::table(&bounds)));
    Ok(ExitCode::SUCCESS)
}
