//! A figure as a table: a row for each x, and a column for each series.

use super::layout::is_partial;
use crate::table::{Column, Table};
use posetbench_results::text::decimals;
use posetbench_views::{Figure, Key, Point, Series, grouped};
use std::collections::HashMap;

const MAX_ROWS: usize = 400;
const MAX_COLUMNS: usize = 40;

pub fn of(figure: &Figure, notes: &mut Vec<String>) -> Table {
    let keys = grouped(figure.points(), |point| &point.x).into_iter().map(|same| &same[0].x);
    let keys = Key::sort(keys.collect(), |key| key);
    if keys.len() > MAX_ROWS || figure.series.len() > MAX_COLUMNS {
        notes.push(format!(
            "The table stops at {MAX_ROWS} rows and {MAX_COLUMNS} series; the CSV has all."
        ));
    }
    let mut table = Table { keys: figure.x_labels.len(), ..Table::default() };
    let column =
        |name: &String, numeric| Column { group: String::new(), name: name.clone(), numeric };
    let is_numeric = |at: usize| keys.iter().all(|key| key[at].number().is_some());
    table
        .columns
        .extend(figure.x_labels.iter().enumerate().map(|(at, name)| column(name, is_numeric(at))));
    let of_keys = decimals([keys.iter().flat_map(|key| key.iter().filter_map(Key::number))], 4);
    let key_text = |key: &Key| match key.number() {
        Some(f64::INFINITY) => "∞".into(),
        Some(number) if number.fract() != 0.0 && key.to_string().len() > 8 => {
            format!("{number:.of_keys$}")
        }
        _ => key.to_string(),
    };
    keys.iter().take(MAX_ROWS).for_each(|key| table.push(key.iter().map(key_text)));
    let mut by_row = HashMap::<_, Vec<f64>>::new();
    let data = figure.series.iter().flat_map(|series| &series.points);
    data.for_each(|point| by_row.entry(&point.x).or_default().extend(point.y));
    let across = decimals(by_row.into_values(), 0);
    for series in figure.series.iter().take(MAX_COLUMNS) {
        table.columns.push(column(&series.label, true));
        let (points, digits): (HashMap<_, _>, _) =
            (series.points.iter().map(|point| (&point.x, point)).collect(), digits(series, across));
        for (row, key) in table.rows.iter_mut().zip(&keys) {
            row.push(
                points.get(key).and_then(|point| text(point, digits)).unwrap_or("-".into()).into(),
            );
        }
    }
    table
}

/// The decimals of a column, where it takes `across` to tell the figures of a row apart.
fn digits(series: &Series, across: usize) -> usize {
    let values = || series.points.iter().filter_map(|point| point.y);
    match values().map(f64::abs).fold(0.0, f64::max) {
        _ if values().all(|value| value.fract() == 0.0) => 0,
        ..10.0 => decimals([values()], across.max(3)),
        _ => decimals([values()], across.max(2)),
    }
}

fn text(point: &Point, digits: usize) -> Option<String> {
    let (y, mark) = (point.y?, if is_partial(point) { "†" } else { "" });
    Some(match point.band {
        Some((low, high)) => {
            let ends = decimals([[low, high]], 2);
            format!("{mark}{y:.digits$} [{low:.ends$}, {high:.ends$}]")
        }
        None if y.abs() >= 1e15 => format!("{mark}{y:.3e}"),
        None => format!("{mark}{y:.digits$}"),
    })
}
