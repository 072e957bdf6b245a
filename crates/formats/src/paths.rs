//! Paths such as `Animals > Birds > Owls`, `src/lib.rs` or `1.2.3`. A node's label is its whole path.

use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::nesting::MAX_LEVELS;
use crate::options::ReadOptions;
use crate::text::content_lines;
use posetbench_poset::Node;
use rustc_hash::FxHashSet;

pub(crate) const ARROW: &str = " > ";
/// In the order in which they are tried.
pub(crate) const SEPARATORS: [&str; 15] =
    [ARROW, " >> ", " » ", " › ", " -> ", " / ", "::", ">", "/", "\\", "|", ";", ".", ":", "-"];

/// Whether `separator` parts these texts into levels. Numbers, dates and addresses have such
/// characters too, so unless paths are `expected`, the paths one level down must be there as well.
pub(crate) fn is_separator(texts: &[&str], separator: &str, expected: bool) -> bool {
    let trimmed = |text| trim(text, separator);
    let below: Vec<&str> = texts
        .iter()
        .filter_map(|text| Some(trimmed(text).rsplit_once(separator)?.0.trim()))
        .collect();
    if below.is_empty() || 4 * below.len() < texts.len() {
        return false;
    }
    let is_shared = || below.iter().collect::<FxHashSet<_>>().len() < below.len();
    let is_weak = [".", ":", "-"].contains(&separator);
    let is_deep = || 2 * below.iter().filter(|path| path.contains(separator)).count() > below.len();
    if separator == ARROW || expected && is_shared() && (!is_weak || separator != "-" && is_deep())
    {
        return true;
    }
    let all: FxHashSet<&str> = texts.iter().map(|text| trimmed(text)).collect();
    2 * below.iter().filter(|path| all.contains(*path)).count() >= below.len()
        && (expected || 10 * all.len() >= 9 * texts.len())
}

fn trim<'a>(path: &'a str, separator: &str) -> &'a str {
    let path = path.strip_prefix(separator).unwrap_or(path);
    path.strip_suffix(separator).unwrap_or(path).trim()
}

/// Adds a path and all below it. Returns its node, or says what is wrong with it.
pub(crate) fn add(graph: &mut Graph, path: &str, separator: &str) -> Result<Node, String> {
    let spaced = path.split_whitespace().collect::<Vec<_>>().join(" ");
    let whole =
        if separator == ARROW { format!(" {spaced} ") } else { trim(&spaced, separator).into() };
    let names: Vec<&str> = whole.split(separator).map(str::trim).take(MAX_LEVELS + 1).collect();
    if names.iter().any(|name| name.is_empty() || separator == ARROW && name.starts_with("> ")) {
        return Err(format!(
            "a level of the path is empty; remove the extra {}",
            quoted(separator.trim())
        ));
    }
    add_levels(graph, &names, if separator == ">" { ARROW } else { separator })
}

pub(crate) fn add_levels(
    graph: &mut Graph,
    names: &[&str],
    separator: &str,
) -> Result<Node, String> {
    if names.len() > MAX_LEVELS {
        return Err(format!("the path has more levels than the limit of {MAX_LEVELS}"));
    }
    let (mut path, mut below) = (String::new(), None);
    for name in names {
        path.extend([if below.is_some() { separator } else { "" }, name]);
        let known = graph.labels().count();
        let v = graph.node(&path).map_err(|problem| problem.message)?;
        if v == known {
            graph.join(below.as_slice(), &[v]).map_err(|problem| problem.message)?;
        }
        below = Some(v);
    }
    below.ok_or_else(|| "the path is empty".into())
}

/// Whether each line is one path, and not a row of cells.
pub(crate) fn is_list(lines: &[&str], options: &ReadOptions) -> bool {
    let outside_quotes = |line: &str| line.split('"').step_by(2).collect::<String>();
    let lines: Vec<String> = lines.iter().map(|line| outside_quotes(line)).collect();
    let most = |holds: &dyn Fn(&str) -> bool| {
        10 * lines.iter().filter(|line| holds(line)).count() >= 9 * lines.len()
    };
    let is_delimiter = |mark: char| {
        let mut counts: Vec<_> = lines.iter().map(|line| line.matches(mark).count()).collect();
        counts.sort_unstable();
        let typical = counts[counts.len() / 2];
        // A root with a comma in its name has the same text before that on all its lines.
        let firsts: FxHashSet<_> = lines.iter().map(|line| line.split(mark).next()).collect();
        let is_prose = mark == ','
            && lines.iter().all(|line| line.matches(", ").count() == line.matches(',').count());
        typical > 0
            && (mark == '\t'
                || most(&|line| line.matches(mark).count() == typical)
                    && (!is_prose || firsts.len() == lines.len()))
    };
    let has_arrow = lines.iter().any(|line| line.contains(ARROW));
    if ['\t', ',', ';']
        .into_iter()
        .any(|mark| is_delimiter(mark) && options.separator.as_deref() != Some(&mark.to_string()))
    {
        return false;
    }
    let words = |line: &str| line.split_whitespace().count();
    let has_columns = (2..6)
        .any(|width| 2 * lines.iter().filter(|line| words(line) == width).count() > lines.len());
    let texts: Vec<&str> = lines.iter().map(String::as_str).collect();
    let is_everywhere = |separator: &str| {
        !separator.contains(' ')
            && 3 * texts.iter().filter(|text| text.contains(separator)).count() >= 2 * texts.len()
    };
    let parts = |separator: &&str| {
        (!has_columns || separator.contains(' '))
            && is_separator(&texts, separator, is_everywhere(separator))
    };
    // `|` and what follows it also stand between cells.
    has_arrow
        || options.separator.is_some() && !has_columns
        || SEPARATORS.iter().take_while(|&&separator| separator != "|").any(parts)
}

pub(crate) fn parse(
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (mut numbers, mut lines): (Vec<usize>, Vec<&str>) = content_lines(text).unzip();
    let is_heading = |line: &str| {
        ["path", "paths", "category", "categories", "lineage", "code"]
            .contains(&&*line.to_lowercase())
    };
    if lines.first().is_some_and(|&first| {
        is_heading(first) && !lines[1..].iter().any(|line| line.starts_with(first))
    }) {
        notes.details.push(("header", format!("line {}", numbers.remove(0))));
        lines.remove(0);
    }
    // Where the separator has spaces, a bare `>` belongs to a name, as in `Screens >40in`.
    let separator = match &options.separator {
        Some(given) => given,
        None if lines.iter().any(|line| line.contains(ARROW)) => ARROW,
        None if options.format.is_some() && lines.iter().any(|line| line.contains('>')) => ">",
        None => SEPARATORS
            .iter()
            .find(|separator| is_separator(&lines, separator, true))
            .unwrap_or(&">"),
    };
    notes.details.push(("separator", quoted(separator)));
    if let Some((mark, paths)) = behind_ids(&lines, separator) {
        notes.details.push(("ids", format!("before {}, passed over", quoted(mark))));
        lines = paths;
    }
    let mut graph = Graph::default();
    for (&number, line) in numbers.iter().zip(&lines).filter(|(_, line)| **line != separator) {
        add(&mut graph, line, separator).map_err(|why| Problem::at(number, why))?;
    }
    let degrees = graph.degrees();
    if degrees.first() == Some(&[0, 0]) && degrees.len() > 2 && !degrees[1..].contains(&[0, 0]) {
        let (title, number) = (quoted(graph.labels().get(0)), numbers[0]);
        notes.warnings.push(format!("{title} on line {number} is read as a lone node; if it is a title, set skip_lines = {number}"));
    }
    let pairs: Option<Vec<_>> = lines
        .iter()
        .map(|line| line.split_once(separator).filter(|pair| !pair.1.contains(separator)))
        .collect();
    if let Some((_, twice)) =
        pairs.iter().flatten().find(|pair| graph.find(pair.1.trim()).is_some())
    {
        notes.warnings.push(format!(
            "its lines are read as paths, so {} is two nodes; if each line is an edge, write it as `lower upper`",
            quoted(twice.trim())
        ));
    }
    Ok(graph)
}

/// If every line starts with an id: what follows that, and the paths.
fn behind_ids<'a>(lines: &[&'a str], separator: &str) -> Option<(&'static str, Vec<&'a str>)> {
    let roots = |paths: &[&'a str]| {
        paths
            .iter()
            .map(|path| path.split(separator).next().map(str::trim))
            .collect::<FxHashSet<_>>()
            .len()
    };
    [" - ", " : ", "\t", " | ", "|", ": ", ",", ";", " = ", " "]
        .into_iter()
        .filter(|&mark| mark != separator)
        .find_map(|mark| {
            let part =
                |line: &&'a str| line.split_once(mark).map(|(id, path)| (id.trim(), path.trim()));
            let (ids, paths): (Vec<_>, Vec<_>) =
                lines.iter().map(part).collect::<Option<Vec<_>>>()?.into_iter().unzip();
            let is_id = |id: &&str| {
                !id.contains(char::is_whitespace)
                    && (mark != " " || id.contains(|c: char| c.is_ascii_digit()))
            };
            let are_numbers =
                mark == " - " && ids.iter().all(|id| id.bytes().all(|byte| byte.is_ascii_digit()));
            let are_ids = ids.iter().all(is_id)
                && ids.iter().collect::<FxHashSet<_>>().len() == ids.len()
                && roots(&paths) < paths.len();
            (are_numbers
                || are_ids
                    && !paths
                        .iter()
                        .any(|path| path.starts_with(separator.trim()) && separator.contains(' ')))
            .then_some((mark, paths))
        })
}
