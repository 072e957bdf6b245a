//! Tables with a lower and an upper node on each row.

use super::choice::Direction;
use super::doubts;
use super::layout::Layout;
use super::survey::{Survey, unfloated};
use super::words::{Role, is_plain, mentions};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use posetbench_poset::Node;

/// `columns` are the lower and the upper, as far as `direction` vouches for that.
pub(super) fn read(
    survey: &Survey,
    columns: [usize; 2],
    direction: Direction,
    exported: bool,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (rows, options) = (survey.rows, survey.options);
    if columns[0] == columns[1] {
        return Err(Problem::new(format!(
            "`lower` and `upper` are both column {}; set both keys",
            columns[0] + 1
        )));
    }
    let mut layout = Layout::new(rows, columns);
    let is_telling =
        |&column: &usize| survey.columns.get(column).is_some_and(|facts| facts.role != Role::Other);
    let header = match survey.header {
        Some(row)
            if options.header.is_some()
                || direction == Direction::Given
                || columns != [0, 1]
                || columns.iter().all(is_telling) =>
        {
            Some(row)
        }
        _ if exported || options.header == Some(false) => None,
        known => layout
            .guess_header(rows, options, &mut notes.warnings)
            .or_else(|doubt| known.map(Some).ok_or(doubt))?,
    };
    header.into_iter().for_each(|row| layout.set_header(rows, row));
    if rows.spaced && options.lower.is_none() && options.upper.is_none() {
        doubts::refuse_split_names(rows, &layout)?;
    }

    let mut graph = build(survey, &layout, notes)?;
    let turned = [columns[1], columns[0]];
    if direction == Direction::Arrow && !options.reverse && graph.upside_down(false).is_some() {
        return Err(Problem::new(format!(
            "its arrows run together like rivers, so it can be read in two ways; set `{}` to put their ends at the bottom, or `{}`",
            survey.keys(turned),
            survey.keys(columns)
        )));
    }
    if direction == Direction::Leaning && !options.reverse && graph.upside_down(false).is_some() {
        graph.turn_over();
        layout.columns = turned;
    }
    if !exported {
        notes.warnings.extend(doubts::warnings(&graph, survey, &layout));
    }
    // `reverse` on the first two columns has always meant that the second is the lower.
    if direction == Direction::Shown && options.reverse && columns == [1, 0] {
        graph.turn_over();
        layout.columns = turned;
    }
    graph.other_way = (layout.columns != [0, 1])
        .then(|| format!("`{}`", survey.keys([layout.columns[1], layout.columns[0]])));
    notes.details.extend(layout.describe(rows));
    Ok(graph)
}

fn build(survey: &Survey, layout: &Layout, notes: &mut Notes) -> Result<Graph, Problem> {
    let (rows, options) = (survey.rows, survey.options);
    let data = || (layout.first..rows.len()).filter(|&row| !layout.repeats_header(rows, row));
    let all = |side: usize, holds: fn(&str) -> bool| {
        let mut cells = data()
            .map(|row| layout.cells(rows, row)[side])
            .filter(|cell| options.is_node(cell) && doubts::null_word(cell).is_none());
        cells.next().is_some_and(holds) && cells.all(holds)
    };
    let floated = [0, 1].map(|side| {
        all(side, |cell| unfloated(cell) != cell)
            && all(1 - side, |cell| cell.parse::<i64>().is_ok())
    });
    if floated.contains(&true) {
        notes.details.push(("ids", "whole numbers, written like 1.0 in one column".into()));
    }
    let titles = [0, 1].map(|side| title_column(survey, layout, side));

    let (mut graph, mut widest, mut loops) = (Graph::default(), 0, Vec::new());
    let mut titled: Vec<bool> = Vec::new();
    for row in data() {
        widest = widest.max(rows.width(row));
        let mut nodes = [None; 2];
        for (side, cell) in layout
            .cells(rows, row)
            .into_iter()
            .enumerate()
            .filter(|(_, cell)| options.is_node(cell))
        {
            if cell.contains('\n') {
                return Err(Problem::at(
                    rows.line(row),
                    format!("the name {} runs over several lines; close its quote", quoted(cell)),
                ));
            }
            let v = graph.node(if floated[side] { unfloated(cell) } else { cell })?;
            nodes[side] = Some(v);
            if let Some(title) =
                titles[side].map(|column| rows.cell(row, column)).filter(|title| !title.is_empty())
            {
                titled.resize(titled.len().max(v as usize + 1), false);
                if !std::mem::replace(&mut titled[v as usize], true) {
                    graph.set_title(v, title);
                }
            }
        }
        match nodes {
            [Some(lower), Some(upper)] if lower == upper => loops.push(lower),
            [Some(lower), Some(upper)] => graph.join(&[lower], &[upper])?,
            _ => {}
        }
    }
    keep_true_loops(&mut graph, &loops, notes)?;
    if widest == 0 {
        return Err(Problem::new(
            "it has a header but no rows; if that line is an edge, set header = false",
        ));
    }
    if !graph.has_edges() && (widest > 2 || layout.columns.iter().any(|&column| column >= 2)) {
        return Err(Problem::new(format!(
            "no row has both a lower and an upper node, and the widest has {widest} columns; check `lower`, `upper` and `delimiter`"
        )));
    }
    if let Some((line, word)) = rows.comments.iter().find(|(_, word)| graph.find(word).is_some()) {
        return Err(Problem::at(
            *line,
            format!(
                "this looks like a comment, but {} is a node elsewhere; put it in double quotes",
                quoted(word)
            ),
        ));
    }
    Ok(graph)
}

/// A root may be its own parent. Any other loop becomes an edge, and so is refused as a cycle.
fn keep_true_loops(graph: &mut Graph, loops: &[Node], notes: &mut Notes) -> Result<(), Problem> {
    if loops.is_empty() {
        return Ok(());
    }
    let degrees = graph.degrees();
    let are_ends = |side: usize| loops.iter().all(|&v| degrees[v as usize][side] == 0);
    if graph.has_edges() && (are_ends(1) || are_ends(0)) {
        notes.details.push((
            "own parent",
            format!("{}, read as a root", quoted(graph.labels().get(loops[0]))),
        ));
        return Ok(());
    }
    let inner = loops.iter().find(|&&v| degrees[v as usize][1] > 0).unwrap_or(&loops[0]);
    graph.join(&[*inner], &[*inner])
}

/// The column that says what the nodes of one side are called.
fn title_column(survey: &Survey, layout: &Layout, side: usize) -> Option<usize> {
    let role = |column: usize| survey.columns.get(column).map_or(Role::Other, |facts| facts.role);
    let (own, other) = (layout.columns[side], layout.columns[1 - side]);
    let is_pointer = |column| !matches!(role(column), Role::Id | Role::Other | Role::Name);
    // A plain `name` belongs to the node whose row it is; between two ends of an arrow, to the edge.
    let is_rows_own = is_pointer(other)
        && (!is_pointer(own) || role(own) == Role::Child && role(other) == Role::Parent)
        || !is_pointer(own)
            && survey.columns.get(own).is_some_and(|facts| facts.is_key())
            && side == 1
            && !is_pointer(other)
            && role(own) == Role::Id;
    let names = (0..survey.columns.len()).filter(|column| {
        !layout.columns.contains(column) && mentions(survey.name(*column), "name title label")
    });
    let fitting = names.filter(|&column| {
        if role(column) == Role::Name {
            is_rows_own
        } else {
            is_pointer(own) && role(column) == role(own)
        }
    });
    fitting.min_by_key(|&column| !is_plain(survey.name(column)))
}
