//! Comparing the readings. All are listed, some are set aside for another, and the rest are ranked by
//! their evidence. The best is read if no other has as much, and if it then passes the audit.

use super::reading::{Candidate, Direction, Evidence, Preference, Reading};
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
    if let Some(format) = sample.options.format.filter(|&format| format != Format::Table) {
        return (format != own.reading.format()).then_some("it is not of the format that is set");
    }
    let is_edges = |own: &Candidate| own.reading.format() == Format::Edges;
    let is_pair = |own: &Candidate| is_edges(own) && own.preference != Preference::Levels;
    let are_two = sample.columns.len() == 2 && sample.options.separator.is_none();
    let are_edges = are_two && is_pair(other) && other.evidence >= Evidence::Structure;
    let (columns, all) = (own.reading.columns(), other.reading.columns());
    let may_yield = |below: Evidence| is_edges(own) && own.evidence < below && other.suffices;
    // After two named levels, a column of codes only labels the rows.
    let is_level =
        |at: &usize| columns.contains(at) || !sample.column(*at).is_some_and(levels::is_code);
    let outweighs =
        (Evidence::Fair..own.evidence).contains(&other.evidence) && all.iter().all(is_level);
    let is_part = all.len() > 2 && columns.iter().all(|at| all.contains(at));
    Some(match other.reading {
        Reading::Adjacency if other.evidence == Evidence::Words && !columns.is_empty() => {
            "it leaves out part of an adjacency list"
        }
        _ if are_edges && !is_pair(own) && own.reading != other.reading => {
            "the only two columns share nodes, and so are edges"
        }
        Reading::Depths([at, _]) if may_yield(Evidence::Structure) && columns.contains(&at) => {
            "the header and the cells show that one of its columns holds depths"
        }
        _ if may_yield(Evidence::NamedEdges) && is_part && (is_pair(own) || outweighs) => {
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
    let best = all.first().map_or(Evidence::None, |own| own.evidence);
    match sample.options.format.unwrap_or(Format::Table) {
        Format::Levels if best < Evidence::Words => {
            Some(Reading::Levels(usable.map(|own| own.at).collect()))
        }
        Format::Edges if all.iter().all(|own| !own.suffices) => Some(edges),
        Format::Table if is_list && best == Evidence::None && !sample.rows.unordered => Some(edges),
        _ => None,
    }
}

/// The readings that pass their tests and are not set aside, best first.
fn ranked(sample: &Sample, notes: &mut Notes) -> Vec<Candidate> {
    let mut all = pairs::candidates(sample);
    all.extend(column::candidates(sample).into_iter().chain(levels::candidates(sample)));
    all.extend(depths::candidates(sample).chain(adjacency::candidate(sample)));
    all.sort_by_key(|own| std::cmp::Reverse((own.evidence, own.preference)));
    let (shortcut, mut kept) = (audit::shortcut(sample, &all), Vec::<Candidate>::new());
    for own in &all {
        let is_implied = (shortcut == Some(&own.reading)).then_some("another implies its edges");
        let aside =
            is_implied.or_else(|| all.iter().find_map(|other| set_aside(sample, own, other)));
        let flags = own.reading.flags(sample) + ": ";
        if notes.ranking.len() < 30 && !notes.ranking.iter().any(|line| line.starts_with(&flags)) {
            let aside = aside.map_or(String::new(), |why| format!(" It is set aside, as {why}."));
            notes.ranking.push(flags + &own.reasons() + &aside);
        }
        if aside.is_none() && kept.iter().all(|other| other.reading != own.reading) {
            kept.push(own.clone());
        }
    }
    kept.splice(..0, last_resort(sample, &kept).map(|own| own.on(Evidence::NamedEdges, true)));
    kept
}

pub(super) fn choose(sample: &Sample, notes: &mut Notes) -> Result<(Format, Graph), Problem> {
    let all = ranked(sample, notes);
    let best = all.first().ok_or_else(|| Problem::new(NOTHING))?;
    let is_rival = |own: &&Candidate| {
        let ties = own.preference == best.preference || best.evidence < Evidence::Words;
        own.evidence == best.evidence && ties && !own.reading.is_like(&best.reading)
    };
    let rivals = Vec::from_iter(all.iter().filter(is_rival));
    let mut doubt = Problem::new(match best.reading {
        _ if best.evidence == Evidence::None => NOTHING,
        _ if !rivals.is_empty() => "it can be read in several ways",
        Reading::Adjacency => {
            "it looks like an adjacency list, and nothing says which way that points"
        }
        _ => "no word of a header says how to read it, and its cells are too little evidence",
    });
    if best.suffices
        && rivals.len() < 6
        && !matches!(best.reading, Reading::Edges(_, Direction::Unknown))
    {
        // Ids and names, or codes and parents, may spell one poset twice.
        let mut others =
            rivals.iter().map(|rival| build(sample, &rival.reading, &mut Notes::default()));
        match build(sample, &best.reading, notes) {
            Ok(graph) if others.all(|own| own.is_ok_and(|own| graph.is_like(&own))) => {
                let Err(own) = audit::check(sample, &all, &graph, notes) else {
                    return Ok((best.reading.format(), graph));
                };
                doubt = own;
            }
            Err(problem) if rivals.is_empty() => return Err(problem),
            Err(problem) if problem.offers.is_empty() => doubt = problem,
            _ => {}
        }
    }
    let listed = all.iter().filter(|own| own.evidence != Evidence::Slight || !best.suffices);
    doubt.offers.extend(listed.take(12).flat_map(|own| own.reading.offers(sample)));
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
