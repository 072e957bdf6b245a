//! `root_known` and `weights`, which any family may have.

use crate::entry::Entry;
use crate::reading::{AMOUNT_KEYS, Inputs, amount_options};
use crate::values::{MAX_POSETS, samples};
use anyhow::Result;
use posetbench_families::{Draw, Family};
use posetbench_formats::{Column, Weighed, WeightOptions, read_weights};
use posetbench_runner::{Instance, Origin, Variant, Weights};
use posetbench_text::{Spelling, counted, paths, tell};
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) const KEYS: [&str; 4] = ["root_known", "weights", "costs", "batch"];
const DRAWS: &[(&str, Draw)] = &[
    ("uniform", Draw::Uniform),
    ("exponential", Draw::Exponential),
    ("zipf", Draw::Zipf { exponent: 2.0 }),
];

/// One item of `weights`.
struct Weighing<'a> {
    entry: Entry<'a>,
    /// As ids and parameters give it; empty for equal weights.
    name: String,
    source: Source,
}

enum Source {
    Rule(Weights),
    Draws { draw: Draw, seed: Option<u64>, samples: u64 },
    File(PathBuf, Box<WeightOptions>),
}

/// Each of `plain` in each variant that `table` asks for.
pub(crate) fn apply(
    table: &Entry,
    plain: Vec<Instance>,
    seed: u64,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    if KEYS[..2].iter().all(|key| table.get(key).is_none()) {
        return Ok(plain);
    }
    let root_known = table.optional("root_known", Entry::flag)?.unwrap_or(false);
    let weighings = match table.get("weights") {
        Some(list) => {
            list.nonempty_items()?.into_iter().map(weighing).collect::<Result<Vec<_>>>()?
        }
        None => vec![Weighing {
            entry: *table,
            name: String::new(),
            source: Source::Rule(Weights::Equal),
        }],
    };
    let mut count = 0u64;
    for (index, Weighing { entry, name, source }) in weighings.iter().enumerate() {
        if weighings[..index].iter().any(|other| other.name.eq_ignore_ascii_case(name)) {
            return Err(entry.error(
                "an earlier item of `weights` has the same name; remove one, or give it a `name`",
            ));
        }
        count += if let Source::Draws { samples, .. } = source { *samples } else { 1 };
        inputs.amount_files.extend(if let Source::File(path, _) = source {
            Some(path.clone())
        } else {
            None
        });
    }
    if count * plain.len() as u64 > MAX_POSETS as u64 {
        return Err(table.error(format_args!("with its weights this makes more posets than the limit of {MAX_POSETS}; sweep fewer values")));
    }
    // A `name` is the id, unless it must stand for several.
    let is_named = table.get("name").is_some() && table.get("command").is_none();
    let mut varied = Vec::new();
    for instance in &plain {
        if let Some(entry) = table.get("root_known").filter(|_| root_known) {
            check_pointed(&entry, instance)?;
        }
        for weighing in &weighings {
            let mut suffix = String::from(if root_known && !is_named { "-root-known" } else { "" });
            if !weighing.name.is_empty() && (!is_named || weighings.len() > 1) {
                suffix += &format!("-{}", weighing.name);
            }
            let mut params = (*instance.params).clone();
            params.0.extend(root_known.then(|| ("root_known".into(), true.into())));
            params.0.extend(
                (!weighing.name.is_empty())
                    .then(|| ("weights".into(), weighing.name.clone().into())),
            );
            let (params, all) = (Arc::new(params), weighing.on(instance, seed, inputs)?);
            let several = all.len() > 1;
            varied.extend((1..).zip(all).map(|(sample, weights)| {
                Instance {
                    id: format!(
                        "{}{suffix}{}",
                        instance.id,
                        if several { format!("-w{sample}") } else { String::new() }
                    )
                    .into(),
                    group: format!("{}{suffix}", instance.group).into(),
                    params: params.clone(),
                    variant: Variant { root_known, weights, pricing: None },
                    ..instance.clone()
                }
            }));
        }
    }
    Ok(varied)
}

fn minimal_nodes(instance: &Instance) -> usize {
    match &instance.origin {
        Origin::Generated(family @ Family::Listed(_)) => {
            family.generate(0).poset.minimal_nodes().count()
        }
        Origin::Generated(family) => usize::from(*family != Family::Chain { nodes: 0 }),
        Origin::Read(labelled) => labelled.poset.minimal_nodes().count(),
    }
}

fn check_pointed(entry: &Entry, instance: &Instance) -> Result<()> {
    let fix = match minimal_nodes(instance) {
        1 => return Ok(()),
        0 => "remove ⟨root_known⟩",
        _ => "set ⟨add_root = true⟩ to put one node below them, or remove ⟨root_known⟩",
    };
    let fix = entry.spelling().apply(fix);
    let minimal = counted(minimal_nodes(instance), "minimal node");
    Err(entry.error(format_args!("{} has no root to know: it has {minimal}; {fix}", instance.id)))
}

fn weighing(entry: Entry) -> Result<Weighing> {
    let (name, source) = match entry.value().as_str() {
        Some("equal") => (String::new(), Source::Rule(Weights::Equal)),
        Some("maximal") => ("maximal".into(), Source::Rule(Weights::Maximal)),
        _ if entry.get("draw").is_some() => drawn(&entry)?,
        _ if entry.get("file").is_some() => from_file(&entry)?,
        _ => {
            return Err(entry.expected(
                r#""equal", "maximal", { file = "weights.csv" }, { draw = "exponential" }, or a list of these"#,
            ));
        }
    };
    let name = paths::safe_name(entry.optional("name", Entry::text)?.unwrap_or(&name));
    let name = if matches!(source, Source::Rule(Weights::Equal)) { String::new() } else { name };
    Ok(Weighing { entry, name, source })
}

fn drawn(entry: &Entry) -> Result<(String, Source)> {
    let law = entry.require("draw", "")?;
    let (mut name, mut draw) = (law.text()?.to_owned(), law.choice(DRAWS)?);
    let mut keys = vec!["draw", "seed", "samples", "name"];
    if let Draw::Zipf { exponent } = &mut draw {
        if let Some(given) = entry.get("exponent") {
            let number =
                given.scalar()?.parse().ok().filter(|number| (1.01..=100.0).contains(number));
            *exponent = number.ok_or_else(|| given.expected("a number from 1.01 to 100"))?;
        }
        name += &exponent.to_string();
        keys.push("exponent");
    }
    entry.allow_only(&keys, |key| {
        (key == "file").then_some("cannot go with `draw`; list them as two items")
    })?;
    let seed = entry.optional("seed", Entry::whole)?;
    name.extend(seed.map(|seed| format!("-seed{seed}")));
    let samples = entry.optional("samples", samples)?;
    Ok((name, Source::Draws { draw, seed, samples: samples.unwrap_or(1) }))
}

fn from_file(entry: &Entry) -> Result<(String, Source)> {
    entry.allow_only(AMOUNT_KEYS, |_| None)?;
    let path = entry.require("file", "")?.path()?;
    let options = amount_options(entry, Spelling::WeightFlags)?;
    // The poset's id is often the start of the file's name, as in imagenet.weights.tsv.
    let stem = paths::stem(&path);
    let stem = stem.rsplit_once('.').map_or(&*stem, |parts| parts.1);
    let name = match &options.column {
        Some(Column::Name(name)) => name.clone(),
        Some(Column::Number(number)) => format!("{stem}{number}"),
        None => stem.into(),
    };
    Ok((name, Source::File(path, Box::new(options))))
}

impl Weighing<'_> {
    /// One for each sample.
    fn on(&self, instance: &Instance, master: u64, inputs: &mut Inputs) -> Result<Vec<Weights>> {
        if minimal_nodes(instance) == 0 && !self.name.is_empty() {
            return Err(self
                .entry
                .error(format_args!("{} has no node to weigh; remove `weights`", instance.id)));
        }
        Ok(match self.source {
            Source::Rule(ref weights) => vec![weights.clone()],
            Source::Draws { draw, seed, samples } => {
                (1..=samples).map(|sample| Weights::Drawn { draw, seed, sample }).collect()
            }
            Source::File(ref path, ref options) => {
                let read = read_weights(path, &instance.build(master).whole(), options);
                let Weighed { weights, summary, notes } = read.map_err(|error| {
                    self.entry.error(format_args!("weighing {}: {error}", instance.id))
                })?;
                notes
                    .iter()
                    .for_each(|note| tell(format_args!("note: {}: {note}", paths::name(path))));
                inputs.note(&paths::name(path), &summary);
                vec![Weights::Given(weights.into())]
            }
        })
    }
}
