//! The `[[views]]` tables.

use super::entry::Entry;
use crate::description::Places;
use anyhow::Result;
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_text::{field_names, paths};
use posetbench_views::Measure;
use std::cell::RefCell;

/// Only the form of each measure is checked here. `measures` is told where each stands.
pub(crate) fn read(root: &Entry, measures: &mut Places) -> Result<Vec<View>> {
    let measures = RefCell::new(measures);
    let mut views: Vec<View> = Vec::new();
    for table in root.get("views").iter().flat_map(Entry::items) {
        let view = view(&table, &measures)?;
        if views.iter().any(|other| other.name.eq_ignore_ascii_case(&view.name)) {
            return Err(table.error(format_args!(
                "two views are called `{}`; give one another `name`",
                view.name
            )));
        }
        view.check_shape().map_err(|why| table.error(why))?;
        views.push(view);
    }
    Ok(views)
}

fn view(table: &Entry, measures: &RefCell<&mut Places>) -> Result<View> {
    table.allow_only(field_names::<View>(), |key| {
        ["k", "strategies", "seed"].contains(&key).then_some("belongs above the first table")
    })?;
    let measure = |entry: &Entry| {
        let text = entry.scalar()?;
        measures.borrow_mut().keys.entry(text.clone()).or_insert(entry.place());
        Measure::parse(&text)
            .map_err(|mistake| entry.place().within(&text, mistake.at).error(mistake.why))?;
        Ok(text)
    };
    let text = |table: &Entry, key| table.optional(key, Entry::string);
    let summary = |table: &Entry| table.optional("summary", |entry| entry.choice(Summary::NAMES));
    let curve = |item: Entry| {
        if !item.is_table() {
            return Ok(Curve::of(&measure(&item)?));
        }
        item.allow_only(field_names::<Curve>(), |_| None)?;
        Ok(Curve {
            measure: measure(&item.require("measure", "measure = \"worst\"")?)?,
            label: text(&item, "label")?,
            summary: summary(&item)?,
        })
    };
    let curves =
        |key| table.get(key).iter().flat_map(Entry::items).map(curve).collect::<Result<Vec<_>>>();
    Ok(View {
        name: paths::safe_name(table.require("name", "name = \"loss\"")?.text()?),
        kind: table.optional("kind", |entry| entry.choice(Kind::NAMES))?.unwrap_or_default(),
        x: curves("x")?,
        y: curves("y")?,
        filter: table.optional("where", measure)?,
        by: table.optional("by", |list| list.items().iter().map(measure).collect())?,
        summary: summary(table)?,
        references: curves("references")?,
        title: text(table, "title")?,
        subtitle: text(table, "subtitle")?,
        x_label: text(table, "x_label")?,
        y_label: text(table, "y_label")?,
        log_x: table.optional("log_x", Entry::flag)?,
        log_y: table.optional("log_y", Entry::flag)?,
    })
}
