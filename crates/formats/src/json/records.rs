//! JSON that is a table: a list of records, a dict of them, or a dict of columns.

use super::value::Json;
use crate::cell::is_number;
use crate::codes::Codes;
use crate::options::ReadOptions;
use crate::paths::{SEPARATORS, is_separator};
use crate::table::{Role, Rows, role};
use rustc_hash::{FxHashMap, FxHashSet};

/// More keys than this are no fields, but data.
const MAX_FIELDS: usize = 256;

/// Whether this is a data frame by columns, as pandas writes it, and no dict from nodes to their children.
pub(super) fn are_columns(data: &Json, options: &ReadOptions) -> bool {
    let (columns, lists) = (data.members(), || data.values().map(Json::items));
    let is_like = |own: &Json| {
        own.values().count() == columns[0].1.values().count() && own.values().all(Json::is_cell)
    };
    if !(2..=MAX_FIELDS).contains(&columns.len()) || !data.values().all(is_like) {
        return false;
    }
    let is_node = |key: &str| lists().flatten().any(|cell| cell.scalar() == Some(key));
    let fields =
        Vec::from_iter(columns.iter().map(|column| &*column.0).filter(|key| !is_node(key)));
    // No list of children has a gap or one child twice, or holds a hierarchy of its own.
    let is_column = |list: &[Json]| {
        let names =
            Vec::from_iter(list.iter().filter_map(Json::scalar).filter(|cell| !cell.is_empty()));
        let are_paths = SEPARATORS.iter().skip(1).any(|mark| is_separator(&names, mark, false));
        FxHashSet::from_iter(&names).len() < list.len()
            || are_paths
            || Codes::judge(&names, false) == Some(true)
    };
    // Nor are the children of one node all numbers while those of another are all names.
    let has_only = |numbers: bool| {
        let fits = |cell: &Json| cell.scalar().is_some_and(|own| is_number(own) == numbers);
        lists().any(|list| list.len() > 2 && list.iter().all(fits))
    };
    // By default pandas keys each cell by the number of its row.
    let is_indexed = |(key, cells): &(Box<str>, Json)| {
        let mut rows = cells.members().iter().enumerate();
        rows.len() > 1 && !is_number(key) && rows.all(|(row, cell)| cell.0.parse() == Ok(row))
    };
    fields.iter().filter(|key| role(key) != Role::Other).count() > 1
        || fields.len() == columns.len()
            && (lists().any(is_column) || has_only(true) && has_only(false))
        || columns.iter().all(is_indexed)
        || options.describe_a_table() && !columns[0].1.items().is_empty()
}

/// Whether this is a dict of records, each of which names its node's parent or children.
pub(super) fn are_keyed(data: &Json) -> bool {
    let is_link = |(field, value): &(Box<str>, Json)| {
        matches!(role(field), Role::Parent | Role::Child)
            && (value.is_cell() || value.is_list_of_scalars())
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
        rows.push(data.members().iter().map(|column| &*column.0), 0);
        let mut columns = Vec::from_iter(data.values().map(Json::values));
        for row in 1..=data.members()[0].1.values().count() {
            rows.push(columns.iter_mut().flat_map(Iterator::next).map(text), row);
        }
        return Some(rows);
    }
    if data.is_object() && data.values().all(Json::is_cell) {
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
            let listed = if is_link[column] { value.items() } else { &[] };
            links.extend(listed.iter().map(|item| (column, end(item))));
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
