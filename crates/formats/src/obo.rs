//! OBO ontologies. A term lies above what it `is_a`.

use crate::document::Notes;
use crate::error::{Problem, bail, bail_at, quoted, quoted_list};
use crate::graph::Graph;
use std::collections::BTreeSet;

#[derive(Default)]
struct Term<'a> {
    line: usize,
    id: Option<&'a str>,
    name: Option<&'a str>,
    obsolete: bool,
    parents: Vec<&'a str>,
}

pub(crate) fn parse(text: &str, relations: &[String], notes: &mut Notes) -> Result<Graph, Problem> {
    let mut terms: Vec<Term> = Vec::new();
    let mut in_term = false;
    let mut seen = BTreeSet::from(["is_a"]);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.starts_with('[') {
            in_term = without_comment(line).eq_ignore_ascii_case("[Term]");
            terms.extend(in_term.then(|| Term { line: number, ..Term::default() }));
            continue;
        }
        let has_tag = in_term && !line.is_empty() && !line.starts_with('!');
        let Some(term) = terms.last_mut().filter(|_| has_tag) else { continue };
        let wrong = |why: &str| Problem::at(number, format!("{} {why}", quoted(line)));
        let (tag, value) = line.split_once(':').ok_or_else(|| wrong("is no `tag: value` line"))?;
        let value = without_comment(value);
        let mut words = value.split_whitespace().take_while(|word| !word.starts_with('{'));
        let mut word = || words.next().ok_or_else(|| wrong("lacks a value"));
        match tag.trim() {
            "id" if term.id.is_some() => {
                bail_at!(number, "a second `id` in one term; is a [Term] line missing?")
            }
            "id" => term.id = Some(word()?),
            "name" => term.name = Some(value),
            "is_obsolete" => term.obsolete = word()? == "true",
            "is_a" => term.parents.push(word()?),
            "relationship" => {
                let (relation, parent) = (word()?, word()?);
                seen.insert(relation);
                term.parents.extend(relations.iter().any(|own| own == relation).then_some(parent));
            }
            _ => {}
        }
    }
    if terms.is_empty() {
        bail!("it has no [Term] stanza; if it is not OBO, set ⟨format⟩");
    }
    if let Some(unknown) = relations.iter().find(|wanted| !seen.contains(wanted.as_str())) {
        let (unknown, there) = (quoted(unknown), quoted_list(&seen));
        bail!("no term has the relation {unknown}; ⟨relations⟩ may list {there}");
    }

    let obsolete = terms.extract_if(.., |term| term.obsolete).count();
    let more = relations
        .iter()
        .filter(|relation| *relation != "is_a")
        .flat_map(|relation| [", ", relation]);
    notes.details.push(("relations", ["is_a"].into_iter().chain(more).collect()));
    notes.details.push(("obsolete", format!("{obsolete} terms left out")));
    let mut graph = Graph::default();
    for term in &terms {
        let Some(id) = term.id else { bail_at!(term.line, "this term has no `id`") };
        let v = graph.node(id)?;
        graph.set_title(v, term.name.unwrap_or_default());
    }
    let known = graph.labels().count();
    for Term { id, parents, .. } in &terms {
        parents.iter().try_for_each(|parent| graph.edge(parent, id.unwrap_or_default()))?;
    }
    if let Some(parent) = graph.labels().iter().nth(known as usize).map(quoted) {
        let doubt = format!("some parents, such as {parent}, are no current terms of this file");
        notes.warnings.push(doubt + "; they are read as nodes");
    }
    Ok(graph)
}

fn without_comment(value: &str) -> &str {
    let comment = value.match_indices('!').find(|&(at, _)| !value[..at].ends_with('\\'));
    value[..comment.map_or(value.len(), |comment| comment.0)].trim()
}
