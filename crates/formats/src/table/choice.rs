//! Which columns hold the hierarchy, and in what way. Nothing is taken without evidence.

use super::heading::is_counter;
use super::shapes;
use super::survey::Survey;
use super::words::{self, Role, is_plain, mentions};
use crate::error::Problem;
use crate::options::Format;
use crate::paths::{self, SEPARATORS};

pub(super) enum Reading {
    /// The lower and the upper column.
    Edges([usize; 2], Direction),
    Levels(Vec<usize>),
    /// A column, and the separator in it.
    Paths(usize, String),
}

/// How sure it is which of two columns is the lower.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    /// The keys say so, or the words `lower` and `upper` do.
    Given,
    /// The header's words say so, or a root that is its own parent does.
    Shown,
    /// It is the first column.
    Plain,
    /// It is the first column, but the words lean the other way; so the shape decides.
    Leaning,
    /// It is the tail of an arrow in later columns, which is right unless the shape says otherwise.
    Arrow,
}

/// A reading, and a warning if it rests on the cells alone.
pub(super) type Choice = (Reading, Option<String>);

pub(super) fn choose(survey: &Survey) -> Result<Choice, Problem> {
    let usable: Vec<usize> =
        (0..survey.columns.len()).filter(|&column| !is_index(survey, column)).collect();
    let (format, sure) = (survey.options.format, |reading| Ok((reading, None)));
    if format == Some(Format::Levels) {
        let named = named_levels(survey);
        return sure(Reading::Levels(if named.len() > 1 { named } else { usable }));
    }
    let only_edges = format == Some(Format::Edges);
    let path_column = || paths_in(survey, &usable).filter(|_| !only_edges);
    if let Some(reading) = path_column()
        .filter(|_| survey.options.separator.is_some() || format == Some(Format::Paths))
    {
        return sure(reading);
    }
    // A margin of empty columns is no part of the table.
    let mut filled = usable.iter().copied().skip_while(|&column| {
        usable.len() > 2 && survey.columns[column].filled == 0 && survey.name(column).is_empty()
    });
    let first = [filled.next().unwrap_or(0), filled.next().unwrap_or(usable.len().max(1))];
    if let Some(reading) = by_words(survey, &usable, first)? {
        return sure(reading);
    }
    if first[1] >= survey.columns.len() {
        return path_column().map_or_else(|| lone_nodes(survey, first, only_edges), sure);
    }
    let levels = named_levels(survey);
    if levels.len() > 2 || levels.len() == 2 && levels != first {
        let doubt = format!(
            "its header names levels, which `levels = [{}]` would read",
            listed(survey, &levels)
        );
        return if only_edges {
            Ok((Reading::Edges(first, Direction::Plain), Some(doubt)))
        } else {
            sure(Reading::Levels(levels))
        };
    }
    if !only_edges {
        shapes::refuse_other_tables(survey, first)?;
    }
    let levels = shapes::levels(survey, &usable).filter(|_| !only_edges);
    let [a, b] = first;
    let is_attribute = |column: usize, other: usize| {
        let role = survey.columns[column].role;
        matches!(role, Role::Name | Role::Path | Role::Measure)
            && role != survey.columns[other].role
            && survey.columns[other].role == Role::Id
            || role == Role::Measure
                && survey.columns[column].is_numeric()
                && usable.len() > 2
                && levels.is_none()
                && named_levels(survey).len() < 2
    };
    let names_no_nodes = is_attribute(a, b) || is_attribute(b, a);
    if !names_no_nodes && levels.is_none() && survey.share(a, b) {
        let own_parent =
            survey.sample().any(|row| survey.rows.cell(row, a) == survey.rows.cell(row, b))
                && survey.points_to(b, a);
        return sure(if own_parent {
            Reading::Edges([b, a], Direction::Shown)
        } else {
            Reading::Edges(first, Direction::Plain)
        });
    }
    if let Some(levels) = levels {
        let guess = format!(
            "its columns nest, so they are read as levels; set `levels = [{}]` to say so, or `{}` for edges",
            listed(survey, &levels),
            survey.keys(first)
        );
        return Ok((Reading::Levels(levels), Some(guess)));
    }
    if let Some(reading) = path_column() {
        return sure(reading);
    }
    let two_levels = if names_no_nodes {
        Err("hold a node and something about it")
    } else {
        as_two_levels(survey, &usable, first)
    };
    match (by_cells(survey, &usable, first, two_levels.is_ok())?, two_levels) {
        (Some(choice), _) => Ok(choice),
        (None, Ok(doubt)) => {
            Ok((Reading::Edges(first, Direction::Plain), doubt.filter(|_| !only_edges)))
        }
        (None, Err(_)) if only_edges => sure(Reading::Edges(first, Direction::Plain)),
        (None, Err(why)) => Err(Problem::new(format!(
            "it shows no hierarchy: no two columns share nodes, and columns {} and {} {why}. Set `lower` and `upper` to \
             the columns of each edge, `levels` to a column for each level, or `paths` to a column of paths",
            a + 1,
            b + 1
        ))),
    }
}

fn listed(survey: &Survey, columns: &[usize]) -> String {
    columns.iter().map(|&column| survey.value(column)).collect::<Vec<_>>().join(", ")
}

/// The numbers of the rows, as pandas and R write them.
pub(super) fn is_index(survey: &Survey, column: usize) -> bool {
    let (name, facts) = (survey.name(column), &survey.columns[column]);
    let is_unnamed = name.starts_with("Unnamed: ")
        || column == 0 && ["", "index", "X", "...1", "row.names", "level_0"].contains(&name);
    survey.header.is_some()
        && survey.columns.len() > 2
        && is_unnamed
        && column < 3
        && facts.is_numeric()
        && facts.distinct == facts.filled
}

fn named_levels(survey: &Survey) -> Vec<usize> {
    let mut levels = words::levels(
        &(0..survey.columns.len()).map(|column| survey.name(column)).collect::<Vec<_>>(),
    );
    // Words such as `class` and `order` have other uses, in which the columns do not nest.
    let is_numbered =
        levels.iter().all(|&column| survey.name(column).contains(|c: char| c.is_ascii_digit()));
    let fits = |pair: &[usize]| {
        survey.nests(pair[0], pair[1])
            || !survey.nests(pair[1], pair[0]) && !survey.columns[pair[1]].is_numeric()
    };
    if !is_numbered && !levels.windows(2).all(fits) {
        levels.clear();
    }
    levels
}

pub(super) fn separator_in(
    survey: &Survey,
    column: usize,
    separator: &str,
    expected: bool,
) -> bool {
    let is_there =
        4 * survey.cells(survey.sample(), column).filter(|cell| cell.contains(separator)).count()
            >= survey.columns[column].filled;
    is_there
        && paths::is_separator(
            &survey.cells(survey.data(), column).collect::<Vec<_>>(),
            separator,
            expected,
        )
}

fn paths_in(survey: &Survey, usable: &[usize]) -> Option<Reading> {
    let given = survey.options.separator.as_deref();
    let holds = |separator: &str, column: usize| {
        let facts = &survey.columns[column];
        // 1, 1.5 and 2 may be weights, but not in a column that leads the table or says `code`.
        let may_be_codes = column == usable[0] || matches!(facts.role, Role::Id | Role::Path);
        let expected = facts.role == Role::Path || usable.len() == 1 || given.is_some();
        (may_be_codes || !facts.is_numeric())
            && facts.role != Role::Measure
            && separator_in(survey, column, separator, expected)
    };
    let separators = if given.is_some() { given.as_slice() } else { &SEPARATORS };
    separators.iter().find_map(|&separator| {
        Some(Reading::Paths(
            *usable.iter().find(|&&column| holds(separator, column))?,
            separator.into(),
        ))
    })
}

/// The pair that the header names, if it does.
fn by_words(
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

fn two_readings(survey: &Survey, one: [usize; 2], other: [usize; 2]) -> Problem {
    Problem::new(format!(
        "it can be read in two ways; set `{}`, or `{}`",
        survey.keys(one),
        survey.keys(other)
    ))
}

/// Other columns than the first two that share nodes, where no word points to them.
fn by_cells(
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
fn as_two_levels(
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
    if (2 * lower.fractions > lower.filled) != (2 * upper.fractions > upper.filled) {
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

fn lone_nodes(survey: &Survey, first: [usize; 2], only_edges: bool) -> Result<Choice, Problem> {
    let is_word = |cell: &str| cell.chars().all(|c| c.is_alphanumeric() || "_-. ".contains(c));
    if only_edges || survey.cells(survey.sample(), first[0]).all(is_word) {
        return Ok((Reading::Edges(first, Direction::Plain), None));
    }
    Err(Problem::new(
        "it is in no format that is read: it has one column, which holds no paths. Set `format`, `delimiter` or \
         `separator`; format = \"edges\" makes each line a lone node",
    ))
}
