//! Which columns hold the hierarchy, and in what way. Nothing is taken without evidence.

use super::by_cells::{as_two_levels, by_cells};
use super::by_words::by_words;
use super::shapes;
use super::survey::Survey;
use super::words::{self, Role};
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
    if levels == [first[1], first[0]] {
        return sure(Reading::Edges([first[1], first[0]], Direction::Shown));
    }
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

pub(super) fn named_levels(survey: &Survey) -> Vec<usize> {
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

pub(super) fn two_readings(survey: &Survey, one: [usize; 2], other: [usize; 2]) -> Problem {
    Problem::new(format!(
        "it can be read in two ways; set `{}`, or `{}`",
        survey.keys(one),
        survey.keys(other)
    ))
}

fn lone_nodes(survey: &Survey, first: [usize; 2], only_edges: bool) -> Result<Choice, Problem> {
    let is_word = |cell: &str| cell.chars().all(|c| c.is_alphanumeric() || "_-. ".contains(c));
    if only_edges || !survey.rows.unordered && survey.cells(survey.sample(), first[0]).all(is_word)
    {
        return Ok((Reading::Edges(first, Direction::Plain), None));
    }
    Err(Problem::new(
        "it is in no format that is read: it has one column, which holds no paths. Set `format`, `delimiter` or \
         `separator`; format = \"edges\" makes each line a lone node",
    ))
}
