//! Sweeps of numbers, k, and limits.

use super::entry::Entry;
use crate::description::{MAX_K, MAX_POSETS};
use anyhow::Result;
use posetbench_poset::UNLIMITED;
use std::collections::HashSet;
use std::time::Duration;

/// The most values that one key may sweep over.
const MAX_VALUES: u64 = 1_000_000;

/// A value, a range such as `"2..=6"`, or a list of these. Repeats are dropped.
pub fn numbers(entry: &Entry, least: u64) -> Result<Vec<u64>> {
    sweep(entry, |item| range(item, least, u64::MAX))
}

pub fn ks(entry: &Entry) -> Result<Vec<u32>> {
    let unlimited = u64::from(UNLIMITED);
    let read = |item: &Entry| match item.as_str() {
        Some("unlimited") => Ok((unlimited, unlimited)),
        _ => range(item, 1, MAX_K),
    };
    Ok(sweep(entry, read)?.into_iter().map(|k| k as u32).collect())
}

fn sweep(entry: &Entry, read: impl Fn(&Entry) -> Result<(u64, u64)>) -> Result<Vec<u64>> {
    let mut values = Vec::new();
    for item in entry.nonempty_items()? {
        let (first, last) = read(&item)?;
        if (last - first).saturating_add(values.len() as u64) >= MAX_VALUES {
            return Err(item.error(format_args!(
                "`{}` has more values than the limit of {MAX_VALUES}",
                entry.key
            )));
        }
        values.extend(first..=last);
    }
    let mut seen = HashSet::new();
    values.retain(|&value| seen.insert(value));
    Ok(values)
}

fn range(item: &Entry, least: u64, most: u64) -> Result<(u64, u64)> {
    let or_unlimited = if item.key == "k" { ", or \"unlimited\"" } else { "" };
    let malformed = || {
        item.expected(&format!(
            "a whole number from {least}, a list, or a range such as \"2..=6\"{or_unlimited}"
        ))
    };
    let (first, last) = match item.as_str() {
        None => item.whole().map(|value| (value, value)).map_err(|_| malformed())?,
        Some(text) => {
            let number =
                |text: &str| text.trim().replace('_', "").parse::<u64>().map_err(|_| malformed());
            let (first, end) = text.split_once("..").unwrap_or((text, ""));
            let first = number(first)?;
            let last = match end.strip_prefix('=') {
                Some(last) => Some(number(last)?),
                None if text.contains("..") => number(end)?.checked_sub(1),
                None => Some(first),
            };
            let empty = || {
                item.error(format_args!(
                    "the range \"{text}\" is empty; write \"LOW..=HIGH\", which includes both ends"
                ))
            };
            (first, last.filter(|&last| last >= first).ok_or_else(empty)?)
        }
    };
    if first < least {
        return Err(item.expected(&format!("at least {least}{or_unlimited}")));
    }
    if last > most {
        return Err(item.expected(&format!("at most {most}{or_unlimited}")));
    }
    Ok((first, last))
}

/// k on a command line.
pub fn parse_k(text: &str) -> Result<u32, String> {
    match text.parse() {
        Ok(k @ 1..=MAX_K) => Ok(k as u32),
        _ if text == "unlimited" => Ok(UNLIMITED),
        _ => Err(format!("k must be from 1 to {MAX_K}, or \"unlimited\"")),
    }
}

pub fn parse_time(text: &str) -> Result<Duration, String> {
    let allowed = Duration::from_millis(1)..=Duration::from_secs(365 * 86_400);
    let time = humantime::parse_duration(text).ok().filter(|time| allowed.contains(time));
    time.ok_or_else(|| {
        "a time limit has a unit, as in \"500ms\", \"60s\" or \"2h\", and is from 1 ms to a year"
            .into()
    })
}

pub fn parse_memory(text: &str) -> Result<u64, String> {
    let bytes = text
        .parse::<bytesize::ByteSize>()
        .ok()
        .map(|size| size.0)
        .filter(|&bytes| bytes >= 16_000_000);
    bytes.ok_or_else(|| {
        "a memory limit has a unit, as in \"500MB\" or \"4GiB\", and is at least 16 MB".into()
    })
}

/// What an option or a parameter is swept over: values, ranges of whole numbers, and steps such as
/// `{ from = 0.1, to = 0.5, step = 0.1 }`. A list within the list is one value, with commas between.
pub fn swept(entry: &Entry) -> Result<Vec<String>> {
    let mut values = Vec::new();
    for item in entry.nonempty_items()? {
        let is_range = |text: &str| {
            text.contains("..") && text.trim_start().starts_with(|c: char| c.is_ascii_digit())
        };
        if item.as_str().is_some_and(is_range) {
            values.extend(numbers(&item, 0)?.iter().map(u64::to_string));
        } else if item.is_table() {
            values.extend(steps(&item)?);
        } else {
            values.push(
                item.nonempty_items()?
                    .iter()
                    .map(Entry::scalar)
                    .collect::<Result<Vec<_>>>()?
                    .join(","),
            );
        }
    }
    let mut seen = HashSet::new();
    values.retain(|value| seen.insert(value.clone()));
    Ok(values)
}

/// Counted in billionths, so that three steps of 0.1 make 0.3.
fn steps(table: &Entry) -> Result<impl Iterator<Item = String>> {
    table.allow_only(&["from", "to", "step"], |_| None)?;
    let read = |key| {
        let entry = table.require(key, "{ from = 0.1, to = 0.5, step = 0.1 }")?;
        let number = entry.scalar()?.parse().ok().filter(|number: &f64| number.abs() <= 1e6);
        Ok((1e9 * number.ok_or_else(|| entry.expected("a number of at most a million"))?).round()
            as i64)
    };
    let [from, to, step]: [Result<i64>; 3] = ["from", "to", "step"].map(read);
    let (from, to, step) = (from?, to?, step?);
    if step <= 0 || to < from || (to - from) / step >= MAX_VALUES as i64 {
        return Err(table.error(format_args!(
            "steps must rise from `from` to `to`, and number at most {MAX_VALUES}"
        )));
    }
    Ok((from..=to).step_by(step as usize).map(|billionths| (billionths as f64 / 1e9).to_string()))
}

/// Every way to take one value from each axis, with the last running fastest.
pub fn combinations<T: Clone>(
    table: &Entry,
    axes: &[Vec<T>],
    noun: &str,
    most: usize,
) -> Result<Vec<Vec<T>>> {
    let count = axes.iter().fold(1usize, |count, axis| count.saturating_mul(axis.len()));
    if count > most {
        return Err(table.error(format_args!(
            "this makes {count} {noun}, and the limit is {most}; sweep fewer values"
        )));
    }
    let combination = |mut index: usize| {
        let digit = |axis: &Vec<T>| {
            let at = index % axis.len();
            index /= axis.len();
            axis[at].clone()
        };
        let mut values = Vec::from_iter(axes.iter().rev().map(digit));
        values.reverse();
        values
    };
    Ok((0..count).map(combination).collect())
}

/// The number of independent draws.
pub fn samples(entry: &Entry) -> Result<u64> {
    let count = entry.whole().ok().filter(|count| (1..=MAX_POSETS as u64).contains(count));
    count.ok_or_else(|| entry.expected(&format!("one number from 1 to {MAX_POSETS}")))
}
