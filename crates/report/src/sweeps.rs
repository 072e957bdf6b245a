//! A family's plots against its swept parameter and against k.

use crate::chart::{Chart, MAX_POINTS, Role, Series, exactly, per_strategy, thinned};
use crate::group::grouped;
use crate::lines::{Line, Score, k_symbol};
use posetbench_results::text::listed;
use posetbench_results::{Results, Row, k_text};
use serde_json::Value;
use std::collections::BTreeSet;

/// How many settings of the other parameters are plotted.
const SWEEPS: usize = 4;
/// How many files are plotted against k. Of a generated family, only the largest poset is.
const FILES: usize = 6;
/// f is left out where it would flatten all other curves.
const F_HEADROOM: f64 = 100.0;

type Points<'a> = Vec<(f64, &'a Line<'a>)>;

pub fn charts<'a>(results: &Results, lines: &[&'a Line<'a>]) -> Vec<Chart> {
    let mut charts = Vec::new();
    if let Some(key) = swept(lines) {
        let mut facets = grouped(lines.iter().copied(), |line| settings(line.first(), key));
        facets.retain(|facet| facet.len() > 1);
        for facet in thinned(facets, SWEEPS) {
            let subtitle = settings(facet[0].first(), key);
            let mut points: Points =
                facet.iter().filter_map(|&line| Some((value(line.first(), key)?, line))).collect();
            points.sort_by(|a, b| a.0.total_cmp(&b.0));
            let points = thinned(points, MAX_POINTS);
            charts.extend(pair(results, key, &subtitle, &points));
            charts.extend(growth(results, key, &subtitle, &points));
        }
    }
    let mut posets = grouped(lines.iter().copied(), |line| &line.first().group);
    posets.retain(|lines| lines.len() > 1);
    posets.sort_by_key(|lines| std::cmp::Reverse(lines[0].first().nodes));
    for mut lines in posets.into_iter().take(if is_read(lines[0].first()) { FILES } else { 1 }) {
        lines.sort_by_key(|line| line.first().k.unwrap_or(u32::MAX));
        let points: Points = (0..).map(f64::from).zip(thinned(lines, 16)).collect();
        let x_names: Vec<_> = points.iter().map(|point| k_symbol(point.1.first().k)).collect();
        let both = pair(results, "k", &points[0].1.first().group, &points);
        charts.extend(both.map(|chart| Chart { x_names: x_names.clone(), ..chart }));
    }
    charts
}

fn is_read(row: &Row) -> bool {
    ["file", "git"].contains(&&*row.family)
}

fn value(row: &Row, key: &str) -> Option<f64> {
    if key == "nodes" { Some(row.nodes.into()) } else { row.params.get(key)?.as_f64() }
}

/// The parameter with the most values; for posets without one, their size.
fn swept<'a>(lines: &[&'a Line]) -> Option<&'a str> {
    let first = lines[0].first();
    let own = first
        .params
        .0
        .iter()
        .filter(|(key, value)| value.is_number() && key != "sample" && !is_read(first));
    let count =
        |key: &&str| grouped(lines, |line| value(line.first(), key).map(f64::to_bits)).len();
    let most = own.map(|param| &*param.0).max_by_key(count);
    most.or(Some("nodes")).filter(|key| count(key) > 1)
}

/// What is held fixed while `key` is swept.
fn settings(row: &Row, key: &str) -> String {
    let fixed = |(name, value): &&(String, Value)| {
        name != key && name != "sample" && value.is_number() && !is_read(row)
            || ["root_known", "weights"].contains(&&**name)
    };
    let others: String = row
        .params
        .0
        .iter()
        .filter(fixed)
        .map(|(name, value)| {
            format!("{name} = {}, ", value.as_str().map_or(value.to_string(), String::from))
        })
        .collect();
    format!("{others}k = {}", k_text(row.k))
}

/// The worst case and the average.
fn pair(results: &Results, x_label: &str, subtitle: &str, points: &Points) -> [Chart; 2] {
    let is_weighted = points.iter().any(|point| point.1.first().weights_digest.is_some());
    [("worst", "Worst case"), ("average", if is_weighted { "Weighted average" } else { "Average" })]
        .map(|(file, title)| Chart {
            file: format!("{file}-{}", subtitle.replace(" = ", "").replace(", ", "-")),
            title: format!("{title} against {x_label}"),
            subtitle: format!(
                "{}: {subtitle}{}",
                points[0].1.first().family,
                if points[0].1.games.len() > 1 { "; bars span the samples" } else { "" }
            ),
            x_label: x_label.into(),
            y_label: "queries".into(),
            series: series(results, points, file == "worst"),
            ..Chart::default()
        })
}

/// Theorem B: on complete trees, all of these grow in step with ℓ^(n/k).
fn growth(results: &Results, key: &str, subtitle: &str, points: &Points) -> Option<Chart> {
    let first = points[0].1.first();
    let k = first.k.filter(|_| {
        &*first.family == "tree"
            && first.params.0.len() == 2
            && key == "height"
            && value(first, "degree") > Some(1.0)
    })?;
    let degree = value(first, "degree")?;
    let points: Points =
        points.iter().map(|&(height, line)| (degree.powf(height / f64::from(k)), line)).collect();
    let mut series = series(results, &points, true);
    let tau = points.iter().map(|(x, line)| (*x, exactly(line.first().tau.into()))).collect();
    series.push(Series { label: "τ".into(), role: Role::Tau, points: tau });
    Some(Chart {
        file: format!("growth-degree{degree}-k{k}"),
        title: "Theorem B: worst case against ℓ^(n/k)".into(),
        subtitle: format!("complete trees: {subtitle}"),
        x_label: "ℓ^(n/k)".into(),
        y_label: "queries".into(),
        series,
        ..Chart::default()
    })
}

fn series(results: &Results, points: &Points, of_worst: bool) -> Vec<Series> {
    let mut series = per_strategy(results, |index, _| {
        let figure = |&(x, line): &(f64, &Line)| match line.scores[index] {
            Score::Figures { worst, average, .. } => {
                Some((x, if of_worst { worst } else { average }))
            }
            _ => None,
        };
        points.iter().filter_map(figure).collect()
    });
    if !of_worst {
        let bound = |(x, line): &(f64, &Line)| {
            Some((*x, line.spread(|game| Some(game[0].expected_bound))?))
        };
        let points = points.iter().filter_map(bound).collect();
        series.push(Series { label: "proven bound".into(), role: Role::LowerBound, points });
        return series;
    }
    let highest = series
        .iter()
        .flat_map(|series| &series.points)
        .fold(1.0, |highest, point| point.1.high.max(highest));
    let mut f: Vec<_> = points
        .iter()
        .filter_map(|(x, line)| Some((*x, line.spread(|game| game[0].f.as_ref()?.parse().ok())?)))
        .collect();
    let known = f.len();
    f.retain(|point| point.1.mean <= F_HEADROOM * highest);
    let bound =
        |value| points.iter().filter_map(|(x, line)| Some((*x, line.measure(value)?))).collect();
    let label = if f.len() < known { "f (where it fits)" } else { "f" };
    series.push(Series { label: label.into(), role: Role::UpperBound, points: f });
    series.push(Series {
        label: "proven bound".into(),
        role: Role::LowerBound,
        points: bound(|row| row.proven_bound),
    });
    let claimants: BTreeSet<_> = points.iter().flat_map(|point| point.1.claimants()).collect();
    if !claimants.is_empty() {
        let label = format!("claimed by {}", listed(claimants, 2));
        series.push(Series { label, role: Role::Claim, points: bound(|row| row.lower_bound) });
    }
    series
}
