//! Tables that show by their shape alone that they are no list of edges.

use super::heading::is_number;
use super::survey::Survey;
use crate::error::Problem;
use crate::foreign::refusal;
use rustc_hash::FxHashSet;

pub(super) fn refuse_other_tables(survey: &Survey, first: [usize; 2]) -> Result<(), Problem> {
    let way_out = |how: &str| {
        format!(
            "write one `lower upper` pair on each line, as networkx does with {how} and write_edgelist"
        )
    };
    if is_matrix(survey) {
        return Err(refusal("an adjacency matrix", &way_out("from_pandas_adjacency")));
    }
    if is_adjacency_list(survey) {
        let or_else = format!("; if only two columns hold nodes, set `{}`", survey.keys(first));
        return Err(refusal("an adjacency list", &(way_out("read_adjlist") + &or_else)));
    }
    let arrows = ["->", "<-", "--", "<", "<=", "=>", "→"];
    if let Some(row) = survey
        .sample()
        .find(|&row| survey.rows.width(row) > 2 && arrows.contains(&survey.rows.cell(row, 1)))
    {
        let advice = match survey.rows.cell(row, 1) {
            "<-" | "--" => "set lower = 1, upper = 3, or lower = 3, upper = 1",
            _ => "set upper = 3",
        };
        return Err(Problem::at(
            survey.rows.line(row),
            format!("`{}` is no node; {advice}", survey.rows.cell(row, 1)),
        ));
    }
    Ok(())
}

/// A square of zeros and ones, or one of any numbers with the same names above and beside it.
fn is_matrix(survey: &Survey) -> bool {
    let (rows, top) = (survey.rows, survey.header.unwrap_or(0));
    let is_square = |down: usize, across: usize, holds: fn(&str) -> bool| {
        let size = rows.len() - top - down;
        let fits = |row| rows.width(row) == size + across && rows.row(row).skip(across).all(holds);
        size + across > 2 && size > 1 && (top + down..rows.len()).all(fits)
    };
    let is_bit = |cell: &str| {
        ["0", "1", "0.0", "1.0", "true", "false"].contains(&&*cell.to_lowercase())
            || cell.starts_with("0.000")
            || cell.starts_with("1.000")
    };
    let names = rows.row(top).skip(rows.width(top).saturating_sub(rows.len() - top - 1));
    let is_named = !is_number(rows.cell(top, 0))
        && names.eq((top + 1..rows.len()).map(|row| rows.cell(row, 0)));
    is_square(0, 0, is_bit)
        || is_square(1, 0, is_bit)
        || is_named && is_square(1, 1, |cell| cell.is_empty() || is_number(cell) || cell.len() == 1)
}

/// Each node has one row, and what follows its second cell is more nodes.
fn is_adjacency_list(survey: &Survey) -> bool {
    let rows = survey.rows;
    if survey.header.is_some()
        || survey.columns[0].distinct < survey.columns[0].filled
        || rows.len() < 2
    {
        return false;
    }
    if survey.cells(survey.sample(), 0).all(|cell| cell.ends_with(':') || cell.contains(": "))
        || survey.sample().all(|row| rows.cell(row, 1) == ":")
    {
        return true;
    }
    let filled = |row| rows.row(row).filter(|cell| !cell.is_empty());
    let extras: Vec<&str> = survey.sample().flat_map(|row| filled(row).skip(2)).collect();
    let widths: FxHashSet<usize> =
        survey.sample().map(|row| filled(row).count()).filter(|&width| width > 1).collect();
    let is_number_like = |cell: &&str| {
        is_number(cell) == survey.columns[1].is_numeric()
            && !(is_number(cell) && cell.contains('.'))
            && !cell.starts_with('{')
    };
    if extras.is_empty() || !extras.iter().all(is_number_like) {
        return false;
    }
    let nodes: FxHashSet<&str> = survey.cells(survey.data(), 0).collect();
    let known = extras.iter().filter(|cell| nodes.contains(*cell)).count();
    if widths.len() > 1 && 10 * known >= 8 * extras.len() && rows.spaced
        || widths.len() > 2 && survey.columns[1].is_numeric() && rows.spaced
    {
        return true;
    }
    // In a tree no node is listed twice, and all but the root are listed: some only in a later cell.
    let listed: Vec<&str> = survey.sample().flat_map(|row| filled(row).skip(1)).collect();
    let distinct: FxHashSet<&str> = listed.iter().copied().collect();
    let unlisted = survey.cells(survey.sample(), 0).filter(|node| !distinct.contains(node)).count();
    let is_ragged = widths.len() > 1
        && survey
            .sample()
            .all(|row| rows.row(row).skip_while(|cell| !cell.is_empty()).all(str::is_empty));
    known > 0 && unlisted == 1 && distinct.len() == listed.len()
        || is_ragged && known == extras.len() && survey.share(0, 1)
}

/// The first columns, if three or more are text and each divides the one before; or if each row
/// leaves out what it shares with the row before.
pub(super) fn levels(survey: &Survey, usable: &[usize]) -> Option<Vec<usize>> {
    let is_text = |column: &usize| {
        survey.columns[*column].filled > 0 && !survey.columns[*column].is_numeric()
    };
    let texts: Vec<usize> =
        usable.iter().copied().skip_while(|column| !is_text(column)).take_while(is_text).collect();
    let are_apart = |pair: &[usize]| survey.within(pair[0], pair[1]) < 20;
    let has_gaps = texts.len() > 2
        && survey.sample().any(|row| {
            survey.rows.cell(row, texts[1]).is_empty()
                && !survey.rows.cell(row, texts[2]).is_empty()
        });
    let starts_well =
        texts.first().is_some_and(|&root| !survey.rows.cell(survey.data().start, root).is_empty());
    let leads_blank = |row| {
        texts
            .iter()
            .map(|&column| survey.rows.cell(row, column).is_empty())
            .skip_while(|&blank| blank)
            .skip_while(|&blank| !blank)
            .all(|blank| blank)
    };
    if has_gaps
        && starts_well
        && texts[0] == usable[0]
        && texts.windows(2).all(are_apart)
        && survey.sample().all(leads_blank)
    {
        return Some(texts);
    }
    let depth = 1 + texts
        .windows(2)
        .take_while(|pair| survey.nests(pair[0], pair[1]) && are_apart(pair))
        .count();
    let is_last_branching = |depth: usize| {
        survey.repeats(texts[0], texts[1])
            || survey.pairs(texts[1], texts[depth - 1]).count() > survey.columns[texts[1]].distinct
    };
    (depth > 2
        && is_last_branching(depth)
        && !(texts[0] > usable[0] && survey.share(usable[0], usable[1])))
    .then(|| texts[..depth].to_vec())
}
