//! `root_known`, `weights`, `costs` and `batch`, which any family may have.

use super::entry::Entry;
use super::values::{numbers, samples};
use crate::description::*;
use anyhow::Result;
use posetbench_families::Draw;
use posetbench_formats::WeightOptions;
use posetbench_text::field_names;

pub(super) const KEYS: [&str; 4] = ["root_known", "weights", "costs", "batch"];

pub(super) fn read(table: &Entry) -> Result<RuleSpec> {
    let batches = table.optional("batch", |entry| numbers(entry, 1))?.unwrap_or_default();
    Ok(RuleSpec {
        root_known: table.optional("root_known", Entry::flag)?.unwrap_or(false),
        weights: each(table, "weights", weighing)?,
        costs: each(table, "costs", tariff)?,
        batches: batches.into_iter().map(|batch| batch.try_into().unwrap_or(u32::MAX)).collect(),
        sites: None,
    })
}

fn each<T>(table: &Entry, key: &str, read: fn(&Entry) -> Result<T>) -> Result<Vec<T>> {
    table.optional(key, Entry::nonempty_items)?.iter().flatten().map(read).collect()
}

pub(super) fn table_options(entry: &Entry) -> Result<WeightOptions> {
    Ok(WeightOptions { table: entry.decode()?, ..entry.decode()? })
}

pub(super) fn table_keys() -> Vec<&'static str> {
    [&["file"], field_names::<WeightOptions>(), WeightOptions::TABLE_KEYS].concat()
}

fn amount_table(entry: &Entry, file: &Entry) -> Result<AmountTable> {
    if let Some(given) = file.held() {
        return Ok(given);
    }
    Ok(AmountTable::File(file.text()?.into(), table_options(entry)?.into()))
}

fn weighing(entry: &Entry) -> Result<Weighing> {
    let law = match (entry.as_str(), entry.get("draw"), entry.get("file")) {
        (Some("equal"), ..) => Law::Equal,
        (Some("maximal"), ..) => Law::Maximal,
        (_, Some(law), _) => drawn(entry, law.choice(DRAWS)?)?,
        (.., Some(file)) => {
            entry.allow_only(&[table_keys(), vec!["name"]].concat(), |_| None)?;
            Law::Table(amount_table(entry, &file)?)
        }
        _ => return Err(entry.expected(r#""equal", "maximal", { file = "weights.csv" }, { draw = "exponential" }, or a list of these"#)),
    };
    Ok(Weighing { law, name: entry.optional("name", Entry::string)?, place: entry.place() })
}

fn drawn(entry: &Entry, mut draw: Draw) -> Result<Law> {
    let mut keys = vec!["draw", "seed", "samples", "name"];
    if let Draw::Zipf { exponent } = &mut draw {
        if let Some(given) = entry.get("exponent") {
            let number =
                given.scalar()?.parse().ok().filter(|number| (1.01..=100.0).contains(number));
            *exponent = number.ok_or_else(|| given.expected("a number from 1.01 to 100"))?;
        }
        keys.push("exponent");
    }
    entry.allow_only(&keys, |key| {
        (key == "file").then_some("cannot go with `draw`; list them as two items")
    })?;
    Ok(Law::Drawn {
        draw,
        seed: entry.optional("seed", Entry::whole)?,
        samples: entry.optional("samples", samples)?.unwrap_or(1),
    })
}

fn tariff(entry: &Entry) -> Result<Tariff> {
    let mut keys = match (entry.get("file"), entry.get("draw")) {
        (Some(_), _) => table_keys(),
        (_, Some(_)) => vec!["draw", "most", "seed"],
        _ => vec!["file", "draw"],
    };
    keys.extend(
        field_names::<Tariff>().iter().filter(|&&key| key != "each" || entry.get("draw").is_none()),
    );
    entry.allow_only(&keys, |key| {
        ["draw", "each"]
            .contains(&key)
            .then_some("gives the nodes a cost that they have already; remove it")
    })?;
    let draw = entry.optional("draw", |law| {
        law.choice(&[("uniform", ())])?;
        let given = entry.require("most", "most = 10")?;
        let most = given.whole().ok().filter(|most| (1..=1_000_000_000).contains(most));
        Ok((
            most.ok_or_else(|| given.expected("a whole number from 1 to 10^9"))?,
            entry.optional("seed", Entry::whole)?,
        ))
    })?;
    Ok(Tariff {
        table: entry.optional("file", |file| amount_table(entry, file))?,
        draw,
        places: entry.places(),
        ..entry.decode()?
    })
}
