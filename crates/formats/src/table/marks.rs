//! Cells at the ends of edges that are no names: marks for "no parent", and lists of several nodes.

use super::reading::Direction;
use super::sample::Sample;
use super::words::{Role, mentions};
use crate::cell::{NULL_WORDS, has_digit, is_null, is_placeholder, unfloated};
use crate::document::Notes;
use crate::error::quoted;
use crate::gaps::Verdict;
use crate::graph::Graph;

/// What tables write in place of the parent of a root.
const MARKS: [&str; 9] = ["0", "-1", "-9", "-99", "-999", "-9999", "-", "#", "."];
const ROWLESS: Verdict = Verdict::InDoubt("has no row of its own");

/// The nodes in a cell such as `b|c` or `['b', 'c']`.
pub(super) fn members<'a>(
    cell: &'a str,
    separator: Option<&'a str>,
) -> impl Iterator<Item = &'a str> {
    let listed = separator.map(|mark| cell.trim_matches(['[', ']', '{', '}']).split(mark));
    let listed = listed.into_iter().flatten().map(|part| part.trim().trim_matches(['\'', '"']));
    listed.chain(separator.is_none().then_some(cell))
}

/// A first reading of edges, in which to look for cells that are no names.
pub(super) struct Sides<'a> {
    pub sample: &'a Sample<'a>,
    pub graph: &'a Graph,
    /// For each node, whether it stood in each of the `columns`.
    pub sides: &'a [[bool; 2]],
    pub columns: [usize; 2],
    /// Which side is the lower after any reversal.
    pub low: usize,
    pub is_bare: bool,
}

impl<'a> Sides<'a> {
    /// Whether each row is about one node, and this side points to others.
    fn points(&self, side: usize) -> bool {
        let [parents, own] = [side, 1 - side].map(|side| self.sample.column(self.columns[side]));
        parents.zip(own).is_some_and(|(parents, own)| {
            let says_so = matches!(parents.role, Role::Parent | Role::Downstream);
            own.role != Role::Child
                && (says_so || own.is_key() && own.at < parents.at && !parents.is_key())
        })
    }

    /// The labels that stood on this side, or those that did not.
    fn labels(&self, side: usize, stood: bool) -> impl Iterator<Item = &'a str> {
        let all = self.graph.labels().iter().zip(self.sides);
        all.filter(move |own| own.1[side] == stood).map(|own| own.0)
    }

    pub fn marks(&self, direction: Direction) -> Vec<(&'a str, Verdict)> {
        let known = NULL_WORDS.into_iter().chain(MARKS).filter(|_| self.graph.has_edges());
        let may_ask = direction != Direction::Given;
        known
            .filter_map(|plain| self.known_mark(plain, may_ask))
            .chain(self.rowless(may_ask))
            .collect()
    }

    /// A value such as `NULL`, `-1` or `0` that stands on one side only, and looks like no other id.
    fn known_mark(&self, plain: &str, may_ask: bool) -> Option<(&'a str, Verdict)> {
        let (graph, sample) = (self.graph, self.sample);
        let v = graph.find(plain).or_else(|| graph.find(&format!("{plain}.0")))?;
        let (mark, stood) = (graph.labels().get(v), self.sides[v as usize]);
        let is_like = |label: &str| match plain {
            "0" => unfloated(label).len() < 3,
            "NA" => label.len() == 2 && label.bytes().all(|byte| byte.is_ascii_uppercase()),
            _ => !is_null(mark) && label.starts_with(['-', '#', '.']),
        };
        let stands_out = !graph.labels().iter().any(|label| label != mark && is_like(label));
        let points = self.points(usize::from(stood[1]));
        let is_gap = !self.is_bare
            && (stood[self.low] || is_null(mark) && sample.header.line.is_some() && mark != "NA");
        let verdict = match () {
            () if stood == [true; 2] => return None,
            () if is_gap && stands_out && (points || plain != "0") => Verdict::NoNode,
            () if is_gap && points && may_ask && !sample.options.reverse => ROWLESS,
            () if points || stands_out && graph.len() > 2 || is_null(mark) => Verdict::Node,
            () => return None,
        };
        Some((mark, verdict))
    }

    /// One parent has no row, although all other nodes have one. It may be a root that the table leaves out.
    fn rowless(&self, may_ask: bool) -> Option<(&'a str, Verdict)> {
        let (graph, sample, points) = (self.graph, self.sample, self.points(self.low));
        let (own, is_wide) = (sample.column(self.columns[1 - self.low])?, sample.columns.len() > 2);
        let [mark] = Vec::from_iter(self.labels(1 - self.low, false).take(2))[..] else {
            return None;
        };
        let has_rows = points || is_wide && own.is_key() && own.role != Role::Child;
        if !has_rows || is_null(mark) || MARKS.contains(&unfloated(mark)) {
            return None;
        }
        let look = |label: &str| {
            (has_digit(label), has_digit(label) || label.contains(char::is_lowercase))
        };
        let is_odd = graph.labels().iter().filter(|label| look(label) == look(mark)).count() == 1
            && graph.len() > 3;
        let is_nines = mark.len() > 2 && mark.bytes().all(|byte| byte == b'9');
        let is_known = is_placeholder(mark) || is_nines;
        let is_lone = points && graph.degrees()[graph.find(mark)? as usize][self.low] == 1;
        // With no header it may be a list of edges, in which no root has a row.
        let is_table = sample.header.line.is_some();
        let verdict = match () {
            () if is_table && (is_odd && is_known || is_nines && graph.len() < 100) => {
                Verdict::NoNode
            }
            () if is_table && may_ask && (is_known || is_odd && is_lone) => ROWLESS,
            () if is_known || is_odd && !self.is_bare || is_table && is_lone && is_wide => {
                Verdict::Node
            }
            () => return None,
        };
        Some((mark, verdict))
    }

    /// What parts a cell that has no row of its own, but whose parts are all nodes.
    pub fn separator(&self, notes: &mut Notes) -> Option<String> {
        let (graph, header) = (self.graph, self.sample.header);
        let lists_children = mentions(header.name(self.columns[1 - self.low]), "children");
        let side = if lists_children { 1 - self.low } else { self.low };
        let is_list = |label: &str, mark| {
            let mut parts = members(label, Some(mark)).peekable();
            parts.peek().is_some_and(|first| first.len() < label.len() && !first.is_empty())
                && parts.all(|part| graph.find(part).is_some())
        };
        let parted = |label| {
            let marks =
                ["|", ";", ",", " ", "/", "+"].into_iter().filter(|mark| is_list(label, mark));
            Some(label).zip(marks.max_by_key(|&mark| (label.contains(mark), mark == ",")))
        };
        let may_list = |label: &&str| label.contains(['|', ';', ',', ' ', '/', '+', '[']);
        let (label, mark) = self.labels(1 - side, false).filter(may_list).find_map(parted)?;
        let (label, is_table) = (quoted(label), self.points(side) || header.line.is_some());
        if is_table && !self.labels(1 - side, true).any(|label| label.contains(mark)) {
            let how = format!("`{mark}`, between the nodes of a cell such as {label}");
            notes.details.push(("separator", how));
            return Some(mark.into());
        }
        let advice = format!("if it lists several, set ⟨separator = \"{mark}\"⟩");
        notes.warnings.push(format!("{label} is read as one node; {advice}"));
        None
    }
}
