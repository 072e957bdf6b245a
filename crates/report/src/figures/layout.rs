//! What a plot shows, whether it is then drawn as SVG or by pgfplots.

use super::axis::{Axis, is_wide, span};
use super::style::Style;
use posetbench_results::text::counted;
use posetbench_views::{Figure, Key, Point, Role, Series, grouped};
use std::collections::{HashMap, HashSet};

/// A reference may stretch the y axis by this factor at most, so that it cannot flatten the data.
const HEADROOM: f64 = 3.0;
/// More series cannot be told apart, and more points overflow TeX's memory.
const MAX_SERIES: usize = 28;
const MAX_POINTS: usize = 3000;

pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    /// In the order of the legend.
    pub curves: Vec<Curve>,
}

pub struct Curve {
    pub label: String,
    /// The end of the label, if it may hold maths.
    pub written: Option<String>,
    pub style: Style,
    pub is_joined: bool,
    pub is_floor: bool,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub x: f64,
    pub y: f64,
    pub band: Option<(f64, f64)>,
    pub is_partial: bool,
}

pub fn is_partial(point: &Point) -> bool {
    point.missing > 0 && point.y.is_some()
}

impl Curve {
    /// Its line. A share that rises in steps goes on to the edge.
    pub fn path(&self, steps_to: Option<f64>) -> Vec<(f64, f64)> {
        let Some(edge) = steps_to else {
            return self.marks.iter().map(|mark| (mark.x, mark.y)).collect();
        };
        let ends = self.marks.iter().skip(1).map(|next| next.x).chain([edge]);
        self.marks
            .iter()
            .zip(ends)
            .flat_map(|(mark, end)| [(mark.x, mark.y), (end, mark.y)])
            .collect()
    }

    /// The points that get a marker.
    pub fn marked(&self) -> impl Iterator<Item = &Mark> {
        self.marks.iter().step_by(if self.is_joined {
            self.marks.len().div_ceil(16).max(1)
        } else {
            1
        })
    }

    /// The outline of its band, if it has one all along. Otherwise each interval is a bar.
    pub fn band(&self) -> Option<Vec<(f64, f64)>> {
        let ends: Vec<_> =
            self.marks.iter().map(|mark| Some((mark.x, mark.band?))).collect::<Option<_>>()?;
        let outline = ends
            .iter()
            .map(|&(x, band)| (x, band.0))
            .chain(ends.iter().rev().map(|&(x, band)| (x, band.1)));
        (self.is_joined && ends.len() > 1).then(|| outline.collect())
    }
}

impl Plot {
    pub fn of(figure: &Figure, notes: &mut Vec<String>) -> Self {
        let is_data = |series: &&Series| matches!(series.role, Role::Data { .. });
        let (mut shown, references): (Vec<_>, Vec<_>) = figure.series.iter().partition(is_data);
        if shown.len() > MAX_SERIES {
            notes.push(format!(
                "Only the first {MAX_SERIES} of {} series are drawn; the CSV has all.",
                shown.len()
            ));
            shown.truncate(MAX_SERIES);
        }
        shown.extend(references);
        let keys = || shown.iter().flat_map(|series| &series.points).map(|point| &point.x[0]);
        let is_named = keys().any(|key| key.number().is_none_or(f64::is_infinite));
        let names = if is_named { grouped(keys(), |key| *key) } else { Vec::new() };
        let names = Key::sort(Vec::from_iter(names.into_iter().map(|same| same[0])), |key| {
            std::slice::from_ref(key)
        });
        let places: HashMap<&Key, f64> = names.iter().copied().zip((0..).map(f64::from)).collect();
        let is_ordered = keys().all(|key| key.number().is_some());

        let curve = |series: &&Series| {
            let mark = |point: &Point| {
                let x = places.get(&point.x[0]).copied().or(point.x[0].number())?;
                Some(Mark {
                    x,
                    y: point.y?,
                    band: point.band,
                    is_partial: is_partial(point) && !figure.kind.is_cumulative(),
                })
            };
            let (label, style, marks) = (
                series.label.clone(),
                Style::of(series.role),
                series.points.iter().filter_map(mark).collect(),
            );
            Curve {
                label,
                written: series.written.clone(),
                style,
                is_joined: series.is_curve && is_ordered,
                is_floor: series.role == Role::Floor,
                marks,
            }
        };
        let mut curves = Vec::from_iter(shown.iter().map(curve));
        let data = shown.iter().copied().filter(is_data).count();
        let (xs, ys) = (
            span(marks(&curves).map(|mark| mark.x)),
            span(marks(&curves[..data]).map(|mark| mark.y)),
        );
        let log_x = !is_named && figure.log_x.unwrap_or(is_wide(xs));
        let log_y = figure.log_y.unwrap_or(is_wide(ys) && !figure.kind.is_cumulative());
        let mut dropped = 0;
        for curve in &mut curves {
            dropped += curve
                .marks
                .extract_if(.., |mark| log_x && mark.x <= 0.0 || log_y && mark.y <= 0.0)
                .count();
        }
        notes.extend((dropped > 0).then(|| {
            format!("A logarithmic axis cannot show {} at or below 0.", counted(dropped, "point"))
        }));
        let room = if log_y {
            ys.0 / HEADROOM.powi(2)..=ys.1 * HEADROOM.powi(2)
        } else {
            ys.0 - ys.0.abs() * HEADROOM..=ys.1 + ys.1.abs() * (HEADROOM - 1.0)
        };
        for curve in &mut curves[data..] {
            if curve.marks.extract_if(.., |mark| !room.contains(&mark.y)).count() > 0 {
                notes.push(format!(
                    "{} is {}off the scale.",
                    curve.label,
                    if curve.marks.is_empty() { "" } else { "partly " }
                ));
            }
        }
        curves.retain(|curve| !curve.marks.is_empty());

        // A band from two or three draws can be far wider than the data, and is cut at the edge.
        let ends = |mark: &Mark| {
            let band = mark.band.into_iter().flat_map(|(low, high)| [low, high]);
            band.filter(|end| room.contains(end) && (*end > 0.0 || ys.0 <= 0.0 && !log_y))
                .chain([mark.y])
        };
        let (low, high) = span(marks(&curves).flat_map(ends));
        let y = match figure.kind.is_cumulative() && !log_y {
            true => (0.0, 1.0),
            // Ratios near 1 would be lost on an axis from 0.
            false if !log_y && low > 0.0 && high > 2.5 * low => (0.0, high),
            false => (low, high),
        };
        let name = |key: &&Key| {
            if key.number() == Some(f64::INFINITY) { "∞".into() } else { key.to_string() }
        };
        let x = if is_named {
            Axis::named(names.iter().map(name).collect())
        } else {
            Axis::numeric(
                span(marks(&curves).map(|mark| mark.x)),
                log_x,
                marks(&curves).all(|mark| mark.x.fract() == 0.0) && !figure.kind.is_cumulative(),
            )
        };
        let mut plot = Self { x, y: Axis::numeric(y, log_y, false), curves };
        let [bottom, top] = [plot.y.range.start, plot.y.range.end].map(|end| plot.y.value(end));
        for mark in plot.curves.iter_mut().flat_map(|curve| &mut curve.marks) {
            mark.band = mark.band.map(|(low, high)| (low.max(bottom), high.min(top)));
        }
        plot.thin(notes);
        plot
    }

    /// Keeps one point of a curve in each cell of a grid, which grows coarser until few enough are left.
    fn thin(&mut self, notes: &mut Vec<String>) {
        let Self { x, y, curves } = self;
        for (pass, cells) in (0..30).map(|pass| (pass, 400.0 * 0.75f64.powi(pass))) {
            for curve in curves.iter_mut() {
                let mut seen = HashSet::new();
                curve.marks.retain(|mark| {
                    seen.insert(
                        [x.share(mark.x), y.share(mark.y)].map(|share| (share * cells) as i32),
                    )
                });
            }
            if marks(curves).count() <= MAX_POINTS {
                return notes.extend((pass > 0).then(|| {
                    "Points that lie close together are drawn as one; the CSV has all.".into()
                }));
            }
        }
    }
}

fn marks(curves: &[Curve]) -> impl Iterator<Item = &Mark> {
    curves.iter().flat_map(|curve| &curve.marks)
}
