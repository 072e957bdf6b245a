//! The `[[views]]` tables.

use crate::entry::Entry;
use anyhow::Result;
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_text::paths;
use posetbench_views::{Measure, Vocabulary};

const KEYS: &[&str] = &[
    "name",
    "kind",
    "x",
    "y",
    "where",
    "by",
    "summary",
    "references",
    "title",
    "subtitle",
    "x_label",
    "y_label",
    "log_x",
    "log_y",
];

/// Without a `vocabulary`, only the form of each measure is checked.
pub(crate) fn read(root: &Entry, vocabulary: Option<&Vocabulary>) -> Result<Vec<View>> {
    let mut views: Vec<View> = Vec::new();
    for table in root.get("views").iter().flat_map(Entry::items) {
        let view = view(&table, vocabulary)?;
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

fn view(table: &Entry, vocabulary: Option<&Vocabulary>) -> Result<View> {
    table.allow_only(KEYS, |key| {
        ["k", "strategies", "seed"].contains(&key).then_some("belongs above the first table")
    })?;
    let measure = |entry: &Entry| {
        let text = entry.scalar()?;
        let checked = Measure::parse(&text)
            .and_then(|own| vocabulary.map_or(Ok(()), |known| own.check(known)));
        checked.map(|()| text).map_err(|mistake| entry.error_at(mistake.at, mistake.why))
    };
    let text = |table: &Entry, key| table.optional(key, |entry| entry.text().map(String::from));
    let summary = |table: &Entry| table.optional("summary", |entry| entry.choice(Summary::NAMES));
    let curve = |item: Entry| {
        if !item.value().is_table() {
            return Ok(Curve::of(&measure(&item)?));
        }
        item.allow_only(&["measure", "label", "summary"], |_| None)?;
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
