//! JSON, in whichever shape it holds a hierarchy.

mod nested;
mod node_link;
mod records;
mod value;

use crate::document::Notes;
use crate::error::{Problem, bail, quoted};
use crate::foreign::{self, TO_OBO};
use crate::graph::Graph;
use crate::options::{Format, ReadOptions};
use crate::table;
use value::Json;

const MAX_ENVELOPES: usize = 6;

pub(crate) fn parse(
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    crate::text::limit_values(text)?;
    let text = &value::standard(text)?;
    // The largest files are of this kind, so they are read without a tree of values.
    let refusal = match node_link::parse(text, notes) {
        Ok(graph) => {
            options.check_for(Format::NodeLink, false)?;
            return Ok((Format::NodeLink, graph?));
        }
        Err(refusal) => refusal,
    };
    let mut values: Vec<Json> = value::values(text)
        .map_err(|error| Problem::at(error.line(), format!("this is not valid JSON: {error}")))?;
    let whole = if values.len() == 1 { values.remove(0) } else { Json::List(values) };
    refuse_foreign(&whole)?;
    let has_objects = |key| whole.get(key).is_some_and(|list| !list.is_list_of_scalars());
    if options.format == Some(Format::NodeLink)
        || whole.get("nodes").is_some() && (has_objects("links") || has_objects("edges"))
    {
        return Err(refusal);
    }
    let under = |key: &String| Some(inside(&whole).into_iter().find(|own| own.0 == key)?.1);
    let Some(data) = options.under.as_ref().map_or(Some(&whole), under) else {
        bail!("it has no such key as ⟨under⟩ names")
    };
    Ok((Format::Json, locate(data, options, notes)?))
}

/// The members of an envelope such as `{"version": 2, "data": [...]}`, and of the objects in it, outermost first.
fn inside(whole: &Json) -> Vec<(&str, &Json)> {
    let (mut all, mut level) = (Vec::new(), vec![whole]);
    for _ in 0..MAX_ENVELOPES {
        let (start, members) = (all.len(), level.drain(..).flat_map(Json::members).take(1000));
        all.extend(members.map(|member| (&*member.0, &member.1)));
        let values = all[start..].iter().map(|member| member.1);
        level.extend(values.filter(|value| nested::children_key(value, None).is_none()));
    }
    all
}

/// Reads `data` if it is a tree or a table, and otherwise the one place inside it that is.
fn locate(data: &Json, options: &ReadOptions, notes: &mut Notes) -> Result<Graph, Problem> {
    let is_tree = |value| nested::children_key(value, options.children.as_deref()).is_some();
    if is_tree(data) || records::are_columns(data, options) || records::are_keyed(data) {
        return read(data, options, notes);
    }
    let is_record = |item: &Json| item.members().iter().any(|member| member.1.scalar().is_some());
    let holds = |value| {
        is_tree(value)
            || records::are_keyed(value)
            // Deep in a file, dicts of one length are seldom a table.
            || records::are_columns(value, options) && !value.members()[0].1.is_object()
            || Json::items(value).iter().any(is_record)
    };
    let places = inside(data);
    let under = |key: &str| ReadOptions { under: Some(key.into()), ..options.clone() };
    let tried = places.iter().filter(|place| holds(place.1)).take(20).map(|&(key, value)| {
        let mut own = notes.clone();
        own.details.push(("under", quoted(key)));
        (key, read(value, &under(key), &mut own), own)
    });
    let (mut survivors, mut failed): (Vec<_>, Vec<_>) = tried.partition(|own| {
        own.1.as_ref().map_or_else(|problem| !problem.offers.is_empty(), Graph::has_edges)
    });
    if survivors.len() > 1 {
        return Err(Problem::new("several of its keys hold a hierarchy")
            .offering(survivors.iter().map(|survivor| under(survivor.0))));
    }
    if let Some((key, graph, own)) =
        survivors.pop().or_else(|| failed.pop().filter(|own| failed.is_empty() && own.1.is_err()))
    {
        *notes = Notes { reading: format!("under {}, {}", quoted(key), own.reading), ..own };
        return graph;
    }
    // Any dict of lists could be a hierarchy, so one inside an envelope is only offered.
    let keyed =
        places.iter().filter(|place| options.under.is_none() && nested::is_keyed(place.1)).take(6);
    read(data, options, notes).map_err(|problem| match problem.offers[..] {
        [] => problem.offering(keyed.map(|place| under(place.0))),
        _ => problem,
    })
}

fn read(data: &Json, options: &ReadOptions, notes: &mut Notes) -> Result<Graph, Problem> {
    let graph = match nested::children_key(data, options.children.as_deref()) {
        _ if options.describe_a_table() || records::are_columns(data, options) => None,
        Some(key) => Some(nested::objects(data, key, options, notes)?),
        None if options.children.is_some() || options.id.is_some() => {
            bail!(
                "no object holds others under ⟨children⟩; for a list of records, set ⟨lower⟩ and ⟨upper⟩"
            )
        }
        None if records::are_keyed(data) || !nested::is_keyed(data) => None,
        None => {
            notes.reading = "each key is below what it holds".into();
            Some(nested::keys(data)?)
        }
    };
    if let Some(graph) = graph.filter(|graph| graph.has_edges() || graph.len() > 1) {
        let rest = ReadOptions { under: None, id: None, children: None, ..options.clone() };
        return rest.check_for(Format::NodeLink, false).map(|()| graph);
    }
    let Some(rows) = records::rows(data, options) else {
        bail!(
            "this JSON shows no hierarchy; it may hold nested objects with \"children\", a list of {{\"id\", \"parent\"}}, \
             a dict from each node to a list of its children, or networkx's node_link_data"
        )
    };
    if rows.is_overfull() {
        let advice = "keep only the ids and the parents";
        bail!("as a table its records are larger than the limit of 1 GiB; {advice}");
    }
    let found = table::read(&rows, &ReadOptions { format: None, ..options.clone() }, notes);
    found.map(|found| found.1).map_err(|problem| {
        let offers =
            problem.offers.into_iter().map(|offer| ReadOptions { format: options.format, ..offer });
        Problem::new(problem.message).offering(offers)
    })
}

fn refuse_foreign(whole: &Json) -> Result<(), Problem> {
    let has = |key| whole.get(key).is_some_and(|value| !value.is_list_of_scalars());
    let graph = whole.get("graphs").and_then(|graphs| graphs.items().first());
    let (what, way_out) = if graph.is_some_and(|graph| graph.get("nodes").is_some()) {
        ("OBO Graph JSON", TO_OBO)
    } else if has("@context") || has("@graph") {
        ("JSON-LD", TO_OBO)
    } else if whole.get("type").and_then(Json::scalar) == Some("FeatureCollection") {
        ("GeoJSON", "export its attribute table as CSV, as with `ogr2ogr -f CSV`")
    } else if has("nodes") && has("adjacency") {
        ("networkx's adjacency_data", "save it with node_link_data")
    } else if whole.get("elements").is_some_and(|elements| elements.get("edges").is_some()) {
        ("Cytoscape JSON", "export it as GraphML")
    } else {
        return Ok(());
    };
    Err(foreign::refusal(what, way_out))
}
