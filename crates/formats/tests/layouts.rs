//! Random hierarchies in each layout, with shuffled columns and decoys, give the right poset or a stop.

mod common;

use common::{follow_advice, parsed};
use posetbench_families::Stream;
use posetbench_formats::*;
use posetbench_poset::Poset;

const ROUNDS: usize = 400;
const LAYOUTS: [&str; 13] = [
    "parent table",
    "marked roots",
    "basins",
    "edges",
    "rivers",
    "levels",
    "filled levels",
    "subtotals",
    "depths",
    "paths",
    "codes",
    "padded codes",
    "dotted codes",
];
/// The layouts with a value that means "no node".
const MARKED: [&str; 2] = ["marked roots", "filled levels"];

type Columns = Vec<(String, Vec<String>)>;

/// A forest in preorder, whose first branch has all `depth` levels and forks at each.
struct Forest {
    parents: Vec<Option<usize>>,
    names: Vec<String>,
    depth: usize,
}

fn word(stream: &mut Stream) -> String {
    let syllables = ["ba", "ke", "lo", "mu", "ri", "sa", "ti", "vo", "zu", "ne"];
    String::from_iter((0..7).map(|_| syllables[stream.below(10)]))
}

fn shuffle<T>(items: &mut [T], stream: &mut Stream) {
    (1..items.len()).for_each(|at| items.swap(at, stream.below(at + 1)));
}

impl Forest {
    fn new(stream: &mut Stream) -> Self {
        let mut forest =
            Self { parents: Vec::new(), names: Vec::new(), depth: 3 + stream.below(3) };
        let (mut pending, most) = (vec![(None, 1); 1 + stream.below(3)], 2 + stream.below(3));
        while let Some((parent, level)) = pending.pop() {
            let v = forest.parents.len();
            forest.parents.push(parent);
            forest.names.push(word(stream));
            let least = if v < forest.depth || level == 1 { 2 } else { 0 };
            let children = least + stream.below(most + usize::from(least == 0));
            pending
                .extend(vec![(Some(v), level + 1); children * usize::from(level < forest.depth)]);
        }
        forest
    }

    fn path(&self, v: usize) -> Vec<usize> {
        let mut path = Vec::from_iter(std::iter::successors(Some(v), |&v| self.parents[v]));
        path.reverse();
        path
    }

    fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.parents.len()).filter(|&v| self.parents.get(v + 1) != Some(&Some(v)))
    }

    fn ids(&self, stream: &mut Stream) -> Vec<String> {
        let (kind, mut numbers) = (stream.below(4), Vec::from_iter(1..=self.parents.len()));
        if stream.chance(0.5) {
            shuffle(&mut numbers, stream);
        }
        let id = |(n, name): (usize, &String)| {
            [n.to_string(), (7000 + 3 * n).to_string(), format!("N{n}"), name.clone()][kind].clone()
        };
        numbers.into_iter().zip(&self.names).map(id).collect()
    }

    /// Each child adds a digit to its parent's code, or a further part to its number.
    fn codes(&self, first: usize, mark: &str) -> Vec<String> {
        let place = |v: usize| {
            1 + self.parents[..v].iter().filter(|&&parent| parent == self.parents[v]).count()
        };
        let part =
            |v: usize| (place(v) + if self.parents[v].is_none() { first } else { 0 }).to_string();
        (0..self.parents.len())
            .map(|v| Vec::from_iter(self.path(v).into_iter().map(part)).join(mark))
            .collect()
    }
}

/// The columns that hold the forest. Half of the time, their names mean nothing.
fn lay_out(layout: &str, forest: &Forest, stream: &mut Stream) -> Columns {
    let (ids, all) = (forest.ids(stream), 0..forest.parents.len());
    let edges = || all.clone().filter_map(|v| Some((forest.parents[v]?, v)));
    let named = |v: usize| forest.path(v).into_iter().map(|u| forest.names[u].clone());
    let id = |v: Option<usize>, mark: &str| v.map_or(mark.into(), |v| ids[v].clone());
    let parents = |mark| forest.parents.iter().map(|&v| id(v, mark)).collect();
    let mark = |all: &[&'static str], stream: &mut Stream| {
        if MARKED.contains(&layout) { all[stream.below(all.len())] } else { "" }
    };
    let (names, cells): (&[&[&str]], Vec<Vec<String>>) = match layout {
        "depths" => {
            let first = stream.below(2);
            let depths = all.map(|v| (forest.path(v).len() - first).to_string()).collect();
            (&[&["Level", "Part"], &["depth", "name"]], vec![depths, forest.names.clone()])
        }
        "padded codes" => {
            let padded = forest.codes(10, "").into_iter().map(|code| format!("{code:0<7}"));
            (&[&["code", "title"]], vec![padded.collect(), forest.names.clone()])
        }
        "basins" => {
            let outlets = all.map(|v| ids[forest.path(v)[0]].clone()).collect();
            let cells = vec![ids.clone(), parents(""), outlets];
            (&[&["basin", "down_basin", "outlet"], &["id", "next", "root"]], cells)
        }
        "subtotals" => {
            // A group's row comes after those of its members, as in a pivot table.
            let mut rows = Vec::from_iter(all.clone());
            rows.sort_by_key(|&v| [forest.path(v), vec![usize::MAX]].concat());
            let count = |v: usize| forest.leaves().filter(|&u| forest.path(u).contains(&v)).count();
            let cell = |v: usize, at: usize| {
                let is_sum = at + 1 == forest.path(v).len() && forest.parents.contains(&Some(v));
                named(v).nth(at).unwrap_or_default() + if is_sum { " Total" } else { "" }
            };
            let mut cells = Vec::from_iter(
                (0..forest.depth).map(|at| Vec::from_iter(rows.iter().map(|&v| cell(v, at)))),
            );
            cells.insert(0, rows.iter().map(|&v| (100 * count(v)).to_string()).collect());
            (&[&["Amount", "L1", "L2", "L3", "L4", "L5"]], cells)
        }
        "parent table" | "marked roots" => {
            let parents = parents(mark(&["XX", "n/a", "TOP", "99999"], stream));
            let cells = vec![ids.clone(), parents, all.map(|_| word(stream)).collect()];
            (&[&["id", "parent_id", "name"], &["employee", "boss", "title"]], cells)
        }
        "edges" | "rivers" => {
            let (lower, upper) = edges().map(|(u, v)| (ids[u].clone(), ids[v].clone())).unzip();
            let names: &[&[&str]] = if layout == "edges" {
                &[&["parent", "child"], &["source", "target"]]
            } else {
                &[&["to", "from"], &["next_down", "reach"]]
            };
            (names, vec![lower, upper])
        }
        "levels" | "filled levels" => {
            let filler = mark(&["na", "-", "0", "none", "n.a."], stream);
            let level =
                |at| forest.leaves().map(|v| named(v).nth(at).unwrap_or(filler.into())).collect();
            let names: &[&[&str]] = &[
                &["L1", "L2", "L3", "L4", "L5"],
                &["Theme", "Topic", "Term_1", "Term_2", "Term_3"],
                &["kingdom", "phylum", "class", "order", "family"],
            ];
            (names, (0..forest.depth).map(level).collect())
        }
        "paths" => {
            let mark = [" > ", "/", ";", "; ", "::", ":"][stream.below(6)];
            let paths = forest.leaves().map(|v| Vec::from_iter(named(v)).join(mark));
            (&[&["path"], &["taxonomy"]], vec![paths.collect()])
        }
        _ => {
            let codes = forest.codes(10, if layout == "codes" { "" } else { "." });
            (&[&["code", "title"]], vec![codes, forest.names.clone()])
        }
    };
    let (names, is_known) = (names[stream.below(names.len())], stream.chance(0.5));
    names.iter().map(|&name| if is_known { name.into() } else { word(stream) }).zip(cells).collect()
}

fn decoy(rows: usize, stream: &mut Stream) -> (String, Vec<String>) {
    let kind = stream.below(6);
    let known = ["No", "Qty", "Created", "Length", "Height", "Status"][kind];
    let name = if stream.chance(0.5) { known.into() } else { word(stream) };
    let cell = |row: usize| match kind {
        0 => (row + 1).to_string(),
        1 => (1 + stream.below(8)).to_string(),
        2 => format!("202{}-0{}-1{}", stream.below(4), 1 + stream.below(9), stream.below(9)),
        3 => format!("{}.{}", stream.below(30), stream.below(100)),
        4 => (10 + stream.below(300)).to_string(),
        _ => ["open", "shut"][stream.below(2)].into(),
    };
    (name, (0..rows).map(cell).collect())
}

/// Equal for two forests exactly if they have the same shape.
fn shape(poset: &Poset) -> Option<String> {
    fn from(poset: &Poset, nodes: &[u32]) -> String {
        let mut branches =
            Vec::from_iter(nodes.iter().map(|&v| from(poset, poset.upper_covers(v))));
        branches.sort();
        format!("({})", branches.concat())
    }
    let roots = Vec::from_iter(poset.minimal_nodes());
    (poset.cover_count() + roots.len() == poset.len()).then(|| from(poset, &roots))
}

/// A table of a random forest, and the shape of that. With no header, the decoys come last.
fn table(layout: &str, has_header: bool, stream: &mut Stream) -> (String, Option<String>) {
    let forest = Forest::new(stream);
    let mut columns = lay_out(layout, &forest, stream);
    let rows = columns[0].1.len();
    columns.extend(Vec::from_iter((0..stream.below(4)).map(|_| decoy(rows, stream))));
    let line = |cells: Vec<&str>| cells.join(",") + "\n";
    let mut text = String::new();
    if has_header {
        shuffle(&mut columns, stream);
        text = line(columns.iter().map(|column| &*column.0).collect());
    }
    text.extend((0..rows).map(|row| line(columns.iter().map(|column| &*column.1[row]).collect())));
    let edges = (0..).zip(&forest.parents).filter_map(|(v, parent)| Some(((*parent)? as u32, v)));
    (text, shape(&Poset::from_edges(forest.parents.len(), edges.collect()).unwrap().poset))
}

#[test]
fn a_table_with_no_header_is_read_right_or_its_doubt_names_the_key() {
    for layout in LAYOUTS {
        let mut stream = Stream::new(2, layout);
        let key = if MARKED.contains(&layout) { "none" } else { layout };
        for _ in 0..ROUNDS / 2 {
            let (text, right) = table(layout, false, &mut stream);
            let Ok(found) = parsed("a.csv", &text) else { continue };
            let is_named =
                found.notes.warnings.iter().any(|own| own.contains(&format!("{key} = ")));
            let is_right = shape(&found.posets[0].poset) == right;
            assert!(is_named || is_right, "{layout}: {}\n{text:.260}", found.summary());
        }
    }
}

#[test]
fn a_sum_or_a_footnote_at_the_end_changes_no_reading() {
    let read = |text: &str| parsed("a.csv", text).ok().map(|found| shape(&found.posets[0].poset));
    for layout in LAYOUTS {
        let mut stream = Stream::new(3, layout);
        for _ in 0..ROUNDS / 10 {
            let (text, right) = table(layout, true, &mut stream);
            let commas = ",".repeat(text.lines().next().unwrap().matches(',').count());
            if commas.len() < 2 || read(&text) != Some(right.clone()) {
                continue;
            }
            for closing in [format!("Total{commas}"), "\nSource: the list of parts".into()] {
                let text = format!("{text}{closing}\n");
                assert_eq!(read(&text), Some(right.clone()), "{layout}:\n{text}");
            }
        }
    }
}

/// With `--nocapture`, this prints how often each layout stops.
#[test]
fn a_table_gives_the_right_poset_or_a_stop() {
    for layout in LAYOUTS {
        let (mut stream, mut stops, mut offered, mut fooled) =
            (Stream::new(1, layout), 0, 0, false);
        for _ in 0..ROUNDS {
            let (text, right) = table(layout, true, &mut stream);
            let is_right = |own: &Labelled| shape(&own.poset) == right;
            match parsed("a.csv", &text) {
                Ok(found) if is_right(&found.posets[0]) => {}
                Ok(found) => {
                    let warnings = found.notes.warnings.join("\n");
                    // A mark that may be a name is kept, and a warning names the key that drops it.
                    let is_named =
                        MARKED.contains(&layout) && warnings.contains("is read as a node");
                    // With a header of no meaning, two decoys that share numbers may be all that reads unasked.
                    let is_decoy = ["depths", "padded codes"].contains(&layout)
                        && found.format == Some(Format::Edges)
                        && !std::mem::replace(&mut fooled, true);
                    assert!(is_named || is_decoy, "{}\n{warnings}\n{text}", found.summary());
                }
                Err(error) => {
                    stops += 1;
                    offered +=
                        usize::from(follow_advice("a.csv", &text, &error).iter().any(is_right));
                }
            }
        }
        println!("{layout}: {stops} of {ROUNDS} stop, and {offered} offer the right reading");
        let may_stop = ["basins", "padded codes"].contains(&layout) || 5 * stops <= 3 * ROUNDS;
        assert!(may_stop && 10 * (stops - offered) <= ROUNDS, "{layout} stops {stops} times");
    }
}
