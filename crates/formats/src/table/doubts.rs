//! Signs that a table does not mean what it says.

use super::layout::Layout;
use super::rows::Rows;
use super::survey::Survey;
use super::words::Role;
use crate::error::{Problem, quoted};
use crate::graph::Graph;

const NULL_WORDS: [&str; 13] = [
    "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "Null", "None", "none", "nan", "NaN", "\\N",
];

fn may_mean_none(cell: &str, why: &str) -> String {
    format!("{} is read as a node{why}; if it means \"no node\", list it in `none`", quoted(cell))
}

pub(super) fn null_word(cell: &str) -> Option<String> {
    NULL_WORDS.contains(&cell).then(|| may_mean_none(cell, ""))
}

pub(super) fn warnings(graph: &Graph, survey: &Survey, layout: &Layout) -> Vec<String> {
    let rows = survey.rows;
    let data = || layout.first..rows.len();
    let degrees = graph.degrees();
    let null =
        NULL_WORDS.iter().find(|word| graph.find(word).is_some()).and_then(|word| null_word(word));
    let is_stray = |&row: &usize| {
        let unsplit = !rows.spaced
            && rows.width(row) == 1
            && rows.cell(row, 0).contains([' ', '\t', ',', ';']);
        unsplit || row + 1 == rows.len() && rows.cell(row, 0).eq_ignore_ascii_case("total")
    };
    let stray = data().find(is_stray).map(|row| {
        format!(
            "{} on line {} is read as a node; remove that line if it is none",
            quoted(rows.cell(row, 0)),
            rows.line(row)
        )
    });
    let edgeless = (!graph.has_edges() && data().len() > 1)
        .then(|| "no row has an edge; check `lower`, `upper` and `delimiter`".into());
    let (outlet, several) =
        (outlet(graph, &degrees, survey, layout), several(graph, &degrees, survey, layout));
    [null, outlet, several, stray, edgeless].into_iter().flatten().collect()
}

/// A value such as `0` that stands only among the parents, in a table with a row for each node.
fn outlet(graph: &Graph, degrees: &[[u32; 2]], survey: &Survey, layout: &Layout) -> Option<String> {
    let is_marker = |marker: &&str| {
        let Some(v) = graph.find(marker) else { return false };
        let Some(side) = degrees[v as usize].iter().position(|&count| count == 0) else {
            return false;
        };
        // Its own row would be in the column where it never stands.
        let (own, pointers) = (layout.columns[side], layout.columns[1 - side]);
        let is_listed = || survey.cells(survey.data(), own).any(|cell| cell == *marker);
        let (Some(keys), Some(parents)) = (survey.columns.get(own), survey.columns.get(pointers))
        else {
            return false;
        };
        let is_parent_table = keys.is_key()
            && keys.role != Role::Child
            && (own < pointers && !parents.is_key()
                || matches!(parents.role, Role::Parent | Role::Downstream));
        let is_odd = |holds: fn(&str) -> bool| {
            graph.labels().iter().filter(|label| holds(label)).count() == 1
        };
        let stands_out = match *marker {
            "0" => graph.labels().count() > 2 && is_odd(|label| label.len() < 3),
            _ => is_odd(|label| label.starts_with(['-', '#', '.'])),
        };
        (is_parent_table || stands_out) && degrees[v as usize] != [0, 0] && !is_listed()
    };
    let marker =
        ["0", "-1", "-9", "-99", "-999", "-9999", "-", "#", "."].into_iter().find(is_marker)?;
    Some(may_mean_none(
        marker,
        ", though it has no row of its own, like the mark of an outlet or a root",
    ))
}

/// A cell that names no node with a row of its own, but whose parts all do.
fn several(
    graph: &Graph,
    degrees: &[[u32; 2]],
    survey: &Survey,
    layout: &Layout,
) -> Option<String> {
    let lists_children = survey.name(layout.columns[1]).to_lowercase().contains("children");
    let is_list = |label: &str| {
        let inside = label.trim_matches(['[', ']', '{', '}', '(', ')']);
        ['|', ';', ',', ' ', '/', '+'].into_iter().any(|mark| {
            let parts = inside.split(mark).map(|part| part.trim().trim_matches(['\'', '"']));
            (inside.contains(mark) || inside.len() < label.len())
                && parts.into_iter().all(|part| graph.find(part).is_some())
        })
    };
    let is_end = |own: &[u32; 2]| own[0] > 0 && own[1] == 0 || lists_children && own[0] == 0;
    let (label, _) =
        graph.labels().iter().zip(degrees).find(|(label, own)| is_end(own) && is_list(label))?;
    Some(format!(
        "{} is read as one node, but looks like a list of others; write a row for each",
        quoted(label)
    ))
}

/// With whitespace between cells, a name with a space would shift the columns unseen.
pub(super) fn refuse_split_names(rows: &Rows, layout: &Layout) -> Result<(), Problem> {
    let ragged = |row| rows.width(row) != layout.width;
    let any_ragged = (layout.first..rows.len()).any(|row| rows.width(row) > 1 && ragged(row));
    for row in (layout.first..rows.len()).filter(|&row| rows.width(row) > 2) {
        let third = rows.cell(row, 2);
        if any_ragged && !third.starts_with('{') && third.parse::<f64>().is_err() {
            let message = "rows differ in their number of words; put names with spaces in double quotes, \
                           or set `lower` and `upper` if the rest are extra columns";
            let odd = (row..rows.len()).find(|&row| rows.width(row) > layout.width).unwrap_or(row);
            return Err(Problem::at(rows.line(odd), message));
        }
    }
    Ok(())
}
