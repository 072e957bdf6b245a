//! Whether the best reading accounts for its table. Each sign is a reason to stop and ask, or to warn.
//!
//! Cells that are no names are part of that: `marks.rs`, `gaps.rs` and `sums.rs` look for those while a reading is built.

use super::levels;
use super::reading::{Candidate, Direction, Evidence, Preference, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, is_plain};
use crate::document::Notes;
use crate::error::{Problem, bail};
use crate::graph::Graph;
use crate::options::Format;
use rustc_hash::FxHashMap;

/// `all` are the readings, best first, and `graph` is what the best gives.
pub(super) fn check(
    sample: &Sample,
    all: &[Candidate],
    graph: &Graph,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let best = &all[0];
    if !graph.has_edges() && all.iter().any(|own| own.evidence == Evidence::None) {
        bail!("its likeliest reading has no edge");
    }
    let is_open = sample.options.format.is_none() && sample.columns.len() > 2;
    let (used, ends) = match &best.reading {
        Reading::Edges(ends, _) if is_open => (&ends[..], Some(*ends)),
        Reading::Levels(used) => (&used[..], None),
        _ => (&[][..], None),
    };
    let ends = ends.and_then(|[a, b]| Some([sample.column(a)?, sample.column(b)?]));
    let are_levels =
        best.evidence < Evidence::NamedEdges && ends.is_none_or(|[a, b]| a.overlap(b) < 50);
    let levels = if are_levels { levels::with_left_out(sample, used) } else { None };
    if let Some((at, deeper)) = levels.or_else(|| shorter_steps(sample, ends?)) {
        let name = sample.header.describe(at);
        let why =
            format!("its likeliest reading leaves out {name}, which gives a deeper hierarchy");
        return Err(Problem::new(why).offering(deeper.offers(sample)));
    }
    // Paths beside a column of labels look like two levels.
    let is_unnamed = best.evidence < Evidence::Words && best.reading.format() != Format::Paths;
    let paths = || {
        all.iter().filter(|own| matches!(own.reading, Reading::Paths(at, _) if best.reading.columns().contains(&at)))
    };
    let are_levels = matches!(best.reading, Reading::Levels(_))
        || graph.degrees().iter().all(|degree| degree.contains(&0));
    if let Some(own) = paths().next().filter(|_| {
        paths().count() == 1 && is_unnamed && are_levels && sample.options.format.is_none()
    }) {
        let why = "its likeliest reading takes for names what may be paths";
        return Err(Problem::new(why).offering(own.reading.offers(sample)));
    }
    if let Some([lower, upper]) = ends {
        let is_weak = best.evidence < Evidence::Words;
        let is_walk = |own: &&Candidate| matches!(own.reading, Reading::Depths([at, _]) if used.contains(&at));
        if let Some(own) = all.iter().find(is_walk).filter(|_| is_weak && lower.texts.len() > 11) {
            let why = "one of its columns may hold parents, or depths";
            return Err(Problem::new(why).offering(own.reading.offers(sample)));
        }
        let is_third = |own: &&Facts| {
            let is_other = !used.contains(&own.at) && own.loops(lower) + own.loops(upper) == 0;
            is_weak && is_other && !own.is_numeric && own.within(upper) > 50
        };
        let third = sample.columns.iter().find(is_third).map(|own| sample.header.describe(own.at));
        match (third, graph.mostly_lone()) {
            _ if sample.header.line.is_none() => {}
            (Some(name), _) => {
                bail!("{name} names nodes too, and only two columns can be read as edges")
            }
            (_, Some(lone)) => bail!("in its likeliest reading, {lone}"),
            _ => {}
        }
    }
    notes.warnings.extend(further_level(sample, all).or_else(|| runners_up(sample, all)));
    Ok(())
}

/// Of two pairs that the header names, the one whose edges follow from those of the other.
pub(super) fn shortcut<'a>(sample: &Sample, all: &'a [Candidate]) -> Option<&'a Reading> {
    let [first, next] = all.first_chunk().filter(|all| all[1].evidence == Evidence::NamedEdges)?;
    [(first, next), (next, first)].into_iter().find_map(|(own, other)| {
        let Reading::Edges([a, b], _) = own.reading else { return None };
        let (_, deeper) = shorter_steps(sample, [sample.column(a)?, sample.column(b)?])?;
        other.reading.is_like(&deeper).then_some(&own.reading)
    })
}

/// A column that was left out, and that leads to the same roots by shorter steps; and the reading with it.
fn shorter_steps(sample: &Sample, ends: [&Facts; 2]) -> Option<(usize, Reading)> {
    let is_sure = ends[0].role == Role::Parent && is_plain(ends[0].name);
    // A column that numbers the rows, in any order, has neither a gap nor a repeat.
    let may_point = |own: &Facts| !is_sure && own.distinct < own.values.len();
    let is_open = |own: &&Facts| may_point(own) && ends.iter().all(|end| end.at != own.at);
    // Which end is the lower may be settled only later, so each is tried as the far one.
    for (far, key) in ends.iter().flat_map(|far| sample.columns.iter().map(move |key| (far, key))) {
        let leads = |own: &&Facts| {
            own.within(key) > 50 && far.within(key) > 50 && key.is_key() && is_deeper(own, far, key)
        };
        if let Some(own) = sample.columns.iter().filter(is_open).find(leads) {
            return Some((own.at, Reading::Edges([own.at, key.at], Direction::Shown)));
        }
    }
    None
}

/// The other readings, where the best rests on little more than the order of the columns.
fn runners_up(sample: &Sample, all: &[Candidate]) -> Option<String> {
    let best = all.first().filter(|own| own.evidence <= Evidence::Fair)?;
    // The numbers in a list of edges start with each other by chance, but codes would not repeat.
    let repeats = |at: usize| sample.column(at).is_some_and(|own| !own.is_key());
    // Nor would a list of codes or paths start with a column that repeats, as the lower ends of edges do.
    let are_edges = matches!(&sample.columns[..], [lower, _] if !lower.is_key());
    let others = all.iter().filter(|own| match own.reading {
        Reading::Codes(at, _) if repeats(at) => false,
        _ => !own.reading.is_like(&best.reading) && (own.evidence > Evidence::None || !are_edges),
    });
    let flags = Vec::from_iter(others.map(|own| own.reading.flags(sample)).take(4)).join("` or `");
    (!flags.is_empty())
        .then(|| format!("little speaks for this reading; if it is wrong, try `{flags}`"))
}

/// A column that would be one more level, but may only label the rows.
fn further_level(sample: &Sample, all: &[Candidate]) -> Option<String> {
    let used = match &all[0].reading {
        Reading::Levels(used) => &used[..],
        Reading::Edges(ends, _) if all[0].preference == Preference::Levels => ends,
        _ => return None,
    };
    let chain = Vec::from_iter(used.iter().filter_map(|&at| sample.column(at)));
    let place = |own: &Facts| {
        if used.is_sorted() { used.partition_point(|&at| at < own.at) } else { used.len() }
    };
    let with = |own: &Facts| {
        Reading::Levels([&used[..place(own)], &[own.at], &used[place(own)..]].concat())
    };
    // A constant column can only be the root.
    let is_open =
        |own: &&Facts| !used.contains(&own.at) && (own.distinct > 1 || own.at + 1 == used[0]);
    let top = chain.last()?;
    let is_listed = |own: Reading| {
        all.iter().any(|other| other.evidence > Evidence::None && other.reading == own)
    };
    let next = sample.columns.iter().filter(is_open).find(|column| match place(column) {
        _ if is_listed(with(column)) => true,
        at if at < used.len() => {
            let is_twin = chain.iter().any(|level| levels::are_twins(level, column));
            at > 0 && column.has_names() && column.role != Role::Id && !is_twin
        }
        _ => {
            column.at > top.at
                && (column.role == Role::Id || column.has_names())
                && levels::nests(top, column)
        }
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
    let tenths =
        |least| 10 * all.iter().filter(|&&own| own >= Some(least)).count() / all.len().max(1);
    tenths(0) >= 9 && tenths(2) >= 2
}
