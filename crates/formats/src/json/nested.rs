//! JSON that gives its hierarchy by nesting: objects inside objects, or keys inside keys.

use super::value::Json;
use crate::cell::is_number;
use crate::document::Notes;
use crate::error::{Problem, bail, quoted};
use crate::graph::Graph;
use crate::nesting::Nesting;
use crate::options::ReadOptions;
use posetbench_poset::Node;
use rustc_hash::{FxHashMap, FxHashSet};

const IDS: [&str; 8] = ["id", "_id", "uid", "uuid", "@id", "code", "key", "taxid"];
const NAMES: [&str; 6] = ["name", "label", "title", "text", "category", "value"];
const CHILDREN: &str =
    "children _children child kids subcategories subcategory subclasses narrower branchset";

fn first_of<'a>(object: &'a Json, keys: &[&str]) -> Option<&'a str> {
    let within = |object: &'a Json| keys.iter().find_map(|key| object.get(key)?.scalar());
    within(object).or_else(|| within(object.get("data")?)).filter(|text| !text.is_empty())
}

fn is_named(value: &Json) -> bool {
    first_of(value, &IDS).or(first_of(value, &NAMES)).is_some()
}

fn is_children(key: &str) -> bool {
    CHILDREN.split(' ').any(|known| known.eq_ignore_ascii_case(key))
}

/// The nodes in a list, or in an object that is one or has one under each key, as treelib writes them.
fn nodes_in(value: &Json) -> Vec<(Option<&str>, &Json)> {
    let is_node = |(key, inner): &(Box<str>, Json)| {
        inner.is_object() && !is_children(key) && &**key != "data"
    };
    let listed =
        |item| if Json::members(item).len() == 1 { nodes_in(item) } else { vec![(None, item)] };
    match value {
        Json::List(items) => items.iter().flat_map(listed).collect(),
        Json::Object(members) if members.iter().all(is_node) => {
            members.iter().map(|member| (Some(&*member.0), &member.1)).collect()
        }
        Json::Object(_) => vec![(None, value)],
        _ => Vec::new(),
    }
}

/// The key under which objects hold other nodes: the `given` one, one that says so, or one that comes again inside.
pub(super) fn children_key<'a>(data: &'a Json, given: Option<&str>) -> Option<&'a str> {
    let tops = nodes_in(data);
    let members = tops.iter().flat_map(|top| top.1.members());
    let says_so =
        |key: &str| given.map_or(is_children(key), |given| given.eq_ignore_ascii_case(key));
    let holds_objects =
        |value: &Json| value.items().iter().any(Json::is_object) || !value.members().is_empty();
    let is_lone = |value: &Json| {
        value.is_list_of_scalars() && (is_named(data) || given.is_some() && tops.len() == 1)
    };
    let named = members
        .clone()
        .find(|(key, value)| says_so(key) && (holds_objects(value) || is_lone(value)));
    let recurs = |(key, list): &&(Box<str>, Json)| {
        let holds_more = |item: &Json| {
            item.get(key).is_some_and(|inner| {
                matches!(inner, Json::List(_)) || inner.is_object() && list.is_object()
            })
        };
        given.is_none()
            && (!list.is_object() || is_named(data))
            && nodes_in(list).iter().any(|item| holds_more(item.1))
    };
    let key = &*named.or_else(|| members.clone().find(recurs))?.0;
    // Beside keys that hold no tree, a key that holds one is only an envelope.
    tops.iter().all(|top| top.0.is_none() || top.1.get(key).is_some()).then_some(key)
}

/// With an id on every node, one that comes again is the same node. Names alone may repeat.
pub(super) fn objects(
    data: &Json,
    key: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let (mut tree, mut ids, mut objects) = (Nesting::default(), Vec::new(), Vec::new());
    let tops = nodes_in(data);
    let mut pending = Vec::from_iter(tops.iter().rev().map(|&top| (top, None)));
    let (mut passed_over, mut has_own_ids) = (None, true);
    while let Some(((label, node), parent)) = pending.pop() {
        if matches!(node, Json::List(_) | Json::Null) {
            bail!("{} holds a list or null where a node belongs", quoted(key));
        }
        let field = options.id.as_deref();
        let id = first_of(node, if field.is_some() { field.as_slice() } else { &IDS });
        let id = node.scalar().or(id).or(label.filter(|_| parent.is_none()));
        // A sole root often has a name alone, or none.
        let is_root = parent.is_none() && tops.len() == 1;
        let name =
            node.scalar().or(first_of(node, &NAMES)).or(label).or(id).or(is_root.then_some("root"));
        let own = tree.add(parent, name.unwrap_or_default())?;
        ids.push(id);
        objects.extend((node.is_object() && !is_root).then_some(node));
        has_own_ids &= node.is_object()
            || parent.is_some_and(|parent| tree.parents[parent].is_some())
            || options.id.is_some();
        for (member, value) in node.members() {
            if member.eq_ignore_ascii_case(key) || options.children.is_none() && is_children(member)
            {
                pending.extend(nodes_in(value).into_iter().rev().map(|child| (child, Some(own))));
            } else if value.items().iter().any(is_named) {
                passed_over = passed_over.or(Some(member));
            }
        }
    }
    if tree.names.iter().any(String::is_empty) || options.id.is_some() && ids[1..].contains(&None) {
        return by_another_field(data, key, &objects, options, notes);
    }
    notes.warnings.extend(passed_over.map(|other| {
        let [key, other] = [key, other].map(quoted);
        format!("only {key} is followed, and the objects under {other} are no nodes")
    }));
    notes.details.push(("children", quoted(key)));
    notes.reading = format!("each object is below those in its {}", quoted(key));
    if tops.len() == 1 && ids[0].is_none() && !ids.contains(&Some(&tree.names[0])) {
        ids[0] = Some(&tree.names[0]);
    }
    match ids.into_iter().collect::<Option<Vec<&str>>>().filter(|_| has_own_ids) {
        Some(ids) => by_ids(&tree, &ids),
        None => tree.by_paths(),
    }
}

/// Where the usual fields do not name every node, any field that all nodes have might.
fn by_another_field(
    data: &Json,
    key: &str,
    objects: &[&Json],
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<Graph, Problem> {
    let fields =
        objects.iter().take(1).flat_map(|node| node.members()).map(|member| &*member.0).take(20);
    let values = |field| {
        objects.iter().map(|node| first_of(node, &[field])).collect::<Option<FxHashSet<_>>>()
    };
    let shared = Vec::from_iter(
        fields.filter(|_| options.id.is_none()).filter_map(|field| Some((field, values(field)?))),
    );
    let with = |field: &str| ReadOptions { id: Some(field.into()), ..options.clone() };
    match &shared[..] {
        [(field, values)] if values.len() == objects.len() && !values.iter().all(|value| is_number(value)) => {
            notes.details.push(("id", quoted(field)));
            self::objects(data, key, &with(field), notes)
        }
        _ => Err(Problem::new("some of its nodes have no name that is known; give each an id, and name that field with ⟨id⟩").offering(shared.iter().map(|own| with(own.0)))),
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
                let advice = "give each node its own, or remove the ids";
                bail!("the id {id} stands for both {earlier} and {name}; {advice}");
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
    !data.members().is_empty() && (holds_nodes(data) || is_adjacency(data))
}

/// networkx's `to_dict_of_dicts`: every inner key is an outer one, and holds an edge's attributes.
fn is_adjacency(data: &Json) -> bool {
    let nodes: FxHashSet<&str> = data.members().iter().map(|member| &*member.0).collect();
    let mut inner = data.values().flat_map(Json::members);
    data.values().all(Json::is_object) && inner.all(|edge| nodes.contains(&*edge.0))
}

pub(super) fn keys(data: &Json) -> Result<Graph, Problem> {
    let is_flat = |own: &Json| own.is_list_of_scalars() || matches!(own, Json::Null);
    if data.values().all(is_flat) || is_adjacency(data) {
        let mut graph = Graph::default();
        for (node, above) in data.members() {
            graph.node(node)?;
            let listed = above.items().iter().filter_map(Json::scalar);
            let mut covers = listed.chain(above.members().iter().map(|edge| &*edge.0));
            covers.try_for_each(|cover| graph.edge(node, cover))?;
        }
        return Ok(graph);
    }
    let (mut tree, mut pending) = (Nesting::default(), vec![(data, None)]);
    while let Some((value, parent)) = pending.pop() {
        value.scalar().map(|leaf| tree.add(parent, leaf)).transpose()?;
        pending.extend(value.items().iter().map(|item| (item, parent)));
        for (key, inner) in value.members() {
            let is_field = parent.is_some() && &**key == "children";
            pending.push((inner, if is_field { parent } else { Some(tree.add(parent, key)?) }));
        }
    }
    tree.by_paths()
}
