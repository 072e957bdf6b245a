//! Paths such as `Animals > Birds > Owls`, `src/lib.rs` or `1.2.3`. A node's label is its whole path.

use crate::cell::{is_null, single_spaced};
use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, limit, quoted};
use crate::graph::Graph;
use crate::nesting::MAX_LEVELS;
use crate::options::ReadOptions;
use crate::text::content_lines;
use posetbench_poset::Node;
use rustc_hash::FxHashSet;

pub(crate) const ARROW: &str = " > ";
/// How many lines of a list show its separator and its ids.
const SAMPLE: usize = 200_000;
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
    let is_shared = || {
        let mut seen = FxHashSet::default();
        let paths = texts
            .iter()
            .filter_map(|text| names(text, separator).ok())
            .filter(|path| path.len() > 1);
        paths.into_iter().any(|path| !seen.insert(path[..path.len() - 1].to_vec()))
    };
    let is_weak = [".", ":", "-"].contains(&separator);
    let is_deep = || 2 * below.iter().filter(|path| path.contains(separator)).count() > below.len();
    // Accounts are of any depth, but no id such as `GO:0001` has two colons.
    let are_accounts = || {
        separator == ":"
            && below.iter().any(|path| path.contains(':') && path.starts_with(char::is_alphabetic))
    };
    if separator == ARROW
        || expected && is_shared() && (!is_weak || separator != "-" && is_deep() || are_accounts())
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

/// Whether the texts are deep, and each name in them keeps to one parent, unlike dates or lists of tags.
pub(crate) fn nest(texts: &[&str], separator: &str) -> bool {
    let paths = texts.iter().take(2000).filter_map(|text| names(text, separator).ok());
    let paths = Vec::from_iter(
        paths.filter(|path| path.len() > 2 && path[0].starts_with(|c: char| !c.is_numeric())),
    );
    let steps =
        FxHashSet::from_iter(paths.iter().flat_map(|path| path.windows(2).chain([&path[..1]])));
    let uppers = FxHashSet::from_iter(steps.iter().map(|step| step.last()));
    ![".", ":", "-"].contains(&separator)
        && 2 * paths.len() > texts.len().min(2000)
        && 10 * uppers.len() >= 8 * steps.len()
}

/// A rank of a lineage that has no name, such as `c__`.
pub(crate) fn is_empty_rank(name: &str) -> bool {
    name.strip_suffix("__")
        .is_some_and(|rank| rank.len() < 2 || rank.len() < 5 && rank.starts_with("D_"))
}

/// The names of a lineage without their confidences, as in `Bacteria(100)`, and without empty ranks.
pub(crate) fn lineage(mut names: Vec<&str>) -> Vec<&str> {
    fn bare(name: &str) -> Option<&str> {
        let (name, confidence) = name.strip_suffix(')')?.rsplit_once('(')?;
        (name.len() > 2 && confidence.parse::<f64>().is_ok_and(|number| number <= 100.0))
            .then(|| name.trim_end())
    }
    names.retain(|name| !name.is_empty() && !is_empty_rank(name));
    if names.iter().all(|name| bare(name).is_some()) {
        names = names.into_iter().filter_map(bare).filter(|name| !is_empty_rank(name)).collect();
    }
    names
}

/// The levels of a path, or what is wrong with it.
pub(crate) fn names<'a>(path: &'a str, separator: &str) -> Result<Vec<&'a str>, Problem> {
    let is_arrow = separator == ARROW;
    let whole = if is_arrow { path } else { trim(path, separator) };
    let mut names: Vec<&str> = whole.split(separator).map(str::trim).take(MAX_LEVELS + 1).collect();
    if [";", "|"].contains(&separator.trim()) {
        while names.len() > 1 && names.pop_if(|last| last.is_empty() || is_null(last)).is_some() {}
        return Ok(lineage(names));
    }
    let is_empty = |name: &&str| {
        name.is_empty() || is_arrow && (name.starts_with("> ") || name.ends_with(" >"))
    };
    if names.iter().any(is_empty) {
        bail!("a level of the path is empty; remove the extra {}", quoted(separator.trim()));
    }
    Ok(names)
}

/// Adds a path and all below it. Returns its node if it names one, or says what is wrong with it.
pub(crate) fn add(graph: &mut Graph, path: &str, separator: &str) -> Result<Option<Node>, Problem> {
    if path == separator {
        return Ok(None);
    }
    let joint = if separator == ">" { ARROW } else { separator };
    add_levels(graph, &names(&single_spaced(path), separator)?, joint)
}

pub(crate) fn add_levels(
    graph: &mut Graph,
    names: &[&str],
    separator: &str,
) -> Result<Option<Node>, Problem> {
    limit(names.len(), MAX_LEVELS, "levels in a path")?;
    let (mut path, mut below) = (String::new(), None);
    for name in names {
        path.extend([if below.is_some() { separator } else { "" }, name]);
        let known = graph.labels().count();
        let v = graph.node(&path)?;
        if v == known {
            graph.join(below.as_slice(), &[v])?;
        }
        below = Some(v);
    }
    Ok(below)
}

fn is_heading(line: &str) -> bool {
    ["path", "paths", "category", "categories", "lineage", "code", "taxonomy", "taxon"]
        .contains(&&*line.to_lowercase())
}

/// Whether each line is one path, and not a row of cells.
pub(crate) fn is_list(lines: &[&str], options: &ReadOptions) -> bool {
    if is_heading(lines[0]) && is_separator(&lines[1..], ";", true) {
        return true;
    }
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
    let spaced = text.contains('\u{a0}').then(|| text.replace('\u{a0}', " "));
    let text = spaced.as_deref().unwrap_or(text);
    let (mut numbers, mut lines): (Vec<usize>, Vec<&str>) =
        content_lines(text).take(SAMPLE).unzip();
    let is_named =
        || is_heading(lines[0]) && !lines[1..].iter().any(|line| line.starts_with(lines[0]));
    if !lines.is_empty() && options.header.unwrap_or_else(is_named) {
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
    let id_mark = behind_ids(&lines, separator).map(|(mark, paths)| {
        notes.details.push(("ids", format!("before {}, passed over", quoted(mark))));
        lines = paths;
        mark
    });
    let mut graph = Graph::default();
    for (number, line) in content_lines(text).filter(|line| Some(&line.0) >= numbers.first()) {
        let path = id_mark.map_or(Some(line), |mark| Some(line.split_once(mark)?.1.trim()));
        let Some(path) = path else {
            bail_at!(number, "this line has no id before its path, unlike the others")
        };
        add(&mut graph, path, separator).map_err(|own| own.on(number))?;
    }
    let degrees = graph.degrees();
    if degrees.first() == Some(&[0, 0])
        && degrees.len() > 2
        && !degrees[1..].contains(&[0, 0])
        && options.header.is_none()
    {
        let is_only_root = lines[1..].iter().all(|line| line.contains(separator));
        doubt_first_line(&graph, numbers[0], is_only_root, options, notes)?;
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

/// A first line that gives a lone node may be a title. Where no other line is like it, that is a reason to stop.
pub(crate) fn doubt_first_line(
    graph: &Graph,
    line: usize,
    stops: bool,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let name = quoted(graph.labels().get(0));
    if stops {
        let offers = [
            ReadOptions { skip_lines: line, ..options.clone() },
            ReadOptions { header: Some(false), ..options.clone() },
        ];
        return Err(
            Problem::at(line, format!("{name} could be a title or a lone node")).offering(offers)
        );
    }
    notes.warnings.push(format!(
        "{name} on line {line} is read as a lone node; if it is a title, set ⟨skip_lines = {line}⟩"
    ));
    Ok(())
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
