//! Whether the best reading accounts for its table. Each sign is a reason to stop and ask, or to warn.
//!
//! Cells that are no names are part of that: `marks.rs` looks for those while a reading is built.

use super::reading::{Candidate, Direction, Evidence, Preference, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, is_plain};
use super::{column, depths, levels};
use crate::error::Problem;
use crate::graph::Graph;
use rustc_hash::FxHashMap;

pub(super) fn doubt(sample: &Sample, best: &Candidate, graph: &Graph) -> Option<Problem> {
    let offering = |why: String, other: Reading| Problem::new(why).offering(other.offers(sample));
    let left_out = |at: usize| {
        format!(
            "its likeliest reading leaves out {}, which gives a deeper hierarchy",
            sample.header.describe(at)
        )
    };
    if !graph.has_edges() && !column::long_shots(sample).is_empty() {
        return Some(Problem::new("its likeliest reading has no edge"));
    }
    let used = match &best.reading {
        Reading::Levels(used) => &used[..],
        Reading::Edges(ends, _) if sample.options.format.is_none() && sample.columns.len() > 2 => {
            ends
        }
        _ => return None,
    };
    if let Some((at, all)) =
        levels::with_left_out(sample, used).filter(|_| best.rank.0 < Evidence::NamedEdges)
    {
        return Some(offering(left_out(at), Reading::Levels(all)));
    }
    let Reading::Edges(ends, _) = best.reading else { return None };
    let [lower, upper] = [sample.column(ends[0])?, sample.column(ends[1])?];
    // Which end is the lower may be settled only later, so each is tried as the far one.
    let is_sure = |own: &&Facts| own.role == Role::Parent && is_plain(own.name);
    for far in [lower, upper].into_iter().filter(|_| !is_sure(&lower)) {
        for key in sample.columns.iter().filter(|key| key.is_key() && far.within(key) > 50) {
            let mut others = sample.columns.iter().filter(|other| {
                !ends.contains(&other.at) && !other.is_counter && other.within(key) > 50
            });
            if let Some(other) = others.find(|other| is_deeper(other, far, key)) {
                return Some(offering(
                    left_out(other.at),
                    Reading::Edges([other.at, key.at], Direction::Shown),
                ));
            }
        }
    }
    let mut walks = depths::candidates(sample)
        .filter(|_| best.rank.0 < Evidence::Words && lower.texts.len() > 11);
    if let Some(own) =
        walks.find(|own| matches!(own.reading, Reading::Depths([at, _]) if ends.contains(&at)))
    {
        return Some(offering(
            "one of its columns may hold parents, or depths".into(),
            own.reading,
        ));
    }
    let mut others =
        sample.columns.iter().filter(|other| !ends.contains(&other.at) && other.within(upper) > 50);
    sample.header.line?;
    let names_more =
        |other: &&Facts| !other.is_numeric && other.loops(lower) + other.loops(upper) == 0;
    let third = others.find(names_more).filter(|_| best.rank.0 < Evidence::Words).map(|other| {
        format!(
            "{} names nodes too, and only two columns can be read as edges",
            sample.header.describe(other.at)
        )
    });
    third
        .or_else(|| graph.mostly_lone().map(|lone| format!("in its likeliest reading, {lone}")))
        .map(Problem::new)
}

/// A sign too weak to stop for. `all` are the readings, best first.
pub(super) fn remark(sample: &Sample, all: &[Candidate]) -> Option<String> {
    further_level(sample, &all[0], all).or_else(|| runners_up(sample, all))
}

/// The other readings, where the best rests on little more than the order of the columns.
fn runners_up(sample: &Sample, all: &[Candidate]) -> Option<String> {
    let (best, rest) = all.split_first().filter(|own| own.0.rank.0 <= Evidence::Fair)?;
    // The numbers in a list of edges start with each other by chance, but codes would not repeat.
    let repeats = |at: usize| sample.column(at).is_some_and(|own| !own.is_key());
    let is_other = |own: &Reading| {
        !own.is_like(&best.reading) && !matches!(*own, Reading::Codes(at, _) if repeats(at))
    };
    // Nor would a list of codes or paths start with a column that repeats, as the lower ends of edges do.
    let are_edges = matches!(&sample.columns[..], [lower, _] if !lower.is_key());
    let long_shots = column::long_shots(sample).into_iter().filter(|_| !are_edges);
    let others = rest.iter().map(|own| own.reading.clone()).chain(long_shots);
    let mut flags = Vec::from_iter(others.filter(is_other).map(|own| own.flags(sample)).take(4));
    flags.dedup();
    let flags = Some(flags.join("` or `")).filter(|flags| !flags.is_empty())?;
    Some(format!("little speaks for this reading; if it is wrong, try `{flags}`"))
}

/// A column that would be one more level, but may only label the rows.
fn further_level(sample: &Sample, best: &Candidate, all: &[Candidate]) -> Option<String> {
    let used = match &best.reading {
        Reading::Levels(used) => &used[..],
        Reading::Edges(ends, _) if best.rank.1 == Preference::Levels => ends,
        _ => return None,
    };
    let top = sample.column(*used.last()?)?;
    let with = |own: &Facts| Reading::Levels([used, &[own.at]].concat());
    let names = |own: &Facts| own.role == Role::Id || own.has_names();
    let next = sample.columns.iter().filter(|own| !used.contains(&own.at)).find(|own| {
        all.iter().any(|other| other.reading == with(own))
            || own.at > top.at && names(own) && levels::nests(top, own)
    })?;
    let (name, flags) = (sample.header.describe(next.at), with(next).flags(sample));
    Some(format!("{name} is left out; if it is one more level, set `{flags}`"))
}

/// Whether the steps of `other` lead from each `key` to its `chosen`, and often take more than one.
fn is_deeper(other: &Facts, chosen: &Facts, key: &Facts) -> bool {
    let next = FxHashMap::from_iter(key.pairs(other).filter(|pair| pair.0 != pair.1));
    let steps = |(from, to): (u32, u32)| {
        std::iter::successors(Some(from), |v| next.get(v).copied()).take(1000).position(|v| v == to)
    };
    let all = Vec::from_iter(key.pairs(chosen).take(500).map(steps));
    let share = |least: usize| {
        10 * all.iter().filter(|&&own| own >= Some(least)).count() / all.len().max(1)
    };
    share(0) >= 9 && share(2) >= 2
}
