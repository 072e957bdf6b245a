//! The columns of an edge, where only the cells can tell.

use super::choice::{Choice, Direction, Reading, two_readings};
use super::heading::is_counter;
use super::survey::Survey;
use super::words::Role;
use crate::error::Problem;

/// Other columns than the first two that share nodes, where no word points to them.
pub(super) fn by_cells(
    survey: &Survey,
    usable: &[usize],
    first: [usize; 2],
    first_is_plausible: bool,
) -> Result<Option<Choice>, Problem> {
    let columns =
        || usable.iter().copied().filter(|&column| survey.columns[column].role != Role::Measure);
    let pairs = || {
        columns()
            .flat_map(|a| columns().filter(move |&b| b != a).map(move |b| [a, b]))
            .filter(|&[a, b]| survey.share(a, b))
    };
    let guess = |pair, direction| {
        let warning = format!(
            "no word of a header says which columns hold the edges, so `{}` was guessed from the cells",
            survey.keys(pair)
        );
        Ok(Some((Reading::Edges(pair, direction), Some(warning))))
    };
    // Weights fall among numbered nodes by chance, so where the first two columns will do, only text counts.
    let is_text = |pair: &[usize; 2]| !survey.columns[pair[0]].is_numeric();
    let is_edges = |&[a, b]: &[usize; 2]| {
        let differing = survey.pairs(a, b).filter(|pair| pair.0 != pair.1).count();
        a < b
            && survey.within(a, b).max(survey.within(b, a)) >= 30
            && 2 * differing > survey.pairs(a, b).count()
    };
    let after_counter = [first[1], first[1] + 1];
    if is_counter(survey.rows, survey.data().start, first[0])
        && pairs().any(|pair| pair == after_counter)
        && is_edges(&after_counter)
    {
        return guess(after_counter, Direction::Plain);
    }
    let parents: Vec<_> = pairs()
        .filter(|&[parents, key]| survey.points_to(parents, key))
        .filter(|pair| is_text(pair) || !first_is_plausible)
        .collect();
    match (&parents[..], pairs().filter(is_text).find(is_edges)) {
        (&[one, other, ..], _) => Err(two_readings(survey, one, other)),
        (&[one], _) if first_is_plausible => Err(two_readings(survey, one, first)),
        (&[one], _) => guess(one, Direction::Given),
        ([], Some([a, b])) => Err(two_readings(
            survey,
            [a, b],
            if first_is_plausible && !survey.repeats(first[0], first[1]) { first } else { [b, a] },
        )),
        ([], None) => Ok(None),
    }
}

/// Whether two columns that share no node can be the two levels of a poset; with any doubt, or why not.
pub(super) fn as_two_levels(
    survey: &Survey,
    usable: &[usize],
    [a, b]: [usize; 2],
) -> Result<Option<String>, &'static str> {
    let (lower, upper) = (&survey.columns[a], &survey.columns[b]);
    let has_text = usable.iter().any(|&column| {
        column > b
            && survey.columns[column].filled > 0
            && !survey.columns[column].is_numeric()
            && !survey.cells(survey.sample(), column).all(|cell| cell.starts_with('{'))
    });
    let is_matching = survey.pairs(a, b).count() > 1
        && lower.distinct == lower.filled
        && upper.distinct == upper.filled;
    let has_spaces = |column| survey.cells(survey.sample(), column).any(|cell| cell.contains(' '));
    // Without a sure header, the first row may be one all the same.
    let is_numbers = |facts: &super::survey::Facts| {
        facts.is_numeric() || facts.numbers > 0 && facts.numbers + 1 >= facts.filled
    };
    let is_syntax =
        |cell: &str| cell.len() <= 2 && cell.starts_with(['=', '{', '}', '[', ']', ':']);
    let syntax = [a, b]
        .into_iter()
        .flat_map(|column| survey.cells(survey.sample(), column))
        .filter(|cell| is_syntax(cell));
    if survey.rows.unordered {
        Err("are only the first two fields of its records")
    } else if 10 * syntax.count() >= lower.filled.max(1) {
        Err("look like a program or settings")
    } else if (2 * lower.fractions > lower.filled) != (2 * upper.fractions > upper.filled) {
        Err("hold a node and a measurement")
    } else if is_matching
        && (has_text || is_numbers(lower) != is_numbers(upper) || has_spaces(a) != has_spaces(b))
    {
        Err("pair off like ids and names")
    } else if has_text && survey.repeats(a, b) {
        Err("repeat the same pairs, so a later column matters")
    } else {
        let doubt = format!(
            "no node is in both of its first two columns, so it is read as two levels; set `{}` to say so",
            survey.keys([a, b])
        );
        Ok((has_text || is_matching && lower.filled > 3).then_some(doubt))
    }
}
