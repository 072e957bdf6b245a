//! Outlines: each line is a node, above the last one that is less deep.
//!
//! Depth comes from indentation, bullets, the branches that `tree` draws, or Markdown's headings.

use crate::cell::single_spaced;
use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, quoted};
use crate::graph::Graph;
use crate::nesting::{MAX_LEVELS, Nesting};
use crate::text::{indented_lines, start_of};
use rustc_hash::FxHashSet;

const BULLETS: &str = "-*+•◦▪‣·–●○■";
const BRANCHES: &str = "│├└┌┬─┃┣┗━╰|`+\\-";
/// Below every heading.
const BODY: usize = usize::MAX;

struct Item<'a> {
    /// The level of a heading, the indentation, and the number of bullets. Deeper is greater.
    depth: (usize, usize, usize),
    text: &'a str,
}

impl<'a> Item<'a> {
    fn new(line: &'a str) -> Self {
        let width = |prefix: &str| prefix.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        let rest = line.trim_start();
        let undrawn = line.trim_start_matches(|c: char| c.is_whitespace() || BRANCHES.contains(c));
        let drawing = &line[..line.len() - undrawn.len()];
        if let Some((at, fork)) =
            drawing.rmatch_indices(['├', '└', '┣', '┗', '╰', '|', '`', '+', '\\']).next()
            && (!fork.is_ascii() || matches!(drawing.get(at + 1..at + 3), Some("--" | "- ")))
        {
            let text = line[at + fork.len()..].trim_start_matches(['─', '━', '-', '┬']).trim();
            return Self { depth: (BODY, width(&line[..at]), 1), text };
        }
        let (mark, text) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let is_count = |mark: &str| {
            let letters = mark.trim_start_matches('(').strip_suffix(['.', ')']).unwrap_or_default();
            letters.parse::<u16>().is_ok() || mark.ends_with(')') && letters.len() == 1
        };
        let bullets = if mark.chars().all(|c| BULLETS.contains(c)) {
            mark.chars().count()
        } else {
            usize::from(is_count(mark))
        };
        let depth = (BODY, width(&line[..line.len() - rest.len()]), bullets);
        Self { depth, text: if bullets > 0 { text.trim() } else { rest } }
    }

    fn heading(line: &'a str) -> Option<Self> {
        let text = line.trim_start_matches('#');
        (text.len() < line.len() && text.starts_with(' ') && !text.trim().is_empty())
            .then(|| Self { depth: (line.len() - text.len(), 0, 0), text: text.trim() })
    }
}

/// Whether lines with `#` are headings. One at the top, or several of one level there, are comments.
pub(crate) fn has_headings(text: &str) -> bool {
    let mut levels = text.lines().filter_map(Item::heading).map(|item| item.depth);
    let mut later = text.lines().skip_while(|line| line.starts_with('#') || line.trim().is_empty());
    let all_bulleted = indented_lines(text)
        .all(|(_, line)| !line.starts_with(char::is_alphanumeric) || Item::new(line).depth.2 > 0);
    let any_bulleted = indented_lines(text).any(|(_, line)| Item::new(line).depth.2 > 0);
    let nested = levels.next().is_some_and(|first| levels.any(|level| level != first));
    all_bulleted && (nested || any_bulleted && later.any(|line| Item::heading(line).is_some()))
}

/// Whether the depth of the lines means more than their words, which it does not in a table that
/// is lined up.
pub(crate) fn is_outline(text: &str) -> bool {
    let lines = indented_lines(text).take(2000);
    let items = Vec::from_iter(lines.map(|(_, line)| Item::new(start_of(line))));
    let count = |holds: &dyn Fn(&Item) -> bool| items.iter().filter(|item| holds(item)).count();
    let deeper = count(&|item| item.depth > items[0].depth);
    if 2 * count(&|item| item.depth.2 > 0 && !item.text.is_empty()) >= items.len()
        && (deeper > 0 || has_headings(text))
    {
        // A table can have `-` for "no parent", and then some line has none.
        return count(&|item| item.text.contains('\t')) == 0;
    }
    if deeper == 0 || count(&|item| item.depth < items[0].depth) > 0 {
        return false;
    }
    // In a table of edges nearly every line has two cells, and the first ones come again.
    let mut seen = FxHashSet::default();
    let cells = |text| str::split(text, [' ', '\t', ',', ';', '|']).filter(|cell| !cell.is_empty());
    let firsts = items.iter().flat_map(|item| cells(item.text).take(2));
    let repeats = firsts.filter(|cell| !seen.insert(*cell)).count();
    let most = |count: usize| 10 * count >= 7 * items.len();
    let is_delimited = ",;\t".chars().any(|mark| most(count(&|item| item.text.contains(mark))));
    let is_paired = most(items.iter().filter(|item| cells(item.text).count() > 1).count());
    let is_regular = most(count(&|item| item.text.split_whitespace().count() == 2));
    let has_tabs = count(&|item| item.text.contains('\t')) > 0;
    let is_sparse = 5 * deeper < items.len();
    let recur = 2 * repeats >= items.len() && (is_regular || 4 * repeats >= 3 * items.len());
    !(is_delimited || is_paired && (has_tabs || is_sparse || recur))
}

pub(crate) fn parse(text: &str, notes: &mut Notes) -> Result<Graph, Problem> {
    let with_headings = has_headings(text);
    let meaning = if with_headings { "headings" } else { "comments" };
    notes.details.push(("lines with #", meaning.into()));
    let starts = |blank| indented_lines(text).find(|(_, line)| line.starts_with(blank));
    if let Some(((tabbed, _), (spaced, _))) = starts('\t').zip(starts(' ')) {
        let advice = "use one of them";
        bail_at!(
            tabbed,
            "this line is indented with a tab, and line {spaced} with spaces; {advice}"
        );
    }
    let is_drawn = text.contains("── ") || text.contains("`-- ");
    let mut tree = Nesting::default();
    let mut open: Vec<(Item, usize)> = Vec::new();
    for (number, line) in (1..).zip(text.lines().map(str::trim_end)) {
        let is_no_item =
            line.trim_start().starts_with('#') || is_ornament(line) || is_drawn && is_section(line);
        let heading = Item::heading(line).filter(|_| with_headings);
        let Some(item) = heading.or_else(|| (!is_no_item).then(|| Item::new(line))) else {
            continue;
        };
        let fail = |why: &str| Err(Problem::at(number, format!("{} {why}", quoted(line.trim()))));
        let last = open.last().map(|(last, _)| last.depth);
        if last.is_some_and(|last| last.2 > 0 && item.depth.2 == 0 && item.depth > last) {
            return fail("has no bullet; give it one, or join it to the line before");
        }
        let closed = open.partition_point(|(earlier, _)| earlier.depth < item.depth);
        // Headings may skip a level, and unindented text may follow a list.
        let is_aligned =
            |(earlier, _): &(Item, usize)| earlier.depth.1 == item.depth.1 || item.depth.0 < BODY;
        if open.get(closed).is_some_and(|sibling| !is_aligned(sibling)) {
            return fail("lines up with no line before it; indent it as its siblings are");
        }
        if closed >= MAX_LEVELS {
            return fail(&format!("is deeper than the limit of {MAX_LEVELS} levels"));
        }
        open.truncate(closed);
        let node = tree.add(open.last().map(|parent| parent.1), &single_spaced(item.text))?;
        open.push((item, node));
    }
    if tree.names.is_empty() { bail!("it holds no nodes") } else { tree.by_paths() }
}

/// A blank line, a rule, or the count that `tree` ends with.
fn is_ornament(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().take(5).collect();
    line.chars().all(|c| c.is_whitespace() || "-=*│|".contains(c))
        || matches!(words[..], [count, "directories," | "directory,", _, "files" | "file"] | [count, "directories"] if count.parse::<u64>().is_ok())
}

/// A heading between the branches of a drawn tree, such as Cargo's `[dev-dependencies]`.
fn is_section(line: &str) -> bool {
    let text = line.trim_start_matches(|c: char| c.is_whitespace() || "│|".contains(c));
    text.starts_with('[') && text.ends_with(']')
}
