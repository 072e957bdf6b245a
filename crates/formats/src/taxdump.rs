//! NCBI's `nodes.dmp`: a taxon, its parent and its rank on each line. The root is its own parent.

use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, quoted};
use crate::graph::Graph;
use crate::text::content_lines;

pub(crate) fn is_dump(first_line: &str) -> bool {
    first_line.split('|').next().is_some_and(|id| id.ends_with('\t') && is_id(id.trim()))
}

fn is_id(field: &str) -> bool {
    !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit())
}

pub(crate) fn parse(text: &str, notes: &mut Notes) -> Result<Graph, Problem> {
    let mut graph = Graph::default();
    let mut taxa = 0;
    for (number, line) in content_lines(text) {
        let mut fields = line.split('|').map(str::trim);
        let [taxon, parent, rank] = [(); 3].map(|()| fields.next().unwrap_or_default());
        if !is_id(taxon) || !is_id(parent) || rank.is_empty() {
            let advice = "of NCBI's dump, only nodes.dmp holds the tree";
            bail_at!(number, "{} is no taxon, parent and rank; {advice}", quoted(line));
        }
        taxa += 1;
        if taxon == parent { graph.node(taxon).map(drop) } else { graph.edge(parent, taxon) }?;
    }
    if taxa == 0 {
        bail!("it holds no taxon");
    }
    if let missing @ 1.. = graph.labels().count().saturating_sub(taxa) {
        notes.warnings.push(format!(
            "{missing} of its parents have no line of their own, and are read as roots"
        ));
    }
    Ok(graph)
}
