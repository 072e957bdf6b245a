//! Reading a lower and an upper node from each row.

use super::marks::{Sides, members};
use super::reading::{Direction, Reading};
use super::sample::{Facts, Sample};
use super::words::{Role, is_plain, mentions};
use crate::cell::{is_number, unfloated};
use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, quoted};
use crate::gaps::settle;
use crate::graph::Graph;
use crate::options::ReadOptions;

pub(super) fn read(
    sample: &Sample,
    mut columns: [usize; 2],
    direction: Direction,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (options, header) = (sample.options, sample.header);
    // `reverse` on the first two columns has always meant that the second is the lower.
    if options.reverse && direction == Direction::Shown && columns == [1, 0] {
        columns = [0, 1];
    }
    let (mut graph, sides) = build(sample, columns, options, notes)?;
    let is_bare =
        header.line.is_none() && sample.columns.len() <= 2 && direction == Direction::Assumed;
    if !options.reverse && !is_bare && graph.upside_down(false).is_some() {
        if direction == Direction::Leaning {
            return read(sample, [columns[1], columns[0]], Direction::Shown, notes);
        } else if direction == Direction::Assumed && graph.converges() {
            let why = "its edges run together like rivers, and nothing says which end is the root";
            return Err(
                Problem::new(why).offering(Reading::Edges(columns, direction).offers(sample))
            );
        }
    }
    if !notes.is_exported {
        let low = usize::from(options.reverse);
        let view = Sides { sample, graph: &graph, sides: &sides, columns, low, is_bare };
        let mut again = settle(view.marks(direction), options, notes)?;
        if let Some(mark) = view.separator(notes) {
            again.get_or_insert(options.clone()).separator = Some(mark);
        }
        if let Some(options) = again {
            graph = build(sample, columns, &options, &mut Notes::default())?.0;
        }
    }
    let [lower, upper] = columns.map(|at| header.describe(at));
    let [below, above] = if options.reverse { [&upper, &lower] } else { [&lower, &upper] };
    notes.reading = format!("{below} is below {above}");
    notes.details.extend([("lower", lower), ("upper", upper)]);
    let [lower, upper] = columns.map(|at| header.key(at).value());
    graph.other_way =
        (columns != [0, 1]).then(|| format!("⟨lower = {upper}⟩ with ⟨upper = {lower}⟩"));
    Ok(graph)
}

/// The graph, and for each node whether it stood in each column.
fn build(
    sample: &Sample,
    columns: [usize; 2],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Graph, Vec<[bool; 2]>), Problem> {
    let rows = sample.rows;
    let [lower, upper] = columns.map(|at| sample.column(at));
    let is_whole =
        |column: &Facts| column.is_numeric && !column.has_fractions && !column.is_floated;
    let floated = [(lower, upper), (upper, lower)]
        .map(|(own, other)| own.is_some_and(|own| own.is_floated) && other.is_some_and(is_whole));
    let titles = [0, 1].map(|side| title_column(sample, columns[side], columns[1 - side]));
    let (mut graph, mut sides, mut loops) = (Graph::default(), Vec::<[bool; 2]>::new(), Vec::new());
    let (width, mut ends) = (rows.typical_width(), [Vec::new(), Vec::new()]);
    let mut comments =
        Vec::from_iter(rows.comments.iter().map(|row| (row.line, row.cell(0).to_owned())));
    let (mut is_ragged, mut wordy, mut stray) = (false, None, None);
    sample.each(&columns, notes, |row| {
        if row.is_comment {
            comments.extend((comments.len() < 10_000).then(|| (row.line, row.cell(0).into())));
            return Ok(());
        }
        is_ragged |= row.cells.len() > 1 && row.cells.len() != width;
        let (first, third) = (row.cell(0), row.cell(2));
        let is_word =
            rows.spaced && row.cells.len() > 2 && !third.starts_with('{') && !is_number(third);
        wordy = wordy.or(is_word.then_some(row.line));
        let is_alone =
            row.cells.len() == 1 && width > 1 && (!rows.spaced || first.ends_with([',', ';']));
        if is_alone && first.contains([' ', '\t', ',', ';']) && stray.is_none() {
            let what = format!("{} on line {} is read as a node", quoted(first), row.line);
            stray = Some(what + "; remove that line if it is none");
        }
        for (side, nodes) in ends.iter_mut().enumerate() {
            let cell = row.cell(columns[side]);
            if cell.contains('\n') {
                let name = quoted(cell);
                bail_at!(row.line, "the name {name} runs over several lines; close its quote");
            }
            nodes.clear();
            let labels = members(cell, options.separator.as_deref());
            for label in labels.filter(|label| options.is_node(label)) {
                let v = graph.node(if floated[side] { unfloated(label) } else { label })?;
                sides.resize(graph.len(), [false; 2]);
                if !std::mem::replace(&mut sides[v as usize][side], true) && label == cell {
                    titles[side].into_iter().for_each(|at| graph.set_title(v, row.cell(at)));
                }
                nodes.push(v);
            }
        }
        if ends[0].len() == 1 && ends[0] == ends[1] {
            loops.extend((loops.last() != Some(&ends[0][0])).then_some(ends[0][0]));
            return Ok(());
        }
        graph.join(&ends[0], &ends[1])
    })?;
    let has_keys = options.lower.is_some() || options.upper.is_some();
    if let Some(line) = wordy.filter(|_| is_ragged && !has_keys) {
        let advice = "put names with spaces in double quotes, or set ⟨lower⟩ and ⟨upper⟩ if the rest are extra columns";
        bail_at!(line, "rows differ in their number of words; {advice}");
    }
    if let Some((line, word)) =
        comments.iter().find(|comment| comment.1.len() > 1 && graph.find(&comment.1).is_some())
    {
        let why = format!("this looks like a comment, but {} is a node elsewhere", quoted(word));
        bail_at!(*line, "{why}; put it in double quotes");
    }
    graph.join_inner_loops(&loops)?;
    if !graph.has_edges() && (width > 2 || columns.iter().any(|&at| at >= 2)) {
        bail!("no row has both a lower and an upper node; check ⟨lower⟩, ⟨upper⟩ and ⟨delimiter⟩");
    }
    notes.warnings.extend(stray);
    Ok((graph, sides))
}

/// The column that says what the nodes of `own` are called. Between the ends of an arrow, `name` is the edge's.
fn title_column(sample: &Sample, own: usize, other: usize) -> Option<usize> {
    let (own, other) = (sample.column(own)?, sample.column(other)?);
    let is_pointer = |column: &Facts| !matches!(column.role, Role::Id | Role::Other | Role::Name);
    let has_row = if is_pointer(other) {
        !is_pointer(own) || other.role == Role::Parent
    } else {
        own.role == Role::Id && own.is_key()
    };
    let fits = |column: &&Facts| {
        if column.role == Role::Name { has_row } else { is_pointer(own) && column.role == own.role }
    };
    let names = sample.columns.iter().filter(|column| {
        ![own.at, other.at].contains(&column.at) && mentions(column.name, "name title label")
    });
    names.filter(fits).min_by_key(|column| !is_plain(column.name)).map(|column| column.at)
}
