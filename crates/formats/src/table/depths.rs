//! A column of depths, as in a bill of materials: a row is above the nearest earlier row of less depth.

use super::levels::is_code;
use super::reading::{Candidate, Evidence, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, mentions};
use crate::cell::unfloated;
use crate::document::Notes;
use crate::error::{Problem, bail_at, quoted};
use crate::graph::Graph;
use crate::nesting::MAX_LEVELS;
use crate::paths::ARROW;

/// Some programs indent it with dots.
fn number(cell: &str) -> Option<usize> {
    unfloated(cell).trim_start_matches(['.', ' ']).parse().ok()
}

/// Also as `L2`, `Level 2` or `**`.
fn depth(cell: &str) -> Option<usize> {
    let are_marks = !cell.is_empty() && cell.bytes().all(|byte| b"*+#>.".contains(&byte));
    number(cell.trim_start_matches(char::is_alphabetic)).or(are_marks.then_some(cell.len()))
}

pub(super) fn names(sample: &Sample, depths: usize) -> Option<usize> {
    let is_open = |own: &&Facts| own.at != depths && !own.is_measure && !own.is_counter;
    let open = sample
        .columns
        .iter()
        .filter(is_open)
        .filter(|column| 2 * column.distinct > column.values.len());
    let best =
        open.min_by_key(|own| (own.is_numeric && own.role != Role::Id, own.role == Role::Note));
    best.map(|own| own.at)
}

pub(super) fn candidates(sample: &Sample) -> impl Iterator<Item = Candidate> {
    sample.columns.iter().filter(|column| column.distinct > 1).filter_map(|column| {
        let depths: Vec<_> = column.texts.iter().map(|cell| depth(cell)).collect::<Option<_>>()?;
        let is_step = |pair: &[usize]| (depths[0]..=pair[0].saturating_add(1)).contains(&pair[1]);
        // Sorted by level, a table is no outline.
        let is_walk = depths.windows(2).all(is_step) && !depths.is_sorted();
        let is_named = mentions(column.name, "level lvl depth indent tier");
        let reading = Reading::Depths([column.at, names(sample, column.at)?]);
        // Anything but numbers from 0 or 1 may be the names of grades.
        let is_plain = depths[0] < 2 && column.texts.iter().all(|cell| number(cell).is_some());
        let evidence = if is_named && is_plain { Evidence::Fair } else { Evidence::Slight };
        (is_walk && (is_named || depths[0] < 2 && column.distinct > 2))
            .then(|| reading.on(evidence, true))
    })
}

pub(super) fn read(
    sample: &Sample,
    [at, own]: [usize; 2],
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    // An id that comes again is one part with several uses. A title that comes again is another node.
    let are_ids =
        |own: &Facts| own.distinct == own.texts.len() || own.role == Role::Id || is_code(own);
    let are_ids = sample.column(own).is_none_or(are_ids);
    let (mut graph, mut open) = (Graph::default(), Vec::<(usize, u32)>::new());
    sample.each(&[at, own], notes, |row| {
        let name = row.cell(own);
        if row.is_comment || !sample.options.is_node(name) {
            return Ok(());
        }
        let Some(depth) = depth(row.cell(at)).filter(|&own| own <= MAX_LEVELS) else {
            let [name, depth] = [name, row.cell(at)].map(quoted);
            bail_at!(
                row.line,
                "the depth of {name} is {depth}; write a whole number up to {MAX_LEVELS}"
            );
        };
        open.retain(|lower| lower.0 < depth);
        let below = open.last().map(|lower| lower.1);
        let path =
            below.filter(|_| !are_ids).map(|u| format!("{}{ARROW}{name}", graph.labels().get(u)));
        let v = graph.node(path.as_deref().unwrap_or(name))?;
        open.push((depth, v));
        graph.join(below.as_slice(), &[v])
    })?;
    let [at, own] = [at, own].map(|at| sample.header.describe(at));
    notes.reading = format!("each {own} is above the nearest earlier one of a smaller {at}");
    notes.details.extend([("depths", at), ("upper", own)]);
    Ok(graph)
}
