//! Cells that are no names: marks for "no parent" or "no level", and lists of several nodes.

use super::reading::Direction;
use super::sample::Sample;
use super::words::{Role, mentions};
use crate::cell::{NULL_WORDS, has_digit, is_null, is_placeholder, unfloated};
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::options::ReadOptions;

/// What tables write in place of the parent of a root.
const MARKS: [&str; 9] = ["0", "-1", "-9", "-99", "-999", "-9999", "-", "#", "."];

const ROWLESS: &str = "has no row of its own";

fn taken_for_none(mark: &str) -> String {
    format!("{} is taken to mean \"no node\"; if it is a node, set ⟨none = \"\"⟩", quoted(mark))
}

pub(super) fn keep_as_a_node(mark: &str, notes: &mut Notes) {
    let setting = mark.escape_default();
    notes.doubted = Some(mark.into());
    notes.warnings.push(format!(
        "{} is read as a node; if it means \"no node\", set ⟨none = \"{setting}\"⟩",
        quoted(mark)
    ));
}

fn in_doubt(mark: &str, sign: &str, options: &ReadOptions) -> Problem {
    let offer = |none: &str| ReadOptions { none: vec![none.into()], ..options.clone() };
    Problem::new(format!("{} {sign}, so it may be a node or mean \"no node\"", quoted(mark)))
        .offering([mark, ""].map(offer))
}

/// A graph, and for each node whether it stood in the lower column and in the upper.
pub(super) type Built = (Graph, Vec<[bool; 2]>);

/// The nodes in a cell such as `b|c` or `['b', 'c']`.
pub(super) fn members<'a>(
    cell: &'a str,
    separator: Option<&'a str>,
) -> impl Iterator<Item = &'a str> {
    let listed = separator.map(|mark| cell.trim_matches(['[', ']', '{', '}']).split(mark));
    let listed = listed.into_iter().flatten().map(|part| part.trim().trim_matches(['\'', '"']));
    listed.chain(separator.is_none().then_some(cell))
}

/// A first reading, in which to look for cells that are no names.
pub(super) struct Sides<'a> {
    pub sample: &'a Sample<'a>,
    pub built: &'a Built,
    pub columns: [usize; 2],
    /// Which side is the lower after any reversal, and which the upper.
    pub low: usize,
    pub high: usize,
    pub is_bare: bool,
}

impl Sides<'_> {
    /// Whether each row is about one node, and this side points to others.
    fn points(&self, side: usize) -> bool {
        let (Some(parents), Some(own)) =
            (self.sample.column(self.columns[side]), self.sample.column(self.columns[1 - side]))
        else {
            return false;
        };
        let says_so = matches!(parents.role, Role::Parent | Role::Downstream);
        own.role != Role::Child
            && (says_so || own.is_key() && own.at < parents.at && !parents.is_key())
    }

    /// Values such as `NULL`, `-1` or `0` that stand on one side only, and look like no other id.
    pub fn marks_of_no_node(
        &self,
        direction: Direction,
        notes: &mut Notes,
    ) -> Result<Vec<String>, Problem> {
        let ((graph, sides), options, mut none) = (self.built, self.sample.options, Vec::new());
        for plain in NULL_WORDS
            .into_iter()
            .chain(MARKS)
            .filter(|_| options.none.is_empty() && graph.has_edges())
        {
            let node = graph.find(plain).or_else(|| graph.find(&format!("{plain}.0")));
            let Some(v) = node.filter(|&v| sides[v as usize] != [true; 2]) else { continue };
            let (mark, stood) = (graph.labels().get(v), sides[v as usize]);
            let is_like = |label: &str| match plain {
                "0" => unfloated(label).len() < 3,
                "NA" => label.len() == 2 && label.bytes().all(|byte| byte.is_ascii_uppercase()),
                _ => !is_null(mark) && label.starts_with(['-', '#', '.']),
            };
            let stands_out = !graph.labels().iter().any(|label| label != mark && is_like(label));
            let points = self.points(usize::from(stood[1]));
            let is_gap = !self.is_bare
                && (stood[self.low]
                    || is_null(mark) && self.sample.header.line.is_some() && mark != "NA");
            if is_gap && stands_out && (points || plain != "0") {
                notes.warnings.push(taken_for_none(mark));
                none.push(mark.into());
            } else if is_gap && points && direction != Direction::Given && !options.reverse {
                return Err(in_doubt(mark, ROWLESS, options));
            } else if points || stands_out && graph.len() > 2 || is_null(mark) {
                keep_as_a_node(mark, notes);
            }
        }
        let has_rows = self.points(self.low)
            || self.sample.columns.len() > 2
                && self
                    .sample
                    .column(self.columns[self.high])
                    .is_some_and(|own| own.is_key() && own.role != Role::Child);
        if has_rows && none.is_empty() && options.none.is_empty() {
            self.rowless(direction, notes)
        } else {
            Ok(none)
        }
    }

    /// One parent has no row, although all other nodes have one. It may be a root that the table leaves out.
    fn rowless(&self, direction: Direction, notes: &mut Notes) -> Result<Vec<String>, Problem> {
        let ((graph, sides), options) = (self.built, self.sample.options);
        let mut rowless = (0..).zip(sides).filter(|own| !own.1[self.high]);
        let (Some((v, _)), None) = (rowless.next(), rowless.next()) else {
            return Ok(Vec::new());
        };
        let mark = graph.labels().get(v);
        let is_shouted = |label: &str| !label.contains(char::is_lowercase);
        let is_like = |label: &str| {
            has_digit(label) == has_digit(mark)
                && (has_digit(mark) || is_shouted(label) == is_shouted(mark))
        };
        let is_odd =
            graph.labels().iter().filter(|label| is_like(label)).count() == 1 && graph.len() > 3;
        let is_nines = mark.len() > 2 && mark.bytes().all(|byte| byte == b'9');
        let is_lone = self.points(self.low) && graph.degrees()[v as usize][self.low] == 1;
        if is_null(mark) || MARKS.contains(&unfloated(mark)) {
            return Ok(Vec::new());
        } else if self.sample.header.line.is_none() {
            // It may be a list of edges, in which no root has a row.
            if is_placeholder(mark) || is_nines || is_odd && !self.is_bare {
                keep_as_a_node(mark, notes);
            }
        } else if is_odd && (is_placeholder(mark) || is_nines) || is_nines && graph.len() < 100 {
            notes.warnings.push(taken_for_none(mark));
            return Ok(vec![mark.into()]);
        } else if direction != Direction::Given
            && (is_placeholder(mark) || is_nines || is_odd && is_lone)
        {
            return Err(in_doubt(mark, ROWLESS, options));
        } else if is_odd || is_placeholder(mark) || is_lone && self.sample.columns.len() > 2 {
            keep_as_a_node(mark, notes);
        }
        Ok(Vec::new())
    }

    /// What parts a cell that has no row of its own, but whose parts are all nodes.
    pub fn separator(&self, notes: &mut Notes) -> Option<String> {
        let (graph, sides) = self.built;
        let lists_children = mentions(self.sample.header.name(self.columns[self.high]), "children");
        let side = if lists_children { self.high } else { self.low };
        let labels = |is_own: bool| {
            graph
                .labels()
                .iter()
                .zip(sides)
                .filter(move |own| own.1[1 - side] == is_own)
                .map(|own| own.0)
        };
        let is_list = |label: &str, mark| {
            let mut parts = members(label, Some(mark)).peekable();
            parts.peek().is_some_and(|first| first.len() < label.len() && !first.is_empty())
                && parts.all(|part| graph.find(part).is_some())
        };
        let marks = ["|", ";", ",", " ", "/", "+"];
        let (label, mark) = labels(false)
            .filter(|label| label.contains(['|', ';', ',', ' ', '/', '+', '[']))
            .find_map(|label| {
                Some((
                    label,
                    marks
                        .into_iter()
                        .filter(|mark| is_list(label, mark))
                        .max_by_key(|&mark| (label.contains(mark), mark == ","))?,
                ))
            })?;
        let is_sure = (lists_children || self.points(side) || self.sample.header.line.is_some())
            && !labels(true).any(|own| own.contains(mark));
        if is_sure {
            notes.details.push((
                "separator",
                format!("`{mark}`, between the nodes of a cell such as {}", quoted(label)),
            ));
        } else {
            notes.warnings.push(format!(
                "{} is read as one node; if it lists several, set ⟨separator = \"{mark}\"⟩",
                quoted(label)
            ));
        }
        is_sure.then(|| mark.into())
    }
}

/// The values that only fill the levels after the end of a short path.
pub(super) fn fillers(
    sample: &Sample,
    columns: &[usize],
    notes: &mut Notes,
) -> Result<Vec<String>, Problem> {
    let (rows, sampled, mut found) = (sample.rows, &sample.sampled, Vec::new());
    // For each value: the rows that have it, those with another value above it, and those that have it twice.
    let mut counts = std::collections::BTreeMap::<&str, [usize; 3]>::new();
    for row in sampled.clone().filter(|_| sample.options.none.is_empty()) {
        let cells = Vec::from_iter(
            columns.iter().map(|&at| rows.cell(row, at)).filter(|cell| !cell.is_empty()),
        );
        for (at, &cell) in cells.iter().enumerate().filter(|own| !cells[..own.0].contains(own.1)) {
            let (above, own) = (&cells[at + 1..], counts.entry(cell).or_default());
            let signs =
                [true, above.iter().any(|&other| other != cell), at > 0 && above.contains(&cell)];
            own.iter_mut().zip(signs).for_each(|(count, holds)| *count += usize::from(holds));
        }
    }
    for (value, [having, inner, twice]) in counts {
        // A missing rank comes often, and mostly has nothing above it. `NA` may also be North America.
        if is_placeholder(value) && having + twice > 1 && 2 * inner < having {
            notes.warnings.push(taken_for_none(value));
            found.push(value.into());
        } else if is_placeholder(value) && (inner == 0 || is_null(value)) {
            keep_as_a_node(value, notes);
        } else if inner == 0 && twice > 0 && having > twice.max(2) && 4 * having > sampled.len() {
            return Err(in_doubt(
                value,
                &format!("fills the ends of {having} paths"),
                sample.options,
            ));
        } else if inner == 0 && twice > 0 && having > twice {
            keep_as_a_node(value, notes);
        }
    }
    Ok(found)
}
