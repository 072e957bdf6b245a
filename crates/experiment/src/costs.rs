//! `costs` and `batch`, which any family may have.

use crate::entry::Entry;
use crate::reading::{AMOUNT_KEYS, Inputs, amount_options};
use crate::values::{MAX_POSETS, numbers};
use anyhow::Result;
use posetbench_formats::{Amounts, read_amounts};
use posetbench_rules::MAX_BATCH;
use posetbench_runner::{Instance, NodeCosts, Pricing};
use posetbench_text::{Spelling, paths, tell};
use std::sync::Arc;

const AMOUNTS: [&str; 4] = ["each", "yes", "no", "round"];
const MAX_DECIMALS: u32 = 6;
/// Smaller amounts cannot overflow on any poset, so none need be built to see.
const SAFE_UNITS: u64 = 30_000_000;

/// One item of `costs`.
struct Tariff<'a> {
    entry: Entry<'a>,
    /// As ids and parameters give it.
    name: String,
    /// In the order of `AMOUNTS`.
    amounts: [Option<f64>; 4],
    /// The most, and a seed.
    draw: Option<(u64, Option<u64>)>,
}

/// Each of `plain` under each of the costs and batches that `table` asks for.
pub(crate) fn apply(
    table: &Entry,
    plain: Vec<Instance>,
    seed: u64,
    inputs: &mut Inputs,
) -> Result<Vec<Instance>> {
    let batches = table.optional("batch", |entry| {
        let batches =
            Some(numbers(entry, 1)?).filter(|all| all.iter().all(|&own| own <= MAX_BATCH.into()));
        batches.ok_or_else(|| entry.expected(&format!("from 1 to {MAX_BATCH}")))
    })?;
    let tariffs = match (table.get("costs"), table.get("batch")) {
        (Some(list), _) => list.nonempty_items()?.into_iter().map(tariff).collect::<Result<_>>()?,
        (None, Some(entry)) => vec![Tariff {
            entry,
            name: String::new(),
            amounts: [0.0, 0.0, 0.0, 1.0].map(Some),
            draw: None,
        }],
        (None, None) => return Ok(plain),
    };
    let listed = batches.clone().unwrap_or(vec![1]);
    if plain.len().saturating_mul(tariffs.len() * listed.len()) > MAX_POSETS {
        return Err(table.error(format_args!("with its costs this makes more posets than the limit of {MAX_POSETS}; sweep fewer values")));
    }
    // A `name` is the id, unless it must stand for several.
    let is_named = table.get("name").is_some() && table.get("command").is_none();
    let mut priced = Vec::new();
    for (instance, tariff) in
        plain.iter().flat_map(|instance| tariffs.iter().map(move |tariff| (instance, tariff)))
    {
        let pricing = tariff.on(instance, seed, inputs)?;
        for &batch in &listed {
            let (mut params, mut suffix) = ((*instance.params).clone(), String::new());
            if !tariff.name.is_empty() {
                params.0.push(("costs".into(), tariff.name.clone().into()));
                suffix
                    .extend((!is_named || tariffs.len() > 1).then(|| format!("-{}", tariff.name)));
            }
            params.0.extend(batches.is_some().then(|| ("batch".into(), batch.into())));
            suffix.extend(
                (listed.len() > 1 || batch > 1 && !is_named).then(|| format!("-batch{batch}")),
            );
            let [id, group] =
                [&instance.id, &instance.group].map(|own| format!("{own}{suffix}").into());
            let mut own = Instance { id, group, params: params.into(), ..instance.clone() };
            let pricing = Pricing { batch: batch as u32, ..pricing.clone() };
            let is_plain = matches!(pricing, Pricing { nodes: NodeCosts::Each(each), yes: 0, no: 0, round, scale: 1, batch: 1 } if each + round == 1);
            let is_safe = pricing.largest() < SAFE_UNITS;
            own.variant.pricing = (!is_plain).then(|| Arc::new(pricing));
            if !is_safe {
                let built = own.build(seed);
                built
                    .rules
                    .validate(built.poset().len())
                    .map_err(|why| tariff.entry.error(format_args!("on {}, {why}", own.id)))?;
            }
            priced.push(own);
        }
    }
    Ok(priced)
}

fn tariff(entry: Entry) -> Result<Tariff> {
    let own = if entry.get("file").is_some() {
        AMOUNT_KEYS
    } else if entry.get("draw").is_some() {
        &["draw", "most", "seed", "name"]
    } else {
        &["name", "file", "draw"][..]
    };
    let keys = if entry.get("draw").is_some() { &AMOUNTS[1..] } else { &AMOUNTS };
    entry.allow_only(&[own, keys].concat(), |key| {
        ["draw", "each"]
            .contains(&key)
            .then_some("gives the nodes a cost that they have already; remove it")
    })?;
    let (mut amounts, mut parts) = ([None; 4], Vec::new());
    let draw = entry.optional("draw", |law| {
        law.choice(&[("uniform", ())])?;
        let given = entry.require("most", "most = 10")?;
        let most = given
            .whole()
            .ok()
            .filter(|most| (1..=1_000_000_000).contains(most))
            .ok_or_else(|| given.expected("a whole number from 1 to 10^9"))?;
        let seed = entry.optional("seed", Entry::whole)?;
        parts.push(format!(
            "costs1to{most}{}",
            seed.map(|seed| format!("-seed{seed}")).unwrap_or_default()
        ));
        Ok((most, seed))
    })?;
    parts.extend(
        entry
            .optional("file", Entry::path)?
            .map(|path| paths::stem(&path).rsplit('.').next().unwrap_or_default().to_owned()),
    );
    for (amount, key) in amounts.iter_mut().zip(AMOUNTS) {
        *amount = entry.optional(key, |given| {
            let number = given.scalar()?.parse().ok().filter(|&number: &f64| {
                (0.0..1e15).contains(&number) && decimals(number).is_some()
            });
            let what = format!("a number from 0 to 10^15, with at most {MAX_DECIMALS} decimals");
            number.ok_or_else(|| {
                given.error(format_args!("`{}` must be {what}", name_of(&entry, key)))
            })
        })?;
        parts.extend(amount.map(|amount| format!("{key}{amount}")));
    }
    let name = entry.optional("name", Entry::text)?.map_or(parts.join("-"), String::from);
    Ok(Tariff {
        entry,
        name: if name.is_empty() { name } else { paths::safe_name(&name) },
        amounts,
        draw,
    })
}

fn name_of(entry: &Entry, key: &str) -> String {
    if entry.spelling() == Spelling::Keys { key.into() } else { format!("--{key}-cost") }
}

/// How many it takes to write the number exactly.
fn decimals(number: f64) -> Option<u32> {
    (0..=MAX_DECIMALS).find(|&count| {
        (number * f64::from(10u32.pow(count))).round() / f64::from(10u32.pow(count)) == number
    })
}

impl Tariff<'_> {
    fn on(&self, instance: &Instance, seed: u64, inputs: &mut Inputs) -> Result<Pricing> {
        let given = self.entry.optional("file", |_| self.of_file(instance, seed, inputs))?;
        let all = self.amounts.iter().flatten().chain(given.iter().flatten());
        let scale = 10u64.pow(all.filter_map(|&amount| decimals(amount)).max().unwrap_or(0));
        // A number past the range of whole floats is refused later, as too large.
        let units = |amount: f64| (amount * scale as f64).round().min(1e18) as u64;
        let [_, yes, no, round] = self.amounts.map(|amount| units(amount.unwrap_or(0.0)));
        let nodes = match (given, self.draw) {
            (Some(given), _) => NodeCosts::Given(given.into_iter().map(units).collect()),
            (_, Some((most, seed))) => NodeCosts::Uniform { most, seed },
            _ => NodeCosts::Each(units(self.amounts[0].unwrap_or(1.0))),
        };
        Ok(Pricing { nodes, yes, no, round, scale, batch: 1 })
    }

    fn of_file(&self, instance: &Instance, seed: u64, inputs: &mut Inputs) -> Result<Vec<f64>> {
        let (file, built) = (self.entry.require("file", "")?, instance.build(seed));
        let (path, whole) = (file.path()?, built.whole());
        let read =
            read_amounts(&path, &whole, &amount_options(&self.entry, Spelling::CostFlags)?, "cost");
        let Amounts { given, summary, notes } = read.map_err(|error| file.error(error))?;
        notes.iter().for_each(|note| tell(format_args!("note: {}: {note}", paths::name(&path))));
        inputs.note(&paths::name(&path), &summary);
        let cost = |(v, given): (u32, Option<f64>)| {
            // No file can be expected to price a root that was added, or one that is never asked.
            let is_site = inputs.sites.as_ref().is_none_or(|sites| sites[v as usize]);
            let is_excused =
                !is_site || whole.added_root == Some(v) || v == 0 && instance.variant.root_known;
            let refused = |why: String| {
                file.error(format_args!("{}: `{}` {why}", path.display(), whole.labels.get(v)))
            };
            match given.or(self.amounts[0]).or(is_excused.then_some(1.0)) {
                None => Err(refused(format!(
                    "has no cost; add its row, or set `{}` for all such nodes",
                    name_of(&self.entry, "each")
                ))),
                Some(cost) if decimals(cost).is_none() => Err(refused(format!(
                    "costs {cost}, and a cost may have {MAX_DECIMALS} decimals; round it"
                ))),
                Some(cost) => Ok(cost),
            }
        };
        let costs = (0..).zip(given).map(cost).collect();
        inputs.amount_files.push(path);
        costs
    }
}
