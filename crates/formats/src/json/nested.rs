//! JSON that gives its hierarchy by nesting: objects inside objects, or keys inside keys.

use super::value::Json;
use crate::document::Notes;
use crate::error::{Problem, quoted};
use crate::graph::Graph;
use crate::nesting::Nesting;
use posetbench_poset::Node;
use rustc_hash::{FxHashMap, FxHashSet};

const IDS: [&str; 8] = ["id", "_id", "uid", "uuid", "@id", "code", "key", "taxid"];
const NAMES: [&str; 6] = ["name", "label", "title", "text", "category", "value"];
const CHILDREN: [&str; 9] = [
    "children",
    "_children",
    "child",
    "kids",
    "subcategories",
    "subcategory",
    "subclasses",
    "narrower",
    "branchset",
];

fn first_of<'a>(object: &'a Json, keys: &[&str]) -> Option<&'a str> {
    let in_data = || keys.iter().find_map(|key| object.get("data")?.get(key)?.scalar());
    keys.iter()
        .find_map(|key| object.get(key)?.scalar())
        .or_else(in_data)
        .filter(|text| !text.is_empty())
}

pub(super) fn is_named(value: &Json) -> bool {
    first_of(value, &IDS).or(first_of(value, &NAMES)).is_some()
}

fn tops(data: &Json) -> &[Json] {
    if data.is_object() { std::slice::from_ref(data) } else { data.items() }
}

/// The key under which objects hold other nodes: one that says so, or one that comes again inside.
pub(super) fn children_key(data: &Json) -> Option<&str> {
    let mut lists = tops(data)
        .iter()
        .flat_map(Json::members)
        .filter(|member| member.1.items().iter().any(Json::is_object));
    let says_so = lists.clone().find(|member| CHILDREN.contains(&&*member.0.to_lowercase()));
    let recurs = || {
        lists.find(|(key, list)| {
            list.items().iter().any(|item| matches!(item.get(key), Some(Json::List(_))))
        })
    };
    // One object whose children are plain names.
    let lone = || {
        data.members().iter().find(|member| {
            CHILDREN.contains(&&*member.0) && member.1.is_list_of_scalars() && is_named(data)
        })
    };
    says_so.or_else(recurs).or_else(lone).map(|member| &*member.0)
}

/// With an id on every node, one that comes again is the same node. Names alone may repeat.
pub(super) fn objects(data: &Json, key: &str, notes: &mut Notes) -> Result<Graph, Problem> {
    notes.details.push(("children", quoted(key)));
    let (mut tree, mut ids) = (Nesting::default(), Vec::new());
    let mut pending: Vec<(&Json, Option<usize>)> =
        tops(data).iter().rev().map(|top| (top, None)).collect();
    let mut passed_over = None;
    while let Some((node, parent)) = pending.pop() {
        if matches!(node, Json::List(_) | Json::Null) {
            return Err(Problem::new(format!(
                "{} holds a list or null where a node belongs",
                quoted(key)
            )));
        }
        let (id, name) =
            (node.scalar().or(first_of(node, &IDS)), node.scalar().or(first_of(node, &NAMES)));
        let own = tree.add(parent, name.or(id).unwrap_or_default())?;
        ids.push(id);
        for (member, value) in node.members() {
            if member.eq_ignore_ascii_case(key) || CHILDREN.contains(&&*member.to_lowercase()) {
                pending.extend(tops(value).iter().rev().map(|child| (child, Some(own))));
            } else if value.items().iter().any(is_named) {
                passed_over = passed_over.or(Some(member));
            }
        }
    }
    notes.warnings.extend(passed_over.map(|other| {
        format!(
            "only {} is followed, and the objects under {} are no nodes",
            quoted(key),
            quoted(other)
        )
    }));
    // A sole root often has a name alone.
    if ids.first() == Some(&None) && tops(data).len() == 1 {
        ids[0] = Some(first_of(&tops(data)[0], &NAMES).unwrap_or("root"))
            .filter(|name| !ids.contains(&Some(name)));
    }
    let has_own_ids = tops(data)
        .iter()
        .flat_map(|top| top.get(key).map_or(&[][..], Json::items))
        .all(|child| child.is_object());
    match ids.into_iter().collect::<Option<Vec<&str>>>().filter(|_| has_own_ids) {
        Some(ids) => by_ids(&tree, &ids),
        None => tree.by_paths(),
    }
}

fn by_ids(tree: &Nesting, ids: &[&str]) -> Result<Graph, Problem> {
    let mut graph = Graph::default();
    let mut nodes: Vec<Node> = Vec::with_capacity(ids.len());
    let mut names: FxHashMap<Node, &str> = FxHashMap::default();
    for ((&id, name), parent) in ids.iter().zip(&tree.names).zip(&tree.parents) {
        let v = graph.node(id)?;
        nodes.push(v);
        graph.join(parent.map(|parent| nodes[parent]).as_slice(), &[v])?;
        match names.insert(v, name).filter(|&earlier| earlier != id) {
            Some(earlier) if name == id => drop(names.insert(v, earlier)),
            Some(earlier) if earlier != name => {
                let [id, earlier, name] = [id, earlier, name].map(quoted);
                return Err(Problem::new(format!(
                    "the id {id} stands for both {earlier} and {name}; give each node its own, or remove the ids"
                )));
            }
            _ => {}
        }
    }
    names.into_iter().for_each(|(v, name)| graph.set_title(v, name));
    Ok(graph)
}

/// Whether the keys themselves are the nodes, and hold nothing but more nodes.
pub(super) fn is_keyed(data: &Json) -> bool {
    fn holds_nodes(value: &Json) -> bool {
        match value {
            Json::Null => true,
            Json::Scalar(_) => false,
            Json::List(items) => items
                .iter()
                .all(|item| item.scalar().is_some() || item.is_object() && holds_nodes(item)),
            Json::Object(members) => members.iter().all(|member| holds_nodes(&member.1)),
        }
    }
    // As records, each object has the same few keys, one of which names a node's parent or children.
    let is_field = |key: &str| ["parent", "parents", "children"].contains(&key);
    !data.members().is_empty()
        && !data
            .members()
            .iter()
            .all(|member| member.1.members().iter().any(|inner| is_field(&inner.0)))
        && (holds_nodes(data) || is_adjacency(data))
}

/// networkx's `to_dict_of_dicts`: every inner key is an outer one, and holds an edge's attributes.
fn is_adjacency(data: &Json) -> bool {
    let nodes: FxHashSet<&str> = data.members().iter().map(|member| &*member.0).collect();
    let mut inner = data.members().iter().flat_map(|member| member.1.members());
    data.members().iter().all(|member| member.1.is_object())
        && inner.all(|edge| nodes.contains(&*edge.0))
}

pub(super) fn keys(data: &Json) -> Result<Graph, Problem> {
    let is_flat =
        |member: &(_, Json)| member.1.is_list_of_scalars() || matches!(member.1, Json::Null);
    if data.members().iter().all(is_flat) || is_adjacency(data) {
        let mut graph = Graph::default();
        for (node, above) in data.members() {
            graph.node(node)?;
            let listed = above.items().iter().filter_map(Json::scalar);
            listed
                .chain(above.members().iter().map(|edge| &*edge.0))
                .try_for_each(|cover| graph.edge(node, cover))?;
        }
        return Ok(graph);
    }
    let (mut tree, mut pending) = (Nesting::default(), vec![(data, None)]);
    while let Some((value, parent)) = pending.pop() {
        value.scalar().map(|leaf| tree.add(parent, leaf)).transpose()?;
        pending.extend(value.items().iter().map(|item| (item, parent)));
        for (key, inner) in value.members() {
            pending.push((inner, Some(tree.add(parent, key)?)));
        }
    }
    tree.by_paths()
}
