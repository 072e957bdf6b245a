//! Paths such as `Animals > Birds > Owls`, `src/lib.rs` or `1.2.3`. A node's label is its whole path.

use crate::cell::{has_digit, is_null, single_spaced};
use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, limit, quoted};
use crate::gaps::{Verdict, fillers, settle};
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
/// Those that names have too.
const WEAK: [&str; 3] = [".", ":", "-"];

/// Whether `separator` parts these texts into levels. Numbers, dates and addresses have such
/// characters too, so unless paths are `expected`, the paths one level down must be there as well.
pub(crate) fn is_separator(texts: &[&str], separator: &str, expected: bool) -> bool {
    let parent = |text| Some(trim(text, separator).rsplit_once(separator)?.0.trim());
    let below = Vec::from_iter(texts.iter().copied().filter_map(parent));
    if below.is_empty() || 4 * below.len() < texts.len() {
        return false;
    }
    let is_shared = || {
        let mut seen = FxHashSet::default();
        let mut paths = texts.iter().filter_map(|text| names(text, separator).ok());
        paths.any(|path| path.len() > 1 && !seen.insert(path[..path.len() - 1].to_vec()))
    };
    let deep = Vec::from_iter(below.iter().filter(|path| path.contains(separator)));
    // Accounts are of any depth, but no id such as `GO:0001` has two colons.
    let are_accounts =
        separator == ":" && deep.iter().any(|own| own.starts_with(char::is_alphabetic));
    let is_deep = separator != "-" && 2 * deep.len() > below.len() || are_accounts;
    if separator == ARROW || expected && (is_deep || !WEAK.contains(&separator)) && is_shared() {
        return true;
    }
    let all: FxHashSet<&str> = texts.iter().map(|text| trim(text, separator)).collect();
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
    let is_deep =
        |path: &Vec<&str>| path.len() > 2 && path[0].starts_with(|c: char| !c.is_numeric());
    let paths = Vec::from_iter(paths.filter(is_deep));
    let steps =
        FxHashSet::from_iter(paths.iter().flat_map(|path| path.windows(2).chain([&path[..1]])));
    let uppers = FxHashSet::from_iter(steps.iter().map(|step| step.last()));
    let are_most = 2 * paths.len() > texts.len().min(2000);
    !WEAK.contains(&separator) && are_most && 10 * uppers.len() >= 8 * steps.len()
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

/// Adds a path and all below it. Returns its node if it names one.
pub(crate) fn add(
    graph: &mut Graph,
    path: &str,
    separator: &str,
    options: &ReadOptions,
) -> Result<Option<Node>, Problem> {
    if path == separator {
        return Ok(None);
    }
    let path = single_spaced(path);
    let mut names = names(&path, separator)?;
    while names.pop_if(|last| !options.is_node(last)).is_some() {}
    add_levels(graph, &names, if separator == ">" { ARROW } else { separator })
}

/// Stops at a text that is several paths, since each of its parts leads up from a path of another row.
pub(crate) fn doubt_lists<'a>(
    texts: &[&'a str],
    separator: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let root = |path: &'a str| trim(path.trim(), separator).split(separator).next().map(str::trim);
    let roots =
        std::cell::LazyCell::new(|| FxHashSet::from_iter(texts.iter().map(|text| root(text))));
    let is_list = |text: &&&'a str| {
        // Names have commas too.
        let parts = |mark| {
            text.split(mark).all(|part| {
                (mark != ',' || part.contains(separator)) && roots.contains(&root(part))
            })
        };
        "|;,".chars().any(|mark| text.contains(mark) && !separator.contains(mark) && parts(mark))
    };
    let Some(list) = texts.iter().find(is_list) else { return Ok(()) };
    let doubt = format!(
        "{} looks like several paths; if so, give each path a row of its own",
        quoted(list)
    );
    if options.separator.is_none() {
        bail!("{doubt}. If it is one path, set ⟨separator = {separator:?}⟩");
    }
    notes.warnings.push(doubt);
    Ok(())
}

/// Files and accounts may well be called `0` or `none`, so what fills these paths up is only warned of.
pub(crate) fn doubt_fillers(
    texts: &[&str],
    separator: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let paths = texts.iter().take(5000).filter_map(|text| names(text, separator).ok());
    let paths = Vec::from_iter(paths.map(|path| path.into_iter().map(String::from).collect()));
    let clear = fillers(&paths).into_iter().filter(|filler| !matches!(filler.1, Verdict::Node));
    settle(clear.map(|own| (own.0, Verdict::Node)).collect(), options, notes).map(drop)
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
    let is_delimiter = |mark: char| {
        let mut counts: Vec<_> = lines.iter().map(|line| line.matches(mark).count()).collect();
        counts.sort_unstable();
        let typical = counts[counts.len() / 2];
        // A root with a comma in its name has the same text before that on all its lines.
        let firsts: FxHashSet<_> = lines.iter().map(|line| line.split(mark).next()).collect();
        let is_prose = mark == ','
            && lines.iter().all(|line| line.matches(", ").count() == line.matches(',').count());
        let is_regular =
            10 * counts.iter().filter(|&&count| count == typical).count() >= 9 * lines.len();
        let is_given = options.separator.as_deref() == Some(&mark.to_string());
        typical > 0
            && !is_given
            && (mark == '\t' || is_regular && (!is_prose || firsts.len() == lines.len()))
    };
    if "\t,;".chars().any(is_delimiter) {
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
    texts.iter().any(|text| text.contains(ARROW))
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
        add(&mut graph, path, separator, options).map_err(|problem| problem.on(number))?;
    }
    doubt_lists(&lines, separator, options, notes)?;
    doubt_fillers(&lines, separator, options, notes)?;
    let degrees = graph.degrees();
    let is_lone =
        degrees.len() > 2 && degrees.iter().rposition(|&degree| degree == [0, 0]) == Some(0);
    if is_lone && options.header.is_none() {
        let is_only_root = lines[1..].iter().all(|line| line.contains(separator));
        doubt_first_line(&graph, numbers[0], is_only_root, options, notes)?;
    }
    let ends = lines.iter().map(|line| Some(line.split_once(separator)?.1.trim()));
    let ends: Option<Vec<_>> = ends.map(|end| end.filter(|own| !own.contains(separator))).collect();
    if let Some(twice) = ends.iter().flatten().find(|own| graph.find(own).is_some()) {
        let doubt = format!("its lines are read as paths, so {} is two nodes", quoted(twice));
        notes.warnings.push(doubt + "; if each line is an edge, write it as `lower upper`");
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
        let skipped = ReadOptions { skip_lines: line, ..options.clone() };
        let offers = [skipped, ReadOptions { header: Some(false), ..options.clone() }];
        let why = format!("{name} could be a title or a lone node");
        return Err(Problem::at(line, why).offering(offers));
    }
    notes.warnings.push(format!(
        "{name} on line {line} is read as a lone node; if it is a title, set ⟨skip_lines = {line}⟩"
    ));
    Ok(())
}

/// If every line starts with an id: what follows that, and the paths.
fn behind_ids<'a>(lines: &[&'a str], separator: &str) -> Option<(&'static str, Vec<&'a str>)> {
    let marks = [" - ", " : ", "\t", " | ", "|", ": ", ",", ";", " = ", " "];
    marks.into_iter().filter(|&mark| mark != separator).find_map(|mark| {
        let part = |line: &&'a str| line.split_once(mark).map(|own| (own.0.trim(), own.1.trim()));
        let (ids, paths): (Vec<_>, Vec<_>) = lines.iter().map(part).collect::<Option<_>>()?;
        let is_id = |id: &&str| !id.contains(char::is_whitespace) && (mark != " " || has_digit(id));
        let are_numbers =
            mark == " - " && ids.iter().all(|id| id.bytes().all(|byte| byte.is_ascii_digit()));
        let roots = paths.iter().map(|path| path.split(separator).next().map(str::trim));
        let are_ids = ids.iter().all(is_id) && FxHashSet::from_iter(&ids).len() == ids.len();
        let is_cut = |path: &&str| path.starts_with(separator.trim()) && separator.contains(' ');
        let are_paths =
            || FxHashSet::from_iter(roots).len() < paths.len() && !paths.iter().any(is_cut);
        (are_numbers || are_ids && are_paths()).then_some((mark, paths))
    })
}
