//! JSON that is a table: a list of records, a dict of them, or a dict of columns.

use super::value::Json;
use crate::cell::is_number;
use crate::options::ReadOptions;
use crate::table::{Role, Rows, role};
use rustc_hash::{FxHashMap, FxHashSet};

/// More keys than this are no fields, but data.
const MAX_FIELDS: usize = 256;

/// Whether this is a data frame by columns, as pandas writes it.
pub(super) fn are_columns(data: &Json, options: &ReadOptions) -> bool {
    let length = |column: &Json| column.items().len() + column.members().len();
    let columns = data.members();
    let is_flat = |column: &Json| {
        column
            .items()
            .iter()
            .chain(column.members().iter().map(|cell| &cell.1))
            .all(|cell| matches!(cell, Json::Null | Json::Scalar(_)))
    };
    let is_cell = |key: &str| {
        columns.iter().flat_map(|column| column.1.items()).any(|cell| cell.scalar() == Some(key))
    };
    // No list of children has a gap, or one child twice.
    let is_column = |(key, list): &(Box<str>, Json)| {
        let distinct = FxHashSet::from_iter(
            list.items().iter().filter_map(Json::scalar).filter(|cell| !cell.is_empty()),
        );
        distinct.len() < list.items().len()
            && columns.iter().all(|column| !is_cell(&column.0) || column.0 == *key)
    };
    let named = || {
        columns
            .iter()
            .filter(|column| role(&column.0) != Role::Other && !is_cell(&column.0))
            .count()
    };
    // By default pandas keys each cell by the number of its row.
    let is_indexed = |(key, cells): &(Box<str>, Json)| {
        let mut rows = cells.members().iter().enumerate();
        rows.len() > 1 && !is_number(key) && rows.all(|(row, cell)| cell.0.parse() == Ok(row))
    };
    // The children of one node are not all numbers while those of another are all names.
    let has_only = |numbers: bool| {
        let fits = |cell: &Json| cell.scalar().is_some_and(|own| is_number(own) == numbers);
        columns.iter().any(|own| own.1.items().len() > 2 && own.1.items().iter().all(fits))
    };
    (2..=MAX_FIELDS).contains(&columns.len())
        && columns
            .iter()
            .all(|column| length(&column.1) == length(&columns[0].1) && is_flat(&column.1))
        && (named() > 1
            || columns.iter().any(is_column)
            || columns.iter().all(is_indexed)
            || has_only(true) && has_only(false) && columns.iter().all(|own| !is_cell(&own.0))
            || options.describe_a_table() && !columns[0].1.items().is_empty())
}

/// Whether this is a dict of records, each of which names its node's parent or children.
pub(super) fn are_keyed(data: &Json) -> bool {
    let is_link = |(field, value): &(Box<str>, Json)| {
        matches!(role(field), Role::Parent | Role::Child)
            && (value.scalar().is_some()
                || value.is_list_of_scalars()
                || matches!(value, Json::Null))
    };
    // One member with a list of ids is a whole table in an envelope.
    let lists_ids =
        |(field, value): &(Box<str>, Json)| role(field) == Role::Id && value.items().len() > 1;
    let is_record = |own: &Json| {
        own.members().iter().any(is_link)
            && (data.members().len() > 1 || !own.members().iter().any(lists_ids))
    };
    let linked = data.members().iter().filter(|record| is_record(&record.1)).count();
    2 * linked > data.members().len() && data.members().iter().all(|record| record.1.is_object())
}

/// The table, under a header.
pub(super) fn rows(data: &Json, options: &ReadOptions) -> Option<Rows<'static>> {
    let mut rows = Rows::default();
    rows.unordered = true;
    let text = |cell| Json::scalar(cell).unwrap_or_default().trim();
    if are_columns(data, options) {
        let (names, columns): (Vec<&str>, Vec<&Json>) =
            data.members().iter().map(|column| (&*column.0, &column.1)).unzip();
        rows.push(names, 0);
        for row in 0..columns[0].items().len() + columns[0].members().len() {
            rows.push(
                columns.iter().map(|column| {
                    text(column.items().get(row).unwrap_or_else(|| &column.members()[row].1))
                }),
                row + 1,
            );
        }
        return Some(rows);
    }
    if !data.members().is_empty()
        && data.members().iter().all(|member| matches!(member.1, Json::Null | Json::Scalar(_)))
    {
        // Each key has one value, so if values are keys too, they can only be parents.
        let keys: FxHashSet<&str> = data.members().iter().map(|member| &*member.0).collect();
        data.members().iter().find(|member| keys.contains(text(&member.1)))?;
        rows.push(["id", "parent"], 0);
        (1..).zip(data.members()).for_each(|(at, own)| rows.push([&*own.0, text(&own.1)], at));
        return Some(rows);
    }

    let keyed = data.members().iter().map(|(key, record)| (Some(&**key), record));
    let records: Vec<_> = keyed.chain(data.items().iter().map(|record| (None, record))).collect();
    records.first().filter(|_| records.iter().all(|record| record.1.is_object()))?;
    let mut fields: Vec<&str> = Vec::from_iter(data.is_object().then_some("id"));
    let mut columns = FxHashMap::default();
    for (field, _) in records.iter().flat_map(|record| record.1.members()) {
        columns.entry(&**field).or_insert_with(|| {
            fields.push(field);
            fields.len() - 1
        });
    }
    if fields.len() > MAX_FIELDS {
        return None;
    }
    let is_link: Vec<_> =
        fields.iter().map(|field| matches!(role(field), Role::Parent | Role::Child)).collect();
    rows.push(fields.iter().copied(), 0);
    for (number, (key, record)) in (1..).zip(records) {
        let mut cells = vec![""; fields.len()];
        cells[0] = key.unwrap_or_default();
        let mut links = Vec::new();
        for (field, value) in record.members() {
            let column = columns[&**field];
            let end = |value| text(Json::get(value, "id").unwrap_or(value));
            cells[column] = end(value);
            links.extend(
                value.items().iter().filter(|_| is_link[column]).map(|item| (column, end(item))),
            );
        }
        // A record with a list of parents or children gives a row for each.
        for &(column, end) in &links {
            let own = std::mem::replace(&mut cells[column], end);
            rows.push(cells.iter().copied(), number);
            cells[column] = own;
            if rows.is_overfull() {
                return Some(rows);
            }
        }
        if links.is_empty() && !rows.is_overfull() {
            rows.push(cells, number);
        }
    }
    Some(rows)
}
