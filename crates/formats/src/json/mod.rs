//! JSON, in whichever shape it holds a hierarchy.

mod nested;
mod node_link;
mod records;
mod value;

use crate::document::Notes;
use crate::error::Problem;
use crate::foreign::{self, TO_OBO};
use crate::graph::Graph;
use crate::options::{Format, ReadOptions};
use crate::table;
use value::Json;

pub(crate) fn parse(
    text: &str,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(Format, Graph), Problem> {
    let text = &value::standard(text)?;
    // The largest files are of this kind, so they are read without a tree of values.
    let refusal = match node_link::parse(text, notes) {
        Ok(graph) => {
            return options
                .check_for(Format::NodeLink, false)
                .and(graph)
                .map(|graph| (Format::NodeLink, graph));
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
    let data = unwrapped(&whole);
    let (shape, graph) = if options.describe_a_table() {
        ("records", None)
    } else if let Some(key) = nested::children_key(data) {
        ("nested objects", Some(nested::objects(data, key, notes)?))
    } else if records::are_columns(data) || !nested::is_keyed(data) {
        ("records", None)
    } else {
        ("nested keys", Some(nested::keys(data)?))
    };
    notes.details.push(("shape", shape.into()));
    if let Some(graph) = graph.filter(|graph| graph.has_edges() || graph.labels().count() > 1) {
        options.check_for(Format::NodeLink, false)?;
        return Ok((Format::Json, graph));
    }
    let rows = records::rows(data).ok_or_else(|| {
        Problem::new(
            "this JSON shows no hierarchy; it may hold nested objects with \"children\", a list of {\"id\", \"parent\"}, \
             a dict from each node to a list of its children, or networkx's node_link_data",
        )
    })?;
    let as_table = ReadOptions { header: Some(true), format: None, ..options.clone() };
    let (_, graph) =
        table::read(rows, &as_table, notes).map_err(|problem| Problem { line: None, ..problem })?;
    Ok((Format::Json, graph))
}

fn refuse_foreign(whole: &Json) -> Result<(), Problem> {
    let has = |key| whole.get(key).is_some_and(|value| !value.is_list_of_scalars());
    let (what, way_out) = if whole
        .get("graphs")
        .and_then(|graphs| graphs.items().first())
        .is_some_and(|graph| graph.get("nodes").is_some())
    {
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

/// What an envelope such as `{"version": 2, "data": [...]}` holds.
fn unwrapped(mut value: &Json) -> &Json {
    loop {
        let is_record =
            |item: &Json| item.members().iter().any(|member| member.1.scalar().is_some());
        let mut holders = value.members().iter().filter(|member| {
            member.1.items().iter().any(is_record)
                || nested::is_named(&member.1)
                || member.1.get("children").is_some()
        });
        match (holders.next(), holders.next()) {
            (Some((key, inner)), None)
                if &**key != "children"
                    && !(nested::is_named(value) && nested::children_key(value) == Some(key)) =>
            {
                value = inner
            }
            _ => return value,
        }
    }
}
