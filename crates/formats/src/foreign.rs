//! Text that is known for what it is, and is not read.

use crate::error::{Problem, bail};
use crate::text::{ONE_PAIR, content_lines};
use rustc_hash::FxHashSet;

const BY_NETWORKX: &str = "load it with networkx, and save it with write_graphml";
const TO_EDGES: &str = "remove its comments and its line of sizes, which leaves a table of edges";
const TO_DIGRAPH6: &str = "these have no direction, so write digraph6";
pub(crate) const TO_OBO: &str = "use the ontology's .obo file, or make one with `robot convert`";

pub(crate) fn refusal(what: &str, way_out: &str) -> Problem {
    Problem::new(format!("it is {what}, which is not read; {way_out}"))
}

/// The formats that their start gives away: its spellings, the name, and the way out.
const OPENINGS: [(&[&str], &str, &str); 8] = [
    (&["@prefix", "@base", "prefix(", "ontology(", "prefix:", "ontology:"], "OWL or RDF", TO_OBO),
    (&["*vertices", "*network"], "a Pajek network", BY_NETWORKX),
    (&["%%matrixmarket"], "a Matrix Market file", TO_EDGES),
    (&["leda.graph"], "a LEDA graph", BY_NETWORKX),
    (&["dl n=", "dl n ="], "a UCINET DL file", ONE_PAIR),
    (&["create table", "insert into"], "SQL", "export the table as CSV"),
    (&[">>graph6<<", ">>sparse6<<"], "graph6 or sparse6", TO_DIGRAPH6),
    (&["%yaml"], "YAML", "convert it to JSON"),
];

/// `lines` are the first that hold anything.
pub(crate) fn refuse(text: &str, lines: &[&str], extension: &str) -> Result<(), Problem> {
    let first = lines[0].to_lowercase();
    let starts = |openings: &[&str]| openings.iter().any(|opening| first.starts_with(opening));
    let most =
        |holds: fn(&str) -> bool| 2 * lines.iter().filter(|line| holds(line)).count() > lines.len();
    let opening: String = lines.iter().take(4).flat_map(|line| line.split_whitespace()).collect();
    let diagrams =
        ["graph td", "graph tb", "graph lr", "graph bt", "graph rl", "flowchart ", "@startuml"];
    let is_dimacs = |line: &&str| line.starts_with("p edge ") || line.starts_with("p sp ");
    let (what, way_out) = if let Some(known) = OPENINGS.iter().find(|opening| starts(opening.0)) {
        (known.1, known.2)
    } else if opening.starts_with("graph[") || starts(&["creator \""]) && opening.contains("graph")
    {
        ("GML", BY_NETWORKX)
    } else if most(|line| line.starts_with('<') && line.contains("> <") && line.ends_with('.')) {
        ("OWL or RDF", TO_OBO)
    } else if text.trim_start().get(..6).is_some_and(|start| start.eq_ignore_ascii_case("#NEXUS")) {
        ("NEXUS", "save its tree as Newick")
    } else if lines.iter().any(is_dimacs) && most(|line| line.get(1..2) == Some(" ")) {
        ("a DIMACS graph", ONE_PAIR)
    } else if starts(&diagrams) && !first.contains('{') && text.contains("--") {
        ("a Mermaid or PlantUML diagram", ONE_PAIR)
    } else if ["g6", "s6"].contains(&extension) {
        ("graph6 or sparse6", TO_DIGRAPH6)
    } else if ["yaml", "yml"].contains(&extension)
        || first == "---" && most(|own| own.contains(':'))
    {
        ("YAML", "convert it to JSON")
    } else if most(|line| line.starts_with("[INFO]")) {
        ("a build log", "for an outline, keep only the lines of its tree, without their `[INFO] `")
    } else if is_tgf(text) {
        ("TGF", "keep only the lines after its `#`, which are a table of edges")
    } else {
        return Ok(());
    };
    Err(refusal(what, way_out))
}

/// Nodes with labels, a line with `#` alone, and edges between those nodes. Without labels, it
/// reads rightly as a table.
fn is_tgf(text: &str) -> bool {
    let Some((nodes, edges)) = text.split_once("\n#\n").or_else(|| text.split_once("\n# \n"))
    else {
        return false;
    };
    let words = |line| str::split_whitespace(line).take(2);
    let mut ids = FxHashSet::default();
    content_lines(nodes).all(|(_, line)| ids.insert(words(line).next()))
        && content_lines(nodes)
            .any(|(_, line)| words(line).nth(1).is_some_and(|label| !ids.contains(&Some(label))))
        && content_lines(edges).next().is_some()
        && content_lines(edges).all(|(_, line)| words(line).all(|word| ids.contains(&Some(word))))
}

/// Whether many lines are those of a program, a settings file or running text, and no names.
pub(crate) fn refuse_prose(lines: &[&str]) -> Result<(), Problem> {
    let is_code = |line: &str| {
        line.ends_with(['{', '[', ';', '\\'])
            || ["]", "}"].contains(&line)
            || line.contains(" = ")
            || line.contains("=\"")
            || line.starts_with("```")
    };
    let is_prose = |line: &str| {
        line.split_whitespace().filter(|word| word.starts_with(char::is_lowercase)).count() > 8
    };
    let share = |holds: fn(&str) -> bool| {
        100 * lines.iter().filter(|line| holds(line)).count() / lines.len()
    };
    if share(is_code) >= 20 || share(is_prose) >= 40 {
        let advice = "if it holds one, set ⟨format⟩";
        bail!(
            "it looks like a program, settings or running text, and shows no hierarchy; {advice}"
        );
    }
    Ok(())
}
