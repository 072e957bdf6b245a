//! The instances of each table of posets.

use super::inputs::Inputs;
use super::{costs, generator, weights};
use crate::description::*;
use anyhow::{Result, ensure};
use posetbench_poset::UNLIMITED;
use posetbench_results::Params;
use posetbench_runner::{Instance, Measuring, Origin, Subject, in_parallel};
use posetbench_text::{paths, warn};
use posetbench_views::{Measure, Vocabulary};
use serde_json::Value;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub(crate) fn instances(inputs: &mut Inputs) -> Result<Vec<Instance>> {
    let mut instances: Vec<Instance> = Vec::new();
    // By id in lower case, since ids become file names.
    let mut taken: HashMap<String, usize> = HashMap::new();
    for posets in &inputs.experiment.posets {
        let is_allowed = |&k: &u32| k == UNLIMITED || (1..=MAX_K).contains(&k.into());
        ensure!(
            !posets.ks.is_empty() && posets.ks.iter().all(is_allowed),
            "k must be from 1 to {MAX_K}, or unlimited"
        );
        let (table, ks) = (&posets.places.table, &Arc::<[u32]>::from(&*posets.ks));
        let mut plain: Vec<_> = match &posets.source {
            PosetSource::Generated { family, members, .. } => {
                let family = Arc::<str>::from(&**family);
                let instance = |member: &Member| Instance {
                    group: member.group.as_str().into(),
                    params: Arc::new(member.params.clone()),
                    ..Instance::new(
                        member.id.as_str().into(),
                        family.clone(),
                        ks.clone(),
                        Origin::Generated(member.family.clone()),
                    )
                };
                members.iter().map(instance).collect()
            }
            PosetSource::File(file) => of_file(posets, file, ks, &taken, inputs)?,
            PosetSource::Generator(generator) => {
                let name = posets.name.as_deref().unwrap_or_default();
                let instances = |generator::Made { id, group, params, content }| {
                    let group: Arc<str> = group.into();
                    instances_of(content, &id, name, &params, ks)
                        .into_iter()
                        .map(move |made| Instance { group: group.clone(), ..made })
                };
                generator::run(generator, name, posets.places.of("command"), inputs)?
                    .into_iter()
                    .flat_map(instances)
                    .collect()
            }
        };
        plain
            .iter_mut()
            .for_each(|instance| instance.variant.is_renumbered = inputs.experiment.renumber);
        let varied = measured(posets, varied(posets, plain, inputs)?, inputs)?;
        for instance in filtered(posets, varied, inputs.experiment)? {
            let index = *taken.entry(instance.id.to_lowercase()).or_insert(instances.len());
            match instances.get_mut(index) {
                None => instances.push(instance),
                // Overlapping sweeps name the same poset; it runs once, with every k of both.
                Some(known)
                    if matches!(known.origin, Origin::Generated(_))
                        && known.variant == instance.variant =>
                {
                    let mut seen = HashSet::new();
                    known.ks = known
                        .ks
                        .iter()
                        .chain(&*instance.ks)
                        .copied()
                        .filter(|&k| seen.insert(k))
                        .collect();
                }
                Some(_) => {
                    return Err(table.error(format_args!(
                        "two posets have the id {}; give one of the files, commands, weights or costs another `name`",
                        instance.id
                    )));
                }
            }
        }
        if instances.len() > MAX_POSETS {
            return Err(table.error(format_args!(
                "the config has more posets than the limit of {MAX_POSETS}; split it"
            )));
        }
    }
    Ok(instances)
}

/// Each of `plain` under each of the rules.
pub(crate) fn varied(
    posets: &Posets,
    plain: Vec<Instance>,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    // A `name` is the id, unless it must stand for several.
    let is_named = posets.name.is_some() && !matches!(posets.source, PosetSource::Generator(_));
    let weighted = weights::apply(posets, is_named, plain, inputs)?;
    costs::apply(posets, is_named, weighted, inputs)
}

/// With the invariants that the experiment asks for.
fn measured(posets: &Posets, instances: Vec<Instance>, inputs: &Inputs) -> Result<Vec<Instance>> {
    let Experiment { views, invariants, seed, .. } = inputs.experiment;
    invariants.keys().try_for_each(|name| Measure::check_new_name(name))?;
    let texts = views.iter().flat_map(|view| view.measures()).chain(posets.filter.as_deref());
    let measures = Vec::from_iter(texts.filter_map(|text| Measure::parse(text).ok()));
    let measuring =
        Measuring::new(invariants, |name| measures.iter().any(|measure| measure.reads(name)));
    if measuring.is_idle() {
        return Ok(instances);
    }
    in_parallel(instances.len(), inputs.jobs, Some("posets"), |at, (): &mut ()| {
        let mut instance = instances[at].clone();
        measuring.apply(&mut instance, *seed).map(|()| instance)
    })
}

/// The games of which the table's `where` holds.
fn filtered(
    posets: &Posets,
    mut instances: Vec<Instance>,
    experiment: &Experiment,
) -> Result<Vec<Instance>> {
    let (Some(text), place) = (&posets.filter, posets.places.of("where")) else {
        return Ok(instances);
    };
    let vocabulary = Vocabulary::new(
        &[],
        instances.iter().map(|instance| (&*instance.family, &*instance.params)),
    )
    .with_invariants(experiment.invariants.keys().map(String::as_str));
    let filter = Measure::checked(text, &vocabulary)
        .map_err(|mistake| place.within(text, mistake.at).error(mistake.why))?;
    for instance in &mut instances {
        let (subject, mut kept) = (Subject::new(instance, experiment.seed), Vec::new());
        for &k in &*instance.ks {
            let holds = filter.holds_unplayed(&subject.unplayed(k));
            let holds = holds.ok_or_else(|| place.error("here `where` can read only k and the poset, as nothing has been played; use it in a view"))?;
            kept.extend(holds.then_some(k));
        }
        instance.ks = kept.into();
    }
    instances.retain(|instance| !instance.ks.is_empty());
    if instances.is_empty() {
        Err(place.error("no poset of this table passes `where`"))
    } else {
        Ok(instances)
    }
}

fn of_file(
    posets: &Posets,
    file: &PosetFile,
    ks: &Arc<[u32]>,
    taken: &HashMap<String, usize>,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let (PosetFile { range, options, .. }, places) = (file, &posets.places);
    let (path, content) = match &file.content {
        Some(content) => {
            inputs.files.push(file.path.clone());
            (file.path.clone(), content.clone())
        }
        None => {
            let path = inputs
                .locate(&file.path, places.of(if range.is_some() { "repo" } else { "path" }))?;
            let document = match range {
                Some(range) => posetbench_formats::read_git(&path, range, options)
                    .map_err(|why| places.of("range").error(why)),
                None => posetbench_formats::read(&path, options)
                    .map_err(|why| places.of("path").error(why)),
            };
            (path, document?.into())
        }
    };
    let (name, stem, family) = match range {
        Some(range) => (range.into(), format!("git-{}", range.replace("..", "-")), "git"),
        None => (paths::name(&path), paths::stem(&path), "file"),
    };
    inputs.record(&name, &content.summary);
    content.warnings.iter().for_each(|warning| warn(format_args!("{name}: {warning}")));

    let stem = paths::safe_name(&stem)
        + if options.first_parent { "-first-parent" } else { "" }
        + if options.reverse { "-reversed" } else { "" };
    let rooted = stem.clone() + if options.add_root { "-rooted" } else { "" };
    let is_free = |id: &String| {
        [id.clone(), format!("{id}-1")].iter().all(|id| !taken.contains_key(&id.to_lowercase()))
    };
    let id = match &posets.name {
        Some(name) => paths::safe_name(name),
        None => [rooted.clone()]
            .into_iter()
            .chain((2..).map(|copy| format!("{rooted}_{copy}")))
            .find(is_free)
            .unwrap_or(rooted),
    };
    let mut params = Vec::from_iter(
        posets
            .source
            .keys()
            .into_iter()
            .skip(1)
            .map(|(key, value)| (key, serde_json::json!(value))),
    );
    params.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(instances_of(content, &id, family, &Params(params), ks))
}

/// One instance for each poset in memory. Those of a collection are numbered from 1.
fn instances_of(
    content: Content,
    id: &str,
    family: &str,
    params: &Params,
    ks: &Arc<[u32]>,
) -> Vec<Instance> {
    let (group, family, several) =
        (Arc::<str>::from(id), Arc::<str>::from(family), content.posets.len() > 1);
    let instance = |(index, poset)| {
        let mut params = params.clone();
        params.0.extend(several.then(|| ("index".into(), Value::from(index))));
        params.0.shrink_to_fit();
        let id = if several { format!("{id}-{index}").into() } else { group.clone() };
        Instance {
            group: group.clone(),
            params: Arc::new(params),
            ..Instance::new(id, family.clone(), ks.clone(), Origin::Read(poset))
        }
    };
    (1usize..).zip(content.posets).map(instance).collect()
}
