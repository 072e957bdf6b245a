//! One column that holds the whole hierarchy, as paths or as codes.

use super::reading::{Candidate, Evidence, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, mentions};
use crate::codes::{Codes, paddings, unpadded};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::paths::{self, ARROW, SEPARATORS};
use posetbench_text::counted;
use std::num::NonZeroUsize;

fn texts<'a>(sample: &Sample<'a>, at: usize) -> Vec<&'a str> {
    let cells = (sample.header.first..sample.rows.end()).map(|row| sample.rows.cell(row, at));
    cells.filter(|cell| sample.options.is_node(cell)).collect()
}

/// What parts the paths of a column. Where they are `expected`, their prefixes need not be listed.
pub(super) fn separator(sample: &Sample, at: usize, expected: bool) -> Option<String> {
    let (texts, given) = (texts(sample, at), sample.options.separator.as_deref());
    let is_there = |mark: &&str| {
        4 * texts.iter().take(500).filter(|text| text.contains(mark)).count()
            >= texts.len().min(500)
    };
    let parts =
        |mark: &&str| paths::is_separator(&texts, mark, expected || paths::nest(&texts, mark));
    given
        .as_slice()
        .iter()
        .chain(SEPARATORS.iter().filter(|_| given.is_none()))
        .copied()
        .filter(is_there)
        .find(parts)
        .map(String::from)
}

pub(super) fn candidates(sample: &Sample) -> Vec<Candidate> {
    let mut found = Vec::new();
    // 1, 1.5 and 2 may be weights, but not in a column that leads the table or says `code`.
    let may_be_codes = |column: &Facts| {
        column.at == sample.first_two()[0] || matches!(column.role, Role::Id | Role::Path)
    };
    let is_open = |column: &&Facts| {
        !column.is_measure && !column.is_counter && (!column.has_fractions || may_be_codes(column))
    };
    for column in sample.columns.iter().filter(is_open) {
        let is_expected = column.role == Role::Path || sample.options.separator.is_some();
        // The ends of edges may look like paths or codes too.
        let is_end = sample.columns.iter().any(|other| {
            other.at != column.at
                && !other.is_numeric
                && other.within(column) >= 50
                && other.loops(column) == 0
        });
        let evidence = if is_expected {
            Evidence::Words
        } else if is_end {
            Evidence::Fair
        } else {
            Evidence::Structure
        };
        let explains = 2 * column.texts.len() > column.values.len();
        let verdict = Codes::judge(
            &texts(sample, column.at),
            mentions(column.name, "code") || sample.options.format.is_some(),
        );
        // Under this heading, 3.10 follows 3.9.
        let verdict = verdict.filter(|_| !mentions(column.name, "wbs outline clause"));
        found.extend(verdict.map(|is_sure| {
            Reading::Codes(column.at, None)
                .on(if is_sure { evidence } else { Evidence::Slight }, is_sure && explains)
        }));
        if let Some(mark) = separator(sample, column.at, is_expected || sample.columns.len() == 1)
            .filter(|_| verdict != Some(true))
        {
            found.push(
                Reading::Paths(column.at, mark)
                    .on(evidence, (explains || is_expected) && verdict.is_none()),
            );
        }
    }
    found
}

/// Readings that are only ever offered: padded codes, codes without digits, and paths whose beginnings have no rows.
pub(super) fn long_shots(sample: &Sample) -> Vec<Reading> {
    let mut found = Vec::new();
    for column in sample.columns.iter().filter(|own| !own.is_measure) {
        let (at, texts) = (column.at, &column.texts);
        // A ledger has many rows for one path, but a list of codes has each once.
        if column.is_key() {
            found
                .extend(paddings(texts).into_iter().map(|digits| Reading::Codes(at, Some(digits))));
            let nested = Codes::new(texts.clone()).parents.into_iter().flatten().count();
            let are_marks = !column.is_numeric
                && texts.iter().all(|text| !text.contains([' ', '\t']) && text.len() < 12);
            found.extend(
                (are_marks && 2 * nested > texts.len()).then_some(Reading::Codes(at, None)),
            );
        }
        found.extend(
            separator(sample, at, true)
                .filter(|_| !column.is_numeric)
                .map(|mark| Reading::Paths(at, mark)),
        );
    }
    found
}

/// Reads paths if there is a separator, and otherwise codes.
pub(super) fn read(
    sample: &Sample,
    at: usize,
    separator: Option<&str>,
    padding: Option<NonZeroUsize>,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    // A path says what it is, but a code needs its name.
    let are_codes = separator.is_none()
        || texts(sample, at).iter().all(|text| text.starts_with(char::is_numeric));
    let others = || {
        sample
            .columns
            .iter()
            .filter(|other| other.at != at && !other.is_numeric && separator != Some(ARROW))
    };
    let named =
        others().find(|other| other.role == Role::Name || mentions(other.name, "description"));
    let title =
        named.or_else(|| others().find(|other| other.at > at && are_codes)).map(|other| other.at);
    let mut graph = Graph::default();
    sample.each(&[at], notes, |row| {
        let (cell, known) = (row.cell(at), graph.len());
        let v = match separator {
            _ if row.is_comment || !sample.options.is_node(cell) => None,
            Some(mark) => paths::add(&mut graph, cell, mark).map_err(|own| own.on(row.line))?,
            None => Some(graph.node(cell.trim_end_matches('.'))?),
        };
        if let Some((v, title)) = v.filter(|_| are_codes || graph.len() > known).zip(title) {
            let words = row.cells.iter().skip(title).take(if sample.rows.spaced { 50 } else { 1 });
            graph.set_title(v, &Vec::from_iter(words.map(|word| &**word)).join(" "));
        }
        Ok(())
    })?;
    let column = sample.header.describe(at);
    if let Some(mark) = separator {
        notes.reading = format!("{column} holds paths, parted by {}", quoted(mark));
        notes.details.extend([("paths", column), ("separator", quoted(mark))]);
    } else {
        notes.reading = format!("each code in {column} is above the longest that it starts with");
        notes.details.push(("codes", column));
        let labels = Vec::from_iter(graph.labels().iter());
        let padding =
            padding.or(sample.options.padding).or_else(|| paddings(&labels).first().copied());
        notes.reading.extend(padding.map(|digits| {
            format!(
                ", without the zeros that pad it, at {} to a level",
                counted(digits.get(), "digit")
            )
        }));
        let bare = padding.map(|own| Vec::from_iter(labels.iter().map(|code| unpadded(code, own))));
        let codes = bare.as_ref().map_or(labels, |bare| bare.iter().map(String::as_str).collect());
        let parents = Codes::new(codes).parents;
        (0..).zip(parents).try_for_each(|(v, parent)| graph.join(parent.as_slice(), &[v]))?;
    }
    Ok(graph)
}
