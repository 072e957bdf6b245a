//! The columns of an edge, where the header's words point to them.

use super::choice::{Direction, Reading, is_index, named_levels, two_readings};
use super::survey::Survey;
use super::words::{Role, is_plain, mentions};
use crate::error::Problem;

/// The pair that the header names, if it does.
pub(super) fn by_words(
    survey: &Survey,
    usable: &[usize],
    first: [usize; 2],
) -> Result<Option<Reading>, Problem> {
    use Role::*;
    let role = |column: usize| survey.columns.get(column).map_or(Other, |facts| facts.role);
    let with = |wanted: Role| usable.iter().copied().filter(move |&column| role(column) == wanted);
    let called = |name: &str| {
        usable.iter().copied().find(|&column| survey.name(column).eq_ignore_ascii_case(name))
    };
    let edges = |columns, direction| Ok(Some(Reading::Edges(columns, direction)));
    if let Some((lower, upper)) = called("lower").zip(called("upper")) {
        return edges([lower, upper], Direction::Given);
    }
    match first.map(role) {
        [Parent, Child] | [Source, Target] | [Downstream, Upstream] => {
            return edges(first, Direction::Plain);
        }
        [Child, Parent] => return edges([first[1], first[0]], Direction::Shown),
        [Target, Source] | [Upstream, Downstream] => return edges(first, Direction::Leaning),
        _ => {}
    }

    // Each column that points to other nodes, with the column in which those have their rows.
    let mut pairs: Vec<[usize; 2]> = Vec::new();
    for pointer in [Parent, Downstream, Child, Upstream] {
        for column in with(pointer) {
            let Some(own) = partner(survey, column).or_else(|| bare_partner(survey, column, first))
            else {
                continue;
            };
            pairs.push(if matches!(pointer, Parent | Downstream) {
                [column, own]
            } else {
                [own, column]
            });
        }
        if !pairs.is_empty() {
            break;
        }
    }
    let is_first = |pair: &[usize; 2]| first.contains(&pair[0]) && first.contains(&pair[1]);
    let pointer =
        |pair: &[usize; 2]| pair[usize::from(!matches!(role(pair[0]), Parent | Downstream))];
    if pairs.iter().any(|pair| is_plain(survey.name(pointer(pair)))) {
        pairs.retain(|pair| is_plain(survey.name(pointer(pair))));
    }
    // `parent_id` with `id`, and `parent_name` with `name`, are one reading.
    pairs.sort_by_key(|pair| {
        (
            !is_first(pair),
            pair.iter().any(|&column| mentions(survey.name(column), "name title label")),
        )
    });
    if let Some(&pair) = pairs.first() {
        if let Some(&other) =
            pairs[1..].iter().find(|other| other[0] == pair[0] || other[1] == pair[1])
        {
            return Err(two_readings(survey, pair, other));
        }
        // In a history, the newest commit is the bottom.
        let is_history =
            is_first(&pair) && mentions(survey.name(pair[1]), "commit sha hash revision");
        return match role(pair[1]) {
            _ if pair == first || is_history => edges(first, Direction::Plain),
            Upstream if is_first(&pair) => edges(first, Direction::Leaning),
            _ => edges(pair, Direction::Shown),
        };
    }

    let arrows = with(Source).flat_map(|tail| with(Target).map(move |head| [tail, head]));
    let rank = |&[tail, head]: &[usize; 2]| {
        (survey.share(tail, head), is_plain(survey.name(tail)) && is_plain(survey.name(head)))
    };
    let arrow = arrows
        .rev()
        .max_by_key(rank)
        .filter(|pair| rank(pair).0 || rank(pair).1 && !survey.share(first[0], first[1]));
    // `toid` beside `id` is where a reach flows to.
    let onward = || {
        with(Target).find_map(|column| {
            Some([column, partner(survey, column).filter(|&own| survey.columns[own].is_key())?])
        })
    };
    match (arrow, onward()) {
        (Some(arrow), _) => edges(arrow, Direction::Arrow),
        (None, Some(pair)) if pair == first => edges(first, Direction::Plain),
        (None, Some(pair)) if is_first(&pair) => edges(first, Direction::Leaning),
        (None, Some(pair)) if !survey.share(first[0], first[1]) => edges(pair, Direction::Shown),
        _ => Ok(None),
    }
}

/// The column that has most of the values of this one, and names the rows.
pub(super) fn partner(survey: &Survey, column: usize) -> Option<usize> {
    let own = survey.columns[column].role;
    let rank = |&other: &usize| {
        let facts = &survey.columns[other];
        let within = survey.within(column, other).max(if facts.role == Role::Child {
            survey.within(other, column)
        } else {
            0
        });
        let is_node =
            facts.role == Role::Id || facts.role == Role::Child && is_plain(survey.name(other));
        (
            within >= 50,
            !is_index(survey, other),
            facts.is_key() || is_node,
            within / 10,
            is_node,
            usize::MAX - other,
        )
    };
    let others =
        (0..survey.columns.len()).filter(|&other| other != column && survey.share(column, other));
    // A column of parents lists nodes by chance, as does any column of small numbers.
    others
        .filter(|&other| {
            survey.columns[other].role != Role::Measure
                && (own == Role::Other || survey.columns[other].role != own)
        })
        .max_by_key(rank)
}

/// For `parent` or `child` above values that no other column has, as in a poset of two levels.
fn bare_partner(survey: &Survey, column: usize, first: [usize; 2]) -> Option<usize> {
    let name = survey.name(column);
    let is_sure = is_plain(name)
        && mentions(name, "parent child subcategory")
        && survey.columns[column].filled > 0;
    let with = |role| {
        (0..survey.columns.len()).find(|&other| {
            other != column && survey.columns[other].role == role && is_plain(survey.name(other))
        })
    };
    let beside = Some(first[usize::from(column == first[0])])
        .filter(|&other| first.contains(&column) && other < survey.columns.len());
    let is_level = named_levels(survey).len() > 2 && named_levels(survey).contains(&column);
    with(Role::Child).or(beside).or_else(|| with(Role::Id)).filter(|_| is_sure && !is_level)
}
