//! The instances under costs and batches.

use super::inputs::Inputs;
use crate::description::*;
use anyhow::Result;
use posetbench_formats::Amounts;
use posetbench_rules::MAX_BATCH;
use posetbench_runner::{Instance, NodeCosts, Pricing};
use posetbench_text::{Spelling, paths};
use std::sync::Arc;

const MAX_DECIMALS: u32 = 6;
/// Smaller amounts cannot overflow on any poset, so none need be built to see.
const SAFE_UNITS: u64 = 30_000_000;

/// Each of `plain` under each of the costs and batches that `posets` asks for.
pub(super) fn apply(
    posets: &Posets,
    is_named: bool,
    plain: Vec<Instance>,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let (RuleSpec { costs, batches, sites, .. }, places) = (&posets.rules, &posets.places);
    if batches.iter().any(|batch| !(1..=MAX_BATCH).contains(batch)) {
        return Err(places
            .of("batch")
            .error(format_args!("`batch` must be from 1 to {MAX_BATCH}")));
    }
    let [each, yes, no, round] = [0.0, 0.0, 0.0, 1.0].map(Some);
    let only_rounds = [Tariff {
        each,
        yes,
        no,
        round,
        name: Some(String::new()),
        places: places.clone(),
        ..Tariff::default()
    }];
    let tariffs = match &costs[..] {
        [] if batches.is_empty() => return Ok(plain),
        [] => &only_rounds,
        given => given,
    };
    tariffs.iter().try_for_each(|tariff| tariff.check(inputs.experiment.spelling))?;
    let listed = if batches.is_empty() { &[1] } else { &batches[..] };
    if plain.len().saturating_mul(tariffs.len() * listed.len()) > MAX_POSETS {
        return Err(places.table.error(format_args!("with its costs this makes more posets than the limit of {MAX_POSETS}; sweep fewer values")));
    }
    let mut priced = Vec::new();
    for (instance, tariff) in
        plain.iter().flat_map(|instance| tariffs.iter().map(move |tariff| (instance, tariff)))
    {
        let (pricing, name) = (tariff.on(instance, sites.as_deref(), inputs)?, tariff.id());
        for &batch in listed {
            let (mut params, mut suffix) = ((*instance.params).clone(), String::new());
            if !name.is_empty() {
                params.0.push(("costs".into(), name.clone().into()));
                suffix.extend((!is_named || tariffs.len() > 1).then(|| format!("-{name}")));
            }
            params.0.extend((!batches.is_empty()).then(|| ("batch".into(), batch.into())));
            suffix.extend(
                (listed.len() > 1 || batch > 1 && !is_named).then(|| format!("-batch{batch}")),
            );
            let [id, group] =
                [&instance.id, &instance.group].map(|plain| format!("{plain}{suffix}").into());
            let mut variant = Instance { id, group, params: params.into(), ..instance.clone() };
            let pricing = Pricing { batch, ..pricing.clone() };
            let is_plain = matches!(pricing, Pricing { nodes: NodeCosts::Each(each), yes: 0, no: 0, round, scale: 1, batch: 1 } if each + round == 1);
            let is_safe = pricing.largest() < SAFE_UNITS;
            variant.variant.pricing = (!is_plain).then(|| Arc::new(pricing));
            if !is_safe {
                let built = variant.build(inputs.experiment.seed);
                built.rules.validate(built.poset().len()).map_err(|why| {
                    tariff.places.table.error(format_args!("on {}, {why}", variant.id))
                })?;
            }
            priced.push(variant);
        }
    }
    Ok(priced)
}

fn name_of(spelling: Spelling, key: &str) -> String {
    if spelling == Spelling::Keys { key.into() } else { format!("--{key}-cost") }
}

/// How many it takes to write the number exactly.
fn decimals(number: f64) -> Option<u32> {
    (0..=MAX_DECIMALS).find(|&count| {
        (number * f64::from(10u32.pow(count))).round() / f64::from(10u32.pow(count)) == number
    })
}

impl Tariff {
    fn check(&self, spelling: Spelling) -> Result<()> {
        let is_wrong = |amount: f64| !(0.0..1e15).contains(&amount) || decimals(amount).is_none();
        let Some((key, _)) =
            self.amounts().into_iter().find(|(_, amount)| amount.is_some_and(is_wrong))
        else {
            return Ok(());
        };
        let what = format!("a number from 0 to 10^15, with at most {MAX_DECIMALS} decimals");
        Err(self.places.of(key).error(format_args!("`{}` must be {what}", name_of(spelling, key))))
    }

    /// As ids and parameters give it.
    fn id(&self) -> String {
        let drawn = self.draw.map(|(most, seed)| {
            format!("costs1to{most}{}", seed.map(|seed| format!("-seed{seed}")).unwrap_or_default())
        });
        let amounts = self
            .amounts()
            .into_iter()
            .filter_map(|(key, amount)| Some(format!("{key}{}", amount?)));
        let parts = drawn
            .into_iter()
            .chain(self.table.as_ref().map(|table| table.stem("cost")))
            .chain(amounts);
        let name = self.name.clone().unwrap_or(Vec::from_iter(parts).join("-"));
        if name.is_empty() { name } else { paths::safe_name(&name) }
    }

    fn on(
        &self,
        instance: &Instance,
        sites: Option<&[bool]>,
        inputs: &mut Inputs,
    ) -> Result<Pricing> {
        let given = self
            .table
            .as_ref()
            .map(|table| self.of_table(table, instance, sites, inputs))
            .transpose()?;
        let all = self
            .amounts()
            .into_iter()
            .filter_map(|(_, amount)| amount)
            .chain(given.iter().flatten().copied());
        let scale = 10u64.pow(all.filter_map(decimals).max().unwrap_or(0));
        // A number past the range of whole floats is refused later, as too large.
        let units = |amount: f64| (amount * scale as f64).round().min(1e18) as u64;
        let [yes, no, round] =
            [self.yes, self.no, self.round].map(|amount| units(amount.unwrap_or(0.0)));
        let nodes = match (given, self.draw) {
            (Some(given), _) => NodeCosts::Given(given.into_iter().map(units).collect()),
            (_, Some((most, seed))) => NodeCosts::Uniform { most, seed },
            _ => NodeCosts::Each(units(self.each.unwrap_or(1.0))),
        };
        Ok(Pricing { nodes, yes, no, round, scale, batch: 1 })
    }

    fn of_table(
        &self,
        table: &AmountTable,
        instance: &Instance,
        sites: Option<&[bool]>,
        inputs: &mut Inputs,
    ) -> Result<Vec<f64>> {
        let (place, built) = (self.places.of("file"), instance.build(inputs.experiment.seed));
        let whole = built.whole();
        let (path, amounts) = inputs.amounts(table, &whole, "cost", place)?;
        let Amounts { given, summary, notes } = amounts.map_err(|error| place.error(error))?;
        inputs.record_table(&path, &summary, &notes);
        let cost = |(v, given): (u32, Option<f64>)| {
            // No file can be expected to price a root that was added, or one that is never asked.
            let is_site = sites.is_none_or(|sites| sites[v as usize]);
            let is_excused =
                !is_site || whole.added_root == Some(v) || v == 0 && instance.variant.root_known;
            let refused = |why: String| {
                place.error(format_args!("{}: `{}` {why}", path.display(), whole.labels.get(v)))
            };
            match given.or(self.each).or(is_excused.then_some(1.0)) {
                None => Err(refused(format!(
                    "has no cost; add its row, or set `{}` for all such nodes",
                    name_of(inputs.experiment.spelling, "each")
                ))),
                Some(cost) if decimals(cost).is_none() => Err(refused(format!(
                    "costs {cost}, and a cost may have {MAX_DECIMALS} decimals; round it"
                ))),
                Some(cost) => Ok(cost),
            }
        };
        (0..).zip(given).map(cost).collect()
    }
}
