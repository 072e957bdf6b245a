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
    let of_keys = figure.x_labels.iter().filter(|label| figure.written.contains(label)).cloned();
    let in_headings =
        of_keys.chain(figure.series.iter().filter_map(|series| series.written.clone()));
    let written = [figure.written.clone(), in_headings.collect()];
    let mut table = Table { keys: figure.x_labels.len(), written, ..Table::default() };
    let column =
        |name: &String, numeric| Column { group: String::new(), name: name.clone(), numeric };
    let is_numeric = |at: usize| keys.iter().all(|key| key[at].number().is_some());
    table
        .columns
        .extend(figure.x_labels.iter().enumerate().map(|(at, name)| column(name, is_numeric(at))));
    let of_key = |at: usize| {
        let numbers = || keys.iter().filter_map(move |key| key[at].number());
        let exact =
            (0..4).find(|&count| numbers().all(|own| format!("{own:.count$}").parse() == Ok(own)));
        exact.unwrap_or(decimals([numbers()], 4))
    };
    let of_keys = Vec::from_iter((0..table.keys).map(of_key));
    let key_text = |(key, &digits): (&Key, &usize)| match key.number() {
        Some(f64::INFINITY) => "∞".into(),
        Some(number) if number.abs() < 1e15 => format!("{number:.digits$}"),
        Some(number) => format!("{number:.3e}"),
        None => key.to_string(),
    };
    keys.iter().take(MAX_ROWS).for_each(|key| table.push(key.iter().zip(&of_keys).map(key_text)));
    let mut by_row = HashMap::<_, Vec<f64>>::new();
    let data = figure.series.iter().flat_map(|series| &series.points);
    data.for_each(|point| by_row.entry(&point.x).or_default().extend(point.y));
    let across = decimals(by_row.into_values(), 0);
    // The series of one measure are compared along a row, so they share their decimals.
    let of_measure = |series: &Series| {
        let alike = figure.series.iter().filter(|other| other.measure == series.measure);
        digits(Vec::from_iter(alike.flat_map(|other| &other.points)), across)
    };
    for series in figure.series.iter().take(MAX_COLUMNS) {
        table.columns.push(column(&series.label, true));
        let (points, digits): (HashMap<_, _>, _) =
            (series.points.iter().map(|point| (&point.x, point)).collect(), of_measure(series));
        for (row, key) in table.rows.iter_mut().zip(&keys) {
            row.push(
                points.get(key).and_then(|point| text(point, digits)).unwrap_or("-".into()).into(),
            );
        }
    }
    table
}

/// The decimals of a column, where it takes `across` to tell the figures of a row apart.
fn digits(points: Vec<&Point>, across: usize) -> usize {
    let has_bands = points.iter().any(|point| point.band.is_some_and(|band| band.0 != band.1));
    let values = || points.iter().filter_map(|point| point.y);
    match values().map(f64::abs).fold(0.0, f64::max) {
        _ if !has_bands && values().all(|value| value.fract() == 0.0) => 0,
        ..10.0 => decimals(values().map(|own| [own]), across.max(3)),
        _ => decimals(values().map(|own| [own]), across.max(2)),
    }
}

fn text(point: &Point, digits: usize) -> Option<String> {
    let (y, mark) = (point.y?, if is_partial(point) { "†" } else { "" });
    Some(match point.band {
        Some((low, high)) if y.abs() < 1e15 => {
            format!("{mark}{y:.digits$} [{low:.digits$}, {high:.digits$}]")
        }
        _ if y.abs() >= 1e15 => format!("{mark}{y:.3e}"),
        _ => format!("{mark}{y:.digits$}"),
    })
}
