//! The instances under a known root and under weights.

use super::inputs::Inputs;
use crate::description::*;
use anyhow::{Result, anyhow};
use posetbench_families::{Draw, Family};
use posetbench_formats::{Column, Weighed};
use posetbench_runner::{Instance, Origin, Variant, Weights};
use posetbench_text::{counted, paths};
use std::sync::Arc;

/// Each of `plain` in each variant that `posets` asks for.
pub(super) fn apply(
    posets: &Posets,
    is_named: bool,
    plain: Vec<Instance>,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let (root_known, equal) = (posets.rules.root_known, [Weighing::equal()]);
    let weighings = match &posets.rules.weights[..] {
        [] if !root_known => return Ok(plain),
        [] => &equal,
        given => given,
    };
    let (names, mut count) = (Vec::from_iter(weighings.iter().map(Weighing::id)), 0u64);
    for (index, Weighing { law, place, .. }) in weighings.iter().enumerate() {
        if names[..index].iter().any(|other| other.eq_ignore_ascii_case(&names[index])) {
            return Err(place.error(
                "an earlier item of `weights` has the same name; remove one, or give it a `name`",
            ));
        }
        count += if let Law::Drawn { samples, .. } = law { *samples } else { 1 };
    }
    if count * plain.len() as u64 > MAX_POSETS as u64 {
        return Err(posets.places.table.error(format_args!("with its weights this makes more posets than the limit of {MAX_POSETS}; sweep fewer values")));
    }
    let mut varied = Vec::new();
    for instance in &plain {
        if let Some(why) = root_known.then(|| why_no_root(instance)).flatten() {
            return Err(posets
                .places
                .of("root_known")
                .error(inputs.experiment.spelling.apply(&why)));
        }
        for (weighing, name) in weighings.iter().zip(&names) {
            let mut suffix = String::from(if root_known && !is_named { "-root-known" } else { "" });
            if !name.is_empty() && (!is_named || weighings.len() > 1) {
                suffix += &format!("-{name}");
            }
            let mut params = (*instance.params).clone();
            params.0.extend(root_known.then(|| ("root_known".into(), true.into())));
            params.0.extend((!name.is_empty()).then(|| ("weights".into(), name.clone().into())));
            let (params, samples) = (Arc::new(params), weighing.on(instance, inputs)?);
            let are_several = samples.len() > 1;
            varied.extend((1..).zip(samples).map(|(sample, weights)| {
                Instance {
                    id: format!(
                        "{}{suffix}{}",
                        instance.id,
                        if are_several { format!("-w{sample}") } else { String::new() }
                    )
                    .into(),
                    group: format!("{}{suffix}", instance.group).into(),
                    params: params.clone(),
                    variant: Variant { root_known, weights, ..instance.variant.clone() },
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

fn why_no_root(instance: &Instance) -> Option<String> {
    let fix = match minimal_nodes(instance) {
        1 => return None,
        0 => "remove ⟨root_known⟩",
        _ => "set ⟨add_root = true⟩ to put one node below them, or remove ⟨root_known⟩",
    };
    let minimal = counted(minimal_nodes(instance), "minimal node");
    Some(format!("{} has no root to know: it has {minimal}; {fix}", instance.id))
}

impl Weighing {
    /// As ids and parameters give it; empty for equal weights.
    fn id(&self) -> String {
        let default = match &self.law {
            Law::Equal => return String::new(),
            Law::Maximal => "maximal".into(),
            &Law::Drawn { draw, seed, .. } => {
                let exponent = if let Draw::Zipf { exponent } = draw {
                    exponent.to_string()
                } else {
                    String::new()
                };
                format!(
                    "{}{exponent}{}",
                    draw_name(draw),
                    seed.map(|seed| format!("-seed{seed}")).unwrap_or_default()
                )
            }
            Law::Table(table) => match if let AmountTable::File(_, options) = table {
                &options.column
            } else {
                &None
            } {
                Some(Column::Name(name)) => name.clone(),
                Some(Column::Number(number)) => format!("{}{number}", table.stem("weight")),
                None => table.stem("weight"),
            },
        };
        paths::safe_name(self.name.as_ref().unwrap_or(&default))
    }

    /// One for each sample.
    fn on(&self, instance: &Instance, inputs: &mut Inputs) -> Result<Vec<Weights>> {
        Ok(match self.law {
            Law::Equal => vec![Weights::Equal],
            _ if minimal_nodes(instance) == 0 => {
                return Err(self.place.error(format_args!(
                    "{} has no node to weigh; remove `weights`",
                    instance.id
                )));
            }
            Law::Maximal => vec![Weights::Maximal],
            Law::Drawn { draw, seed, samples } => {
                (1..=samples).map(|sample| Weights::Drawn { draw, seed, sample }).collect()
            }
            Law::Table(ref table) => {
                let built = instance.build(inputs.experiment.seed);
                let whole = built.whole();
                let (path, amounts) = inputs.amounts(table, &whole, "weight", &self.place)?;
                let weighed = amounts.and_then(|amounts| {
                    amounts.weighed(&whole).map_err(|why| anyhow!("{}: {why}", path.display()))
                });
                let Weighed { weights, summary, notes } = weighed.map_err(|error| {
                    self.place.error(format_args!("weighing {}: {error}", instance.id))
                })?;
                inputs.record_table(&path, &summary, &notes);
                vec![Weights::Given(weights.into())]
            }
        })
    }
}
