//! The node-link JSON of networkx. The source of a link is the lower node.

use super::value::values;
use crate::document::Notes;
use crate::error::{Problem, bail, quoted};
use crate::graph::Graph;
use serde::Deserialize;
use serde_json::Value;
use std::borrow::Cow;

#[derive(Deserialize)]
struct File {
    directed: Option<bool>,
    nodes: Vec<Entry>,
    #[serde(alias = "edges")]
    links: Vec<Link>,
}

#[derive(Deserialize)]
struct Entry {
    id: Option<Value>,
    label: Option<Value>,
    name: Option<Value>,
}

#[derive(Deserialize)]
struct Link {
    #[serde(alias = "from")]
    source: Value,
    #[serde(alias = "to")]
    target: Value,
}

/// The outer error says that the text has another shape.
pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Result<Graph, Problem>, Problem> {
    let refusal = |line, why| {
        Problem::at(line, format!("this is not the JSON of networkx's node_link_data: {why}"))
    };
    match &values(text).map_err(|error| refusal(error.line(), error.to_string()))?[..] {
        [file] if text.trim_start().starts_with('{') => Ok(graph(file, notes)),
        _ => Err(refusal(1, "that is one object".into())),
    }
}

fn graph(file: &File, notes: &mut Notes) -> Result<Graph, Problem> {
    if file.directed == Some(false) {
        bail!("an undirected graph gives no order; save a DiGraph");
    }
    let mut graph = Graph::default();
    for (index, entry) in file.nodes.iter().enumerate() {
        let id = entry.id.as_ref().or(entry.name.as_ref());
        let id = label(id.ok_or_else(|| Problem::new(format!("nodes[{index}] has no \"id\"")))?);
        let v = graph.node(&id)?;
        if v as usize != index {
            bail!("nodes[{index}] repeats the id {}; give each node its own", quoted(&id));
        }
        let title = entry.label.as_ref().or(entry.name.as_ref());
        graph.set_title(v, &title.map(label).unwrap_or_default());
    }
    // networkx 1 and D3 give positions in the list of nodes.
    let ends = || file.links.iter().flat_map(|link| [&link.source, &link.target]);
    let mut by_position = ends().all(Value::is_u64);
    if by_position
        && file.nodes.iter().any(|entry| entry.id.as_ref().is_some_and(|id| !id.is_string()))
    {
        by_position = ends().any(|end| graph.find(&label(end)).is_none())
            && ends().all(|end| end.as_u64() < Some(file.nodes.len() as u64));
        notes.warnings.extend(by_position.then(|| {
            "some links name no node's id, so all are read as positions in the list of nodes, from 0".into()
        }));
    }
    for (index, link) in file.links.iter().enumerate() {
        let find = |end: &Value| {
            let position = end.as_u64().filter(|&at| at < file.nodes.len() as u64);
            match if by_position { position.map(|at| at as u32) } else { graph.find(&label(end)) } {
                Some(v) => Ok(v),
                None => bail!(
                    "link {index} names {}, which is not among the nodes",
                    quoted(&label(end))
                ),
            }
        };
        let (lower, upper) = (find(&link.source)?, find(&link.target)?);
        graph.join(&[lower], &[upper])?;
    }
    Ok(graph)
}

fn label(id: &Value) -> Cow<'_, str> {
    id.as_str().map_or_else(|| id.to_string().into(), Cow::from)
}
