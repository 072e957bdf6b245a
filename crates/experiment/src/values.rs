//! Sweeps of numbers, k, and limits.

use crate::entry::Entry;
use anyhow::Result;
use posetbench_poset::UNLIMITED;
use std::collections::HashSet;
use std::time::Duration;

pub const MAX_POSETS: usize = 3_000_000;
/// The most values that one key may sweep over.
const MAX_VALUES: u64 = 1_000_000;
const MAX_K: u64 = 1_000_000_000;

/// A value, a range such as `"2..=6"`, or a list of these. Repeats are dropped.
pub fn numbers(entry: &Entry, least: u64) -> Result<Vec<u64>> {
    sweep(entry, |item| range(item, least, u64::MAX))
}

pub fn ks(entry: &Entry) -> Result<Vec<u32>> {
    let unlimited = u64::from(UNLIMITED);
    let read = |item: &Entry| match item.value().as_str() {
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
    let (first, last) = match item.value().as_str() {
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
