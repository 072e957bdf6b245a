//! Comparing the readings. All are listed, some are set aside for another, and the rest are ranked by
//! their evidence. The best is read if no other has as much, and if it then passes the audit.

use super::reading::{Candidate, Direction, Evidence, Named, Preference, Reading};
use super::sample::Sample;
use super::{adjacency, audit, column, depths, edges, levels, pairs};
use crate::document::Notes;
use crate::error::Problem;
use crate::graph::Graph;
use crate::options::Format;

const NOTHING: &str = "it shows no hierarchy: no two columns share nodes, none nest, and none holds paths or codes. \
    If it has one, name its columns with ⟨lower⟩ and ⟨upper⟩, ⟨levels⟩, ⟨paths⟩, ⟨codes⟩ or ⟨depths⟩, or set ⟨format⟩. \
    If it is in the indentation of a column, save that column alone";

/// Why `own` gives way to `other`, whatever their evidence.
fn set_aside(sample: &Sample, own: &Candidate, other: &Candidate) -> Option<&'static str> {
    let format = sample.options.format.filter(|&format| format != Format::Table);
    let is_pair =
        |own: &Candidate| own.reading.format() == Format::Edges && own.rank.1 != Preference::Levels;
    let (columns, all) = (own.reading.columns(), other.reading.columns());
    let is_free = format.is_none() && sample.options.separator.is_none();
    let is_part = other.rank.1 == Preference::Levels
        && other.suffices
        && all.len() > 2
        && columns.iter().all(|at| all.contains(at));
    // After two named levels, a column of codes only labels the rows.
    let adds_names = || {
        all.iter()
            .all(|&at| columns.contains(&at) || !sample.column(at).is_some_and(levels::is_code))
    };
    Some(match own.reading {
        _ if format.is_some_and(|format| format != own.reading.format()) => {
            "it is not of the format that is set"
        }
        _ if format.is_none()
            && other.reading == Reading::Adjacency
            && other.rank.0 == Evidence::Words
            && !columns.is_empty() =>
        {
            "it leaves out part of an adjacency list"
        }
        _ if is_free
            && sample.columns.len() == 2
            && !is_pair(own)
            && is_pair(other)
            && other.rank.0 >= Evidence::Structure =>
        {
            "the only two columns share nodes, and so are edges"
        }
        Reading::Edges(..)
            if format.is_none()
                && own.rank.0 <= Evidence::Fair
                && other.suffices
                && matches!(other.reading, Reading::Depths([at, _]) if columns.contains(&at)) =>
        {
            "the header and the cells show that one of its columns holds depths"
        }
        Reading::Edges(..)
            if format.is_none()
                && is_part
                && own.rank.0 < Evidence::NamedEdges
                && (is_pair(own)
                    || other.rank.0 >= Evidence::Structure
                        && other.rank.0 < own.rank.0
                        && adds_names()) =>
        {
            "its columns are two of several levels"
        }
        _ => return None,
    })
}

/// A format that is set has a reading even with no evidence, and one column of words lists lone nodes.
fn last_resort(sample: &Sample, all: &[Candidate]) -> Option<Reading> {
    let is_word = |cell: &&str| cell.chars().all(|c| c.is_alphanumeric() || "_-. ".contains(c));
    let is_list = matches!(&sample.columns[..], [only] if only.texts.iter().all(is_word));
    let usable = sample.columns.iter().filter(|column| !sample.is_index(column));
    let edges = Reading::Edges(sample.first_two(), Direction::Assumed);
    match sample.options.format.filter(|&format| format != Format::Table) {
        Some(Format::Levels) if all.iter().all(|own| own.rank.0 < Evidence::Words) => {
            Some(Reading::Levels(usable.map(|column| column.at).collect()))
        }
        Some(Format::Edges) if all.iter().all(|own| !own.suffices) => Some(edges),
        None if is_list && all.is_empty() && !sample.rows.unordered => Some(edges),
        _ => None,
    }
}

/// The readings that pass their tests and are not set aside, best first.
fn ranked(sample: &Sample, notes: &mut Notes) -> Vec<Candidate> {
    let mut all = pairs::candidates(sample);
    all.extend(levels::candidates(sample).into_iter().chain(column::candidates(sample)));
    all.extend(
        depths::candidates(sample).chain(
            adjacency::candidate(sample)
                .filter(|_| sample.options.format.is_none_or(|own| own == Format::Table)),
        ),
    );
    all.sort_by_key(|own| std::cmp::Reverse(own.rank));
    all.dedup_by(|a, b| a.reading == b.reading);
    let aside = Vec::from_iter(
        all.iter().map(|own| all.iter().find_map(|other| set_aside(sample, own, other))),
    );
    for (own, aside) in all.iter().zip(&aside).take(30) {
        let flags = own.reading.flags(sample) + ": ";
        if notes.ranking.iter().any(|line| line.starts_with(&flags)) {
            continue;
        }
        let mut line = flags + own.rank.0.meaning();
        if let Preference::Named(named) = own.rank.1 {
            line.extend(
                Named::SIGNS
                    .iter()
                    .zip(named.signs)
                    .filter(|sign| sign.1)
                    .map(|sign| format!("; {}", sign.0)),
            );
        }
        line.extend((!own.suffices).then_some(". That is too little to read it unasked"));
        notes
            .ranking
            .push(line + &aside.map_or(".".into(), |why| format!(". It is set aside, as {why}.")));
    }
    let all =
        Vec::from_iter(all.into_iter().zip(aside).filter(|own| own.1.is_none()).map(|own| own.0));
    last_resort(sample, &all).map_or(all, |reading| vec![reading.on(Evidence::Words, true)])
}

pub(super) fn choose(sample: &Sample, notes: &mut Notes) -> Result<(Format, Graph), Problem> {
    let all = ranked(sample, notes);
    let long_shots = || {
        let all = column::long_shots(sample).into_iter().chain(levels::long_shot(sample));
        all.flat_map(|own| own.offers(sample))
    };
    let best = all.first().ok_or_else(|| Problem::new(NOTHING).offering(long_shots()))?;
    let is_rival = |own: &&Candidate| {
        own.rank == best.rank || own.rank.0 == best.rank.0 && best.rank.0 < Evidence::Words
    };
    let rivals = Vec::from_iter(
        all[1..].iter().filter(is_rival).filter(|own| !own.reading.is_like(&best.reading)),
    );
    let mut doubt = Problem::new(match best.reading {
        _ if !rivals.is_empty() => "it can be read in several ways",
        Reading::Adjacency => {
            "it looks like an adjacency list, and nothing says which way that points"
        }
        _ => "no word of a header says how to read it, and its cells are too little evidence",
    });
    if best.suffices
        && !matches!(best.reading, Reading::Edges(_, Direction::Unknown))
        && rivals.len() < 6
    {
        // Ids and names, or codes and parents, may spell one poset twice.
        let is_same = |graph: &Graph, own: &Candidate| {
            build(sample, &own.reading, &mut Notes::default())
                .is_ok_and(|other| graph.is_like(&other))
        };
        match build(sample, &best.reading, notes) {
            Ok(graph) if rivals.iter().all(|own| is_same(&graph, own)) => {
                match audit::doubt(sample, best, &graph) {
                    Some(own) => doubt = own,
                    None => {
                        notes.warnings.extend(audit::remark(sample, &all));
                        return Ok((best.reading.format(), graph));
                    }
                }
            }
            Err(problem) if rivals.is_empty() => return Err(problem),
            Err(problem) if problem.offers.is_empty() => doubt = problem,
            _ => {}
        }
    }
    let listed = all.iter().filter(|own| own.rank.0 > Evidence::Slight || !best.suffices);
    doubt
        .offers
        .extend(listed.take(6).flat_map(|own| own.reading.offers(sample)).chain(long_shots()));
    Err(doubt)
}

pub(super) fn build(
    sample: &Sample,
    reading: &Reading,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    match reading {
        Reading::Edges(columns, direction) => edges::read(sample, *columns, *direction, notes),
        Reading::Levels(columns) => levels::read(sample, columns, notes),
        Reading::Paths(at, separator) => column::read(sample, *at, Some(separator), None, notes),
        Reading::Codes(at, padding) => column::read(sample, *at, None, *padding, notes),
        Reading::Depths(columns) => depths::read(sample, *columns, notes),
        Reading::Adjacency => adjacency::read(sample, notes),
    }
}
