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
    let some = &texts[..texts.len().min(500)];
    let is_there =
        |mark: &&&str| 4 * some.iter().filter(|own| own.contains(**mark)).count() >= some.len();
    let parts =
        |mark: &&&str| paths::is_separator(&texts, mark, expected || paths::nest(&texts, mark));
    let marks = if given.is_some() { given.as_slice() } else { &SEPARATORS };
    marks.iter().filter(is_there).find(parts).map(|mark| mark.to_string())
}

pub(super) fn candidates(sample: &Sample) -> Vec<Candidate> {
    let mut found = Vec::new();
    for column in sample.columns.iter().filter(|column| !column.is_measure) {
        let (at, cells) = (column.at, &column.texts);
        // These are only offered. A ledger has many rows for one path, but a list of codes has each once.
        let mut offered = Vec::new();
        if column.is_key() {
            offered.extend(
                paddings(cells).into_iter().map(|padding| Reading::Codes(at, Some(padding))),
            );
            let is_mark =
                |cell: &&str| !column.is_numeric && cell.len() < 12 && !cell.contains(' ');
            let edges = || Codes::new(cells.clone()).parents.iter().flatten().count();
            let are_codes = cells.iter().all(is_mark) && 2 * edges() > cells.len();
            offered.extend(are_codes.then_some(Reading::Codes(at, None)));
        }
        let mark = (!column.is_numeric).then(|| separator(sample, at, true));
        offered.extend(mark.flatten().map(|mark| Reading::Paths(at, mark)));
        found.extend(offered.into_iter().map(|own| own.on(Evidence::None, false)));
        // 1, 1.5 and 2 may be weights, but not in a column that leads the table or says `code`.
        let may_be_codes =
            at == sample.first_two()[0] || matches!(column.role, Role::Id | Role::Path);
        if column.is_counter || column.has_fractions && !may_be_codes {
            continue;
        }
        let is_expected = column.role == Role::Path || sample.options.separator.is_some();
        // The ends of edges may look like paths or codes too.
        let is_end = |own: &Facts| {
            own.at != at && !own.is_numeric && own.within(column) >= 50 && own.loops(column) == 0
        };
        let evidence = match () {
            () if is_expected => Evidence::Words,
            () if sample.columns.iter().any(is_end) => Evidence::Fair,
            () => Evidence::Structure,
        };
        let explains = 2 * cells.len() > column.values.len();
        let says_code = mentions(column.name, "code") || sample.options.format.is_some();
        // Under this heading, 3.10 follows 3.9.
        let is_numbering = mentions(column.name, "wbs outline clause");
        let verdict = Codes::judge(&texts(sample, at), says_code).filter(|_| !is_numbering);
        let own = if verdict == Some(true) { evidence } else { Evidence::Slight };
        found.extend(verdict.map(|_| Reading::Codes(at, None).on(own, explains)));
        let mark = separator(sample, at, is_expected || sample.columns.len() == 1)
            .filter(|_| verdict != Some(true));
        let suffices = (explains || is_expected) && verdict.is_none();
        found.extend(mark.map(|mark| Reading::Paths(at, mark).on(evidence, suffices)));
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
    let is_text = |own: &&Facts| own.at != at && !own.is_numeric && separator != Some(ARROW);
    let mut others = sample.columns.iter().filter(is_text);
    let named =
        others.clone().find(|own| own.role == Role::Name || mentions(own.name, "description"));
    let title = named.or(others.find(|own| own.at > at && are_codes)).map(|own| own.at);
    let (mut graph, options) = (Graph::default(), sample.options);
    sample.each(&[at], notes, |row| {
        let (cell, known) = (row.cell(at), graph.len());
        let v = match separator {
            _ if row.is_comment || !options.is_node(cell) => None,
            Some(mark) => paths::add(&mut graph, cell, mark, options)
                .map_err(|problem| problem.on(row.line))?,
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
        paths::doubt_lists(&texts(sample, at), mark, options, notes)?;
        paths::doubt_fillers(&texts(sample, at), mark, options, notes)?;
        notes.reading = format!("{column} holds paths, parted by {}", quoted(mark));
        notes.details.extend([("paths", column), ("separator", quoted(mark))]);
    } else {
        notes.reading = format!("each code in {column} is above the longest that it starts with");
        notes.details.push(("codes", column));
        let labels = Vec::from_iter(graph.labels().iter());
        let padding = padding.or(options.padding).or_else(|| paddings(&labels).first().copied());
        if let Some(digits) = padding.map(|own| counted(own.get(), "digit")) {
            notes.reading += &format!(", without the zeros that pad it, at {digits} to a level");
        }
        let bare = padding.map(|own| Vec::from_iter(labels.iter().map(|code| unpadded(code, own))));
        let codes = bare.as_ref().map_or(labels, |bare| bare.iter().map(String::as_str).collect());
        let parents = Codes::new(codes).parents;
        (0..).zip(parents).try_for_each(|(v, parent)| graph.join(parent.as_slice(), &[v]))?;
    }
    Ok(graph)
}
